//! Tries edits, and says which conflicts and which decisions the grammar then has.
//!
//! Inlining changes the states, so both are told in terms of the original productions.

use std::borrow::Cow;

use super::context::Context;
use super::dispute::Dispute;
use super::edit::Edit;
use super::open::{OpenCell, OpenTable};
use super::rewrite::Rewritten;
use super::search::Budget;
use crate::automaton::Hosts;
use crate::conflict::{Verdict, verdict};
use crate::sorting::sorted_set;
use crate::{
    Algorithm, Analysis, Automaton, Grammar, Item, Origin, ProductionId, StateId, Table, Terminal,
};

/// The moves in a conflict.
#[derive(PartialOrd, Ord, PartialEq, Eq)]
pub(super) struct Moves {
    pub(super) shifts: bool,
    /// In the order written, each with the productions whose attributes reach it.
    pub(super) reductions: Vec<(ProductionId, Vec<ProductionId>)>,
}

impl Moves {
    fn hosts_of(&self, production: ProductionId) -> Option<&[ProductionId]> {
        self.reductions.iter().find(|one| one.0 == production).map(|one| &one.1[..])
    }

    fn includes(&self, other: &Self) -> bool {
        // Inlining may set two copies of one production against each other.

        (self.shifts || !other.shifts)
            && other.reductions.iter().all(|one| self.hosts_of(one.0).is_some())
            && other.reductions.len() <= self.reductions.len()
    }
}

/// What becomes of the cells that have several moves.
struct Ledger {
    /// By terminal, and sorted.
    conflicts: Vec<Vec<Moves>>,
    /// How precedence and `#[prefer]` decide between a shift and a reduction, sorted.
    decisions: Vec<Decision>,
}

type Decision = (Terminal, ProductionId, Verdict);

impl Ledger {
    fn new(
        grammar: &Grammar,
        open: &OpenTable,
        original: &dyn Fn(ProductionId) -> ProductionId,
    ) -> Self {
        let hosts = Hosts::new(grammar, open.automaton.states());
        let mut conflicts: Vec<_> = grammar.terminals().map(|_| Vec::new()).collect();
        let mut decisions = Vec::new();
        for (state, cells) in open.cells.iter().enumerate() {
            for &OpenCell { token, reads, ref contenders, ref settled } in cells {
                for &one in contenders.iter().filter(|_| reads) {
                    if let Some(verdict) = verdict(grammar, one, token) {
                        decisions.push((token, original(one.production), verdict));
                    }
                }
                if settled.is_conflict() {
                    let with_hosts = |id| {
                        let hosts = hosts.of(StateId::new(state), Item::complete(grammar, id));
                        (original(id), sorted_set(hosts.into_iter().map(original).collect()))
                    };
                    let reductions = settled.unmarked().map(with_hosts).collect();
                    conflicts[token.index()].push(Moves { shifts: settled.shifts, reductions });
                }
            }
        }
        conflicts.iter_mut().for_each(|all| *all = sorted_set(std::mem::take(all)));
        Self { conflicts, decisions: sorted_set(decisions) }
    }

    /// How reducing by `production` fares against shifting `token`, if anything decides that.
    fn verdict(&self, production: ProductionId, token: Terminal) -> Option<Verdict> {
        let first = self.decisions.partition_point(|it| (it.0, it.1) < (token, production));
        self.decisions.get(first).filter(|it| (it.0, it.1) == (token, production)).map(|it| it.2)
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
            ledger: Ledger::new(grammar, open, &|id| id),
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
        let ledger = Ledger::new(&grammar, &open, &|id| originals[id.index()]);
        Some(Self { baseline, grammar, open, ledger, is_endless })
    }

    /// Whether the production of `dispute` no longer meets any other move of its cell.
    pub(super) fn resolves(&self, dispute: &Dispute) -> bool {
        self.heirs(dispute).next().is_none()
    }

    fn heirs(&self, dispute: &Dispute) -> impl Iterator<Item = &Moves> {
        let context = self.baseline.context;
        let cell = &context.conflicts[dispute.conflict];
        self.ledger.conflicts[dispute.token.index()].iter().filter(move |moves| {
            let Some(hosts) = moves.hosts_of(dispute.production) else { return false };
            let old = moves.reductions.iter().filter(|one| cell.reductions.contains(&one.0));
            let own_hosts = || context.hosts.of(dispute.state, dispute.item(context.grammar));
            (moves.shifts && cell.shifts || old.count() > 1)
                && own_hosts().iter().any(|host| hosts.binary_search(host).is_ok())
        })
    }

    /// The conflicts that are new, or that are left of `disputes`.
    pub(super) fn offenders(&self, disputes: &[Dispute]) -> Vec<&Moves> {
        let mut offenders = Vec::new();
        for (now, before) in self.ledger.conflicts.iter().zip(&self.baseline.ledger.conflicts) {
            offenders
                .extend(now.iter().filter(|moves| !before.iter().any(|old| old.includes(moves))));
        }
        disputes.iter().for_each(|dispute| offenders.extend(self.heirs(dispute)));
        sorted_set(offenders)
    }

    fn new_decisions(&self) -> impl Iterator<Item = &Decision> {
        let before = &self.baseline.ledger.decisions;
        self.ledger.decisions.iter().filter(|decision| before.binary_search(decision).is_err())
    }

    /// The productions whose conflicts precedence decides in a way that it did not.
    pub(super) fn newly_decided(&self) -> Vec<ProductionId> {
        self.new_decisions().map(|decision| decision.1).collect()
    }

    /// Whether it overturns a decision of the author's.
    pub(super) fn regroups(&self) -> bool {
        self.new_decisions()
            .any(|&(token, id, _)| self.baseline.ledger.verdict(id, token).is_some())
    }

    /// The move that now wins between reducing by `production` and shifting `token`.
    pub(super) fn winner(&self, production: ProductionId, token: Terminal) -> Option<Verdict> {
        self.ledger.verdict(production, token)
    }
}

/// Whether a new repetition has an item that can be empty.
fn repeats_nothing(grammar: &Grammar, analysis: &Analysis) -> bool {
    let cycles = analysis.cycles(grammar);
    let is_list =
        |&id: &ProductionId| grammar.origin(grammar.production(id).lhs) == Origin::Repetition;
    cycles.iter().any(|cycle| cycle.iter().any(is_list))
}
