//! IELR(1) parses exactly as canonical LR(1) does.

mod common;

use std::collections::BTreeSet;

use common::samples::{cases, random_input, varied_bnf, with_forks};
use common::{bnf, construct, terminals};
use slr_core::{
    Action, Algorithm, Analysis, Automaton, Grammar, Interpreter, StateId, Symbol, Table,
};

/// For each canonical state, the states of `merged` that the same symbols lead to.
fn pairs(grammar: &Grammar, canonical: &Automaton, merged: &Automaton) -> Vec<(StateId, StateId)> {
    let symbols: Vec<Symbol> = (grammar.terminals().map(Symbol::from))
        .chain(grammar.nonterminals().map(Symbol::from))
        .collect();
    let mut pending: Vec<_> =
        (0..grammar.starts().len()).map(|at| (StateId::new(at), StateId::new(at))).collect();
    let mut found = BTreeSet::new();
    while let Some((ours, theirs)) = pending.pop() {
        if found.insert((ours, theirs)) {
            let (ours, theirs) = (canonical.state(ours), merged.state(theirs));
            assert_eq!(ours.kernel, theirs.kernel);
            let next = |&symbol| ours.row.successor(symbol).zip(theirs.row.successor(symbol));
            pending.extend(symbols.iter().filter_map(next));
        }
    }
    found.into_iter().collect()
}

/// Compares the tables cell by cell, which covers every input at once.
fn assert_same_moves_and_conflicts(text: &str) {
    let grammar = bnf(text);
    let (canonical, canonical_table) = construct(&grammar, Algorithm::Lr1);
    let (merged, merged_table) = construct(&grammar, Algorithm::Ielr);
    let mut inherited_conflicts = BTreeSet::new();
    for (ours, theirs) in pairs(&grammar, &canonical, &merged) {
        let row = &canonical.state(ours).row;
        for terminal in grammar.terminals() {
            let moves = |table: &Table, state| -> Vec<Action> {
                let anywhere = |action| match action {
                    Action::Shift(_) => Action::Shift(StateId::new(0)),
                    other => other,
                };
                table.moves(state, terminal).map(anywhere).collect()
            };
            let wanted = moves(&canonical_table, ours);
            assert!(wanted.is_empty() || wanted == moves(&merged_table, theirs), "{text}");
            match (canonical_table.action(ours, terminal), merged_table.action(theirs, terminal)) {
                (Action::Shift(_), Action::Shift(_)) => {}
                // No sentence goes on with this terminal, so reducing only delays the error.
                (Action::Error, Action::Reduce(_))
                    if !row.reductions.iter().any(|one| one.lookahead.contains(terminal))
                        && row.shift(terminal).is_none() => {}
                (wanted, found) => assert_eq!(found, wanted, "{ours:?} {terminal:?} in {text}"),
            }
        }
        let conflicts = canonical_table.conflicts().iter().filter(|one| one.state == ours);
        inherited_conflicts.extend(conflicts.map(|conflict| (theirs, conflict.lookahead)));
    }
    let conflicts = merged_table.conflicts().iter().map(|one| (one.state, one.lookahead));
    assert_eq!(conflicts.collect::<BTreeSet<_>>(), inherited_conflicts, "{text}");
}

/// The number of states under LALR(1), IELR(1) and canonical LR(1).
fn sizes(grammar: &Grammar) -> [usize; 3] {
    [Algorithm::Lalr, Algorithm::Ielr, Algorithm::Lr1]
        .map(|algorithm| construct(grammar, algorithm).0.states().len())
}

#[test]
fn random_tables_have_the_canonical_moves_and_conflicts() {
    for declarations in [false, true] {
        let (mut all, mut split) = (0, 0);
        for mut rng in cases(400) {
            let text = varied_bnf(&mut rng, declarations);
            assert_same_moves_and_conflicts(&text);
            let grammar = bnf(&text);
            let [lalr, ielr, lr1] = sizes(&grammar);
            if construct(&grammar, Algorithm::Lalr).1.conflicts().is_empty() && !declarations {
                assert_eq!(ielr, lalr, "{text}");
            }
            assert!(lalr <= ielr && ielr <= lr1, "{text}");
            all += 1;
            split += usize::from(ielr > lalr);
        }
        assert!(split * 6 >= all, "only {split} of {all} grammars need splitting");
    }
}

#[test]
fn random_tables_have_the_canonical_forks() {
    let mut forked = 0;
    for mut rng in cases(600) {
        let declarations = rng.bool();
        let text = varied_bnf(&mut rng, declarations);
        let text = with_forks(&mut rng, &text, 3);
        assert_same_moves_and_conflicts(&text);
        forked += usize::from(!construct(&bnf(&text), Algorithm::Ielr).1.forks().is_empty());
    }
    assert!(forked >= 150, "only {forked} grammars fork");
}

