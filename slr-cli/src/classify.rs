//! Which of the textbook's classes a grammar belongs to.

use std::collections::BTreeSet;

use slr_core::{
    Algorithm, Analysis, Automaton, ConflictCounts, Grammar, ProductionId, Table, Terminal,
    TerminalSet, TooManyStates,
};

use crate::construction::{conflicts_text, rules, token_names};
use crate::prose::{counted, listed};

pub(crate) struct Class {
    /// Its key in JSON.
    pub(crate) key: &'static str,
    pub(crate) name: String,
    /// Why the grammar is not in it, unless it is.
    pub(crate) obstacle: Option<String>,
}

/// LL(1), LR(0), SLR(1), LALR(1) and LR(1). A conflict that a declaration settles is no obstacle,
/// but a fork is, as it looks further ahead.
///
/// If the automaton of the algorithm `shown` is on the same page, states that are numbered
/// otherwise are counted and not named.
pub(crate) fn classify(
    grammar: &Grammar,
    analysis: &Analysis,
    shown: Option<Algorithm>,
) -> Result<Vec<Class>, TooManyStates> {
    let obstacle = ll1_obstacle(grammar, analysis);
    let mut classes = vec![Class { key: "ll1", name: "LL(1)".to_owned(), obstacle }];
    for algorithm in [Algorithm::Lr0, Algorithm::Slr, Algorithm::Lalr, Algorithm::Lr1] {
        let weaker_holds = classes[1..].last().is_some_and(|weaker| weaker.obstacle.is_none());
        let obstacle =
            if weaker_holds { None } else { lr_obstacle(grammar, analysis, algorithm, shown)? };
        classes.push(Class { key: algorithm.keyword(), name: algorithm.to_string(), obstacle });
    }
    Ok(classes)
}

fn lr_obstacle(
    grammar: &Grammar,
    analysis: &Analysis,
    algorithm: Algorithm,
    shown: Option<Algorithm>,
) -> Result<Option<String>, TooManyStates> {
    // IELR(1) has a conflict just when LR(1) has, and stays small where LR(1) would not.
    let is_small = grammar.productions().len() <= 100;
    let stand_in = || Automaton::new(grammar, analysis, Algorithm::Ielr);
    let automaton = match algorithm {
        Algorithm::Lr1 if is_small => {
            Automaton::new(grammar, analysis, algorithm).or_else(|_| stand_in())
        }
        Algorithm::Lr1 => stand_in(),
        _ => Automaton::new(grammar, analysis, algorithm),
    }?;
    let table = Table::new(grammar, &automaton);
    let states = table.conflicts().iter().map(|it| it.state.index());
    let states = states.chain(table.forks().iter().map(|it| it.state.index()));
    let states = Vec::from_iter(states.collect::<BTreeSet<_>>());
    let conflicts = conflicts_text(ConflictCounts::of(table.conflicts()));
    let counts = match table.forks().len() {
        0 => conflicts,
        forks if table.conflicts().is_empty() => counted(forks, "forked cell"),
        forks => format!("{conflicts}, and {},", counted(forks, "forked cell")),
    };
    let has_lr0_states = |it| matches!(it, Algorithm::Lr0 | Algorithm::Slr | Algorithm::Lalr);
    let is_foreign = shown
        .is_some_and(|it| it != algorithm && !(has_lr0_states(it) && has_lr0_states(algorithm)));
    Ok(match states.len() {
        0 => None,
        _ if automaton.algorithm() != algorithm => {
            Some(format!("{counts} under IELR(1), which is as strong"))
        }
        count if is_foreign => {
            Some(format!("{counts} in {} of its own automaton", counted(count, "state")))
        }
        1 => Some(format!("{counts} in state {}", states[0])),
        _ => Some(format!("{counts} in states {}", listed(states, "and"))),
    })
}

fn ll1_obstacle(grammar: &Grammar, analysis: &Analysis) -> Option<String> {
    let predicts = |id: ProductionId| -> TerminalSet {
        let production = grammar.production(id);
        let mut set = grammar.no_terminals();
        if analysis.add_first(&production.rhs, &mut set) {
            set.union_with(analysis.follow(production.lhs));
        }
        set
    };
    rules(grammar).filter(|&rule| analysis.is_reachable(rule)).find_map(|rule| {
        let productions = grammar.productions_of(rule);
        let mut taken = grammar.no_terminals();
        let (later, clash): (_, Terminal) = productions.iter().find_map(|&id| {
            let own = predicts(id);
            let clash = taken.intersection(&own).iter().next();
            taken.union_with(&own);
            Some((id, clash?))
        })?;
        let earlier = *productions.iter().find(|&&id| predicts(id).contains(clash))?;
        let shared = predicts(earlier).intersection(&predicts(later));
        let [earlier, later] = [earlier, later].map(|id| grammar.production_text(id));
        let tokens = token_names(grammar, &shared).into_iter().map(|name| format!("`{name}`"));
        Some(format!("`{earlier}` and `{later}` both apply on {}", listed(tokens, "and")))
    })
}
