//! Long lists that many places share, which the report prints once.
//!
//! In PostgreSQL's grammar, a thousand states shift the same hundreds of keywords. Printed in each
//! of them, they would make a page that no browser could open.

use std::collections::BTreeMap;

/// Shorter lists stay where they are used.
pub(super) const MIN_SHARED: usize = 24;

#[derive(Default)]
pub(super) struct Lists {
    numbers: BTreeMap<String, usize>,
}

impl Lists {
    /// `entries`, which are HTML, or a link to them if they are many.
    pub(super) fn show(&mut self, entries: &[String], separator: &str, noun: &str) -> String {
        let html = entries.join(separator);
        if entries.len() < MIN_SHARED {
            return html;
        }
        let fresh = self.numbers.len() + 1;
        let number = *self.numbers.entry(html).or_insert(fresh);
        format!("<a href=\"#l{number}\">the {} {noun} of list {number}</a>", entries.len())
    }

    /// Every list that has been linked to.
    pub(super) fn into_html(self) -> String {
        let mut lists: Vec<_> = self.numbers.into_iter().collect();
        lists.sort_by_key(|&(_, number)| number);
        let show = |(html, number)| {
            format!(
                "<article id=\"l{number}\"><h3>List {number}</h3>\
                 <p class=\"code\">{html}</p></article>\n"
            )
        };
        lists.into_iter().map(show).collect()
    }
}
