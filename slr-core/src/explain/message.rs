//! Words a finding: the headline, the moves in conflict, and the proof.

use super::context::{Context, Notation};
use super::dispute::{Group, source};
use super::edit::Edit;
use super::evidence::{Case, Finding, Proof};
use super::example::{Example, Piece};
use super::fix::Fix;
use super::page::{Page, list};
use super::{drawing, help};
use crate::prose::{WIDTH, width};
use crate::sorting::sorted_set;
use crate::{
    Action, Algorithm, ForkedCell, Item, Nonterminal, Origin, ProductionId, Symbol, Terminal,
};

/// The most items listed for the shift.
const MAX_SHIFT_ITEMS: usize = 3;

/// The whole message. `covered` are all the groups that it stands for.
pub(super) fn full(context: &Context, finding: &Finding, fix: &Fix, covered: &[&Group]) -> String {
    let mut writer = Writer::new(context, finding, "conflict", verdict(context, finding));
    writer.moves();
    writer.proof();
    writer.obstacle(fix);
    writer.help(fix, covered)
}

/// The headline, the fix and little more.
pub(super) fn short(context: &Context, finding: &Finding, fix: &Fix, covered: &[&Group]) -> String {
    let mut writer = Writer::new(context, finding, "conflict", verdict(context, finding));
    let mut text = "Only the first ten conflicts are explained in full.".to_owned();
    let (page, rival) = (&mut writer.page, finding.host(context, 1));
    if context.grammar.origin(context.grammar.production(rival).lhs) != Origin::Augmented {
        text +=
            &format!(" This one is with `{}`{}.", page.alternative(rival), page.line_note(rival));
    }
    page.prose(&text);
    writer.help(fix, covered)
}

/// What is known of a fork, of which `cell` is one.
pub(super) fn fork(context: &Context, finding: &Finding, cell: &ForkedCell) -> String {
    let verdict = match (finding.case(), finding.group.first().cure) {
        (_, Some(cure)) => format!(": {cure} would not need it"),
        (Case::Ambiguous, _) => ": the grammar is ambiguous".to_owned(),
        _ => ": no input with two parses was found".to_owned(),
    };
    let mut writer = Writer::new(context, finding, "fork", verdict);
    writer.moves();
    if !matches!(finding.proof, Proof::None) {
        writer.proof();
    }
    if finding.case() == Case::Ambiguous {
        let first = finding.group.first();
        let is_rival = |action| match action {
            Action::Reduce(id) => first.rival == Some(id),
            _ => true,
        };
        let mut earlier =
            cell.moves.iter().take_while(|&&it| it != Action::Reduce(first.production));
        let winner = writer.labels()[usize::from(earlier.any(|&it| is_rival(it)))];
        writer.page.prose(&format!("The parser takes `{}`.", winner.trim_end_matches([':', ' '])));
    }
    writer.page.lines.join("\n")
}

fn verdict(context: &Context, finding: &Finding) -> String {
    match finding.case() {
        Case::WeakAlgorithm => format!(": {} is too weak here", context.automaton.algorithm()),
        Case::Ambiguous => ": the grammar is ambiguous".to_owned(),
        Case::Lookahead => ": more lookahead may be needed".to_owned(),
        Case::Unknown => String::new(),
    }
}

struct Writer<'a> {
    page: Page<'a>,
    context: &'a Context<'a>,
    finding: &'a Finding<'a>,
    /// The lookahead that the message is about, and its name.
    token: Terminal,
    token_name: String,
}

impl<'a> Writer<'a> {
    /// Begins with the headline.
    fn new(context: &'a Context<'a>, finding: &'a Finding, noun: &str, verdict: String) -> Self {
        let mut page = Page::new(context.grammar, context.notation);
        let kind = format!("{} {noun} on ", finding.group.kind());
        let token = finding.token(context);
        let mut tokens = vec![token];
        tokens.extend(finding.group.tokens(context.grammar).iter().filter(|&it| it != token));
        let room = WIDTH - width(&kind) - width(&verdict);
        let tokens = page.tokens(&tokens, room);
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

        let as_written = written.rule == grammar.name(production.lhs)
            && match &written.text[..] {
                "()" | "ε" | "%empty" => true,
                text => text == grammar.names(&production.rhs).join(" "),
            };
        let same = item != at_fault
            && source(grammar, id) == source(grammar, at_fault.production)
            && source(grammar, host) == source(grammar, self.finding.host(self.context, 0));
        let note = match (page.line_of(host), as_written || same) {
            (Some(line), true) => format!("(line {line})"),
            (Some(line), false) => format!("(line {line}, in `{}`)", page.alternative(host)),
            (None, true) => return page.code(&text),
            (None, false) => format!("(in `{}`)", page.alternative(host)),
        };
        if 4 + width(&text) + 2 + width(&note) <= WIDTH {
            page.code(&format!("{text}  {note}"));
        } else {
            page.code(&text);
            page.code(&format!("{:1$} {note}", "", width(label)));
        }
    }

