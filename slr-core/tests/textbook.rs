//! Published tables, traces and exercises, cell by cell and move by move.

mod common;

use std::collections::BTreeSet;

use common::{bnf, construct, terminals};
use slr_core::{
    Action, Algorithm, Analysis, ConflictKind, Grammar, Interpreter, Item, Run, StateId, Symbol,
    Table, TerminalSet, closure, goto,
};

/// Aho, Lam, Sethi and Ullman, section 4.6.4.
const EXPRESSIONS: &str = "E -> E + T | T ; T -> T * F | F ; F -> ( E ) | id";
/// Bohm and Strout, Colorado State University.
const LISTS: &str = "S -> ( L ) | x ; L -> S | L , S";
/// Louden, chapter 5.
const PARENTHESES: &str = "A -> ( A ) | a";
const ASSIGNMENTS: &str = "S -> L = R | R ; L -> * R | id ; R -> L";
const EMPTY_RULES: &str = "S -> A a A b | B b B a ; A -> ε ; B -> ε";
const POSTFIX: &str = "S -> S S + | S S * | a";
const PAIRS: &str = "S -> C C ; C -> c C | d";

fn symbols(grammar: &Grammar) -> impl Iterator<Item = Symbol> {
    grammar.terminals().map(Symbol::from).chain(grammar.nonterminals().map(Symbol::from))
}

/// A move as the books print it. `numbers` has the book's number for each of our states.
fn spell(action: Action, numbers: &[usize]) -> String {
    match action {
        Action::Shift(state) => format!("s{}", numbers[state.index()]),
        Action::Reduce(production) => format!("r{}", production.index()),
        Action::Accept => "acc".to_owned(),
        Action::Error => ".".to_owned(),
    }
}

/// Compares `table` with a line of symbols and then a numbered line for each state.
fn assert_table(grammar: &Grammar, table: &Table, numbers: &[usize], printed: &str) {
    let lines: Vec<Vec<&str>> =
        printed.trim().lines().map(|line| line.split_whitespace().collect()).collect();
    let (header, rows) = lines.split_first().unwrap();
    assert_eq!(table.rows().len(), rows.len());
    assert_eq!(header.len(), symbols(grammar).count() - 1, "all but the augmented symbol");
    assert_eq!(table.conflicts(), []);
    for (state, &number) in numbers.iter().enumerate() {
        let state = StateId::new(state);
        let cell = |&name: &&str| match symbols(grammar).find(|&s| grammar.name(s) == name).unwrap()
        {
            Symbol::Terminal(terminal) => spell(table.action(state, terminal), numbers),
            Symbol::Nonterminal(nonterminal) => (table.goto(state, nonterminal))
                .map_or(".".to_owned(), |target| numbers[target.index()].to_string()),
        };
        assert_eq!(header.iter().map(cell).collect::<Vec<_>>(), rows[number][1..], "row {number}");
    }
}

fn run(grammar: &Grammar, table: &Table, input: &str) -> Run {
    Interpreter::new(grammar, table, 0).run(&terminals(grammar, input))
}

fn moves(grammar: &Grammar, table: &Table, numbers: &[usize], input: &str) -> String {
    let moves = run(grammar, table, input).moves;
    moves.iter().map(|&action| spell(action, numbers)).collect::<Vec<_>>().join(" ")
}

/// Each conflict's state, kind, token and items.
fn conflicts(text: &str, algorithm: Algorithm) -> Vec<String> {
    let grammar = bnf(text);
    let (automaton, table) = construct(&grammar, algorithm);
    let lines = table.conflicts().iter().map(|conflict| {
        let items = conflict.items(&grammar, &automaton);
        let items: Vec<String> = items.iter().map(|item| item.text(&grammar)).collect();
        let (state, token) = (conflict.state.index(), grammar.name(conflict.lookahead));
        format!("{state}: {} on {token}: {}", conflict.kind(), items.join(", "))
    });
    lines.collect()
}

fn size(text: &str, algorithm: Algorithm) -> usize {
    construct(&bnf(text), algorithm).0.states().len()
}

