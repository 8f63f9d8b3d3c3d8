//! `slr report`: the whole construction as one page, with no script and nothing to fetch.

mod drawing;
mod html;
mod lists;
mod states;

use slr_core::{Explanation, StateId, Terminal};

use crate::classify::{Class, classify};
use crate::construction::{Construction, action_columns, rules, token_names};
use crate::diagnostic::Diagnostic;
use crate::item_sets::ItemSets;
use crate::prose::listed;
use crate::show::{check, sets};
use crate::source::{Source, Span};
use html::{escaped, production_link, prose, state_link};
use lists::Lists;

/// A larger table is left to the states' cards, each of which has its row.
const MAX_CELLS: usize = 60_000;

/// `remarks` are what reading the file gave rise to.
pub(crate) fn page(
    construction: &Construction<'_>,
    source: &Source,
    remarks: &[Diagnostic],
) -> String {
    let explanations = construction.explanations();
    let mut explanation_of = vec![0; construction.table.conflicts().len()];
    for (number, explanation) in explanations.iter().enumerate().rev() {
        explanation.conflicts.iter().for_each(|&conflict| explanation_of[conflict] = number);
    }
    let item_sets = ItemSets::new(construction);
    let mut lists = Lists::default();
    let sections = [
        ("Summary", summary(construction, source, remarks)),
        ("Grammar", productions(construction)),
        ("Sets", first_and_follow(construction, &mut lists)),
        ("Conflicts", conflicts(construction, &explanations, source)),
        ("Forks", forks(construction, source)),
        ("Table", table(construction, &explanation_of)),
        ("Automaton", automaton(construction, &item_sets)),
        ("States", states::cards(construction, &item_sets, &explanation_of, &mut lists)),
        ("Lists", lists.into_html()),
    ];

    let (mut links, mut body) = (String::new(), String::new());
    for (title, content) in sections.iter().filter(|(_, content)| !content.is_empty()) {
        let id = title.to_lowercase();
        links += &format!(" <a href=\"#{id}\">{title}</a>");
        body += &format!("<section id=\"{id}\"><h2>{title}</h2>\n{content}</section>\n");
    }
    let name = escaped(source.file_name());
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{name}: {algorithm}</title>\n<style>\n{style}</style>\n</head>\n\
         <body>\n<nav><h1>{name}</h1>{links}</nav>\n<main>\n{body}</main>\n</body>\n</html>\n",
        algorithm = construction.automaton.algorithm(),
        style = include_str!("style.css"),
    )
}

fn summary(construction: &Construction<'_>, source: &Source, remarks: &[Diagnostic]) -> String {
    let class = if construction.has_undeclared_conflicts() { "bad" } else { "good" };
    let mut page = format!("<p class=\"{class}\">{}</p>\n<table>\n", construction.summary());
    // A grammar too large to classify is still worth a report.
    for Class { name, obstacle, .. } in classify(
        construction.grammar,
        &construction.analysis,
        Some(construction.automaton.algorithm()),
    )
    .unwrap_or_default()
    {
        let (class, verdict) = if obstacle.is_some() { ("bad", "no") } else { ("good", "yes") };
        let obstacle = prose(&obstacle.unwrap_or_default());
        page += &format!(
            "<tr><th>{name}</th><td class=\"{class}\">{verdict}</td><td>{obstacle}</td></tr>\n"
        );
    }
    page += "</table>\n";
    for remark in check::count_remarks(construction) {
        page += &format!("<p>{}</p>\n", escaped(&remark));
    }
    for Diagnostic { severity, span, message } in remarks {
        let (place, message) =
            (line_of(span.as_ref(), source), prose(message.lines().next().unwrap_or_default()));
        page += &format!("<p><b>{}</b>{place}: {message}</p>\n", severity.word());
    }
    page
}

fn line_of(span: Option<&Span>, source: &Source) -> String {
    span.map_or(String::new(), |span| format!(" on line {}", source.line_number(span.start)))
}

fn productions(Construction { grammar, .. }: &Construction<'_>) -> String {
    let mut page = "<ol class=\"code scroll\" start=\"0\">\n".to_owned();
    for (id, _) in grammar.productions() {
        page +=
            &format!("<li id=\"p{}\">{}</li>\n", id.index(), escaped(&grammar.production_text(id)));
    }
    page + "</ol>\n"
}

