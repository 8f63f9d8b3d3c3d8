//! Splits conflicts into pairs of moves, finds the algorithm that tells each pair apart, and
//! groups the pairs by cause.

use std::cell::OnceCell;
use std::collections::HashMap;

use super::backward::items_before;
use super::context::Context;
use crate::sorting::{grouped, sort_by_key, sorted_set};
use crate::{
    Algorithm, AlternativeId, Automaton, Conflict, ConflictKind, Grammar, Item, Nonterminal,
    Origin, ProductionId, StateId, Terminal, TerminalSet,
};

/// A reduction, and one other move in the same cell.
#[derive(Clone, Copy)]
pub(super) struct Dispute {
    /// The cell's index in [`Context::conflicts`].
    pub(super) conflict: usize,
    pub(super) state: StateId,
    pub(super) token: Terminal,
    pub(super) production: ProductionId,
    /// An earlier production that could be reduced too; `None` for the shift.
    pub(super) rival: Option<ProductionId>,
    /// The weakest algorithm under which no cell has both moves.
    pub(super) cure: Option<Algorithm>,
    /// Whether it is the rival that the cure stops from being reduced.
    pub(super) rival_is_spurious: bool,
}

impl Dispute {
    /// The item that would be reduced.
    pub(super) fn item(&self, grammar: &Grammar) -> Item {
        Item::complete(grammar, self.production)
    }

    /// The items that call for the other move.
    pub(super) fn rival_items(&self, context: &Context) -> Vec<Item> {
        let Context { grammar, automaton, .. } = *context;
        match (self.rival, self.token) {
            (Some(rival), _) => vec![Item::complete(grammar, rival)],
            (None, Terminal::END) => {
                let accepts = grammar.starts.iter().map(|s| Item::complete(grammar, s.production));
                accepts.filter(|item| automaton.state(self.state).kernel.contains(item)).collect()
            }
            (None, token) => items_before(automaton, self.state, token.into()).collect(),
        }
    }
}

/// A lookahead, and two items that disagree on it.
pub(super) type Pair = (Terminal, [Item; 2]);

/// Disputes with one cause, which get one message.
pub(super) struct Group {
    /// Never empty. The incurable come first, then those that need the strongest algorithm.
    pub(super) disputes: Vec<Dispute>,
}

impl Group {
    pub(super) fn first(&self) -> &Dispute {
        &self.disputes[0]
    }

    pub(super) fn kind(&self) -> ConflictKind {
        match self.first().rival {
            None => ConflictKind::ShiftReduce,
            Some(_) => ConflictKind::ReduceReduce,
        }
    }

    /// The disputes that no algorithm cures.
    pub(super) fn incurable(&self) -> impl Iterator<Item = &Dispute> {
        self.disputes.iter().take_while(|dispute| dispute.cure.is_none())
    }

    /// The states of the incurable disputes, by pair.
    pub(super) fn pairs(&self, context: &Context) -> Vec<(Pair, Vec<StateId>)> {
        let mut pairs = Vec::new();
        for dispute in self.incurable() {
            for rival in dispute.rival_items(context) {
                let items = [dispute.item(context.grammar), rival];
                pairs.push(((dispute.token, items), dispute.state));
            }
        }
        grouped(pairs)
    }

    /// The productions in which `item` is being read, in those of the group's states that have it.
    pub(super) fn hosts(&self, context: &Context, item: Item) -> Vec<ProductionId> {
        let has_item = |dispute: &&Dispute| {
            dispute.item(context.grammar) == item || dispute.rival_items(context).contains(&item)
        };
        let states = self.disputes.iter().filter(has_item).map(|dispute| dispute.state);
        let mut hosts = Vec::new();
        for state in sorted_set(states.collect()) {
            hosts.append(&mut context.hosts.of(state, item));
        }
        sorted_set(hosts)
    }

    /// The lookaheads of its disputes.
    pub(super) fn tokens(&self, grammar: &Grammar) -> TerminalSet {
        let mut tokens = grammar.no_terminals();
        self.disputes.iter().for_each(|dispute| tokens.insert(dispute.token));
        tokens
    }

    /// The productions that its disputes would reduce, with repeats.
    pub(super) fn productions(&self) -> Vec<ProductionId> {
        let mut productions = Vec::new();
        for dispute in &self.disputes {
            productions.push(dispute.production);
            productions.extend(dispute.rival);
        }
        productions
    }
}

/// The piece of source text that a production stands for.
#[derive(Clone, Copy, PartialOrd, Ord, PartialEq, Eq)]
pub(super) enum Source {
    Repetition(Nonterminal),
    Alternative(AlternativeId),
    Production(ProductionId),
}

pub(super) fn source(grammar: &Grammar, id: ProductionId) -> Source {
    let production = grammar.production(id);
    match (grammar.origin(production.lhs), production.alternative) {
        (Origin::Repetition, _) => Source::Repetition(production.lhs),
        (_, Some(alternative)) => Source::Alternative(alternative),
        (_, None) => Source::Production(id),
    }
}

