#![deny(deprecated)]

slr::slr_grammar! {
    #![ignore_case]
    skip "\\s+";
    token NAME = r"[a-z]+";
    #[push(inner)] token OPEN = "(";
    mode inner { token NAME; #[pop] token CLOSE = ")"; }
    left "-";
    left "*";

    pub Lines = NAME+ % ";"+ "début";
    pub Call = from:@span NAME "(" NAME* % "," ")" to:@span { drop((from, to)) };
    pub Expr = Expr "-" Expr | Expr "*" Expr | "-" Expr | NAME | _e:error "!" { };
}

fn main() {}
