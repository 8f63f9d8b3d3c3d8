//! The struct that holds a parse's values, with a stack for each type, and what the driver calls
//! on it. Every value is owned by a stack or a local, so errors and panics drop each just once.

use proc_macro2::TokenStream;
use quote::quote;
use slr_core::__private::grouped;
use slr_syntax::{Capture, Token, Type, TypeId};

use crate::generics::phantom;
use crate::names::{self, number};
use crate::signatures::Signatures;
use crate::{actions, recipes};

/// Without tables, there is nothing but the struct.
pub(crate) fn emit(signatures: &Signatures<'_>, has_tables: bool) -> TokenStream {
    let values = &signatures.values;
    let (generics, _, bounds) = signatures.generics.split_for_impl();
    let (stacks, text) = (signatures.stacks(), signatures.ty(TypeId::TEXT));

    // Each field, with its type and its first value.
    let mut fields: Vec<(TokenStream, TokenStream)> = Vec::new();
    let phantom = phantom(&signatures.generics);
    fields.push((quote!(generics: #phantom), quote!(generics: __slr::PhantomData)));
    fields.extend(
        (!signatures.has_own_lexer()).then(|| (quote!(text: #text), quote!(text: __input))),
    );
    for &stack in stacks.iter() {
        let (name, ty) = (names::stack(stack), signatures.ty(stack));
        let kind = if is_number(signatures.definition.types.get(stack)) {
            quote!(ShallowStack)
        } else {
            quote!(Vec)
        };
        fields.push((
            quote!(#name: __slr::#kind<#ty>),
            quote!(#name: ::core::default::Default::default()),
        ));
    }
    fields.extend(recipes::fields(signatures));
    let (fields, first_values): (Vec<_>, Vec<_>) = fields.into_iter().unzip();

    let (reduce, reads_spans) = has_tables.then(|| recipes::emit(signatures)).unzip();
    let reads_spans =
        reads_spans.map(|reads| quote!(const __SLR_ACTIONS_READ_SPANS: __slr::bool = #reads;));
    let machinery = has_tables.then(|| {
        let input = (!signatures.has_own_lexer()).then(|| quote!(__input: #text));
        let shift = shift(signatures);
        let (skip, upkeep) = (skip(signatures), upkeep(signatures, &stacks));
        quote! {
            #[inline]
            fn new(#input) -> Self { Self { #(#first_values),* } }
            #shift
            #reduce
            #skip
            #upkeep
        }
    });
    quote! {
        #reads_spans
        struct __SlrValues #generics #bounds { #(#fields),* }
        impl #generics #values #bounds { #machinery }
    }
}

/// Only speed depends on this, so the name is evidence enough.
fn is_number(ty: &Type) -> bool {
    const NAMES: [&str; 16] = [
        "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize",
        "f32", "f64", "bool", "char",
    ];
    matches!(ty, Type::Written(tokens, _) if NAMES.contains(&&*tokens.to_string()))
}

/// A `match` on `__terminal` that does `work` for each token. Tokens that do the same share an arm.
fn for_each_token(
    signatures: &Signatures<'_>,
    work: impl Fn(&Token) -> TokenStream,
) -> TokenStream {
    let mut works = Vec::new();
    for (terminal, token) in signatures.definition.tokens.iter().enumerate() {
        let work = work(token);
        if !work.is_empty() {
            // A type error in a typed token's arm must point at that token.
            let key = format!("{work} {}", if token.is_typed { terminal } else { 0 });
            works.push((key, (terminal, work)));
        }
    }
    let arms = grouped(works).into_iter().map(|(_, alike)| {
        let (terminals, work) = (alike.iter().map(|one| number(one.0)), &alike[0].1);
        quote!(#(#terminals)|* => { #work })
    });
    quote!(match __terminal { #(#arms)* _ => {} })
}

/// Pushes `value` for `token`, if its value is stored.
fn store(token: &Token, value: &TokenStream) -> TokenStream {
    match token.stack.map(names::stack) {
        Some(stack) => {
            quote!(__slr::ValueStack::make_room(&mut self.#stack); let __value = #value; __slr::ValueStack::put(&mut self.#stack, __value);)
        }
        None => quote!(let _ = #value;),
    }
}

fn store_text(signatures: &Signatures<'_>, token: &Token) -> TokenStream {
    if token.stack.is_none_or(|stack| stack == TypeId::RECOVERED) {
        return TokenStream::new();
    }
    let mut text = quote!(&self.text[__span]);
    if token.ty != TypeId::TEXT {
        text = signatures.unconverted(&text, token.ty, token.place, &quote!(TokenText));
    }
    store(token, &text)
}

/// What a binding of a token or a skip receives.
fn captured(capture: &Capture) -> TokenStream {
    match capture {
        Capture::Text => quote!(&self.text[__span.start..__span.end]),
        Capture::Span => quote!(__span.start..__span.end),
        Capture::Report => quote!(__reporter),
    }
}

fn skip(signatures: &Signatures<'_>) -> TokenStream {
    let Signatures { definition, action_error, arguments, error, .. } = signatures;
    let arms = definition.skip_actions.iter().enumerate().map(|(at, (action, captures))| {
        let values: Vec<_> = captures.iter().map(captured).collect();
        let (at, call) =
            (number(at), actions::call(signatures, *action, &values, || quote!(__span)));
        quote!(#at => { #call; })
    });
    quote! {
        #[inline]
        fn skip(&mut self, #arguments, __action: __slr::usize, __span: __slr::Range<__slr::usize>, __reporter: &__slr::Reporter<#action_error>)
            -> __slr::Result<(), #error>
        {
            match __action { #(#arms)* _ => {} }
            __slr::Ok(())
        }
    }
}

fn shift(signatures: &Signatures<'_>) -> TokenStream {
    let Signatures { action_error, arguments, token, error, .. } = signatures;
    let work = for_each_token(signatures, |token| {
        let Some((action, captures)) = &token.action else { return store_text(signatures, token) };
        let values: Vec<_> = captures
            .iter()
            .map(captured)
            .chain(token.pattern.as_ref().map(|_| quote!(__token)))
            .collect();
        let call = actions::call(signatures, *action, &values, || quote!(__span));
        if token.is_typed {
            store(token, &call)
        } else {
            [quote!(#call;), store_text(signatures, token)].into_iter().collect()
        }
    });
    quote! {
        #[inline(always)]
        fn shift(&mut self, #arguments, __terminal: __slr::usize, __token: #token, __span: __slr::Range<__slr::usize>, __reporter: &__slr::Reporter<#action_error>)
            -> __slr::Result<(), #error>
        {
            #work
            __slr::Ok(())
        }
    }
}

/// What `recover` needs besides: values for inserted tokens and for `error`, and a way to drop
/// those that it pops.
fn upkeep(signatures: &Signatures<'_>, stacks: &[TypeId]) -> TokenStream {
    let Signatures { arguments, error, .. } = signatures;
    let work = for_each_token(signatures, |token| match token.missing {
        Some(action) => store(token, &actions::call(signatures, action, &[], || quote!(__span))),
        None if token.is_typed => quote!(return __slr::Ok(false)),
        None => store_text(signatures, token),
    });
    let recovered = stacks.contains(&TypeId::RECOVERED).then(|| {
        let stack = names::stack(TypeId::RECOVERED);
        quote!(self.#stack.push(__recovered);)
    });
    let (numbers, stacks): (Vec<_>, Vec<_>) =
        stacks.iter().map(|&stack| (number(stack.index()), names::stack(stack))).unzip();
    quote! {
        #[inline]
        fn insert(&mut self, #arguments, __terminal: __slr::usize, __span: __slr::Range<__slr::usize>)
            -> __slr::Result<__slr::bool, #error>
        {
            #work
            __slr::Ok(true)
        }

        #[inline]
        fn recovered(&mut self, __recovered: __slr::Recovered) { #recovered }

        #[inline]
        fn discard(&mut self, __stack: __slr::usize) {
            match __stack { #(#numbers => __slr::drop(__slr::ValueStack::take(&mut self.#stacks)),)* _ => {} }
        }
    }
}
