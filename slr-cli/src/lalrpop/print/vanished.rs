//! Spells the value of an inline part that has no symbol as an expression.

use std::collections::BTreeMap;

use super::Printer;
use super::actions::Body;
use super::bindings::Bindings;
use crate::lalrpop::ast::tupled;
use crate::lalrpop::locations::{Edge, Vanished};

impl Printer<'_> {
    /// `edges` are the names of the offsets at which the part lies.
    pub(super) fn vanished(&self, value: &Vanished, edges: &BTreeMap<Edge, String>) -> Body {
        let (id, choice, parts) = match value {
            Vanished::Edge(edge) => return Body::expression(self.location(&edges[edge])),
            Vanished::Rule { id, choice, parts } => (*id, *choice, parts),
        };
        let mut bindings = Bindings::new(self, id, choice);
        let mut body = bindings.body(self.types.concrete(id) == "()", true);
        let parts: Vec<_> = parts
            .iter()
            .filter_map(|(at, value)| Some((bindings.pattern(*at)?, *at, value)))
            .collect();
        if parts.is_empty() {
            return body;
        }
        // One `let` for all, so that no name hides what another part's action means by it.
        let patterns: Vec<String> = parts.iter().map(|it| it.0.clone()).collect();
        let types = parts.iter().map(|it| {
            self.types.concrete(self.instances[id].choices[choice].parts[it.1]).to_owned()
        });
        let values = parts.iter().map(|it| self.vanished(it.2, edges)).collect();
        let start = format!("let {}: {} = ", tupled(&patterns), tupled(&types.collect::<Vec<_>>()));
        body.prepend(Body::tuple(values).between(&start, ";").lines);
        body
    }

    /// `offset` in the grammar's own type of location.
    pub(super) fn location(&self, offset: &str) -> String {
        self.converter.map_or(offset.to_owned(), |function| format!("{function}({offset})"))
    }
}
