//! Shows two examples side by side, and points at where they differ.

use std::ops::Range;

use super::example::{Example, Piece};
use super::page::Page;
use crate::prose::{WIDTH, width};
use crate::{Grammar, Nonterminal, Origin};

/// Brackets that nest deeper than this are hard to match by eye.
const MAX_DEPTH: usize = 3;

/// One element of a parse as it is shown.
#[derive(Clone, Copy, PartialEq)]
enum Mark<'a> {
    /// A phrase begins. One that has no name is shown only if the point is in it.
    Open {
        name: Option<&'a str>,
        has_point: bool,
    },
    Word(&'a str),
    Close,
}

/// Two inputs, with the words underlined that they do not share.
pub(super) fn inputs(page: &mut Page, labels: [&str; 2], examples: &[Example; 2]) {
    let grammar = page.grammar;
    compare(page, labels, examples.each_ref().map(|it| it.words(grammar)));
}

/// Two rows of words, underlined between their common start and their common end.
pub(super) fn compare(page: &mut Page, labels: [&str; 2], [ours, theirs]: [Vec<&str>; 2]) {
    let same_start = ours.iter().zip(&theirs).take_while(|(a, b)| a == b).count();
    let ends = ours[same_start..].iter().rev().zip(theirs[same_start..].iter().rev());
    let same_end = ends.take_while(|(a, b)| a == b).count();
    for (label, words) in labels.into_iter().zip([&ours, &theirs]) {
        let start = words[..same_start].iter().map(|word| width(word) + 1).sum::<usize>();
        let length = width(&words[same_start..words.len() - same_end].join(" "));
        underlined(page, label, &words.join(" "), start..start + length);
    }
}

/// Two parses of one input, each with its phrase at the point marked. False if they look alike.
pub(super) fn parses(page: &mut Page, labels: [&str; 2], [first, second]: &[Example; 2]) -> bool {
    let names = Page::new(page.grammar, page.notation);
    let [full, terse] = [false, true].map(|terse| {
        [outline(&names, first, second, terse), outline(&names, second, first, terse)]
    });
    let differ = full[0] != full[1];
    let terse = if terse[0] == terse[1] { &full } else { &terse };

    let clashes = page.grammar.terminals().any(|each| matches!(page.grammar.name(each), "[" | "]"));
    let brackets = if clashes { ['⟨', '⟩'] } else { ['[', ']'] };
    let fits = |marks: &Vec<Mark>| {
        depth(marks) <= MAX_DEPTH
            && 5 + width(labels[0]) + width(&bracketed(marks, brackets).0) <= WIDTH
    };
    let on_one_line = [&full, terse].into_iter().find(|both| both.iter().all(fits));
    for (side, label) in labels.into_iter().enumerate() {
        match on_one_line {
            Some(both) => {
                let (text, phrase) = bracketed(&both[side], brackets);
                underlined(page, label, &text, if differ { phrase } else { 0..0 });
            }
            None => {
                let blank = " ".repeat(width(label));
                for (row, line) in tree(&terse[side]).iter().enumerate() {
                    page.code(&format!("{} {line}", if row == 0 { label } else { &blank }));
                }
            }
        }
    }
    differ
}

fn underlined(page: &mut Page, label: &str, text: &str, columns: Range<usize>) {
    page.code(&format!("{label} {text}"));
    if !columns.is_empty() {
        let indent = " ".repeat(width(label) + 1 + columns.start);
        page.code(&format!("{indent}{}", "^".repeat(columns.len())));
    }
}

/// The parse of `example`, without the phrases that would only hide how `other` differs: those that
/// it shares, and nameless ones. If `terse`, neither with those that are empty or fill their parent.
/// The phrase that the point is in stays in any case.
fn outline<'a>(page: &'a Page, example: &Example, other: &Example, terse: bool) -> Vec<Mark<'a>> {
    let grammar = page.grammar;
    let (ours, theirs) = (nodes(grammar, example), nodes(grammar, other));
    let opener = |node: &Node| {
        let is_same = |their: &Node| their.leaves == node.leaves && their.pieces == node.pieces;
        let is_shared = node.parent.is_some() && theirs.iter().any(is_same);
        let parent = node.parent.map(|at| &ours[at]).filter(|up| page.label(up.rule).is_some());
        let is_minor = node.leaves.is_empty() || parent.is_some_and(|up| up.leaves == node.leaves);
        let (name, has_point) = (page.label(node.rule), node.has_point);
        let is_shown = match name {
            Some(_) => has_point || !(is_shared || terse && is_minor),
            None => has_point && grammar.origin(node.rule) != Origin::Tail,
        };
        is_shown.then_some(Mark::Open { name, has_point })
    };

    let mut openers = ours.iter().map(opener);
    let (mut marks, mut closers) = (Vec::new(), Vec::new());
    for &piece in &example.pieces {
        match piece {
            Piece::Leaf(symbol) => marks.push(Mark::Word(grammar.name(symbol))),
            Piece::Point => marks.push(Mark::Word("•")),
            Piece::Empty(_) => {
                if let Some(opener) = openers.next().flatten() {
                    marks.extend([opener, Mark::Close]);
                }
            }
            Piece::Open(_) => {
                let opener = openers.next().flatten();
                closers.push(opener.map(|_| Mark::Close));
                marks.extend(opener);
            }
            Piece::Close => marks.extend(closers.pop().flatten()),
        }
    }
    marks
}

