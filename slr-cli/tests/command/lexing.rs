//! `trace` and `generate` with contextual tokens, layout and bytes.

use std::collections::BTreeSet;

use crate::support::{File, assert_mentions, rust};

const GENERICS: &str = r#"slr_grammar! {
    skip " ";
    token NAME = r"[a-c]+";
    #[contextual] token "as";
    #[contextual] token ">>";
    #[contextual] token REGEX = r"/[a-c ]+/";
    token OTHER = r"[a-z]+";
    left ">" ">>" "/";
    pub Let = Type "=" Expr ("as" OTHER)?;
    Type = NAME ("<" Type ">")?;
    Expr = Expr (">" | ">>" | "/") Expr | NAME | REGEX;
}"#;

const BLOCKS: &str = r#"slr_grammar! {
    skip r"\s+";
    layout NEWLINE INDENT DEDENT except "(" ")";
    pub File = Item+;
    Item = "pass" NEWLINE | "(" "x" ")" NEWLINE | "if" NEWLINE INDENT Item+ DEDENT;
}"#;

const RECORDS: &str = r#"slr_grammar! {
    #![bytes]
    token HIGH = r"(?-u)[\x80-\xbf]";
    pub Record = b"\xff" HIGH | b"\xc3" HIGH | "\\x41";
}"#;

#[test]
fn trace_asks_the_parser_about_contextual_tokens() {
    for algorithm in ["slr", "lalr", "lr1"] {
        let input = "a<b<c>> = a / b / /c/ >> a as as";
        let run = rust(GENERICS).run(&["trace", "--algorithm", algorithm, input]);
        assert_eq!(run.status, 0, "{}", run.errors);
        assert_mentions(
            &run.out,
            &[r#"NAME ">" ">" "=" NAME "/" NAME "/" REGEX ">>" NAME "as" OTHER"#],
        );
    }
}

#[test]
fn trace_reads_layout() {
    let file = rust(BLOCKS);
    assert!(file.accepts("if\n  if\n\t\n    (\nx)\npass"));
    assert!(!file.accepts("if\npass"));
    let errors = file.run(&["trace", "if\n    pass\n  pass"]).errors;
    assert_mentions(&errors, &["indentation matches no open block", "3:3"]);
}

#[test]
fn trace_takes_escapes_for_bytes() {
    let file = rust(RECORDS);
    assert!([r"\xff\x80", "é", r"\x5cx41"].iter().all(|input| file.accepts(input)));
    assert!([r"\xff", "éé", "世", r"\x41"].iter().all(|input| !file.accepts(input)));
}

#[test]
fn generated_sentences_are_accepted_and_use_every_alternative() {
    for grammar in [GENERICS, BLOCKS, RECORDS] {
        let file = rust(grammar);
        assert!(!file.run(&["generate"]).errors.contains("no sentence uses"), "{grammar}");
        for sentence in file.sentences(&["--count", "10"]) {
            assert!(file.accepts(&sentence), "{sentence:?}");
        }
    }
}

#[test]
fn generated_blocks_are_indented() {
    let sentences: BTreeSet<_> = rust(BLOCKS).sentences(&["--count", "30"]).into_iter().collect();
    assert!(sentences.iter().any(|it| it.contains("if\n    if\n        ")), "{sentences:?}");
}

#[test]
fn the_lexer_gets_standard_input_as_it_is() {
    let grammar = rust(r#"slr_grammar! { Line = "a" "\r\n" | "\0" "\0"; }"#);
    let accepts = |text: &str| {
        let input = File::new("txt", text);
        let stdin = std::fs::File::open(&input.path).unwrap();
        grammar.command(&["trace"]).stdin(stdin).output().unwrap().status.success()
    };
    assert_eq!(["a\r\n", "\0\0", "a\n"].map(accepts), [true, true, false]);
    assert_mentions(&grammar.run(&["trace", "a\n"]).errors, &[r"no token matches `\n`"]);
}
