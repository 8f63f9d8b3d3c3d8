//! `slr sets`: FIRST and FOLLOW.

use std::io::{self, Write};

use slr_core::{Analysis, Grammar, Nonterminal};

use crate::construction::{rules, token_names};
use crate::stream::Stream;

pub(crate) fn text(grammar: &Grammar, out: &mut Stream) -> io::Result<()> {
    let analysis = Analysis::new(grammar);
    let row = |title, rule, members: Vec<&str>| {
        let members = if members.is_empty() { String::new() } else { members.join(", ") + " " };
        vec![format!("{title}({})", grammar.name(rule)), format!("=  {{ {members}}}")]
    };
    let firsts = rules(grammar).map(|rule| row("FIRST", rule, first(grammar, &analysis, rule)));
    out.columns(&firsts.collect::<Vec<_>>())?;
    writeln!(out)?;
    let follows =
        rules(grammar).map(|rule| row("FOLLOW", rule, token_names(grammar, analysis.follow(rule))));
    out.columns(&follows.collect::<Vec<_>>())
}

/// The names in FIRST of `rule`, with `ε` if it can be empty.
pub(crate) fn first<'a>(
    grammar: &'a Grammar,
    analysis: &Analysis,
    rule: Nonterminal,
) -> Vec<&'a str> {
    let mut members = token_names(grammar, analysis.first(rule));
    members.extend(analysis.is_nullable(rule.into()).then_some("ε"));
    members
}