fn first_and_follow(
    Construction { grammar, analysis, .. }: &Construction<'_>,
    lists: &mut Lists,
) -> String {
    let mut page = "<div class=\"scroll\"><table class=\"code ruled\">\n\
        <tr><th></th><th>FIRST</th><th>FOLLOW</th></tr>\n"
        .to_owned();
    for rule in rules(grammar) {
        let [first, follow] =
            [sets::first(grammar, analysis, rule), token_names(grammar, analysis.follow(rule))]
                .map(|set| {
                    lists.show(&set.into_iter().map(escaped).collect::<Vec<_>>(), " ", "tokens")
                });
        page += &format!(
            "<tr><th>{}</th><td>{first}</td><td>{follow}</td></tr>\n",
            escaped(grammar.name(rule))
        );
    }
    page + "</table></div>\n"
}

fn conflicts(
    construction: &Construction<'_>,
    explanations: &[Explanation],
    source: &Source,
) -> String {
    let show = |(number, explanation): (usize, &Explanation)| {
        let states =
            explanation.conflicts.iter().map(|&at| construction.table.conflicts()[at].state);
        let content = explained(construction, explanation, states.collect(), source);
        format!("<article id=\"c{number}\" class=\"conflict\">{content}</article>\n")
    };
    explanations.iter().enumerate().map(show).collect()
}

fn forks(construction: &Construction<'_>, source: &Source) -> String {
    let show = |fork: &Explanation| {
        let states = fork.conflicts.iter().map(|&at| construction.table.forks()[at].state);
        let content = explained(construction, fork, states.collect(), source);
        format!("<article class=\"fork\">{content}</article>\n")
    };
    construction.fork_explanations().iter().map(show).collect()
}

fn explained(
    construction: &Construction<'_>,
    explanation: &Explanation,
    mut states: Vec<StateId>,
    source: &Source,
) -> String {
    states.dedup();
    let noun = if states.len() == 1 { "state" } else { "states" };
    let states = listed(states.into_iter().map(|state| state_link(state, "")), "and");
    let production = production_link(explanation.production, "production ");
    let line = line_of(construction.document.written(explanation.host).span.as_ref(), source);
    let message = escaped(&explanation.to_string());
    let (headline, body) = message.split_once('\n').unwrap_or((&message, ""));
    format!(
        "<h3>{headline} <small>{production}{line}, in {noun} {states}</small></h3><pre>{body}</pre>"
    )
}

fn table(construction: &Construction<'_>, explanation_of: &[usize]) -> String {
    let Construction { grammar, table, .. } = construction;
    let (terminals, rules) = (action_columns(grammar), rules(grammar).collect::<Vec<_>>());
    let columns = terminals.len() + rules.len();
    if columns * construction.states().len() > MAX_CELLS {
        return format!(
            "<p>With {columns} columns, the table is too large for a grid. Each of the \
             <a href=\"#states\">states</a> shows its row.</p>\n"
        );
    }
    let mut page = format!(
        "<div class=\"scroll\"><table class=\"code ruled grid\">\n<thead><tr><th></th>\
         <th colspan=\"{}\">ACTION</th><th colspan=\"{}\">GOTO</th></tr>\n<tr><th>State</th>",
        terminals.len(),
        rules.len()
    );
    let symbols = terminals
        .iter()
        .map(|&it| grammar.name(it))
        .chain(rules.iter().map(|&it| grammar.name(it)));
    page.extend(symbols.map(|name| format!("<th>{}</th>", escaped(name))));
    page += "</tr></thead>\n";
    for state in construction.states() {
        let action = |&terminal: &Terminal| {
            let moves = html::moves(&construction.cell(state, terminal));
            match table
                .conflicts()
                .binary_search_by_key(&(state, terminal), |it| (it.state, it.lookahead))
            {
                Ok(at) => format!(
                    "<td class=\"conflict\">{moves} <a href=\"#c{}\">why?</a></td>",
                    explanation_of[at]
                ),
                Err(_) if table.fork(state, terminal).is_some() => {
                    format!("<td class=\"fork\">{moves}</td>")
                }
                Err(_) => format!("<td>{moves}</td>"),
            }
        };
        let gotos = rules.iter().map(|&rule| table.goto(state, rule).map(|to| state_link(to, "")));
        page += &format!("<tr><th>{}</th>", state_link(state, ""));
        page.extend(terminals.iter().map(action));
        page.extend(gotos.map(|link| format!("<td>{}</td>", link.unwrap_or_default())));
        page += "</tr>\n";
    }
    page + "</table></div>\n"
}

fn automaton(construction: &Construction<'_>, item_sets: &ItemSets<'_>) -> String {
    match drawing::svg(construction, item_sets) {
        Some(svg) => format!("<div class=\"drawing\">{svg}</div>\n"),
        None => "<p>The automaton is too large to draw legibly. \
            <code>slr items --format dot --state</code> draws any part of it.</p>\n"
            .to_owned(),
    }
}
