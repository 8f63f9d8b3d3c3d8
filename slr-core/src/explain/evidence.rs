//! Decides which case a group of conflicts is, and gathers what proves it.

use super::backward::Backward;
use super::context::Context;
use super::dispute::{Dispute, Group};
use super::diverge::diverge;
use super::example::{Example, Piece};
use super::search::{Budget, Search};
use super::unify::{Ambiguity, unify};
use crate::{
    Algorithm, Item, Nonterminal, Origin, Production, ProductionId, StateId, Symbol, Terminal,
};

/// The steps for one search for complete inputs. These need few, so they have no common budget.
const STEPS_TO_DIVERGE: usize = 20_000;
/// How many pairs of items may be tried for complete inputs.
const PAIRS_TO_DIVERGE: usize = 6;

/// Why a conflict arises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Case {
    /// A stronger algorithm does not have it. The fix names the weakest.
    WeakAlgorithm,
    /// The examples are two parses of one input.
    Ambiguous,
    /// The examples are complete inputs that agree up to and including the lookahead. No input with
    /// two parses was found, although there may be one.
    Lookahead,
    /// No example was found or, past the first ten explanations, none may have been sought.
    Unknown,
}

/// A group, and what is known of it.
pub(super) struct Finding<'g> {
    pub(super) group: &'g Group,
    /// The items that the proof is about: the one at fault, and its rival.
    pub(super) items: [Item; 2],
    pub(super) proof: Proof,
    /// False if the declared precedence rules out an example, and none better was found.
    pub(super) heeds_precedence: bool,
}

pub(super) enum Proof {
    /// A reduction is made on a token that cannot follow it there.
    Spurious {
        rule: Nonterminal,
        /// A prefix that leads to the conflict.
        place: Option<Example>,
        /// The item in which the token does follow, if it is in FOLLOW at all.
        elsewhere: Option<Item>,
    },
    /// Each reduction is right after a prefix of its own, and LALR(1) does not keep them apart.
    Merged([Example; 2]),
    /// Two parses of one input.
    TwoParses([Example; 2]),
    /// Inputs that differ only after the lookahead.
    TwoInputs([Example; 2]),
    None,
}

impl<'g> Finding<'g> {
    /// Only looks for an ambiguity, within `budget`.
    pub(super) fn quick<'a>(
        context: &Context<'a>,
        backward: &mut Backward<'a>,
        group: &'g Group,
        budget: &mut Budget,
    ) -> Self {
        let first = group.first();
        if first.cure.is_none()
            && !budget.is_spent()
            && let Some(Ambiguity { items, parses, heeds_precedence }) =
                unify(context, backward, group, budget)
        {
            return Self { group, items, proof: Proof::TwoParses(parses), heeds_precedence };
        }
        let items = [first.item(context.grammar), first.rival_items(context)[0]];
        Self { group, items, proof: Proof::None, heeds_precedence: true }
    }

    /// Finds the proof for the other cases.
    pub(super) fn complete<'a>(&mut self, context: &Context<'a>, backward: &mut Backward<'a>) {
        let (first, is_ambiguous) = (self.group.first(), matches!(self.proof, Proof::TwoParses(_)));
        match first.cure {
            Some(Algorithm::Ielr) => {
                self.proof = merged(context, backward, first, self.items).unwrap_or(Proof::None);
            }
            Some(_) => self.proof = spurious(context, backward, first, self.items),
            None if is_ambiguous && self.heeds_precedence => {}
            None => match two_inputs(context, backward, self.group) {
                Some(found) if found.heeds_precedence || !is_ambiguous => *self = found,
                _ => {}
            },
        }
    }

    pub(super) fn drop_what_precedence_rules_out(&mut self) {
        if !self.heeds_precedence {
            (self.proof, self.heeds_precedence) = (Proof::None, true);
        }
    }

    pub(super) fn examples(&self) -> Option<&[Example; 2]> {
        match &self.proof {
            Proof::Merged(both) | Proof::TwoParses(both) | Proof::TwoInputs(both) => Some(both),
            Proof::Spurious { .. } | Proof::None => None,
        }
    }

    pub(super) fn case(&self) -> Case {
        match self.proof {
            _ if self.group.first().cure.is_some() => Case::WeakAlgorithm,
            Proof::TwoParses(..) => Case::Ambiguous,
            Proof::TwoInputs(_) => Case::Lookahead,
            _ => Case::Unknown,
        }
    }

    /// The production to name for one of the two `items`, which is another only for a repetition's.
    /// It is at best one that has no attribute yet, and that the example shows.
    pub(super) fn host(&self, context: &Context, side: usize) -> ProductionId {
        let (grammar, item) = (context.grammar, self.items[side]);
        if grammar.origin(context.shortest.lhs(item)) != Origin::Repetition {
            return item.production;
        }
        let is_shown =
            |id| self.examples().is_some_and(|it| it[side].pieces.contains(&Piece::Open(id)));
        let hosts = self.group.hosts(context, item).into_iter();
        let is_marked = |it: &Production| it.prefer.is_some() || it.fork.is_some();
        let best = hosts.min_by_key(|&id| (is_marked(grammar.production(id)), !is_shown(id)));
        best.unwrap_or(item.production)
    }

    /// The lookahead that the proof is about.
    pub(super) fn token(&self, context: &Context) -> Terminal {
        let shown = match &self.proof {
            Proof::TwoParses([example, _]) | Proof::TwoInputs([example, _]) => example.lookahead(),
            _ => None,
        };
        match shown.or(self.items[1].next_symbol(context.grammar)) {
            Some(Symbol::Terminal(token)) => token,
            _ => self.group.first().token,
        }
    }
}

