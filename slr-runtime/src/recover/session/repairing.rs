//! Gets past an error by changing the input.

use alloc::vec;
use alloc::vec::Vec;

use super::Session;
use super::reading::Next;
use crate::diagnosis::Outlook;
use crate::error::{ErrorKind, Note, Repair, Report};
use crate::probe::Tried;
use crate::recover::explorer::Edit;
use crate::recover::output::{Shifted, Stopped};
use crate::recover::search::{Clues, Plan, SHIFTS_TO_GO_ON, cheapest_repair};
use crate::recover::{GetRecovery, advice, spelling};
use crate::source::{Extent, Lexeme, Scout, Source};
use crate::tables::END;

/// A name is taken for a misspelt keyword if the parse then gets this many tokens further.
const TOKENS_TO_RESPELL: usize = 8;
/// The most moves spent on asking that.
const RESPELLING_STEPS: usize = 1_000;

impl<G: GetRecovery, S: Source, E> Session<'_, G, S, E> {
    /// Recovers with no help from the grammar, and says in `report` what it assumed.
    pub(super) fn repair(&mut self, outlook: &Outlook, report: &mut Report) -> Result<(), Stopped> {
        if !(self.recovery)().repairs {
            return Err(Stopped);
        }
        if self.budget.overdrawn_until().is_some() && self.peek().lexeme.terminal != END {
            return self.skip(report);
        }
        let (written, opener) = (&self.written(), report.notes.first().map(Note::span));
        let mut cascade = self.cascade;
        let (plan, escape) = self.explore(|explorer, here, budget| {
            let plan = cheapest_repair(explorer, here, Clues { outlook, opener, written }, budget);
            let escape = plan.as_ref().and_then(|plan| cascade.escape(explorer, here, &plan.edits));
            (plan, escape)
        });
        self.cascade = cascade;
        match (plan, escape) {
            (Some(mut plan), None) => {
                if let (ErrorKind::InvalidToken, Some(text)) = (report.kind, written.first()) {
                    plan.advice = advice::quoting_invalid(&plan.advice, text);
                }
                self.carry_out(plan, report)
            }
            (_, Some(retreat)) => {
                let span = self.retreat(retreat, None).span();
                (report.repairs, report.advice) =
                    (vec![Repair::Skip { span }], "skip ahead".into());
                Ok(())
            }
            (None, None) => self.skip(report),
        }
    }

    /// The text of the next token, and also with that of the one after if both are punctuation and
    /// they touch, as an operator of another language may have been lexed in pieces.
    fn written(&mut self) -> Vec<Vec<u8>> {
        let [first, second] = self.explore(|explorer, here, _| {
            [here, explorer.pass(here)].map(|spot| explorer.lexeme(spot).clone())
        });
        let (first_span, second_span) = (first.extent.span(), second.extent.span());
        let literal = (self.recovery)().literals.get(first.terminal);
        let Some(text) = self.source.text() else {
            return literal.map(|text| text.as_bytes().to_vec()).into_iter().collect();
        };
        // A keyword is no slip for another, as `for` would be for `or`.
        if literal.is_some_and(|literal| literal.starts_with(char::is_alphabetic)) {
            return Vec::new();
        }
        let both = &text[first_span.start..second_span.end.max(first_span.end)];
        let is_pair = first_span.end == second_span.start
            && !first_span.is_empty()
            && !second_span.is_empty()
            && both.len() <= 3
            && both.iter().all(u8::is_ascii_punctuation);
        let texts = [&text[first_span], both].into_iter().take(1 + usize::from(is_pair));
        texts.filter(|text| text.len() <= spelling::LONGEST).map(<[u8]>::to_vec).collect()
    }

    /// The text of `lexeme`, if it is a name that looks like a keyword.
    #[inline(always)]
    pub(super) fn lookalike(&self, lexeme: &Lexeme) -> Option<&[u8]> {
        let is_name = (self.recovery)().literals[lexeme.terminal].is_empty();
        let name = &self.source.text().filter(|_| is_name)?[lexeme.extent.span()];
        self.keywords.like(name).next().map(|_| name)
    }

    /// If `lexeme` is a name that looks like a keyword, and only the keyword lets the parse go on,
    /// reports the error that the name leads to and reads the keyword.
    pub(super) fn respell(&mut self, lexeme: &Lexeme) -> Result<bool, Stopped> {
        let Some(name) = self.lookalike(lexeme).map(<[u8]>::to_vec) else { return Ok(false) };
        let language = self.language();
        let keywords: Vec<_> = self
            .keywords
            .like(&name)
            .filter(|&keyword| self.parser.can_read(language, keyword))
            .collect();
        if keywords.is_empty() {
            return Ok(false);
        }
        self.budget.earn_to(self.source.checkpoint().offset);
        if self.budget.overdrawn_until().is_some() {
            return Ok(false);
        }
        let found = self.explore(|explorer, here, _| {
            let limit = explorer.probe.steps + RESPELLING_STEPS;
            let mut spot = here;
            let mut end = 0;
            for read in 0..=SHIFTS_TO_GO_ON {
                let next = explorer.lexeme(spot).clone();
                match explorer.apply(spot, Edit::Keep, limit) {
                    Tried::Shifted(after) => (spot, end) = (after, end.max(next.extent.span().end)),
                    Tried::Rejected => {
                        let keyword = keywords.into_iter().find(|&keyword| {
                            let mut edits = vec![Edit::Insert(keyword), Edit::Delete];
                            edits.resize(1 + read + TOKENS_TO_RESPELL, Edit::Keep);
                            matches!(
                                explorer.follow(here, &edits, limit),
                                Tried::Shifted(_) | Tried::Accepted(_)
                            )
                        })?;
                        return Some((keyword, read, next, end));
                    }
                    _ => break,
                }
            }
            None
        });
        let Some((keyword, read, offender, end)) = found else { return Ok(false) };
        let before = core::mem::replace(&mut self.end, end);
        let (mut error, _) = self.diagnose(read, &offender);
        (self.end, self.reported_token) = (before, None);
        let advice = advice::respelling(&name, language.names[keyword]);
        let plan = Plan { edits: vec![Edit::Insert(keyword), Edit::Delete], advice };
        let repaired = self.carry_out(plan, error.report_mut());
        self.output.errors.add(error);
        repaired.map(|()| true)
    }

    pub(super) fn carry_out(
        &mut self,
        Plan { edits, advice }: Plan,
        report: &mut Report,
    ) -> Result<(), Stopped> {
        let names = self.language().names;
        report.advice = advice;
        // The last tokens that were kept only showed that the repair works.
        let changes = edits.iter().rposition(|&edit| edit != Edit::Keep).map_or(0, |last| last + 1);
        // Closing deep brackets takes many insertions, which seldom change what comes next.
        let mut unchanged = None;
        for &edit in &edits[..changes] {
            let at = self.source.checkpoint();
            let next = unchanged.take().unwrap_or_else(|| self.peek());
            match edit {
                Edit::Keep => self.shift(next)?,
                Edit::Delete => {
                    let Next { lexeme, after } = next;
                    let token = names.get(lexeme.terminal).unwrap_or(&advice::INVALID);
                    report.repairs.push(Repair::Delete { token, span: lexeme.extent.span() });
                    let after = self.source.scout().after_deletion(at, lexeme.terminal, after);
                    self.reject(Next { lexeme, after });
                }
                Edit::Insert(terminal) => {
                    let end = self.parser.end();
                    let is_last = next.lexeme.terminal == END;
                    let next_start = if is_last { end } else { next.lexeme.extent.next_start() };
                    let lexeme = Lexeme { terminal, extent: Extent::Empty { at: end, next_start } };
                    report.repairs.push(Repair::Insert { token: names[terminal], at: end });
                    let after = self.source.scout().after_insertion(at, terminal);
                    self.source.advance(after);
                    self.read(&lexeme, Some(Shifted::Inserted))?;
                    unchanged = (!self.source.is_context_sensitive()).then_some(next);
                }
            }
        }
        Ok(())
    }
}
