//! A grammar as it was written.

use proc_macro2::{Group, Ident, Span, TokenStream};
use slr_core::{Associativity, Fork, Prefer};

use crate::{Diagnostic, Header, Options, Place};

#[derive(Default)]
pub(crate) struct File {
    pub(crate) options: Options,
    pub(crate) header: Header,
    pub(crate) rules: Vec<Rule>,
    pub(crate) tokens: Vec<TokenItem>,
    /// The modes other than `main`, which is mode 0.
    pub(crate) modes: Vec<Mode>,
    pub(crate) precedence: Vec<PrecedenceLine>,
    pub(crate) patterns: Vec<NamedPattern>,
    pub(crate) layout: Option<LayoutItem>,
    /// Where each `#[fork]` is.
    pub(crate) forks: Vec<Place>,
    /// How many [`When`]s there are.
    pub(crate) conditions: usize,
    /// Whether `#[cfg]` has switched anything off.
    pub(crate) has_parts_left_out: bool,
}

/// An identifier's text, without any `r#`, and where it is.
#[derive(Clone)]
pub(crate) struct Name {
    pub(crate) text: String,
    pub(crate) span: Span,
}

/// The text of `ident`, without any `r#`.
pub(crate) fn word_of(ident: &Ident) -> String {
    let word = ident.to_string();
    if let [b'r', b'#', ..] = word.as_bytes() { word[2..].to_owned() } else { word }
}

/// The attributes of an item or an alternative. The parser rejects those that do not belong.
#[derive(Default)]
pub(crate) struct Attributes {
    pub(crate) docs: TokenStream,
    /// Lint levels, for the item's actions.
    pub(crate) lints: TokenStream,
    pub(crate) allow_unused: bool,
    /// `#[allow(deprecated)]`, which is the lint that rustc names in every warning from here.
    pub(crate) allow_traps: bool,
    pub(crate) inline: Option<Span>,
    pub(crate) prec: Option<TokenName>,
    pub(crate) prefer: Option<Prefer>,
    /// With its index in [`File::forks`].
    pub(crate) fork: Option<(Fork, usize)>,
    pub(crate) when: Option<When>,
    pub(crate) label: Option<String>,
    pub(crate) mistake: Option<String>,
    pub(crate) contextual: bool,
    pub(crate) continues_line: Option<Span>,
    pub(crate) missing: Option<Group>,
    pub(crate) scan: Option<TokenStream>,
    pub(crate) push: Option<Name>,
    pub(crate) pop: bool,
    /// Not written, but found by `advice`: see [`Action::unless_unit`](crate::Action).
    pub(crate) unless_unit: Option<Diagnostic>,
}

/// What stands after the `:` of a rule or a token.
#[derive(Clone)]
pub(crate) enum Annotation {
    Absent,
    Type(TokenStream),
    /// It could not be read.
    Broken,
}

pub(crate) struct Rule {
    pub(crate) attributes: Attributes,
    pub(crate) visibility: Option<TokenStream>,
    pub(crate) name: Name,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) annotation: Annotation,
    pub(crate) alternatives: Vec<Alternative>,
    /// Some of it could not be read, and is not here.
    pub(crate) is_partial: bool,
}

pub(crate) struct Parameter {
    pub(crate) name: Name,
    /// Whether it is `const`.
    pub(crate) is_flag: bool,
}

/// `#[when(...)]`.
pub(crate) struct When {
    pub(crate) condition: Condition,
    pub(crate) text: String,
    /// Its number among those of the grammar.
    pub(crate) index: usize,
}

