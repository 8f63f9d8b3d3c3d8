//! Numbers the choices and points of one alternative. Productions and generated code both go by
//! these numbers.

use std::rc::Rc;

use crate::{Action, Capture, ChoiceId, Combine, Kind, PointId, Recipe, Sequence, Side};

/// Makes a recipe of `root`, with copies of the shared nodes that get a number.
pub(super) fn recipe(mut root: Sequence, actions: &[Action]) -> Recipe {
    let mut numbers = Numbers { actions, choices: 0, points: Vec::new() };
    numbers.parts(&mut root);
    Recipe { root, stack: None, choices: numbers.choices, points: numbers.points, has_tails: false }
}

struct Numbers<'a> {
    actions: &'a [Action],
    choices: usize,
    points: Vec<bool>,
}

impl Numbers<'_> {
    fn parts(&mut self, sequence: &mut Sequence) {
        for part in sequence.parts.iter_mut().filter(|part| !matches!(part.kind, Kind::Symbol(_))) {
            match &mut Rc::make_mut(part).kind {
                Kind::Symbol(_) | Kind::Capture(_) => {}
                Kind::Position(side, point) => *point = self.point(*side == Side::Start),
                Kind::Sequence(inner) => self.inlined(inner),
                Kind::Choice(choice, branches) => {
                    *choice = ChoiceId(self.choices);
                    self.choices += 1;
                    branches.iter_mut().for_each(|branch| self.inlined(branch));
                }
            }
        }
    }

    /// An inlined part needs its span for a capture, or for the error of its action.
    fn inlined(&mut self, sequence: &mut Sequence) {
        let mut kinds = sequence.parts.iter().map(|part| &part.kind);
        if kinds.any(|kind| matches!(kind, Kind::Capture(Capture::Span | Capture::Text)))
            || matches!(sequence.combine, Combine::Action(id, _) if self.actions[id.0].may_fail)
        {
            sequence.bounds = Some((self.point(false), self.point(false)));
        }
        self.parts(sequence);
    }

    fn point(&mut self, is_start: bool) -> PointId {
        self.points.push(is_start);
        PointId(self.points.len() - 1)
    }
}
