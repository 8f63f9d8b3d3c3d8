//! A grammar once it is checked and lowered: plain BNF, and how each reduction makes its value.

use std::rc::Rc;

use proc_macro2::{Group, Ident, Span, TokenStream};
use slr_core::lexer::{Lexer, Rule};
use slr_core::{Algorithm, ConflictCounts, Fork, Grammar, Precedence, Prefer, Symbol, Terminal};

use crate::{Capture, Diagnostic, Place, Severity, TypeId, Types};

/// All that [`read`](crate::read) makes of a grammar. After a mistake it is still filled in as far
/// as possible, but only `options`, `header`, `parsers`, `types` and `actions` can be relied on.
#[non_exhaustive]
pub struct Definition {
    /// The `#![...]` options.
    pub options: Options,
    /// The Rust side of the grammar.
    pub header: Header,
    /// The start rules, in the order of [`Grammar::starts`].
    pub parsers: Vec<Parser>,
    /// The plain BNF.
    pub grammar: Grammar,
    /// By [`AlternativeId`](slr_core::AlternativeId): where it is written.
    pub places: Vec<Place>,
    /// By terminal.
    pub tokens: Vec<Token>,
    /// By nonterminal.
    pub phrases: Vec<Phrase>,
    /// By production; `None` where there is nothing to do.
    pub reductions: Vec<Option<Reduction>>,
    /// What reductions refer to.
    pub recipes: Vec<Recipe>,
    /// The user's code.
    pub actions: Vec<Action>,
    /// The types of values.
    pub types: Types,
    /// The built-in lexer, unless the grammar has a `type Token` or it could not be built.
    pub lexer: Option<BuiltInLexer>,
    /// The tokens that stand for line structure.
    pub layout: Option<Layout>,
    /// The actions of skips, in the order written, and what each of their bindings receives.
    pub skip_actions: Vec<(ActionId, Vec<Capture>)>,
    /// Whether any action takes `@report`.
    pub reports: bool,
    /// Every mistake but conflicts, which [`construct`](Self::construct) finds.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether `grammar` is what its author meant, and fit to build tables from.
    pub is_intact: bool,
}

impl Definition {
    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    /// The stack that holds the value of `symbol`, if it is stored.
    pub fn stack_of(&self, symbol: Symbol) -> Option<TypeId> {
        match symbol {
            Symbol::Terminal(terminal) => self.tokens[terminal.index()].stack,
            Symbol::Nonterminal(nonterminal) => self.phrases[nonterminal.index()].stack,
        }
    }
}

/// The `#![...]` options.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The construction, and where it was asked for.
    pub algorithm: (Algorithm, Option<Span>),
    /// The conflicts to accept, and where that was said.
    pub conflicts: Option<(ConflictCounts, Span)>,
    /// The most symbols on the parser's stack.
    pub max_depth: u32,
    /// Whether literals match in any ASCII case.
    pub ignore_case: bool,
    /// Whether the input is `&[u8]`.
    pub bytes: bool,
    /// Whether `recover` uses only `error` alternatives.
    pub no_repair: bool,
    /// Whether to generate `tree`.
    pub tree: bool,
    /// Whether to generate `trace`.
    pub trace: bool,
    /// Lint levels for all actions, as outer attributes.
    pub lints: TokenStream,
    pub(crate) allow_unused: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            algorithm: (Algorithm::default(), None),
            conflicts: None,
            max_depth: 1_000_000,
            ignore_case: false,
            bytes: false,
            no_repair: false,
            tree: false,
            trace: false,
            lints: TokenStream::new(),
            allow_unused: false,
        }
    }
}

/// `grammar<...>(...) where ...;`, `type Error` and `type Token`.
#[derive(Default)]
#[non_exhaustive]
pub struct Header {
    /// The generic parameters and the `where` clause.
    pub generics: syn::Generics,
    /// What every action sees.
    pub arguments: Vec<Argument>,
    /// `type Error`.
    pub error_type: Option<TokenStream>,
    /// `type Token`.
    pub token_type: Option<TokenStream>,
    /// Some of it could not be read, so code that relies on it would only give further errors.
    pub is_partial: bool,
}

