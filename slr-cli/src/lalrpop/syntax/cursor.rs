//! Moves through a file's tokens, and hands each comment to the item that it is about.

use crate::diagnostic::Diagnostic;
use crate::lalrpop::ast::{Comments, Terminal};
use crate::lalrpop::code::{self, Kind, Token};
use crate::source::Span;

pub(super) type Parsed<T> = Result<T, Diagnostic>;

/// Brackets within brackets, anywhere. The macro takes little more.
const MAX_NESTING: usize = 190;

pub(super) struct Cursor<'a> {
    text: &'a str,
    /// The last is empty, and stands for the end of the file.
    pub(super) tokens: Vec<Token<'a>>,
    pub(super) at: usize,
    /// Those that nothing has taken yet, the next one last.
    comments: Vec<Token<'a>>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str) -> Parsed<Self> {
        let (mut comments, mut tokens): (Vec<_>, Vec<_>) =
            code::scan(text).into_iter().partition(|it| it.kind == Kind::Comment);
        comments.reverse();
        check_brackets(&tokens)?;
        tokens.push(Token { kind: Kind::Mark, text: "", span: text.len()..text.len() });
        Ok(Self { text, tokens, at: 0, comments })
    }

    pub(super) fn peek(&self) -> &Token<'a> {
        &self.tokens[self.at]
    }

    pub(super) fn advance(&mut self) -> Token<'a> {
        let token = self.peek().clone();
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        token
    }

    /// Whether `wanted` is next: a word, or some marks with nothing between them.
    pub(super) fn is_at(&self, wanted: &str) -> bool {
        let Token { kind, text, span } = self.peek();
        if *kind == Kind::Mark {
            self.text[span.start..].starts_with(wanted)
        } else {
            *text == wanted
        }
    }

    pub(super) fn eat(&mut self, wanted: &str) -> bool {
        let (found, end) = (self.is_at(wanted), self.peek().span.start + wanted.len());
        while found && self.peek().span.start < end {
            self.advance();
        }
        found
    }

    pub(super) fn expect(&mut self, wanted: &str) -> Parsed<()> {
        if self.eat(wanted) { Ok(()) } else { Err(self.expected(&format!("`{wanted}`"))) }
    }

    pub(super) fn expected(&self, what: &str) -> Diagnostic {
        Diagnostic::error(self.peek().span.clone(), format!("expected {what}"))
    }

    /// From the token with the index `first` to the last that was read.
    pub(super) fn span_from(&self, first: usize) -> Span {
        self.tokens[first].span.start..self.tokens[self.at.max(first + 1) - 1].span.end
    }

    /// Whether the next token follows the last with no space.
    pub(super) fn is_joined(&self) -> bool {
        self.at > 0 && self.tokens[self.at - 1].span.end == self.peek().span.start
    }

    /// Goes to the next item of a list that has commas, and says whether there is one.
    pub(super) fn next_item(&mut self, is_first: bool, closer: &str) -> Parsed<bool> {
        if !is_first && !self.eat(",") && !self.is_at(closer) {
            return Err(self.expected(&format!("`,` or `{closer}`")));
        }
        Ok(!self.eat(closer))
    }

    pub(super) fn name(&mut self, what: &str) -> Parsed<String> {
        let Token { kind, text, .. } = *self.peek();
        let name = match kind {
            Kind::Word if !text.starts_with(char::is_numeric) => text,
            Kind::Escaped => &text[1..text.len() - 1],
            _ => return Err(self.expected(what)),
        };
        self.advance();
        Ok(name.to_owned())
    }

    /// A literal or a regular expression, if one is next.
    pub(super) fn quoted(&mut self) -> Parsed<Option<Terminal>> {
        let Token { kind, text, span } = self.peek().clone();
        if kind != Kind::Literal || !text.starts_with(['"', 'r']) {
            return Ok(None);
        }
        self.advance();
        let inside = text.trim_start_matches('r').trim_matches('#');
        let inside = &inside[1..inside.len() - 1];
        if text.starts_with('r') {
            return Ok(Some(Terminal::Regex(inside.to_owned())));
        }
        let text = unescaped(inside)
            .ok_or_else(|| Diagnostic::error(span, "this string has an unknown escape"))?;
        Ok(Some(Terminal::Literal(text)))
    }

    pub(super) fn string(&mut self) -> Parsed<String> {
        let error = self.expected("a string");
        if let Some(Terminal::Literal(text)) = self.quoted()? { Ok(text) } else { Err(error) }
    }

    /// Rust, with the comments in it, up to a `,`, a `;` or a bracket that closes something else.
    pub(super) fn code(&mut self) -> String {
        let (first, mut depth) = (self.at, 0);
        while depth > 0 || !matches!(self.peek().text, "," | ";" | ")" | "]" | "}" | "") {
            depth += self.advance().nesting();
        }
        if self.at == first {
            return String::new();
        }
        let span = self.span_from(first);
        let inside = self.comments.partition_point(|it| it.span.start >= span.end)
            ..self.comments.partition_point(|it| it.span.start >= span.start);
        self.comments.drain(inside);
        self.text[span].to_owned()
    }

    /// A type or some bounds, on one line, up to one of `ends` that is in no brackets.
    pub(super) fn ty(&mut self, ends: &[&str]) -> Parsed<String> {
        let (mut text, mut open) = (String::new(), Vec::new());
        while !open.is_empty() || !ends.contains(&self.peek().text) {
            let (is_joined, next) = (self.is_joined(), self.peek());
            match next.text {
                "#" => {
                    let message =
                        "a type written as `#Symbol#` cannot be carried over; spell it out";
                    return Err(Diagnostic::error(next.span.clone(), message));
                }
                "(" => open.push(")"),
                "[" => open.push("]"),
                "<" => open.push(">"),
                ">" if text.ends_with('-') => {}
                ";" if !open.is_empty() => {}
                closer if open.pop_if(|wanted| *wanted == closer).is_some() => {}
                "" | ";" | "{" | "}" | ")" | "]" | ">" => {
                    return Err(self.expected(&format!("`{}`", open.last().unwrap_or(&ends[0]))));
                }
                _ => {}
            }
            let is_tight = text.is_empty()
                || text.ends_with(['(', '<'])
                || matches!(next.text, ")" | ">" | ",");
            text.extend([if is_joined || is_tight { "" } else { " " }, self.advance().text]);
        }
        if text.is_empty() { Err(self.expected("a type")) } else { Ok(text) }
    }

    /// The comments from here back to what took the last ones.
    pub(super) fn comments_before(&mut self) -> Vec<String> {
        let (end, mut lines) = (self.peek().span.start, Vec::new());
        while let Some(comment) = self.comments.pop_if(|it| it.span.start < end) {
            lines.extend(code::lines(&plain(comment.text)));
            let gap = self.text[comment.span.end..].chars().take_while(|it| it.is_whitespace());
            lines.extend((gap.filter(|&it| it == '\n').count() > 1).then(String::new));
        }
        lines
    }

    /// `before`, with the comments within the item that was just read and at the end of its line.
    pub(super) fn comments_around(&mut self, mut before: Vec<String>) -> Comments {
        let last = self.at - usize::from(self.at > 0 && !self.is_at(","));
        let (end, next) = (
            self.tokens[last].span.end,
            self.tokens.get(last + 1).map_or(usize::MAX, |it| it.span.start),
        );
        while let Some(comment) = self.comments.pop_if(|it| it.span.start < end) {
            before.extend(code::lines(&plain(comment.text)));
        }
        let is_beside = |it: &mut Token<'_>| {
            it.span.start < next && !self.text[end..it.span.end].contains('\n')
        };
        Comments { before, after: self.comments.pop_if(is_beside).map(|it| plain(it.text)) }
    }
}

