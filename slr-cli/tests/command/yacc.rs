//! yacc and Bison files.

use crate::support::{assert_mentions, yacc};

pub(crate) const EVERYTHING: &str = include_str!("everything.y");

#[test]
fn only_the_grammar_is_taken_from_a_full_file() {
    let grammar = yacc(EVERYTHING);
    let productions = "sum → sum '+' sum; sum → sum '-' sum; sum → sum LE sum; sum → '-' sum; \
        sum → \"number\"; list → ε; list → list line.item; list → list error '\\n'; $@1 → ε; \
        line.item → NAME $@1 '=' sum '\\n'; line.item → IF line.item; \
        line.item → IF line.item ELSE line.item";
    assert_eq!(grammar.productions(), productions);
    assert_eq!(grammar.figures(&[]), [23, 1, 0]);
    let outcome = grammar.run(&["check"]);
    assert_eq!((outcome.status, &*outcome.errors), (0, ""));
}

#[test]
fn a_token_is_typed_as_its_name_its_character_or_its_alias() {
    let grammar = yacc(EVERYTHING);
    assert!(grammar.accepts("NAME = -NUMBER LE NUMBER\n"));
    assert!(grammar.accepts("NAME '=' number <= number \\n"));
    assert!(!grammar.accepts("NAME = NUMBER"));
    assert!(yacc("%token a\n%%\ns: a 'a' \"a\";").accepts("a 'a' \"a\""));
}

#[test]
fn the_algorithm_is_the_options_then_the_files_then_lalr() {
    let rules = "%%\ns: c c; c: 'c' c | 'd';";
    assert_eq!(yacc(rules).json(&["check"])["algorithm"], "lalr");
    let canonical = yacc(&format!("%define lr.type canonical-lr\n{rules}"));
    assert_eq!(canonical.figures(&[])[0], 10);
    assert_eq!(canonical.figures(&["--algorithm", "slr"])[0], 7);
}

#[test]
fn expect_decides_the_status() {
    let status =
        |line: &str| yacc(&format!("{line}\n%%\ne: e '+' e | 'n';")).run(&["check"]).status;
    assert_eq!(["", "%expect 0", "%expect 1", "%expect 2"].map(status), [1, 1, 0, 0]);
}

#[test]
fn expect_leaves_out_unreachable_states_as_bison_does() {
    let grammar = yacc("%expect 0\n%left 'a'\n%%\ns: t 'a' | 'a' 'a' e; t: 'a'; e: e e | 'n';");
    assert_eq!(grammar.figures(&[])[1], 1);
    let outcome = grammar.run(&["check"]);
    assert_eq!(outcome.status, 0);
    assert_mentions(&outcome.out, &["Bison reports no conflicts"]);
}

#[test]
fn a_rule_can_be_left_without_precedence() {
    let conflicts = |text| yacc(text).figures(&[])[1];
    assert_eq!(conflicts("%left '+'\n%%\ne: e '+' e | 'n';"), 0);
    assert_eq!(conflicts("%left '+'\n%token X\n%%\ne: e '+' e %prec X | 'n';"), 1);
    assert_eq!(conflicts("%left '+'\n%no-default-prec\n%%\ne: e '+' e | 'n';"), 1);
}

#[test]
fn useless_rules_are_dropped_with_a_warning() {
    let grammar = yacc("%%\ns: 'a' | loop helper;\nloop: loop 'b';\nhelper: 'c';");
    assert_eq!(grammar.productions(), "s → 'a'");
    assert_mentions(
        &grammar.run(&["check"]).errors,
        &["`loop`", "FILE:3:1", "`helper`", "FILE:4:1"],
    );
    assert!(grammar.run(&["trace", "--start", "helper", "c"]).status == 0);
}

#[test]
fn digraphs_are_braces() {
    assert_eq!(yacc("%%\ns: 'a' { if (1) <% x; } if (2) { y; %> } ;").productions(), "s → 'a'");
}

#[test]
fn only_fixes_that_yacc_can_write_are_offered() {
    let check = |text| yacc(text).run(&["check"]).out;
    assert_mentions(
        &check("%%\ns: 'a' { f(); } 'b' 'c' | 'a' 'b' 'd';"),
        &["move the mid-rule code"],
    );
    // No `%prec` reaches a mid-rule action, and here no level reaches an alternative without one.
    assert!(!check("%%\ns: 'a' { f(); } 'b' | 'a' 'b';").contains("%precedence 'b'"));
    assert_mentions(&check("%no-default-prec\n%%\ne: e '+' e | 'n';"), &["%left '+'", "%prec '+'"]);
    let out = check("%no-default-prec\n%left '+'\n%%\ne: e '+' e | 'n';");
    assert_mentions(&out, &["%prec '+'"]);
}

#[test]
fn an_error_shows_its_line() {
    let message = "\
error: `NUM` is not declared as a token and has no rule
 --> FILE:2:8
  |
2 | s:    '(' NUM ')';
  |           ^^^
  If it is a token, add `%token NUM` above the `%%`.

";
    assert_eq!(yacc("%%\ns:\t'(' NUM ')';").run(&["check"]).errors, message);
}

#[test]
fn mistakes_have_a_place_and_a_cause() {
    let cases = [
        ("%%\ns: 'a' { if (x) { ;", "2:8", "`{` is never closed"),
        ("%{ int x;\n%%\ns: ;", "1:1", "`%{` is never closed"),
        ("%%\ns: 'a ;", "2:4", "quote"),
        ("%%\ns: /* 'a';", "2:4", "comment"),
        ("%%\ns: 'a' + 'b';", "2:8", "needs quotes"),
        ("%token s\n%%\ns: 'a';", "3:1", "both a token and a rule"),
        ("%left '+'\n%right '+'\n%%\ns: ;", "2:8", "already has a precedence"),
        ("%start t\n%%\ns: ;", "1:8", "has no rule"),
        ("%%\ns: %empty 'a';", "2:4", "not empty"),
        ("%%\ns: s;", "2:1", "derives no sentence"),
        ("s: 'a';", "1:1", "no `%%`"),
        ("%%\n", "2:1", "expected a rule"),
    ];
    for (text, place, cause) in cases {
        let outcome = yacc(text).run(&["check"]);
        assert_eq!(outcome.status, 2);
        assert_mentions(&outcome.errors, &[&format!("FILE:{place}\n"), cause]);
    }
}
