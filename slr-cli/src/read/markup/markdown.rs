//! Markdown's emphasis, and the HTML that comes with it.

use super::Replacement;
use crate::read::spelling::{is_blank, is_name_part};

/// Looking ahead is bounded, so that a long line takes linear time.
const MAX_REACH: usize = 200;

const ESCAPES: &[(&str, &str)] = &[
    ("&rarr;", "→"),
    ("&rArr;", "→"),
    ("&epsilon;", "ε"),
    ("&lt;", "<"),
    ("&gt;", ">"),
    ("&amp;", "&"),
    ("&nbsp;", " "),
    ("&emsp;", " "),
    ("&vert;", "|"),
    ("&#124;", "|"),
    ("<br>", "\n"),
    ("<br/>", "\n"),
    ("<br />", "\n"),
    ("\\|", "|"),
    ("\\<", "<"),
    ("\\>", ">"),
];

/// One star is also a product or a repetition, so it is italics only once a rule's name has it.
pub(super) fn emphasis(text: &str) -> Vec<Replacement> {
    let mut found: Vec<Replacement> = Vec::new();
    let mut has_italics = false;
    for (at, _) in text.match_indices(['*', '_']) {
        let before = &text[..at];
        let is_apart = !before.ends_with(|last| is_name_part(last) || "*'\"".contains(last));
        if !is_apart || found.last().is_some_and(|(span, _)| at < span.end) {
            continue;
        }
        let Some((mark, inside)) = emphasised(&text[at..]) else { continue };
        let end = at + inside.len() + 2 * mark.len();
        let after = &text[end..];
        let mut label = before.chars().rev().take_while(|&it| it != '\n').take(MAX_REACH);
        has_italics |= mark.len() == 1
            && label.all(|it| is_blank(it) || "0123456789.)-*>".contains(it))
            && after.trim_start().starts_with(['→', '-', ':', '=', '&']);
        if mark.len() > 1 || has_italics {
            let gap = if after.starts_with(['\'', '′', '’', '<']) { "" } else { " " };
            found.push((at..end, inside.replace("\\*", "*") + gap));
        }
    }
    found
}

/// The mark at the start of `text`, and what it and its partner hug.
fn emphasised(text: &str) -> Option<(&'static str, &str)> {
    let mark = ["***", "**", "*", "__", "_"].into_iter().find(|mark| text.starts_with(mark))?;
    let rest = &text[mark.len()..];
    let mut ends = rest.char_indices().take(MAX_REACH).take_while(|&(_, next)| next != '\n');
    let (end, _) = ends.find(|&(end, _)| {
        !rest[..end].ends_with(|last| last == '\\' || is_blank(last))
            && rest[end..].strip_prefix(mark).is_some_and(|it| !it.starts_with(is_name_part))
    })?;
    (end > 0 && !rest.starts_with(is_blank)).then(|| (mark, &rest[..end]))
}

pub(super) fn html(text: &str) -> Vec<Replacement> {
    // Where names are in brackets, `<br>` is one of them.
    let has_brackets = text.contains("::=");
    let subscript = |rest: &str| {
        let inside = rest.strip_prefix("<sub>")?;
        let digit =
            inside.chars().next()?.to_digit(10).filter(|_| inside[1..].starts_with("</sub>"));
        Some(("<sub>0</sub>".len(), char::from_u32(u32::from('₀') + digit?)?.to_string()))
    };
    let replacement = |(at, _): (usize, &str)| {
        let rest = &text[at..];
        let escape = ESCAPES
            .iter()
            .find(|&&(old, _)| rest.starts_with(old) && !(has_brackets && old == "<br>"));
        let (length, new) =
            escape.map(|&(old, new)| (old.len(), new.to_owned())).or_else(|| subscript(rest))?;
        let is_quoted =
            text[..at].ends_with(['\'', '"']) && rest[length..].starts_with(['\'', '"']);
        (!is_quoted).then(|| (at..at + length, new))
    };
    text.match_indices(['&', '<', '\\']).filter_map(replacement).collect()
}
