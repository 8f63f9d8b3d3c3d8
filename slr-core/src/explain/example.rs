//! Examples: parse trees with the conflict marked, and how they are built and written.

use std::ops::Range;

use super::page::Page;
use super::shortest::{Openings, Shortest};
use crate::{Grammar, Item, Nonterminal, Origin, ProductionId, Symbol};

/// No larger example would be read, and nested instances can make them exponentially large.
const MAX_PIECES: usize = 2_000;

/// One element of an [`Example`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    /// A node begins. Its children follow, up to the matching `Close`.
    Open(ProductionId),
    /// The innermost open node ends.
    Close,
    /// A token, or a rule that stands for any of its phrases.
    Leaf(Symbol),
    /// A nonterminal that derives nothing here.
    Empty(Nonterminal),
    /// Where the parser stands when it meets the conflict, written `•`.
    Point,
}

/// An input in the author's own symbols, with one parse of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// The parse tree, in the order it would be written.
    pub pieces: Vec<Piece>,
}

/// What becomes of the leftmost symbol that is still open after the point.
#[derive(Clone, Copy)]
pub(super) enum Choice {
    /// It is written as briefly as can be.
    Brief,
    /// The same, but beginning with the lookahead.
    Lookahead,
    /// It gives way to this production's symbols, which are open in turn.
    Expand(ProductionId),
}

enum Task {
    Emit(Piece),
    /// Takes the next choice, if none is given.
    Write(Symbol, Option<Choice>),
}

impl Example {
    /// The tree of `spine`, which is the conflict's item and then the items around it, going
    /// outwards. Symbols left over after `choices` are brief.
    pub(super) fn new(
        shortest: &Shortest,
        lookahead: &Openings,
        spine: &[Item],
        choices: &[Choice],
    ) -> Option<Self> {
        let grammar = shortest.grammar;
        let (mut before, mut after) = (Vec::new(), Vec::new());
        for (depth, &item) in spine.iter().enumerate().rev() {
            if grammar.origin(shortest.lhs(item)) != Origin::Augmented {
                before.push(Task::Emit(Piece::Open(item.production)));
                after.push(Task::Emit(Piece::Close));
            }
            before.extend(shortest.before(item).iter().map(brief));
            let rest = &item.rest(grammar)[usize::from(depth > 0)..];
            after.extend(rest.iter().rev().map(|&symbol| Task::Write(symbol, None)));
        }
        after.push(Task::Emit(Piece::Point));
        after.extend(before.into_iter().rev());
        Self::run(shortest, lookahead, after, choices)
    }

    /// `symbols`, and then the point. A rule that could be empty stays: that it has been reduced
    /// may be all that tells this place from another.
    pub(super) fn prefix(shortest: &Shortest, symbols: &[Symbol]) -> Option<Self> {
        let write = |symbol: &Symbol| match *symbol {
            Symbol::Nonterminal(rule)
                if matches!(
                    shortest.grammar.origin(rule),
                    Origin::Rule | Origin::MidRuleAction
                ) =>
            {
                Task::Emit(Piece::Leaf(*symbol))
            }
            _ => brief(symbol),
        };
        let tasks = [Task::Emit(Piece::Point)].into_iter().chain(symbols.iter().rev().map(write));
        Self::run(shortest, &Openings::new(), tasks.collect(), &[])
    }

    /// Does `tasks`, last first.
    fn run(
        shortest: &Shortest,
        lookahead: &Openings,
        mut tasks: Vec<Task>,
        choices: &[Choice],
    ) -> Option<Self> {
        let mut choices = choices.iter().copied();
        let mut pieces = Vec::new();
        while let Some(task) = tasks.pop() {
            if pieces.len() == MAX_PIECES {
                return None;
            }
            let (symbol, choice) = match task {
                Task::Emit(piece) => {
                    pieces.push(piece);
                    continue;
                }
                Task::Write(symbol, given) => (symbol, given.or_else(|| choices.next())),
            };
            // The production to apply, the choice for its symbols, and the one that leads, if any.
            let (production, inner, leader) = match (symbol, choice.unwrap_or(Choice::Brief)) {
                (Symbol::Terminal(_), _) => (None, None, None),
                (_, Choice::Expand(production)) => (Some(production), None, None),
                (_, Choice::Lookahead) => {
                    let item = lookahead.get(&symbol)?.through?;
                    (Some(item.production), Some(Choice::Brief), Some(item.dot as usize))
                }
                (Symbol::Nonterminal(empty), _) if shortest.analysis.is_nullable(symbol) => {
                    pieces.push(Piece::Empty(empty));
                    continue;
                }
                (Symbol::Nonterminal(inner), _) => match shortest.grammar.origin(inner) {
                    Origin::Rule => (None, None, None),
                    _ => (Some(shortest.spelling(inner)?), Some(Choice::Brief), None),
                },
            };
            pieces.push(production.map_or(Piece::Leaf(symbol), Piece::Open));
            if let Some(production) = production {
                tasks.push(Task::Emit(Piece::Close));
                let children = shortest.grammar.production(production).rhs.iter().enumerate();
                tasks.extend(children.rev().map(|(at, &child)| {
                    Task::Write(
                        child,
                        if leader == Some(at) { Some(Choice::Lookahead) } else { inner },
                    )
                }));
            }
        }
        Some(Self { pieces })
    }

