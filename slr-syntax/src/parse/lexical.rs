//! `pattern` and `layout` items.

use syn::Token;
use syn::parse::ParseStream;

use super::attributes::{self, Raw, Target};
use super::parser::{Parser, Text};
use super::read::{Parsed, at_item_end, expected, name, place_from, skip_one};
use crate::ast::{LayoutItem, NamedPattern};
use crate::diagnostic::Diagnostic;

impl Parser<'_> {
    pub(super) fn named_pattern(&mut self, input: ParseStream<'_>, raw: Vec<Raw>) -> Parsed<()> {
        self.built_in_keyword(input)?;
        let allow_unused = self.interpret(raw, Target::Other).allow_unused;
        let name = name(input, "the pattern's name")?;
        let mut item = NamedPattern { place: name.span.into(), name, source: None, allow_unused };
        let outcome = self.pattern_source(input, &mut item);
        self.file.patterns.push(item);
        outcome
    }

    fn pattern_source(&mut self, input: ParseStream<'_>, item: &mut NamedPattern) -> Parsed<()> {
        input.parse::<Token![=]>().map_err(|_| expected(input, "`=`"))?;
        let span = input.span();
        match self.string(input)? {
            Some(Text::Regex(source)) => (item.source, item.place) = (Some(source), span.into()),
            Some(Text::Literal(_)) => {
                let message = "a `pattern` is a regular expression; write it as `r\"...\"`";
                return Err(Diagnostic::error(span, message));
            }
            None => return Err(expected(input, "a regular expression `r\"...\"`")),
        }
        Ok(())
    }

    pub(super) fn layout(&mut self, input: ParseStream<'_>, raw: Vec<Raw>) -> Parsed<()> {
        let start = input.span();
        self.built_in_keyword(input)?;
        self.once("layout".to_owned(), start);
        let attributes = self.interpret(raw, Target::Layout);
        let mut item = LayoutItem {
            attributes,
            names: Vec::new(),
            labels: Vec::new(),
            brackets: Vec::new(),
            place: start.into(),
        };
        let outcome = self.layout_body(input, &mut item);
        item.place = place_from(start, input);
        self.file.layout.get_or_insert(item);
        outcome
    }

    fn layout_body(&mut self, input: ParseStream<'_>, item: &mut LayoutItem) -> Parsed<()> {
        let at_except = || input.cursor().ident().is_some_and(|(word, _)| word == "except");
        while !at_item_end(input) && !at_except() {
            if input.peek(Token![,]) {
                self.diagnostics.error(input.span(), "write the names of `layout` without commas");
                skip_one(input);
            } else {
                let label = self.interpret(attributes::read(input)?, Target::LayoutToken).label;
                item.names.push(name(input, "a token's name, `except` or `;`")?);
                item.labels.push(label);
            }
        }
        let place = place_from(item.place.start, input);
        if !matches!(item.names.len(), 1 | 3) {
            let message = "`layout` declares one token or three; \
                           write `layout NEWLINE;` or `layout NEWLINE INDENT DEDENT;`";
            return Err(Diagnostic::error(place, message));
        } else if item.attributes.contextual && item.names.len() == 3 {
            let message = "indentation cannot be `#[contextual]`; \
                           remove the attribute, or declare only the token that ends a line";
            self.diagnostics.error(place, message);
        }
        if let Some(label) = item.attributes.label.take() {
            match &mut item.labels[..] {
                [own @ None] => *own = Some(label),
                [Some(_)] => self.diagnostics.error(place, "duplicate `#[label]`"),
                _ => {
                    let message = "these three tokens cannot share a label; put one before each \
                                   name, as in `layout #[label(\"a line break\")] NEWLINE ...`";
                    self.diagnostics.error(place, message);
                }
            }
        }
        let mut has_more = at_except();
        while has_more {
            skip_one(input);
            if at_item_end(input) && !item.brackets.is_empty() {
                break;
            }
            let mut bracket = |what| {
                let is_missing = at_item_end(input) || input.peek(Token![,]);
                if is_missing { Err(expected(input, what)) } else { self.token_name(input) }
            };
            item.brackets.push([bracket("an opening bracket")?, bracket("its closing bracket")?]);
            has_more = input.peek(Token![,]);
            if !has_more && input.cursor().literal().is_some() {
                return Err(expected(input, "`,` between the pairs"));
            }
        }
        Ok(())
    }
}