/// All disputes of the table, grouped, in the order of the productions at fault.
pub(super) fn groups(context: &Context) -> Vec<Group> {
    let grammar = context.grammar;
    let stronger = [Algorithm::Slr, Algorithm::Lalr, Algorithm::Ielr].into_iter();
    let stronger = stronger.filter(|&algorithm| algorithm > context.automaton.algorithm());
    let trials: Vec<_> = stronger.map(|algorithm| (algorithm, OnceCell::new())).collect();

    let host = |dispute: &Dispute| {
        let hosts = context.hosts.of(dispute.state, dispute.item(grammar));
        hosts.first().copied().unwrap_or(dispute.production)
    };
    let mut by_source = Vec::new();
    for (at, conflict) in context.conflicts.iter().enumerate() {
        for dispute in disputes(context, &trials, at, conflict) {
            let rival = dispute.rival.map(|rival| source(grammar, rival));
            let key = (source(grammar, dispute.production), source(grammar, host(&dispute)), rival);
            by_source.push((key, dispute));
        }
    }

    let mut groups = Vec::new();
    for (_, mut all) in grouped(by_source) {
        sort_by_key(&mut all, |dispute| dispute.cure.map(std::cmp::Reverse));
        // A weak algorithm is a cause of its own only where it sets other items against each other.
        let mut hard = grammar.no_terminals();
        all.iter().filter(|it| it.cure.is_none()).for_each(|it| hard.insert(it.token));
        let has_hard = !hard.is_empty();
        let (incurable, curable): (Vec<_>, Vec<_>) = all.into_iter().partition(|dispute| {
            hard.contains(dispute.token) || dispute.rival.is_some() && has_hard
        });
        for disputes in [incurable, curable] {
            if !disputes.is_empty() {
                groups.push(Group { disputes });
            }
        }
    }
    sort_by_key(&mut groups, |group| {
        let written = grammar.production(host(group.first())).alternative;
        (written.map(|id| grammar.alternative(id).line), group.first().production)
    });
    groups
}

/// Each reduction against the shift or, without one, each but the first against an earlier one.
fn disputes(
    context: &Context,
    trials: &[(Algorithm, OnceCell<Option<Stronger>>)],
    at: usize,
    conflict: &Conflict,
) -> Vec<Dispute> {
    let Conflict { state, lookahead: token, shifts, ref reductions } = *conflict;
    let at_fault = &reductions[usize::from(!shifts)..];
    let rival = (!shifts).then_some(reductions[0]);
    let dispute = |&production| Dispute {
        conflict: at,
        state,
        token,
        production,
        rival,
        cure: None,
        rival_is_spurious: false,
    };
    let mut disputes: Vec<_> = at_fault.iter().map(dispute).collect();

    for (algorithm, trial) in trials {
        // Splitting states never parts a shift from a reduction, as every part keeps the shift.
        let pointless = shifts && *algorithm == Algorithm::Ielr;
        if pointless || disputes.iter().all(|dispute| dispute.cure.is_some()) {
            break;
        }
        let Some(trial) = trial.get_or_init(|| Stronger::new(context, *algorithm)) else { break };
        let (mut reduced, mut persists) =
            (vec![false; at_fault.len()], vec![false; at_fault.len()]);
        for &copy in &trial.copies[state.index()] {
            let all = trial.automaton.state(copy).row.reductions_on(token);
            let present: Vec<_> = all.map(|one| one.production).collect();
            let is_present = |id: &ProductionId| present.binary_search(id).is_ok();
            let earliest = reductions.iter().copied().find(|id| !shifts && is_present(id));
            for (at, id) in at_fault.iter().enumerate().filter(|(_, id)| is_present(id)) {
                reduced[at] = true;
                if earliest != Some(*id) && !std::mem::replace(&mut persists[at], true) {
                    disputes[at].rival = earliest;
                }
            }
        }
        for (at, dispute) in disputes.iter_mut().enumerate() {
            if !persists[at] && dispute.cure.is_none() {
                (dispute.cure, dispute.rival_is_spurious) = (Some(*algorithm), reduced[at]);
            }
        }
    }
    disputes
}

/// The automaton of a stronger algorithm. IELR(1) is the last to be tried, since it has a conflict
/// only where canonical LR(1) has.
struct Stronger {
    automaton: Automaton,
    /// For each LR(0) state, the states here that have its items.
    copies: Vec<Vec<StateId>>,
}

impl Stronger {
    fn new(context: &Context, algorithm: Algorithm) -> Option<Self> {
        let automaton = Automaton::new(context.grammar, context.analysis, algorithm).ok()?;
        let core = |kernel: &[Item]| sorted_set(kernel.to_vec());
        let mut originals = HashMap::new();
        for (at, state) in context.automaton.states().iter().enumerate() {
            originals.insert(core(&state.kernel), at);
        }
        let mut copies = vec![Vec::new(); originals.len()];
        for (at, state) in automaton.states().iter().enumerate() {
            copies[*originals.get(&core(&state.kernel))?].push(StateId::new(at));
        }
        Some(Self { automaton, copies })
    }
}
