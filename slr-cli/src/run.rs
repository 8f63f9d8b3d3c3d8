//! Carries out a command.

use std::io::{self, Write};
use std::path::Path;

use slr_core::{StateId, TooManyStates};

use crate::args::{Command, DataFormat, GrammarChoice, GraphFormat};
use crate::classify::classify;
use crate::construction::Construction;
use crate::diagnostic::{self, Diagnostic};
use crate::generate::{Generated, TooComplex, generate};
use crate::import::{self, Imported, Refusal};
use crate::read::{FileKind, Request};
use crate::source::{Source, read_bytes};
use crate::stream::Stream;
use crate::vocabulary::{Vocabulary, escaped};
use crate::{read, report, show, warnings};

/// What a command that ran to its end found.
pub(crate) enum Verdict {
    Fine,
    /// Conflicts beyond those declared, or a rejected input.
    Faulty,
}

/// Why a command could not run to its end.
pub(crate) enum Failure {
    /// The errors have been printed.
    Reported,
    Message(String),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Message(format!("cannot write the output: {error}"))
    }
}

impl From<TooManyStates> for Failure {
    fn from(error: TooManyStates) -> Self {
        Self::Message(error.to_string())
    }
}

impl From<TooComplex> for Failure {
    fn from(TooComplex: TooComplex) -> Self {
        Self::Message("this automaton is too large to search for sentences".to_owned())
    }
}

pub(crate) fn run(
    command: &Command,
    out: &mut Stream,
    errors: &mut Stream,
) -> Result<Verdict, Failure> {
    let GrammarChoice { file, algorithm, start, notation, cfg } = command.grammar();
    let source = Source::open(file)
        .map_err(|error| Failure::Message(format!("cannot read {}: {error}", file.display())))?;
    let mut tell = |diagnostics: &[Diagnostic]| diagnostic::write_all(diagnostics, &source, errors);
    let kind = notation.unwrap_or_else(|| FileKind::of(file));
    let request = Request { start: start.as_deref(), options: cfg };
    if let (Command::Import { output, .. }, FileKind::Lalrpop) = (command, kind) {
        let imported = import::module::import(&source, *algorithm);
        tell(imported.as_ref().map_or_else(|errors| errors, |imported| &imported.warnings))?;
        let Imported { text, is_faulty, .. } = imported.map_err(|_| Failure::Reported)?;
        save(&text, output.as_deref(), file, out)?;
        return Ok(if is_faulty { Verdict::Faulty } else { Verdict::Fine });
    }
    let mut remarks = Vec::new();
    let document = read::read(&source, kind, request, &mut remarks);
    tell(&remarks)?;
    let document = document.ok_or(Failure::Reported)?;
    let construct =
        || Construction::new(&document, algorithm.unwrap_or(document.default_algorithm()));

    match command {
        Command::Check { classify: is_wanted, format, .. } => {
            let construction = construct()?;
            tell(&warnings::all(&construction))?;
            let classes =
                is_wanted.then(|| classify(&document.grammar, &construction.analysis, None));
            let classes = classes.transpose()?.unwrap_or_default();
            match format {
                DataFormat::Text => show::check::text(&construction, &classes, &source, out)?,
                DataFormat::Json => show::check::json(&construction, &classes, &source, out)?,
            }
            Ok(verdict(&construction))
        }
        Command::Sets { .. } => {
            show::sets::text(&document.grammar, out)?;
            Ok(Verdict::Fine)
        }
        Command::Items { kernel, state, format, .. } => {
            let construction = construct()?;
            let states = chosen_states(&construction, state)?;
            match format {
                GraphFormat::Text => show::items::text(&construction, &states, !kernel, out)?,
                GraphFormat::Dot => show::dot::graph(&construction, &states, !kernel, out)?,
            }
            Ok(verdict(&construction))
        }
        Command::Table { .. } => {
            let construction = construct()?;
            show::table::text(&construction, out)?;
            Ok(verdict(&construction))
        }
        Command::Trace { input, .. } => {
            let construction = construct()?;
            tell(settled_conflicts(&construction).as_slice())?;
            tell(document.vocabulary.caveat().map(|it| Diagnostic::warning(None, it)).as_slice())?;
            let input = trace_input(input.as_deref(), &document.vocabulary)?;
            let Some(rejection) = show::trace::text(&construction, &input, out)? else {
                return Ok(Verdict::Fine);
            };
            out.flush()?;
            rejection.write(&input, errors)?;
            Ok(Verdict::Faulty)
        }
        Command::Report { output, .. } => {
            let construction = construct()?;
            remarks.extend(warnings::all(&construction));
            save(&report::page(&construction, &source, &remarks), output.as_deref(), file, out)?;
            writeln!(errors, "{}", construction.summary())?;
            Ok(verdict(&construction))
        }
        Command::Import { output, .. } => {
            let Imported { text, warnings, .. } = import::import(&document, &source, *algorithm)
                .map_err(|Refusal(cause)| {
                    Failure::Message(format!("cannot import {}: {cause}", source.name))
                })?;
            tell(&warnings)?;
            save(&text, output.as_deref(), file, out)?;
            Ok(Verdict::Fine)
        }
        Command::Generate { seed, count, format, .. } => {
            let construction = construct()?;
            tell(settled_conflicts(&construction).as_slice())?;
            let Generated { sentences, gaps } = generate(&construction, *seed, *count)?;
            tell(&gaps)?;
            tell(write_sentences(sentences, *format, out)?.as_slice())?;
            Ok(Verdict::Fine)
        }
    }
}

