//! Finds the rules among a BNF file's lines, numbers, titles and comments.

use std::collections::BTreeSet;

use crate::diagnostic::Diagnostic;
use crate::read::spelling::{
    ARROWS, PLAIN_ARROWS, bracketed_name, is_bar, is_blank, is_name_part, is_prime,
    with_plain_primes,
};
use crate::source::Span;

/// Words that begin a line about the grammar, as in `Start: S`.
const CAPTIONS: &[&str] =
    &["axiom", "grammar", "non-terminals", "nonterminals", "start", "symbols", "variables"];

/// A rule whose right-hand side is still text.
pub(super) struct Outline {
    pub(super) name: String,
    pub(super) name_span: Span,
    pub(super) arrow: &'static str,
    /// The right-hand side, a line at a time.
    pub(super) lines: Vec<Line>,
}

pub(super) struct Line {
    pub(super) span: Span,
    /// Whether it came after an arrow, and so begins an alternative without a `|`.
    pub(super) after_arrow: bool,
}

/// `text` with spaces in place of its block comments and comment lines, and of Markdown's
/// backticks. So spans still hold.
pub(super) fn without_comments(text: &str) -> String {
    let mut kept = String::new();
    let mut rest = text;
    // Looking only once for the last closer keeps a file of unclosed openers linear.
    let blocks =
        [("/*", "*/"), ("(* ", "*)")].map(|(open, close)| (open, close, text.rfind(close)));
    let (mut at_line_start, mut in_markdown) = (true, false);
    while let Some(next) = rest.chars().next() {
        let after_blank = kept.chars().next_back().is_none_or(is_blank);
        let block = blocks.iter().find_map(|&(open, close, last)| {
            let inside =
                rest.strip_prefix(open).filter(|_| after_blank && last > Some(kept.len()))?;
            Some(open.len() + inside.find(close)? + close.len())
        });
        let line = || {
            let marked = ["#", "//", "-- ", "% ", ";;", "; ", "```"]
                .iter()
                .any(|mark| rest.starts_with(mark));
            (at_line_start && marked && !rest.starts_with("; \n"))
                .then(|| rest.find('\n').unwrap_or(rest.len()))
        };
        if let Some(length) = block.or_else(line) {
            kept.extend(rest[..length].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
            rest = &rest[length..];
        } else {
            // Backticks are quotes, unless the rule's own name is in them.
            if at_line_start && !is_blank(next) && !is_bar(next) {
                let name = Page { text, arrows: ARROWS }.after_label(kept.len());
                in_markdown = text[name..].starts_with('`');
            }
            kept.push(if in_markdown && next == '`' { ' ' } else { next });
            at_line_start = next == '\n' || at_line_start && is_blank(next);
            rest = &rest[next.len_utf8()..];
        }
    }
    kept
}

/// The rules of `text`; at least one.
pub(super) fn outlines(
    text: &str,
    notes: &mut Vec<Diagnostic>,
) -> Result<Vec<Outline>, Diagnostic> {
    let lines = lines(text);
    let page = Page { text, arrows: arrows_of(text, &lines) };
    let mut rules: Vec<Outline> = Vec::new();
    let mut titles = Vec::new();
    let mut rule_indent = 0;
    let mut lines = lines.iter().peekable();
    while let Some(line) = lines.next() {
        let indent = text[..line.start].chars().rev().take_while(|&it| it != '\n').count();
        let start = page.after_label(line.start);
        if let Some((rule, body)) = page.labelled_head(line) {
            // The arrow may have been on the next line.
            let end = lines.next_if(|_| body > line.end).unwrap_or(line).end;
            rule_indent = indent;
            page.add_rules(&mut rules, rule, body..end.max(body));
        } else if let Some(rule) = rules.last_mut() {
            let so_far = rule.lines.last().map_or("", |last| text[last.span.clone()].trim_end());
            let is_open = so_far.is_empty() || so_far.ends_with(is_bar);
            let rest = &text[start.min(line.end)..line.end];
            let (start, after_arrow) = match page.arrow(rest) {
                Some(arrow) => (start + arrow.len(), true),
                None if rest.starts_with(is_bar) => (start, false),
                None if is_open || indent > rule_indent || rest == ";" => (line.start, false),
                None => return Err(not_a_rule(text, line)),
            };
            rule.lines.push(Line { span: start..line.end, after_arrow });
        } else if page.is_title(line) {
            titles.push(line);
        } else {
            return Err(not_a_rule(text, line));
        }
    }
    match titles.first() {
        Some(title) if rules.is_empty() => return Err(not_a_rule(text, title)),
        None if rules.is_empty() => {
            return Err(Diagnostic::error(0..0, "the file has no rule, such as `E -> E + T | T`"));
        }
        _ => {}
    }
    let words = |span: &Span| text[span.clone()].split(|next| !is_name_part(next));
    let defined: BTreeSet<&str> = rules.iter().flat_map(|rule| words(&rule.name_span)).collect();
    let bodies = rules.iter().flat_map(|rule| &rule.lines);
    let used: BTreeSet<&str> = bodies.flat_map(|line| words(&line.span)).collect();
    let mut first_rules = Vec::new();
    for title in titles {
        let page = Page { text, arrows: PLAIN_ARROWS };
        let head = page.head(page.after_label(title.start)).filter(|(_, body)| *body < title.end);
        let Some((rule, body)) = head else {
            notes.push(Diagnostic::note(title.clone(), "read as a title, as it has no arrow"));
            continue;
        };
        // `G = (V, T, P, S)` and `Nonterminals: S A` describe the grammar, and are not in it.
        let (name, body) = (rule.name.trim_matches(['<', '>']), body..title.end);
        let is_caption =
            CAPTIONS.contains(&&*name.to_lowercase()) || text[body.clone()].contains(',');
        let has_rule = words(&body).any(|word| !word.is_empty() && defined.contains(word));
        let (ours, theirs) = (rule.arrow, rules[0].arrow);
        if used.contains(name) || defined.contains(name) || has_rule && !is_caption {
            let message = format!(
                "read as a rule, though it has `{ours}` where the others have `{theirs}`\n\
                 If it is a title, begin the line with `#`."
            );
            notes.push(Diagnostic::note(title.clone(), message));
            page.add_rules(&mut first_rules, rule, body);
        } else {
            let message =
                format!("read as a title; if it is a rule, write `{theirs}` for `{ours}`");
            notes.push(Diagnostic::warning(title.clone(), message));
        }
    }
    first_rules.append(&mut rules);
    Ok(first_rules)
}

fn not_a_rule(text: &str, line: &Span) -> Diagnostic {
    let words = &text[line.clone()];
    let help = if words.starts_with('%') {
        "BNF has no declarations. A yacc grammar's file name must end in `.y` or `.yy`."
    } else if ARROWS.iter().any(|arrow| words.contains(arrow)) {
        "Exactly one name must stand before the arrow."
    } else {
        "To continue the rule above, indent the line or begin it with `|`. A comment begins with \
         `#`."
    };
    Diagnostic::error(line.clone(), format!("expected a rule, such as `E -> E + T | T`\n{help}"))
}

/// The lines that are not blank, trimmed, and without production numbers in the right margin.
fn lines(text: &str) -> Vec<Span> {
    let mut lines = Vec::new();
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let from = start + line.len() - line.trim_start_matches(is_blank).len();
        lines.extend(
            Some(from..start + line.trim_end_matches(is_blank).len()).filter(|it| !it.is_empty()),
        );
        start += line.len();
    }
    let margin_number = |line: &Span| {
        let (before, digits) = text[line.clone()].strip_suffix(')')?.rsplit_once('(')?;
        let number = digits.parse::<u32>().ok().filter(|_| before.ends_with(is_blank))?;
        Some((number, before.trim_end_matches(is_blank).len()))
    };
    let numbers: Vec<u32> = lines.iter().filter_map(margin_number).map(|found| found.0).collect();
    if numbers.len() > 1 && numbers.windows(2).all(|pair| pair[0] < pair[1]) {
        for line in &mut lines {
            line.end = margin_number(line).map_or(line.end, |(_, length)| line.start + length);
        }
    }
    lines
}

