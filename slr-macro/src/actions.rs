//! The user's blocks, each as a function of its bindings.

use proc_macro2::{Delimiter, Group, Ident, TokenStream};
use quote::{quote, quote_spanned};
use slr_core::__private::grouped;
use slr_syntax::{Action, ActionId, Argument, Diagnostic, Lending, RustPattern, TypeId, mentions};

use crate::signatures::Signatures;
use crate::{names, report};

pub(crate) fn emit(signatures: &Signatures<'_>) -> TokenStream {
    let (generics, _, bounds) = signatures.generics.split_for_impl();
    let functions = signatures
        .definition
        .actions
        .iter()
        .enumerate()
        .map(|(at, action)| function(signatures, action, Some(ActionId(at))));
    let values = &signatures.values;
    let errors = signatures.definition.actions.iter().filter_map(|it| it.unless_unit.as_ref());
    let errors = grouped(errors.map(|error| (&error.message, error)).collect());
    let errors = errors.iter().filter_map(|(_, alike)| alike.last());
    let traits = errors.map(|error| report::unit_trait(&unit_trait(signatures, error), error));
    quote!(#(#traits)* impl #generics #values #bounds { #(#functions)* })
}

/// The name of the trait that gives `error`. A rule's actions share it, so their errors are one.
fn unit_trait(signatures: &Signatures<'_>, error: &Diagnostic) -> Ident {
    let errors = signatures.definition.actions.iter().filter_map(|it| it.unless_unit.as_ref());
    names::numbered("__SlrNoValue", errors.take_while(|it| it.message != error.message).count())
}

/// The same for an editor, which offers every name that is in scope. So each has all the arguments,
/// and sees no generated item.
pub(crate) fn emit_apart(signatures: &Signatures<'_>) -> TokenStream {
    let functions =
        signatures.definition.actions.iter().map(|action| function(signatures, action, None));
    quote!(#(const _: () = { #functions };)*)
}

/// With an `id` it is a method that reductions call, and without one it stands apart.
fn function(signatures: &Signatures<'_>, action: &Action, id: Option<ActionId>) -> TokenStream {
    let Signatures { action_error, token, definition, .. } = signatures;
    let (generics, _, bounds) = signatures.generics.split_for_impl();
    let (name, bounds) = match id.map(names::action) {
        Some(name) => (quote!(#name), None),
        None => (quote!(action #generics), bounds),
    };
    let arguments = definition.header.arguments.iter().enumerate();
    let arguments = arguments.filter(|(at, _)| id.is_none() || action.arguments.contains(at));
    let arguments = arguments.map(|(_, argument)| receive(argument));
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
    if let Some(error) = action.unless_unit.as_ref().filter(|_| id.is_some()) {
        let name = unit_trait(signatures, error);
        let check = names::placed_at(quote!(<_ as #name>::__check(__value)), error.place.start);
        body = Group::new(
            Delimiter::Brace,
            quote!(let __value = if true #body else { __slr::no_value() }; #check),
        );
    }
    if let Some(RustPattern { pattern, guard, .. }) = &action.pattern {
        parameters.extend(id.map(|_| quote!(__token: #token)));
        let matched = id.map_or_else(|| quote!(__slr::no_value::<#token>()), |_| quote!(__token));
        let guard = guard.iter();
        body = Group::new(
            Delimiter::Brace,
            quote!(match #matched { #pattern #(if #guard)* => #body, _ => __slr::fickle_guard() }),
        );
    }
    parameters.extend(arguments);

    let lints = &action.lints;
    // Without the hint, an action of a library's public parser is exported, and stays a call.
    let head = quote!(#lints #[inline] fn #name(#(#parameters),*));
    let written = action.written_result.as_ref().map(|ty| signatures.as_written(action.result, ty));
    let result = written.unwrap_or_else(|| {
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
