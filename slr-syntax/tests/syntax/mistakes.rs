//! One mistake gives one error, which names it.

use crate::{errors, read};

#[test]
fn a_slip_is_one_error_and_keeps_the_parser() {
    let cases = [
        (r#"token pub E = "e";"#, "expected a token's name"),
        (r#"left pub E = "e";"#, "expected a token's name"),
        (r#"skip " " left "e"; pub E = "e";"#, "missing `;`"),
        (r#"pub E: Vec<i64 = "e" { vec![] };"#, "`<` is never closed"),
        (r#"pub E: = "e";"#, "expected a type"),
        (r#"pub E -> i64 = "e" { 1 };"#, "after `:`, not `->`"),
        (r#"pub E = { "e" ~ "f" };"#, "without braces"),
        (r#"pub E = { "e" | "f" };"#, "without braces"),
        (r#"pub E: u8 = a=T "+" b=T { a + b }; T: u8 = "t" { 1 };"#, "without `=`"),
        (r#"pub E = "e" t: pub T = "t";"#, "expected a symbol"),
    ];
    for (text, words) in cases {
        let definition = read(text);
        let errors = errors(&definition);
        assert!(matches!(&errors[..], [only] if only.contains(words)), "{text}\n{errors:#?}");
        assert_eq!(definition.parsers[0].name, "EParser", "{text}");
    }
}

fn conflicts(text: &str) -> Vec<String> {
    let found = read(text).construct().err().unwrap_or_default();
    found.into_iter().map(|conflict| conflict.message).collect()
}

#[test]
fn a_repetition_answers_to_the_alternative_that_reads_it() {
    let grammar = |import: &str, tuple: &str| {
        conflicts(&format!(
            r#"S = {import} "use" "id"+ % "," | {tuple} "(" "id"+ % "," ")" | "(" "id" "," "_" ")";"#
        ))
    };
    for innocent in ["", "#[prefer(shift)]"] {
        let found = grammar(innocent, "");
        assert!(matches!(&found[..], [only] if !only.contains("use")), "{found:#?}");
        assert!(found[0].contains(r#"in `S = "(" "id"+ % "," ")"`"#), "{}", found[0]);
    }
    assert_eq!(grammar("", "#[prefer(shift)]"), [""; 0]);
}

#[test]
fn alternatives_that_share_a_state_must_all_prefer() {
    let grammar = |first: &str, second: &str| {
        conflicts(&format!(
            r#"S = {first} "a" T+ | {second} "b" T+; T = "n" | "-" "n" | T "-" "n";"#
        ))
    };
    let shift = "#[prefer(shift)]";
    assert_eq!(grammar(shift, shift), [""; 0]);
    assert!(grammar(shift, "")[0].contains(r#"in `S = "b" T+`"#));
    assert!(grammar("", "")[0].contains("this alternative and `S = "));
    assert!(!grammar(shift, "#[prefer(reduce)]").is_empty());
    for algorithm in ["lalr", "ielr", "lr1"] {
        let rules = r#"S = #[prefer(reduce)] T+; T = "n" | "-" "n" | T "-" "n";"#;
        assert_eq!(conflicts(&format!("#![algorithm({algorithm})] {rules}")), [""; 0]);
    }
}

#[test]
fn a_fix_fits_the_construct() {
    let cases = [
        (r#""(" "int" ")" E"#, "with:\n    #[prec(UNARY_)]"),
        (r#"E "?""#, "after the other precedence lines:\n    left \"?\";"),
        (r#"E "if" E "else" E"#, "before the other precedence lines:\n    right \"if\" \"else\";"),
        (r#""return" E"#, "before the other precedence lines:\n    right \"return\";"),
    ];
    for (alternative, fix) in cases {
        let found = conflicts(&format!(
            r#"left "+"; precedence UNARY; E = E "+" E | #[prec(UNARY)] "!" E | {alternative} | "n";"#
        ));
        assert!(found[0].ends_with(fix), "{}", found[0]);
    }
    let found = conflicts(r#"S = Opt<"pub"> "id" "(" | "id" "="; Opt<X> = X | ();"#);
    assert!(found[0].ends_with("before the rule `Opt`:\n    #[inline]"), "{}", found[0]);
}
