//! The parts that are Rust: `grammar<...>(...) where ...;`, `type Error`, `type Token`, and types.

use proc_macro2::{Delimiter, TokenStream};
use quote::ToTokens;
use syn::parse::ParseStream;
use syn::{Ident, Token, Type};

use super::look;
use super::nesting::check_nesting;
use super::parser::Parser;
use super::read::{Parsed, at_item_end, expected, group, name, skip_one, take_until, within};
use crate::ast::Annotation;
use crate::diagnostic::{Diagnostic, nearest};
use crate::limits::MAX_TYPE_LENGTH;
use crate::types::borrow_from_input;
use crate::{Argument, Lending};

impl Parser<'_> {
    pub(super) fn header(&mut self, input: ParseStream<'_>) -> Parsed<()> {
        let keyword = name(input, "`grammar`")?;
        self.once("grammar".to_owned(), keyword.span);
        self.file.header.is_partial = true;
        let tokens = take_until(input, |input| input.peek(Token![;]) || input.peek(Token![pub]));
        check_nesting(&tokens)?;
        let header = &mut self.file.header;
        within(tokens, |input| {
            header.generics = input.parse()?;
            if let Some(list) = group(input, Delimiter::Parenthesis) {
                header.arguments = within(list.stream(), arguments)?;
            }
            header.generics.where_clause = input.parse()?;
            header.is_partial = false;
            if input.is_empty() { Ok(()) } else { Err(expected(input, "`;`")) }
        })
    }

    pub(super) fn type_item(&mut self, input: ParseStream<'_>) -> Parsed<()> {
        skip_one(input);
        let name = name(input, "`Error` or `Token`")?;
        let known = ["Error", "Token", "LexerError"];
        if !known.contains(&name.text.as_str()) {
            self.file.header.is_partial |= nearest(&name.text, known).is_some();
            let message =
                "expected `type Error` or `type Token`; other aliases go outside the macro";
            return Err(Diagnostic::error(name.span, message));
        } else if name.text == "LexerError" && !self.own_lexer {
            let message =
                "`type LexerError` is for your own lexer, and this grammar has no `type Token`";
            return Err(Diagnostic::error(name.span, message));
        }
        self.once(format!("type {}", name.text), name.span);
        input.parse::<Token![=]>().map_err(|_| expected(input, "`=`"))?;
        // `Item = u8` inside angle brackets looks like the start of a rule.
        let mut depth = 0;
        let tokens = take_until(input, |input| {
            let ends = input.peek(Token![;]) || depth <= 0 && at_item_end(input);
            depth += i32::from(input.peek(Token![<])) - i32::from(input.peek(Token![>]));
            ends
        });
        let header = &mut self.file.header;
        let checked = if tokens.is_empty() {
            Err(expected(input, "a type"))
        } else {
            check_type(tokens.clone())
        };
        checked.inspect_err(|_| header.is_partial = true)?;
        match name.text.as_str() {
            "Error" => header.error_type = Some(borrow_from_input(tokens)),
            "Token" => header.token_type = Some(borrow_from_input(tokens)),
            _ => header.lexer_error_type = Some(tokens),
        }
        Ok(())
    }

    /// Reads `: Type`, if it is next, up to the `=`. `name` is that of the rule or token.
    pub(super) fn annotation(&mut self, input: ParseStream<'_>, name: &str) -> Parsed<Annotation> {
        let colon = input.span();
        if look::is_return_type(input.cursor()) {
            let message = format!("a type comes after `:`, not `->`: `{name}: Type = ...;`");
            self.diagnostics.error(colon, message);
            skip_one(input);
        } else if !look::is_colon(input.cursor()) {
            return Ok(Annotation::Absent);
        }
        skip_one(input);
        let Some((tokens, equals)) = look::annotation(input.cursor()) else {
            if let Some((angle, equals)) = look::unclosed_angle(input.cursor()) {
                self.diagnostics.broken(angle, "this `<` is never closed");
                take_until(input, |input| input.cursor() >= equals);
                return Ok(Annotation::Broken);
            }
            let message = format!(
                "`:` starts a type, and `=` the definition: write `{name} = ...;` or `{name}: Type = ...;`"
            );
            return Err(Diagnostic::error(colon, message));
        };
        while input.cursor() < equals {
            skip_one(input);
        }
        if look::mark(equals) != Some('=') {
            take_until(input, |input| input.peek(Token![;]));
            let message =
                format!("this type has more than {MAX_TYPE_LENGTH} tokens; give it an alias");
            return Err(Diagnostic::error(colon, message));
        }
        let checked = if tokens.is_empty() {
            Err(expected(input, "a type"))
        } else {
            check_type(tokens.clone())
        };
        Ok(match checked {
            Ok(()) => Annotation::Type(borrow_from_input(tokens)),
            Err(error) => {
                self.report(error);
                Annotation::Broken
            }
        })
    }
}

fn arguments(input: ParseStream<'_>) -> Parsed<Vec<Argument>> {
    let mut all: Vec<Argument> = Vec::new();
    while !input.is_empty() {
        if input.peek(Token![mut]) {
            let message =
                "each action gets an argument anew; to share changes, give it a `&mut` type";
            return Err(Diagnostic::error(input.span(), message));
        }
        let name: Ident = input.parse()?;
        if all.iter().any(|earlier| earlier.name == name) {
            return Err(Diagnostic::error(name.span(), format!("duplicate argument `{name}`")));
        }
        input.parse::<Token![:]>().map_err(|_| expected(input, "`:`"))?;
        let ty = rust_type(input)?;
        all.push(Argument { name, lending: lending(&ty), ty: ty.into_token_stream() });
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(all)
}

fn lending(ty: &Type) -> Lending {
    match ty {
        Type::Reference(reference) if reference.mutability.is_some() => {
            let mut reborrowed = reference.clone();
            reborrowed.lifetime = None;
            Lending::Exclusive(reborrowed.into_token_stream())
        }
        Type::Reference(_) => Lending::Shared,
        // A fragment from `macro_rules!`.
        Type::Group(group) => lending(&group.elem),
        _ => Lending::Owned,
    }
}

fn check_type(tokens: TokenStream) -> Parsed<()> {
    check_nesting(&tokens)?;
    within(tokens, |input| {
        rust_type(input)?;
        if input.is_empty() { Ok(()) } else { Err(expected(input, "the end of the type")) }
    })
}

fn rust_type(input: ParseStream<'_>) -> Parsed<Type> {
    // syn's own message lists the sixteen ways in which a type can begin.
    input.parse().map_err(|_| expected(input, "a type"))
}
