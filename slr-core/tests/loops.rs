//! The searches for cyclic grammars and for endless reductions, against brute force.

mod common;

use std::collections::{BTreeSet, VecDeque};

use common::samples::cases;
use common::{bnf, construct};
use fastrand::Rng;
use slr_core::{
    Action, Algorithm, Analysis, Grammar, Interpreter, Nonterminal, StateId, Symbol, Table,
    Terminal,
};

/// Any small grammar at all, unlike those of `common`.
fn unchecked_bnf(rng: &mut Rng) -> String {
    let words = &["a", "b", "S", "A", "B", "C", "D"][..rng.usize(3..=7)];
    let mut rules = Vec::new();
    for rule in &words[2..] {
        let count = rng.usize(1..=3);
        let alternative = |_| {
            let prefer = if rng.bool() { "%reduce" } else { "" };
            let symbols = (0..rng.usize(..4)).map(|_| words[rng.usize(..words.len())]);
            format!("ε {} {prefer}", symbols.collect::<Vec<_>>().join(" "))
        };
        let alternatives: Vec<String> = (0..count).map(alternative).collect();
        rules.push(format!("{rule} -> {}", alternatives.join(" | ")));
    }
    rules.join(" ; ")
}

/// The strings of at most one symbol that each nonterminal derives in one step or more.
fn short_derivations(grammar: &Grammar) -> BTreeSet<(Nonterminal, Option<Symbol>)> {
    let mut known: BTreeSet<(Nonterminal, Option<Symbol>)> = BTreeSet::new();
    loop {
        let before = known.len();
        for (_, production) in grammar.productions() {
            let mut strings = BTreeSet::from([None]);
            for &symbol in &production.rhs {
                let derived = known.iter().filter(|fact| symbol == fact.0.into());
                let mut longer = BTreeSet::new();
                for next in derived.map(|fact| fact.1).chain([Some(symbol)]) {
                    let short = strings.iter().filter(|&&string| next.and(string).is_none());
                    longer.extend(short.map(|&string| next.or(string)));
                }
                strings = longer;
            }
            known.extend(strings.into_iter().map(|string| (production.lhs, string)));
        }
        if known.len() == before {
            return known;
        }
    }
}

#[test]
fn cycles_are_found_exactly_when_a_nonterminal_derives_itself() {
    let mut counts = [0; 2];
    for mut rng in cases(500) {
        let text = unchecked_bnf(&mut rng);
        let grammar = bnf(&text);
        let analysis = Analysis::new(&grammar);
        let derived = short_derivations(&grammar);
        for rule in grammar.nonterminals() {
            assert_eq!(
                analysis.is_nullable(rule.into()),
                derived.contains(&(rule, None)),
                "{text}"
            );
        }
        let cyclic = derived.iter().any(|&(rule, string)| string == Some(rule.into()));
        let cycles = analysis.cycles(&grammar);
        assert_eq!(!cycles.is_empty(), cyclic, "{text}");
        counts[usize::from(cyclic)] += 1;

        let mut seen = BTreeSet::new();
        for cycle in &cycles {
            for (at, &id) in cycle.iter().enumerate() {
                let production = grammar.production(id);
                let next = grammar.production(cycle[(at + 1) % cycle.len()]).lhs;
                let mut others = production.rhs.clone();
                others
                    .remove(others.iter().position(|&symbol| symbol == next.into()).expect(&text));
                assert!(others.iter().all(|&symbol| analysis.is_nullable(symbol)), "{text}");
                assert!(seen.insert(production.lhs), "{text}");
            }
        }
    }
    assert!(counts.iter().all(|&count| count >= 100), "{counts:?}");
}

/// No run that ends, in grammars as small as these, makes so many reductions in a row.
const PATIENCE: usize = 300;

/// Whether one of the shortest inputs makes the parser reduce without end.
fn some_input_never_ends(grammar: &Grammar, table: &Table) -> bool {
    let start = |at| Interpreter::new(grammar, table, at);
    let mut pending: VecDeque<_> = (0..grammar.starts().len()).map(start).collect();
    // What is reduced depends mostly on the top of the stack, so each top is tried once.
    let mut tops = BTreeSet::new();
    while let Some(parser) = pending.pop_front() {
        if !tops.insert(Vec::from_iter(parser.states().iter().rev().take(3).copied())) {
            continue;
        }
        for terminal in grammar.terminals() {
            let mut parser = parser.clone();
            let mut moves = (0..PATIENCE).map(|_| parser.step(terminal));
            match moves.find(|action| !matches!(action, Action::Reduce(_))) {
                Some(Action::Shift(_)) => pending.push_back(parser),
                Some(_) => {}
                None => return true,
            }
        }
    }
    false
}

/// Whether `state` reduces without end on `lookahead`, whatever is below it.
fn never_ends_from(grammar: &Grammar, table: &Table, state: StateId, lookahead: Terminal) -> bool {
    let mut stack = vec![state];
    (0..PATIENCE).all(|_| {
        let Action::Reduce(id) = table.action(stack[stack.len() - 1], lookahead) else {
            return false;
        };
        let production = grammar.production(id);
        stack.truncate(stack.len().saturating_sub(production.rhs.len()));
        let next = stack.last().and_then(|&top| table.goto(top, production.lhs));
        stack.extend(next);
        next.is_some()
    })
}

#[test]
fn no_endless_reduction_is_missed_and_each_one_found_is_endless() {
    let mut endless = 0;
    for mut rng in cases(500) {
        let text = unchecked_bnf(&mut rng);
        let grammar = bnf(&text);
        let analysis = Analysis::new(&grammar);
        if !analysis.cycles(&grammar).is_empty() {
            continue;
        }
        for &algorithm in Algorithm::ALL {
            let (_, table) = construct(&grammar, algorithm);
            let Some(found) = table.endless_reduction(&grammar, &analysis) else {
                assert!(!some_input_never_ends(&grammar, &table), "{algorithm} for {text}");
                continue;
            };
            let (state, lookahead) = (found.state, found.lookahead);
            assert_eq!(table.action(state, lookahead), Action::Reduce(found.production));
            assert!(never_ends_from(&grammar, &table, state, lookahead), "{algorithm} for {text}");
            endless += 1;
        }
    }
    assert!(endless >= 30, "{endless}");
}

#[test]
fn hidden_left_recursion_is_endless_only_if_the_empty_rule_wins() {
    for (prefer, endless) in [("%shift", false), ("%reduce", true)] {
        let grammar = bnf(&format!("S -> A S b | a ; A -> ε {prefer}"));
        let (_, table) = construct(&grammar, Algorithm::Lalr);
        assert_eq!(table.conflicts(), []);
        assert_eq!(table.endless_reduction(&grammar, &Analysis::new(&grammar)).is_some(), endless);
    }
}
