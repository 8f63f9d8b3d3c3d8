//! The names of rules, tokens and bindings in the output.

use std::collections::{BTreeMap, BTreeSet};

use crate::lalrpop::ast::{File, Terminal, Test};
use crate::names::identifiers;

/// Longer generated names are cut short, and then told apart by a number.
const MAX_LENGTH: usize = 40;

pub(super) struct Names<'a> {
    /// Those of the file's rules and tokens, made fit for Rust.
    given: BTreeMap<&'a str, String>,
    pub(super) pool: Pool,
}

impl<'a> Names<'a> {
    pub(super) fn new(file: &'a File) -> Self {
        let matched = file.tiers.iter().flat_map(|tier| &tier.entries).flat_map(|it| &it.terminal);
        let tokens = matched.chain(file.conversions.iter().map(|it| &it.terminal));
        let tokens = tokens
            .filter_map(|it| if let Terminal::Named(name) = it { Some(&**name) } else { None });
        let rules = file.rules.iter().filter(|rule| rule.sugar.is_none());
        let old = Vec::from_iter(
            rules.clone().map(|rule| &*rule.name).chain(tokens).collect::<BTreeSet<_>>(),
        );
        let given: BTreeMap<_, _> = old.iter().copied().zip(identifiers(&old)).collect();
        let parameters = rules.flat_map(|rule| &rule.parameters);
        Self { pool: Pool::new(given.values().chain(parameters).map(|name| &**name)), given }
    }

    pub(super) fn of(&self, name: &str) -> &str {
        &self.given[name]
    }
}

/// Hands out names that are not taken.
pub(super) struct Pool {
    taken: BTreeSet<String>,
    /// For a stem, the last number that it was given.
    numbers: BTreeMap<String, usize>,
}

impl Pool {
    pub(super) fn new<'a>(taken: impl IntoIterator<Item = &'a str>) -> Self {
        Self { taken: taken.into_iter().map(str::to_owned).collect(), numbers: BTreeMap::new() }
    }

    /// One that is made of the words in `wish`.
    pub(super) fn fresh(&mut self, wish: &str) -> String {
        let words: Vec<&str> =
            wish.split(|it: char| !it.is_alphanumeric()).filter(|it| !it.is_empty()).collect();
        let stem =
            identifiers(&[&words.join("_").chars().take(MAX_LENGTH).collect::<String>()]).remove(0);
        let (number, mut name) = (self.numbers.entry(stem.clone()).or_insert(1), stem.clone());
        while !self.taken.insert(name.clone()) {
            *number += 1;
            name = format!("{}_{number}", stem.trim_end_matches('_'));
        }
        name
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

/// The name of the flag for each of the `tests` of a parameter, as in `GOAL_IS_ALL`.
pub(super) fn flag(parameter: &str, test: &Test, pool: &mut Pool) -> String {
    let (verb, text) = match test {
        Test::Equals(text) => ("is", text),
        Test::Matches(text) => ("matches", text),
    };
    pool.fresh(&format!("{} {verb} {text}", snake_case(parameter)).to_uppercase())
}
