//! Forks on inputs so large that only linear work ends in time, and within its allowance.

use slr::ErrorKind;

const DEPTH: usize = 10_000;

/// Each of these is undecided until it closes.
macro_rules! rules {
    ($($header:tt)*) => {
        slr::slr_grammar! {
            $($header)*

            pub Program: usize = all:Statement* { all.len() };
            Statement = Expr ";" | "if" Expr "{" Statement* "}" | "{" Marked "}" | "[" Chain "]";

            #[label("an expression")]
            Expr = Less | "(" Parameter+ % "," ")" "=>" Expr | "n" "=" Expr;
            Less = Less "<" Atom | Atom;
            Atom = #[fork] "n" | "(" Expr+ % "," ")" | "n" "<" Type ">" "(" ")" | #[mistake("no")] "!";
            Parameter = #[fork] "n" | "n" "=" Default | "(" Parameter+ % "," ")";
            Default = #[fork] Expr;
            Type = "n" | "n" "<" Type ">";

            Marked = Round Marked ")" "," | Square Marked ")" ";" | "n";
            Round = #[fork] "(";
            Square = "(";

            Chain = Left Links "," | Right Links "=>";
            Left = #[fork] "(";
            Right = "(";
            Links = "n" Links | "n";
        }
    };
}

mod text {
    rules! {
        #![algorithm(lalr)]
        #![tree]
        skip " ";
        // The lexer asks about this at each `=`.
        #[contextual] token "=>";
    }
}

mod words {
    rules! {
        #![algorithm(lalr)]
        type Token = &'input str;
        token "n" = "n"; token "if" = "if"; token "=" = "="; token "=>" = "=>"; token "!" = "!";
        token "(" = "("; token ")" = ")"; token "[" = "["; token "]" = "]"; token "{" = "{";
        token "}" = "}"; token "<" = "<"; token ">" = ">"; token "," = ","; token ";" = ";";
    }
}

/// Checks every entry point on one statement that nests, and on its first half.
fn check(before: &str, [opening, middle, closing]: [&str; 3], after: &str) {
    let half = format!("{before} {}{middle} ", format!("{opening} ").repeat(DEPTH));
    let whole = format!("{half}{}{after}", format!("{closing} ").repeat(DEPTH));
    assert_eq!(text::ProgramParser::parse(&whole).unwrap(), 1);
    assert_eq!(text::ProgramParser::parse_prefix(&whole).unwrap(), (1, whole.len()));
    assert!(text::ProgramParser::tree(&whole).errors().is_empty());

    let error = text::ProgramParser::parse(&half).unwrap_err();
    assert_eq!((error.kind(), error.is_incomplete()), (ErrorKind::UnexpectedEnd, true));
    let (value, errors) = text::ProgramParser::recover(&half);
    assert_eq!((value, errors.len()), (Some(1), 1), "{:?}", errors.last().map(slr::Error::kind));

    // Once it is asked, a push parser finds the expected tokens after each one.
    let mut parser = words::ProgramParser::push();
    let last_few = whole.split_whitespace().count() - 1_000;
    for (at, word) in whole.split_whitespace().enumerate() {
        assert!(at < last_few || parser.expected().contains(&&format!("{word:?}")[..]), "{at}");
        parser.feed(word, at..at + 1).unwrap();
    }
    assert_eq!(parser.finish().unwrap(), 1);
}

#[test]
fn brackets_that_are_each_decided_as_they_close() {
    check("{", ["(", "n", ") ;"], "}");
}

#[test]
fn tuples_that_turn_out_to_be_parameters() {
    check("", ["( n ,", "n", ")"], "=> n ;");
}

#[test]
fn closures_in_the_defaults_of_closures() {
    check("", ["( n =", "n", ") => n"], ";");
}

#[test]
fn comparisons_that_turn_out_to_be_type_arguments() {
    check("", ["n <", "n", ">"], "( ) ;");
}

#[test]
fn a_long_list_in_both_readings() {
    check("[ (", ["n", "n", ""], "=> ]");
}

#[test]
fn errors_do_not_use_up_the_allowance() {
    let words = ["n", "n", "(", "(", ")", ",", "<", ">", "=", "=>", ";", "{", "}", "if"];
    let mut rng = fastrand::Rng::with_seed(0);
    let text: Vec<_> = (0..DEPTH).flat_map(|_| rng.choice(words)).collect();
    let (value, errors) = text::ProgramParser::recover(&text.join(" "));
    assert!(errors.iter().all(|error| error.kind() != ErrorKind::TooAmbiguous));
    assert!(value.is_some() && errors.len() > 100);
}

mod ambiguous {
    slr::slr_grammar! {
        #![tree]
        pub Sum: usize = #[fork] a:Sum "+" b:Sum { a + b } | "1" { 1 };
        pub Branch: usize = #[fork] "?" Branch | "?" a:Branch ":" b:Branch { a + b } | "1" { 1 };
    }
}

#[test]
fn too_much_ambiguity_is_an_error() {
    let sum = |terms| vec!["1"; terms].join("+");
    assert_eq!(ambiguous::SumParser::parse(&sum(40)).unwrap(), 40);

    let text = sum(100 * DEPTH);
    let error = ambiguous::SumParser::parse(&text).unwrap_err();
    assert!(error.kind() == ErrorKind::TooAmbiguous && error.span().end < 1_000, "{error}");
    let (value, errors) = ambiguous::SumParser::recover(&text[..2 * DEPTH + 1]);
    assert_eq!((value, errors.len(), errors[0].kind()), (None, 1, ErrorKind::TooAmbiguous));
    let tree = ambiguous::SumParser::tree(&text[..2 * DEPTH + 1]);
    assert_eq!(tree.leaves().count(), 2 * DEPTH + 1);
}

#[test]
fn a_long_chain_of_else_if() {
    assert_eq!(ambiguous::BranchParser::parse(&("?1:".repeat(DEPTH) + "1")).unwrap(), DEPTH + 1);
    let (value, errors) = ambiguous::BranchParser::recover(&("?1:".repeat(DEPTH) + "1"));
    assert_eq!((value, errors.len()), (Some(DEPTH + 1), 0));
}
