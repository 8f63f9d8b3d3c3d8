//! Grammars that look like slips, and are right.

use slr::slr_grammar;

#[test]
fn a_well_known_name_may_be_an_alias() {
    type String<'a> = &'a str;
    type Vec<T> = (T, T);
    slr_grammar! {
        token NAME: String<'input> = r"[a-z]+";
        pub Word: String<'input> = NAME | "1";
        pub Pair: Vec<&'input str> = NAME "," NAME;
    }
    assert_eq!(WordParser::parse("1").unwrap(), "1");
    assert_eq!(PairParser::parse("a,b").unwrap(), ("a", "b"));
}

#[test]
#[expect(non_snake_case)]
fn a_function_may_be_named_like_a_constructor() {
    struct Code;
    impl Code {
        fn Emit(out: &mut Vec<u8>) {
            out.push(1);
        }
    }
    fn Halt(out: &mut Vec<u8>) {
        out.push(0);
    }
    type Pair = (u8, u8);
    fn Pair(half: u8) -> Pair {
        (half, half)
    }
    slr_grammar! {
        grammar(out: &mut Vec<u8>);
        token STOP = "." { Halt(out) };
        pub Program = Step STOP;
        Step = "a" { Code::Emit(out) };
        pub Two: Pair = One One | "2" { Pair(2) };
        One: u8 = "1" { 1 };
    }
    let mut out = Vec::new();
    ProgramParser::parse("a.", &mut out).unwrap();
    assert_eq!(out, [1, 0]);
    assert_eq!(TwoParser::parse("11", &mut out).unwrap(), (1, 1));
}

#[test]
fn an_operator_or_a_method_may_give_nothing() {
    struct Log(std::cell::Cell<u8>);
    impl Log {
        fn len(&self) {
            self.0.set(self.0.get() * 10);
        }
    }
    impl std::ops::Add<u8> for &Log {
        type Output = ();
        fn add(self, more: u8) {
            self.0.set(self.0.get() + more);
        }
    }
    slr_grammar! {
        grammar(log: &Log);
        #[allow(clippy::let_unit_value, clippy::let_and_return)]
        token END = text:"." { let text = log + u8::from(text == "."); text };
        pub Steps = Step+ END;
        Step = "a" { log + 2 } | "b" { log.len() };
    }
    let log = Log(0.into());
    StepsParser::parse("ab.", &log).unwrap();
    assert_eq!(log.0.get(), 21);
}

#[test]
fn a_value_that_is_never_made_needs_no_action() {
    slr_grammar! {
        pub Start = "a" Skipped;
        #[inline] Skipped: u8 = "b" | Plain;
        Plain = "c";
        #[allow(unused)] Twice<X>: Vec<X> = X X;
        #[allow(unused)] Counted<X> = X { 1 };
    }
    assert!(StartParser::parse("ab").is_ok() && StartParser::parse("ac").is_ok());
}
