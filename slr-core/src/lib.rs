//! LR parsing theory as a library: grammars, FIRST and FOLLOW, automata, tables and conflicts.
//!
//! This is the construction behind `slr_grammar!` and the `slr` command. It knows nothing of Rust
//! syntax or source positions.
//!
//! ```
//! use slr_core::{Algorithm, Analysis, Automaton, GrammarBuilder, Interpreter, Origin, Table};
//!
//! // A → ( A ) | a
//! let mut builder = GrammarBuilder::new();
//! let [open, close, letter] = ["(", ")", "a"].map(|name| builder.terminal(name));
//! let nested = builder.nonterminal("A", Origin::Rule);
//! builder.production(nested, vec![open.into(), nested.into(), close.into()]);
//! builder.production(nested, vec![letter.into()]);
//! let grammar = builder.build(&[nested]);
//!
//! let automaton = Automaton::new(&grammar, &Analysis::new(&grammar), Algorithm::Lr0)?;
//! let table = Table::new(&grammar, &automaton);
//! assert_eq!((automaton.states().len(), table.conflicts().len()), (6, 0));
//!
//! let run = Interpreter::new(&grammar, &table, 0).run(&[open, letter]);
//! assert_eq!(run.rejection.unwrap().expected, [close]);
//! # Ok::<(), slr_core::TooManyStates>(())
//! ```
//!
//! # Glossary
//!
//! | Word | Meaning |
//! |---|---|
//! | terminal | A kind of token. [`Terminal::END`] stands for the end of the input |
//! | nonterminal | A kind of phrase, defined by productions |
//! | alternative | A right-hand side as its author wrote it, perhaps with optional parts |
//! | production | `A → α` in plain BNF; one alternative may give many |
//! | item | A production with a dot after the part already read |
//! | kernel | The items of a state whose dot has moved; its closure adds the rest |
//! | lookahead | The next token; for a reduction, the set of those that allow it |
//! | conflict | A state and a lookahead with more than one move |
//! | fork | Such a cell that `#[fork]` accepts: the parser tries each of its moves |
//! | reading | One way through the forks of an input. The first that parses all of it wins |
//! | host | A production in which a repetition is being read, and whose attributes reach it |
//! | tail | A nonterminal for the rest of an alternative that has too many optional parts to spell out |
//! | trail | The choices that an alternative's tails have noted, for its action to read |
//! | idle | Said of a reduction with no action to run and no value to move |
//! | fused | Said of a state that can only reduce: it has no row, and its number names the production |
//! | strand | A part of the lexer's automaton that matches on its own: a lazy branch of a pattern, or the rest |
//!
//! # Passes
//!
//! | Pass | What holds after it |
//! |---|---|
//! | [`GrammarBuilder::build`] | The grammar is augmented, and each production has its precedence |
//! | [`Analysis::new`] | Nullable, FIRST and FOLLOW are known |
//! | [`Automaton::new`] | States have their textbook numbers, and reductions their lookaheads |
//! | [`Table::new`] | Each cell has one move, and the conflicts are listed |
//! | [`PackedTable::new`] | Idle reductions are gone, and the table is in the driver's format |
//! | [`explain()`] | Each cause of conflicts has a message, with an example and a checked fix |
//!
//! Cargo builds procedural macros without optimisation, so the hot loops here work on flat arrays
//! and bit sets. Limits count steps and never time, and no result depends on the order of a hash
//! table, so every result is repeatable.

mod analysis;
mod automaton;
mod bitset;
mod conflict;
mod digraph;
mod explain;
mod grammar;
mod guide;
mod ids;
mod interpreter;
mod item;
pub mod lexer;
mod packing;
mod prose;
mod reading;
mod sorting;
mod table;

pub use analysis::Analysis;
pub use automaton::{Algorithm, Automaton, MAX_STATES, Reduction, Row, State, TooManyStates};
pub use bitset::TerminalSet;
pub use conflict::{Conflict, ConflictCounts, ConflictKind};
#[doc(hidden)]
pub use explain::explain_forks;
pub use explain::{
    Case, Edit, Example, Explanation, Notation, Piece, Position, Repetition, explain,
};
#[doc(hidden)]
pub use grammar::Remark;
pub use grammar::{
    Alternative, Associativity, Fork, Grammar, GrammarBuilder, Origin, Precedence, Prefer,
    Production, Start,
};
pub use ids::{AlternativeId, Nonterminal, ProductionId, StateId, Symbol, Terminal};
pub use interpreter::{Interpreter, Rejection, Run};
pub use item::{Item, closure, goto};
#[doc(hidden)]
pub use packing::Numbers;
pub use table::{Action, EndlessReduction, ForkedCell, PackedTable, Table, Tuning};

/// What the other crates of slr share with this one. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::digraph::{flood, reachable};
    pub use crate::explain::explain_with;
    pub use crate::guide::{Guide, StateGuide, TokenFacts};
    pub use crate::prose::{words, wrap};
    pub use crate::sorting::{grouped, sort_by_key, sorted_set};
}
