//! Finds what an author most likely did not mean.
//!
//! | Module | Finds |
//! |---|---|
//! | `slips` | A forgotten type or action. rustc would refuse it too, but in its own terms and at each use |
//! | `traps` | What compiles, and means something else than it seems to |
//! | `modes` | A token that is only ever needed in a mode that lacks it |
//!
//! All stay silent where they cannot be sure.

mod evidence;
pub(crate) mod modes;
pub(crate) mod slips;
pub(crate) mod traps;
mod values;
