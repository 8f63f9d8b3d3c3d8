//! The cheapest text of each symbol, with which recovery finishes input that is cut off.

use std::collections::VecDeque;

use slr_runtime::__private::Insertion;

use crate::{Grammar, Terminal};

const FLAW: usize = Insertion::Never as usize;

/// By symbol: the least price of its text, if it has any that is made of terminals which have an
/// `insertion`. By nonterminal: its productions, with the one that gives that text first.
pub(super) fn cheapest(
    grammar: &Grammar,
    insertion: &dyn Fn(Terminal) -> Option<Insertion>,
) -> (Vec<Option<usize>>, Vec<Vec<usize>>) {
    let mut prices: Vec<_> =
        grammar.terminals().map(|one| Some(insertion(one)? as usize)).collect();
    prices.resize(prices.len() + grammar.nonterminals.len(), None);
    let mut own = vec![Vec::new(); grammar.nonterminals.len()];
    let mut users = own.clone();
    for (at, production) in grammar.productions.iter().enumerate() {
        own[production.lhs.index()].push(at);
        production.nonterminals().for_each(|inner| users[inner.index()].push(at));
    }

    // A production is taken only if it lowers a price, so those that are taken form no cycle.
    let mut taken = vec![None; own.len()];
    let mut is_pending = vec![true; grammar.productions.len()];
    let mut pending: VecDeque<_> = (0..is_pending.len()).rev().collect();
    'pending: while let Some(at) = pending.pop_front() {
        is_pending[at] = false;
        let production = &grammar.productions[at];
        let mut price = if production.mistakes.is_empty() { 0 } else { FLAW };
        for &symbol in &production.rhs {
            let Some(more) = prices[grammar.number_of(symbol)] else { continue 'pending };
            price = sum(price, more);
        }
        let (lhs, known) =
            (production.lhs.index(), &mut prices[grammar.number_of(production.lhs.into())]);
        if known.is_none_or(|known| price < known) {
            (*known, taken[lhs]) = (Some(price), Some(at));
            let waking =
                users[lhs].iter().filter(|&&user| !std::mem::replace(&mut is_pending[user], true));
            pending.extend(waking);
        }
    }
    for (productions, taken) in own.iter_mut().zip(taken) {
        let first = productions.iter().position(|&at| Some(at) == taken);
        first.inspect(|&first| productions.swap(0, first));
    }
    (prices, own)
}

/// Flaws and the rest are added apart, so that a long text is never taken for a flawed one.
fn sum(a: usize, b: usize) -> usize {
    (a / FLAW + b / FLAW).min(u32::MAX as usize / FLAW) * FLAW + (a % FLAW + b % FLAW).min(FLAW - 1)
}
