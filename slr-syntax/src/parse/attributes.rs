//! Attributes: `#[...]` on items and alternatives, and the options `#![...]`.

use proc_macro2::{Delimiter, Group, Span, TokenStream};
use quote::{quote, quote_spanned};
use slr_core::{Algorithm, ConflictCounts, Fork, Prefer};
use syn::parse::ParseStream;
use syn::{LitInt, LitStr, Token};

use super::{Parsed, Parser, expected, group, name, skip_one, within};
use crate::ast::{Attributes, Name};
use crate::diagnostic::{Diagnostic, suggestion};

/// An attribute that has not yet been given a meaning.
pub(super) struct Raw {
    name: Name,
    /// What is in parentheses after the name.
    arguments: Option<Group>,
    /// Whether something else follows the name.
    has_more: bool,
    brackets: Group,
}

/// What attributes stand on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    Rule,
    Alternative,
    Token,
    Skip,
    Layout,
    Header,
    /// A mode, a pattern or a precedence line.
    Other,
}

/// Each attribute, how it is written, where it may stand, and that in words.
const ATTRIBUTES: [(&str, &str, &[Target], &str); 12] = [
    ("inline", "#[inline]", &[Target::Rule], "a rule"),
    ("prec", "#[prec(NAME)]", &[Target::Alternative], "an alternative"),
    ("prefer", "#[prefer(shift)]` or `#[prefer(reduce)]", &[Target::Alternative], "an alternative"),
    ("label", "#[label(\"a name\")]", &[Target::Token, Target::Rule], "a token or a rule"),
    ("fork", "#[fork]` or `#[fork(reduce)]", &[Target::Alternative], "an alternative"),
    (
        "mistake",
        "#[mistake(\"a message\")]",
        &[Target::Alternative, Target::Token],
        "an alternative or a token",
    ),
    ("contextual", "#[contextual]", &[Target::Token, Target::Layout], "a token or `layout`"),
    ("continues_line", "#[continues_line]", &[Target::Skip], "a skip"),
    ("missing", "#[missing(value)]", &[Target::Token], "a token"),
    ("scan", "#[scan(function)]", &[Target::Token, Target::Skip], "a token or a skip"),
    ("push", "#[push(mode)]", &[Target::Token, Target::Skip], "a token or a skip"),
    ("pop", "#[pop]", &[Target::Token, Target::Skip], "a token or a skip"),
];

/// Each option, and how it is written.
const OPTIONS: [(&str, &str); 8] = [
    ("algorithm", "#![algorithm(lalr)]"),
    ("conflicts", "#![conflicts(shift_reduce = 1, reduce_reduce = 0)]"),
    ("max_depth", "#![max_depth(2048)]"),
    ("ignore_case", "#![ignore_case]"),
    ("bytes", "#![bytes]"),
    ("no_repair", "#![no_repair]"),
    ("tree", "#![tree]"),
    ("trace", "#![trace]"),
];

/// Reads any outer attributes.
pub(super) fn read(input: ParseStream<'_>) -> Parsed<Vec<Raw>> {
    let mut all = Vec::new();
    while super::look::mark(input.cursor()) == Some('#') {
        skip_one(input);
        all.push(bracketed(input)?);
    }
    Ok(all)
}

fn bracketed(input: ParseStream<'_>) -> Parsed<Raw> {
    let brackets = group(input, Delimiter::Bracket).ok_or_else(|| expected(input, "`[`"))?;
    if brackets.stream().is_empty() {
        return Err(Diagnostic::error(brackets.span(), "expected an attribute's name here"));
    }
    within(brackets.stream(), |input| {
        let name = name(input, "an attribute's name")?;
        let arguments = group(input, Delimiter::Parenthesis);
        let has_more = !input.parse::<TokenStream>()?.is_empty();
        Ok(Raw { name, arguments, has_more, brackets })
    })
}

impl Raw {
    fn misspelled(&self, usage: &str) -> Diagnostic {
        Diagnostic::error(self.brackets.span(), format!("write this as `{usage}`"))
    }

    /// Checks that it is a bare name.
    fn flag(&self, usage: &str) -> Parsed<Span> {
        let is_bare = self.arguments.is_none() && !self.has_more;
        is_bare.then_some(self.name.span).ok_or_else(|| self.misspelled(usage))
    }

    fn parentheses(&self, usage: &str) -> Parsed<&Group> {
        let filled = self.arguments.as_ref().filter(|group| !group.stream().is_empty());
        filled.filter(|_| !self.has_more).ok_or_else(|| self.misspelled(usage))
    }