#[test]
fn expressions_first_and_follow() {
    let grammar = bnf(EXPRESSIONS);
    let analysis = Analysis::new(&grammar);
    let members = |set: &TerminalSet| set.iter().collect::<BTreeSet<_>>();
    let named = |names| BTreeSet::from_iter(terminals(&grammar, names));
    for (rule, follow) in grammar.nonterminals().zip(["+ ) $", "+ * ) $", "+ * ) $"]) {
        assert!(!analysis.is_nullable(rule.into()));
        assert_eq!(members(analysis.first(rule)), named("( id"));
        assert_eq!(members(analysis.follow(rule)), named(follow));
    }
}

#[test]
fn expressions_table_and_moves() {
    let grammar = bnf(EXPRESSIONS);
    let numbers = Vec::from_iter(0..12);
    let printed = "
            id  +   *   (   )   $   E   T   F
        0   s5  .   .   s4  .   .   1   2   3
        1   .   s6  .   .   .   acc .   .   .
        2   .   r2  s7  .   r2  r2  .   .   .
        3   .   r4  r4  .   r4  r4  .   .   .
        4   s5  .   .   s4  .   .   8   2   3
        5   .   r6  r6  .   r6  r6  .   .   .
        6   s5  .   .   s4  .   .   .   9   3
        7   s5  .   .   s4  .   .   .   .   10
        8   .   s6  .   .   s11 .   .   .   .
        9   .   r1  s7  .   r1  r1  .   .   .
        10  .   r3  r3  .   r3  r3  .   .   .
        11  .   r5  r5  .   r5  r5  .   .   .";
    for algorithm in [Algorithm::Slr, Algorithm::Lalr, Algorithm::Ielr] {
        let (_, table) = construct(&grammar, algorithm);
        assert_table(&grammar, &table, &numbers, printed);
        assert_eq!(
            moves(&grammar, &table, &numbers, "id * ( id + id )"),
            "s5 r6 r4 s7 s4 s5 r6 r4 r2 s6 s5 r6 r4 r1 s11 r5 r3 r2 acc"
        );
    }
}

#[test]
fn expressions_are_not_lr0() {
    let wanted = [
        "2: shift/reduce on *: E → T •, T → T • * F",
        "9: shift/reduce on *: E → E + T •, T → T • * F",
    ];
    assert_eq!(conflicts(EXPRESSIONS, Algorithm::Lr0), wanted);
}

#[test]
fn lists_table_and_moves() {
    let grammar = bnf(LISTS);
    let (_, table) = construct(&grammar, Algorithm::Lr0);
    let numbers = [0, 3, 2, 1, 4, 6, 5, 7, 8];
    let printed = "
            (   )   x   ,   $   S   L
        0   s2  .   s1  .   .   3   .
        1   r2  r2  r2  r2  r2  .   .
        2   s2  .   s1  .   .   6   4
        3   .   .   .   .   acc .   .
        4   .   s5  .   s7  .   .   .
        5   r1  r1  r1  r1  r1  .   .
        6   r3  r3  r3  r3  r3  .   .
        7   s2  .   s1  .   .   8   .
        8   r4  r4  r4  r4  r4  .   .";
    assert_table(&grammar, &table, &numbers, printed);
    assert_eq!(
        moves(&grammar, &table, &numbers, "( x , ( x ) )"),
        "s2 s1 r2 r3 s7 s2 s1 r2 r3 s5 r1 r4 s5 r1 acc"
    );
}

#[test]
fn parentheses_items_states_and_moves() {
    let grammar = bnf(PARENTHESES);
    let (automaton, table) = construct(&grammar, Algorithm::Lr0);
    let items = automaton.states().iter().flat_map(|state| closure(&grammar, &state.kernel));
    assert_eq!(items.collect::<BTreeSet<_>>().len(), 8);
    assert_eq!(automaton.states().len(), 6);
    assert_eq!(table.conflicts(), []);
    let numbers = Vec::from_iter(0..6);
    assert_eq!(moves(&grammar, &table, &numbers, "( ( a ) )"), "s2 s2 s3 r2 s5 r1 s5 r1 acc");
}

