//! What the parser can do, as a grammar of its own in which each node is one or two others.
//!
//! Settling conflicts takes moves out of the table, so a sentence of the grammar need not be one
//! of the parser. It is one just when its tree needs no missing move. A missing shift leaves an
//! edge out of this graph, and a missing reduction limits the token that may follow a node.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use slr_core::{Action, Item, Nonterminal, ProductionId, StateId, Symbol, Table, Terminal};

use super::TooComplex;
use crate::construction::{Construction, is_mistake};

/// PostgreSQL's grammar needs 600,000.
const MAX_EDGES: usize = 5_000_000;

/// Tokens on which the same reductions are missing, so that any one stands for the rest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Class(pub(super) u8);

/// A bit for each [`Class`].
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Classes(pub(super) u128);

impl Classes {
    pub(super) const ALL: Self = Self(u128::MAX);

    pub(super) fn contains(self, class: Class) -> bool {
        self.0 >> class.0 & 1 != 0
    }

    pub(super) fn intersection(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

/// An index into [`Graph::nodes`].
pub(super) type NodeId = usize;

/// `whole` may be `head` followed by `tail`.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) whole: NodeId,
    pub(super) head: NodeId,
    pub(super) tail: NodeId,
}

#[derive(Default)]
pub(super) struct Node {
    pub(super) token: Option<Terminal>,
    /// Its own edges, in [`Graph::edges`].
    pub(super) edges: Range<usize>,
    /// The productions that may end here, each with the tokens on which it is reduced.
    pub(super) ends: Vec<(ProductionId, Classes)>,
    /// The edges that have it as their head or their tail.
    pub(super) uses: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Token(Terminal),
    /// A phrase that begins in this state.
    Phrase(StateId, Nonterminal),
    /// What comes after the dot of an item in this state.
    Rest(StateId, Item),
}

/// Whether a sentence may have a `#[mistake]` in it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mistakes {
    Barred,
    Allowed,
}

pub(super) struct Graph {
    /// The first is the whole input.
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    /// By terminal.
    classes: Vec<Class>,
}

impl Graph {
    pub(super) fn new(
        construction: &Construction<'_>,
        mistakes: Mistakes,
    ) -> Result<Self, TooComplex> {
        let Construction { grammar, table, document, .. } = construction;
        let (classes, reducible) = classify_tokens(construction);
        let mut graph = Self { nodes: Vec::new(), edges: Vec::new(), classes };
        let mut keys = vec![Key::Phrase(
            StateId::new(document.start),
            grammar.starts()[document.start].symbol,
        )];
        let mut ids = HashMap::from([(keys[0], 0)]);
        while let Some(&key) = keys.get(graph.nodes.len()) {
            let (whole, first_edge) = (graph.nodes.len(), graph.edges.len());
            let mut node = Node::default();
            let (state, items) = match key {
                Key::Token(terminal) => {
                    graph.nodes.push(Node { token: Some(terminal), ..node });
                    continue;
                }
                Key::Rest(state, item) => (state, vec![item]),
                Key::Phrase(state, rule) => {
                    let productions = grammar
                        .productions_of(rule)
                        .iter()
                        .filter(|&&id| mistakes == Mistakes::Allowed || !is_mistake(grammar, id));
                    (state, productions.map(|&production| Item { production, dot: 0 }).collect())
                }
            };
            for item in items {
                let Some(symbol) = item.next_symbol(grammar) else {
                    let allowed = reducible.get(&(state, item.production));
                    node.ends.push((item.production, allowed.copied().unwrap_or(Classes::ALL)));
                    continue;
                };
                let Some(next) = successor(table, state, symbol) else { continue };
                let head = match symbol {
                    Symbol::Terminal(terminal) if !document.vocabulary.can_spell(terminal) => {
                        continue;
                    }
                    Symbol::Terminal(terminal) => Key::Token(terminal),
                    Symbol::Nonterminal(rule) => Key::Phrase(state, rule),
                };
                let [head, tail] = [head, Key::Rest(next, item.advanced())].map(|key| {
                    *ids.entry(key).or_insert_with(|| {
                        keys.push(key);
                        keys.len() - 1
                    })
                });
                graph.edges.push(Edge { whole, head, tail });
            }
            if graph.edges.len() > MAX_EDGES {
                return Err(TooComplex);
            }
            graph.nodes.push(Node { edges: first_edge..graph.edges.len(), ..node });
        }
        for (at, edge) in graph.edges.iter().enumerate() {
            graph.nodes[edge.head].uses.push(at);
            graph.nodes[edge.tail].uses.push(at);
        }
        Ok(graph)
    }

    pub(super) fn class(&self, terminal: Terminal) -> Class {
        self.classes[terminal.index()]
    }
}

fn successor(table: &Table, state: StateId, symbol: Symbol) -> Option<StateId> {
    match symbol {
        Symbol::Nonterminal(rule) => table.goto(state, rule),
        Symbol::Terminal(token) => table.moves(state, token).find_map(|action| match action {
            Action::Shift(target) => Some(target),
            _ => None,
        }),
    }
}

type Reductions = BTreeMap<(StateId, ProductionId), Classes>;

/// Each terminal's class, and the classes that remain to each reduction that has lost some.
///
/// Classes past the 128th are merged with it. That can miss a sentence, but invents none.
fn classify_tokens(construction: &Construction<'_>) -> (Vec<Class>, Reductions) {
    let Construction { grammar, automaton, table, .. } = construction;
    let mut missing = vec![Vec::new(); grammar.terminals().len()];
    for state in construction.states() {
        for reduction in &automaton.state(state).row.reductions {
            let wanted = Action::Reduce(reduction.production);
            let lost = reduction
                .lookahead
                .iter()
                .filter(|&it| table.moves(state, it).all(|kept| kept != wanted));
            lost.for_each(|terminal| missing[terminal.index()].push((state, reduction.production)));
        }
    }
    let mut by_missing = BTreeMap::new();
    let mut reducible = Reductions::new();
    let class_of = |missing| {
        let fresh = Class(by_missing.len().min(u128::BITS as usize - 1) as u8);
        let class = *by_missing.entry(missing).or_insert(fresh);
        for &reduction in missing {
            reducible.entry(reduction).or_insert(Classes::ALL).0 &= !(1 << class.0);
        }
        class
    };
    (missing.iter().map(Vec::as_slice).map(class_of).collect(), reducible)
}
