slr::slr_grammar! {
    grammar(names: &mut Vec<&str>);
    token NAME = r"[a-z]+";

    pub Name = name:NAME { names.push(name) };
}

fn main() {}
