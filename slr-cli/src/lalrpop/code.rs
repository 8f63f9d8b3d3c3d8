//! Cuts Rust into words, literals, comments and marks. LALRPOP's own tokens are nearly the same.

use crate::source::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A name, a keyword or a number.
    Word,
    Lifetime,
    /// A string, raw or not, or a character.
    Literal,
    /// LALRPOP's `` `any name` ``.
    Escaped,
    Comment,
    /// One character of punctuation.
    Mark,
    /// A literal or a comment that runs to the end of the text.
    Unclosed,
}

#[derive(Clone)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) span: Span,
}

impl Token<'_> {
    /// 1 for a bracket that opens, and -1 for one that closes.
    pub(super) fn nesting(&self) -> isize {
        isize::from(matches!(self.text, "(" | "[" | "{"))
            - isize::from(matches!(self.text, ")" | "]" | "}"))
    }
}

/// All but white space.
pub(super) fn scan(text: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while !rest.is_empty() {
        let (kind, length) = token(rest).unwrap_or((Kind::Unclosed, rest.len()));
        let start = text.len() - rest.len();
        tokens.push(Token { kind, text: &rest[..length], span: start..start + length });
        rest = rest[length..].trim_start();
    }
    tokens
}

/// All but white space and comments.
pub(super) fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut tokens = scan(text);
    tokens.retain(|token| token.kind != Kind::Comment);
    tokens
}

fn is_word_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn word_length(text: &str) -> usize {
    text.find(|next| !is_word_part(next)).unwrap_or(text.len())
}

fn token(text: &str) -> Option<(Kind, usize)> {
    let first = text.chars().next()?;
    let (word, after_word) = text.split_at(word_length(text));
    Some(match first {
        '/' if text.starts_with("//") => (Kind::Comment, text.find('\n').unwrap_or(text.len())),
        '/' if text.starts_with("/*") => (Kind::Comment, block_comment(text)?),
        '"' => (Kind::Literal, quoted(text, '"')?),
        '`' => (Kind::Escaped, text[1..].find('`')? + 2),
        '\'' => match word_length(&text[1..]) {
            length @ 1.. if !text[1 + length..].starts_with('\'') => (Kind::Lifetime, 1 + length),
            _ => (Kind::Literal, quoted(text, '\'')?),
        },
        _ if ["r", "br", "cr"].contains(&word) && after_word.starts_with(['#', '"']) => {
            let inside = after_word.trim_start_matches('#');
            let (start, hashes) = (text.len() - inside.len(), after_word.len() - inside.len());
            match inside.strip_prefix('"') {
                Some(inside) => {
                    let closer = format!("\"{}", "#".repeat(hashes));
                    (Kind::Literal, start + 1 + inside.find(&closer)? + closer.len())
                }
                None => (Kind::Word, start + word_length(inside)),
            }
        }
        _ if !word.is_empty() => (Kind::Word, word.len()),
        _ => (Kind::Mark, first.len_utf8()),
    })
}

fn quoted(text: &str, quote: char) -> Option<usize> {
    let mut is_escaped = false;
    let end = text[1..].find(|next| {
        let closes = next == quote && !is_escaped;
        is_escaped = next == '\\' && !is_escaped;
        closes
    });
    Some(end? + 2)
}

fn block_comment(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (2, 1_usize);
    while depth > 0 {
        (at, depth) = match text.as_bytes().get(at..at + 2)? {
            b"/*" => (at + 2, depth + 1),
            b"*/" => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}

/// The index of the bracket that closes the one at `open`.
pub(super) fn partner(tokens: &[Token<'_>], open: usize) -> Option<usize> {
    let mut depth = 0;
    let distance = tokens[open..].iter().position(|token| {
        depth += token.nesting();
        depth <= 0
    });
    Some(open + distance?)
}

/// Whether the tokens from `at` on have these texts.
pub(super) fn is_at(tokens: &[Token<'_>], at: usize, texts: &[&str]) -> bool {
    tokens
        .get(at..at + texts.len())
        .is_some_and(|it| it.iter().map(|it| it.text).eq(texts.iter().copied()))
}

/// Whether `name` is anywhere in `code`, even in a string, where `format!` may find it.
pub(super) fn mentions(code: &str, name: &str) -> bool {
    code.split(|next| !is_word_part(next)).any(|word| word == name.trim_start_matches("r#"))
}

/// `code` with each word that is no part of a longer path replaced by what `replacement` gives.
pub(super) fn with_words_replaced(
    code: &str,
    mut replacement: impl FnMut(&str) -> Option<String>,
) -> String {
    let tokens = tokens(code);
    let (mut result, mut done) = (String::new(), 0);
    for (at, token) in tokens.iter().enumerate() {
        let is_in_path =
            at >= 2 && is_at(&tokens, at - 2, &[":", ":"]) || is_at(&tokens, at + 1, &[":", ":"]);
        if token.kind == Kind::Word
            && !is_in_path
            && let Some(new) = replacement(token.text)
        {
            result.extend([&code[done..token.span.start], &new]);
            done = token.span.end;
        }
    }
    result + &code[done..]
}

/// The lines of `code`, moved to the left as far as its shape allows. A line break in a string
/// stays within its line, as what follows it must not move.
pub(super) fn lines(code: &str) -> Vec<String> {
    let literals: Vec<Span> =
        scan(code).into_iter().filter(|it| it.kind == Kind::Literal).map(|it| it.span).collect();
    let is_in_literal = |at| {
        literals.get(literals.partition_point(|it| it.end <= at)).is_some_and(|it| it.contains(&at))
    };
    let breaks = code.match_indices('\n').map(|(at, _)| at).filter(|&at| !is_in_literal(at));
    let (mut lines, mut start) = (Vec::new(), 0);
    for end in breaks.chain([code.len()]) {
        let line = code[start..end].trim_end();
        let margin = &line[..line.len() - line.trim_start().len()];
        lines.push((
            margin.chars().map(|it| if it == '\t' { 4 } else { 1 }).sum::<usize>(),
            line.trim_start(),
        ));
        start = end + 1;
    }
    let is_blank = |line: &(usize, &str)| line.1.is_empty();
    let has_own_line = lines.first().is_some_and(is_blank);
    let first = lines.iter().position(|line| !is_blank(line)).unwrap_or(lines.len());
    let end = lines.iter().rposition(|line| !is_blank(line)).map_or(first, |last| last + 1);
    let lines = &lines[first..end];
    let indented = lines.iter().skip(usize::from(!has_own_line)).filter(|line| !is_blank(line));
    let least = indented.clone().map(|line| line.0).min().unwrap_or(0);
    // Lines that go on from the first hang below it, unless one closes what it opened.
    let closes =
        indented.clone().any(|line| line.0 == least && line.1.starts_with([')', ']', '}']));
    let hang = if has_own_line || closes || lines.first().is_some_and(|it| it.1.ends_with(';')) {
        0
    } else {
        4
    };
    let moved = lines.iter().enumerate().map(|(at, &(margin, text))| match at {
        0 if !has_own_line => text.to_owned(),
        _ if text.is_empty() => String::new(),
        _ => " ".repeat(margin - least + hang) + text,
    });
    moved.collect()
}
