//! A LALRPOP file as it is written, except that operators and groups are calls of macros.

use std::fmt::{self, Display};

use super::code::mentions;
use crate::source::Span;

#[derive(Default)]
pub(super) struct File {
    /// The attributes and `use` lines.
    pub(super) preamble: Vec<Passage>,
    pub(super) header: Header,
    pub(super) rules: Vec<Rule>,
    /// The comments on the `match` or `extern` block.
    pub(super) lexer_comments: Comments,
    /// The blocks of `match { ... } else { ... }`, which is `match { _ }` if it is left out.
    pub(super) tiers: Vec<Tier>,
    /// The `enum` of `extern`.
    pub(super) token_type: Option<String>,
    pub(super) conversions: Vec<Conversion>,
    pub(super) location_type: Option<Passage>,
    pub(super) error_type: Option<String>,
    pub(super) last_comments: Comments,
}

impl File {
    pub(super) fn alternatives(&self) -> impl Iterator<Item = &Alternative> {
        self.rules.iter().flat_map(|rule| &rule.alternatives)
    }

    /// The tokens that `match` or `extern` gives a bare name.
    pub(super) fn named_tokens(&self) -> impl Iterator<Item = &str> {
        let matched = self.tiers.iter().flat_map(|tier| &tier.entries).flat_map(|it| &it.terminal);
        let terminals = matched.chain(self.conversions.iter().map(|it| &it.terminal));
        terminals.filter_map(|it| if let Terminal::Named(name) = it { Some(&**name) } else { None })
    }

    /// The parameters of the grammar through which an action can change something.
    pub(super) fn mutable_parameters(&self) -> impl Iterator<Item = &str> {
        let is_mutable =
            |ty: &str| ["mut", "Cell", "RefCell", "Mutex"].iter().any(|it| mentions(ty, it));
        self.header.parameters.iter().filter(move |it| is_mutable(&it.1)).map(|it| &*it.0)
    }

    /// The type of `@L` and `@R`.
    pub(super) fn location(&self) -> &str {
        self.location_type.as_ref().map_or("usize", |ty| &ty.text)
    }
}

/// Rust that is carried over as it stands.
#[derive(Clone, Default)]
pub(super) struct Passage {
    pub(super) comments: Comments,
    pub(super) text: String,
    pub(super) span: Span,
}

#[derive(Clone, Default)]
pub(super) struct Comments {
    /// The lines above. An empty one parts two paragraphs.
    pub(super) before: Vec<String>,
    /// What is at the end of the last line.
    pub(super) after: Option<String>,
}

/// `grammar<...>(...) where ...;`
#[derive(Default)]
pub(super) struct Header {
    pub(super) comments: Comments,
    pub(super) span: Span,
    pub(super) generics: String,
    /// Names and types.
    pub(super) parameters: Vec<(String, String)>,
    pub(super) bounds: String,
    pub(super) is_lalr: bool,
}

