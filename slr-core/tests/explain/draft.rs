//! A grammar as its author would edit it, so that a fix can be applied without the code under test.

use slr_core::{
    Algorithm, Analysis, Associativity, Automaton, Edit, Explanation, Grammar, GrammarBuilder,
    Nonterminal, Notation, Origin, Position, Precedence, Prefer, ProductionId, Symbol, Table,
    Terminal, explain,
};

use crate::common::{bnf, construct};

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) lhs: Nonterminal,
    pub(crate) rhs: Vec<Symbol>,
    prec: Option<Precedence>,
    prefer: Option<Prefer>,
    /// The production of the first draft that it came from.
    pub(crate) source: ProductionId,
}

/// Symbols and productions keep the numbers that they have in `base`.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    base: Grammar,
    levels: Vec<Option<Precedence>>,
    pub(crate) origins: Vec<Origin>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) starts: Vec<Nonterminal>,
    pub(crate) algorithm: Algorithm,
}

/// All that is built from a draft.
pub(crate) struct Built {
    pub(crate) grammar: Grammar,
    pub(crate) analysis: Analysis,
    pub(crate) automaton: Automaton,
    pub(crate) table: Table,
}

impl Built {
    pub(crate) fn new(grammar: Grammar, algorithm: Algorithm) -> Self {
        let (automaton, table) = construct(&grammar, algorithm);
        Self { analysis: Analysis::new(&grammar), grammar, automaton, table }
    }

    pub(crate) fn explain(&self, notation: Notation) -> Vec<Explanation> {
        explain(&self.grammar, &self.analysis, &self.automaton, &self.table, notation)
    }
}

impl Draft {
    /// Reads [`bnf`]. A name that ends in `+` is a repetition, one with `<` an instance, and one
    /// that begins with `…` a tail.
    pub(crate) fn new(text: &str, algorithm: Algorithm) -> Self {
        let base = bnf(text);
        let origin = |name: &str| match name {
            _ if name.ends_with('+') => Origin::Repetition,
            _ if name.contains('<') => Origin::Instance,
            _ if name.starts_with('…') => Origin::Tail,
            _ => Origin::Rule,
        };
        let named = base.nonterminals().filter(|&each| base.origin(each) == Origin::Rule);
        let rules = base.productions().skip(1).map(|(source, production)| {
            let (lhs, rhs) = (production.lhs, production.rhs.clone());
            Rule { lhs, rhs, prec: None, prefer: None, source }
        });
        Self {
            levels: base.terminals().map(|terminal| base.precedence(terminal)).collect(),
            origins: named.map(|each| origin(base.name(each))).collect(),
            rules: rules.collect(),
            starts: vec![base.starts()[0].symbol],
            algorithm,
            base,
        }
    }

    pub(crate) fn build(&self) -> Built {
        let base = &self.base;
        let mut builder = GrammarBuilder::new();
        for terminal in base.terminals().skip(1) {
            match base.name(terminal) {
                "error" => builder.error_terminal(),
                name => builder.terminal(name),
            };
            if let Some(level) = self.levels[terminal.index()] {
                builder.set_precedence(terminal, level);
            }
        }
        for (nonterminal, &origin) in base.nonterminals().zip(&self.origins) {
            builder.nonterminal(base.name(nonterminal), origin);
        }
        for rule in &self.rules {
            let written = base.alternative(base.production(rule.source).alternative.unwrap());
            // What is made up counts as written in the first rule, unless it has a rule of its own.
            let name = match self.origins[rule.lhs.index()] {
                Origin::Repetition | Origin::Tail => base.name(self.starts[0]),
                _ => written.rule.split('<').next().unwrap(),
            };
            let id = builder.alternative(name, written.text.clone(), written.line);
            let production = builder.production(rule.lhs, rule.rhs.clone());
            (production.precedence, production.prefer) = (rule.prec, rule.prefer);
            production.alternative = Some(id);
        }
        Built::new(builder.build(&self.starts), self.algorithm)
    }

    pub(crate) fn edited(&self, edits: &[Edit]) -> Self {
        let mut draft = self.clone();
        // Leave room for levels between the others.
        draft.levels.iter_mut().flatten().for_each(|each| each.level = 100 * (each.level + 1));
        for (nth, edit) in (1..).zip(edits) {
            match *edit {
                Edit::Algorithm(algorithm) => draft.algorithm = algorithm,
                Edit::Join(peer, ref tokens) => {
                    for token in tokens {
                        assert_eq!(draft.levels[token.index()], None, "a token is declared twice");
                        draft.levels[token.index()] = Some(draft.levels[peer.index()].unwrap());
                    }
                }
                Edit::Level { position, associativity, ref tokens, ref productions } => {
                    let level = nth
                        + match position {
                            Position::First => 0,
                            Position::After(token) => draft.levels[token.index()].unwrap().level,
                            Position::Last => 100_000,
                        };
                    let new = Some(Precedence { level, associativity });
                    for token in tokens {
                        assert_eq!(draft.levels[token.index()], None, "a token is declared twice");
                        assert_ne!(*token, Terminal::END);
                        draft.levels[token.index()] = new;
                    }
                    productions.iter().for_each(|&id| draft.annotate(id).prec = new);
                }
                Edit::Loosest(id) => {
                    let associativity = Associativity::Unspecified;
                    draft.annotate(id).prec = Some(Precedence { level: 0, associativity });
                }
                Edit::MakeLeft(token) => {
                    let old = draft.levels[token.index()].unwrap();
                    assert_eq!(old.associativity, Associativity::Unspecified);
                    let peers = draft.levels.iter_mut().flatten().filter(|each| **each == old);
                    peers.for_each(|each| each.associativity = Associativity::Left);
                }
                Edit::Prec(id, token) => {
                    draft.annotate(id).prec = Some(draft.levels[token.index()].unwrap());
                }
                Edit::Prefer(ref ids, prefer) => {
                    ids.iter().for_each(|&id| draft.annotate(id).prefer = Some(prefer));
                }
                Edit::Inline(rule) => {
                    let stem = |each| self.base.name(each).split('<').next();
                    let all = self.base.nonterminals().filter(|&each| stem(each) == stem(rule));
                    all.for_each(|each| draft.inline(each));
                }
                _ => panic!("unknown edit {edit:?}"),
            }
        }
        draft
    }

    fn annotate(&mut self, id: ProductionId) -> &mut Rule {
        let rule = &mut self.rules[id.index() - 1];
        assert_ne!(self.origins[rule.lhs.index()], Origin::Repetition, "no attribute reaches it");
        rule
    }

    fn inline(&mut self, name: Nonterminal) {
        let is_written = matches!(self.origins[name.index()], Origin::Rule | Origin::Instance);
        assert!(is_written && !self.starts.contains(&name));
        let (bodies, mut pending): (Vec<_>, Vec<_>) =
            self.rules.drain(..).rev().partition(|rule| rule.lhs == name);
        assert!(bodies.iter().all(|body| !body.rhs.contains(&name.into())), "it is recursive");
        while let Some(rule) = pending.pop() {
            match rule.rhs.iter().position(|&symbol| symbol == name.into()) {
                None => self.rules.push(rule),
                Some(at) => pending.extend(bodies.iter().map(|body| Rule {
                    rhs: [&rule.rhs[..at], &body.rhs, &rule.rhs[at + 1..]].concat(),
                    ..rule.clone()
                })),
            }
        }
    }
}
