//! Decides which values are stored. The text of a token and the `Vec` of a repetition are kept only
//! if some rule uses them, so punctuation costs nothing and a recogniser allocates no lists.

use slr_core::{Grammar, Nonterminal, Symbol};

use crate::{Category, Combine, Kind, Node, Recipe, Sequence, Token, TypeId, Work};

/// Sets the stacks of tokens, categories and recipes, and removes the reductions left with no work.
/// Returns those, by production.
pub(super) fn assign_stacks(
    grammar: &Grammar,
    tokens: &mut [Token],
    categories: &mut [Category],
    recipes: &mut [Recipe],
    work: &mut [Option<Work>],
) -> Vec<Option<Work>> {
    let mut recipes_of = vec![Vec::new(); categories.len()];
    for ((_, production), work) in grammar.productions().zip(&*work) {
        let own: &mut Vec<usize> = &mut recipes_of[production.lhs.index()];
        let recipe = work.as_ref().filter(|work| !work.is_tail).map(|work| work.recipe);
        own.extend(recipe.filter(|recipe| own.last() != Some(recipe)));
    }
    let mut stacks = Stacks { tokens, categories, pending: grammar.nonterminals().collect() };
    while let Some(nonterminal) = stacks.pending.pop() {
        for &at in &recipes_of[nonterminal.index()] {
            recipes[at].stack = stacks.categories[nonterminal.index()].stack;
            stacks.demand(&recipes[at].root, recipes[at].stack.is_some());
        }
    }
    let idle: Vec<_> = recipes.iter().map(|recipe| stacks.is_idle(recipe)).collect();
    work.iter_mut().map(|work| work.take_if(|work| idle[work.recipe])).collect()
}

struct Stacks<'a> {
    tokens: &'a mut [Token],
    categories: &'a mut [Category],
    /// The nonterminals whose recipes must be looked at, or looked at again.
    pending: Vec<Nonterminal>,
}

impl Stacks<'_> {
    fn demand(&mut self, sequence: &Sequence, is_needed: bool) {
        for (at, part) in sequence.parts.iter().enumerate() {
            let is_needed = sequence.needs(at, is_needed);
            match part.kind {
                Kind::Symbol(Symbol::Terminal(terminal))
                    if is_needed && part.ty != TypeId::UNIT =>
                {
                    // The part's type is the token's, but for `error`, which only `@error` gives one.
                    let token = &mut self.tokens[terminal.index()];
                    (token.ty, token.stack) = (part.ty, Some(part.ty));
                }
                Kind::Symbol(Symbol::Nonterminal(nonterminal)) if is_needed => {
                    let category = &mut self.categories[nonterminal.index()];
                    if category.ty != TypeId::UNIT && category.stack.replace(category.ty).is_none()
                    {
                        self.pending.push(nonterminal);
                    }
                }
                _ => part.branches().iter().for_each(|branch| self.demand(branch, is_needed)),
            }
        }
    }

    /// Whether the stacks are already as the recipe would leave them, as with `"(" Expr ")"`.
    fn is_idle(&self, Recipe { root, stack, .. }: &Recipe) -> bool {
        let passed_on = match (&root.combine, stack) {
            (Combine::Action(..), _) => return false,
            (_, None) => None,
            (Combine::Keep(kept), Some(_)) if kept.len() == 1 => Some(kept[0]),
            _ => return false,
        };
        root.parts.iter().enumerate().all(|(at, part)| match part.kind {
            Kind::Symbol(symbol) if Some(at) == passed_on => {
                self.stack_of(symbol) == *stack && Some(part.ty) == *stack
            }
            _ => Some(at) != passed_on && self.is_inert(part),
        })
    }

    /// Whether it has no stored value and no action.
    fn is_inert(&self, node: &Node) -> bool {
        let is_inert = |branch: &Sequence| {
            !matches!(branch.combine, Combine::Action(..))
                && branch.parts.iter().all(|part| self.is_inert(part))
        };
        match node.kind {
            Kind::Symbol(symbol) => self.stack_of(symbol).is_none(),
            _ => node.branches().iter().all(is_inert),
        }
    }

    fn stack_of(&self, symbol: Symbol) -> Option<TypeId> {
        match symbol {
            Symbol::Terminal(terminal) => self.tokens[terminal.index()].stack,
            Symbol::Nonterminal(nonterminal) => self.categories[nonterminal.index()].stack,
        }
    }
}