fn verdict(construction: &Construction<'_>) -> Verdict {
    if construction.has_undeclared_conflicts() { Verdict::Faulty } else { Verdict::Fine }
}

/// A warning that the parser about to be run may reject some of the grammar's sentences.
fn settled_conflicts(construction: &Construction<'_>) -> Option<Diagnostic> {
    let message = format!(
        "{}\nA shift wins, and otherwise the earlier production. `slr check` explains them.",
        construction.summary()
    );
    construction.has_undeclared_conflicts().then(|| Diagnostic::warning(None, message))
}

fn chosen_states(
    construction: &Construction<'_>,
    numbers: &[usize],
) -> Result<Vec<StateId>, Failure> {
    let last = construction.states().len() - 1;
    match numbers.iter().find(|&&number| number > last) {
        Some(number) => {
            Err(Failure::Message(format!("there is no state {number}; the last is {last}")))
        }
        None if numbers.is_empty() => Ok(construction.states().collect()),
        None => Ok(numbers.iter().copied().map(StateId::new).collect()),
    }
}

fn trace_input(argument: Option<&str>, vocabulary: &Vocabulary) -> Result<Source, Failure> {
    const NAME: &str = "input";
    if let Some(text) = argument {
        return Ok(Source::new(NAME, text.to_owned()));
    }
    let bytes = read_bytes(io::stdin())
        .map_err(|error| Failure::Message(format!("cannot read standard input: {error}")))?;
    Ok(match (vocabulary, str::from_utf8(&bytes)) {
        _ if vocabulary.reads_bytes() => Source::new(NAME, escaped(&bytes)),
        // A lexer may tell one line ending from another.
        (Vocabulary::Patterns(_), Ok(text)) => Source::new(NAME, text.to_owned()),
        _ => Source::decode(NAME, &bytes),
    })
}

/// Returns a warning if a reader could not tell the sentences apart.
fn write_sentences(
    sentences: Vec<String>,
    format: DataFormat,
    out: &mut Stream,
) -> io::Result<Option<Diagnostic>> {
    if format == DataFormat::Json {
        return writeln!(out, "{:#}", serde_json::Value::from(sentences)).map(|()| None);
    }
    sentences.iter().try_for_each(|sentence| writeln!(out, "{sentence}"))?;
    out.flush()?;
    let message = "some sentences span several lines; `--format json` keeps them apart";
    Ok(sentences.iter().any(|it| it.contains('\n')).then(|| Diagnostic::warning(None, message)))
}

/// Writes `text` to `path`, or to `out` if there is none.
fn save(text: &str, path: Option<&Path>, grammar: &Path, out: &mut Stream) -> Result<(), Failure> {
    let Some(path) = path else { return Ok(out.write_all(text.as_bytes())?) };
    let failure = |cause| Failure::Message(format!("cannot write {}: {cause}", path.display()));
    if path.canonicalize().is_ok_and(|path| grammar.canonicalize().is_ok_and(|it| it == path)) {
        return Err(failure("it is the grammar's own file".to_owned()));
    }
    std::fs::write(path, text).map_err(|error| failure(error.to_string()))
}
