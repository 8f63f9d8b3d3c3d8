//! The items of each state, with the lookaheads that LR(1) items have in a textbook.
//!
//! An automaton keeps lookaheads only for its reductions, so the others are found here.

use std::collections::{BTreeMap, BTreeSet};

use slr_core::{
    Algorithm, Item, Nonterminal, State, StateId, Symbol, Terminal, TerminalSet, closure,
};

use crate::construction::{Construction, token_names};

/// Beyond this, a set on every item would bury the items.
const MAX_TERMINALS: usize = 40;

/// An item as it is shown.
pub(crate) struct Line {
    /// `A → α • β`, or `A → α • β, a/b`.
    pub(crate) text: String,
    pub(crate) in_kernel: bool,
}

pub(crate) struct ItemSets<'a> {
    construction: &'a Construction<'a>,
    /// By state, and then as in its kernel. `None` if items are shown without lookaheads.
    kernel_lookaheads: Option<Vec<Vec<TerminalSet>>>,
}

impl<'a> ItemSets<'a> {
    pub(crate) fn new(construction: &'a Construction<'a>) -> Self {
        let is_wanted = construction.automaton.algorithm() >= Algorithm::Lalr
            && construction.grammar.terminals().len() <= MAX_TERMINALS;
        Self { construction, kernel_lookaheads: is_wanted.then(|| propagate(construction)) }
    }

    /// The kernel of `state`, and after it the rest of the closure if that is wanted.
    pub(crate) fn lines(&self, state: StateId, with_closure: bool) -> Vec<Line> {
        let Construction { grammar, automaton, .. } = self.construction;
        let kernel = &automaton.state(state).kernel;
        let items = if with_closure { closure(grammar, kernel) } else { kernel.clone() };
        let lookaheads = (self.kernel_lookaheads.as_ref())
            .map(|all| close(self.construction, &items, &all[state.index()]));
        let line = |(at, item): (usize, Item)| {
            let mut text = item.text(grammar);
            if let Some(lookaheads) = &lookaheads {
                text = format!("{text}, {}", token_names(grammar, &lookaheads[at]).join("/"));
            }
            Line { text, in_kernel: at < kernel.len() }
        };
        items.into_iter().enumerate().map(line).collect()
    }
}

/// Spreads `$` from the start states along transitions until nothing changes.
fn propagate(construction: &Construction<'_>) -> Vec<Vec<TerminalSet>> {
    let Construction { grammar, automaton, .. } = construction;
    let empty = |state: &State| vec![grammar.no_terminals(); state.kernel.len()];
    let mut lookaheads: Vec<Vec<TerminalSet>> = automaton.states().iter().map(empty).collect();
    let mut pending: BTreeSet<StateId> = (0..grammar.starts().len()).map(StateId::new).collect();
    pending.iter().for_each(|start| lookaheads[start.index()][0].insert(Terminal::END));
    while let Some(id) = pending.pop_first() {
        let state = automaton.state(id);
        let items = closure(grammar, &state.kernel);
        for (item, set) in items.iter().zip(close(construction, &items, &lookaheads[id.index()])) {
            if let Some(target) = item.next_symbol(grammar).and_then(|on| state.row.successor(on))
                && let Some(at) =
                    automaton.state(target).kernel.iter().position(|&it| it == item.advanced())
                && lookaheads[target.index()][at].union_with(&set)
            {
                pending.insert(target);
            }
        }
    }
    lookaheads
}

/// The lookaheads of `items`, which begin with a kernel whose lookaheads are known.
fn close(
    construction: &Construction<'_>,
    items: &[Item],
    kernel: &[TerminalSet],
) -> Vec<TerminalSet> {
    let Construction { grammar, analysis, .. } = construction;
    let mut of_rule: BTreeMap<Nonterminal, TerminalSet> = BTreeMap::new();
    let of_item = |of_rule: &BTreeMap<_, TerminalSet>, at: usize| {
        let set =
            kernel.get(at).or_else(|| of_rule.get(&grammar.production(items[at].production).lhs));
        set.cloned().unwrap_or_else(|| grammar.no_terminals())
    };
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (at, item) in items.iter().enumerate() {
            if let [Symbol::Nonterminal(next), rest @ ..] = item.rest(grammar) {
                let mut follows = grammar.no_terminals();
                if analysis.add_first(rest, &mut follows) {
                    follows.union_with(&of_item(&of_rule, at));
                }
                changed |= of_rule
                    .entry(*next)
                    .or_insert_with(|| grammar.no_terminals())
                    .union_with(&follows);
            }
        }
    }
    (0..items.len()).map(|at| of_item(&of_rule, at)).collect()
}
