//! A random grammar that the macro would take, with its plain table.

use std::collections::BTreeSet;
use std::ops::Range;

use fastrand::Rng;
use slr_core::{
    Analysis, Automaton, ConflictCounts, Grammar, Origin, ProductionId, Symbol, Table, Terminal,
};
use slr_syntax::Definition;

use crate::draft::{Conflicts, Draft, Features, POSITIONED, VALUED};
use crate::value::{self, Show};

/// The references are slow.
const MOST_PRODUCTIONS: usize = 150;

pub(crate) struct Case {
    pub(crate) draft: Draft,
    pub(crate) definition: Definition,
    pub(crate) analysis: Analysis,
    pub(crate) automaton: Automaton,
    pub(crate) table: Table,
    /// Whether the table reads all that the productions derive, as no conflict was settled.
    pub(crate) keeps_language: bool,
}

impl Case {
    pub(crate) fn draw(rng: &mut Rng, features: Features) -> Self {
        (0..10_000).find_map(|_| Self::read(Draft::draw(rng, features))).expect("a sound draft")
    }

    fn read(mut draft: Draft) -> Option<Self> {
        let definition = slr_syntax::read(draft.text().parse().unwrap(), |_| 1);
        let (grammar, features) = (&definition.grammar, draft.features);
        if definition.has_errors()
            || !(4..MOST_PRODUCTIONS).contains(&grammar.productions().len())
            || features.errors && grammar.error_terminal().is_none()
        {
            return None;
        }
        let analysis = Analysis::new(grammar);
        if !grammar.nonterminals().all(|rule| analysis.is_reachable(rule)) {
            return None;
        }
        let automaton = Automaton::new(grammar, &analysis, definition.options.algorithm.0).ok()?;
        let table = Table::new(grammar, &automaton);
        let keeps_language = table.conflicts().is_empty()
            && grammar.terminals().all(|token| grammar.precedence(token).is_none());
        let is_as_asked = match features.conflicts {
            Conflicts::None => keeps_language,
            Conflicts::Declared => true,
            Conflicts::Forked => !table.forks().is_empty(),
        };
        if !is_as_asked || table.endless_reduction(grammar, &analysis).is_some() {
            return None;
        }
        if !table.conflicts().is_empty() {
            let counts = ConflictCounts::of(table.conflicts());
            draft.options += &format!(
                " #![conflicts(shift_reduce = {}, reduce_reduce = {})]",
                counts.shift_reduce, counts.reduce_reduce
            );
        }
        Some(Self { draft, definition, analysis, automaton, table, keeps_language })
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        &self.definition.grammar
    }

    pub(crate) fn has_tail(&self) -> bool {
        self.grammar().nonterminals().any(|rule| self.grammar().origin(rule) == Origin::Tail)
    }

    /// Whether packing may bypass a production.
    pub(crate) fn has_idle_unit(&self) -> bool {
        self.grammar().productions().any(|(id, production)| {
            let is_written = self.grammar().origin(production.lhs) == Origin::Rule;
            is_written && production.rhs.len() == 1 && self.definition.work[id.index()].is_none()
        })
    }

    /// Whether a labelled rule is left-recursive through another. Once a phrase of it has been
    /// reduced to that other, the stack no longer shows what a token would lengthen.
    pub(crate) fn can_lose_a_label(&self) -> bool {
        let grammar = self.grammar();
        let corners = |rule| {
            let (mut found, mut pending) = (BTreeSet::new(), vec![rule]);
            while let Some(rule) = pending.pop() {
                for &id in grammar.productions_of(rule) {
                    let rhs = &grammar.production(id).rhs;
                    let empty = rhs.iter().take_while(|&&it| self.analysis.is_nullable(it)).count();
                    for &symbol in rhs.iter().take(empty + 1) {
                        let Symbol::Nonterminal(corner) = symbol else { continue };
                        pending.extend(found.insert(corner).then_some(corner));
                    }
                }
            }
            found
        };
        let mut labelled = grammar.nonterminals().filter(|&rule| grammar.label(rule).is_some());
        labelled.any(|rule| {
            corners(rule).iter().any(|&other| other != rule && corners(other).contains(&rule))
        })
    }

    /// Its name in errors.
    pub(crate) fn name(&self, terminal: Terminal) -> &str {
        &self.definition.tokens[terminal.index()].label
    }

    /// Whether valid input never has it.
    pub(crate) fn is_flaw(&self, terminal: Terminal) -> bool {
        let grammar = self.grammar();
        grammar.error_terminal() == Some(terminal) || grammar.mistake(terminal).is_some()
    }

    /// What a token's action would build.
    pub(crate) fn token_value(&self, terminal: Terminal, span: Range<usize>) -> String {
        let name = self.name(terminal);
        let is_valued = VALUED.iter().any(|token| token.0 == name);
        if is_valued { value::token(name, span).text() } else { String::new() }
    }

    /// What the actions for `production` would build of its symbols' values.
    pub(crate) fn phrase_value(
        &self,
        production: ProductionId,
        span: Range<usize>,
        around: [usize; 4],
        parts: &[String],
    ) -> String {
        let (lhs, parts) = (self.grammar().production(production).lhs, parts.concat());
        let is_rule = matches!(self.grammar().origin(lhs), Origin::Rule | Origin::Instance);
        match &self.definition.categories[lhs.index()].rule {
            Some(name) if is_rule && self.definition.work[production.index()].is_some() => {
                let around = POSITIONED.contains(&&name[..]).then_some(around);
                value::node::<0>(name, span, around, &[&parts]).text()
            }
            _ => parts,
        }
    }
}
