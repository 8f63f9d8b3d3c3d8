//! The part of an error that does not depend on the grammar's error type, so that its code exists
//! once.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::lexer::{SharedLexerError, ShowFn};
use super::{ErrorKind, Note, Repair};
use crate::source::Fault;

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Report {
    pub(crate) kind: ErrorKind,
    pub(crate) span: Range<usize>,
    /// Line and column, from 1, if the parser saw the text.
    pub(super) position: Option<(usize, usize)>,
    /// The name of the token that could not be read.
    pub(crate) found: Option<&'static str>,
    /// The beginning of its text, if the parser saw the text.
    pub(super) excerpt: String,
    /// What the grammar or the built-in lexer says is wrong.
    pub(crate) message: Option<&'static str>,
    pub(crate) expected: Vec<&'static str>,
    /// `None` where it is the same as `expected`.
    pub(crate) wanted: Option<Vec<&'static str>>,
    pub(crate) notes: Vec<Note>,
    /// Whether the input before the error can go on with no mistake and no `error`.
    pub(crate) is_sound: bool,
    pub(crate) is_incomplete: bool,
    pub(super) lexer_error: Option<SharedLexerError>,
    pub(super) max_depth: usize,
    pub(crate) repairs: Vec<Repair>,
    /// The repairs in words; empty if others would have done as well.
    pub(crate) advice: String,
}

impl Report {
    #[inline(never)]
    pub(crate) fn new(kind: ErrorKind, span: Range<usize>) -> Self {
        Self {
            kind,
            span,
            position: None,
            found: None,
            excerpt: String::new(),
            message: None,
            expected: Vec::new(),
            wanted: None,
            notes: Vec::new(),
            is_sound: false,
            is_incomplete: false,
            lexer_error: None,
            max_depth: 0,
            repairs: Vec::new(),
            advice: String::new(),
        }
    }

    pub(crate) fn mistake(span: Range<usize>, message: &'static str) -> Self {
        Self { message: Some(message), ..Self::new(ErrorKind::Mistake, span) }
    }

    #[inline(never)]
    pub(crate) fn add_note(&mut self, span: Range<usize>, [head, tail]: [&str; 2]) {
        self.notes.push(Note { span, message: String::from(head) + tail, line: None });
    }

    #[inline(always)]
    pub(crate) fn set_fault(&mut self, fault: Option<Fault>, show: Option<ShowFn>) {
        match fault {
            Some(Fault::Own(error)) => self.lexer_error = Some(SharedLexerError::new(error, show)),
            Some(Fault::Message(message)) => self.message = Some(message),
            None => {}
        }
    }

    pub(super) fn wanted(&self) -> &[&'static str] {
        self.wanted.as_deref().unwrap_or(&self.expected)
    }
}
