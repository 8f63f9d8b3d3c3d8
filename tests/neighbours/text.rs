//! The features of the built-in lexer and of rules, under the lints of `strict.rs`.

use alloc::vec::Vec;
use core::ops::Range;

use parsing::{Recovered, slr_grammar};

use crate::Failure;

slr_grammar! {
    #![tree]
    #![trace]
    grammar(comments: &mut Vec<&'input str>);
    type Error = Failure;
    skip r"\s+";
    skip comment:r"#[^\n]*" { comments.push(comment); };
    skip "\0" span:@span report:@report { report.error(span, Failure::Overflow([0; 40])); };
    #[continues_line] skip "\\\n";
    layout #[label("a line break")] NEWLINE INDENT DEDENT except "(" ")";
    pattern LETTER = r"[a-z]";
    #[label("a name")] token NAME = r"(?&LETTER)+(?![0-9])";
    #[contextual] token "from";
    #[mistake("comments begin with `#`")] token "//";
    #[cfg(any())] token ABSENT = "absent";

    /// Lines, each with its place.
    pub Lines: Vec<Range<usize>> = Line+;
    #[label("a statement")]
    Line: Range<usize> =
        | from:@start "import" NAME "from" NAME to:@end NEWLINE { from..to }
        | "if" Value<false> ":" NEWLINE INDENT Lines DEDENT span:@span { span }
        | "let" NAME Equals Value<true> NEWLINE span:@span { span }
        | "old" span:@span report:@report NEWLINE {
            report.error(span.clone(), Failure::Overflow([0; 40]));
            span
        }
        | #[cfg(any())] ABSENT { missing() }
        | #[cfg(all())] "pass" NEWLINE @span
        | broken:@error NEWLINE { Recovered::span(&broken) };
    Equals = "=" | #[mistake("write `=`")] "==";
    Value<const PAIRS>: usize =
        | #[fork] name:NAME { name.len() }
        | #[when(PAIRS)] NAME ":" value:Value<PAIRS> { value }
        | "(" Value<true> ")"
        | "(" name:NAME ")" "=>" value:Value<PAIRS> { name.len() + value };
}

slr_grammar! {
    #![bytes]
    #![no_repair]
    #![tree]
    #![trace]
    skip r"[ \n]";
    #[scan(counted)] token BLOB = b"\xfe";
    #[contextual] layout END;
    token FIELD = r"(?-u)[a-z\x80-\xf0]+";

    /// Records that need not be UTF-8.
    pub Records: Vec<&'input [u8]> = (Record END)*;
    Record: &'input [u8] = b"\xff" FIELD | BLOB | FIELD FIELD @text { b"" } | error ";" { b"" };
}

fn counted(_: &[u8], rest: &[u8]) -> Option<usize> {
    rest.first().map(|&length| usize::from(length) + 1)
}

/// Where the records at the start of `bytes` end.
#[must_use]
pub fn end_of_records(bytes: &[u8]) -> Option<usize> {
    RecordsParser::parse_prefix(bytes).ok().map(|(_, end)| end)
}

/// Where the lines at the start of `text` end.
#[must_use]
pub fn end_of_lines(text: &str) -> Option<usize> {
    LinesParser::parse_prefix(text, &mut Vec::new()).ok().map(|(_, end)| end)
}

/// A private parser of which one function is used.
#[must_use]
pub fn is_word(text: &str) -> bool {
    slr_grammar! {
        Start = Word<false> Word<true>;
        Word<const LOUD> = "word" | #[when(LOUD)] "WORD" {};
    }
    StartParser::expected(text).is_ok()
}
