//! On random grammars, the sugar has the language that it should, and adds no conflict.

mod draft;
mod language;
mod spelled_out;

use slr_core::{Algorithm, Analysis, Automaton, Grammar, Origin, Table};
use slr_syntax::Definition;

use crate::{errors, read, rounds};
use draft::Draft;

/// Random grammars that have no mistake but conflicts.
fn samples(count: usize) -> impl Iterator<Item = (Draft, Definition)> {
    let drafts = (0..).map(|seed| Draft::random(&mut fastrand::Rng::with_seed(seed)));
    let defined = drafts.map(|draft| {
        let definition = read(&draft.to_string());
        (draft, definition)
    });
    defined.filter(|(_, definition)| !definition.has_errors()).take(rounds(count))
}

fn has_tails(grammar: &Grammar) -> bool {
    grammar.nonterminals().any(|nonterminal| grammar.origin(nonterminal) == Origin::Tail)
}

#[test]
fn it_accepts_exactly_what_it_says() {
    let (mut with_tails, mut with_flags) = (0, 0);
    for (draft, Definition { grammar, .. }) in samples(200) {
        assert_eq!(language::of_bnf(&grammar), language::of_draft(&draft), "{draft}");
        with_tails += usize::from(has_tails(&grammar));
        with_flags +=
            usize::from(grammar.nonterminals().any(|it| grammar.name(it).ends_with("<false>")));
    }
    assert!(with_tails >= 10 && with_flags >= 10, "{with_tails} have tails, {with_flags} flags");
}

#[test]
fn it_causes_no_conflict_that_spelling_out_avoids() {
    let is_free = |grammar: &Grammar, algorithm| {
        let automaton = Automaton::new(grammar, &Analysis::new(grammar), algorithm).unwrap();
        Table::new(grammar, &automaton).conflicts().is_empty()
    };
    let (mut free, mut with_tails) = (0, 0);
    for (draft, Definition { grammar, .. }) in samples(250) {
        let Some(text) = spelled_out::text(&draft) else { continue };
        let plain = read(&text);
        // Plain BNF has no way to say that a recursive rule is switched off.
        let is_unfit = |error: &String| {
            error.starts_with("duplicate alternative")
                || error.contains("derives no text") && draft.to_string().contains("when")
        };
        if errors(&plain).iter().any(is_unfit) {
            continue;
        }
        assert_eq!(errors(&plain), [""; 0], "{text}");
        for algorithm in [Algorithm::Lr0, Algorithm::Slr, Algorithm::Lalr, Algorithm::Ielr] {
            let expected = is_free(&plain.grammar, algorithm);
            assert_eq!(is_free(&grammar, algorithm), expected, "{algorithm}:\n{draft}");
            free += usize::from(expected);
            with_tails += usize::from(expected && has_tails(&grammar));
        }
    }
    assert!(
        free >= 100 && with_tails >= 10,
        "{free} are free of conflicts, {with_tails} with tails"
    );
}
