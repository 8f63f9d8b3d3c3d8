//! The state of reading, and the pieces that every kind of item has.

use std::mem::take;

use proc_macro2::{Span, TokenStream};
use syn::parse::ParseStream;
use syn::{Lit, LitChar, Token};

use super::read::{Parsed, expected, name};
use crate::ast::{File, TokenName, quoted};
use crate::diagnostic::{Diagnostic, Diagnostics};

pub(super) const UNNAMED_REGEX: &str = "a regular expression cannot stand here; declare it as \
    `token NAME = r\"...\";` and write `NAME`, or drop the `r` to mean the text itself";

pub(super) const TOKEN_NAME: &str = "a token's name or a literal";

pub(super) struct Parser<'a> {
    pub(super) file: File,
    pub(super) diagnostics: &'a mut Diagnostics,
    /// Whether there is a `type Token`, which may come after the tokens that it gives a meaning.
    pub(super) own_lexer: bool,
    /// The options and header items met so far, each of which may stand only once.
    pub(super) settings: Vec<String>,
    /// How many symbols enclose the one being read.
    pub(super) nesting: usize,
    /// The first `b"..."`, which needs an option that may come later.
    pub(super) byte_string: Option<Span>,
    /// Whether a `#[cfg]` predicate holds.
    pub(super) holds: &'a mut dyn FnMut(&TokenStream) -> bool,
}

pub(super) enum Text {
    Literal(Vec<u8>),
    Regex(String),
}

impl Parser<'_> {
    pub(super) fn token_name(&mut self, input: ParseStream<'_>) -> Parsed<TokenName> {
        let span = input.span();
        match self.string(input)? {
            Some(Text::Literal(text)) => Ok(TokenName::literal(text, span)),
            Some(Text::Regex(_)) => Err(Diagnostic::error(span, UNNAMED_REGEX)),
            None if input.peek(Token![pub]) => Err(expected(input, TOKEN_NAME)),
            None => name(input, TOKEN_NAME).map(TokenName::named),
        }
    }

    /// Reads a literal or a regular expression, if one is next.
    pub(super) fn string(&mut self, input: ParseStream<'_>) -> Parsed<Option<Text>> {
        let Some((literal, _)) = input.cursor().literal() else { return Ok(None) };
        let source = literal.to_string();
        if source.starts_with('\'') {
            return self.character_literal(input).map(Some);
        }
        let wrong =
            || Diagnostic::error(literal.span(), format!("expected a string, found `{source}`"));
        let string: Lit = input.parse().map_err(|_| wrong())?;
        let text = match &string {
            Lit::Str(text) => text.value().into_bytes(),
            Lit::ByteStr(bytes) => {
                self.byte_string.get_or_insert(literal.span());
                bytes.value()
            }
            _ => return Err(wrong()),
        };
        if !string.suffix().is_empty() {
            self.diagnostics.broken(literal.span(), "put a space after the closing quote");
        }
        // A raw string has no escapes, so it is always UTF-8.
        let is_raw = source.trim_start_matches('b').starts_with('r');
        Ok(Some(if is_raw {
            Text::Regex(String::from_utf8_lossy(&text).into_owned())
        } else {
            Text::Literal(text)
        }))
    }

    /// Runs `read`, and keeps nothing of what it reads but the errors.
    pub(super) fn leaving_out<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let kept = (take(&mut self.file), take(&mut self.settings), self.byte_string);
        let outcome = read(self);
        (self.file, self.settings, self.byte_string) = kept;
        self.file.has_parts_left_out = true;
        outcome
    }

    pub(super) fn report(&mut self, error: Diagnostic) {
        self.diagnostics.broken(error.place, error.message);
    }

    /// Notes a setting, and reports it if it was there already.
    pub(super) fn once(&mut self, setting: String, span: Span) {
        if self.settings.contains(&setting) {
            self.diagnostics.error(span, format!("duplicate `{setting}`"));
        }
        self.settings.push(setting);
    }

    /// Reads `'x'` as `"x"`.
    fn character_literal(&mut self, input: ParseStream<'_>) -> Parsed<Text> {
        let literal: LitChar = input.parse()?;
        let text = literal.value().to_string().into_bytes();
        let message = format!("a literal is written in double quotes: `{}`", quoted(&text));
        self.diagnostics.error(literal.span(), message);
        Ok(Text::Literal(text))
    }

    /// Reads the keyword of an item that only the built-in lexer has.
    pub(super) fn built_in_keyword(&self, input: ParseStream<'_>) -> Parsed<()> {
        let keyword = name(input, "a keyword")?;
        if self.own_lexer {
            let message = format!(
                "`{}` belongs to the built-in lexer, which `type Token` replaces",
                keyword.text
            );
            return Err(Diagnostic::error(keyword.span, message));
        }
        Ok(())
    }
}