/// An argument in the header.
#[non_exhaustive]
pub struct Argument {
    /// Its name.
    pub name: Ident,
    /// Its type.
    pub ty: TokenStream,
    /// Whether that is written `&mut`.
    pub is_exclusive: bool,
}

/// A start rule.
#[non_exhaustive]
pub struct Parser {
    /// The rule's name.
    pub rule: String,
    /// The name of the struct, at the rule's name.
    pub name: Ident,
    /// The rule's visibility; empty if it is the start by being first.
    pub visibility: TokenStream,
    /// The rule's doc comment.
    pub docs: TokenStream,
    /// The type of its value.
    pub ty: TypeId,
}

/// A terminal.
#[derive(Clone)]
#[non_exhaustive]
pub struct Token {
    /// Its name in errors.
    pub label: String,
    /// Its name in trees.
    pub name: String,
    /// Whether it always has the same text, up to case.
    pub is_literal: bool,
    /// Whether it matches only where the parser can take it.
    pub is_contextual: bool,
    /// Whether `layout` declares it. Its text is then empty.
    pub is_layout: bool,
    /// The type of its value.
    pub ty: TypeId,
    /// Whether that type was declared.
    pub is_typed: bool,
    /// That type, if the value is stored. Text that no rule uses is not.
    pub stack: Option<TypeId>,
    /// What runs when it is shifted, and what each of its bindings receives.
    pub action: Option<(ActionId, Vec<Capture>)>,
    /// Its `#[missing]` value.
    pub missing: Option<ActionId>,
    /// With `type Token`, what it matches.
    pub pattern: Option<RustPattern>,
    /// Where it is declared, or first used.
    pub place: Place,
}

/// The `layout` item.
#[derive(Clone)]
#[non_exhaustive]
pub struct Layout {
    /// What ends a line.
    pub newline: Terminal,
    /// What opens and what closes a level, unless indentation is ignored.
    pub indentation: Option<(Terminal, Terminal)>,
    /// The opening and closing tokens between which there is no layout.
    pub brackets: Vec<(Terminal, Terminal)>,
    /// Whether `newline` comes only where the parser can take it. There is then no `indentation`.
    pub is_contextual: bool,
    /// Where it is written.
    pub place: Place,
}

/// `Tok::Name(name) if name != "self"`.
#[derive(Clone)]
#[non_exhaustive]
pub struct RustPattern {
    /// What stands before any `if`.
    pub pattern: TokenStream,
    /// What stands after it.
    pub guard: Option<TokenStream>,
}

/// The tokens and skips of the built-in lexer.
#[non_exhaustive]
pub struct BuiltInLexer {
    /// The rules, in order of priority.
    pub rules: Vec<Rule>,
    /// By rule: its `#[scan]` function.
    pub scans: Vec<Option<TokenStream>>,
    /// The DFA.
    pub lexer: Lexer,
}

/// A nonterminal.
#[non_exhaustive]
pub struct Phrase {
    /// The rule that it is, or is an instance of. Repetitions and tails have none.
    pub rule: Option<String>,
    /// The type of its value.
    pub ty: TypeId,
    /// That type, if the value is stored. A list that no rule uses is not.
    pub stack: Option<TypeId>,
    pub(crate) place: Place,
}

/// An index into [`Definition::actions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ActionId(pub usize);

/// A block of the user's, as a function. It exists once however often it is inlined.
#[non_exhaustive]
pub struct Action {
    /// The bindings: patterns and their types.
    pub parameters: Vec<(TokenStream, TypeId)>,
    /// For a token of the user's own lexer, the pattern that takes it apart first.
    pub pattern: Option<RustPattern>,
    /// The block.
    pub body: Group,
    /// The type of its value.
    pub result: TypeId,
    /// That type as it is written on the action's own item, for errors to point at.
    pub written_result: Option<TokenStream>,
    /// Lint attributes from its item.
    pub lints: TokenStream,
    /// Whether it has a `?`, a `return` or a macro that could hide one.
    pub may_fail: bool,
    /// The header's arguments that it may use, by index.
    pub arguments: Vec<usize>,
}

