//! Slips in using a parser. `.ci/neighbours` wants one error for each line that is marked, in words
//! that name nothing hidden.

use parsing::slr_grammar;

slr_grammar! {
    #![tree]
    grammar(count: &mut u8);
    skip " " { *count += "one"; }; // wrong
    pub Text: u8 =
        | "a" from:@start { from } // wrong
        | "b" report:@report { report } // wrong
        | broken:@error { broken }; // wrong
}

slr_grammar! {
    #![bytes]
    pub Bytes = "a";
}

slr_grammar! {
    type Token = char;
    type LexerError = u8;
    token "a" = 'a';
    pub List = "a"+;
}

pub fn calls() {
    _ = TextParser::parse("a"); // wrong
    _ = TextParser::parse_prefix(String::new(), &mut 0); // wrong
    _ = TextParser::tree(); // wrong
    _ = TextParser::push(); // wrong
    _ = BytesParser::recover("a"); // wrong
    _ = ListParser::parse("a"); // wrong
    _ = ListParser::parse([1_u8]); // wrong
    let _: u8 = ListParser::push(); // wrong
    _ = ListParser::push().feed('a'); // wrong
    _ = ListParser::push().end(); // wrong
    let _: Option<parsing::Push<'static, TextParser>> = None; // wrong
}
