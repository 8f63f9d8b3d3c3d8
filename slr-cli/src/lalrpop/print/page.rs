//! Lays out items and alternatives, with their comments.

use super::actions::indented;
use crate::lalrpop::ast::{Comments, Rule};
use crate::lalrpop::levels::all_of;
use crate::source::Span;
use crate::translation::{LINE_WIDTH, Translation};

/// Lines of the macro, less its own indentation, each with what it was made from.
#[derive(Default)]
pub(super) struct Item(Vec<(String, Span)>);

/// An alternative, ready to be laid out.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Spelled {
    /// Its attributes and its parts.
    pub(super) words: Vec<String>,
    /// The lines between its braces, if it has an action.
    pub(super) action: Option<Vec<String>>,
}

/// A rule up to its `=`.
pub(super) struct Head {
    pub(super) attributes: String,
    /// With its visibility and its parameters.
    pub(super) name: String,
    pub(super) ty: String,
}

pub(super) fn cfg_attribute(predicates: &[String]) -> String {
    if predicates.is_empty() { String::new() } else { format!("#[cfg({})] ", all_of(predicates)) }
}

impl Item {
    pub(super) fn line(line: String, comments: &Comments, origin: &Span) -> Self {
        let mut item = Self::default();
        item.add(vec![line], comments, 0, origin);
        item
    }

    pub(super) fn comments(comments: &Comments, origin: &Span) -> Self {
        Self(comments.before.iter().map(|line| (line.clone(), origin.clone())).collect())
    }

    fn add(&mut self, mut lines: Vec<String>, comments: &Comments, level: usize, origin: &Span) {
        if let (Some(last), Some(comment)) = (lines.last_mut(), &comments.after) {
            last.extend([" ", comment]);
        }
        let lines = comments.before.iter().chain(&lines);
        self.0.extend(lines.map(|line| (indented(line, level), origin.clone())));
    }

    /// Each of the `alternatives` has its index in `rule`. A copy of a rule has no comments.
    pub(super) fn rule(
        head: &Head,
        alternatives: &[(usize, Spelled)],
        rule: &Rule,
        origin: &Span,
        is_copy: bool,
    ) -> Self {
        let none = Comments::default();
        let comments = |own| if is_copy { &none } else { own };
        let comments_of =
            |at: usize| rule.alternatives.get(at).map_or(&none, |it| comments(&it.comments));
        let origin_of = |at: usize| {
            rule.alternatives
                .get(at)
                .map(|it| &it.span)
                .filter(|it| !it.is_empty())
                .unwrap_or(origin)
        };
        let Head { attributes, name, ty } = head;
        let head = if ty == "()" { format!("{name} =") } else { format!("{name}: {ty} =") };
        let mut item = Self::comments(comments(&rule.comments), origin);
        if !attributes.is_empty() {
            item.0.push((attributes.trim_end().to_owned(), origin.clone()));
        }

        let is_bare = |(at, spelled): &(usize, Spelled)| {
            let Comments { before, after } = comments_of(*at);
            before.is_empty()
                && after.is_none()
                && (alternatives.len() == 1 || spelled.action.is_none())
        };
        let short: Option<Vec<String>> =
            alternatives.iter().map(|it| it.1.on_one_line().filter(|_| is_bare(it))).collect();
        if let Some(short) = short.filter(|it| head.len() + it.join(" | ").len() + 6 <= LINE_WIDTH)
        {
            // The pieces of one line keep their own origins.
            item.0.push((head + JOINED, origin.clone()));
            for (number, (text, (at, _))) in short.iter().zip(alternatives).enumerate() {
                item.0.push((
                    format!("{}{text}{JOINED}", if number == 0 { " " } else { " | " }),
                    origin_of(*at).clone(),
                ));
            }
            item.0.push((";".to_owned(), origin.clone()));
        } else {
            item.0.push((head, origin.clone()));
            for (number, (at, spelled)) in alternatives.iter().enumerate() {
                let mut lines = spelled.lines(if alternatives.len() == 1 { "" } else { "| " });
                if number + 1 == alternatives.len()
                    && let Some(last) = lines.last_mut()
                {
                    last.push(';');
                }
                item.add(lines, comments_of(*at), 1, origin_of(*at));
            }
        }
        if let (Some((last, _)), Some(comment)) =
            (item.0.last_mut(), &comments(&rule.comments).after)
        {
            last.extend([" ", comment]);
        }
        item
    }

    pub(super) fn write(&self, out: &mut Translation) {
        for (line, origin) in &self.0 {
            let level = usize::from(out.text.is_empty() || out.text.ends_with('\n'));
            let text = line
                .strip_suffix(JOINED)
                .map_or_else(|| indented(line, level) + "\n", |piece| indented(piece, level));
            out.push(&text, origin);
        }
    }
}

/// Ends a piece that the next goes on from. A file has no carriage return left in it.
const JOINED: &str = "\r";

impl Spelled {
    fn on_one_line(&self) -> Option<String> {
        let action = match self.action.as_deref() {
            None if self.words.iter().all(|word| word.starts_with('#')) => Some("()".to_owned()),
            None => None,
            Some([]) => Some("{}".to_owned()),
            Some([only]) if !only.contains("//") && !only.contains('\n') => {
                Some(format!("{{ {only} }}"))
            }
            Some(_) => return None,
        };
        Some(self.words.iter().cloned().chain(action).collect::<Vec<_>>().join(" "))
    }

    fn lines(&self, bar: &str) -> Vec<String> {
        // Two levels of indentation, and room for ` {` or `;`.
        let width = LINE_WIDTH - 10;
        if let Some(line) = self.on_one_line().filter(|line| bar.len() + line.len() <= width) {
            return vec![format!("{bar}{line}")];
        }
        let (mut lines, mut line) = (Vec::new(), bar.to_owned());
        for word in &self.words {
            if line.len() + word.len() > width && line.len() > bar.len() {
                lines.push(std::mem::replace(&mut line, "  ".to_owned()).trim_end().to_owned());
            }
            line.extend([word, " "]);
        }
        let Some(action) = &self.action else {
            lines.push(line.trim_end().to_owned());
            return lines;
        };
        lines.push(line + "{");
        lines.extend(action.iter().map(|line| indented(line, 1)).chain(["}".to_owned()]));
        lines
    }
}
