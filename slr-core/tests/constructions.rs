//! Each construction against an oracle that shares no code with it, on random grammars.

mod common;

use std::collections::{BTreeMap, BTreeSet};

use common::earley::Earley;
use common::samples::{cases, random_input, varied_bnf};
use common::{bnf, construct};
use slr_core::{
    Algorithm, Analysis, Automaton, Grammar, Interpreter, Item, Origin, ProductionId, State,
    StateId, Symbol, Terminal, closure,
};

#[test]
fn tables_without_conflicts_agree_with_earley() {
    let mut tables = BTreeMap::new();
    let mut verdicts = [0; 2];
    for mut rng in cases(500) {
        let text = varied_bnf(&mut rng, false);
        let grammar = bnf(&text);
        let mut weaker_succeeded = false;
        for &algorithm in Algorithm::ALL {
            let (_, table) = construct(&grammar, algorithm);
            if !table.conflicts().is_empty() {
                assert!(!weaker_succeeded, "{algorithm} is too weak for {text}");
                continue;
            }
            weaker_succeeded = true;
            *tables.entry(algorithm).or_insert(0) += 1;
            for _ in 0..6 {
                let start = rng.usize(..grammar.starts().len());
                let parser = Interpreter::new(&grammar, &table, start);
                let input = random_input(&mut rng, parser.clone(), grammar.terminals().len());
                let found = parser.run(&input).rejection.map(|at| (at.position, at.expected));
                let wanted = Earley::new(&grammar, start).run(&input);
                assert_eq!(found, wanted, "{algorithm} on {input:?} from {start} in {text}");
                verdicts[usize::from(found.is_some())] += 1;
            }
        }
    }
    assert!(Algorithm::ALL.iter().all(|algorithm| tables[algorithm] >= 50), "{tables:?}");
    assert!(verdicts.iter().all(|&count| count >= 500), "{verdicts:?}");
}

type Lr1Items = BTreeSet<(Item, Terminal)>;

/// The closure of a set of LR(1) items, as Aho, Lam, Sethi and Ullman define it.
fn lr1_closure(
    grammar: &Grammar,
    analysis: &Analysis,
    mut todo: Vec<(Item, Terminal)>,
) -> Lr1Items {
    let mut items = Lr1Items::new();
    while let Some((item, lookahead)) = todo.pop() {
        if items.insert((item, lookahead))
            && let [Symbol::Nonterminal(next), rest @ ..] = item.rest(grammar)
        {
            let mut first = grammar.no_terminals();
            if analysis.add_first(rest, &mut first) {
                first.insert(lookahead);
            }
            for &production in grammar.productions_of(*next) {
                todo.extend(first.iter().map(|terminal| (Item { production, dot: 0 }, terminal)));
            }
        }
    }
    items
}

fn reductions(state: &State) -> BTreeSet<(ProductionId, Terminal)> {
    let all = state.row.reductions.iter();
    all.flat_map(|one| one.lookahead.iter().map(|terminal| (one.production, terminal))).collect()
}

#[test]
fn canonical_states_are_the_item_sets_of_the_definition() {
    for mut rng in cases(200) {
        let text = varied_bnf(&mut rng, false);
        let grammar = bnf(&text);
        let analysis = Analysis::new(&grammar);
        let automaton = Automaton::new(&grammar, &analysis, Algorithm::Lr1).unwrap();

        let mut sets: Vec<Lr1Items> = Vec::new();
        for start in grammar.starts() {
            let item = Item { production: start.production, dot: 0 };
            sets.push(lr1_closure(&grammar, &analysis, vec![(item, Terminal::END)]));
        }
        for (number, state) in automaton.states().iter().enumerate() {
            let set = sets[number].clone();
            let items = closure(&grammar, &state.kernel);
            let core: BTreeSet<Item> = set.iter().map(|entry| entry.0).collect();
            assert_eq!(core, items.iter().copied().collect(), "{text}");

            let complete = set.iter().filter(|(item, _)| {
                let lhs = grammar.production(item.production).lhs;
                item.rest(&grammar).is_empty() && grammar.origin(lhs) != Origin::Augmented
            });
            let wanted = complete.map(|&(item, terminal)| (item.production, terminal)).collect();
            assert_eq!(reductions(state), wanted, "{text}");

            for symbol in items.iter().filter_map(|item| item.next_symbol(&grammar)) {
                let moved =
                    set.iter().filter(|entry| entry.0.next_symbol(&grammar) == Some(symbol));
                let kernel = moved.map(|&(item, terminal)| (item.advanced(), terminal)).collect();
                let next = lr1_closure(&grammar, &analysis, kernel);
                let target = sets.iter().position(|other| *other == next).unwrap_or(sets.len());
                if target == sets.len() {
                    sets.push(next);
                }
                assert_eq!(state.row.successor(symbol), Some(StateId::new(target)), "{text}");
            }
        }
        assert_eq!(automaton.states().len(), sets.len(), "{text}");
    }
}

#[test]
fn lalr_lookaheads_are_the_canonical_ones_merged() {
    let by_core = |grammar: &Grammar, algorithm| {
        let mut merged: BTreeMap<BTreeSet<Item>, BTreeSet<_>> = BTreeMap::new();
        for state in construct(grammar, algorithm).0.states() {
            let core = state.kernel.iter().copied().collect();
            merged.entry(core).or_default().extend(reductions(state));
        }
        merged
    };
    for mut rng in cases(400) {
        let text = varied_bnf(&mut rng, false);
        let grammar = bnf(&text);
        assert_eq!(by_core(&grammar, Algorithm::Lalr), by_core(&grammar, Algorithm::Lr1), "{text}");
    }
}

#[test]
fn states_are_numbered_breadth_first_in_the_order_of_their_items() {
    for mut rng in cases(200) {
        let text = varied_bnf(&mut rng, true);
        let grammar = bnf(&text);
        for &algorithm in Algorithm::ALL {
            let (automaton, _) = construct(&grammar, algorithm);
            for (start, state) in grammar.starts().iter().zip(automaton.states()) {
                assert_eq!(state.kernel, [Item { production: start.production, dot: 0 }]);
            }
            let mut seen = grammar.starts().len();
            for (number, state) in automaton.states().iter().enumerate() {
                assert!(number < seen, "{algorithm} has an unreachable state in {text}");
                for item in closure(&grammar, &state.kernel) {
                    let Some(symbol) = item.next_symbol(&grammar) else { continue };
                    let target = state.row.successor(symbol).unwrap();
                    assert!(automaton.state(target).kernel.contains(&item.advanced()), "{text}");
                    assert!(target.index() <= seen, "{algorithm} skips a number in {text}");
                    seen = seen.max(target.index() + 1);
                }
            }
        }
    }
}
