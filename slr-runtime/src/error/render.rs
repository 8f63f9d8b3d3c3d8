//! Shows an error under its source line.

use alloc::string::{String, ToString};
use core::fmt::{self, Display, Write};

use super::message::{Escaped, write_message, write_repairs};
use super::{Locator, Report};

/// The most characters shown before the error, and from its start on.
const BEFORE: usize = 60;
const AFTER: usize = 60;

#[inline]
pub(super) fn render(
    report: &Report,
    cause: Option<&dyn Display>,
    name: &str,
    source: &str,
) -> String {
    let mut out = String::new();
    // Only a user's `Display` can fail, and then what it wrote so far is the best there is.
    _ = write_snippet(&mut out, report, cause, name, source);
    out
}

#[inline]
fn write_snippet(
    out: &mut String,
    report: &Report,
    cause: Option<&dyn Display>,
    name: &str,
    source: &str,
) -> fmt::Result {
    // The span may come from a user's lexer, or belong to another text.
    let start = boundary_at_or_before(source, report.span.start);
    let end = boundary_at_or_before(source, report.span.end).max(start);
    let located = report.position.or_else(|| Locator::new(Some(source.as_bytes())).position(start));
    let (line, column) = located.unwrap_or((1, 1));

    let (before, clipped_before) = line_before(source, start);
    let (after, clipped_after) = line_after(source, start);
    let (marked, rest) = after.split_at(after.len().min(end - start));
    let mut text = String::from(if clipped_before { "..." } else { "" });
    show(&mut text, before)?;
    let indent = width(&text);
    show(&mut text, marked)?;
    let carets = (width(&text) - indent).max(1);
    show(&mut text, rest)?;
    text.push_str(if clipped_after { "..." } else { "" });

    let gutter = " ".repeat(line.to_string().len());
    out.push_str("error: ");
    write_message(out, report, cause)?;
    write!(out, "\n{gutter}--> ")?;
    Escaped(out).write_str(name)?;
    writeln!(out, ":{line}:{column}\n{gutter} |")?;
    writeln!(out, "{line} |{}{text}", if text.is_empty() { "" } else { " " })?;
    write!(out, "{gutter} | {}{}", " ".repeat(indent), "^".repeat(carets))?;
    if !report.repairs.is_empty() {
        out.push(' ');
        write_repairs(out, report)?;
    }
    Ok(())
}

#[inline]
fn boundary_at_or_before(source: &str, offset: usize) -> usize {
    (0..=offset.min(source.len())).rfind(|&at| source.is_char_boundary(at)).unwrap_or(0)
}

/// The line up to `offset`, and whether it had to be clipped.
#[inline]
fn line_before(source: &str, offset: usize) -> (&str, bool) {
    let text = &source[..offset];
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    for (count, (at, character)) in text.char_indices().rev().enumerate() {
        if character == '\n' || count == BEFORE {
            return (&text[at + character.len_utf8()..], character != '\n');
        }
    }
    (text, false)
}

/// The line from `offset` on, and whether it had to be clipped.
#[inline]
fn line_after(source: &str, offset: usize) -> (&str, bool) {
    let text = &source[offset..];
    for (count, (at, character)) in text.char_indices().enumerate() {
        let ends = character == '\n' || text[at..].starts_with("\r\n");
        if ends || count == AFTER {
            return (&text[..at], !ends);
        }
    }
    (text, false)
}

#[inline]
fn show(out: &mut String, text: &str) -> fmt::Result {
    Escaped(out).write_str(&text.replace('\t', "    "))
}

/// The columns that `text` takes in a terminal. The ranges are the large blocks of Unicode's wide
/// and combining characters, which spares every user a table of them all.
#[inline]
fn width(text: &str) -> usize {
    let columns = |character: char| match u32::from(character) {
        0x300..=0x36f | 0x483..=0x489 | 0x591..=0x5bd | 0x610..=0x61a | 0x64b..=0x65f => 0,
        0x900..=0x902 | 0x93c | 0x941..=0x948 | 0x94d | 0xe31 | 0xe34..=0xe3a | 0xe47..=0xe4e => 0,
        0x1160..=0x11ff | 0x1ab0..=0x1aff | 0x1dc0..=0x1dff | 0x200b..=0x200d | 0x2060 => 0,
        0x20d0..=0x20ff | 0x3099..=0x309a | 0xfe00..=0xfe0f | 0xfe20..=0xfe2f => 0,
        0x1100..=0x115f | 0x2e80..=0x303e | 0x3041..=0xa4cf | 0xac00..=0xd7a3 => 2,
        0xf900..=0xfaff | 0xfe30..=0xfe6f | 0xff01..=0xff60 | 0xffe0..=0xffe6 => 2,
        0x231a..=0x231b | 0x2614..=0x2615 | 0x26a1 | 0x2705 | 0x2728 | 0x274c | 0x2b50 => 2,
        0x1f300..=0x1f64f | 0x1f680..=0x1f6ff | 0x1f7e0..=0x1f7eb | 0x1f900..=0x1faff => 2,
        0x20000..=0x3fffd => 2,
        _ => 1,
    };
    text.chars().map(columns).sum()
}
