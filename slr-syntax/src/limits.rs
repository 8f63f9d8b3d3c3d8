//! Bounds on a grammar's size, far above real ones. They keep a mistake from hanging the compiler
//! or overflowing its stack. docs/language.md lists them for users.

/// Brackets within brackets, anywhere in the macro.
pub(crate) const MAX_BRACKET_NESTING: usize = 200;
/// Groups, arguments and operators within one symbol, as written.
pub(crate) const MAX_SYMBOL_NESTING: usize = 32;
/// The same after inline rules and arguments are put in.
pub(crate) const MAX_EXPANDED_NESTING: usize = 64;
/// The parts of one alternative after that.
pub(crate) const MAX_EXPANDED_SIZE: usize = 10_000;
/// Levels in a Rust type, and its tokens outside brackets.
pub(crate) const MAX_TYPE_NESTING: usize = 32;
pub(crate) const MAX_TYPE_LENGTH: usize = 1_000;
/// Instances of parameterised rules.
pub(crate) const MAX_INSTANCES: usize = 5_000;
/// Productions, and the parts of all alternatives, after everything is expanded.
pub(crate) const MAX_PRODUCTIONS: usize = 50_000;
pub(crate) const MAX_TOTAL_SIZE: usize = 500_000;
