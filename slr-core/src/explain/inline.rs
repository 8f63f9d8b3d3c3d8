//! Tries `#[inline]`, by substituting rules and running the construction again.

use std::collections::BTreeSet;

use super::Context;
use super::dispute::Group;
use super::fix::Edit;
use super::page::written_rule;
use super::search::Budget;
use crate::table::contested;
use crate::{
    Analysis, Automaton, Grammar, Nonterminal, Origin, Production, ProductionId, StateId, Symbol,
    Table, Terminal,
};

/// How often the set of rules may be widened and tried again.
const ROUNDS: usize = 4;
/// The most productions that substituting one rule may add.
const MAX_GROWTH: usize = 500;

/// A cell with several moves, in terms that outlast substitution: its token, whether it shifts,
/// and the original productions that it reduces by.
type Cell = (Terminal, bool, BTreeSet<ProductionId>);

/// Rules whose inlining puts off the group's choice until the input decides it.
pub(super) fn search(context: &Context, group: &Group, budget: &mut Budget) -> Vec<Edit> {
    let lhs = |id| context.grammar.production(id).lhs;
    let mut offenders: Vec<_> =
        group.disputes.iter().flat_map(|d| [Some(d.production), d.rival]).flatten().collect();
    let mut trial = Substitution::new(context.grammar);
    let mut rules = BTreeSet::new();
    for _ in 0..ROUNDS {
        // Inlining a rule may only move the conflict to its users, which are then tried too.
        for rule in offenders.iter().map(|&id| lhs(id)).collect::<BTreeSet<_>>() {
            if budget.is_spent() || !rules.insert(rule) || trial.inline(rule, budget).is_none() {
                return Vec::new();
            }
        }
        // Precedence must not be what removes the conflict, as that would reject valid input.
        match trial.offenders(context, group, true, budget) {
            Some(remaining) if remaining.is_empty() => {
                return rules.into_iter().map(Edit::Inline).collect::<Vec<_>>();
            }
            Some(remaining) => offenders = remaining,
            None => break,
        }
    }
    Vec::new()
}

/// Whether inlining `rule` in `edited` lets precedence settle the group, and adds no conflict.
pub(super) fn settles(
    context: &Context,
    group: &Group,
    edited: &Grammar,
    rule: Nonterminal,
    budget: &mut Budget,
) -> bool {
    let mut trial = Substitution::new(edited);
    let offenders =
        trial.inline(rule, budget).and_then(|()| trial.offenders(context, group, false, budget));
    offenders.is_some_and(|offenders| offenders.is_empty())
}

struct Substitution {
    grammar: Grammar,
    /// For each production, the original that it was made from.
    hosts: Vec<ProductionId>,
}

impl Substitution {
    fn new(grammar: &Grammar) -> Self {
        Self { grammar: grammar.clone(), hosts: grammar.productions().map(|(id, _)| id).collect() }
    }

    /// Does what `#[inline]` would, which for an instance reaches the others of its rule too.
    fn inline(&mut self, rule: Nonterminal, budget: &mut Budget) -> Option<()> {
        let grammar = &self.grammar;
        let is_sibling = |&other: &Nonterminal| {
            grammar.origin(other) == Origin::Instance
                && written_rule(grammar, other) == written_rule(grammar, rule)
        };
        let all = match grammar.origin(rule) {
            Origin::Instance => grammar.nonterminals().filter(is_sibling).collect(),
            _ => vec![rule],
        };
        all.into_iter().try_for_each(|each| self.substitute(each, budget))
    }

