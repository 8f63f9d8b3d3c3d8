//! Orders the rules so that reduce/reduce conflicts are settled as they were.
//!
//! The earlier production wins. yacc lets a rule's alternatives stand apart, while the macro wants
//! them together, and so moving them could change the winner.

use std::collections::BTreeSet;

use slr_core::Nonterminal;

use super::rules::Rules;
use crate::construction::Construction;

pub(super) struct Order {
    pub(super) rules: Vec<Nonterminal>,
    /// False if two rules each have to come before the other.
    pub(super) keeps_winners: bool,
}

/// The order of definition, except that each winner comes before the rules that it beats.
pub(super) fn order(rules: &Rules<'_>, construction: &Construction<'_>) -> Order {
    let lhs = |&id| construction.grammar.production(id).lhs;
    let mut waiting: BTreeSet<Nonterminal> = rules.alternatives.iter().map(|it| it.lhs).collect();
    let mut beaten = vec![BTreeSet::new(); rules.names.len()];
    let mut winners_to_come = vec![0_usize; rules.names.len()];
    for conflict in construction.table.conflicts().iter().filter(|conflict| !conflict.shifts) {
        let winner = lhs(&conflict.reductions[0]);
        for loser in conflict
            .reductions
            .iter()
            .map(lhs)
            .filter(|&it| it != winner && waiting.contains(&winner))
        {
            winners_to_come[loser.index()] += usize::from(beaten[winner.index()].insert(loser));
        }
    }
    let mut order = Order { rules: Vec::new(), keeps_winners: true };
    while let Some(&first) = waiting.first() {
        let ready = waiting.iter().copied().find(|rule| winners_to_come[rule.index()] == 0);
        order.keeps_winners &= ready.is_some();
        let next = ready.unwrap_or(first);
        waiting.remove(&next);
        beaten[next.index()].iter().for_each(|loser| winners_to_come[loser.index()] -= 1);
        order.rules.push(next);
    }
    order
}
