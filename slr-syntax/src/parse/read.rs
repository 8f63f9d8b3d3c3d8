//! Reading single tokens and groups, and saying what was expected in their place.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser as _};
use syn::{Ident, Token};

use super::look;
use crate::ast::{Name, word_of};
use crate::diagnostic::{Diagnostic, Place};

pub(super) type Parsed<T> = Result<T, Diagnostic>;

/// Runs `read` on `tokens`, all of which it must use.
pub(super) fn within<T>(
    tokens: TokenStream,
    read: impl FnOnce(ParseStream<'_>) -> Parsed<T>,
) -> Parsed<T> {
    let read_all = |input: ParseStream<'_>| {
        let mut result = read(input);
        // At the end of its input, syn points at the whole macro.
        if let Err(error) = &mut result
            && error.message.starts_with("unexpected end of input")
        {
            *error = Diagnostic::error(input.cursor().prev_span(), "expected more after this");
        }
        if result.is_ok() && !input.is_empty() {
            result = Err(expected(input, "nothing more here"));
        }
        input.parse::<TokenStream>().map(|_| result)
    };
    read_all.parse2(tokens)?
}

pub(super) fn name(input: ParseStream<'_>, what: &str) -> Parsed<Name> {
    let ident = Ident::parse_any(input).map_err(|_| expected(input, what))?;
    Ok(Name { text: word_of(&ident), span: ident.span() })
}

/// Reads a group with these brackets, if one is next.
pub(super) fn group(input: ParseStream<'_>, delimiter: Delimiter) -> Option<Group> {
    input.cursor().group(delimiter)?;
    let mut tree = input.parse().ok()?;
    loop {
        match tree {
            // A fragment from `macro_rules!` comes wrapped in invisible brackets.
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                tree = group.stream().into_iter().next()?;
            }
            TokenTree::Group(group) => return Some(group),
            _ => return None,
        }
    }
}

pub(super) fn expected(input: ParseStream<'_>, what: &str) -> Diagnostic {
    // What is missing belongs to this item, and not to the next.
    let next = input.cursor().token_tree().filter(|_| !look::starts_item(input.cursor()));
    let found = match next {
        None => {
            return Diagnostic::error(
                input.cursor().prev_span(),
                format!("expected {what} after this"),
            );
        }
        Some((TokenTree::Group(group), _)) => {
            Group::new(group.delimiter(), TokenStream::new()).to_string()
        }
        Some((other, _)) => other.to_string(),
    };
    Diagnostic::error(input.span(), format!("expected {what}, found `{found}`"))
}

/// From `start` to the last token read.
pub(super) fn place_from(start: Span, input: ParseStream<'_>) -> Place {
    Place { start, end: input.cursor().prev_span() }
}

pub(super) fn at_item_end(input: ParseStream<'_>) -> bool {
    input.is_empty() || input.peek(Token![;]) || look::starts_item(input.cursor())
}

pub(super) fn skip_one(input: ParseStream<'_>) {
    _ = input.parse::<TokenTree>();
}

/// Skips to the end of the item, or to where `stop` holds.
pub(super) fn skip_until(input: ParseStream<'_>, stop: impl Fn(ParseStream<'_>) -> bool) {
    while !at_item_end(input) && !stop(input) {
        skip_one(input);
    }
}

pub(super) fn take_until(
    input: ParseStream<'_>,
    mut ends: impl FnMut(ParseStream<'_>) -> bool,
) -> TokenStream {
    let mut tokens = Vec::new();
    while !input.is_empty() && !ends(input) {
        tokens.extend(input.parse::<TokenTree>());
    }
    tokens.into_iter().collect()
}
