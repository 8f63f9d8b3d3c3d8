//! Splits an EBNF file into names, quoted text and marks, passing over its comments.

use crate::diagnostic::Diagnostic;
use crate::read::spelling::{
    ARROWS, OPERATORS, bracketed_name, closing_quotes, is_bar, is_blank, is_epsilon, is_name_part,
    is_prime, unescaped, with_plain_primes,
};
use crate::source::Span;

/// Looking ahead is bounded, so that a long line takes linear time.
const MAX_REACH: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A word, or `<words in brackets>` without the brackets.
    Name,
    /// A token in quotes or as `#x20`. The text is what it matches.
    Quoted,
    /// The W3C's `[a-z]`, without the brackets.
    Class,
    /// ISO's `? prose ?`, with the marks.
    Special,
    Mark,
}

#[derive(Clone)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) text: String,
    pub(super) span: Span,
    /// Whether white space comes before it.
    pub(super) spaced: bool,
    /// How far it is indented, if it is the first of its line.
    pub(super) indent: Option<usize>,
}

impl Token {
    pub(super) fn is_among(&self, marks: &[&str]) -> bool {
        self.kind == Kind::Mark && marks.contains(&&*self.text)
    }

    pub(super) fn ends_operand(&self) -> bool {
        self.kind != Kind::Mark || self.is_among(&[")", "]", "}", "ε"])
    }

    pub(super) fn begins_operand(&self) -> bool {
        self.kind != Kind::Mark || self.is_among(&["(", "[", "{", "ε"])
    }
}

pub(super) fn scan(text: &str) -> Result<Vec<Token>, Diagnostic> {
    let mut tokens: Vec<Token> = Vec::new();
    let closers = ["*/", "*)"].map(|closer| text.rfind(closer));
    let (mut at, mut line_start) = (0, Some(0));
    while let Some(next) = text[at..].chars().next() {
        let rest = &text[at..];
        let may_close = closers.map(|last| last > Some(at + 1));
        let blank = is_blank(next).then_some(next.len_utf8());
        if let Some(length) = blank.or_else(|| comment(rest, line_start.is_some(), may_close)) {
            line_start = rest[..length].rfind('\n').map(|end| at + end + 1).or(line_start);
            at += length;
            continue;
        }
        let spaced = tokens.last().is_none_or(|last| last.span.end < at);
        let after_operand = line_start.is_none()
            && tokens.last().is_some_and(|last| last.ends_operand() || last.is_among(&["*", "+"]));
        let (kind, text, length) = token(rest, spaced, after_operand)
            .map_err(|message| Diagnostic::error(at..at + next.len_utf8(), message))?;
        let indent = line_start.take().map(|start| at - start);
        tokens.push(Token { kind, text, span: at..at + length, spaced, indent });
        at += length;
    }
    Ok(tokens)
}

/// The length of the comment at the start of `text`.
fn comment(text: &str, starts_line: bool, [slash, bracket]: [bool; 2]) -> Option<usize> {
    let through = |closer: &str| Some(2 + text[2..].find(closer)? + closer.len());
    let is_line = text.starts_with("// ")
        || starts_line && ["//", "```", "-- ", "% ", ";;"].iter().any(|it| text.starts_with(it))
        || text.starts_with('#')
            && code_point(text).is_none()
            && (starts_line || text.starts_with("# "));
    // `(* | /)` is a choice of two operators.
    let is_choice = || text[2..].trim_start_matches(' ').starts_with([')', '|']);
    let is_constraint = || {
        let label = text[1..].trim_start_matches(' ');
        ["WFC:", "VC:", "wfc:", "vc:"].iter().any(|it| label.starts_with(it))
    };
    match text.as_bytes() {
        [b'/', b'*', ..] if slash => through("*/"),
        [b'(', b'*', ..] if bracket && !is_choice() => through("*)"),
        [b'[', ..] if is_constraint() => Some(within_line(text, ']')? + 1),
        _ => is_line.then(|| text.find('\n').unwrap_or(text.len())),
    }
}

/// The offset of the first `closer` after the first character, if it is near and on this line.
fn within_line(text: &str, closer: char) -> Option<usize> {
    let mut line = text.char_indices().skip(1).take(MAX_REACH).take_while(|it| it.1 != '\n');
    line.find(|&(_, next)| next == closer).map(|(at, _)| at)
}

