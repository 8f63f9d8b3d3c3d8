//! Parses a right-hand side.

use std::collections::{BTreeMap, BTreeSet};

use super::characters::{range, set};
use super::outline::Style;
use super::scanner::{Kind, Token};
use crate::diagnostic::Diagnostic;
use crate::read::spelling::{ARROWS, EMPTY};
use crate::source::Span;

/// Brackets and operators within one another. The macro takes little more.
const MAX_NESTING: usize = 30;
/// The symbols that sets of characters and ISO's `3 * x` may add to a grammar.
const MAX_SIZE: usize = 100_000;

pub(super) type Sequence = Vec<Expression>;

#[derive(Clone)]
pub(super) struct Expression {
    pub(super) form: Form,
    pub(super) span: Span,
}

#[derive(Clone)]
pub(super) enum Form {
    /// By index.
    Rule(usize),
    Token(String),
    Choice(Vec<Sequence>),
    /// With `?`, `*` or `+`.
    Repeat(Box<Expression>, char),
}

impl Expression {
    fn size(&self) -> usize {
        match &self.form {
            Form::Rule(_) | Form::Token(_) => 1,
            Form::Choice(choices) => 1 + choices.iter().flatten().map(Self::size).sum::<usize>(),
            Form::Repeat(inner, _) => inner.size(),
        }
    }

    /// `x+?` is `x*`, so that operators in a row do not nest.
    fn repeated(self, operator: char, end: usize) -> Self {
        let span = self.span.start..end;
        let form = match self.form {
            Form::Repeat(inner, first) => {
                Form::Repeat(inner, if first == operator { first } else { '*' })
            }
            _ => Form::Repeat(Box::new(self), operator),
        };
        Self { form, span }
    }
}

/// What all the rules of a file are read with.
pub(super) struct Reader<'a> {
    pub(super) text: &'a str,
    pub(super) rules: &'a BTreeMap<String, usize>,
    pub(super) style: Style,
    pub(super) notes: &'a mut Vec<Diagnostic>,
    /// Each doubt is told once.
    pub(super) told: BTreeSet<String>,
    /// The symbols that counts and sets have been spelled out into.
    pub(super) spelled_out: usize,
}

type Tokens<'t> = &'t [Token];

