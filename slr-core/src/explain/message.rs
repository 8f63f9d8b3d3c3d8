//! Words a finding: the headline, the moves in conflict, and the proof.

use super::dispute::source;
use super::evidence::{Finding, Proof};
use super::example::Example;
use super::fix::{Edit, Fix};
use super::page::Page;
use super::{Case, Context, Notation, help};
use crate::prose::{WIDTH, width};
use crate::{Algorithm, Item, Nonterminal, Origin, ProductionId, Symbol, Terminal};

/// The most items listed for the shift.
const MAX_SHIFT_ITEMS: usize = 3;

/// The whole message.
pub(super) fn full(context: &Context, finding: &Finding, fix: &Fix) -> String {
    let mut writer = Writer::new(context, finding);
    writer.moves();
    writer.proof(fix);
    help::write(&mut writer.page, context, finding, fix);
    writer.page.lines.join("\n")
}

/// The headline and little more.
pub(super) fn short(context: &Context, finding: &Finding, fix: &Fix) -> String {
    let Writer { mut page, .. } = Writer::new(context, finding);
    let mut text = "Only the first ten conflicts are explained in full.".to_owned();
    let rival = finding.host(context, 1);
    if context.grammar.origin(context.grammar.production(rival).lhs) != Origin::Augmented {
        text +=
            &format!(" This one is with `{}`{}.", page.alternative(rival), page.line_note(rival));
    }
    if let [Edit::Algorithm(algorithm)] = fix.edits[..] {
        text += &format!(" `{}` removes it.", help::algorithm(context.notation, algorithm));
    }
    page.prose(&text);
    page.lines.join("\n")
}

struct Writer<'a> {
    page: Page<'a>,
    context: &'a Context<'a>,
    finding: &'a Finding,
    /// The lookahead that the message is about, and its name.
    token: Terminal,
    token_name: String,
}

impl<'a> Writer<'a> {
    /// Begins with the headline.
    fn new(context: &'a Context<'a>, finding: &'a Finding) -> Self {
        let mut page =
            Page { grammar: context.grammar, notation: context.notation, lines: Vec::new() };
        let verdict = match finding.case() {
            Case::WeakAlgorithm => format!(": {} is too weak here", context.automaton.algorithm()),
            Case::Ambiguous => ": the grammar is ambiguous".to_owned(),
            Case::Lookahead => ": more lookahead may be needed".to_owned(),
            Case::Unknown => String::new(),
        };
        let kind = format!("{} conflict on ", finding.group.kind());
        let token = finding.token(context);
        let others = finding.group.tokens().into_iter().filter(|&other| other != token);
        let room = WIDTH - width(&kind) - width(&verdict);
        let tokens = page.tokens([token].into_iter().chain(others), room);
        page.lines.push(format!("{kind}{tokens}{verdict}"));
        let token_name = page.token(token).to_owned();
        Self { page, context, finding, token, token_name }
    }

    /// What to call the two moves.
    fn labels(&self) -> [&'static str; 2] {
        match (self.finding.group.first().rival, self.token) {
            (Some(_), _) => ["reduce 1:", "reduce 2:"],
            (None, Terminal::END) => ["reduce:", "accept:"],
            (None, _) => ["reduce:", "shift: "],
        }
    }

    fn moves(&mut self) {
        let (Finding { group, items, .. }, labels) = (self.finding, self.labels());
        self.page.prose(&format!("With {} next, the parser has two moves:", self.token_name));
        let hosts = [0, 1].map(|side| self.finding.host(self.context, side));
        self.item(labels[0], items[0], hosts[0]);
        self.item(labels[1], items[1], hosts[1]);

        let same_move =
            group.disputes.iter().filter(|d| d.token == self.token && d.rival.is_none());
        let mut all = same_move.map(|dispute| dispute.rival_items(self.context));
        let mut others = all.find(|all| all.contains(&items[1])).unwrap_or_default();
        others.retain(|&item| item != items[1]);
        for &item in others.iter().take(MAX_SHIFT_ITEMS - 1) {
            let host = group.hosts(self.context, item).first().copied();
            self.item("       ", item, host.unwrap_or(item.production));
        }
        if others.len() >= MAX_SHIFT_ITEMS {
            self.page.code(&format!("        and {} more", others.len() + 1 - MAX_SHIFT_ITEMS));
        }
    }

    /// An item, and where its `host` is written unless the error already points there.
    fn item(&mut self, label: &str, item: Item, host: ProductionId) {
        let (page, grammar) = (&mut self.page, self.context.grammar);
        let (id, at_fault) = (item.production, self.finding.items[0]);
        let production = grammar.production(id);
        let text = format!("{label} {}", page.item(item));
        let Some(written) = grammar.production(host).alternative.map(|id| grammar.alternative(id))
        else {
            return page.code(&text);
        };
        let symbols: Vec<_> = production.rhs.iter().map(|&s| grammar.name(s)).collect();
        let as_written = written.rule == grammar.name(production.lhs)
            && match &written.text[..] {
                "()" | "ε" | "%empty" => true,
                text => text == symbols.join(" "),
            };
        let same = item != at_fault
            && source(grammar, id) == source(grammar, at_fault.production)
            && source(grammar, host) == source(grammar, self.finding.host(self.context, 0));
        let note = match as_written || same {
            true => format!("(line {})", written.line),
            false => format!("(line {}, in `{}`)", written.line, page.alternative(host)),
        };
        if 4 + width(&text) + 2 + width(&note) <= WIDTH {
            page.code(&format!("{text}  {note}"));
        } else {
            page.code(&text);
            page.code(&format!("{:1$} {note}", "", width(label)));
        }
    }

