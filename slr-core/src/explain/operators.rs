//! Tells which productions are operators, and what role each token plays among them.

use std::cell::OnceCell;

use super::context::Context;
use super::customs::{Customs, Rank};
use super::dispute::Dispute;
use crate::digraph::reachable;
use crate::sorting::sorted_set;
use crate::{Nonterminal, Origin, Production, Symbol, Terminal};

/// How many rules deep an operator may be hidden.
const MAX_HIDING: usize = 4;

/// How a production that ends in an operand is built.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fixity {
    /// `E "+" E`, or `E Op E`.
    Infix,
    /// `"-" E`.
    Prefix(Terminal),
    /// `UnOp E`, or a cast: no one token is the operator.
    Prefixes,
    /// `E E`.
    Application,
}

/// A rule that only lists operators.
#[derive(Default)]
pub(super) struct Hidden {
    /// It and the rules that it is made of, outermost first.
    pub(super) rules: Vec<Nonterminal>,
    /// The first and the last token of each operator, sorted.
    pub(super) operators: Vec<(Terminal, Terminal)>,
}

pub(super) struct Operators<'a> {
    pub(super) context: &'a Context<'a>,
    pub(super) customs: Customs,
    /// By nonterminal: those that can stand first in its productions.
    leaders: Vec<Vec<usize>>,
    /// By nonterminal, once it is asked about: those that can begin it.
    beginnings: Vec<OnceCell<Vec<bool>>>,
}

impl<'a> Operators<'a> {
    pub(super) fn new(context: &'a Context<'a>) -> Self {
        let Context { grammar, analysis, .. } = *context;
        let mut leaders = vec![Vec::new(); grammar.nonterminals.len()];
        for production in &grammar.productions {
            for &symbol in &production.rhs {
                if let Symbol::Nonterminal(leader) = symbol {
                    leaders[production.lhs.index()].push(leader.index());
                }
                if !analysis.is_nullable(symbol) {
                    break;
                }
            }
        }
        let beginnings = vec![OnceCell::new(); leaders.len()];
        Self { context, customs: Customs::new(grammar), leaders, beginnings }
    }

    /// Whether `dispute` is about an operator's last operand, which may be another's first.
    pub(super) fn includes(&self, dispute: &Dispute) -> bool {
        dispute.rival.is_none()
            && dispute.token != Terminal::END
            && self.fixity(self.context.grammar.production(dispute.production)).is_some()
            && dispute.rival_items(self.context).iter().any(|shifted| shifted.dot <= 1)
    }

    /// `None` for the forms, such as `let` and `if`, that reach as far to the right as they can.
    pub(super) fn fixity(&self, production: &Production) -> Option<Fixity> {
        use Symbol::{Nonterminal as Rule, Terminal as Token};
        let (&last, before) = production.rhs.split_last()?;
        let is_literal =
            |token: Terminal| self.context.grammar.name(token).starts_with(['"', '\'']);
        let text = |token| self.customs.text(token);
        Some(match *before {
            _ if !self.begins(production.lhs, last) => return None,
            [Token(token)] => Fixity::Prefix(token),
            [first] if self.begins(production.lhs, first) => Fixity::Application,
            [Rule(first)] if !self.is_heading(first) => Fixity::Prefixes,
            [Rule(_), ..] if production.last_token().is_some() => Fixity::Infix,
            [Rule(_), ref middle @ ..] if middle.iter().any(|&it| self.hidden(it).is_some()) => {
                Fixity::Infix
            }
            [Token(open), _, .., Token(close)] if text(open) == "(" && text(close) == ")" => {
                Fixity::Prefixes
            }
            // `"&" "mut" E`.
            [Token(sign), Token(word)]
                if is_literal(word) && !self.is_word(sign) && self.is_word(word) =>
            {
                Fixity::Prefixes
            }
            _ => return None,
        })
    }

