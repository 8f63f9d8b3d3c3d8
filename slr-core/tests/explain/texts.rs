//! The exact words for the classic cases.

use slr_core::{Algorithm, Notation};

use crate::claims::check;
use crate::draft::Draft;

#[track_caller]
fn assert_first(grammar: &str, algorithm: Algorithm, notation: Notation, expected: &str) {
    let found = format!("\n{}", check(&Draft::new(grammar, algorithm), notation)[0]);
    assert!(found == expected, "the message is now:{found}\nEND");
}

#[test]
fn an_operator_needs_precedence() {
    let grammar = r#"E -> "n" | E "+" E"#;
    let expected = r#"
shift/reduce conflict on "+": the grammar is ambiguous
With "+" next, the parser has two moves:
    reduce: E → E "+" E •  (line 1)
    shift:  E → E • "+" E  (line 1)
This input has two parses:
    E "+" E • "+" E
    reduce: [E: [E: E "+" E •] "+" E]
                ^^^^^^^^^^^^^^
    shift:  [E: E "+" [E: E • "+" E]]
                      ^^^^^^^^^^^^^^
help: to take the parse that reduces, declare:
    left "+";"#;
    assert_first(grammar, Algorithm::Slr, Notation::Slr, expected);
}

#[test]
fn all_operators_get_their_customary_levels_at_once() {
    let grammar = r#"E -> E "*" E | E "^" E | E "+" E | E "-" E | "-" E | "n""#;
    let expected = r#"
shift/reduce conflict on "*", "^", "+" and "-": the grammar is ambiguous
With "*" next, the parser has two moves:
    reduce: E → E "*" E •  (line 1)
    shift:  E → E • "*" E  (line 1)
This input has two parses:
    E "*" E • "*" E
    reduce: [E: [E: E "*" E •] "*" E]
                ^^^^^^^^^^^^^^
    shift:  [E: E "*" [E: E • "*" E]]
                      ^^^^^^^^^^^^^^
The fix below also mends 4 other alternatives.
The order of its levels is a guess from other languages, so check it.
help: to let precedence choose, declare these (later lines bind tighter):
    left "+" "-";
    left "*";
    precedence UNARY;
    right "^";
and begin `E = "-" E` (line 1) with:
    #[prec(UNARY)]"#;
    assert_first(grammar, Algorithm::Slr, Notation::Slr, expected);
}

#[test]
fn a_token_that_has_a_level_is_not_declared_again() {
    let grammar = r#"left "+" ; E -> E "+" E | E "*" E | "n""#;
    let expected = r#"
shift/reduce conflict on "*" and "+": the grammar is ambiguous
With "*" next, the parser has two moves:
    reduce: E → E "*" E •  (line 2)
    shift:  E → E • "*" E  (line 2)
This input has two parses:
    E "*" E • "*" E
    reduce: [E: [E: E "*" E •] "*" E]
                ^^^^^^^^^^^^^^
    shift:  [E: E "*" [E: E • "*" E]]
                      ^^^^^^^^^^^^^^
The fix below also mends 1 other alternative.
The order of its levels is a guess from other languages, so check it.
help: to take the parse that reduces, add after the other precedence lines:
    left "*";"#;
    assert_first(grammar, Algorithm::Slr, Notation::Slr, expected);
}

#[test]
fn new_operators_go_among_the_lines_that_there_are() {
    let grammar = r#"left "+" ; right "^" ;
        E -> E "+" E | E "^" E | E "==" E | E "*" E | E "-" E | "n""#;
    let expected = r#"
help: to let precedence choose, add before the other precedence lines:
    left "==";
and add after the line that declares "+":
    left "*";
and extend the line that declares "+":
    left "+" "-";"#;
    let found = check(&Draft::new(grammar, Algorithm::Slr), Notation::Slr)[0].to_string();
    assert!(found.ends_with(expected), "{found}");
}

