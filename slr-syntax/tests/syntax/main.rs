//! Reading grammars: what the sugar means, the limits, and input that is no grammar at all.

mod advice;
mod fixes;
mod fuzz;
mod limits;
mod mistakes;
mod model;
mod sugar;

use slr_syntax::{Definition, Severity};

/// How many random cases to try. `SLR_TEST_SCALE` multiplies it, for a long run.
fn rounds(usual: usize) -> usize {
    usual * std::env::var("SLR_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

fn read(text: &str) -> Definition {
    slr_syntax::read(text.parse().expect("the text should be Rust tokens"), |_| 1)
}

/// The messages of a definition's errors, each on one line.
fn errors(definition: &Definition) -> Vec<String> {
    let errors = definition.diagnostics.iter().filter(|found| found.severity == Severity::Error);
    errors.map(|error| error.message.replace('\n', " ")).collect()
}
