//! The procedural macro behind `slr_grammar!`. Depend on `slr`, which wraps it.
//!
//! For each start rule it emits a unit struct, and then one `const _` block that holds the rest:
//!
//! | Module | Emits |
//! |---|---|
//! | `report` | Errors and warnings |
//! | `language` | ACTION, GOTO and all else that the runtime reads, which `tables` writes as statics |
//! | `lexer` | The lexer's DFA, and the source of tokens |
//! | `dfa` | That DFA's first states as code |
//! | `values` | The struct of value stacks, and what the driver calls on it |
//! | `actions` | A function for each of the user's blocks |
//! | `recipes` | A function for each alternative, which pops, runs actions and pushes |
//! | `classify` | With `type Token`, the function that finds a token's terminal |
//! | `editor` | For rust-analyzer alone, items that tie each name to its declaration |
//! | `api` | `parse` and the other entry points |
//!
//! The user's code is put inside that block, and only local variables are hygienic, so every name
//! made here starts with two underscores.

mod actions;
mod api;
mod cfg;
mod classify;
mod dfa;
mod editor;
mod generics;
mod implied;
mod language;
mod lexer;
mod manual;
mod names;
mod recipes;
mod report;
mod signatures;
mod tables;
mod values;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use slr_syntax::Syntax;

use cfg::Predicates;
use signatures::Signatures;

/// Expands `$crate; grammar`, where `$crate` is the path of `slr`.
#[doc(hidden)]
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let (slr, grammar) = path_and_grammar(input);
    let mut predicates = Predicates::default();
    let syntax = slr_syntax::parse(grammar.clone(), line_of, &mut |predicate| {
        predicates.index(predicate);
        true
    });
    predicates
        .question(&slr, &grammar)
        .unwrap_or_else(|| expand(&slr, syntax, editor::is_asking()))
        .into()
}

/// Expands a grammar that has a `#[cfg]`, once rustc has said which of its predicates hold.
#[doc(hidden)]
#[proc_macro_attribute]
pub fn configured(
    _: proc_macro::TokenStream,
    item: proc_macro::TokenStream,
) -> proc_macro::TokenStream {
    let (holding, input) = cfg::answer(item.into());
    let (slr, grammar) = path_and_grammar(input.into());
    let mut predicates = Predicates::default();
    let holds = &mut |predicate: &_| holding.contains(&predicates.index(predicate));
    expand(&slr, slr_syntax::parse(grammar, line_of, holds), editor::is_asking()).into()
}

/// The text of the manual's page with this name, for `#[doc]`.
#[doc(hidden)]
#[proc_macro]
pub fn manual_page(name: proc_macro::TokenStream) -> proc_macro::TokenStream {
    match manual::page(&name.to_string()) {
        Ok(text) => quote!(#text).into(),
        Err(message) => quote!(::core::compile_error!(#message)).into(),
    }
}

fn path_and_grammar(input: proc_macro::TokenStream) -> (TokenStream, TokenStream) {
    let mut tokens = input.into_iter();
    let is_semicolon =
        |tree: &_| matches!(tree, proc_macro::TokenTree::Punct(mark) if *mark == ';');
    let slr: proc_macro::TokenStream =
        tokens.by_ref().take_while(|tree| !is_semicolon(tree)).collect();
    (slr.into(), tokens.collect::<proc_macro::TokenStream>().into())
}

/// An editor that does not know where a token is puts it first in the file, where none can be.
fn line_of(span: Span) -> usize {
    let span = span.unwrap();
    let line = span.line();
    if line == 1 && span.column() <= 1 { 0 } else { line }
}

fn expand(slr: &TokenStream, syntax: Syntax, is_for_editor: bool) -> TokenStream {
    let outline = is_for_editor.then(|| syntax.outline());
    let mut definition = syntax.define();
    let index = outline.map(|outline| editor::index(&outline, &definition.parsers));
    let may_hide_types = definition.has_errors();
    let construction = definition.is_intact.then(|| definition.construct());
    let construction = construction
        .and_then(|built| built.map_err(|errors| definition.diagnostics.extend(errors)).ok());
    definition.diagnostics.extend(construction.iter().flat_map(|built| built.warnings.clone()));
    // After an error there are no tables. The API and the actions are still there, so that callers
    // get no second error and an editor goes on checking and completing.
    let construction = construction.filter(|_| !definition.has_errors() && !is_for_editor);
    if definition.has_errors() {
        // The mistake may have been in the option that asks for these.
        (definition.options.tree, definition.options.trace) = (true, true);
    }

    let unknown =
        may_hide_types.then(|| report::unknown_type(&mut definition.diagnostics)).flatten();
    let diagnostics = definition.diagnostics.iter().map(report::diagnostic);
    if let (Some(unknown), true) = (&unknown, definition.header.is_partial) {
        // No signature can be trusted.
        let parsers = api::parser_aliases(&definition.parsers, unknown);
        return quote!(#index #(#diagnostics)* #parsers);
    }
    let unknown = unknown.map(|unknown| quote!(type __SlrUnknown = #unknown;));

    let (mut signatures, lints) = (Signatures::new(&definition), &definition.options.lints);
    // An editor would show the aliases.
    let aliases = (!is_for_editor).then(|| signatures.declare_aliases());
    let parsers = definition.parsers.iter().map(api::parser_struct);
    let tables =
        construction.as_ref().map(|construction| language::emit(&definition, construction));
    let values = values::emit(&signatures, construction.is_some());
    let entry_points = api::emit(&signatures, construction.is_some());
    let items = if is_for_editor {
        let actions = actions::emit_apart(&signatures);
        quote!(#actions const _: () = { #values #entry_points };)
    } else {
        let actions = actions::emit(&signatures);
        quote!(#tables #actions #values #entry_points)
    };
    quote! {
        #index
        #(#diagnostics)*
        #(#parsers)*
        // These judge a function's signature, which here is not the user's to choose.
        #[allow(
            clippy::boxed_local, clippy::ptr_arg, clippy::multiple_bound_locations,
            clippy::too_many_arguments, clippy::type_complexity,
            clippy::unnecessary_box_returns, clippy::unnecessary_wraps,
        )]
        #lints
        const _: () = {
            use #slr::__private as __slr;
            #unknown
            #aliases
            #items
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Cargo hides repeats, but counts them, and editors get them all.
    #[test]
    fn a_mistake_that_hides_types_is_one_error() {
        for grammar in [
            quote!(pub A: u8 = a:A "+" b:List<Typo> { a }  | "a" { 0 }; List<X>: Vec<X> = X+;),
            quote!(type Error = ; pub A = "a"; pub B = "b";),
        ] {
            let expansion =
                expand(&quote!(slr), slr_syntax::parse(grammar, |_| 1, &mut |_| true), false)
                    .to_string();
            assert_eq!(expansion.matches("compile_error").count(), 1, "{expansion}");
        }
    }
}
