//! Each algorithm takes the grammars that it should, and all give the same exact errors.

use slr::slr_grammar;

#[test]
fn lalr_takes_what_follow_sets_cannot() {
    slr_grammar! {
        #![algorithm(lalr)]
        pub Assignment = L "=" R | R;
        L = "*" R | "i";
        R = L;
        pub Empties = A "a" A "b" | B "b" B "a";
        A = ();
        B = ();
    }
    assert!(AssignmentParser::parse("*i=**i").is_ok() && AssignmentParser::parse("i=i=i").is_err());
    assert!(EmptiesParser::parse("ba").is_ok() && EmptiesParser::parse("aa").is_err());
}

#[test]
fn ielr_and_lr1_split_the_state_that_lalr_merges() {
    macro_rules! check {
        ($($algorithm:ident)*) => {$({
            slr_grammar! {
                #![algorithm($algorithm)]
                S: char = "a" A "d" | "b" B "d" | "a" B "e" | "b" A "e";
                A: char = "c" { 'A' };
                B: char = "c" { 'B' };
            }
            let values = ["acd", "bcd", "ace", "bce"].map(|text| SParser::parse(text).unwrap());
            assert_eq!(values, ['A', 'B', 'B', 'A']);
        })*};
    }
    check!(ielr lr1);
}

#[test]
fn expected_tokens_are_exact_under_every_algorithm() {
    macro_rules! check {
        ($($algorithm:ident)*) => {$({
            slr_grammar! {
                #![algorithm($algorithm)]
                S = "(" L ")" | "[" L "]" | "x";
                L = S | L "," S;
            }
            assert!(SParser::parse("(x,[x])").is_ok());
            assert_eq!(SParser::parse("([x)").unwrap_err().expected(), [r#"",""#, r#""]""#]);
            assert_eq!(SParser::parse("x)").unwrap_err().expected(), ["end of input"]);
            assert_eq!(SParser::expected("([x]").unwrap(), [r#"")""#, r#"",""#]);
        })*};
    }
    check!(lr0 slr lalr ielr lr1);
}

#[test]
fn an_unused_rule_adds_nothing_to_follow_sets() {
    slr_grammar! {
        S = A "x" | "a" "y";
        A = "a";
        #[allow(unused)] Unused = A "y";
    }
    assert!(SParser::parse("ay").is_ok());
}
