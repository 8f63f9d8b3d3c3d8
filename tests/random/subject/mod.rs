//! The parsers that are tested, behind one interface.

mod compiled;
mod interpreted;

use std::ops::Range;

use slr::{Error, ErrorKind, Node, NodeKind, Repair, Trace};

pub(crate) use compiled::compiled;
pub(crate) use interpreted::Interpreted;

/// A word of the input, and where it is.
pub(crate) type Placed<'a> = (&'a str, Range<usize>);

pub(crate) trait Subject {
    fn describe(&self) -> String;
    fn parse(&self, text: &str) -> Result<String, Error>;
    fn parse_prefix(&self, text: &str) -> Result<(String, usize), Error>;
    fn expected(&self, text: &str) -> Result<Vec<&'static str>, Error>;
    fn recover(&self, text: &str) -> (Option<String>, Vec<Error>);
    fn trace(&self, text: &str) -> Trace;

    /// With the built-in lexer.
    fn tree(&self, _text: &str) -> Option<Tree> {
        None
    }

    /// With the user's.
    fn push(&self) -> Option<Box<dyn Push + '_>> {
        None
    }
}

pub(crate) trait Push {
    fn feed(&mut self, word: Placed<'static>) -> Result<(), Error>;
    fn expected(&self) -> Vec<&'static str>;
    fn finish(self: Box<Self>) -> Result<String, Error>;
}

/// Splits a text that has plain words.
pub(crate) fn words(text: &str) -> impl Iterator<Item = Placed<'_>> {
    text.split_whitespace().map(|word| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        (word, start..start + word.len())
    })
}

/// What is compared of an [`Error`].
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Report {
    pub(crate) kind: ErrorKind,
    pub(crate) span: Range<usize>,
    pub(crate) message: String,
    pub(crate) expected: Vec<&'static str>,
    pub(crate) wanted: Vec<&'static str>,
    pub(crate) first_note: Option<Range<usize>>,
    pub(crate) is_incomplete: bool,
    pub(crate) repairs: Vec<Repair>,
}

impl From<&Error> for Report {
    fn from(error: &Error) -> Self {
        Self {
            kind: error.kind(),
            span: error.span(),
            message: error.message(),
            expected: error.expected().to_vec(),
            wanted: error.wanted().to_vec(),
            first_note: error.notes().first().map(slr::Note::span),
            is_incomplete: error.is_incomplete(),
            repairs: error.repairs().to_vec(),
        }
    }
}

/// A copy of an [`slr::Tree`], of text or of bytes.
#[derive(Debug)]
pub(crate) struct Tree {
    pub(crate) root: Branch,
    pub(crate) leaves: Vec<Branch>,
    pub(crate) errors: Vec<Report>,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Branch {
    pub(crate) kind: NodeKind,
    pub(crate) name: &'static str,
    pub(crate) span: Range<usize>,
    pub(crate) children: Vec<Branch>,
}

impl<Text: slr::__private::TreeText + ?Sized> From<slr::Tree<'_, Text>> for Tree {
    fn from(tree: slr::Tree<'_, Text>) -> Self {
        let errors = tree.errors().iter().map(Report::from).collect();
        Self { root: branch(tree.root()), leaves: tree.leaves().map(branch).collect(), errors }
    }
}

fn branch<Text: slr::__private::TreeText + ?Sized>(node: Node<'_, '_, Text>) -> Branch {
    let children = node.children().map(branch).collect();
    Branch { kind: node.kind(), name: node.name(), span: node.span(), children }
}
