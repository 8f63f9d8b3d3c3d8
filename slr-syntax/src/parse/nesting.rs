//! Bounds on nesting, checked without recursion before syn sees the tokens.

use proc_macro2::{Span, TokenStream, TokenTree};

use crate::diagnostic::Diagnostic;
use crate::limits::{MAX_BRACKET_NESTING, MAX_TYPE_NESTING};

/// syn recurses on brackets, so their depth is checked first, without recursion.
pub(super) fn too_deep(tokens: &TokenStream) -> Option<Span> {
    let mut open = vec![tokens.clone().into_iter()];
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) if open.len() > MAX_BRACKET_NESTING => {
                return Some(group.span_open());
            }
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(_) => {}
            None => _ = open.pop(),
        }
    }
    None
}

/// syn recurses on types with large frames, so their depth is bounded first. Every mark that can
/// open a level counts until the next comma, which overestimates, but not for real types.
pub(super) fn check_nesting(tokens: &TokenStream) -> Result<(), Diagnostic> {
    let mut pending = vec![(tokens.clone(), 0)];
    while let Some((tokens, outer)) = pending.pop() {
        let (mut angles, mut marks, mut previous) = (Vec::new(), outer, ' ');
        for tree in tokens {
            let mark = if let TokenTree::Punct(punct) = &tree { punct.as_char() } else { ' ' };
            match (&tree, mark) {
                (TokenTree::Group(group), _) => pending.push((group.stream(), marks + 1)),
                (_, '<') => {
                    marks += 1;
                    angles.push(marks);
                }
                (_, '>') if previous != '-' => _ = angles.pop(),
                (_, ',') => marks = angles.last().copied().unwrap_or(outer),
                (_, '&' | '*' | '-' | '!') => marks += 1,
                (TokenTree::Ident(word), _) if word == "dyn" || word == "impl" => marks += 1,
                _ => {}
            }
            if marks > MAX_TYPE_NESTING {
                let message =
                    format!("this type nests more than {MAX_TYPE_NESTING} deep; give it an alias");
                return Err(Diagnostic::error(tree.span(), message));
            }
            previous = mark;
        }
    }
    Ok(())
}