fn depth(marks: &[Mark]) -> usize {
    let mut depth = 0;
    let after = |mark: &Mark| {
        depth = depth + usize::from(matches!(mark, Mark::Open { .. }))
            - usize::from(*mark == Mark::Close);
        depth
    };
    marks.iter().map(after).max().unwrap_or(0)
}

/// `[E: [E: E "+" E •] "+" E]`, and the columns of the phrase that the point is in.
fn bracketed(marks: &[Mark], [open, close]: [char; 2]) -> (String, Range<usize>) {
    let (mut text, mut starts, mut phrase) = (String::new(), Vec::new(), 0..0);
    for &mark in marks {
        if mark != Mark::Close && !text.is_empty() && !text.ends_with(open) {
            text.push(' ');
        }
        match mark {
            Mark::Word(word) => text += word,
            Mark::Open { name, has_point } => {
                starts.push(has_point.then(|| width(&text)));
                text.push(open);
                if let Some(name) = name {
                    text += name;
                    text.push(':');
                }
            }
            Mark::Close => {
                text.push(close);
                phrase = starts.pop().flatten().map_or(phrase, |start| start..width(&text));
            }
        }
    }
    (text, phrase)
}

/// A line for each phrase and each run of words, indented by its depth.
fn tree(marks: &[Mark]) -> Vec<String> {
    let mut lines = Vec::new();
    // For each open phrase, the rail that leads down past its children.
    let mut rails: Vec<&str> = Vec::new();
    let mut rest = marks;
    while let [mark, after @ ..] = rest {
        let words_in =
            |marks: &[Mark]| marks.iter().take_while(|it| matches!(it, Mark::Word(_))).count();
        let (length, has_children) = match mark {
            Mark::Close => {
                rails.pop();
                rest = after;
                continue;
            }
            Mark::Word(_) => (words_in(rest), false),
            Mark::Open { .. } if after[words_in(after)] == Mark::Close => {
                (words_in(after) + 2, false)
            }
            Mark::Open { .. } => (1, true),
        };
        let end = if has_children { phrase_length(rest) } else { length };
        let is_last = rest.get(end).is_none_or(|next| *next == Mark::Close);
        let (twig, rail) = match (rails.is_empty(), is_last) {
            (true, _) => ("", ""),
            (false, true) => ("└─ ", "   "),
            (false, false) => ("├─ ", "│  "),
        };
        let words = rest[..length].iter().filter_map(|mark| match *mark {
            Mark::Open { name: Some(name), .. } if !has_children => Some(format!("{name}:")),
            Mark::Open { name, .. } => name.or(has_children.then_some("(list)")).map(str::to_owned),
            Mark::Word(word) => Some(word.to_owned()),
            Mark::Close => None,
        });
        let pointer = if matches!(mark, Mark::Open { has_point: true, .. }) { "  <--" } else { "" };
        lines.push(format!("{}{twig}{}{pointer}", rails.concat(), Vec::from_iter(words).join(" ")));
        rails.extend(has_children.then_some(rail));
        rest = &rest[length..];
    }
    lines
}

/// The number of marks in the phrase that `marks` begin with.
fn phrase_length(marks: &[Mark]) -> usize {
    let mut depth = 0;
    let is_end = |mark: &Mark| {
        depth += i32::from(matches!(mark, Mark::Open { .. })) - i32::from(*mark == Mark::Close);
        depth == 0
    };
    marks.iter().position(is_end).map_or(marks.len(), |at| at + 1)
}

/// A nonterminal in a parse tree.
struct Node<'a> {
    rule: Nonterminal,
    pieces: &'a [Piece],
    /// The part of the input that it covers.
    leaves: Range<usize>,
    parent: Option<usize>,
    /// Whether the point is one of its children.
    has_point: bool,
}

/// The nodes, in the order that they begin.
fn nodes<'a>(grammar: &Grammar, example: &'a Example) -> Vec<Node<'a>> {
    let mut nodes: Vec<Node> = Vec::new();
    // For each open node, its index and that of its first piece.
    let mut open: Vec<(usize, usize)> = Vec::new();
    let mut leaves = 0;
    for (at, piece) in example.pieces.iter().enumerate() {
        let parent = open.last().map(|&(node, _)| node);
        let (pieces, empty) = (&example.pieces[at..=at], leaves..leaves);
        let node = |rule| Node { rule, pieces, leaves: empty, parent, has_point: false };
        match *piece {
            Piece::Leaf(_) => leaves += 1,
            Piece::Point => parent.into_iter().for_each(|node| nodes[node].has_point = true),
            Piece::Empty(rule) => nodes.push(node(rule)),
            Piece::Open(id) => {
                open.push((nodes.len(), at));
                nodes.push(node(grammar.production(id).lhs));
            }
            Piece::Close => {
                if let Some((node, from)) = open.pop() {
                    nodes[node].pieces = &example.pieces[from..=at];
                    nodes[node].leaves.end = leaves;
                }
            }
        }
    }
    nodes
}
