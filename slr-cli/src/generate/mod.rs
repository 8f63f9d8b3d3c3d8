//! `slr generate`: sentences that the parser accepts, and that together use every alternative.

mod graph;
mod search;
mod sentences;

use std::collections::BTreeSet;

use fastrand::Rng;
use slr_core::{Origin, ProductionId, Symbol, Terminal};

use crate::construction::{Construction, is_mistake};
use crate::diagnostic::Diagnostic;
use crate::prefix::Prefixes;
use graph::Mistakes;
use sentences::{LineBreaks, Sentence, Sentences};

/// How often to try for a text of one production, or for a sentence that is new.
const ATTEMPTS: u32 = 40;

/// The search would take too much time or memory.
pub(crate) struct TooComplex;

pub(crate) struct Generated {
    /// All different.
    pub(crate) sentences: Vec<String>,
    /// One for each alternative that no sentence uses.
    pub(crate) gaps: Vec<Diagnostic>,
}

/// A sentence for each production that an earlier one has not used, and then random sentences
/// until there are `count` or the language seems exhausted.
pub(crate) fn generate(
    construction: &Construction<'_>,
    seed: u64,
    count: usize,
) -> Result<Generated, TooComplex> {
    let Construction { grammar, document, .. } = construction;
    let rng = &mut Rng::with_seed(seed);
    let source = Sentences::new(construction, Mistakes::Barred, rng)?;
    let spell = |terminals: &[Terminal], rng: &mut Rng| {
        let mut prefixes = Prefixes::new(construction);
        document.vocabulary.spell(
            terminals,
            &mut |so_far, next| prefixes.can_take(so_far, next),
            rng,
        )
    };
    let mut is_used = vec![false; grammar.productions().len()];
    let mut seen = BTreeSet::new();
    let mut sentences = Vec::new();
    for (id, _) in grammar.productions().filter(|&(id, _)| source.can_use(id)) {
        for attempt in 0..ATTEMPTS {
            if is_used[id.index()] {
                break;
            }
            // The second attempt is the shortest, so if that is too long there is no hope.
            let changes = if attempt == 1 { 0 } else { rng.u32(..=attempt + 4) };
            match source.using(id, changes, rng) {
                None if changes == 0 => break,
                None => {}
                Some(sentence) => {
                    let parsed = sentence.reparsed(construction);
                    let parsed = parsed.filter(|it| it.productions.contains(&id));
                    let Some(Sentence { terminals, productions }) = parsed else { continue };
                    let Some(text) = spell(&terminals, rng) else { continue };
                    productions.iter().for_each(|used| is_used[used.index()] = true);
                    sentences.extend(seen.insert(text.clone()).then_some(text));
                }
            }
        }
    }
    while sentences.len() < count {
        let mut attempts = (0..ATTEMPTS * 5).filter_map(|attempt| {
            let breaks = if attempt < ATTEMPTS { LineBreaks::Fewest } else { LineBreaks::Any };
            let sentence = source.any(rng.u32(..=40 + attempt), breaks, rng)?;
            spell(&sentence.reparsed(construction)?.terminals, rng)
        });
        let Some(text) = attempts.find(|text| seen.insert(text.clone())) else { break };
        sentences.push(text);
    }
    Ok(Generated { sentences, gaps: gaps(construction, &source, &is_used, rng)? })
}

fn gaps(
    construction: &Construction<'_>,
    source: &Sentences,
    is_used: &[bool],
    rng: &mut Rng,
) -> Result<Vec<Diagnostic>, TooComplex> {
    let Construction { grammar, document, .. } = construction;
    let (used, unused): (Vec<_>, Vec<_>) =
        grammar.productions().partition(|(id, _)| is_used[id.index()]);
    let mut accounted: BTreeSet<_> = used.iter().map(|(_, it)| it.alternative).collect();
    let has_mistakes = unused.iter().any(|&(id, _)| is_mistake(grammar, id));
    let lenient = has_mistakes.then(|| Sentences::new(construction, Mistakes::Allowed, rng));
    let lenient = lenient.transpose()?;
    let needs_mistake = |id| {
        is_mistake(grammar, id)
            || !source.can_use(id) && lenient.as_ref().is_some_and(|it| it.can_use(id))
    };
    let start = grammar.name(grammar.starts()[document.start].symbol);
    let cause = |id: ProductionId| {
        let unspellable = grammar.production(id).rhs.iter().find_map(|&symbol| match symbol {
            Symbol::Terminal(token) if !document.vocabulary.can_spell(token) => Some(token),
            _ => None,
        });
        if source.can_use(id) && !construction.table.forks().is_empty() {
            "Another reading of a fork won each sentence that was tried, or no text was found."
                .to_owned()
        } else if source.can_use(id) {
            "Its shortest sentence is too long, or no text was found that has those tokens.\n\
             Tokens that would run together need a `skip` to keep them apart."
                .to_owned()
        } else if unspellable.is_some() && unspellable == grammar.error_terminal() {
            "`error` matches only in recovery.".to_owned()
        } else if let Some(token) = unspellable {
            format!("Only its `#[scan]` function knows what {} looks like.", grammar.name(token))
        } else {
            format!("The parser of `{start}` reduces it on no input that can be generated.")
        }
    };
    let unused = unused.into_iter().filter(|&(id, production)| {
        grammar.origin(production.lhs) != Origin::Augmented
            && !needs_mistake(id)
            && accounted.insert(production.alternative)
    });
    let warn = |(id, _)| {
        let message = format!("no sentence uses this alternative\n{}", cause(id));
        Diagnostic::warning(document.written(id).span.clone(), message)
    };
    Ok(unused.map(warn).collect())
}
