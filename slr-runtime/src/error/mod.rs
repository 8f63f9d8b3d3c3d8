//! The error of every entry point.

mod lexer;
mod locate;
mod message;
mod render;
mod report;
mod reporter;
mod snippet;

use alloc::boxed::Box;
use alloc::string::String;
use core::any::Any;
use core::fmt;
use core::ops::Range;

pub(crate) use locate::{Cursor, Locator};
pub use render::SourceText;

pub(crate) use lexer::{LexerError, ShowFn};
pub use lexer::{ShowIfDisplay, Shower};
pub(crate) use report::Report;
pub use reporter::Reporter;
pub(crate) use snippet::Escaped;
pub use snippet::Snippet;

/// What `?` in an action converts to, unless the grammar has a `type Error`.
pub type DefaultError = Box<dyn core::error::Error + Send + Sync>;

/// Why a parse failed, and where. `E` is the grammar's `type Error`.
///
/// `Display` gives one line, such as `1:5: unexpected "*", expected "(" or NUM`, and
/// [`render`](Self::render) adds the source lines. The error does not borrow the input.
#[derive(Clone, PartialEq, Eq)]
pub struct Error<E = Box<dyn core::error::Error + Send + Sync>>(Box<Parts<E>>);

#[derive(Clone, PartialEq, Eq)]
struct Parts<E> {
    report: Report,
    action_error: Option<E>,
}

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token that cannot come here.
    UnexpectedToken,
    /// The input stopped too soon.
    UnexpectedEnd,
    /// Text that is no token, bad indentation, an error from your own lexer, or a token that no
    /// pattern matches.
    InvalidToken,
    /// The input nests more deeply than `#![max_depth]` allows.
    TooDeep,
    /// An action returned or reported an error.
    Action,
    /// Input that the grammar describes as a `#[mistake]`.
    Mistake,
    /// The readings of a `#[fork]` took more work than the input's length allows.
    TooAmbiguous,
}

/// A change to the input that `recover` assumed in order to go on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repair {
    /// A token was missing. If deletions follow, it stands in their place.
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

/// Another place that explains an [`Error`], such as the bracket that was never closed.
#[derive(Clone, Debug, Eq)]
pub struct Note {
    span: Range<usize>,
    message: String,
    /// Its line, from 1, if that has been found in advance for `render`.
    line: Option<usize>,
}

impl Note {
    /// The token that it is about.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// What it says of that token, such as `")" would close this`.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl PartialEq for Note {
    fn eq(&self, other: &Self) -> bool {
        (&self.span, &self.message) == (&other.span, &other.message)
    }
}

/// The value of `@error`: a syntax error, and the text that `recover` gave up to get past it.
#[derive(Debug)]
pub struct Recovered {
    pub(crate) span: Range<usize>,
    pub(crate) error: Error,
}

impl Recovered {
    /// From the first token that was given up to the last; empty if there was none.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The syntax error. `recover` lists it too, unless it is too close to the one before.
    pub fn error(&self) -> &Error {
        &self.error
    }
}

impl Clone for Recovered {
    fn clone(&self) -> Self {
        Self { span: self.span(), error: self.error.without_cause() }
    }
}

impl PartialEq for Recovered {
    fn eq(&self, other: &Self) -> bool {
        self.span == other.span && self.error.report() == other.error.report()
    }
}

impl Eq for Recovered {}

impl<E> Error<E> {
    /// Where it went wrong: in bytes, or as your own lexer counts. At the end of the input it is
    /// the empty range at the end of the last token.
    pub fn span(&self) -> Range<usize> {
        self.report().span.clone()
    }

    /// The line and the column at which its span starts, from 1. Columns count characters. With
    /// your own lexer they are not known.
    pub fn line_column(&self) -> Option<(usize, usize)> {
        self.report().position
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.report().kind
    }

    /// What went wrong in words, without the position, the notes or any repairs.
    pub fn message(&self) -> String
    where
        E: fmt::Display,
    {
        let mut text = String::new();
        // Only a user's `Display` can fail, and then what it wrote so far is the best there is.
        _ = message::write_message(&mut text, self.report(), self.cause());
        text
    }

