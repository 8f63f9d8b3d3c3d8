//! What users call: a unit struct for each start rule, and its entry points.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use slr_syntax::{Argument, Parser, TypeId};

use crate::names::{self, generated_at, number, respanned, shown};
use crate::signatures::Signatures;
use crate::{classify, generics, lexer};

pub(crate) fn parser_struct(parser: &Parser) -> TokenStream {
    let (name, visibility) =
        (struct_name(parser), respanned(parser.visibility.clone(), &generated_at));
    let fallback = format!("A parser for `{}`.", parser.rule);
    let docs =
        if parser.docs.is_empty() { quote!(#[doc = #fallback]) } else { parser.docs.clone() };
    quote! {
        #docs
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        #visibility struct #name;
    }
}

/// What stands for parsers whose signatures are not known. `unknown` holds an error, so it is
/// written exactly once.
pub(crate) fn parser_aliases(parsers: &[Parser], unknown: &TokenStream) -> TokenStream {
    let Some(first) = parsers.first().map(struct_name) else {
        return quote!(const _: Option<#unknown> = None;);
    };
    let aliases = parsers.iter().enumerate().map(|(at, parser)| {
        let (name, visibility) = (struct_name(parser), &parser.visibility);
        let target = if at == 0 { unknown.clone() } else { quote!(#first) };
        quote!(#visibility type #name = #target;)
    });
    quote!(#(#aliases)*)
}

fn struct_name(parser: &Parser) -> Ident {
    Ident::new(&parser.name.to_string(), generated_at(parser.name.span()))
}

pub(crate) fn emit(signatures: &Signatures<'_>, has_tables: bool) -> TokenStream {
    let arguments = &signatures.definition.header.arguments;
    let names: Vec<_> = arguments.iter().enumerate().map(parameter_name).collect();
    let types = arguments.iter().map(|argument| &argument.ty);
    let (input_type, source) = (lexer::input_type(signatures), lexer::source(signatures));
    let text = shown("input");
    let input = quote!(#text: #input_type);
    let new_values = if signatures.has_own_lexer() { quote!(new()) } else { quote!(new(#text)) };
    let values = &signatures.values;
    let api = Api {
        signatures,
        has_tables,
        input,
        source,
        new_values: quote!(<#values>::#new_values),
        parameters: quote!(#(#names: #types),*),
        arguments: quote!(&mut (#(#names,)*)),
    };
    let parsers = signatures
        .definition
        .parsers
        .iter()
        .enumerate()
        .map(|(start, parser)| api.parser(start, parser));
    let shared = has_tables.then(|| api.shared());
    let classify = signatures.has_own_lexer().then(|| classify::emit(signatures));
    // A parameter cannot hide a constant of the user's, but it can hide a function.
    let shields = quote!(
        #[allow(dead_code)]
        fn input() {}
        #[allow(dead_code)]
        fn token() {}
        #[allow(dead_code)]
        fn span() {}
    );
    quote!(#classify const _: () = { #shields #shared #(#parsers)* };)
}

/// An argument's own name, for the documentation. One that says that it is never used becomes the
/// macro's, so that no lint minds its being handed on.
fn parameter_name((at, Argument { name, .. }): (usize, &Argument)) -> Ident {
    match name.to_string().as_str() {
        "_" => shown(&format!("argument_{at}")),
        unused if unused.starts_with('_') => shown(unused),
        _ => name.clone(),
    }
}

struct Api<'a> {
    signatures: &'a Signatures<'a>,
    has_tables: bool,
    /// The parameter for the input, and an expression for its tokens.
    input: TokenStream,
    source: TokenStream,
    /// An expression for empty value stacks.
    new_values: TokenStream,
    /// The header's arguments as parameters, and as the tuple that is handed on.
    parameters: TokenStream,
    arguments: TokenStream,
}

impl Api<'_> {
    /// Without tables there is a compile error, or only an editor looks on. So no body ever runs.
    fn body(&self, body: TokenStream) -> TokenStream {
        if self.has_tables { quote!({ #body }) } else { quote!({ __slr::impossible() }) }
    }

    /// The same for a function that takes the header's arguments, which must not seem unused.
    fn body_with_arguments(&self, body: TokenStream) -> TokenStream {
        let arguments = &self.arguments;
        let body =
            if self.has_tables { body } else { quote!(let _ = #arguments; __slr::impossible()) };
        quote!({ #body })
    }

    /// What all start rules share, so that the driver is compiled once.
    fn shared(&self) -> TokenStream {
        let Self { input, source, .. } = self;
        let Signatures { values, arguments, error, .. } = self.signatures;
        let (generics, _, bounds) = self.signatures.generics.split_for_impl();
        let actions =
            quote!(__slr::Actions::new(self, __arguments, Self::shift, Self::reduce, Self::skip));
        let text = shown("input");
        // Only the built-in lexer can read its input again.
        let is_built_in = !self.signatures.has_own_lexer();
        let explain = is_built_in.then(|| quote! {
            #[cold]
            #[inline(never)]
            fn __explain(__start: __slr::usize, #input, __error: #error, __was_hasty: __slr::bool) -> #error {
                __slr::explain(__SLR_LANGUAGE, __start, (&mut #source.until_invalid().compact(), ::core::convert::AsRef::as_ref(#text)), __error, __was_hasty)
            }
        });
        let [explained, prefix_explained] = [quote!(__SLR_PARSE_LANGUAGE.is_hasty), quote!(false)].map(|was_hasty| {
            is_built_in.then(|| quote!(.map_err(|__error| Self::__explain(__start, #text, __error, #was_hasty))))
        });
        let until_invalid = is_built_in.then(|| quote!(.until_invalid()));
        quote! {
            #[inline(always)]
            fn __slr_recovery() -> &'static __slr::Recovery<'static> { __SLR_RECOVERY }

            impl #generics #values #bounds {
                fn __parse(&mut self, __start: __slr::usize, #input, #arguments) -> __slr::Result<__slr::usize, #error> {
                    // These closures are this function's alone, so they are sure to be inlined.
                    let mut __actions = __slr::Actions::new(
                        self,
                        __arguments,
                        #[inline(always)] |__values, __arguments, __terminal, __token, __span, __reporter| __values.shift(__arguments, __terminal, __token, __span, __reporter),
                        #[inline(always)] |__values, __arguments, __production, __top, __reporter| __values.reduce(__arguments, __production, __top, __reporter),
                        Self::skip,
                    );
                    let __parsed = __slr::parse(__SLR_PARSE_LANGUAGE, __start, &mut #source #until_invalid, &mut __actions);
                    __parsed #explained
                }

                #[inline]
                fn __parse_prefix(&mut self, __start: __slr::usize, #input, #arguments) -> __slr::Result<__slr::usize, #error> {
                    let __parsed = __slr::parse_prefix(__SLR_LANGUAGE, __start, &mut #source, &mut #actions);
                    __parsed #prefix_explained
                }

                #explain

                #[inline]
                fn __recover(&mut self, __start: __slr::usize, #input, #arguments) -> (__slr::bool, __slr::Vec<#error>) {
                    let __upkeep = __slr::Upkeep {
                        stacks: __SLR_STACKS, dependent_tokens: __SLR_DEPENDENT_TOKENS,
                        insert: Self::insert, recovered: Self::recovered, discard: Self::discard,
                    };
                    __slr::recover(__slr_recovery, __start, #source, #actions, __upkeep)
                }
            }
        }
    }

    fn parser(&self, start: usize, parser: &Parser) -> TokenStream {
        let Self { input, source, new_values, parameters, arguments, .. } = self;
        let Signatures { definition, error, .. } = self.signatures;
        let (generics, _, bounds) = self.signatures.generics.split_for_impl();
        let (token_generics, _, token_bounds) = self.signatures.token_generics.split_for_impl();
        let (error_generics, _, error_bounds) = self.signatures.error_generics.split_for_impl();
        let (name, rule, ty) = (struct_name(parser), &parser.rule, self.signatures.ty(parser.ty));
        let (value, start_state) = (final_value(parser, &quote!(__values)), number(start));

        let text = shown("input");
        let parse = self.body_with_arguments(quote! {
            let mut __values = #new_values;
            __values.__parse(#start_state, #text, #arguments)?;
            __slr::Ok(#value)
        });
        let parse_prefix = self.body_with_arguments(quote! {
            let mut __values = #new_values;
            let __end = __values.__parse_prefix(#start_state, #text, #arguments)?;
            __slr::Ok((#value, __end))
        });
        let recover = self.body_with_arguments(quote! {
            let mut __values = #new_values;
            let (__is_complete, __errors) = __values.__recover(#start_state, #text, #arguments);
            (if __is_complete { __slr::Some(#value) } else { __slr::None }, __errors)
        });
        let expected =
            self.body(quote!(__slr::expected(__SLR_LANGUAGE, #start_state, &mut #source)));
        let tree = definition.options.tree.then(|| {
            let body = self.body(quote! {
                __slr::tree(__slr_recovery, __SLR_NODE_NAMES, (#start_state, #rule), __SlrLexicon, #text)
            });
            let of =
                if definition.options.bytes { quote!([__slr::u8]) } else { quote!(__slr::str) };
            quote! {
                /// The lossless parse tree of any input, valid or not. It runs no action.
                #[inline]
                #[must_use]
                pub fn tree(#text: &#of) -> __slr::Tree<'_, #of> #body
            }
        });
        let trace = definition.options.trace.then(|| {
            let body = self.body(
                quote!(__slr::trace(__SLR_TRACE_LANGUAGE, __SLR_SPELLINGS, #start_state, &mut #source)),
            );
            quote! {
                /// The textbook's table of the parser's moves on the input. It runs no action.
                #[inline]
                #[must_use]
                pub fn trace #token_generics(#input) -> __slr::Trace #token_bounds #body
            }
        });
        let push = self.signatures.has_own_lexer().then(|| self.push(start, parser));
        quote! {
            impl #name {
                /// Parses the whole input.
                ///
                /// # Errors
                ///
                /// The first error of syntax, or the first from an action.
                pub fn parse #generics(#input, #parameters) -> __slr::Result<#ty, #error> #bounds #parse

                /// Parses for as long as the parser can go on. Gives the value, and where the last
                /// token that was read ends. What follows need not be a token.
                ///
                /// # Errors
                ///
                /// If what has been read by then is not a whole phrase, or an action fails.
                #[inline]
                pub fn parse_prefix #generics(#input, #parameters) -> __slr::Result<(#ty, __slr::usize), #error> #bounds #parse_prefix

                /// Parses the whole input, going on after errors. Gives the value, if one can be
                /// built, and the errors in order.
                #[inline]
                #[must_use]
                pub fn recover #generics(#input, #parameters) -> (__slr::Option<#ty>, __slr::Vec<#error>) #bounds #recover

                /// The tokens that may come after the input, sorted. It runs no action.
                ///
                /// # Errors
                ///
                /// If no valid input begins with this one.
                #[inline]
                pub fn expected #error_generics(#input) -> __slr::Result<__slr::Vec<&'static __slr::str>, #error> #error_bounds #expected

                #tree
                #trace
            }
            #push
        }
    }

    /// Errors and hovers show this name. It must not hide a type of the user's from a signature.
    fn push_name(&self, parser: &Parser) -> Ident {
        let (parameters, Signatures { generics, token, error, .. }) =
            (&self.parameters, self.signatures);
        let stored = self.signatures.stacks().into_iter().map(|stack| self.signatures.ty(stack));
        let bounds = &generics.where_clause;
        let written = quote!(#generics #bounds #parameters #token #error #(#stored)*).to_string();
        let mut name = format!("{}Push", parser.name);
        while written.contains(&name) {
            name.push('_');
        }
        Ident::new(&name, Span::call_site())
    }

    /// `push()`, and the type that `slr::Push` names.
    fn push(&self, start: usize, parser: &Parser) -> TokenStream {
        let Self { new_values, parameters, arguments, .. } = self;
        let Signatures { values, token, error, .. } = self.signatures;
        let (generics, type_generics, bounds) = self.signatures.generics.split_for_impl();
        let (name, push, ty) =
            (struct_name(parser), self.push_name(parser), self.signatures.ty(parser.ty));
        let classify = classify::function(self.signatures);
        let alias = generics::as_tuple(&self.signatures.generics).map(|listed| {
            let stored =
                self.signatures.stacks().into_iter().map(|stack| self.signatures.ty(stack));
            let bounds = generics::with_outlives(&self.signatures.generics, stored);
            quote! {
                impl #generics __slr::PushParser<'input, #listed> for #name #bounds {
                    type Push = #push #type_generics;
                }
            }
        });
        let (value, start) = (final_value(parser, &quote!(self.values)), number(start));

        let actions = quote!(__slr::Actions::new(&mut self.values, #arguments, <#values>::shift, <#values>::reduce, <#values>::skip));
        // Only a fork holds tokens back. Elsewhere the type of tokens stays out of the push type.
        let (field, first, held) = match self.signatures.definition.forks.is_empty() {
            true => (quote!(), quote!(), quote!(&mut __slr::VecDeque::new())),
            false => (
                quote!(held: __slr::VecDeque<#token>),
                quote!(held: __slr::VecDeque::new()),
                quote!(&mut self.held),
            ),
        };
        let new = self.body(quote!(#push { machine: __slr::Machine::new(__SLR_LANGUAGE, #start), values: #new_values, #first }));
        let (given, span) = (shown("token"), shown("span"));
        let feed = self.body_with_arguments(quote! {
            let __classified = #classify(#given, &mut |__terminal| self.machine.can_take(__terminal));
            self.machine.feed(__classified, #span, #held, #actions)
        });
        let finish = self
            .body_with_arguments(quote!(self.machine.finish(#held, #actions)?; __slr::Ok(#value)));
        quote! {
            /// A parser that takes its tokens one at a time.
            pub struct #push #generics #bounds { machine: __slr::Machine, values: #values, #field }

            #alias

            impl #name {
                /// A parser that takes its tokens one at a time. `slr::Push` names its type.
                #[inline]
                #[must_use]
                pub fn push #generics() -> #push #type_generics #bounds #new
            }

            impl #generics #push #type_generics #bounds {
                /// Reads one token.
                ///
                /// # Errors
                ///
                /// If the token cannot come here, which changes nothing, or if an action fails.
                #[inline]
                pub fn feed(&mut self, #given: #token, #span: __slr::Range<__slr::usize>, #parameters) -> __slr::Result<(), #error> #feed

                /// The tokens that may come next, sorted.
                #[inline]
                #[must_use]
                pub fn expected(&self) -> __slr::Vec<&'static __slr::str> { self.machine.expected() }

                /// Reads the end of the input.
                ///
                /// # Errors
                ///
                /// If the input cannot end here, or an action fails.
                #[inline]
                pub fn finish(mut self, #parameters) -> __slr::Result<#ty, #error> #finish
            }

            impl #generics ::core::fmt::Debug for #push #type_generics #bounds {
                fn fmt(&self, __out: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __out.debug_struct("Push").field("expected", &self.expected()).finish_non_exhaustive()
                }
            }
        }
    }
}

/// Takes the start rule's value off the stacks, once the input is accepted.
fn final_value(parser: &Parser, values: &TokenStream) -> TokenStream {
    let stack = names::stack(parser.ty);
    if parser.ty == TypeId::UNIT {
        quote!(())
    } else {
        quote!(__slr::ValueStack::take(&mut #values.#stack))
    }
}
