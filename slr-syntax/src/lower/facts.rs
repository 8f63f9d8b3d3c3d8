//! What later stages need to know of the finished productions.

use std::cell::LazyCell;

use slr_core::{Analysis, Grammar, ProductionId};

use crate::ast::File;
use crate::{Place, Recipe, Work};

/// An `@start` looks past its production if the symbols after it may all be empty.
pub(super) fn find_reads_of_next_start(
    grammar: &Grammar,
    recipes: &[Recipe],
    work: &mut [Option<Work>],
) {
    let analysis = LazyCell::new(|| Analysis::new(grammar));
    for ((_, production), work) in grammar.productions().zip(work) {
        let Some(work) = work else { continue };
        work.reads_next_start = work.gaps.iter().any(|&(point, gap)| {
            recipes[work.recipe].points[point.0]
                && production.rhs[gap..].iter().all(|&symbol| analysis.is_nullable(symbol))
        });
    }
}

/// For each `#[fork]`, the productions with a fork among those of the alternatives that it is in.
pub(super) fn forks(
    file: &File,
    grammar: &Grammar,
    recipes: &[Recipe],
    work: &[Option<Work>],
) -> Vec<(Place, Vec<ProductionId>)> {
    let mut forks: Vec<_> = file.forks.iter().map(|&place| (place, Vec::new())).collect();
    let mut by_recipe = vec![Vec::new(); recipes.len()];
    for ((id, production), work) in grammar.productions().zip(work) {
        if let (Some(_), Some(work)) = (production.fork, work) {
            by_recipe[work.recipe].push(id);
        }
    }
    for (recipe, productions) in recipes.iter().zip(by_recipe).filter(|(_, all)| !all.is_empty()) {
        let (mut pending, mut found) = (vec![&recipe.root], Vec::new());
        while let Some(sequence) = pending.pop() {
            found.extend(sequence.written_fork.filter(|fork| !found.contains(fork)));
            sequence.parts.iter().for_each(|part| pending.extend(part.branches()));
        }
        found.into_iter().for_each(|fork| forks[fork].1.extend(&productions));
    }
    forks.retain(|(_, productions)| !productions.is_empty());
    forks
}
