//! slr with its built-in lexer.

pub(super) fn parse(input: &str) -> Option<i64> {
    SumParser::parse(input).ok()
}

slr::slr_grammar! {
    skip r"[ \t\r\n]+";
    token NUMBER: i64 = digits:r"[0-9]+" { digits.parse()? };

    pub Sum: i64 =
        | a:Sum "+" b:Product { a.wrapping_add(b) }
        | a:Sum "-" b:Product { a.wrapping_sub(b) }
        | Product;
    Product: i64 = a:Product "*" b:Factor { a.wrapping_mul(b) } | Factor;
    Factor: i64 = NUMBER | "(" Sum ")";
}
