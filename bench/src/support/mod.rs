//! What the workloads share.

pub(crate) mod lalrpop_input;
pub(crate) mod winnow_input;
pub(crate) mod writer;
