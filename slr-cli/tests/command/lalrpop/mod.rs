//! LALRPOP grammars. Each sample's import is kept beside it, and is compiled and run here.
//!
//! `SLR_OVERWRITE=1` renews the imports. `.ci/lalrpop` compares with LALRPOP itself.

#[rustfmt::skip]
mod lexer;
#[rustfmt::skip]
mod locations;
#[rustfmt::skip]
mod recovery;
#[rustfmt::skip]
#[allow(unreachable_pub)]
mod stand_ins;
#[rustfmt::skip]
mod tokens;

use std::path::Path;
use std::process::Command;

use crate::support::{File, assert_mentions};

pub(crate) const SAMPLES: [(&str, &str); 5] = [
    ("lexer", include_str!("lexer.lalrpop")),
    ("locations", include_str!("locations.lalrpop")),
    ("recovery", include_str!("recovery.lalrpop")),
    ("stand_ins", include_str!("stand_ins.lalrpop")),
    ("tokens", include_str!("tokens.lalrpop")),
];

#[derive(Debug, PartialEq)]
pub(crate) enum Tok<'a> {
    Plus,
    Minus,
    Word(&'a str),
    Ratio { over: i32, under: i32 },
}

#[derive(Debug, PartialEq)]
pub(crate) struct Pair<'a, T> {
    at: u32,
    sign: Tok<'a>,
    name: &'a str,
    size: T,
}

fn lalrpop(rules: &str) -> File {
    File::new("lalrpop", format!("grammar;\n{rules}"))
}

#[test]
fn the_imports_that_are_kept_are_current() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/command/lalrpop");
    for (name, _) in SAMPLES {
        let mut command = Command::new(env!("CARGO_BIN_EXE_slr"));
        let output = command.arg("import").arg(folder.join(format!("{name}.lalrpop"))).output();
        let (text, kept) =
            (String::from_utf8(output.unwrap().stdout).unwrap(), folder.join(format!("{name}.rs")));
        if std::env::var_os("SLR_OVERWRITE").is_some() {
            std::fs::write(&kept, &text).unwrap();
        }
        assert_eq!(text, std::fs::read_to_string(kept).unwrap().replace("\r\n", "\n"), "{name}");
    }
}

#[test]
fn precedence_and_fallible_actions_keep_their_meaning() {
    let parse = |text| lexer::ExprParser::parse(text, 1, &mut Vec::new(), text);
    let inputs = ["2^3^2", "9 - (3 - 1) - 2 # so", "1 <= 2", "3≤2", "1 <= 2 <= 3", "1 + 2"];
    assert_eq!(inputs.map(|it| parse(it).ok()), [Some(512), Some(5), Some(1), Some(0), None, None]);
    assert_eq!(
        parse("99999999999999999999").unwrap_err().action_error().unwrap(),
        "it is too large"
    );
}

#[test]
fn macros_conditions_and_match_keep_their_meaning() {
    let (text, mut seen) = ("LeT a = 2, let lets, b: int,", Vec::new());
    let bindings = lexer::BindingsParser::parse(text, 10, &mut seen, text).unwrap();
    assert_eq!(bindings, [("a", Some(20)), ("lets", None), ("b", None)]);
    assert_eq!(seen, ["int\n in 28"]);
    let is_plain = |text| lexer::PlainParser::parse(text, 1, &mut Vec::new(), text).is_ok();
    assert_eq!(
        ["let a", "b: int", "let reserved", "let never"].map(is_plain),
        [true, false, false, true]
    );
}

#[test]
fn an_extern_token_has_its_payload_or_itself_as_its_value() {
    let parse = |sign, under| {
        let tokens = [sign, Tok::Word("type"), Tok::Word("x"), Tok::Ratio { over: 6, under }];
        tokens::PairParser::parse(tokens.into_iter().zip((7..).map(|at| at..at + 1)), 5)
    };
    assert_eq!(
        parse(Tok::Minus, 2).unwrap(),
        Pair { at: 7, sign: Tok::Minus, name: "x", size: 15 }
    );
    assert_eq!(parse(Tok::Plus, 0).unwrap_err().action_error(), Some(&"no size"));
}

#[test]
fn recovery_hands_its_error_to_the_action_and_invents_no_token() {
    let mut errors = Vec::new();
    let (items, _) = recovery::ItemsParser::recover("(a); (b; (c);", &mut errors);
    assert_eq!(items.unwrap(), ["a", "?", "c"]);
    assert_eq!(errors.iter().map(|it| it.error().span().start).collect::<Vec<_>>(), [7]);
}

#[test]
fn actions_that_build_lalrpops_errors_get_stand_ins() {
    use stand_ins::{ItemsParser, ParseError};
    let mut errors = Vec::new();
    assert_eq!(ItemsParser::recover("1; old; 2 2; 3;", &mut errors).0.unwrap(), [1, 0, 0, 3]);
    assert!(matches!(errors[..], [ParseError::User { error: "old" }, ParseError::Syntax(_)]));
    let error = ItemsParser::parse("256;", &mut errors).unwrap_err();
    assert!(matches!(error.action_error(), Some(ParseError::User { error: "too large" })));
}