/// [`ARROWS`] if some rule uses one, and else the plain arrow that most lines use.
fn arrows_of(text: &str, lines: &[Span]) -> &'static [&'static str] {
    let uses = |arrows| {
        let page = Page { text, arrows };
        lines.iter().filter(|line| page.head(page.after_label(line.start)).is_some()).count()
    };
    // `r1: E -> T` has a caption, while `type: type -> type` is a rule with an arrow in it.
    let is_captioned = |line: &&Span| {
        let rule = Page { text, arrows: ARROWS }.labelled_head(line);
        rule.is_some_and(|(rule, _)| {
            text[line.start..].split([' ', ':']).next() != Some(&rule.name)
        })
    };
    if uses(ARROWS) > 0 || lines.iter().filter(is_captioned).count() >= uses(&[":"]).max(1) {
        return ARROWS;
    }
    // `:=` begins with `:`, so it must win their tie.
    PLAIN_ARROWS.chunks(1).rev().max_by_key(|&arrows| uses(arrows)).unwrap_or(ARROWS)
}

struct Page<'a> {
    text: &'a str,
    arrows: &'static [&'static str],
}

impl Page<'_> {
    fn arrow(&self, text: &str) -> Option<&'static str> {
        self.arrows.iter().copied().find(|arrow| text.starts_with(arrow))
    }

    fn is_title(&self, line: &Span) -> bool {
        let words = &self.text[line.clone()];
        !words.starts_with('%') && !ARROWS.iter().any(|arrow| words.contains(arrow))
    }

    /// Passes a bullet and a number, such as `•`, `3.`, `(3)` or `b)`.
    fn after_label(&self, start: usize) -> usize {
        let is_space = |next| is_blank(next) && next != '\n';
        let mut rest = &self.text[start..];
        if let Some(after) = rest.strip_prefix(|next| "-*•·▪◦‣–>\u{f0b7}\u{f0a7}".contains(next))
            && self.arrow(rest).is_none()
        {
            rest = after.trim_start_matches(is_space);
        }
        let inside = rest.strip_prefix(['(', '[']).unwrap_or(rest);
        let after_digits = inside.trim_start_matches(|next: char| next.is_ascii_digit());
        let after_letter = inside.strip_prefix(|next: char| next.is_ascii_lowercase());
        if after_digits.len() < inside.len() {
            rest = after_digits.trim_start_matches([')', ']', '.', ':']);
        } else if let Some(after) = after_letter.and_then(|it| it.strip_prefix([')', '.'])) {
            rest = after;
        }
        self.text.len() - rest.trim_start_matches(is_space).len()
    }

    /// The head of the rule on `line`, after a label or after a caption such as `Grammar 2:`.
    fn labelled_head(&self, line: &Span) -> Option<(Outline, usize)> {
        self.head(self.after_label(line.start)).or_else(|| {
            let (caption, rest) = self.text[line.clone()].split_once(": ")?;
            let is_caption = caption.chars().all(|next| next.is_alphanumeric() || next == ' ');
            let start = line.end - rest.trim_start().len();
            self.head(start).filter(|_| is_caption && self.arrows == ARROWS)
        })
    }

    /// The rule whose name and arrow are at `start`, and where its right-hand side begins.
    fn head(&self, start: usize) -> Option<(Outline, usize)> {
        let text = &self.text[start..];
        let (name, length) = bracketed_name(text).or_else(|| {
            let is_part = |next| is_name_part(next) || is_prime(next) || next == '-';
            let name = text[..text.find(|next| !is_part(next))?].trim_end_matches('-');
            let is_name =
                name.starts_with(|first: char| is_name_part(first) && !first.is_numeric());
            is_name.then(|| (with_plain_primes(name), name.len()))
        })?;
        let rest = text[length..].trim_start_matches(is_blank);
        let arrow = self.arrow(rest)?;
        let rule = Outline { name, name_span: start..start + length, arrow, lines: Vec::new() };
        Some((rule, self.text.len() - rest.len() + arrow.len()))
    }

    /// Adds `rule`, and any others that follow on its line after a `,`, a `;`, a wide gap or a
    /// number such as `2:`.
    fn add_rules(&self, rules: &mut Vec<Outline>, mut rule: Outline, mut body: Span) {
        while let Some((end, next, next_body)) = self.next_on_line(&rule, &body) {
            rule.lines.push(Line { span: body.start..end, after_arrow: true });
            rules.push(std::mem::replace(&mut rule, next));
            body.start = next_body;
        }
        rule.lines.push(Line { span: body, after_arrow: true });
        rules.push(rule);
    }

    /// Where `rule` ends, the rule after it, and where that one's right-hand side begins.
    fn next_on_line(&self, rule: &Outline, body: &Span) -> Option<(usize, Outline, usize)> {
        let words = &self.text[body.clone()];
        let mut starts = words.char_indices().filter(|&(_, next)| !is_blank(next));
        starts.find_map(|(at, _)| {
            let before = words[..at].trim_end_matches(is_blank);
            let gap = &words[before.len()..at];
            let is_wide = gap.contains('\t') || gap.chars().nth(1).is_some();
            let is_numbered = || {
                let rest = words[at..].strip_prefix('(').unwrap_or(&words[at..]);
                let after = rest.trim_start_matches(|next: char| next.is_ascii_digit());
                after.len() < rest.len() && after.starts_with([':', '.', ')'])
            };
            let is_apart = is_wide || !gap.is_empty() && is_numbered();
            let own = before.strip_suffix([',', ';']).or(Some(before).filter(|_| is_apart))?;
            let (next, next_body) = self.head(self.after_label(body.start + at))?;
            let separate =
                self.arrows == ARROWS && next.arrow == rule.arrow && next_body <= body.end;
            (separate && !own.is_empty() && !own.ends_with(is_bar)).then_some((
                body.start + own.len(),
                next,
                next_body,
            ))
        })
    }
}
