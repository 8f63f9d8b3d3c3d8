//! The options `#![...]`.

use slr_core::{Algorithm, ConflictCounts};
use syn::parse::ParseStream;
use syn::{LitInt, Token};

use super::attributes::{OPTIONS, Raw, bracketed};
use super::parser::Parser;
use super::read::{Parsed, expected, name, skip_one};
use crate::ast::{Attributes, Name};
use crate::diagnostic::{Diagnostic, suggestion};

impl Parser<'_> {
    /// Reads one `#![...]`.
    pub(super) fn option(&mut self, input: ParseStream<'_>) -> Parsed<()> {
        skip_one(input);
        skip_one(input);
        let raw = bracketed(input)?;
        // The attribute has been read whole, so there is nothing to skip after a mistake in it.
        if let Err(error) = self.set_option(&raw) {
            self.report(error);
        }
        Ok(())
    }

    fn set_option(&mut self, raw: &Raw) -> Parsed<()> {
        let (word, span) = (raw.name.text.as_str(), raw.name.span);
        let mut rusts_own = Attributes::default();
        if rusts_own.pass_on(raw)? {
            self.file.options.lints.extend(rusts_own.lints);
            self.file.options.allow_unused |= rusts_own.allow_unused;
            self.file.options.allow_traps |= rusts_own.allow_traps;
            return Ok(());
        }
        let Some(&(_, usage)) = OPTIONS.iter().find(|option| option.0 == word) else {
            let near = suggestion(word, OPTIONS.iter().map(|option| option.0));
            return Err(Diagnostic::error(span, format!("unknown option `{word}`{near}")));
        };
        self.once(format!("#![{word}]"), span);
        if self.own_lexer && matches!(word, "tree" | "ignore_case" | "bytes") {
            let message =
                format!("`{usage}` needs the built-in lexer, which `type Token` replaces");
            self.diagnostics.error(span, message);
            return Ok(());
        }
        let options = &mut self.file.options;
        match word {
            "algorithm" => options.algorithm = (raw.argument(usage, algorithm)?, Some(span)),
            "conflicts" => options.conflicts = Some((raw.argument(usage, counts)?, span)),
            "max_depth" => options.max_depth = raw.argument(usage, depth)?,
            "ignore_case" => options.ignore_case = raw.flag(usage).map(|_| true)?,
            "bytes" => options.bytes = raw.flag(usage).map(|_| true)?,
            "no_repair" => options.no_repair = raw.flag(usage).map(|_| true)?,
            "tree" => options.tree = raw.flag(usage).map(|_| true)?,
            _ => options.trace = raw.flag(usage).map(|_| true)?,
        }
        Ok(())
    }
}

fn algorithm(input: ParseStream<'_>) -> Parsed<Algorithm> {
    let Name { text, span } = name(input, "an algorithm")?;
    Algorithm::from_keyword(&text).ok_or_else(|| {
        let known: Vec<_> = Algorithm::ALL.iter().map(|algorithm| algorithm.keyword()).collect();
        Diagnostic::error(
            span,
            format!("unknown algorithm `{text}`; choose from `{}`", known.join("`, `")),
        )
    })
}

fn counts(input: ParseStream<'_>) -> Parsed<ConflictCounts> {
    let mut counts = ConflictCounts::default();
    while !input.is_empty() {
        let wrong = expected(input, "`shift_reduce` or `reduce_reduce`");
        let count = match name(input, "a kind of conflict")?.text.as_str() {
            "shift_reduce" => &mut counts.shift_reduce,
            "reduce_reduce" => &mut counts.reduce_reduce,
            _ => return Err(wrong),
        };
        input.parse::<Token![=]>().map_err(|_| expected(input, "`=`"))?;
        *count =
            input.parse::<LitInt>().map_err(|_| expected(input, "a number"))?.base10_parse()?;
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(counts)
}

fn depth(input: ParseStream<'_>) -> Parsed<u32> {
    let number: LitInt = input.parse()?;
    let depth = number.base10_parse().ok().filter(|&depth| depth > 0);
    depth.ok_or_else(|| {
        Diagnostic::error(number.span(), format!("the depth must be from 1 to {}", u32::MAX))
    })
}
