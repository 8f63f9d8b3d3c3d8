//! Connects logos to LALRPOP.

use logos::Logos;

/// The tokens of `input`, each between its two offsets, as LALRPOP takes them.
pub(crate) fn tokens<'input, T>(
    input: &'input str,
) -> impl Iterator<Item = Result<(usize, T, usize), T::Error>>
where
    T: Logos<'input, Source = str, Extras = ()>,
{
    T::lexer(input).spanned().map(|(token, span)| Ok((span.start, token?, span.end)))
}
