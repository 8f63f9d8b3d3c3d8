//! The changes that a fix is made of.

use crate::{Algorithm, Associativity, Fork, Nonterminal, Prefer, ProductionId, Symbol, Terminal};

/// One change to a grammar. An attribute goes on the alternative that the production came from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit {
    /// Use this construction.
    Algorithm(Algorithm),
    /// Add a precedence line. Several for one position go there in their order.
    Level {
        /// Its place among the lines that there were.
        position: Position,
        /// The line's keyword.
        associativity: Associativity,
        /// Tokens that had no level.
        tokens: Vec<Terminal>,
        /// Productions that take the level by `#[prec]`, through a new name on the line.
        productions: Vec<ProductionId>,
    },
    /// Add a precedence line before all others, and give a production that level by `#[prec]`.
    Loosest(ProductionId),
    /// Add tokens that had no level to the line that has the first.
    Join(Terminal, Vec<Terminal>),
    /// Turn the `precedence` line that has this token into a `left` line.
    MakeLeft(Terminal),
    /// Give a production the level of a token, by `#[prec]`.
    Prec(ProductionId, Terminal),
    /// Add `#[prefer]` to each of these.
    Prefer(Vec<ProductionId>, Prefer),
    /// Add `#[inline]` to a rule or, for an instance, to the rule that it is made from.
    Inline(Nonterminal),
    /// Add `#[fork]` to each of these.
    Fork(Vec<ProductionId>, Fork),
    /// Write a repetition in place of the uses of a rule that is a list.
    Repeat(Nonterminal, Repetition),
}

/// Where a new precedence line goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    /// Before all others.
    First,
    /// Right after the line that has this token.
    After(Terminal),
    /// After all others.
    Last,
}

/// A list, as the operators `*`, `+`, `%` and `%%` write it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repetition {
    /// What an item may be.
    pub items: Vec<Vec<Symbol>>,
    /// What stands between two items.
    pub separator: Option<Terminal>,
    /// `*` in place of `+`.
    pub may_be_empty: bool,
    /// `%%` in place of `%`. It then replaces only the uses that an optional separator follows,
    /// together with that separator.
    pub may_trail: bool,
}
