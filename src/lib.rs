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
//! The manual is in this package's `docs` folder: a tutorial, the language reference, and pages on
//! conflicts, errors and the `slr` command.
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
/// | `left "+" "-";` | A precedence level; also `right`, `nonassoc` and `precedence` |
/// | `grammar<T>(env: &mut Env<T>);` | Generics, and arguments that every action sees |
/// | `type Error = E;` | What `?` in an action converts to |
/// | `type Token = Tok;` | That tokens come from your own lexer: `token "+" = Tok::Plus;` |
/// | `#![algorithm(lalr)]` | `lr0`, `slr` (the default), `lalr`, `ielr` or `lr1` |
///
/// A symbol is a literal, a name, `X?`, `X*`, `X+`, `X* % ","`, `X* %% ","`, a group `(A B | C)`,
/// `@span`, `@text` or `error`.
///
/// # Entry points
///
/// | Call | Gives |
/// |---|---|
/// | `parse(input)` | The value, or the first [`Error`] |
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

/// Runs the manual's Rust examples as tests.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    mod readme {}
    #[doc = include_str!("../docs/tutorial.md")]
    mod tutorial {}
    #[doc = include_str!("../docs/language.md")]
    mod language {}
    #[doc = include_str!("../docs/lexers.md")]
    mod lexers {}
    #[doc = include_str!("../docs/conflicts.md")]
    mod conflicts {}
    #[doc = include_str!("../docs/errors.md")]
    mod errors {}
    #[doc = include_str!("../docs/recovery.md")]
    mod recovery {}
    #[doc = include_str!("../docs/command.md")]
    mod command {}
    #[doc = include_str!("../docs/lalrpop.md")]
    mod lalrpop {}
}
