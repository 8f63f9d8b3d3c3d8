//! Takes the LaTeX and the Markdown out of a grammar, and keeps the way back to the file.

mod latex;
mod markdown;

use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// What a comment says when it stands for an empty alternative.
const EMPTY_COMMENTS: &[&str] = &["empty", "epsilon", "nothing", "null", "ε", "lambda"];

/// A file's text as its author would have typed it without markup.
pub(super) struct Plain {
    pub(super) text: String,
    /// What each pass replaced, in the order of the passes.
    passes: Vec<Vec<Replaced>>,
}

/// Where a stretch of text lay before a pass, and where its replacement lies after it.
struct Replaced {
    before: Span,
    after: Span,
}

/// A stretch of text, and what to put in its place.
type Replacement = (Span, String);

impl Plain {
    pub(super) fn of(text: &str) -> Self {
        let mut plain = Self { text: text.to_owned(), passes: Vec::new() };
        for pass in [latex::replacements, markdown::emphasis, markdown::html, empty_comments] {
            plain.replace(pass(&plain.text));
        }
        plain
    }

    /// `replacements` are in order. Of two that overlap, the first is made.
    fn replace(&mut self, replacements: Vec<Replacement>) {
        let (mut text, mut done, mut pass) = (String::new(), 0, Vec::new());
        for (before, replacement) in replacements {
            if before.start < done {
                continue;
            }
            text += &self.text[done..before.start];
            done = before.end;
            pass.push(Replaced { before, after: text.len()..text.len() + replacement.len() });
            text += &replacement;
        }
        self.text = text + &self.text[done..];
        self.passes.push(pass);
    }

    /// Where `span` of the plain text is in the file.
    pub(super) fn original(&self, span: &Span) -> Span {
        self.passes.iter().rev().fold(span.clone(), |span, pass| {
            let start = match pass[..pass.partition_point(|it| it.after.start <= span.start)].last()
            {
                Some(Replaced { before, after }) if span.start < after.end => before.start,
                Some(Replaced { before, after }) => before.end + (span.start - after.end),
                None => span.start,
            };
            let end = match pass[..pass.partition_point(|it| it.after.start < span.end)].last() {
                Some(Replaced { before, after }) => before.end + span.end.saturating_sub(after.end),
                None => span.end,
            };
            start..end.max(start)
        })
    }

    /// What `reader` makes of the plain text, with its error and its remarks placed in the file.
    pub(super) fn read<T>(
        &self,
        remarks: &mut Vec<Diagnostic>,
        reader: impl FnOnce(&mut Vec<Diagnostic>) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let restored =
            |it: Diagnostic| Diagnostic { span: it.span.map(|span| self.original(&span)), ..it };
        let mut own = Vec::new();
        let result = reader(&mut own);
        remarks.extend(own.into_iter().map(restored));
        result.map_err(restored)
    }
}

/// Turns the comment of `list ::= /* empty */` into ε, so that the alternative is not lost.
fn empty_comments(text: &str) -> Vec<Replacement> {
    const MAX_LENGTH: usize = 20;
    let mut found = Vec::new();
    for (open, close) in [("/*", "*/"), ("(*", "*)"), ("//", "\n"), ("#", "\n")] {
        for (at, _) in text.match_indices(open) {
            let inside = &text[at + open.len()..];
            let mut ends = inside.char_indices().take(MAX_LENGTH);
            if let Some((length, _)) = ends.find(|&(at, _)| inside[at..].starts_with(close))
                && EMPTY_COMMENTS.contains(&&*inside[..length].trim().to_lowercase())
                && text[..at].trim_end_matches([' ', '\t']).ends_with(['=', ':', '>', '→'])
            {
                let end = at + open.len() + length + close.trim().len();
                found.push((at..end, " ε ".to_owned()));
            }
        }
    }
    found.sort_by_key(|(span, _)| span.start);
    found
}
