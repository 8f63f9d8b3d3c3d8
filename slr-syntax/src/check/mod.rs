//! Checks on the rules as they are written, and then on the BNF made from them.

mod derivations;
mod instances;
mod names;
mod unused;

use std::collections::HashMap;

pub(crate) use derivations::check_derivations;
pub(crate) use names::Names;
use slr_core::Terminal;

use crate::ast::{Alternative, File, Rule, Symbol, SymbolKind, TokenName, quoted, walk_all};
use crate::diagnostic::{Diagnostics, suggestion};
use crate::vocabulary::Vocabulary;
use crate::{Capture, Place};

/// Past this many unknown names, finding the nearest known one is not worth its time.
const MOST_SUGGESTIONS: usize = 50;

/// Resolves every name, adds the undeclared literals to `vocabulary`, and reports what is wrong.
pub(crate) fn check_rules(
    file: &File,
    vocabulary: &mut Vocabulary,
    diagnostics: &mut Diagnostics,
) -> Names {
    let names = Names {
        rules: HashMap::new(),
        starts: Vec::new(),
        is_endless: vec![false; file.rules.len()],
    };
    let mut checker = Checker {
        follows_errors: diagnostics.has_errors(),
        file,
        vocabulary,
        diagnostics,
        names,
        references: Vec::new(),
        marks: Vec::new(),
        unknown: 0,
    };
    for (at, rule) in file.rules.iter().enumerate() {
        checker.declare(at, rule);
    }
    checker.choose_starts();
    for rule in &file.rules {
        checker.references.push(Vec::new());
        checker.alternatives(&rule.alternatives);
        walk_all(&rule.alternatives, &mut |symbol| checker.symbol(symbol, rule));
        checker.reports(rule);
    }
    checker.vocabulary.describe_reused(file);
    checker.vocabulary.rank(file, checker.diagnostics);
    checker.precedence();

    let Checker { mut names, references, marks, .. } = checker;
    instances::check(file, &mut names, diagnostics);
    if !diagnostics.rules_are_broken && !file.options.allow_unused {
        unused::check(file, vocabulary, &names, &references, &marks, diagnostics);
    }
    names
}

struct Checker<'a, 'file> {
    file: &'file File,
    vocabulary: &'a mut Vocabulary,
    diagnostics: &'a mut Diagnostics,
    names: Names,
    /// By rule: the rules that it mentions.
    references: Vec<Vec<usize>>,
    /// What each `#[prec]` names.
    marks: Vec<&'file TokenName>,
    unknown: usize,
    /// Whether an earlier pass has found an error.
    follows_errors: bool,
}

