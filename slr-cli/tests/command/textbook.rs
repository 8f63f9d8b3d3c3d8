//! The tables, traces and exercises that compiler textbooks print.

use serde_json::json;

use crate::support::{EXPRESSIONS, assert_mentions, bnf};

const ASSIGNMENTS: &str = "S -> L = R | R\nL -> * R | id\nR -> L";

#[test]
fn the_table_of_expressions_is_the_dragon_books() {
    let table = "
          ACTION                       GOTO
State  |  +   *   (   )    id  $    |  E  T  F
0      |          s4       s5       |  1  2  3
1      |  s6                   acc  |
2      |  r2  s7      r2       r2   |
3      |  r4  r4      r4       r4   |
4      |          s4       s5       |  8  2  3
5      |  r6  r6      r6       r6   |
6      |          s4       s5       |     9  3
7      |          s4       s5       |        10
8      |  s6          s11           |
9      |  r1  s7      r1       r1   |
10     |  r3  r3      r3       r3   |
11     |  r5  r5      r5       r5   |
";
    assert_mentions(&bnf(EXPRESSIONS).run(&["table"]).out, &["(1) E → E + T\n", table]);
}

#[test]
fn sets_have_the_empty_string_and_the_end_last() {
    let out = bnf(EXPRESSIONS).run(&["sets"]).out;
    assert_mentions(&out, &["FIRST(T)  =  { (, id }", "FOLLOW(T)  =  { +, *, ), $ }"]);
    assert_mentions(&bnf("S -> A b\nA -> a | ε").run(&["sets"]).out, &["FIRST(A)  =  { a, ε }"]);
}

#[test]
fn the_moves_are_the_books() {
    let moves = "s5 r6 r4 s7 s4 s5 r6 r4 r2 s6 s5 r6 r4 r1 s11 r5 r3 r2 acc";
    assert_eq!(bnf(EXPRESSIONS).moves("id * ( id + id )", &[]), moves);
    assert_eq!(bnf(EXPRESSIONS).moves("id*(id+id) $", &[]), moves);
    let lr0 = ["--algorithm", "lr0"];
    assert_eq!(bnf("A -> (A) | a").moves("((a))", &lr0), "s2 s2 s3 r2 s5 r1 s5 r1 acc");
    let lists = bnf("S -> ( L ) | x\nL -> S | L , S").moves("(x,(x))", &lr0);
    let reductions: Vec<&str> = lists.split(' ').filter(|it| !it.starts_with('s')).collect();
    assert_eq!(reductions.join(" "), "r2 r3 r2 r3 r1 r4 r1 acc");
}

#[test]
fn a_trace_ends_with_the_derivation_and_the_tree() {
    let end =
        "Rightmost derivation\n  S\n⇒ a S b\n⇒ a b\n\nParse tree\nS\n├─ a\n├─ S\n│  └─ ε\n└─ b\n";
    assert!(bnf("S -> a S b | ε").run(&["trace", "ab"]).out.ends_with(end));
}

#[test]
fn a_rejected_input_is_pointed_at() {
    let grammar = bnf("S -> CC\nC -> cC | d");
    assert!(grammar.accepts("cdd"));
    let outcome = grammar.run(&["trace", "cdddd"]);
    assert_eq!(outcome.status, 1);
    assert_mentions(&outcome.errors, &["unexpected `d`, expected end of input", "input:1:4"]);
    assert_mentions(&grammar.run(&["trace", "c?"]).errors, &["no token matches `?`", "`c` or `d`"]);
}

#[test]
fn exercises_are_counted_and_classified() {
    let exercises = [
        (EXPRESSIONS, [12, 0, 0], [false, false, true, true, true]),
        (ASSIGNMENTS, [10, 1, 0], [false, false, false, true, true]),
        ("S -> AaAb | BbBa\nA -> ε\nB -> ε", [10, 0, 2], [true, false, false, true, true]),
        ("S -> SS+ | SS* | a", [6, 0, 0], [false, true, true, true, true]),
        ("S -> CC\nC -> cC | d", [7, 0, 0], [true, true, true, true, true]),
        (
            "S -> aAd | bBd | aBe | bAe\nA -> c\nB -> c",
            [13, 0, 2],
            [false, false, false, false, true],
        ),
        ("E -> E + E | id", [5, 1, 0], [false; 5]),
    ];
    for (text, figures, [ll1, lr0, slr, lalr, lr1]) in exercises {
        let grammar = bnf(text);
        assert_eq!(grammar.figures(&[]), figures, "{text}");
        let classes = json!({ "ll1": ll1, "lr0": lr0, "slr": slr, "lalr": lalr, "lr1": lr1 });
        assert_eq!(grammar.json(&["check", "--classify"])["classes"], classes, "{text}");
        assert_eq!(grammar.run(&["check"]).status, i32::from(!slr));
    }
    assert_eq!(bnf("S -> CC\nC -> cC | d").figures(&["--algorithm", "lr1"]), [10, 0, 0]);
    assert_mentions(&bnf(EXPRESSIONS).run(&["check", "--classify"]).out, &["in states 2 and 9"]);
}

#[test]
fn a_conflict_shows_in_every_view() {
    let grammar = bnf(ASSIGNMENTS);
    assert_mentions(
        &grammar.run(&["check"]).out,
        &["shift/reduce", "FILE:3:6", "--algorithm lalr"],
    );
    assert_mentions(&grammar.run(&["table"]).out, &["s6/r5"]);
    assert_mentions(&grammar.run(&["items"]).out, &["shift/reduce conflict on =: s6/r5"]);
    assert_mentions(&grammar.run(&["trace", "id = id"]).out, &["in conflict with r5"]);
    let conflict = &grammar.json(&["check"])["conflicts"][0];
    assert_eq!((&conflict["state"], &conflict["token"]), (&json!(2), &json!("=")));
}

#[test]
fn lr1_items_carry_their_lookaheads() {
    let grammar = bnf("S -> CC\nC -> cC | d");
    let state = |algorithm, number| grammar.run(&["items", "-a", algorithm, "--state", number]).out;
    assert_mentions(&state("lr1", "0"), &["S → • C C, $\n", "C → • d, c/d\n", "goto(I0, C) = I2"]);
    assert_mentions(&state("lalr", "2"), &["C → • d, $\n"]);
    assert_mentions(&state("lalr", "4"), &["C → d •, c/d/$\n"]);
}

#[test]
fn a_parser_that_would_loop_is_stopped() {
    for text in ["S -> B c\nA -> A | a\nB -> A", "S -> A S b | B\nA -> ε\nB -> ε"] {
        let grammar = bnf(text);
        assert_mentions(&grammar.run(&["check"]).errors, &["warning"]);
        let outcome =
            grammar.run(&["trace", "-a", "lr0", if text.contains('a') { "ac" } else { "b" }]);
        assert_mentions(&outcome.errors, &["without end"]);
        assert!(outcome.out.lines().count() < 10);
    }
}

#[test]
fn the_trace_of_a_deep_input_is_linear() {
    let input = format!("{}a{}", "(".repeat(3000), ")".repeat(3000));
    let outcome = bnf("A -> ( A ) | a").run(&["trace", &input]);
    assert_eq!(outcome.status, 0);
    assert!(outcome.out.len() < 1000 * input.len());
}
