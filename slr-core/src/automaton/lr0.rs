//! The canonical collection of LR(0) item sets.
//!
//! This is [`closure`](crate::closure) and [`goto`](crate::goto) over flat arrays of numbers, so
//! that half a million transitions take a fraction of a second at opt-level 0.

use std::collections::HashMap;

use super::{MAX_STATES, Reduction, Row, State};
use crate::bitset::BitSet;
use crate::conflict::Standing;
use crate::sorting::sort_by_key;
use crate::{Grammar, Item, Nonterminal, Origin, StateId, Terminal};

const NONE: u32 = u32::MAX;

/// Every item of a grammar, numbered so that advancing the dot adds one.
struct Items {
    items: Vec<Item>,
    /// The symbol after each item's dot, or `NONE`. Nonterminals are numbered after terminals.
    next_symbol: Vec<u32>,
    /// For each nonterminal, its items with the dot in front.
    initial: Vec<Vec<u32>>,
}

impl Items {
    fn new(grammar: &Grammar) -> Self {
        let initial = vec![Vec::new(); grammar.nonterminals.len()];
        let mut all = Self { items: Vec::new(), next_symbol: Vec::new(), initial };
        for (id, production) in grammar.productions() {
            all.initial[production.lhs.index()].push(all.items.len() as u32);
            for dot in 0..=production.rhs.len() {
                all.items.push(Item { production: id, dot: dot as u32 });
                all.next_symbol.push(match production.rhs.get(dot) {
                    Some(&symbol) => grammar.number_of(symbol) as u32,
                    None => NONE,
                });
            }
        }
        all
    }
}

/// Gives each distinct kernel a state number.
struct Kernels {
    kernels: Vec<Vec<u32>>,
    /// Most kernels have one item, and are found here without hashing.
    by_only_item: Box<[u32]>,
    by_sorted_items: HashMap<Vec<u32>, u32>,
}

impl Kernels {
    fn state_of(&mut self, kernel: &[u32]) -> u32 {
        let state = if let [only] = *kernel {
            &mut self.by_only_item[only as usize]
        } else {
            let mut sorted = kernel.to_vec();
            sorted.sort_unstable();
            self.by_sorted_items.entry(sorted).or_insert(NONE)
        };
        if *state == NONE {
            *state = self.kernels.len() as u32;
            self.kernels.push(kernel.to_vec());
        }
        *state
    }
}

/// The LR(0) states.
#[derive(Default)]
pub(super) struct Collection {
    /// Their lookaheads are empty.
    pub(super) states: Vec<State>,
    /// The states that each leads to, in the order of its items, by which split states are numbered.
    pub(super) successors: Vec<Vec<u32>>,
}

/// `None` if there are more than [`MAX_STATES`].
pub(super) fn collection(grammar: &Grammar) -> Option<Collection> {
    let Items { items, next_symbol, initial } = Items::new(grammar);
    let next_symbol = &next_symbol[..];
    let terminals = grammar.terminals.len();
    let symbols = grammar.symbol_count();
    let mut kernels = Kernels {
        kernels: Vec::new(),
        by_only_item: vec![NONE; items.len()].into(),
        by_sorted_items: HashMap::new(),
    };
    for start in &grammar.starts {
        kernels.state_of(&initial[grammar.production(start.production).lhs.index()]);
    }

    // Scratch space, by symbol: the kernel that it leads to, and then that kernel's state.
    let mut successors: Box<[Vec<u32>]> = vec![Vec::new(); symbols].into();
    let mut targets: Box<[u32]> = vec![NONE; symbols].into();
    let mut seen = BitSet::new(symbols);
    let mut seen_in_order: Vec<usize> = Vec::new();

    let mut collection = Collection::default();
    while let Some(kernel) = kernels.kernels.get(collection.states.len()) {
        let mut row = Row::default();
        // The closure, as the kernel and then one list of items for each nonterminal met.
        let mut closure: Vec<&[u32]> = vec![kernel];
        let mut list = 0;
        while list < closure.len() {
            let mut remaining = closure[list];
            list += 1;
            while let [item, rest @ ..] = remaining {
                remaining = rest;
                let symbol = next_symbol[*item as usize];
                if symbol == NONE {
                    add_reduction(grammar, &mut row, items[*item as usize]);
                    continue;
                }
                let symbol = symbol as usize;
                if !seen.contains(symbol) {
                    seen.insert(symbol);
                    seen_in_order.push(symbol);
                    if symbol >= terminals {
                        closure.push(&initial[symbol - terminals]);
                    }
                }
                successors[symbol].push(item + 1);
            }
        }
        let kernel: Vec<_> = kernel.iter().map(|&item| items[item as usize]).collect();

        let mut targets_in_order = Vec::with_capacity(seen_in_order.len());
        for &symbol in &seen_in_order {
            targets[symbol] = kernels.state_of(&successors[symbol]);
            targets_in_order.push(targets[symbol]);
            successors[symbol].clear();
        }
        if kernels.kernels.len() > MAX_STATES {
            return None;
        }
        for symbol in seen.iter() {
            let target = StateId(targets[symbol]);
            if symbol < terminals {
                row.shifts.push((Terminal::new(symbol), target));
            } else {
                row.gotos.push((Nonterminal::new(symbol - terminals), target));
            }
        }
        seen.clear();
        seen_in_order.clear();
        sort_by_key(&mut row.reductions, |reduction| reduction.production);
        collection.states.push(State { kernel, row });
        collection.successors.push(targets_in_order);
    }
    Some(collection)
}

fn add_reduction(grammar: &Grammar, row: &mut Row, Item { production, .. }: Item) {
    if grammar.origin(grammar.production(production).lhs) == Origin::Augmented {
        row.accepts = true;
    } else {
        row.reductions.push(Reduction {
            production,
            lookahead: grammar.no_terminals(),
            standing: Standing::default(),
        });
    }
}