impl<'file> Checker<'_, 'file> {
    fn declare(&mut self, at: usize, rule: &Rule) {
        let (name, span) = (&rule.name.text, rule.name.span);
        let first = *self.names.rules.entry(name.clone()).or_insert(at);
        if first != at {
            let line = self.diagnostics.on_line(self.file.rules[first].name.span);
            let message = format!(
                "duplicate rule `{name}`, which is defined {line}; join their alternatives with `|`"
            );
            self.diagnostics.broken(span, message);
        } else if let Some(token) = self.vocabulary.by_name.get(name) {
            let line = self.diagnostics.on_line(self.vocabulary.tokens[token.index()].place.start);
            self.diagnostics
                .broken(span, format!("duplicate name: `{name}` is already the token {line}"));
        } else if name == "error" {
            self.diagnostics.broken(span, "`error` is reserved for recovery; choose another name");
        }
        for (at, parameter) in rule.parameters.iter().map(|it| &it.name).enumerate() {
            if rule.parameter(&parameter.text) != Some(at) {
                self.diagnostics
                    .broken(parameter.span, format!("duplicate parameter `{}`", parameter.text));
            }
        }
        if rule.visibility.is_some() && first == at {
            self.names.starts.push(at);
        }
    }

    fn choose_starts(&mut self) {
        if self.file.rules.is_empty() && !self.diagnostics.rules_are_broken {
            let message = "a grammar needs at least one rule, such as `pub Greeting = \"hello\";`";
            self.diagnostics.broken(proc_macro2::Span::call_site(), message);
        } else if self.names.starts.is_empty() && !self.file.rules.is_empty() {
            self.names.starts.push(0);
        }
        self.names.starts.retain(|&at| {
            let rule = &self.file.rules[at];
            if !rule.parameters.is_empty() {
                let message = "a start rule cannot have parameters; start from a `pub` rule that gives it arguments";
                self.diagnostics.broken(rule.name.span, message);
            }
            rule.parameters.is_empty()
        });
    }

    fn alternatives(&mut self, alternatives: &'file [Alternative]) {
        let mut seen = HashMap::new();
        for alternative in alternatives {
            let place = alternative.place;
            self.marks
                .extend(alternative.attributes.iter().flat_map(|attributes| &attributes.prec));
            let condition = alternative.when().map(|when| &when.text);
            if let Some(first) = seen.insert((alternative.text(), condition), place.start) {
                let line = self.diagnostics.on_line(first);
                let message =
                    format!("duplicate alternative `{}`, which is also {line}", alternative.text());
                self.diagnostics.broken(place, message);
            }
            // After an error, this may be the missing action that has been reported.
            if alternative.action.is_none()
                && !self.follows_errors
                && alternative.parts.iter().any(|part| part.binding.is_some())
            {
                self.diagnostics.warning(
                    place,
                    "unused binding: this alternative has no action, and yields its default value",
                );
            }
        }
    }

    fn symbol(&mut self, symbol: &'file Symbol, host: &Rule) {
        let place = symbol.place;
        match &symbol.kind {
            SymbolKind::Name(name, arguments) => {
                let wanted = if let Some(at) = self.names.rule_of(symbol, host) {
                    if let Some(references) = self.references.last_mut() {
                        references.push(at);
                    }
                    let rule = &self.file.rules[at];
                    if rule.is_partial && rule.alternatives.is_empty() {
                        arguments.len()
                    } else {
                        rule.parameters.len()
                    }
                } else if host.parameter(name).is_some() {
                    0
                } else if let Some(&terminal) = self.vocabulary.by_name.get(name) {
                    self.note_use(terminal, || name.clone());
                    0
                } else {
                    return self.unknown_name(name, place, host);
                };
                if arguments.len() != wanted {
                    let takes = match wanted {
                        0 => "no arguments".to_owned(),
                        1 => "1 argument".to_owned(),
                        _ => format!("{wanted} arguments"),
                    };
                    self.diagnostics.broken(
                        place,
                        format!("`{name}` takes {takes}, but is given {}", arguments.len()),
                    );
                }
            }
            SymbolKind::Literal(text) => self.literal(text, place),
            SymbolKind::Error { .. } => {
                let error = self.vocabulary.error_terminal(place);
                self.note_use(error, || "error".to_owned());
            }
            SymbolKind::Capture(Capture::Text) if self.vocabulary.own_lexer => {
                self.diagnostics.error(
                    place,
                    "`@text` needs the built-in lexer, which `type Token` replaces; use `@span`",
                );
            }
            SymbolKind::Group(alternatives) => self.alternatives(alternatives),
            SymbolKind::Capture(_)
            | SymbolKind::Position(_)
            | SymbolKind::Flag(_)
            | SymbolKind::Optional(_)
            | SymbolKind::Repeat(_) => {}
        }
    }

    /// `@report` lasts only as long as the action that it is lent to.
    fn reports(&mut self, rule: &Rule) {
        for alternative in &rule.alternatives {
            for part in &alternative.parts {
                let is_lent = part.binding.is_some() && alternative.action.is_some();
                part.symbol.walk(&mut |symbol| {
                    if matches!(symbol.kind, SymbolKind::Capture(Capture::Report))
                        && !(is_lent && std::ptr::eq(symbol, &part.symbol))
                    {
                        let message = "`@report` cannot be part of a value; \
                                       bind it by itself for an action, as `r:@report`";
                        self.diagnostics.broken(symbol.place, message);
                    }
                });
            }
        }
    }

    fn literal(&mut self, text: &[u8], place: Place) {
        let terminal = match *self.vocabulary.literal(text) {
            [only] => only,
            [] if self.vocabulary.own_lexer => {
                let literal = quoted(text);
                let message = format!(
                    "unknown token `{literal}`; with your own lexer, declare it: `token {literal} = Tok::...;`"
                );
                return self.diagnostics.broken(place, message);
            }
            [] => self.vocabulary.add_literal(text, place),
            ref several => {
                let names: Vec<_> = several
                    .iter()
                    .map(|token| self.vocabulary.tokens[token.index()].name.as_str())
                    .collect();
                let message = format!(
                    "several tokens have the text `{}`; write `{}`",
                    quoted(text),
                    names.join("` or `")
                );
                return self.diagnostics.broken(place, message);
            }
        };
        self.note_use(terminal, || quoted(text));
    }

    fn note_use(&mut self, terminal: Terminal, spelling: impl FnOnce() -> String) {
        self.vocabulary.entries[terminal.index()].used_as.get_or_insert_with(spelling);
    }

    fn unknown_name(&mut self, name: &str, place: Place, host: &Rule) {
        self.unknown += 1;
        let advice = match name {
            "left" | "right" | "nonassoc" | "precedence" | "skip" | "token" => {
                "; is a `;` missing before it?".to_owned()
            }
            // The parameters of the rule that takes it may not have been read.
            "true" | "false" if self.file.rules.iter().any(|rule| rule.is_partial) => return,
            "true" | "false" => {
                "; a parameter that takes it is declared as `const NAME`".to_owned()
            }
            "ε" | "epsilon" => "; the empty alternative is written `()`".to_owned(),
            _ if self.file.patterns.iter().any(|pattern| pattern.name.text == name) => {
                format!(
                    "; a `pattern` is only a piece of a token, so declare one with `r\"(?&{name})\"`"
                )
            }
            _ if self.unknown > MOST_SUGGESTIONS => String::new(),
            _ => {
                let parameters = host.parameters.iter().map(|parameter| &parameter.name.text);
                let known =
                    self.names.rules.keys().chain(self.vocabulary.by_name.keys()).chain(parameters);
                suggestion(name, known.map(String::as_str))
            }
        };
        self.diagnostics.broken(
            place.start,
            format!("unknown name `{name}`: no such rule or token is defined{advice}"),
        );
    }

    fn precedence(&mut self) {
        let listed = || self.file.precedence.iter().flat_map(|line| &line.names);
        for name in listed() {
            if self.names.rules.contains_key(&name.spelling) {
                let message = format!(
                    "`{}` is a rule, and only tokens have precedence; list its tokens here, and mark it `#[inline]`",
                    name.spelling
                );
                self.diagnostics.broken(name.span, message);
            } else if let Some(text) = &name.literal
                && self.vocabulary.literal(text).len() > 1
            {
                self.literal(text, name.span.into());
            }
        }
        for mark in self.marks.iter().filter(|mark| self.vocabulary.precedence(mark).is_none()) {
            let name = &mark.spelling;
            let alike = listed().filter(|other| other.literal.is_none() && mark.literal.is_none());
            let near = suggestion(name, alike.map(|name| name.spelling.as_str()));
            let advice = if near.is_empty() {
                format!("; give it a line, such as `precedence {name};`")
            } else {
                near
            };
            self.diagnostics.broken(mark.span, format!("unknown precedence `{name}`{advice}"));
        }
    }
}
