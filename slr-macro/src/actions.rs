//! The user's blocks, each as a function of its bindings.

use proc_macro2::{Delimiter, Group, TokenStream};
use quote::quote;
use slr_syntax::{Action, ActionId, Argument, RustPattern, TypeId, mentions};

use crate::names;
use crate::signatures::Signatures;

pub(crate) fn emit(signatures: &Signatures<'_>) -> TokenStream {
    let actions = signatures.definition.actions.iter().enumerate();
    actions.map(|(at, action)| function(signatures, ActionId(at), action)).collect()
}

fn function(signatures: &Signatures<'_>, id: ActionId, action: &Action) -> TokenStream {
    let Signatures { action_error, token, arguments, .. } = signatures;
    let (mut parameters, mut prelude) = (Vec::new(), lend_arguments(signatures, action));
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
    parameters.extend((!action.arguments.is_empty()).then(|| arguments.clone()));

    let (name, lints) = (names::action(id), &action.lints);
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
            #head -> __slr::Result<#result, #action_error> {
                #prelude
                let __value: #result = #value;
                __slr::Ok(__value)
            }
        }
    } else {
        quote!(#head -> #result { #prelude #value })
    }
}

/// A `let` for each of the header's arguments that `action` may use.
fn lend_arguments(signatures: &Signatures<'_>, action: &Action) -> TokenStream {
    let lend = |&at: &usize| {
        let Argument { name, is_exclusive, .. } = &signatures.definition.header.arguments[at];
        let field = names::number(at);
        let value = if *is_exclusive {
            quote!(&mut *__arguments.#field)
        } else {
            quote!({ use __slr::LendUncopied as _; __slr::Lend(&mut __arguments.#field).__lend() })
        };
        quote!(let #name = #value; let _ = &#name;)
    };
    action.arguments.iter().map(lend).collect()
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
    let arguments = (!action.arguments.is_empty()).then(|| quote!(__arguments));
    let call = quote!(Self::#name(#(#values,)* #arguments));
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