/// The first token of `text`, and its length there.
fn token(
    text: &str,
    spaced: bool,
    after_operand: bool,
) -> Result<(Kind, String, usize), &'static str> {
    let first = text.chars().next().unwrap_or_default();
    let verbatim = |kind, length| Ok((kind, text[..length].to_owned(), length));
    if first.is_control() {
        return Err("unexpected control character; is this a text file?");
    } else if is_epsilon(first) {
        return Ok((Kind::Mark, "ε".to_owned(), first.len_utf8()));
    } else if is_bar(first) && !text.starts_with("||") {
        return Ok((Kind::Mark, "|".to_owned(), first.len_utf8()));
    } else if let Some(closers) = closing_quotes(first) {
        let (inside, length) =
            quoted(text, closers).ok_or("this quote is not closed on its line")?;
        return Ok((Kind::Quoted, inside, length));
    } else if let Some((character, length)) = code_point(text) {
        return Ok((Kind::Quoted, character.to_string(), length));
    } else if text
        .strip_prefix("#x")
        .is_some_and(|it| it.starts_with(|it: char| it.is_ascii_hexdigit()))
    {
        return Err("no character has this number");
    } else if let Some((name, length)) = bracketed_name(text) {
        return Ok((Kind::Name, name[1..name.len() - 1].to_owned(), length));
    } else if is_name_part(first) {
        let length = name_length(text);
        return Ok((Kind::Name, with_plain_primes(&text[..length]), length));
    } else if first == '['
        && let Some(end) = within_line(text, ']').filter(|&end| is_class(&text[1..end]))
    {
        return Ok((Kind::Class, text[1..end].to_owned(), end + 1));
    } else if first == '?'
        && spaced
        && !after_operand
        && let Some(end) = within_line(text, '?')
    {
        return verbatim(Kind::Special, end + 1);
    }
    // In `a+=b` the `+` may be an operator of EBNF, but not in `a += b`.
    let is_whole =
        |mark: &&&str| text.starts_with(**mark) && (spaced || !mark.starts_with(['+', '*']));
    let known = ARROWS.iter().chain(OPERATORS).find(is_whole);
    verbatim(Kind::Mark, known.map_or(first.len_utf8(), |mark| mark.len()))
}

fn name_length(text: &str) -> usize {
    let mut ends = text.char_indices().filter(|&(at, next)| {
        let after = &text[at + next.len_utf8()..];
        let joins = next == '-' && after.starts_with(is_name_part) && at > 1;
        let opens_quote = || {
            let end = within_line(&text[at..], '\'').filter(|&end| end > 1);
            end.is_some_and(|end| !text[at..at + end].contains(is_blank))
        };
        !(is_name_part(next) || joins || is_prime(next) && !opens_quote())
    });
    ends.next().map_or(text.len(), |(at, _)| at)
}

/// What the quotes at the start of `text` hold, and their length. `"\"` is a backslash.
fn quoted(text: &str, closers: &[char]) -> Option<(String, usize)> {
    let line = text.char_indices().skip(1).take(MAX_REACH).take_while(|it| it.1 != '\n');
    let mut characters = line.peekable();
    let mut inside = String::new();
    while let Some((at, next)) = characters.next() {
        let after = &text[at + next.len_utf8()..];
        if closers.contains(&next) && !(inside.is_empty() && after.starts_with(closers)) {
            return Some((inside, text.len() - after.len()));
        }
        let escapes_quote = after.strip_prefix(closers).is_some_and(|it| it.starts_with(closers));
        let escaped =
            characters.next_if(|&(_, it)| next == '\\' && (escapes_quote || "ntr\\".contains(it)));
        inside.push(escaped.map_or(next, |(_, letter)| unescaped(letter)));
    }
    None
}

/// The `#x20` at the start of `text`, and its length.
pub(super) fn code_point(text: &str) -> Option<(char, usize)> {
    let digits = text.strip_prefix("#x")?;
    let count = digits.bytes().take(8).take_while(u8::is_ascii_hexdigit).count();
    Some((char::from_u32(u32::from_str_radix(&digits[..count], 16).ok()?)?, count + 2))
}

/// Whether `[inside]` can only be a set of characters, and not an optional part.
fn is_class(inside: &str) -> bool {
    let letters: Vec<char> = inside.chars().collect();
    let is_range = |three: &[char]| {
        let alike = [char::is_ascii_lowercase, char::is_ascii_uppercase, char::is_ascii_digit];
        three[1] == '-'
            && three[0] < three[2]
            && alike.iter().any(|is| is(&three[0]) && is(&three[2]))
    };
    // `[else-part]` has the range `e-p`, but also a word.
    let has_word = letters.windows(3).any(|three| three.iter().all(char::is_ascii_lowercase));
    let is_spaced = inside.starts_with(' ') && inside.ends_with(' ');
    inside.starts_with('^') && inside.len() > 1 && !is_spaced
        || inside.contains("#x") && !inside.contains(' ')
        || letters.windows(3).any(is_range)
            && !has_word
            && !is_spaced
            && !inside.starts_with(['"', '\'', '<'])
}
