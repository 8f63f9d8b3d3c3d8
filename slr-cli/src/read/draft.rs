//! Plain productions as the yacc and BNF readers find them, and the way from there to a grammar.

use std::collections::BTreeMap;

use slr_core::{
    Analysis, Grammar, GrammarBuilder, Nonterminal, Notation, Origin, Precedence, ProductionId,
    Symbol,
};

use super::{Document, Written};
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};
use crate::vocabulary::{Vocabulary, Word, Words};

/// FIRST and FOLLOW take space for each pair of a rule and a token. PostgreSQL has 1,300 symbols.
const MAX_SYMBOLS: usize = 20_000;

/// Analysis is quadratic in the length of an alternative.
const MAX_ALTERNATIVE_LENGTH: usize = 1_000;

/// An index into [`Draft::symbols`].
#[derive(Clone, Copy, PartialOrd, Ord, PartialEq, Eq)]
pub(super) struct SymbolId(pub(super) usize);

pub(super) struct DraftSymbol {
    /// As messages show it.
    pub(super) name: String,
    /// Its first definition, or else its first mention.
    pub(super) span: Span,
    pub(super) kind: Kind,
}

pub(super) enum Kind {
    Token(Word, Option<Precedence>),
    /// yacc's `error`.
    Error(Option<Precedence>),
    Rule,
    /// The empty rule that stands for an action in the middle of an alternative.
    MidRuleAction,
}

/// Where a production's precedence comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PrecedenceOf {
    LastToken,
    Token(SymbolId),
    Nothing,
}

pub(super) struct DraftProduction {
    pub(super) lhs: SymbolId,
    pub(super) rhs: Vec<SymbolId>,
    pub(super) precedence: PrecedenceOf,
    pub(super) span: Span,
}

/// A grammar that may still have useless rules and unused tokens.
pub(super) struct Draft {
    pub(super) notation: Notation,
    pub(super) symbols: Vec<DraftSymbol>,
    pub(super) productions: Vec<DraftProduction>,
    /// At least one, each a rule.
    pub(super) starts: Vec<SymbolId>,
}

/// A grammar, and what each of the draft's symbols became in it.
struct Built {
    grammar: Grammar,
    symbols: Vec<Option<Symbol>>,
}

impl Built {
    fn rule(&self, id: SymbolId) -> Option<Nonterminal> {
        match self.symbols[id.0]? {
            Symbol::Nonterminal(nonterminal) => Some(nonterminal),
            Symbol::Terminal(_) => None,
        }
    }
}

