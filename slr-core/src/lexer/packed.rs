//! The DFA in the form that the run-time lexer reads.

use slr_runtime::__private::{ByteSet, Cells, Finding, LayoutTables, LexerTables};

use super::dfa::Dfa;
use super::findings::Findings;
use super::keywords::KeywordTable;
use super::rows::Rows;
use super::{Layout, Options, Rule};
use crate::Terminal;
use crate::digraph::{reachable, reaches_cycle};
use crate::packing::{Numbers, PackedMatrix, SparseRow};
use crate::sorting::sort_by_key;

const BYTES: usize = 256;
/// How far an attempt may go round the DFA's loops before it leaves notes.
const LOOP_PATIENCE: usize = 32;

#[derive(Clone, Debug)]
pub(super) struct PackedLexer {
    cells: Cells,
    terminals: usize,
    reads_bytes: bool,
    has_anchors: bool,
    first: PackedMatrix,
    columns: Numbers,
    next: PackedMatrix,
    narrow_classes: usize,
    classes: usize,
    wide: PackedMatrix,
    wide_starts: Numbers,
    wide_classes: Numbers,
    before: Option<PackedMatrix>,
    loops: Vec<ByteSet>,
    blanks: Option<ByteSet>,
    patience: Option<usize>,
    overruns_only_invalid_text: bool,
    keywords: Option<KeywordTable>,
    pub(super) findings: Findings,
    layout: Option<PackedLayout>,
}

impl PackedLexer {
    pub(super) fn new(
        rules: &[Rule],
        terminals: usize,
        options: &Options,
        dfa: &Dfa,
        keywords: Option<KeywordTable>,
    ) -> Self {
        let findings = Findings::new(rules, terminals, dfa, keywords.as_ref().map(|it| it.host));
        let rows = Rows::new(dfa, &findings, options.bytes);
        let (columns, cells) = (&rows.columns, rows.cells);
        let all = |row: &dyn Fn(usize) -> SparseRow| -> Vec<_> {
            rows.order.iter().map(|&state| row(state)).collect()
        };
        let first: Vec<_> =
            (0..dfa.modes * dfa.boundaries).map(|state| rows.first(state)).collect();
        let next = all(&|state| rows.next(state));
        let with_loops = (0..).zip(&next).skip(rows.first_loop);
        let classes = columns.narrow + columns.wide_classes.len();
        let looks_ahead = dfa.states.iter().any(|state| !state.matches_before.is_empty());
        let mut blanks = bytes_with(&first[0], cells.stop_after(Finding::BLANK) as u32);
        blanks.retain(|byte| options.layout.is_none() || !b"\n\r".contains(byte));
        let has_contests = !findings.contests.is_empty();
        let may_overrun =
            has_contests || has_loop_without_match(dfa, &vec![true; dfa.states.len()]);
        Self {
            cells,
            terminals,
            reads_bytes: options.bytes,
            has_anchors: dfa.boundaries > 1,
            first: PackedMatrix::dense(&first, BYTES),
            columns: Numbers::new(&columns.of_bytes),
            next: PackedMatrix::new(&next, columns.count()),
            narrow_classes: columns.narrow,
            classes,
            wide: PackedMatrix::new(&all(&|state| rows.wide(state)), columns.wide_classes.len()),
            wide_starts: columns.wide_ranges.iter().map(|range| range.0).collect(),
            wide_classes: columns.wide_ranges.iter().map(|range| range.1).collect(),
            before: looks_ahead
                .then(|| PackedMatrix::new(&all(&|state| rows.before(state)), classes)),
            loops: with_loops
                .filter_map(|(number, row)| byte_set(&bytes_with(&columns.by_byte(row), number)))
                .collect(),
            blanks: byte_set(&blanks),
            patience: may_overrun.then(|| depth(dfa) + LOOP_PATIENCE),
            overruns_only_invalid_text: may_overrun
                && !has_contests
                && !has_loop_without_match(dfa, &past_matches(dfa)),
            keywords,
            layout: options.layout.as_ref().map(|it| PackedLayout::new(it, rules, terminals)),
            findings,
        }
    }

