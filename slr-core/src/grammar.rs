//! An augmented context-free grammar, and the builder that makes one.

use std::ops::Range;

use crate::bitset::BitSet;
use crate::{AlternativeId, Nonterminal, ProductionId, Symbol, Terminal, TerminalSet};

/// How operators of one precedence level group.
#[derive(Clone, Copy, Debug, PartialOrd, Ord, PartialEq, Eq, Hash)]
pub enum Associativity {
    /// A tie reduces.
    Left,
    /// A tie shifts.
    Right,
    /// A tie is a syntax error.
    Nonassoc,
    /// A tie stays a conflict, as with Bison's `%precedence`.
    Unspecified,
}

/// A precedence level.
#[derive(Clone, Copy, Debug, PartialOrd, Ord, PartialEq, Eq, Hash)]
pub struct Precedence {
    /// Higher levels bind tighter.
    pub level: u32,
    /// What a tie means.
    pub associativity: Associativity,
}

/// The move that wins a production's shift/reduce conflicts.
#[derive(Clone, Copy, Debug, PartialOrd, Ord, PartialEq, Eq, Hash)]
pub enum Prefer {
    /// Read the token.
    Shift,
    /// Reduce by the production.
    Reduce,
}

/// Where a `#[fork]` reduction stands among the moves of a conflict.
#[derive(Clone, Copy, Debug, PartialOrd, Ord, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fork {
    /// Before the shift and the other reductions: `#[fork(reduce)]`.
    ReduceFirst,
    /// After the shift, in the order written.
    AsWritten,
}

/// What is said of some of a production's symbols.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remark {
    /// Indices into the right-hand side. It may be empty.
    pub symbols: Range<usize>,
    /// A label, or the message of a mistake.
    pub text: String,
}

impl Remark {
    /// Says `text` of `symbols`.
    pub fn new(symbols: Range<usize>, text: impl Into<String>) -> Self {
        Self { symbols, text: text.into() }
    }
}

/// Where a nonterminal came from, which decides whether its name may be shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// A rule that the author named.
    Rule,
    /// An instance of a parameterised rule, named like `List<Expr>`.
    Instance,
    /// A repetition, named like `Expr+ % ","`.
    Repetition,
    /// The rest of an alternative that has too many optional parts to spell out. It only ever
    /// stands last in the productions of that alternative.
    Tail,
    /// The empty rule that yacc makes of an action in the middle of an alternative.
    MidRuleAction,
    /// The `S'` of `S' → S`.
    Augmented,
}

/// `lhs → rhs`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Production {
    /// What it defines.
    pub lhs: Nonterminal,
    /// What that consists of.
    pub rhs: Vec<Symbol>,
    /// The precedence that settles its conflicts. `None` takes that of the last terminal when the
    /// grammar is built.
    pub precedence: Option<Precedence>,
    /// Settles its shift/reduce conflicts, ahead of precedence. It also settles those of a
    /// repetition in it, in the states where all that read the repetition agree.
    pub prefer: Option<Prefer>,
    /// Accepts the conflicts in which it would be reduced: there the parser tries each move.
    pub fork: Option<Fork>,
    /// The parts that are a `#[mistake]`: all of it, or what was inlined.
    #[doc(hidden)]
    pub mistakes: Vec<Remark>,
    /// The parts that were inlined from rules with a label, outermost first.
    #[doc(hidden)]
    pub labels: Vec<Remark>,
    /// What it was made from, if that is known.
    pub alternative: Option<AlternativeId>,
    /// Whether a level for its last terminal would reach it.
    pub(crate) takes_last_precedence: bool,
}

impl Production {
    /// The nonterminals of `rhs`.
    pub(crate) fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> {
        self.rhs.iter().filter_map(|symbol| match symbol {
            Symbol::Nonterminal(nonterminal) => Some(*nonterminal),
            Symbol::Terminal(_) => None,
        })
    }

    /// The last terminal of `rhs`.
    pub(crate) fn last_token(&self) -> Option<Terminal> {
        self.rhs.iter().rev().find_map(|symbol| match symbol {
            Symbol::Terminal(terminal) => Some(*terminal),
            Symbol::Nonterminal(_) => None,
        })
    }
}

/// An alternative as its author wrote it, for messages.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Alternative {
    /// The name of its rule.
    pub rule: String,
    /// Its symbols, without bindings or action, such as `"(" Expr* ")"`.
    pub text: String,
    /// Its line in the source, from 1; 0 if that is not known.
    pub line: usize,
}

/// A symbol that parsing can start from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Start {
    /// The `S`.
    pub symbol: Nonterminal,
    /// `S' → S`.
    pub production: ProductionId,
}

