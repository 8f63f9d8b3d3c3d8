//! Has rustc evaluate the predicates of `#[cfg]`, which a macro cannot do itself.
//!
//! The grammar is put into an item that has a `#[cfg_attr(predicate, doc = "N")]` for each, and then
//! an attribute macro. That macro sees the numbers of those that hold. So it takes one more
//! expansion, however many predicates there are.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;

/// The distinct predicates of a grammar, numbered in the order in which they are met.
#[derive(Default)]
pub(crate) struct Predicates(Vec<(String, TokenStream)>);

impl Predicates {
    pub(crate) fn index(&mut self, predicate: &TokenStream) -> usize {
        let text = predicate.to_string();
        self.0.iter().position(|known| known.0 == text).unwrap_or_else(|| {
            self.0.push((text, predicate.clone()));
            self.0.len() - 1
        })
    }

    /// The item that asks, if there is anything to ask.
    pub(crate) fn question(&self, slr: &TokenStream, grammar: &TokenStream) -> Option<TokenStream> {
        let marks = self.0.iter().enumerate().map(|(index, (_, predicate))| {
            let index = index.to_string();
            quote!(#[cfg_attr(#predicate, doc = #index)])
        });
        (!self.0.is_empty()).then(|| {
            quote! {
                #(#marks)*
                #[#slr::__private::configured]
                const _: () = grammar! { #slr; #grammar };
            }
        })
    }
}

/// The numbers of the predicates that hold, and the macro's input, from the item that asked.
pub(crate) fn answer(item: TokenStream) -> (Vec<usize>, TokenStream) {
    let (mut holding, mut input) = (Vec::new(), TokenStream::new());
    for tree in item {
        let TokenTree::Group(group) = tree else { continue };
        if group.delimiter() == Delimiter::Brace {
            input = group.stream();
        } else if let Some(TokenTree::Literal(index)) = group.stream().into_iter().last() {
            holding.extend(index.to_string().trim_matches('"').parse::<usize>());
        }
    }
    (holding, input)
}
