//! A fix keeps the language, by Earley's algorithm on every short sentence.

use std::collections::BTreeMap;

use fastrand::Rng;
use slr_core::{Action, Algorithm, Analysis, Edit, Grammar, Notation, Terminal};

use crate::common::earley::Earley;
use crate::common::samples::cases;
use crate::common::{bnf, random_bnf};
use crate::draft::{Built, Draft};

const PREFIXES: usize = 600;

/// The sentences of up to eight tokens, shortest first, or as many as [`PREFIXES`] give.
fn sentences(grammar: &Grammar) -> Vec<Vec<Terminal>> {
    let mut prefixes = vec![(Vec::new(), Earley::new(grammar, 0))];
    let mut sentences = Vec::new();
    for at in 0..PREFIXES {
        let Some((prefix, earley)) = prefixes.get(at).cloned() else { break };
        for token in earley.expected() {
            let (longer, mut earley) = ([&prefix[..], &[token]].concat(), earley.clone());
            if token == Terminal::END {
                sentences.push(longer);
            } else if longer.len() <= 8 && prefixes.len() < PREFIXES && earley.read(token) {
                prefixes.push((longer, earley));
            }
        }
    }
    sentences
}

/// A parser that forks at each conflict, and so takes all that precedence leaves.
fn forking(draft: Draft) -> Option<Built> {
    let built = draft.with_forks_everywhere().build();
    built.table.endless_reduction(&built.grammar, &built.analysis).is_none().then_some(built)
}

/// A grammar with rules that are lists, or nearly are.
fn with_lists(rng: &mut Rng) -> String {
    loop {
        let mut some = |choices: &[&str], count: usize| {
            rng.choose_multiple(choices.iter().copied(), count).join(" | ")
        };
        let uses = some(&["L a b", "a b c", "L c b", "L b", "M a c", "M c a a", "L M b b"], 2);
        let steps = ["L a", "a L", "L c a", "a c L", "L c", "L L", "a M"];
        let list = format!("{} | {}", some(&["ε", "a", "ε | a"], 1), some(&steps, 1));
        let other = some(&["ε | c a M", "ε | M a", "a | M c a", "ε | M a | M c"], 1);
        let text = format!("S -> {uses} ; L -> {list} ; M -> {other}");
        let grammar = bnf(&text);
        if Analysis::new(&grammar).cycles(&grammar).is_empty() {
            return text;
        }
    }
}

fn accepts(Built { grammar, table, .. }: &Built, input: &[Terminal]) -> bool {
    table.winning_reading(grammar, 0, input).unwrap().last() == Some(&Action::Accept)
}

#[test]
fn a_fix_loses_no_sentence_and_gains_none() {
    let mut tally: BTreeMap<&str, usize> = BTreeMap::new();
    for mut rng in cases(140) {
        let kind = rng.usize(..4);
        let text = if kind == 0 { with_lists(&mut rng) } else { random_bnf(&mut rng, kind == 1) };
        let algorithm = [Algorithm::Slr, Algorithm::Lalr, Algorithm::Ielr][rng.usize(..3)];
        let draft = Draft::new(&text, algorithm);
        let before = draft.build();
        let explanations = before.explain(Notation::Slr);
        if explanations.is_empty() {
            continue;
        }
        let all = sentences(&before.grammar);
        let mut valid = all.clone();
        if kind == 1 {
            let Some(parser) = forking(draft.clone()) else { continue };
            valid.retain(|input| accepts(&parser, input));
        }
        for explanation in &explanations {
            let blame = format!("{}: {text}\n{explanation}", draft.algorithm);
            if let Some(lost) = &explanation.lost {
                assert_eq!(Earley::new(&before.grammar, 0).run(lost), None, "{blame}");
            }
            let Some(last) = explanation.fix.last() else {
                *tally.entry("no fix").or_default() += 1;
                continue;
            };
            let Some(after) = forking(draft.edited(&explanation.fix)) else { continue };
            let kind = match (last, &explanation.lost) {
                (Edit::Fork(..), Some(_)) => "fork for a lost input",
                (Edit::Fork(..), None) => "fork",
                (_, Some(lost)) => {
                    assert!(!accepts(&after, &[lost, &[Terminal::END][..]].concat()), "{blame}");
                    assert!(explanation.to_string().contains("rejects"), "{blame}");
                    *tally.entry("says what it loses").or_default() += 1;
                    continue;
                }
                (Edit::Inline(_), None) => "inline",
                (Edit::Repeat(..), None) => "repetition",
                (Edit::Algorithm(_), None) => "algorithm",
                (_, None) => "forced move",
            };
            *tally.entry(kind).or_default() += 1;
            if explanation.fix.iter().any(|it| matches!(it, Edit::Inline(_) | Edit::Repeat(..))) {
                assert_eq!(sentences(&after.grammar), all, "{blame}");
            }
            for input in &valid {
                let words = Vec::from_iter(input.iter().map(|&token| before.grammar.name(token)));
                assert!(accepts(&after, input), "{words:?} is lost in {blame}");
            }
        }
    }
    println!("{tally:?}");
    for kind in ["fork", "fork for a lost input", "inline", "repetition", "forced move"] {
        assert!(tally.get(kind).is_some_and(|&count| count >= 3), "{tally:?}");
    }
}
