#![deny(warnings)]

slr::slr_grammar! {
    token SPARE = "~";
    mode orphan {
        skip " ";
    }
    left "%";
    pub Start: &'input str = "(" a:"a" ")" { a } | b:"b";
    Orphan = "c";
    #[allow(unused)] Allowed = "d";
}

fn main() {
    let _ = StartParser::parse("");
}
