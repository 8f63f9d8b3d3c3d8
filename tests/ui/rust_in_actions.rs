slr::slr_grammar! {
    pub Unknown: Exrp = "a" { todo!() } | "b" e:Unknown { e.negate() } | "(" Unknown+ ")" { todo!() };
    pub Unbound: usize = "a" "b" { b.len() };
    pub Unfinished: usize = a:"a" { a.len() + } | b:"b" { b. };
}

slr::slr_grammar! {
    pub Keyword: usize = type:"a" { 1 };
}

slr::slr_grammar! {
    type Token = Option<u8>;
    token NONE = None None;
    pub Pattern = NONE;
}

fn main() {
    let _ = (UnknownParser::parse(""), UnfinishedParser::parse(""));
    let _ = (KeywordParser::parse(""), PatternParser::parse([None]));
}
