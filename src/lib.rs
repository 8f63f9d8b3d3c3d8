//! An LR parser generator in one macro, with no build script.
//!
//! [`slr_grammar!`] turns a grammar into static tables at compile time. Conflicts are compile
//! errors that explain themselves, syntax errors name exactly the tokens that could have come, and
//! nothing is built at run time. It needs `alloc`, but not `std`.
//!
//! ```
//! slr::slr_grammar! {
//!     skip r"\s+";
//!     token NUM: i64 = n:r"[0-9]+" { n.parse()? };
//!
//!     pub Expr: i64 = a:Expr "+" b:Term { a + b } | Term;
//!     Term: i64 = a:Term "*" b:Factor { a * b } | Factor;
//!     Factor: i64 = "(" Expr ")" | NUM;
//! }
//!
//! assert_eq!(ExprParser::parse("2 * (3 + 4)")?, 14);
//!
//! let error = ExprParser::parse("2 + * 3").unwrap_err();
//! assert_eq!(error.to_string(), r#"1:5: unexpected "*", expected "(" or NUM"#);
//! # Ok::<(), slr::Error>(())
//! ```
//!
//! The [`manual`] has a [tutorial](manual::tutorial), the [language reference](manual::language),
//! and pages on [lexers](manual::lexers), [conflicts](manual::conflicts), [errors](manual::errors),
//! [recovery](manual::recovery), [the `slr` command](manual::command),
//! [coming from LALRPOP](manual::lalrpop) and [performance](manual::performance).
//!
//! # Features
//!
//! `regex`, on by default, lets the built-in lexer take regular expressions. A grammar that has
//! only literals, or its own lexer, builds a little sooner without it.

#![no_std]

pub use slr_runtime::{
    Error, ErrorKind, IntoToken, Node, NodeKind, Note, Push, Recovered, Repair, Reporter, Trace,
    Tree,
};

/// Generates a parser for each start rule of a grammar. It may stand wherever an item may.
///
/// `pub expr_list = ...;` yields the unit struct `ExprListParser`. If no rule has a visibility, the
/// first is the start.
///
/// # Items
///
/// | Item | Declares |
/// |---|---|
/// | `Name: Type = a:A "+" b:B { a + b } \| B;` | A rule. The type and the actions are optional |
/// | `List<X>: Vec<X> = "[" X* % "," "]";` | A rule with parameters |
/// | `token NUM: i64 = n:r"[0-9]+" { n.parse()? };` | A token. Literals need no declaration |
/// | `skip r"\s+";` | Text to pass over |
/// | `mode name { ... }` | Tokens for use after a `#[push(name)]` |
/// | `pattern DIGITS = r"[0-9]+";` | A piece that other patterns use as `(?&DIGITS)` |
/// | `layout NEWLINE INDENT DEDENT except "(" ")";` | Tokens for line breaks and indentation |
/// | `left "+" "-";` | A precedence level; also `right`, `nonassoc` and `precedence` |
/// | `grammar<T>(env: &mut Env<T>);` | Generics, and arguments that every action sees |
/// | `type Error = E;` | What `?` in an action converts to |
/// | `type Token = Tok;` | That tokens come from your own lexer: `token "+" = Tok::Plus;` |
/// | `#![algorithm(lalr)]` | `lr0`, `slr` (the default), `lalr`, `ielr` or `lr1` |
///
/// A symbol is a literal, a name, `X?`, `X*`, `X+`, `X* % ","`, `X* %% ","`, a group `(A B | C)`,
/// `@span`, `@text`, `@start`, `@end`, `@report`, `error` or `@error`.
///
/// | Attribute | Meaning |
/// |---|---|
/// | `#[label("an expression")]` | What errors call a rule or a token |
/// | `#[mistake("message")]` | An alternative or a token that people write, but that is wrong |
/// | `#[contextual]` | A token that matches only where the parser can take it |
/// | `#[inline]` | A rule that is spelled out where it is used |
/// | `#[prec(NAME)]`, `#[prefer(shift)]` | Settles an alternative's conflicts |
/// | `#[fork]` | Lets the parser look as far ahead as it must |
///
/// # Entry points
///
/// | Call | Gives |
/// |---|---|
/// | `parse(input)` | The value, or the first [`Error`] |
/// | `parse_prefix(input)` | The value of as much as can be read, and where that ends |
/// | `recover(input)` | The value if one can be built, and every error |
/// | `expected(prefix)` | The tokens that may come next |
/// | `push()` | With `type Token`, a [`Push`] parser |
/// | `tree(input)` | With `#![tree]`, a lossless [`Tree`] |
/// | `trace(input)` | With `#![trace]`, a [`Trace`] of the parser's moves |
///
/// # Example
///
/// ```
/// slr::slr_grammar! {
///     skip r"\s+";
///     token NAME = r"[a-z]+";
///
///     pub Call: (&'input str, Vec<&'input str>) = NAME "(" NAME* %% "," ")";
/// }
///
/// assert_eq!(CallParser::parse("max(a, b,)")?, ("max", vec!["a", "b"]));
/// assert_eq!(CallParser::expected("max(a")?, [r#"")""#, r#"",""#]);
///
/// let (value, errors) = CallParser::recover("max(a, b");
/// assert_eq!(value, Some(("max", vec!["a", "b"])));
/// assert!(errors[0].to_string().ends_with(r#"insert ")""#));
/// # Ok::<(), slr::Error>(())
/// ```
#[macro_export]
macro_rules! slr_grammar {
    ($($grammar:tt)*) => {
        $crate::__private::grammar! { $crate; $($grammar)* }
    };
}

/// What generated code uses. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use slr_macro::{configured, grammar};
    pub use slr_runtime::__private::*;
}

/// The manual. Start with the [`tutorial`](manual::tutorial).
#[cfg(any(doc, doctest))]
pub mod manual {
    macro_rules! pages {
        ($($page:ident)*) => {$(
            // As a test, a page is read in a way that cargo can track.
            #[cfg_attr(doctest, doc = include_str!(concat!("../docs/", stringify!($page), ".md")))]
            #[cfg_attr(not(doctest), doc = slr_macro::manual_page!($page))]
            pub mod $page {}
        )*};
    }

    pages!(tutorial language lexers conflicts errors recovery command lalrpop performance architecture);

    #[cfg(doctest)]
    #[doc = include_str!("../README.md")]
    mod readme {}
}
