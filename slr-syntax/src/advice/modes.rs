//! Follows the lexer's modes through the rules, to find a token that is never there when needed.
//!
//! For each nonterminal and each mode that it can begin in, this finds what it can leave in that
//! mode's place on the stack of modes. Wherever it loses track, any token may be there.

use std::collections::{BTreeMap, BTreeSet};

use slr_core::lexer::{ModeChange, Rule};
use slr_core::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};

use super::traps::{allows, alternatives};
use crate::Token;
use crate::ast::File;
use crate::diagnostic::Diagnostics;

/// It loses track of deeper stacks, and gives up after this many steps.
const DEEPEST: usize = 3;
const MOST_STEPS: usize = 200_000;

/// The top of the stack of modes, as far as it is known. Once it is empty, nothing more is.
#[derive(Clone, Copy, PartialOrd, Ord, PartialEq, Eq)]
enum Modes {
    Known { modes: [usize; DEEPEST], depth: usize },
    Lost,
}

impl Modes {
    const EMPTY: Self = Self::Known { modes: [0; DEEPEST], depth: 0 };

    fn pushed(self, mode: usize) -> Self {
        let Self::Known { mut modes, depth: depth @ ..DEEPEST } = self else { return Self::Lost };
        modes[depth] = mode;
        Self::Known { modes, depth: depth + 1 }
    }

    /// The current mode, and what is below it.
    fn split(self) -> Option<(usize, Self)> {
        let Self::Known { mut modes, depth } = self else { return None };
        let depth = depth.checked_sub(1)?;
        Some((std::mem::take(&mut modes[depth]), Self::Known { modes, depth }))
    }

    fn under(self, top: Self) -> Self {
        let Self::Known { modes, depth } = top else { return Self::Lost };
        modes[..depth].iter().fold(self, |stack, &mode| stack.pushed(mode))
    }
}

/// The mode that a phrase begins in, if it is known.
type FirstMode = Option<usize>;

#[derive(Default)]
struct Summary {
    exits: BTreeSet<Modes>,
    /// The productions that go on from those.
    readers: BTreeSet<(ProductionId, FirstMode)>,
}

struct Flow<'a> {
    grammar: &'a Grammar,
    tokens: &'a [Token],
    changes: BTreeMap<(Terminal, usize), ModeChange>,
    summaries: BTreeMap<(Nonterminal, FirstMode), Summary>,
    pending: BTreeSet<(ProductionId, FirstMode)>,
    /// By terminal: whether it is needed where it may be there.
    is_found: Vec<bool>,
    /// Where each terminal is first needed in vain.
    misses: BTreeMap<Terminal, (ProductionId, usize)>,
    steps: usize,
}

pub(crate) fn check(
    file: &File,
    grammar: &Grammar,
    tokens: &[Token],
    rules: &[Rule],
    diagnostics: &mut Diagnostics,
) {
    // A skip can change the mode anywhere.
    if file.modes.is_empty()
        || rules.iter().any(|it| it.terminal.is_none() && it.change != ModeChange::Stay)
    {
        return;
    }
    let changes = rules.iter().filter_map(|rule| Some(((rule.terminal?, rule.mode), rule.change)));
    let mut flow = Flow {
        grammar,
        tokens,
        changes: changes.collect(),
        summaries: BTreeMap::new(),
        pending: grammar.starts().iter().map(|start| (start.production, Some(0))).collect(),
        is_found: vec![false; tokens.len()],
        misses: BTreeMap::new(),
        steps: 0,
    };
    while let Some((production, entry)) = flow.pending.pop_last() {
        flow.follow(production, entry);
        if flow.steps > MOST_STEPS {
            return;
        }
    }

    let written: Vec<_> = alternatives(file).collect();
    for (&terminal, &(production, mode)) in &flow.misses {
        let Some(id) = grammar.production(production).alternative else { continue };
        let (rule, alternative) = written[id.index()];
        if flow.is_found[terminal.index()] || allows(rule, alternative) {
            continue;
        }
        let token = grammar.name(terminal);
        let (mode, home) = match mode.checked_sub(1).map(|at| &file.modes[at].name.text) {
            Some(name) => (name.as_str(), format!("in `mode {name}`")),
            None => ("main", "outside any `mode`".to_owned()),
        };
        let message = format!(
            "`{token}` can never be read here: the lexer is then in the mode `{mode}`, which lacks it; \
             write `token {token};` {home}"
        );
        diagnostics.warning(alternative.place, message);
    }
}

impl Flow<'_> {
    fn follow(&mut self, id: ProductionId, entry: FirstMode) {
        let production = self.grammar.production(id);
        let mut stacks = vec![entry.map_or(Modes::Lost, |mode| Modes::EMPTY.pushed(mode))];
        for &symbol in &production.rhs {
            self.steps += stacks.len();
            for stack in std::mem::take(&mut stacks) {
                match symbol {
                    Symbol::Terminal(terminal) => stacks.extend(self.read(terminal, stack, id)),
                    Symbol::Nonterminal(inner) => {
                        let (mode, below) = stack.split().unzip();
                        let summary = self.summary(inner, mode);
                        summary.readers.insert((id, entry));
                        let below = below.unwrap_or(Modes::Lost);
                        stacks.extend(summary.exits.iter().map(|&exit| below.under(exit)));
                    }
                }
            }
            stacks.sort_unstable();
            stacks.dedup();
        }
        let summary = self.summaries.entry((production.lhs, entry)).or_default();
        let known = summary.exits.len();
        summary.exits.extend(stacks);
        if summary.exits.len() > known {
            self.pending.extend(&summary.readers);
        }
    }

    fn summary(&mut self, nonterminal: Nonterminal, entry: FirstMode) -> &mut Summary {
        self.summaries.entry((nonterminal, entry)).or_insert_with(|| {
            let productions = self.grammar.productions_of(nonterminal);
            self.pending.extend(productions.iter().map(|&production| (production, entry)));
            Summary::default()
        })
    }

    /// The stack after `terminal`, unless the current mode lacks it.
    fn read(&mut self, terminal: Terminal, stack: Modes, id: ProductionId) -> Option<Modes> {
        if self.tokens[terminal.index()].is_layout {
            return Some(stack);
        }
        // Recovery passes over any tokens.
        let known = stack.split().filter(|_| self.grammar.error_terminal() != Some(terminal));
        let after =
            match known.map(|(mode, below)| (self.changes.get(&(terminal, mode)), mode, below)) {
                None => Modes::Lost,
                Some((Some(ModeChange::Stay), ..)) => stack,
                Some((Some(ModeChange::Push(mode)), ..)) => stack.pushed(*mode),
                Some((Some(ModeChange::Pop), _, below)) => below,
                Some((None, mode, _)) => {
                    self.misses.entry(terminal).or_insert((id, mode));
                    return None;
                }
            };
        self.is_found[terminal.index()] = true;
        Some(after)
    }
}
