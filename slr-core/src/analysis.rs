//! What can be said of a grammar's symbols before any automaton is built.

use crate::digraph::{propagate, reachable, reaches_cycle};
use crate::{Grammar, Nonterminal, Production, ProductionId, Symbol, Terminal, TerminalSet};

/// Nullable, FIRST and FOLLOW for each nonterminal, and whether it is of any use.
#[derive(Clone, Debug)]
pub struct Analysis {
    nullable: Vec<bool>,
    productive: Vec<bool>,
    reachable: Vec<bool>,
    first: Vec<TerminalSet>,
    follow: Vec<TerminalSet>,
}

impl Analysis {
    /// Analyses `grammar`, in time linear in its size.
    pub fn new(grammar: &Grammar) -> Self {
        let empty = vec![grammar.no_terminals(); grammar.nonterminals.len()];
        let mut analysis = Self {
            nullable: derives(grammar, Text::Empty),
            productive: derives(grammar, Text::Any),
            reachable: reachable_through(grammar, &|_| true),
            first: empty.clone(),
            follow: empty,
        };
        analysis.find_first(grammar);
        analysis.find_follow(grammar);
        analysis
    }

    /// Whether `symbol` derives the empty string.
    #[inline(always)]
    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(nonterminal) if self.nullable[nonterminal.index()])
    }

    /// Whether `nonterminal` derives any string of terminals.
    pub fn is_productive(&self, nonterminal: Nonterminal) -> bool {
        self.productive[nonterminal.index()]
    }

    /// Whether a start symbol leads to `nonterminal`.
    pub fn is_reachable(&self, nonterminal: Nonterminal) -> bool {
        self.reachable[nonterminal.index()]
    }

    /// The terminals that `nonterminal` can begin with.
    pub fn first(&self, nonterminal: Nonterminal) -> &TerminalSet {
        &self.first[nonterminal.index()]
    }

    /// The terminals that can come after `nonterminal`. Unreachable rules add nothing.
    pub fn follow(&self, nonterminal: Nonterminal) -> &TerminalSet {
        &self.follow[nonterminal.index()]
    }

    /// Adds FIRST of `symbols` to `set`, and says whether they can all be empty.
    pub fn add_first(&self, symbols: &[Symbol], set: &mut TerminalSet) -> bool {
        for &symbol in symbols {
            match symbol {
                Symbol::Terminal(terminal) => set.insert(terminal),
                Symbol::Nonterminal(nonterminal) => _ = set.union_with(self.first(nonterminal)),
            }
            if !self.is_nullable(symbol) {
                return false;
            }
        }
        true
    }

    /// Cycles by which a nonterminal derives just itself, each as the productions applied. They
    /// share no nonterminal, and there are none only if the grammar has no such derivation.
    pub fn cycles(&self, grammar: &Grammar) -> Vec<Vec<ProductionId>> {
        let mut edges = vec![Vec::new(); grammar.nonterminals.len()];
        let mut labels = vec![Vec::new(); edges.len()];
        for (id, production) in grammar.productions() {
            let solid = production.rhs.iter().filter(|&&symbol| !self.is_nullable(symbol)).count();
            for &symbol in &production.rhs {
                if let Symbol::Nonterminal(next) = symbol
                    && solid == usize::from(!self.is_nullable(symbol))
                {
                    edges[production.lhs.index()].push(next.0);
                    labels[production.lhs.index()].push(id);
                }
            }
        }
        let cyclic = reaches_cycle(&edges);
        let mut visited = vec![false; edges.len()];
        let mut cycles = Vec::new();
        for mut node in (0..edges.len()).filter(|&node| cyclic[node]) {
            let mut walk = Vec::new();
            while !std::mem::replace(&mut visited[node], true)
                && let Some(edge) = edges[node].iter().position(|&next| cyclic[next as usize])
            {
                walk.push(labels[node][edge]);
                node = edges[node][edge] as usize;
            }
            if let Some(from) =
                walk.iter().position(|&id| grammar.production(id).lhs.index() == node)
            {
                cycles.push(walk.split_off(from));
            }
        }
        cycles
    }

    fn find_first(&mut self, grammar: &Grammar) {
        let mut begins_with = vec![Vec::new(); self.first.len()];
        for production in &grammar.productions {
            let lhs = production.lhs.index();
            for &symbol in &production.rhs {
                match symbol {
                    Symbol::Terminal(terminal) => self.first[lhs].insert(terminal),
                    Symbol::Nonterminal(nonterminal) => begins_with[lhs].push(nonterminal.0),
                }
                if !self.is_nullable(symbol) {
                    break;
                }
            }
        }
        propagate(&begins_with, &mut self.first);
    }

    fn find_follow(&mut self, grammar: &Grammar) {
        let mut follow = std::mem::take(&mut self.follow);
        let mut ends = vec![Vec::new(); follow.len()];
        for start in &grammar.starts {
            follow[grammar.production(start.production).lhs.index()].insert(Terminal::END);
        }
        for production in grammar.productions.iter().filter(|rule| self.is_reachable(rule.lhs)) {
            // Going backwards, FIRST of the rest grows by one symbol at a time.
            let (mut first_of_rest, mut rest_is_nullable) = (grammar.no_terminals(), true);
            for &symbol in production.rhs.iter().rev() {
                if let Symbol::Nonterminal(inner) = symbol {
                    follow[inner.index()].union_with(&first_of_rest);
                    if rest_is_nullable {
                        ends[inner.index()].push(production.lhs.0);
                    }
                }
                if !self.is_nullable(symbol) {
                    first_of_rest.0.clear();
                }
                rest_is_nullable &= self.add_first(&[symbol], &mut first_of_rest);
            }
        }
        propagate(&ends, &mut follow);
        self.follow = follow;
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Text {
    Empty,
    Any,
}

/// Which nonterminals derive `text`. Each production counts down the symbols that it waits for.
fn derives(grammar: &Grammar, text: Text) -> Vec<bool> {
    let mut waiting = vec![0_usize; grammar.productions.len()];
    let mut users = vec![Vec::new(); grammar.nonterminals.len()];
    for (at, production) in grammar.productions.iter().enumerate() {
        for symbol in &production.rhs {
            match symbol {
                Symbol::Terminal(_) if text == Text::Any => continue,
                Symbol::Terminal(_) => {}
                Symbol::Nonterminal(inner) => users[inner.index()].push(at),
            }
            waiting[at] += 1;
        }
    }
    let mut ready: Vec<_> = (0..waiting.len()).filter(|&at| waiting[at] == 0).collect();
    let mut found = vec![false; users.len()];
    while let Some(at) = ready.pop() {
        let lhs = grammar.productions[at].lhs.index();
        if !std::mem::replace(&mut found[lhs], true) {
            for &user in &users[lhs] {
                waiting[user] -= 1;
                if waiting[user] == 0 {
                    ready.push(user);
                }
            }
        }
    }
    found
}

/// Which nonterminals a start symbol leads to by the productions that are `open`.
pub(crate) fn reachable_through(
    grammar: &Grammar,
    open: &dyn Fn(&Production) -> bool,
) -> Vec<bool> {
    let mut uses = vec![Vec::new(); grammar.nonterminals.len()];
    for production in grammar.productions.iter().filter(|it| open(it)) {
        uses[production.lhs.index()].extend(production.nonterminals().map(Nonterminal::index));
    }
    let roots = grammar.starts.iter().map(|start| grammar.production(start.production).lhs.index());
    reachable(&uses, roots.collect())
}
