//! The user's blocks, each as a function of its bindings.

use proc_macro2::{Delimiter, Group, TokenStream};
use quote::quote;
use slr_syntax::{Action, ActionId, RustPattern, TypeId};

use crate::names;
use crate::signatures::Signatures;

/// Every action whose types are known.
pub(crate) fn emit(signatures: &Signatures<'_>) -> TokenStream {
    let definition = signatures.definition;
    let is_known = |action: &Action| {
        let mut types =
            action.parameters.iter().map(|parameter| parameter.1).chain([action.result]);
        !definition.header.is_partial && types.all(|ty| ty != TypeId::UNKNOWN)
    };
    let known = definition.actions.iter().enumerate().filter(|(_, action)| is_known(action));
    known.map(|(at, action)| function(signatures, ActionId(at), action)).collect()
}

fn function(signatures: &Signatures<'_>, id: ActionId, action: &Action) -> TokenStream {
    let Signatures { definition, action_error, token, arguments, .. } = signatures;
    let mut parameters: Vec<TokenStream> = Vec::new();
    for (pattern, ty) in &action.parameters {
        let ty = signatures.ty(*ty);
        parameters.push(quote!(#pattern: #ty));
    }
    let mut body = action.body.clone();
    if let Some(RustPattern { pattern, guard, .. }) = &action.pattern {
        parameters.push(quote!(__token: #token));
        let guard = guard.iter();
        body = Group::new(
            Delimiter::Brace,
            quote!(match __token { #pattern #(if #guard)* => #body, _ => __slr::impossible() }),
        );
    }

    let mut prelude = TokenStream::new();
    parameters.extend((!action.arguments.is_empty()).then(|| arguments.clone()));
    for &at in &action.arguments {
        let (argument, field) = (&definition.header.arguments[at], names::number(at));
        let name = &argument.name;
        prelude.extend(if argument.is_exclusive {
            quote!(let #name = &mut *__arguments.#field; let _ = &#name;)
        } else {
            quote!(let #name = { use __slr::LendUncopied as _; __slr::Lend(&mut __arguments.#field).get() }; let _ = &#name;)
        });
    }

    let (name, lints) = (names::action(id), &action.lints);
    let result = action.written_result.clone().unwrap_or_else(|| signatures.ty(action.result));
    if action.may_fail {
        // `if true` keeps the user's braces from seeming needless, and the `Ok` unreachable.
        quote! {
            #lints fn #name(#(#parameters),*) -> __slr::Result<#result, #action_error> {
                #prelude
                let __value: #result = if true #body else { __slr::impossible() };
                __slr::Ok(__value)
            }
        }
    } else if prelude.is_empty() {
        quote!(#lints fn #name(#(#parameters),*) -> #result #body)
    } else {
        quote!(#lints fn #name(#(#parameters),*) -> #result { #prelude if true #body else { __slr::impossible() } })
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
