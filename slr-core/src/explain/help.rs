//! Spells a fix in the author's notation. It ends the message, ready to paste.

use super::dispute::source;
use super::evidence::Finding;
use super::fix::{Edit, Fix};
use super::page::{Page, WIDTH, list};
use super::{Case, Context, Notation, operators};
use crate::collections::{CollectVec, SortedSet};
use crate::conflict::Verdict;
use crate::{Algorithm, Associativity, Prefer, ProductionId};

pub(super) fn write(page: &mut Page, context: &Context, finding: &Finding, fix: &Fix) {
    if fix.edits.is_empty() {
        return;
    }
    let at_fault = finding.items[0].production;
    let goal = match (finding.case(), fix.winner) {
        (Case::WeakAlgorithm, _) => "to remove the conflict",
        (Case::Lookahead, _) => "to put off the choice",
        _ if fix.edits.len() > 1 && operators::is_operator(context, finding) => {
            "to let precedence choose"
        }
        (_, Some(Verdict::Shift)) => "to take the parse that shifts",
        (_, Some(Verdict::Reduce)) => "to take the parse that reduces",
        _ => "to let precedence choose",
    };
    if !fix.unproven.is_empty() {
        let tokens = page.tokens(fix.unproven.iter().copied(), WIDTH / 2);
        page.prose(&format!(
            "The fix below also decides conflicts on {tokens} for which no such input was found, \
             so it may reject valid input."
        ));
    } else if finding.case() == Case::Ambiguous && !is_classic(context, finding) {
        page.prose("The fix below rejects any input that only the other move can parse.");
    }
    for (at, (instruction, lines)) in steps(page, at_fault, &fix.edits).into_iter().enumerate() {
        page.prose(&match at {
            0 => format!("help: {goal}, {instruction}:"),
            _ => format!("and {instruction}:"),
        });
        lines.iter().for_each(|line| page.code(line));
    }
}

/// Whether it is an operator or a dangling else, where choosing a move is the usual thing to do.
fn is_classic(context: &Context, finding: &Finding) -> bool {
    let [reduced, shifted] = finding.items.map(|item| context.shortest.before(item));
    reduced.len() > 1 && reduced == shifted || operators::is_operator(context, finding)
}

pub(super) fn algorithm(notation: Notation, algorithm: Algorithm) -> String {
    match notation {
        Notation::Slr => format!("#![algorithm({})]", algorithm.keyword()),
        Notation::Yacc | Notation::Bnf => format!("--algorithm {}", algorithm.keyword()),
    }
}

/// What to do, each with the lines to paste.
fn steps(page: &Page, at_fault: ProductionId, edits: &[Edit]) -> Vec<(String, Vec<String>)> {
    let Page { grammar, notation, .. } = *page;
    let is_slr = notation == Notation::Slr;
    let attribute = |ids: &[ProductionId], text: String| {
        let describe = |&id: &ProductionId| match source(grammar, id) == source(grammar, at_fault) {
            true => "this alternative".to_owned(),
            false => format!("`{}`{}", page.alternative(id), page.line_note(id)),
        };
        let mut places = ids.iter().map(describe).collect_vec();
        places.dedup();
        let verb = if is_slr { "begin" } else { "end" };
        (format!("{verb} {} with", list(&places)), vec![text])
    };
    let prec =
        |name: &str| if is_slr { format!("#[prec({name})]") } else { format!("%prec {name}") };

    let (mut steps, mut lines, mut inlined) = (Vec::new(), Vec::new(), Vec::new());
    for edit in edits {
        match edit {
            Edit::Algorithm(stronger) => {
                let place = if is_slr { " at the top of the grammar" } else { "" };
                steps.push((
                    format!("ask for {stronger}{place}"),
                    vec![algorithm(notation, *stronger)],
                ));
            }
            Edit::Level { associativity, tokens, productions } => {
                let mut names = tokens.iter().map(|&token| grammar.name(token)).collect_vec();
                let name = productions.first().map(|_| unused_name(page, "UNARY"));
                if let Some(name) = &name {
                    names.push(name);
                    steps.push(attribute(productions, prec(name)));
                }
                lines.push(precedence_line(notation, *associativity, &names));
            }
            Edit::Loosest(id) => {
                let name = unused_name(
                    page,
                    &format!("LOOSEST_{}", page.line_of(*id).unwrap_or(id.index())),
                );
                let line = precedence_line(notation, Associativity::Unspecified, &[&name]);
                steps.push(("make this the first precedence line".to_owned(), vec![line]));
                steps.push(attribute(&[*id], prec(&name)));
            }
            Edit::MakeLeft(token) => {
                let peers = grammar
                    .terminals()
                    .filter(|&t| grammar.precedence(t) == grammar.precedence(*token));
                let names = peers.map(|peer| grammar.name(peer)).collect_vec();
                let instruction =
                    format!("give the line that declares {} an associativity", page.token(*token));
                steps.push((
                    instruction,
                    vec![precedence_line(notation, Associativity::Left, &names)],
                ));
            }
            Edit::Prec(id, token) => steps.push(attribute(&[*id], prec(grammar.name(*token)))),
            Edit::Prefer(id, Prefer::Shift) => {
                steps.push(attribute(&[*id], "#[prefer(shift)]".to_owned()))
            }
            Edit::Prefer(id, Prefer::Reduce) => {
                steps.push(attribute(&[*id], "#[prefer(reduce)]".to_owned()))
            }
            Edit::Inline(rule) => inlined.push(*rule),
        }
    }
    if !lines.is_empty() {
        let has_lines = grammar.terminals().any(|token| grammar.precedence(token).is_some());
        let instruction = match (has_lines, lines.len()) {
            (false, 1) => "declare",
            (false, _) => "declare these (later lines bind tighter)",
            (true, _) => "add to the precedence lines (later is tighter)",
        };
        steps.insert(0, (instruction.to_owned(), lines));
    }
    if !inlined.is_empty() {
        let names = inlined.iter().map(|&rule| format!("`{}`", grammar.name(rule))).collect_vec();
        let the_rule = if names.len() == 1 { "the rule" } else { "each of the rules" };
        steps.push(match is_slr {
            true => (
                format!("put this before {the_rule} {}", list(&names)),
                vec!["#[inline]".to_owned()],
            ),
            false => {
                let bodies = inlined.iter().flat_map(|&rule| grammar.productions_of(rule));
                let instruction =
                    format!("replace each use of {} by what it stands for", list(&names));
                (instruction, bodies.map(|&id| page.alternative(id)).collect_vec())
            }
        });
    }
    steps
}

fn precedence_line(notation: Notation, associativity: Associativity, names: &[&str]) -> String {
    let keyword = match associativity {
        Associativity::Left => "left",
        Associativity::Right => "right",
        Associativity::Nonassoc => "nonassoc",
        Associativity::Unspecified => "precedence",
    };
    match notation {
        Notation::Slr => format!("{keyword} {};", names.join(" ")),
        Notation::Yacc | Notation::Bnf => format!("%{keyword} {}", names.join(" ")),
    }
}

/// A name for a level that no token has.
fn unused_name(page: &Page, wish: &str) -> String {
    let (grammar, mut name) = (page.grammar, wish.to_owned());
    let terminals = grammar.terminals().map(|terminal| grammar.name(terminal));
    let taken: SortedSet<&str> =
        terminals.chain(grammar.nonterminals().map(|n| grammar.name(n))).collect();
    while taken.contains(&name.as_str()) {
        name.push('_');
    }
    name
}
