//! The HTML report and the DOT graph.

use std::collections::BTreeSet;

use crate::support::{File, assert_mentions, bnf, yacc};

/// The values of the attributes that begin with `prefix`.
fn attributes<'a>(page: &'a str, prefix: &str) -> BTreeSet<&'a str> {
    page.split(prefix).skip(1).map(|rest| rest.split_once('"').unwrap().0).collect()
}

fn assert_self_contained(page: &str) {
    assert!(attributes(page, " href=\"#").is_subset(&attributes(page, " id=\"")));
    assert_eq!(page.matches("href=").count(), page.matches("href=\"#").count());
    assert!(!page.contains("src=") && !page.contains("<script") && !page.contains("http"));
}

#[test]
fn a_report_has_every_part_and_its_links_hold() {
    let output = File::new("html", "");
    let outcome = bnf("E -> E + E | id").run(&["report", "-o", output.path.to_str().unwrap()]);
    assert_eq!((outcome.status, &*outcome.out), (1, ""));
    let page = std::fs::read_to_string(&output.path).unwrap();
    assert_mentions(
        &page,
        &["FOLLOW", "ACTION", "<svg", "id=\"s4\"", "<td class=\"conflict\">", "ambiguous"],
    );
    assert_self_contained(&page);
}

#[test]
fn grammar_text_stays_text() {
    let grammar = yacc(r#"%% e: e "<script>&amp;" e | '"' | '\\';"#);
    let page = grammar.run(&["report"]).out;
    assert_mentions(&page, &["&lt;script&gt;&amp;amp;"]);
    assert_self_contained(&page);
    let graph = grammar.run(&["items", "--format", "dot"]).out;
    assert_mentions(
        &graph,
        &["digraph", r#"[label="\"<script>&amp;amp;\""]"#, r#"[label="'\\\\'"]"#],
    );
}

#[test]
fn what_many_states_share_is_printed_once() {
    let keywords: Vec<String> = (0..200).map(|number| format!("word{number}")).collect();
    let statements: Vec<String> = keywords.iter().map(|keyword| format!("{keyword} N ;")).collect();
    let text = format!("S -> {}\nN -> {}", statements.join(" | "), keywords.join(" | "));
    let page = bnf(&text).run(&["report"]).out;
    assert_mentions(&page, &["the 200 moves of list", "too large to draw"]);
    assert!(page.len() < 400_000, "{}", page.len());
    assert_self_contained(&page);
}
