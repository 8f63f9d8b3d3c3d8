//! Tries edits, and says which conflicts and which decisions the grammar then has.
//!
//! Inlining changes the states, so both are told in terms of the original productions.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use super::context::Context;
use super::dispute::Dispute;
use super::edit::Edit;
use super::open::OpenTable;
use super::rewrite::Rewritten;
use super::search::Budget;
use crate::automaton::Hosts;
use crate::conflict::{Verdict, verdict};
use crate::{Algorithm, Analysis, Automaton, Grammar, Item, Origin, ProductionId, Table, Terminal};

/// The moves in a conflict.
#[derive(PartialOrd, Ord, PartialEq, Eq)]
pub(super) struct Moves {
    pub(super) shifts: bool,
    /// In the order written, each with the productions whose attributes reach it.
    pub(super) reductions: Vec<(ProductionId, BTreeSet<ProductionId>)>,
}

impl Moves {
    fn hosts_of(&self, production: ProductionId) -> Option<&BTreeSet<ProductionId>> {
        self.reductions.iter().find(|one| one.0 == production).map(|one| &one.1)
    }

    fn includes(&self, other: &Self) -> bool {
        // Inlining may set two copies of one production against each other.
        let distinct = BTreeSet::from_iter(other.reductions.iter().map(|one| one.0));
        (self.shifts || !other.shifts)
            && distinct.iter().all(|&id| self.hosts_of(id).is_some())
            && other.reductions.len() <= self.reductions.len()
    }
}

/// What becomes of the cells that have several moves.
#[derive(Default)]
pub(super) struct Ledger {
    conflicts: BTreeMap<Terminal, BTreeSet<Moves>>,
    /// How precedence and `#[prefer]` decide between a shift and a reduction.
    decisions: BTreeSet<(Terminal, ProductionId, Verdict)>,
}

impl Ledger {
    pub(super) fn new(
        grammar: &Grammar,
        open: &OpenTable,
        original: impl Fn(ProductionId) -> ProductionId,
    ) -> Self {
        let hosts = Hosts::new(grammar, open.automaton.states());
        let mut ledger = Self::default();
        for (&(state, token), cell) in &open.cells {
            for &one in cell.contenders.iter().filter(|_| cell.reads) {
                let decision = verdict(grammar, one, token);
                ledger.decisions.extend(decision.map(|it| (token, original(one.production), it)));
            }
            if cell.settled.is_conflict() {
                let with_hosts = |id| {
                    let hosts = hosts.of(state, Item::complete(grammar, id));
                    (original(id), hosts.into_iter().map(&original).collect())
                };
                let reductions = cell.settled.unmarked().map(with_hosts).collect();
                let moves = Moves { shifts: cell.settled.shifts, reductions };
                ledger.conflicts.entry(token).or_default().insert(moves);
            }
        }
        ledger
    }

    fn conflicts_on(&self, token: Terminal) -> impl Iterator<Item = &Moves> {
        self.conflicts.get(&token).into_iter().flatten()
    }
}

/// The grammar as it is, for trials to be compared with.
pub(super) struct Baseline<'a> {
    pub(super) context: &'a Context<'a>,
    ledger: Ledger,
    /// Whether some way of settling its conflicts might make the parser reduce for ever.
    could_be_endless: bool,
    is_endless: bool,
}

impl<'a> Baseline<'a> {
    pub(super) fn new(context: &'a Context<'a>, table: &Table) -> Self {
        let Context { grammar, analysis, open, .. } = *context;
        Self {
            context,
            ledger: Ledger::new(grammar, open, |id| id),
            could_be_endless: table.can_pile_up_empty_phrases(analysis).contains(&true),
            is_endless: table.endless_reduction(grammar, analysis).is_some(),
        }
    }
}

pub(super) struct Trial<'a> {
    baseline: &'a Baseline<'a>,
    pub(super) grammar: Grammar,
    pub(super) open: OpenTable<'a>,
    ledger: Ledger,
    /// Whether the macro would refuse it for reducing without end, or for a rule that derives itself.
    pub(super) is_endless: bool,
}

