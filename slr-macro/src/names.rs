//! The names and numbers in generated code.

use proc_macro2::{Group, Ident, Literal, Span, TokenStream, TokenTree};
use slr_syntax::{ActionId, TypeId};

/// A number without a suffix, which takes the type that it needs.
pub(crate) fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

pub(crate) fn numbered(prefix: &str, number: usize) -> Ident {
    Ident::new(&format!("{prefix}{number}"), Span::call_site())
}

/// A parameter of an entry point. Users read its name, and may give an argument the same one.
pub(crate) fn shown(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// The alias of one of the user's types.
pub(crate) fn alias(ty: TypeId) -> Ident {
    numbered("__SlrType", ty.index())
}

/// The field that holds the values of a type.
pub(crate) fn stack(ty: TypeId) -> Ident {
    numbered("stack_", ty.index())
}

/// The field in which a recipe's tails note their choices.
pub(crate) fn trail(recipe: usize) -> Ident {
    numbered("trail_", recipe)
}

/// The field in which they note their gaps.
pub(crate) fn gaps(recipe: usize) -> Ident {
    numbered("gaps_", recipe)
}

pub(crate) fn action(id: ActionId) -> Ident {
    numbered("action_", id.0)
}

/// `span` as the macro's own. An error there points at the user's text, but no lint fires.
pub(crate) fn generated_at(span: Span) -> Span {
    Span::call_site().located_at(span)
}

/// The macro's own `tokens`, such that an error in them points at `span`.
pub(crate) fn placed_at(tokens: TokenStream, span: Span) -> TokenStream {
    respanned(tokens, &|_| generated_at(span))
}

/// `tokens` with every span replaced by `respan` of it.
pub(crate) fn respanned(tokens: TokenStream, respan: &impl Fn(Span) -> Span) -> TokenStream {
    let each = |mut tree: TokenTree| {
        let span = respan(tree.span());
        match &tree {
            TokenTree::Group(group) => {
                tree = Group::new(group.delimiter(), respanned(group.stream(), respan)).into();
            }
            // Its span says which crate it is.
            TokenTree::Ident(word) if word == "$crate" => return tree,
            _ => {}
        }
        tree.set_span(span);
        tree
    };
    tokens.into_iter().map(each).collect()
}
