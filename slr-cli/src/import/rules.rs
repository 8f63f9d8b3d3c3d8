//! Rewrites a grammar into one that the macro takes, and that has the same language.
//!
//! yacc and textbooks put up with an alternative written twice, and with a rule that derives just
//! itself, as in `S → S S | ( S ) | ε`. The macro refuses both.

use std::collections::{BTreeMap, BTreeSet};

use slr_core::{Analysis, Grammar, GrammarBuilder, Nonterminal, Origin, ProductionId, Symbol};

/// Each round of rewriting analyses the grammar again.
const MAX_ROUNDS: usize = 200;
/// Spelling out which of these many parts are empty doubles the alternatives for each.
const MAX_EMPTY_PARTS: usize = 8;
const MAX_ALTERNATIVES: usize = 50_000;

#[derive(Clone)]
pub(super) struct Alternative {
    pub(super) lhs: Nonterminal,
    pub(super) rhs: Vec<Symbol>,
    /// The production whose precedence it has.
    pub(super) source: Option<ProductionId>,
}

pub(super) struct Rules<'a> {
    original: &'a Grammar,
    /// By nonterminal: those of the original, and then those that rewriting has added.
    pub(super) names: Vec<String>,
    pub(super) alternatives: Vec<Alternative>,
    pub(super) starts: Vec<Nonterminal>,
    pub(super) had_cycles: bool,
    pub(super) had_duplicates: bool,
}

impl<'a> Rules<'a> {
    /// `None` if the rewriting would grow too large.
    pub(super) fn new(original: &'a Grammar) -> Option<Self> {
        let written =
            original.productions().filter(|(_, it)| original.origin(it.lhs) != Origin::Augmented);
        let mut actions = 0;
        let name = |rule| match original.origin(rule) {
            Origin::MidRuleAction => {
                actions += 1;
                format!("action_{actions}")
            }
            _ => original.name(rule).to_owned(),
        };
        let mut rules = Self {
            original,
            names: original.nonterminals().map(name).collect(),
            alternatives: written
                .map(|(id, it)| Alternative { lhs: it.lhs, rhs: it.rhs.clone(), source: Some(id) })
                .collect(),
            starts: original.starts().iter().map(|start| start.symbol).collect(),
            had_cycles: false,
            had_duplicates: false,
        };
        rules.had_duplicates = rules.remove_duplicates();
        for _ in 0..MAX_ROUNDS {
            rules.remove_useless();
            let grammar = rules.grammar();
            let analysis = Analysis::new(&grammar);
            // Production 0 is the augmented one, so alternative `n` is production `n + 1`.
            let cycles = analysis.cycles(&grammar).into_iter();
            let cycles: Vec<Vec<usize>> =
                cycles.map(|it| it.iter().map(|id| id.index() - 1).collect()).collect();
            if cycles.is_empty() {
                return Some(rules);
            }
            let is_padded = |&at: &usize| rules.alternatives[at].rhs.len() > 1;
            let padded: BTreeSet<usize> =
                cycles.iter().flatten().copied().filter(is_padded).collect();
            if padded.is_empty() {
                rules.merge(&cycles);
            } else {
                rules.spell_out_empty_parts(&padded, &grammar, &analysis)?;
            }
            rules.had_cycles = true;
            rules.remove_duplicates();
        }
        None
    }

    fn grammar(&self) -> Grammar {
        let mut builder = GrammarBuilder::new();
        self.original.terminals().skip(1).for_each(|_| _ = builder.terminal(""));
        self.names.iter().for_each(|name| _ = builder.nonterminal(name, Origin::Rule));
        self.alternatives.iter().for_each(|it| _ = builder.production(it.lhs, it.rhs.clone()));
        builder.build(&self.starts)
    }

    /// The first of equal alternatives stays, as it is the one that the parser reduces.
    fn remove_duplicates(&mut self) -> bool {
        let (before, mut seen) = (self.alternatives.len(), BTreeSet::new());
        self.alternatives.retain(|it| seen.insert((it.lhs, it.rhs.clone())));
        self.alternatives.len() < before
    }