#[test]
fn random_inputs_parse_as_under_canonical_lr1() {
    let reductions = |moves: &[Action]| -> Vec<Action> {
        moves.iter().copied().filter(|action| matches!(action, Action::Reduce(_))).collect()
    };
    for mut rng in cases(500) {
        let declarations = rng.bool();
        let text = varied_bnf(&mut rng, declarations);
        let grammar = bnf(&text);
        let analysis = Analysis::new(&grammar);
        let (_, canonical) = construct(&grammar, Algorithm::Lr1);
        let (_, merged) = construct(&grammar, Algorithm::Ielr);
        let endless = |table: &Table| table.endless_reduction(&grammar, &analysis).is_some();
        if endless(&canonical) || endless(&merged) {
            continue;
        }
        for _ in 0..8 {
            let start = rng.usize(..grammar.starts().len());
            let parser = Interpreter::new(&grammar, &canonical, start);
            let input = random_input(&mut rng, parser.clone(), grammar.terminals().len());
            let wanted = parser.run(&input);
            let found = Interpreter::new(&grammar, &merged, start).run(&input);
            assert_eq!(found.rejection, wanted.rejection, "{input:?} from {start} in {text}");
            if wanted.rejection.is_none() {
                assert_eq!(reductions(&found.moves), reductions(&wanted.moves), "{text}");
            }
        }
    }
}

fn accepts(grammar: &Grammar, algorithm: Algorithm, input: &str) -> bool {
    let (_, table) = construct(grammar, algorithm);
    Interpreter::new(grammar, &table, 0).run(&terminals(grammar, input)).rejection.is_none()
}

#[test]
fn a_conflict_that_only_merging_causes_is_split_away() {
    let grammar = bnf("S -> a A d | b B d | a B e | b A e ; A -> c ; B -> c");
    assert_eq!(construct(&grammar, Algorithm::Lalr).1.conflicts().len(), 2);
    assert_eq!(construct(&grammar, Algorithm::Ielr).1.conflicts().len(), 0);
    assert_eq!(sizes(&grammar), [13, 14, 14]);
}

#[test]
fn precedence_does_not_leak_into_a_context_without_the_conflict() {
    for associativity in ["left", "nonassoc"] {
        let grammar = bnf(&format!("{associativity} a ; S -> a A a | b A b ; A -> a | a a"));
        assert!(!accepts(&grammar, Algorithm::Lalr, "b a a b"));
        assert!(accepts(&grammar, Algorithm::Ielr, "b a a b"));
        assert!(!accepts(&grammar, Algorithm::Ielr, "a a a a"));
    }
}

#[test]
fn nonassoc_errors_are_not_merged_into_a_conflict() {
    // After `x a` and after `y a`, reducing to A makes `a` an error. Merged, B and C would remain.
    let text = "nonassoc a ; S -> x T | y U ; T -> A a | B a | C c | D ; U -> A a | B b | C a | D ; \
                A -> a ; B -> a ; C -> a ; D -> a a";
    assert_eq!(construct(&bnf(text), Algorithm::Lalr).1.conflicts().len(), 1);
    assert_eq!(construct(&bnf(text), Algorithm::Ielr).1.conflicts().len(), 0);
    assert_same_moves_and_conflicts(text);
}

/// A grammar that needs a state for each subset of `count` tokens. With `contested`, they decide
/// conflicts, and so IELR(1) needs those states too.
fn subsets(count: usize, contested: bool) -> Grammar {
    let level = |n| format!("L{n} -> p L{0} | q L{0} O{n} ; O{n} -> ε | t{n} ; ", n + 1);
    let levels: String = (0..count).map(level).collect();
    let rivals: String = (0..count).filter(|_| contested).map(|n| format!(" | x t{n} y")).collect();
    bnf(&format!("{levels} L{count} -> x %reduce {rivals}"))
}

#[test]
fn only_lookaheads_that_decide_a_cell_split_a_state() {
    let [lalr, ielr, lr1] = sizes(&subsets(6, false));
    assert!(lalr == ielr && lr1 > 10 * lalr);
    let [lalr, ielr, lr1] = sizes(&subsets(6, true));
    assert!(ielr > 3 * lalr && lr1 > 3 * ielr);
}

#[test]
fn canonical_lr1_stops_at_the_limit_and_suggests_ielr() {
    let grammar = subsets(40, false);
    let analysis = Analysis::new(&grammar);
    let error = Automaton::new(&grammar, &analysis, Algorithm::Lr1).unwrap_err();
    assert_eq!(error.algorithm, Algorithm::Lr1);
    assert!(error.to_string().contains("`ielr`"));
    assert!(Automaton::new(&grammar, &analysis, Algorithm::Ielr).is_ok());
}

#[test]
fn ielr_stops_at_the_limit() {
    let grammar = subsets(100, true);
    let error = Automaton::new(&grammar, &Analysis::new(&grammar), Algorithm::Ielr).unwrap_err();
    assert_eq!(error.algorithm, Algorithm::Ielr);
}

#[test]
fn a_split_of_any_depth_needs_no_call_stack() {
    const DEPTH: usize = 2_000;
    let links = |n| format!("A{n} -> c A{0} ; B{n} -> c B{0} ; ", n + 1);
    let links: String = (0..DEPTH).map(links).collect();
    let start = "S -> x A0 a | x B0 b | y A0 b | y B0 a";
    let grammar = bnf(&format!("{start} ; {links} A{DEPTH} -> d ; B{DEPTH} -> d"));
    let thread = std::thread::Builder::new().stack_size(64 * 1024);
    let [lalr, ielr, _] = thread.spawn(move || sizes(&grammar)).unwrap().join().unwrap();
    assert_eq!(ielr, lalr + DEPTH + 1);
}
