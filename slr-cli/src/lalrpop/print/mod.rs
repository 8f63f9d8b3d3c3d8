//! Prints the items of the macro.
//!
//! A macro of LALRPOP stays one rule with parameters. An instance for which that text would be
//! wrong, as its `@L` means something else or its end is tracked, gets a *copy* of its own.

mod actions;
mod alternatives;
mod bindings;
mod names;
mod page;
mod patterns;
mod rules;
mod symbols;
mod tokens;
mod vanished;

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use super::ast::{Comments, File, Header, Sugar, Test};
use super::errors::Errors;
use super::instances::{Form, Id, Instances};
use super::locations::Locations;
use super::types::Types;
use super::values::{Usage, needed, usages};
use crate::diagnostic::Diagnostic;
use crate::names::Pool;
use crate::translation::Translation;
use names::Names;
use page::Item;
use tokens::{Tokens, Used};

/// A rule that the output adds if something refers to it.
#[derive(Clone, Copy, PartialOrd, Ord, PartialEq, Eq)]
enum Helper {
    /// `@start` and `@end` in the grammar's own type of location.
    Start,
    End,
    /// `@error` as the stand-in for `ErrorRecovery`.
    Recovery,
    /// The macro of a group, by the index of its rule.
    Keep(usize),
    /// A tracked instance without its end.
    ValueOf(Id),
}

/// The names of a copy.
struct OwnRule {
    name: String,
    /// That of the rule which yields the end too.
    tracked_name: Option<String>,
}

/// All that is known of a grammar before it is printed.
pub(super) struct Analysed<'a> {
    pub(super) instances: &'a Instances<'a>,
    pub(super) locations: &'a Locations,
    pub(super) types: &'a Types,
    pub(super) errors: &'a Errors,
    /// The function that makes a location of an offset, unless they are the same.
    pub(super) converter: Option<&'a str>,
}

struct Printer<'a> {
    instances: &'a Instances<'a>,
    locations: &'a Locations,
    types: &'a Types,
    errors: &'a Errors,
    converter: Option<&'a str>,
    /// By rule and by parameter.
    usages: &'a [Vec<Usage>],
    /// The name of the flag for a test of a parameter.
    flags: BTreeMap<(&'a str, &'a Test), String>,
    /// The instances whose value is used.
    demanded: BTreeSet<Id>,
    used: Used<'a>,
    tokens: Tokens,
    names: Names<'a>,
    helper_names: BTreeMap<Helper, String>,
    copies: BTreeMap<Id, OwnRule>,
    /// The helpers that printed text has referred to.
    referred: RefCell<BTreeSet<Helper>>,
}

pub(super) struct Printed {
    pub(super) items: Translation,
    /// Each start rule, as the file and as the output name it.
    pub(super) starts: Vec<(String, String)>,
}

pub(super) fn print(
    analysed: &Analysed<'_>,
    caveats: &mut Vec<Diagnostic>,
) -> Result<Printed, Diagnostic> {
    let Analysed { instances, locations, types, errors, converter } = *analysed;
    let file = instances.file;
    let usages = usages(file, &instances.rules);
    let mut names = Names::new(file);
    let mut flags = BTreeMap::new();
    for (parameter, usage) in
        file.rules.iter().flat_map(|rule| &rule.parameters).zip(usages.iter().flatten())
    {
        for test in &usage.tests {
            flags
                .entry((&**parameter, test))
                .or_insert_with(|| names::flag(parameter, test, &mut names.pool));
        }
    }
    let demanded = demanded(analysed);
    let mut used = Used::new();
    for &part in
        locations.live.iter().flat_map(|&id| &instances[id].choices).flat_map(|it| &it.parts)
    {
        if let Form::Terminal(terminal) = &instances[part].form {
            used.insert(terminal, demanded.contains(&part));
        }
    }
    let tokens = match &file.token_type {
        Some(token_type) => tokens::own_lexer(file, token_type, &used, &names),
        None => tokens::built_in(file, &used, &mut names, caveats)?,
    };
    let helper_names = helper_names(file, &mut names.pool);
    let (copies, referred) = (BTreeMap::new(), RefCell::default());
    let mut printer = Printer {
        instances,
        locations,
        types,
        errors,
        converter,
        usages: &usages,
        flags,
        demanded,
        used,
        tokens,
        names,
        helper_names,
        copies,
        referred,
    };
    printer.find_copies();

    let mut items = Translation::default();
    header(file, errors).iter().for_each(|item| item.write(&mut items));
    items.end_paragraph();
    Item::comments(&file.lexer_comments, &file.header.span).write(&mut items);
    printer.tokens.items.iter().for_each(|item| item.write(&mut items));
    items.end_paragraph();
    for item in printer
        .rules(caveats)
        .iter()
        .chain([&Item::comments(&file.last_comments, &file.header.span)])
    {
        item.write(&mut items);
        items.end_paragraph();
    }
    items.text.pop();
    let starts = file.rules.iter().filter(|rule| rule.visibility.is_some());
    Ok(Printed {
        items,
        starts: starts.map(|it| (it.name.clone(), printer.names.of(&it.name).to_owned())).collect(),
    })
}

