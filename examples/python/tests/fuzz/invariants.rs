//! What holds of `parse`, `recover` and `tree` on any text.

use std::ops::Range;

use slr::{Error, ErrorKind, NodeKind, Repair, Tree};

use crate::outline::outline;
use crate::syntax::{parse, recover, tree};

pub(super) fn check(text: &str) {
    let (module, errors) = recover(text);
    let recovered = module.map(|module| outline(&module.nodes));
    assert!(errors.is_sorted_by_key(|error| error.span().start), "{errors:#?}");
    errors.iter().for_each(|error| is_in_text(error, text));
    match parse(text) {
        Ok(module) => {
            assert!(errors.is_empty(), "only `recover` finds {errors:#?}");
            assert_eq!(recovered, Some(outline(&module.nodes)));
        }
        Err(error) => {
            is_in_text(&error, text);
            comes_first(&error, &errors);
        }
    }

    let tree = tree(text);
    is_lossless(&tree, text);
    is_nested(&tree, text);
    let of_syntax = errors.iter().filter(|error| error.kind() != ErrorKind::Action);
    let in_tree: Vec<_> = tree.errors().iter().map(Error::to_string).collect();
    assert_eq!(in_tree, of_syntax.map(Error::to_string).collect::<Vec<_>>());
}

fn is_in_text(error: &Error, text: &str) {
    let repairs = error.repairs().iter().map(|repair| match repair {
        Repair::Insert { at, .. } => *at..*at,
        Repair::Delete { span, .. } | Repair::Skip { span, .. } => span.clone(),
        _ => unreachable!("{repair:?} is a new kind of repair"),
    });
    let notes = error.notes().iter().map(slr::Note::span);
    for span in repairs.chain(notes).chain([error.span()]) {
        assert!(text.get(span.clone()).is_some(), "{span:?} in {error}");
    }
    let (line, column) = error.line_column().expect("the lexer is the built-in one");
    assert!(error.render("file", text).contains(&format!("--> file:{line}:{column}\n")));
}

/// The error of `parse` is the first of `errors`, but for those about a phrase that ends later.
fn comes_first(parsed: &Error, errors: &[Error]) {
    let is_about_phrase = |it: &Error| matches!(it.kind(), ErrorKind::Action | ErrorKind::Mistake);
    let gist = |error: &Error| -> (ErrorKind, Range<usize>, String) {
        (error.kind(), error.span(), error.message())
    };
    let first = errors.iter().find(|error| !is_about_phrase(error));
    if is_about_phrase(parsed) {
        // Recovery may give up the phrase, or the one around it, for an error that comes later.
        let is_excused = first.is_some_and(|first| first.span().start >= parsed.span().end);
        let is_listed = errors.iter().any(|error| gist(error) == gist(parsed));
        assert!(is_listed || is_excused, "{parsed} is not in {errors:#?}");
    } else {
        assert_eq!(first.map(gist), Some(gist(parsed)));
    }
}

fn is_lossless(tree: &Tree<'_>, text: &str) {
    let mut end = 0;
    for leaf in tree.leaves().filter(|leaf| !leaf.text().is_empty()) {
        assert_eq!(leaf.span().start, end, "a gap or an overlap before {leaf}");
        end = leaf.span().end;
    }
    assert_eq!(end, text.len());
}

/// Children are in order and inside their parent, and every leaf that is not skipped is one.
fn is_nested(tree: &Tree<'_>, text: &str) {
    assert_eq!(tree.root().span(), 0..text.len());
    let (mut pending, mut leaves) = (vec![tree.root()], 0);
    while let Some(node) = pending.pop() {
        let mut room = node.span();
        assert!(text.get(node.span()).is_some(), "{} at {room:?}", node.name());
        for child in node.children() {
            let Range { start, end } = child.span();
            assert!(room.start <= start && end <= room.end, "{} in {node:#}", child.name());
            room.start = end;
            pending.push(child);
        }
        leaves += usize::from(!matches!(node.kind(), NodeKind::Rule | NodeKind::Error));
    }
    assert_eq!(leaves, tree.leaves().filter(|leaf| leaf.kind() != NodeKind::Skipped).count());
}