#[derive(Clone, Debug)]
pub(crate) struct TerminalInfo {
    pub(crate) name: String,
    pub(crate) precedence: Option<Precedence>,
    /// The text that it always has, if its name does not show that.
    pub(crate) text: Option<String>,
    mistake: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct NonterminalInfo {
    pub(crate) name: String,
    pub(crate) origin: Origin,
    pub(crate) productions: Vec<ProductionId>,
    pub(crate) label: Option<String>,
}

/// A context-free grammar, augmented with `S' → S` for each start symbol.
///
/// Production 0 is that of the first start symbol. Those of any others come last, so that the
/// author's productions count from 1 in the order written.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub(crate) terminals: Vec<TerminalInfo>,
    pub(crate) nonterminals: Vec<NonterminalInfo>,
    pub(crate) productions: Vec<Production>,
    pub(crate) alternatives: Vec<Alternative>,
    pub(crate) starts: Vec<Start>,
    pub(crate) error: Option<Terminal>,
    /// The names that stand only for a precedence level.
    pub(crate) level_names: Vec<String>,
}

impl Grammar {
    /// All terminals, [`Terminal::END`] first.
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = Terminal> + use<> {
        (0..self.terminals.len()).map(Terminal::new)
    }

    /// All nonterminals, the augmented ones last.
    pub fn nonterminals(&self) -> impl ExactSizeIterator<Item = Nonterminal> + use<> {
        (0..self.nonterminals.len()).map(Nonterminal::new)
    }

    /// All productions.
    pub fn productions(&self) -> impl ExactSizeIterator<Item = (ProductionId, &Production)> {
        self.productions.iter().enumerate().map(|(at, rule)| (ProductionId::new(at), rule))
    }

    /// One production.
    #[inline(always)]
    pub fn production(&self, id: ProductionId) -> &Production {
        &self.productions[id.index()]
    }

    /// The productions that define `nonterminal`, in order.
    pub fn productions_of(&self, nonterminal: Nonterminal) -> &[ProductionId] {
        &self.nonterminals[nonterminal.index()].productions
    }

    /// One alternative.
    pub fn alternative(&self, id: AlternativeId) -> &Alternative {
        &self.alternatives[id.index()]
    }

    /// The start symbols. An automaton's state `n` is where the `n`th begins.
    pub fn starts(&self) -> &[Start] {
        &self.starts
    }

    /// The terminal `error` of yacc-style recovery, if the grammar has it.
    pub fn error_terminal(&self) -> Option<Terminal> {
        self.error
    }

    /// A symbol as the author spells it. The end of the input is `$`.
    pub fn name(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Terminal(terminal) => &self.terminals[terminal.index()].name,
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal.index()].name,
        }
    }

    /// Where `nonterminal` came from.
    pub fn origin(&self, nonterminal: Nonterminal) -> Origin {
        self.nonterminals[nonterminal.index()].origin
    }

    /// The precedence declared for `terminal`.
    pub fn precedence(&self, terminal: Terminal) -> Option<Precedence> {
        self.terminals[terminal.index()].precedence
    }

    /// What messages call `nonterminal`, if it has a label.
    #[doc(hidden)]
    pub fn label(&self, nonterminal: Nonterminal) -> Option<&str> {
        self.nonterminals[nonterminal.index()].label.as_deref()
    }

    /// The message for `terminal`, if it is a mistake.
    #[doc(hidden)]
    pub fn mistake(&self, terminal: Terminal) -> Option<&str> {
        self.terminals[terminal.index()].mistake.as_deref()
    }

    /// Leaves a production with no precedence, as yacc's `%prec` does if its token has none.
    pub fn remove_precedence(&mut self, id: ProductionId) {
        let production = &mut self.productions[id.index()];
        (production.precedence, production.takes_last_precedence) = (None, false);
    }

    /// The precedence that `production` has unless it is given another.
    pub(crate) fn default_precedence(&self, production: &Production) -> Option<Precedence> {
        self.precedence(production.last_token().filter(|_| production.takes_last_precedence)?)
    }

    /// Gives each production that has no precedence its default.
    pub(crate) fn fill_in_precedence(&mut self) {
        for at in 0..self.productions.len() {
            if self.productions[at].precedence.is_none() {
                self.productions[at].precedence = self.default_precedence(&self.productions[at]);
            }
        }
    }

    /// How many terminals and nonterminals there are.
    pub(crate) fn symbol_count(&self) -> usize {
        self.terminals.len() + self.nonterminals.len()
    }

    /// The index of `symbol` among all symbols, of which the terminals come first.
    #[inline(always)]
    pub(crate) fn number_of(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Nonterminal(nonterminal) => self.terminals.len() + nonterminal.index(),
        }
    }

    /// The names of `symbols`.
    pub(crate) fn names(&self, symbols: &[Symbol]) -> Vec<&str> {
        symbols.iter().map(|&symbol| self.name(symbol)).collect()
    }

    /// An empty set with room for this grammar's terminals.
    pub fn no_terminals(&self) -> TerminalSet {
        TerminalSet(BitSet::new(self.terminals.len()))
    }

    /// A production on one line: `E → E + T`, or `A → ε`.
    pub fn production_text(&self, id: ProductionId) -> String {
        let Production { lhs, rhs, .. } = self.production(id);
        let rhs = if rhs.is_empty() { "ε".to_owned() } else { self.names(rhs).join(" ") };
        format!("{} → {rhs}", self.name(*lhs))
    }
}

