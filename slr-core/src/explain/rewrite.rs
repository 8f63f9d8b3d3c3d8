//! Makes the grammar that a fix asks for.

use super::dispute::source;
use super::edit::{Edit, Position, Repetition};
use super::lists::{has_optional_separator, is_movable};
use super::page::written_rule;
use crate::grammar::NonterminalInfo;
use crate::sorting::sorted_set;
use crate::{
    Associativity, Grammar, Nonterminal, Origin, Precedence, Production, ProductionId, Symbol,
};

/// The most productions that substituting one rule may add.
const MAX_GROWTH: usize = 500;

/// An edited grammar. Symbols and productions keep their numbers, and new ones come last.
pub(super) struct Rewritten {
    pub(super) grammar: Grammar,
    /// For each production, the original that it was made from.
    pub(super) originals: Vec<ProductionId>,
}

impl Rewritten {
    /// `None` if the macro would refuse an edit, or it would make the grammar too large.
    pub(super) fn new(original: &Grammar, edits: &[Edit]) -> Option<Self> {
        let originals = original.productions().map(|(id, _)| id).collect();
        let mut rewritten = Self { grammar: declare(original, edits), originals };
        for edit in edits {
            match edit {
                Edit::Inline(rule) => rewritten.inline(*rule)?,
                Edit::Repeat(rule, repetition) => rewritten.repeat(*rule, repetition)?,
                _ => {}
            }
        }
        Some(rewritten)
    }

    /// Does what `#[inline]` would, which for an instance reaches the others of its rule too.
    fn inline(&mut self, rule: Nonterminal) -> Option<()> {
        let grammar = &self.grammar;
        let is_sibling = |&other: &Nonterminal| {
            grammar.origin(other) == Origin::Instance
                && written_rule(grammar, other) == written_rule(grammar, rule)
        };
        let all = match grammar.origin(rule) {
            Origin::Instance => grammar.nonterminals().filter(is_sibling).collect(),
            Origin::Rule | Origin::MidRuleAction => vec![rule],
            _ => return None,
        };
        for rule in all {
            let grammar = &self.grammar;
            let mut bodies = Vec::new();
            for &id in grammar.productions_of(rule) {
                let body = grammar.production(id);
                if !is_movable(grammar, body) || body.rhs.contains(&rule.into()) {
                    return None;
                }
                bodies.push(body.rhs.clone());
            }
            self.substitute(rule, &bodies, &|_, _| true)?;
        }
        Some(())
    }

    /// Writes `repetition` in place of `rule`. With `%%`, the separator stays where it is, which
    /// comes to the same.
    fn repeat(&mut self, rule: Nonterminal, repetition: &Repetition) -> Option<()> {
        let list = self.list(rule, repetition);
        let mut bodies = vec![vec![list.into()]];
        bodies.extend(repetition.may_be_empty.then(Vec::new));
        let before = self.grammar.clone();
        self.substitute(rule, &bodies, &|host, at| match repetition.separator {
            Some(separator) if repetition.may_trail => {
                has_optional_separator(&before, host, at, separator)
            }
            _ => true,
        })
    }

    /// The nonterminal for one or more items. Equal repetitions share one, as in the macro.
    fn list(&mut self, rule: Nonterminal, repetition: &Repetition) -> Nonterminal {
        let Self { grammar, originals } = self;
        let bodies = |list: Nonterminal| {
            let mut before = vec![list.into()];
            before.extend(repetition.separator.map(Symbol::from));
            let mut bodies = repetition.items.clone();
            bodies.extend(repetition.items.iter().map(|item| [&before[..], item].concat()));
            sorted_set(bodies)
        };
        let is_equal = |&list: &Nonterminal| {
            let theirs =
                grammar.productions_of(list).iter().map(|&id| grammar.production(id).rhs.clone());
            grammar.origin(list) == Origin::Repetition
                && bodies(list) == sorted_set(theirs.collect())
        };
        if let Some(list) = grammar.nonterminals().find(is_equal) {
            return list;
        }
        let (list, model) =
            (Nonterminal::new(grammar.nonterminals.len()), grammar.productions_of(rule)[0]);
        let mut productions = Vec::new();
        for rhs in bodies(list) {
            let mut production = Production { lhs: list, rhs, ..grammar.production(model).clone() };
            production.precedence = grammar.default_precedence(&production);
            productions.push(ProductionId::new(grammar.productions.len()));
            grammar.productions.push(production);
            originals.push(originals[model.index()]);
        }
        let (name, origin) = (String::new(), Origin::Repetition);
        grammar.nonterminals.push(NonterminalInfo { name, origin, productions, label: None });
        list
    }

