//! Imported grammars. Reading one back with `slr check` runs all of the macro's own checks.

use fastrand::Rng;

use crate::support::{File, assert_mentions, bnf, random_yacc, rust, yacc};
use crate::yacc::EVERYTHING;

/// The import of `original` as text and as a file, which must have no error and no warning.
fn imported(original: &File) -> (String, File) {
    let outcome = original.run(&["import"]);
    assert_eq!(outcome.status, 0, "{}", outcome.errors);
    let file = rust(&outcome.out);
    let checked = file.run(&["check"]);
    assert_eq!((checked.status, &*checked.errors), (0, ""), "{}", outcome.out);
    assert!(!checked.out.contains("exact number"));
    (outcome.out, file)
}

#[test]
fn declarations_are_carried_over() {
    let expected = r#"
slr::slr_grammar! {
    #![algorithm(lalr)]
    #![conflicts(shift_reduce = 1, reduce_reduce = 0)]

    skip " ";
    skip "\t";
    skip "\r";
    #[label("<=")] token LE = "LE";
    #[label("number")] token NUMBER = "NUMBER";
    token NAME = "NAME";
    token IF = "IF";
    token ELSE = "ELSE";

    left LE;
    left "+" "-";
    precedence NEG;

    sum = sum "+" sum | sum "-" sum | sum LE sum | #[prec(NEG)] "-" sum | NUMBER;
    pub list = () | list line_item | list error "\n";
    action_1 = ();
    line_item = NAME action_1 "=" sum "\n" | IF line_item | IF line_item ELSE line_item;
}
"#;
    let (text, _) = imported(&yacc(EVERYTHING));
    assert_mentions(&text, &[expected, "actions were left out", "line.item is line_item"]);
}

#[test]
fn names_that_clash_are_changed() {
    let original = yacc("%token token type\n%%\nfn: left type a-b a_b; left: token; a-b: ; a_b: ;");
    let (text, file) = imported(&original);
    assert_mentions(&text, &["pub fn_ = left_ type_ a_b_2 a_b;", "token type_ = \"type\";"]);
    assert!(file.accepts("token type"));
    let (text, file) =
        imported(&bnf("<a list> ::= E' error\nE' ::= X₁\nX₁ ::= error\nerror ::= '\"'"));
    assert_mentions(&text, &["pub a_list = E_prime error_;", "X1"]);
    assert!(file.accepts("\" \""));
}

#[test]
fn bnf_gets_an_algorithm_that_accepts_its_language() {
    let (text, file) = imported(&bnf("S -> AaAb | BbBa\nA -> ε\nB -> ε\nU -> unused"));
    assert_mentions(&text, &["#![algorithm(lalr)]"]);
    assert!(file.accepts("ba") && !text.contains("conflicts"));
}

#[test]
fn what_the_macro_refuses_is_rewritten() {
    let (_, file) = imported(&bnf("S -> S S | ( S ) | ε | ( S )"));
    assert_eq!(["", "()(()())", "(()"].map(|input| file.accepts(input)), [true, true, false]);
    let (_, file) = imported(&bnf("A -> B | a\nB -> A | b B"));
    assert_eq!(["a", "bba", "b"].map(|input| file.accepts(input)), [true, true, false]);
}

#[test]
fn what_the_macro_would_doubt_is_allowed() {
    imported(&yacc("%left '-'\n%left '*'\n%%\ne: e '-' e | e '*' e | '-' e | 'n';"));
    imported(&yacc("%%\ns: \"[a-z]+\";"));
}

#[test]
fn a_reduce_reduce_conflict_keeps_its_winner() {
    let (_, file) = imported(&yacc("%%\ns: a 'y' 'a' | b 'y' 'b'; a: 'z'; b: 'x'; a: 'x';"));
    assert!(file.accepts("xyb") && !file.accepts("xya"));
}

#[test]
fn random_grammars_keep_their_language() {
    let mut compared = 0;
    for seed in 0..60 {
        let text = random_yacc(&mut Rng::with_seed(seed));
        let original = yacc(&text);
        let errors = original.run(&["import"]).errors;
        if errors.contains("for ever") {
            continue;
        }
        let (_, file) = imported(&original);
        // Rewriting changes which sentences the settled conflicts cut off.
        if errors.contains("rewritten") || errors.contains("another winner") {
            continue;
        }
        compared += 1;
        for (from, to) in [(&original, &file), (&file, &original)] {
            for sentence in from.sentences(&["--count", "6"]) {
                assert!(to.accepts(&sentence), "{sentence}\n{text}");
            }
        }
    }
    assert!(compared > 25, "{compared}");
}
