//! The wording of errors.

use core::fmt::{self, Display, Write};

use super::{ErrorKind, Escaped, Report};

/// A longer list of expected tokens is cut short; `Error::wanted` has them all.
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
    write_advice(out, "; ", report)
}

pub(super) fn write_advice(out: &mut dyn Write, lead: &str, report: &Report) -> fmt::Result {
    match report.advice.as_str() {
        "" => Ok(()),
        advice => write!(Escaped(out), "{lead}assumed fix: {advice}"),
    }
}

pub(super) fn write_message(
    out: &mut dyn Write,
    report: &Report,
    cause: Option<&dyn Display>,
) -> fmt::Result {
    let out = &mut Escaped(out);
    match report.kind {
        _ if report.message.is_some() => return out.write_str(report.message.unwrap_or_default()),
        ErrorKind::UnexpectedToken | ErrorKind::UnexpectedEnd => {
            // A label reads well after "expected", but its article does not after "unexpected".
            let name = report.found.unwrap_or_default();
            let noun = name.strip_prefix("a ").or(name.strip_prefix("an ")).unwrap_or(name);
            write!(out, "unexpected {noun}")?;
            if !name.starts_with('"') {
                write_excerpt(out, report)?;
            }
        }
        ErrorKind::InvalidToken => {
            out.write_str("invalid token")?;
            write_excerpt(out, report)?;
            if let Some(error) = report.lexer_error.as_ref().filter(|error| !error.text.is_empty())
            {
                write!(out, " ({})", error.text)?;
            }
        }
        ErrorKind::TooDeep => {
            write!(out, "nested too deeply: the limit is {} stack entries", report.max_depth)?;
        }
        ErrorKind::TooAmbiguous => {
            out.write_str("too ambiguous: there are too many ways to read the input up to here")?;
        }
        ErrorKind::Action | ErrorKind::Mistake => {
            write!(out, "{}", cause.unwrap_or(&"an earlier action failed"))?
        }
    }
    write_expected(out, report.wanted())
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
    // Where not all are shown, what ends a phrase says most, and an operator least.
    let rank = |name: &str| match name.as_bytes() {
        _ if shown == names.len() => 0,
        [b'"', b')' | b']' | b'}' | b';' | b',', ..] => 0,
        bytes if bytes.iter().any(u8::is_ascii_alphabetic) => 1,
        _ => 2,
    };
    let ordered = (0..3).flat_map(|turn| names.iter().filter(move |name| rank(name) == turn));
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
