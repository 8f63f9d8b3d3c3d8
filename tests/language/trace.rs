//! `#![trace]`.

use slr::{Trace, slr_grammar};

/// The ACTION column as textbooks abbreviate it.
fn moves(trace: &Trace) -> String {
    let abbreviate = |row: &str| {
        let action: Vec<&str> = row.rsplit("  ").next().unwrap().split([' ', ':']).collect();
        match action[0] {
            "shift" | "reduce" => format!("{}{}", &action[0][..1], action[1]),
            other => other[..3].to_owned(),
        }
    };
    trace.to_string().lines().skip(1).map(abbreviate).collect::<Vec<_>>().join(" ")
}

/// Aho, Lam, Sethi and Ullman, section 4.6.4.
#[test]
fn expressions_have_the_books_states_and_every_unit_reduction() {
    slr_grammar! {
        #![trace]
        skip " ";
        E = E "+" T | T;
        T = T "*" F | F;
        F = "(" E ")" | "id" { unreachable!("a trace runs no action") };
    }
    assert_eq!(
        moves(&EParser::trace("id * ( id + id )")),
        "s5 r6 r4 s7 s4 s5 r6 r4 r2 s6 s5 r6 r4 r1 s11 r5 r3 r2 acc"
    );
    assert_eq!(moves(&EParser::trace("id )")), "s5 r6 r4 r2 err");
    assert_eq!(moves(&EParser::trace("id id")), "s5 err");
}

/// Louden, chapter 5.
#[test]
fn the_table_shows_the_stack_the_input_and_the_action() {
    slr_grammar! {
        #![algorithm(lr0)]
        #![trace]
        A = "(" A ")" | "a";
    }
    assert_eq!(
        AParser::trace("(a)").to_string(),
        r#"STACK    SYMBOLS            INPUT  ACTION
0                   "(" "a" ")" $  shift 2
0 2      "("            "a" ")" $  shift 3
0 2 3    "(" "a"            ")" $  reduce 2: A → "a"
0 2 4    "(" A              ")" $  shift 5
0 2 4 5  "(" A ")"              $  reduce 1: A → "(" A ")"
0 1      A                      $  accept
"#
    );
}

#[test]
fn a_rejected_input_ends_with_the_error() {
    slr_grammar! {
        #![trace]
        S = C C;
        C = "c" C | "d";
    }
    assert!(SParser::trace("cdd").error().is_none());
    let trace = SParser::trace("cdddd");
    assert_eq!(trace.error().unwrap().span(), 3..4);
    assert!(trace.to_string().ends_with("error: 1:4: unexpected \"d\", expected end of input\n"));
    assert_eq!(moves(&SParser::trace("c$d")), "s3 err");
}
