//! Earley's chart ("An Efficient Context-Free Parsing Algorithm", 1970), in which an item also
//! knows where each of its symbols began, and how many flaws they hold. It ignores precedence.

use std::collections::BTreeMap;

use slr_core::{Production, ProductionId, Symbol, Terminal};

use crate::case::Case;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Item {
    pub(crate) production: ProductionId,
    /// In tokens: where each symbol before the dot begins, and where the dot is.
    pub(crate) places: Vec<usize>,
}

impl Item {
    pub(crate) fn dot(&self) -> usize {
        self.places.len() - 1
    }

    pub(crate) fn origin(&self) -> usize {
        self.places[0]
    }

    fn advanced(&self, to: usize) -> Self {
        Self { production: self.production, places: [&self.places[..], &[to]].concat() }
    }
}

/// Each item, with the fewest flaws in the symbols before its dot. A flaw is a mistake or `error`.
pub(crate) type Set = BTreeMap<Item, usize>;

pub(crate) struct Chart<'a> {
    pub(crate) case: &'a Case,
    pub(crate) sets: Vec<Set>,
    /// By nonterminal: the fewest flaws in any text of it.
    flaws: Vec<usize>,
}

impl<'a> Chart<'a> {
    /// More would take too long.
    pub(crate) const MOST_TOKENS: usize = 20;

    pub(crate) fn new(case: &'a Case, tokens: impl IntoIterator<Item = Terminal>) -> Self {
        let grammar = case.grammar();
        let flaws = vec![1_000; grammar.nonterminals().len()];
        let mut chart = Self { case, sets: Vec::new(), flaws };
        for _ in grammar.nonterminals() {
            for (id, production) in grammar.productions() {
                let flaws = chart.flaws_from(id, 0);
                chart.flaws[production.lhs.index()] =
                    flaws.min(chart.flaws[production.lhs.index()]);
            }
        }
        chart.add_set(vec![(
            Item { production: grammar.starts()[0].production, places: vec![0] },
            0,
        )]);
        for token in tokens {
            let (here, own) = (chart.sets.len(), usize::from(case.is_flaw(token)));
            let scanned = chart.waiting(&chart.sets[here - 1], token.into());
            let scanned = scanned.map(|(item, flaws)| (item.advanced(here), flaws + own)).collect();
            chart.add_set(scanned);
        }
        chart
    }

    pub(crate) fn production(&self, item: &Item) -> &'a Production {
        self.case.grammar().production(item.production)
    }

    pub(crate) fn here(&self) -> usize {
        self.sets.len() - 1
    }

    /// The flaw that a production is, and the fewest in its symbols from `dot` on.
    pub(crate) fn flaws_from(&self, id: ProductionId, dot: usize) -> usize {
        let production = self.case.grammar().production(id);
        let rest = production.rhs[dot..].iter().map(|&symbol| match symbol {
            Symbol::Terminal(terminal) => usize::from(self.case.is_flaw(terminal)),
            Symbol::Nonterminal(rule) => self.flaws[rule.index()],
        });
        usize::from(!production.mistakes.is_empty()) + rest.sum::<usize>()
    }

    /// The items of `set` that have `symbol` next.
    pub(crate) fn waiting<'s>(
        &'s self,
        set: &'s Set,
        symbol: Symbol,
    ) -> impl Iterator<Item = (&'s Item, usize)> {
        let all = set.iter().map(|(item, &flaws)| (item, flaws));
        all.filter(move |(item, _)| self.production(item).rhs.get(item.dot()) == Some(&symbol))
    }

    /// The fewest flaws with which the tokens are a sentence.
    pub(crate) fn acceptance(&self) -> Option<usize> {
        let production = self.case.grammar().starts()[0].production;
        self.sets[self.here()].get(&Item { production, places: vec![0, self.here()] }).copied()
    }

    fn add_set(&mut self, mut pending: Vec<(Item, usize)>) {
        let (here, mut set) = (self.sets.len(), Set::new());
        // An empty phrase may be complete before all the items that wait for it are found.
        let mut empty = BTreeMap::new();
        while let Some((item, flaws)) = pending.pop() {
            if set.get(&item).is_some_and(|&known| known <= flaws) {
                continue;
            }
            set.insert(item.clone(), flaws);
            let Production { lhs, rhs, .. } = self.production(&item);
            match rhs.get(item.dot()) {
                Some(Symbol::Terminal(_)) => {}
                Some(&Symbol::Nonterminal(next)) => {
                    let predict = |&production| (Item { production, places: vec![here] }, 0);
                    pending.extend(self.case.grammar().productions_of(next).iter().map(predict));
                    pending.extend(empty.get(&next).map(|own| (item.advanced(here), flaws + own)));
                }
                None => {
                    let own = flaws + self.flaws_from(item.production, item.dot());
                    if item.origin() == here {
                        empty.insert(*lhs, own.min(*empty.get(lhs).unwrap_or(&own)));
                    }
                    let hosts =
                        self.waiting(self.sets.get(item.origin()).unwrap_or(&set), (*lhs).into());
                    pending.extend(hosts.map(|(host, flaws)| (host.advanced(here), flaws + own)));
                }
            }
        }
        self.sets.push(set);
    }
}