    /// The token that could not be read, spelled as in [`expected`](Self::expected). An invalid
    /// token has no name.
    pub fn found(&self) -> Option<&'static str> {
        self.report().found
    }

    /// Exactly the tokens that could have been read there, sorted; none unless it is an error of
    /// syntax. Each is spelled by its label, else its literal in quotes, else its name, and the
    /// end as `end of input`.
    pub fn expected(&self) -> &[&'static str] {
        &self.report().expected
    }

    /// What the message lists, sorted: [`expected`](Self::expected), with the labels of rules in
    /// place of the tokens that would begin them, and without the tokens that would only lengthen
    /// a labelled phrase.
    pub fn wanted(&self) -> &[&'static str] {
        self.report().wanted()
    }

    /// Other places that explain it. If a closing bracket or keyword could have come, the first is
    /// on what that would close.
    pub fn notes(&self) -> &[Note] {
        &self.report().notes
    }

    /// Whether more text could make the input valid, so that a prompt should ask for another line.
    pub fn is_incomplete(&self) -> bool {
        self.report().is_incomplete
    }

    /// The error that an action returned or reported.
    pub fn action_error(&self) -> Option<&E> {
        self.0.action_error.as_ref()
    }

    /// Takes out the error that an action returned or reported.
    pub fn into_action_error(self) -> Option<E> {
        self.0.action_error
    }

    /// The error that your own lexer yielded, if it is an `L`.
    pub fn lexer_error<L: 'static>(&self) -> Option<&L> {
        let error: &dyn Any = self.report().lexer_error.as_ref()?.get()?;
        error.downcast_ref()
    }

    /// Takes out the error that your own lexer yielded, if it is an `L`. Clones of this error share
    /// it, so this gives `None` while one of them is alive.
    pub fn into_lexer_error<L: 'static>(self) -> Option<L> {
        let error: Box<dyn Any> = self.0.report.lexer_error?.take()?;
        error.downcast().ok().map(|error| *error)
    }

    /// What `recover` assumed in order to go on, in the order of the input. There is nothing if
    /// an `error` alternative was used.
    pub fn repairs(&self) -> &[Repair] {
        &self.report().repairs
    }

    /// The message, the place, and the source lines of the error and its notes, as rustc shows them.
    /// `name` names the file, and `source` is the text or the bytes that were parsed.
    pub fn render<Via>(&self, name: &str, source: &(impl SourceText<Via> + ?Sized)) -> String
    where
        E: fmt::Display,
    {
        render::render(self.report(), self.cause(), name, source.source_bytes())
    }

    #[doc(hidden)]
    #[cold]
    pub fn __action(error: E, span: Range<usize>) -> Self {
        let report = Report::new(ErrorKind::Action, span);
        Self(Box::new(Parts { report, action_error: Some(error) }))
    }

    #[cold]
    pub(crate) fn too_deep(span: Range<usize>, max_depth: usize) -> Self {
        let mut report = Report::new(ErrorKind::TooDeep, span);
        report.max_depth = max_depth;
        report.into_error()
    }

    #[cold]
    pub(crate) fn too_ambiguous(span: Range<usize>) -> Self {
        Report::new(ErrorKind::TooAmbiguous, span).into_error()
    }

    /// A copy without the action's error, which may not be `Clone`.
    pub(crate) fn without_cause<F>(&self) -> Error<F> {
        self.report().clone().into_error()
    }

    pub(crate) fn report(&self) -> &Report {
        &self.0.report
    }

    pub(crate) fn report_mut(&mut self) -> &mut Report {
        &mut self.0.report
    }

    fn cause(&self) -> Option<&dyn fmt::Display>
    where
        E: fmt::Display,
    {
        self.action_error().map(|error| error as _)
    }
}

impl Report {
    #[cold]
    pub(crate) fn into_error<E>(self) -> Error<E> {
        Error(Box::new(Parts { report: self, action_error: None }))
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