#[test]
fn a_level_without_associativity_gets_one() {
    let grammar = r#"precedence "+" "-" ; E -> E "+" E | "n""#;
    let expected = r#"
shift/reduce conflict on "+": the grammar is ambiguous
With "+" next, the parser has two moves:
    reduce: E → E "+" E •  (line 2)
    shift:  E → E • "+" E  (line 2)
This input has two parses:
    E "+" E • "+" E
    reduce: [E: [E: E "+" E •] "+" E]
                ^^^^^^^^^^^^^^
    shift:  [E: E "+" [E: E • "+" E]]
                      ^^^^^^^^^^^^^^
help: to take the parse that reduces, give the line that declares "+" an associativity:
    left "+" "-";"#;
    assert_first(grammar, Algorithm::Slr, Notation::Slr, expected);
}

#[test]
fn an_operator_behind_a_rule_is_inlined() {
    let grammar = r#"left "+" ; left "*" ; E -> E Op E | "n" ; Op -> "+" | "*""#;
    let expected = r#"
shift/reduce conflict on "+" and "*": the grammar is ambiguous
With "+" next, the parser has two moves:
    reduce: E → E Op E •  (line 3)
    shift:  Op → • "+"  (line 4)
This input has two parses:
    E Op E • "+" E
    reduce: [E: [E: E Op E •] [Op: "+"] E]
                ^^^^^^^^^^^^^
    shift:  [E: E Op [E: E [Op: • "+"] E]]
                           ^^^^^^^^^^^
help: to let precedence choose, put this before the rule `Op`:
    #[inline]"#;
    assert_first(grammar, Algorithm::Slr, Notation::Slr, expected);
}

#[test]
fn juxtaposition_gets_a_level() {
    let grammar = r#"left "n" ; E -> E E | "n""#;
    let expected = r#"
shift/reduce conflict on "n": the grammar is ambiguous
With "n" next, the parser has two moves:
    reduce: E → E E •  (line 2)
    shift:  E → • "n"  (line 2)
This input has two parses:
    E E • "n"
    reduce: [E: [E: E E •] [E: "n"]]
                ^^^^^^^^^^
    shift:  [E: E [E: E [E: • "n"]]]
                        ^^^^^^^^^^
The order of its levels is a guess from other languages, so check it.
help: to take the parse that reduces, add after the other precedence lines:
    left APPLY;
and begin this alternative with:
    #[prec(APPLY)]"#;
    assert_first(grammar, Algorithm::Slr, Notation::Slr, expected);
}

#[test]
fn the_dangling_else_prefers_to_shift() {
    let grammar =
        r#"Stmt -> "if" "cond" "then" Stmt | "if" "cond" "then" Stmt "else" Stmt | "other""#;
    let expected = r#"
shift/reduce conflict on "else": the grammar is ambiguous
With "else" next, the parser has two moves:
    reduce: Stmt → "if" "cond" "then" Stmt •  (line 1)
    shift:  Stmt → "if" "cond" "then" Stmt • "else" Stmt  (line 1)
This input has two parses:
    "if" "cond" "then" "if" "cond" "then" Stmt • "else" Stmt
    reduce: [Stmt: "if" "cond" "then" [Stmt: "if" "cond" "then" Stmt •] "else" Stmt]
                                      ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
    shift:  [Stmt: "if" "cond" "then" [Stmt: "if" "cond" "then" Stmt • "else" Stmt]]
                                      ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
help: to take the parse that shifts, begin this alternative with:
    #[prefer(shift)]"#;
    assert_first(grammar, Algorithm::Slr, Notation::Slr, expected);
}

