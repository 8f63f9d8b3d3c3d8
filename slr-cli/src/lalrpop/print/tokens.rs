//! Declares the tokens of a `match` or an `extern` block.

use std::collections::{BTreeMap, BTreeSet};

use regex::Regex;

use super::names::{Names, snake_case};
use super::page::{Item, cfg_attribute};
use super::patterns::{nonempty, raw};
use crate::diagnostic::Diagnostic;
use crate::lalrpop::ast::{
    Comments, Conversion, File, MatchEntry, Rule, SymbolKind, Terminal, tupled,
};
use crate::lalrpop::levels::{all_of, any_of};
use crate::source::Span;

#[derive(Default)]
pub(super) struct Tokens {
    /// How rules write each.
    pub(super) spellings: BTreeMap<Terminal, String>,
    pub(super) items: Vec<Item>,
}

/// For each token that the rules have, whether they use its value.
pub(super) type Used<'a> = BTreeMap<&'a Terminal, bool>;

pub(super) fn own_lexer(
    file: &File,
    token_type: &str,
    used: &Used<'_>,
    names: &Names<'_>,
) -> Tokens {
    let mut tokens = Tokens::default();
    for Conversion { comments, span, cfg, terminal, pattern, payloads } in &file.conversions {
        let name = match terminal {
            Terminal::Named(name) => names.of(name).to_owned(),
            Terminal::Literal(text) | Terminal::Regex(text) => format!("{text:?}"),
        };
        let has_value = used.get(terminal) == Some(&true);
        let value = |at| match payloads.len() {
            _ if !has_value => "_".to_owned(),
            1 => "value".to_owned(),
            _ => format!("value_{at}"),
        };
        let values: Vec<String> = (0..payloads.len()).map(value).collect();
        let ends = values.iter().map(|it| &**it).chain([""]);
        let pattern: String =
            pattern.iter().zip(ends).flat_map(|(text, value)| [&**text, value]).collect();
        let pattern = pattern.replace("value: value ", "value ");
        let definition = match payloads.len() {
            _ if !has_value => format!(" = {pattern}"),
            0 => format!(": {token_type} = it @ {pattern} {{ it }}"),
            _ => format!(": {} = {pattern} {{ {} }}", tupled(payloads), tupled(&values)),
        };
        let line =
            format!("{}{}token {name}{definition};", cfg_attribute(cfg), allowance(terminal, used));
        tokens.items.push(Item::line(line, comments, span));
        tokens.spellings.insert(terminal.clone(), name);
    }
    tokens
}

fn allowance(terminal: &Terminal, used: &Used<'_>) -> &'static str {
    if used.contains_key(terminal) { "" } else { "#[allow(unused)] " }
}

/// Where the rules write a literal or a regular expression.
struct Mentions<'a> {
    first: &'a Span,
    /// The first rule that has it as a whole alternative.
    host: Option<&'a Rule>,
    /// The `#[cfg]`s of each use.
    conditions: BTreeSet<Vec<String>>,
}

fn mentions<'a>(file: &'a File, used: &Used<'_>) -> Vec<(&'a Terminal, Mentions<'a>)> {
    let mut found: BTreeMap<&Terminal, Mentions<'_>> = BTreeMap::new();
    for (rule, alternative) in
        file.rules.iter().flat_map(|rule| rule.alternatives.iter().map(move |it| (rule, it)))
    {
        let is_marker = |kind: &SymbolKind| matches!(kind, SymbolKind::Left | SymbolKind::Right);
        let is_whole =
            alternative.parts.iter().filter(|it| !is_marker(&it.symbol.kind)).count() == 1;
        for symbol in alternative.parts.iter().flat_map(|part| part.symbol.walk()) {
            if let SymbolKind::Terminal(terminal) = &symbol.kind
                && used.contains_key(terminal)
            {
                let new = Mentions { first: &symbol.span, host: None, conditions: BTreeSet::new() };
                let mentions = found.entry(terminal).or_insert(new);
                mentions.host = mentions.host.or(is_whole.then_some(rule));
                mentions.conditions.insert([&rule.cfg[..], &alternative.cfg].concat());
            }
        }
    }
    let mut found = Vec::from_iter(found);
    found.sort_by_key(|(_, mentions)| mentions.first.start);
    found
}

/// An entry of `match`, written or implied.
struct Entry {
    tier: usize,
    written: MatchEntry,
    cfg: Vec<String>,
}