fn header(file: &File, errors: &Errors) -> Vec<Item> {
    let Header { comments, span, generics, parameters, bounds, .. } = &file.header;
    let parameters: Vec<String> =
        parameters.iter().map(|(name, ty)| format!("{name}: {ty}")).collect();
    let parameters =
        if parameters.is_empty() { String::new() } else { format!("({})", parameters.join(", ")) };
    let bounds = if bounds.is_empty() { String::new() } else { format!(" where {bounds}") };
    let mut actions = file.alternatives().flat_map(|it| &it.action);
    let has_errors = file.error_type.is_some() || actions.any(|action| action.is_fallible);
    let lines = [
        Some(format!("grammar{generics}{parameters}{bounds};")).filter(|line| line != "grammar;"),
        has_errors.then(|| format!("type Error = {};", errors.of_actions)),
        file.token_type.as_ref().map(|ty| format!("type Token = {ty};")),
    ];
    let comments = Comments {
        before: comments.before.iter().chain(&comments.after).cloned().collect(),
        after: None,
    };
    let lines =
        lines.into_iter().flatten().map(|line| Item::line(line, &Comments::default(), span));
    [Item::comments(&comments, span)].into_iter().chain(lines).collect()
}

fn helper_names(file: &File, pool: &mut Pool) -> BTreeMap<Helper, String> {
    let fixed = [(Helper::Start, "Start"), (Helper::End, "End"), (Helper::Recovery, "Recovery")];
    let groups = file.rules.iter().enumerate().filter(|(_, rule)| rule.sugar == Some(Sugar::Group));
    let groups = groups.map(|(at, rule)| {
        let picked: Vec<String> =
            rule.alternatives[0].picked().iter().map(|at| (at + 1).to_string()).collect();
        let count = rule.parameters.len();
        let picked = if picked.len() == count { "All".to_owned() } else { picked.join("And") };
        (Helper::Keep(at), format!("Keep{picked}Of{count}"))
    });
    let wishes = fixed.map(|(helper, name)| (helper, name.to_owned())).into_iter().chain(groups);
    wishes.map(|(helper, wish)| (helper, pool.fresh(&wish))).collect()
}

/// Whether `id` must be a rule of its own, whatever the other instances of its macro are.
fn stands_alone(instances: &Instances<'_>, locations: &Locations, id: Id) -> bool {
    let has_offsets =
        || (0..instances[id].choices.len()).any(|at| locations.offsets.contains_key(&(id, at)));
    match instances.sugar(id) {
        _ if locations.tracked.contains(&id) => true,
        // `X*` must go on sharing its list with `X+`.
        Some(Sugar::Star) => stands_alone(instances, locations, instances[id].choices[0].parts[0]),
        Some(_) => has_offsets(),
        None => false,
    }
}

/// A rule always makes its value, but an operator or a group only if that is used in turn.
fn demanded(&Analysed { instances, locations, types, .. }: &Analysed<'_>) -> BTreeSet<Id> {
    let is_rule = |&id: &Id| {
        instances.rule(id).is_some_and(|it| it.sugar.is_none())
            || stands_alone(instances, locations, id)
    };
    let mut pending: Vec<Id> = locations.live.iter().copied().filter(is_rule).collect();
    let mut demanded = BTreeSet::new();
    while let Some(id) = pending.pop() {
        if let (true, Some(rule)) = (demanded.insert(id), instances.rule(id)) {
            for (choice, written) in instances.written(id) {
                pending.extend(
                    choice.parts.iter().zip(needed(rule, written)).filter(|it| it.1).map(|it| it.0),
                );
            }
            let arguments = instances[id].arguments.iter().enumerate();
            pending.extend(arguments.filter(|&(at, _)| types.has_parameter(id, at)).map(|it| it.1));
        }
    }
    demanded
}
