//! A card for each state: its items and its row of the table.

use std::collections::{BTreeMap, BTreeSet};

use slr_core::{StateId, Symbol};

use super::html::{self, escaped, production_link, state_link};
use super::lists::{Lists, MIN_SHARED};
use crate::construction::{Construction, token_names};
use crate::item_sets::ItemSets;
use crate::prose::listed;

/// With more states, a card shows only the kernel.
const MAX_STATES_WITH_CLOSURE: usize = 300;

type Transition = (Symbol, StateId);

/// `explanation_of` gives, for each conflict, the number of the explanation that covers it.
pub(super) fn cards(
    construction: &Construction<'_>,
    sets: &ItemSets<'_>,
    explanation_of: &[usize],
    lists: &mut Lists,
) -> String {
    let Construction { grammar, table, .. } = construction;
    let with_closure = construction.states().len() <= MAX_STATES_WITH_CLOSURE;
    let mut sources = vec![Vec::new(); construction.states().len()];
    for state in construction.states() {
        construction.transitions(state).iter().for_each(|(_, to)| sources[to.index()].push(state));
    }
    let transitions = transitions(construction, lists);
    let mut explanations = explanation_of.iter();
    let mut page = String::new();
    if !with_closure {
        page += "<p>Each state shows its kernel. <code>slr items --state</code> prints the \
            closure.</p>\n";
    }
    page += "<div class=\"cards\">\n";
    for ((state, sources), mut moves) in construction.states().zip(sources).zip(transitions) {
        let (number, row) = (state.index(), &table.rows()[state.index()]);
        let conflicts = construction.conflicts_in(state);
        let class = html::state_class(construction, state);
        page += &format!("<article id=\"s{number}\"{class}><h3>State {number}");
        if !sources.is_empty() {
            let links = sources.into_iter().map(|source| state_link(source, ""));
            page += &format!(" <small>from {}</small>", listed(links, "and"));
        }
        page += "</h3><pre>";
        for line in sets.lines(state, with_closure) {
            let text = escaped(&line.text);
            page += &if line.in_kernel { format!("{text}\n") } else { format!("<i>{text}</i>\n") };
        }
        moves.extend(row.accepts.then(|| "accept on $".to_owned()));
        for reduction in &row.reductions {
            let tokens: Vec<String> =
                token_names(grammar, &reduction.lookahead).into_iter().map(escaped).collect();
            let link = production_link(reduction.production, "");
            moves.push(format!("reduce by {link} on {}", lists.show(&tokens, " ", "tokens")));
        }
        for (conflict, explanation) in conflicts.iter().zip(&mut explanations) {
            let cell = html::moves(&construction.cell(state, conflict.lookahead));
            let (kind, token) = (conflict.kind(), escaped(grammar.name(conflict.lookahead)));
            moves.push(format!(
                "<mark><a href=\"#c{explanation}\">{kind} conflict</a> on {token}: {cell}</mark>"
            ));
        }
        for fork in table.forks_in(state) {
            let cell = html::moves(&construction.cell(state, fork.lookahead));
            let token = escaped(grammar.name(fork.lookahead));
            moves.push(format!("<mark class=\"fork\">fork on {token}: {cell}</mark>"));
        }
        page += &format!("</pre><p class=\"code\">{}</p></article>\n", moves.join("<br>"));
    }
    page + "</div>\n"
}

/// For each state, a line for the shifts and gotos of its kernel, and lines for those that closure
/// adds. These are the ones that states share.
fn transitions(construction: &Construction<'_>, lists: &mut Lists) -> Vec<Vec<String>> {
    let Construction { grammar, automaton, table, .. } = construction;
    let mut of_kernel = vec![Vec::new(); table.rows().len()];
    let mut owners: BTreeMap<Transition, Vec<usize>> = BTreeMap::new();
    for (state, row) in table.rows().iter().enumerate() {
        let kernel = automaton.states()[state].kernel.iter();
        let next: BTreeSet<Symbol> = kernel.filter_map(|item| item.next_symbol(grammar)).collect();
        let shifts = row.shifts.iter().map(|&(on, to)| (on.into(), to));
        for transition in shifts.chain(row.gotos.iter().map(|&(on, to)| (on.into(), to))) {
            if next.contains(&transition.0) {
                of_kernel[state].push(transition);
            } else {
                owners.entry(transition).or_default().push(state);
            }
        }
    }
    let mut groups: BTreeMap<Vec<usize>, Vec<Transition>> = BTreeMap::new();
    for (transition, states) in owners {
        groups.entry(states).or_default().push(transition);
    }

    let show = |&(on, to): &Transition| {
        let verb = if let Symbol::Terminal(_) = on { "s" } else { "g" };
        format!("{}&nbsp;{}", escaped(grammar.name(on)), state_link(to, verb))
    };
    let mut own = vec![Vec::new(); construction.states().len()];
    let mut lines = vec![Vec::new(); own.len()];
    for (states, group) in groups {
        if group.len() >= MIN_SHARED && states.len() > 1 {
            let link = lists.show(&group.iter().map(show).collect::<Vec<_>>(), ", ", "moves");
            states.into_iter().for_each(|state| lines[state].push(link.clone()));
        } else {
            states.into_iter().for_each(|state| own[state].extend(&group));
        }
    }
    for ((lines, of_kernel), mut own) in lines.iter_mut().zip(of_kernel).zip(own) {
        own.sort();
        let [of_kernel, own] =
            [of_kernel, own].map(|moves| moves.iter().map(show).collect::<Vec<_>>());
        let first = [of_kernel.join(", "), lists.show(&own, ", ", "moves")];
        lines.splice(..0, first.into_iter().filter(|line| !line.is_empty()));
    }
    lines
}