    fn proof(&mut self, fix: &Fix) {
        let grammar = self.context.grammar;
        let token = self.token_name.clone();
        if self.context.automaton.algorithm() == Algorithm::Lr0
            && self.finding.case() == Case::WeakAlgorithm
        {
            self.page.prose("LR(0) reduces without looking at the next token.");
        }
        match &self.finding.proof {
            Proof::Spurious { rule, place, elsewhere } => {
                self.spurious(*rule, place.as_ref(), *elsewhere)
            }
            Proof::Merged(inputs) => {
                let lead = match self.context.automaton.algorithm() {
                    Algorithm::Lalr => "LALR(1) merges the two places below into one state,",
                    _ => "Even LALR(1) merges the two places below into one state,",
                };
                self.page.prose(&format!(
                    "{lead} and so forgets the earlier input that decides the move:"
                ));
                self.pair(inputs.each_ref().map(|input| input.text(grammar)));
            }
            Proof::TwoParses([first, second], _) => {
                self.page.prose("This input has two parses:");
                self.page.code(&first.text(grammar));
                self.parses(first, second);
                if fix.edits.is_empty() {
                    self.page.prose(
                        "No algorithm can choose. Rewrite the rules to leave only one parse.",
                    );
                }
            }
            Proof::TwoInputs(inputs) => {
                self.page.prose(&format!(
                    "These inputs agree up to and including {token}, but need different moves:"
                ));
                self.pair(inputs.each_ref().map(|input| input.text(grammar)));
                let mut advice = "Every algorithm here sees only one token ahead.".to_owned();
                if self.finding.group.first().rival.is_none()
                    && self.context.notation != Notation::Bnf
                {
                    advice +=
                        " Forcing one move would hide the conflict, but may reject valid input.";
                }
                if fix.edits.is_empty() {
                    advice +=
                        " Change the rules so that nothing is reduced until the inputs differ.";
                }
                self.page.prose(&advice);
            }
            Proof::None if self.finding.case() == Case::WeakAlgorithm => {}
            Proof::None => self.no_example(),
        }
    }

    fn parses(&mut self, first: &Example, second: &Example) {
        let page = &self.page;
        let [full, terse] = [false, true].map(|terse| {
            [first.bracketed(page, second, terse), second.bracketed(page, first, terse)]
        });
        let room = WIDTH - 5 - width(self.labels()[0]);
        let fits = full.iter().all(|parse| width(parse) <= room);
        let look_alike = full[0] == full[1];
        self.pair(if fits || terse[0] == terse[1] { full } else { terse });
        if look_alike {
            self.page.prose("They differ only in which alternative or optional part matches.");
        }
    }

    fn pair(&mut self, texts: [String; 2]) {
        for (label, text) in self.labels().into_iter().zip(texts) {
            self.page.code(&format!("{label} {text}"));
        }
    }

    fn spurious(&mut self, rule: Nonterminal, place: Option<&Example>, elsewhere: Option<Item>) {
        let (page, grammar, token) = (&mut self.page, self.context.grammar, &self.token_name);
        let name = page.rule(rule).to_owned();
        let mut claim =
            format!("But {token} is not in FOLLOW({name}), so it cannot follow `{name}`");
        if let Some(item) = elsewhere
            && let Some(Symbol::Nonterminal(outer)) = item.next_symbol(grammar)
        {
            let lead = match self.context.automaton.algorithm() {
                Algorithm::Slr => "SLR(1) reduces",
                _ => "SLR(1) would not do either: it reduces",
            };
            let outer = page.rule(outer).to_owned();
            let mut why = format!(
                "{lead} to `{name}` on every token in FOLLOW({name}). That includes \
                 {token}, because"
            );
            if outer != name {
                why += &format!(" `{name}` can end `{outer}`, and");
            }
            if grammar.origin(grammar.production(item.production).lhs) == Origin::Augmented {
                page.prose(&format!("{why} `{outer}` is a start rule."));
            } else {
                page.prose(&format!("{why} {token} can come after `{outer}` in:"));
                let (text, line) =
                    (page.alternative(item.production), page.line_note(item.production));
                page.code(format!("{text} {line}").trim_end());
            }
            claim = format!("But {token} cannot follow `{name}`");
        }
        match place {
            Some(place) => {
                page.prose(&format!("{claim} here:"));
                page.code(&format!("{} {token}", place.text(grammar)));
            }
            None => page.prose(&format!("{claim} here.")),
        }
    }

    fn no_example(&mut self) {
        let Context { grammar, analysis, .. } = *self.context;
        let barren = grammar.nonterminals().find(|&rule| {
            grammar.origin(rule) == Origin::Rule
                && analysis.is_reachable(rule)
                && !analysis.is_productive(rule)
        });
        self.page.prose(&match barren {
            Some(rule) => format!(
                "No input that needs both was found. That may be because `{}` derives no text.",
                grammar.name(rule)
            ),
            None => "No stronger algorithm was found to help, and no example short enough to show."
                .to_owned(),
        });
    }
}
