//! The contenders must accept the same language, so that none is fast because it checks less.

use fastrand::Rng;
use slr_bench::harness::{BASELINE, Workload};
use slr_bench::{arithmetic::Arithmetic, c_like::CLike, json::Json};

const STRAY_CHARACTERS: &str = "\"\\/\n\t\u{1} ,:;.()[]{}+-*=<>!&|0eu_é";

#[test]
fn arithmetic() {
    agree_on_generated_and_damaged_inputs::<Arithmetic>();
}

#[test]
fn json() {
    agree_on_generated_and_damaged_inputs::<Json>();
}

#[test]
fn c_like() {
    agree_on_generated_and_damaged_inputs::<CLike>();
}

fn agree_on_generated_and_damaged_inputs<W: Workload>() {
    let mut rng = Rng::with_seed(0);
    for _ in 0..100 {
        let input = W::generate(&mut rng, 100);
        for contender in W::CONTENDERS {
            contender.check(&input);
        }
        for _ in 0..20 {
            agree::<W>(&damage(&mut rng, &input));
        }
    }
}

fn agree<W: Workload>(input: &str) {
    let expected = (W::CONTENDERS[0].parse)(input);
    for contender in W::CONTENDERS {
        let agrees = (contender.parse)(input) == expected;
        assert!(agrees, "{} disagrees with {BASELINE} on:\n{input}", contender.name);
    }
}

/// Deletes or inserts one character.
fn damage(rng: &mut Rng, input: &str) -> String {
    let mut characters: Vec<_> = input.chars().collect();
    let position = rng.usize(..characters.len());
    if rng.bool() {
        characters.remove(position);
    } else {
        let stray: Vec<_> = STRAY_CHARACTERS.chars().collect();
        characters.insert(position, stray[rng.usize(..stray.len())]);
    }
    characters.into_iter().collect()
}
