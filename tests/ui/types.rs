struct Failure; type Number = u32; type Name = String;

slr::slr_grammar! {
    type Error = Failure;
    token NAME: Name = r"[a-z]+";
    token NUM: u32 = n:r"[0-9]+" { n.parse()? };
    #[missing("none")] token FLAG: bool = "!" { true };

    pub Count: Number
        = "x" { 1 }
        | Count "x" { "many" }
        | "(" NUM NAME ")"
        | "y" n:NUM { n; }
        | "z" n:NUM { if n == 0 { return Err(Failure) } n > 1 }
        | "[" n:(NUM | FLAG "?") "]" { n }
        | "{" (a, b):NUM "}" { a + b }
        | "<" u:Untyped ">" { u };
    Untyped = "u" { u8::MAX };
}

fn main() {}
