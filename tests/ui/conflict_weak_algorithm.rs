slr::slr_grammar! {
    Assignment = L "=" R | R;
    L = "*" R | "id";
    R = L;
}

slr::slr_grammar! {
    #![algorithm(lr0)]
    Sum = Atom "+" Sum | Atom;
    Atom = "id";
}

slr::slr_grammar! {
    #![algorithm(lalr)]
    Crossed = "a" A "d" | "b" B "d" | "a" B "e" | "b" A "e";
    A = "c";
    B = "c";
}

fn main() {
    assert!(AssignmentParser::parse("id").is_ok());
}
