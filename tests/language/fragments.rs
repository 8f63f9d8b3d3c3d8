//! Grammars made by `macro_rules!`, whose fragments arrive in invisible brackets.

use slr::slr_grammar;

#[test]
fn visibilities_types_literals_blocks_and_names() {
    macro_rules! list {
        (
            $(#[$meta:meta])* $vis:vis $name:ident: $ty:ty,
            $text:ident = $regex:literal => $convert:block, $($separator:literal)|+,
            $label:literal, $missing:expr, $algorithm:ident, $depth:literal
        ) => {
            slr_grammar! {
                #![algorithm($algorithm)]
                #![max_depth($depth)]
                #[label($label)] #[missing($missing)] token ITEM: $ty = $text:$regex $convert;
                left $($separator)+;
                $(#[$meta])* $vis $name: Vec<$ty> = Items<ITEM>;
                Items<X>: Vec<$ty> = X+ % ($($separator)|+);
            }
        };
    }
    list! {
        /// Numbers.
        pub(crate) numbers: i32, n = r"[0-9]+" => { n.parse()? }, "," | ";", "a number", 1 - 2, lalr, 8
    }
    list!(words: &'input str, w = r"[a-z]+" => { w }, " ", "a word", "?", lr1, 8);
    list!(elided: Option<&str>, w = r"[a-z]+" => { Some(w) }, " ", "a word", None, slr, 8);

    assert_eq!(NumbersParser::parse("1,2;3").unwrap(), [1, 2, 3]);
    assert_eq!(NumbersParser::recover("").0.unwrap(), [-1]);
    assert_eq!(WordsParser::parse("a b").unwrap(), ["a", "b"]);
    assert_eq!(WordsParser::expected("").unwrap(), ["a word"]);
    assert_eq!(ElidedParser::parse("a").unwrap(), [Some("a")]);
}

#[test]
fn lifetimes_and_arguments() {
    macro_rules! counter {
        ($life:lifetime, $count:ident: $exclusive:ty, $names:ident: $shared:ty, $error:ty, $bound:path, $action:expr) => {
            slr_grammar! {
                grammar<$life, T: $bound>($count: $exclusive, $names: $shared);
                type Error = $error;
                S: Vec<&$life T> = Item*;
                Item: &$life T = "x" { $action };
            }
        };
    }
    counter!('a, count: &mut usize, names: &'a [T], &'static str, Sized, {
        *count += 1;
        names.get(*count - 1).ok_or("too many")?
    });
    let mut count = 0;
    assert_eq!(SParser::parse("xx", &mut count, &['a', 'b']).unwrap(), [&'a', &'b']);
    assert!(SParser::parse("x", &mut count, &['a', 'b']).is_err());
}

#[test]
fn patterns_and_guards() {
    macro_rules! tokens {
        ($token:ty; $($name:ident = $pattern:pat $(if $guard:expr)? => $value:expr,)* ; $binding:pat => $action:block) => {
            slr_grammar! {
                type Token = $token;
                $(token $name: (u8, u8) = $pattern $(if $guard)? { $value };)*
                S: u8 = $binding:($($name)|*) $action;
            }
        };
    }
    tokens! {
        Result<u8, u8>;
        EDGE = Ok(n) | Err(n) if n == 0 || n == 9 => (n, 100),
        OTHER = Ok(n) => (n, 1),;
        (a, b) => { a + b }
    }
    assert_eq!([Err(0), Ok(9), Ok(5)].map(|token| SParser::parse([token]).unwrap()), [100, 109, 6]);
}

#[test]
fn a_macros_own_names_stay_apart_from_its_callers() {
    macro_rules! with_binding {
        ($theirs:ident, $argument:ident, $action:expr) => {
            slr_grammar! {
                grammar($argument: usize);
                S: (usize, usize) = n:"a" $theirs:"bb" offset:"ccc" { (n.len() + offset.len(), $action) };
            }
        };
    }
    with_binding!(n, offset, n.len() + offset);
    assert_eq!(SParser::parse("abbccc", 10).unwrap(), (4, 12));
}

#[test]
fn operators_from_a_table() {
    macro_rules! operators {
        ($scan:path; $($associativity:ident $text:expr => $operator:tt,)*) => {
            slr_grammar! {
                #[scan($scan)] token N: i32 = n:r"[0-9]" { n.parse()? };
                $($associativity $text;)*
                E: i32 = N $(| a:E $text b:E { a $operator b })*;
            }
        };
    }
    fn digits(_: &str, rest: &str) -> Option<usize> {
        Some(rest.bytes().take_while(u8::is_ascii_digit).count())
    }
    operators!(digits; right "-" => -, left "*" => *,);
    assert_eq!(EParser::parse("20-2*3-1").unwrap(), 15);
}
