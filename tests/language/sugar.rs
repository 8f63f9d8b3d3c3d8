//! Optional parts, repetitions, groups, parameterised rules and `#[inline]`.

use std::sync::atomic::{AtomicUsize, Ordering};

use slr::{ErrorKind, slr_grammar};

use crate::failure;

#[test]
fn repetitions_and_their_separators() {
    slr_grammar! {
        token N: u8 = n:r"[0-9]" { n.parse()? };
        pub Star: Vec<u8> = N*;
        pub Plus: Vec<u8> = N+;
        pub StarBy: Vec<u8> = N* % ",";
        pub PlusBy: Vec<u8> = N+ % ("," | "a" "n" "d");
        pub StarTrail: Vec<u8> = N* %% ",";
        pub PlusTrail: Vec<u8> = N+ %% Separator;
        Separator: bool = "," { true };
    }
    let parsers = [
        StarParser::parse,
        PlusParser::parse,
        StarByParser::parse,
        PlusByParser::parse,
        StarTrailParser::parse,
        PlusTrailParser::parse,
    ];
    for (text, value, accepted_by) in [
        ("", &[][..], [true, false, true, false, true, false]),
        ("1", &[1], [true; 6]),
        ("12", &[1, 2], [true, true, false, false, false, false]),
        ("1,2", &[1, 2], [false, false, true, true, true, true]),
        ("1and2,3", &[1, 2, 3], [false, false, false, true, false, false]),
        ("1,2,", &[1, 2], [false, false, false, false, true, true]),
        ("1,,", &[], [false; 6]),
        (",", &[], [false; 6]),
    ] {
        let wanted = accepted_by.map(|accepts| accepts.then(|| value.to_vec()));
        assert_eq!(parsers.map(|parse| parse(text).ok()), wanted, "{text}");
    }
}

#[test]
fn operators_nest() {
    slr_grammar! {
        token W = r"[a-z]";
        pub Table: Vec<Vec<Option<&'input str>>> = (W?+ % "," ";")*;
        pub Deep: Option<(&'input str, Option<Vec<&'input str>>)> = (W ("(" W* ")")?)?;
        pub Lists: Vec<Vec<&'input str>> = (W+ % ",")+ % ";";
    }
    let rows = [vec![Some("a"), None, Some("b")], vec![None]];
    assert_eq!(TableParser::parse("a,,b;;").unwrap(), rows);
    assert_eq!(DeepParser::parse("f(ab)").unwrap(), Some(("f", Some(vec!["a", "b"]))));
    assert_eq!(DeepParser::parse("f").unwrap(), Some(("f", None)));
    assert_eq!(ListsParser::parse("a,b;c").unwrap(), [vec!["a", "b"], vec!["c"]]);
}

#[test]
fn the_alternatives_of_a_group_need_not_agree_unless_its_value_is_used() {
    slr_grammar! {
        token N: u8 = n:r"[0-9]" { n.parse()? };
        token W = r"[a-z]";
        S: u8 = (N | W | "-" "-" | N "." W)* % "," ("!" | ()) "=" n:(N | "(" N ")") { n };
    }
    assert_eq!(SParser::parse("1,a,--,2.b!=(3)").unwrap(), 3);
}

#[test]
fn sugar_causes_no_conflict_that_spelling_out_avoids() {
    slr_grammar! {
        S: u8 = "p"? "a"* ("x" | "y") "1" { 1 }
              | "p"? "a"+ ("x" | "z") "2" { 2 }
              | Prefix "a"* "x" "3" { 3 };
        #[inline] Prefix = "p" | ();
    }
    assert_eq!(["x1", "paax2", "px3"].map(|text| SParser::parse(text).unwrap()), [1, 2, 3]);
}

