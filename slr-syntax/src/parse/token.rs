//! `token` and `skip` items.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::Token;
use syn::parse::ParseStream;

use super::attributes::{Raw, Target};
use super::look::{self, Item};
use super::parser::{Parser, Text};
use super::read::{Parsed, expected, group, place_from, skip_one, skip_until, take_until, within};
use super::rule;
use crate::ast::{
    Annotation, Capture, File, SymbolKind, TokenItem, TokenName, TokenPattern, walk_all,
};
use crate::diagnostic::Diagnostic;

impl Parser<'_> {
    pub(super) fn token(
        &mut self,
        input: ParseStream<'_>,
        raw: Vec<Raw>,
        kind: Item,
        mode: usize,
    ) -> Parsed<()> {
        let keyword = input.span();
        let mut item = if kind == Item::Skip {
            self.built_in_keyword(input)?;
            TokenItem::unread(self.interpret(raw, Target::Skip), keyword)
        } else {
            skip_one(input);
            TokenItem::broken(self.interpret(raw, Target::Token), self.token_name(input)?)
        };
        item.mode = mode;
        let outcome = self.token_body(input, &mut item);
        if kind == Item::Skip && item.action.is_some() {
            let earlier = self.file.tokens.iter().rev().find_map(|item| item.skip_action);
            item.skip_action = Some(earlier.map_or(0, |index| index + 1));
        }
        self.file.tokens.push(item);
        outcome
    }

    fn token_body(&mut self, input: ParseStream<'_>, item: &mut TokenItem) -> Parsed<()> {
        let Some(name) = &item.name else {
            item.annotation = Annotation::Absent;
            return self.text_token(input, item);
        };
        if input.peek(Token![;]) && !self.own_lexer {
            item.pattern = TokenPattern::Reuse;
            return Ok(());
        }
        item.annotation = self.annotation(input, &format!("token {}", name.spelling))?;
        input.parse::<Token![=]>().map_err(|_| expected(input, "`=`"))?;
        if self.own_lexer {
            captures(input, item)?;
            return rust_pattern(input, item);
        } else if input.peek2(Token![::]) {
            self.lacks_token_type(input);
            return Ok(());
        }
        self.text_token(input, item)
    }

    /// Reads the pattern of a token or a skip for the built-in lexer, its bindings and its action.
    fn text_token(&mut self, input: ParseStream<'_>, item: &mut TokenItem) -> Parsed<()> {
        captures(input, item)?;
        item.bindings.extend(rule::binding(input)?.map(|binding| (binding, Capture::Text)));
        item.pattern = self.text_pattern(input, item)?;
        captures(input, item)?;
        item.action = group(input, Delimiter::Brace);
        if input.peek(Token![|]) {
            let message = "a token has one pattern; put the choice inside it, as in `r\"a|b\"`";
            return Err(Diagnostic::error(input.span(), message));
        }
        Ok(())
    }

    /// Passes over a Rust pattern in a grammar with no `type Token`, and reports the first.
    fn lacks_token_type(&mut self, input: ParseStream<'_>) {
        if !std::mem::replace(&mut self.file.header.is_partial, true) {
            let message = "expected a literal `\"...\"` or a regular expression `r\"...\"`; \
                           to match your own tokens, add `type Token = ...;`";
            self.diagnostics.broken(input.span(), message);
        }
        skip_until(input, |_| false);
    }

    fn text_pattern(
        &mut self,
        input: ParseStream<'_>,
        item: &mut TokenItem,
    ) -> Parsed<TokenPattern> {
        let span = input.span();
        let pattern = match self.string(input)? {
            Some(Text::Literal(text)) => TokenPattern::Literal(text),
            Some(Text::Regex(source)) => TokenPattern::Regex(source),
            None => {
                return Err(expected(
                    input,
                    "a literal `\"...\"` or a regular expression `r\"...\"`",
                ));
            }
        };
        item.place = span.into();
        Ok(pattern)
    }
}

/// Reads any `name:@span`, `name:@text` and `name:@report`.
fn captures(input: ParseStream<'_>, item: &mut TokenItem) -> Parsed<()> {
    while input.peek2(Token![:]) && input.peek3(Token![@]) {
        let binding = rule::binding(input)?.ok_or_else(|| expected(input, "a name"))?;
        let start = input.span();
        let SymbolKind::Capture(capture) = rule::capture(input)? else {
            let message = "this belongs in a rule; a token can bind `@span`, `@text` and `@report`";
            return Err(Diagnostic::error(place_from(start, input), message));
        };
        item.bindings.push((binding, capture));
    }
    Ok(())
}

