//! The DFA in the form that the run-time lexer reads.

use slr_runtime::__private::{LexerTables, Outcome, Run, SpecialRule};

use super::Rule;
use super::dfa::Dfa;
use super::keywords::KeywordTable;
use crate::Terminal;
use crate::packing::{Numbers, PackedMatrix, SparseRow};

const BYTES: usize = 256;
/// A state that loops on fewer bytes, as on digits, seldom loops long enough to gain from a run.
const FEWEST_RUN_BYTES: usize = 24;

#[derive(Clone, Debug)]
pub(super) struct PackedLexer {
    states: usize,
    terminals: usize,
    first: PackedMatrix,
    next: PackedMatrix,
    wide: PackedMatrix,
    wide_starts: Numbers,
    wide_classes: Numbers,
    runs: Vec<Run>,
    blanks: Option<Run>,
    keywords: Option<KeywordTable>,
    special_rules: Vec<SpecialRule>,
    pub(super) special_indices: Vec<usize>,
}

impl PackedLexer {
    pub(super) fn new(rules: &[Rule], terminals: usize, dfa: &Dfa<'_>, keywords: Option<KeywordTable>) -> Self {
        let special_indices: Vec<usize> = (0..rules.len()).filter(|&at| rules[at].is_special()).collect();
        let outcome_of = |&rule: &usize| match (special_indices.binary_search(&rule), rules[rule].terminal) {
            (Ok(special), _) => Outcome::special(special, terminals),
            _ if keywords.as_ref().is_some_and(|keywords| keywords.host == rule) => Outcome::WORD,
            (_, Some(terminal)) => Outcome::token(terminal.index()),
            (_, None) => Outcome::SKIP,
        };
        let outcomes = dfa.states.iter().map(|state| state.matches.first().map_or(Outcome::UNDECIDED, outcome_of));
        let packer = Packer::new(dfa, outcomes.collect());
        let rows = |count, row: fn(&Packer<'_>, usize) -> SparseRow| (0..count).map(|at| row(&packer, at)).collect::<Vec<_>>();
        let special_rule = |&at: &usize| SpecialRule {
            terminal: rules[at].terminal.map(Terminal::index),
            change: rules[at].change,
            scan: None,
        };
        let states = dfa.states.len();
        let mut first = rows(dfa.modes, |packer, mode| packer.first_row(mode));
        let mut next = rows(states, |packer, state| packer.next_row(state));
        let mut wide = rows(states, |packer, state| packer.wide_row(state));
        let blanks = run(&first[0], packer.stop(Outcome::BLANK), 1);
        let runs: Vec<Option<Run>> = (0..).zip(&next).map(|(state, row)| run(row, state, FEWEST_RUN_BYTES)).collect();

        // The states with runs go last.
        let mut order: Vec<usize> = (0..states).collect();
        order.sort_by_key(|&state| runs[state].is_some());
        let mut numbers = vec![0; states];
        (0..).zip(&order).for_each(|(number, &state)| numbers[state] = number);
        for (_, cell) in [&mut first, &mut next, &mut wide].into_iter().flatten().flat_map(|row| &mut row.cells) {
            *cell = numbers.get(*cell as usize).copied().unwrap_or(*cell);
        }
        let reordered = |rows: &[SparseRow]| order.iter().map(|&state| rows[state].clone()).collect::<Vec<_>>();
        Self {
            states,
            terminals,
            first: PackedMatrix::dense(&first, BYTES),
            next: PackedMatrix::new(&reordered(&next), BYTES),
            wide: PackedMatrix::new(&reordered(&wide), packer.wide_classes.len()),
            runs: runs.into_iter().flatten().collect(),
            blanks,
            wide_starts: packer.wide_ranges.iter().map(|range| range.0).collect(),
            wide_classes: packer.wide_ranges.iter().map(|range| range.1).collect(),
            keywords,
            special_rules: special_indices.iter().map(special_rule).collect(),
            special_indices,
        }
    }

    pub(super) fn view(&self) -> LexerTables<'_> {
        LexerTables {
            states: self.states,
            terminals: self.terminals,
            first: self.first.view(),
            next: self.next.view(),
            wide: self.wide.view(),
            wide_starts: self.wide_starts.view(),
            wide_classes: self.wide_classes.view(),
            runs: &self.runs,
            blanks: self.blanks.as_ref(),
            keywords: self.keywords.as_ref().map(KeywordTable::view),
            special_rules: &self.special_rules,
        }
    }
}

