//! Looking ahead without reading: what kind of item comes next, and where a type ends.
//!
//! slr's keywords are only keywords where a rule could not start, so a rule may be called `left`.

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};
use slr_core::Associativity;
use syn::buffer::Cursor;

use super::nesting::check_nesting;
use crate::diagnostic::nearest;
use crate::limits::MAX_TYPE_LENGTH;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Item {
    Rule,
    Token,
    Skip,
    Pattern,
    Layout,
    Mode,
    Precedence(Associativity),
    Header,
    Type,
    /// Something from Rust or another generator, with what to do instead.
    Foreign(&'static str),
}

fn word(cursor: Cursor<'_>) -> Option<(String, Cursor<'_>)> {
    cursor.ident().map(|(ident, rest)| (ident.to_string(), rest))
}

/// The punctuation that is next, if any is.
pub(super) fn mark(cursor: Cursor<'_>) -> Option<char> {
    cursor.punct().map(|(punct, _)| punct.as_char())
}

/// What follows `wanted`, if that is next.
fn after(cursor: Cursor<'_>, wanted: char) -> Option<Cursor<'_>> {
    cursor.punct().filter(|(punct, _)| punct.as_char() == wanted).map(|(_, rest)| rest)
}

/// Whether `=` is next, and not `=>` or `==`.
fn is_equals(cursor: Cursor<'_>) -> bool {
    after(cursor, '=').is_some_and(|rest| !matches!(mark(rest), Some('>' | '=')))
}

/// Whether `:` is next, and not `::`.
pub(super) fn is_colon(cursor: Cursor<'_>) -> bool {
    cursor.punct().is_some_and(|(punct, rest)| {
        punct.as_char() == ':' && (punct.spacing() == Spacing::Alone || mark(rest) != Some(':'))
    })
}

fn associativity(keyword: &str) -> Option<Associativity> {
    match keyword {
        "left" => Some(Associativity::Left),
        "right" => Some(Associativity::Right),
        "nonassoc" => Some(Associativity::Nonassoc),
        "precedence" => Some(Associativity::Unspecified),
        _ => None,
    }
}

pub(super) fn is_precedence_keyword(cursor: Cursor<'_>) -> bool {
    word(cursor).is_some_and(|(word, _)| associativity(&word).is_some())
}

/// The kind of the item that starts here, after its attributes.
pub(super) fn item_kind(cursor: Cursor<'_>) -> Item {
    let Some((first, rest)) = word(cursor) else { return Item::Rule };
    let rest_of_head = if first == "grammar" { after_parameters(rest) } else { rest };
    if matches!(mark(rest_of_head), Some('=' | ':')) {
        return Item::Rule;
    }
    if first != "grammar" && mark(rest) == Some('<') {
        return Item::Rule;
    }
    item_after(&first).unwrap_or(Item::Rule)
}

fn item_after(keyword: &str) -> Option<Item> {
    match keyword {
        "grammar" => Some(Item::Header),
        "token" => Some(Item::Token),
        "skip" => Some(Item::Skip),
        "pattern" => Some(Item::Pattern),
        "layout" => Some(Item::Layout),
        "mode" => Some(Item::Mode),
        "type" => Some(Item::Type),
        _ => (associativity(keyword).map(Item::Precedence))
            .or_else(|| foreign_item(keyword).map(Item::Foreign)),
    }
}

/// Advice for an item that starts with `keyword`.
fn foreign_item(keyword: &str) -> Option<&'static str> {
    match keyword {
        "use" | "fn" | "struct" | "enum" | "impl" | "const" | "static" => {
            Some("Rust items go outside `slr_grammar!`; actions see the names around it")
        }
        "match" => Some("declare tokens as `token NAME = r\"...\";` and `skip r\"\\s+\";`"),
        "extern" => {
            Some("for your own lexer, write `type Token = Tok;` and `token \"+\" = Tok::Plus;`")
        }
        _ => None,
    }
}

/// A word that can start no rule and is near a keyword, with that keyword and its item.
pub(super) fn misspelled_keyword(cursor: Cursor<'_>) -> Option<(String, &'static str, Item)> {
    const KEYWORDS: [&str; 10] = [
        "token",
        "skip",
        "pattern",
        "layout",
        "mode",
        "type",
        "left",
        "right",
        "nonassoc",
        "precedence",
    ];
    let (first, rest) = word(cursor)?;
    if rest.ident().is_none() && rest.literal().is_none() || item_after(&first).is_some() {
        return None;
    }
    let keyword = nearest(&first, KEYWORDS)?;
    Some((first, keyword, item_after(keyword)?))
}

fn after_attributes(mut cursor: Cursor<'_>) -> Cursor<'_> {
    while let Some((_, _, rest)) = after(cursor, '#').and_then(|c| c.group(Delimiter::Bracket)) {
        cursor = rest;
    }
    cursor
}

/// Whether `|` is next. The doc comment and attributes of its alternative may stand above it.
pub(super) fn is_bar(cursor: Cursor<'_>) -> bool {
    mark(after_attributes(cursor)) == Some('|')
}

/// Whether what is next can only be the start of an item, and so the `;` before it is missing.
pub(super) fn starts_item(cursor: Cursor<'_>) -> bool {
    let Some((first, rest)) = word(after_attributes(cursor)) else { return false };
    let second = rest.token_tree().map(|(_, rest)| rest);
    let is_named = rest.ident().is_some() || rest.literal().is_some();
    match first.as_bytes() {
        b"pub" => true,
        b"token" | b"type" | b"pattern" if is_named => second.is_some_and(is_definition),
        b"skip" if rest.literal().is_some_and(|(text, _)| text.to_string().starts_with('r')) => {
            true
        }
        b"mode" if is_named => (second.and_then(|second| second.group(Delimiter::Brace)))
            .is_some_and(|(body, ..)| starts_item(body)),
        _ => is_definition(after_parameters(rest)),
    }
}

/// Whether `=` or `: Type =` is next.
fn is_definition(cursor: Cursor<'_>) -> bool {
    match cursor.punct() {
        Some((_, rest)) if is_colon(cursor) => annotation(rest).is_some_and(|(ty, _)| is_type(ty)),
        Some(_) => is_equals(cursor),
        None => false,
    }
}

/// What follows `<A, B>`, or `cursor` itself if no such list is next.
fn after_parameters(cursor: Cursor<'_>) -> Cursor<'_> {
    let Some(mut rest) = after(cursor, '<') else { return cursor };
    while let Some(next) =
        rest.ident().map(|(_, next)| next).or_else(|| after(rest, ',')).or_else(|| after(rest, ':'))
    {
        rest = next;
    }
    after(rest, '>').unwrap_or(cursor)
}

/// The tokens up to the `=` after a type, and the place of that `=`; `None` if something comes
/// first that no type holds. syn would recurse without limit, and report a yacc rule as a bad type.
/// A type that is too long is cut short.
pub(super) fn annotation(mut cursor: Cursor<'_>) -> Option<(TokenStream, Cursor<'_>)> {
    let (mut tokens, mut depth, mut previous) = (Vec::new(), 0_usize, ' ');
    while tokens.len() < MAX_TYPE_LENGTH {
        let (tree, rest) = cursor.token_tree()?;
        let mark = if let TokenTree::Punct(punct) = &tree { punct.as_char() } else { ' ' };
        match (&tree, mark) {
            (_, '=') if depth == 0 => {
                return is_equals(cursor).then(|| (tokens.into_iter().collect(), cursor));
            }
            (_, '<') => depth += 1,
            (_, '>') if previous != '-' => depth = depth.checked_sub(1)?,
            (_, ':') if depth == 0 && previous != ':' && is_colon(cursor) => return None,
            (_, ';' | '|' | '@') => return None,
            (TokenTree::Literal(_), _) if depth == 0 => return None,
            (TokenTree::Group(group), _) if depth == 0 && group.delimiter() == Delimiter::Brace => {
                return None;
            }
            _ => {}
        }
        tokens.push(tree);
        (cursor, previous) = (rest, mark);
    }
    Some((tokens.into_iter().collect(), cursor))
}

/// The first `<` that is still open at the last `=` in what could be a type, and that `=`.
pub(super) fn unclosed_angle(mut cursor: Cursor<'_>) -> Option<(Span, Cursor<'_>)> {
    let (mut open, mut found, mut previous) = (Vec::new(), None, ' ');
    for _ in 0..MAX_TYPE_LENGTH {
        let Some((tree, rest)) = cursor.token_tree() else { break };
        let next = mark(cursor).unwrap_or(' ');
        match next {
            '<' => open.push(tree.span()),
            '>' if previous != '-' => _ = open.pop(),
            '=' if is_equals(cursor) => found = open.first().map(|&angle| (angle, cursor)),
            ';' | '|' | '@' => break,
            _ if cursor.group(Delimiter::Brace).is_some() => break,
            _ => {}
        }
        (cursor, previous) = (rest, next);
    }
    found
}

/// Whether `-> Type =` is next, as if a rule were a function.
pub(super) fn is_return_type(cursor: Cursor<'_>) -> bool {
    let ty = after(cursor, '-').and_then(|rest| after(rest, '>')).and_then(annotation);
    ty.is_some_and(|(ty, _)| is_type(ty))
}

/// Whether `name =` is next.
pub(super) fn is_assignment(cursor: Cursor<'_>) -> bool {
    cursor.ident().is_some_and(|(_, rest)| is_equals(rest))
}

fn is_type(tokens: TokenStream) -> bool {
    check_nesting(&tokens).is_ok() && syn::parse2::<syn::Type>(tokens).is_ok()
}

/// Whether `type Token =` stands anywhere among the items.
pub(super) fn has_token_type(mut cursor: Cursor<'_>) -> bool {
    while let Some((tree, rest)) = cursor.token_tree() {
        if matches!(&tree, TokenTree::Ident(ident) if ident == "type")
            && word(rest).is_some_and(|(name, rest)| name == "Token" && is_equals(rest))
        {
            return true;
        }
        cursor = rest;
    }
    false
}
