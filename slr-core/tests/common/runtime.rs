//! A grammar as the run-time crate wants it, made without the macro.

use std::collections::BTreeSet;
use std::sync::Mutex;

use slr_core::__private::{Guide, StateGuide, TokenFacts};
use slr_core::{Analysis, Automaton, Grammar, PackedTable, Table, Terminal, Tuning};
use slr_runtime::__private::{Backlog, Language, OwnLexer, Source};

pub(crate) struct Runtime<'a> {
    pub(crate) table: PackedTable,
    guide: Guide<'a>,
    states: StateGuide,
    /// By terminal. Each is also its literal.
    pub(crate) names: Vec<&'static str>,
    texts: Vec<&'static str>,
}

impl<'a> Runtime<'a> {
    pub(crate) fn new(
        grammar: &'a Grammar,
        (automaton, table): &'a (Automaton, Table),
        tuning: Tuning<'_>,
    ) -> Self {
        let names: Vec<_> =
            grammar.terminals().map(|terminal| lasting(grammar.name(terminal))).collect();
        let facts = |&name| TokenFacts { name, literal: Some(name), is_valueless: false };
        let guide = Guide::new(grammar, automaton, &names.iter().map(facts).collect::<Vec<_>>());
        let table = PackedTable::new(grammar, &Analysis::new(grammar), table, tuning);
        let (states, texts) =
            (guide.states(&table, true), guide.texts.iter().map(|text| lasting(text)).collect());
        Self { table, guide, states, names, texts }
    }

    pub(crate) fn language(&self) -> Language<'_> {
        self.guide.language((&self.table, &self.states), &self.names, &self.texts, 100_000)
    }

    /// The terminals with these names, in their own order.
    pub(crate) fn terminals(&self, names: &[&str]) -> Vec<Terminal> {
        (0..self.names.len())
            .filter(|&at| names.contains(&self.names[at]))
            .map(Terminal::new)
            .collect()
    }
}

/// Tokens whose spans count them.
pub(crate) fn source<'a>(
    language: &Language<'_>,
    input: &'a [Terminal],
    backlog: &'a mut Backlog<Terminal, std::convert::Infallible>,
) -> impl Source<Value = Terminal> + use<'a> {
    let classify =
        |terminal: Terminal, _: &mut dyn FnMut(usize) -> bool| (terminal.index(), terminal);
    OwnLexer::new(input.iter().copied(), classify, language.names.len(), false, backlog)
}

fn lasting(text: &str) -> &'static str {
    static KNOWN: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let mut known = KNOWN.lock().unwrap();
    let text = known.get(text).copied().unwrap_or_else(|| text.to_owned().leak());
    known.insert(text);
    text
}
