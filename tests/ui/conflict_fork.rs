slr::slr_grammar! {
    token ID = r"[a-z]+";
    left "<" ">";
    Expr = Expr ("<" | ">") Expr | "(" Expr ")"
         | ID "<" ID ">" "(" Expr ")"
         | ID;
}

slr::slr_grammar! {
    Twice = "x" "a"? "b"? "a"? "y" | ("p" | "q" | "p" "r"?) "s";
}

#[deny(deprecated)]
mod needless {
    slr::slr_grammar! {
        Needless = #[fork] "a" | "b";
    }
}

slr::slr_grammar! {
    Endless = Empty Endless "c" | "d";
    Empty = #[fork] ();
}

fn main() {}
