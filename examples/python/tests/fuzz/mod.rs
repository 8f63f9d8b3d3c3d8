//! Damages Python at random, and checks what must hold of any text. `.ci/fuzz-python` runs this on
//! CPython's library, with caps on memory and time.
//!
//! | Variable | Meaning |
//! |---|---|
//! | `SLR_PYTHON_FILES` | A file that lists the files to damage, in place of `sample.py` |
//! | `SLR_TEST_SCALE` | Multiplies the number of cases |
//! | `SLR_FIRST_SEED` | The seed of the first case; each has its own |

mod damage;
mod invariants;

use std::{env, fs, panic};

use fastrand::Rng;

const CASES: u64 = 50;
const SAMPLE: &str = include_str!("sample.py");

fn number(variable: &str) -> Option<u64> {
    Some(env::var(variable).ok()?.parse().expect(variable))
}

fn sources() -> Vec<String> {
    let Some(list) = env::var_os("SLR_PYTHON_FILES") else { return vec![SAMPLE.to_owned()] };
    let read = |path| String::from_utf8_lossy(&fs::read(path).expect(path)).into_owned();
    fs::read_to_string(list).expect("SLR_PYTHON_FILES").lines().map(read).collect()
}

#[test]
fn the_sample_is_valid() {
    crate::syntax::parse(SAMPLE).unwrap();
}

#[test]
fn any_text_has_a_tree_and_the_same_verdict_from_each_entry_point() {
    let (sources, first) = (sources(), number("SLR_FIRST_SEED").unwrap_or(0));
    let fails = |&seed: &u64| {
        // Said in advance, as a hang or a lack of memory leaves no chance to.
        println!("seed {seed}");
        let text = damage::damaged(&mut Rng::with_seed(seed), &sources);
        let checked = panic::catch_unwind(|| invariants::check(&text));
        checked.inspect_err(|_| println!("seed {seed} gives {text:?}")).is_err()
    };
    let seeds = first..first + CASES * number("SLR_TEST_SCALE").unwrap_or(1);
    assert_eq!(Vec::from_iter(seeds.filter(fails)), [], "these seeds fail");
}
