//! Makes the built-in lexer from a grammar's tokens and skips, and reports those that cannot work.

mod named;

use std::collections::HashMap;

use proc_macro2::TokenStream;
use slr_core::Terminal;
use slr_core::lexer::{Layout, Lexer, ModeChange, Options, Pattern, Regex, Rule, Shadowed};

use crate::ast::{Attributes, File, TokenItem, TokenName, TokenPattern};
use crate::diagnostic::{Diagnostics, suggestion};
use crate::vocabulary::Vocabulary;
use crate::{BuiltInLexer, Place};
use named::NamedPatterns;

struct Lexicon<'a> {
    file: &'a File,
    vocabulary: &'a Vocabulary,
    diagnostics: &'a mut Diagnostics,
    named: NamedPatterns<'a>,
    rules: Vec<Rule>,
    scans: Vec<Option<TokenStream>>,
    places: Vec<Place>,
}

pub(crate) fn build(
    file: &File,
    vocabulary: &Vocabulary,
    layout: Option<&Layout>,
    diagnostics: &mut Diagnostics,
) -> Option<BuiltInLexer> {
    if vocabulary.own_lexer {
        check_rust_patterns(vocabulary, diagnostics);
        return None;
    }
    let mut lexicon = Lexicon {
        file,
        vocabulary,
        named: NamedPatterns::new(file, diagnostics),
        diagnostics,
        rules: Vec::new(),
        scans: Vec::new(),
        places: Vec::new(),
    };
    let mut terminals = vec![None; file.tokens.len()];
    for (terminal, entry) in vocabulary.entries.iter().enumerate() {
        if let Some(item) = entry.item {
            terminals[item] = Some(Terminal::new(terminal));
        }
    }
    let patterns: Vec<_> =
        file.tokens.iter().map(|item| lexicon.pattern(&item.pattern, item.place)).collect();
    for (at, item) in file.tokens.iter().enumerate() {
        match (&item.name, &item.pattern, &patterns[at]) {
            (Some(name), TokenPattern::Reuse, _) => lexicon.reuse(name, item, &patterns),
            // A duplicate has no terminal, and has been reported.
            (name, _, Some(pattern)) if name.is_none() || terminals[at].is_some() => {
                lexicon.add(Rule::new(pattern.clone(), terminals[at]), item, &item.attributes);
            }
            _ => {}
        }
    }
    for (terminal, (entry, token)) in vocabulary.entries.iter().zip(&vocabulary.tokens).enumerate()
    {
        let literal = entry.implicit_text.clone().map(TokenPattern::Literal);
        if let Some(pattern) = literal.and_then(|literal| lexicon.pattern(&literal, token.place)) {
            lexicon.push(Rule::new(pattern, Some(Terminal::new(terminal))), None, token.place);
        }
    }
    lexicon.named.report_unused(lexicon.diagnostics);
    if let (Some(_), Some(item)) = (layout, &file.layout) {
        lexicon.check_line_breaks(item.place);
    }
    lexicon.finish(layout)
}

