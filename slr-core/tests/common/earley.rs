//! A recogniser after Earley, "An Efficient Context-Free Parsing Algorithm" (1970): an oracle that
//! shares nothing with the LR constructions but the grammar.
//!
//! It ignores precedence. Errors are exact only if every nonterminal is productive.

use std::collections::BTreeSet;

use slr_core::{Grammar, ProductionId, Symbol, Terminal};

/// An item, and the position in the input at which its production began.
#[derive(Clone, Copy, PartialOrd, Ord, PartialEq, Eq)]
struct Entry {
    production: ProductionId,
    dot: usize,
    origin: usize,
}

impl Entry {
    fn advanced(self) -> Self {
        Self { dot: self.dot + 1, ..self }
    }
}

/// The chart of the input read so far.
#[derive(Clone)]
pub(crate) struct Earley<'a> {
    grammar: &'a Grammar,
    /// `S' → S •`, begun at the start of the input.
    goal: Entry,
    /// One set for each position, the current one last.
    chart: Vec<BTreeSet<Entry>>,
}

impl<'a> Earley<'a> {
    /// A recogniser for the start symbol with the index `start`.
    pub(crate) fn new(grammar: &'a Grammar, start: usize) -> Self {
        let first = Entry { production: grammar.starts()[start].production, dot: 0, origin: 0 };
        let mut earley = Self { grammar, goal: first.advanced(), chart: Vec::new() };
        earley.add_set(vec![first]);
        earley
    }

    /// Reads `terminal` if a sentence can go on with it, and says whether one can.
    /// [`Terminal::END`] changes nothing, and says whether the input is a sentence.
    pub(crate) fn read(&mut self, terminal: Terminal) -> bool {
        if terminal == Terminal::END {
            return self.current().contains(&self.goal);
        }
        let scanned = self.advance_over(self.current(), terminal.into());
        let readable = !scanned.is_empty();
        if readable {
            self.add_set(scanned);
        }
        readable
    }

    /// The terminals that could be read next, in order. `error` is never among them.
    pub(crate) fn expected(&self) -> Vec<Terminal> {
        let mut expected = BTreeSet::new();
        for &entry in self.current() {
            match self.next_symbol(entry) {
                Some(Symbol::Terminal(terminal)) => _ = expected.insert(terminal),
                None if entry == self.goal => _ = expected.insert(Terminal::END),
                _ => {}
            }
        }
        expected.into_iter().filter(|&next| Some(next) != self.grammar.error_terminal()).collect()
    }

    /// `None` if `input` is a sentence. Otherwise the index of the first token that cannot be
    /// read (the input's length for the end), and the terminals that could have been read there.
    pub(crate) fn run(mut self, input: &[Terminal]) -> Option<(usize, Vec<Terminal>)> {
        let position = input.iter().chain([&Terminal::END]).position(|&next| !self.read(next))?;
        Some((position, self.expected()))
    }

    /// Appends the set that predicting and completing make of `pending`.
    fn add_set(&mut self, mut pending: Vec<Entry>) {
        let here = self.chart.len();
        let mut set = BTreeSet::new();
        // An empty phrase may be complete before all the entries that wait for it are found.
        let mut empty_phrases = BTreeSet::new();
        while let Some(entry) = pending.pop() {
            if !set.insert(entry) {
                continue;
            }
            let lhs = self.grammar.production(entry.production).lhs;
            match self.next_symbol(entry) {
                Some(Symbol::Terminal(_)) => {}
                Some(Symbol::Nonterminal(next)) => {
                    let predict = |&production| Entry { production, dot: 0, origin: here };
                    pending.extend(self.grammar.productions_of(next).iter().map(predict));
                    if empty_phrases.contains(&next) {
                        pending.push(entry.advanced());
                    }
                }
                None if entry.origin == here => {
                    empty_phrases.insert(lhs);
                    pending.extend(self.advance_over(&set, lhs.into()));
                }
                None => pending.extend(self.advance_over(&self.chart[entry.origin], lhs.into())),
            }
        }
        self.chart.push(set);
    }

    fn advance_over(&self, set: &BTreeSet<Entry>, symbol: Symbol) -> Vec<Entry> {
        let waiting = set.iter().filter(|&&entry| self.next_symbol(entry) == Some(symbol));
        waiting.map(|entry| entry.advanced()).collect()
    }

    fn next_symbol(&self, entry: Entry) -> Option<Symbol> {
        self.grammar.production(entry.production).rhs.get(entry.dot).copied()
    }

    fn current(&self) -> &BTreeSet<Entry> {
        &self.chart[self.chart.len() - 1]
    }
}
