//! `slr import` of a LALRPOP grammar: a module with its types and actions.

use slr_core::Algorithm;

use super::Imported;
use super::layout::wrapped;
use crate::construction::{Construction, conflicts_text};
use crate::diagnostic::{Diagnostic, Severity};
use crate::lalrpop::{Module, translate};
use crate::prose::listed;
use crate::read::{Request, translated};
use crate::source::Source;

const ALGORITHMS: [Algorithm; 3] = [Algorithm::Slr, Algorithm::Lalr, Algorithm::Ielr];

/// With more options of `#[cfg]` than these, not every combination is tried.
const MAX_COMBINED_OPTIONS: usize = 5;
const MAX_SINGLE_OPTIONS: usize = 30;

/// `asked` is the algorithm on the command line. The errors are why there is no module.
pub(crate) fn import(
    source: &Source,
    asked: Option<Algorithm>,
) -> Result<Imported, Vec<Diagnostic>> {
    let mut module = translate(source).map_err(|error| vec![error])?;
    let mut trial = Trial {
        candidates: asked.as_ref().map_or(&ALGORITHMS, std::slice::from_ref),
        ..Trial::default()
    };
    let mut errors = Vec::new();
    for options in configurations(&module) {
        errors.extend(trial.run(&module, source, &options).err());
    }
    // A set of features may be one that LALRPOP refuses too.
    if trial.parsers.is_empty() {
        return Err(errors.into_iter().next().unwrap_or_default());
    }
    let is_faulty = trial.conflicts.is_some();
    module.caveats.extend(trial.conflicts);

    let algorithm = trial.candidates[0];
    let options = [
        (algorithm != Algorithm::default()).then(|| format!("algorithm({})", algorithm.keyword())),
        module.recovers.then(|| "no_repair".to_owned()),
        trial.has_unused.then(|| "allow(unused)".to_owned()),
    ];
    let options: String =
        options.iter().flatten().map(|option| format!("    #![{option}]\n")).collect();
    let gap = if options.is_empty() { "" } else { "\n" };
    let text = format!(
        "{}\n{}slr::slr_grammar! {{\n{options}{gap}{}}}\n",
        preface(&module, source, &trial.parsers),
        module.preamble,
        module.items.text
    );
    Ok(Imported { text, warnings: module.caveats, is_faulty })
}

/// The sets of options under which the grammar is tried.
fn configurations(module: &Module) -> Vec<Vec<String>> {
    let all = Vec::from_iter(module.options.iter().cloned());
    if all.len() > MAX_COMBINED_OPTIONS {
        let singles = all.iter().take(MAX_SINGLE_OPTIONS).map(|option| vec![option.clone()]);
        return [Vec::new(), all.clone()].into_iter().chain(singles).collect();
    }
    let subset = |bits: usize| {
        all.iter()
            .enumerate()
            .filter(|(at, _)| bits >> at & 1 == 1)
            .map(|it| it.1.clone())
            .collect()
    };
    (0..1 << all.len()).map(subset).collect()
}

/// What reading the module as the macro will has shown.
#[derive(Default)]
struct Trial<'a> {
    /// The algorithms that have not failed, weakest first. The last always stays.
    candidates: &'a [Algorithm],
    conflicts: Option<Diagnostic>,
    has_unused: bool,
    /// The names of the structs.
    parsers: Vec<String>,
}

impl Trial<'_> {
    fn run(
        &mut self,
        module: &Module,
        source: &Source,
        options: &[String],
    ) -> Result<(), Vec<Diagnostic>> {
        let mut remarks = Vec::new();
        let document =
            translated::read(&module.items, source, Request { start: None, options }, &mut remarks)
                .map_err(|it| vec![it])?;
        let has_unused = remarks.iter().any(|it| it.severity == Severity::Warning);
        remarks.retain(|it| it.severity == Severity::Error);
        if !remarks.is_empty() {
            return Err(remarks);
        }
        self.has_unused |= has_unused;
        loop {
            let construction = Construction::new(&document, self.candidates[0])
                .map_err(|error| vec![Diagnostic::error(None, error.to_string())])?;
            if construction.table.conflicts().is_empty() {
                break;
            } else if let [_, stronger @ ..] = self.candidates
                && !stronger.is_empty()
            {
                self.candidates = stronger;
                continue;
            }
            let under = if options.is_empty() {
                String::new()
            } else {
                format!(" with {}", listed(options, "and"))
            };
            let message = format!(
                "the module will not compile{under}: it has {} under {}\n\
                 `slr check` explains them.",
                conflicts_text(construction.counts()),
                self.candidates[0]
            );
            self.conflicts.get_or_insert(Diagnostic::warning(None, message));
            break;
        }
        for parser in document.parsers {
            if !self.parsers.contains(&parser) {
                self.parsers.push(parser);
            }
        }
        Ok(())
    }
}

fn preface(module: &Module, source: &Source, parsers: &[String]) -> String {
    let function = if module.recovers { "recover" } else { "parse" };
    let calls = parsers
        .iter()
        .map(|parser| format!("`{parser}::{function}({})`", module.arguments.join(", ")));
    let opening = format!(
        "Imported from {}. Call {}.",
        source.file_name().escape_debug(),
        listed(calls, "or")
    );
    let mut text = wrapped("//", "//", opening.split(' ')) + "\n";
    if !module.caveats.is_empty() {
        text += "//\n// To check, by the lines of that file:\n";
    }
    for Diagnostic { span, message, .. } in &module.caveats {
        let line = span
            .as_ref()
            .map_or(String::new(), |span| format!(" {}:", source.line_number(span.start)));
        let message = message.replacen('\n', ". ", 1);
        text += &(wrapped(&format!("// -{line}"), "//  ", message.split_whitespace()) + "\n");
    }
    text
}
