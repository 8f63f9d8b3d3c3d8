//! `slr import`: a yacc or BNF grammar as a recogniser in `slr_grammar!`.

mod layout;
mod names;
mod order;
mod rules;

use slr_core::{Algorithm, ConflictCounts, Notation, TooManyStates};

use crate::construction::{Construction, describe};
use crate::diagnostic::{Diagnostic, Severity};
use crate::read::{Document, read};
use crate::show::check;
use crate::source::Source;
use crate::vocabulary::Vocabulary;
use layout::{Layout, wrapped};
use order::order;
use rules::Rules;

pub(crate) struct Imported {
    pub(crate) text: String,
    pub(crate) warnings: Vec<Diagnostic>,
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
    path: &str,
    asked: Option<Algorithm>,
) -> Result<Imported, Refusal> {
    let refuse = |cause: &str| Refusal(cause.to_owned());
    let (Vocabulary::Words(words), Notation::Yacc | Notation::Bnf) =
        (&document.vocabulary, document.notation)
    else {
        return Err(refuse("it is Rust already; `import` takes yacc or BNF"));
    };
    let usual = asked.unwrap_or(document.default_algorithm());
    let rules = Rules::new(&document.grammar).ok_or_else(|| {
        refuse("too many of its rules derive just themselves; `slr check` shows them")
    })?;
    let order = order(&rules, &Construction::new(document, usual)?);
    let layout = Layout::new(document, words, &rules, &order.rules);
    let paragraphs = layout.paragraphs();

    // Reading the result as the macro will shows that it compiles, and counts its conflicts.
    let (source, mut problems) = (Source::new(path, call(&paragraphs)), Vec::new());
    let result = read(&source, Notation::Slr, None, &mut problems).ok_or_else(|| {
        let error = problems.iter().find(|problem| problem.severity == Severity::Error);
        refuse(&format!("the macro would refuse it: {}", error.map_or("", |it| &it.message)))
    })?;
    let may_choose = asked.is_none() && document.notation == Notation::Bnf;
    let construction = construct(&result, usual, may_choose)?;
    if !check::loops(&construction).is_empty() {
        return Err(refuse(
            "as its conflicts are settled, its parser could reduce for ever; `slr check` \
             explains them",
        ));
    }

    let (algorithm, counts) = (construction.automaton.algorithm(), construction.counts());
    let mut caveats = Vec::new();
    if rules.had_cycles {
        caveats.push("rules that derived just themselves were rewritten".to_owned());
    }
    if rules.had_duplicates {
        caveats.push("alternatives that repeat an earlier one were left out".to_owned());
    }
    if !order.keeps_winners {
        caveats.push(
            "with each rule's alternatives brought together, some reduce/reduce \
            conflicts have another winner"
                .to_owned(),
        );
    }
    if counts != ConflictCounts::default() && document.declared != Some(counts) {
        caveats.push(format!(
            "the result declares {}; settled as yacc would, that can make it \
            reject sentences of the grammar",
            describe(counts)
        ));
    }
    let mut options = format!("    #![algorithm({})]\n", algorithm.keyword());
    if counts != ConflictCounts::default() {
        let ConflictCounts { shift_reduce, reduce_reduce } = counts;
        options += &format!(
            "    #![conflicts(shift_reduce = {shift_reduce}, reduce_reduce = {reduce_reduce})]\n"
        );
    }
    let text =
        preface(path, &caveats, &layout.renamed) + &call(&[vec![options], paragraphs].concat());
    Ok(Imported {
        text,
        warnings: caveats.into_iter().map(|it| Diagnostic::warning(None, it)).collect(),
    })
}

/// BNF names no algorithm, and its language is all of its sentences. So if `may_choose`, a stronger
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

fn preface(path: &str, caveats: &[String], renamed: &[(&str, String)]) -> String {
    let file = path.rsplit(['/', '\\']).next().unwrap_or(path).escape_debug();
    let mut paragraphs = vec![format!(
        "Imported from {file} as a recogniser: any actions were left out, and each token is \
         spelled as its own name or character."
    )];
    paragraphs.extend(caveats.iter().map(|caveat| format!("Note: {caveat}.")));
    if !renamed.is_empty() {
        let pairs: Vec<String> =
            renamed.iter().map(|(old, new)| format!("{old} is {new}")).collect();
        paragraphs.push(format!("Renamed: {}.", pairs.join(", ")));
    }
    paragraphs.iter().map(|paragraph| wrapped("//", "//", paragraph.split(' ')) + "\n").collect()
}
