//! Spells a fix in the author's notation. It ends the message, ready to paste.

use super::context::{Context, Notation};
use super::dispute::source;
use super::edit::{Edit, Position, Repetition};
use super::evidence::{Case, Finding};
use super::fix::Fix;
use super::page::{Page, list};
use crate::conflict::Verdict;
use crate::{
    Algorithm, Associativity, Fork, Nonterminal, Origin, Prefer, ProductionId, Symbol, Terminal,
};

pub(super) fn write(page: &mut Page, context: &Context, finding: &Finding, fix: &Fix) {
    let Some(last) = fix.edits.last() else { return };
    let goal = match (last, finding.case(), fix.winner) {
        (_, Case::WeakAlgorithm, _) => "to remove the conflict",
        (Edit::Fork(..), ..) => "to let the parser try both moves",
        (_, Case::Lookahead | Case::Unknown, _) => "to put off the choice",
        (Edit::Repeat(..), ..) => "to leave one parse",
        (Edit::Inline(_), ..) => "to let precedence choose",
        _ if fix.ranks_operators && fix.edits.len() > 1 => "to let precedence choose",
        (_, _, Some(Verdict::Shift)) => "to take the parse that shifts",
        (_, _, Some(Verdict::Reduce)) => "to take the parse that reduces",
        (Edit::Prefer(..), ..) => "to take the parse that reads on",
        _ => "to let precedence choose",
    };
    if let Some(caveat) = caveat(page, finding, fix) {
        page.prose(&caveat);
    }
    let steps = steps(page, finding.host(context, 0), &fix.edits);
    for (at, (instruction, lines)) in steps.into_iter().enumerate() {
        page.prose(&match at {
            0 => format!("help: {goal}, {instruction}:"),
            _ => format!("and {instruction}:"),
        });
        lines.iter().for_each(|line| page.code(line));
    }
}

/// What the fix decides that the author may want otherwise.
fn caveat(page: &Page, finding: &Finding, fix: &Fix) -> Option<String> {
    let adds_level = |edit: &&Edit| matches!(edit, Edit::Level { .. } | Edit::Join(..));
    let new_lines = fix.edits.iter().filter(adds_level).count();
    if fix.ranks_operators && new_lines > usize::from(!has_lines(page)) {
        return Some(
            "The order of its levels is a guess from other languages, so check it.".to_owned(),
        );
    }
    let winner = match (fix.edits.last()?, finding.group.first().rival) {
        (Edit::Repeat(_, Repetition { separator, may_be_empty: true, may_trail: true, .. }), _) => {
            return Some(format!(
                "With `%%`, an empty list cannot have a {}.",
                page.token((*separator)?)
            ));
        }
        _ if finding.case() != Case::Ambiguous => return None,
        (Edit::Fork(..), Some(_)) => "the one written first wins",
        (Edit::Fork(_, Fork::ReduceFirst), None) => "the reduction wins",
        (Edit::Fork(..), None) => "the shift wins, unless it is `#[fork(reduce)]`",
        _ => return None,
    };
    Some(format!("If both moves of a fork lead to a parse, {winner}."))
}

fn has_lines(Page { grammar, .. }: &Page) -> bool {
    grammar.productions().any(|(_, it)| it.precedence.is_some())
        || grammar.terminals().any(|token| grammar.precedence(token).is_some())
}

fn algorithm(notation: Notation, algorithm: Algorithm) -> String {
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
    let mut wishes = Vec::new();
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
                let wish = if *associativity == Associativity::Left { "APPLY" } else { "UNARY" };
                let name = productions.first().map(|_| {
                    wishes.push(wish);
                    match wishes.iter().filter(|&&other| other == wish).count() {
                        1 => unused_name(page, wish),
                        nth => unused_name(page, &format!("{wish}_{nth}")),
                    }
                });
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
            Edit::Fork(ids, Fork::AsWritten) => steps.push(attribute(ids, "#[fork]".to_owned())),
            Edit::Fork(ids, Fork::ReduceFirst) => {
                steps.push(attribute(ids, "#[fork(reduce)]".to_owned()))
            }
            Edit::Inline(rule) => inlined.push(*rule),
            Edit::Repeat(rule, repetition) => steps.push(repeating(page, *rule, repetition)),
        }
    }
    let mut all = new_lines(page, &lines);
    let levels = all.len();
    let (actions, rules): (Vec<_>, Vec<_>) =
        inlined.into_iter().partition(|&rule| grammar.origin(rule) == Origin::MidRuleAction);
    all.extend((!actions.is_empty()).then(|| moving(page, &actions)));
    all.extend((!rules.is_empty()).then(|| inlining(page, &rules)));
    // An attribute that settles what inlining leaves makes sense only after that.
    let is_afterthought = matches!(edits.last(), Some(Edit::Prefer(..) | Edit::Fork(..)));
    let mut later = all.split_off(if is_afterthought { all.len() } else { levels });
    all.append(&mut steps);
    all.append(&mut later);
    all
}

/// A step for each place where precedence lines go.
fn new_lines(page: &Page, lines: &[(Position, String)]) -> Vec<Step> {
    let has_lines = has_lines(page);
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
    let mut bodies = Vec::new();
    for &rule in rules {
        bodies.extend(page.grammar.productions_of(rule).iter().map(|&id| page.alternative(id)));
    }
    let instruction = format!("replace each use of {names} by what it stands for");
    (instruction, bodies)
}

fn repeating(page: &Page, rule: Nonterminal, list: &Repetition) -> Step {
    let grammar = page.grammar;
    let spell = |item: &Vec<Symbol>| grammar.names(item).join(" ");
    let mut text = Vec::from_iter(list.items.iter().map(spell)).join(" | ");
    let is_bare = |symbol| !matches!(symbol, Symbol::Nonterminal(it) if grammar.origin(it) == Origin::Repetition);
    if !matches!(&list.items[..], [item] if item.len() == 1 && is_bare(item[0])) {
        text = format!("({text})");
    }
    text += if list.may_be_empty { "*" } else { "+" };
    let mut instruction = format!("replace each use of `{}` by", grammar.name(rule));
    if let Some(separator) = list.separator.map(|token| grammar.name(token)) {
        text += &format!(" {} {separator}", if list.may_trail { "%%" } else { "%" });
        if list.may_trail {
            instruction = format!(
                "replace `{}` and the optional {separator} after it by",
                grammar.name(rule)
            );
        }
    }
    (instruction, vec![text])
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
    let is_taken = |name: &String| {
        grammar.terminals.iter().any(|it| it.name == *name)
            || grammar.nonterminals.iter().any(|it| it.name == *name)
            || grammar.level_names.contains(name)
    };
    while is_taken(&name) {
        name.push('_');
    }
    name
}
