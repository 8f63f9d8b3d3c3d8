//! The subset construction, over classes of characters.

use std::collections::HashMap;
use std::ops::Range;

use slr_runtime::__private::Boundary;

use super::alphabet::Alphabet;
use super::nfa::{Lookahead, Nfa, Node};
use super::subsets::Subsets;
use super::{MAX_DFA_STATES, ModeChange, Options, Rule, Shadowed, TooLarge};
use crate::sorting::{sort_by_key, sorted_set};

/// The most NFA nodes visited in all, since few states can still be very large ones.
const MAX_WORK: usize = 5_000_000;

pub(super) struct DfaState {
    /// `(class, state)`, sorted.
    pub(super) transitions: Vec<(u32, u32)>,
    /// The rules that match here, the preferred one first.
    pub(super) matches: Vec<usize>,
    /// Empty unless a rule looks ahead here. Then `matches` holds at the end of the text, and this
    /// has them by the class of the next character.
    pub(super) matches_before: Vec<Vec<usize>>,
}

impl DfaState {
    pub(super) fn after(&self, class: usize) -> Option<usize> {
        let at = self.transitions.binary_search_by_key(&(class as u32), |cell| cell.0).ok()?;
        Some(self.transitions[at].1 as usize)
    }

    /// Each list of rules that may match here.
    pub(super) fn all_matches(&self) -> impl Iterator<Item = &Vec<usize>> {
        std::iter::once(&self.matches).chain(&self.matches_before)
    }
}

/// The states where a token begins come first, and no transition leads there.
pub(super) struct Dfa {
    pub(super) alphabet: Alphabet,
    pub(super) modes: usize,
    /// How many first states each mode has: one, or one for each [`Boundary`].
    pub(super) boundaries: usize,
    pub(super) states: Vec<DfaState>,
}

impl Dfa {
    /// The DFA of the rules whose indices are `included`.
    pub(super) fn new(
        rules: &[Rule],
        options: &Options,
        included: &dyn Fn(usize) -> bool,
    ) -> Result<Self, TooLarge> {
        let highest_mode = |rule: &Rule| match rule.change {
            ModeChange::Push(mode) => mode.max(rule.mode),
            _ => rule.mode,
        };
        let modes = rules.iter().map(highest_mode).max().unwrap_or(0) + 1;
        let mut nfa = Nfa::new(options.bytes);
        let mut firsts = vec![Vec::new(); modes];
        for (at, rule) in rules.iter().enumerate().filter(|&(at, _)| included(at)) {
            firsts[rule.mode].extend(nfa.add_rule(at, &rule.pattern.term));
        }
        let alphabet = Alphabet::new(&nfa.sets, options.bytes);
        let has_anchors = rules.iter().any(|rule| rule.pattern.term.has_anchor());
        let boundaries = if has_anchors { &Boundary::ALL[..] } else { &[Boundary::None] };

        let mut subsets = Subsets::new(&nfa);
        for firsts in &firsts {
            for &boundary in boundaries {
                let set = subsets.closure(firsts, boundary);
                subsets.sets.push(set);
            }
        }
        let successors = vec![Vec::new(); alphabet.count];
        let mut builder = Builder { rules, nfa: &nfa, alphabet: &alphabet, subsets, successors };
        let mut states = Vec::new();
        while states.len() < builder.subsets.sets.len() {
            if builder.subsets.sets.len() > MAX_DFA_STATES || builder.subsets.work > MAX_WORK {
                return Err(TooLarge { rule: builder.subsets.busiest_rule() });
            }
            states.push(builder.state(states.len()));
        }
        Ok(Self { alphabet, modes, boundaries: boundaries.len(), states })
    }

    pub(super) fn first_states(&self, mode: usize) -> Range<usize> {
        mode * self.boundaries..(mode + 1) * self.boundaries
    }

