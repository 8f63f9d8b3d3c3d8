//! What every step of an explanation reads.

use std::borrow::Cow;

use super::open::OpenTable;
use super::shortest::Shortest;
use crate::automaton::Hosts;
use crate::{Analysis, Automaton, Conflict, Grammar, ProductionId};

/// The language that the grammar was written in, which decides how a fix is spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// `slr_grammar!`: `left "+";`
    Slr,
    /// yacc or Bison: `%left '+'`
    Yacc,
    /// Textbook BNF, which has no declarations: `--algorithm lalr`
    Bnf,
}

/// Given a production and its tails, writes their alternative with `_` for what they leave out.
pub(super) type Variant<'a> = &'a dyn Fn(&[ProductionId]) -> Option<String>;

/// What is worked out once for an automaton, and lent to a [`Context`].
pub(super) struct Survey<'a> {
    pub(super) open: OpenTable<'a>,
    shortest: Shortest<'a>,
    hosts: Hosts<'a>,
}

impl<'a> Survey<'a> {
    pub(super) fn new(
        grammar: &'a Grammar,
        analysis: &'a Analysis,
        automaton: &'a Automaton,
    ) -> Self {
        Self {
            open: OpenTable::new(grammar, Cow::Borrowed(automaton)),
            shortest: Shortest::new(grammar, analysis),
            hosts: Hosts::new(grammar, automaton.states()),
        }
    }

    pub(super) fn context(
        &'a self,
        conflicts: &'a [Conflict],
        notation: Notation,
        variant: Variant<'a>,
    ) -> Context<'a> {
        let Self { open, shortest, hosts } = self;
        let (grammar, analysis, automaton) =
            (shortest.grammar, shortest.analysis, &*open.automaton);
        Context {
            grammar,
            analysis,
            automaton,
            conflicts,
            open,
            shortest,
            hosts,
            notation,
            variant,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) analysis: &'a Analysis,
    pub(super) automaton: &'a Automaton,
    /// The cells to explain: the table's conflicts, or its forks in that form.
    pub(super) conflicts: &'a [Conflict],
    pub(super) open: &'a OpenTable<'a>,
    pub(super) shortest: &'a Shortest<'a>,
    pub(super) hosts: &'a Hosts<'a>,
    pub(super) notation: Notation,
    pub(super) variant: Variant<'a>,
}
