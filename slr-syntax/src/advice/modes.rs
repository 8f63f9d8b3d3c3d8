//! Follows the lexer's modes through the rules, to find a token that is never there when needed.
//!
//! For each nonterminal and each mode that it can begin in, this finds what it can leave in that
//! mode's place on the stack of modes. Wherever it loses track, any token may be there.

use std::collections::{BTreeSet, HashMap};

use slr_core::__private::sorted_set;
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

/// A production, begun in some mode.
type Attempt = (ProductionId, FirstMode);

/// What is known of a nonterminal that is begun in some mode.
#[derive(Default)]
struct Summary {
    /// What it can leave in that mode's place.
    exits: Vec<Modes>,
    /// The productions that go on from those.
    readers: BTreeSet<Attempt>,
}

struct Flow<'a> {
    grammar: &'a Grammar,
    tokens: &'a [Token],
    /// By terminal: how the lexer matches it, in each mode that has it.
    rules: Vec<Vec<&'a Rule>>,
    summaries: HashMap<(Nonterminal, FirstMode), Summary>,
    pending: BTreeSet<Attempt>,
    /// By terminal: whether it is needed where it may be there.
    is_found: Vec<bool>,
    /// By terminal: the production and the mode in which it is first needed in vain.
    misses: Vec<Option<(ProductionId, usize)>>,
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
    let mut flow = Flow {
        grammar,
        tokens,
        rules: vec![Vec::new(); tokens.len()],
        summaries: HashMap::new(),
        pending: BTreeSet::new(),
        is_found: vec![false; tokens.len()],
        misses: vec![None; tokens.len()],
        steps: 0,
    };
    for rule in rules {
        if let Some(terminal) = rule.terminal {
            flow.rules[terminal.index()].push(rule);
        }
    }
    flow.pending.extend(grammar.starts().iter().map(|start| (start.production, Some(0))));
    while let Some((production, entry)) = flow.pending.pop_last() {
        flow.follow(production, entry);
        if flow.steps > MOST_STEPS {
            return;
        }
    }

    let written = alternatives(file);
    for terminal in grammar.terminals() {
        let Some((production, mode)) = flow.misses[terminal.index()] else { continue };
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
            stacks = sorted_set(stacks);
        }
        let summary = self.summaries.entry((production.lhs, entry)).or_default();
        let known = summary.exits.len();
        stacks.append(&mut summary.exits);
        summary.exits = sorted_set(stacks);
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
        let mut after = Modes::Lost;
        if let Some((mode, below)) = known {
            let Some(rule) = self.rules[terminal.index()].iter().find(|rule| rule.mode == mode)
            else {
                self.misses[terminal.index()].get_or_insert((id, mode));
                return None;
            };
            after = match rule.change {
                ModeChange::Stay => stack,
                ModeChange::Push(next) if rule.replaces_mode => below.pushed(next),
                ModeChange::Push(next) => stack.pushed(next),
                ModeChange::Pop => below,
            };
        }
        self.is_found[terminal.index()] = true;
        Some(after)
    }
}
