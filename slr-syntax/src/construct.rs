//! Runs the LR construction on a definition, and turns what goes wrong into diagnostics.

use std::rc::Rc;

use proc_macro2::Span;
use slr_core::__private::explain_with;
use slr_core::{Analysis, Automaton, ConflictCounts, Explanation, Notation, ProductionId, Table};

use crate::diagnostic::laid_out;
use crate::{ChoiceId, Definition, Diagnostic, Kind, Node, Place, Sequence};

/// The result of the LR construction.
#[non_exhaustive]
pub struct Construction {
    /// Nullable, FIRST and FOLLOW.
    pub analysis: Analysis,
    /// The states and their items.
    pub automaton: Automaton,
    /// The plain table, with any accepted conflicts settled.
    pub table: Table,
    /// One for each `#[fork]` that settles nothing.
    pub warnings: Vec<Diagnostic>,
}

impl Definition {
    /// Builds the table with the algorithm that the grammar asks for. The grammar must be
    /// [intact](Self::is_intact).
    ///
    /// # Errors
    ///
    /// Conflicts beyond those declared, too many states, or a table that could reduce for ever.
    pub fn construct(&self) -> Result<Construction, Vec<Diagnostic>> {
        let (grammar, (algorithm, asked_at)) = (&self.grammar, self.options.algorithm);
        let analysis = Analysis::new(grammar);
        let automaton = Automaton::new(grammar, &analysis, algorithm).map_err(|error| {
            let first_rule = self.parsers.first().map(|parser| parser.name.span());
            vec![Diagnostic::error(
                asked_at.or(first_rule).unwrap_or_else(Span::call_site),
                laid_out(&error.to_string()),
            )]
        })?;
        let table = Table::new(grammar, &automaton);

        let found = ConflictCounts::of(table.conflicts());
        let declared = self.options.conflicts.map(|declared| declared.0).unwrap_or_default();
        if found != declared {
            let Some((_, span)) = self.options.conflicts else {
                let variant = &|productions: &[ProductionId]| self.variant(productions);
                let all =
                    explain_with(grammar, &analysis, &automaton, &table, Notation::Slr, variant);
                let report =
                    |it: Explanation| Diagnostic::error(self.place_of(it.host), it.to_string());
                return Err(all.into_iter().map(report).collect());
            };
            let spell = |counts: ConflictCounts| {
                format!(
                    "shift_reduce = {}, reduce_reduce = {}",
                    counts.shift_reduce, counts.reduce_reduce
                )
            };
            let advice = if table.conflicts().is_empty() {
                "remove this line".to_owned()
            } else {
                format!(
                    "remove this line to see each explained or, if all are meant, write `#![conflicts({})]`",
                    spell(found)
                )
            };
            let message = format!(
                "the grammar has {} shift/reduce and {} reduce/reduce conflicts, but declares {} and {}; {advice}",
                found.shift_reduce,
                found.reduce_reduce,
                declared.shift_reduce,
                declared.reduce_reduce
            );
            return Err(vec![Diagnostic::error(span, laid_out(&message))]);
        }

        if let Some(endless) = table.endless_reduction(grammar, &analysis) {
            let (cause, advice) = match table.fork(endless.state, endless.lookahead) {
                Some(_) => ("in one reading of a `#[fork]`", "make the empty rule `#[inline]`"),
                None => ("as its conflicts are settled", "settle that conflict the other way"),
            };
            let message = format!(
                "the parser could reduce for ever without reading: {cause}, \
                 `{}` is reduced again and again before {}, in an endless loop; \
                 {advice}, or rewrite the rule so that it cannot be empty here",
                grammar.production_text(endless.production),
                self.tokens[endless.lookahead.index()].name,
            );
            return Err(vec![Diagnostic::error(
                self.place_of(endless.production),
                laid_out(&message),
            )]);
        }
        let warnings = self.needless_forks(&automaton, &table);
        Ok(Construction { analysis, automaton, table, warnings })
    }

    /// The alternative that a production and its tails match, with `_` for what they leave out.
    fn variant(&self, productions: &[ProductionId]) -> Option<String> {
        let work =
            |id: ProductionId| self.work[id.index()].as_ref().or(self.idle[id.index()].as_ref());
        let mut choices = Vec::new();
        for &id in productions {
            choices.extend_from_slice(&work(id)?.choices);
        }
        Some(spell(&self.recipes[work(*productions.first()?)?.recipe].root, &choices))
    }

    fn needless_forks(&self, automaton: &Automaton, table: &Table) -> Vec<Diagnostic> {
        if self.forks.is_empty() {
            return Vec::new();
        }
        let needed = table.needed_forks(&self.grammar, automaton);
        let needless = self
            .forks
            .iter()
            .filter(|(_, all)| !all.iter().any(|id| needed.binary_search(id).is_ok()));
        let message =
            "this `#[fork]` settles nothing, as the alternative is in no conflict; remove it";
        needless.map(|&(place, _)| Diagnostic::warning(place, message)).collect()
    }

    /// Where the alternative of `production` is written.
    pub fn place_of(&self, production: ProductionId) -> Place {
        let alternative = self.grammar.production(production).alternative;
        alternative.map_or(Span::call_site().into(), |alternative| self.places[alternative.index()])
    }
}

/// `sequence`, with `_` for each branch that `choices` do not take.
fn spell(sequence: &Sequence, choices: &[(ChoiceId, usize)]) -> String {
    let part = |node: &Rc<Node>| match &node.kind {
        Kind::Capture(_) | Kind::Position(..) => None,
        Kind::Symbol(_) => Some(node.text.clone()),
        Kind::Sequence(inner) => Some(spell(inner, choices)),
        Kind::Choice(choice, branches) => {
            let taken = choices.iter().find(|it| it.0 == *choice).map_or(branches.len(), |it| it.1);
            let text = spell(&branches[taken - 1], choices);
            let is_optional = matches!(&branches[..], [_, absent] if absent.parts.is_empty());
            let all =
                (1..=branches.len()).map(|branch| if branch == taken { &text[..] } else { "_" });
            Some(match (is_optional, taken) {
                (true, 1) => text,
                (true, _) => "_".to_owned(),
                (false, _) => format!("({})", all.collect::<Vec<_>>().join(" | ")),
            })
        }
    };
    let words: Vec<_> = sequence.parts.iter().filter_map(part).collect();
    if words.is_empty() { "()".to_owned() } else { words.join(" ") }
}
