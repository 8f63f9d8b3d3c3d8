//! Rules, alternatives and symbols.

use proc_macro2::{Delimiter, Group, Span, TokenStream};
use quote::ToTokens;
use syn::parse::ParseStream;
use syn::{Token, Visibility};

use super::attributes::{self, Raw, Target};
use super::habits;
use super::look::{self, mark};
use super::parser::{Parser, Text, UNNAMED_REGEX};
use super::read::{
    Parsed, at_item_end, expected, group, name, place_from, skip_one, skip_until, take_until,
    within,
};
use crate::ast::{
    Alternative, Annotation, Attributes, Capture, Condition, Parameter, Part, Repeat, Rule, Side,
    Symbol, SymbolKind, When,
};
use crate::diagnostic::{Diagnostic, Place};
use crate::limits::MAX_SYMBOL_NESTING;

impl Parser<'_> {
    pub(super) fn rule(&mut self, input: ParseStream<'_>, raw: Vec<Raw>) -> Parsed<()> {
        let attributes = self.interpret(raw, Target::Rule);
        let visibility = match input.parse()? {
            Visibility::Inherited => None,
            visibility => Some(visibility.into_token_stream()),
        };
        let mut rule = Rule {
            attributes,
            visibility,
            name: name(input, "a rule, a `token` or another item")?,
            parameters: Vec::new(),
            annotation: Annotation::Broken,
            alternatives: Vec::new(),
            is_partial: true,
        };
        let outcome = self.rule_body(input, &mut rule);
        if rule.alternatives.is_empty() && matches!(rule.annotation, Annotation::Absent) {
            // It may have been meant as a token, whose value is not `()`.
            rule.annotation = Annotation::Broken;
        }
        self.file.rules.push(rule);
        outcome
    }

    fn rule_body(&mut self, input: ParseStream<'_>, rule: &mut Rule) -> Parsed<()> {
        rule.parameters = parameters(input)?;
        if self.foreign_equals(input, &rule.name.text) {
            rule.annotation = Annotation::Absent;
        } else {
            rule.annotation = self.annotation(input, &rule.name.text)?;
            input.parse::<Token![=]>().map_err(|_| expected(input, "`=`"))?;
        }

        rule.is_partial = false;
        _ = input.parse::<Option<Token![|]>>();
        loop {
            match self.binding_with_equals(input).and_then(|()| self.alternative(input)) {
                Ok(alternative) => rule.alternatives.extend(alternative),
                // The rule is unfinished, so its missing `;` is no second mistake.
                Err(error) if at_item_end(input) => {
                    rule.is_partial = true;
                    return Err(error);
                }
                Err(error) => {
                    self.report(error);
                    rule.is_partial = true;
                    skip_until(input, |input| input.peek(Token![|]));
                }
            }
            if input.peek(Token![;])
                && input.cursor().punct().is_some_and(|(_, rest)| look::is_bar(rest))
            {
                let message = "this `;` ends the rule, but more alternatives follow; remove it";
                self.diagnostics.error(input.span(), message);
                skip_one(input);
            }
            if !look::is_bar(input.cursor()) {
                if rule.alternatives.is_empty() && !rule.is_partial {
                    rule.alternatives.push(self.never(rule.name.span.into()));
                }
                return Ok(());
            }
            // After attributes, the alternative itself reads the `|`.
            _ = input.parse::<Option<Token![|]>>();
        }
    }

    /// What stands for alternatives that `#[cfg]` has all left out.
    fn never(&mut self, place: Place) -> Alternative {
        let when = When {
            condition: Condition::Constant(false),
            text: String::new(),
            index: self.file.conditions,
        };
        self.file.conditions += 1;
        let attributes =
            Attributes { when: Some(when), allow_unused: true, ..Attributes::default() };
        Alternative {
            attributes: Some(Box::new(attributes)),
            parts: Vec::new(),
            action: None,
            place,
        }
    }

    /// Reads an alternative, and gives it unless `#[cfg]` leaves it out.
    fn alternative(&mut self, input: ParseStream<'_>) -> Parsed<Option<Alternative>> {
        let start = if input.is_empty() { input.cursor().prev_span() } else { input.span() };
        let mut raw = if at_item_end(input) { Vec::new() } else { attributes::read(input)? };
        if !raw.is_empty() && input.parse::<Option<Token![|]>>()?.is_some() {
            raw.extend(attributes::read(input)?);
        }
        // After a doc comment, the alternative starts at its first symbol.
        let start = if raw.is_empty() || input.is_empty() { start } else { input.span() };
        if self.is_configured(&mut raw) {
            self.symbols_and_action(input, raw, start).map(Some)
        } else {
            self.leaving_out(|parser| parser.symbols_and_action(input, raw, start)).map(|_| None)
        }
    }

    fn symbols_and_action(
        &mut self,
        input: ParseStream<'_>,
        raw: Vec<Raw>,
        start: Span,
    ) -> Parsed<Alternative> {
        let attributes =
            (!raw.is_empty()).then(|| Box::new(self.interpret(raw, Target::Alternative)));

        let (mut parts, before) = (Vec::new(), input.cursor());
        while !at_alternative_end(input) && input.cursor().group(Delimiter::Brace).is_none() {
            let (binding, symbol) = (binding(input)?, self.symbol(input)?);
            let is_nothing = matches!(&symbol.kind, SymbolKind::Group(inner) if inner.is_empty());
            if binding.is_some() || !is_nothing {
                let binding = binding.filter(|pattern| pattern.to_string() != "_");
                parts.push(Part { binding, symbol });
            }
        }
        let has_symbols = input.cursor() != before;
        let place = if has_symbols { place_from(start, input) } else { start.into() };
        let action = group(input, Delimiter::Brace);
        if let Some(block) = action.as_ref().filter(|_| !has_symbols)
            && let Some(message) = habits::alternative_list(block)
        {
            return Err(Diagnostic::error(block.span_open(), message));
        }
        match &action {
            None if !has_symbols => {
                let mut error = expected(input, "an alternative");
                error.message.push_str("; the empty one is written `()`");
                if look::starts_item(input.cursor()) {
                    error.place = input.cursor().prev_span().into();
                }
                Err(error)
            }
            Some(_)
                if !at_alternative_end(input) && !look::is_precedence_keyword(input.cursor()) =>
            {
                let mut error = expected(input, "`|` or `;` after the action");
                error.message.push_str("; an action ends its alternative");
                Err(habits::in_alternative(input).unwrap_or(error))
            }
            _ => Ok(Alternative { attributes, parts, action, place }),
        }
    }

    fn symbol(&mut self, input: ParseStream<'_>) -> Parsed<Symbol> {
        let outer = self.nesting;
        let symbol = self.postfixed(input);
        self.nesting = outer;
        symbol
    }

    fn postfixed(&mut self, input: ParseStream<'_>) -> Parsed<Symbol> {
        let start = input.span();
        let mut symbol = self.primary(input)?;
        while let Some(operator @ ('?' | '*' | '+')) = mark(input.cursor()) {
            self.deepen(input)?;
            skip_one(input);
            let kind = if operator == '?' {
                SymbolKind::Optional(Box::new(symbol))
            } else {
                let may_be_empty = operator == '*';
                let mut repeat =
                    Repeat { item: symbol, may_be_empty, separator: None, may_trail: false };
                if input.parse::<Option<Token![%]>>()?.is_some() {
                    repeat.may_trail = input.parse::<Option<Token![%]>>()?.is_some();
                    repeat.separator = Some(self.primary(input)?);
                }
                SymbolKind::Repeat(Box::new(repeat))
            };
            symbol = Symbol { kind, place: place_from(start, input) };
        }
        Ok(symbol)
    }

    fn primary(&mut self, input: ParseStream<'_>) -> Parsed<Symbol> {
        self.deepen(input)?;
        let start = input.span();
        let kind = if input.cursor().ident().is_some() && !look::starts_item(input.cursor()) {
            match name(input, "a symbol")?.text {
                reserved if reserved == "error" => SymbolKind::Error { has_value: false },
                name => SymbolKind::Name(name, self.arguments(input)?),
            }
        } else if let Some(string) = self.string(input)? {
            match string {
                Text::Literal(text) => SymbolKind::Literal(text),
                Text::Regex(_) => return Err(Diagnostic::error(start, UNNAMED_REGEX)),
            }
        } else if let Some(group) = group(input, Delimiter::Parenthesis) {
            SymbolKind::Group(self.group(&group)?)
        } else if input.peek(Token![@]) {
            capture(input)?
        } else if at_item_end(input) {
            return Err(Diagnostic::error(
                input.cursor().prev_span(),
                "expected a symbol after this",
            ));
        } else {
            return Err(
                habits::in_alternative(input).unwrap_or_else(|| expected(input, "a symbol"))
            );
        };
        Ok(Symbol { kind, place: place_from(start, input) })
    }

    fn arguments(&mut self, input: ParseStream<'_>) -> Parsed<Vec<Symbol>> {
        let mut arguments = Vec::new();
        if mark(input.cursor()) != Some('<') {
            return Ok(arguments);
        }
        if input.peek3(Token![:]) {
            return Err(
                habits::in_alternative(input).unwrap_or_else(|| expected(input, "a symbol"))
            );
        }
        skip_one(input);
        while arguments.is_empty() || !input.peek(Token![>]) {
            if input.peek(Token![!]) {
                let message = "a flag is given as `true`, `false` or another flag, with no `!`; \
                               write two alternatives, each with a `#[when]`";
                return Err(Diagnostic::error(input.span(), message));
            }
            arguments.push(self.symbol(input)?);
            if !input.peek(Token![>]) {
                input.parse::<Token![,]>().map_err(|_| expected(input, "`,` or `>`"))?;
            }
        }
        skip_one(input);
        Ok(arguments)
    }

    /// The alternatives in parentheses; none for `()`.
    fn group(&mut self, group: &Group) -> Parsed<Vec<Alternative>> {
        within(group.stream(), |input| {
            let (mut alternatives, first) = (Vec::new(), input.cursor());
            while !input.is_empty() {
                if input.peek(Token![|]) || input.cursor() != first && !look::is_bar(input.cursor())
                {
                    input.parse::<Token![|]>().map_err(|_| expected(input, "`|` or `)`"))?;
                }
                let Some(alternative) = self.alternative(input)? else { continue };
                if let Some(action) = &alternative.action {
                    let message = "a group cannot have an action; make it a rule, with `#[inline]` if need be";
                    return Err(Diagnostic::error(action.span(), message));
                }
                if let Some(part) = alternative.parts.iter().find(|part| part.binding.is_some()) {
                    let message = "a binding cannot stand inside a group; bind the whole group, \
                                   whose value leaves out its literals";
                    return Err(Diagnostic::error(part.symbol.place, message));
                }
                alternatives.push(alternative);
            }
            if alternatives.is_empty() && input.cursor() != first {
                alternatives.push(self.never(group.span().into()));
            }
            Ok(alternatives)
        })
    }

    fn deepen(&mut self, input: ParseStream<'_>) -> Parsed<()> {
        self.nesting += 1;
        if self.nesting > MAX_SYMBOL_NESTING {
            let message =
                format!("symbols nest more than {MAX_SYMBOL_NESTING} deep; name a part as a rule");
            return Err(Diagnostic::error(input.span(), message));
        }
        Ok(())
    }
}

