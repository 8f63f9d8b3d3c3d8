//! Flags with `#[when]`, and `#[cfg]`.

use slr::slr_grammar;

#[test]
fn flags_mix_with_symbols_and_conditions_bind_as_in_rust() {
    slr_grammar! {
        pub Start: Vec<&str> = "0" Of<false, "x", false> | "1" Of<false, "x", true>
            | "2" Of<true, "y", false> | "3" Of<true, "y", true>;
        Of<const A, X, const B: bool>: Vec<X> = Item<A, B, X>*;
        Item<const A, const B, X>: X =
            | #[when(A && B)] "&" X
            | #[when(A || B && !A)] "|" X
            | #[when(!(A || B))] "!" X
            | (#[when(A)] "a" | #[when(B)] "b") x:X { x };
    }
    for (start, item, wanted) in [(0, 'x', "!"), (1, 'x', "|b"), (2, 'y', "|a"), (3, 'y', "&|ab")] {
        let is_valid = |mark: &char| StartParser::parse(&format!("{start}{mark}{item}")).is_ok();
        assert_eq!("&|!ab".chars().filter(is_valid).collect::<String>(), wanted);
    }
}

#[test]
fn what_needs_an_empty_instance_is_switched_off_too() {
    slr_grammar! {
        pub Start: (Option<u8>, Vec<u8>, u8) = "g" Body<true> | "f" Body<false>;
        Body<const G>: (Option<u8>, Vec<u8>, u8) = Yield<G>? ";" Yield<G>* ";" Last<G>;
        Last<const G>: u8 = Chain<G> | "n" { 0 };
        Chain<const G>: u8 = a:Chain<G> "+" b:Yield<G> { a + b } | Yield<G>;
        Yield<const G>: u8 = #[when(G)] "y" { 1 };
    }
    assert_eq!(StartParser::parse("gy;yy;y+y").unwrap(), (Some(1), vec![1, 1], 2));
    assert_eq!(StartParser::parse("f;;n").unwrap(), (None, vec![], 0));
    assert_eq!(StartParser::expected("f").unwrap(), [r#"";""#]);
    assert_eq!(StartParser::expected("f;;").unwrap(), [r#""n""#]);
}

#[test]
fn instances_share_their_actions() {
    slr_grammar! {
        pub Pair: (usize, usize) = Count<true> Count<false>;
        Count<const F>: usize = (#[when(F)] "t" | #[when(!F)] "f") {
            static CALLS: std::sync::atomic::AtomicUsize = std::sync::atomic::AtomicUsize::new(0);
            CALLS.fetch_add(1, std::sync::atomic::Ordering::Relaxed)
        };
    }
    assert_eq!(PairParser::parse("tf").unwrap(), (0, 1));
}

#[test]
fn cfg_on_every_kind_of_item() {
    slr_grammar! {
        grammar(base: i32);
        #[cfg(test)] skip " ";
        #[cfg(not(test))] skip "_";
        #[cfg(not(test))] token NUM: Absent = "?" { absent() };
        #[cfg(test)] token NUM: i32 = n:r"[0-9]+" { n.parse::<i32>()? + base };
        #[cfg(not(test))] left "-";
        #[cfg(test)] #[cfg(all())] right "-";
        #[cfg(test)] #[cfg(any())] left "-";
        #[cfg(any())] mode absent { token "x"; }

        pub Expr: i32 = a:Expr "-" b:Expr { a - b } | NUM (#[cfg(any())] Absent | "!")? { 0 } | Extension;
        Extension: i32 = #[cfg(any())] "ext" Absent;
        #[cfg(any())] pub Expr = Absent;
        pub Value: i32 = a:Value "-" b:Value { a - b } | NUM;
    }
    assert_eq!(ValueParser::parse("5 - 3 - 1", 10).unwrap(), 13);
    assert!(ValueParser::parse("5_", 0).is_err());
    assert_eq!(ExprParser::expected("").unwrap(), ["NUM"]);
}

#[test]
fn more_predicates_than_macros_may_nest() {
    // Each round doubles the number of distinct predicates, all of which are false.
    macro_rules! doubled {
        ([] $(($($predicate:tt)*))*) => {
            slr_grammar! {
                pub Start = "a" $(| #[cfg($($predicate)*)] "b")* | #[cfg(test)] "c";
            }
        };
        ([$_first:tt $($rest:tt)*] $(($($predicate:tt)*))*) => {
            doubled! { [$($rest)*] $((all($($predicate)*)) (any($($predicate)*)))* }
        };
    }
    doubled! { [1 2 3 4 5 6 7 8] (not(test)) }
    assert_eq!(StartParser::expected("").unwrap(), [r#""a""#, r#""c""#]);
}

#[test]
fn fragments_pass_through_cfg() {
    macro_rules! make {
        ($predicate:meta, $name:ident, $ty:ty, $value:expr) => {
            slr_grammar! { pub $name: $ty = #[cfg($predicate)] "a" { $value * 2 } | "b" { 0 }; }
        };
    }
    make!(test, Made, u8, 1 + 2);
    assert_eq!(MadeParser::parse("a").unwrap(), 6);
}
