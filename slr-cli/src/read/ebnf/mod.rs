//! Reads EBNF in the style of the W3C, of ISO or of a textbook.
//!
//! It is translated to the macro's syntax, so its operators become the same productions as there.

mod characters;
mod expression;
mod outline;
mod scanner;

use std::collections::{BTreeMap, BTreeSet};

use slr_core::Notation;

use super::markup::Plain;
use super::{Document, Request, translated};
use crate::diagnostic::{Diagnostic, Severity};
use crate::names::identifiers;
use crate::source::{Source, Span};
use crate::translation::{LINE_WIDTH, Translation};
use crate::vocabulary::BLANKS;
use expression::{Expression, Form, Reader, Sequence};

struct Rule {
    name: String,
    span: Span,
    alternatives: Vec<Sequence>,
}

pub(super) fn read(
    source: &Source,
    request: Request<'_>,
    notes: &mut Vec<Diagnostic>,
) -> Result<Document, Diagnostic> {
    let plain = Plain::of(&source.text);
    let translation = plain
        .read(notes, |notes| translate(&plain, request.start, source.guessed_encoding, notes))?;
    let mut remarks = Vec::new();
    let document = translated::read(&translation, source, Request::default(), &mut remarks)?;
    // The macro's warnings advise on a syntax that this file is not in.
    notes.extend(remarks.into_iter().filter(|remark| remark.severity == Severity::Error));
    Ok(Document { notation: Notation::Bnf, macro_items: Some(translation.text), ..document })
}

fn translate(
    plain: &Plain,
    start: Option<&str>,
    guessed_encoding: bool,
    notes: &mut Vec<Diagnostic>,
) -> Result<Translation, Diagnostic> {
    let tokens = scanner::scan(&plain.text)?;
    if let Some(foreign) = tokens.iter().find(|it| guessed_encoding && !it.text.is_ascii()) {
        notes.push(Diagnostic::guessed_encoding(&foreign.text, foreign.span.clone()));
    }
    let mut outlines = outline::outlines(&tokens, notes)?;
    let style = outline::settle_style(&mut outlines, notes);
    let (mut rules, mut indices) = (Vec::new(), BTreeMap::new());
    for outline in &outlines {
        indices.entry(outline.name.clone()).or_insert_with(|| {
            rules.push(Rule {
                name: outline.name.clone(),
                span: outline.span.clone(),
                alternatives: Vec::new(),
            });
            rules.len() - 1
        });
    }
    let mut reader = Reader {
        text: &plain.text,
        rules: &indices,
        style,
        notes,
        told: BTreeSet::new(),
        spelled_out: 0,
    };
    for outline in &outlines {
        rules[indices[&outline.name]].alternatives.extend(reader.body(&outline.body)?);
    }
    let start = match start {
        Some(name) => *indices.get(name.trim_matches(['<', '>'])).ok_or_else(|| {
            Diagnostic::error(None, format!("there is no rule `{name}` to start from"))
        })?,
        None => 0,
    };

    let (reached, texts) = reach(&rules, start);
    let names = identifiers(&rules.iter().map(|rule| &*rule.name).collect::<Vec<_>>());
    let mut printer = Printer { plain, names: &names, out: Translation::default() };
    for blank in BLANKS.into_iter().filter(|blank| !texts.contains(blank)) {
        printer.push(&format!("    skip {blank:?};\n"), &rules[start].span);
    }
    printer.out.end_paragraph();
    for (at, rule) in rules.iter().enumerate() {
        if reached[at] {
            printer.rule(at, rule, at == start);
        } else {
            let message = format!(
                "useless rule `{}` is not reached from `{}`, and is dropped",
                rule.name, rules[start].name
            );
            notes.push(Diagnostic::warning(rule.span.clone(), message));
        }
    }
    Ok(printer.out)
}

/// Which rules `start` leads to, and the tokens in those.
fn reach(rules: &[Rule], start: usize) -> (Vec<bool>, BTreeSet<&str>) {
    let (mut reached, mut texts) = (vec![false; rules.len()], BTreeSet::new());
    reached[start] = true;
    let mut pending: Vec<&Expression> = rules[start].alternatives.iter().flatten().collect();
    while let Some(expression) = pending.pop() {
        match &expression.form {
            Form::Rule(at) if std::mem::replace(&mut reached[*at], true) => {}
            Form::Rule(at) => pending.extend(rules[*at].alternatives.iter().flatten()),
            Form::Token(text) => _ = texts.insert(&**text),
            Form::Choice(choices) => pending.extend(choices.iter().flatten()),
            Form::Repeat(inner, _) => pending.push(inner),
        }
    }
    (reached, texts)
}

struct Printer<'a> {
    plain: &'a Plain,
    /// By rule.
    names: &'a [String],
    out: Translation,
}

impl Printer<'_> {
    fn push(&mut self, text: &str, span: &Span) {
        self.out.push(text, &self.plain.original(span));
    }

    /// A space, or a new line if this one is nearly full.
    fn gap(&mut self) {
        const LONG_WORD: usize = 16;
        let column = self.out.text.bytes().rev().take_while(|&byte| byte != b'\n').count();
        self.out.text += if column + LONG_WORD > LINE_WIDTH { "\n       " } else { "" };
        self.out.text.push(' ');
    }

    fn rule(&mut self, at: usize, rule: &Rule, is_start: bool) {
        let visibility = if is_start { "pub " } else { "" };
        self.push(&format!("    {visibility}{} = ", self.names[at]), &rule.span);
        self.choices(&rule.alternatives, &rule.span);
        self.out.text += ";\n";
    }

    fn choices(&mut self, choices: &[Sequence], span: &Span) {
        for (number, sequence) in choices.iter().enumerate() {
            if number > 0 {
                self.gap();
                self.out.text += "| ";
            }
            if sequence.is_empty() {
                self.push("()", span);
            }
            for (at, expression) in sequence.iter().enumerate() {
                if at > 0 {
                    self.gap();
                }
                self.expression(expression);
            }
        }
    }

    fn expression(&mut self, Expression { form, span }: &Expression) {
        match form {
            Form::Rule(at) => self.push(&self.names[*at], span),
            Form::Token(text) => self.push(&format!("{text:?}"), span),
            Form::Choice(choices) => match &choices[..] {
                [only] if only.len() == 1 && !matches!(only[0].form, Form::Repeat(..)) => {
                    self.expression(&only[0])
                }
                [only] if only.is_empty() => self.push("()", span),
                _ => {
                    self.push("(", span);
                    self.choices(choices, span);
                    self.push(")", span);
                }
            },
            Form::Repeat(inner, operator) => {
                self.expression(inner);
                self.push(&operator.to_string(), span);
            }
        }
    }
}
