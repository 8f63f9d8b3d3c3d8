//! A program that `.ci/neighbours` builds for release, to see that it has no code for features that
//! it does not use. That is lost if the parser's address leaves inlined code, as the tables are
//! then no constants to the optimiser.

parsing::slr_grammar! {
    skip r"\s+";
    token NUM: i64 = n:r"[0-9]+" { n.parse()? };
    pub Sum: i64 = a:Sum "+" b:Term { a + b } | Term;
    Term: i64 = "(" Sum ")" | NUM;
}

parsing::slr_grammar! {
    skip r"\s+";
    token NAME = r"[a-z]+";
    #[contextual] token "list";
    #[contextual] token ">>";
    pub Kind: usize = NAME { 0 } | "list" "<" inner:Kind ">" { inner + 1 } | "(" Kind ">>" ")";
}

parsing::slr_grammar! {
    type Token = char;
    #[contextual] token ZERO = '0';
    token DIGIT: char = digit @ '0'..='9' { digit };
    pub Digits: Vec<char> = ZERO digits:DIGIT+ { digits };
}

fn main() {
    let text = std::env::args().nth(1).unwrap_or_default();
    println!("{:?}", SumParser::parse(&text));
    println!("{:?}", KindParser::parse(&text));
    println!("{:?}", DigitsParser::parse(text.chars()));
}
