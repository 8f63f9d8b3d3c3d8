slr::slr_grammar! {
    Item = Public "name" "(" ")" | "name" "=" "value";
    Public = "pub" | ();
}

slr::slr_grammar! {
    Rules = Rule+;
    Rule = "name" ":" "name"*;
}

fn main() {}
