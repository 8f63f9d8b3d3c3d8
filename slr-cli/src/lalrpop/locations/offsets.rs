//! An offset that depends on which parts of an alternative are present.

use crate::lalrpop::inlining::Traits;

#[derive(Clone, Copy, PartialOrd, Ord, PartialEq, Eq)]
pub(in crate::lalrpop) enum Edge {
    Start,
    End,
}

#[derive(Clone, Copy, PartialOrd, Ord, PartialEq, Eq)]
pub(in crate::lalrpop) enum Point {
    NextToken,
    LastToken,
    /// The end that a tracked part yields.
    EndOf(usize),
    /// That of the whole alternative, which has no symbol. Its host decides.
    Outer(Edge),
    /// As the end of a tracked inline rule: it has no symbol.
    Vanished,
}

/// The point of the first of some parts that is present, or else another.
#[derive(Clone)]
pub(in crate::lalrpop) struct Offset {
    pub(in crate::lalrpop) cases: Vec<(usize, Point)>,
    pub(in crate::lalrpop) otherwise: Point,
}

impl Offset {
    pub(in crate::lalrpop) fn points(&self) -> impl Iterator<Item = Point> {
        self.cases.iter().map(|case| case.1).chain([self.otherwise])
    }

    pub(super) fn within(mut self, outer: Outer) -> Self {
        if let Point::Outer(edge) = self.otherwise {
            self.otherwise = outer[edge as usize];
        }
        while self.cases.pop_if(|case| case.1 == self.otherwise).is_some() {}
        self
    }

    pub(super) fn fixed(&self) -> Option<Point> {
        Some(self.otherwise).filter(|it| self.cases.is_empty() && !matches!(it, Point::EndOf(_)))
    }
}

/// The start and the end of an alternative that has no symbol.
pub(super) type Outer = [Point; 2];

/// What they are between two tokens.
pub(super) const USUAL: Outer = [Point::LastToken, Point::NextToken];

/// Where the part `at` ends if it is present.
fn end_of_present(parts: &[Traits], at: usize) -> Point {
    match parts[at] {
        Traits { can_end_in_gap: false, .. } => Point::LastToken,
        Traits { can_end_in_token: false, .. } => Point::NextToken,
        _ => Point::EndOf(at),
    }
}

fn can_be_present(part: Traits) -> bool {
    part.can_end_in_gap || part.can_end_in_token
}

/// Where the last symbol of an alternative ends.
pub(super) fn end_of(parts: &[Traits]) -> Offset {
    let mut cases = Vec::new();
    for (at, &part) in parts.iter().enumerate().rev() {
        if !part.can_vanish {
            return Offset { cases, otherwise: end_of_present(parts, at) };
        }
        cases.extend(can_be_present(part).then(|| (at, end_of_present(parts, at))));
    }
    Offset { cases, otherwise: Point::Outer(Edge::End) }
}

/// An edge of the part `at` when it has no symbol.
pub(super) fn edge_of(parts: &[Traits], mut at: usize, mut edge: Edge) -> Offset {
    let mut cases = Vec::new();
    // The parts that have been found absent, and so need no further case.
    let mut absent = at..at + 1;
    'follow: loop {
        let (before, after) = ((0..at).rev(), at + 1..parts.len());
        let others: Vec<usize> = match edge {
            Edge::Start => before.chain(after).collect(),
            Edge::End => after.chain(before).collect(),
        };
        for other in others {
            let point = if other < at { end_of_present(parts, other) } else { Point::NextToken };
            if !parts[other].can_vanish {
                return Offset { cases, otherwise: point };
            } else if !absent.contains(&other) {
                cases.extend(can_be_present(parts[other]).then_some((other, point)));
                absent = absent.start.min(other)..absent.end.max(other + 1);
            }
            if parts[other].turn > parts[at].turn {
                (at, edge) = (other, if other < at { Edge::End } else { Edge::Start });
                continue 'follow;
            }
        }
        return Offset { cases, otherwise: Point::Outer(edge) };
    }
}
