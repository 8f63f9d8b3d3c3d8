//! Thompson's construction, built from the end of a pattern backwards so that nothing is patched.

use super::Regex;
use super::alphabet::Alphabet;
use crate::collections::CollectVec;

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
}

impl Nfa {
    /// Adds a rule, and returns its first node.
    pub(super) fn add_rule(&mut self, rule: usize, regex: &Regex, alphabet: &Alphabet<'_>) -> u32 {
        let accept = self.add(Node::Accept);
        let first = self.compile(regex, accept, alphabet);
        self.rules.resize(self.nodes.len(), rule);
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
                let ways =
                    parts.iter().map(|part| self.compile(part, next, alphabet)).collect_vec();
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
