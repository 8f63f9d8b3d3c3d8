//! Ways to spoil Python.

use std::ops::Range;

use fastrand::Rng;

/// What is put in.
const WORDS: &str = r#"a _ é 1 0x 07 1e 1_ 2j 'a' b'é' '\N{' '\x' ' " ''' """ f' f" f''' rf" f'{ f'{a: !r
    {{ }} \N{a} \ # ( ) [ ] { } : := , . ... ; = == += -> * ** - ~ | < @ ! && <> $ € and as async
    await case class def del elif else except finally for from global if import in is lambda match
    not pass print raise return try type while with yield whiel retrun improt"#;
const BLANKS: [&str; 10] =
    [" ", "\t", "\n", "\r", "\r\n", "\n    ", "\\\n", "\x0c", "\0", "\u{feff}"];
/// What opens a level of nesting, and what closes it.
const NESTINGS: [(&str, &str); 12] = [
    ("(", ")"),
    ("[", "]"),
    ("{a:", "}"),
    ("f(a=", ")"),
    ("f'{", "}'"),
    ("{a:{", "}}"),
    ("match(", ")"),
    ("with (", "):"),
    ("lambda a=", ":a"),
    ("[a for a in ", "]"),
    ("a if a else ", ""),
    ("not -", ""),
];
/// Most cases are short, so that there can be many.
const USUAL_LENGTH: usize = 3_000;

/// Some of one of `sources`, with from one to dozens of changes.
pub(super) fn damaged(rng: &mut Rng, sources: &[String]) -> String {
    let source = pick(rng, sources);
    let mut text = match rng.u8(..20) {
        0 => String::new(),
        1 => source.clone(),
        _ => statements(rng, source).to_owned(),
    };
    for _ in 0..up_to_power(rng, 5) {
        let (place, new) = change(rng, &text, sources);
        text.replace_range(place, &new);
    }
    text
}

/// A part of `text`, and what is to replace it.
fn change(rng: &mut Rng, text: &str, sources: &[String]) -> (Range<usize>, String) {
    let at = boundary(text, rng.usize(..=text.len()));
    let (token, line) = (token_at(text, at), line_at(text, at));
    let (before, rest) = (token.start..token.start, &text[at..]);
    match rng.u8(..32) {
        0..4 => (token, String::new()),
        4..8 => (token, word(rng)),
        8..12 => (before, word(rng) + " "),
        12..14 => (at..boundary(text, at + rng.usize(..4)), character(rng).into()),
        14..16 => (at..at, word(rng)),
        16..20 => {
            let indentation = text[line.clone()].bytes().take_while(|&byte| byte == b' ').count();
            let blanks = (0..rng.usize(..10)).map(|_| if rng.u8(..8) == 0 { '\t' } else { ' ' });
            (line.start..line.start + indentation, blanks.collect())
        }
        20..24 => {
            let closer = rest.find([')', ']', '}', '"', '\'', ':']).map(|found| at + found);
            (closer.map_or(at..at, |closer| closer..closer + 1), String::new())
        }
        24 => (line, String::new()),
        25 => (at..text.len(), String::new()),
        26 => {
            let other = pick(rng, sources);
            let from = boundary(other, rng.usize(..=other.len()));
            let piece = &other[from..boundary(other, from + up_to_power(rng, 10))];
            (at..boundary(text, at + up_to_power(rng, 10)), piece.to_owned())
        }
        27 => {
            let (&(open, close), depth) = (pick(rng, &NESTINGS), up_to_power(rng, 14));
            let closers = *pick(rng, &[0, depth / 2, depth - 1, depth, depth + 1]);
            (token, open.repeat(depth) + "a" + &close.repeat(closers))
        }
        28 => {
            let head = *pick(rng, &["if a:\n", "try:\n", "match a:\n", "case a:\n", "a\n"]);
            let blocks = (0..up_to_power(rng, 8)).map(|depth| " ".repeat(depth) + head);
            (line.start..line.start, blocks.collect())
        }
        29 => {
            let phrase: String = (0..rng.usize(1..5)).map(|_| word(rng)).collect();
            (before, phrase.repeat(up_to_power(rng, 11)))
        }
        30 => (before, (0..up_to_power(rng, 9)).map(|_| word(rng) + " ").collect()),
        _ => (at..at, (0..up_to_power(rng, 10)).map(|_| character(rng)).collect()),
    }
}

/// A stretch of `source` that begins and ends with a line that is not indented.
fn statements<'a>(rng: &mut Rng, source: &'a str) -> &'a str {
    let breaks = source.match_indices('\n').map(|(at, _)| at + 1);
    let starts = breaks.filter(|&at| source[at..].starts_with(char::is_alphabetic));
    let starts: Vec<_> = [0].into_iter().chain(starts).collect();
    let start = *pick(rng, &starts);
    let least = start + rng.usize(1..USUAL_LENGTH);
    &source[start..starts.into_iter().find(|&end| end >= least).unwrap_or(source.len())]
}

/// The word at `at`, or else the character.
fn token_at(text: &str, at: usize) -> Range<usize> {
    let start = text[..at].trim_end_matches(char::is_alphanumeric).len();
    let end = text.len() - text[at..].trim_start_matches(char::is_alphanumeric).len();
    if start < end {
        start..end
    } else {
        at..at + text[at..].chars().next().map_or(0, char::len_utf8)
    }
}

fn line_at(text: &str, at: usize) -> Range<usize> {
    let start = text[..at].rfind('\n').map_or(0, |found| found + 1);
    start..text[at..].find('\n').map_or(text.len(), |found| at + found + 1)
}

/// The last boundary of a character that is not after `at`.
fn boundary(text: &str, at: usize) -> usize {
    (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

fn word(rng: &mut Rng) -> String {
    let words: Vec<_> = WORDS.split_whitespace().chain(BLANKS).collect();
    (*pick(rng, &words)).to_owned()
}

fn character(rng: &mut Rng) -> char {
    if rng.u8(..16) == 0 { rng.char(..) } else { rng.char(..'\u{80}') }
}

/// From 1 to two to the `power`, with each order of magnitude as likely.
fn up_to_power(rng: &mut Rng, power: u32) -> usize {
    let most = 1 << rng.u32(..=power);
    rng.usize(1..=most)
}

fn pick<'a, T>(rng: &mut Rng, choices: &'a [T]) -> &'a T {
    &choices[rng.usize(..choices.len())]
}
