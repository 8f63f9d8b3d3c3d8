//! Turns the code of an action into the body of a block.

use crate::lalrpop::ast::Action;
use crate::lalrpop::code::{self, Token, is_at, partner};

/// A statement that begins with one of these ends at its closing brace.
const BLOCK_OPENERS: [&str; 7] = ["{", "if", "match", "loop", "while", "for", "unsafe"];

pub(super) struct Body {
    pub(super) lines: Vec<String>,
    /// Whether it may stand where an expression does, with no braces around it.
    is_expression: bool,
    /// Whether it is in a closure, so that its `?` and `return` keep their meaning.
    pub(super) is_enclosed: bool,
}

impl Body {
    pub(super) fn expression(text: String) -> Self {
        Self { lines: vec![text], is_expression: true, is_enclosed: false }
    }

    /// If `must_end`, control has to reach its end, unless it fails with an `error`.
    pub(super) fn new(Action { code, is_fallible }: &Action, must_end: bool, error: &str) -> Self {
        let all = code::tokens(code);
        let is_block = is_at(&all, 0, &["{"]) && partner(&all, 0) == Some(all.len() - 1);
        let code = if is_block { &code[1..code.len() - 1] } else { code };
        let tokens = code::tokens(code);
        let has = |text| tokens.iter().any(|token| token.text == text);
        let is_expression = !is_block || !has(";") && !has("{") && !code.contains("//");
        let body =
            |code: &str| Self { lines: code::lines(code), is_expression, is_enclosed: false };

        if !is_fallible {
            let is_plain = !has("?") && !has("return");
            return if is_plain { body(code) } else { body(code).enclosed("(|| ", ")()") };
        }
        match without_ok(code, &tokens) {
            Some(code) if !(must_end && has("return")) => body(&code),
            _ if must_end => {
                let whole = Self { is_expression: false, ..body(code) };
                whole.enclosed(&format!("(|| -> Result<_, {error}> "), ")()?")
            }
            // `?` needs to know the type of the error, where `return` would tell it.
            _ if is_expression
                && has("map_err")
                && !has("into")
                && !BLOCK_OPENERS.contains(&tokens[0].text) =>
            {
                body(code).between("", "?")
            }
            _ => body(code).between("return ", ";"),
        }
    }

    /// The only one of `values`, or a tuple of them.
    pub(super) fn tuple(mut values: Vec<Self>) -> Self {
        if values.len() == 1 {
            return values.remove(0);
        }
        let lines: Vec<String> =
            values.into_iter().flat_map(|value| value.between("", ",").lines).collect();
        if lines.iter().all(|line| line.ends_with(',') && !line.contains("//")) {
            return Self::expression(format!("({})", lines.join(" ").trim_end_matches(',')));
        }
        Self { lines: bracketed("(", lines, ")"), ..Self::expression(String::new()) }
    }

    pub(super) fn prepend(&mut self, statements: Vec<String>) {
        self.lines.splice(..0, statements);
        self.is_expression = false;
    }

    pub(super) fn in_braces(self) -> Self {
        Self { is_expression: false, ..self }
    }

    fn enclosed(self, before: &str, after: &str) -> Self {
        let is_expression = self.is_expression && self.lines.len() == 1;
        Self { is_enclosed: true, ..Self { is_expression, ..self }.between(before, after) }
    }

    /// It as an expression, with text on either side.
    pub(super) fn between(mut self, before: &str, after: &str) -> Self {
        if !self.is_expression {
            self.lines = bracketed("{", self.lines, "}");
        } else if self.lines.is_empty() {
            self.lines.push("()".to_owned());
        }
        self.lines[0].insert_str(0, before);
        self.lines.last_mut().into_iter().for_each(|last| *last += after);
        Self { is_expression: true, ..self }
    }
}

fn bracketed(open: &str, lines: Vec<String>, close: &str) -> Vec<String> {
    let inner = lines.into_iter().map(|line| indented(&line, 1));
    [open.to_owned()].into_iter().chain(inner).chain([close.to_owned()]).collect()
}

pub(super) fn indented(line: &str, levels: usize) -> String {
    if line.is_empty() { String::new() } else { "    ".repeat(levels) + line }
}

/// `code` less the `Ok(...)` around its value, if it ends so.
fn without_ok(code: &str, tokens: &[Token<'_>]) -> Option<String> {
    let (close, mut depth) = (tokens.len().checked_sub(1)?, 0);
    let open = tokens.iter().rposition(|token| {
        depth += token.nesting();
        depth == 0
    })?;
    let ok =
        open.checked_sub(1).filter(|&ok| is_at(tokens, ok, &["Ok", "("]) && open + 1 < close)?;
    let last = close - 1 - usize::from(tokens[close - 1].text == ",");
    let is_plain = !BLOCK_OPENERS.contains(&tokens[open + 1].text) && last > open;
    let has_comments =
        |from: &Token<'_>, to: &Token<'_>| code[from.span.end..to.span.start].contains('/');
    let is_value = ok == 0 || matches!(tokens[ok - 1].text, ";" | "}");
    if !is_plain
        || !is_value
        || has_comments(&tokens[open], &tokens[open + 1])
        || has_comments(&tokens[last], &tokens[close])
    {
        return None;
    }
    let value = &code[tokens[open + 1].span.start..tokens[last].span.end];
    Some([&code[..tokens[ok].span.start], value, &code[tokens[close].span.end..]].concat())
}

/// `code` with `values` in the place of `<>`. Several `<>`s take one each, if they have no names.
pub(super) fn with_values(code: &str, values: &[String], are_named: bool) -> String {
    if are_named || code.matches("<>").count() != values.len() {
        return code.replace("<>", &values.join(", "));
    }
    let ends = values.iter().map(|value| &**value).chain([""]);
    code.split("<>").zip(ends).flat_map(|(text, value)| [text, value]).collect()
}
