//! Searches for one input with two parses: the unifying counterexample of Isradisaikul and Myers,
//! "Finding Counterexamples from Parsing Conflicts" (2015).
//!
//! As in the paper, two derivations grow outwards from the conflict's items over a common stack,
//! until they are the same nonterminal with the same leaves. The departures from it:
//!
//! - The search is A* on the length of the example, so the first one found is a shortest.
//! - It stands in sets of states, and so need not be confined to one path through the automaton.
//! - A derivation is just its outermost item and its unmatched symbols, so that different routes
//!   to the same position are searched once.

use super::backward::{Backward, States};
use super::context::Context;
use super::dispute::Group;
use super::example::{Choice, Example};
use super::search::{Budget, Route, Search, Visit};
use super::shortest::{NEVER, Openings, Shortest};
use crate::sorting::grouped;
use crate::{Item, Origin, ProductionId, StateId, Symbol, Terminal, TerminalSet};

/// Proof that a group's conflicts come from an ambiguity.
pub(super) struct Ambiguity {
    /// The items in conflict: the one at fault, and its rival.
    pub(super) items: [Item; 2],
    /// The parse that each of them leads to.
    pub(super) parses: [Example; 2],
    /// Whether the declared precedence allows both. If not, no pair that it allows was found.
    pub(super) heeds_precedence: bool,
}

/// One of the two derivations.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Side {
    /// Its outermost production, with the dot where the common stack has been traced back to.
    item: Item,
    /// Its symbols after the point that the other side has yet to match.
    unmatched: Vec<Symbol>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Position {
    states: States,
    sides: [Side; 2],
    /// Whether the lookahead has been matched.
    begun: bool,
    /// The second side is rewriting its next symbol, so the first must keep its own. Without this
    /// rule the search would try every interleaving of the two.
    frozen: bool,
}

#[derive(Clone, Copy)]
enum Step {
    Begin([Item; 2]),
    Back,
    Climb(usize, Item),
    Rewrite(usize, Choice),
    Match(Choice),
}

struct Unifier<'a, 'b> {
    shortest: &'a Shortest<'a>,
    backward: &'b mut Backward<'a>,
    search: Search<Position, Step>,
    tokens: TerminalSet,
    lookahead: Openings,
    /// By nonterminal, once it is asked about: the symbols that can begin with it.
    openings: Vec<Option<Openings>>,
}

/// Finds the shortest input with two parses that any of the group's incurable disputes causes.
pub(super) fn unify<'a>(
    context: &Context<'a>,
    backward: &mut Backward<'a>,
    group: &Group,
    budget: &mut Budget,
) -> Option<Ambiguity> {
    let shortest = context.shortest;
    let mut tokens = context.grammar.no_terminals();
    let mut seeds = Vec::new();
    for ((token, items), states) in group.pairs(context) {
        budget.spend(states.len());
        tokens.insert(token);
        let shifted = group.first().rival.is_none().then_some(token);
        states.into_iter().for_each(|state| seeds.push(((shifted, items), state)));
    }
    let mut seeds = grouped(seeds);
    // With n operators there are n² plain cases. Search only the one with the best example.
    let plain = seeds.iter().map(|seed| seed.0).filter(|key| is_plain_pair(shortest, key.1));
    let best = plain.min_by_key(|(_, [reduced, shifted])| {
        let length = |item: &Item| shortest.total(&context.grammar.production(item.production).rhs);
        (length(reduced) + length(shifted), reduced.production != shifted.production)
    });
    seeds.retain(|&(key, _)| Some(key) == best || !is_plain_pair(shortest, key.1));
    let lookahead = shortest.openings(&Vec::from_iter(tokens.iter().map(Symbol::from)));
    budget.spend(2 * lookahead.len());
    let (search, openings) = (Search::new(), vec![None; context.grammar.nonterminals.len()]);
    let mut unifier = Unifier { shortest, backward, search, tokens, lookahead, openings };
    for ((_, items), states) in seeds {
        unifier.begin(items, states);
    }

    let mut ruled_out = None;
    while let Some((route, states)) = unifier.find(budget)
        && let Some((items, parses)) = unifier.parses(route)
    {
        let Context { grammar, analysis, open, .. } = *context;
        let mut states = unifier.backward.members(states).iter();
        let heeds_precedence = states.any(|&state| {
            budget.spend(parses[0].pieces.len());
            parses.iter().all(|parse| open.admits((grammar, analysis), parse, state, None))
        });
        let ambiguity = Ambiguity { items, parses, heeds_precedence };
        if heeds_precedence {
            return Some(ambiguity);
        }
        ruled_out.get_or_insert(ambiguity);
    }
    ruled_out
}

