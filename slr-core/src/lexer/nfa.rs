//! Thompson's construction, built from the end of a pattern backwards so that nothing is patched.

use super::Regex;
use super::alphabet::Alphabet;

pub(super) enum Node {
    /// Reads a character of this set of the alphabet.
    Read {
        set: usize,
        next: u32,
    },
    /// Goes on in all these ways, the preferred one first.
    Fork(Vec<u32>),
    Accept,
}

/// The nodes of all rules. Those of one rule are side by side.
#[derive(Default)]
pub(super) struct Nfa {
    pub(super) nodes: Vec<Node>,
    /// By node: its rule.
    pub(super) rules: Vec<usize>,
    /// By node: its strand. A branch of a pattern that has a lazy repetition is a strand of its own,
    /// so that its first match ends no other branch.
    pub(super) strands: Vec<u32>,
    /// By strand: whether it has a lazy repetition, and so the order of its nodes matters.
    pub(super) is_lazy: Vec<bool>,
}

impl Nfa {
    /// Adds a rule, and returns its first node.
    pub(super) fn add_rule(&mut self, rule: usize, regex: &Regex, alphabet: &Alphabet<'_>) -> u32 {
        let first = self.add_strands(regex, alphabet);
        self.rules.resize(self.nodes.len(), rule);
        first
    }

    /// The node that matches `regex` and then accepts.
    fn add_strands(&mut self, regex: &Regex, alphabet: &Alphabet<'_>) -> u32 {
        let (first, is_lazy) = match regex {
            Regex::Choice(parts) if has_lazy(regex) => {
                let ways: Vec<_> =
                    parts.iter().map(|part| self.add_strands(part, alphabet)).collect();
                (self.add(Node::Fork(ways)), false)
            }
            // The parser of patterns takes a common prefix out of a choice.
            Regex::Sequence(parts)
                if parts.iter().position(has_lazy).is_some_and(|at| at + 1 == parts.len()) =>
            {
                let (prefix, last) = parts.split_at(parts.len() - 1);
                let rest = self.add_strands(&last[0], alphabet);
                (prefix.iter().rfold(rest, |next, part| self.compile(part, next, alphabet)), false)
            }
            _ => {
                let accept = self.add(Node::Accept);
                (self.compile(regex, accept, alphabet), has_lazy(regex))
            }
        };
        self.strands.resize(self.nodes.len(), self.is_lazy.len() as u32);
        self.is_lazy.push(is_lazy);
        first
    }

    fn add(&mut self, node: Node) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    /// The node that matches `regex` and then goes to `next`.
    fn compile(&mut self, regex: &Regex, next: u32, alphabet: &Alphabet<'_>) -> u32 {
        match regex {
            Regex::Class(ranges) => self.add(Node::Read { set: alphabet.set(ranges), next }),
            Regex::Sequence(parts) => {
                parts.iter().rfold(next, |next, part| self.compile(part, next, alphabet))
            }
            Regex::Choice(parts) => {
                let ways: Vec<_> =
                    parts.iter().map(|part| self.compile(part, next, alphabet)).collect();
                self.add(Node::Fork(ways))
            }
            Regex::Repeat { inner, min, max, lazy } => {
                let fork =
                    |more| Node::Fork(if *lazy { vec![next, more] } else { vec![more, next] });
                let (mut first, mut required) = (next, *min);
                if let Some(max) = max {
                    for _ in *min..*max {
                        let more = self.compile(inner, first, alphabet);
                        first = self.add(fork(more));
                    }
                } else {
                    let again = self.add(Node::Fork(Vec::new()));
                    let body = self.compile(inner, again, alphabet);
                    self.nodes[again as usize] = fork(body);
                    first = if required == 0 { self.add(fork(body)) } else { body };
                    required = required.saturating_sub(1);
                }
                (0..required).fold(first, |next, _| self.compile(inner, next, alphabet))
            }
        }
    }
}

fn has_lazy(regex: &Regex) -> bool {
    let mut found = false;
    regex.walk(&mut |part| found |= matches!(part, Regex::Repeat { lazy: true, .. }));
    found
}