pub(crate) enum Condition {
    Constant(bool),
    Flag(Name),
    Not(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
}

pub(crate) struct Alternative {
    /// Most have none, and large grammars have thousands of alternatives.
    pub(crate) attributes: Option<Box<Attributes>>,
    pub(crate) parts: Vec<Part>,
    pub(crate) action: Option<Group>,
    /// Its symbols, or its action if it has none.
    pub(crate) place: Place,
}

pub(crate) struct Part {
    pub(crate) binding: Option<TokenStream>,
    pub(crate) symbol: Symbol,
}

pub(crate) struct Symbol {
    pub(crate) kind: SymbolKind,
    pub(crate) place: Place,
}

pub(crate) enum SymbolKind {
    /// A token, a rule or a parameter, with any arguments.
    Name(String, Vec<Symbol>),
    Literal(Vec<u8>),
    /// `error`, or `@error`, which has a value.
    Error {
        has_value: bool,
    },
    Capture(Capture),
    Position(Side),
    /// The argument for a flag. It is read as a name, until the rule that takes it is known.
    Flag(Condition),
    Group(Vec<Alternative>),
    Optional(Box<Symbol>),
    Repeat(Box<Repeat>),
}

pub(crate) struct Repeat {
    pub(crate) item: Symbol,
    /// `*` and not `+`.
    pub(crate) may_be_empty: bool,
    pub(crate) separator: Option<Symbol>,
    /// `%%` and not `%`.
    pub(crate) may_trail: bool,
}

/// A token as rules and precedence lines refer to it.
#[derive(Clone)]
pub(crate) struct TokenName {
    /// As it is written: a name, or a literal in its quotes.
    pub(crate) spelling: String,
    pub(crate) literal: Option<Vec<u8>>,
    pub(crate) span: Span,
}

/// A `token` or a `skip`.
pub(crate) struct TokenItem {
    pub(crate) attributes: Attributes,
    /// `None` for a `skip`.
    pub(crate) name: Option<TokenName>,
    pub(crate) annotation: Annotation,
    pub(crate) pattern: TokenPattern,
    pub(crate) bindings: Vec<(TokenStream, Capture)>,
    pub(crate) action: Option<Group>,
    /// For a `skip` with an action: its index in `Definition::skip_actions`.
    pub(crate) skip_action: Option<usize>,
    pub(crate) mode: usize,
    /// The pattern, or the name if there is none.
    pub(crate) place: Place,
}

pub(crate) enum TokenPattern {
    /// It is UTF-8, unless the grammar has `#![bytes]`.
    Literal(Vec<u8>),
    Regex(String),
    /// A Rust pattern, with any guard.
    Rust {
        pattern: TokenStream,
        guard: Option<TokenStream>,
    },
    /// `token NAME;`
    Reuse,
    Broken,
}

/// What a binding can receive without matching anything, in a rule or in a token's declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Capture {
    /// The text.
    Text,
    /// The span.
    Span,
    /// The means to report an error and go on.
    Report,
}

/// Which offset a position between two tokens stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// `@start`: where the next token starts.
    Start,
    /// `@end`: where the previous token ended.
    End,
}

/// `pattern NAME = r"...";`
pub(crate) struct NamedPattern {
    pub(crate) name: Name,
    /// `None` if it could not be read, which has been reported.
    pub(crate) source: Option<String>,
    pub(crate) allow_unused: bool,
    /// The regular expression, or the name if there is none.
    pub(crate) place: Place,
}

/// `layout NEWLINE INDENT DEDENT except "(" ")";`
pub(crate) struct LayoutItem {
    pub(crate) attributes: Attributes,
    /// One or three, unless that has been reported.
    pub(crate) names: Vec<Name>,
    /// The `#[label]` of each name.
    pub(crate) labels: Vec<Option<String>>,
    pub(crate) brackets: Vec<[TokenName; 2]>,
    pub(crate) place: Place,
}

pub(crate) struct Mode {
    pub(crate) name: Name,
    pub(crate) allow_unused: bool,
}

pub(crate) struct PrecedenceLine {
    pub(crate) associativity: Associativity,
    pub(crate) names: Vec<TokenName>,
    pub(crate) allow_unused: bool,
    pub(crate) place: Place,
}

impl TokenName {
    pub(crate) fn named(Name { text, span }: Name) -> Self {
        Self { spelling: text, literal: None, span }
    }

    pub(crate) fn literal(text: Vec<u8>, span: Span) -> Self {
        Self { spelling: quoted(&text), literal: Some(text), span }
    }
}

/// A literal as Rust writes it.
pub(crate) fn quoted(text: &[u8]) -> String {
    match str::from_utf8(text) {
        Ok(text) => format!("{text:?}"),
        Err(_) => format!("b\"{}\"", text.escape_ascii()),
    }
}

impl Rule {
    pub(crate) fn parameter(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.name.text == name)
    }
}

impl Condition {
    /// `true`, `false` or a flag.
    pub(crate) fn named(name: Name) -> Self {
        name.text.parse().map_or(Self::Flag(name), Self::Constant)
    }

    pub(crate) fn holds(&self, is_set: &impl Fn(&str) -> bool) -> bool {
        match self {
            Self::Constant(value) => *value,
            Self::Flag(name) => is_set(&name.text),
            Self::Not(inner) => !inner.holds(is_set),
            Self::All(all) => all.iter().all(|inner| inner.holds(is_set)),
            Self::Any(any) => any.iter().any(|inner| inner.holds(is_set)),
        }
    }
}

