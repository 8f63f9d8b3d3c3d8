//! Draws input for a grammar: a sentence, which is then often damaged.

use fastrand::Rng;
use slr_core::{Symbol, Terminal};

use crate::case::Case;
use crate::reference::readings::{Phrase, Readings};

const MOST_TOKENS: usize = 14;
const DEEP_TOKENS: usize = 150;

pub(crate) fn draw(rng: &mut Rng, case: &Case) -> String {
    let words = (0..20).find_map(|_| sentence(rng, case)).unwrap_or_default();
    damage(rng, case, words)
}

/// A text that mostly makes the stack grow, as shortcuts are taken only on deep ones.
pub(crate) fn draw_deep(rng: &mut Rng, case: &Case) -> String {
    let (mut readings, mut words) = (Readings::new(case), Vec::new());
    for at in 0..DEEP_TOKENS {
        let read = |next| Some((next, readings.after(next, Phrase::token(next, &(0..0)))?));
        let inputs = case.grammar().terminals().skip(1).filter(|&next| !case.is_flaw(next));
        let mut choices: Vec<_> = inputs.filter_map(read).filter(|it| !it.1.is_swamped()).collect();
        rng.shuffle(&mut choices);
        if at < DEEP_TOKENS - 10 {
            choices.sort_by_key(|(_, after)| after.all[0].phrases.len());
        }
        let Some((next, after)) = choices.pop() else { break };
        words.push(word(case, next));
        readings = after;
    }
    damage(rng, case, words)
}

fn damage(rng: &mut Rng, case: &Case, mut words: Vec<String>) -> String {
    for _ in 0..[0, 0, 0, 1, 1, 1, 2, 3][rng.usize(..8)] {
        let at = rng.usize(..=words.len());
        match rng.usize(..5) {
            0 => words.truncate(at),
            1 | 2 if at < words.len() => _ = words.remove(at),
            _ => words.insert(at, any_word(rng, case)),
        }
    }
    write(rng, case, &words)
}

/// `None` if it grows too long.
fn sentence(rng: &mut Rng, case: &Case) -> Option<Vec<String>> {
    let (grammar, mut words) = (case.grammar(), Vec::new());
    let mut pending = vec![Symbol::from(grammar.starts()[0].symbol)];
    for _ in 0..10 * MOST_TOKENS {
        match pending.pop() {
            None => return (words.len() <= MOST_TOKENS).then_some(words),
            Some(Symbol::Terminal(error)) if grammar.error_terminal() == Some(error) => {
                words.extend((0..rng.usize(..3)).map(|_| any_word(rng, case)));
            }
            Some(Symbol::Terminal(terminal)) => words.push(word(case, terminal)),
            Some(Symbol::Nonterminal(rule)) => {
                let production = *rng.choice(grammar.productions_of(rule))?;
                pending.extend(grammar.production(production).rhs.iter().rev());
            }
        }
    }
    None
}

/// A token of layout is its name.
fn word(case: &Case, terminal: Terminal) -> String {
    let token = &case.definition.tokens[terminal.index()];
    match &token.literal {
        _ if token.is_layout => token.name.clone(),
        Some(literal) => String::from_utf8_lossy(literal).into(),
        None => "$".into(),
    }
}

/// It may be no token.
fn any_word(rng: &mut Rng, case: &Case) -> String {
    word(case, rng.choice(case.grammar().terminals()).unwrap())
}

fn write(rng: &mut Rng, case: &Case, words: &[String]) -> String {
    let (mut text, mut level, mut begins_line) = (String::new(), 0_usize, false);
    for word in words {
        match &word[..] {
            "NEWLINE" => begins_line = true,
            "INDENT" => level += 1,
            "DEDENT" => level = level.saturating_sub(1),
            _ => {
                if std::mem::take(&mut begins_line) {
                    text +=
                        &format!("\n{}", " ".repeat(2 * level + usize::from(rng.u8(..30) == 0)));
                } else if case.draft.features.has_plain_words() || !text.is_empty() && rng.bool() {
                    text += " ";
                }
                text += word;
            }
        }
    }
    text + if rng.bool() { " " } else { "" }
}