impl Lexicon<'_> {
    fn pattern(&mut self, written: &TokenPattern, place: Place) -> Option<Pattern> {
        let pattern = match written {
            TokenPattern::Literal(text) => {
                Pattern::byte_literal(text, self.file.options.ignore_case)
            }
            TokenPattern::Regex(source) => self.named.parse(source, place, self.diagnostics)?,
            TokenPattern::Rust { .. } | TokenPattern::Reuse | TokenPattern::Broken => return None,
        };
        if pattern.matches_empty() {
            let advice = match written {
                TokenPattern::Regex(_) => "use `+` in place of `*`, and let rules make it optional",
                _ => "the empty alternative is written `()`",
            };
            let message = format!("this matches the empty string, which no token may; {advice}");
            self.diagnostics.error(place, message);
            return None;
        }
        Some(pattern)
    }

    /// `token NAME;` takes the pattern of the declaration, and its attributes unless it has its own.
    fn reuse(&mut self, name: &TokenName, item: &TokenItem, patterns: &[Option<Pattern>]) {
        let Some(terminal) = self.vocabulary.find(name) else {
            let near =
                suggestion(&name.spelling, self.vocabulary.by_name.keys().map(String::as_str));
            let advice = if near.is_empty() { "; give it a pattern: `= r\"...\"`" } else { &near };
            let message = format!("there is no token `{}` to reuse{advice}", name.spelling);
            return self.diagnostics.broken(name.span, message);
        };
        let declaration = self.vocabulary.entries[terminal.index()].item;
        if let Some(declared) = declaration.map(|at| &self.file.tokens[at])
            && let Some(other) = declared.name.as_ref().filter(|other| other.literal.is_none())
            && name.literal.is_some()
            && declared.mode == item.mode
        {
            let (text, other) = (&name.spelling, &other.spelling);
            let message = format!(
                "this declares no token, as `{text}` already means `{other}`; \
                 put any attributes on `{other}` or, for a second token, write `token NAME = {text};`"
            );
            if !item.attributes.allow_traps && !self.file.options.allow_traps {
                self.diagnostics.warning(name.span, message);
            }
            return;
        }
        let own = &item.attributes;
        let (pattern, attributes) = match declaration {
            Some(at) if own.pop || own.push.is_some() || own.scan.is_some() => {
                (patterns[at].clone(), own)
            }
            Some(at) => (patterns[at].clone(), &self.file.tokens[at].attributes),
            None => {
                let Some(text) = name.literal.clone() else {
                    let mut message =
                        format!("`{}` matches no text, so it cannot join a mode", name.spelling);
                    if own.label.is_some() {
                        message += "; put its `#[label]` before its name in `layout`";
                    }
                    return self.diagnostics.error(name.span, message);
                };
                (self.pattern(&TokenPattern::Literal(text), item.place), own)
            }
        };
        if let Some(pattern) = pattern {
            self.add(Rule::new(pattern, Some(terminal)), item, attributes);
        }
    }

    fn add(&mut self, mut rule: Rule, item: &TokenItem, attributes: &Attributes) {
        rule.mode = item.mode;
        rule.scans = attributes.scan.is_some();
        rule.continues_line = attributes.continues_line.is_some();
        rule.action = item.skip_action;
        rule.replaces_mode = attributes.pop;
        if attributes.pop {
            rule.change = ModeChange::Pop;
        }
        if let Some(name) = &attributes.push {
            let modes = || {
                ["main"]
                    .into_iter()
                    .chain(self.file.modes.iter().map(|mode| mode.name.text.as_str()))
            };
            match modes().position(|mode| mode == name.text) {
                Some(mode) => rule.change = ModeChange::Push(mode),
                None => {
                    let near = suggestion(&name.text, modes());
                    self.diagnostics
                        .error(name.span, format!("unknown mode `{}`{near}", name.text));
                }
            }
        }
        self.push(rule, attributes.scan.clone(), item.place);
    }

    fn push(&mut self, mut rule: Rule, scan: Option<TokenStream>, place: Place) {
        rule.is_contextual =
            rule.terminal.is_some_and(|it| self.vocabulary.tokens[it.index()].is_contextual);
        self.rules.push(rule);
        self.scans.push(scan);
        self.places.push(place);
    }

    fn check_line_breaks(&mut self, layout: Place) {
        let skips = || self.rules.iter().filter(|rule| rule.terminal.is_none());
        let are_all_read =
            skips().count() == self.file.tokens.iter().filter(|it| it.name.is_none()).count();
        let breaks = |rule: &Rule| rule.scans || may_break_line(rule.pattern.regex());
        if are_all_read && !skips().any(|rule| !rule.continues_line && breaks(rule)) {
            let message = "no `skip` matches a line break, so `layout` sees only one line; \
                           add `skip r\"[\\r\\n]+\";`";
            self.diagnostics.warning(layout, message);
        }
    }

    fn finish(mut self, layout: Option<&Layout>) -> Option<BuiltInLexer> {
        let options = Options { bytes: self.file.options.bytes, layout: layout.cloned() };
        let lexer = Lexer::with_options(&self.rules, self.vocabulary.tokens.len(), &options)
            .inspect_err(|error| {
                let message =
                    format!("{error}; simplify this pattern, or match part of it with `#[scan]`");
                self.diagnostics.error(self.places[error.rule], message);
            })
            .ok()?;
        for shadowed in lexer.shadowed() {
            self.report_shadowed(shadowed);
        }
        Some(BuiltInLexer { rules: self.rules, scans: self.scans, lexer })
    }

    fn report_shadowed(&mut self, Shadowed { rule, winners, .. }: &Shadowed) {
        let name = |rule: usize| match self.rules[rule].terminal {
            Some(terminal) => format!("`{}`", self.vocabulary.tokens[terminal.index()].name),
            None => "the `skip`".to_owned(),
        };
        let with_line = |&rule: &usize| {
            format!("{} ({})", name(rule), self.diagnostics.line_note(self.places[rule].start))
        };
        let is_pattern = |&rule: &usize| self.rules[rule].pattern.as_byte_literal().is_none();
        let message = if winners.is_empty() {
            format!("{} can never match: its pattern allows no text", name(*rule))
        } else {
            let advice = if winners.iter().any(is_pattern) {
                "; on a tie the earlier pattern wins, so declare this one first"
            } else if self.rules[*rule].is_contextual {
                "; on a tie the earlier literal wins, so declare this one first"
            } else {
                ""
            };
            let winners: Vec<_> = winners.iter().take(5).map(with_line).collect();
            format!(
                "{} can never win: all that it matches goes to {}{advice}",
                name(*rule),
                winners.join(" or ")
            )
        };
        self.diagnostics.error(self.places[*rule], message);
    }
}

fn may_break_line(regex: &Regex) -> bool {
    match regex {
        Regex::Class(ranges) => ranges
            .iter()
            .any(|&(low, high)| ['\n', '\r'].iter().any(|it| (low..=high).contains(it))),
        Regex::Sequence(parts) | Regex::Choice(parts) => parts.iter().any(may_break_line),
        Regex::Repeat { inner, .. } => may_break_line(inner),
    }
}

/// Finds the tokens whose Rust pattern repeats an earlier one word for word.
fn check_rust_patterns(vocabulary: &Vocabulary, diagnostics: &mut Diagnostics) {
    let mut earlier: HashMap<String, usize> = HashMap::new();
    for (at, token) in vocabulary.tokens.iter().enumerate() {
        let Some(rust) = &token.pattern else { continue };
        let text = rust.pattern.to_string();
        if let Some(winner) = earlier.get(&text).map(|&at| &vocabulary.tokens[at]) {
            let message = format!(
                "`{}` can never win: `{}` ({}) has the same pattern",
                token.name,
                winner.name,
                diagnostics.line_note(winner.place.start)
            );
            diagnostics.error(token.place, message);
        } else if rust.guard.is_none() && !token.is_contextual {
            earlier.insert(text, at);
        }
    }
}
