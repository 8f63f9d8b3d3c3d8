//! The calls that are measured. The examples have neither `#![trace]` nor a lexer of their own, so
//! only JSON is traced and pushed.

use std::hint::black_box;

use slr::{Error, NodeKind};

use crate::Cost;
use crate::inputs::{JSON, LUA, Language, PYTHON};
use crate::json::PlainParser;
use crate::lua::ChunkParser;
use crate::python::{self, FileParser, Nodes};

pub(crate) struct EntryPoint {
    pub(crate) name: &'static str,
    pub(crate) cost: fn(&str) -> Cost,
}

pub(crate) fn by_language() -> [(Language, &'static [EntryPoint]); 3] {
    [(JSON, OF_JSON), (LUA, OF_LUA), (PYTHON, OF_PYTHON)]
}

const fn entry(name: &'static str, cost: fn(&str) -> Cost) -> EntryPoint {
    EntryPoint { name, cost }
}

const OF_JSON: &[EntryPoint] = &[
    entry("`parse`", |text| Cost::of(|| PlainParser::parse(text))),
    entry("`parse_prefix`", |text| Cost::of(|| PlainParser::parse_prefix(text))),
    entry("`expected`", |text| Cost::of(|| PlainParser::expected(text))),
    entry("`recover`", |text| Cost::of(|| PlainParser::recover(text))),
    entry("`tree`", |text| Cost::of(|| PlainParser::tree(text))),
    entry("`render`", |text| render(&PlainParser::recover(text).1, text)),
    entry("`trace`", |text| Cost::of(|| PlainParser::trace(text))),
    entry("`push`", push),
];

const OF_LUA: &[EntryPoint] = &[
    entry("`parse`", |text| Cost::of(|| ChunkParser::parse(text.as_bytes()))),
    entry("`parse_prefix`", |text| Cost::of(|| ChunkParser::parse_prefix(text.as_bytes()))),
    entry("`expected`", |text| Cost::of(|| ChunkParser::expected(text.as_bytes()))),
    entry("`recover`", |text| Cost::of(|| ChunkParser::recover(text.as_bytes()))),
    entry("`tree`", |text| Cost::of(|| ChunkParser::tree(text.as_bytes()))),
    entry("`render`", |text| render(&ChunkParser::recover(text.as_bytes()).1, text)),
];

const OF_PYTHON: &[EntryPoint] = &[
    entry("`parse`", |text| Cost::of(|| python::parse(text))),
    entry("`parse_prefix`", |text| {
        Cost::of(|| FileParser::parse_prefix(text, &mut Nodes::for_text(text), &mut Vec::new()))
    }),
    entry("`expected`", |text| Cost::of(|| FileParser::expected(text))),
    entry("`recover`", |text| Cost::of(|| python::recover(text))),
    entry("`tree`", |text| Cost::of(|| python::tree(text))),
    entry("`render`", |text| render(&python::recover(text).1, text)),
];

fn render(errors: &[Error], text: &str) -> Cost {
    Cost::of(|| errors.iter().map(|error| error.render("file", text).len()).sum::<usize>())
}

// JSON, with each token given as its first byte.
slr::slr_grammar! {
    type Token = u8;
    token "[" = b'[';
    token "]" = b']';
    token "{" = b'{';
    token "}" = b'}';
    token "," = b',';
    token ":" = b':';
    token STRING = b'"';
    token SCALAR = b'-' | b'0'..=b'9' | b'f' | b'n' | b't';

    Pushed: usize =
        | (SCALAR | STRING) { 1 }
        | "[" items:Pushed* % "," "]" { items.iter().sum() }
        | "{" members:(STRING ":" Pushed)* % "," "}" { members.iter().map(|one| one.1).sum() };
}

/// Asks what is expected before each token, and goes on past those that are rejected.
fn push(text: &str) -> Cost {
    let tree = PlainParser::tree(text);
    let tokens = tree.leaves().filter(|leaf| leaf.kind() == NodeKind::Token);
    let spans: Vec<_> = tokens.map(|token| token.span()).collect();
    Cost::of(|| {
        let mut parser = PushedParser::push();
        for span in &spans {
            black_box(parser.expected());
            black_box(parser.feed(text.as_bytes()[span.start], span.clone()).is_ok());
        }
        parser.finish()
    })
}
