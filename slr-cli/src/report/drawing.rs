//! The automaton as SVG, drawn as compiler textbooks draw it.
//!
//! The transition that first reaches a state is an arrow to its box, and these form a tree with no
//! crossings. Any other is a short arrow to the state's number.

use slr_core::StateId;

use super::html::{escaped, state_class};
use crate::construction::Construction;
use crate::item_sets::{ItemSets, Line};
use crate::stream::width;

const MAX_STATES: usize = 60;
const MAX_LINES: usize = 500;

// Lengths, in pixels. The first two suit the style sheet's font.
const CHARACTER: f64 = 7.3;
const LINE: f64 = 16.0;
const PADDING: f64 = 7.0;
const PORT: f64 = 21.0;
const RADIUS: f64 = 9.5;
const BEND: f64 = 44.0;

#[derive(Default)]
struct Card {
    lines: Vec<Line>,
    /// Each transition's label and target, those of the tree first.
    ports: Vec<(String, StateId)>,
    /// The state whose port leads to it, and that port.
    parent: Option<(usize, usize)>,
    column: usize,
    top: f64,
}

impl Card {
    fn height(&self) -> f64 {
        let text = LINE * (self.lines.len() + 1) as f64 + PADDING * 2.0;
        text.max(PORT * self.ports.len() as f64 + PADDING)
    }

    fn port_height(&self, port: usize) -> f64 {
        self.top + PORT * port as f64 + PADDING + LINE / 2.0
    }
}

#[derive(Clone, Default)]
struct Column {
    left: f64,
    card_width: f64,
    /// The length of the arrows that leave it.
    reach: f64,
    bottom: f64,
}

impl Column {
    fn right(&self) -> f64 {
        self.left + self.card_width + self.reach + RADIUS * 2.0 + 2.0
    }
}

/// `None` if the drawing would be too large to read.
pub(super) fn svg(construction: &Construction<'_>, sets: &ItemSets<'_>) -> Option<String> {
    if construction.states().len() > MAX_STATES {
        return None;
    }
    let fits = |cards: &Vec<Card>| {
        cards.iter().map(|it| it.lines.len().max(it.ports.len())).sum::<usize>() <= MAX_LINES
    };
    let mut cards =
        [true, false].into_iter().map(|closure| cards(construction, sets, closure)).find(fits)?;
    let columns = arrange(&mut cards);

    let width = columns.last()?.right().ceil();
    let height = columns.iter().map(|column| column.bottom).fold(0.0, f64::max).ceil();
    let mut svg = format!(
        "<svg width=\"{width}\" height=\"{height}\" role=\"img\" aria-label=\"The automaton\">\n\
         <marker id=\"tip\" markerWidth=\"7\" markerHeight=\"6\" refX=\"7\" refY=\"3\" \
         orient=\"auto\">\
         <polygon points=\"0,0 7,3 0,6\"/></marker>\n"
    );
    for state in construction.states() {
        svg += &draw_card(construction, state, &cards[state.index()], &columns);
        svg += &draw_ports(state.index(), &cards, &columns);
    }
    Some(svg + "</svg>\n")
}

fn cards(construction: &Construction<'_>, sets: &ItemSets<'_>, with_closure: bool) -> Vec<Card> {
    let card = |state| Card { lines: sets.lines(state, with_closure), ..Card::default() };
    let mut cards: Vec<Card> = construction.states().map(card).collect();
    for state in construction.states() {
        let at = state.index();
        let (tree, others): (Vec<_>, Vec<_>) = (construction.transitions(state).into_iter())
            .partition(|(_, to)| to.index() > at && cards[to.index()].parent.is_none());
        for (port, (_, child)) in tree.iter().enumerate() {
            cards[child.index()].parent = Some((at, port));
            cards[child.index()].column = cards[at].column + 1;
        }
        let label = |(on, to)| (construction.grammar.name(on).to_owned(), to);
        cards[at].ports = tree.into_iter().chain(others).map(label).collect();
    }
    cards
}

/// Stacks each column's cards, none above the port that leads to it. States are numbered breadth
/// first, so their order is already that of their parents.
fn arrange(cards: &mut [Card]) -> Vec<Column> {
    let count = cards.iter().map(|card| card.column + 1).max().unwrap_or(0);
    let mut columns = vec![Column { bottom: 2.0, ..Column::default() }; count];
    for at in 0..cards.len() {
        let level =
            cards[at].parent.map_or(0.0, |(parent, port)| cards[parent].top + PORT * port as f64);
        let card = &mut cards[at];
        let column = &mut columns[card.column];
        card.top = column.bottom.max(level);
        column.bottom = card.top + card.height() + PADDING * 2.0;
        for line in &card.lines {
            column.card_width = column.card_width.max(text_width(&line.text) + PADDING * 2.0);
        }
        for (label, _) in &card.ports {
            column.reach = column.reach.max(text_width(label) + PADDING * 3.0);
        }
    }
    let mut left = 2.0;
    for column in &mut columns {
        column.left = left;
        left = column.right() + BEND;
    }
    columns
}

fn text_width(text: &str) -> f64 {
    (width(text) as f64 * CHARACTER).ceil()
}

fn draw_card(
    construction: &Construction<'_>,
    state: StateId,
    card: &Card,
    columns: &[Column],
) -> String {
    let Column { left, card_width, .. } = columns[card.column];
    let (number, top, height) = (state.index(), card.top, card.height());
    let class = state_class(construction, state);
    let accepts = if construction.automaton.state(state).row.accepts { " accept" } else { "" };
    let (x, mut y) = (left + PADDING, top + PADDING + LINE * 0.75);
    let mut svg = format!(
        "<a href=\"#s{number}\"{class}><rect x=\"{left}\" y=\"{top}\" width=\"{card_width}\" \
         height=\"{height}\" rx=\"5\"/><text class=\"number\" x=\"{x}\" \
         y=\"{y}\">{number}{accepts}</text>"
    );
    for line in &card.lines {
        y += LINE;
        let class = if line.in_kernel { "" } else { " class=\"closure\"" };
        svg += &format!("<text{class} x=\"{x}\" y=\"{y}\">{}</text>", escaped(&line.text));
    }
    svg + "</a>\n"
}

fn draw_ports(at: usize, cards: &[Card], columns: &[Column]) -> String {
    let column = &columns[cards[at].column];
    let from = column.left + column.card_width;
    let mut svg = String::new();
    for (port, (label, target)) in cards[at].ports.iter().enumerate() {
        let (y, number) = (cards[at].port_height(port), target.index());
        svg +=
            &format!("<text x=\"{}\" y=\"{}\">{}</text>", from + PADDING, y - 4.0, escaped(label));
        if cards[number].parent == Some((at, port)) {
            let (bend, end) = (column.right(), cards[number].port_height(0));
            let (middle, straight) = (bend + BEND / 3.0, bend + BEND - PADDING);
            svg += &format!(
                "<path d=\"M{from} {y}H{bend}C{middle:.0} {y} {middle:.0} {end} {straight} \
                 {end}h{PADDING}\"/>\n"
            );
        } else {
            let (reach, centre) = (column.reach, from + column.reach + RADIUS);
            svg += &format!(
                "<path d=\"M{from} {y}h{reach}\"/><a href=\"#s{number}\"><circle cx=\"{centre}\" \
                 cy=\"{y}\" r=\"{RADIUS}\"/><text class=\"target\" x=\"{centre}\" \
                 y=\"{y}\">{number}</text></a>\n"
            );
        }
    }
    svg
}