/// Collects symbols and productions for a [`Grammar`].
#[derive(Clone, Debug)]
pub struct GrammarBuilder {
    /// Production 0 is a placeholder until [`build`](Self::build).
    grammar: Grammar,
}

impl Default for GrammarBuilder {
    fn default() -> Self {
        let mut builder = Self {
            grammar: Grammar {
                terminals: Vec::new(),
                nonterminals: Vec::new(),
                productions: Vec::new(),
                alternatives: Vec::new(),
                starts: Vec::new(),
                error: None,
                level_names: Vec::new(),
            },
        };
        builder.terminal("$");
        builder.production(Nonterminal(0), Vec::new());
        builder
    }
}

impl GrammarBuilder {
    /// A builder that has only the terminal [`Terminal::END`].
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a terminal.
    pub fn terminal(&mut self, name: impl Into<String>) -> Terminal {
        self.grammar.terminals.push(TerminalInfo {
            name: name.into(),
            precedence: None,
            text: None,
            mistake: None,
        });
        Terminal::new(self.grammar.terminals.len() - 1)
    }

    /// The terminal `error`, which is added on first use.
    pub fn error_terminal(&mut self) -> Terminal {
        let error = self.grammar.error.unwrap_or_else(|| self.terminal("error"));
        self.grammar.error = Some(error);
        error
    }

    /// Gives `terminal` a precedence.
    pub fn set_precedence(&mut self, terminal: Terminal, precedence: Precedence) {
        self.grammar.terminals[terminal.index()].precedence = Some(precedence);
    }

    /// Notes the text that `terminal` always has, such as `+` for `PLUS`. A fix ranks it by that.
    #[doc(hidden)]
    pub fn set_text(&mut self, terminal: Terminal, text: impl Into<String>) {
        self.grammar.terminals[terminal.index()].text = Some(text.into());
    }

    /// Gives `nonterminal` a label.
    #[doc(hidden)]
    pub fn set_label(&mut self, nonterminal: Nonterminal, label: impl Into<String>) {
        self.grammar.nonterminals[nonterminal.index()].label = Some(label.into());
    }

    /// Makes `terminal` a mistake: something that people write, but that is wrong.
    #[doc(hidden)]
    pub fn set_mistake(&mut self, terminal: Terminal, message: impl Into<String>) {
        self.grammar.terminals[terminal.index()].mistake = Some(message.into());
    }

    /// Notes a name that stands only for a precedence level, so that no fix declares it again.
    pub fn level_name(&mut self, name: impl Into<String>) {
        self.grammar.level_names.push(name.into());
    }

    /// The precedence that `terminal` has been given.
    pub fn precedence(&self, terminal: Terminal) -> Option<Precedence> {
        self.grammar.precedence(terminal)
    }

    /// Adds a nonterminal.
    pub fn nonterminal(&mut self, name: impl Into<String>, origin: Origin) -> Nonterminal {
        let info =
            NonterminalInfo { name: name.into(), origin, productions: Vec::new(), label: None };
        self.grammar.nonterminals.push(info);
        Nonterminal::new(self.grammar.nonterminals.len() - 1)
    }

    /// Records an alternative for productions to refer to.
    pub fn alternative(&mut self, rule: &str, text: String, line: usize) -> AlternativeId {
        self.grammar.alternatives.push(Alternative { rule: rule.to_owned(), text, line });
        AlternativeId::new(self.grammar.alternatives.len() - 1)
    }

    /// Adds a production, and lends it so that its other fields can be set.
    pub fn production(&mut self, lhs: Nonterminal, rhs: Vec<Symbol>) -> &mut Production {
        let productions = &mut self.grammar.productions;
        let at = productions.len();
        productions.push(Production {
            lhs,
            rhs,
            precedence: None,
            prefer: None,
            fork: None,
            mistakes: Vec::new(),
            labels: Vec::new(),
            alternative: None,
            takes_last_precedence: true,
        });
        &mut productions[at]
    }

    /// Augments the grammar for each of `starts`.
    ///
    /// # Panics
    ///
    /// If `starts` is empty.
    pub fn build(mut self, starts: &[Nonterminal]) -> Grammar {
        assert!(!starts.is_empty(), "a grammar needs a start symbol");
        for &symbol in starts {
            let mut name = format!("{}'", self.grammar.name(symbol));
            while self.grammar.nonterminals.iter().any(|other| other.name == name) {
                name.push('\'');
            }
            let lhs = self.nonterminal(name, Origin::Augmented);
            self.production(lhs, vec![symbol.into()]);
            let Grammar { productions, starts, .. } = &mut self.grammar;
            let mut production = ProductionId::new(productions.len() - 1);
            if starts.is_empty() {
                productions.swap_remove(0);
                production = ProductionId(0);
            }
            starts.push(Start { symbol, production });
        }
        let Grammar { nonterminals, productions, .. } = &mut self.grammar;
        for (at, production) in productions.iter().enumerate() {
            nonterminals[production.lhs.index()].productions.push(ProductionId::new(at));
        }
        self.grammar.fill_in_precedence();
        self.grammar
    }
}
