//! Splits conflicts into pairs of moves, finds the algorithm that tells each pair apart, and
//! groups the pairs by cause.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

use super::backward::items_before;
use super::context::Context;
use crate::{
    Algorithm, Automaton, Conflict, ConflictKind, Grammar, Item, Origin, ProductionId, StateId,
    Terminal,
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

    /// The states of the incurable disputes, by token and by the two items that disagree.
    pub(super) fn pairs(&self, context: &Context) -> BTreeMap<(Terminal, [Item; 2]), Vec<StateId>> {
        let mut pairs: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for dispute in self.incurable() {
            for rival in dispute.rival_items(context) {
                let items = [dispute.item(context.grammar), rival];
                pairs.entry((dispute.token, items)).or_default().push(dispute.state);
            }
        }
        pairs
    }

    /// The productions in which `item` is being read, in those of the group's states that have it.
    pub(super) fn hosts(&self, context: &Context, item: Item) -> BTreeSet<ProductionId> {
        let has_item = |dispute: &&Dispute| {
            dispute.item(context.grammar) == item || dispute.rival_items(context).contains(&item)
        };
        let states: BTreeSet<_> = self.disputes.iter().filter(has_item).map(|d| d.state).collect();
        states.iter().flat_map(|&state| context.hosts.of(state, item)).collect()
    }

    pub(super) fn tokens(&self) -> BTreeSet<Terminal> {
        self.disputes.iter().map(|dispute| dispute.token).collect()
    }
}

/// Equal for the productions that one piece of source text stands for.
pub(super) fn source(grammar: &Grammar, id: ProductionId) -> (u8, usize) {
    let production = grammar.production(id);
    match (grammar.origin(production.lhs), production.alternative) {
        (Origin::Repetition, _) => (0, production.lhs.index()),
        (_, Some(alternative)) => (1, alternative.index()),
        (_, None) => (2, id.index()),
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
    let mut by_source: BTreeMap<_, Vec<Dispute>> = BTreeMap::new();
    for (at, conflict) in context.conflicts.iter().enumerate() {
        for dispute in disputes(context, &trials, at, conflict) {
            let rival = dispute.rival.map(|rival| source(grammar, rival));
            let key = (source(grammar, dispute.production), source(grammar, host(&dispute)), rival);
            by_source.entry(key).or_default().push(dispute);
        }
    }

    let mut groups = Vec::new();
    for (_, mut all) in by_source {
        all.sort_by_key(|dispute| dispute.cure.map(std::cmp::Reverse));
        // A weak algorithm is a cause of its own only where it sets other items against each other.
        let hard: BTreeSet<_> = all.iter().filter(|d| d.cure.is_none()).map(|d| d.token).collect();
        let (incurable, curable): (Vec<_>, Vec<_>) = all.into_iter().partition(|dispute| {
            hard.contains(&dispute.token) || dispute.rival.is_some() && !hard.is_empty()
        });
        let parts = [incurable, curable].into_iter().filter(|part| !part.is_empty());
        groups.extend(parts.map(|disputes| Group { disputes }));
    }
    let with_line = |group: Group| {
        let written = grammar.production(host(group.first())).alternative;
        (written.map(|id| grammar.alternative(id).line), group)
    };
    let mut groups: Vec<_> = groups.into_iter().map(with_line).collect();
    groups.sort_by_key(|(line, group)| (*line, group.first().production));
    groups.into_iter().map(|(_, group)| group).collect()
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
            let present: BTreeSet<_> = all.map(|one| one.production).collect();
            let earliest = reductions.iter().copied().find(|id| !shifts && present.contains(id));
            for (at, id) in at_fault.iter().enumerate().filter(|(_, id)| present.contains(id)) {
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
        let core = |kernel: &[Item]| kernel.iter().copied().collect::<BTreeSet<_>>();
        let originals = context.automaton.states().iter().enumerate();
        let originals: BTreeMap<_, _> = originals.map(|(at, s)| (core(&s.kernel), at)).collect();
        let mut copies = vec![Vec::new(); originals.len()];
        for (at, state) in automaton.states().iter().enumerate() {
            copies[*originals.get(&core(&state.kernel))?].push(StateId::new(at));
        }
        Some(Self { automaton, copies })
    }
}
