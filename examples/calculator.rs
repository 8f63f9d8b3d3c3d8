//! Evaluates integer arithmetic while it parses, with no tree in between.
//!
//! ```text
//! cargo run --example calculator -- "2 * (3 + 4)"
//! ```

use std::{env, process::ExitCode};

use slr::slr_grammar;

const OVERFLOW: &str = "the result does not fit in 64 bits";

slr_grammar! {
    skip r"\s+";
    #[label("a number")]
    token NUM: i64 = n:r"[0-9]+" { n.parse()? };

    // `?` in an action ends the parse with an error that points at the alternative's text.
    Expr: i64 =
        | a:Expr "+" b:Term { a.checked_add(b).ok_or(OVERFLOW)? }
        | a:Expr "-" b:Term { a.checked_sub(b).ok_or(OVERFLOW)? }
        | Term;

    Term: i64 =
        | a:Term "*" b:Factor { a.checked_mul(b).ok_or(OVERFLOW)? }
        | a:Term "/" b:Factor {
            a.checked_div(b).ok_or(if b == 0 { "division by zero" } else { OVERFLOW })?
        }
        | Factor;

    Factor: i64 =
        | "-" a:Factor { a.checked_neg().ok_or(OVERFLOW)? }
        | "(" Expr ")"
        | NUM;
}

fn main() -> ExitCode {
    let words: Vec<_> = env::args_os().skip(1).map(|word| word.display().to_string()).collect();
    if words.is_empty() {
        eprintln!("usage: calculator EXPRESSION");
        return ExitCode::from(2);
    }
    let input = words.join(" ");
    match ExprParser::parse(&input) {
        Ok(value) => {
            println!("{value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render("expression", &input));
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn failure(input: &str) -> String {
        ExprParser::parse(input).unwrap_err().to_string()
    }

    #[test]
    fn operators_bind_as_in_arithmetic() {
        let cases = [("2 * (3 + 4)", 14), ("2 * 3 + 4", 10), ("9 - 4 - 2", 3), ("-7 / 2 - -1", -2)];
        for (input, value) in cases {
            assert_eq!(ExprParser::parse(input).unwrap(), value, "{input}");
        }
    }

    #[test]
    fn a_syntax_error_says_what_could_come() {
        assert_eq!(failure("2 + * 3"), r#"1:5: unexpected "*", expected "(", "-" or a number"#);
    }

    #[test]
    fn arithmetic_errors_point_at_the_operation() {
        assert_eq!(failure("1 + 6 / (2 - 2)"), "1:5: division by zero");
        assert_eq!(failure("9223372036854775807 + 1"), format!("1:1: {OVERFLOW}"));
        assert_eq!(failure("(-9223372036854775807 - 1) / -1"), format!("1:1: {OVERFLOW}"));
        assert!(failure("1 + 99999999999999999999").starts_with("1:5: number too large"));
    }

    #[test]
    fn nesting_uses_no_call_stack() {
        let input = format!("{}1{}", "(".repeat(100_000), ")".repeat(100_000));
        assert_eq!(ExprParser::parse(&input).unwrap(), 1);
    }
}
