slr::slr_grammar! {
    grammar(depth: &mut u32);
    skip r"\s+";
    tokn NAME = r"[a-z]+";
    token NUM: i64 = n:r"[0-9]+" { n.parse()? }

    pub Expr: i64 = a:Expr "+" b:Term { a + b } | Term
    Term: i64 = a:Term "*" b: | Factor | ;
    Factor: i64 = "(" Expr ")" | NUM | Call | n:NAME { n };
    Call: Vec< = NAME "(" ")" { Vec::new() };
    Unfinished
    Last: bool = c:Call { *depth += 1; c.is_empty() } | "last" { "still checked" };
}

slr::slr_grammar! {
    grammar<T>(env: &mut);
    pub Headless: T = "a" { env.get() };
}

fn main() {
    assert_eq!(ExprParser::parse("1", &mut 0).unwrap(), 1);
    assert_eq!(HeadlessParser::parse("a", &mut 0).unwrap(), 1);
}
