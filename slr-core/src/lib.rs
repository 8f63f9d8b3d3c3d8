//! Grammar analysis, LR automata, parse tables and lexer DFAs for the slr parser generator.
