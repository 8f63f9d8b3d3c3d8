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
        if token.is_contextual {
            // If nothing else matches, the error is to name the first that was refused.
            found = quote!(if __can_take(#terminal) { #found } else { __refused = __refused.or(__slr::Some(#terminal)); false });
        }
        if let Some(guard) = guard {
            // The user's guard stays one, as it may have a `||` or a `let`.
            found = quote!(match () { () if #guard => #found, () => false });
        }
        Some(quote!(#pattern if #found => __slr::impossible(),))
    });
    let invalid = number(definition.tokens.len());
    let (refused, otherwise) = if has_contextual_tokens(signatures) {
        (quote!(let mut __refused = __slr::None;), quote!(__refused.unwrap_or(#invalid)))
    } else {
        (TokenStream::new(), quote!(#invalid))
    };
    quote! {
        #[allow(unreachable_code, unused_mut, unused_variables)]
        #[inline(always)]
        fn __slr_classify #generics(__token: #token, __can_take: &mut dyn ::core::ops::FnMut(__slr::usize) -> __slr::bool) -> (__slr::usize, #token) #bounds {
            #refused
            ('__found: { match __token { #(#arms)* _ => #otherwise } }, __token)
        }
    }
}

pub(crate) fn has_contextual_tokens(signatures: &Signatures<'_>) -> bool {
    signatures.definition.tokens.iter().any(|token| token.is_contextual)
}

/// An expression for the function that [`emit`] makes.
pub(crate) fn function(signatures: &Signatures<'_>) -> TokenStream {
    let generics = turbofish(&signatures.token_generics);
    quote!(__slr_classify #generics)
}
