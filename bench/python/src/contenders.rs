//! The parsers, each called as its own users call it.

use std::cell::RefCell;
use std::hint::black_box;

use rustpython_parser::Mode;
use slr_bench_harness::Options;

use crate::syntax;

/// One parser of Python.
#[derive(Clone, Copy)]
pub struct Contender {
    /// The name in filters.
    pub name: &'static str,
    /// The name in tables.
    pub title: &'static str,
    /// Builds the tree of a text, calls back while it is alive, and drops it. `false` is a rejection.
    pub parse: fn(&str, &mut dyn FnMut()) -> bool,
}

/// Contenders that build the same kind of tree. Unless it is filtered out, slr is the first.
pub struct Race {
    /// The kind of tree.
    pub title: &'static str,
    /// Never empty.
    pub contenders: Vec<Contender>,
}

const ABSTRACT: &[Contender] = &[
    Contender { name: "slr-parse", title: "slr's `parse`", parse: slr_parse },
    Contender { name: "ruff", title: "Ruff, hand-written", parse: ruff },
    Contender { name: "rustpython", title: "RustPython, with LALRPOP", parse: rustpython },
];

const LOSSLESS: &[Contender] = &[
    Contender { name: "slr-tree", title: "slr's `tree`", parse: slr_tree },
    Contender { name: "tree-sitter", title: "tree-sitter-python", parse: tree_sitter },
];

/// The contenders that pass the filters.
pub(crate) fn races(options: &Options) -> Vec<Race> {
    let race = |(title, all): (_, &[Contender])| {
        let contenders: Vec<_> = all.iter().copied().filter(|it| options.wants(it.name)).collect();
        (!contenders.is_empty()).then_some(Race { title, contenders })
    };
    [("Abstract tree", ABSTRACT), ("Lossless tree", LOSSLESS)]
        .into_iter()
        .filter_map(race)
        .collect()
}

fn slr_parse(text: &str, while_alive: &mut dyn FnMut()) -> bool {
    hold(syntax::parse(text), while_alive).is_ok()
}

fn ruff(text: &str, while_alive: &mut dyn FnMut()) -> bool {
    hold(ruff_python_parser::parse_module(text), while_alive).is_ok()
}

fn rustpython(text: &str, while_alive: &mut dyn FnMut()) -> bool {
    hold(rustpython_parser::parse(text, Mode::Module, ""), while_alive).is_ok()
}

fn slr_tree(text: &str, while_alive: &mut dyn FnMut()) -> bool {
    hold(syntax::tree(text), while_alive).errors().is_empty()
}

fn tree_sitter(text: &str, while_alive: &mut dyn FnMut()) -> bool {
    thread_local! {
        // One parser serves all files, so that it can reuse its buffers.
        static PARSER: RefCell<tree_sitter::Parser> = {
            let mut parser = tree_sitter::Parser::new();
            parser.set_language(&tree_sitter_python::LANGUAGE.into()).expect("the versions match");
            RefCell::new(parser)
        };
    }
    let tree = PARSER.with_borrow_mut(|parser| parser.parse(text, None));
    hold(tree, while_alive).is_some_and(|tree| !tree.root_node().has_error())
}

fn hold<T>(tree: T, while_alive: &mut dyn FnMut()) -> T {
    black_box(&tree);
    while_alive();
    tree
}
