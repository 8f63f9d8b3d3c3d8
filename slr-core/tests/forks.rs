//! Which cells fork, and in what order their moves stand.

mod common;

use common::earley::Earley;
use common::samples::{cases, varied_bnf, with_forks};
use common::{bnf, construct, terminals};
use slr_core::{
    Action, Algorithm, Analysis, Fork, Grammar, GrammarBuilder, Interpreter, Origin, Table,
    Terminal,
};

/// The moves of each fork, and the number of conflicts.
fn forks(grammar: &Grammar) -> (Vec<String>, usize) {
    let (_, table) = construct(grammar, Algorithm::Lalr);
    let spell = |action: &Action| match *action {
        Action::Reduce(id) => grammar.production_text(id),
        _ => "shift".to_owned(),
    };
    let cells = table.forks().iter().map(|fork| {
        assert_eq!(table.action(fork.state, fork.lookahead), fork.moves[0]);
        fork.moves.iter().map(spell).collect::<Vec<_>>().join(", ")
    });
    (cells.collect(), table.conflicts().len())
}

#[test]
fn one_move_may_be_unmarked() {
    let rules = |marks: [&str; 3]| {
        let [a, b, c] = marks;
        forks(&bnf(&format!("S -> A x a | B x b | C x c ; A -> n {a} ; B -> n {b} ; C -> n {c}")))
    };
    assert_eq!(rules(["%fork", "", "%fork"]), (vec!["A → n, B → n, C → n".into()], 0));
    assert_eq!(rules(["%fork", "", "%first"]), (vec!["C → n, A → n, B → n".into()], 0));
    assert_eq!(rules(["", "", "%fork"]), (vec!["A → n, C → n".into()], 1));
    assert_eq!(rules(["", "", ""]), (vec![], 1));
}

#[test]
fn the_shift_is_the_unmarked_move_and_precedence_comes_first() {
    let sums = |lines: &str, mark: &str| forks(&bnf(&format!("{lines} E -> E + E {mark} | n")));
    assert_eq!(sums("", "%fork"), (vec!["shift, E → E + E".into()], 0));
    assert_eq!(sums("", "%first"), (vec!["E → E + E, shift".into()], 0));
    assert_eq!(sums("left + ;", "%fork"), (vec![], 0));
    let three = bnf("S -> A x a | B x b | n x c ; A -> n %fork ; B -> n");
    assert_eq!(forks(&three), (vec!["shift, A → n".into()], 1));
}

/// `S = n+ x a | Later x b; Later = n;`, numbered as the macro would: the repetition last.
fn repetition(fork: Option<Fork>) -> Grammar {
    let mut builder = GrammarBuilder::new();
    let [n, x, a, b] = ["n", "x", "a", "b"].map(|name| builder.terminal(name).into());
    let [start, later] = ["S", "Later"].map(|name| builder.nonterminal(name, Origin::Rule));
    let list = builder.nonterminal("n+", Origin::Repetition);
    let [first, second, third] =
        ["S", "S", "Later"].map(|rule| Some(builder.alternative(rule, String::new(), 1)));
    let host = builder.production(start, vec![list.into(), x, a]);
    (host.alternative, host.fork) = (first, fork);
    builder.production(start, vec![later.into(), x, b]).alternative = second;
    builder.production(later, vec![n]).alternative = third;
    // It is shared with a later use, which was met first.
    builder.production(list, vec![n]).alternative = third;
    builder.production(list, vec![list.into(), n]).alternative = third;
    builder.build(&[start])
}

#[test]
fn a_repetition_takes_the_fork_and_the_place_of_its_host() {
    let marked = repetition(Some(Fork::AsWritten));
    assert_eq!(forks(&marked), (vec!["n+ → n, Later → n".into()], 0));
    let (automaton, table) = construct(&marked, Algorithm::Lalr);
    let needed = table.needed_forks(&marked, &automaton);
    assert_eq!(needed.len(), 1);
    assert_eq!(marked.production_text(needed[0]), "S → n+ x a");

    let plain = repetition(None);
    let (_, table) = construct(&plain, Algorithm::Lalr);
    let [conflict] = table.conflicts() else { panic!("one conflict") };
    let Action::Reduce(winner) = table.action(conflict.state, conflict.lookahead) else { panic!() };
    assert_eq!(plain.production_text(winner), "n+ → n");
}

