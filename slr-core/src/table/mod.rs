//! ACTION and GOTO tables: the plain one of the textbook, and the passes that make it fast.

mod loops;
mod plain;

pub use loops::EndlessReduction;
pub use plain::{Action, Table};
