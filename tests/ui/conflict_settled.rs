slr::slr_grammar! {
    #![conflicts(shift_reduce = 2)]
    Miscounted = Miscounted "+" Miscounted | "n";
}

slr::slr_grammar! {
    Endless = Nothing Endless "b" | "a";
    Nothing = #[prefer(reduce)] ();
}

fn main() {}
