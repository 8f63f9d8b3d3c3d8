//! Finds the rules among the tokens, and the habits by which their marks are to be read.

use super::scanner::{Kind, Token};
use crate::diagnostic::Diagnostic;
use crate::read::spelling::{ARROWS, PLAIN_ARROWS};
use crate::source::Span;

/// ISO lets a name have spaces in it.
const MAX_WORDS: usize = 8;

/// A rule whose right-hand side is still tokens.
pub(super) struct Outline {
    pub(super) name: String,
    pub(super) span: Span,
    pub(super) arrow: String,
    pub(super) body: Vec<Token>,
}

/// How the author of a file writes.
#[derive(Clone, Copy)]
pub(super) struct Style {
    /// Punctuation is in quotes where it is a token, so bare marks are EBNF's own.
    pub(super) quotes_marks: bool,
    /// ISO's commas stand between the parts of a sequence.
    pub(super) has_commas: bool,
    /// The W3C's, in which `[abc]` is a set of characters.
    pub(super) has_classes: bool,
    /// ABNF's `/` stands between alternatives.
    pub(super) has_slashes: bool,
}

/// The rules of a file; at least one.
pub(super) fn outlines(
    tokens: &[Token],
    notes: &mut Vec<Diagnostic>,
) -> Result<Vec<Outline>, Diagnostic> {
    let mut rules: Vec<Outline> = Vec::new();
    let (mut at, mut rule_indent) = (0, 0);
    while let Some(token) = tokens.get(at) {
        let is_first = token.indent.is_some() || tokens[at - 1].is_among(&[";", "."]);
        let usual = rules.last().map(|rule| &*rule.arrow);
        let label = if is_first { label_length(&tokens[at..]) } else { 0 };
        let head = head(&tokens[at + label..]).filter(|(rule, length)| {
            let is_usual = usual.is_none_or(|usual| usual == rule.arrow);
            let is_outdented = token.indent.is_some_and(|indent| indent <= rule_indent);
            is_first && (is_usual || is_outdented)
                || is_usual && *length == 2 && rule.arrow == "::="
        });
        if let Some((rule, length)) = head {
            rules.push(rule);
            rule_indent = token.indent.unwrap_or(rule_indent);
            at += label + length;
        } else if let Some(rule) = rules.last_mut() {
            // An arrow under an arrow begins another alternative.
            let is_bar =
                token.indent.is_some() && token.is_among(&[&rule.arrow]) && !rule.body.is_empty();
            let text = if is_bar { "|".to_owned() } else { token.text.clone() };
            rule.body.push(Token { text, ..token.clone() });
            at += 1;
        } else {
            let line = &tokens[at..]
                [..1 + tokens[at + 1..].iter().take_while(|it| it.indent.is_none()).count()];
            let span = token.span.start..line[line.len() - 1].span.end;
            if line.iter().any(|it| it.is_among(ARROWS) || it.is_among(&["="])) {
                return Err(Diagnostic::error(
                    span,
                    "exactly one name must stand before the arrow",
                ));
            }
            notes.push(Diagnostic::note(span, "read as a title, as it has no arrow"));
            at += line.len();
        }
    }
    if rules.is_empty() {
        return Err(Diagnostic::error(0..0, "the file has no rule, such as `list ::= item+`"));
    }
    Ok(rules)
}

/// The tokens of a bullet or a number, such as `3.`, `(3)` or `[4a]`.
fn label_length(tokens: &[Token]) -> usize {
    let is_number =
        |it: &Token| it.kind == Kind::Name && it.text.starts_with(|it: char| it.is_ascii_digit());
    match tokens {
        [open, number, close, ..]
            if open.is_among(&["[", "("]) && is_number(number) && close.is_among(&["]", ")"]) =>
        {
            3
        }
        [number, close, ..] if is_number(number) && close.is_among(&[".", ")", ":"]) => 2,
        [only, ..] => usize::from(is_number(only) || only.is_among(&["-", "*", "•"])),
        [] => 0,
    }
}

/// The rule whose name and arrow begin `tokens`, and how many those are.
fn head(tokens: &[Token]) -> Option<(Outline, usize)> {
    let is_word =
        |&(at, it): &(usize, &Token)| it.kind == Kind::Name && (at == 0 || it.indent.is_none());
    let words = &tokens[..tokens.iter().enumerate().take(MAX_WORDS).take_while(is_word).count()];
    let arrow =
        tokens.get(words.len()).filter(|it| it.is_among(ARROWS) || it.is_among(PLAIN_ARROWS))?;
    let span = words.first()?.span.start..words.last()?.span.end;
    let name = words.iter().map(|word| &*word.text).collect::<Vec<_>>().join(" ");
    let rule = Outline { name, span, arrow: arrow.text.clone(), body: Vec::new() };
    (words.len() == 1 || arrow.text == "=").then_some((rule, words.len() + 1))
}

/// Finds the style of `rules`, and removes the marks that end them.
pub(super) fn settle_style(rules: &mut [Outline], notes: &mut Vec<Diagnostic>) -> Style {
    let tokens = || rules.iter().flat_map(|rule| &rule.body);
    let has = |marks: &[&str]| tokens().any(|it| it.is_among(marks));
    let has_quotes = tokens().any(|it| it.kind == Kind::Quoted);
    let quotes_marks = tokens().any(|it| {
        it.kind == Kind::Class
            || it.kind == Kind::Quoted
                && it
                    .text
                    .starts_with(|it: char| it.is_ascii_punctuation() && !"()[]{}|".contains(it))
    });
    let joins = |three: &[Token]| {
        !three[1].is_among(&[","])
            || (three[0].ends_operand() || three[0].is_among(&["?", "*", "+", "-"]))
                && (three[2].begins_operand() || three[2].is_among(&["?"]))
    };
    let is_iso =
        rules[0].arrow == "=" && rules[0].body.last().is_some_and(|it| it.is_among(&[";", "."]));
    let has_commas = has(&[","])
        && (has_quotes || is_iso)
        && rules.iter().all(|rule| rule.body.windows(3).all(joins));
    let has_classes = tokens().any(|it| it.kind == Kind::Class)
        || rules[0].arrow == "::=" && has_quotes && has(&["?", "*", "+"]) && !has(&["{"]);
    let has_slashes = has_quotes && has(&["/"]) && !has(&["|"]) && rules[0].arrow == "=";
    let quotes_marks = quotes_marks || has_commas;

    let ends_in =
        |rule: &Outline, mark: &str| rule.body.last().is_some_and(|it| it.is_among(&[mark]));
    let ends_all = |&mark: &&str| rules.iter().rev().skip(1).all(|rule| ends_in(rule, mark));
    let marks: Vec<&str> =
        [";", "."].into_iter().filter(|it| quotes_marks || ends_all(it)).collect();
    let removed: Vec<Token> =
        rules.iter_mut().filter_map(|rule| rule.body.pop_if(|it| it.is_among(&marks))).collect();
    if let Some(Token { text, span, .. }) = removed.first().filter(|_| !has_quotes && !is_iso) {
        let message =
            format!("read the `{text}` after each rule as its end; as a token, write `'{text}'`");
        notes.push(Diagnostic::note(span.clone(), message));
    }
    Style { quotes_marks, has_commas, has_classes, has_slashes }
}
