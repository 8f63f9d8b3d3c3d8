slr::slr_grammar! {
    %token NUM
    %left '+' '-'
    %%
    expr : expr '+' expr { $$ = $1 + $3; } | NUM ;
}

slr::slr_grammar! {
    pub Textbook -> Textbook "+" Term | Term;
    Term ::= 'x' | ["-"] "y" | "-" Term %prec NEG | epsilon;
}

slr::slr_grammar! {
    use std::str::FromStr;
    pub Lalrpop: i32 = {
        <a:Lalrpop> "+" <b:Num> => a + b,
        Num,
    };
    Num: i32 = <n:Digits> => n.len() | "zero" => 0;
    Digits = r"[0-9]+";
    Word: usize = w:Digits { w.len() };
}

fn main() {
    let _ = ExprParser::parse("");
    assert_eq!(LalrpopParser::parse("").unwrap(), 1);
}