impl<'a> Trial<'a> {
    /// `None` if the edits cannot be made, or need a new automaton that `budget` cannot pay for.
    pub(super) fn new(
        baseline: &'a Baseline<'a>,
        edits: &[Edit],
        budget: &mut Budget,
    ) -> Option<Self> {
        let context = baseline.context;
        let Rewritten { grammar, originals } = Rewritten::new(context.grammar, edits)?;
        let mut algorithm = context.automaton.algorithm();
        // IELR(1) splits states by how conflicts are settled, which can only spare some inputs.
        let mut needs_states =
            baseline.could_be_endless || algorithm == Algorithm::Ielr && !budget.is_spent();
        for edit in edits {
            needs_states |= matches!(edit, Edit::Algorithm(_) | Edit::Inline(_) | Edit::Repeat(..));
            if let Edit::Algorithm(stronger) = *edit {
                algorithm = stronger;
            }
        }

        let mut is_endless = false;
        let open = if needs_states {
            (!budget.is_spent()).then_some(())?;
            // Charged in advance, at the size of the original, as a construction may also give up.
            let rows = context.automaton.states().iter().map(|state| &state.row);
            budget.spend(rows.map(|row| 16 + row.shifts.len() + 4 * row.gotos.len()).sum());
            let analysis = Analysis::new(&grammar);
            let automaton = Automaton::new(&grammar, &analysis, algorithm).ok()?;
            is_endless = repeats_nothing(&grammar, &analysis);
            if baseline.could_be_endless {
                let table = Table::new(&grammar, &automaton);
                // If it was so before, the conflicts that remain may be to blame.
                let is_excused = baseline.is_endless && !table.conflicts().is_empty();
                is_endless |= !is_excused && table.endless_reduction(&grammar, &analysis).is_some();
            }
            OpenTable::new(&grammar, Cow::Owned(automaton))
        } else {
            context.open.redeclared(&grammar, context.hosts)
        };
        let ledger = Ledger::new(&grammar, &open, |id| originals[id.index()]);
        Some(Self { baseline, grammar, open, ledger, is_endless })
    }

    /// Whether the production of `dispute` no longer meets any other move of its cell.
    pub(super) fn resolves(&self, dispute: &Dispute) -> bool {
        self.heirs(dispute).next().is_none()
    }

    fn heirs(&self, dispute: &Dispute) -> impl Iterator<Item = &Moves> {
        let context = self.baseline.context;
        let cell = &context.conflicts[dispute.conflict];
        self.ledger.conflicts_on(dispute.token).filter(move |moves| {
            let Some(hosts) = moves.hosts_of(dispute.production) else { return false };
            let old = moves.reductions.iter().filter(|one| cell.reductions.contains(&one.0));
            (moves.shifts && cell.shifts || old.count() > 1)
                && !hosts
                    .is_disjoint(&context.hosts.of(dispute.state, dispute.item(context.grammar)))
        })
    }

    /// The conflicts that are new, or that are left of `disputes`.
    pub(super) fn offenders(&self, disputes: &[Dispute]) -> BTreeSet<&Moves> {
        let new = self.ledger.conflicts.iter().flat_map(|(&token, all)| {
            let was_there = move |moves| {
                self.baseline.ledger.conflicts_on(token).any(|old| old.includes(moves))
            };
            all.iter().filter(move |moves| !was_there(moves))
        });
        new.chain(disputes.iter().flat_map(|dispute| self.heirs(dispute))).collect()
    }

    /// The productions whose conflicts precedence decides in a way that it did not.
    pub(super) fn newly_decided(&self) -> impl Iterator<Item = ProductionId> {
        self.ledger.decisions.difference(&self.baseline.ledger.decisions).map(|decision| decision.1)
    }

    /// Whether it overturns a decision of the author's.
    pub(super) fn regroups(&self) -> bool {
        let before = &self.baseline.ledger.decisions;
        self.ledger.decisions.difference(before).any(|&(token, id, _)| {
            before
                .range((token, id, Verdict::Shift)..=(token, id, Verdict::Neither))
                .next()
                .is_some()
        })
    }

    /// The move that now wins between reducing by `production` and shifting `token`.
    pub(super) fn winner(&self, production: ProductionId, token: Terminal) -> Option<Verdict> {
        let all = (token, production, Verdict::Shift)..=(token, production, Verdict::Neither);
        self.ledger.decisions.range(all).next().map(|decision| decision.2)
    }
}

/// Whether a new repetition has an item that can be empty.
fn repeats_nothing(grammar: &Grammar, analysis: &Analysis) -> bool {
    let cycles = analysis.cycles(grammar);
    cycles
        .iter()
        .flatten()
        .any(|&id| grammar.origin(grammar.production(id).lhs) == Origin::Repetition)
}
