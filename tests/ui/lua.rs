// Part of Lua, written as its manual has it. SLR(1) cannot tell a table's field from a variable, a
// statement may start with the "(" that would continue a call, and ".." has no precedence.
slr::slr_grammar! {
    skip r"\s+";
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    left "+";

    pub Block = Statement*;
    Statement = Variable+ % "," "=" Expr+ % ","
              | Call
              | "while" Expr "do" Block "end";
    Expr = "nil" | Table | #[prefer(shift)] Prefix | Expr Operator Expr;
    #[inline] Operator = "+" | "..";
    #[inline] Prefix = Variable | Call | "(" Expr ")";
    Variable = NAME | Prefix "." NAME;
    Call = Prefix (":" NAME)? "(" Expr* % "," ")";
    Table = "{" Field* %% ("," | ";") "}";
    Field = Expr | NAME "=" Expr;
}

fn main() {
    assert!(BlockParser::parse("f(x)").is_ok());
}
