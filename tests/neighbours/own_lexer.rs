//! The features that go with `type Token`, under the lints of `strict.rs`.

use alloc::vec::Vec;
use core::num::ParseIntError;
use core::ops::Range;

use parsing::{Push, slr_grammar};

/// A token.
#[derive(Debug, Clone, Copy)]
pub enum Tok<'a> {
    /// A name or a keyword.
    Word(&'a str),
    /// Punctuation.
    Mark(char),
}

slr_grammar! {
    #![trace]
    type Token = Tok<'input>;
    type LexerError = ParseIntError;
    #[contextual] token "from" = Tok::Word("from");
    #[label("a name")] #[missing("")] token NAME: &'input str = Tok::Word(name) { name };
    token "," = Tok::Mark(',');
    token ";" = Tok::Mark(';');
    token "!" = Tok::Mark('!');
    #[mistake("write `,`")] token "&" = Tok::Mark('&');
    #[cfg(any())] token "?" = Tok::Absent;

    /// Items, each with its place.
    pub Items: Vec<Range<usize>> = Item*;
    #[label("an item")]
    Item: Range<usize> =
        | from:@start Target "," NAME "from" NAME to:@end ";" { from..to }
        | NAME "," NAME "!" span:@span report:@report { report.error(span.clone(), "loud"); span }
        | #[mistake("an item cannot be empty")] ";" @span
        | "!" broken:@error ";" { broken.span() };
    Target = #[fork] NAME {};
}

/// A parser with forks that is kept between tokens.
#[derive(Debug)]
pub struct Connection<'a>(pub Push<'a, ItemsParser>);

/// How many items the tokens make, if they are fed one by one.
#[must_use]
pub fn fed(tokens: &[Tok<'_>]) -> Option<usize> {
    let mut connection = Connection(ItemsParser::push());
    for (at, &token) in tokens.iter().enumerate() {
        connection.0.feed(token, at..at + 1).ok()?;
    }
    connection.0.finish().ok().map(|items| items.len())
}

/// Where the items end, from a lexer that can fail.
#[must_use]
pub fn end_of_items(tokens: Vec<Result<(usize, Tok<'_>, usize), ParseIntError>>) -> Option<usize> {
    ItemsParser::parse_prefix(tokens).ok().map(|(_, end)| end)
}
