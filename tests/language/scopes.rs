//! The macro works wherever an item may stand, whatever names are around it.

use slr::slr_grammar;

#[no_implicit_prelude]
#[allow(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros)]
mod hostile {
    macro_rules! unit_structs {
        ($($name:ident)*) => { $(struct $name;)* };
    }
    unit_structs!(Result Option Vec Box String Ok Err Some None Range Error Token Parser Debug Sized);
    unit_structs!(usize u8 u16 u32 u64 bool str char input value values span token stack text error);
    unit_structs!(arguments state production phrase terminal start parser tree trace drop out f);
    const ACTION: i32 = 40;
    const GOTO: i32 = 2;
    const reduce: i32 = 0;
    mod core {}
    mod std {}
    mod alloc {}
    mod slr {}
    macro_rules! vec {
        () => {};
    }
    macro_rules! unreachable {
        () => {};
    }

    /// Method lookup tries these before methods that take `&mut self`.
    trait Intrusive: ::core::marker::Sized {
        fn parse(self) {}
        fn recover(self) {}
        fn shift(self) {}
        fn reduce(self) {}
        fn get(self) {}
    }
    impl<T> Intrusive for T {}

    ::slr::slr_grammar! {
        #![tree]
        #![trace]
        grammar(base: i32, lent: ::std::string::String);
        #[missing(0)] token N: i32 = r"[0-9]" { ACTION + reduce };
        #[push(inner)] token OPEN = "(";
        mode inner { #[pop] token CLOSE = ")"; }
        pub(super) Text: i32
            = n:N "a"? "b"? "c"? "d"? "e"? "f"? "g"? all:(OPEN CLOSE)* _s:@span _t:@text {
                ::core::result::Result::<_, ::core::fmt::Error>::Ok(lent.clear())?;
                n + base + GOTO * all.len() as i32
            }
            | "if" error { 0 };
    }

    ::slr::slr_grammar! {
        type Token = i32;
        token N: i32 = n if n > 0 { n };
        pub(super) Own: i32 = N;
    }
}

#[test]
fn the_users_names_win_and_break_nothing() {
    assert_eq!(hostile::TextParser::parse("1ag()", 100, String::new()).unwrap(), 142);
    assert_eq!(hostile::OwnParser::parse([5]).unwrap(), 5);
}

#[test]
fn grammars_share_a_scope_and_see_its_items() {
    struct Local(u8);
    const fn one() -> Local {
        Local(1)
    }
    slr_grammar! { First: Local = Shared; Shared: Local = "a" { one() }; }
    slr_grammar! { Second: u8 = Shared; Shared: u8 = t:"a" { FirstParser::parse(t)?.0 + 1 }; }
    assert_eq!(SecondParser::parse("a").unwrap(), 2);
}

#[test]
fn a_grammar_may_stand_in_an_action_or_a_generic_function() {
    fn lengths<T: From<u8>>(text: &str) -> T {
        slr_grammar! {
            token QUOTED = r"'[^']*'";
            Outer: u8 = t:QUOTED {
                slr_grammar! { Inner: u8 = "'" all:"x"* "'" { all.len().try_into()? }; }
                InnerParser::parse(t)?
            };
        }
        OuterParser::parse(text).unwrap().into()
    }
    assert_eq!(lengths::<u32>("'xxx'"), 3);
}

mod outer {
    pub(super) mod inner {
        struct Private;
        slr::slr_grammar! {
            pub(in crate::scopes) Wide: u8 = Narrow { super::super::LIMIT };
            pub(self) Narrow: Private = "a" { Private };
        }
    }
}

const LIMIT: u8 = 3;

#[test]
fn a_parser_is_a_unit_struct_with_the_rules_visibility() {
    assert_eq!(outer::inner::WideParser::parse("a").unwrap(), 3);
    assert_eq!(format!("{:?}", outer::inner::WideParser), "WideParser");
}
