//! Remembers the matches that the end of the text cut short, to tell whether more text could help.

use alloc::vec;

use super::format::{Finding, LexerTables, Lexicon};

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
    #[inline(always)]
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
            state != 0
                && start <= latest
                && any_finding_ahead(tables, state, |finding| {
                    helps(tables, finding, &bytes[start..], &mut is_wanted)
                })
        })
    }
}

/// Whether more text can lead from `from` to a finding that `helps`.
#[inline(always)]
fn any_finding_ahead(
    tables: &LexerTables<'_>,
    from: usize,
    mut helps: impl FnMut(Finding) -> bool,
) -> bool {
    // A list of the states that are still to be visited is threaded through this.
    const UNSEEN: usize = 0;
    const LAST: usize = usize::MAX;
    let mut links = vec![UNSEEN; tables.cells.rows + tables.cells.findings];
    let (mut state, mut pending, mut has_moved) = (from, LAST, false);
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
