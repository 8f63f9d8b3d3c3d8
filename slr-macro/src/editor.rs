//! What rust-analyzer gets in place of the tables, which it would never run.
//!
//! It navigates by the spans of names in an expansion. So each rule and token becomes a field, with
//! its own span, type and docs, and each use of one becomes a pattern that names the field. Fields
//! hide no type of the same name, and in such a pattern only they are offered as completions.

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use slr_core::__private::sorted_set;
use slr_syntax::{Declaration, Namespace, Outline, Parser, mentions};

use crate::names::{generated_at, respanned};

/// Whether this runs in rust-analyzer's server for macros, and not in the compiler.
pub(crate) fn is_asking() -> bool {
    std::env::var_os("RUST_ANALYZER_INTERNALS_DO_NOT_USE").is_some()
}

/// It must come first in the expansion. To complete a name, the editor expands the grammar with and
/// without a marker in it, and what comes before the name must be the same in both.
pub(crate) fn index(outline: &Outline, parsers: &[Parser]) -> TokenStream {
    let symbols = namespace(&quote!(RulesAndTokens), &outline.symbols, outline, parsers);
    let modes = namespace(&quote!(LexerModes), &outline.modes, outline, &[]);
    let rules = outline.symbols.declarations.iter().filter(|rule| !rule.parameters.is_empty());
    let rules = rules.map(|rule| parameters(rule, outline));
    quote! {
        #[allow(warnings)]
        const _: () = { #symbols #modes #(const _: () = { #rules };)* };
    }
}

fn namespace(
    title: &TokenStream,
    Namespace { declarations, uses, .. }: &Namespace,
    outline: &Outline,
    parsers: &[Parser],
) -> TokenStream {
    // Renaming `Sum` renames `SumParser` too, if that is mentioned in its place. The editor cannot
    // do the same for `sum_list`, and is kept from trying by a name that counts as generated.
    let parser_of = |name: &Ident| parsers.iter().find(|parser| *name == parser.rule);
    let follows = |parser: &&Parser| parser.name.to_string().starts_with(&parser.rule);
    let mentioned =
        declarations.iter().map(|declared| &declared.name).chain(uses).filter_map(|name| {
            parser_of(name)
                .filter(follows)
                .map(|parser| Ident::new(&parser.name.to_string(), name.span()))
        });
    let mut known = HashSet::new();
    let mut fields = TokenStream::new();
    let mut placeholders = Vec::new();
    for Declaration { name, docs, ty, parameters, .. } in declarations {
        if !known.insert(name.to_string()) {
            continue;
        }
        // Where there are parameters, `parameters` has the type as it is written.
        let ty = if parameters.is_empty() {
            ty.clone()
        } else {
            respanned(ty.clone(), &|_| Span::call_site())
        };
        let mut name = name.clone();
        if parser_of(&name).is_some_and(|parser| !follows(&parser)) {
            name.set_span(generated_at(name.span()));
        }
        fields.extend(quote!(#docs #name: #ty,));
        placeholders.extend(parameters.iter().map(|(name, _)| name.to_string()));
    }
    let mut placeholders = sorted_set(placeholders);
    // An unknown name has been reported already.
    for name in uses.iter().filter(|name| known.insert(name.to_string())) {
        let name = respanned(quote!(#name), &|_| Span::call_site());
        fields.extend(quote!(#name: (),));
    }
    let plain = || declarations.iter().filter(|rule| rule.parameters.is_empty());
    placeholders
        .retain(|name| !name.starts_with("r#") && !plain().any(|rule| mentions(&rule.ty, name)));
    let generics = generics(
        outline,
        placeholders
            .iter()
            .map(|name| Ident::new(name, Span::call_site()))
            .map(|name| quote!(#name)),
    );
    quote! {
        fn #title() { #(let #title { #uses: _, .. };)* #(let _: #mentioned;)* }
        struct #title #generics { #fields }
    }
}

/// An item for each parameter of `rule`, and a function that mentions them. As generic parameters,
/// not all their uses would be found.
fn parameters(rule: &Declaration, outline: &Outline) -> TokenStream {
    let declared = rule.parameters.iter().map(|(name, is_flag)| {
        if *is_flag { quote!(const #name: bool = true;) } else { quote!(struct #name;) }
    });
    let uses = rule.parameter_uses.iter().map(|used| {
        let is_flag = rule.parameters.iter().any(|(name, is_flag)| name == used && *is_flag);
        if is_flag { quote!([(); #used as usize]) } else { quote!(#used) }
    });
    let (generics, ty) = (generics(outline, std::iter::empty()), &rule.ty);
    quote!(#(#declared)* fn rule #generics(_: #ty, #(_: #uses),*) {})
}

/// The header's generic parameters, and then `more`.
fn generics(outline: &Outline, more: impl Iterator<Item = TokenStream>) -> TokenStream {
    let has_input = outline.generics.lifetimes().any(|declared| declared.lifetime.ident == "input");
    let (input, own) = ((!has_input).then(|| quote!('input,)), outline.generics.params.iter());
    quote!(<#input #(#own,)* #(#more),*>)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_is_a_field_or_a_parameter() {
        let grammar = quote! {
            grammar<'a, T: Copy = u8>;
            /// Docs.
            #[push(inner)] token NUM: T = "n" { todo!() };
            mode inner { token NUM; }
            precedence NEG;
            pub type_ = #[prec(NEG)] List<NUM, true> | match Typo self;
            match = "m";
            List<X, const F>: Vec<X> = #[when(F)] X+;
        };
        let outline = slr_syntax::parse(grammar, |_| 0, &mut |_| true).outline();
        let index = index(&outline, &[]).to_string().replace(' ', "");
        let wanted = [
            "NUM:T,",
            "Docs.",
            "NEG:(),",
            "r#match:(),",
            "List:Vec<X>,",
            "inner:(),",
            "Typo:(),",
            "{NUM:_,..}",
            "{NEG:_,..}",
            "{r#match:_,..}",
            "{inner:_,..}",
            "_:X)",
            "[();Fasusize]",
        ];
        for piece in wanted {
            assert!(index.contains(piece), "{piece} is not in {index}");
        }
    }
}
