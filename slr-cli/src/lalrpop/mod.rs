//! Translates a LALRPOP grammar to `slr_grammar!`, with its types, actions and comments.
//!
//! [`translate`] lists the passes. They follow LALRPOP's own closely enough to know what it makes
//! of each `@L`, `<>` and missing type, but what is printed keeps the shape of the file.

mod ast;
mod code;
mod effects;
mod errors;
mod inlining;
mod instances;
mod levels;
mod locations;
mod print;
mod syntax;
mod types;
mod values;

use std::collections::BTreeSet;

use crate::diagnostic::Diagnostic;
use crate::source::Source;
use crate::translation::Translation;
use ast::{File, Passage};
use inlining::Inlining;
use instances::{Form, Instances};
use print::{Analysed, Printed};
use types::Types;

/// The parts of the module that a grammar becomes.
pub(crate) struct Module {
    /// The Rust before the macro.
    pub(crate) preamble: String,
    /// The items of the macro, without its options.
    pub(crate) items: Translation,
    /// Each start rule, as the file and as the module name it.
    pub(crate) starts: Vec<(String, String)>,
    /// The arguments of `parse`.
    pub(crate) arguments: Vec<String>,
    pub(crate) is_lalr: bool,
    /// Whether it has a `!`.
    pub(crate) recovers: bool,
    /// The options that its `#[cfg]`s test.
    pub(crate) options: BTreeSet<String>,
    /// What could not be carried over, or needs a change elsewhere.
    pub(crate) caveats: Vec<Diagnostic>,
}

pub(crate) fn translate(source: &Source) -> Result<Module, Diagnostic> {
    let mut caveats = Vec::new();
    let mut file = syntax::parse(&source.text)?;
    if file.rules.iter().all(|rule| rule.visibility.is_none()) {
        return Err(Diagnostic::error(
            file.header.span,
            "the grammar has no `pub` rule to start from",
        ));
    }
    // After this pass, no rule has precedence attributes or shares its name.
    file.rules = levels::expand(file.rules, &mut caveats)?;
    // The Rust does not need `lalrpop_util`, and `input` is a parameter if an action uses it.
    let errors = errors::rewrite(&mut file, &mut caveats);
    declare_input(&mut file, &mut caveats);
    // Every name is known, and each macro has its instances.
    let mut instances = Instances::new(&file)?;
    let inlining = Inlining::new(&instances)?;
    caveats.extend(effects::reordered(&instances, &inlining));
    // Each `@L` and `@R` has its meaning.
    let locations = locations::resolve(&mut instances, inlining, &mut caveats);
    let types = Types::new(&instances, &errors.recovered)?;

    let has_markers = instances.all.iter().any(|it| matches!(it.form, Form::Left | Form::Right));
    let converter = (has_markers && file.location() != "usize").then(|| {
        let mut names = (0..).map(|count| format!("to_location{}", "_".repeat(count)));
        names.find(|name| !code::mentions(&source.text, name)).unwrap_or_default()
    });
    let analysed = Analysed {
        instances: &instances,
        locations: &locations,
        types: &types,
        errors: &errors,
        converter: converter.as_deref(),
    };
    let Printed { items, starts } = print::print(&analysed, &mut caveats)?;

    let recovery = instances.all.iter().find(|it| it.form == Form::Error);
    caveats.extend(recovery.map(|it| Diagnostic::warning(it.span.clone(), RECOVERY)));
    caveats.extend(location_caveat(&file, converter.as_deref()));
    caveats.sort_by_key(|it| (it.span.as_ref().map(|span| span.start), it.message.clone()));
    caveats.dedup_by(|a, b| (&a.span, &a.message) == (&b.span, &b.message));
    let input = if file.token_type.is_some() { "tokens" } else { "text" };
    Ok(Module {
        preamble: preamble(&file, errors.has_stand_ins, converter.as_deref()),
        options: options(&items.text),
        items,
        starts,
        arguments: [input.to_owned()]
            .into_iter()
            .chain(file.header.parameters.iter().map(|it| it.0.clone()))
            .collect(),
        is_lalr: file.header.is_lalr,
        recovers: recovery.is_some(),
        caveats,
    })
}

const RECOVERY: &str = "`!` takes effect only if you call `recover` in place of `parse`\n\
    It recovers as yacc does, so after an error it may resume at another token than LALRPOP, and\n\
    give up other text.";

/// With LALRPOP's lexer, each action can see the whole text as `input`.
fn declare_input(file: &mut File, caveats: &mut Vec<Diagnostic>) {
    let user = file.alternatives().find(|alternative| {
        let tokens = code::tokens(alternative.code());
        let uses = |at: usize| {
            let is_field =
                at > 0 && tokens[at - 1].text == "." && !(at > 1 && tokens[at - 2].text == ".");
            tokens[at].text == "input" && !is_field || tokens[at].text.contains("{input")
        };
        (0..tokens.len()).any(uses) && values::bound_names(alternative).all(|name| name != "input")
    });
    if let Some(user) = user.filter(|_| file.token_type.is_none()) {
        let message = "this action uses `input`, so that is now a parameter of the grammar\n\
            Pass the text twice: first, and again last.";
        caveats.push(Diagnostic::note(user.span.clone(), message));
        file.header.parameters.push(("input".to_owned(), "&'input str".to_owned()));
    }
}

fn location_caveat(file: &File, converter: Option<&str>) -> Option<Diagnostic> {
    let Passage { text, span, .. } = file.location_type.as_ref().filter(|it| it.text != "usize")?;
    let mut message = format!(
        "slr's locations are offsets, and not `{text}`\n\
         Give each token its start and its end as a `usize`."
    );
    message.extend(converter.map(|it| {
        format!("\n`{it}` turns them back, and must be edited if `TryFrom<usize>` does not.")
    }));
    Some(Diagnostic::warning(span.clone(), message))
}

fn preamble(file: &File, has_stand_ins: bool, converter: Option<&str>) -> String {
    let mut lines = Vec::new();
    for Passage { comments, text, .. } in &file.preamble {
        lines.extend(comments.before.iter().cloned());
        let line: Vec<&str> = [text]
            .into_iter()
            .chain(&comments.after)
            .map(|it| &**it)
            .filter(|it| !it.is_empty())
            .collect();
        lines.extend((!line.is_empty()).then(|| line.join(" ")));
    }
    let converter = converter.map(|name| {
        format!(
            "fn {name}(offset: usize) -> {} {{\n    \
             core::convert::TryFrom::try_from(offset)\
             .unwrap_or_else(|_| panic!(\"not a location\"))\n}}",
            file.location()
        )
    });
    let paragraphs =
        [Some(lines.join("\n")), has_stand_ins.then(|| errors::STAND_INS.to_owned()), converter];
    paragraphs
        .iter()
        .flatten()
        .map(|it| it.trim_end())
        .filter(|it| !it.is_empty())
        .flat_map(|it| [it, "\n\n"])
        .collect()
}

/// The features that the `#[cfg]`s of `items` test.
fn options(items: &str) -> BTreeSet<String> {
    let tokens = code::tokens(items);
    let mut options = BTreeSet::new();
    let mut depth = 0;
    for (at, token) in tokens.iter().enumerate() {
        // Braces hold actions, whose own `#[cfg]`s do not change the grammar.
        depth += isize::from(token.text == "{") - isize::from(token.text == "}");
        if depth == 0
            && at > 0
            && code::is_at(&tokens, at, &["feature", "="])
            && matches!(tokens[at - 1].text, "(" | ",")
        {
            options.extend(tokens.get(at + 2).map(|name| format!("feature = {}", name.text)));
        }
    }
    options
}