/// Reads a Rust pattern, its guard and, if the token has a type, its action.
fn rust_pattern(input: ParseStream<'_>, item: &mut TokenItem) -> Parsed<()> {
    let start = input.span();
    // In a guard, `let None = x` looks like the start of a rule.
    let mut has_let = false;
    let ends = |input: ParseStream<'_>| {
        has_let |= input.peek(Token![let]);
        input.peek(Token![;]) || !has_let && look::starts_item(input.cursor())
    };
    let mut trees: Vec<_> = take_until(input, ends).into_iter().collect();
    let place = place_from(start, input);
    if item.bindings.iter().any(|binding| binding.1 == Capture::Text) {
        let message = "`@text` needs the built-in lexer, which `type Token` replaces; use `@span`";
        return Err(Diagnostic::error(place, message));
    } else if !item.bindings.is_empty() && matches!(item.annotation, Annotation::Absent) {
        item.annotation = Annotation::Broken;
        let message = "only a token with a type has bindings; write `token NAME: Type = ...`";
        return Err(Diagnostic::error(place, message));
    }
    let is_mark =
        |tree: &TokenTree, mark| matches!(tree, TokenTree::Punct(it) if it.as_char() == mark);
    if let Some(late) = trees.windows(2).find(|two| is_mark(&two[0], ':') && is_mark(&two[1], '@'))
    {
        let message = "a binding comes before the pattern, as in `s:@span Tok::Name { .. }`";
        return Err(Diagnostic::error(late[1].span(), message));
    }
    if !matches!(item.annotation, Annotation::Absent) {
        let last: TokenStream = trees.pop().into_iter().collect();
        item.action = within(last, |input| Ok(group(input, Delimiter::Brace))).ok().flatten();
        if item.action.is_none() || trees.is_empty() {
            item.action = None;
            let message =
                "a token with a type needs a pattern and an action, as in `Tok::Num(n) { n }`";
            return Err(Diagnostic::error(place, message));
        }
    }
    if let [.., TokenTree::Group(fields), TokenTree::Group(block)] = &trees[..]
        && item.action.is_none()
        && fields.delimiter() != Delimiter::None
        && block.delimiter() == Delimiter::Brace
    {
        item.annotation = Annotation::Broken;
        let message = "only a token with a type has an action; write `token NAME: Type = ...`";
        return Err(Diagnostic::error(block.span(), message));
    }
    let is_if = |tree: &TokenTree| matches!(tree, TokenTree::Ident(word) if word == "if");
    let guard = trees.iter().position(is_if).map(|at| trees.drain(at..).skip(1).collect());
    if trees.is_empty() || guard.as_ref().is_some_and(TokenStream::is_empty) {
        return Err(expected(input, "a pattern"));
    }
    item.pattern = TokenPattern::Rust { pattern: trees.into_iter().collect(), guard };
    item.place = place;
    Ok(())
}

/// `token "+";` declares the literal, unless there is a token for it to reuse: one that is declared
/// or, in a mode, the one that `main` gets because a rule mentions it.
pub(super) fn declare_bare_literals(File { tokens: items, rules, options, .. }: &mut File) {
    for at in 0..items.len() {
        let TokenItem { name: Some(name), pattern: TokenPattern::Reuse, mode, .. } = &items[at]
        else {
            continue;
        };
        let Some(wanted) = &name.literal else { continue };
        let is_wanted = |text: &[u8]| {
            text == wanted || options.ignore_case && text.eq_ignore_ascii_case(wanted)
        };
        let declares = |item: &TokenItem| match (&item.name, &item.pattern) {
            (None, _) | (_, TokenPattern::Reuse) => false,
            (Some(TokenName { literal: Some(text), .. }), _) | (_, TokenPattern::Literal(text)) => {
                is_wanted(text)
            }
            _ => false,
        };
        let mut exists = items.iter().any(declares);
        for rule in rules.iter().filter(|_| *mode != 0) {
            walk_all(&rule.alternatives, &mut |symbol| {
                exists |= matches!(&symbol.kind, SymbolKind::Literal(text) if is_wanted(text));
            });
        }
        if !exists {
            items[at].pattern = TokenPattern::Literal(wanted.clone());
            items[at].annotation = Annotation::Absent;
        }
    }
}
