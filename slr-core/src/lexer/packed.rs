//! The DFA in the form that the run-time lexer reads.

use slr_runtime::__private::{LexerTables, Outcome, Run, SpecialRule};

use super::Rule;
use super::dfa::Dfa;
use super::keywords::KeywordTable;
use crate::Terminal;
use crate::packing::{Numbers, PackedMatrix, SparseRow};

const DEAD: u32 = LexerTables::DEAD as u32;
const WIDE: u32 = LexerTables::WIDE as u32;

#[derive(Clone, Debug)]
pub(super) struct PackedLexer {
    first: PackedMatrix,
    next: PackedMatrix,
    byte_classes: Numbers,
    wide_starts: Numbers,
    wide_classes: Numbers,
    outcomes: Numbers,
    first_run: usize,
    runs: Vec<Run>,
    keywords: Option<KeywordTable>,
    special_rules: Vec<SpecialRule>,
    pub(super) special_indices: Vec<usize>,
    terminals: usize,
}

/// The alphabet's classes, as the lexer meets them.
struct Classes {
    /// By ASCII byte.
    ascii: Vec<usize>,
    /// `(first code point, class)` for the ranges beyond ASCII.
    wide: Vec<(usize, usize)>,
    /// By class: whether it has characters beyond ASCII.
    is_wide: Vec<bool>,
    /// The extra class of all bytes that are not ASCII.
    wide_byte: usize,
}

impl PackedLexer {
    pub(super) fn new(
        rules: &[Rule],
        terminals: usize,
        dfa: &Dfa<'_>,
        keywords: Option<KeywordTable>,
    ) -> Self {
        let classes = Classes::new(dfa);
        let runs: Vec<Option<Run>> = (0..dfa.states.len()).map(|at| classes.run(dfa, at)).collect();
        let is_last = |at: usize| at >= dfa.modes && dfa.states[at].transitions.is_empty();
        let mut order: Vec<usize> = (0..dfa.states.len()).collect();
        order.sort_by_key(|&at| (is_last(at), runs[at].is_some()));
        let mut numbers = vec![0; order.len()];
        for (number, &at) in (LexerTables::FIRST_START as u32..).zip(&order) {
            numbers[at] = number;
        }

        let mut next =
            vec![SparseRow { cells: Vec::new(), default: DEAD }; LexerTables::FIRST_START];
        for &at in order.iter().take_while(|&&at| !is_last(at)) {
            let transitions = &dfa.states[at].transitions;
            let mut cells: Vec<_> =
                transitions.iter().map(|&(on, to)| (on, numbers[to as usize])).collect();
            if transitions.iter().any(|&(class, _)| classes.is_wide[class as usize]) {
                cells.push((classes.wide_byte as u32, WIDE));
            }
            next.push(SparseRow { cells, default: DEAD });
        }
        let first_row = |mode: usize| {
            let target =
                |&class: &usize| dfa.states[mode].after(class).map_or(DEAD, |to| numbers[to]);
            SparseRow {
                cells: (0..).zip(classes.ascii.iter().map(target)).collect(),
                default: WIDE,
            }
        };

        let special_indices: Vec<usize> =
            (0..rules.len()).filter(|&at| rules[at].is_special()).collect();
        let outcome_of = |rule: usize| match special_indices.binary_search(&rule) {
            Ok(special) => Outcome::Special(special),
            _ if keywords.as_ref().is_some_and(|keywords| keywords.host == rule) => Outcome::Word,
            _ => rules[rule]
                .terminal
                .map_or(Outcome::Skip, |terminal| Outcome::Token(terminal.index())),
        };
        let winners = order.iter().map(|&at| dfa.states[at].matches.first().copied());
        let outcomes = ([None; LexerTables::FIRST_START].into_iter().chain(winners))
            .map(|winner| winner.map_or(Outcome::Incomplete, outcome_of).encode(terminals))
            .collect();
        let special_rule = |&at: &usize| SpecialRule {
            terminal: rules[at].terminal.map(Terminal::index),
            change: rules[at].change,
            scan: None,
        };

        let runs: Vec<Run> = order.iter().filter_map(|&at| runs[at]).collect();
        Self {
            first: PackedMatrix::dense(&(0..dfa.modes).map(first_row).collect::<Vec<_>>(), 256),
            next: PackedMatrix::new(&next, classes.wide_byte + 1),
            byte_classes: classes.ascii.iter().copied().chain([classes.wide_byte; 128]).collect(),
            wide_starts: classes.wide.iter().map(|range| range.0).collect(),
            wide_classes: classes.wide.iter().map(|range| range.1).collect(),
            outcomes,
            first_run: next.len() - runs.len(),
            runs,
            keywords,
            special_rules: special_indices.iter().map(special_rule).collect(),
            special_indices,
            terminals,
        }
    }

    pub(super) fn view(&self) -> LexerTables<'_> {
        LexerTables {
            first: self.first.view(),
            next: self.next.view(),
            byte_classes: self.byte_classes.view(),
            wide_starts: self.wide_starts.view(),
            wide_classes: self.wide_classes.view(),
            outcomes: self.outcomes.view(),
            first_run: self.first_run,
            first_last: self.first_run + self.runs.len(),
            runs: &self.runs,
            keywords: self.keywords.as_ref().map(KeywordTable::view),
            special_rules: &self.special_rules,
            terminals: self.terminals,
        }
    }
}

impl Classes {
    fn new(Dfa { alphabet, .. }: &Dfa<'_>) -> Self {
        let ascii = (0..128_u8).map(|byte| alphabet.class_of(byte.into())).collect();
        let intervals = alphabet.starts.iter().zip(&alphabet.classes);
        let beyond = intervals.filter(|(start, _)| **start >= 0x80);
        let mut wide: Vec<_> =
            beyond.map(|(&start, &class)| (start as usize, class as usize)).collect();
        wide.dedup_by_key(|range| range.1);
        let mut is_wide = vec![false; alphabet.count];
        wide.iter().for_each(|range| is_wide[range.1] = true);
        Self { ascii, wide, is_wide, wide_byte: alphabet.count }
    }

    /// The widest ranges of bytes on which a state leads to itself. The DFA takes care of the rest.
    fn run(&self, dfa: &Dfa<'_>, state: usize) -> Option<Run> {
        let transitions = &dfa.states[state].transitions;
        transitions.iter().find(|transition| transition.1 as usize == state)?;
        let loops = |class| dfa.states[state].after(class) == Some(state);
        let wide_loops = (0..self.wide_byte).all(|class| !self.is_wide[class] || loops(class));
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for byte in 0..=u8::MAX {
            if self.ascii.get(byte as usize).map_or(wide_loops, |&class| loops(class)) {
                match ranges.last_mut() {
                    Some((_, high)) if *high + 1 == byte => *high = byte,
                    _ => ranges.push((byte, byte)),
                }
            }
        }
        ranges.sort_by_key(|&(low, high)| std::cmp::Reverse((high - low, low)));
        let widest = *ranges.first()?;
        Some(Run { ranges: std::array::from_fn(|at| *ranges.get(at).unwrap_or(&widest)) })
    }
}
