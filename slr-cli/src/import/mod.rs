//! `slr import`: a yacc, BNF or EBNF grammar as a recogniser, or a LALRPOP one as a [`module`].

mod layout;
pub(crate) mod module;
mod order;
mod rules;

use slr_core::{Algorithm, ConflictCounts, Notation, TooManyStates};

use crate::construction::{Construction, conflicts_text};
use crate::diagnostic::{Diagnostic, Severity};
use crate::read::{Document, FileKind, Request, read};
use crate::source::Source;
use crate::vocabulary::Vocabulary;
use crate::warnings;
use layout::{Layout, wrapped};
use order::order;
use rules::Rules;

pub(crate) struct Imported {
    pub(crate) text: String,
    pub(crate) warnings: Vec<Diagnostic>,
    /// Whether it has conflicts, and so will not compile.
    pub(crate) is_faulty: bool,
}

/// Why a grammar cannot be imported.
pub(crate) struct Refusal(pub(crate) String);

impl From<TooManyStates> for Refusal {
    fn from(error: TooManyStates) -> Self {
        Self(error.to_string())
    }
}

/// `asked` is the algorithm on the command line.
pub(crate) fn import(
    document: &Document,
    source: &Source,
    asked: Option<Algorithm>,
) -> Result<Imported, Refusal> {
    let usual = asked.unwrap_or(document.default_algorithm());
    let Recogniser { paragraphs, mut caveats, renamed } = recogniser(document, usual)?;

    // Reading the result as the macro will shows that it compiles, and counts its conflicts.
    let (printed, mut problems) = (Source::new(&source.name, call(&paragraphs)), Vec::new());
    let result =
        read(&printed, FileKind::Rust, Request::default(), &mut problems).ok_or_else(|| {
            let error = problems.iter().find(|problem| problem.severity == Severity::Error);
            Refusal(format!("the macro would refuse it: {}", error.map_or("", |it| &it.message)))
        })?;
    let may_choose = asked.is_none() && document.notation == Notation::Bnf;
    let construction = construct(&result, usual, may_choose)?;
    if !warnings::loops(&construction).is_empty() {
        let cause = "as its conflicts are settled, its parser could reduce for ever; `slr check` \
            explains them";
        return Err(Refusal(cause.to_owned()));
    }

    let (algorithm, counts) = (construction.automaton.algorithm(), construction.counts());
    if counts != ConflictCounts::default() && document.declared != Some(counts) {
        caveats.push(format!(
            "the result declares {}; settled as yacc would, that can make it \
            reject sentences of the grammar",
            conflicts_text(counts)
        ));
    }
    let mut options = format!("    #![algorithm({})]\n", algorithm.keyword());
    if counts != ConflictCounts::default() {
        let ConflictCounts { shift_reduce, reduce_reduce } = counts;
        options += &format!(
            "    #![conflicts(shift_reduce = {shift_reduce}, reduce_reduce = {reduce_reduce})]\n"
        );
    }
    // The macro doubts a literal such as `"[a-z]"`, and some precedence, but these are the original's.
    if problems.iter().any(|problem| problem.severity == Severity::Warning) {
        options += "    #![allow(deprecated)]\n";
    }
    let text = preface(source, &caveats, &renamed) + &call(&[vec![options], paragraphs].concat());
    Ok(Imported {
        text,
        is_faulty: false,
        warnings: caveats.into_iter().map(|it| Diagnostic::warning(None, it)).collect(),
    })
}

/// The macro's items for a grammar, and what had to change.
struct Recogniser {
    paragraphs: Vec<String>,
    caveats: Vec<String>,
    /// Each as in `a-b is a_b`.
    renamed: Vec<String>,
}

fn recogniser(document: &Document, algorithm: Algorithm) -> Result<Recogniser, Refusal> {
    let refuse = |cause: &str| Refusal(cause.to_owned());
    if let Some(items) = &document.macro_items {
        return Ok(Recogniser {
            paragraphs: vec![items.clone()],
            caveats: Vec::new(),
            renamed: Vec::new(),
        });
    }
    let (Vocabulary::Words(words), Notation::Yacc | Notation::Bnf) =
        (&document.vocabulary, document.notation)
    else {
        return Err(refuse("it is Rust already; `import` takes LALRPOP, yacc, BNF or EBNF"));
    };
    let rules = Rules::new(&document.grammar).ok_or_else(|| {
        refuse("too many of its rules derive just themselves; `slr check` shows them")
    })?;
    let order = order(&rules, &Construction::new(document, algorithm)?);
    let layout = Layout::new(document, words, &rules, &order.rules);
    let caveats = [
        (rules.had_cycles, "rules that derived just themselves were rewritten"),
        (rules.had_duplicates, "alternatives that repeat an earlier one were left out"),
        (
            !order.keeps_winners,
            "with each rule's alternatives brought together, some reduce/reduce conflicts have \
             another winner",
        ),
    ];
    Ok(Recogniser {
        paragraphs: layout.paragraphs(),
        caveats: caveats.iter().filter(|it| it.0).map(|it| it.1.to_owned()).collect(),
        renamed: layout.renamed.iter().map(|(old, new)| format!("{old} is {new}")).collect(),
    })
}

/// BNF names no algorithm, and a settled conflict can lose sentences. So if `may_choose`, a stronger
/// algorithm is taken where it has fewer conflicts than `usual`.
fn construct(
    result: &Document,
    usual: Algorithm,
    may_choose: bool,
) -> Result<Construction<'_>, TooManyStates> {
    let mut best = Construction::new(result, usual)?;
    for stronger in [Algorithm::Lalr, Algorithm::Ielr] {
        if may_choose
            && !best.table.conflicts().is_empty()
            && let Ok(next) = Construction::new(result, stronger)
            && next.table.conflicts().len() < best.table.conflicts().len()
        {
            best = next;
        }
    }
    Ok(best)
}

fn call(paragraphs: &[String]) -> String {
    let paragraphs: Vec<&str> =
        paragraphs.iter().map(|it| &**it).filter(|it| !it.is_empty()).collect();
    format!("slr::slr_grammar! {{\n{}}}\n", paragraphs.join("\n"))
}

fn preface(source: &Source, caveats: &[String], renamed: &[String]) -> String {
    let file = source.file_name().escape_debug();
    let mut paragraphs = vec![format!(
        "Imported from {file} as a recogniser: any actions were left out, and each token is \
         spelled as its own name or character."
    )];
    paragraphs.extend(caveats.iter().map(|caveat| format!("Note: {caveat}.")));
    if !renamed.is_empty() {
        paragraphs.push(format!("Renamed: {}.", renamed.join(", ")));
    }
    paragraphs.iter().map(|paragraph| wrapped("//", "//", paragraph.split(' ')) + "\n").collect()
}
