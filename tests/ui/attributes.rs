slr::slr_grammar! {
    #![algorithm(glr)]
    #![tre]
    #![max_depth(0)]
    #[trace]
    #[lable("a name")] token NAME = r"[a-z]+";
    #[prefer(shift)]
    pub Start = #[inline] NAME | #[prefer(left)] "a" | #[cfg_attr(test, fork)] "b";
}

fn main() {
    let _ = StartParser::tree("");
}
