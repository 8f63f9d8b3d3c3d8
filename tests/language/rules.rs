//! Rules, bindings, default values and actions.

use slr::{ErrorKind, slr_grammar};

use crate::failure;

#[test]
fn the_calculator() -> Result<(), slr::Error> {
    slr_grammar! {
        skip r"\s+";
        token NUM: i64 = n:r"[0-9]+" { n.parse()? };

        pub Expr: i64 = a:Expr "+" b:Term { a + b } | Term;
        pub Term: i64 = a:Term "*" b:Factor { a * b } | Factor;
        Factor: i64 = "(" Expr ")" | NUM;
    }
    assert_eq!(ExprParser::parse("2 * (3 + 4)")?, 14);
    assert_eq!(TermParser::parse("2 * 3")?, 6);
    assert_eq!(failure(TermParser::parse("2 + 3")), (ErrorKind::UnexpectedToken, 2..3));
    Ok(())
}

#[test]
fn items_come_in_any_order_and_names_in_any_case() {
    slr_grammar! {
        pub expr_list: Vec<u8> = | ITEM+ % comma;
        token digit: u8 = d:r"[0-9]" { d.parse().map_err(|_| "no digit")? };
        ITEM: u8 = digit;
        token comma = ",";
        type Error = &'static str;
        pub(crate) größe = "g";
        pub r#type = "t";
        pub JSON_value2 = "j";
    }
    assert_eq!(ExprListParser::parse("1,2").unwrap(), [1, 2]);
    assert!(GrößeParser::parse("g").is_ok() && TypeParser::parse("t").is_ok());
    assert!(JSONValue2Parser::parse("j").is_ok());
}

#[test]
fn keywords_of_the_grammar_language_may_name_rules_and_bindings() {
    slr_grammar! {
        grammar: String = left:left right:right error:token skip mode { [left, right, error].concat() };
        left: &str = "l";
        right: &str = precedence;
        precedence: &str = "r";
        token: &str = "t";
        skip = nonassoc;
        nonassoc = "s";
        mode = type match;
        type = "y";
        match = "m";
    }
    assert_eq!(GrammarParser::parse("lrtsym").unwrap(), "lrt");
}

#[test]
fn bindings_are_patterns_and_values_are_moved() {
    struct Opaque(u8);
    slr_grammar! {
        S: Vec<u8> = mut all:List (Opaque(a), (b, _)):Pair _:One [c, d]:Array { all.extend([a, b, c, d]); all };
        List: Vec<u8> = { Vec::new() };
        Pair: (Opaque, (u8, Opaque)) = a:One b:One { (a, (b.0 + 1, b)) };
        One: Opaque = "1" { Opaque(1) };
        Array: [u8; 1 + 1] = "a" { [3, 4] };
    }
    assert_eq!(SParser::parse("111a").unwrap(), [1, 2, 3, 4]);
}

