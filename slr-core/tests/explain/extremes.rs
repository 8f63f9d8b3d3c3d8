//! Grammars that could make a search crash, hang or lie.

use fastrand::Rng;
use slr_core::{Algorithm, Case, Edit, GrammarBuilder, Notation, Origin};

use crate::claims::check;
use crate::draft::{Built, Draft};

fn cases(text: &str) -> Vec<Case> {
    check(&Draft::new(text, Algorithm::Lalr), Notation::Slr).iter().map(|e| e.case).collect()
}

#[test]
fn cycles_and_useless_rules_are_explained_truthfully() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let words = ["S", "A", "B", "a", "b", "error"];
        let mut alternative = || {
            let symbols: Vec<_> = (0..rng.usize(..3)).map(|_| words[rng.usize(..6)]).collect();
            if symbols.is_empty() { "ε".to_owned() } else { symbols.join(" ") }
        };
        let rules =
            ["S", "A", "B"].map(|rule| format!("{rule} -> {} | {}", alternative(), alternative()));
        let text = rules.join(" ; ");
        println!("seed {seed}: {text}");
        check(&Draft::new(&text, Algorithm::ALL[seed as usize % 5]), Notation::Slr);
    }
}

#[test]
fn a_rule_that_derives_no_text_proves_no_ambiguity() {
    assert_eq!(cases("S -> x | U ; U -> U + U"), [Case::Unknown]);
    assert_eq!(cases("S -> x | E U ; E -> E + E | n ; U -> u U"), [Case::Unknown]);
}

#[test]
fn a_state_that_precedence_cut_off_is_still_explained() {
    assert_eq!(cases("left a ; S -> A a | a a E ; A -> a ; E -> E + E | n"), [Case::Ambiguous]);
}

#[test]
fn a_long_chain_of_rules_needs_no_deep_stack() {
    let chain: String = (0..5_000).map(|at| format!(" ; R{at} -> R{}", at + 1)).collect();
    let draft = Draft::new(&format!("S -> R0 | x{chain} ; R5000 -> x"), Algorithm::Slr);
    assert_eq!(draft.build().explain(Notation::Slr).len(), 1);
}

#[test]
fn an_exponentially_long_example_is_not_written() {
    let doubling: String =
        (0..80).map(|at| format!(" ; D<{at}> -> D<{0}> D<{0}>", at + 1)).collect();
    for depth in [0, 65] {
        let text = format!("S -> D<{depth}> A | D<{depth}> x ; A -> x{doubling} ; D<80> -> d");
        assert_eq!(cases(&text), [Case::Unknown]);
    }
}

#[test]
fn forty_operators_get_one_error() {
    let operators: String = (0..40).map(|at| format!(" | E op{at} E")).collect();
    let draft = Draft::new(&format!("E -> n{operators}"), Algorithm::Slr);
    let [only] = &draft.build().explain(Notation::Slr)[..] else { panic!("one error") };
    assert_eq!((only.case, only.conflicts.len()), (Case::Ambiguous, 1600));
    assert!(draft.edited(&only.fix).build().table.conflicts().is_empty());
    assert!(!only.to_string().contains("reject"));
}

#[test]
fn errors_after_the_tenth_are_short_and_keep_their_fix() {
    let uses: String = (0..12).map(|at| format!(" | A{at} x y | a{at} x z")).collect();
    let rules: String = (0..12).map(|at| format!(" ; A{at} -> a{at}")).collect();
    let explanations =
        check(&Draft::new(&format!("S -> s{uses}{rules}"), Algorithm::Slr), Notation::Slr);
    let is_short = explanations.iter().map(|each| each.to_string().lines().count() <= 5);
    assert!(is_short.eq((0..12).map(|at| at >= 10)));
    assert!(explanations.iter().all(|each| matches!(each.fix[..], [Edit::Inline(_)])));
}

#[test]
fn productions_that_share_an_alternative_share_an_error_and_its_fix() {
    // S = "if" "not"? S ("else" S)? | "x";
    let mut builder = GrammarBuilder::new();
    let [when, not, other, simple] =
        ["if", "not", "else", "x"].map(|name| builder.terminal(name).into());
    let rule = builder.nonterminal("S", Origin::Rule);
    let written = builder.alternative("S", "if not? S (else S)?".to_owned(), 1);
    for head in [&[when][..], &[when, not]] {
        for tail in [&[][..], &[other, rule.into()]] {
            builder.production(rule, [head, &[rule.into()], tail].concat()).alternative =
                Some(written);
        }
    }
    builder.production(rule, vec![simple]);
    let explanations = Built::new(builder.build(&[rule]), Algorithm::Slr).explain(Notation::Slr);
    let [only] = &explanations[..] else { panic!("{explanations:?}") };
    assert_eq!(only.conflicts.len(), 2);
    assert!(matches!(only.fix[..], [Edit::Prefer(..)]), "{only}");
}
