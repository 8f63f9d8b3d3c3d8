//! A `no_std` library with strict lints, in which generated code must cause no warning.
//! `.ci/neighbours` checks it in each edition, with the dependency renamed to `parsing`.

#![no_std]
#![forbid(unsafe_code, rust_2018_idioms, missing_docs, unreachable_pub, unused_qualifications)]
#![forbid(unused_results, unused_lifetimes, single_use_lifetimes, redundant_lifetimes)]
#![forbid(missing_debug_implementations, missing_copy_implementations, trivial_casts)]
#![forbid(let_underscore_drop, unnameable_types, non_local_definitions, private_interfaces)]
#![deny(warnings, clippy::pedantic, clippy::nursery)]
#![deny(clippy::unwrap_used, clippy::panic, clippy::indexing_slicing, clippy::string_slice)]
#![deny(clippy::allow_attributes, clippy::std_instead_of_core)]

extern crate alloc;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use parsing::slr_grammar;

/// A syntax tree.
#[derive(Debug)]
pub enum Expr<'a> {
    /// A name.
    Name(&'a str),
    /// Several trees.
    List(Vec<Self>, Range<usize>),
    /// A number.
    Number(u64),
}

/// An error that is large.
#[derive(Debug, Clone, Copy)]
pub enum Failure {
    /// The only kind.
    Overflow([u64; 40]),
}

fn comment(_: &str, rest: &str) -> Option<usize> {
    rest.find('\n')
}

slr_grammar! {
    #![tree]
    #![trace]
    grammar(names: &mut Vec<String>, limit: &u8, owned: String, _spare: bool);
    type Error = Failure;
    skip r"\s+";
    #[scan(comment)] skip "#";
    token NAME = r"[a-z]+";
    #[missing(0)] token NUM: u64 = n:r"[0-9]+" { n.parse().map_err(|_| Failure::Overflow([0; 40]))? };
    token UNIT: () = "~" { owned.clear(); };
    #[push(inner)] token OPEN = "'";
    mode inner { #[pop] token CLOSE = "'"; }

    /// An expression.
    pub Expr: Expr<'input> = n:NAME { names.push(n.into()); Expr::Name(n) }
        | n:NUM _ignored:UNIT? { Expr::Number(n.min(u64::from(*limit))) }
        | "(" all:Expr* %% "," ")" s:@span { Expr::List(all, s) }
        | "*" boxed:Boxed { *boxed }
        | "!" error { return Err(Failure::Overflow([1; 40])) }
        | "?" all:Boxed+ ";" { Expr::List(all.into_iter().map(|boxed| *boxed).collect(), 0..0) };
    Boxed: Box<Expr<'input>> = e:Expr { Box::new(e) };
    pub Undocumented = OPEN CLOSE ("a1" | "b1")*;
    pub Flags: Option<[bool; 8]> = one:Flag<"1a"> two:Flag<"2a"> three:Flag<"3a"> four:Flag<"4a">
        five:Flag<"5a"> six:Flag<"6a"> seven:Flag<"7a"> eight:Flag<"8a">
        { Some([one, two, three, four, five, six, seven, eight]) };
    #[inline] Flag<X>: bool = X { true } | { false };
    pub Nested: Vec<(Option<Option<&'input str>>, Vec<(Box<Expr<'input>>, Option<Vec<u64>>)>)> = Row*;
    Row: (Option<Option<&'input str>>, Vec<(Box<Expr<'input>>, Option<Vec<u64>>)>)
        = "[" name:("=" NAME?)? ":" cells:(Boxed ("/" NUM+ "/")? ";")* "]" { (name, cells) };
    pub Borrowed: usize = list:Table small:Small { list.len() + usize::from(*small) };
    Table: &'static Vec<u8> = "%" { const { &Vec::new() } };
    Small: &'static u8 = "&" { &1 };
}

/// Private types in `pub` rules, as in a program that writes `pub` only to name its start rules.
mod private {
    use alloc::vec::Vec;

    #[derive(Clone, Copy)]
    enum Tok<'a, T> {
        Item(&'a T),
        Pair { left: u8, right: u8 },
        Comma,
    }

    struct Items<'a, T>(Vec<&'a T>);

    trait Weigh {
        fn weight(&self) -> u8;
    }

    impl Weigh for u8 {
        fn weight(&self) -> u8 {
            *self
        }
    }

    parsing::slr_grammar! {
        #![trace]
        grammar<'a, 'b, T: Weigh + 'a, U, const N: usize>(total: &'b mut u8) where U: Default;
        type Token = Tok<'a, T>;
        token "," = Tok::Comma | Tok::Pair { left: 0, .. };
        token PAIR: u8 = Tok::Pair { left, right } if left < right || right == 0 { left };
        token ITEM: &'a T = Tok::Item(item) { *total += item.weight(); item };
        pub List: Items<'a, T> = all:ITEM+ % "," PAIR? { drop(U::default()); Items(all) };
    }

    /// Uses the parser.
    #[must_use]
    pub fn count() -> usize {
        let tokens = [Tok::Item(&1), Tok::Comma, Tok::Item(&2), Tok::Pair { left: 1, right: 2 }];
        ListParser::parse::<u8, (), 1>(tokens, &mut 0).map_or(0, |items| items.0.len())
    }
}

pub use private::count;

pub mod own_lexer;
pub mod text;

/// A token.
#[derive(Debug, Clone, Copy)]
pub enum Bit {
    /// Zero.
    Low,
    /// One.
    High,
}

slr_grammar! {
    type Token = Bit;
    token "0" = Bit::Low;
    token HIGH: bool = Bit::High { true };
    pub Bits: Vec<bool> = ("0" HIGH)*;
}

/// Each lint must still fire in an action, or its expectation fails.
mod loud {
    macro_rules! fires {
        ($($module:ident: $lint:meta, $($grammar:tt)*)?) => {$(
            #[expect($lint)]
            mod $module {
                parsing::slr_grammar! { $($grammar)* }
            }
        )?};
    }

    fires!(binding: unused_variables, S = a:"a" {};);
    fires!(mutability: unused_mut, S: usize = mut a:"a" { a.len() };);
    fires!(result: unused_must_use, S = a:"a" { a.parse::<u8>(); };);
    fires!(unreachable: unreachable_code, S: u8 = "a" { return Err("no".into()); 1 };);
    fires!(length: clippy::len_zero, S: bool = a:"a" { a.len() == 0 };);
    fires!(fallible: clippy::unwrap_used, S: u8 = a:"a" { a.parse::<u8>()?.checked_add(1).unwrap() };);
    fires!(cast: clippy::cast_lossless, grammar(n: u8); S: u32 = "a" { n as u32 };);
    fires!(skipped: unused_variables, skip blank:" " {}; S = "a";);
    fires!(reporter: unused_variables, S = "a" report:@report {};);
    fires!(position: unused_variables, S = from:@start "a" {};);
    fires!(recovered: unused_variables, S = "a" | broken:@error {};);
    fires!(flagged: unused_variables, S = T<true>; T<const F> = #[when(F)] a:"a" {};);
    fires!(token: unused_variables, type Token = Option<u8>; token N: u8 = Some(n) { 0 }; S: u8 = N;);
}