#[test]
fn default_values() {
    slr_grammar! {
        token NAME = r"[a-z]";
        token SEMI = ";";
        token NUM: u8 = n:r"[0-9]" { n.parse()? };
        Gap = "_";
        Unit: () = "!";

        pub Literal: &'input str = "+";
        pub Untyped: () = Gap;
        pub Nothing: () = "(" Gap ")";
        pub One: u8 = "(" Gap NUM ")";
        pub Several: (&'input str, u8, &'input str) = NAME "=" NUM SEMI;
        pub AsWritten: u8 = NUM ";";
        pub Optional: (u8, Option<&'input str>) = NUM ";"?;
        pub Grouped: (&'input str, u8) = ("+" | "-") NUM;
        pub TypedUnit: ((), u8) = Unit NUM;
        pub Captures: (u8, std::ops::Range<usize>, &'input str) = "#" NUM @span @text;
        pub Substituted: (&'input str, ()) = Both<"+", Gap>;
        Both<A, B>: (A, B) = "<" A B ">";
    }
    assert_eq!(LiteralParser::parse("+").unwrap(), "+");
    assert!(UntypedParser::parse("_").is_ok() && NothingParser::parse("(_)").is_ok());
    assert_eq!(OneParser::parse("(_1)").unwrap(), 1);
    assert_eq!(SeveralParser::parse("a=2;").unwrap(), ("a", 2, ";"));
    assert_eq!(AsWrittenParser::parse("3;").unwrap(), 3);
    assert_eq!(OptionalParser::parse("4;").unwrap(), (4, Some(";")));
    assert_eq!(GroupedParser::parse("-5").unwrap(), ("-", 5));
    assert_eq!(TypedUnitParser::parse("!6").unwrap(), ((), 6));
    assert_eq!(CapturesParser::parse("#7").unwrap(), (7, 0..2, "#7"));
    assert_eq!(SubstitutedParser::parse("<+_>").unwrap(), ("+", ()));
}

#[test]
fn one_type_may_have_several_spellings() {
    type Number = u8;
    slr_grammar! {
        token NUM: Number = n:r"[0-9]" { n.parse()? };
        S: Vec<(core::primitive::u8, Box<dyn Fn(&str) -> usize + '_>)> = (A F)+;
        A: u8 = NUM | "(" B ")";
        B: u8 = A;
        F: Box<dyn Fn(&str) -> usize + 'input> = t:"f" { Box::new(move |s| s.len() + t.len()) };
    }
    let all = SParser::parse("((1))f2f").unwrap();
    assert_eq!(all.iter().map(|(n, f)| (*n, f("ab"))).collect::<Vec<_>>(), [(1, 3), (2, 3)]);
}

#[test]
fn actions_run_once_each_bottom_up_and_left_to_right() {
    slr_grammar! {
        grammar(log: &mut Vec<&'static str>);
        token T: () = "t" { log.push("token") };
        S = First Inner T Plain Last? { log.push("host") };
        #[inline] First = "f" { log.push("first") };
        #[inline] Inner = Innermost Plain { log.push("inner") };
        #[inline] Innermost = { log.push("innermost") };
        #[inline] Last = "l" { log.push("last") };
        Plain = Unit { log.push("plain") };
        Unit = "p" { log.push("unit") };
    }
    let mut log = Vec::new();
    SParser::parse("fptpl", &mut log).unwrap();
    assert_eq!(log.join(" "), "unit plain token unit plain first innermost inner last host");
}

#[test]
fn actions_run_even_where_their_values_are_not_used() {
    slr_grammar! {
        grammar(count: &mut u32);
        token N: u32 = "n" { *count += 1; 0 };
        S = N (A | B)* % N;
        A: u32 = "a" { *count += 10; 0 };
        #[inline] B: bool = "b" { *count += 100; true };
    }
    let mut count = 0;
    SParser::parse("nanbnb", &mut count).unwrap();
    assert_eq!(count, 213);
}

#[test]
fn a_failing_action_has_the_span_of_its_alternative() {
    macro_rules! bail {
        ($message:literal) => {
            return Err($message.into())
        };
    }
    slr_grammar! {
        skip " ";
        token NUM: u8 = n:r"[0-9]+" { n.parse()? };
        S: u8 = "(" Item ")" | "[" "[" Inlined "]";
        Item: u8 = a:NUM "/" b:NUM { a.checked_div(b).ok_or("division by zero")? }
                 | "no" "way" { return Err("refused".into()) }
                 | "hidden" { bail!("by a macro") }
                 | "early" n:NUM { if n == 0 { return Ok(9); } n }
                 | { Err("empty")? };
        #[inline] Inlined: u8 = a:NUM "-" b:NUM { a.checked_sub(b).ok_or("negative")? };
    }
    for (text, span, message) in [
        ("( 256 / 1 )", 2..5, "1:3: number too large to fit in target type"),
        ("( 1 / 0 )", 2..7, "1:3: division by zero"),
        ("( no way )", 2..8, "1:3: refused"),
        ("( hidden )", 2..8, "1:3: by a macro"),
        ("(   )", 1..1, "1:2: empty"),
        ("[ [ 1 - 2 ]", 4..9, "1:5: negative"),
    ] {
        let error = SParser::parse(text).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::Action, span), "{text}");
        assert_eq!(error.to_string(), message);
    }
    assert_eq!(SParser::parse("(early 0)").unwrap(), 9);
}

#[test]
fn an_action_is_an_ordinary_function_body() {
    slr_grammar! {
        token WORD = r"[a-z0-9]+";
        S: Option<&'input [u8]> = w:WORD {
            use std::cell::RefCell;
            fn first(text: &str) -> Option<char> { text.chars().next() }
            let digit = || first(w)?.to_digit(10);
            let cell = RefCell::new(digit());
            'search: {
                if cell.borrow().is_none() { break 'search None; }
                Some(w.as_bytes())
            }
        };
    }
    assert_eq!(SParser::parse("1a").unwrap(), Some(&b"1a"[..]));
    assert_eq!(SParser::parse("a1").unwrap(), None);
}

#[test]
fn the_empty_input_may_be_a_sentence() {
    slr_grammar! {
        pub Empty = ();
        pub Seven: u8 = { 7 };
    }
    assert!(EmptyParser::parse("").is_ok());
    assert_eq!(SevenParser::parse("").unwrap(), 7);
    assert_eq!(EmptyParser::parse("x").unwrap_err().expected(), ["end of input"]);
}

#[test]
fn lint_levels_apply_to_the_grammar_a_rule_or_an_alternative() {
    slr_grammar! {
        //! A grammar may have a comment of its own.
        #![allow(non_snake_case, clippy::identity_op)]
        /// So may its items.
        #[allow(unused)] token SPARE = "~";
        #[allow(unused)] left "%";
        #[allow(unused)] Spare = "s";
        #[allow(unused_variables)]
        pub S: usize = Upper:"a" unused:"b" { Upper.len() * 1 }
            | /// And their alternatives.
              #[allow(unused_mut)] mut c:"c" { c.len() + 1 };
    }
    assert_eq!(["ab", "c"].map(|text| SParser::parse(text).unwrap()), [1, 2]);
}

#[test]
fn types_keep_their_meaning() {
    const MASK: usize = 3;
    slr_grammar! {
        pub Check: Option<fn(&str) -> Result<u8, &str>> = "c" { Some(|text| Err(text)) };
        pub Both: (Vec<fn(&u8)>, &str) = text:"b" { (Vec::new(), text) };
        pub Array: [u8; MASK & 1] = "a" { [7] };
        pub Items: Box<dyn Iterator<Item = [u8; 1]>> = All<Array>;
        All<Item>: Box<dyn Iterator<Item = Item>> = all:Item+ { Box::new(all.into_iter()) };
    }
    let check = CheckParser::parse("c").unwrap().unwrap();
    assert_eq!(check(&String::from("local")), Err("local"));
    assert_eq!(BothParser::parse("b").unwrap().1, "b");
    assert_eq!(ArrayParser::parse("a").unwrap(), [7]);
    assert_eq!(ItemsParser::parse("aa").unwrap().count(), 2);
}

#[test]
#[deny(unused_variables)]
fn an_action_may_have_inner_attributes() {
    slr_grammar! { S: u8 = "s" { #![allow(unused_variables)] let idle = 1; 2 }; }
    assert_eq!(SParser::parse("s").unwrap(), 2);
}

/// The first few numbers of a value stack are kept apart from the rest.
#[test]
fn numbers_keep_their_order_at_any_depth() {
    slr_grammar! {
        token DIGIT: i64 = digit:r"[0-9]" { digit.parse()? };
        pub Chain: i64 = a:DIGIT "-" b:Chain { a - b } | DIGIT | "(" Chain ")" | "(" error ")" { 0 };
    }
    for length in 1..40 {
        let digits: Vec<i64> = (0..length).map(|at| at * at % 10).collect();
        let text = digits.iter().map(i64::to_string).collect::<Vec<_>>().join("-");
        let value = digits.iter().rfold(0, |rest, digit| digit - rest);
        assert_eq!(ChainParser::parse(&text).unwrap(), value);
        assert_eq!(ChainParser::recover(&format!("{text}-({text}-)")).0, Some(value));
    }
}
