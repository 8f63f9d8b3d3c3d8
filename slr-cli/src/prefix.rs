//! Which tokens can come after the beginning of an input, in any of its readings.
//!
//! All the readings share one graph of stacks, as in a GLR recogniser. So no question reads the
//! input again or copies a stack, and reductions that would never end come to rest.

use std::collections::{BTreeMap, BTreeSet};

use slr_core::{Action, Nonterminal, StateId, Terminal};

use crate::construction::{Construction, is_mistake};
use crate::vocabulary::Token;

/// An index into [`Prefixes::nodes`].
type NodeId = usize;

/// A state on some stacks.
struct Node {
    state: StateId,
    /// What is under it on each.
    below: BTreeSet<NodeId>,
}

/// The stacks after each token of one input.
pub(crate) struct Prefixes<'a> {
    construction: &'a Construction<'a>,
    nodes: Vec<Node>,
    /// By the number of tokens read. There are none once the input has been rejected.
    tops: Vec<Vec<NodeId>>,
}

enum Step {
    /// Make the moves of this node.
    Move(NodeId),
    /// A reduction to `rule` has come down to `node`, and has `left` more states to pop.
    Pop { node: NodeId, rule: Nonterminal, left: usize },
}

/// What the readings do with one token.
#[derive(Default)]
struct Outcome {
    /// Each state that is shifted, and the nodes that it is shifted onto.
    shifts: BTreeMap<StateId, BTreeSet<NodeId>>,
    accepts: bool,
}

impl<'a> Prefixes<'a> {
    pub(crate) fn new(construction: &'a Construction<'_>) -> Self {
        let bottom =
            Node { state: StateId::new(construction.document.start), below: BTreeSet::new() };
        Self { construction, nodes: vec![bottom], tops: vec![vec![0]] }
    }

    /// The terminals that a valid input could have after `prefix`, with the end last.
    pub(crate) fn expected(&mut self, prefix: &[Token]) -> Vec<Terminal> {
        let Construction { grammar, automaton, .. } = self.construction;
        let avoids_mistakes = |&state: &StateId| {
            automaton.state(state).kernel.iter().any(|item| !is_mistake(grammar, item.production))
        };
        let is_expected = |&terminal: &Terminal| {
            let Outcome { shifts, accepts } = self.suppose(prefix, terminal);
            accepts
                || Some(terminal) != grammar.error_terminal() && shifts.keys().any(avoids_mistakes)
        };
        grammar.terminals().skip(1).chain([Terminal::END]).filter(is_expected).collect()
    }

    /// Whether the contextual `terminal` matches after `prefix`. A mistake may take it too.
    pub(crate) fn can_take(&mut self, prefix: &[Token], terminal: Terminal) -> bool {
        !self.suppose(prefix, terminal).shifts.is_empty()
    }

    /// What `terminal` would do after `prefix`. In all calls, that must begin the same input.
    fn suppose(&mut self, prefix: &[Token], terminal: Terminal) -> Outcome {
        while let Some(&(next, _)) = prefix.get(self.tops.len() - 1) {
            self.read(next);
        }
        let kept = self.nodes.len();
        let outcome = self.reduce(prefix.len(), terminal);
        self.nodes.truncate(kept);
        outcome
    }

    /// Adds a token; `None` for an invalid one.
    fn read(&mut self, terminal: Option<Terminal>) {
        let outcome = terminal.map(|it| self.reduce(self.tops.len() - 1, it)).unwrap_or_default();
        let first = self.nodes.len();
        self.nodes.extend(outcome.shifts.into_iter().map(|(state, below)| Node { state, below }));
        self.tops.push((first..self.nodes.len()).collect());
    }

    /// Makes every reduction that `lookahead` calls for after `count` tokens. It only adds nodes.
    fn reduce(&mut self, count: usize, lookahead: Terminal) -> Outcome {
        let Construction { grammar, table, .. } = self.construction;
        let nodes = &mut self.nodes;
        let mut outcome = Outcome::default();
        let mut steps: Vec<Step> = self.tops[count].iter().copied().map(Step::Move).collect();
        let mut added: BTreeMap<StateId, NodeId> = BTreeMap::new();
        // The reductions that have popped each node, which must follow any edge that it gets later.
        let mut popped: BTreeMap<NodeId, BTreeSet<(Nonterminal, usize)>> = BTreeMap::new();
        while let Some(step) = steps.pop() {
            match step {
                Step::Move(node) => {
                    for action in table.moves(nodes[node].state, lookahead) {
                        match action {
                            Action::Shift(to) => {
                                outcome.shifts.entry(to).or_default().insert(node);
                            }
                            Action::Reduce(id) => {
                                let production = grammar.production(id);
                                let (rule, left) = (production.lhs, production.rhs.len());
                                steps.push(Step::Pop { node, rule, left });
                            }
                            Action::Accept => outcome.accepts = true,
                            Action::Error => {}
                        }
                    }
                }
                Step::Pop { node, rule, left: 0 } => {
                    let Some(state) = table.goto(nodes[node].state, rule) else { continue };
                    let top = *added.entry(state).or_insert_with(|| {
                        steps.push(Step::Move(nodes.len()));
                        nodes.push(Node { state, below: BTreeSet::new() });
                        nodes.len() - 1
                    });
                    if nodes[top].below.insert(node) {
                        let earlier = popped.get(&top).into_iter().flatten();
                        steps.extend(earlier.map(|&(rule, left)| Step::Pop { node, rule, left }));
                    }
                }
                Step::Pop { node, rule, left } => {
                    let left = left - 1;
                    if popped.entry(node).or_default().insert((rule, left)) {
                        let below = nodes[node].below.iter();
                        steps.extend(below.map(|&node| Step::Pop { node, rule, left }));
                    }
                }
            }
        }
        outcome
    }
}
