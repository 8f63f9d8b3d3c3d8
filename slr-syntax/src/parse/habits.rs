//! What people bring from yacc, LALRPOP, pest and textbooks, answered with slr's spelling.

use proc_macro2::{Delimiter, Group, Spacing, TokenTree};
use syn::Token;
use syn::parse::ParseStream;

use super::look;
use super::parser::Parser;
use super::read::{Parsed, at_item_end, name, place_from, skip_one, skip_until, take_until};
use crate::ast::{Attributes, Name, TokenItem, TokenName, word_of};
use crate::diagnostic::Diagnostic;

pub(super) const ARROW_ACTION: &str = "an action is a block after the symbols, without `=>`: \
    write `a:A b:B { ... }`, and `|` between alternatives";

/// Advice for what is next in an alternative, if it is a known habit.
pub(super) fn in_alternative(input: ParseStream<'_>) -> Option<Diagnostic> {
    let advice = if input.peek(Token![=>]) {
        ARROW_ACTION
    } else if input.peek(Token![<]) {
        "bind a value as `name:Symbol`, without angle brackets"
    } else if input.cursor().group(Delimiter::Bracket).is_some() {
        "an optional part is written `( ... )?`"
    } else if input.peek(Token![,]) {
        "alternatives are separated by `|`, and a comma in the input is written `\",\"`"
    } else {
        let (_, rest) = input.cursor().punct().filter(|(punct, _)| punct.as_char() == '%')?;
        match rest.ident().map(|(word, _)| word.to_string()).as_deref() {
            Some("prec") => "write `#[prec(NAME)]` at the start of the alternative, not `%prec`",
            Some("empty") => "the empty alternative is written `()`, not `%empty`",
            _ => "`%` gives a repetition its separator, as in `X* % \",\"`",
        }
    };
    Some(Diagnostic::error(input.span(), advice))
}

/// Advice if a rule's only "action" is really LALRPOP's or pest's list of alternatives.
pub(super) fn alternative_list(block: &Group) -> Option<String> {
    let marks = block.stream().into_iter().map(|tree| match tree {
        TokenTree::Punct(punct) => punct.as_char(),
        TokenTree::Literal(literal) if literal.to_string().starts_with('"') => '"',
        _ => ' ',
    });
    let marks: String = marks.collect();
    let advice = if marks.contains("=>") {
        ARROW_ACTION
    } else if marks.contains('~') || marks.starts_with("\"|") {
        "write `Rule = A B | C;`, with nothing between the symbols"
    } else {
        return None;
    };
    Some(format!("alternatives stand without braces around them; {advice}"))
}

impl Parser<'_> {
    /// Reads `->`, `=>` or `::=` as the `=` of `rule`, if one is next.
    pub(super) fn foreign_equals(&mut self, input: ParseStream<'_>, rule: &str) -> bool {
        let is_joint =
            input.cursor().punct().is_some_and(|(mark, _)| mark.spacing() == Spacing::Joint);
        let arrow = match () {
            () if !is_joint || look::is_return_type(input.cursor()) => return false,
            () if input.peek(Token![->]) => "->",
            () if input.peek(Token![=>]) => "=>",
            () if input.peek(Token![::]) && input.peek3(Token![=]) => "::=",
            () if input.peek(Token![:]) && input.peek2(Token![=]) => ":=",
            () => return false,
        };
        let start = input.span();
        arrow.chars().for_each(|_| skip_one(input));
        let message = format!("a rule is written with `=`, not `{arrow}`: `{rule} = ...;`");
        self.diagnostics.error(place_from(start, input), message);
        true
    }

    /// Passes over an alternative that begins with `name = Symbol`. On a line of its own, that is
    /// the next rule instead.
    pub(super) fn binding_with_equals(&self, input: ParseStream<'_>) -> Parsed<()> {
        let (start, line) = (input.span(), |span| self.diagnostics.line(span));
        let is_in_line = || line(start) != 0 && line(start) == line(input.cursor().prev_span());
        if look::is_assignment(input.cursor()) && is_in_line() {
            take_until(input, |input| input.peek(Token![;]) || input.peek(Token![|]));
            return Err(Diagnostic::error(start, "bind a value as `name:Symbol`, without `=`"));
        }
        Ok(())
    }

    /// Answers `%left '+'` and the like, which end without a `;`.
    pub(super) fn yacc_directive(&mut self, input: ParseStream<'_>) {
        let start = input.span();
        while input.peek(Token![%]) {
            skip_one(input);
        }
        let ends = |input: ParseStream<'_>| {
            let is_rule = input.cursor().ident().is_some_and(|(_, rest)| look::is_colon(rest));
            is_rule || input.peek(Token![%])
        };
        let is_separator = ends(input) || at_item_end(input);
        let directive = if is_separator { None } else { name(input, "").ok() };
        let place = place_from(start, input);

        let mut operands: Vec<TokenName> = Vec::new();
        while !is_separator && !ends(input) && !at_item_end(input) {
            match input.parse() {
                Ok(TokenTree::Ident(name)) => {
                    operands
                        .push(TokenName::named(Name { text: word_of(&name), span: name.span() }));
                }
                Ok(TokenTree::Literal(literal)) => {
                    let text = literal.to_string().trim_matches(['\'', '"']).into();
                    operands.push(TokenName::literal(text, literal.span()));
                }
                _ => {}
            }
        }
        skip_until(input, |input| !input.peek(Token![;]));
        _ = input.parse::<Option<Token![;]>>();

        let listed =
            operands.iter().map(|name| name.spelling.as_str()).collect::<Vec<_>>().join(" ");
        let message = match directive.as_ref().map(|name| name.text.as_str()) {
            Some(word @ ("left" | "right" | "nonassoc" | "precedence")) => {
                format!("write `{word} {listed};`, without the `%`")
            }
            Some("token") => {
                let named = operands.into_iter().filter(|name| name.literal.is_none());
                self.file
                    .tokens
                    .extend(named.map(|name| TokenItem::broken(Attributes::default(), name)));
                "declare each token with its pattern: `token NAME = r\"...\";`".to_owned()
            }
            Some("start") => {
                format!("make a start rule by writing `pub` before it: `pub {listed} = ...;`")
            }
            Some("type" | "union") => "give a rule its type as `Name: Type = ...;`".to_owned(),
            Some("expect") => "write `#![conflicts(shift_reduce = N)]` at the top".to_owned(),
            _ => "slr has no `%` directives or sections; `slr import` converts a whole yacc file"
                .to_owned(),
        };
        self.diagnostics.broken(place, message);
    }
}