    fn argument<T>(
        &self,
        usage: &str,
        read: impl FnOnce(ParseStream<'_>) -> Parsed<T>,
    ) -> Parsed<T> {
        within(self.parentheses(usage)?.stream(), read)
    }

    /// The string in its parentheses.
    fn text(&self, usage: &str) -> Parsed<String> {
        let text: LitStr =
            self.argument(usage, |input| input.parse().map_err(|_| self.misspelled(usage)))?;
        Ok(text.value())
    }

    fn allows_unused(&self) -> bool {
        let lints = self.arguments.iter().flat_map(Group::stream);
        lints.map(|lint| lint.to_string()).any(|lint| lint == "unused" || lint == "dead_code")
    }
}

impl Attributes {
    /// Keeps `raw` for the generated code if it is one of Rust's own, and says whether it is.
    fn pass_on(&mut self, raw: &Raw) -> Parsed<bool> {
        let brackets = &raw.brackets;
        match raw.name.text.as_str() {
            "doc" => self.docs.extend(quote!(# #brackets)),
            "warn" | "deny" | "forbid" => self.lints.extend(quote!(# #brackets)),
            // An item has many actions, and an expectation would have to hold in each.
            "allow" | "expect" => {
                let lints = raw.parentheses("#[allow(unused)]")?;
                self.allow_unused |= raw.allows_unused();
                self.lints.extend(quote_spanned!(raw.name.span=> #[allow #lints]));
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}

impl Parser<'_> {
    /// Gives attributes their meaning, and reports those that do not belong on `target`.
    pub(super) fn interpret(&mut self, all: Vec<Raw>, target: Target) -> Attributes {
        let mut attributes = Attributes::default();
        for (at, raw) in all.iter().enumerate() {
            let is_repeated = all[..at].iter().any(|earlier| earlier.name.text == raw.name.text);
            if let Err(error) = self.attribute(raw, target, is_repeated, &mut attributes) {
                self.report(error);
            }
        }
        attributes
    }

    fn attribute(
        &mut self,
        raw: &Raw,
        target: Target,
        is_repeated: bool,
        into: &mut Attributes,
    ) -> Parsed<()> {
        let (word, span) = (raw.name.text.as_str(), raw.name.span);
        let wrong = |message: String| Err(Diagnostic::error(span, message));
        if into.pass_on(raw)? {
            return Ok(());
        }
        let Some(&(_, usage, targets, home)) = ATTRIBUTES.iter().find(|known| known.0 == word)
        else {
            if OPTIONS.iter().any(|option| option.0 == word) {
                return wrong(format!(
                    "`{word}` is an option of the whole grammar: write `#![`, not `#[`"
                ));
            }
            if word == "cfg" || word == "cfg_attr" {
                return wrong(format!(
                    "`#[{word}]` cannot stand inside a grammar, as a macro cannot evaluate it; put it on the whole macro"
                ));
            }
            let near = suggestion(word, ATTRIBUTES.iter().map(|known| known.0));
            return wrong(format!("unknown attribute `{word}`{near}"));
        };
        if !targets.contains(&target) {
            return wrong(format!("`#[{word}]` belongs on {home}"));
        } else if is_repeated {
            return wrong(format!("duplicate `#[{word}]`"));
        } else if self.own_lexer && targets.contains(&Target::Skip) {
            return wrong(format!(
                "`#[{word}]` belongs to the built-in lexer, which `type Token` replaces"
            ));
        }
        match word {
            "inline" => into.inline = Some(raw.flag(usage)?),
            "prec" => into.prec = Some(raw.argument(usage, |input| self.token_name(input))?),
            "prefer" => {
                into.prefer =
                    Some(match raw.argument(usage, |input| name(input, "a move"))?.text.as_str() {
                        "shift" => Prefer::Shift,
                        "reduce" => Prefer::Reduce,
                        _ => return Err(raw.misspelled(usage)),
                    });
            }
            "fork" => {
                let word = || raw.argument(usage, |input| name(input, "`reduce`"));
                let fork = match raw.flag(usage) {
                    Ok(_) => Fork::AsWritten,
                    Err(_) if word()?.text == "reduce" => Fork::ReduceFirst,
                    Err(error) => return Err(error),
                };
                into.fork = Some((fork, self.file.forks.len()));
                self.file.forks.push(span.into());
            }
            "label" => into.label = Some(raw.text(usage)?),
            "mistake" => into.mistake = Some(raw.text(usage)?),
            "contextual" => into.contextual = raw.flag(usage).map(|_| true)?,
            "continues_line" => into.continues_line = Some(raw.flag(usage)?),
            "missing" => into.missing = Some(raw.parentheses(usage)?.clone()),
            "scan" => into.scan = Some(raw.parentheses(usage)?.stream()),
            "push" => into.push = Some(raw.argument(usage, |input| name(input, "a mode"))?),
            _ => into.pop = raw.flag(usage).map(|_| true)?,
        }
        if into.pop && into.push.is_some() {
            return wrong("a token can have `#[push]` or `#[pop]`, but not both".to_owned());
        }
        Ok(())
    }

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
