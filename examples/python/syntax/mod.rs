//! Python 3.13's syntax. It needs only `slr`, so the folder can be copied as it is.

pub mod ast;
mod check;
mod grammar;
mod nodes;
mod number;
mod string;

pub(crate) use grammar::FileParser;
pub use nodes::Nodes;

/// The syntax tree of a file.
#[derive(Debug)]
pub struct Module<'a> {
    /// The statements at the top level.
    pub body: ast::Block,
    /// What the ids in the tree stand for: `module.nodes[id]`.
    pub nodes: Nodes<'a>,
}

/// Parses a file, and stops at the first error.
pub fn parse(text: &str) -> Result<Module<'_>, slr::Error> {
    let mut nodes = Nodes::for_text(text);
    let body = FileParser::parse(text, &mut nodes, &mut Vec::new())?;
    Ok(Module { body, nodes })
}

/// Finds all the errors in a file. There is usually still a tree: that of the repaired text.
pub fn recover(text: &str) -> (Option<Module<'_>>, Vec<slr::Error>) {
    let mut nodes = Nodes::for_text(text);
    let (body, errors) = FileParser::recover(text, &mut nodes, &mut Vec::new());
    (body.map(|body| Module { body, nodes }), errors)
}

/// The lossless tree of any text, with its comments and white space, as an editor needs it.
pub fn tree(text: &str) -> slr::Tree<'_> {
    FileParser::tree(text)
}
