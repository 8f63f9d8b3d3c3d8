//! Every value is dropped exactly once, however a parse ends.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use slr::slr_grammar;

/// By value: how often it was dropped.
#[derive(Default)]
struct Ledger(RefCell<Vec<u8>>);

struct Value<'a>(&'a Ledger, usize);

impl Ledger {
    fn value(&self) -> Value<'_> {
        self.0.borrow_mut().push(0);
        Value(self, self.0.borrow().len() - 1)
    }

    #[track_caller]
    fn assert_settled(&self, case: &str) {
        let drops = self.0.take();
        assert!(drops.iter().all(|&count| count == 1), "{case}: {drops:?}");
    }
}

impl Drop for Value<'_> {
    fn drop(&mut self) {
        self.0.0.borrow_mut()[self.1] += 1;
    }
}

slr_grammar! {
    #![max_depth(12)]
    grammar<'a>(ledger: &'a Ledger);
    #[missing(ledger.value())] token V: Value<'a> = "v" { ledger.value() };
    token W: Box<Value<'a>> = "w" { Box::new(ledger.value()) };

    pub List: Vec<Value<'a>> = Item* %% ",";
    Item: Value<'a> = V
        | "(" _first:V W? rest:List Last ")" { drop(rest); ledger.value() }
        | "[" error "]" { ledger.value() }
        | "[" V W V "]" { ledger.value() };
    #[inline] Last: Value<'a> = ";" V | "?" _held:V { Err("failed")? } | "!" _held:V { panic!("in an action") };
}

#[test]
fn on_success_and_on_each_kind_of_error() {
    let ledger = Ledger::default();
    for (text, is_valid) in [
        ("v,(vwv,v;v),[vwv],", true),
        ("v,(vwv,v", false),
        ("v,(vwv,vv", false),
        ("v,(vw$", false),
        ("v,(vwv,v?v)", false),
        ("(v(v(v(v(v(v(v(v", false),
    ] {
        assert_eq!(ListParser::parse(text, &ledger).is_ok(), is_valid, "{text}");
        ledger.assert_settled(text);
    }
}

#[test]
fn when_an_action_panics() {
    let (ledger, text) = (Ledger::default(), "v,(v(vwv,v!v)");
    assert!(catch_unwind(AssertUnwindSafe(|| ListParser::parse(text, &ledger))).is_err());
    ledger.assert_settled("parse");
    assert!(catch_unwind(AssertUnwindSafe(|| ListParser::recover(text, &ledger))).is_err());
    ledger.assert_settled("recover");
}

#[test]
fn in_recovery_from_any_text() {
    let (ledger, mut random) = (Ledger::default(), fastrand::Rng::with_seed(1));
    for _ in 0..150 {
        let text: String = (0..random.usize(..10))
            .filter_map(|_| random.choice(b"vvvw,,()[];?$").map(|&byte| char::from(byte)))
            .collect();
        // A repair may insert the `!` that panics.
        _ = catch_unwind(AssertUnwindSafe(|| ListParser::recover(&text, &ledger)));
        ledger.assert_settled(&text);
    }
}

#[test]
fn tokens_of_your_own_lexer_too() {
    enum Tok<'a> {
        Kept(Value<'a>),
        Ignored(#[expect(dead_code, reason = "it is only dropped")] Value<'a>),
    }
    slr_grammar! {
        type Token = Tok<'input>;
        token KEPT: Value<'input> = Tok::Kept(value) { value };
        token IGNORED = Tok::Ignored(_);
        S: Vec<Value<'input>> = KEPT+ % IGNORED;
    }
    let ledger = Ledger::default();
    let token = |kind| match kind {
        'k' => Tok::Kept(ledger.value()),
        _ => Tok::Ignored(ledger.value()),
    };
    for text in ["kik", "kikkik", "kiiik", "ki"] {
        drop(SParser::parse(text.chars().map(token).collect::<Vec<_>>()));
        drop(SParser::recover(text.chars().map(token)));
        drop(SParser::expected(text.chars().map(token)));
        let mut abandoned = SParser::push();
        text.chars().for_each(|kind| _ = abandoned.feed(token(kind), 0..0));
        drop(abandoned);
        ledger.assert_settled(text);
    }
}

slr_grammar! {
    grammar<'a>(ledger: &'a Ledger);
    type Token = (char, Value<'a>);
    #[missing(ledger.value())] token V: Value<'a> = ('v', value) { value };
    token "," = (',', _);
    token ";" = (';', _);
    token "!" = ('!', _);

    pub Raced: Vec<Value<'a>> = Line*;
    Line: Value<'a> = first:Early _rest:V+ "," { first }
        | first:Late _rest:V+ ";" { first }
        | _first:Late _rest:V+ "!" { panic!("in an action") }
        | _held:@error ";" { ledger.value() };
    Early: Value<'a> = #[fork] V;
    Late: Value<'a> = V;
}

#[test]
fn tokens_that_wait_for_a_fork() {
    let ledger = Ledger::default();
    for text in ["vvv,vv;", "vvv", "vv,vvv?v;vv,", "vv,vvv?", "vv;vvv!vv;"] {
        let tokens = || text.chars().map(|letter| (letter, ledger.value()));
        let push = || {
            let mut parser = RacedParser::push();
            tokens().for_each(|token| _ = parser.feed(token, 0..1, &ledger));
        };
        let entry_points: [&dyn Fn(); 4] = [
            &|| _ = RacedParser::parse(tokens(), &ledger),
            &|| _ = RacedParser::parse_prefix(tokens(), &ledger),
            &|| _ = RacedParser::recover(tokens(), &ledger),
            &push,
        ];
        for entry_point in entry_points {
            assert_eq!(catch_unwind(AssertUnwindSafe(entry_point)).is_err(), text.contains('!'));
            ledger.assert_settled(text);
        }
    }
}