fn at_alternative_end(input: ParseStream<'_>) -> bool {
    let cursor = input.cursor();
    cursor.eof() || mark(cursor) == Some(';') || look::is_bar(cursor) || look::starts_item(cursor)
}

fn parameters(input: ParseStream<'_>) -> Parsed<Vec<Parameter>> {
    let mut parameters = Vec::new();
    if input.parse::<Option<Token![<]>>()?.is_some() {
        while parameters.is_empty() || !input.peek(Token![>]) {
            let is_flag = input.peek(Token![const])
                && input.cursor().ident().is_some_and(|(_, rest)| rest.ident().is_some());
            if is_flag {
                skip_one(input);
            }
            parameters.push(Parameter { name: name(input, "a parameter's name")?, is_flag });
            if is_flag && input.parse::<Option<Token![:]>>()?.is_some() {
                let wrong = expected(input, "`bool`, the only type that a flag can have");
                name(input, "`bool`").ok().filter(|ty| ty.text == "bool").ok_or(wrong)?;
            }
            if !input.peek(Token![>]) {
                input.parse::<Token![,]>().map_err(|_| expected(input, "`,` or `>`"))?;
            }
        }
        skip_one(input);
    }
    Ok(parameters)
}

/// Reads `name:`, `mut name:` or `(a, b):`, if one is next, and returns the pattern.
pub(super) fn binding(input: ParseStream<'_>) -> Parsed<Option<TokenStream>> {
    let cursor = input.cursor();
    let after_pattern = match cursor.ident() {
        Some((word, rest)) if rest.ident().is_some() && word == "mut" => {
            rest.ident().map(|(_, rest)| rest)
        }
        Some((_, rest)) => Some(rest),
        None => cursor
            .group(Delimiter::Parenthesis)
            .or(cursor.group(Delimiter::Bracket))
            .map(|group| group.2),
    };
    if !after_pattern.is_some_and(look::is_colon) {
        return Ok(None);
    }
    let pattern = take_until(input, |input| look::is_colon(input.cursor()));
    input.parse::<Token![:]>()?;
    Ok(Some(pattern))
}

/// Reads a symbol that begins with `@`.
pub(super) fn capture(input: ParseStream<'_>) -> Parsed<SymbolKind> {
    const WORDS: &str = "`@span`, `@text`, `@start`, `@end`, `@report` or `@error`";
    let start = input.span();
    skip_one(input);
    match name(input, WORDS)?.text.as_str() {
        "span" => Ok(SymbolKind::Capture(Capture::Span)),
        "text" => Ok(SymbolKind::Capture(Capture::Text)),
        "start" => Ok(SymbolKind::Position(Side::Start)),
        "end" => Ok(SymbolKind::Position(Side::End)),
        "report" => Ok(SymbolKind::Capture(Capture::Report)),
        "error" => Ok(SymbolKind::Error { has_value: true }),
        _ => Err(Diagnostic::error(place_from(start, input), format!("expected {WORDS}"))),
    }
}
