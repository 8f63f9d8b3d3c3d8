//! The procedural macro behind slr_grammar!.