    /// Those of `candidates` that win in no state.
    pub(super) fn shadowed(
        &self,
        rules: &[Rule],
        candidates: impl Iterator<Item = usize>,
    ) -> Vec<Shadowed> {
        let (mut lists, mut may_win) = (Vec::new(), vec![false; rules.len()]);
        self.states.iter().for_each(|state| lists.extend(state.all_matches()));
        for list in &lists {
            contenders(rules, list).iter().for_each(|&rule| may_win[rule] = true);
        }
        let describe = |rule| {
            let lost = lists.iter().filter(|list| list.contains(&rule));
            let winners = lost.filter_map(|list| contenders(rules, list).last().copied());
            Shadowed { rule, winners: sorted_set(winners.collect()) }
        };
        candidates.filter(|&rule| !may_win[rule]).map(describe).collect()
    }
}

/// Those of `matches` that may win: up to the first that the parser cannot refuse.
pub(super) fn contenders<'a>(rules: &[Rule], matches: &'a [usize]) -> &'a [usize] {
    let sure = matches.iter().position(|&rule| !rules[rule].is_contextual);
    sure.map_or(matches, |at| &matches[..=at])
}

struct Builder<'a> {
    rules: &'a [Rule],
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    subsets: Subsets<'a>,
    /// By class: the nodes that it leads to from the state in hand.
    successors: Vec<Vec<u32>>,
}

impl Builder<'_> {
    fn state(&mut self, number: usize) -> DfaState {
        let Self { rules, nfa, alphabet, subsets, successors } = self;
        let (mut classes, mut matches) = (Vec::new(), Vec::new());
        let (mut sure, mut matches_before) = (Vec::new(), Vec::new());
        // By class: the lazy strand that has matched before it, and so gives up its other ways.
        let mut finished = Vec::new();
        for &node in &subsets.sets[number] {
            let (rule, strand) = (nfa.rules[node as usize], nfa.strands[node as usize]);
            match &nfa.nodes[node as usize] {
                &Node::Read { set, next } => {
                    for &class in &alphabet.members[set] {
                        if !finished.is_empty() && finished[class as usize] == Some(strand) {
                            continue;
                        } else if successors[class as usize].is_empty() {
                            classes.push(class);
                        }
                        successors[class as usize].push(next);
                    }
                }
                Node::Accept(tests) if !tests.is_empty() => {
                    matches.extend(tests.iter().all(|test| test.is_negated).then_some(rule));
                    matches_before.resize(alphabet.count, Vec::new());
                    finished.resize(alphabet.count, None);
                    subsets.work += alphabet.count * tests.len();
                    for class in passing(alphabet, tests) {
                        matches_before[class].push(rule);
                        finished[class] = nfa.is_lazy[strand as usize].then_some(strand);
                    }
                }
                _ => sure.push(rule),
            }
        }
        for list in matches_before.iter_mut().chain([&mut matches]) {
            list.extend(&sure);
            sort_by_key(list, |&rule| (!rules[rule].is_literal(), rule));
            list.dedup();
        }

        classes.sort_unstable();
        let mut targets = HashMap::new();
        let transition = |class: u32| {
            let nodes = std::mem::take(&mut successors[class as usize]);
            subsets.work += nodes.len();
            (class, *targets.entry(nodes).or_insert_with_key(|nodes| subsets.state_of(nodes)))
        };
        DfaState {
            transitions: classes.into_iter().map(transition).collect(),
            matches,
            matches_before,
        }
    }
}

/// The classes that pass all of `tests`.
fn passing(alphabet: &Alphabet, tests: &[Lookahead]) -> impl Iterator<Item = usize> {
    let mut passes = vec![true; alphabet.count];
    for &Lookahead { set, is_negated } in tests {
        let mut is_member = vec![false; alphabet.count];
        alphabet.members[set].iter().for_each(|&class| is_member[class as usize] = true);
        passes.iter_mut().zip(is_member).for_each(|(passes, it)| *passes &= it != is_negated);
    }
    (0..alphabet.count).filter(move |&class| passes[class])
}
