//! BNF as people type it and paste it.

use crate::support::{EXPRESSIONS, assert_mentions, bnf};

#[test]
fn one_grammar_in_many_layouts() {
    let layouts = [
        "E → E + T | T\nT ⟶ T * F ∣ F\nF ::= ( E ) | id",
        "E->E+T|T\nT->T*F|F\nF->(E)|id",
        "1. E -> E + T\n2) E -> T\n(3) T -> T * F\n4: T -> F\n[5] F -> ( E )\n6 F -> id",
        "E -> E + T   (1)\n   | T   (2)\nT -> T * F   (3)\n   | F   (4)\nF -> ( E ) | id   (5)",
        "1  E -> E + T\n2     | T\n3  T -> T * F\n4    -> F\n5  F -> ( E ) |\n id",
        "E -> E + T | T, T -> T * F | F, F -> ( E ) | id",
        "E -> E + T | T      T -> T * F | F; F -> ( E ) | id",
        "E : E '+' T\n  | T\n  ;\nT\n  : T \"*\" F | F ;\nF : ‘(’ E ‘)’ | id ;",
        "E = E + T | T .\nT = T * F | F .\nF = ( E ) | id .",
        "E :=\n | E + T\n | T\nT := T *\n    F | F\nF := ( E ) | id",
        "Exercise 4.6\nGrammar:\n• E \u{f0ae} E\u{a0}+ T | T\n• T → T * F | F\n• F → (E) | id\u{200b}",
        "G: E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id",
        "# sums\nE -> E + T | T // a sum\n/* and\nproducts */ T -> T * F | F\nF -> ( E ) | id # atoms",
        "```\n(0) E' -> E\nE -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n```",
        "r1: E -> E + T | T\nr2: T -> T * F | F\nr3: F -> ( E ) | id",
        "`E -> E + T | T`, `T -> T * F | F`, `F -> ( E ) | id`",
        "E \\to E + T \\mid T\nT \\to T * F \\mid F\nF \\to ( E ) \\mid id",
        "E:\n  E + T\n  T\nT:\n  T * F\n  F\nF:\n  ( E )\n  id",
        "E -> E₁ + T { E.val = E₁.val + T.val } | T {$$ = $1}\nT -> T * F | F\nF -> (E) | id",
        "S -> E $\nE -> E + T | T\nT -> T * F | F\nF -> ( E ) | id",
    ];
    let expected = bnf(EXPRESSIONS).run(&["table"]).out;
    for text in layouts {
        let outcome = bnf(text).run(&["table"]);
        assert_eq!(outcome.out, expected, "{text}\n{}", outcome.errors);
    }
}

#[test]
fn symbols_are_told_apart() {
    let cases = [
        ("E -> TE'\nE’ -> +TE′ | ϵ\nT -> id", "E → T E'; E' → + T E'; E' → ε; T → id"),
        ("S -> a | epsilon | λ | '' |", "S → a; S → ε; S → ε; S → ε; S → ε"),
        ("E -> λ x . E | x", "E → λ x . E; E → x"),
        ("S -> aSb | ab", "S → a S b; S → a b"),
        ("S -> 0S1 | 01", "S → 0 S 1; S → 0 1"),
        ("S -> iEtSS' | a\nS' -> eS | ε\nE -> b", "S → i E t S S'; S → a; S' → e S; S' → ε; E → b"),
        ("S -> ifEthenS | id\nE -> num", "S → if E then S; S → id; E → num"),
        ("S -> A1A2\nA1 -> a\nA2 -> b", "S → A1 A2; A1 → a; A2 → b"),
        (
            "E -> E LE T | NUM\nT -> Else | True\nL -> x",
            "E → E LE T; E → NUM; T → Else; T → True; L → x",
        ),
        ("S -> Smn | kA\nA -> stu | Є", "S → S m n; S → k A; A → s t u; A → ε"),
        ("type: type -> type | t", "type → type -> type; type → t"),
        ("B -> { id = B } | { id.id }", "B → { id = B }; B → { id . id }"),
        ("S -> S₁ S\nS -> a\nS₁ -> b", "S → S₁ S; S → a; S₁ → b"),
        ("S -> yes | no", "S → yes; S → no"),
        ("S -> id:=E\nE -> E-id | E||id | id", "S → id := E; E → E - id; E → E || id; E → id"),
        (
            "if-stmt -> if else-part end-if\nelse-part -> x",
            "if-stmt → if else-part end-if; else-part → x",
        ),
        (
            "<a list> ::= <a list><item> | <\n<item> ::= x",
            "<a list> → <a list> <item>; <a list> → <; <item> → x",
        ),
        ("T ::= T -> T | T < T > | t", "T → T -> T; T → T < T >; T → t"),
        ("E -> E'|'E | 'E' | '\\n' | $ x", "E → E '|' E; E → 'E'; E → '\\n'; E → '$' x"),
        ("S -> a # b | S // S", "S → a # b; S → S // S"),
        ("L -> L S ; | S ;\nS -> x ;", "L → L S ;; L → S ;; S → x ;"),
    ];
    for (text, productions) in cases {
        assert_eq!(bnf(text).productions(), productions, "{text}");
    }
}

#[test]
fn a_doubtful_reading_is_told_and_a_plain_one_is_not() {
    let cases = [
        ("S -> CC\nC -> cC | d", "read `CC` as `C C` and `cC` as `c C`"),
        ("S -> a S b | ab", "`ab` is read as one token"),
        ("A -> aA/b", "between alternatives, write `|`"),
        ("A -> a A | e", "for the empty string, write `ε`"),
        ("S -> A B\nA -> a", "`B` has no rule"),
        ("S' -> S\nS -> a", "augmented production"),
        ("S -> a ;\nS -> b ;", "read the `;`"),
        ("S -> a A A -> b", "this arrow is read as a token"),
        ("E -> T { '+' T }\nT -> x", "not EBNF"),
        ("D -> 0 | 1 | ... | 9", "not as a range"),
        ("S -> a { print(a.text) }", "semantic action"),
        ("S:\n  a\n  b", "each line as an alternative"),
        ("S -> a\nU -> b", "`U` is not reached"),
    ];
    for (text, remark) in cases {
        assert_mentions(&bnf(text).run(&["sets"]).errors, &[remark]);
    }
    assert_eq!(bnf(EXPRESSIONS).run(&["check"]).errors, "");
}

#[test]
fn a_typeset_grammar_takes_typed_input() {
    let grammar = bnf("𝐸 → 𝐸 − 𝑖𝑑 | 𝑖𝑑 | ε");
    assert!(["id - id", "𝑖𝑑 − 𝑖𝑑", "ε"].iter().all(|input| grammar.accepts(input)));
    assert!(!grammar.accepts("id ε"));
    assert_eq!(grammar.figures(&["-a", "CLR"]), grammar.figures(&["-a", "lr1"]));
}

#[test]
fn mistakes_have_a_place_and_a_cause() {
    let cases = [
        ("S -> a\nb c\n", "FILE:2:1", "To continue the rule above"),
        ("a S -> b", "FILE:1:1", "one name"),
        ("%token A\n%%\ns: A;", "FILE:1:1", "`.y`"),
        ("S -> S a", "FILE:1:1", "derives no sentence"),
        ("S -> a\u{1}", "FILE:1:7", "control character"),
        ("", "FILE:1:1", "no rule"),
    ];
    for (text, place, cause) in cases {
        let outcome = bnf(text).run(&["check"]);
        assert_eq!(outcome.status, 2);
        assert_mentions(&outcome.errors, &[place, cause]);
    }
}
