//! What the binaries share: choosing contenders, checking them, timing them and printing tables.

pub mod heap;
mod options;
mod table;
mod timings;
mod workload;

pub use options::Options;
pub use table::Table;
pub use timings::Timings;
pub use workload::{BASELINE, Contender, SUBJECT, Workload};
