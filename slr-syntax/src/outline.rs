//! Where each name is declared and used, for an editor.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::ast::{
    Alternative, Annotation, Condition, File, Name, Rule, SymbolKind, TokenName, TokenPattern,
    walk_all,
};

/// The names of a grammar, whether or not it has mistakes.
#[non_exhaustive]
pub struct Outline {
    /// The header's generic parameters.
    pub generics: syn::Generics,
    /// Rules, tokens and the names of precedence levels.
    pub symbols: Namespace,
    /// The lexer's modes.
    pub modes: Namespace,
}

/// Names of one kind.
#[derive(Default)]
#[non_exhaustive]
pub struct Namespace {
    /// A name that is declared twice is here twice.
    pub declarations: Vec<Declaration>,
    /// Every other mention, even of a name that is unknown.
    pub uses: Vec<Ident>,
}

/// What introduces a name.
#[non_exhaustive]
pub struct Declaration {
    /// The name.
    pub name: Ident,
    /// Its doc comment.
    pub docs: TokenStream,
    /// The type of its value.
    pub ty: TokenStream,
    /// A rule's parameters, and whether each is a flag.
    pub parameters: Vec<(Ident, bool)>,
    /// Their mentions in its alternatives.
    pub parameter_uses: Vec<Ident>,
}

impl Outline {
    pub(crate) fn of(file: &File) -> Self {
        let (mut symbols, mut modes) = (Namespace::default(), Namespace::default());
        let text = match (&file.header.token_type, file.options.bytes) {
            (Some(_), _) => quote!(()),
            (None, true) => quote!(&'input [u8]),
            (None, false) => quote!(&'input str),
        };
        file.rules.iter().for_each(|rule| symbols.rule(rule));
        for item in &file.tokens {
            modes.uses.extend(item.attributes.push.iter().filter_map(ident));
            let Some(name) = item.name.as_ref().and_then(named) else { continue };
            if matches!(item.pattern, TokenPattern::Reuse) {
                symbols.uses.extend(ident(&name));
            } else {
                symbols.declare(&name, &item.attributes.docs, type_or(&item.annotation, &text));
            }
        }
        if let Some(layout) = &file.layout {
            layout
                .names
                .iter()
                .for_each(|name| symbols.declare(name, &layout.attributes.docs, text.clone()));
            symbols
                .uses
                .extend(layout.brackets.iter().flatten().filter_map(|it| ident(&named(it)?)));
        }
        for name in file.precedence.iter().flat_map(|line| &line.names).filter_map(named) {
            if symbols.declarations.iter().any(|declared| declared.name == name.text) {
                symbols.uses.extend(ident(&name));
            } else {
                symbols.declare(&name, &TokenStream::new(), quote!(()));
            }
        }
        file.modes
            .iter()
            .for_each(|mode| modes.declare(&mode.name, &TokenStream::new(), quote!(())));
        Self { generics: file.header.generics.clone(), symbols, modes }
    }
}

impl Namespace {
    fn declare(&mut self, name: &Name, docs: &TokenStream, ty: TokenStream) {
        self.declarations.extend(ident(name).map(|name| Declaration {
            name,
            docs: docs.clone(),
            ty,
            parameters: Vec::new(),
            parameter_uses: Vec::new(),
        }));
    }

    fn rule(&mut self, rule: &Rule) {
        let mut mentions = Vec::new();
        in_attributes(&rule.alternatives, &mut mentions);
        walk_all(&rule.alternatives, &mut |symbol| match &symbol.kind {
            SymbolKind::Name(text, _) => {
                mentions.push(Name { text: text.clone(), span: symbol.place.start })
            }
            SymbolKind::Group(alternatives) => in_attributes(alternatives, &mut mentions),
            _ => {}
        });
        let (own, others): (Vec<_>, Vec<_>) =
            mentions.iter().partition(|name| rule.parameter(&name.text).is_some());
        self.uses.extend(others.into_iter().filter_map(ident));
        let parameters =
            rule.parameters.iter().filter_map(|it| Some((ident(&it.name)?, it.is_flag)));
        self.declarations.extend(ident(&rule.name).map(|name| Declaration {
            name,
            docs: rule.attributes.docs.clone(),
            ty: type_or(&rule.annotation, &quote!(())),
            parameters: parameters.collect(),
            parameter_uses: own.into_iter().filter_map(ident).collect(),
        }));
    }
}

/// Adds the names in the `#[prec]` and `#[when]` of `alternatives` to `found`.
fn in_attributes(alternatives: &[Alternative], found: &mut Vec<Name>) {
    for attributes in alternatives.iter().filter_map(|alternative| alternative.attributes.as_ref())
    {
        found.extend(attributes.prec.as_ref().and_then(named));
        let mut pending: Vec<_> = attributes.when.iter().map(|when| &when.condition).collect();
        while let Some(condition) = pending.pop() {
            match condition {
                Condition::Constant(_) => {}
                Condition::Flag(name) => found.push(name.clone()),
                Condition::Not(inner) => pending.push(inner),
                Condition::All(inner) | Condition::Any(inner) => pending.extend(inner),
            }
        }
    }
}

fn type_or(annotation: &Annotation, untyped: &TokenStream) -> TokenStream {
    if let Annotation::Type(ty) = annotation { ty.clone() } else { untyped.clone() }
}

fn named(token: &TokenName) -> Option<Name> {
    token.literal.is_none().then(|| Name { text: token.spelling.clone(), span: token.span })
}

/// `name` as a Rust identifier, unless it is one of the few words that cannot be one.
fn ident(Name { text, span }: &Name) -> Option<Ident> {
    if ["_", "self", "Self", "super", "crate", "$crate", "true", "false"].contains(&text.as_str()) {
        return None;
    }
    let plain = Ident::new(text, *span);
    let is_keyword = text == "gen" || syn::parse2::<Ident>(quote!(#plain)).is_err();
    Some(if is_keyword { Ident::new_raw(text, *span) } else { plain })
}