    fn is_heading(&self, rule: Nonterminal) -> bool {
        let grammar = self.context.grammar;
        grammar.productions_of(rule).iter().any(|&id| match grammar.production(id).rhs[..] {
            [_, .., Symbol::Terminal(last)] => self.customs.ends_heading(last),
            _ => false,
        })
    }

    fn is_word(&self, token: Terminal) -> bool {
        self.customs.text(token).starts_with(char::is_alphabetic)
    }

    /// Whether a phrase of `outer` can begin with a whole phrase of `inner`.
    fn begins(&self, inner: Nonterminal, outer: Symbol) -> bool {
        let Symbol::Nonterminal(outer) = outer else { return false };
        let find = || reachable(&self.leaders, vec![outer.index()]);
        self.beginnings[outer.index()].get_or_init(find)[inner.index()]
    }

    /// The operators that `symbol` stands for, if it is a rule that does nothing else.
    pub(super) fn hidden(&self, symbol: Symbol) -> Option<Hidden> {
        let (grammar, Symbol::Nonterminal(rule)) = (self.context.grammar, symbol) else {
            return None;
        };
        let (mut hidden, mut pending) = (Hidden::default(), vec![(rule, MAX_HIDING)]);
        while let Some((rule, depth)) = pending.pop() {
            matches!(grammar.origin(rule), Origin::Rule | Origin::Instance).then_some(())?;
            if hidden.rules.contains(&rule) {
                continue;
            }
            hidden.rules.push(rule);
            for &id in grammar.productions_of(rule).iter().rev() {
                let production = grammar.production(id);
                match production.rhs[..] {
                    [Symbol::Nonterminal(inner)] => pending.push((inner, depth.checked_sub(1)?)),
                    [Symbol::Terminal(first), ..]
                        if production
                            .nonterminals()
                            .all(|it| self.context.analysis.is_nullable(it.into())) =>
                    {
                        hidden.operators.push((first, production.last_token()?));
                    }
                    _ => return None,
                }
            }
        }
        Some(Hidden { operators: sorted_set(hidden.operators), ..hidden })
    }

    /// By terminal: its rank if it can follow a first operand, in the phrases that `operands` can
    /// begin with. A token has one level, so its loosest role counts.
    pub(super) fn roles(&self, operands: &[Symbol]) -> Vec<Option<Rank>> {
        let mut roles = vec![None; self.context.grammar.terminals.len()];
        for (_, production) in self.context.grammar.productions() {
            let [first, second, ref rest @ ..] = production.rhs[..] else { continue };
            if !operands.iter().any(|&operand| self.begins(production.lhs, operand))
                || !self.begins(production.lhs, first)
            {
                continue;
            }
            let operators = match second {
                Symbol::Terminal(token) => {
                    vec![(token, production.last_token().unwrap_or(token))]
                }
                Symbol::Nonterminal(_) => self.hidden(second).unwrap_or_default().operators,
            };
            let is_infix = rest.last().is_some_and(|&last| self.begins(production.lhs, last));
            for (first, last) in operators {
                // `E "not" "in" "(" E ")"` goes by its second word.
                let third = rest.first().and_then(|&it| match it {
                    Symbol::Terminal(word) if self.is_word(first) && self.is_word(word) => {
                        Some(word)
                    }
                    _ => None,
                });
                let mut words = [first].into_iter().chain(third).chain(is_infix.then_some(last));
                let customary = words.find_map(|word| self.customs.infix(word));
                let is_access = matches!(self.customs.text(first), "->" | "::" | "(" | "[" | "{");
                let rank = match customary {
                    _ if is_infix => customary.unwrap_or(Rank::Unknown(first)),
                    // `E "as" Type` and `E "is" "null"` stand among the infix operators.
                    Some(rank) if !rest.is_empty() && !is_access => rank,
                    _ => Rank::Postfix,
                };
                let known = roles[first.index()].get_or_insert(rank);
                *known = rank.min(*known);
            }
        }
        roles
    }
}
