//! The Rust types of values. They are never understood, only composed and compared as text.

use std::collections::HashMap;
use std::iter::repeat_n;

use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};

use crate::{Capture, Options};

/// A type in [`Types`]. Values of one type share a stack in the parser.
#[derive(Clone, Copy, Debug, PartialOrd, Ord, PartialEq, Eq, Hash)]
pub struct TypeId(usize);

impl TypeId {
    /// `()`, which is never stored.
    pub const UNIT: Self = Self(0);
    /// `&'input str`, or `&'input [u8]` with `#![bytes]`.
    pub const TEXT: Self = Self(1);
    /// `Range<usize>`.
    pub const SPAN: Self = Self(2);
    /// What stands for a type that a mistake has hidden, and for all that contain it.
    pub const UNKNOWN: Self = Self(3);
    /// The value of `@error`.
    pub const RECOVERED: Self = Self(4);
    /// The value of `@report`, which is only ever handed to an action.
    pub const REPORTER: Self = Self(5);
    /// `usize`.
    pub const OFFSET: Self = Self(6);

    /// Its number, counting from 0.
    pub fn index(self) -> usize {
        self.0
    }
}

impl Capture {
    pub(crate) fn ty(self) -> TypeId {
        match self {
            Self::Text => TypeId::TEXT,
            Self::Span => TypeId::SPAN,
            Self::Report => TypeId::REPORTER,
        }
    }
}

/// What a [`TypeId`] stands for.
#[derive(Clone, Debug)]
pub enum Type {
    /// See [`TypeId::TEXT`].
    Text,
    /// `Range<usize>`.
    Span,
    /// See [`TypeId::UNKNOWN`].
    Unknown,
    /// See [`TypeId::RECOVERED`].
    Recovered,
    /// See [`TypeId::REPORTER`].
    Reporter,
    /// `usize`.
    Offset,
    /// An `Option`.
    Optional(TypeId),
    /// A `Vec`.
    List(TypeId),
    /// A tuple, perhaps empty.
    Tuple(Vec<TypeId>),
    /// The user's own tokens, in which each of these names stands for a type.
    Written(TokenStream, Vec<(String, TypeId)>),
}

/// Every type that a grammar's values have.
pub struct Types {
    all: Vec<Type>,
    /// By type: the types in it, counted with repeats.
    sizes: Vec<usize>,
    by_spelling: HashMap<String, TypeId>,
}

impl Types {
    pub(crate) fn new(options: &Options) -> Self {
        use Type::{Offset, Recovered, Reporter, Span, Text, Tuple, Unknown};
        let all = vec![Tuple(Vec::new()), Text, Span, Unknown, Recovered, Reporter, Offset];
        let text = if options.bytes { "&'input[u8]" } else { "&'inputstr" };
        let known = [("()", TypeId::UNIT), (text, TypeId::TEXT)];
        Self {
            sizes: vec![1; all.len()],
            all,
            by_spelling: HashMap::from(known.map(|(spelling, id)| (spelling.to_owned(), id))),
        }
    }

    /// What `id` stands for.
    pub fn get(&self, id: TypeId) -> &Type {
        &self.all[id.0]
    }

    /// Those that the user wrote, in every instance.
    pub fn all_written(&self) -> impl Iterator<Item = TypeId> {
        (0..self.all.len()).map(TypeId).filter(|&id| matches!(self.get(id), Type::Written(..)))
    }

    pub(crate) fn size(&self, id: TypeId) -> usize {
        self.sizes[id.0]
    }

    pub(crate) fn optional(&mut self, inner: TypeId) -> TypeId {
        self.intern(format!("?{}", inner.0), &[inner], Type::Optional(inner))
    }

    pub(crate) fn list(&mut self, item: TypeId) -> TypeId {
        self.intern(format!("*{}", item.0), &[item], Type::List(item))
    }

    /// No value as `()`, one as itself, and several as a tuple.
    pub(crate) fn tuple(&mut self, parts: &[TypeId]) -> TypeId {
        match parts {
            [] => TypeId::UNIT,
            [only] => *only,
            _ => self.intern(format!(",{parts:?}"), parts, Type::Tuple(parts.to_vec())),
        }
    }

