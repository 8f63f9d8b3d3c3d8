//! The types, generics and arguments that generated functions have in common.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use slr_core::__private::sorted_set;
use slr_syntax::{Definition, Place, Type, TypeId};
use syn::Generics;

use crate::generics::{as_generated, narrowed};
use crate::implied;
use crate::names::{self, placed_at};

pub(crate) struct Signatures<'a> {
    pub(crate) definition: &'a Definition,
    /// The header's generics, after `'input`.
    pub(crate) generics: Generics,
    /// Only those that the token type needs, and those that it and the error type need. Calls that
    /// run no action have no arguments to infer the others from.
    pub(crate) token_generics: Generics,
    pub(crate) error_generics: Generics,
    /// The type of the value stacks, with its generic arguments.
    pub(crate) values: TokenStream,
    /// What `?` converts to.
    pub(crate) action_error: TokenStream,
    /// `slr::Error` of that.
    pub(crate) error: TokenStream,
    /// What a token carries: `()` with the built-in lexer.
    pub(crate) token: TokenStream,
    /// The parameter by which the header's arguments are handed on, as a tuple.
    pub(crate) arguments: TokenStream,
    /// The types that go by an alias, sorted: see [`Self::declare_aliases`].
    aliased: Vec<TypeId>,
}

impl<'a> Signatures<'a> {
    pub(crate) fn new(definition: &'a Definition) -> Self {
        let header = &definition.header;
        let mut generics = as_generated(&header.generics);
        if !generics.lifetimes().any(|declared| declared.lifetime.ident == "input") {
            generics.params.insert(0, syn::parse_quote!('input));
        }
        let action_error = header.error_type.clone().unwrap_or_else(|| quote!(__slr::DefaultError));
        let token = header.token_type.clone().unwrap_or_else(|| quote!(()));
        let argument_types = header.arguments.iter().map(|argument| &argument.ty);
        let (_, type_generics, _) = generics.split_for_impl();
        let mut signatures = Self {
            definition,
            token_generics: Generics::default(),
            error_generics: Generics::default(),
            values: quote!(__SlrValues #type_generics),
            error: quote!(__slr::Error<#action_error>),
            arguments: quote!(__arguments: &mut (#(#argument_types,)*)),
            aliased: Vec::new(),
            generics,
            action_error,
            token,
        };
        if !header.generics.params.is_empty() {
            let types = signatures.types_out_of_sight();
            implied::add_bounds(&mut signatures.generics, types.into_iter());
        }
        let Self { generics, action_error, token, .. } = &signatures;
        (signatures.token_generics, signatures.error_generics) =
            (narrowed(generics, token.clone()), narrowed(generics, quote!(#action_error #token)));
        signatures
    }

    /// From now on, the user's types are spelled out only here. So what is wrong with one, such as
    /// a hidden lifetime, is one error, and not one for each kind of place that it is copied to.
    ///
    /// An alias cannot have the bounds of the header's generics, so with those there is none.
    pub(crate) fn declare_aliases(&mut self) -> TokenStream {
        let Definition { header, types, .. } = self.definition;
        if !header.generics.params.is_empty() {
            return TokenStream::new();
        }
        let mut aliased = self.stacks();
        aliased.retain(|&id| matches!(types.get(id), Type::Written(_, given) if given.is_empty()));
        let aliases = aliased.iter().map(|&id| {
            let (name, ty) = (names::alias(id), self.ty(id));
            quote!(type #name<'input> = #ty;)
        });
        let aliases = aliases.collect();
        self.aliased = aliased;
        aliases
    }

    /// The type `id`, such that errors point at `written`, which spells it.
    pub(crate) fn as_written(&self, id: TypeId, written: &TokenStream) -> TokenStream {
        let mut spans = written.clone().into_iter().map(|tree| tree.span());
        let Some(first) = spans.next().filter(|_| self.aliased.binary_search(&id).is_ok()) else {
            return written.clone();
        };
        let name = names::alias(id);
        let mut ty = placed_at(quote!(#name<'input), first);
        ty.extend(placed_at(quote!(>), spans.last().unwrap_or(first)));
        ty
    }

    /// The types that some entry point relies on, but has neither as a parameter nor as its result.
    fn types_out_of_sight(&self) -> Vec<TokenStream> {
        let Definition { header, types, .. } = self.definition;
        let mut all: Vec<_> = types.all_written().map(|id| self.ty(id)).collect();
        all.extend([self.token.clone(), self.action_error.clone()]);
        // Only `push` makes values without being given the arguments.
        let arguments = header.arguments.iter().filter(|_| self.has_own_lexer());
        all.extend(arguments.map(|argument| argument.ty.clone()));
        all
    }

    pub(crate) fn has_own_lexer(&self) -> bool {
        self.definition.header.token_type.is_some()
    }

    /// The types that have a value stack, sorted.
    pub(crate) fn stacks(&self) -> Vec<TypeId> {
        let Definition { tokens, categories, .. } = self.definition;
        let of_tokens = tokens.iter().map(|token| token.stack);
        sorted_set(
            of_tokens.chain(categories.iter().map(|category| category.stack)).flatten().collect(),
        )
    }

    pub(crate) fn ty(&self, id: TypeId) -> TokenStream {
        match self.definition.types.get(id) {
            Type::Text if self.definition.options.bytes => quote!(&'input [__slr::u8]),
            Type::Text => quote!(&'input __slr::str),
            Type::Recovered => quote!(__slr::Recovered),
            Type::Reporter => {
                let error = &self.action_error;
                quote!(&__slr::Reporter<#error>)
            }
            Type::Span => quote!(__slr::Range<__slr::usize>),
            Type::Offset => quote!(__slr::usize),
            Type::Unknown => quote!(__SlrUnknown),
            Type::Optional(inner) => {
                let inner = self.ty(*inner);
                quote!(__slr::Option<#inner>)
            }
            Type::List(item) => {
                let item = self.ty(*item);
                quote!(__slr::Vec<#item>)
            }
            Type::Tuple(parts) => {
                let parts = parts.iter().map(|&part| self.ty(part));
                quote!((#(#parts,)*))
            }
            Type::Written(tokens, parameters) if parameters.is_empty() => {
                self.as_written(id, tokens)
            }
            Type::Written(tokens, parameters) => self.substituted(tokens.clone(), parameters),
        }
    }

    /// `value`, which rustc reports at `place` unless it is a `ty`.
    pub(crate) fn checked(&self, value: &TokenStream, ty: TypeId, place: Place) -> TokenStream {
        let found = found_at(place);
        let ty = self.ty(ty);
        quote!({ let __found = #value; let __value: #ty = #found; __value })
    }

    /// The same for a `value` that no coercion can make a `ty`, where an action is then what is
    /// missing. `advice` is the trait whose error says so.
    pub(crate) fn unconverted(
        &self,
        value: &TokenStream,
        ty: TypeId,
        place: Place,
        advice: &TokenStream,
    ) -> TokenStream {
        let found = found_at(place);
        let (ty, advice) = (self.ty(ty), placed_at(quote!(__slr::#advice), place.start));
        quote!({ let __found = #value; #advice::<#ty>::unconverted(#found) })
    }

    /// `tokens` with the types of a rule's arguments in place of its parameters.
    fn substituted(&self, tokens: TokenStream, parameters: &[(String, TypeId)]) -> TokenStream {
        let mut out = TokenStream::new();
        // In `module::X`, `'X` and `X = Type`, the name is not the parameter.
        let mut is_qualified = false;
        let mut trees = tokens.into_iter().peekable();
        while let Some(tree) = trees.next() {
            let is_assigned =
                matches!(trees.peek(), Some(TokenTree::Punct(mark)) if mark.as_char() == '=');
            let parameter = match &tree {
                TokenTree::Ident(ident) if !is_qualified && !is_assigned => {
                    parameters.iter().find(|(name, _)| ident == name)
                }
                _ => None,
            };
            is_qualified =
                matches!(&tree, TokenTree::Punct(mark) if matches!(mark.as_char(), ':' | '\''));
            match (parameter, tree) {
                (Some(&(_, ty)), _) => Group::new(Delimiter::None, self.ty(ty)).to_tokens(&mut out),
                (None, TokenTree::Group(group)) => {
                    let mut inner =
                        Group::new(group.delimiter(), self.substituted(group.stream(), parameters));
                    inner.set_span(group.span());
                    inner.to_tokens(&mut out);
                }
                (None, other) => other.to_tokens(&mut out),
            }
        }
        out
    }
}

/// The variable `__found`, as an expression that is underlined from its first token to its last.
fn found_at(place: Place) -> TokenStream {
    let (first, last) =
        (placed_at(quote!((__found,)), place.start), placed_at(quote!(.0), place.end));
    quote!(#first #last)
}
