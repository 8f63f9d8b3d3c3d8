//! Every entry point on random grammars and texts, against references that are plain and slow.
//!
//! | Module | Job |
//! |---|---|
//! | `draft` | Draws the text of a grammar |
//! | `case` | Reads it, and builds its plain table |
//! | `texts` | Draws input for it, valid and damaged |
//! | `value` | What its actions build |
//! | `subject` | The parsers that are tested: the runtime on any grammar, and the macro on a few |
//! | `reference` | What they should do, from the manual |
//! | `check` | Compares the two |
//!
//! `SLR_TEST_SCALE` multiplies the number of grammars.

mod case;
mod check;
mod draft;
mod reference;
mod subject;
mod texts;
mod value;

use fastrand::Rng;

use case::Case;
use check::Tally;
use draft::{Conflicts, Features};
use subject::Interpreted;

const TEXTS_PER_GRAMMAR: usize = 12;

fn scale() -> u64 {
    std::env::var("SLR_TEST_SCALE").map_or(1, |text| text.parse().expect("a number"))
}

/// Checks `count` grammars, each with the built-in lexer and as if it had the user's.
fn check_grammars(count: u64, features: impl Fn(&mut Rng) -> Features) -> Tally {
    let mut tally = Tally::default();
    for mut rng in (0..count * scale()).map(Rng::with_seed) {
        let features = features(&mut rng);
        let case = Case::draw(&mut rng, features);
        let parsers = Interpreted::all(&case);
        for _ in 0..TEXTS_PER_GRAMMAR {
            let text = texts::draw(&mut rng, &case);
            parsers.iter().for_each(|parser| check::everything(&case, parser, &text, &mut tally));
        }
    }
    tally
}

#[test]
fn error_alternatives() {
    let tally = check_grammars(60, |rng| Features {
        errors: true,
        conflicts: if rng.bool() { Conflicts::Declared } else { Conflicts::None },
        ..Features::default()
    });
    assert!(tally.resumptions > 300 && tally.repairs > 100, "{tally:?}");
}

#[test]
fn labels_and_mistakes() {
    let tally = check_grammars(60, |rng| Features {
        labels: true,
        mistakes: rng.bool(),
        errors: rng.usize(..4) == 0,
        ..Features::default()
    });
    assert!(tally.labelled > 100 && tally.notes > 50 && tally.mistakes > 50, "{tally:?}");
}

#[test]
fn forks() {
    let tally = check_grammars(60, |rng| Features {
        conflicts: Conflicts::Forked,
        labels: rng.bool(),
        ..Features::default()
    });
    assert!(tally.races > 100 && tally.sentences > 300, "{tally:?}");
}

#[test]
fn all_features_together() {
    let tally = check_grammars(80, Features::draw);
    assert!(tally.races > 75 && tally.resumptions > 50 && tally.sentences > 200, "{tally:?}");
}

#[test]
fn generated_code() {
    let (rng, mut tally) = (&mut Rng::with_seed(0), Tally::default());
    for (case, parser) in subject::compiled() {
        for _ in 0..4 * TEXTS_PER_GRAMMAR {
            check::everything(&case, parser, &texts::draw(rng, &case), &mut tally);
        }
    }
    assert!(tally.resumptions > 100 && tally.repairs > 20 && tally.sentences > 50, "{tally:?}");
}

#[test]
fn deep_stacks() {
    let mut tally = Tally::default();
    for mut rng in (0..12 * scale()).map(Rng::with_seed) {
        let features = Features::draw(&mut rng);
        let case = Case::draw(&mut rng, features);
        let text = texts::draw_deep(&mut rng, &case);
        for parser in Interpreted::all(&case) {
            check::everything(&case, &parser, &text, &mut tally);
        }
    }
    assert!(tally.races > 0 && tally.repairs > 0, "{tally:?}");
}