    /// The leaves and the point.
    pub(super) fn input(&self) -> impl Iterator<Item = Piece> {
        self.pieces.iter().copied().filter(|piece| matches!(piece, Piece::Leaf(_) | Piece::Point))
    }

    /// The symbol right after the point.
    pub(super) fn lookahead(&self) -> Option<Symbol> {
        match self.input().skip_while(|&piece| piece != Piece::Point).nth(1)? {
            Piece::Leaf(symbol) => Some(symbol),
            _ => None,
        }
    }

    /// The input on one line: `E "+" E • "+" E`.
    pub fn text(&self, grammar: &Grammar) -> String {
        let word =
            |piece| if let Piece::Leaf(symbol) = piece { grammar.name(symbol) } else { "•" };
        self.input().map(word).collect::<Vec<_>>().join(" ")
    }

    /// The parse on one line: `[E: [E: E "+" E •] "+" E]`.
    ///
    /// Brackets that would only hide the difference from `other` are left out: those of subtrees
    /// that it shares, and nameless ones. If `terse`, so are those that are empty or fill their
    /// parent. The phrase that the point is in keeps its own in any case.
    pub(super) fn bracketed(&self, page: &Page, other: &Self, terse: bool) -> String {
        let grammar = page.grammar;
        let clashes = grammar.terminals().any(|each| matches!(grammar.name(each), "[" | "]"));
        let (open, close) = if clashes { ('⟨', '⟩') } else { ('[', ']') };
        let (ours, theirs) = (self.nodes(grammar), other.nodes(grammar));
        let opener = |node: &Node| {
            let is_same = |their: &Node| their.leaves == node.leaves && their.pieces == node.pieces;
            let is_shared = node.parent.is_some() && theirs.iter().any(is_same);
            let parent = node.parent.map(|at| &ours[at]).filter(|up| page.label(up.rule).is_some());
            let is_minor =
                node.leaves.is_empty() || parent.is_some_and(|up| up.leaves == node.leaves);
            match page.label(node.rule) {
                Some(label) if node.has_point || !(is_shared || terse && is_minor) => {
                    Some(format!("{open}{label}:"))
                }
                None if node.has_point && grammar.origin(node.rule) != Origin::Tail => {
                    Some(open.to_string())
                }
                _ => None,
            }
        };

        let mut openers = ours.iter().map(opener);
        let mut closers = Vec::new();
        let mut text = String::new();
        for &piece in &self.pieces {
            let word = match piece {
                Piece::Leaf(symbol) => Some(grammar.name(symbol).to_owned()),
                Piece::Point => Some("•".to_owned()),
                Piece::Empty(_) => openers.next().flatten().map(|word| format!("{word}{close}")),
                Piece::Open(_) => {
                    let word = openers.next().flatten();
                    closers.push(word.as_ref().map(|_| close));
                    word
                }
                Piece::Close => {
                    text.extend(closers.pop().flatten());
                    None
                }
            };
            if let Some(word) = word {
                text += if text.is_empty() || text.ends_with(open) { "" } else { " " };
                text += &word;
            }
        }
        text
    }

    /// The nodes, in the order that they begin.
    fn nodes(&self, grammar: &Grammar) -> Vec<Node<'_>> {
        let mut nodes: Vec<Node> = Vec::new();
        // For each open node, its index and that of its first piece.
        let mut open: Vec<(usize, usize)> = Vec::new();
        let mut leaves = 0;
        for (at, piece) in self.pieces.iter().enumerate() {
            let parent = open.last().map(|&(node, _)| node);
            let (pieces, empty) = (&self.pieces[at..=at], leaves..leaves);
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
                        nodes[node].pieces = &self.pieces[from..=at];
                        nodes[node].leaves.end = leaves;
                    }
                }
            }
        }
        nodes
    }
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

fn brief(symbol: &Symbol) -> Task {
    Task::Write(*symbol, Some(Choice::Brief))
}
