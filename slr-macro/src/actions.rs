//! The user's blocks, each as a function of its bindings.

use proc_macro2::{Delimiter, Group, TokenStream};
use quote::{quote, quote_spanned};
use slr_syntax::{Action, ActionId, Argument, Lending, RustPattern, TypeId, mentions};

use crate::names;
use crate::signatures::Signatures;

pub(crate) fn emit(signatures: &Signatures<'_>) -> TokenStream {
    let (generics, _, bounds) = signatures.generics.split_for_impl();
    let functions = signatures.definition.actions.iter().enumerate().map(|(at, action)| {
        let name = names::action(ActionId(at));
        function(signatures, action, &action.arguments, &quote!(#name), &TokenStream::new())
    });
    let values = &signatures.values;
    quote!(impl #generics #values #bounds { #(#functions)* })
}

/// The same for an editor, which offers every name that is in scope. So each has all the arguments,
/// and sees no generated item.
pub(crate) fn emit_apart(signatures: &Signatures<'_>) -> TokenStream {
    let (generics, _, bounds) = signatures.generics.split_for_impl();
    let all: Vec<_> = (0..signatures.definition.header.arguments.len()).collect();
    let functions = signatures.definition.actions.iter().map(|action| {
        function(signatures, action, &all, &quote!(action #generics), &quote!(#bounds))
    });
    quote!(#(const _: () = { #functions };)*)
}

/// `arguments` has the indices of those of the header's that it is given.
fn function(
    signatures: &Signatures<'_>,
    action: &Action,
    arguments: &[usize],
    name: &TokenStream,
    bounds: &TokenStream,
) -> TokenStream {
    let Signatures { action_error, token, definition, .. } = signatures;
    let arguments = arguments.iter().map(|&at| receive(&definition.header.arguments[at]));
    let (arguments, mut prelude): (Vec<_>, TokenStream) = arguments.unzip();
    let mut parameters = Vec::new();
    for (at, (pattern, ty)) in action.parameters.iter().enumerate() {
        let ty = signatures.ty(*ty);
        let is_named = |argument: &Argument| mentions(pattern, &argument.name.to_string());
        if signatures.definition.header.arguments.iter().any(is_named) {
            // It comes after the argument, and so hides it unless hygiene keeps the two apart.
            let name = names::numbered("__bound_", at);
            parameters.push(quote!(#name: #ty));
            prelude.extend(quote!(let #pattern = #name;));
        } else {
            parameters.push(quote!(#pattern: #ty));
        }
    }
    let mut body = action.body.clone();
    if let Some(RustPattern { pattern, guard, .. }) = &action.pattern {
        parameters.push(quote!(__token: #token));
        let guard = guard.iter();
        body = Group::new(
            Delimiter::Brace,
            quote!(match __token { #pattern #(if #guard)* => #body, _ => __slr::fickle_guard() }),
        );
    }
    parameters.extend(arguments);

    let lints = &action.lints;
    let head = quote!(#lints fn #name(#(#parameters),*));
    let result = action.written_result.clone().unwrap_or_else(|| {
        let ty = signatures.ty(action.result);
        if action.result == TypeId::UNIT { names::placed_at(ty, action.body.span()) } else { ty }
    });
    // As the function's own block, one that lacks a value would be blamed on the type. Without the
    // `if`, its braces would seem needless and, if it always returns, the `Ok` unreachable.
    let value = quote!(if true #body else { __slr::no_value() });
    if action.may_fail {
        quote! {
            #head -> __slr::Result<#result, #action_error> #bounds {
                #prelude
                let __value: #result = #value;
                __slr::Ok(__value)
            }
        }
    } else {
        quote!(#head -> #result #bounds { #prelude #value })
    }
}

/// The parameter for one of the header's arguments, and the statements that make it ready. It has
/// the user's own name and type, as rustc quotes them when a lifetime is missing.
fn receive(Argument { name, ty, lending, .. }: &Argument) -> (TokenStream, TokenStream) {
    let used = quote!(let _ = &#name;);
    match lending {
        Lending::Shared => (quote!(#name: #ty), used),
        Lending::Exclusive(reborrowed) => (quote!(#name: #reborrowed), used),
        Lending::Owned => {
            let first = ty.clone().into_iter().next().map_or(name.span(), |tree| tree.span());
            let lent = quote!({ use __slr::LendUncopied as _; __slr::Lend(#name).__lend() });
            (quote_spanned!(first=> #name: &mut #ty), quote!(let #name = #lent; #used))
        }
    }
}

/// An expression that runs an action on `values`. If it fails, the function around the expression
/// returns an error at `span`, which is only evaluated then.
pub(crate) fn call(
    signatures: &Signatures<'_>,
    id: ActionId,
    values: &[TokenStream],
    span: impl FnOnce() -> TokenStream,
) -> TokenStream {
    let action = &signatures.definition.actions[id.0];
    let name = names::action(id);
    let arguments = action.arguments.iter().map(|&at| {
        let field = names::number(at);
        match signatures.definition.header.arguments[at].lending {
            Lending::Shared => quote!(__arguments.#field),
            Lending::Exclusive(_) => quote!(&mut *__arguments.#field),
            Lending::Owned => quote!(&mut __arguments.#field),
        }
    });
    let call = quote!(Self::#name(#(#values,)* #(#arguments),*));
    if !action.may_fail {
        return call;
    }
    let span = span();
    quote! {
        match #call {
            __slr::Ok(__value) => __value,
            __slr::Err(__error) => return __slr::Err(__slr::Error::__action(__error, #span)),
        }
    }
}
