//! The bounds that references imply. `&'t Tok<'input>` in a function's signature gives it
//! `'input: 't`, but a generated function uses types that its signature does not show.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use syn::{Generics, Lifetime, WherePredicate};

use crate::names::{generated_at, respanned};

/// Adds to `generics` what the references in `types` ask of its parameters.
pub(crate) fn add_bounds(generics: &mut Generics, types: impl Iterator<Item = TokenStream>) {
    let mut finder = Finder { generics, bounds: Vec::new() };
    types.for_each(|ty| finder.scan(ty, Vec::new()));
    for bound in finder.bounds {
        let bound = syn::parse2::<WherePredicate>(respanned(bound, &generated_at));
        generics.make_where_clause().predicates.extend(bound);
    }
}

struct Finder<'a> {
    generics: &'a Generics,
    bounds: Vec<TokenStream>,
}

impl Finder<'_> {
    /// `open` has the lifetimes of the references that enclose `tokens`, each with how deep in
    /// angle brackets it began, if it began among them.
    fn scan(&mut self, tokens: TokenStream, mut open: Vec<(Lifetime, Option<usize>)>) {
        let trees: Vec<_> = tokens.into_iter().flat_map(unwrapped_lifetime).collect();
        let mark = |at: usize| match trees.get(at) {
            Some(TokenTree::Punct(punct)) => punct.as_char(),
            _ => ' ',
        };
        let mut depth = 0_usize;
        for (at, tree) in trees.iter().enumerate() {
            let before = |distance| mark(at.wrapping_sub(distance));
            match (tree, mark(at)) {
                // An array's length is no type.
                (_, ';') => return,
                (_, '<') => depth += 1,
                (_, ',') => open.retain(|it| it.1 != Some(depth)),
                (_, '>') if before(1) != '-' => {
                    open.retain(|it| it.1 != Some(depth));
                    depth = depth.saturating_sub(1);
                }
                (TokenTree::Group(group), _) => {
                    self.scan(group.stream(), open.iter().map(|it| (it.0.clone(), None)).collect());
                }
                (TokenTree::Ident(name), _) if before(1) == '\'' => {
                    let lifetime = Lifetime { apostrophe: name.span(), ident: name.clone() };
                    let is_declared = self.generics.lifetimes().any(|it| it.lifetime == lifetime);
                    if is_declared {
                        self.require(&quote!(#lifetime), &open);
                    }
                    if before(2) == '&' && (is_declared || name == "static") {
                        open.push((lifetime, Some(depth)));
                    }
                }
                (TokenTree::Ident(name), _)
                    if before(1) != ':'
                        && self.generics.type_params().any(|it| it.ident == *name) =>
                {
                    // A reference to an associated type says nothing of its owner.
                    match (trees.get(at + 1), mark(at + 1)) {
                        (Some(TokenTree::Ident(word)), _) if word == "as" => {}
                        (_, ':') if mark(at + 4) == '<' => {}
                        (_, ':') => {
                            let associated = trees.get(at + 3);
                            self.require(&quote!(#name::#associated), &open);
                        }
                        _ => self.require(&quote!(#name), &open),
                    }
                }
                _ => {}
            }
        }
    }

    fn require(&mut self, subject: &TokenStream, open: &[(Lifetime, Option<usize>)]) {
        for (lifetime, _) in open.iter().filter(|it| it.0.to_string() != subject.to_string()) {
            let bound = quote!(#subject: #lifetime);
            if self.bounds.iter().all(|known| known.to_string() != bound.to_string()) {
                self.bounds.push(bound);
            }
        }
    }
}

/// A lifetime from `macro_rules!` comes wrapped in invisible brackets.
fn unwrapped_lifetime(tree: TokenTree) -> TokenStream {
    match tree {
        TokenTree::Group(group)
            if group.delimiter() == Delimiter::None && group.to_string().starts_with('\'') =>
        {
            group.stream()
        }
        other => other.into(),
    }
}
