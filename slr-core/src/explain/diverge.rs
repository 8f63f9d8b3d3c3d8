//! Complete inputs that make a given move at a conflict: the nonunifying counterexample of
//! Isradisaikul and Myers.
//!
//! They take a shortest lookahead-sensitive path for one item and fit the other to it, which can
//! fail for two reductions. Here the prefix is searched for both items at once.

use super::Context;
use super::backward::{Backward, States, items_before};
use super::example::{Choice, Example};
use super::search::{Budget, Search};
use super::shortest::{NEVER, Openings, Shortest};
use crate::{Automaton, Item, Origin, StateId, Symbol, Terminal};

/// For each of `items`, which all of `states` hold, a complete input that makes its move there with
/// `token` next. The inputs agree up to and including that token.
pub(super) fn diverge<'a, const N: usize>(
    context: &Context<'a>,
    backward: &mut Backward<'a>,
    states: Vec<StateId>,
    token: Terminal,
    items: [Item; N],
    budget: &mut Budget,
) -> Option<[Example; N]> {
    let Context { shortest, automaton, .. } = *context;
    if !items.iter().all(|item| shortest.is_useful(item.production)) {
        return None;
    }
    let finder = Finder { shortest, automaton, lookahead: shortest.openings([token.into()]) };
    let states = backward.set(states)?;
    let path = finder.path(backward, states, items, budget)?;
    let examples = items.iter().map(|&item| finder.complete(&path, item, budget));
    examples.collect::<Option<Vec<_>>>()?.try_into().ok()
}

struct Finder<'a> {
    shortest: &'a Shortest<'a>,
    automaton: &'a Automaton,
    lookahead: Openings,
}

impl Finder<'_> {
    /// Whether `item` relies on the items around it for the lookahead.
    fn needs_lookahead(&self, item: Item) -> bool {
        let grammar = self.shortest.grammar;
        item.rest(grammar).is_empty()
            && grammar.origin(self.shortest.lhs(item)) != Origin::Augmented
    }

    /// The least cost of writing `symbols` with the lookahead first, and the one that supplies it.
    fn supplier(&self, symbols: &[Symbol]) -> Option<(u32, usize)> {
        let shortest = self.shortest;
        let empty = symbols.iter().take_while(|&&each| shortest.analysis.is_nullable(each)).count();
        let candidates = symbols.iter().enumerate().take(empty + 1);
        let priced = candidates.filter_map(|(at, symbol)| {
            Some((self.lookahead.get(symbol)?.cost + shortest.total(&symbols[at + 1..]), at))
        });
        priced.min()
    }

    /// The states of a stack on which the lookahead is valid for all of `items`.
    fn path<const N: usize>(
        &self,
        backward: &mut Backward,
        states: States,
        items: [Item; N],
        budget: &mut Budget,
    ) -> Option<Vec<StateId>> {
        let shortest = self.shortest;
        // A node has the items that are still without the lookahead; a step, the symbols it passes.
        let mut search = Search::<_, &[Symbol]>::new();
        let needy = items.map(|item| self.needs_lookahead(item).then_some(item));
        search.offer((states, needy), backward.distance(states), None, &[]);
        let (route, states) = loop {
            let visit = search.visit().filter(|visit| visit.cost < NEVER && !budget.is_spent())?;
            let ((states, mut needy), from) = (visit.node, Some(visit.route));
            let cost = visit.cost - backward.distance(states);
            let waiting = needy.iter().enumerate().filter_map(|(at, item)| Some((at, (*item)?)));
            let Some((at, item)) = waiting.min_by_key(|(_, item)| item.dot) else {
                break (visit.route, states);
            };
            budget.spend(2);
            if item.dot > 0 {
                needy.iter_mut().flatten().for_each(|each| each.dot -= item.dot);
                let Some(states) = backward.back(states, item.dot, budget) else { continue };
                let passed = shortest.before(item);
                let cost = cost + shortest.total(passed) + backward.distance(states);
                search.offer((states, needy), cost, from, passed);
                continue;
            }
            for &(parent, states) in backward.parents(states, shortest.lhs(item), budget).iter() {
                budget.spend(1);
                let rest = shortest.after_child(parent);
                let supplied = self.supplier(rest).map(|(cost, _)| (None, cost));
                let deferred = shortest.all_nullable(rest).then_some((Some(parent), 0));
                for (still_needy, extra) in supplied.into_iter().chain(deferred) {
                    needy[at] = still_needy;
                    let cost = cost + extra + backward.distance(states);
                    search.offer((states, needy), cost, from, &[]);
                }
            }
        };
        let (start, prefix) = backward.prefix(states);
        let mut path = vec![start];
        for &symbol in prefix.iter().chain(search.steps_back(route).flatten()) {
            path.push(self.automaton.state(*path.last()?).row.successor(symbol)?);
        }
        Some(path)
    }

    /// The shortest input whose parse has `item` on top of the stack `path`.
    fn complete(&self, path: &[StateId], item: Item, budget: &mut Budget) -> Option<Example> {
        let shortest = self.shortest;
        // A node is a phrase: where it begins, what it is, and whether it lacks the lookahead.
        let phrase =
            |top: usize, item: Item, needy| (top - item.dot as usize, shortest.lhs(item), needy);
        let mut search = Search::new();
        let needy = self.needs_lookahead(item);
        search.offer(phrase(path.len() - 1, item, needy), 0, None, (item, None));
        let route = loop {
            let visit = search.visit().filter(|visit| visit.cost < NEVER && !budget.is_spent())?;
            let ((depth, child, needy), from) = (visit.node, Some(visit.route));
            if shortest.grammar.origin(child) == Origin::Augmented {
                break visit.route;
            }
            let parents = items_before(self.automaton, path[depth], child.into());
            for parent in parents.filter(|parent| shortest.is_useful(parent.production)) {
                budget.spend(1);
                let rest = shortest.after_child(parent);
                if !needy || shortest.all_nullable(rest) {
                    let cost = visit.cost + shortest.total(rest);
                    search.offer(phrase(depth, parent, needy), cost, from, (parent, None));
                }
                if needy && let Some((cost, at)) = self.supplier(rest) {
                    let step = (parent, Some(at));
                    search.offer(phrase(depth, parent, false), visit.cost + cost, from, step);
                }
            }
        };
        let mut steps: Vec<_> = search.steps_back(route).collect();
        steps.reverse();
        let mut choices = Vec::new();
        for &(parent, supplier) in steps[1..].iter().filter(|_| needy) {
            let choice = |at| if supplier == Some(at) { Choice::Lookahead } else { Choice::Brief };
            choices.extend((0..shortest.after_child(parent).len()).map(choice));
        }
        let spine: Vec<_> = steps.iter().map(|step| step.0).collect();
        Example::new(shortest, &self.lookahead, &spine, &choices)
    }
}
