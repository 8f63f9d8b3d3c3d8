//! Remembers the matches that the end of the text cut short, to tell whether more text could help.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::RangeInclusive;

use super::format::{Finding, LexerTables, Lexicon};

/// Marks a state that was reached not at the end of the bytes, but before a last character of which
/// only a part is there.
pub(super) const BEFORE_CUT_CHARACTER: usize = 1 << (usize::BITS - 1);

/// If `bytes` are the beginning of a character, the codes that it could have.
#[inline]
pub(super) fn cut_character(bytes: &[u8]) -> Option<RangeInclusive<u32>> {
    let (&lead, rest) = bytes.split_first().filter(|_| bytes.len() < 4)?;
    str::from_utf8(bytes).err().filter(|it| it.valid_up_to() == 0 && it.error_len().is_none())?;
    let width = lead.leading_ones();
    let known = rest
        .iter()
        .fold(u32::from(lead & 0x7f >> width), |code, byte| code << 6 | u32::from(byte & 0x3f));
    let (unknown, least) =
        (6 * (width - bytes.len() as u32), [0x80, 0x800, 0x1_0000][width as usize - 2]);
    Some((known << unknown).max(least)..=((known + 1) << unknown) - 1)
}

/// The first few attempts that met the end of the text, and the last.
#[derive(Clone, Copy, Default)]
pub(super) struct CutOffs {
    /// Where each began, and the state that it got to. State 0 marks a free place, as no
    /// transition leads there.
    attempts: [(usize, usize); 3],
    /// Where the match began whose `#[scan]` function found no end, and its terminal.
    unscanned: Option<(usize, Option<usize>)>,
}

impl CutOffs {
    #[inline(always)]
    pub(super) fn note_last(&mut self, start: usize, state: usize) {
        self.attempts[2] = (start, state);
    }

    /// Notes an attempt, if it met the end of the text in some state.
    #[inline]
    pub(super) fn note(&mut self, start: usize, last_state: Option<usize>) {
        let Some(state) = last_state else { return };
        let is_for_it = |&(other, state): &(usize, usize)| state == 0 || other == start;
        self.attempts[self.attempts.iter().position(is_for_it).unwrap_or(2)] = (start, state);
    }

    #[inline(always)]
    pub(super) fn note_unscanned(&mut self, start: usize, terminal: Option<usize>) {
        self.unscanned = Some((start, terminal));
    }

    /// Whether a match that began at or before `latest` could go on to a skip or a wanted token.
    #[cold]
    #[inline(never)]
    pub(super) fn could_go_on<L: Lexicon>(
        self,
        lexicon: L,
        bytes: &[u8],
        latest: usize,
        could_take: &mut dyn FnMut(usize, usize) -> bool,
    ) -> bool {
        let tables = lexicon.tables();
        if let Some((start, terminal)) = self.unscanned.filter(|_| !tables.special_rules.is_empty())
            && start <= latest
            && terminal.is_none_or(|terminal| could_take(start, terminal))
        {
            return true;
        }
        self.attempts.iter().any(|&(start, state)| {
            let mut is_wanted = |terminal| could_take(start, terminal);
            let mut helps = |finding| helps(tables, finding, &bytes[start..], &mut is_wanted);
            if state == 0 || start > latest {
                false
            } else if tables.reads_bytes && state & BEFORE_CUT_CHARACTER != 0 {
                let states = completed(tables, state & !BEFORE_CUT_CHARACTER, bytes);
                states.into_iter().any(|state| any_finding_ahead(tables, state, true, &mut helps))
            } else {
                any_finding_ahead(tables, state, false, helps)
            }
        })
    }
}

/// The states that `from` leads to on the characters that `bytes` could end inside.
#[inline(always)]
fn completed(tables: &LexerTables<'_>, from: usize, bytes: &[u8]) -> Vec<usize> {
    let mut tails = (1..=bytes.len().min(3)).map(|length| &bytes[bytes.len() - length..]);
    let Some(codes) = tails.find_map(cut_character) else { return Vec::new() };
    // One character stands for each range that the patterns tell apart.
    let starts = (0..tables.wide_starts.len()).map(|range| tables.wide_starts.get(range) as u32);
    let samples = starts.chain([*codes.start()]).filter(|code| codes.contains(code));
    let mut states = Vec::new();
    for character in samples.filter_map(char::from_u32) {
        let mut buffer = [0; 4];
        let whole = character.encode_utf8(&mut buffer).as_bytes();
        let step = |state, at| tables.step(state, tables.class_at(whole, at).0);
        let reached = (0..whole.len()).try_fold(from, step);
        states.extend(reached.filter(|state| !states.contains(state)));
    }
    states
}

/// Whether more text can lead from `from` to a finding that `helps`. With `has_moved`, it took
/// more text to get there.
#[inline(always)]
fn any_finding_ahead(
    tables: &LexerTables<'_>,
    from: usize,
    mut has_moved: bool,
    mut helps: impl FnMut(Finding) -> bool,
) -> bool {
    // A list of the states that are still to be visited is threaded through this.
    const UNSEEN: usize = 0;
    const LAST: usize = usize::MAX;
    let mut links = vec![UNSEEN; tables.cells.rows + tables.cells.findings];
    let (mut state, mut pending) = (from, LAST);
    loop {
        for class in 0..tables.classes {
            if let Some(next) = tables.step(state, class).filter(|&next| links[next] == UNSEEN) {
                (links[next], pending) = (pending, next);
            }
            // A character that is only looked at is more text too.
            let is_end = class == LexerTables::END_COLUMN;
            let counts = if is_end { has_moved } else { tables.before.is_some() };
            let finding = tables.finding(state, class);
            let is_new = is_end || finding != tables.finding(state, LexerTables::END_COLUMN);
            if counts && is_new && helps(finding) {
                return true;
            }
        }
        if pending == LAST {
            return false;
        }
        (state, pending, has_moved) = (pending, links[pending], true);
    }
}

/// Whether `finding`, for a match that begins with `text`, may be a skip or a wanted token.
#[inline(always)]
fn helps(
    tables: &LexerTables<'_>,
    mut finding: Finding,
    text: &[u8],
    is_wanted: &mut impl FnMut(usize) -> bool,
) -> bool {
    while let Some(contest) = tables.contest(finding) {
        if is_wanted(contest.terminal) {
            return true;
        }
        finding = contest.refused;
    }
    if let (Finding::WORD, Some(keywords)) = (finding, &tables.keywords) {
        return is_wanted(keywords.otherwise) || keywords.completions(text).any(is_wanted);
    }
    let terminal = tables.plain_token(finding).or_else(|| tables.special_rule(finding)?.terminal);
    tables.is_skip(finding) || terminal.is_some_and(is_wanted)
}