/// The entries in order of priority. With no skip of its own, LALRPOP's lexer skips white space.
fn entries(file: &File, mentions: &[(&Terminal, Mentions<'_>)]) -> Result<Vec<Entry>, Diagnostic> {
    let tiers = file.tiers.iter().zip(1..);
    let written = tiers.flat_map(|(it, tier)| {
        it.entries.iter().map(move |it| Entry { tier, written: it.clone(), cfg: Vec::new() })
    });
    let mut entries: Vec<Entry> = written.collect();
    let declared: BTreeSet<Terminal> =
        entries.iter().filter_map(|it| it.written.terminal.clone()).collect();
    let implied = |span: &Span, pattern, terminal| MatchEntry {
        comments: Comments::default(),
        span: span.clone(),
        pattern,
        terminal,
    };
    if entries.iter().all(|it| it.written.terminal.is_some()) {
        let written = implied(&file.header.span, Terminal::Regex(r"\s+".to_owned()), None);
        entries.push(Entry { tier: 0, written, cfg: Vec::new() });
    }
    for (terminal, Mentions { first, conditions, .. }) in
        mentions.iter().filter(|it| !declared.contains(it.0))
    {
        let tier = file.tiers.iter().rposition(|tier| tier.takes_the_rest).ok_or_else(|| {
            Diagnostic::error(
                (*first).clone(),
                "this token is not in the `match` block, which has no `_`",
            )
        })?;
        let cfg = (!conditions.contains(&Vec::new()))
            .then(|| any_of(&conditions.iter().map(|it| all_of(it)).collect::<Vec<_>>()));
        let written = implied(first, (*terminal).clone(), Some((*terminal).clone()));
        entries.push(Entry { tier: tier + 1, written, cfg: Vec::from_iter(cfg) });
    }
    entries.sort_by_key(|entry| entry.tier);
    Ok(entries)
}

pub(super) fn built_in(
    file: &File,
    used: &Used<'_>,
    names: &mut Names<'_>,
    caveats: &mut Vec<Diagnostic>,
) -> Result<Tokens, Diagnostic> {
    let mentions = mentions(file, used);
    let entries = entries(file, &mentions)?;
    caveats.extend(hidden_literals(&entries));
    let hosts: BTreeMap<&Terminal, &Rule> =
        mentions.iter().filter_map(|(terminal, it)| Some((*terminal, it.host?))).collect();
    let mut counts: BTreeMap<&Terminal, usize> = BTreeMap::new();
    entries
        .iter()
        .flat_map(|it| &it.written.terminal)
        .for_each(|it| *counts.entry(it).or_default() += 1);

    let mut tokens = Tokens::default();
    // A token of slr has one pattern, so several that share a name become an inline rule.
    let mut members: BTreeMap<&Terminal, (Vec<String>, &Span)> = BTreeMap::new();
    for Entry { written: MatchEntry { comments, span, pattern, terminal }, cfg, .. } in &entries {
        let text = if let Terminal::Regex(source) = pattern {
            raw(&nonempty(source))
        } else {
            pattern.to_string()
        };
        let Some(terminal) = terminal else {
            tokens.items.push(Item::line(format!("skip {text};"), comments, span));
            continue;
        };
        let is_bare = counts[terminal] == 1
            && matches!((pattern, terminal), (Terminal::Literal(_), Terminal::Literal(_)));
        let spelling = tokens.spellings.entry(terminal.clone()).or_insert_with(|| match terminal {
            _ if is_bare => text.clone(),
            Terminal::Named(name) => names.of(name).to_owned(),
            Terminal::Literal(text) if text.starts_with(char::is_alphabetic) => {
                names.pool.fresh(&text.to_uppercase())
            }
            _ => names.pool.fresh(&pattern_name(hosts.get(terminal).copied())),
        });
        let allowance = allowance(terminal, used);
        let label = match terminal {
            Terminal::Literal(_) => format!("#[label({:?})] ", terminal.to_string()),
            _ => String::new(),
        };
        let line = if is_bare
            && allowance.is_empty()
            && comments.before.is_empty()
            && comments.after.is_none()
        {
            continue;
        } else if is_bare {
            format!("{allowance}token {text};")
        } else if counts[terminal] == 1 {
            format!("{}{allowance}{label}token {spelling} = {text};", cfg_attribute(cfg))
        } else {
            let (others, _) = members.entry(terminal).or_insert((Vec::new(), span));
            others.push(names.pool.fresh(&format!("{spelling} {}", others.len() + 1)));
            format!("{allowance}{label}token {} = {text};", others[others.len() - 1])
        };
        tokens.items.push(Item::line(line, comments, span));
    }
    for (terminal, (members, span)) in members.into_iter().filter(|it| used.contains_key(it.0)) {
        let line = format!(
            "#[inline] {}: &'input str = {};",
            tokens.spellings[terminal],
            members.join(" | ")
        );
        tokens.items.push(Item::line(line, &Comments::default(), span));
    }
    Ok(tokens)
}

/// A name for a regular expression, after the rule that has it as a whole alternative.
fn pattern_name(host: Option<&Rule>) -> String {
    let Some(Rule { name, .. }) = host else { return "PATTERN".to_owned() };
    let capitals = snake_case(name).to_uppercase();
    if capitals == *name { capitals + "_TEXT" } else { capitals }
}

/// In slr a literal wins every tie, but in LALRPOP only those in its own tier or a later one.
fn hidden_literals(entries: &[Entry]) -> Vec<Diagnostic> {
    let mut caveats = Vec::new();
    for Entry { tier, written, .. } in entries {
        let Terminal::Regex(source) = &written.pattern else { continue };
        let later = entries[entries.partition_point(|it| it.tier <= *tier)..].iter();
        let mut literals = later
            .filter_map(|it| {
                if let Terminal::Literal(text) = &it.written.pattern {
                    Some((text, &it.written.span))
                } else {
                    None
                }
            })
            .peekable();
        let Some(Ok(pattern)) = literals.peek().map(|_| Regex::new(&format!("^(?:{source})$")))
        else {
            continue;
        };
        let message = format!(
            "LALRPOP never matches this literal, as `{}` comes before it; here the literal wins\n\
             If that is not what you want, remove it.",
            raw(source)
        );
        caveats.extend(
            literals
                .filter(|it| pattern.is_match(it.0))
                .map(|it| Diagnostic::warning(it.1.clone(), &message)),
        );
    }
    caveats
}
