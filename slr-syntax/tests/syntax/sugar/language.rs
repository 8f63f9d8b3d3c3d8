//! The short sentences of a grammar, found directly from what each construct means.

use std::collections::{BTreeMap, BTreeSet};

use slr_core::{Grammar, Symbol};

use super::draft::{Draft, Part};

const LONGEST: usize = 4;

/// Sorted by length, so that a join can stop early.
pub(super) type Sentences = BTreeSet<(usize, String)>;

fn only(text: &str) -> Sentences {
    [(text.len(), text.to_owned())].into()
}

fn letter(letter: u8) -> Sentences {
    only(&char::from(b'a' + letter).to_string())
}

fn join(heads: &Sentences, tails: &Sentences) -> Sentences {
    let mut joined = Sentences::new();
    for (length, head) in heads {
        let fitting = tails.iter().take_while(|tail| length + tail.0 <= LONGEST);
        joined.extend(fitting.map(|tail| (length + tail.0, format!("{head}{}", tail.1))));
    }
    joined
}

pub(super) fn of_bnf(grammar: &Grammar) -> Sentences {
    let mut known = vec![Sentences::new(); grammar.nonterminals().len()];
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for (_, production) in grammar.productions().collect::<Vec<_>>().into_iter().rev() {
            let found = production.rhs.iter().fold(only(""), |heads, &symbol| match symbol {
                Symbol::Terminal(_) => join(&heads, &only(grammar.name(symbol).trim_matches('"'))),
                Symbol::Nonterminal(inner) => join(&heads, &known[inner.index()]),
            });
            for sentence in found {
                has_grown |= known[production.lhs.index()].insert(sentence);
            }
        }
    }
    known.swap_remove(grammar.starts()[0].symbol.index())
}

pub(super) fn of_draft(draft: &Draft) -> Sentences {
    let mut matcher = Matcher { known: [((0, None), Sentences::new())].into() };
    loop {
        let before = matcher.known.clone();
        for instance @ (rule, argument) in before.keys() {
            let found = matcher.alternatives(&draft.instance(*rule, argument.as_deref()));
            matcher.known.insert(instance.clone(), found);
        }
        if matcher.known == before {
            return before[&(0, None)].clone();
        }
    }
}

struct Matcher {
    /// The sentences found so far for each rule and argument.
    known: BTreeMap<(usize, Option<Box<Part>>), Sentences>,
}

impl Matcher {
    fn alternatives(&mut self, alternatives: &[Vec<Part>]) -> Sentences {
        let each = |parts: &Vec<Part>| {
            parts.iter().fold(only(""), |heads, part| join(&heads, &self.part(part)))
        };
        alternatives.iter().flat_map(each).collect()
    }

    fn part(&mut self, part: &Part) -> Sentences {
        match part {
            Part::Letter(one) => letter(*one),
            Part::Rule(rule, argument) => {
                self.known.entry((*rule, argument.clone())).or_default().clone()
            }
            Part::Parameter | Part::Flag(_) | Part::When(_) => {
                unreachable!("it has been substituted")
            }
            Part::Never => Sentences::new(),
            Part::Position(_) => only(""),
            Part::Optional(inner) => &self.part(inner) | &only(""),
            Part::Group(alternatives) => self.alternatives(alternatives),
            Part::Repeat { item, may_be_empty, separator, may_trail } => {
                let (mut lists, separator) = (self.part(item), separator.map_or(only(""), letter));
                let next = join(&separator, &lists);
                (0..LONGEST).for_each(|_| lists = &lists | &join(&lists, &next));
                if *may_trail {
                    lists = &lists | &join(&lists, &separator);
                }
                if *may_be_empty { &lists | &only("") } else { lists }
            }
        }
    }
}