#[test]
fn assignments_are_lalr_but_not_slr() {
    assert_eq!(size(ASSIGNMENTS, Algorithm::Slr), 10);
    let wanted = ["2: shift/reduce on =: R → L •, S → L • = R"];
    assert_eq!(conflicts(ASSIGNMENTS, Algorithm::Slr), wanted);
    assert!(conflicts(ASSIGNMENTS, Algorithm::Lalr).is_empty());
}

#[test]
fn empty_rules_are_lalr_but_not_slr() {
    assert_eq!(size(EMPTY_RULES, Algorithm::Slr), 10);
    let wanted = ["0: reduce/reduce on a: A → •, B → •", "0: reduce/reduce on b: A → •, B → •"];
    assert_eq!(conflicts(EMPTY_RULES, Algorithm::Slr), wanted);
    assert!(conflicts(EMPTY_RULES, Algorithm::Lalr).is_empty());
}

#[test]
fn postfix_is_slr() {
    let grammar = bnf(POSTFIX);
    let (_, table) = construct(&grammar, Algorithm::Slr);
    assert_eq!((table.rows().len(), table.conflicts().len()), (6, 0));
    assert_eq!(run(&grammar, &table, "a a * a +").rejection, None);
}

#[test]
fn pairs_have_more_canonical_states_and_the_same_errors() {
    let grammar = bnf(PAIRS);
    for (&algorithm, states) in Algorithm::ALL.iter().zip([7, 7, 7, 7, 10]) {
        let (_, table) = construct(&grammar, algorithm);
        assert_eq!((table.rows().len(), table.conflicts().len()), (states, 0));
        assert_eq!(run(&grammar, &table, "c d d").rejection, None);
        let rejection = run(&grammar, &table, "c d d d d").rejection.unwrap();
        assert_eq!((rejection.position, rejection.expected), (3, terminals(&grammar, "$")));
    }
}

#[test]
fn accepting_conflicts_as_a_shift_of_the_end() {
    let text = "S -> S A | a ; A -> ε";
    assert_eq!(conflicts(text, Algorithm::Slr), ["1: shift/reduce on $: A → •, S' → S •"]);
    let (_, table) = construct(&bnf(text), Algorithm::Slr);
    assert_eq!(table.conflicts()[0].kind(), ConflictKind::ShiftReduce);
}

#[test]
fn closure_lists_items_in_the_order_of_the_book() {
    let grammar = bnf(EXPRESSIONS);
    let first = closure(&grammar, &[Item { production: grammar.starts()[0].production, dot: 0 }]);
    let text = |items: &[Item]| Vec::from_iter(items.iter().map(|item| item.text(&grammar)));
    let rules = ["E → • E + T", "E → • T", "T → • T * F", "T → • F", "F → • ( E )", "F → • id"];
    assert_eq!(text(&first), [&["E' → • E"], &rules[..]].concat());
    let after_open = goto(&grammar, &first, terminals(&grammar, "(")[0].into());
    assert_eq!(text(&after_open), [&["F → ( • E )"], &rules[..]].concat());
}

#[test]
fn closure_and_goto_agree_with_every_automaton() {
    for text in [EXPRESSIONS, LISTS, PARENTHESES, ASSIGNMENTS, EMPTY_RULES, POSTFIX, PAIRS] {
        let grammar = bnf(text);
        for &algorithm in Algorithm::ALL {
            let (automaton, _) = construct(&grammar, algorithm);
            for state in automaton.states() {
                let items = closure(&grammar, &state.kernel);
                for symbol in symbols(&grammar) {
                    let target = state.row.successor(symbol);
                    let kernel = target.map_or(&[][..], |id| &automaton.state(id).kernel);
                    let found = BTreeSet::from_iter(closure(&grammar, kernel));
                    let wanted = BTreeSet::from_iter(goto(&grammar, &items, symbol));
                    assert_eq!(found, wanted, "{algorithm} for {text}");
                }
            }
        }
    }
}
