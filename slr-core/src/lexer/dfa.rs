//! The subset construction, over classes of characters.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::alphabet::Alphabet;
use super::nfa::{Nfa, Node};
use super::{MAX_DFA_STATES, ModeChange, Rule, Shadowed, TooLarge};

/// The most NFA nodes visited in all, since few states can still be very large ones.
const MAX_WORK: usize = 5_000_000;

pub(super) struct DfaState {
    /// `(class, state)`, sorted.
    pub(super) transitions: Vec<(u32, u32)>,
    /// The rules that match here, the winner first.
    pub(super) matches: Vec<usize>,
}

impl DfaState {
    pub(super) fn after(&self, class: usize) -> Option<usize> {
        let at = self.transitions.binary_search_by_key(&(class as u32), |cell| cell.0).ok()?;
        Some(self.transitions[at].1 as usize)
    }
}

/// State `n` is where a token of mode `n` begins, and no transition leads there.
pub(super) struct Dfa<'a> {
    pub(super) alphabet: Alphabet<'a>,
    pub(super) modes: usize,
    pub(super) states: Vec<DfaState>,
}

impl<'a> Dfa<'a> {
    /// The DFA of the rules whose indices are `included`.
    pub(super) fn new(
        rules: &'a [Rule],
        included: &dyn Fn(usize) -> bool,
    ) -> Result<Self, TooLarge> {
        let chosen = || rules.iter().enumerate().filter(|&(at, _)| included(at));
        let alphabet = Alphabet::new(chosen().map(|(_, rule)| rule.pattern.regex()));
        let highest_mode = |rule: &Rule| match rule.change {
            ModeChange::Push(mode) => mode.max(rule.mode),
            _ => rule.mode,
        };
        let modes = rules.iter().map(highest_mode).max().unwrap_or(0) + 1;
        let (mut nfa, mut firsts) = (Nfa::default(), vec![Vec::new(); modes]);
        for (at, rule) in chosen() {
            firsts[rule.mode].push(nfa.add_rule(at, rule.pattern.regex(), &alphabet));
        }

        let mut subsets = Subsets::new(&nfa);
        subsets.sets = firsts.iter().map(|firsts| subsets.closure(firsts)).collect::<Vec<_>>();
        let mut states: Vec<DfaState> = Vec::new();
        let mut successors: Box<[Vec<u32>]> = vec![Vec::new(); alphabet.count].into();
        while let Some(set) = subsets.sets.get(states.len()) {
            if subsets.sets.len() > MAX_DFA_STATES || subsets.work > MAX_WORK {
                return Err(TooLarge { rule: subsets.busiest_rule() });
            }
            let (mut classes, mut matches) = (Vec::new(), Vec::new());
            for &node in set {
                let Node::Read { set, next } = nfa.nodes[node as usize] else {
                    matches.push(nfa.rules[node as usize]);
                    continue;
                };
                for &class in &alphabet.members[set] {
                    if successors[class as usize].is_empty() {
                        classes.push(class);
                    }
                    successors[class as usize].push(next);
                }
            }
            classes.sort_unstable();
            matches.sort_by_key(|&rule| (rules[rule].pattern.as_literal().is_none(), rule));
            let mut targets = BTreeMap::new();
            let transition = |class: u32| {
                let nodes = std::mem::take(&mut successors[class as usize]);
                subsets.work += nodes.len();
                (class, *targets.entry(nodes).or_insert_with_key(|nodes| subsets.state_of(nodes)))
            };
            states.push(DfaState {
                transitions: classes.into_iter().map(transition).collect(),
                matches,
            });
        }
        Ok(Self { alphabet, modes, states })
    }

    /// Those of `rules` that win in no state.
    pub(super) fn shadowed(&self, rules: impl Iterator<Item = usize>) -> Vec<Shadowed> {
        let winner = |state: &DfaState| state.matches.first().copied();
        let winning: BTreeSet<usize> = self.states.iter().filter_map(winner).collect();
        let describe = |rule| {
            let contests = self.states.iter().filter(|state| state.matches.contains(&rule));
            let winners: BTreeSet<usize> = contests.filter_map(winner).collect();
            Shadowed { rule, winners: winners.into_iter().collect::<Vec<_>>() }
        };
        rules.filter(|rule| !winning.contains(rule)).map(describe).collect()
    }
}

/// Gives each distinct set of NFA nodes a state number.
struct Subsets<'a> {
    nfa: &'a Nfa,
    sets: Vec<Vec<u32>>,
    numbers: HashMap<Vec<u32>, u32>,
    /// By node: the value of `work` when the last closure that visited it began.
    visited: Vec<usize>,
    work: usize,
}

impl<'a> Subsets<'a> {
    fn new(nfa: &'a Nfa) -> Self {
        let visited = vec![0; nfa.nodes.len()];
        Self { nfa, sets: Vec::new(), numbers: HashMap::new(), visited, work: 1 }
    }

    fn state_of(&mut self, nodes: &[u32]) -> u32 {
        let set = self.closure(nodes);
        *self.numbers.entry(set).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            self.sets.len() as u32 - 1
        })
    }

    /// The nodes that read or accept, reached from `nodes` without reading.
    fn closure(&mut self, nodes: &[u32]) -> Vec<u32> {
        let (stamp, Nfa { strands, is_lazy, .. }) = (self.work, self.nfa);
        let mut pending: Vec<_> = nodes.iter().rev().copied().collect();
        let (mut found, mut finished) = (Vec::new(), Vec::new());
        while let Some(node) = pending.pop() {
            self.work += 1 + finished.len();
            let strand = strands[node as usize];
            if std::mem::replace(&mut self.visited[node as usize], stamp) == stamp
                || !finished.is_empty() && finished.contains(&strand)
            {
                continue;
            }
            match &self.nfa.nodes[node as usize] {
                Node::Fork(ways) => pending.extend(ways.iter().rev()),
                Node::Read { .. } => found.push(node),
                Node::Accept => {
                    found.push(node);
                    // A lazy strand that has matched gives up its less preferred ways.
                    finished.extend(is_lazy[strand as usize].then_some(strand));
                }
            }
        }
        for nodes in found.chunk_by_mut(|&a, &b| strands[a as usize] == strands[b as usize]) {
            if nodes.len() > 1 && !is_lazy[strands[nodes[0] as usize] as usize] {
                nodes.sort_unstable();
            }
        }
        found
    }

    fn busiest_rule(&self) -> usize {
        let mut counts = vec![0_usize; self.nfa.rules.last().map_or(0, |last| last + 1)];
        for &node in self.sets.iter().rev().take(100).flatten() {
            counts[self.nfa.rules[node as usize]] += 1;
        }
        (0..counts.len()).max_by_key(|&rule| counts[rule]).unwrap_or(0)
    }
}