    /// Writes `rule` into its users. Its productions stay, unreachable, so that no id changes.
    fn substitute(&mut self, rule: Nonterminal, budget: &mut Budget) -> Option<()> {
        let grammar = &mut self.grammar;
        let name = Symbol::from(rule);
        let bodies = grammar.productions_of(rule).iter().map(|&id| grammar.production(id).clone());
        let bodies: Vec<_> = bodies.collect();
        let is_plain = |body: &Production| {
            // A tail could hide a recursion, and attributes mean something else once inlined.
            let is_tail = |symbol: &Symbol| match *symbol {
                Symbol::Nonterminal(inner) => grammar.origin(inner) == Origin::Tail,
                Symbol::Terminal(_) => false,
            };
            !body.rhs.contains(&name)
                && !body.rhs.iter().any(is_tail)
                && body.prefer.is_none()
                && body.precedence == grammar.default_precedence(body)
        };
        let is_start = grammar.starts.iter().any(|start| start.symbol == rule);
        let is_written =
            matches!(grammar.origin(rule), Origin::Rule | Origin::Instance | Origin::MidRuleAction);
        if !is_written || is_start || !bodies.iter().all(is_plain) {
            return None;
        }

        let count = grammar.productions.len();
        budget.spend(count);
        for at in 0..count {
            if !grammar.productions[at].rhs.contains(&name) {
                continue;
            }
            let host = grammar.productions[at].clone();
            let mut spellings = vec![Vec::new()];
            for &symbol in &host.rhs {
                if symbol != name {
                    spellings.iter_mut().for_each(|spelling| spelling.push(symbol));
                } else if grammar.productions.len() + spellings.len() * bodies.len()
                    > count + MAX_GROWTH
                {
                    return None;
                } else {
                    let pairs =
                        spellings.iter().flat_map(|s| bodies.iter().map(move |body| (s, body)));
                    spellings = pairs
                        .map(|(start, body)| [&start[..], &body.rhs].concat())
                        .collect::<Vec<_>>();
                }
            }
            let has_own_precedence = host.precedence != grammar.default_precedence(&host);
            for (nth, rhs) in spellings.into_iter().enumerate() {
                let mut production = Production { rhs, ..host.clone() };
                if !has_own_precedence {
                    production.precedence = grammar.default_precedence(&production);
                }
                if nth == 0 {
                    grammar.productions[at] = production;
                } else {
                    let id = ProductionId::new(grammar.productions.len());
                    grammar.nonterminals[host.lhs.index()].productions.push(id);
                    grammar.productions.push(production);
                    self.hosts.push(self.hosts[at]);
                }
            }
        }
        Some(())
    }

    /// The original productions in conflicts that are the group's or are new. With `strict`, a new
    /// conflict counts even if precedence settles it.
    fn offenders(
        &self,
        context: &Context,
        group: &Group,
        strict: bool,
        budget: &mut Budget,
    ) -> Option<Vec<ProductionId>> {
        if budget.is_spent() {
            return None;
        }
        // Charged in advance, at the size of the original, as a construction may also give up.
        let rows = context.automaton.states().iter().map(|state| &state.row);
        budget.spend(rows.map(|row| 16 + row.shifts.len() + 4 * row.gotos.len()).sum());
        let grammar = &self.grammar;
        let algorithm = context.automaton.algorithm();
        let automaton = Automaton::new(grammar, &Analysis::new(grammar), algorithm).ok()?;
        let table = Table::new(grammar, &automaton);

        let ours: BTreeSet<_> = group.disputes.iter().map(|d| (d.state, d.token)).collect();
        let mut offenders = Vec::new();
        for raw in [false, true].into_iter().filter(|&raw| strict || !raw) {
            let before = self.cells(context.automaton, context.table, raw);
            let (own, others): (Vec<_>, Vec<_>) =
                before.into_iter().partition(|(state, cell)| ours.contains(&(*state, cell.0)));
            let mut allowed: BTreeSet<Cell> = others.into_iter().map(|(_, cell)| cell).collect();
            own.iter().for_each(|(_, cell)| _ = allowed.remove(cell));
            let after = self.cells(&automaton, &table, raw).into_iter().map(|(_, cell)| cell);
            offenders.extend(after.filter(|cell| !allowed.contains(cell)).flat_map(|cell| cell.2));
        }
        Some(offenders)
    }

    /// The conflicts of `table` or, if `raw`, those that it had before they were settled.
    fn cells(&self, automaton: &Automaton, table: &Table, raw: bool) -> Vec<(StateId, Cell)> {
        let host = |id: &ProductionId| self.hosts[id.index()];
        if !raw {
            let conflicts = table.conflicts().iter();
            return conflicts
                .map(|c| {
                    (c.state, (c.lookahead, c.shifts, c.reductions.iter().map(host).collect()))
                })
                .collect::<Vec<_>>();
        }
        let mut cells = Vec::new();
        for (at, row) in automaton.states().iter().map(|state| &state.row).enumerate() {
            for token in contested(&self.grammar, row).iter() {
                let reductions = row.reductions.iter().filter(|r| r.lookahead.contains(token));
                let hosts = reductions.map(|reduction| host(&reduction.production)).collect();
                cells.push((StateId::new(at), (token, row.shift(token).is_some(), hosts)));
            }
        }
        cells
    }
}
