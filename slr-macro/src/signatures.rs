//! The types, generics and arguments that generated functions have in common.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use slr_syntax::{Definition, Type, TypeId, mentions};
use syn::{GenericParam, Generics, WherePredicate};

pub(crate) struct Signatures<'a> {
    pub(crate) definition: &'a Definition,
    /// The header's generics, after `'input`.
    pub(crate) generics: Generics,
    /// Only those that the token and error types need. Calls that run no action have no arguments
    /// to infer the others from.
    pub(crate) lexer_generics: Generics,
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
}

impl<'a> Signatures<'a> {
    pub(crate) fn new(definition: &'a Definition) -> Self {
        let header = &definition.header;
        let mut generics = header.generics.clone();
        if !generics.lifetimes().any(|declared| declared.lifetime.ident == "input") {
            generics.params.insert(0, syn::parse_quote!('input));
        }
        let action_error = header.error_type.clone().unwrap_or_else(|| quote!(__slr::DefaultError));
        let token = header.token_type.clone().unwrap_or_else(|| quote!(()));
        let argument_types = header.arguments.iter().map(|argument| &argument.ty);
        let (_, type_generics, _) = generics.split_for_impl();
        Self {
            definition,
            lexer_generics: narrowed(&generics, quote!(#action_error #token)),
            values: quote!(__SlrValues #type_generics),
            error: quote!(__slr::Error<#action_error>),
            arguments: quote!(__arguments: &mut (#(#argument_types,)*)),
            generics,
            action_error,
            token,
        }
    }

    pub(crate) fn has_own_lexer(&self) -> bool {
        self.definition.header.token_type.is_some()
    }

    pub(crate) fn ty(&self, id: TypeId) -> TokenStream {
        match self.definition.types.get(id) {
            Type::Text => quote!(&'input __slr::str),
            Type::Span => quote!(__slr::Range<__slr::usize>),
            Type::Unknown => quote!(()),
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
            Type::Written(tokens, parameters) if parameters.is_empty() => tokens.clone(),
            Type::Written(tokens, parameters) => self.substituted(tokens.clone(), parameters),
        }
    }

    /// `tokens` with the types of a rule's arguments in place of its parameters.
    fn substituted(&self, tokens: TokenStream, parameters: &[(String, TypeId)]) -> TokenStream {
        let mut out = TokenStream::new();
        // In `module::X` and `'X`, the name is not the parameter.
        let mut is_qualified = false;
        for tree in tokens {
            let parameter = match &tree {
                TokenTree::Ident(ident) if !is_qualified => {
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

    /// A type for each of the header's generic parameters, as `slr::Push` is given them.
    pub(crate) fn parameters_as_types(&self) -> Vec<TokenStream> {
        let as_type = |parameter: &GenericParam| match parameter {
            GenericParam::Lifetime(declared) => {
                let lifetime = &declared.lifetime;
                (lifetime.ident != "input").then(|| quote!(&#lifetime ()))
            }
            GenericParam::Type(declared) => {
                let name = &declared.ident;
                let bounds = declared.bounds.to_token_stream().to_string();
                let clause = self.generics.where_clause.to_token_stream().to_string();
                let may_be_unsized =
                    bounds.contains('?') || clause.contains(&format!("{name} : ?"));
                Some(if may_be_unsized { quote!(*const #name) } else { quote!(#name) })
            }
            GenericParam::Const(declared) => {
                let (name, ty) = (&declared.ident, declared.ty.to_token_stream());
                Some(if mentions(&ty, "usize") {
                    quote!([(); #name])
                } else {
                    quote!(__slr::constant::#ty<#name>)
                })
            }
        };
        self.generics.params.iter().filter_map(as_type).collect()
    }
}

/// The lifetimes of `generics`, the other parameters that `needed` mentions, and their bounds.
fn narrowed(generics: &Generics, mut needed: TokenStream) -> Generics {
    let name_of = |parameter: &GenericParam| match parameter {
        GenericParam::Lifetime(_) => None,
        GenericParam::Type(declared) => Some(declared.ident.to_string()),
        GenericParam::Const(declared) => Some(declared.ident.to_string()),
    };
    let is_kept = |parameter: &GenericParam, needed: &TokenStream| {
        name_of(parameter).is_none_or(|name| mentions(needed, &name))
    };
    let is_about = |predicate: &WherePredicate, needed: &TokenStream| {
        let WherePredicate::Type(predicate) = predicate else { return true };
        let subject = predicate.bounded_ty.to_token_stream();
        let mut names = generics
            .params
            .iter()
            .filter_map(name_of)
            .filter(|name| mentions(&subject, name))
            .peekable();
        names.peek().is_some() && names.all(|name| mentions(needed, &name))
    };
    let mut narrow = Generics::default();
    // A bound may mention further parameters, so go round once for each.
    for _ in &generics.params {
        let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        narrow.params = generics.params.iter().filter(|p| is_kept(p, &needed)).cloned().collect();
        narrow.make_where_clause().predicates =
            predicates.filter(|p| is_about(p, &needed)).cloned().collect();
        narrow.params.to_tokens(&mut needed);
        narrow.where_clause.to_tokens(&mut needed);
    }
    narrow
}
