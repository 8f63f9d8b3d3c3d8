//! Errors and warnings, with the places that they point at.

use proc_macro2::Span;
use slr_core::__private::{words, wrap};

/// A stretch of source, from one token to another. Stable Rust cannot join two spans into one.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// The first token.
    pub start: Span,
    /// The last token.
    pub end: Span,
}

impl From<Span> for Place {
    fn from(span: Span) -> Self {
        Self { start: span, end: span }
    }
}

/// Whether a diagnostic stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// It does.
    Error,
    /// It does not.
    Warning,
}

/// Something wrong with a grammar.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it stops the build.
    pub severity: Severity,
    /// What it points at.
    pub place: Place,
    /// A headline, and perhaps further lines.
    pub message: String,
}

impl Diagnostic {
    pub(crate) fn error(place: impl Into<Place>, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, place: place.into(), message: message.into() }
    }

    pub(crate) fn warning(place: Place, message: &str) -> Self {
        Self { severity: Severity::Warning, place, message: laid_out(message) }
    }
}

impl From<syn::Error> for Diagnostic {
    fn from(error: syn::Error) -> Self {
        Self::error(error.span(), error.to_string())
    }
}

/// Lays out `what is wrong; what to do`: the advice gets a line of its own, and long lines are
/// broken. What is in backquotes is left alone, and so is a message that has several lines.
pub(crate) fn laid_out(message: &str) -> String {
    if message.contains('\n') {
        return message.to_owned();
    }
    let mut fault = words(message);
    let Some(last) = fault[..fault.len() - 1].iter().position(|word| word.ends_with(';')) else {
        return wrap(&fault).join("\n");
    };
    let mut advice = fault.split_off(last + 1);
    advice.insert(0, "help:");
    fault[last] = &fault[last][..fault[last].len() - 1];
    [wrap(&fault), wrap(&advice)].concat().join("\n")
}

/// Gives the line of a span, from 1, or 0 if it is not known. Only the caller knows how: rustc and
/// `proc-macro2` differ.
pub type LineOf = fn(Span) -> usize;

/// Collects diagnostics, so that no pass stops at the first.
pub(crate) struct Diagnostics {
    pub(crate) all: Vec<Diagnostic>,
    pub(crate) line_of: LineOf,
    /// The rules are not all there as their author meant them. What is derived from them, such as
    /// conflicts and unused names, would only be noise.
    pub(crate) rules_are_broken: bool,
}

impl Diagnostics {
    /// Reports a mistake that leaves the rules intact.
    pub(crate) fn error(&mut self, place: impl Into<Place>, message: impl Into<String>) {
        self.all.push(Diagnostic::error(place, laid_out(&message.into())));
    }

    /// Reports a mistake after which the rules are not as their author meant them.
    pub(crate) fn broken(&mut self, place: impl Into<Place>, message: impl Into<String>) {
        self.error(place, message);
        self.rules_are_broken = true;
    }

    pub(crate) fn warning(&mut self, place: impl Into<Place>, message: impl Into<String>) {
        self.all.push(Diagnostic::warning(place.into(), &message.into()));
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.all.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    /// `line 7`, or `elsewhere` if the line is not known.
    pub(crate) fn line_note(&self, span: Span) -> String {
        self.on_line(span).trim_start_matches("on ").to_owned()
    }

    /// `on line 7`, or `elsewhere` if the line is not known.
    pub(crate) fn on_line(&self, span: Span) -> String {
        match self.line(span) {
            0 => "elsewhere".to_owned(),
            line => format!("on line {line}"),
        }
    }

    pub(crate) fn line(&self, span: Span) -> usize {
        (self.line_of)(span)
    }
}

/// `; did you mean ...?` for the candidate nearest to `name`, or nothing if none is near.
pub(crate) fn suggestion<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    let nearest = nearest(name, candidates);
    nearest.map_or_else(String::new, |nearest| format!("; did you mean `{nearest}`?"))
}

/// The candidate that `name` is most likely a misspelling of.
pub(crate) fn nearest<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let mut best = None;
    for candidate in candidates {
        if let Some(distance) = distance_if_near(name, candidate)
            && best.is_none_or(|best| (distance, candidate) < best)
        {
            best = Some((distance, candidate));
        }
    }
    best.map(|(_, nearest)| nearest)
}

fn distance_if_near(name: &str, candidate: &str) -> Option<usize> {
    const LONGEST_NAME: usize = 64;
    let letters = |name: &str| name.to_lowercase().chars().collect::<Vec<_>>();
    let limit = (name.chars().count() + 1) / 3;
    if name.len() > LONGEST_NAME || candidate.len().abs_diff(name.len()) > limit {
        return None;
    }
    Some(edit_distance(&letters(name), &letters(candidate))).filter(|&distance| distance <= limit)
}

/// Insertions, deletions, replacements and swaps of neighbours.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut rows = vec![(0..=b.len()).collect::<Vec<_>>()];
    for i in 1..=a.len() {
        let mut row = vec![i];
        for j in 1..=b.len() {
            let replace = rows[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let mut best = replace.min(rows[i - 1][j] + 1).min(row[j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                best = best.min(rows[i - 2][j - 2] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}
