//! Decides which case a group of conflicts is, and gathers what proves it.

use std::collections::{BTreeMap, BTreeSet};

use super::backward::Backward;
use super::dispute::{Dispute, Group};
use super::diverge::diverge;
use super::example::{Example, Piece};
use super::search::{Budget, Search};
use super::unify::{Ambiguity, unify};
use super::{Case, Context};
use crate::{Algorithm, Item, Nonterminal, Origin, ProductionId, Symbol, Terminal};

/// The steps for one search for complete inputs. These need few, so they have no common budget.
const STEPS_TO_DIVERGE: usize = 20_000;
/// How many pairs of items may be tried for complete inputs.
const PAIRS_TO_DIVERGE: usize = 6;

/// A group, and what is known of it.
pub(super) struct Finding {
    pub(super) group: Group,
    /// The items that the proof is about: the one at fault, and its rival.
    pub(super) items: [Item; 2],
    pub(super) proof: Proof,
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
    /// Two parses of one input, and the shifted tokens that are known to have such an input.
    TwoParses([Example; 2], BTreeSet<Terminal>),
    /// Inputs that differ only after the lookahead.
    TwoInputs([Example; 2]),
    None,
}

impl Finding {
    /// Only looks for an ambiguity, within `budget`.
    pub(super) fn quick<'a>(
        context: &Context<'a>,
        backward: &mut Backward<'a>,
        group: Group,
        budget: &mut Budget,
    ) -> Self {
        let first = group.first();
        if first.cure.is_none()
            && !budget.is_spent()
            && let Some(Ambiguity { items, parses, tokens }) =
                unify(context, backward, &group, budget)
        {
            return Self { group, items, proof: Proof::TwoParses(parses, tokens) };
        }
        let items = [first.item(context.grammar), first.rival_items(context)[0]];
        Self { group, items, proof: Proof::None }
    }

    /// Finds the proof for the other cases.
    pub(super) fn complete<'a>(&mut self, context: &Context<'a>, backward: &mut Backward<'a>) {
        let first = *self.group.first();
        let found = match first.cure {
            _ if matches!(self.proof, Proof::TwoParses(..)) => None,
            Some(Algorithm::Ielr) => merged(context, backward, &first, self.items),
            Some(_) => Some(spurious(context, backward, &first, self.items)),
            None => two_inputs(context, backward, &self.group).map(|(items, proof)| {
                self.items = items;
                proof
            }),
        };
        if let Some(proof) = found {
            self.proof = proof;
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
    /// It is at best one that has no `#[prefer]` yet, and that the example shows.
    pub(super) fn host(&self, context: &Context, side: usize) -> ProductionId {
        let (grammar, item) = (context.grammar, self.items[side]);
        if grammar.origin(context.shortest.lhs(item)) != Origin::Repetition {
            return item.production;
        }
        let is_shown = |id| match &self.proof {
            Proof::Merged(both) | Proof::TwoParses(both, _) | Proof::TwoInputs(both) => {
                both[side].pieces.contains(&Piece::Open(id))
            }
            Proof::Spurious { .. } | Proof::None => false,
        };
        let hosts = self.group.hosts(context, item).into_iter();
        let best = hosts.min_by_key(|&id| (grammar.production(id).prefer.is_some(), !is_shown(id)));
        best.unwrap_or(item.production)
    }

    /// The lookahead that the proof is about.
    pub(super) fn token(&self, context: &Context) -> Terminal {
        let shown = match &self.proof {
            Proof::TwoParses([example, _], _) | Proof::TwoInputs([example, _]) => {
                example.lookahead()
            }
            _ => None,
        };
        match shown.or(self.items[1].next_symbol(context.grammar)) {
            Some(Symbol::Terminal(token)) => token,
            _ => self.group.first().token,
        }
    }

    /// Whether an input with two parses is known for `dispute`, or for one just like it.
    pub(super) fn covers(&self, dispute: &Dispute) -> bool {
        matches!(&self.proof, Proof::TwoParses(_, tokens) if tokens.contains(&dispute.token))
            && dispute.cure.is_none()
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
    let mut uses: BTreeMap<Symbol, Vec<Item>> = BTreeMap::new();
    for (production, user) in grammar.productions().filter(|(_, p)| analysis.is_reachable(p.lhs)) {
        for (dot, &symbol) in (0..).zip(&user.rhs) {
            uses.entry(symbol).or_default().push(Item { production, dot });
        }
    }
    let mut search = Search::new();
    search.offer(rule, 0, None, ());
    loop {
        let visit = search.visit()?;
        for &item in uses.get(&visit.node.into()).into_iter().flatten() {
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
        let [input] =
            diverge(context, backward, vec![dispute.state], dispute.token, [item], budget)?;
        Some(input)
    });
    Some(Proof::Merged([first?, second?]))
}

/// The shortest pair of inputs among the group's first few pairs of items.
fn two_inputs<'a>(
    context: &Context<'a>,
    backward: &mut Backward<'a>,
    group: &Group,
) -> Option<([Item; 2], Proof)> {
    let pairs = group.pairs(context).into_iter().take(PAIRS_TO_DIVERGE);
    let found = pairs.filter_map(|((token, items), states)| {
        let budget = &mut Budget(STEPS_TO_DIVERGE);
        Some((token, items, diverge(context, backward, states, token, items, budget)?))
    });
    let differ = |[first, second]: &[Example; 2]| first.input().ne(second.input());
    let length = |inputs: &[Example; 2]| inputs.iter().flat_map(Example::input).count();
    let (token, items, inputs) =
        found.min_by_key(|(.., inputs)| (differ(inputs), length(inputs)))?;
    // If the inputs turn out equal, as they must at the end of the input, that proves more.
    let proof = match differ(&inputs) {
        true => Proof::TwoInputs(inputs),
        false => Proof::TwoParses(inputs, BTreeSet::from([token])),
    };
    Some((items, proof))
}