impl Reader<'_> {
    pub(super) fn body(&mut self, mut tokens: Tokens<'_>) -> Result<Vec<Sequence>, Diagnostic> {
        if let [bar, rest @ ..] = tokens
            && bar.is_among(&["|"])
        {
            self.note(&bar.span, "read this `|` as layout; for an empty alternative, write `ε`");
            tokens = rest;
        }
        let choices = self.choices(&mut tokens, 0)?;
        match tokens.first() {
            Some(Token { text, span, .. }) => {
                let message = format!("this `{text}` closes nothing; as a token, write `'{text}'`");
                Err(Diagnostic::error(span.clone(), message))
            }
            None => Ok(choices),
        }
    }

    fn note(&mut self, span: &Span, message: impl Into<String>) {
        let message = message.into();
        if self.told.insert(message.clone()) {
            self.notes.push(Diagnostic::note(span.clone(), message));
        }
    }

    fn warn(&mut self, span: &Span, message: impl Into<String>) {
        let message = message.into();
        if self.told.insert(message.clone()) {
            self.notes.push(Diagnostic::warning(span.clone(), message));
        }
    }

    fn choices(
        &mut self,
        tokens: &mut Tokens<'_>,
        depth: usize,
    ) -> Result<Vec<Sequence>, Diagnostic> {
        let (mut choices, mut sequence) = (Vec::new(), Sequence::new());
        while let [token, rest @ ..] = *tokens
            && !token.is_among(&[")", "]", "}"])
        {
            *tokens = rest;
            if token.is_among(&["|"]) || self.style.has_slashes && token.is_among(&["/"]) {
                choices.push(std::mem::take(&mut sequence));
            } else if !(self.style.has_commas && token.is_among(&[","])) {
                self.extend(&mut sequence, token, tokens, depth)?;
            }
        }
        choices.push(sequence);
        Ok(choices)
    }

    /// Reads what begins with `token` onto the end of `sequence`.
    fn extend(
        &mut self,
        sequence: &mut Sequence,
        token: &Token,
        tokens: &mut Tokens<'_>,
        depth: usize,
    ) -> Result<(), Diagnostic> {
        let Token { kind, text, span, .. } = token;
        if depth > MAX_NESTING {
            return Err(Diagnostic::error(
                span.clone(),
                format!("this nests more than {MAX_NESTING} deep"),
            ));
        }
        if let Some(last) = sequence.pop_if(|last| self.is_operator(token, last, tokens)) {
            sequence.push(last.repeated(text.chars().next().unwrap_or('*'), span.end));
        } else if sequence.last().is_some_and(|last| self.is_exception(token, last, tokens)) {
            self.exception(sequence, token, tokens, depth)?;
        } else if let (Ok(count), [star, item, rest @ ..]) = (text.parse::<usize>(), *tokens)
            && *kind == Kind::Name
            && self.style.quotes_marks
            && star.is_among(&["*"])
            && item.begins_operand()
        {
            *tokens = rest;
            let mut once = Sequence::new();
            self.extend(&mut once, item, tokens, depth + 1)?;
            self.spend(
                once.iter().map(Expression::size).sum::<usize>().max(1).saturating_mul(count),
                span,
            )?;
            (0..count).for_each(|_| sequence.extend(once.iter().cloned()));
        } else if token.is_among(&["(", "[", "{"]) {
            sequence.push(self.bracketed(token, tokens, depth)?);
        } else {
            sequence.extend(self.symbol(token, tokens)?);
        }
        Ok(())
    }

    fn spend(&mut self, symbols: usize, span: &Span) -> Result<(), Diagnostic> {
        self.spelled_out = self.spelled_out.saturating_add(symbols);
        if self.spelled_out > MAX_SIZE {
            let message =
                format!("written out, the grammar passes the limit of {MAX_SIZE} symbols");
            return Err(Diagnostic::error(span.clone(), message));
        }
        Ok(())
    }

    /// Tells the repetition `item+` from the sum `E + T`, where tokens need no quotes.
    fn is_operator(&mut self, token: &Token, operand: &Expression, rest: Tokens<'_>) -> bool {
        let Token { text, span, spaced, .. } = token;
        let is_bare_mark = self.text[operand.span.clone()]
            .starts_with(|it: char| "+-*/=<>,;:".contains(it))
            && matches!(&operand.form, Form::Token(text) if !text.contains(char::is_alphanumeric));
        if !token.is_among(&["?", "*", "+"]) || is_bare_mark && *spaced {
            return false;
        }
        let Some(next) = rest.first().filter(|it| it.begins_operand() && !self.style.quotes_marks)
        else {
            return true;
        };
        if *spaced {
            self.note(
                span,
                format!(
                    "read `{text}` as a token; as an operator, write it with no space before it"
                ),
            );
        } else if !next.spaced {
            self.note(span, format!("read `{text}` as an operator; as a token, write `'{text}'`"));
        }
        !spaced
    }

    /// Tells the exceptions `a - b` and `{ a }-` from a minus sign, where tokens need no quotes.
    fn is_exception(&mut self, token: &Token, operand: &Expression, rest: Tokens<'_>) -> bool {
        if !token.is_among(&["-"]) {
            return false;
        } else if self.style.quotes_marks {
            return true;
        } else if rest.first().is_some_and(Token::begins_operand) {
            let message = "read `-` as a token, as the file quotes no other punctuation";
            self.note(&token.span, message);
            return false;
        }
        !token.spaced && self.text[operand.span.clone()].ends_with('}')
    }

    /// Reads on from the `-` of `a - b`, or of ISO's `{ a }-`, which excepts the empty string.
    fn exception(
        &mut self,
        sequence: &mut Sequence,
        minus: &Token,
        tokens: &mut Tokens<'_>,
        depth: usize,
    ) -> Result<(), Diagnostic> {
        match (*tokens, sequence.last_mut().map(|last| &mut last.form)) {
            ([first, rest @ ..], _) if first.begins_operand() => {
                *tokens = rest;
                self.extend(&mut Sequence::new(), first, tokens, depth + 1)?;
                let message = "this exception is left out, as rules cannot express one\n\
                    The grammar then takes more than it should. As a token, write `'-'`.";
                self.notes.push(Diagnostic::warning(minus.span.clone(), message));
            }
            (_, Some(Form::Repeat(_, operator @ '*'))) => *operator = '+',
            _ => {
                return Err(Diagnostic::error(
                    minus.span.clone(),
                    "this `-` excepts nothing; as a token, write `'-'`",
                ));
            }
        }
        Ok(())
    }

    fn bracketed(
        &mut self,
        open: &Token,
        tokens: &mut Tokens<'_>,
        depth: usize,
    ) -> Result<Expression, Diagnostic> {
        if let Some(class) = self.plain_class(open, tokens)? {
            return Ok(class);
        }
        let choices = self.choices(tokens, depth + 1)?;
        let (closer, operator) = match &*open.text {
            "(" => (")", None),
            "[" => ("]", Some('?')),
            _ => ("}", Some('*')),
        };
        let Some((close, rest)) = tokens.split_first().filter(|(it, _)| it.is_among(&[closer]))
        else {
            let message =
                format!("this `{0}` is never closed; as a token, write `'{0}'`", open.text);
            return Err(Diagnostic::error(open.span.clone(), message));
        };
        *tokens = rest;
        let span = open.span.start..close.span.end;
        let suffix = rest.first().filter(|it| !it.spaced && it.is_among(&["?", "*", "+"]));
        if operator.is_none() && suffix.is_none() && choices.len() == 1 && !self.style.quotes_marks
        {
            self.note(&span, "read these brackets as a group; as tokens, write `'('` and `')'`");
        }
        let group = Expression { form: Form::Choice(choices), span: span.clone() };
        Ok(match (operator, suffix) {
            // Textbooks write `{ x }+` for one or more.
            (None, _) | (Some('*'), Some(_)) => group,
            (Some(operator), _) => group.repeated(operator, span.end),
        })
    }

    /// The W3C's `[eE]` or `[+-]`, which in another style would be an optional part.
    fn plain_class(
        &mut self,
        open: &Token,
        tokens: &mut Tokens<'_>,
    ) -> Result<Option<Expression>, Diagnostic> {
        const MAX_TOKENS: usize = 40;
        let mut unspaced =
            tokens.iter().take(MAX_TOKENS).take_while(|it| !it.spaced && it.kind != Kind::Quoted);
        let end = unspaced.position(|it| it.is_among(&["]"]));
        let Some(end) = end.filter(|&end| end > 0 && self.style.has_classes && open.text == "[")
        else {
            return Ok(None);
        };
        if tokens[..end].iter().any(|it| self.rules.contains_key(&it.text)) {
            return Ok(None);
        }
        let span = open.span.start..tokens[end].span.end;
        *tokens = &tokens[end + 1..];
        let inside = &self.text[span.start + 1..span.end - 1];
        if inside.chars().all(char::is_lowercase) {
            self.note(
                &span,
                format!(
                    "read this as one of these characters; for an optional part, write `{inside}?`"
                ),
            );
        }
        self.one_of(set(inside), span).map(Some)
    }

    /// A choice of `characters`, or else one token that stands for them all.
    fn one_of(
        &mut self,
        characters: Option<BTreeSet<char>>,
        span: Span,
    ) -> Result<Expression, Diagnostic> {
        let Some(characters) = characters else { return Ok(self.opaque(span)) };
        self.spend(characters.len(), &span)?;
        let choice =
            |it: char| vec![Expression { form: Form::Token(it.to_string()), span: span.clone() }];
        Ok(Expression { form: Form::Choice(characters.into_iter().map(choice).collect()), span })
    }

    fn opaque(&mut self, span: Span) -> Expression {
        let text = self.text[span.clone()].to_owned();
        let message = format!(
            "`{text}` is read as one token, which is spelled so\n\
             What it has in common with other tokens is not seen, and may hide a conflict."
        );
        self.warn(&span, message);
        Expression { form: Form::Token(text), span }
    }

    /// `None` for the empty string.
    fn symbol(
        &mut self,
        token: &Token,
        tokens: &mut Tokens<'_>,
    ) -> Result<Option<Expression>, Diagnostic> {
        let (mut text, mut span) = (token.text.clone(), token.span.clone());
        match (token.kind, *tokens) {
            (Kind::Class, _) => return self.one_of(set(&text), span).map(Some),
            (Kind::Special, _) => return Ok(Some(self.opaque(span))),
            (Kind::Quoted, [dots, last, rest @ ..])
                if dots.is_among(&["..", "...", "…"]) && last.kind == Kind::Quoted =>
            {
                *tokens = rest;
                return self.one_of(range(&text, &last.text), span.start..last.span.end).map(Some);
            }
            (Kind::Name, _) => {
                // Where commas part the symbols, words in a row are one name.
                while let [word, rest @ ..] = *tokens
                    && word.kind == Kind::Name
                    && self.style.has_commas
                {
                    text.extend([" ", &word.text]);
                    (span.end, *tokens) = (word.span.end, rest);
                }
                if let Some(&rule) = self.rules.get(&text) {
                    return Ok(Some(Expression { form: Form::Rule(rule), span }));
                }
            }
            _ => {}
        }
        if text.is_empty() || token.kind != Kind::Quoted && (EMPTY.contains(&&*text) || text == "λ")
        {
            return Ok(None);
        }
        let is_odd_name = self.text[span.clone()].starts_with('<')
            || text.contains(' ')
            || text.parse().is_ok_and(char::is_uppercase);
        match token.kind {
            Kind::Name if is_odd_name => {
                self.warn(&span, format!("`{text}` has no rule, so it is read as a token"))
            }
            Kind::Name if self.style.quotes_marks && text.contains(char::is_lowercase) => {
                self.note(&span, format!("`{text}` has no rule, so it is read as a token"));
            }
            Kind::Mark if token.is_among(&["..", "...", "…"]) => {
                self.warn(
                    &span,
                    "this is read as a token; for a range, write `\"a\"..\"z\"` or `[a-z]`",
                );
            }
            Kind::Mark if token.is_among(ARROWS) => {
                self.warn(
                    &span,
                    "this arrow is read as a token\n\
                    If it begins another rule, give that its own line.",
                );
            }
            Kind::Mark if self.style.quotes_marks || text == "\\" => {
                self.warn(
                    &span,
                    format!("`{text}` is no operator of EBNF, so it is read as a token"),
                );
            }
            _ => {}
        }
        Ok(Some(Expression { form: Form::Token(text), span }))
    }
}
