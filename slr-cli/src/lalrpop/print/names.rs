//! The names of rules, tokens and bindings in the output.

use std::collections::{BTreeMap, BTreeSet};

use crate::lalrpop::ast::{File, Test};
use crate::names::{Pool, identifiers};

pub(super) struct Names<'a> {
    /// Those of the file's rules and tokens, made fit for Rust.
    given: BTreeMap<&'a str, String>,
    pub(super) pool: Pool,
}

impl<'a> Names<'a> {
    pub(super) fn new(file: &'a File) -> Self {
        let rules = file.rules.iter().filter(|rule| rule.sugar.is_none());
        let old = Vec::from_iter(
            rules
                .clone()
                .map(|rule| &*rule.name)
                .chain(file.named_tokens())
                .collect::<BTreeSet<_>>(),
        );
        let given: BTreeMap<_, _> = old.iter().copied().zip(identifiers(&old)).collect();
        let parameters = rules.flat_map(|rule| &rule.parameters);
        Self { pool: Pool::new(given.values().chain(parameters).map(|name| &**name)), given }
    }

    pub(super) fn of(&self, name: &str) -> &str {
        &self.given[name]
    }
}

/// `DefParameter` is `def_parameter`.
pub(super) fn snake_case(name: &str) -> String {
    let (mut result, mut follows_small) = (String::new(), false);
    for letter in name.chars() {
        result.extend((follows_small && letter.is_uppercase()).then_some('_'));
        result.extend(letter.to_lowercase());
        follows_small = letter.is_lowercase();
    }
    result
}

/// The name of the flag for a test of a parameter, as in `GOAL_IS_ALL`.
pub(super) fn flag(parameter: &str, test: &Test, pool: &mut Pool) -> String {
    let (verb, text) = match test {
        Test::Equals(text) => ("is", text),
        Test::Matches(text) => ("matches", text),
    };
    pool.fresh(&format!("{} {verb} {text}", snake_case(parameter)).to_uppercase())
}
