//! Turns conflicts into messages.

use std::collections::BTreeMap;
use std::fmt;

use crate::{Analysis, Automaton, ConflictKind, Grammar, Origin, ProductionId, Table, Terminal};

/// The language that the grammar was written in, which decides how a fix is spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// `slr_grammar!`: `left "+";`
    Slr,
    /// yacc or Bison: `%left '+'`
    Yacc,
    /// Textbook BNF, which has no declarations: `--algorithm lalr`
    Bnf,
}

/// Conflicts with one cause. `Display` gives a headline and then the body of the message.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The production at fault: the one that would be reduced, or the later of two.
    pub production: ProductionId,
    /// The kind of the conflicts.
    pub kind: ConflictKind,
    /// Their indices in [`Table::conflicts`].
    pub conflicts: Vec<usize>,
    message: String,
}

impl fmt::Display for Explanation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

/// Explains every conflict of `table`, in the order of the productions at fault.
pub fn explain(
    grammar: &Grammar,
    _analysis: &Analysis,
    automaton: &Automaton,
    table: &Table,
    _notation: Notation,
) -> Vec<Explanation> {
    let mut groups: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (at, conflict) in table.conflicts().iter().enumerate() {
        for &production in &conflict.reductions[usize::from(!conflict.shifts)..] {
            groups.entry((production, conflict.kind())).or_default().push(at);
        }
    }
    let describe = |((production, kind), conflicts): (_, Vec<usize>)| {
        let conflict = &table.conflicts()[conflicts[0]];
        let token = match conflict.lookahead {
            Terminal::END => "end of input",
            token => grammar.name(token),
        };
        let mut message = format!("{kind} conflict on {token}");
        for item in conflict.items(grammar, automaton) {
            if grammar.origin(grammar.production(item.production).lhs) != Origin::Augmented {
                message += &format!("\n    {}", item.text(grammar));
            }
        }
        Explanation { production, kind, conflicts, message }
    };
    groups.into_iter().map(describe).collect()
}
