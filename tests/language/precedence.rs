//! Precedence lines, `#[prec]`, `#[prefer]` and `#![conflicts]`.

use slr::{ErrorKind, slr_grammar};

use crate::failure;

#[test]
fn levels_and_associativity_under_every_algorithm() {
    macro_rules! check {
        ($($algorithm:ident)*) => {$({
            slr_grammar! {
                #![algorithm($algorithm)]
                token N = r"[0-9]";
                token STAR = "*";
                nonassoc "<";
                left "+" "-";
                left STAR;
                precedence NEG;
                right "^";
                E: String = a:E op:("<" | "+" | "-" | "*" | "^") b:E { format!("({a}{op}{b})") }
                          | #[prec(NEG)] "-" e:E { format!("(-{e})") }
                          | n:N { n.to_owned() };
            }
            for (text, tree) in [
                ("1-2+3", "((1-2)+3)"),
                ("1^2^3", "(1^(2^3))"),
                ("1+2*3<4", "((1+(2*3))<4)"),
                ("-1*2", "((-1)*2)"),
                ("-1^-2", "(-(1^(-2)))"),
            ] {
                assert_eq!(EParser::parse(text).unwrap(), tree);
            }
            let error = EParser::parse("1<2+3<4").unwrap_err();
            assert_eq!(error.span(), 5..6);
            assert_eq!(error.expected(), [r#""*""#, r#""+""#, r#""-""#, r#""^""#, "end of input"]);
        })*};
    }
    check!(lr0 slr lalr ielr lr1);
}

#[test]
fn a_lone_nonassociative_operator_survives_default_reductions() {
    slr_grammar! {
        nonassoc "=";
        E = E "=" E | "n";
    }
    assert!(EParser::parse("n=n").is_ok());
    assert_eq!(failure(EParser::parse("n=n=n")), (ErrorKind::UnexpectedToken, 3..4));
}

#[test]
fn an_alternative_has_the_precedence_of_its_last_token_after_inlining() {
    slr_grammar! {
        right "?" ":";
        left "+";
        left "*";
        E: String = c:E "?" a:E ":" b:E { format!("({c}?{a}:{b})") }
                  | a:E op:Op<"+", "*"> b:E { format!("({a}{op}{b})") }
                  | "n" { "n".to_owned() };
        #[inline] Op<A, B>: &'input str = A | B | #[prec("*")] "+" "+" { "#" };
    }
    assert_eq!(EParser::parse("n?n:n?n:n+n").unwrap(), "(n?n:(n?n:(n+n)))");
    assert_eq!(EParser::parse("n+n*n+n").unwrap(), "((n+(n*n))+n)");
    assert_eq!(EParser::parse("n++n*n").unwrap(), "((n#n)*n)");
}

#[test]
fn precedence_reaches_past_many_optional_parts() {
    slr_grammar! {
        left "+";
        left "*";
        E: String = a:E op:("+" | "*") A? B? C? D? F? G? H? b:E { format!("({a}{op}{b})") }
                  | "n" { "n".to_owned() };
        A = "a"; B = "b"; C = "c"; D = "d"; F = "f"; G = "g"; H = "h";
    }
    assert_eq!(EParser::parse("n+acn*hn+n").unwrap(), "((n+(n*n))+n)");
    assert_eq!(EParser::parse("n*bn+gn*n").unwrap(), "((n*n)+(n*n))");
}

#[test]
fn prefer_settles_either_way() {
    slr_grammar! {
        pub Right: String = #[prefer(shift)] a:Right b:Right { format!("({a}{b})") } | "x" { "x".into() };
        pub Left: String = #[prefer(reduce)] a:Left b:Left { format!("({a}{b})") } | "x" { "x".into() };
    }
    assert_eq!(RightParser::parse("xxx").unwrap(), "(x(xx))");
    assert_eq!(LeftParser::parse("xxx").unwrap(), "((xx)x)");
}

#[test]
fn prefer_shift_makes_a_repetition_greedy() {
    slr_grammar! {
        S: Vec<usize> = Run+;
        Run: usize = #[prefer(shift)] all:"a"+ { all.len() } | "b" { 0 };
    }
    assert_eq!(SParser::parse("aaabaa").unwrap(), [3, 0, 2]);
}

#[test]
fn declared_conflicts_go_to_the_shift_or_the_earlier_alternative() {
    slr_grammar! {
        #![algorithm(lalr)]
        #![conflicts(shift_reduce = 1, reduce_reduce = 2)]
        S: String = "i" a:S { format!("[{a}]") } | "i" a:S "e" b:S { format!("[{a}|{b}]") } | B | A;
        A: String = "x" { "A".into() };
        B: String = "x" { "B".into() };
    }
    assert_eq!(SParser::parse("iixex").unwrap(), "[[A|A]]");
}

#[test]
fn prefer_reaches_the_repetitions_in_its_alternative() {
    slr_grammar! {
        pub Long: usize = #[prefer(shift)] all:Term<"n">+ { all.len() };
        pub Short: usize = #[prefer(reduce)] all:("," Term<"m">+)* { all.concat().len() };
        Term<N> = N | "-" N | Term<N> "-" N;
    }
    assert_eq!(
        (LongParser::parse("n-n-n").unwrap(), ShortParser::parse(",m-m-m").unwrap()),
        (1, 3)
    );
}