    pub(super) fn view(&self) -> LexerTables<'_> {
        LexerTables {
            cells: self.cells,
            terminals: self.terminals,
            reads_bytes: self.reads_bytes,
            has_anchors: self.has_anchors,
            first: self.first.view(),
            columns: self.columns.view(),
            next: self.next.view(),
            narrow_classes: self.narrow_classes,
            classes: self.classes,
            wide: self.wide.view(),
            wide_starts: self.wide_starts.view(),
            wide_classes: self.wide_classes.view(),
            before: self.before.as_ref().map(PackedMatrix::view),
            loops: &self.loops,
            blanks: self.blanks.as_ref(),
            patience: self.patience,
            overruns_only_invalid_text: self.overruns_only_invalid_text,
            keywords: self.keywords.as_ref().map(KeywordTable::view),
            special_rules: &self.findings.special_rules,
            contests: &self.findings.contests,
            layout: self.layout.as_ref().map(PackedLayout::view),
        }
    }
}

fn bytes_with(row: &SparseRow, cell: u32) -> Vec<u8> {
    row.cells.iter().filter(|found| found.1 == cell).map(|found| found.0 as u8).collect()
}

/// The widest ranges among the sorted `bytes`, if there are any.
fn byte_set(bytes: &[u8]) -> Option<ByteSet> {
    let ranges = bytes.chunk_by(|&a, &b| a + 1 == b).map(|run| (run[0], run[run.len() - 1]));
    let mut ranges: Vec<_> = ranges.collect();
    sort_by_key(&mut ranges, |&(low, high)| std::cmp::Reverse((high - low, low)));
    let widest = *ranges.first()?;
    Some(ByteSet::new(std::array::from_fn(|at| *ranges.get(at).unwrap_or(&widest))))
}

/// The most characters that it takes to reach a state. They are numbered breadth first.
fn depth(dfa: &Dfa) -> usize {
    let mut depths = vec![0; dfa.modes * dfa.boundaries];
    for (number, state) in dfa.states.iter().enumerate() {
        let reached = state.transitions.iter().map(|on| on.1 as usize + 1).max().unwrap_or(0);
        depths.resize(reached.max(depths.len()), depths[number] + 1);
    }
    depths[depths.len() - 1]
}

/// By state: whether an attempt may have had a match by the time that it is there.
fn past_matches(dfa: &Dfa) -> Vec<bool> {
    let (mut edges, mut matching) = (Vec::new(), Vec::new());
    for (number, state) in dfa.states.iter().enumerate() {
        edges.push(state.transitions.iter().map(|on| on.1 as usize).collect());
        if state.all_matches().any(|rules| !rules.is_empty()) {
            matching.push(number);
        }
    }
    reachable(&edges, matching)
}

/// Whether the DFA can read on for ever without a match, `among` these states.
fn has_loop_without_match(dfa: &Dfa, among: &[bool]) -> bool {
    let mut edges = vec![Vec::new(); dfa.states.len()];
    for (number, state) in dfa.states.iter().enumerate() {
        if among[number] && state.all_matches().any(Vec::is_empty) {
            edges[number].extend(state.transitions.iter().map(|on| on.1));
        }
    }
    reaches_cycle(&edges).contains(&true)
}

#[derive(Clone, Debug)]
struct PackedLayout {
    newline: usize,
    is_contextual: bool,
    indentation: Option<(usize, usize)>,
    brackets: Vec<(usize, usize)>,
    roles: Numbers,
    begins_skip: Numbers,
}

impl PackedLayout {
    fn new(layout: &Layout, rules: &[Rule], terminals: usize) -> Self {
        let indices = |(open, close): (Terminal, Terminal)| (open.index(), close.index());
        let brackets: Vec<_> = layout.brackets.iter().copied().map(indices).collect();
        let mut roles = vec![0; terminals + 1];
        for &(open, close) in &brackets {
            roles[open] |= LayoutTables::OPENS;
            roles[close] |= LayoutTables::CLOSES;
        }
        // A byte-order mark is skipped too, and other bytes beyond ASCII are not worth telling apart.
        let skips = || rules.iter().filter(|rule| rule.terminal.is_none());
        let begins_skip = |byte: u8| {
            !byte.is_ascii() || skips().any(|rule| rule.pattern.term.may_begin_with(byte))
        };
        Self {
            newline: layout.newline.index(),
            is_contextual: layout.is_contextual,
            indentation: layout.indentation.map(indices),
            brackets,
            roles: roles.into_iter().collect(),
            begins_skip: (0..=u8::MAX).map(|byte| usize::from(begins_skip(byte))).collect(),
        }
    }

    fn view(&self) -> LayoutTables<'_> {
        LayoutTables {
            newline: self.newline,
            is_contextual: self.is_contextual,
            indentation: self.indentation,
            brackets: &self.brackets,
            roles: self.roles.view(),
            begins_skip: self.begins_skip.view(),
        }
    }
}
