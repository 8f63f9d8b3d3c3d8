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

parsing::slr_grammar! {
    #![bytes]
    skip " ";
    skip "\n";
    layout NEWLINE INDENT DEDENT;
    #[contextual] token "aa";
    pub Size: usize =
        | letters:"a"+ NEWLINE { letters.len() }
        | b"\xff" "aa" NEWLINE INDENT inner:Size DEDENT { 10 + inner }
        | #[cfg(any())] ABSENT;
}

fn main() {
    assert_eq!(SizeParser::parse(b"\xff aa\n aaa").unwrap(), 13);
    assert_eq!(WordsParser::parse("Yes no").unwrap(), ["Yes", "no"]);
    assert_eq!(DigitsParser::parse("12".chars()).unwrap(), ['1', '2']);
}
