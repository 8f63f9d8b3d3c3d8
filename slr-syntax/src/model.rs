//! A grammar once it is checked and lowered: plain BNF, and how each reduction makes its value.

use proc_macro2::{Group, Ident, Span, TokenStream};
use slr_core::lexer::{Layout, Lexer, Rule};
use slr_core::{Algorithm, ConflictCounts, Grammar, ProductionId, Symbol};

use crate::{Capture, Diagnostic, Place, Recipe, Severity, TypeId, Types, Work};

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
    pub categories: Vec<Category>,
    /// By production; `None` where there is nothing to do.
    pub work: Vec<Option<Work>>,
    /// By production: the same for the idle ones, whose choices only messages need.
    pub(crate) idle: Vec<Option<Work>>,
    /// What that work refers to.
    pub recipes: Vec<Recipe>,
    /// Each `#[fork]` that is in some production, and the productions that it may be in.
    pub forks: Vec<(Place, Vec<ProductionId>)>,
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

    /// Whether reducing by `production` needs to know where the token after it starts.
    pub fn reads_next_start(&self, production: ProductionId) -> bool {
        self.work[production.index()].as_ref().is_some_and(|work| work.reads_next_start)
    }

    /// The stack that holds the value of `symbol`, if it is stored.
    pub fn stack_of(&self, symbol: Symbol) -> Option<TypeId> {
        match symbol {
            Symbol::Terminal(terminal) => self.tokens[terminal.index()].stack,
            Symbol::Nonterminal(nonterminal) => self.categories[nonterminal.index()].stack,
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
    pub(crate) allow_traps: bool,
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
            allow_traps: false,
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
    /// `type LexerError`.
    pub lexer_error_type: Option<TokenStream>,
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
    /// How an action gets it.
    pub lending: Lending,
}

/// How an action gets an [`Argument`], which goes by how its type is written.
pub enum Lending {
    /// `&T` is copied.
    Shared,
    /// `&mut T` is reborrowed as this type, which has no lifetime of its own.
    Exclusive(TokenStream),
    /// Anything else is copied if it is `Copy`, and otherwise lent as `&mut`.
    Owned,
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
    /// Its text, if that is always the same, up to case.
    pub literal: Option<Vec<u8>>,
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

/// A nonterminal, as a [`Token`] is a terminal.
#[non_exhaustive]
pub struct Category {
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
    /// If its item seems to lack a type: the error to give, should its value not be `()`.
    pub unless_unit: Option<Diagnostic>,
    /// Lint attributes from its item.
    pub lints: TokenStream,
    /// Whether it has a `?`, a `return` or a macro that could hide one.
    pub may_fail: bool,
    /// The header's arguments that it may use, by index.
    pub arguments: Vec<usize>,
}