#[test]
fn yacc_settles_the_dangling_else_by_precedence() {
    let grammar = "stmt -> IF THEN stmt | IF THEN stmt ELSE stmt | OTHER";
    let expected = "
shift/reduce conflict on ELSE: the grammar is ambiguous
With ELSE next, the parser has two moves:
    reduce: stmt → IF THEN stmt •  (line 1)
    shift:  stmt → IF THEN stmt • ELSE stmt  (line 1)
This input has two parses:
    IF THEN IF THEN stmt • ELSE stmt
    reduce: [stmt: IF THEN [stmt: IF THEN stmt •] ELSE stmt]
                           ^^^^^^^^^^^^^^^^^^^^^^
    shift:  [stmt: IF THEN [stmt: IF THEN stmt • ELSE stmt]]
                           ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
help: to take the parse that shifts, declare these (later lines bind tighter):
    %precedence THEN
    %precedence ELSE";
    assert_first(grammar, Algorithm::Lalr, Notation::Yacc, expected);
}

#[test]
fn lr0_ignores_the_lookahead() {
    let grammar = "E -> T + E | T ; T -> id";
    let expected = "
shift/reduce conflict on +: LR(0) is too weak here
With + next, the parser has two moves:
    reduce: E → T •  (line 1)
    shift:  E → T • + E  (line 1)
LR(0) reduces without looking at the next token.
But + is not in FOLLOW(E), so it cannot follow `E` here:
    T • +
help: to remove the conflict, ask for SLR(1):
    --algorithm slr";
    assert_first(grammar, Algorithm::Lr0, Notation::Bnf, expected);
}

#[test]
fn follow_is_too_coarse() {
    let grammar = r#"S -> L "=" R | R ; L -> "*" R | "id" ; R -> L"#;
    let expected = r#"
shift/reduce conflict on "=": SLR(1) is too weak here
With "=" next, the parser has two moves:
    reduce: R → L •  (line 3)
    shift:  S → L • "=" R  (line 1)
SLR(1) reduces to `R` on every token in FOLLOW(R). That includes "=", because `R` can end
`L`, and "=" can come after `L` in:
    S = L "=" R  (line 1)
But "=" cannot follow `R` here:
    L • "="
help: to remove the conflict, ask for LALR(1) at the top of the grammar:
    #![algorithm(lalr)]"#;
    assert_first(grammar, Algorithm::Slr, Notation::Slr, expected);
}

#[test]
fn an_empty_rule_stays_in_the_prefix() {
    // Without the first `E`, the example would be a place where "i" does follow one.
    let grammar = r#"S -> "a" E "i" | "a" E E "o" ; E -> "#;
    let found = check(&Draft::new(grammar, Algorithm::Slr), Notation::Slr)[0].to_string();
    assert!(found.contains("here:\n    \"a\" E • \"i\""), "{found}");
}

#[test]
fn lalr_merges_two_states() {
    let grammar = r#"S -> "a" A "d" | "b" B "d" | "a" B "e" | "b" A "e" ; A -> "c" ; B -> "c""#;
    let expected = r#"
reduce/reduce conflict on "d" and "e": LALR(1) is too weak here
With "d" next, the parser has two moves:
    reduce 1: B → "c" •  (line 3)
    reduce 2: A → "c" •  (line 2)
LALR(1) merges the two places below into one state, and so forgets the earlier input that
decides the move:
    reduce 1: "b" "c" • "d"
              ^^^
    reduce 2: "a" "c" • "d"
              ^^^
help: to remove the conflict, ask for IELR(1) at the top of the grammar:
    #![algorithm(ielr)]"#;
    assert_first(grammar, Algorithm::Lalr, Notation::Slr, expected);
}

#[test]
fn inlining_puts_off_the_choice() {
    let grammar = r#"S -> Label ":" "x" | NAME ":" "=" ; Label -> NAME"#;
    let expected = r#"
shift/reduce conflict on ":": more lookahead may be needed
With ":" next, the parser has two moves:
    reduce: Label → NAME •  (line 2)
    shift:  S → NAME • ":" "="  (line 1)
These inputs agree up to and including ":", but need different moves:
    reduce: NAME • ":" "x"
                       ^^^
    shift:  NAME • ":" "="
                       ^^^
help: to put off the choice, put this before the rule `Label`:
    #[inline]"#;
    assert_first(grammar, Algorithm::Slr, Notation::Slr, expected);
}