/// The offsets are those that LALRPOP 0.23 gives.
#[test]
fn markers_beside_absent_and_empty_parts_are_lalrpops() {
    let cases: [(&str, &[usize]); 18] = [
        ("named n  ;", &[7]),
        ("named  ;", &[7]),
        ("quoted x  ;", &[8]),
        ("quoted  ;", &[6]),
        ("before  n ;", &[8]),
        ("before  ;", &[6]),
        ("  edges  ", &[2, 7]),
        ("empty n = n  ;", &[6, 11]),
        ("empty n  ;", &[6, 9]),
        ("list n n = n  ;", &[12]),
        ("list n = n n  ;", &[14]),
        ("tight n  ;", &[6, 7]),
        ("inline x  ;", &[7, 8]),
        ("inline  ;", &[6, 8]),
        ("beside n  x  ;", &[10, 11]),
        ("beside n = n  ;", &[12, 12]),
        ("beside n  ;", &[10, 10]),
        ("beside  ;", &[6, 6]),
    ];
    for (text, offsets) in cases {
        assert_eq!(locations::TopParser::parse(text).unwrap(), offsets, "{text}");
    }
}

#[test]
fn the_weakest_algorithm_is_chosen() {
    let algorithm = |rules| {
        let finished = lalrpop(rules).run(&["import"]);
        let line = finished.out.lines().find(|line| line.contains("#![algorithm"));
        (finished.status, line.unwrap_or_default().trim().to_owned())
    };
    assert_eq!(algorithm(r#"pub S: () = { S "a", "b" };"#), (0, String::new()));
    let lalr = r#"pub S: () = { A "a" A "b", B "b" B "a" }; A = (); B = ();"#;
    assert_eq!(algorithm(lalr), (0, "#![algorithm(lalr)]".to_owned()));
    let under_a_feature = r#"A = "e"; B = "e";
        pub S: () = { "a" A "c", "a" B "d", "b" A "d", #[cfg(feature = "x")] "b" B "c" };"#;
    assert_eq!(algorithm(under_a_feature), (0, "#![algorithm(ielr)]".to_owned()));
    assert_eq!(algorithm(r#"pub S: () = { S S, "a" };"#).0, 1);
}

#[test]
fn other_commands_read_the_file_and_cite_its_lines() {
    let grammar =
        lalrpop("\npub E: () = {\n  \"n\",\n  E \"+\" E,\n  #[cfg(feature = \"x\")] \"x\" };");
    assert_mentions(&grammar.run(&["check"]).out, &["FILE:5:3", "IELR(1)"]);
    assert!(grammar.accepts("n + n") && !grammar.accepts("x"));
    assert_eq!(grammar.run(&["trace", "--cfg", "feature=x", "x"]).status, 0);
}

#[test]
fn an_argument_that_no_alternative_uses_is_no_token() {
    let rules =
        r#"pub S = M<"no", "t">; M<K, T>: () = { "a", T if K == "yes" }; pub U = M<"yes", "u">;"#;
    let out = lalrpop(rules).run(&["import"]).out;
    assert!(out.contains("pub S =") && !out.contains("\"t\""), "{out}");
}

#[test]
fn what_is_not_carried_over_is_listed_with_its_line() {
    let cases = [
        ("match { r\"[a-z]+\" } else { _ }\npub S = \"if\";", "never matches this literal"),
        ("\npub S: () = \"a\" =>? Err(lalrpop_util::other());", "still needs the crate"),
        ("\npub S: () = ! => drop(<>.dropped_tokens);", "does not have the tokens"),
        ("pub S: () = { \"a\", M<\"x\"> };\nM<K>: () = \"b\" if K == \"y\";", "never holds"),
        ("\nM<T> = T; pub S = \"a\";", "nothing uses `M`"),
    ];
    for (rules, remark) in cases {
        let finished = lalrpop(rules).run(&["import"]);
        assert_mentions(&finished.errors, &["FILE:3:", remark]);
        assert_mentions(&finished.out, &["// - 3: "]);
    }
    let effects = "grammar(log: &mut Vec<u8>); pub S = A B;
        #[inline] A: () = \"a\" => log.push(1); #[inline] B: () = \"b\" => log.push(2);";
    let errors = |text: &str| File::new("lalrpop", text).run(&["import"]).errors;
    assert_mentions(&errors(effects), &["left to right"]);
    assert_eq!(errors(&effects.replace("A B;", "B A;")), "");
}

#[test]
fn mistakes_have_a_place_and_a_cause() {
    let cases = [
        ("pub S = T;", "2:9", "neither a rule nor a token"),
        ("pub S = \"a\" => 1;", "2:5", "cannot be inferred"),
        ("pub S = M<\"a\">; M<T> = M<(T T)>;", "2:", "without end"),
        ("pub S = M<S>; M<T>: () = \"a\" if T == \"b\";", "2:33", "tests a literal"),
        ("pub S = A; #[inline] A: () = \"a\" A?;", "2:", "inlined into itself"),
        ("pub S = r\"(\";", "2:9", "regular expression"),
        ("pub S: () = { \"a\" => f(; };", "2:26", "no partner"),
        ("pub S = \"a\"; S = \"b\";", "2:14", "defined twice"),
        ("match { \"a\" } pub S = \"b\";", "2:23", "not in the `match`"),
        ("pub S = M<<\"a\">>; M<T> = T \"b\";", "2:12", "angle brackets"),
        ("S = \"a\";", "1:1", "no `pub` rule"),
        ("extern { enum T { A => A((<<) <)> } }", "2:29", "expected `>`"),
        ("pub S = A;\nA: u8 = \"a\" => 0x;", "3:9", "not valid in Rust"),
    ];
    for (rules, place, cause) in cases {
        for command in ["check", "import"] {
            let finished = lalrpop(rules).run(&[command]);
            assert_eq!(finished.status, 2, "{rules}");
            assert_mentions(&finished.errors, &[&format!("FILE:{place}"), cause]);
        }
    }
}

#[test]
fn a_rule_is_not_the_literal_that_its_name_looks_like() {
    let grammar = lalrpop(r#"pub S = "a" `"a"`; `"a"` = "b";"#);
    assert_eq!(["a b", "a a", "b b"].map(|input| grammar.accepts(input)), [true, false, false]);
}