impl Draft {
    /// Drops what is useless, with a warning, and builds the rest. `start` overrides the file's.
    pub(super) fn finish(
        mut self,
        source: &Source,
        start: Option<&str>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Document, Diagnostic> {
        self.check_limits()?;
        if let Some(name) = start {
            self.starts = vec![self.rule_named(name)?];
        }
        self.warn_of_repeats(source, warnings);
        self.drop_unproductive(source, warnings)?;
        self.drop_unreachable(source, warnings);
        let foreign = self.symbols.iter().find(|symbol| !symbol.name.is_ascii());
        if let Some(DraftSymbol { name, span, .. }) = foreign.filter(|_| source.guessed_encoding) {
            warnings.push(Diagnostic::guessed_encoding(name, span.clone()));
        }

        let Built { grammar, symbols } = self.build(source);
        let mut written = vec![Written::default(); grammar.productions().len()];
        for (written, production) in written[1..].iter_mut().zip(&self.productions) {
            written.span = Some(production.span.clone());
            if let PrecedenceOf::Token(token) = production.precedence
                && let Some(Symbol::Terminal(terminal)) = symbols[token.0]
            {
                written.precedence_token = Some(terminal);
            }
        }
        let words = self.symbols.into_iter().zip(symbols).filter_map(|pair| match pair {
            (DraftSymbol { kind: Kind::Token(word, _), .. }, Some(Symbol::Terminal(terminal))) => {
                Some((terminal, word))
            }
            _ => None,
        });
        let vocabulary = Vocabulary::Words(Words::new(&grammar, words.collect()));
        let notation = self.notation;
        Ok(Document {
            notation,
            grammar,
            start: 0,
            algorithm: None,
            declared: None,
            parsers: Vec::new(),
            macro_items: None,
            forks: Vec::new(),
            written,
            vocabulary,
        })
    }

    fn check_limits(&self) -> Result<(), Diagnostic> {
        if let Some(symbol) = self.symbols.get(MAX_SYMBOLS) {
            let message = format!("the grammar passes the limit of {MAX_SYMBOLS} symbols");
            return Err(Diagnostic::error(symbol.span.clone(), message));
        }
        let limit = MAX_ALTERNATIVE_LENGTH;
        if let Some(long) = self.productions.iter().find(|it| it.rhs.len() > limit) {
            let message = format!("this alternative passes the limit of {limit} symbols");
            return Err(Diagnostic::error(long.span.clone(), message));
        }
        Ok(())
    }

    fn warn_of_repeats(&self, source: &Source, warnings: &mut Vec<Diagnostic>) {
        let mut seen = BTreeMap::new();
        for DraftProduction { lhs, rhs, span, .. } in &self.productions {
            if let Some(earlier) = seen.insert((lhs, rhs), span) {
                let message = format!(
                    "this alternative is written twice; the other is on line {}\n\
                     Both are kept, which makes the grammar ambiguous.",
                    source.line_number(earlier.start)
                );
                warnings.push(Diagnostic::warning(span.clone(), message));
            }
        }
    }

    fn rule_named(&self, name: &str) -> Result<SymbolId, Diagnostic> {
        let named = |symbol: &DraftSymbol| {
            matches!(symbol.kind, Kind::Rule)
                && (symbol.name == name || symbol.name == format!("<{name}>"))
        };
        let missing =
            || Diagnostic::error(None, format!("there is no rule `{name}` to start from"));
        self.symbols.iter().position(named).map(SymbolId).ok_or_else(missing)
    }

    fn drop_unproductive(
        &mut self,
        source: &Source,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let built = self.build(source);
        let analysis = Analysis::new(&built.grammar);
        let barren = |id| built.rule(id).is_some_and(|rule| !analysis.is_productive(rule));
        let cause = "It needs an alternative that leads to tokens alone.";
        if let Some(start) = self.starts.iter().find(|&&start| barren(start)) {
            let DraftSymbol { name, span, .. } = &self.symbols[start.0];
            let message = format!("the start rule `{name}` derives no sentence\n{cause}");
            return Err(Diagnostic::error(span.clone(), message));
        }
        for (at, DraftSymbol { name, span, .. }) in self.symbols.iter().enumerate() {
            if barren(SymbolId(at)) {
                let message = format!(
                    "useless rule `{name}` derives no sentence, and is dropped with every \
                     alternative that uses it\n{cause}"
                );
                warnings.push(Diagnostic::warning(span.clone(), message));
            }
        }
        self.productions.retain(|production| !production.rhs.iter().copied().any(barren));
        Ok(())
    }

    /// BNF gets only the warnings: such rules add no state, and an exercise keeps its numbering.
    fn drop_unreachable(&mut self, source: &Source, warnings: &mut Vec<Diagnostic>) {
        let built = self.build(source);
        let analysis = Analysis::new(&built.grammar);
        let unreachable = |id| built.rule(id).is_some_and(|rule| !analysis.is_reachable(rule));
        let drops = self.notation == Notation::Yacc;
        let start = &self.symbols[self.starts[0].0].name;
        for (at, DraftSymbol { name, span, kind }) in self.symbols.iter().enumerate() {
            if unreachable(SymbolId(at)) && matches!(kind, Kind::Rule) {
                let fate = if drops { ", and is dropped" } else { "" };
                let message = format!("useless rule `{name}` is not reached from `{start}`{fate}");
                warnings.push(Diagnostic::warning(span.clone(), message));
            }
        }
        self.productions.retain(|production| !(drops && unreachable(production.lhs)));
    }

    /// The productions in order, with only the symbols that they mention.
    fn build(&self, source: &Source) -> Built {
        let mut builder = GrammarBuilder::new();
        let symbols = self.add_symbols(&mut builder);
        let rule = |id: SymbolId| match symbols[id.0] {
            Some(Symbol::Nonterminal(nonterminal)) => nonterminal,
            _ => unreachable!("the readers define and start from rules only"),
        };
        let empty = if self.notation == Notation::Yacc { "%empty" } else { "ε" };
        let mut without_precedence = Vec::new();
        for (at, draft) in self.productions.iter().enumerate() {
            let names: Vec<&str> = draft.rhs.iter().map(|id| &*self.symbols[id.0].name).collect();
            let text = if names.is_empty() { empty.to_owned() } else { names.join(" ") };
            let line = source.line_number(draft.span.start);
            let alternative = builder.alternative(&self.symbols[draft.lhs.0].name, text, line);
            let rhs = draft.rhs.iter().filter_map(|id| symbols[id.0]).collect();
            let production = builder.production(rule(draft.lhs), rhs);
            production.alternative = Some(alternative);
            if let PrecedenceOf::Token(id) = draft.precedence
                && let Kind::Token(_, level) | Kind::Error(level) = self.symbols[id.0].kind
            {
                production.precedence = level;
            }
            if draft.precedence != PrecedenceOf::LastToken && production.precedence.is_none() {
                without_precedence.push(ProductionId::new(at + 1));
            }
        }
        let mut grammar = builder.build(&self.starts.iter().copied().map(rule).collect::<Vec<_>>());
        without_precedence.into_iter().for_each(|id| grammar.remove_precedence(id));
        Built { grammar, symbols }
    }

    /// Rules are numbered in the order of their definitions, and tokens in that of their uses.
    fn add_symbols(&self, builder: &mut GrammarBuilder) -> Vec<Option<Symbol>> {
        let defined = self.productions.iter().map(|production| &production.lhs);
        let used = self.productions.iter().flat_map(|production| &production.rhs);
        let ranking = self.productions.iter().filter_map(|it| match &it.precedence {
            PrecedenceOf::Token(token) => Some(token),
            PrecedenceOf::LastToken | PrecedenceOf::Nothing => None,
        });
        let mut symbols = vec![None; self.symbols.len()];
        for id in defined.chain(used).chain(ranking).chain(&self.starts) {
            let DraftSymbol { name, kind, .. } = &self.symbols[id.0];
            symbols[id.0].get_or_insert_with(|| {
                let (terminal, precedence) = match *kind {
                    Kind::MidRuleAction => {
                        return builder.nonterminal(name, Origin::MidRuleAction).into();
                    }
                    Kind::Rule => return builder.nonterminal(name, Origin::Rule).into(),
                    Kind::Token(_, precedence) => (builder.terminal(name), precedence),
                    Kind::Error(precedence) => (builder.error_terminal(), precedence),
                };
                if let Some(precedence) = precedence {
                    builder.set_precedence(terminal, precedence);
                }
                terminal.into()
            });
        }
        symbols
    }
}
