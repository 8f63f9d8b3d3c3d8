//! Thompson's construction, built from the end of a pattern backwards so that nothing is patched.

use std::collections::HashMap;

use slr_runtime::__private::Boundary;

use super::alphabet::{self, Codes};
use super::term::Term;

pub(super) enum Node {
    /// Reads a character of this set.
    Read { set: usize, next: u32 },
    /// Goes on in all these ways, the preferred one first.
    Fork(Vec<u32>),
    /// Goes on if the token comes after at least this.
    Anchor { boundary: Boundary, next: u32 },
    /// Accepts, if the next character passes all these tests.
    Accept(Vec<Lookahead>),
}

#[derive(Clone, Copy)]
pub(super) struct Lookahead {
    pub(super) set: usize,
    pub(super) is_negated: bool,
}

/// The nodes of all rules. Those of one strand are side by side.
#[derive(Default)]
pub(super) struct Nfa {
    reads_bytes: bool,
    pub(super) nodes: Vec<Node>,
    /// By node: its rule.
    pub(super) rules: Vec<usize>,
    /// By node: its strand. Each of a pattern's [branches](Term::branches) is a strand of its own,
    /// so that the first match of a lazy one ends no other.
    pub(super) strands: Vec<u32>,
    /// By strand: whether it has a lazy repetition, and so the order of its nodes matters.
    pub(super) is_lazy: Vec<bool>,
    /// The sets of characters that the nodes name.
    pub(super) sets: Vec<Codes>,
    set_numbers: HashMap<Codes, usize>,
}

impl Nfa {
    pub(super) fn new(reads_bytes: bool) -> Self {
        Self { reads_bytes, ..Self::default() }
    }

    /// Adds a rule, and returns the first node of each of its strands.
    pub(super) fn add_rule(&mut self, rule: usize, term: &Term) -> Vec<u32> {
        let strand = |parts: Vec<&Term>| {
            let accept = self.add(Node::Accept(Vec::new()));
            let first = parts.iter().rfold(accept, |next, part| self.compile(part, next));
            self.strands.resize(self.nodes.len(), self.is_lazy.len() as u32);
            self.is_lazy.push(parts.iter().any(|part| part.has_lazy()));
            first
        };
        let firsts = term.branches().into_iter().map(strand).collect();
        self.rules.resize(self.nodes.len(), rule);
        firsts
    }

    fn add(&mut self, node: Node) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    fn set(&mut self, codes: Codes) -> usize {
        *self.set_numbers.entry(codes).or_insert_with_key(|codes| {
            self.sets.push(codes.clone());
            self.sets.len() - 1
        })
    }

    fn read(&mut self, codes: Codes, next: u32) -> u32 {
        let set = self.set(codes);
        self.add(Node::Read { set, next })
    }

    /// The node that matches `term` and then goes to `next`.
    fn compile(&mut self, term: &Term, next: u32) -> u32 {
        match term {
            Term::Characters(ranges)
                if self.reads_bytes && ranges.iter().any(|it| !it.1.is_ascii()) =>
            {
                self.read_by_bytes(&alphabet::codes(term), next)
            }
            Term::Characters(_) | Term::Bytes(_) => self.read(alphabet::codes(term), next),
            Term::Sequence(parts) => {
                parts.iter().rfold(next, |next, part| self.compile(part, next))
            }
            Term::Choice(parts) => {
                let ways = parts.iter().map(|part| self.compile(part, next)).collect();
                self.add(Node::Fork(ways))
            }
            Term::Repeat { inner, min, max, lazy } => {
                let fork =
                    |more| Node::Fork(if *lazy { vec![next, more] } else { vec![more, next] });
                let (mut first, mut required) = (next, *min);
                if let Some(max) = max {
                    for _ in *min..*max {
                        let more = self.compile(inner, first);
                        first = self.add(fork(more));
                    }
                } else {
                    let again = self.add(Node::Fork(Vec::new()));
                    let body = self.compile(inner, again);
                    self.nodes[again as usize] = fork(body);
                    // The shape is the `regex` crate's, as it decides which way is preferred where a
                    // loop may go round without reading.
                    first = match required {
                        0 if inner.matches_empty() => self.add(fork(body)),
                        0 => again,
                        _ => body,
                    };
                    required = required.saturating_sub(1);
                }
                (0..required).fold(first, |next, _| self.compile(inner, next))
            }
            &Term::Anchor(boundary) => self.add(Node::Anchor { boundary, next }),
            &Term::Lookahead { ref classes, is_negated } => {
                let Node::Accept(tests) = &self.nodes[next as usize] else {
                    unreachable!("only another lookahead may follow one")
                };
                let mut tests = tests.clone();
                let mut codes = Vec::new();
                classes.iter().for_each(|class| codes.append(&mut alphabet::codes(class)));
                let set = self.set(alphabet::union(codes));
                tests.push(Lookahead { set, is_negated });
                self.add(Node::Accept(tests))
            }
        }
    }

    /// A lexer of bytes sees a whole character at its first byte, and must then pass the others.
    fn read_by_bytes(&mut self, codes: &Codes, mut next: u32) -> u32 {
        let mut ways = Vec::new();
        for (passed, width) in alphabet::CODES_BY_WIDTH.into_iter().enumerate() {
            if passed > 0 {
                next = self.read(alphabet::codes(&Term::Bytes(vec![(0x80, 0xbf)])), next);
            }
            let within = codes.iter().map(|&(low, high)| (low.max(width.0), high.min(width.1)));
            let within: Codes = within.filter(|(low, high)| low <= high).collect();
            if !within.is_empty() {
                ways.push(self.read(within, next));
            }
        }
        self.add(Node::Fork(ways))
    }
}
