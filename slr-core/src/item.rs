//! LR(0) items, with the textbook's closure and goto.

use crate::{Grammar, ProductionId, Symbol};

/// A production with a dot in it: how much of it has been read.
#[derive(Clone, Copy, Debug, PartialOrd, Ord, PartialEq, Eq, Hash)]
pub struct Item {
    /// The production.
    pub production: ProductionId,
    /// The number of symbols before the dot.
    pub dot: u32,
}

impl Item {
    /// The item with the dot at the end of `production`.
    pub(crate) fn complete(grammar: &Grammar, production: ProductionId) -> Self {
        Self { production, dot: grammar.production(production).rhs.len() as u32 }
    }

    /// The symbol after the dot, unless the item is complete.
    pub fn next_symbol(self, grammar: &Grammar) -> Option<Symbol> {
        self.rest(grammar).first().copied()
    }

    /// All symbols after the dot.
    pub fn rest(self, grammar: &Grammar) -> &[Symbol] {
        &grammar.production(self.production).rhs[self.dot as usize..]
    }

    /// The item with the dot one symbol further on.
    pub fn advanced(self) -> Self {
        Self { dot: self.dot + 1, ..self }
    }

    /// The item on one line: `E → E • + T`.
    pub fn text(self, grammar: &Grammar) -> String {
        let production = grammar.production(self.production);
        let mut words = grammar.names(&production.rhs);
        words.insert(self.dot as usize, "•");
        format!("{} → {}", grammar.name(production.lhs), words.join(" "))
    }
}

/// `kernel`, followed breadth first by the productions of each nonterminal after a dot.
pub fn closure(grammar: &Grammar, kernel: &[Item]) -> Vec<Item> {
    let mut items = kernel.to_vec();
    let mut expanded = vec![false; grammar.nonterminals.len()];
    let mut at = 0;
    while at < items.len() {
        if let Some(Symbol::Nonterminal(next)) = items[at].next_symbol(grammar)
            && !std::mem::replace(&mut expanded[next.index()], true)
        {
            let productions = grammar.productions_of(next).iter();
            items.extend(productions.map(|&production| Item { production, dot: 0 }));
        }
        at += 1;
    }
    items
}

/// The closed item set that `items` lead to on `symbol`.
pub fn goto(grammar: &Grammar, items: &[Item], symbol: Symbol) -> Vec<Item> {
    let moved = items.iter().filter(|item| item.next_symbol(grammar) == Some(symbol));
    closure(grammar, &moved.map(|item| item.advanced()).collect::<Vec<_>>())
}
