//! Reads tokens into the syntax tree. After a mistake it resumes at the next alternative or item,
//! so that a half-typed grammar keeps all that is intact.
//!
//! Each layer uses only those before it: `nesting`, `look`, `read`, `parser`, then the modules for
//! attributes and for each kind of item, and last this one, which tells the items apart.

mod attributes;
mod condition;
mod habits;
mod header;
mod lexical;
mod look;
mod nesting;
mod options;
mod parser;
mod read;
mod rule;
mod token;

use proc_macro2::{Delimiter, TokenStream};
use slr_core::Associativity;
use syn::Token;
use syn::parse::ParseStream;

use crate::ast::{File, Mode, PrecedenceLine};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::limits::MAX_BRACKET_NESTING;
use attributes::{Raw, Target};
use look::Item;
use nesting::too_deep;
use parser::{Parser, TOKEN_NAME};
use read::{Parsed, at_item_end, expected, group, name, place_from, skip_one, skip_until, within};

/// `holds` evaluates the predicates of `#[cfg]`. What they switch off is read, and then left out.
pub(crate) fn parse(
    tokens: TokenStream,
    holds: &mut dyn FnMut(&TokenStream) -> bool,
    diagnostics: &mut Diagnostics,
) -> File {
    if let Some(span) = too_deep(&tokens) {
        diagnostics.broken(span, format!("brackets nest more than {MAX_BRACKET_NESTING} deep"));
        return File::default();
    }
    let mut parser = Parser {
        file: File::default(),
        diagnostics,
        own_lexer: false,
        settings: Vec::new(),
        nesting: 0,
        byte_string: None,
        holds,
    };
    _ = within(tokens, |input| {
        parser.own_lexer = look::has_token_type(input.cursor());
        parser.items(input, None);
        Ok(())
    });
    if let Some(span) = parser.byte_string.filter(|_| !parser.file.options.bytes) {
        let message = "a byte string needs input of bytes; add `#![bytes]`, or drop the `b`";
        parser.diagnostics.broken(span, message);
    }
    token::declare_bare_literals(&mut parser.file);
    parser.file
}

impl Parser<'_> {
    /// Reads the items of the whole grammar, or of one mode.
    fn items(&mut self, input: ParseStream<'_>, mode: Option<usize>) {
        while !input.is_empty() {
            let before = input.cursor();
            if let Err(error) = self.item(input, mode) {
                self.report(error);
                if input.cursor() == before && !input.peek(Token![;]) {
                    skip_one(input);
                }
                skip_until(input, |_| false);
                _ = input.parse::<Option<Token![;]>>();
            }
        }
    }

    fn item(&mut self, input: ParseStream<'_>, mode: Option<usize>) -> Parsed<()> {
        if input.peek(Token![#]) && input.peek2(Token![!]) {
            return self.option(input);
        }
        if input.peek(Token![%]) {
            self.yacc_directive(input);
            return Ok(());
        }
        let mut raw = attributes::read(input)?;
        let mut item = look::item_kind(input.cursor());
        if let Some((word, keyword, meant)) = look::misspelled_keyword(input.cursor()) {
            let message = format!("unknown keyword `{word}`; did you mean `{keyword}`?");
            self.diagnostics.error(input.span(), message);
            item = meant;
        }
        if mode.is_some() && !matches!(item, Item::Token | Item::Skip) {
            self.diagnostics.broken(input.span(), "a mode holds only `token` and `skip` items");
        }
        if matches!(item, Item::Header | Item::Type) || self.is_configured(&mut raw) {
            self.item_of_kind(input, raw, item, mode)
        } else {
            self.leaving_out(|parser| parser.item_of_kind(input, raw, item, mode))
        }
    }

    fn item_of_kind(
        &mut self,
        input: ParseStream<'_>,
        raw: Vec<Raw>,
        item: Item,
        mode: Option<usize>,
    ) -> Parsed<()> {
        match item {
            Item::Token | Item::Skip => self.token(input, raw, item, mode.unwrap_or(0))?,
            Item::Pattern => self.named_pattern(input, raw)?,
            Item::Layout => self.layout(input, raw)?,
            Item::Mode => return self.mode(input, raw),
            Item::Precedence(associativity) => self.precedence(input, raw, associativity)?,
            Item::Header | Item::Type => {
                self.interpret(raw, Target::Header);
                if item == Item::Header { self.header(input)? } else { self.type_item(input)? }
            }
            Item::Foreign(advice) => return Err(Diagnostic::error(input.span(), advice)),
            Item::Rule => self.rule(input, raw)?,
        }
        self.semicolon(input)
    }

    fn semicolon(&mut self, input: ParseStream<'_>) -> Parsed<()> {
        if input.peek(Token![;]) {
            skip_one(input);
        } else if at_item_end(input)
            || input.peek(Token![#])
            || look::is_precedence_keyword(input.cursor())
        {
            self.diagnostics.error(input.cursor().prev_span(), "missing `;` after this");
        } else {
            return Err(expected(input, "`;`"));
        }
        Ok(())
    }

    fn mode(&mut self, input: ParseStream<'_>, raw: Vec<Raw>) -> Parsed<()> {
        let allow_unused = self.interpret(raw, Target::Other).allow_unused;
        let keyword = name(input, "`mode`")?;
        let name = name(input, "the mode's name")?;
        let body = group(input, Delimiter::Brace).ok_or_else(|| expected(input, "`{`"))?;
        _ = input.parse::<Option<Token![;]>>();
        if self.own_lexer {
            let message = "modes belong to the built-in lexer, which `type Token` replaces";
            self.diagnostics.error(keyword.span, message);
        }
        let modes = &mut self.file.modes;
        let index = match modes.iter().position(|mode| mode.name.text == name.text) {
            _ if name.text == "main" => 0,
            Some(earlier) => {
                self.diagnostics.error(name.span, format!("duplicate mode `{}`", name.text));
                earlier + 1
            }
            None => {
                modes.push(Mode { name, allow_unused });
                modes.len()
            }
        };
        within(body.stream(), |input| {
            self.items(input, Some(index));
            Ok(())
        })
    }

    fn precedence(
        &mut self,
        input: ParseStream<'_>,
        raw: Vec<Raw>,
        associativity: Associativity,
    ) -> Parsed<()> {
        let allow_unused = self.interpret(raw, Target::Other).allow_unused;
        let start = name(input, "a keyword")?.span;
        if at_item_end(input) {
            return Err(expected(input, TOKEN_NAME));
        }
        let mut names = vec![self.token_name(input)?];
        while !at_item_end(input) && !look::is_precedence_keyword(input.cursor()) {
            if input.peek(Token![,]) {
                self.diagnostics.error(input.span(), "write the tokens of a level without commas");
                skip_one(input);
            } else {
                names.push(self.token_name(input)?);
            }
        }
        let place = place_from(start, input);
        self.file.precedence.push(PrecedenceLine { associativity, names, allow_unused, place });
        Ok(())
    }
}
