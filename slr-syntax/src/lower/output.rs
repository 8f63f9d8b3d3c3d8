//! The BNF while it is being made.

use slr_core::{GrammarBuilder, Nonterminal, Origin, Terminal};

use crate::{Category, Place, TypeId, Work};

pub(super) struct Output {
    pub(super) builder: GrammarBuilder,
    pub(super) categories: Vec<Category>,
    /// By production.
    pub(super) work: Vec<Option<Work>>,
}

impl Output {
    pub(super) fn nonterminal(
        &mut self,
        name: &str,
        origin: Origin,
        rule: Option<&str>,
        ty: TypeId,
        place: Place,
    ) -> Nonterminal {
        let stack = (rule.is_some() && ty != TypeId::UNIT).then_some(ty);
        self.categories.push(Category { rule: rule.map(str::to_owned), ty, stack, place });
        self.builder.nonterminal(name, origin)
    }

    /// Gives `lhs` a production in place of one that has been reported as wrong.
    pub(super) fn stand_in(&mut self, lhs: Nonterminal) {
        self.builder.production(lhs, vec![Terminal::END.into()]);
        self.work.push(None);
    }
}
