//! ACTION and GOTO tables: the plain one of the textbook, and the passes that make it fast.

mod bypass;
mod compact;
mod loops;
mod packed;
mod plain;

pub use loops::EndlessReduction;
pub use packed::{PackedTable, Tuning};
pub use plain::{Action, ForkedCell, Table};
