//! The wording of errors.

use core::any::Any;
use core::fmt::{self, Display, Write};

use super::{ErrorKind, Repair, Report};

/// A longer list of expected tokens is cut short; `Error::expected` has them all.
const MOST_EXPECTED: usize = 16;

/// The place and the message.
pub(super) fn write_line(
    out: &mut dyn Write,
    report: &Report,
    cause: Option<&dyn Display>,
) -> fmt::Result {
    match report.position {
        Some((line, column)) => write!(out, "{line}:{column}: ")?,
        None => write!(out, "offset {}: ", report.span.start)?,
    }
    write_message(out, report, cause)?;
    if !report.repairs.is_empty() {
        out.write_str("; ")?;
        write_repairs(out, report)?;
    }
    Ok(())
}

pub(super) fn write_message(
    out: &mut dyn Write,
    report: &Report,
    cause: Option<&dyn Display>,
) -> fmt::Result {
    let out = &mut Escaped(out);
    match report.kind {
        ErrorKind::UnexpectedToken | ErrorKind::UnexpectedEnd => {
            // A label reads well after "expected", but its article does not after "unexpected".
            let name = report.found;
            let noun = name.strip_prefix("a ").or(name.strip_prefix("an ")).unwrap_or(name);
            write!(out, "unexpected {noun}")?;
            if !name.starts_with('"') {
                write_excerpt(out, report)?;
            }
        }
        ErrorKind::InvalidToken => {
            out.write_str("invalid token")?;
            write_excerpt(out, report)?;
            if let Some(error) = report.lexer_error.as_deref()
                && !(error as &dyn Any).is::<()>()
            {
                write!(out, " ({error:?})")?;
            }
        }
        ErrorKind::TooDeep => {
            write!(out, "nested too deeply: the limit is {} stack entries", report.max_depth)?;
        }
        ErrorKind::Action => write!(out, "{}", cause.unwrap_or(&"an earlier action failed"))?,
    }
    write_expected(out, &report.expected)
}

fn write_excerpt(out: &mut dyn Write, report: &Report) -> fmt::Result {
    match report.excerpt.as_str() {
        "" => Ok(()),
        text if text.contains('"') => write!(out, " `{text}`"),
        text => write!(out, " \"{text}\""),
    }
}

fn write_expected(out: &mut dyn Write, names: &[&str]) -> fmt::Result {
    let shown = if names.len() > MOST_EXPECTED { MOST_EXPECTED / 2 } else { names.len() };
    // A list is long when any operator could come. What ends a phrase says more, and goes first.
    let is_telling = |name: &&&str| {
        let tells = |byte: u8| byte.is_ascii_alphabetic() || b")]};,".contains(&byte);
        shown == names.len() || name.bytes().any(tells)
    };
    let ordered =
        names.iter().filter(is_telling).chain(names.iter().filter(|name| !is_telling(name)));
    for (at, name) in ordered.take(shown).enumerate() {
        let lead = match at {
            0 => ", expected ",
            _ if at + 1 == names.len() => " or ",
            _ => ", ",
        };
        write!(out, "{lead}{name}")?;
    }
    if shown < names.len() {
        write!(out, " or one of {} more", names.len() - shown)?;
    }
    Ok(())
}

pub(super) fn write_repairs(out: &mut dyn Write, report: &Report) -> fmt::Result {
    // The same change many times over is said once.
    let is_same = |a: &Repair, b: &Repair| match (a, b) {
        (Repair::Insert { token: a, .. }, Repair::Insert { token: b, .. })
        | (Repair::Delete { token: a, .. }, Repair::Delete { token: b, .. }) => a == b,
        _ => false,
    };
    for (at, same) in report.repairs.chunk_by(is_same).enumerate() {
        out.write_str(if at == 0 { "assumed fix: " } else { ", " })?;
        match same[0] {
            Repair::Insert { token, .. } => write!(Escaped(out), "insert {token}")?,
            Repair::Delete { token, .. } => write!(Escaped(out), "delete {token}")?,
            Repair::Skip { .. } => out.write_str("skip ahead")?,
        }
        if same.len() > 1 {
            write!(out, " {} times", same.len())?;
        }
    }
    Ok(())
}

/// Escapes what would break the line, drive a terminal or reorder the text on a screen.
pub(crate) struct Escaped<'a>(pub(crate) &'a mut dyn Write);

impl Write for Escaped<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            match character {
                '\0'..='\u{1f}'
                | '\u{7f}'..='\u{9f}'
                | '\u{61c}'
                | '\u{200e}'..='\u{200f}'
                | '\u{2028}'..='\u{202e}'
                | '\u{2066}'..='\u{2069}'
                | '\u{feff}' => write!(self.0, "{}", character.escape_default())?,
                _ => self.0.write_char(character)?,
            }
        }
        Ok(())
    }
}
