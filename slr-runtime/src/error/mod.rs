//! The error of every entry point.

mod locate;
mod message;
mod render;
#[allow(dead_code)]
mod reporter;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::any::Any;
use core::fmt;
use core::ops::Range;

pub(crate) use locate::Locator;
pub(crate) use message::Escaped;
pub use reporter::Reporter;

use crate::source::Fault;
use crate::tables::{END, Language};

/// What `?` in an action converts to, unless the grammar has a `type Error`.
pub type DefaultError = Box<dyn core::error::Error + Send + Sync>;

/// Why a parse failed, and where. `E` is the grammar's `type Error`.
///
/// `Display` gives one line, such as `1:5: unexpected "*", expected "(" or NUM`, and
/// [`render`](Self::render) adds the source line. The error does not borrow the input.
pub struct Error<E = Box<dyn core::error::Error + Send + Sync>>(Box<(Report, Option<E>)>);

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token that cannot come here.
    UnexpectedToken,
    /// The input stopped too soon.
    UnexpectedEnd,
    /// Text that is no token, an error from your own lexer, or a token that no pattern matches.
    InvalidToken,
    /// The input nests more deeply than `#![max_depth]` allows.
    TooDeep,
    /// An action returned an error.
    Action,
}

/// A change to the input that `recover` assumed in order to go on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repair {
    /// A token was missing.
    #[non_exhaustive]
    Insert {
        /// Its name, as in [`Error::expected`].
        token: &'static str,
        /// The offset at which it belongs.
        at: usize,
    },
    /// A token should not have been there.
    #[non_exhaustive]
    Delete {
        /// Its name, as in [`Error::expected`].
        token: &'static str,
        /// Where it was.
        span: Range<usize>,
    },
    /// The search found no repair within its budget, and a stretch of input was given up.
    #[non_exhaustive]
    Skip {
        /// What was given up. It may begin before the error.
        span: Range<usize>,
    },
}

/// The part of an error that does not depend on `E`, so that its code exists once.
struct Report {
    kind: ErrorKind,
    span: Range<usize>,
    /// Line and column, from 1, if the parser saw the text.
    position: Option<(usize, usize)>,
    /// The name of an unexpected token.
    found: &'static str,
    /// The beginning of its text, if the parser saw the text.
    excerpt: String,
    expected: Vec<&'static str>,
    lexer_error: Option<Box<dyn LexerError>>,
    max_depth: usize,
    repairs: Vec<Repair>,
}

pub trait LexerError: Any + fmt::Debug + Send + Sync {}

impl<L: Any + fmt::Debug + Send + Sync> LexerError for L {}

impl<E> Error<E> {
    /// Where it went wrong: in bytes, or as your own lexer counts. At the end of the input it is
    /// the empty range at the end of the last token.
    pub fn span(&self) -> Range<usize> {
        self.report().span.clone()
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.report().kind
    }

    /// Exactly the tokens that could have been read there, sorted; none unless it is an error of
    /// syntax. Each is spelled by its label, else its literal in quotes, else its name, and the
    /// end as `end of input`.
    pub fn expected(&self) -> &[&'static str] {
        &self.report().expected
    }

    /// The error that an action returned.
    pub fn action_error(&self) -> Option<&E> {
        self.0.1.as_ref()
    }

    /// Takes out the error that an action returned.
    pub fn into_action_error(self) -> Option<E> {
        self.0.1
    }

    /// The error that your own lexer yielded, if it is an `L`.
    pub fn lexer_error<L: 'static>(&self) -> Option<&L> {
        let error: &dyn Any = self.report().lexer_error.as_deref()?;
        error.downcast_ref()
    }

    /// What `recover` assumed in order to go on, in the order of the input. There is nothing if
    /// an `error` alternative was used.
    pub fn repairs(&self) -> &[Repair] {
        &self.report().repairs
    }

    /// The message, the place and the source line with a caret under it, as rustc shows them.
    /// `name` names the file, and `source` is the text that was parsed.
    pub fn render(&self, name: &str, source: &str) -> String
    where
        E: fmt::Display,
    {
        render::render(self.report(), self.cause(), name, source)
    }

    #[doc(hidden)]
    #[cold]
    pub fn __action(error: E, span: Range<usize>) -> Self {
        let mut failure = Self::new(ErrorKind::Action, span);
        failure.0.1 = Some(error);
        failure
    }

    #[cold]
    pub(crate) fn too_deep(span: Range<usize>, max_depth: usize) -> Self {
        // What recovery puts in starts at the next token, and ends with the last.
        let mut error = Self::new(ErrorKind::TooDeep, span.start.min(span.end)..span.end);
        error.0.0.max_depth = max_depth;
        error
    }

    /// The error of rejecting `token`, whose lexer error it takes. `end` is that of the last token.
    #[cold]
    pub(crate) fn syntax(
        language: &Language<'_>,
        (terminal, span): (usize, Range<usize>),
        fault: Option<Fault>,
        end: usize,
        expected: Vec<&'static str>,
    ) -> Self {
        let name = language.names.get(terminal);
        let mut error = match name {
            _ if terminal == END => Self::new(ErrorKind::UnexpectedEnd, end..end),
            Some(_) => Self::new(ErrorKind::UnexpectedToken, span),
            None => Self::new(ErrorKind::InvalidToken, span),
        };
        let report = &mut error.0.0;
        (report.found, report.expected) = (name.copied().unwrap_or_default(), expected);
        if let Some(Fault::Own(lexer_error)) = fault {
            report.lexer_error = Some(lexer_error);
        }
        error
    }

    /// An error of the same kind at the same place, without what cannot be cloned.
    pub(crate) fn echo<F>(&self) -> Error<F> {
        let mut echo = Error::new(self.kind(), self.span());
        echo.0.0.max_depth = self.report().max_depth;
        echo
    }

    pub(crate) fn set_repairs(&mut self, repairs: Vec<Repair>) {
        self.0.0.repairs = repairs;
    }

    fn new(kind: ErrorKind, span: Range<usize>) -> Self {
        let report = Report {
            kind,
            span,
            position: None,
            found: "",
            excerpt: String::new(),
            expected: Vec::new(),
            lexer_error: None,
            max_depth: 0,
            repairs: Vec::new(),
        };
        Self(Box::new((report, None)))
    }

    fn report(&self) -> &Report {
        &self.0.0
    }

    fn cause(&self) -> Option<&dyn fmt::Display>
    where
        E: fmt::Display,
    {
        self.action_error().map(|error| error as _)
    }
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        message::write_line(formatter, self.report(), self.cause())
    }
}

/// The same line as `Display`, so that `unwrap` and `?` in `main` print something readable.
impl<E: fmt::Debug> fmt::Debug for Error<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.action_error() {
            Some(error) => {
                message::write_line(formatter, self.report(), Some(&format_args!("{error:?}")))
            }
            None => message::write_line(formatter, self.report(), None),
        }
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E> {}
