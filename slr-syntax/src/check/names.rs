//! What the names in rules mean.

use std::collections::HashMap;

use crate::ast::{Rule, Symbol, SymbolKind};

pub(crate) struct Names {
    /// By name: the index of its first rule.
    pub(crate) rules: HashMap<String, usize>,
    /// The indices of the start rules.
    pub(crate) starts: Vec<usize>,
    /// By rule: making its instances would never end.
    pub(crate) is_endless: Vec<bool>,
}

impl Names {
    /// The index of the rule that `symbol` names, inside `host`.
    pub(super) fn rule_of(&self, symbol: &Symbol, host: &Rule) -> Option<usize> {
        let SymbolKind::Name(name, _) = &symbol.kind else { return None };
        self.rules.get(name).copied().filter(|_| host.parameter(name).is_none())
    }
}
