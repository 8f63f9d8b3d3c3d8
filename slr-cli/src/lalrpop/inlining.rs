//! What LALRPOP's inlining makes of each instance: when it happens, and how the result can end.

use super::instances::{Form, Id, Instances};
use crate::diagnostic::Diagnostic;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Traits {
    /// When it is inlined. Earlier ones cannot yet see through later ones.
    pub(super) turn: usize,
    /// It is inline, and can leave no symbol at all.
    pub(super) can_vanish: bool,
    /// Its last symbol can end with a token.
    pub(super) can_end_in_token: bool,
    /// Its last symbol can end with an empty rule, which LALRPOP places at the next token.
    pub(super) can_end_in_gap: bool,
}

pub(super) struct Inlining {
    /// The inline instances, each after those that it contains.
    pub(super) order: Vec<Id>,
    /// By instance.
    pub(super) traits: Vec<Traits>,
}

impl Inlining {
    pub(super) fn new(instances: &Instances<'_>) -> Result<Self, Diagnostic> {
        let order = order(instances)?;
        let mut traits = vec![Traits::default(); instances.all.len()];
        order.iter().enumerate().for_each(|(turn, id)| traits[id.0].turn = turn);
        instances.settle(|id| {
            let before = traits[id.0];
            let mut own = before;
            match instances[id].form {
                Form::Left | Form::Right => own.can_vanish = true,
                Form::Terminal(_) | Form::Error => own.can_end_in_token = true,
                Form::Rule(_) => {}
            }
            for choice in &instances[id].choices {
                let all_vanish = choice.parts.iter().rev().all(|part| {
                    own.can_end_in_token |= traits[part.0].can_end_in_token;
                    own.can_end_in_gap |= traits[part.0].can_end_in_gap;
                    traits[part.0].can_vanish
                });
                own.can_vanish |= all_vanish && instances[id].is_inline;
                own.can_end_in_gap |= all_vanish && !instances[id].is_inline;
            }
            traits[id.0] = own;
            own != before
        });
        Ok(Self { order, traits })
    }
}

/// LALRPOP goes through the names in order, and inlines the parts of each first, from the right.
fn order(instances: &Instances<'_>) -> Result<Vec<Id>, Diagnostic> {
    #[derive(Clone, Copy, PartialEq)]
    enum Visit {
        Ahead,
        Begun,
        Done,
    }
    let mut roots: Vec<Id> = instances.ids().filter(|&id| instances[id].is_inline).collect();
    roots.sort_by_key(|&id| std::cmp::Reverse(&instances[id].name));
    let mut pending: Vec<(Id, Visit)> = roots.into_iter().map(|id| (id, Visit::Begun)).collect();
    let (mut order, mut visits) = (Vec::new(), vec![Visit::Ahead; instances.all.len()]);
    while let Some((id, step)) = pending.pop() {
        match (visits[id.0], step) {
            (Visit::Done, _) => continue,
            (_, Visit::Done) => order.push(id),
            (Visit::Begun, _) => {
                let message =
                    format!("`{}` would have to be inlined into itself", instances[id].name);
                return Err(Diagnostic::error(instances[id].span.clone(), message));
            }
            (Visit::Ahead, _) => {
                pending.push((id, Visit::Done));
                let parts = instances[id].choices.iter().flat_map(|choice| &choice.parts);
                pending.extend(
                    parts
                        .filter(|&&part| instances[part].is_inline)
                        .map(|&part| (part, Visit::Begun)),
                );
            }
        }
        visits[id.0] = step;
    }
    Ok(order)
}