impl Alternative {
    pub(crate) fn when(&self) -> Option<&When> {
        self.attributes.as_ref()?.when.as_ref()
    }

    /// Whether it only stands for those that `#[cfg]` has left out.
    pub(crate) fn is_never(&self) -> bool {
        self.when().is_some_and(|when| matches!(when.condition, Condition::Constant(false)))
    }

    /// Its symbols as they are written, without bindings or captures.
    pub(crate) fn text(&self) -> String {
        let symbols = self.parts.iter().map(|part| &part.symbol).filter(|s| !s.is_capture());
        let words: Vec<_> = symbols.map(Symbol::text).collect();
        if words.is_empty() { "()".to_owned() } else { words.join(" ") }
    }
}

impl Symbol {
    pub(crate) fn is_capture(&self) -> bool {
        matches!(self.kind, SymbolKind::Capture(_) | SymbolKind::Position(_))
    }

    pub(crate) fn text(&self) -> String {
        match &self.kind {
            SymbolKind::Name(name, arguments) => {
                instance_text(name, arguments.iter().map(Self::text).collect())
            }
            SymbolKind::Literal(text) => quoted(text),
            SymbolKind::Error { .. } => "error".to_owned(),
            SymbolKind::Capture(Capture::Span) => "@span".to_owned(),
            SymbolKind::Capture(Capture::Text) => "@text".to_owned(),
            SymbolKind::Capture(Capture::Report) => "@report".to_owned(),
            SymbolKind::Position(Side::Start) => "@start".to_owned(),
            SymbolKind::Position(Side::End) => "@end".to_owned(),
            SymbolKind::Flag(Condition::Flag(name)) => name.text.clone(),
            SymbolKind::Flag(constant) => constant.holds(&|_| false).to_string(),
            SymbolKind::Group(alternatives) => {
                format!(
                    "({})",
                    alternatives.iter().map(Alternative::text).collect::<Vec<_>>().join(" | ")
                )
            }
            SymbolKind::Optional(inner) => format!("{}?", inner.text()),
            SymbolKind::Repeat(repeat) => {
                let times = if repeat.may_be_empty { '*' } else { '+' };
                let by = if repeat.may_trail { "%%" } else { "%" };
                let separator = repeat.separator.as_ref().map(|s| format!(" {by} {}", s.text()));
                format!("{}{times}{}", repeat.item.text(), separator.unwrap_or_default())
            }
        }
    }

    /// Calls `visit` on it and on every symbol inside it.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match &self.kind {
            SymbolKind::Name(_, arguments) => arguments.iter().for_each(|inner| inner.walk(visit)),
            SymbolKind::Group(alternatives) => walk_all(alternatives, visit),
            SymbolKind::Optional(inner) => inner.walk(visit),
            SymbolKind::Repeat(repeat) => {
                repeat.item.walk(visit);
                repeat.separator.iter().for_each(|separator| separator.walk(visit));
            }
            SymbolKind::Literal(_)
            | SymbolKind::Error { .. }
            | SymbolKind::Capture(_)
            | SymbolKind::Position(_)
            | SymbolKind::Flag(_) => {}
        }
    }
}

/// Calls `visit` on every symbol in `alternatives`, however deep.
pub(crate) fn walk_all<'a>(alternatives: &'a [Alternative], visit: &mut impl FnMut(&'a Symbol)) {
    for alternative in alternatives {
        for part in &alternative.parts {
            part.symbol.walk(visit);
        }
    }
}

/// `Name`, or `Name<A, B>`.
pub(crate) fn instance_text(name: &str, arguments: Vec<String>) -> String {
    if arguments.is_empty() { name.to_owned() } else { format!("{name}<{}>", arguments.join(", ")) }
}

impl TokenItem {
    /// A token of which only the name is known, so that its uses are no further errors.
    pub(crate) fn broken(attributes: Attributes, name: TokenName) -> Self {
        let place = name.span.into();
        Self { name: Some(name), place, ..Self::unread(attributes, place.start) }
    }

    pub(crate) fn unread(attributes: Attributes, span: Span) -> Self {
        Self {
            attributes,
            name: None,
            annotation: Annotation::Broken,
            pattern: TokenPattern::Broken,
            bindings: Vec::new(),
            action: None,
            skip_action: None,
            mode: 0,
            place: span.into(),
        }
    }
}
