//! Messages about a place in a file, shown as rustc shows them.

use std::io::{self, Write};

use slr_runtime::__private::Snippet;

use crate::source::{Source, Span};
use crate::stream::{Stream, Style};

/// The most diagnostics that are shown for one file.
const MAX_SHOWN: usize = 50;

#[derive(Clone, Copy, PartialOrd, Ord, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Warning,
    /// How something that could mean two things was read.
    Note,
}

impl Severity {
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }

    fn style(self) -> Style {
        match self {
            Self::Error => Style::Bad,
            Self::Warning => Style::Doubtful,
            Self::Note => Style::Good,
        }
    }
}

pub(crate) struct Diagnostic {
    pub(crate) severity: Severity,
    /// `None` for what concerns the whole file.
    pub(crate) span: Option<Span>,
    /// The first line is the headline, and the others go below the snippet.
    pub(crate) message: String,
}

impl Diagnostic {
    pub(crate) fn error(span: impl Into<Option<Span>>, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, span: span.into(), message: message.into() }
    }

    pub(crate) fn warning(span: impl Into<Option<Span>>, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    pub(crate) fn note(span: impl Into<Option<Span>>, message: impl Into<String>) -> Self {
        Self { severity: Severity::Note, ..Self::error(span, message) }
    }

    /// For the first symbol that a guess at the file's encoding may have changed.
    pub(crate) fn guessed_encoding(symbol: &str, span: Span) -> Self {
        let message = format!(
            "the file is not UTF-8, so `{symbol}` was read as Windows-1252\n\
             If that is not what you wrote, save the file as UTF-8."
        );
        Self::warning(span, message)
    }

    pub(crate) fn write(&self, source: &Source, out: &mut Stream) -> io::Result<()> {
        let mut lines = self.message.lines().map(printable);
        let severity = out.paint(self.severity.style(), self.severity.word());
        let headline = out.paint(Style::Heading, &lines.next().unwrap_or_default());
        writeln!(out, "{severity}: {headline}")?;
        match &self.span {
            Some(span) => self.write_snippet(span, source, out)?,
            None => writeln!(out, " {} {}", out.paint(Style::Margin, "-->"), source.name)?,
        }
        for line in lines {
            writeln!(out, "{}", format!("  {line}").trim_end())?;
        }
        writeln!(out)
    }

    fn write_snippet(&self, span: &Span, source: &Source, out: &mut Stream) -> io::Result<()> {
        let (number, column) = source.position(span.start);
        let Snippet { text, indent, width } = Snippet::new(source.text.as_bytes(), span.clone());
        let margin = " ".repeat(number.to_string().len());
        let [arrow, bar, label] =
            ["-->", "|", &number.to_string()].map(|text| out.paint(Style::Margin, text));
        let carets = out.paint(self.severity.style(), &"^".repeat(width));
        writeln!(out, "{margin}{arrow} {}:{number}:{column}\n{margin} {bar}", source.name)?;
        writeln!(out, "{label} {bar} {text}")?;
        writeln!(out, "{margin} {bar} {}{carets}", " ".repeat(indent))
    }
}

/// Writes `diagnostics` in the order of the file. If there are very many, errors have priority.
pub(crate) fn write_all(
    diagnostics: &[Diagnostic],
    source: &Source,
    out: &mut Stream,
) -> io::Result<()> {
    let mut shown: Vec<&Diagnostic> = diagnostics.iter().collect();
    shown.sort_by_key(|diagnostic| diagnostic.severity);
    shown.truncate(MAX_SHOWN);
    shown.sort_by_key(|diagnostic| diagnostic.span.as_ref().map_or(usize::MAX, |span| span.start));
    shown.iter().try_for_each(|diagnostic| diagnostic.write(source, out))?;
    if shown.len() < diagnostics.len() {
        writeln!(out, "{} more messages are not shown\n", diagnostics.len() - shown.len())?;
    }
    out.flush()
}

/// `text` without the control characters that a terminal would obey.
pub(crate) fn printable(text: &str) -> String {
    text.replace('\t', "    ").replace(char::is_control, "\u{fffd}")
}