/// Whether the items are `A → α A •` and `A → A • β`, which always give `α A β` two parses.
pub(super) fn is_plain_pair(shortest: &Shortest, [reduced, shifted]: [Item; 2]) -> bool {
    let rule = shortest.lhs(reduced);
    shortest.lhs(shifted) == rule
        && shortest.before(shifted) == [rule.into()]
        && shifted.next_symbol(shortest.grammar).is_some()
        && shortest.is_useful(reduced.production)
        && shortest.is_useful(shifted.production)
}

impl Unifier<'_, '_> {
    fn begin(&mut self, items: [Item; 2], states: Vec<StateId>) {
        let shortest = self.shortest;
        let sides = items.map(|item| match shortest.grammar.origin(shortest.lhs(item)) {
            Origin::Augmented => Side { item, unmatched: vec![Terminal::END.into()] },
            _ => Side { item, unmatched: item.rest(shortest.grammar).to_vec() },
        });
        if items.iter().all(|item| shortest.is_useful(item.production))
            && let Some(states) = self.backward.set(states)
        {
            let position = Position { states, sides, begun: false, frozen: false };
            let cost = self.estimate(&position);
            self.search.offer(position, cost, None, Step::Begin(items));
        }
    }

    /// Goes on to the next ambiguity, and the states in which it can begin.
    fn find(&mut self, budget: &mut Budget) -> Option<(Route, States)> {
        while !budget.is_spent() {
            let mut visit = self.search.visit().filter(|visit| visit.cost < NEVER)?;
            let Position { sides, states, .. } = &visit.node;
            let root = self.shortest.lhs(sides[0].item);
            if sides.iter().all(|side| side.item.dot == 0 && side.unmatched.is_empty())
                && root == self.shortest.lhs(sides[1].item)
                // A tail is only part of what the author wrote as one phrase.
                && self.shortest.grammar.origin(root) != Origin::Tail
            {
                return Some((visit.route, *states));
            }
            budget.spend(4 + (sides[0].unmatched.len() + sides[1].unmatched.len()) / 4);
            visit.cost -= self.estimate(&visit.node);
            match (sides[0].unmatched.first(), sides[1].unmatched.first()) {
                (Some(&first), Some(&second)) => self.go_right(&visit, [first, second], budget),
                _ => self.go_left(&visit, budget),
            }
        }
        None
    }

    /// Matches the sides' next symbols, or rewrites one of them.
    fn go_right(&mut self, from: &Visit<Position>, heads: [Symbol; 2], budget: &mut Budget) {
        let Shortest { grammar, analysis, .. } = *self.shortest;
        if heads[0] == heads[1] {
            let price = match from.node.begun {
                true => Some((self.shortest.cost(heads[0]), Choice::Brief)),
                false => self.lookahead.get(&heads[0]).map(|way| (way.cost, Choice::Lookahead)),
            };
            if let Some((cost, choice)) = price {
                let mut next = Position { begun: true, frozen: false, ..from.node.clone() };
                next.sides.iter_mut().for_each(|side| _ = side.unmatched.remove(0));
                self.offer(from, next, cost, Step::Match(choice), budget);
            }
        }
        for side in usize::from(from.node.frozen)..2 {
            let Symbol::Nonterminal(head) = heads[side] else { continue };
            if analysis.is_nullable(head.into()) {
                self.rewrite(from, side, None, budget);
            }
            if side == 1 && !self.can_begin_with(heads[1], heads[0], budget) {
                continue;
            }
            budget.spend(grammar.productions_of(head).len() / 8);
            for &id in grammar.productions_of(head) {
                let fits = match (grammar.production(id).rhs.first(), heads[1 - side]) {
                    (None, _) => false,
                    (Some(&Symbol::Terminal(ours)), Symbol::Terminal(theirs)) => ours.0 == theirs.0,
                    (Some(Symbol::Terminal(_)), Symbol::Nonterminal(_)) => side == 0,
                    (Some(Symbol::Nonterminal(_)), _) => true,
                };
                if fits && self.shortest.is_useful(id) {
                    self.rewrite(from, side, Some(id), budget);
                }
            }
        }
    }

    /// Replaces a side's next symbol by a production's symbols, or else by nothing.
    fn rewrite(
        &mut self,
        from: &Visit<Position>,
        side: usize,
        production: Option<ProductionId>,
        budget: &mut Budget,
    ) {
        let mut next = from.node.clone();
        next.frozen |= side == 1 && !next.sides[0].unmatched.is_empty();
        let old = &from.node.sides[side].unmatched;
        let (symbols, cost, choice) = match production {
            Some(id) => (&self.shortest.grammar.production(id).rhs[..], 0, Choice::Expand(id)),
            None => (&[][..], self.shortest.cost(old[0]), Choice::Brief),
        };
        next.sides[side].unmatched = [symbols, &old[1..]].concat();
        self.offer(from, next, cost, Step::Rewrite(side, choice), budget);
    }

