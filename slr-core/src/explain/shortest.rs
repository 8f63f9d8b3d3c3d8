//! The shortest way to write each symbol in an example.
//!
//! An example is a sentential form. A rule stands for itself, whatever can be empty is left out,
//! and a made-up nonterminal is spelled out.

use std::collections::HashMap;

use super::search::Search;
use crate::analysis::reachable_through;
use crate::{
    Analysis, Grammar, Item, Nonterminal, Origin, Production, ProductionId, Symbol, Terminal,
};

/// The cost of one symbol in an example.
const WORD: u32 = 16;
/// The cost of an empty phrase. It is not 0, so that no search piles them up for free.
const EMPTY: u32 = 1;
/// The cost of what cannot be written. Costs are capped here, so that a few can be added safely.
pub(super) const NEVER: u32 = 1 << 24;

/// What each symbol costs, and which productions an example may use.
pub(super) struct Shortest<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) analysis: &'a Analysis,
    costs: Vec<u32>,
    /// For each made-up nonterminal, its cheapest production.
    spellings: Vec<Option<ProductionId>>,
    /// For each production, whether any sentence uses it.
    useful: Vec<bool>,
    /// By symbol: the useful items that have it next and only nullable symbols before it.
    left_corners: Vec<Vec<Item>>,
}

impl<'a> Shortest<'a> {
    pub(super) fn new(grammar: &'a Grammar, analysis: &'a Analysis) -> Self {
        Self::with_words(grammar, analysis, &|rule| grammar.origin(rule) == Origin::Rule)
    }

    /// For sentences, in which every rule is spelled out.
    pub(super) fn in_tokens(grammar: &'a Grammar, analysis: &'a Analysis) -> Self {
        Self::with_words(grammar, analysis, &|_| false)
    }

    fn with_words(
        grammar: &'a Grammar,
        analysis: &'a Analysis,
        is_word: &dyn Fn(Nonterminal) -> bool,
    ) -> Self {
        let mut shortest = Self {
            grammar,
            analysis,
            costs: vec![NEVER; grammar.nonterminals.len()],
            spellings: vec![None; grammar.nonterminals.len()],
            useful: useful_productions(grammar, analysis),
            left_corners: vec![Vec::new(); grammar.symbol_count()],
        };
        shortest.find_costs(is_word);
        for (production, rule) in
            grammar.productions().filter(|(id, _)| shortest.useful[id.index()])
        {
            for (dot, &symbol) in (0..).zip(&rule.rhs) {
                shortest.left_corners[grammar.number_of(symbol)].push(Item { production, dot });
                if !analysis.is_nullable(symbol) {
                    break;
                }
            }
        }
        shortest
    }

    /// Knuth's "A generalization of Dijkstra's algorithm" (1977), over the made-up nonterminals.
    fn find_costs(&mut self, is_word: &dyn Fn(Nonterminal) -> bool) {
        let (grammar, analysis) = (self.grammar, self.analysis);
        let mut made_up = Vec::new();
        for nonterminal in grammar.nonterminals().filter(|&each| analysis.is_productive(each)) {
            if analysis.is_nullable(nonterminal.into()) {
                self.costs[nonterminal.index()] = EMPTY;
            } else if is_word(nonterminal) {
                self.costs[nonterminal.index()] = WORD;
            } else {
                made_up.extend(grammar.productions_of(nonterminal));
            }
        }
        let mut users = vec![Vec::new(); self.costs.len()];
        let mut search = Search::new();
        for id in made_up {
            let production = grammar.production(id);
            production.nonterminals().for_each(|inner| users[inner.index()].push(id));
            search.offer(production.lhs, self.total(&production.rhs), None, id);
        }
        while let Some(visit) = search.visit().filter(|visit| visit.cost < NEVER) {
            self.costs[visit.node.index()] = visit.cost;
            self.spellings[visit.node.index()] = Some(search.last_step(visit.route));
            for &id in &users[visit.node.index()] {
                let production = grammar.production(id);
                search.offer(production.lhs, self.total(&production.rhs), None, id);
            }
        }
    }

    #[inline(always)]
    pub(super) fn cost(&self, symbol: Symbol) -> u32 {
        match symbol {
            Symbol::Nonterminal(nonterminal) => self.costs[nonterminal.index()],
            // An example reads better without error recovery in it.
            Symbol::Terminal(terminal) => match self.grammar.error {
                Some(error) if error.0 == terminal.0 => 4 * WORD,
                _ => WORD,
            },
        }
    }

    pub(super) fn total(&self, mut symbols: &[Symbol]) -> u32 {
        let mut total = 0;
        while let [symbol, rest @ ..] = symbols {
            (total, symbols) = (total + self.cost(*symbol), rest);
            if total >= NEVER {
                return NEVER;
            }
        }
        total
    }

    /// The production to write in place of `nonterminal`, if its name may not be shown.
    pub(super) fn spelling(&self, nonterminal: Nonterminal) -> Option<ProductionId> {
        self.spellings[nonterminal.index()]
    }

    #[inline(always)]
    pub(super) fn is_useful(&self, production: ProductionId) -> bool {
        self.useful[production.index()]
    }

    pub(super) fn all_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.analysis.is_nullable(symbol))
    }

    pub(super) fn lhs(&self, item: Item) -> Nonterminal {
        self.grammar.production(item.production).lhs
    }

    /// The symbols before the dot.
    pub(super) fn before(&self, item: Item) -> &'a [Symbol] {
        &self.grammar.production(item.production).rhs[..item.dot as usize]
    }

    /// What comes after the symbol that `parent` has next. After a start symbol that is the end.
    pub(super) fn after_child(&self, parent: Item) -> &'a [Symbol] {
        match self.grammar.origin(self.lhs(parent)) {
            Origin::Augmented => &[Symbol::Terminal(Terminal::END)],
            _ => parent.advanced().rest(self.grammar),
        }
    }

    /// The cheapest ways to begin with one of `firsts`.
    pub(super) fn openings(&self, firsts: &[Symbol]) -> Openings {
        let mut openings = HashMap::new();
        let mut search = Search::new();
        firsts.iter().for_each(|&first| search.offer(first, self.cost(first), None, None));
        while let Some(visit) = search.visit().filter(|visit| visit.cost < NEVER) {
            let through = search.last_step(visit.route);
            openings.insert(visit.node, Opening { cost: visit.cost, through });
            for &item in &self.left_corners[self.grammar.number_of(visit.node)] {
                let others =
                    self.total(self.before(item)) + self.total(item.advanced().rest(self.grammar));
                search.offer(self.lhs(item).into(), visit.cost + others, None, Some(item));
            }
        }
        openings
    }
}

/// The symbols that can begin with certain others.
pub(super) type Openings = HashMap<Symbol, Opening>;

/// How a symbol comes to begin with a wanted one.
#[derive(Clone)]
pub(super) struct Opening {
    pub(super) cost: u32,
    /// The item whose next symbol does so in turn; `None` for a wanted symbol itself.
    pub(super) through: Option<Item>,
}

fn useful_productions(grammar: &Grammar, analysis: &Analysis) -> Vec<bool> {
    let is_productive =
        |it: &Production| it.nonterminals().all(|each| analysis.is_productive(each));
    let reached = reachable_through(grammar, &is_productive);
    grammar.productions.iter().map(|it| reached[it.lhs.index()] && is_productive(it)).collect()
}
