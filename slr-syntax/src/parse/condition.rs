//! What stands in the brackets of `#[when(...)]` and `#[cfg(...)]`.

use proc_macro2::{Delimiter, TokenStream};
use syn::Token;
use syn::parse::ParseStream;

use super::read::{Parsed, expected, group, name, skip_one, take_until, within};
use crate::ast::Condition;
use crate::diagnostic::Diagnostic;

/// Reads flags with `!`, `&&`, `||` and brackets, which bind as in Rust.
pub(super) fn read(input: ParseStream<'_>) -> Parsed<Condition> {
    let mut any = Vec::new();
    loop {
        let mut all = vec![operand(input)?];
        while input.parse::<Option<Token![&&]>>()?.is_some() {
            all.push(operand(input)?);
        }
        any.push(Condition::All(all));
        if input.is_empty() {
            return Ok(Condition::Any(any));
        }
        input.parse::<Token![||]>().map_err(|_| expected(input, "`&&`, `||` or `)`"))?;
    }
}

fn operand(input: ParseStream<'_>) -> Parsed<Condition> {
    let mut is_negated = false;
    while input.parse::<Option<Token![!]>>()?.is_some() {
        is_negated = !is_negated;
    }
    let operand = match group(input, Delimiter::Parenthesis) {
        Some(inner) if inner.stream().is_empty() => {
            return Err(Diagnostic::error(inner.span(), "expected a flag here"));
        }
        Some(inner) => within(inner.stream(), read)?,
        None => Condition::named(name(input, "a flag")?),
    };
    Ok(if is_negated { Condition::Not(Box::new(operand)) } else { operand })
}

/// Reads one predicate of `#[cfg]`. What is inside it is for rustc to judge.
pub(super) fn predicate(input: ParseStream<'_>) -> Parsed<TokenStream> {
    let predicate = take_until(input, |input| input.peek(Token![,]));
    skip_one(input);
    if predicate.is_empty() || !input.is_empty() {
        let message = "`#[cfg]` takes one predicate; join several with `all(...)` or `any(...)`";
        return Err(Diagnostic::error(input.cursor().prev_span(), message));
    }
    Ok(predicate)
}
