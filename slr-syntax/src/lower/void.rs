//! Finds the terms that `#[when]` and `#[cfg]` leave with nothing to match. An alternative that
//! needs such a term is switched off in its turn, and an optional one is always absent.

use slr_core::__private::reachable;
use slr_core::{Analysis, GrammarBuilder, Nonterminal, Origin, Symbol};

use super::resolve::Terms;
use super::term::TermId;

/// Sets `is_void` on all that `roots` lead to, and warns of alternatives that are never on.
pub(super) fn find(terms: &mut Terms<'_>, roots: &[TermId]) {
    // The terms as a grammar, in which each has the nonterminal with its own number.
    let mut builder = GrammarBuilder::new();
    let (mut is_seen, mut pending) = (Vec::new(), roots.to_vec());
    let (mut uses, mut switched) = (Vec::new(), Vec::new());
    while let Some(term) = pending.pop() {
        is_seen.resize(terms.all.len(), false);
        if std::mem::replace(&mut is_seen[term.0], true) {
            continue;
        }
        let branches = terms.branches(term);
        if branches.is_empty() {
            builder.production(Nonterminal::new(term.0), Vec::new());
        }
        for (branch, ..) in branches {
            if branch.is_off {
                switched.push(term.0);
                continue;
            }
            let parts = branch.parts.iter().map(|part| Symbol::from(Nonterminal::new(part.0)));
            builder.production(Nonterminal::new(term.0), parts.collect());
            uses.extend(branch.parts.iter().map(|part| (part.0, term.0)));
            pending.extend(branch.parts.iter().rev());
        }
    }
    let Some(first) = roots.first() else { return };
    terms.all.iter().for_each(|_| _ = builder.nonterminal("", Origin::Rule));
    let analysis = Analysis::new(&builder.build(&[Nonterminal::new(first.0)]));
    let is_barren = |&term: &usize| !analysis.is_productive(Nonterminal::new(term));

    // Recursion that would have no end anyway is a mistake, and is reported as one later.
    let mut users = vec![Vec::new(); terms.all.len()];
    uses.into_iter()
        .filter(|(_, user)| is_barren(user))
        .for_each(|(part, user)| users[part].push(user));
    switched.retain(is_barren);
    let is_void = reachable(&users, switched);
    terms.all.iter_mut().zip(is_void).for_each(|(term, is_void)| term.is_void = is_void);

    // What `#[cfg]` has left out may be what would switch them on.
    let file = terms.file;
    if !terms.diagnostics.rules_are_broken && !file.options.allow_unused && !file.has_parts_left_out
    {
        for &(place, _) in terms.conditions.iter().filter(|(_, has_held)| !has_held) {
            let message = "unused alternative: its `#[when]` holds in no instance of the rule";
            place.inspect(|&place| terms.diagnostics.warning(place, message));
        }
    }
}
