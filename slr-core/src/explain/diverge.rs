//! Complete inputs that make a given move at a conflict: the nonunifying counterexample of
//! Isradisaikul and Myers.
//!
//! They take a shortest lookahead-sensitive path for one item and fit the other to it, which can
//! fail for two reductions. Here the prefix is searched for both items at once.

use super::backward::{Backward, States, items_before};
use super::context::Context;
use super::example::{Choice, Example};
use super::search::{Budget, Search};
use super::shortest::{NEVER, Openings, Shortest};
use crate::{Automaton, Item, Nonterminal, Origin, StateId, Symbol, Terminal};

/// For each of one or two `items`, which all of `states` hold, a complete input that makes its move
/// there with `token` next. The inputs agree up to and including that token.
pub(super) fn diverge<'a>(
    context: &Context<'a>,
    backward: &mut Backward<'a>,
    states: Vec<StateId>,
    token: Terminal,
    items: &[Item],
    budget: &mut Budget,
) -> Option<Vec<Example>> {
    if !items.iter().all(|item| context.shortest.is_useful(item.production)) {
        return None;
    }
    let finder = Finder::new(context, token);
    let states = backward.set(states)?;
    let needy = [0, 1].map(|at| items.get(at).copied().filter(|&it| finder.needs_lookahead(it)));
    let path = finder.path(backward, states, needy, budget)?;
    let mut examples = Vec::new();
    for &item in items {
        let spine = finder.complete(&path, item, finder.needs_lookahead(item), budget)?;
        examples.push(finder.example(&spine)?);
    }
    Some(examples)
}

/// An item at the point, and then those around it, going outwards. One may have the index, among
/// what follows its child, of the symbol that supplies the lookahead.
type Spine = Vec<(Item, Option<usize>)>;

/// A complete input as the symbols on either side of the point. The first after it can begin with
/// the lookahead.
pub(super) struct Form {
    /// The index of its start symbol.
    pub(super) start: usize,
    pub(super) before: Vec<Symbol>,
    pub(super) after: Vec<Symbol>,
}

/// Finds inputs for one lookahead.
pub(super) struct Finder<'a> {
    shortest: &'a Shortest<'a>,
    automaton: &'a Automaton,
    lookahead: Openings,
}

impl<'a> Finder<'a> {
    pub(super) fn new(context: &Context<'a>, token: Terminal) -> Self {
        let Context { shortest, automaton, .. } = *context;
        Self { shortest, automaton, lookahead: shortest.openings(&[token.into()]) }
    }

    /// An input that makes the move of `item` in `state`. Each of `climbs` picks the next item
    /// around it, and from there the input is a shortest.
    pub(super) fn wander(
        &self,
        backward: &mut Backward,
        state: StateId,
        mut item: Item,
        climbs: &[usize],
        budget: &mut Budget,
    ) -> Option<Form> {
        let shortest = self.shortest;
        shortest.is_useful(item.production).then_some(())?;
        let (mut states, mut needy) = (backward.set(vec![state])?, self.needs_lookahead(item));
        let mut spine = vec![(item, None)];
        for pick in climbs {
            let below = backward.back(states, item.dot, budget)?;
            let mut ways = Vec::new();
            for &(parent, states) in backward.parents(below, shortest.lhs(item), budget).iter() {
                let rest = shortest.after_child(parent);
                ways.extend(
                    (!needy || shortest.all_nullable(rest)).then_some((parent, states, None)),
                );
                let supplier = needy.then(|| self.supplier(rest)).flatten();
                ways.extend(supplier.map(|(_, at)| (parent, states, Some(at))));
            }
            budget.spend(ways.len() / 4);
            let Some(&way) = ways.get(pick % ways.len().max(1)) else { break };
            (item, states, needy) = (way.0, way.1, needy && way.2.is_none());
            spine.push((item, way.2));
        }
        let path = self.path(backward, states, [needy.then_some(item), None], budget)?;
        spine.extend(&self.complete(&path, item, needy, budget)?[1..]);

        let mut before = Vec::new();
        spine.iter().rev().for_each(|step| before.extend_from_slice(shortest.before(step.0)));
        let mut after = spine[0].0.rest(shortest.grammar).to_vec();
        for &(parent, supplier) in &spine[1..] {
            if supplier.is_some() || !after.is_empty() {
                after.extend(&shortest.after_child(parent)[supplier.unwrap_or(0)..]);
            }
        }
        after.pop_if(|last| *last == Terminal::END.into());
        Some(Form { start: path[0].index(), before, after })
    }

    /// An item of `rule` whose next symbol can begin with the lookahead, and whose earlier symbols
    /// can be empty: the one that `pick` picks, or else the cheapest.
    pub(super) fn opening(&self, rule: Nonterminal, pick: Option<usize>) -> Option<Item> {
        let Some(pick) = pick else { return self.lookahead.get(&rule.into())?.through };
        let grammar = self.shortest.grammar;
        let useful = grammar.productions_of(rule).iter().filter(|&&id| self.shortest.is_useful(id));
        let items = Vec::from_iter(useful.filter_map(|&production| {
            Some(Item {
                production,
                dot: self.supplier(&grammar.production(production).rhs)?.1 as u32,
            })
        }));
        items.get(pick % items.len().max(1)).copied()
    }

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

    /// The states of a stack on which the lookahead is valid for each `needy` item.
    fn path(
        &self,
        backward: &mut Backward,
        states: States,
        needy: [Option<Item>; 2],
        budget: &mut Budget,
    ) -> Option<Vec<StateId>> {
        let shortest = self.shortest;
        // A node has the items that are still without the lookahead; a step, the symbols it passes.
        let mut search = Search::<_, &[Symbol]>::new();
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
        let (start, mut prefix) = backward.prefix(states);
        for passed in search.steps_back(route) {
            prefix.extend_from_slice(passed);
        }
        let mut path = vec![start];
        for symbol in prefix {
            path.push(self.automaton.state(*path.last()?).row.successor(symbol)?);
        }
        Some(path)
    }

    /// The spine of the shortest input whose parse has `item` on top of the stack `path`.
    fn complete(
        &self,
        path: &[StateId],
        item: Item,
        needy: bool,
        budget: &mut Budget,
    ) -> Option<Spine> {
        let shortest = self.shortest;
        // A node is a phrase: where it begins, what it is, and whether it lacks the lookahead.
        let phrase =
            |top: usize, item: Item, needy| (top - item.dot as usize, shortest.lhs(item), needy);
        let mut search = Search::new();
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
        let mut spine = search.steps_back(route);
        spine.reverse();
        Some(spine)
    }

    fn example(&self, spine: &Spine) -> Option<Example> {
        let mut choices = Vec::new();
        for &(parent, supplier) in spine[1..].iter().filter(|_| self.needs_lookahead(spine[0].0)) {
            let choice = |at| if supplier == Some(at) { Choice::Lookahead } else { Choice::Brief };
            choices.extend((0..self.shortest.after_child(parent).len()).map(choice));
        }
        let items: Vec<_> = spine.iter().map(|step| step.0).collect();
        Example::new(self.shortest, &self.lookahead, &items, &choices)
    }
}
