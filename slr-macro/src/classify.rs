//! The function that finds the terminal of a token from the user's own lexer.

use proc_macro2::TokenStream;
use quote::quote;
use slr_syntax::RustPattern;

use crate::generics::turbofish;
use crate::names::number;
use crate::signatures::Signatures;

/// Each pattern must see the token by value, as its action will, but must not move it. So each
/// leaves from its guard, before anything is moved.
pub(crate) fn emit(signatures: &Signatures<'_>) -> TokenStream {
    let Signatures { definition, token, token_generics, .. } = signatures;
    let (generics, _, bounds) = token_generics.split_for_impl();
    let arms = definition.tokens.iter().enumerate().filter_map(|(terminal, token)| {
        let RustPattern { pattern, guard, .. } = token.pattern.as_ref()?;
        let terminal = number(terminal);
        let mut found = quote!(break '__found #terminal);
        if let Some(guard) = guard {
            // The user's guard stays one, as it may have a `||` or a `let`.
            found = quote!(match () { () if #guard => #found, () => false });
        }
        Some(quote!(#pattern if #found => __slr::impossible(),))
    });
    let invalid = number(definition.tokens.len());
    quote! {
        #[allow(unreachable_code, unused_mut, unused_variables)]
        #[inline(always)]
        fn __slr_classify #generics(__token: #token, __can_take: &mut dyn ::core::ops::FnMut(__slr::usize) -> __slr::bool) -> (__slr::usize, #token) #bounds {
            ('__found: { match __token { #(#arms)* _ => #invalid } }, __token)
        }
    }
}

/// An expression for that function.
pub(crate) fn function(signatures: &Signatures<'_>) -> TokenStream {
    let generics = turbofish(&signatures.token_generics);
    quote!(__slr_classify #generics)
}