    fn proof(&mut self) {
        let grammar = self.context.grammar;
        let (token, labels) = (self.token_name.clone(), self.labels());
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
                drawing::inputs(&mut self.page, labels, inputs);
            }
            Proof::TwoParses(parses) => {
                self.page.prose("This input has two parses:");
                self.page.code(&parses[0].text(grammar));
                if !drawing::parses(&mut self.page, labels, parses) {
                    self.hidden_difference(parses);
                }
            }
            Proof::TwoInputs(inputs) => {
                self.page.prose(&format!(
                    "These inputs agree up to and including {token}, but need different moves:"
                ));
                drawing::inputs(&mut self.page, labels, inputs);
            }
            Proof::None if self.finding.case() == Case::WeakAlgorithm => {}
            Proof::None => self.no_example(),
        }
        if !self.finding.heeds_precedence {
            self.page
                .prose("The declared precedence rules out one of these, but not the conflict.");
        }
    }

    /// Names the alternatives in which two parses differ, if their phrases look alike.
    fn hidden_difference(&mut self, [first, second]: &[Example; 2]) {
        let (Context { grammar, variant, .. }, labels) = (*self.context, self.labels());
        let phrases = [first, second].map(|parse| parse.phrase_at_point(grammar));
        let [ours, theirs] =
            phrases.each_ref().map(|it| Some(grammar.production(*it.first()?).alternative));
        if let [Some(one), Some(other)] = phrases.each_ref().map(|it| variant(it))
            && ours == theirs
            && one != other
        {
            self.page
                .prose("They match different parts of the alternative, and leave out each `_`:");
            let words = [&one, &other].map(|text| text.split(' ').collect());
            return drawing::compare(&mut self.page, labels, words);
        }
        let page = &self.page;
        let name = |id| format!("`{}`{}", page.alternative(id), page.line_note(id));
        let text = match first.pieces.iter().zip(&second.pieces).find(|(a, b)| a != b) {
            Some((&Piece::Open(ours), &Piece::Open(theirs))) => {
                let [alternative, other] =
                    [ours, theirs].map(|id| grammar.production(id).alternative);
                if alternative == other && alternative.is_some() {
                    format!(
                        "They differ in which optional or inlined part of {} matches.",
                        name(ours)
                    )
                } else {
                    format!("One matches {}, and the other {}.", name(ours), name(theirs))
                }
            }
            _ => "They differ only in which alternative or optional part matches.".to_owned(),
        };
        self.page.prose(&text);
    }

    /// Says why the usual way out is closed.
    fn obstacle(&mut self, fix: &Fix) {
        if let Some(lost) = &fix.lost {
            let words = Vec::from_iter(lost.iter().map(|&token| self.context.grammar.name(token)));
            self.page.prose(match (fix.edits.last(), self.context.notation) {
                (Some(Edit::Fork(..)), _) => "Forcing one move would reject this valid input:",
                _ if fix.is_lost_to_nonassoc => {
                    "With the fix below, `nonassoc` rejects inputs such as:"
                }
                (_, Notation::Slr) if fix.ranks_operators => {
                    "`#[fork]` would keep every input, but not rank the operators. The fix below \
                     does, and rejects inputs such as:"
                }
                _ => "The fix below rejects valid input, such as:",
            });
            self.page.code(&if words.is_empty() {
                "(nothing)".to_owned()
            } else {
                words.join(" ")
            });
        }
        match self.finding.case() {
            _ if !fix.edits.is_empty() => {}
            Case::Ambiguous => {
                self.page
                    .prose("No algorithm can choose. Rewrite the rules to leave only one parse.");
            }
            Case::Lookahead => self.page.prose(
                "Every algorithm here sees only one token ahead. \
                 Change the rules so that nothing is reduced until the inputs differ.",
            ),
            Case::WeakAlgorithm | Case::Unknown => {}
        }
    }

    /// Ends the message with `fix`, and says where else that is needed.
    fn help(mut self, fix: &Fix, covered: &[&Group]) -> String {
        const MOST_LINES: usize = 12;
        let Self { context, finding, .. } = self;
        let own = source(context.grammar, finding.host(context, 0));
        let (mut others, mut lines) = (Vec::new(), Vec::new());
        for group in covered {
            if let Some(&host) = group.hosts(context, group.first().item(context.grammar)).first()
                && source(context.grammar, host) != own
            {
                others.push(source(context.grammar, host));
                lines.extend(self.page.line_of(host));
            }
        }
        let lines = Vec::from_iter(sorted_set(lines).iter().map(usize::to_string));
        let own_line = self.page.line_of(finding.host(context, 0)).map(|line| line.to_string());
        let place = match lines.len() {
            1 if lines.first() == own_line.as_ref() => String::new(),
            1 => format!(", on line {}", lines[0]),
            2..=MOST_LINES => format!(", on lines {}", list(&lines)),
            _ => String::new(),
        };
        match sorted_set(others).len() {
            0 => {}
            1 => self.page.prose(&format!("The fix below also mends 1 other alternative{place}.")),
            count => self
                .page
                .prose(&format!("The fix below also mends {count} other alternatives{place}.")),
        }
        help::write(&mut self.page, context, finding, fix);
        self.page.lines.join("\n")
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