    /// Writes each of `bodies` where `rule` is used and that use is `chosen`. The rule's own
    /// productions stay, so that no number changes.
    fn substitute(
        &mut self,
        rule: Nonterminal,
        bodies: &[Vec<Symbol>],
        chosen: &dyn Fn(&Production, usize) -> bool,
    ) -> Option<()> {
        let Self { grammar, originals } = self;
        let count = grammar.productions.len();
        for id in 0..count {
            let host = &grammar.productions[id];
            let is_user = host.lhs != rule && grammar.origin(host.lhs) != Origin::Augmented;
            if !is_user || !host.rhs.contains(&rule.into()) {
                continue;
            }
            let host = host.clone();
            let mut spellings = vec![Vec::new()];
            for (at, &symbol) in host.rhs.iter().enumerate() {
                if symbol != rule.into() || !chosen(&host, at) {
                    spellings.iter_mut().for_each(|spelling| spelling.push(symbol));
                } else if grammar.productions.len() + spellings.len() * bodies.len()
                    > count + MAX_GROWTH
                {
                    return None;
                } else {
                    for start in std::mem::take(&mut spellings) {
                        spellings.extend(bodies.iter().map(|body| [&start[..], body].concat()));
                    }
                }
            }
            let has_own_precedence = host.precedence != grammar.default_precedence(&host);
            for (nth, rhs) in spellings.into_iter().enumerate() {
                let mut production = Production { rhs, ..host.clone() };
                if !has_own_precedence {
                    production.precedence = grammar.default_precedence(&production);
                }
                if nth == 0 {
                    grammar.productions[id] = production;
                } else {
                    let new = ProductionId::new(grammar.productions.len());
                    grammar.nonterminals[host.lhs.index()].productions.push(new);
                    grammar.productions.push(production);
                    originals.push(originals[id]);
                }
            }
        }
        Some(())
    }
}

/// The grammar with the declarations among `edits` added.
fn declare(original: &Grammar, edits: &[Edit]) -> Grammar {
    let mut grammar = original.clone();
    // Levels are spread out, to leave room for every new line before and after each.
    let gap = edits.len() as u32 + 1;
    let spread = |old: Precedence| Precedence { level: (old.level + 1) * gap, ..old };
    let level_of = |token| original.precedence(token).map(spread);
    let mut top = 0;
    change_levels(&mut grammar, &mut |level| {
        *level = spread(*level);
        top = top.max(level.level);
    });
    for (nth, edit) in (1..).zip(edits) {
        let grammar = &mut grammar;
        match *edit {
            Edit::Level { position, associativity, ref tokens, ref productions } => {
                let below = match position {
                    Position::First => 0,
                    Position::After(token) => level_of(token).map_or(0, |line| line.level),
                    Position::Last => top,
                };
                let new = Some(Precedence { level: below + nth, associativity });
                tokens.iter().for_each(|token| grammar.terminals[token.index()].precedence = new);
                change_alternatives(grammar, productions, &|it| it.precedence = new);
            }
            Edit::Loosest(id) => {
                let new = Some(Precedence { level: 0, associativity: Associativity::Unspecified });
                change_alternatives(grammar, &[id], &|it| it.precedence = new);
            }
            Edit::Join(peer, ref tokens) => {
                let new = grammar.precedence(peer);
                tokens.iter().for_each(|token| grammar.terminals[token.index()].precedence = new);
            }
            Edit::MakeLeft(token) => change_levels(grammar, &mut |level| {
                if Some(*level) == level_of(token) {
                    level.associativity = Associativity::Left;
                }
            }),
            Edit::Prec(id, token) => {
                let new = grammar.precedence(token);
                change_alternatives(grammar, &[id], &|it| it.precedence = new);
            }
            Edit::Prefer(ref ids, prefer) => {
                change_alternatives(grammar, ids, &|it| it.prefer = Some(prefer))
            }
            Edit::Fork(ref ids, fork) => {
                change_alternatives(grammar, ids, &|it| it.fork = Some(fork))
            }
            Edit::Algorithm(_) | Edit::Inline(_) | Edit::Repeat(..) => {}
        }
    }
    grammar.fill_in_precedence();
    grammar
}

/// Applies `change` to the level of each terminal and each production that has one.
fn change_levels(grammar: &mut Grammar, change: &mut dyn FnMut(&mut Precedence)) {
    grammar.terminals.iter_mut().filter_map(|it| it.precedence.as_mut()).for_each(&mut *change);
    grammar.productions.iter_mut().filter_map(|it| it.precedence.as_mut()).for_each(change);
}

/// Applies `change` to all the productions that are written where one of `ids` is.
fn change_alternatives(
    grammar: &mut Grammar,
    ids: &[ProductionId],
    change: &dyn Fn(&mut Production),
) {
    let sources: Vec<_> = ids.iter().map(|&id| source(grammar, id)).collect();
    for at in 0..grammar.productions.len() {
        if sources.contains(&source(grammar, ProductionId::new(at))) {
            change(&mut grammar.productions[at]);
        }
    }
}
