//! Spells a fix in the author's notation. It ends the message, ready to paste.

use std::collections::BTreeSet;

use super::dispute::source;
use super::evidence::Finding;
use super::fix::{Edit, Fix, Position};
use super::page::{Page, list};
use super::{Case, Context, Notation, operators};
use crate::conflict::Verdict;
use crate::prose::WIDTH;
use crate::{Algorithm, Associativity, Nonterminal, Origin, Prefer, ProductionId, Terminal};

pub(super) fn write(page: &mut Page, context: &Context, finding: &Finding, fix: &Fix) {
    if fix.edits.is_empty() {
        return;
    }
    let at_fault = finding.host(context, 0);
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

/// What to do, and the lines to paste.
type Step = (String, Vec<String>);

fn steps(page: &Page, at_fault: ProductionId, edits: &[Edit]) -> Vec<Step> {
    let Page { grammar, notation, .. } = *page;
    let is_slr = notation == Notation::Slr;
    let attribute = |ids: &[ProductionId], text: String| {
        let describe = |&id: &ProductionId| match source(grammar, id) == source(grammar, at_fault) {
            true => "this alternative".to_owned(),
            false => format!("`{}`{}", page.alternative(id), page.line_note(id)),
        };
        let mut places: Vec<_> = ids.iter().map(describe).collect();
        places.dedup();
        let verb = if is_slr { "begin" } else { "end" };
        (format!("{verb} {} with", list(&places)), vec![text])
    };
    let prec =
        |name: &str| if is_slr { format!("#[prec({name})]") } else { format!("%prec {name}") };
    let sharing_line = |token: Terminal| {
        let is_peer = |&peer: &Terminal| grammar.precedence(peer) == grammar.precedence(token);
        grammar.terminals().filter(is_peer).map(|peer| grammar.name(peer)).collect()
    };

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
            Edit::Level { position, associativity, tokens, productions } => {
                let mut names: Vec<_> = tokens.iter().map(|&token| grammar.name(token)).collect();
                let name = productions.first().map(|_| unused_name(page, "UNARY"));
                if let Some(name) = &name {
                    names.push(name);
                    steps.push(attribute(productions, prec(name)));
                }
                lines.push((*position, precedence_line(notation, *associativity, &names)));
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
            Edit::Join(peer, tokens) => {
                let mut names: Vec<_> = sharing_line(*peer);
                names.extend(tokens.iter().map(|&token| grammar.name(token)));
                let associativity =
                    grammar.precedence(*peer).map_or(Associativity::Left, |it| it.associativity);
                let instruction = format!("extend the line that declares {}", page.token(*peer));
                steps.push((instruction, vec![precedence_line(notation, associativity, &names)]));
            }
            Edit::MakeLeft(token) => {
                let names = sharing_line(*token);
                let instruction =
                    format!("give the line that declares {} an associativity", page.token(*token));
                steps.push((
                    instruction,
                    vec![precedence_line(notation, Associativity::Left, &names)],
                ));
            }
            Edit::Prec(id, token) => steps.push(attribute(&[*id], prec(grammar.name(*token)))),
            Edit::Prefer(ids, Prefer::Shift) => {
                steps.push(attribute(ids, "#[prefer(shift)]".to_owned()))
            }
            Edit::Prefer(ids, Prefer::Reduce) => {
                steps.push(attribute(ids, "#[prefer(reduce)]".to_owned()))
            }
            Edit::Inline(rule) => inlined.push(*rule),
        }
    }
    let mut all = new_lines(page, &lines);
    all.extend(steps);
    let (actions, rules): (Vec<_>, Vec<_>) =
        inlined.into_iter().partition(|&rule| grammar.origin(rule) == Origin::MidRuleAction);
    all.extend((!actions.is_empty()).then(|| moving(page, &actions)));
    all.extend((!rules.is_empty()).then(|| inlining(page, &rules)));
    all
}

/// A step for each place where precedence lines go.
fn new_lines(page: &Page, lines: &[(Position, String)]) -> Vec<Step> {
    let grammar = page.grammar;
    let has_lines = grammar.productions().any(|(_, it)| it.precedence.is_some())
        || grammar.terminals().any(|token| grammar.precedence(token).is_some());
    let step = |together: &[(Position, String)]| {
        let instruction = match together[0].0 {
            _ if !has_lines && together.len() == 1 => "declare".to_owned(),
            _ if !has_lines => "declare these (later lines bind tighter)".to_owned(),
            Position::First => "add before the other precedence lines".to_owned(),
            Position::After(token) => {
                format!("add after the line that declares {}", page.token(token))
            }
            Position::Last => "add after the other precedence lines".to_owned(),
        };
        (instruction, together.iter().map(|line| line.1.clone()).collect())
    };
    lines.chunk_by(|a, b| a.0 == b.0).map(step).collect()
}

/// Inlining yacc's mid-rule actions comes to taking them out of the middle.
fn moving(page: &Page, actions: &[Nonterminal]) -> Step {
    let hosts = (page.grammar.productions())
        .filter(|(_, host)| actions.iter().any(|&action| host.rhs.contains(&action.into())))
        .map(|(id, _)| format!("{}{}", page.alternative(id), page.line_note(id)));
    let names = quoted_names(page, actions);
    (format!("move the mid-rule code, shown as {names}, to the end of"), hosts.collect())
}

fn inlining(page: &Page, rules: &[Nonterminal]) -> Step {
    let names = quoted_names(page, rules);
    if page.notation == Notation::Slr {
        let the_rule = if rules.len() == 1 { "the rule" } else { "each of the rules" };
        return (format!("put this before {the_rule} {names}"), vec!["#[inline]".to_owned()]);
    }
    let bodies = rules.iter().flat_map(|&rule| page.grammar.productions_of(rule));
    let instruction = format!("replace each use of {names} by what it stands for");
    (instruction, bodies.map(|&id| page.alternative(id)).collect())
}

fn quoted_names(page: &Page, rules: &[Nonterminal]) -> String {
    let quoted = |&rule| format!("`{}`", page.label(rule).unwrap_or_default());
    let mut names: Vec<_> = rules.iter().map(quoted).collect();
    names.dedup();
    list(&names)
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

/// A name for a level that nothing else has.
fn unused_name(page: &Page, wish: &str) -> String {
    let (grammar, mut name) = (page.grammar, wish.to_owned());
    let terminals = grammar.terminals().map(|terminal| grammar.name(terminal));
    let taken: BTreeSet<&str> = terminals
        .chain(grammar.nonterminals().map(|n| grammar.name(n)))
        .chain(grammar.level_names.iter().map(String::as_str))
        .collect();
    while taken.contains(&name.as_str()) {
        name.push('_');
    }
    name
}
