slr::slr_grammar! {
    Stmt = "if" "cond" "then" Stmt ("else" Stmt)?
         | "other";
}

slr::slr_grammar! {
    Expr = "n"
         | Expr "+" Expr
         | Expr "*" Expr
         | "-" Expr;
}

slr::slr_grammar! {
    left "+";
    left "*";
    Binary = Binary Operator Binary | "n";
    Operator = "+" | "*";
}

slr::slr_grammar! {
    Value = Name | Constant;
    Name = "id";
    Constant = "id" | "number";
}

slr::slr_grammar! {
    Arguments = Term+;
    Term = "n" | "-" "n" | Term "-" "n";
}

slr::slr_grammar! {
    Clauses = "a"? "b"? "c"? "d"? "e"? "f"? "g"? "a"? "end";
}

fn main() {}
