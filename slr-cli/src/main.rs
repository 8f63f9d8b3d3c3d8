//! The `slr` command.

fn main() {}
