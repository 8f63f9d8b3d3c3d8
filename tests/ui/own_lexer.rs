enum Tok {
    Plus,
    Num(u8),
}

slr::slr_grammar! {
    #![tree]
    type Token = Tok;
    skip " ";
    token "+" = Tok::Plus;
    token ADD = Tok::Plus;
    token NUM: u8 = Tok::Num(n);
    token SMALL = Tok::Num(n) { n };
    pub Sum: u8 = a:Sum "-" b:NUM { a + b } | a:SMALL "+" ADD t:@text { a };
}

slr::slr_grammar! {
    token "+" = Tok::Plus;
    token NUM: u8 = Tok::Num(n) { n };
    pub Forgotten: u8 = a:Forgotten "+" b:NUM { a + b } | NUM;
}

slr::slr_grammar! {
    type Token = Tok;
    token "+" = Tok::Plsu;
    token NUM: u8 = Tok::Nmu(n) { n };
    pub Misspelled: u8 = "+" NUM;
}

slr::slr_grammar! {
    type Token = Tok;
    token NUM: usize = Tok::Num(_) s:@span { s.start };
    pub Late: usize = NUM;
}

fn main() {
    let _ = ForgottenParser::parse([Tok::Num(1)]);
}
