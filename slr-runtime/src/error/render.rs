//! Shows an error and its notes under their source lines.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display, Write};
use core::ops::Deref;

use super::message::{write_advice, write_message};
use super::snippet::boundary_at_or_before;
use super::{Escaped, Locator, Report, Snippet};

/// What [`Error::render`](crate::Error::render) takes: `str`, `[u8]`, and whatever dereferences to
/// them. `Via` is inferred, and only keeps those cases apart.
#[diagnostic::on_unimplemented(message = "`{Self}` is neither text nor bytes")]
pub trait SourceText<Via> {
    fn source_bytes(&self) -> &[u8];
}

impl SourceText<()> for str {
    fn source_bytes(&self) -> &[u8] {
        self.as_bytes()
    }
}

impl SourceText<()> for [u8] {
    fn source_bytes(&self) -> &[u8] {
        self
    }
}

impl<const N: usize> SourceText<()> for [u8; N] {
    fn source_bytes(&self) -> &[u8] {
        self
    }
}

impl<Via, T: Deref<Target: SourceText<Via>> + ?Sized> SourceText<(Via,)> for T {
    fn source_bytes(&self) -> &[u8] {
        (**self).source_bytes()
    }
}

/// A mark under a line, and what follows it.
struct Mark {
    line: usize,
    snippet: Snippet,
    underline: &'static str,
    label: String,
}

#[inline]
pub(super) fn render(
    report: &Report,
    cause: Option<&dyn Display>,
    name: &str,
    source: &[u8],
) -> String {
    let mut out = String::new();
    // Only a user's `Display` can fail, and then what it wrote so far is the best there is.
    _ = write_all(&mut out, report, cause, name, source);
    out
}

#[inline]
fn write_all(
    out: &mut String,
    report: &Report,
    cause: Option<&dyn Display>,
    name: &str,
    source: &[u8],
) -> fmt::Result {
    let seek = |offset| Locator::new(Some(source)).position(boundary_at_or_before(source, offset));
    let (line, column) = report.position.or_else(|| seek(report.span.start)).unwrap_or((1, 1));

    let snippet = Snippet::new(source, report.span.clone());
    let mut marks = Vec::new();
    for note in &report.notes {
        let line = note.line.or_else(|| Some(seek(note.span.start)?.0)).unwrap_or(1);
        let mut label = String::from(" ");
        Escaped(&mut label).write_str(&note.message)?;
        // Clipped around each mark in turn, one long line would be shown twice.
        let shared = snippet.with_earlier(source, report.span.start, note.span());
        marks.push(Mark {
            line,
            snippet: shared.unwrap_or_else(|| Snippet::new(source, note.span())),
            underline: "-",
            label,
        });
    }
    let mut label = String::new();
    write_advice(&mut label, " ", report)?;
    marks.push(Mark { line, snippet, underline: "^", label });

    let digits = marks.iter().map(|mark| mark.line.to_string().len()).max().unwrap_or(1);
    let gutter = " ".repeat(digits);
    out.push_str("error: ");
    write_message(out, report, cause)?;
    write!(out, "\n{gutter}--> ")?;
    Escaped(out).write_str(name)?;
    write!(out, ":{line}:{column}\n{gutter} |")?;
    let mut previous: Option<&Mark> = None;
    for mark @ Mark { line, snippet: Snippet { text, indent, width }, underline, label } in &marks {
        if previous.is_some_and(|previous| previous.line + 1 < *line) {
            out.push_str("\n...");
        }
        if previous.is_none_or(|previous| (previous.line, &previous.snippet.text) != (*line, text))
        {
            write!(out, "\n{line:>digits$} |{}{text}", if text.is_empty() { "" } else { " " })?;
        }
        write!(out, "\n{gutter} | {}{}{label}", " ".repeat(*indent), underline.repeat(*width))?;
        previous = Some(mark);
    }
    Ok(())
}
