//! Takes keywords out of the DFA, and puts them in a perfect hash table.
//!
//! If a pattern for names matches a literal too, then removing the literal changes the length of
//! no match. It is enough to look each name up afterwards.

use slr_runtime::__private::Keywords;

use super::dfa::Dfa;
use super::{Options, Rule, TooLarge};
use crate::packing::Numbers;
use crate::sorting::{grouped, sort_by_key, sorted_set};

/// The multipliers tried. Keywords that still collide under the best one stay in the DFA.
const ATTEMPTS: u64 = 24;

#[derive(Clone, Debug)]
pub(super) struct KeywordTable {
    /// The rule for names.
    pub(super) host: usize,
    otherwise: usize,
    /// The rules in the table, sorted.
    members: Vec<usize>,
    multiplier: u64,
    bits: u32,
    lengths: Numbers,
    slots: Numbers,
    keys: Vec<u8>,
    terminals: Numbers,
    first_contextual: Option<usize>,
}

impl KeywordTable {
    /// The table for the pattern that hides the most literals, if any hides one.
    pub(super) fn extract(rules: &[Rule], options: &Options) -> Result<Option<Self>, TooLarge> {
        let candidates = candidates(rules, options);
        let is_pattern = |rule: &Rule| !rule.is_literal() && rule.terminal.is_some();
        if candidates.iter().all(Option::is_none) || !rules.iter().any(is_pattern) {
            return Ok(None);
        }
        let dfa = Dfa::new(rules, options, &|rule| candidates[rule].is_none())?;
        let mut hidden = Vec::new();
        for (rule, &text) in candidates.iter().enumerate() {
            if let Some(text) = text
                && let Some(host) = host_of(&dfa, &rules[rule], text)
                && let Some(terminal) = rules[host].terminal
                && !rules[host].is_special()
                && !rules[host].is_contextual
            {
                hidden.push(((host, terminal), (rule, key(text.as_bytes()))));
            }
        }
        let Some(((host, otherwise), keyed)) =
            grouped(hidden).into_iter().max_by_key(|table| table.1.len())
        else {
            return Ok(None);
        };

        let bits = (8 * keyed.len()).next_power_of_two().ilog2();
        let (multiplier, mut placed) = best_placement(&keyed, bits);
        sort_by_key(&mut placed, |&(rule, _)| rules[rule].is_contextual);
        let first_contextual = placed.iter().position(|&(rule, _)| rules[rule].is_contextual);
        let (mut slots, mut keys) = (vec![0; 1 << bits], Vec::new());
        let mut lengths = [0; Keywords::INITIALS];
        for (index, &(rule, key)) in (0..).zip(&placed) {
            slots[Keywords::slot(key, multiplier, bits)] = index;
            let folds = |byte: u8| rules[rule].pattern.ignore_case && byte.is_ascii_alphabetic();
            let case_bits = key.to_le_bytes().map(|byte| if folds(byte) { 0x20 } else { 0 });
            keys.extend((key | u128::from_le_bytes(case_bits)).to_le_bytes());
            keys.extend(case_bits);
            let [first, .., length] = key.to_le_bytes();
            for initial in [first, first ^ case_bits[0]].map(Keywords::initial) {
                lengths[initial] |= 1 << length;
            }
        }
        let members: Vec<_> = placed.iter().map(|keyword| keyword.0).collect();
        let terminals =
            members.iter().filter_map(|&at| Some(rules[at].terminal?.index())).collect();

        let (otherwise, slots) = (otherwise.index(), Numbers::new(&slots));
        Ok(Some(Self {
            host,
            otherwise,
            members: sorted_set(members),
            multiplier,
            bits,
            lengths: Numbers::new(&lengths),
            slots,
            keys,
            terminals,
            first_contextual,
        }))
    }

    pub(super) fn holds(&self, rule: usize) -> bool {
        self.members.binary_search(&rule).is_ok()
    }

    pub(super) fn view(&self) -> Keywords<'_> {
        Keywords {
            otherwise: self.otherwise,
            multiplier: self.multiplier,
            bits: self.bits,
            lengths: self.lengths.view(),
            slots: self.slots.view(),
            keys: &self.keys,
            terminals: self.terminals.view(),
            first_contextual: self.first_contextual,
        }
    }
}

/// By rule: its text, if it is a short literal that only yields a token. Any that might tie with
/// another literal are left for the DFA to settle.
fn candidates<'a>(rules: &'a [Rule], options: &Options) -> Vec<Option<&'a str>> {
    let mut by_text = Vec::new();
    for (at, rule) in rules.iter().enumerate() {
        if let Some(text) = rule.pattern.as_literal()
            && text.len() <= Keywords::LONGEST
        {
            by_text.push(((rule.mode, key(&text.as_bytes().to_ascii_lowercase())), at));
        }
    }
    let mut candidates = vec![None; rules.len()];
    for (_, alike) in grouped(by_text) {
        if let [at] = alike[..]
            && rules[at].terminal.is_some()
            && !rules[at].is_special()
        {
            let text = rules[at].pattern.as_literal();
            candidates[at] = text.filter(|text| text.is_ascii() || !options.bytes);
        }
    }
    candidates
}

fn key(text: &[u8]) -> u128 {
    let mut window = [0; 16];
    window[..text.len()].copy_from_slice(text);
    Keywords::key(window, text.len())
}

/// The rule that wins on `text` in every case that `literal` allows. It must do so in a state with
/// a loop, so that it still has texts of its own.
fn host_of(dfa: &Dfa, literal: &Rule, text: &str) -> Option<usize> {
    let mut states = dfa.first_states(literal.mode).collect::<Vec<_>>();
    for character in text.chars() {
        let cases = [character.to_ascii_lowercase(), character.to_ascii_uppercase()];
        let cases = if literal.pattern.ignore_case { &cases[..] } else { &[character] };
        let mut next = Vec::new();
        for &case in cases {
            for &state in &states {
                let state = dfa.states[state].after(dfa.alphabet.class_of(case))?;
                if !next.contains(&state) {
                    next.push(state);
                }
            }
        }
        states = next;
    }
    let host = *dfa.states[states[0]].matches.first()?;
    let is_hosts = |&at: &usize| {
        let state = &dfa.states[at];
        state.matches.first() == Some(&host)
            && state.matches_before.is_empty()
            && state.transitions.iter().any(|t| t.1 as usize == at)
    };
    states.iter().all(is_hosts).then_some(host)
}

/// The multiplier that gives the most keys a slot of their own, and those keys.
fn best_placement(keyed: &[(usize, u128)], bits: u32) -> (u64, Vec<(usize, u128)>) {
    let mut best = (1, Vec::new());
    for attempt in 1..=ATTEMPTS {
        let multiplier = 0x9e37_79b9_7f4a_7c15_u64.wrapping_pow(attempt as u32);
        let mut taken = vec![false; 1 << bits];
        let is_free = |&&(_, key): &&(usize, u128)| {
            !std::mem::replace(&mut taken[Keywords::slot(key, multiplier, bits)], true)
        };
        let placed: Vec<_> = keyed.iter().filter(is_free).copied().collect();
        if placed.len() > best.1.len() {
            best = (multiplier, placed);
        }
        if best.1.len() == keyed.len() {
            break;
        }
    }
    best
}
