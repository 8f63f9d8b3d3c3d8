//! Each limit gives one clear error, without first doing the work that it is there to prevent.

use crate::{errors, read};

#[track_caller]
fn assert_refused(text: &str, words: &str) {
    let errors = errors(&read(text));
    assert!(matches!(&errors[..], [only] if only.contains(words)), "{errors:#?}");
}

#[track_caller]
fn assert_accepted(text: &str) {
    assert_eq!(errors(&read(text)), [""; 0]);
}

fn nested(open: &str, inner: &str, close: &str, depth: usize) -> String {
    format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
}

/// `count` rules, made by `rule` from their number and the next, and then a last one.
fn chain(count: usize, rule: impl Fn(usize, usize) -> String, last: &str) -> String {
    let rules: String = (0..count).map(|at| rule(at, at + 1)).collect();
    format!("{rules} R{count}{last};")
}

#[test]
fn brackets() {
    assert_accepted(&format!(r#"S = "a" {};"#, nested("{", "", "}", 150)));
    assert_refused(
        &format!(r#"S = "a" {};"#, nested("{", "", "}", 1000)),
        "nest more than 200 deep",
    );
}

#[test]
fn symbols_as_written() {
    assert_accepted(&format!("S = {};", nested("(", r#""a""#, ")", 30)));
    for symbol in [
        nested("(", r#""a""#, ")", 150),
        nested("P<", r#""a""#, ">", 10_000),
        nested("", r#""a""#, "+", 10_000),
    ] {
        assert_refused(&format!("S = {symbol}; P<X> = X;"), "nest more than 32 deep");
    }
}

#[test]
fn types() {
    assert_accepted(&format!(r#"S: {} = "a" {{ todo!() }};"#, nested("Vec<", "u8", ">", 30)));
    for ty in
        [nested("Vec<", "u8", ">", 100), nested("&", "u8", "", 500), nested("(", "", ",)", 100)]
    {
        for item in [
            format!(r#"T: {ty} = "b";"#),
            format!("type Error = {ty};"),
            format!("grammar(a: {ty});"),
        ] {
            assert_refused(&format!(r#"{item} pub S = "a";"#), "nests more than 32 deep");
        }
    }
    assert_refused(&format!(r#"S: {}u8 = "a";"#, "a::".repeat(1000)), "more than 1000 tokens");
}

#[test]
fn inlining() {
    let deep = |at, next| format!(r#"#[inline] R{at} = "a" R{next};"#);
    assert_accepted(&chain(50, deep, r#" = "b""#));
    assert_refused(&chain(2000, deep, r#" = "b""#), "too large once inlined");
    let doubling = |at, next| format!("#[inline] R{at} = R{next} R{next};");
    assert_refused(&chain(60, doubling, r#" = "b""#), "too large once inlined");
}

#[test]
fn arguments_that_grow() {
    let start = r#"S = R0<"a">;"#;
    let deep = |at, next| format!("R{at}<X> = R{next}<X?>;");
    assert_refused(&format!("{start} {}", chain(200, deep, "<X> = X")), "nests more than 64 deep");
    let wide = |at, next| format!("R{at}<X> = R{next}<Pair<X>>;");
    let text = format!("{start} Pair<X>: (X, X) = X X; {}", chain(60, wide, "<X> = X"));
    assert_refused(&text, "a type of more than 10000 parts");
}

#[test]
fn instances() {
    let forking = |at, next| format!("R{at}<X> = R{next}<A<X>> | R{next}<B<X>>;");
    let rules = chain(40, forking, "<X> = X");
    let text = format!(r#"S = R0<"s">; A<X> = "a" X; B<X> = "b" X; {rules}"#);
    assert_refused(&text, "more than 5000 instances");
}

#[test]
fn productions_and_parts() {
    let optional = r#"#[inline] Six = "a"? "b"? "c"? "d"? "e"? "f"?;"#;
    let rules = chain(1000, |at, next| format!("R{at} = Six R{next};"), r#" = "z""#);
    assert_refused(&format!("{rules} {optional}"), "more than 50000 productions");
    let long = format!("#[inline] Long = {};", r#""a" "#.repeat(5000));
    let rules = chain(200, |at, next| format!("R{at} = Long R{next};"), r#" = "z""#);
    assert_refused(&format!("{rules} {long}"), "500000 parts");
}

#[test]
fn hundreds_of_optional_parts() {
    let parts: String = (0..300).map(|at| format!(r#""k{at}"? "#)).collect();
    assert!(read(&format!("S = {parts};")).grammar.productions().len() < 1000);
}

#[test]
#[cfg(feature = "regex")]
fn a_pattern_with_too_many_states() {
    assert_refused(r#"token T = r"[ab]*a[ab]{30}"; S = T;"#, "simplify this pattern");
    assert_refused(r#"token T = r"((a{1000}){1000}){1000}"; S = T;"#, "more than 20000 parts");
}

/// Under `lr1`, each of the 100 closing tokens gets its own copy of the 400 states of `Long`.
#[test]
fn states() {
    let pairs: Vec<_> = (0..100).map(|at| format!(r#""open{at}" Long "close{at}""#)).collect();
    let rules = format!("S = {}; Long = {};", pairs.join(" | "), r#""x" "#.repeat(400));
    let construct = |algorithm| read(&format!("#![algorithm({algorithm})] {rules}")).construct();
    assert!(construct("ielr").is_ok());
    let errors = construct("lr1").err().unwrap();
    assert!(matches!(&errors[..], [only] if only.message.contains("ielr")), "{errors:#?}");
}