    fn remove_useless(&mut self) {
        let analysis = Analysis::new(&self.grammar());
        let is_barren = |&symbol: &Symbol| match symbol {
            Symbol::Nonterminal(rule) => !analysis.is_productive(rule),
            Symbol::Terminal(_) => false,
        };
        self.alternatives.retain(|it| !it.rhs.iter().any(is_barren));
        let analysis = Analysis::new(&self.grammar());
        self.alternatives.retain(|it| analysis.is_reachable(it.lhs));
    }

    /// The rules in a cycle such as `A → B`, `B → A` have one language, so they become one rule.
    fn merge(&mut self, cycles: &[Vec<usize>]) {
        let mut merged = BTreeMap::new();
        for cycle in cycles {
            let members = cycle.iter().map(|&at| self.alternatives[at].lhs);
            let survivor = members.clone().min_by_key(|&rule| (!self.starts.contains(&rule), rule));
            merged.extend(members.zip(survivor.into_iter().cycle()));
        }
        let rename = |rule: &mut Nonterminal| *rule = merged.get(rule).copied().unwrap_or(*rule);
        self.starts.iter_mut().for_each(rename);
        for Alternative { lhs, rhs, .. } in &mut self.alternatives {
            rename(lhs);
            for symbol in rhs {
                if let Symbol::Nonterminal(inner) = symbol {
                    rename(inner);
                }
            }
        }
        self.alternatives.retain(|it| it.rhs != [it.lhs.into()]);
    }

    /// Turns each of the `padded` steps of a cycle, such as `A → A B` where `B` can be empty, into
    /// `A → A` and `A → A B_nonempty`. `B` itself becomes `B_nonempty` or nothing.
    fn spell_out_empty_parts(
        &mut self,
        padded: &BTreeSet<usize>,
        grammar: &Grammar,
        analysis: &Analysis,
    ) -> Option<()> {
        let all_nullable = |rhs: &[Symbol]| rhs.iter().all(|&symbol| analysis.is_nullable(symbol));
        let mut nonempty: BTreeMap<Symbol, Nonterminal> = BTreeMap::new();
        let mut pending: Vec<Symbol> =
            padded.iter().flat_map(|&at| self.alternatives[at].rhs.clone()).collect();
        let mut rewritten = Vec::new();
        while let Some(symbol) = pending.pop() {
            if let Symbol::Nonterminal(lhs) = symbol
                && analysis.is_nullable(symbol)
                && !nonempty.contains_key(&symbol)
            {
                let part = Nonterminal::new(self.names.len());
                self.names
                    .push(format!("{}_nonempty", self.names[lhs.index()].trim_matches(['<', '>'])));
                nonempty.insert(symbol, part);
                rewritten.extend([vec![part.into()], vec![]].map(|rhs| Alternative {
                    lhs,
                    rhs,
                    source: None,
                }));
                let bodies =
                    grammar.productions_of(lhs).iter().map(|&id| &grammar.production(id).rhs);
                pending.extend(bodies.filter(|rhs| all_nullable(rhs)).flatten());
            }
        }
        for (at, Alternative { lhs, rhs, source }) in
            std::mem::take(&mut self.alternatives).into_iter().enumerate()
        {
            let part = nonempty.get(&lhs.into()).copied();
            let mut variants = vec![Vec::new()];
            let is_spelled_out = padded.contains(&at) || part.is_some() && all_nullable(&rhs);
            for symbol in rhs {
                let optional = nonempty.get(&symbol).filter(|_| is_spelled_out);
                let without = optional.map(|_| variants.clone()).unwrap_or_default();
                variants
                    .iter_mut()
                    .for_each(|it| it.push(optional.map_or(symbol, |&part| part.into())));
                variants.extend(without);
                if variants.len() > 1 << MAX_EMPTY_PARTS || rewritten.len() > MAX_ALTERNATIVES {
                    return None;
                }
            }
            variants.retain(|variant| part.is_none() || !variant.is_empty());
            rewritten.extend(variants.into_iter().map(|rhs| Alternative {
                lhs: part.unwrap_or(lhs),
                rhs,
                source,
            }));
        }
        self.alternatives = rewritten;
        Some(())
    }
}
