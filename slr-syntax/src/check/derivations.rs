//! Finds rules that derive no text or derive themselves, and repetitions of what can be empty.

use slr_core::__private::flood;
use slr_core::{Analysis, Grammar, Nonterminal, Origin, Symbol};

use crate::diagnostic::Diagnostics;
use crate::lower::{Lowered, Repeated};
use crate::{Kind, Node};

pub(crate) fn check_derivations(lowered: &Lowered, diagnostics: &mut Diagnostics) {
    let grammar = &lowered.grammar;
    let analysis = Analysis::new(grammar);
    let mut repeats_nothing = false;
    for Repeated { item, separator, place } in &lowered.repeated {
        if is_nullable(item, &analysis)
            && separator.as_ref().is_none_or(|s| is_nullable(s, &analysis))
        {
            let message = format!(
                "`{}` can be empty, so there is no telling how many times it is repeated; repeat something that cannot",
                item.text
            );
            diagnostics.broken(*place, message);
            repeats_nothing = true;
        }
    }

    for nonterminal in causes_of_no_text(grammar, &analysis) {
        let message = format!(
            "`{}` derives no text: its recursion can never end; add an alternative that does not lead back to it",
            grammar.name(nonterminal)
        );
        diagnostics.broken(lowered.categories[nonterminal.index()].place, message);
    }

    for mut cycle in analysis.cycles(grammar) {
        let lhs = |id| grammar.production(id).lhs;
        // A cycle is told by its rules. One of lists alone has been told if a list repeats nothing.
        let is_list = |id| grammar.origin(lhs(id)) == Origin::Repetition;
        cycle.retain(|&id| grammar.origin(lhs(id)) != Origin::Tail);
        if repeats_nothing || !cycle.iter().copied().all(is_list) {
            cycle.retain(|&id| !is_list(id));
        }
        let Some(first) = (0..cycle.len()).min_by_key(|&at| cycle[at]) else { continue };
        cycle.rotate_left(first);
        let production = grammar.production(cycle[0]);
        if let Some(alternative) =
            production.alternative.filter(|_| analysis.is_productive(production.lhs))
        {
            let name = grammar.name(production.lhs);
            let steps: Vec<_> = cycle.iter().take(10).map(|&id| grammar.name(lhs(id))).collect();
            let message = format!(
                "`{name}` derives itself without reading a token ({} → {name}), so an input would have endless parses",
                steps.join(" → ")
            );
            diagnostics.broken(lowered.places[alternative.index()], message);
        }
    }
}

fn is_nullable(node: &Node, analysis: &Analysis) -> bool {
    match &node.kind {
        Kind::Symbol(symbol) => analysis.is_nullable(*symbol),
        Kind::Capture(_) | Kind::Position(..) => true,
        Kind::Sequence(_) | Kind::Choice(..) => node
            .branches()
            .iter()
            .any(|branch| branch.parts.iter().all(|part| is_nullable(part, analysis))),
    }
}

/// One nonterminal from each knot of recursion with no way out. Those that merely depend on a knot
/// are left out, as mending it mends them.
fn causes_of_no_text(grammar: &Grammar, analysis: &Analysis) -> Vec<Nonterminal> {
    let mut dependents = vec![Vec::new(); grammar.nonterminals().len()];
    for (_, production) in
        grammar.productions().filter(|(_, rule)| !analysis.is_productive(rule.lhs))
    {
        for symbol in &production.rhs {
            if let Symbol::Nonterminal(inner) = symbol {
                dependents[inner.index()].push(production.lhs.index());
            }
        }
    }
    // Keeps those that no earlier one explains. Done forwards and then backwards, that leaves those
    // that no other explains.
    let unexplained = |candidates: Vec<Nonterminal>| {
        let mut explained = vec![false; dependents.len()];
        let is_new = |candidate: &Nonterminal| {
            let is_new = !explained[candidate.index()];
            flood(&dependents, vec![candidate.index()], &mut explained);
            is_new
        };
        let mut kept: Vec<_> = candidates.into_iter().filter(is_new).collect();
        kept.reverse();
        kept
    };
    unexplained(unexplained(
        grammar.nonterminals().filter(|&rule| !analysis.is_productive(rule)).collect(),
    ))
}
