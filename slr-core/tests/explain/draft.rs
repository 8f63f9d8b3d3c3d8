//! A grammar as its author would edit it, so that a fix can be applied without the code under test.

use std::collections::BTreeSet;

use slr_core::{
    Algorithm, Analysis, Associativity, Automaton, Edit, Explanation, Fork, Grammar,
    GrammarBuilder, Nonterminal, Notation, Origin, Position, Precedence, Prefer, ProductionId,
    Repetition, Symbol, Table, Terminal, explain,
};

use crate::common::{bnf, construct};

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) lhs: Nonterminal,
    pub(crate) rhs: Vec<Symbol>,
    prec: Option<Precedence>,
    prefer: Option<Prefer>,
    fork: Option<Fork>,
    /// The production of the first draft that it came from.
    pub(crate) source: ProductionId,
}

/// Symbols and productions keep the numbers that they have in `base`.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    base: Grammar,
    levels: Vec<Option<Precedence>>,
    names: Vec<String>,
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
        let names: Vec<_> = named.map(|each| base.name(each).to_owned()).collect();
        let rules = base.productions().skip(1).map(|(source, production)| {
            let (lhs, rhs) = (production.lhs, production.rhs.clone());
            Rule { lhs, rhs, prec: None, prefer: None, fork: None, source }
        });
        Self {
            levels: base.terminals().map(|terminal| base.precedence(terminal)).collect(),
            origins: names.iter().map(|name| origin(name)).collect(),
            names,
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
        for (name, &origin) in self.names.iter().zip(&self.origins) {
            builder.nonterminal(name, origin);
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
            (production.fork, production.alternative) = (rule.fork, Some(id));
        }
        Built::new(builder.build(&self.starts), self.algorithm)
    }

    pub(crate) fn edited(&self, edits: &[Edit]) -> Self {
        let mut draft = self.clone();
        // Leave room for levels between the others.
        draft.levels.iter_mut().flatten().for_each(|each| each.level = 100 * (each.level + 1));
        // Attributes go on first, while productions have their numbers.
        let mut edits = Vec::from_iter(edits);
        edits.sort_by_key(|edit| matches!(edit, Edit::Inline(_) | Edit::Repeat(..)));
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
                Edit::Fork(ref ids, fork) => {
                    ids.iter().for_each(|&id| draft.annotate(id).fork = Some(fork));
                }
                Edit::Repeat(rule, ref list) => draft.repeat(rule, list),
                _ => panic!("unknown edit {edit:?}"),
            }
        }
        draft
    }

    /// It takes every input that precedence leaves, whatever its conflicts.
    pub(crate) fn with_forks_everywhere(mut self) -> Self {
        self.rules.iter_mut().for_each(|rule| rule.fork = rule.fork.or(Some(Fork::AsWritten)));
        self
    }

    fn annotate(&mut self, id: ProductionId) -> &mut Rule {
        let rule = &mut self.rules[id.index() - 1];
        assert_ne!(self.origins[rule.lhs.index()], Origin::Repetition, "no attribute reaches it");
        rule
    }

    fn inline(&mut self, name: Nonterminal) {
        assert!(matches!(self.origins[name.index()], Origin::Rule | Origin::Instance));
        let bodies = self.rules.iter().filter(|rule| rule.lhs == name).map(|rule| rule.rhs.clone());
        let bodies: Vec<_> = bodies.collect();
        assert!(bodies.iter().all(|body| !body.contains(&name.into())), "it is recursive");
        self.replace(name, &bodies);
    }

    /// Only for a repetition without `%%`, or whose every use may be followed by the separator.
    fn repeat(&mut self, name: Nonterminal, repetition: &Repetition) {
        let bodies = |list: Nonterminal| -> BTreeSet<Vec<Symbol>> {
            let separator = repetition.separator.map(Symbol::from);
            let longer = |item| [&[list.into()], separator.as_slice(), item].concat();
            repetition.items.iter().flat_map(|item| [item.clone(), longer(item)]).collect()
        };
        let is_equal = |&list: &Nonterminal| {
            let own = self.rules.iter().filter(|rule| rule.lhs == list);
            self.origins[list.index()] == Origin::Repetition
                && bodies(list) == own.map(|rule| rule.rhs.clone()).collect()
        };
        let list =
            (0..self.origins.len()).map(Nonterminal::new).find(is_equal).unwrap_or_else(|| {
                let list = Nonterminal::new(self.origins.len());
                self.names.push("list+".to_owned());
                self.origins.push(Origin::Repetition);
                let model = self.rules.iter().find(|rule| rule.lhs == name).unwrap().clone();
                self.rules.extend(bodies(list).into_iter().map(|rhs| Rule {
                    lhs: list,
                    rhs,
                    ..model.clone()
                }));
                list
            });
        let mut uses = vec![vec![list.into()]];
        uses.extend(repetition.may_be_empty.then(Vec::new));
        self.replace(name, &uses);
    }

    /// Writes each of `bodies` for each use of `name` in another rule.
    fn replace(&mut self, name: Nonterminal, bodies: &[Vec<Symbol>]) {
        let mut pending: Vec<_> = self.rules.drain(..).rev().collect();
        while let Some(rule) = pending.pop() {
            match rule.rhs.iter().position(|&symbol| symbol == name.into() && rule.lhs != name) {
                None => self.rules.push(rule),
                Some(at) => pending.extend(bodies.iter().rev().map(|body| Rule {
                    rhs: [&rule.rhs[..at], body, &rule.rhs[at + 1..]].concat(),
                    ..rule.clone()
                })),
            }
        }
    }
}
