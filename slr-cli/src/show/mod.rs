//! The commands that print a part of the construction.

pub(crate) mod check;
pub(crate) mod dot;
pub(crate) mod items;
pub(crate) mod sets;
pub(crate) mod table;
pub(crate) mod trace;
