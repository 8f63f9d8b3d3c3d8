//! Attributes: `#[...]` on items and alternatives.

use proc_macro2::{Delimiter, Group, Span, TokenStream};
use quote::{quote, quote_spanned};
use slr_core::{Fork, Prefer};
use syn::LitStr;
use syn::parse::ParseStream;

use super::parser::Parser;
use super::read::{Parsed, expected, group, name, skip_one, within};
use super::{condition, look};
use crate::ast::{Attributes, Name, When};
use crate::diagnostic::{Diagnostic, suggestion};

/// An attribute that has not yet been given a meaning.
pub(super) struct Raw {
    pub(super) name: Name,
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
    /// One of the names that `layout` declares.
    LayoutToken,
    Header,
    /// A mode, a pattern or a precedence line.
    Other,
}

/// Each attribute, how it is written, where it may stand, and that in words.
const ATTRIBUTES: [(&str, &str, &[Target], &str); 13] = [
    ("inline", "#[inline]", &[Target::Rule], "a rule"),
    ("prec", "#[prec(NAME)]", &[Target::Alternative], "an alternative"),
    ("prefer", "#[prefer(shift)]` or `#[prefer(reduce)]", &[Target::Alternative], "an alternative"),
    (
        "label",
        "#[label(\"a name\")]",
        &[Target::Token, Target::Rule, Target::Layout, Target::LayoutToken],
        "a token or a rule",
    ),
    ("fork", "#[fork]` or `#[fork(reduce)]", &[Target::Alternative], "an alternative"),
    (
        "mistake",
        "#[mistake(\"a message\")]",
        &[Target::Alternative, Target::Token],
        "an alternative or a token",
    ),
    ("contextual", "#[contextual]", &[Target::Token, Target::Layout], "a token or `layout`"),
    ("continues_line", "#[continues_line]", &[Target::Skip], "a skip"),
    ("when", "#[when(FLAG)]", &[Target::Alternative], "an alternative"),
    ("missing", "#[missing(value)]", &[Target::Token], "a token"),
    ("scan", "#[scan(function)]", &[Target::Token, Target::Skip], "a token or a skip"),
    ("push", "#[push(mode)]", &[Target::Token, Target::Skip], "a token or a skip"),
    ("pop", "#[pop]", &[Target::Token, Target::Skip], "a token or a skip"),
];

/// Each option, and how it is written.
pub(super) const OPTIONS: [(&str, &str); 8] = [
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
    while look::mark(input.cursor()) == Some('#') {
        skip_one(input);
        all.push(bracketed(input)?);
    }
    Ok(all)
}

pub(super) fn bracketed(input: ParseStream<'_>) -> Parsed<Raw> {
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
    pub(super) fn flag(&self, usage: &str) -> Parsed<Span> {
        let is_bare = self.arguments.is_none() && !self.has_more;
        is_bare.then_some(self.name.span).ok_or_else(|| self.misspelled(usage))
    }

    fn parentheses(&self, usage: &str) -> Parsed<&Group> {
        let filled = self.arguments.as_ref().filter(|group| !group.stream().is_empty());
        filled.filter(|_| !self.has_more).ok_or_else(|| self.misspelled(usage))
    }

    pub(super) fn argument<T>(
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

    fn lists_any(&self, wanted: &[&str]) -> bool {
        let mut lints = self.arguments.iter().flat_map(Group::stream);
        lints.any(|lint| wanted.contains(&lint.to_string().as_str()))
    }
}

impl Attributes {
    /// Keeps `raw` for the generated code if it is one of Rust's own, and says whether it is.
    pub(super) fn pass_on(&mut self, raw: &Raw) -> Parsed<bool> {
        let brackets = &raw.brackets;
        match raw.name.text.as_str() {
            "doc" => self.docs.extend(quote!(# #brackets)),
            "warn" | "deny" | "forbid" => self.lints.extend(quote!(# #brackets)),
            // An item has many actions, and an expectation would have to hold in each.
            "allow" | "expect" => {
                let lints = raw.parentheses("#[allow(unused)]")?;
                self.allow_traps |= raw.lists_any(&["deprecated", "warnings"]);
                self.allow_unused |=
                    raw.lists_any(&["unused", "dead_code", "deprecated", "warnings"]);
                self.lints.extend(quote_spanned!(raw.name.span=> #[allow #lints]));
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}

impl Parser<'_> {
    /// Takes any `#[cfg]` out of `all`, and says whether what they stand on is there.
    pub(super) fn is_configured(&mut self, all: &mut Vec<Raw>) -> bool {
        let mut is_there = true;
        for raw in all.extract_if(.., |raw| raw.name.text == "cfg") {
            match raw.argument("#[cfg(feature = \"name\")]", condition::predicate) {
                Ok(predicate) => is_there &= (self.holds)(&predicate),
                Err(error) => self.report(error),
            }
        }
        is_there
    }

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
            if word == "cfg" {
                return wrong(
                    "`#[cfg]` cannot stand on the header; put it on a type alias outside the macro"
                        .to_owned(),
                );
            } else if word == "cfg_attr" {
                return wrong("`#[cfg_attr]` cannot stand inside a grammar; write the item twice, each with a `#[cfg]`".to_owned());
            }
            let near = suggestion(word, ATTRIBUTES.iter().map(|known| known.0));
            return wrong(format!("unknown attribute `{word}`{near}"));
        };
        if target == Target::LayoutToken && word != "label" {
            return wrong("only `#[label]` can stand on a name in `layout`".to_owned());
        } else if !targets.contains(&target) {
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
            "when" => {
                let condition = raw.argument(usage, condition::read)?;
                let text = raw.parentheses(usage)?.stream().to_string();
                into.when = Some(When { condition, text, index: self.file.conditions });
                self.file.conditions += 1;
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
        Ok(())
    }
}
