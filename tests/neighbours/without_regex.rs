//! A program that `.ci/neighbours` runs with `default-features = false`.

parsing::slr_grammar! {
    #![ignore_case]
    skip " ";
    pub Words: Vec<&'input str> = ("yes" | "no")*;
}

parsing::slr_grammar! {
    type Token = char;
    token DIGIT: char = digit @ '0'..='9' { digit };
    pub Digits: Vec<char> = DIGIT+;
}

fn main() {
    assert_eq!(WordsParser::parse("Yes no").unwrap(), ["Yes", "no"]);
    assert_eq!(DigitsParser::parse("12".chars()).unwrap(), ['1', '2']);
}