    /// The type that `tokens` name, where `parameters` name other types.
    pub(crate) fn written(
        &mut self,
        tokens: &TokenStream,
        mut parameters: Vec<(String, TypeId)>,
    ) -> TypeId {
        parameters.retain(|(name, _)| mentions(tokens, name));
        let mut spelling = tokens.to_string().replace([' ', '\n'], "");
        if let [(name, id)] = &parameters[..]
            && *name == spelling
        {
            return *id;
        }
        let mut inner = Vec::new();
        for (name, id) in &parameters {
            inner.extend(repeat_n(*id, count(tokens, name)));
        }
        if !inner.is_empty() {
            spelling = format!("{spelling} {parameters:?}");
        }
        self.intern(spelling, &inner, Type::Written(tokens.clone(), parameters))
    }

    fn intern(&mut self, spelling: String, inner: &[TypeId], ty: Type) -> TypeId {
        if inner.contains(&TypeId::UNKNOWN) {
            return TypeId::UNKNOWN;
        }
        *self.by_spelling.entry(spelling).or_insert_with(|| {
            let size = inner.iter().map(|id| self.sizes[id.0]).fold(1, usize::saturating_add);
            self.sizes.push(size);
            self.all.push(ty);
            TypeId(self.all.len() - 1)
        })
    }
}

/// Whether the identifier `name` is among `tokens`, at any depth.
pub fn mentions(tokens: &TokenStream, name: &str) -> bool {
    count(tokens, name) > 0
}

fn count(tokens: &TokenStream, name: &str) -> usize {
    let each = |tree| match tree {
        TokenTree::Ident(ident) => usize::from(ident == name),
        TokenTree::Group(group) => count(&group.stream(), name),
        _ => 0,
    };
    tokens.clone().into_iter().map(each).sum()
}

/// Makes elided lifetimes `'input`, which is all that a value can borrow from. Those in the
/// signatures of functions keep their usual meaning.
pub(crate) fn borrow_from_input(tokens: TokenStream) -> TokenStream {
    let is_mark = |tree: Option<&TokenTree>, mark| matches!(tree, Some(TokenTree::Punct(p)) if p.as_char() == mark);
    let mut out: Vec<TokenTree> = Vec::new();
    let mut trees = tokens.into_iter().peekable();
    // How deep in angle brackets this is, and how deep the signature that it is in began.
    let (mut depth, mut signature) = (0_usize, None);
    while let Some(tree) = trees.next() {
        let in_signature = signature.is_some();
        match tree {
            // An array's length is an expression, and so is what stands in braces.
            TokenTree::Punct(punct) if punct.as_char() == ';' => {
                out.push(punct.into());
                out.extend(trees.by_ref());
            }
            TokenTree::Punct(punct) if punct.as_char() == '&' && !in_signature => {
                let span = punct.span();
                out.push(punct.into());
                let is_fragment = matches!(trees.peek(), Some(TokenTree::Group(group))
                    if group.delimiter() == Delimiter::None && group.to_string().starts_with('\''));
                if !is_mark(trees.peek(), '\'') && !is_fragment {
                    out.extend(input_lifetime(span));
                }
            }
            TokenTree::Ident(ident)
                if !in_signature && is_mark(out.last(), '\'') && ident == "_" =>
            {
                out.push(Ident::new("input", ident.span()).into());
            }
            TokenTree::Group(group) if !in_signature && group.delimiter() != Delimiter::Brace => {
                let mut inner = Group::new(group.delimiter(), borrow_from_input(group.stream()));
                inner.set_span(group.span());
                out.push(inner.into());
            }
            other => {
                let is = |mark| is_mark(Some(&other), mark);
                let closes = is('>') && !is_mark(out.last(), '-');
                signature.take_if(|began| *began == depth && (closes || is(',') || is('+')));
                depth = (depth + usize::from(is('<'))).saturating_sub(closes.into());
                if matches!(&other, TokenTree::Ident(word)
                    if matches!(word.to_string().as_str(), "fn" | "Fn" | "FnMut" | "FnOnce"))
                {
                    signature.get_or_insert(depth);
                }
                out.push(other);
            }
        }
    }
    out.into_iter().collect()
}

fn input_lifetime(span: Span) -> [TokenTree; 2] {
    let mut tick = Punct::new('\'', Spacing::Joint);
    tick.set_span(span);
    [tick.into(), Ident::new("input", span).into()]
}
