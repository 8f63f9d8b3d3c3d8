//! A line of source with a mark under it. The `slr` command draws its diagnostics with this too.

use alloc::string::String;
use core::fmt::{self, Write};
use core::ops::Range;

use super::locate::push_character;
use crate::utf8::{BYTE_ORDER_MARK, characters, is_break};

/// The most characters shown before the mark, and from its start on.
const BEFORE: usize = 60;
const AFTER: usize = 60;

/// The line on which a span starts, fit for a terminal: clipped, with tabs as spaces, and with
/// control characters escaped.
pub struct Snippet {
    pub text: String,
    /// The columns before the span, and those that it takes on this line; at least one.
    pub indent: usize,
    pub width: usize,
}

impl Snippet {
    /// The span may come from a user's lexer, or belong to another text.
    #[inline]
    pub fn new(source: &[u8], span: Range<usize>) -> Self {
        let start = boundary_at_or_before(source, span.start);
        let end = boundary_at_or_before(source, span.end);

        // No character has more than four bytes.
        let before =
            &source[boundary_at_or_before(source, start.saturating_sub(4 * BEFORE + 4))..start];
        let before = match before.iter().rposition(is_break) {
            Some(at) => &before[at + 1..],
            None => before
                .strip_prefix(BYTE_ORDER_MARK)
                .filter(|_| before.len() == start)
                .unwrap_or(before),
        };
        let hidden = characters(before).count().saturating_sub(BEFORE);
        let mut text = String::from(if hidden > 0 { "..." } else { "" });
        characters(before).skip(hidden).for_each(|character| show(&mut text, character));
        let indent = width(&text);

        let (mut offset, mut marked) = (start, text.len());
        for (count, character) in characters(&source[start..]).enumerate() {
            if matches!(character, Ok('\n' | '\r')) {
                break;
            } else if count == AFTER {
                text.push_str("...");
                break;
            }
            show(&mut text, character);
            offset += character.map_or(1, char::len_utf8);
            marked = if offset <= end { text.len() } else { marked };
        }
        Self { indent, width: (width(&text[..marked]) - indent).max(1), text }
    }

    /// The same part of the line with `span` marked instead, if that is in sight before this
    /// snippet's own mark, which starts at `own`.
    #[inline]
    pub(super) fn with_earlier(
        &self,
        source: &[u8],
        own: usize,
        span: Range<usize>,
    ) -> Option<Self> {
        let [start, end, own] =
            [span.start, span.end, own].map(|at| boundary_at_or_before(source, at));
        let between = source.get(start..own)?;
        if characters(between).nth(BEFORE).is_some() || between.iter().any(is_break) {
            return None;
        }
        let columns = |bytes| {
            let mut shown = String::new();
            characters(bytes).for_each(|character| show(&mut shown, character));
            width(&shown)
        };
        Some(Self {
            text: self.text.clone(),
            indent: self.indent.checked_sub(columns(between))?,
            width: columns(between.get(..end.checked_sub(start)?)?).max(1),
        })
    }
}

/// `offset`, or the start of the character that it is inside.
#[inline]
pub(super) fn boundary_at_or_before(source: &[u8], offset: usize) -> usize {
    let offset = offset.min(source.len());
    let covers = |&at: &usize| matches!(characters(&source[at..]).next(), Some(Ok(found)) if at + found.len_utf8() > offset);
    (offset.saturating_sub(3)..offset).find(covers).unwrap_or(offset)
}

#[inline]
fn show(out: &mut String, character: Result<char, u8>) {
    match character {
        Ok('\t') => out.push_str("    "),
        Ok(character) => _ = Escaped(out).write_char(character),
        Err(_) => push_character(out, character),
    }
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
