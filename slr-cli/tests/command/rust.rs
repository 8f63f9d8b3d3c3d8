//! Rust files with `slr_grammar!` in them.

use crate::support::{assert_mentions, rust};

pub(crate) const CALCULATOR: &str = r##"
// slr_grammar! { Commented = "out"; }
fn main() {
    let text = "é slr_grammar! { Quoted = }";
    slr::slr_grammar! {
        #![algorithm(lalr)]
        skip r"\s+";
        token NUM: i64 = n:r"[0-9]+" { n.parse()? };
        token NAME = r"[a-z]+";
        #[push(string)] token OPEN = "\"";
        mode string {
            token TEXT = r#"[^"\\]+"#;
            token ESCAPE = r"\\.";
            #[pop] token CLOSE = "\"";
        }
        left "+";
        pub Expr = Expr "+" Expr | "if" Atom | Atom;
        Atom = NUM | NAME "(" Expr* % "," ")" | OPEN (TEXT | ESCAPE)* CLOSE;
    }
}
"##;

#[test]
fn input_goes_through_the_grammars_lexer() {
    let grammar = rust(CALCULATOR);
    assert_eq!(grammar.json(&["check"])["algorithm"], "lalr");
    let outcome = grammar.run(&["trace", r#"f(12, "a b") + 3"#]);
    assert_eq!((outcome.status, &*outcome.errors), (0, ""));
    assert_mentions(&outcome.out, &["NUM \"12\"", "TEXT \"a b\""]);
    assert_mentions(
        &grammar.run(&["trace", "1 + ?"]).errors,
        &["no token matches `?`", "input:1:5"],
    );
}

#[test]
fn generated_text_is_matched_by_that_lexer() {
    let grammar = rust(CALCULATOR);
    assert_eq!(grammar.run(&["generate"]).errors, "");
    let sentences = grammar.sentences(&["--count", "30"]);
    assert_eq!(sentences.len(), 30);
    sentences.iter().for_each(|sentence| assert!(grammar.accepts(sentence), "{sentence}"));
}

#[test]
fn no_text_is_made_up_for_a_scan_function() {
    let grammar = rust(r#"slr_grammar! { #[scan(f)] token RAW = "<"; S = "a" | RAW; }"#);
    let outcome = grammar.run(&["generate"]);
    assert_eq!(outcome.out, "a\n");
    assert_mentions(&outcome.errors, &["`#[scan]`"]);
}

#[test]
fn with_its_own_lexer_tokens_are_written_by_name() {
    let grammar = rust(
        r#"slr_grammar! { type Token = T; token "+" = T::Plus; token N = T::N; E = E "+" N | N; }"#,
    );
    assert!(grammar.accepts("N + N"));
    assert!(grammar.sentences(&[]).iter().all(|sentence| sentence.starts_with("N + N")));
}

#[test]
fn a_start_rule_picks_among_grammars() {
    let file = rust(
        "use slr::slr_grammar as grammar;\n\
         grammar! { pub A = \"a\"; pub B = \"b\" A; }\n\
         mod inner { slr::slr_grammar!(S = \"s\";); }\n\
         fn f() { slr::slr_grammar!(S = \"t\";); }",
    );
    let outcome = file.run(&["check"]);
    assert_eq!(outcome.status, 2);
    assert_mentions(&outcome.errors, &["3 grammars", "`--start B`", "`--start S:4`"]);
    for (start, input) in [("A", "a"), ("BParser", "ba"), ("S:3", "s"), ("S:4", "t")] {
        assert_eq!(file.run(&["trace", "--start", start, input]).status, 0);
    }
    assert_eq!(file.run(&["check", "--start", "S"]).status, 2);
}

#[test]
fn the_macros_messages_keep_their_places() {
    let outcome = rust("// é\nslr_grammar! {\n  S = \"é\" Trem; Term = \"t\";\n}").run(&["check"]);
    assert_eq!(outcome.status, 2);
    assert_mentions(&outcome.errors, &["FILE:3:11", "did you mean `Term`", " ^^^^\n"]);
    let outcome = rust("slr_grammar! {\n  E = \"n\"\n    | E \"+\" E;\n}").run(&["check"]);
    assert_eq!(outcome.status, 1);
    assert_mentions(&outcome.out, &["FILE:3:7", "left \"+\""]);
    assert_mentions(&rust("fn main() {}").run(&["check"]).errors, &["no `slr_grammar!`"]);
    assert_mentions(&rust("fn main() {\n(}").run(&["check"]).errors, &["FILE:2:2"]);
}

#[test]
fn what_is_assumed_of_cfg_is_said() {
    let grammar = rust(
        r#"slr_grammar! { S = "a" | #[cfg(feature = "b")] "b" | #[cfg(not(any(test, unix)))] "c"; }"#,
    );
    let outcome = grammar.run(&["trace", "c"]);
    assert_eq!(outcome.status, 0);
    assert_mentions(&outcome.errors, &[r#"without `feature = "b"`, `test` or `unix`"#]);
    assert_ne!(grammar.run(&["trace", "b"]).status, 0);
}

#[test]
fn the_macro_is_found_under_a_name_from_any_use() {
    assert!(rust(r#"g! { S = "a"; } use slr::{Error, slr_grammar as g};"#).accepts("a"));
}
