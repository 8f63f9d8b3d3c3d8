//! Lays out a message, and spells the parts of a grammar for it.

use super::context::Notation;
use crate::prose::{width, words, wrap};
use crate::{Grammar, Item, Nonterminal, Origin, ProductionId, Symbol, Terminal};

/// A message being written.
pub(super) struct Page<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) notation: Notation,
    pub(super) lines: Vec<String>,
}

impl<'a> Page<'a> {
    pub(super) fn new(grammar: &'a Grammar, notation: Notation) -> Self {
        Self { grammar, notation, lines: Vec::new() }
    }

    /// Adds a paragraph. It is broken at spaces, but never inside backquotes.
    pub(super) fn prose(&mut self, text: &str) {
        self.lines.extend(wrap(&words(text)));
    }

    /// Adds an indented line, which is never broken.
    pub(super) fn code(&mut self, text: &str) {
        self.lines.push(format!("    {text}"));
    }

    pub(super) fn token(&self, token: Terminal) -> &str {
        if token == Terminal::END { "end of input" } else { self.grammar.name(token) }
    }

    /// `"+", "-" and "*"`, or as many as fit in `room` and a count of the others.
    pub(super) fn tokens(&self, tokens: &[Terminal], room: usize) -> String {
        let names: Vec<_> = tokens.iter().map(|&token| self.token(token)).collect();
        let shortened = |shown: usize| match names.len() - shown {
            0 => list(&names),
            1 => format!("{} and 1 other token", names[..shown].join(", ")),
            others => format!("{} and {others} other tokens", names[..shown].join(", ")),
        };
        let mut longest_first = (2..=names.len().min(8)).rev().map(shortened);
        longest_first.find(|text| width(text) <= room).unwrap_or_else(|| shortened(1))
    }

    /// A nonterminal's name, except that a tail goes by that of its rule.
    pub(super) fn rule(&self, nonterminal: Nonterminal) -> &str {
        let is_tail = self.grammar.origin(nonterminal) == Origin::Tail;
        written_rule(self.grammar, nonterminal)
            .filter(|_| is_tail)
            .unwrap_or(self.grammar.name(nonterminal))
    }

    /// What to call a phrase in a parse. It is never a made-up name.
    pub(super) fn label(&self, nonterminal: Nonterminal) -> Option<&str> {
        match self.grammar.origin(nonterminal) {
            Origin::Rule | Origin::MidRuleAction => Some(self.grammar.name(nonterminal)),
            Origin::Instance => written_rule(self.grammar, nonterminal),
            _ => None,
        }
    }

    pub(super) fn item(&self, item: Item) -> String {
        let production = self.grammar.production(item.production);
        let spell = |&symbol: &Symbol| match symbol {
            Symbol::Nonterminal(tail) if self.grammar.origin(tail) == Origin::Tail => "…",
            _ => self.grammar.name(symbol),
        };
        let mut words: Vec<_> = production.rhs.iter().map(spell).collect();
        words.insert(item.dot as usize, "•");
        match self.grammar.origin(production.lhs) {
            Origin::Augmented => return format!("{} end of input", words.join(" ")),
            Origin::Tail => words.insert(0, "…"),
            _ => {}
        }
        format!("{} → {}", self.rule(production.lhs), words.join(" "))
    }

    /// The alternative that a production came from, as its author wrote it.
    pub(super) fn alternative(&self, id: ProductionId) -> String {
        let Some(written) = self.grammar.production(id).alternative else {
            return self.grammar.production_text(id);
        };
        let written = self.grammar.alternative(written);
        let sign = match self.notation {
            Notation::Slr => " =",
            Notation::Yacc => ":",
            Notation::Bnf => " →",
        };
        format!("{}{sign} {}", written.rule, written.text)
    }

    pub(super) fn line_of(&self, id: ProductionId) -> Option<usize> {
        let written = self.grammar.alternative(self.grammar.production(id).alternative?);
        Some(written.line).filter(|&line| line > 0)
    }

    /// ` (line 3)`, if the line is known.
    pub(super) fn line_note(&self, id: ProductionId) -> String {
        self.line_of(id).map(|line| format!(" (line {line})")).unwrap_or_default()
    }
}

/// The rule in which the productions of `nonterminal` were written, if that is known.
pub(super) fn written_rule(grammar: &Grammar, nonterminal: Nonterminal) -> Option<&str> {
    let first = grammar.production(*grammar.productions_of(nonterminal).first()?);
    Some(&grammar.alternative(first.alternative?).rule)
}

/// `a, b and c`.
pub(super) fn list(names: &[impl AsRef<str>]) -> String {
    let names: Vec<_> = names.iter().map(AsRef::as_ref).collect();
    match &names[..] {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}
