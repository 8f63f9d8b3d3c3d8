//! Gives a number to each thing that the DFA can find.

use std::collections::HashMap;

use slr_runtime::__private::{Contest, Finding, SpecialRule};

use super::dfa::{Dfa, contenders};
use super::{ModeChange, Rule};
use crate::Terminal;

#[derive(Clone, Debug)]
pub(super) struct Findings {
    pub(super) special_rules: Vec<SpecialRule>,
    /// By special rule: its index among all rules.
    pub(super) special_indices: Vec<usize>,
    pub(super) contests: Vec<Contest>,
    /// By state: what it has found at the end of the text.
    at_end: Vec<Finding>,
    /// By state and the next character's class, for the states that look ahead.
    before: Vec<Vec<Finding>>,
    pub(super) count: usize,
}

impl Findings {
    /// `host` is the rule that keywords hide in.
    pub(super) fn new(rules: &[Rule], terminals: usize, dfa: &Dfa, host: Option<usize>) -> Self {
        // A repair must be able to tell in which modes a token changes the mode, and in which not.
        let changers = rules.iter().filter(|rule| rule.change != ModeChange::Stay);
        let changers: Vec<_> = changers.filter_map(|rule| rule.terminal).collect();
        let is_special = |&at: &usize| {
            let is_changer = rules[at].terminal.is_some_and(|it| changers.contains(&it));
            rules[at].is_special() || is_changer && Some(at) != host
        };
        let special_indices: Vec<_> = (0..rules.len()).filter(is_special).collect();
        let of_rule = |rule| match (special_indices.binary_search(&rule), rules[rule].terminal) {
            (Ok(special), _) => Finding::special(special, terminals),
            _ if host == Some(rule) => Finding::WORD,
            (_, Some(terminal)) => Finding::token(terminal.index()),
            (_, None) => Finding::SKIP,
        };

        let first_contest = Finding::special(special_indices.len(), terminals).0;
        let (mut contests, mut numbers) = (Vec::new(), HashMap::new());
        let mut of_matches = |matches: &Vec<usize>| {
            contenders(rules, matches).iter().rfold(Finding::UNDECIDED, |refused, &rule| {
                let Some(terminal) = rules[rule].terminal.filter(|_| rules[rule].is_contextual)
                else {
                    return of_rule(rule);
                };
                *numbers.entry((rule, refused.0)).or_insert_with(|| {
                    contests.push(Contest {
                        terminal: terminal.index(),
                        taken: of_rule(rule),
                        refused,
                    });
                    Finding(first_contest + contests.len() - 1)
                })
            })
        };
        let at_end = dfa.states.iter().map(|state| of_matches(&state.matches)).collect();
        let before = (dfa.states.iter())
            .map(|state| state.matches_before.iter().map(&mut of_matches).collect())
            .collect();
        Self {
            special_rules: special_indices.iter().map(|&at| special_rule(&rules[at])).collect(),
            special_indices,
            count: first_contest + contests.len(),
            contests,
            at_end,
            before,
        }
    }

    pub(super) fn at_end(&self, state: usize) -> Finding {
        self.at_end[state]
    }

    pub(super) fn before(&self, state: usize, class: usize) -> Finding {
        self.before[state].get(class).copied().unwrap_or(self.at_end[state])
    }
}

fn special_rule(rule: &Rule) -> SpecialRule {
    let (pops, pushes) = match rule.change {
        ModeChange::Stay => (false, None),
        ModeChange::Push(mode) => (rule.replaces_mode, Some(mode)),
        ModeChange::Pop => (true, None),
    };
    SpecialRule {
        terminal: rule.terminal.map(Terminal::index),
        mode: rule.mode,
        pops,
        pushes,
        scan: None,
        action: rule.action,
        continues_line: rule.continues_line,
    }
}
