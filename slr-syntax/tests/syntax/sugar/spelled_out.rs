//! A draft as plain BNF, with every combination written out.

use super::draft::{Draft, Part, literal};

const MOST_COMBINATIONS: usize = 600;

/// `None` if there are too many combinations, or a rule has none.
pub(super) fn text(draft: &Draft) -> Option<String> {
    let mut speller = Speller { draft, named: vec![Part::Rule(0, None)], depth: 0 };
    let (mut text, mut at) = (String::new(), 0);
    while let Some(part) = speller.named.get(at).cloned() {
        let combinations = match part {
            Part::Rule(rule, argument) => {
                speller.alternatives(&draft.instance(rule, argument.as_deref()))?
            }
            Part::Repeat { item, separator, .. } => {
                let separator = separator.map(literal).unwrap_or_default();
                let items = speller.part(&item)?;
                let longer = items.iter().map(|item| format!("N{at} {separator} {item}"));
                longer.chain(items.clone()).collect()
            }
            _ => unreachable!("only rules and lists are named"),
        };
        if combinations.is_empty() {
            return None;
        }
        text += &format!("N{at} = () {};\n", combinations.join(" | () "));
        at += 1;
    }
    Some(text)
}

struct Speller<'a> {
    draft: &'a Draft,
    /// The rules, instances and lists that have a rule in the result.
    named: Vec<Part>,
    /// How many inline rules are open. They can recurse in an alternative that is switched off.
    depth: usize,
}

impl Speller<'_> {
    fn name(&mut self, part: Part) -> String {
        let at = self.named.iter().position(|named| *named == part).unwrap_or_else(|| {
            self.named.push(part);
            self.named.len() - 1
        });
        format!("N{at}")
    }

    fn alternatives(&mut self, alternatives: &[Vec<Part>]) -> Option<Vec<String>> {
        let mut all = Vec::new();
        for parts in alternatives.iter().filter(|parts| !parts.contains(&Part::Never)) {
            let mut heads = vec![String::new()];
            for part in parts {
                let tails = self.part(part)?;
                if heads.len() * tails.len() > MOST_COMBINATIONS {
                    return None;
                }
                let join = |head| tails.iter().map(move |tail| format!("{head} {tail}"));
                heads = heads.iter().flat_map(join).collect();
            }
            all.extend(heads);
        }
        Some(all)
    }

    fn part(&mut self, part: &Part) -> Option<Vec<String>> {
        match part {
            Part::Letter(letter) => Some(vec![literal(*letter)]),
            Part::Rule(rule, argument) if self.draft.0[*rule].is_inline => {
                self.depth += 1;
                let instance =
                    (self.depth < 20).then(|| self.draft.instance(*rule, argument.as_deref()));
                self.alternatives(&instance?).inspect(|_| self.depth -= 1)
            }
            Part::Rule(..) => Some(vec![self.name(part.clone())]),
            Part::Parameter | Part::Flag(_) | Part::When(_) => {
                unreachable!("it has been substituted")
            }
            Part::Never => Some(Vec::new()),
            Part::Position(_) => Some(vec![String::new()]),
            Part::Optional(inner) => self.alternatives(&[vec![(**inner).clone()], Vec::new()]),
            Part::Group(alternatives) => self.alternatives(alternatives),
            &Part::Repeat { ref item, may_be_empty, separator, may_trail } => {
                let item = item.clone();
                let list = self.name(Part::Repeat {
                    item,
                    may_be_empty: false,
                    separator,
                    may_trail: false,
                });
                let trailed =
                    separator.filter(|_| may_trail).map(|by| format!("{list} {}", literal(by)));
                Some(
                    [Some(list), trailed, may_be_empty.then(String::new)]
                        .into_iter()
                        .flatten()
                        .collect(),
                )
            }
        }
    }
}