    /// A side has run out of symbols, so it needs an item around it, unless the other ends too.
    fn go_left(&mut self, from: &Visit<Position>, budget: &mut Budget) {
        let shortest = self.shortest;
        let Position { states, sides, .. } = &from.node;
        for (at, Side { unmatched, .. }) in sides.iter().enumerate() {
            if !unmatched.is_empty() && shortest.all_nullable(unmatched) {
                self.rewrite(from, at, None, budget);
            }
        }
        let common = sides[0].item.dot.min(sides[1].item.dot);
        if common > 0 {
            let Some(states) = self.backward.back(*states, common, budget) else { return };
            let mut next = Position { states, ..from.node.clone() };
            next.sides.iter_mut().for_each(|side| side.item.dot -= common);
            let passed = &shortest.before(sides[0].item)[next.sides[0].item.dot as usize..];
            return self.offer(from, next, shortest.total(passed), Step::Back, budget);
        }
        for (at, side) in sides.iter().enumerate().filter(|(_, side)| side.item.dot == 0) {
            let other = &sides[1 - at];
            if other.item.dot == 0 && !shortest.all_nullable(&side.unmatched) {
                continue;
            }
            let parents = self.backward.parents(*states, shortest.lhs(side.item), budget);
            for &(parent, states) in parents.iter() {
                let mut next = Position { states, ..from.node.clone() };
                next.sides[at].item = parent;
                next.sides[at].unmatched.extend_from_slice(shortest.after_child(parent));
                self.offer(from, next, 0, Step::Climb(at, parent), budget);
            }
        }
    }

    fn offer(
        &mut self,
        from: &Visit<Position>,
        next: Position,
        cost: u32,
        step: Step,
        budget: &mut Budget,
    ) {
        budget.spend(1 + (next.sides[0].unmatched.len() + next.sides[1].unmatched.len()) / 16);
        if self.may_agree(&next) {
            let cost = from.cost + cost + self.estimate(&next);
            self.search.offer(next, cost, Some(from.route), step);
        }
    }

    /// The least that the example must still grow by.
    fn estimate(&self, position: &Position) -> u32 {
        let [first, second] = &position.sides;
        let longer = if first.item.dot > second.item.dot { first.item } else { second.item };
        let shortest = self.shortest;
        shortest.total(shortest.before(longer))
            + shortest.total(&first.unmatched).max(shortest.total(&second.unmatched))
    }

    /// Whether some token could come next on both sides.
    fn may_agree(&self, position: &Position) -> bool {
        let [first, second] = &position.sides;
        let (mut ours, mut theirs) = (&first.unmatched[..], &second.unmatched[..]);
        while let ([Symbol::Terminal(one), rest @ ..], [Symbol::Terminal(other), others @ ..]) =
            (ours, theirs)
        {
            if one.0 != other.0 {
                return false;
            }
            (ours, theirs) = (rest, others);
        }
        let next = |symbols: &[Symbol], item: Item| {
            let Shortest { grammar, analysis, .. } = self.shortest;
            let mut next = grammar.no_terminals();
            if analysis.add_first(symbols, &mut next) {
                next.union_with(analysis.follow(self.shortest.lhs(item)));
            }
            next
        };
        let mut both = next(ours, first.item).intersection(&next(theirs, second.item));
        if !position.begun && ours.len() == first.unmatched.len() {
            both = both.intersection(&self.tokens);
        }
        !both.is_empty()
    }

    fn can_begin_with(&mut self, symbol: Symbol, first: Symbol, budget: &mut Budget) -> bool {
        let Symbol::Nonterminal(wanted) = first else { return true };
        let openings = self.openings[wanted.index()].get_or_insert_with(|| {
            let openings = self.shortest.openings(&[first]);
            budget.spend(2 * openings.len());
            openings
        });
        openings.contains_key(&symbol)
    }

    fn parses(&self, route: Route) -> Option<([Item; 2], [Example; 2])> {
        let (mut spines, mut choices) = ([Vec::new(), Vec::new()], [Vec::new(), Vec::new()]);
        for &step in self.search.steps_back(route).iter().rev() {
            match step {
                Step::Begin(items) => spines = items.map(|item| vec![item]),
                Step::Back => {}
                Step::Climb(side, parent) => spines[side].push(parent),
                Step::Rewrite(side, choice) => choices[side].push(choice),
                Step::Match(choice) => choices.iter_mut().for_each(|side| side.push(choice)),
            }
        }
        let parse =
            |at: usize| Example::new(self.shortest, &self.lookahead, &spines[at], &choices[at]);
        Some(([spines[0][0], spines[1][0]], [parse(0)?, parse(1)?]))
    }
}
