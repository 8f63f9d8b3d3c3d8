//! Precedence and `#[prefer]` have Bison's meaning.

mod common;

use common::samples::cases;
use common::{bnf, construct, terminals};
use slr_core::{Action, Algorithm, ConflictCounts, Grammar, Interpreter, Table};

/// `input` with brackets around each phrase of several symbols, or the position of its error.
fn bracket(grammar: &Grammar, table: &Table, input: &str) -> Result<String, usize> {
    let run = Interpreter::new(grammar, table, 0).run(&terminals(grammar, input));
    if let Some(rejection) = run.rejection {
        return Err(rejection.position);
    }
    let mut words = input.split_whitespace();
    let mut stack: Vec<String> = Vec::new();
    for action in run.moves {
        match action {
            Action::Shift(_) => stack.extend(words.next().map(str::to_owned)),
            Action::Reduce(id) if grammar.production(id).rhs.len() != 1 => {
                let parts = stack.split_off(stack.len() - grammar.production(id).rhs.len());
                stack.push(format!("[{}]", parts.join(" ")));
            }
            _ => {}
        }
    }
    Ok(stack.concat())
}

/// The shift/reduce and reduce/reduce counts, and the parse of `input`, on which all algorithms
/// with a lookahead must agree.
fn parse(text: &str, input: &str) -> ([usize; 2], Result<String, usize>) {
    let grammar = bnf(text);
    let [slr, others @ ..] = [Algorithm::Slr, Algorithm::Lalr, Algorithm::Ielr, Algorithm::Lr1]
        .map(|algorithm| construct(&grammar, algorithm).1);
    let parsed = bracket(&grammar, &slr, input);
    others.iter().for_each(|table| assert_eq!(bracket(&grammar, table, input), parsed));
    let ConflictCounts { shift_reduce, reduce_reduce } = ConflictCounts::of(slr.conflicts());
    ([shift_reduce, reduce_reduce], parsed)
}

fn ok(parsed: &str) -> Result<String, usize> {
    Ok(parsed.to_owned())
}

#[test]
fn associativity_settles_a_tie() {
    let with = |keyword| parse(&format!("{keyword} + ; E -> E + E | n"), "n + n + n");
    assert_eq!(with("left"), ([0, 0], ok("[[n + n] + n]")));
    assert_eq!(with("right"), ([0, 0], ok("[n + [n + n]]")));
    assert_eq!(with("nonassoc"), ([0, 0], Err(3)));
    assert_eq!(with("precedence"), ([1, 0], ok("[n + [n + n]]")));
}

#[test]
fn a_production_takes_the_precedence_of_its_last_terminal_even_if_that_has_none() {
    let rules = "E -> E ? E : E | n";
    let input = "n ? n : n ? n : n";
    let declared = parse(&format!("right ? ; left : ; {rules}"), input);
    assert_eq!(declared, ([0, 0], ok("[[n ? n : n] ? n : n]")));
    assert_eq!(parse(&format!("left ? ; {rules}"), input), ([1, 0], ok("[n ? n : [n ? n : n]]")));
}

#[test]
fn prefer_comes_before_precedence() {
    let input = "n + n + n";
    assert_eq!(parse("left + ; E -> E + E %shift | n", input), ([0, 0], ok("[n + [n + n]]")));
    assert_eq!(parse("right + ; E -> E + E %reduce | n", input), ([0, 0], ok("[[n + n] + n]")));
}

#[test]
fn a_dangling_else_goes_to_the_nearest_if() {
    let with = |prefer| parse(&format!("S -> if S {prefer} | if S else S | x"), "if if x else x");
    assert_eq!(with(""), ([1, 0], ok("[if [if x else x]]")));
    assert_eq!(with("%shift"), ([0, 0], ok("[if [if x else x]]")));
}

#[test]
fn nothing_settles_two_reductions_and_the_earlier_wins() {
    let text = "left a b ; S -> A b | B b b ; A -> a %shift ; B -> a %reduce";
    assert_eq!(parse(text, "a b"), ([0, 1], ok("[a b]")));
    assert_eq!(parse(text, "a b b"), ([0, 1], Err(2)));
}

#[test]
fn reductions_meet_the_shift_in_order_while_it_survives() {
    let counts = |first, second| {
        parse(&format!("S -> A b | B b | a b ; A -> a {first} ; B -> a {second}"), "a b").0
    };
    assert_eq!(counts("", ""), [1, 1]);
    assert_eq!(counts("%shift", "%shift"), [0, 0]);
    assert_eq!(counts("%shift", "%reduce"), [0, 0]);
    assert_eq!(counts("%reduce", "%shift"), [0, 1]);
}

#[test]
fn a_nonassoc_error_overrides_other_reductions_and_is_not_expected() {
    let text = "nonassoc a ; S -> A a | B a | a a | a b ; A -> a ; B -> a";
    assert_eq!(parse(text, "a a"), ([0, 0], Err(1)));
    let grammar = bnf(text);
    let (_, table) = construct(&grammar, Algorithm::Lalr);
    let run = Interpreter::new(&grammar, &table, 0).run(&terminals(&grammar, "a"));
    assert_eq!(run.rejection.unwrap().expected, terminals(&grammar, "b"));
}

/// Precedence climbing over `n o n o n ...`, where `operators` are the levels of those `o`s.
struct Climber<'a> {
    keywords: &'a [&'a str],
    operators: &'a [usize],
    next: usize,
}

impl Climber<'_> {
    fn expression(&mut self, lowest: usize) -> Result<String, usize> {
        let mut left = "n".to_owned();
        while let Some(&level) = self.operators.get(self.next).filter(|&&level| level >= lowest) {
            self.next += 1;
            let right = self.expression(level + usize::from(self.keywords[level] != "right"))?;
            if self.keywords[level] == "nonassoc" && self.operators.get(self.next) == Some(&level) {
                return Err(2 * self.next + 1);
            }
            left = format!("[{left} o{level} {right}]");
        }
        Ok(left)
    }
}

#[test]
fn random_operator_tables_agree_with_precedence_climbing() {
    for mut rng in cases(150) {
        let levels = 0..rng.usize(1..=4);
        let keywords: Vec<&str> =
            levels.clone().map(|_| ["left", "right", "nonassoc"][rng.usize(..3)]).collect();
        let declarations: String =
            levels.clone().map(|level| format!("{} o{level} ; ", keywords[level])).collect();
        let alternatives: String = levels.clone().map(|level| format!(" | E o{level} E")).collect();
        let text = format!("{declarations} E -> n {alternatives}");

        let operators: Vec<usize> =
            (0..rng.usize(..8)).map(|_| rng.usize(levels.clone())).collect();
        let input: String = operators.iter().map(|level| format!(" o{level} n")).collect();
        let wanted = Climber { keywords: &keywords, operators: &operators, next: 0 }.expression(0);
        assert_eq!(parse(&text, &format!("n{input}")), ([0, 0], wanted), "n{input} in {text}");
    }
}
