//! Generated sentences.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::support::{EXPRESSIONS, File, assert_mentions, bnf, random_yacc, yacc};

/// The reductions that parse `input`, if it is accepted.
fn reductions(grammar: &File, input: &str) -> Option<Vec<String>> {
    let moves = grammar.moves(input, &[]);
    let reductions = moves.split(' ').filter(|it| it.starts_with('r')).map(str::to_owned);
    moves.ends_with("acc").then(|| reductions.collect())
}

fn covered(grammar: &File, sentences: &[String]) -> BTreeSet<String> {
    let parse = |it: &String| reductions(grammar, it).unwrap_or_else(|| panic!("{it} is rejected"));
    sentences.iter().flat_map(parse).collect()
}

#[test]
fn the_seed_decides_the_sentences() {
    let grammar = bnf(EXPRESSIONS);
    let sentences = |seed| grammar.sentences(&["--seed", seed, "--count", "10"]);
    assert_eq!(sentences("1"), sentences("1"));
    assert_ne!(sentences("1"), sentences("2"));
    assert_eq!(sentences("1").into_iter().collect::<BTreeSet<_>>().len(), 10);
    assert_eq!(covered(&grammar, &grammar.sentences(&[])).len(), 6);
    assert_eq!(bnf("S -> a | b").sentences(&["--count", "10"]), ["a", "b"]);
}

#[test]
fn an_alternative_is_found_where_precedence_hides_it() {
    // `t: 'a'` is reduced only before `'c'`, which the shortest sentence does not have there.
    let grammar = yacc("%right 'a'\n%%\ns: t tail; t: 'a' | 'a' 'a'; tail: 'a' | 'c' 'c' 'c' 'c';");
    assert_eq!(covered(&grammar, &grammar.sentences(&[])).len(), 5);
}

#[test]
fn alternatives_that_cannot_be_used_are_named() {
    let outcome = yacc("%%\ns: a\n | b\n | error;\na: 'x'; b: 'x';").run(&["generate"]);
    assert_eq!((outcome.status, &*outcome.out), (0, "x\n"));
    assert_mentions(&outcome.errors, &["FILE:3:4", "FILE:4:4", "only in recovery", "FILE:5:12"]);
}

#[test]
fn line_breaks_are_kept_for_the_sentences_that_need_them() {
    let grammar = yacc("%%\ns: 'a' end | 'b' end | 'c' end; end: '\\n' | ';' ';';");
    assert_eq!(grammar.sentences(&[]).iter().filter(|it| it.contains('\n')).count(), 1);
    assert_mentions(&grammar.run(&["generate"]).errors, &["--format json"]);
    let lines = yacc("%%\nlines: | lines 'a' '\\n';");
    assert_eq!(lines.sentences(&["--count", "5"]).len(), 5);
}

#[test]
fn a_sentence_of_astronomical_length_is_left_out() {
    let doubling: String = (0..70).map(|n| format!("r{n} -> r{0} r{0}\n", n + 1)).collect();
    let outcome = bnf(&format!("S -> x | r0\n{doubling}r70 -> y")).run(&["generate"]);
    assert_eq!(outcome.out, "x\n");
}

/// Whatever some short input uses, the generated sentences must use too.
#[test]
fn random_grammars_are_covered_despite_their_conflicts() {
    let mut inputs = vec![String::new()];
    for at in 0..13 {
        inputs.extend(["a", "b", "c"].map(|letter| format!("{}{letter}", inputs[at])));
    }
    for seed in 0..25 {
        let text = random_yacc(&mut Rng::with_seed(seed));
        let grammar = yacc(&text);
        let covered = covered(&grammar, &grammar.sentences(&[]));
        self::covered(&grammar, &grammar.sentences(&["--count", "8"]));
        for used in inputs.iter().filter_map(|input| reductions(&grammar, input)).flatten() {
            assert!(covered.contains(&used), "{used} is missed in\n{text}");
        }
    }
}
