slr::slr_grammar! {
    pub Start = Endless | Cyclic | Blank* | Growing<"x"> | Inlined;
    Endless = "(" Endless ")";
    Cyclic = "c" | Again;
    Again = Cyclic;
    Blank = "b"?;
    Growing<X> = X | Growing<(X X)>;
    #[inline] Inlined = "i" Inlined | "j";
    pub Generic<X> = X;
}

fn main() {}