#[derive(Clone, Default)]
pub(super) struct Rule {
    pub(super) comments: Comments,
    pub(super) name: String,
    pub(super) span: Span,
    pub(super) visibility: Option<String>,
    pub(super) is_inline: bool,
    /// The predicates of its `#[cfg]`s.
    pub(super) cfg: Vec<String>,
    pub(super) parameters: Vec<String>,
    pub(super) ty: Option<String>,
    pub(super) alternatives: Vec<Alternative>,
    /// What it stands for, if the file does not define it.
    pub(super) sugar: Option<Sugar>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sugar {
    Optional,
    Star,
    Plus,
    Group,
}

impl Sugar {
    pub(super) fn operator(self) -> &'static str {
        match self {
            Self::Optional => "?",
            Self::Star => "*",
            Self::Plus => "+",
            Self::Group => "",
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Alternative {
    pub(super) comments: Comments,
    pub(super) span: Span,
    pub(super) cfg: Vec<String>,
    pub(super) level: Option<u32>,
    pub(super) associativity: Option<Associativity>,
    pub(super) parts: Vec<Part>,
    pub(super) condition: Option<Condition>,
    pub(super) action: Option<Action>,
}

impl Alternative {
    /// That of its action; empty if it has none.
    pub(super) fn code(&self) -> &str {
        self.action.as_ref().map_or("", |action| &action.code)
    }

    /// The parts that `<>` and a default value are made of.
    pub(super) fn picked(&self) -> Vec<usize> {
        let is_any = self.parts.iter().any(|part| part.binding != Binding::None);
        (0..self.parts.len())
            .filter(|&at| !is_any || self.parts[at].binding != Binding::None)
            .collect()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Associativity {
    Left,
    Right,
    None,
    All,
}

#[derive(Clone)]
pub(super) struct Action {
    pub(super) code: String,
    /// Whether it came after `=>?`.
    pub(super) is_fallible: bool,
}

#[derive(Clone)]
pub(super) struct Condition {
    pub(super) parameter: usize,
    pub(super) test: Test,
    pub(super) is_negated: bool,
    pub(super) span: Span,
}

#[derive(Clone, PartialOrd, Ord, PartialEq, Eq)]
pub(super) enum Test {
    Equals(String),
    /// A regular expression.
    Matches(String),
}

#[derive(Clone)]
pub(super) struct Part {
    pub(super) binding: Binding,
    pub(super) symbol: Symbol,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Binding {
    None,
    /// `<X>`.
    Picked,
    /// `<mut x:X>` or `<(a, b):X>`.
    Pattern(String),
}

#[derive(Clone)]
pub(super) struct Symbol {
    pub(super) kind: SymbolKind,
    pub(super) span: Span,
}

#[derive(Clone)]
pub(super) enum SymbolKind {
    /// In quotes.
    Terminal(Terminal),
    /// A rule with its arguments, or a token that has a name.
    Name(String, Vec<Symbol>),
    Parameter(usize),
    /// `@L`.
    Left,
    /// `@R`.
    Right,
    /// `!`.
    Error,
}

impl Symbol {
    pub(super) fn arguments(&self) -> &[Symbol] {
        if let SymbolKind::Name(_, arguments) = &self.kind { arguments } else { &[] }
    }

    /// It and all the symbols in it, in the order written.
    pub(super) fn walk(&self) -> Vec<&Symbol> {
        [self].into_iter().chain(self.arguments().iter().flat_map(Self::walk)).collect()
    }

    pub(super) fn has_parameters(&self) -> bool {
        matches!(self.kind, SymbolKind::Parameter(_))
            || self.arguments().iter().any(Self::has_parameters)
    }
}

#[derive(Clone, PartialOrd, Ord, PartialEq, Eq)]
pub(super) enum Terminal {
    Literal(String),
    Regex(String),
    Named(String),
}

/// As LALRPOP prints it.
impl Display for Terminal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(text) => write!(out, "{text:?}"),
            Self::Regex(source) => write!(out, "r#{source:?}#"),
            Self::Named(name) => out.write_str(name),
        }
    }
}

#[derive(Default)]
pub(super) struct Tier {
    pub(super) entries: Vec<MatchEntry>,
    /// Whether it has the `_`, which stands for the tokens that only the rules mention.
    pub(super) takes_the_rest: bool,
}

#[derive(Clone)]
pub(super) struct MatchEntry {
    pub(super) comments: Comments,
    pub(super) span: Span,
    /// A literal or a regular expression.
    pub(super) pattern: Terminal,
    /// What rules call it; `None` if it is skipped.
    pub(super) terminal: Option<Terminal>,
}

/// `"num" => Tok::Num(<i64>)`.
pub(super) struct Conversion {
    pub(super) comments: Comments,
    pub(super) span: Span,
    pub(super) cfg: Vec<String>,
    pub(super) terminal: Terminal,
    /// The text before, between and after the `payloads`.
    pub(super) pattern: Vec<String>,
    /// The types in angle brackets.
    pub(super) payloads: Vec<String>,
}

/// `()`, the only one, or a tuple.
pub(super) fn tupled(items: &[String]) -> String {
    if let [only] = items { only.clone() } else { format!("({})", items.join(", ")) }
}