/// To LALRPOP, a doc comment is like any other. In a macro, it would be an attribute.
fn plain(comment: &str) -> String {
    let (opener, rest) = comment.split_at(2);
    let is_doc = rest.starts_with('!')
        || rest.starts_with(&opener[1..]) && !rest[1..].starts_with(['/', '*']);
    if is_doc { format!("{opener}{}", &rest[1..]) } else { comment.to_owned() }
}

fn check_brackets(tokens: &[Token<'_>]) -> Parsed<()> {
    let mut open: Vec<&Token<'_>> = Vec::new();
    for token in tokens {
        let error = |message: &str| Err(Diagnostic::error(token.span.clone(), message));
        match token.nesting() {
            _ if token.kind == Kind::Unclosed => return error("this is never closed"),
            1 if open.len() == MAX_NESTING => {
                return error(&format!("this nests more than {MAX_NESTING} deep"));
            }
            1 => open.push(token),
            -1 if !matches!(
                (open.pop().map(|it| it.text), token.text),
                (Some("("), ")") | (Some("["), "]") | (Some("{"), "}")
            ) =>
            {
                return error("this bracket has no partner");
            }
            _ => {}
        }
    }
    open.pop()
        .map_or(Ok(()), |last| Err(Diagnostic::error(last.span.clone(), "this is never closed")))
}

fn unescaped(text: &str) -> Option<String> {
    let (mut result, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once('\\') {
        let number = |digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?);
        let (character, length) = match after.chars().next()? {
            'n' => ('\n', 1),
            'r' => ('\r', 1),
            't' => ('\t', 1),
            '0' => ('\0', 1),
            'x' => (number(after.get(1..3)?)?, 3),
            'u' => after
                .find('}')
                .and_then(|end| Some((number(after[..end].strip_prefix("u{")?)?, end + 1)))?,
            mark @ ('\\' | '"' | '\'') => (mark, 1),
            _ => return None,
        };
        result += before;
        result.push(character);
        rest = &after[length..];
    }
    Some(result + rest)
}