#[test]
fn palindromes_need_a_fork() {
    let grammar = r#"S -> "a" S "a" | "b" S "b" | ε"#;
    let expected = r#"
shift/reduce conflict on "a" and "b": more lookahead may be needed
With "a" next, the parser has two moves:
    reduce: S → •  (line 1)
    shift:  S → • "a" S "a"  (line 1)
These inputs agree up to and including "a", but need different moves:
    reduce: "a" • "a"
    shift:  "a" • "a" "a" "a"
                      ^^^^^^^
help: to let the parser try both moves, begin this alternative with:
    #[fork]"#;
    assert_first(grammar, Algorithm::Lalr, Notation::Slr, expected);
}

#[test]
fn two_reductions_at_the_end_of_the_input() {
    let grammar = r#"S -> A | B ; A -> "c" ; B -> "c""#;
    let expected = r#"
reduce/reduce conflict on end of input and "c": the grammar is ambiguous
With end of input next, the parser has two moves:
    reduce 1: B → "c" •  (line 3)
    reduce 2: A → "c" •  (line 2)
This input has two parses:
    "c" •
    reduce 1: [S: [B: "c" •]]
                  ^^^^^^^^^^
    reduce 2: [S: [A: "c" •]]
                  ^^^^^^^^^^
If both moves of a fork lead to a parse, the one written first wins.
help: to let the parser try both moves, begin this alternative with:
    #[fork]"#;
    assert_first(grammar, Algorithm::Lr0, Notation::Slr, expected);
}

#[test]
fn a_repetition_has_brackets_without_a_name() {
    let grammar =
        r#"S -> Line+ ; Line+ -> Line | Line+ Line ; Line -> "a"+ ; "a"+ -> "a" | "a"+ "a""#;
    let expected = r#"
shift/reduce conflict on "a": the grammar is ambiguous
With "a" next, the parser has two moves:
    reduce: Line → "a"+ •  (line 3)
    shift:  "a"+ → "a"+ • "a"  (line 3, in `Line = "a"+`)
This input has two parses:
    "a" • "a"
    reduce: [Line: "a" •] [Line: "a"]
            ^^^^^^^^^^^^^
    shift:  [Line: ["a" • "a"]]
                   ^^^^^^^^^^^
help: to take the parse that shifts, begin this alternative with:
    #[prefer(shift)]"#;
    assert_first(grammar, Algorithm::Slr, Notation::Slr, expected);
}

#[test]
fn a_tail_goes_by_its_rule() {
    let grammar = r#"S -> "if" …S | "x" ; …S -> S | S "else" S"#;
    let expected = r#"
shift/reduce conflict on "else": the grammar is ambiguous
With "else" next, the parser has two moves:
    reduce: S → … S •  (line 2, in `S = S`)
    shift:  S → … S • "else" S  (line 2, in `S = S "else" S`)
This input has two parses:
    "if" "if" S • "else" S
    reduce: [S: "if" [S: "if" S •] "else" S]
    shift:  [S: "if" [S: "if" S • "else" S]]
help: to take the parse that shifts, begin this alternative with:
    #[prefer(shift)]"#;
    assert_first(grammar, Algorithm::Slr, Notation::Slr, expected);
}

#[test]
fn an_instance_goes_by_its_rule() {
    let grammar = r#"S -> One<A> A | Two<A> ; One<A> -> A ; Two<A> -> A A ; A -> "a""#;
    let expected = r#"
shift/reduce conflict on "a": the grammar is ambiguous
With "a" next, the parser has two moves:
    reduce: One<A> → A •  (line 2, in `One → A`)
    shift:  A → • "a"  (line 4)
This input has two parses:
    A • "a"
    reduce: [S: [One: A •] [A: "a"]]
                ^^^^^^^^^^
    shift:  [S: [Two: A [A: • "a"]]]
                        ^^^^^^^^^^
No algorithm can choose. Rewrite the rules to leave only one parse."#;
    assert_first(grammar, Algorithm::Slr, Notation::Bnf, expected);
}
