//! The pieces of HTML that several parts of the report share.

use slr_core::{Action, ProductionId, StateId};

use crate::construction::{Cell, Construction, abbreviation};

/// `text` as text, in an element or in a quoted attribute.
pub(super) fn escaped(text: &str) -> String {
    let mut html = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => html += "&amp;",
            '<' => html += "&lt;",
            '>' => html += "&gt;",
            '"' => html += "&quot;",
            '\n' => html.push('\n'),
            _ if character.is_control() => html.push(char::REPLACEMENT_CHARACTER),
            _ => html.push(character),
        }
    }
    html
}

/// A message, with what it has in backticks as code.
pub(super) fn prose(message: &str) -> String {
    let parts: Vec<String> = message.split('`').map(escaped).collect();
    let (pairs, [last]) = parts.as_chunks() else { return escaped(message) };
    pairs.iter().map(|[text, code]| format!("{text}<code>{code}</code>")).collect::<String>() + last
}

pub(super) fn state_link(state: StateId, label: &str) -> String {
    format!("<a href=\"#s{}\">{label}{0}</a>", state.index())
}

pub(super) fn production_link(production: ProductionId, label: &str) -> String {
    format!("<a href=\"#p{}\">{label}{0}</a>", production.index())
}

/// The attribute that marks a state with a conflict or a fork, if it has one.
pub(super) fn state_class(construction: &Construction<'_>, state: StateId) -> &'static str {
    match (construction.conflicts_in(state), construction.table.forks_in(state)) {
        ([], []) => "",
        ([], _) => " class=\"fork\"",
        _ => " class=\"conflict\"",
    }
}

/// A cell of ACTION: `s6/r5`, with links.
pub(super) fn moves(cell: &Cell) -> String {
    cell.text(|action| match action {
        Action::Shift(state) => state_link(state, "s"),
        Action::Reduce(production) => production_link(production, "r"),
        Action::Accept | Action::Error => abbreviation(action),
    })
}
