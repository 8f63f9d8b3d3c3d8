use std::borrow::Cow;

slr::slr_grammar! {
    token NUM = n:r"[0-9]+" { n.parse()? };
    token DIGIT: i64 = "!" { 1 };

    pub Sum: i64 = a:Sum "+" b:Atom { a + b } | a:Sum "-" b:DIGIT | Atom;
    Atom = n:DIGIT { n } | "-" n:DIGIT { -n };
        | "(" Sum ")" { $2 }
        | NUM { 0 };
}

slr::slr_grammar! {
    pub Hidden: Cow<str> = a:"a" { a.into() } | "b" { "c".into() };
}

enum Node {
    Leaf,
}

// Only rustc can tell that these are slips.
slr::slr_grammar! {
    token NAME: Node = r"[a-z]+";
    pub Pair: Node = NAME "," NAME;
}

slr::slr_grammar! {
    pub Tree = "a" { Node::Leaf } | "b" { Node::Leaf };
}

fn main() {}
