//! The header's generic parameters, in the forms that generated code needs.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use slr_syntax::mentions;
use syn::{GenericParam, Generics, TypeParam, WherePredicate};

use crate::names::{generated_at, respanned};

/// The types that a constant can have, but for `usize`.
const CONSTANT_TYPES: [&str; 13] =
    ["bool", "char", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128"];

/// The name of a type or a constant.
fn name_of(parameter: &GenericParam) -> Option<&Ident> {
    match parameter {
        GenericParam::Lifetime(_) => None,
        GenericParam::Type(declared) => Some(&declared.ident),
        GenericParam::Const(declared) => Some(&declared.ident),
    }
}

/// `written` as the macro's own. Each generated item has all the parameters, whether it needs them
/// or not, and lints would blame their author for that.
pub(crate) fn as_generated(written: &Generics) -> Generics {
    let own = |tokens: TokenStream| respanned(tokens, &generated_at);
    let mut generics = syn::parse2(own(written.to_token_stream())).unwrap_or(written.clone());
    let clause = syn::parse2(own(written.where_clause.to_token_stream()));
    generics.where_clause = clause.unwrap_or(written.where_clause.clone());
    generics
}

/// `::<T, N>`. Lifetimes are left to be inferred.
pub(crate) fn turbofish(generics: &Generics) -> TokenStream {
    let names = generics.params.iter().filter_map(name_of);
    quote!(::<#(#names),*>)
}

/// A type that uses every lifetime and type parameter, and holds none.
pub(crate) fn phantom(generics: &Generics) -> TokenStream {
    let lifetimes = generics.lifetimes().map(|declared| &declared.lifetime);
    let types = generics.type_params().map(|declared| &declared.ident);
    quote!(__slr::PhantomData<fn() -> (#(&#lifetimes (),)* #(*const #types,)*)>)
}

/// The tuple by which `slr::Push` is given the parameters. There is none if the type of a constant
/// is hidden behind an alias.
pub(crate) fn as_tuple(generics: &Generics) -> Option<TokenStream> {
    let mut types = Vec::new();
    for parameter in &generics.params {
        let name = name_of(parameter);
        types.push(match parameter {
            GenericParam::Lifetime(declared) if declared.lifetime.ident == "input" => continue,
            GenericParam::Lifetime(declared) => {
                let lifetime = &declared.lifetime;
                quote!(&#lifetime ())
            }
            GenericParam::Type(declared) if may_be_unsized(declared, generics) => {
                quote!(*const #name)
            }
            GenericParam::Type(_) => quote!(#name),
            GenericParam::Const(declared) => {
                let ty = declared.ty.to_token_stream();
                if mentions(&ty, "usize") {
                    quote!([(); #name])
                } else {
                    let primitive = CONSTANT_TYPES.iter().find(|known| mentions(&ty, known))?;
                    let primitive = Ident::new(primitive, proc_macro2::Span::call_site());
                    quote!(__slr::constant::#primitive<#name>)
                }
            }
        });
    }
    Some(quote!((#(#types,)*)))
}

/// The `where` clause, and bounds under which the `stored` types are well-formed. An associated
/// type does not get those implied, and what a type asks for cannot be seen, so whatever it
/// mentions is made to outlive each of its lifetimes.
pub(crate) fn with_outlives(
    generics: &Generics,
    stored: impl Iterator<Item = TokenStream>,
) -> TokenStream {
    let written = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let mut clause = quote!(where #(#written,)*);
    for ty in stored {
        let is_in = |name: &Ident| mentions(&ty, &name.to_string());
        let lifetimes = generics.lifetimes().map(|declared| &declared.lifetime);
        let lifetimes: Vec<_> = lifetimes.filter(|lifetime| is_in(&lifetime.ident)).collect();
        let types = generics.type_params().map(|declared| &declared.ident);
        let types: Vec<_> = types.filter(|name| is_in(name)).collect();
        for shortest in &lifetimes {
            let others = lifetimes.iter().filter(|other| other.ident != shortest.ident);
            clause.extend(quote!(#(#others: #shortest,)* #(#types: #shortest,)*));
        }
    }
    clause
}

fn may_be_unsized(declared: &TypeParam, generics: &Generics) -> bool {
    let mut bounds = declared.bounds.to_token_stream();
    for predicate in generics.where_clause.iter().flat_map(|clause| &clause.predicates) {
        if let WherePredicate::Type(predicate) = predicate
            && declared.ident == predicate.bounded_ty.to_token_stream().to_string()
        {
            predicate.bounds.to_tokens(&mut bounds);
        }
    }
    bounds.into_iter().any(|tree| matches!(tree, TokenTree::Punct(mark) if mark.as_char() == '?'))
}

/// The lifetimes of `generics`, the other parameters that `needed` mentions, and their bounds.
pub(crate) fn narrowed(generics: &Generics, mut needed: TokenStream) -> Generics {
    let is_in = |tokens: &TokenStream, name: &Ident| mentions(tokens, &name.to_string());
    let is_kept = |parameter: &GenericParam, needed: &TokenStream| {
        name_of(parameter).is_none_or(|name| is_in(needed, name))
    };
    let is_about = |predicate: &WherePredicate, needed: &TokenStream| {
        let WherePredicate::Type(predicate) = predicate else { return true };
        let subject = predicate.bounded_ty.to_token_stream();
        let names = generics.params.iter().filter_map(name_of);
        let mut names = names.filter(|name| is_in(&subject, name)).peekable();
        names.peek().is_some() && names.all(|name| is_in(needed, name))
    };
    let mut narrow = Generics::default();
    // A bound may mention further parameters, so go round once for each.
    for _ in &generics.params {
        let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        narrow.params = generics.params.iter().filter(|p| is_kept(p, &needed)).cloned().collect();
        narrow.make_where_clause().predicates =
            predicates.filter(|p| is_about(p, &needed)).cloned().collect();
        narrow.params.to_tokens(&mut needed);
        narrow.where_clause.to_tokens(&mut needed);
    }
    narrow
}