/// The widest ranges of the bytes at which `row` has `cell`, if there are at least `fewest` bytes.
fn run(row: &SparseRow, cell: u32, fewest: usize) -> Option<Run> {
    let mut ranges: Vec<(u8, u8)> = Vec::new();
    for &(byte, _) in row.cells.iter().filter(|found| found.1 == cell) {
        match ranges.last_mut() {
            Some((_, high)) if u32::from(*high) + 1 == byte => *high += 1,
            _ => ranges.push((byte as u8, byte as u8)),
        }
    }
    ranges.sort_by_key(|&(low, high)| std::cmp::Reverse((high - low, low)));
    let count: usize = ranges.iter().map(|&(low, high)| usize::from(high - low) + 1).sum();
    (count >= fewest).then(|| Run::new(std::array::from_fn(|at| *ranges.get(at).unwrap_or(&ranges[0]))))
}

/// Turns transitions on classes of characters into rows by byte.
struct Packer<'a> {
    dfa: &'a Dfa<'a>,
    /// By state.
    outcomes: Vec<Outcome>,
    /// By class: its ASCII members.
    ascii: Vec<Vec<u32>>,
    /// The classes that have members beyond ASCII.
    wide_classes: Vec<usize>,
    /// `(first code point, index in wide_classes)` for the ranges beyond ASCII.
    wide_ranges: Vec<(usize, usize)>,
}

impl<'a> Packer<'a> {
    fn new(dfa: &'a Dfa<'a>, outcomes: Vec<Outcome>) -> Self {
        let alphabet = &dfa.alphabet;
        let mut ascii = vec![Vec::new(); alphabet.count];
        (0..0x80_u8).for_each(|byte| ascii[alphabet.class_of(byte.into())].push(byte.into()));
        let (mut wide_classes, mut wide_ranges) = (Vec::new(), Vec::new());
        let mut indices = vec![None; alphabet.count];
        for (&start, &class) in alphabet.starts.iter().zip(&alphabet.classes).filter(|range| *range.0 >= 0x80) {
            let index = *indices[class as usize].get_or_insert_with(|| {
                wide_classes.push(class as usize);
                wide_classes.len() - 1
            });
            wide_ranges.push((start as usize, index));
        }
        wide_ranges.dedup_by_key(|range| range.1);
        Self { dfa, outcomes, ascii, wide_classes, wide_ranges }
    }

    fn stop(&self, outcome: Outcome) -> u32 {
        (self.dfa.states.len() + outcome.0) as u32
    }

    fn next_row(&self, state: usize) -> SparseRow {
        let mut cells = Vec::new();
        for &(class, target) in &self.dfa.states[state].transitions {
            cells.extend(self.ascii[class as usize].iter().map(|&byte| (byte, target)));
        }
        cells.sort_by_key(|cell| cell.0);
        let wide = match self.after_any_wide(state) {
            Some(None) => None,
            // The character's other bytes are read in the target, so it must loop on them.
            Some(Some(target)) if self.after_any_wide(target) == Some(Some(target)) => Some(target as u32),
            _ => Some(self.stop(Outcome::UNDECIDED)),
        };
        if let Some(cell) = wide {
            cells.extend((0x80..LexerTables::END_BYTE as u32).map(|byte| (byte, cell)));
        }
        SparseRow { cells, default: self.stop(self.outcomes[state]) }
    }

    /// Where every character beyond ASCII leads from `state`, if they all agree.
    fn after_any_wide(&self, state: usize) -> Option<Option<usize>> {
        let mut targets = self.wide_classes.iter().map(|&class| self.dfa.states[state].after(class));
        targets.next().filter(|&first| targets.all(|target| target == first))
    }

    fn wide_row(&self, state: usize) -> SparseRow {
        let target = |(column, &class)| Some((column, self.dfa.states[state].after(class)? as u32));
        let cells = (0..).zip(&self.wide_classes).filter_map(target).collect();
        SparseRow { cells, default: self.stop(Outcome::UNDECIDED) }
    }

    /// The start state's row, with the tokens that end after one byte settled at once.
    fn first_row(&self, mode: usize) -> SparseRow {
        let mut row = self.next_row(mode);
        for (_, cell) in row.cells.iter_mut().take_while(|cell| cell.0 < 0x80) {
            let state = *cell as usize;
            let transitions = &self.dfa.states[state].transitions;
            // If whatever continues this skip would also begin it, it may be cut anywhere.
            let restarts = |&(class, target): &(u32, u32)| {
                target as usize == state && self.dfa.states[mode].after(class as usize) == Some(state)
            };
            if self.outcomes[state] == Outcome::SKIP && transitions.iter().all(restarts) {
                *cell = self.stop(Outcome::BLANK);
            } else if transitions.is_empty() {
                *cell = self.stop(self.outcomes[state]);
            }
        }
        row
    }
}