/// How one alternative makes its value, whichever of its optional parts are there.
///
/// All the productions that it expands to share this, and differ only in their [`Reduction`]'s
/// choices. So generated code grows with the grammar as written.
#[non_exhaustive]
pub struct Recipe {
    /// The alternative, with groups and inline rules put in.
    pub root: Sequence,
    /// The stack that the value goes to, if it is stored.
    pub stack: Option<TypeId>,
    /// The number of [`Kind::Choice`]s in it, which are numbered in pre-order.
    pub choices: usize,
    /// Whether some choices are made by reductions to tails, ahead of its own.
    pub has_tails: bool,
}

/// What a production does when it is reduced.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reduction {
    /// An index into [`Definition::recipes`].
    pub recipe: usize,
    /// `(choice, branch)` for each choice that it makes. Branches count from 1. A last branch that
    /// has no symbols goes without saying, so that absent parts cost nothing.
    pub choices: Vec<(usize, usize)>,
    /// Whether it only notes its choices, and leaves the values to the reduction that follows.
    pub is_tail: bool,
}

/// A part of an alternative.
#[non_exhaustive]
pub struct Node {
    /// What it matches.
    pub kind: Kind,
    /// The type of its value.
    pub ty: TypeId,
    /// As its author would write it.
    pub(crate) text: String,
    /// The nodes in it, and how deep they nest.
    pub(crate) size: usize,
    pub(crate) depth: usize,
}

/// What a [`Node`] matches.
pub enum Kind {
    /// One symbol of the plain BNF.
    Symbol(Symbol),
    /// Nothing; its value is the span or the text of the sequence that it is in.
    Capture(Capture),
    /// Parts in a row.
    Sequence(Sequence),
    /// One of two or more sequences.
    Choice(Vec<Sequence>),
}

/// Parts in a row, and how their values combine.
#[derive(Clone)]
#[non_exhaustive]
pub struct Sequence {
    /// The parts.
    pub parts: Vec<Rc<Node>>,
    /// How its value is made of theirs.
    pub combine: Combine,
    /// The type that the value must have.
    pub ty: TypeId,
    /// Where a value of another type is reported.
    pub place: Place,
    pub(crate) settling: Settling,
    /// The message of its `#[mistake]`.
    pub(crate) mistake: Option<Rc<str>>,
    /// The label of the inline rule that it is an alternative of.
    pub(crate) label: Option<Rc<str>>,
}

/// What an alternative says about its conflicts: `#[prec]`, `#[prefer]` and `#[fork]`.
#[derive(Clone, Copy, Default, PartialOrd, Ord, PartialEq, Eq, Hash)]
pub(crate) struct Settling {
    pub(crate) precedence: Option<Precedence>,
    pub(crate) prefer: Option<Prefer>,
    pub(crate) fork: Option<Fork>,
}

impl Settling {
    /// This, and `other` where this is silent.
    pub(crate) fn or(self, other: Self) -> Self {
        Self {
            precedence: self.precedence.or(other.precedence),
            prefer: self.prefer.or(other.prefer),
            fork: self.fork.or(other.fork),
        }
    }
}

/// How a [`Sequence`] makes its value. The numbers are indices of parts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Combine {
    /// None as `()`, one as it is, and several as a tuple.
    Keep(Vec<usize>),
    /// The user's action, on these.
    Action(ActionId, Vec<usize>),
    /// `Some` of the only part.
    Present,
    /// `None`.
    Absent,
    /// An empty list.
    EmptyList,
    /// A list of the only part.
    FirstItem,
    /// The list that is the first part, with the last part added.
    NextItem,
}

impl Sequence {
    /// Whether the value of the part `at` is needed, given whether its own is.
    pub fn needs(&self, at: usize, is_needed: bool) -> bool {
        match &self.combine {
            Combine::Action(_, bound) => bound.contains(&at),
            Combine::Keep(kept) => is_needed && kept.contains(&at),
            Combine::NextItem => is_needed && (at == 0 || at + 1 == self.parts.len()),
            Combine::Present | Combine::Absent | Combine::EmptyList | Combine::FirstItem => {
                is_needed
            }
        }
    }
}

impl Node {
    /// The sequences directly in it.
    pub fn branches(&self) -> &[Sequence] {
        match &self.kind {
            Kind::Symbol(_) | Kind::Capture(_) => &[],
            Kind::Sequence(only) => std::slice::from_ref(only),
            Kind::Choice(branches) => branches,
        }
    }
}