fn spurious(
    context: &Context,
    backward: &mut Backward,
    dispute: &Dispute,
    items: [Item; 2],
) -> Proof {
    let rule = context.shortest.lhs(items[usize::from(dispute.rival_is_spurious)]);
    let prefix = backward.set(vec![dispute.state]).map(|states| backward.prefix(states).1);
    let place = prefix.and_then(|prefix| Example::prefix(context.shortest, &prefix));
    Proof::Spurious { rule, place, elsewhere: follow_source(context, rule, dispute.token) }
}

/// The nearest item that puts `token` in FOLLOW of `rule`. Its next symbol is `rule`, or something
/// that `rule` can end.
fn follow_source(context: &Context, rule: Nonterminal, token: Terminal) -> Option<Item> {
    let Context { grammar, analysis, shortest, .. } = *context;
    let mut uses = vec![Vec::new(); grammar.symbol_count()];
    for (production, user) in grammar.productions().filter(|(_, p)| analysis.is_reachable(p.lhs)) {
        for (dot, &symbol) in (0..).zip(&user.rhs) {
            uses[grammar.number_of(symbol)].push(Item { production, dot });
        }
    }
    let mut search = Search::new();
    search.offer(rule, 0, None, ());
    loop {
        let visit = search.visit()?;
        for &item in &uses[grammar.number_of(visit.node.into())] {
            let mut next = grammar.no_terminals();
            if analysis.add_first(shortest.after_child(item), &mut next) {
                search.offer(shortest.lhs(item), visit.cost + 1, None, ());
            }
            if next.contains(token) {
                return Some(item);
            }
        }
    }
}

fn merged<'a>(
    context: &Context<'a>,
    backward: &mut Backward<'a>,
    dispute: &Dispute,
    items: [Item; 2],
) -> Option<Proof> {
    let [first, second] = items.map(|item| {
        let budget = &mut Budget(STEPS_TO_DIVERGE);
        diverge(context, backward, vec![dispute.state], dispute.token, &[item], budget)?.pop()
    });
    Some(Proof::Merged([first?, second?]))
}

/// The shortest pair of inputs among the group's first few pairs of items.
fn two_inputs<'a, 'g>(
    context: &Context<'a>,
    backward: &mut Backward<'a>,
    group: &'g Group,
) -> Option<Finding<'g>> {
    let Context { grammar, analysis, open, .. } = *context;
    let is_admitted = |input: &Example| {
        let mut starts = (0..grammar.starts.len()).map(StateId::new);
        starts.any(|start| open.admits((grammar, analysis), input, start, Some(Terminal::END)))
    };
    let pairs = group.pairs(context).into_iter().take(PAIRS_TO_DIVERGE);
    let found = pairs.filter_map(|((token, items), states)| {
        let budget = &mut Budget(STEPS_TO_DIVERGE);
        let inputs = diverge(context, backward, states, token, &items, budget)?;
        let inputs: [Example; 2] = inputs.try_into().ok()?;
        Some((inputs.iter().all(is_admitted), items, inputs))
    });
    let differ = |[first, second]: &[Example; 2]| first.input() != second.input();
    let length = |[first, second]: &[Example; 2]| first.input().len() + second.input().len();
    let (heeds_precedence, items, inputs) =
        found.min_by_key(|(heeds, _, inputs)| (!heeds, differ(inputs), length(inputs)))?;
    // If the inputs turn out equal, as they must at the end of the input, that proves more.
    let proof = if differ(&inputs) { Proof::TwoInputs(inputs) } else { Proof::TwoParses(inputs) };
    Some(Finding { group, items, proof, heeds_precedence })
}