#[test]
fn repetition_uses_constant_stack() {
    slr_grammar! {
        #![max_depth(5)]
        S: usize = "[" all:("a" "b"?)* %% "," "]" { all.len() } | "(" S ")";
    }
    assert_eq!(SParser::parse(&format!("[{}]", "ab,a,".repeat(5000))).unwrap(), 10_000);
    assert_eq!(failure(SParser::parse("((((([")), (ErrorKind::TooDeep, 5..6));
}

#[test]
fn parameters_stand_for_symbols_and_for_their_types() {
    mod shapes {
        #[derive(Debug, PartialEq)]
        pub(super) struct X<T>(pub(super) T);
    }
    slr_grammar! {
        token N: u8 = n:r"[0-9]" { n.parse()? };
        token W = r"[a-z]";
        S: (Vec<(&'input str, u8)>, shapes::X<Option<u8>>, usize)
            = Between<"{", Pair<W, N>* % ",", "}"> Wrapped<N?> Count<(W | "_")>;
        Between<Open, X, Close>: X = Open x:X Close { x };
        Pair<K, V>: (K, V) = K ":" V;
        Wrapped<X>: shapes::X<X> = x:Between<"<", X, ">"> { shapes::X(x) };
        // A parameter hides a token of its name.
        Count<N>: usize = { 0 } | N n:Count<N> { n + 1 };
    }
    let value = (vec![("a", 1), ("b", 2)], shapes::X(Some(3)), 3);
    assert_eq!(SParser::parse("{a:1,b:2}<3>x_y").unwrap(), value);
}

#[test]
fn layers_of_operators_may_be_instances() {
    slr_grammar! {
        token N: i32 = n:r"[0-9]" { n.parse()? };
        Sum: i32 = Layer<Add, Layer<Mul, Atom>>;
        Layer<Op, Next>: Next = a:Layer<Op, Next> f:Op b:Next { f(a, b) } | Next;
        Add: fn(i32, i32) -> i32 = "+" { |a, b| a + b } | "-" { |a, b| a - b };
        Mul: fn(i32, i32) -> i32 = "*" { i32::wrapping_mul };
        Atom: i32 = N | "(" Sum ")";
    }
    assert_eq!(SumParser::parse("9-2*(1+2)-1").unwrap(), 2);
}

#[test]
fn an_inline_rule_may_be_a_start_rule_or_recur_through_a_list() {
    slr_grammar! {
        #[inline] pub Sign: i8 = "-" { -1 } | { 1 };
        pub Signed: i8 = s:Sign "x" { s } | "-" "x" "x" { 0 } | "x" "!" Nest;
        #[inline] Nest: i8 = "(" all:Nest* ")" { 1 + all.iter().sum::<i8>() };
    }
    assert_eq!(SignParser::parse("-").unwrap(), -1);
    let values = ["-x", "x", "-xx", "x!(()(()))"].map(|text| SignedParser::parse(text).unwrap());
    assert_eq!(values, [-1, 1, 0, 4]);
}

#[test]
fn an_action_is_emitted_once_however_often_it_is_inlined() {
    slr_grammar! {
        S: Vec<usize> = a:Tick "x"? b:Tick "y" { vec![a, b] } | "z" all:Tick+ { all };
        #[inline] Tick: usize = "t" {
            static CALLS: AtomicUsize = AtomicUsize::new(0);
            CALLS.fetch_add(1, Ordering::Relaxed)
        };
    }
    let values = ["txty", "tty", "ztt"].map(|text| SParser::parse(text).unwrap());
    assert_eq!(values, [[0, 1], [2, 3], [4, 5]]);
}

/// Checks random subsets of `count` clauses, of which the `n`th is written `n=v;` and yields `v`.
fn check_subsets(count: usize, parse: impl Fn(&str, &mut Vec<u8>) -> Vec<Option<u8>>) {
    let mut random = fastrand::Rng::with_seed(count as u64);
    for round in 0..200 {
        let clause = |_| (random.usize(..10) < round % 11).then(|| random.u8(..10));
        let wanted: Vec<Option<u8>> = (0..count).map(clause).collect();
        let text: String = (wanted.iter().enumerate())
            .filter_map(|(at, value)| value.map(|value| format!("k{at}={value};")))
            .collect();
        let mut log = Vec::new();
        assert_eq!(parse(&text, &mut log), wanted, "{text}");
        assert_eq!(log, wanted.into_iter().flatten().collect::<Vec<_>>(), "{text}");
    }
}

macro_rules! clauses {
    ($($name:ident $key:literal)*) => {
        slr_grammar! {
            grammar(log: &mut Vec<u8>);
            token N: u8 = n:r"[0-9]" { n.parse()? };
            S: Vec<Option<u8>> = $($name:Clause<$key>?)* { vec![$($name),*] };
            #[inline] Clause<Key>: u8 = Key "=" n:N ";" { log.push(n); n };
        }
    };
}

#[test]
fn twenty_optional_parts() {
    clauses! {
        a "k0" b "k1" c "k2" d "k3" e "k4" f "k5" g "k6" h "k7" i "k8" j "k9"
        k "k10" l "k11" m "k12" n "k13" o "k14" p "k15" q "k16" r "k17" s "k18" t "k19"
    }
    check_subsets(20, |text, log| SParser::parse(text, log).unwrap());
    let error = SParser::parse("k17=1;k3=1;", &mut Vec::new()).unwrap_err();
    assert_eq!(error.expected(), [r#""k18""#, r#""k19""#, "end of input"]);
}

#[test]
fn sixty_optional_parts() {
    clauses! {
        a0 "k0" a1 "k1" a2 "k2" a3 "k3" a4 "k4" a5 "k5" a6 "k6" a7 "k7" a8 "k8" a9 "k9"
        b0 "k10" b1 "k11" b2 "k12" b3 "k13" b4 "k14" b5 "k15" b6 "k16" b7 "k17" b8 "k18" b9 "k19"
        c0 "k20" c1 "k21" c2 "k22" c3 "k23" c4 "k24" c5 "k25" c6 "k26" c7 "k27" c8 "k28" c9 "k29"
        d0 "k30" d1 "k31" d2 "k32" d3 "k33" d4 "k34" d5 "k35" d6 "k36" d7 "k37" d8 "k38" d9 "k39"
        e0 "k40" e1 "k41" e2 "k42" e3 "k43" e4 "k44" e5 "k45" e6 "k46" e7 "k47" e8 "k48" e9 "k49"
        f0 "k50" f1 "k51" f2 "k52" f3 "k53" f4 "k54" f5 "k55" f6 "k56" f7 "k57" f8 "k58" f9 "k59"
    }
    check_subsets(60, |text, log| SParser::parse(text, log).unwrap());
}

#[test]
fn an_alternative_with_many_optional_parts_may_hold_itself() {
    slr_grammar! {
        S: String = "<" a:"a"? b:"b"? c:"c"? inner:S* d:"d"? e:"e"? f:"f"? ">" last:("+" "(" S ")")? g:"g"? {
            let [before, after] = [[a, b, c], [d, e, f]].map(|all| all.into_iter().flatten().collect::<String>());
            let last = last.map(|last| format!("+({last})")).unwrap_or_default();
            format!("<{before}{}{after}>{last}{}", inner.concat(), g.unwrap_or_default())
        };
    }
    for text in ["<>", "<ac<b>g<<f>>e>+(<d>+(<a>g))g", "<b<abcdef>>+(<>)"] {
        assert_eq!(SParser::parse(text).unwrap(), text);
    }
}

#[test]
fn parentheses_do_not_make_another_repetition() {
    slr_grammar! { S: usize = all:("n")+ "x" { all.len() } | all:"n"+ "y" { 10 * all.len() }; }
    assert_eq!(["nnx", "nny"].map(|text| SParser::parse(text).unwrap()), [2, 20]);
}
