//! Reads and checks the grammar language of the slr parser generator.
