slr::slr_grammar! {
    token UNCLOSED = r"[0-9+";
    token BEHIND = r"(?<=a)b";
    token ANCHORED = r"x$";
    token BLANK = r" *";
    token WORD = r"[a-z0-9]+";
    token NUM = r"[0-9]+";
    pub Start = UNCLOSED | BEHIND | ANCHORED | BLANK | WORD | NUM | "";
}

fn main() {
    let _ = StartParser::parse("");
}