#[test]
fn a_reading_that_would_pile_up_empty_phrases_is_endless() {
    for (text, is_endless) in [
        ("S -> E S c | d ; E -> ε %fork", true),
        ("S -> E S c | d ; E -> ε", false),
        ("S -> E d c | d ; E -> ε %fork", false),
    ] {
        let grammar = bnf(text);
        let (_, table) = construct(&grammar, Algorithm::Lalr);
        let found = table.endless_reduction(&grammar, &Analysis::new(&grammar));
        assert_eq!(found.is_some(), is_endless, "{text}");
    }
}

/// The moves of the first reading that accepts `input`. Only an endless one passes `fuel`.
fn backtrack(
    table: &Table,
    parser: &Interpreter,
    input: &[Terminal],
    fuel: usize,
) -> Option<Vec<Action>> {
    let fuel = fuel.checked_sub(1).expect("a reading that ends");
    table.moves(*parser.states().last()?, input[0]).find_map(|action| {
        let mut parser = parser.clone();
        parser.make(action, input[0]);
        let rest = match action {
            Action::Shift(_) => backtrack(table, &parser, &input[1..], fuel)?,
            Action::Reduce(_) => backtrack(table, &parser, input, fuel)?,
            Action::Accept | Action::Error => Vec::new(),
        };
        Some([vec![action], rest].concat())
    })
}

#[test]
fn forks_keep_the_whole_language() {
    let (mut forked, mut sentences) = (0, 0);
    for mut rng in cases(300) {
        let text = varied_bnf(&mut rng, false);
        let text = with_forks(&mut rng, &text, 1);
        let grammar = bnf(&text);
        let (_, table) = construct(&grammar, Algorithm::ALL[rng.usize(..5)]);
        assert!(table.conflicts().is_empty(), "{text}");
        if table.endless_reduction(&grammar, &Analysis::new(&grammar)).is_some() {
            continue;
        }
        forked += usize::from(!table.forks().is_empty());
        for _ in 0..6 {
            let (mut earley, mut input) = (Earley::new(&grammar, 0), Vec::new());
            for _ in 0..rng.usize(..6) {
                let next = rng.choice(earley.expected()).filter(|&next| next != Terminal::END);
                input.extend(next.filter(|&next| earley.read(next)));
            }
            input.extend(rng.choice(grammar.terminals().skip(1)).filter(|_| rng.usize(..4) == 0));
            let rejection = Earley::new(&grammar, 0).run(&input);
            let is_sentence = rejection.is_none();
            input.push(Terminal::END);
            let wanted = backtrack(&table, &Interpreter::new(&grammar, &table, 0), &input, 500);
            assert_eq!(wanted.is_some(), is_sentence, "{input:?} in {text}");
            let found = table.winning_reading(&grammar, 0, &input).unwrap();
            if let Some((position, _)) = rejection {
                let shifts = found.iter().filter(|it| matches!(it, Action::Shift(_))).count();
                assert_eq!((shifts, found.last()), (position, Some(&Action::Error)), "{text}");
            } else {
                assert_eq!(Some(found), wanted, "{input:?} in {text}");
            }
            sentences += usize::from(is_sentence);
        }
    }
    assert!(forked >= 100 && sentences >= 200, "{forked} {sentences}");
}

#[test]
fn nested_forks_share_their_work() {
    const DEPTH: usize = 5_000;
    let grammar = bnf("E -> A E ) a | B E ) b | n ; A -> ( %fork ; B -> (");
    let (_, table) = construct(&grammar, Algorithm::Lalr);
    let text = format!("{} n {} $", "( ".repeat(DEPTH), ") b ".repeat(DEPTH));
    let moves = table.winning_reading(&grammar, 0, &terminals(&grammar, &text)).unwrap();
    assert_eq!((moves.len(), moves.last()), (5 * DEPTH + 3, Some(&Action::Accept)));
}
