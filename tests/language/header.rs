//! `grammar<...>(...) where ...;` and `type Error`.

use std::cell::Cell;
use std::collections::HashMap;
use std::fmt::{Display, Write};
use std::rc::Rc;
use std::str::FromStr;

use slr::slr_grammar;

struct Env<'a, T> {
    names: &'a [&'a str],
    values: Vec<T>,
}

#[test]
fn lifetimes_types_and_bounds() {
    slr_grammar! {
        grammar<'a, T>(env: &mut Env<'a, T>) where T: FromStr + Clone, T::Err: Display;
        token N: T = n:r"[0-9.]+" { n.parse().map_err(|error: T::Err| error.to_string())? };
        S: (&'a str, T) = n:N { env.values.push(n.clone()); (env.names[0], n) };
    }
    let mut env = Env { names: &["first"], values: Vec::new() };
    let value = SParser::parse(&String::from("1.5"), &mut env).unwrap();
    assert_eq!((value, &env.values[..]), (("first", 1.5), &[1.5][..]));
    assert_eq!(SParser::recover("2", &mut env).0, Some(("first", 2.0)));
    assert_eq!(SParser::expected("").unwrap(), ["N"]);
}

#[test]
fn elided_and_hidden_lifetimes() {
    slr_grammar! {
        #![allow(elided_lifetimes_in_paths)]
        grammar(elided: &mut Env<'_, u8>, hidden: &Env<u8>, table: &HashMap<&str, &str>);
        token W: &str = r"[a-z]+";
        S: (&str, std::str::Chars<'_>, usize) = w:W {
            elided.values.push(1);
            (w, w.chars(), hidden.names.len() + table[w].len())
        };
    }
    let [mut elided, hidden] = [(); 2].map(|()| Env { names: &["x"], values: Vec::new() });
    let (word, letters, length) =
        SParser::parse("ab", &mut elided, &hidden, &HashMap::from([("ab", "cde")])).unwrap();
    assert_eq!((word, letters.count(), length, elided.values), ("ab", 2, 4, vec![1]));
}

#[test]
fn arguments_may_keep_parts_of_the_input() {
    slr_grammar! {
        grammar(words: &mut Vec<&'input str>);
        token W = r"[a-z]+";
        S = Word* % " ";
        Word = w:W { words.push(w) };
    }
    let mut words = Vec::new();
    SParser::parse("a bc", &mut words).unwrap();
    assert_eq!(words, ["a", "bc"]);
}

#[test]
fn values_may_live_in_an_arena() {
    struct Node<'a, 'input>(&'input str, Option<&'a Self>);
    fn allocate<T>(_arena: &(), value: T) -> &T {
        Box::leak(Box::new(value))
    }
    slr_grammar! {
        grammar<'a>(arena: &'a ()) where 'input: 'a;
        token W = r"[a-z]";
        Joined: String = list:List { std::iter::successors(Some(list), |node| node.1).map(|node| node.0).collect() };
        List: &'a Node<'a, 'input> = w:W rest:List? { allocate(arena, Node(w, rest)) };
    }
    assert_eq!(JoinedParser::parse("abc", &()).unwrap(), "abc");
}

trait Builder {
    type Node;
    type Error;
    fn leaf(&mut self, text: &str) -> Result<Self::Node, Self::Error>;
    fn join(&mut self, parts: Vec<Self::Node>) -> Self::Node;
}

struct Summer;

impl Builder for Summer {
    type Node = u32;
    type Error = std::num::ParseIntError;

    fn leaf(&mut self, text: &str) -> Result<u32, Self::Error> {
        text.parse()
    }

    fn join(&mut self, parts: Vec<u32>) -> u32 {
        parts.iter().sum()
    }
}

#[test]
fn associated_types_and_unsized_parameters() {
    slr_grammar! {
        #![trace]
        #![tree]
        grammar<B: Builder + ?Sized>(builder: &mut B);
        type Error = B::Error;
        token W = r"\w";
        S: <B as Builder>::Node = w:W { builder.leaf(w)? } | "(" all:List ")" { builder.join(all) };
        List: Vec<B::Node> = S*;
    }
    let unsized_builder: &mut dyn Builder<Node = u32, Error = _> = &mut Summer;
    assert_eq!(SParser::parse("(1(23))", unsized_builder).unwrap(), 6);
    assert!(SParser::parse("(x)", &mut Summer).unwrap_err().action_error().is_some());
    assert_eq!(SParser::expected::<Summer>("(1)").unwrap(), ["end of input"]);
    assert!(SParser::trace("(1)").error().is_none() && SParser::tree("(1)").errors().is_empty());
}

#[test]
fn constants_and_parameters_that_no_type_mentions() {
    type Flag = bool;
    slr_grammar! {
        grammar<'unused, T: Default + Display, const N: usize, const LOUD: Flag>;
        S: [String; N] = "x" { std::array::from_fn(|_| format!("{}{}", T::default(), if LOUD { "!" } else { "" })) };
    }
    assert_eq!(SParser::parse::<u8, 2, true>("x").unwrap(), ["0!", "0!"]);
    assert_eq!(SParser::expected("x").unwrap(), ["end of input"]);
}

#[test]
fn impl_trait_and_trait_objects() {
    slr_grammar! {
        grammar(scale: impl Fn(u8) -> u8, out: &mut impl Write, log: &mut dyn Write, note: impl FnMut(u8), unit: &dyn Display);
        token N: u8 = n:r"[0-9]" { scale(n.parse()?) };
        S = Item*;
        Item = n:N { write!(out, "{n}{unit} ")?; log.write_char('.')?; note(n) };
    }
    let (mut out, mut log, mut sum) = (String::new(), String::new(), 0);
    SParser::parse("12", |n| n * 2, &mut out, &mut log, |n| sum += n, &"m").unwrap();
    assert_eq!((&*out, &*log, sum), ("2m 4m ", "..", 6));
    assert!(SParser::recover("1", |n| n, &mut out, &mut log, drop, &"").1.is_empty());
}

#[test]
fn an_argument_by_value_is_copied_or_else_lent() {
    slr_grammar! {
        grammar(base: u32, prefix: String, seen: Vec<u32>, shared: Rc<Cell<u32>>, r#type: char,);
        token N: u32 = n:r"[0-9a-f]" { u32::from_str_radix(n, base)? };
        S: String = Item* { format!("{prefix}{seen:?}{type}") };
        Item = n:N { seen.push(n); shared.set(n) } | base:"_" { seen.push(base.len().try_into()?) };
    }
    let shared = Rc::new(Cell::new(0));
    let value = SParser::parse("a_1f", 16, "=".to_owned(), Vec::new(), Rc::clone(&shared), '!');
    assert_eq!((&*value.unwrap(), shared.get()), ("=[10, 1, 1, 15]!", 15));
}

#[test]
fn the_error_type_needs_no_traits_and_is_converted_to() {
    enum Fault<'a> {
        Number,
        Word(&'a str),
    }
    impl From<std::num::ParseIntError> for Fault<'_> {
        fn from(_: std::num::ParseIntError) -> Self {
            Self::Number
        }
    }
    slr_grammar! {
        type Error = Fault<'input>;
        token N: u8 = n:r"[0-9]+" { n.parse()? };
        token W: u8 = w:r"[a-z]+" { return Err(Fault::Word(w)) };
        S: u8 = N | W;
    }
    let fault = |text| SParser::parse(text).err().and_then(slr::Error::into_action_error);
    assert!(matches!(fault("999"), Some(Fault::Number)));
    assert!(matches!(fault("no"), Some(Fault::Word("no"))));
    assert!(fault("?").is_none());
}
