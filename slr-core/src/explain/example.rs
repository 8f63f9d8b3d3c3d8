//! Examples: parse trees with the conflict marked, and how they are built.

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
    pub(super) fn input(&self) -> Vec<Piece> {
        let mut input = self.pieces.clone();
        input.retain(|piece| matches!(piece, Piece::Leaf(_) | Piece::Point));
        input
    }

    /// The symbol right after the point.
    pub(super) fn lookahead(&self) -> Option<Symbol> {
        self.input().windows(2).find_map(|pair| match *pair {
            [Piece::Point, Piece::Leaf(symbol)] => Some(symbol),
            _ => None,
        })
    }

    /// The production that the point is in, and those that it is a tail of, outermost first.
    pub(super) fn phrase_at_point(&self, grammar: &Grammar) -> Vec<ProductionId> {
        let mut open = Vec::new();
        for piece in self.pieces.iter().take_while(|&&piece| piece != Piece::Point) {
            match *piece {
                Piece::Open(id) => open.push(id),
                Piece::Close => _ = open.pop(),
                _ => {}
            }
        }
        let is_whole =
            |&id: &ProductionId| grammar.origin(grammar.production(id).lhs) != Origin::Tail;
        open.split_off(open.iter().rposition(is_whole).unwrap_or(0))
    }

    /// The names of the leaves, and `•` for the point.
    pub(super) fn words<'a>(&self, grammar: &'a Grammar) -> Vec<&'a str> {
        let word = |&piece| if let Piece::Leaf(it) = piece { grammar.name(it) } else { "•" };
        self.input().iter().map(word).collect()
    }

    /// The input on one line: `E "+" E • "+" E`.
    pub fn text(&self, grammar: &Grammar) -> String {
        self.words(grammar).join(" ")
    }
}

fn brief(symbol: &Symbol) -> Task {
    Task::Write(*symbol, Some(Choice::Brief))
}
