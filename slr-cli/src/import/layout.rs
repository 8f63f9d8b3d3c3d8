//! Writes the tokens, the precedence and the rules in the macro's syntax.

use std::collections::{BTreeMap, BTreeSet};

use slr_core::{Associativity, Nonterminal, Precedence, Symbol, Terminal};

use super::rules::{Alternative, Rules};
use crate::names::identifiers;
use crate::read::Document;
use crate::translation::LINE_WIDTH;
use crate::vocabulary::{BLANKS, Word, Words};

pub(super) struct Layout<'a> {
    document: &'a Document,
    words: &'a Words,
    rules: &'a Rules<'a>,
    order: &'a [Nonterminal],
    /// The terminals that some alternative has.
    used: BTreeSet<Terminal>,
    /// How each symbol that is needed is written, be it only in a `#[prec]`.
    spellings: BTreeMap<Symbol, String>,
    /// Old and new names.
    pub(super) renamed: Vec<(&'a str, String)>,
}

impl<'a> Layout<'a> {
    pub(super) fn new(
        document: &'a Document,
        words: &'a Words,
        rules: &'a Rules<'a>,
        order: &'a [Nonterminal],
    ) -> Self {
        let alternatives = || rules.alternatives.iter();
        let used: BTreeSet<Terminal> = alternatives().flat_map(terminals).collect();
        let marks = alternatives().filter_map(|alternative| precedence_mark(document, alternative));
        let mut spellings = BTreeMap::new();
        let mut named: Vec<(Symbol, &str)> =
            order.iter().map(|&it| (it.into(), &*rules.names[it.index()])).collect();
        for terminal in used.iter().copied().chain(marks).collect::<BTreeSet<_>>() {
            match words.get(terminal) {
                Some(Word { name: Some(name), .. }) => named.push((terminal.into(), name)),
                Some(Word { text, .. }) => {
                    _ = spellings.insert(terminal.into(), format!("{text:?}"))
                }
                None => _ = spellings.insert(terminal.into(), "error".to_owned()),
            }
        }
        let mut renamed = Vec::new();
        let names: Vec<&str> = named.iter().map(|&(_, name)| name).collect();
        for ((symbol, name), identifier) in named.into_iter().zip(identifiers(&names)) {
            if name.trim_matches(['<', '>']) != identifier {
                renamed.push((name, identifier.clone()));
            }
            spellings.insert(symbol, identifier);
        }
        Self { document, words, rules, order, used, spellings, renamed }
    }

    /// The items of the macro, in paragraphs.
    pub(super) fn paragraphs(&self) -> Vec<String> {
        let mut by_rule: BTreeMap<Nonterminal, Vec<String>> = BTreeMap::new();
        for alternative in &self.rules.alternatives {
            by_rule.entry(alternative.lhs).or_default().push(self.alternative(alternative));
        }
        let rules = self.order.iter().map(|rule| self.rule(*rule, &by_rule[rule])).collect();
        vec![self.tokens(), self.precedence(), rules]
    }

    fn spelling(&self, symbol: impl Into<Symbol>) -> &str {
        &self.spellings[&symbol.into()]
    }

    fn tokens(&self) -> String {
        let is_token = |blank| {
            self.used.iter().any(|&it| self.words.get(it).is_some_and(|word| word.text == blank))
        };
        let skips = BLANKS.into_iter().filter(|&blank| !is_token(blank));
        let mut lines: String = skips.map(|blank| format!("    skip {blank:?};\n")).collect();
        for &terminal in &self.used {
            if let Some(Word { name: Some(_), text, alias }) = self.words.get(terminal) {
                let alias = alias.as_ref().filter(|alias| !alias.is_empty());
                let label = alias.map_or(String::new(), |alias| format!("#[label({alias:?})] "));
                lines += &format!("    {label}token {} = {text:?};\n", self.spelling(terminal));
            }
        }
        lines
    }

    fn precedence(&self) -> String {
        let mut levels: BTreeMap<Precedence, Vec<&str>> = BTreeMap::new();
        for (&symbol, spelling) in &self.spellings {
            if let Symbol::Terminal(terminal) = symbol
                && let Some(precedence) = self.document.grammar.precedence(terminal)
            {
                levels.entry(precedence).or_default().push(spelling);
            }
        }
        let line = |(precedence, tokens): (Precedence, Vec<&str>)| {
            let keyword = match precedence.associativity {
                Associativity::Left => "left",
                Associativity::Right => "right",
                Associativity::Nonassoc => "nonassoc",
                Associativity::Unspecified => "precedence",
            };
            wrapped(&format!("    {keyword}"), "       ", tokens) + ";\n"
        };
        levels.into_iter().map(line).collect()
    }

    fn rule(&self, rule: Nonterminal, alternatives: &[String]) -> String {
        let visibility = if self.rules.starts.contains(&rule) { "pub " } else { "" };
        let head = format!("    {visibility}{}", self.spelling(rule));
        let line = format!("{head} = {};\n", alternatives.join(" | "));
        if line.len() <= LINE_WIDTH {
            return line;
        }
        format!("{head}\n        = {};\n", alternatives.join("\n        | "))
    }

    fn alternative(&self, alternative: &Alternative) -> String {
        let grammar = &self.document.grammar;
        let symbols: Vec<&str> =
            alternative.rhs.iter().map(|&symbol| self.spelling(symbol)).collect();
        let symbols = if symbols.is_empty() { "()".to_owned() } else { symbols.join(" ") };
        let wanted = alternative.source.and_then(|id| grammar.production(id).precedence);
        let implied = terminals(alternative).last().and_then(|last| grammar.precedence(last));
        match precedence_mark(self.document, alternative) {
            Some(mark) => format!("#[prec({})] {symbols}", self.spelling(mark)),
            // The macro cannot take a precedence away. Without one, yacc would shift.
            None if wanted != implied => format!("#[prefer(shift)] {symbols}"),
            None => symbols,
        }
    }
}

fn terminals(alternative: &Alternative) -> impl Iterator<Item = Terminal> {
    alternative.rhs.iter().filter_map(|&symbol| match symbol {
        Symbol::Terminal(terminal) => Some(terminal),
        Symbol::Nonterminal(_) => None,
    })
}

/// The token that `%prec` names, if it has a precedence.
fn precedence_mark(document: &Document, alternative: &Alternative) -> Option<Terminal> {
    let token = document.written(alternative.source?).precedence_token?;
    document.grammar.precedence(token).map(|_| token)
}

/// `start` and then `words`, each after a space, with `indent` before each further line.
pub(super) fn wrapped<'a>(
    start: &str,
    indent: &str,
    words: impl IntoIterator<Item = &'a str>,
) -> String {
    let mut text = start.to_owned();
    let mut line_start = 0;
    for word in words {
        if text.len() - line_start + word.len() + 2 > LINE_WIDTH {
            line_start = text.len() + 1;
            text.extend(["\n", indent]);
        }
        text.extend([" ", word]);
    }
    text
}
