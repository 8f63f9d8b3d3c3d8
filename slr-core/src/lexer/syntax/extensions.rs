//! What `regex-syntax` cannot parse: `(?=X)`, `(?!X)` and `(?&NAME)`.
//!
//! Its parser says where it meets one, and so nothing here needs to know of classes, escapes or
//! comments. Each is rewritten as a plain group of the same length, and mended in the tree.

use std::fmt::Display;

use regex_syntax::ast::parse::ParserBuilder;
use regex_syntax::ast::{Ast, CaptureName, ErrorKind, Group, GroupKind, Span};

use crate::lexer::Dialect;

/// The names of the groups that stand for lookahead. No other group can have them.
pub(super) const FOLLOWED: &str = "(?=";
pub(super) const NOT_FOLLOWED: &str = "(?!";

/// The deepest nesting in one pattern, and with the named ones in it. Later passes recurse that far.
const MAX_NESTING: u32 = 100;
const MAX_TOTAL_NESTING: usize = 250;
/// The most bytes parsed for one pattern, not counting one pass over its own text.
const MAX_WORK: usize = 2_000_000;
/// What each use of a name counts for besides its text.
const WORK_PER_USE: usize = 200;

enum Extension {
    Lookahead(&'static str),
    Name(String),
}

/// The offset of each rewritten group, ascending, and what it was.
type Extensions = Vec<(usize, Extension)>;

/// The tree of `source` with named patterns put in, and whether there were any.
pub(super) fn parse(source: &str, dialect: &Dialect) -> Result<(Ast, bool), String> {
    let mut expander = Expander { dialect, open: Vec::new(), work: 0, uses_names: false };
    Ok((expander.expand(source, 0)?, expander.uses_names))
}

pub(in crate::lexer) fn names_in(source: &str) -> Result<Vec<String>, String> {
    if !source.contains("(?&") {
        return Ok(Vec::new());
    }
    let name =
        |(_, extension)| if let Extension::Name(name) = extension { Some(name) } else { None };
    Ok(parse_plainly(source, &mut 0)?.1.into_iter().filter_map(name).collect())
}

/// The tree of `source`, with plain groups in place of the extensions.
fn parse_plainly(source: &str, work: &mut usize) -> Result<(Ast, Extensions), String> {
    let (mut plain, mut extensions) = (source.to_owned(), Vec::new());
    loop {
        let error = match ParserBuilder::new().nest_limit(MAX_NESTING).build().parse(&plain) {
            Ok(ast) => return Ok((ast, extensions)),
            Err(error) => error,
        };
        let at = error.span().start.offset;
        let fail = |problem: &dyn Display| underlined(problem, source, error.span());
        let (group, extension) = match error.kind() {
            ErrorKind::UnsupportedLookAround => {
                let kind =
                    [FOLLOWED, NOT_FOLLOWED].into_iter().find(|it| plain[at..].starts_with(it));
                (at, Extension::Lookahead(kind.ok_or_else(|| fail(&"a token cannot look behind"))?))
            }
            ErrorKind::FlagUnrecognized
                if plain[..at].ends_with("(?") && plain[at..].starts_with('&') =>
            {
                let is_name = |name: &&str| {
                    !name.is_empty() && name.chars().all(|it| it == '_' || it.is_alphanumeric())
                };
                let name = plain[at + 1..].split_once(')').map(|halves| halves.0).filter(is_name);
                let name = name.ok_or_else(|| fail(&"a named pattern is used as `(?&NAME)`"))?;
                (at - 2, Extension::Name(name.to_owned()))
            }
            problem => return Err(fail(problem)),
        };
        spend(work, at)?;
        plain.replace_range(group + 2..group + 3, ":");
        extensions.push((group, extension));
    }
}

fn spend(work: &mut usize, more: usize) -> Result<(), String> {
    *work += more;
    if *work > MAX_WORK {
        return Err("it has too many lookaheads and uses of named patterns".to_owned());
    }
    Ok(())
}

struct Expander<'a> {
    dialect: &'a Dialect,
    /// The named patterns that are being put in.
    open: Vec<&'a str>,
    work: usize,
    uses_names: bool,
}

impl Expander<'_> {
    fn expand(&mut self, source: &str, depth: usize) -> Result<Ast, String> {
        let (mut ast, extensions) = parse_plainly(source, &mut self.work)?;
        self.mend(&mut ast, &extensions, depth)?;
        Ok(ast)
    }

    fn mend(&mut self, ast: &mut Ast, extensions: &Extensions, depth: usize) -> Result<(), String> {
        if depth > MAX_TOTAL_NESTING {
            return Err("its named patterns nest too deeply".to_owned());
        }
        if let Ast::Group(group) = ast {
            let found = extensions.binary_search_by_key(&group.span.start.offset, |it| it.0);
            match found.ok().map(|at| &extensions[at].1) {
                Some(Extension::Name(name)) => {
                    *group.ast = self.named(name, depth + 1)?;
                    return Ok(());
                }
                Some(&Extension::Lookahead(kind)) => {
                    let name = CaptureName { span: group.span, name: kind.to_owned(), index: 0 };
                    group.kind = GroupKind::CaptureName { starts_with_p: false, name };
                }
                None => {}
            }
        }
        parts(ast).iter_mut().try_for_each(|part| self.mend(part, extensions, depth + 1))
    }

    fn named(&mut self, name: &str, depth: usize) -> Result<Ast, String> {
        let (name, source) = (self.dialect.named.get_key_value(name))
            .ok_or_else(|| format!("there is no pattern `{name}`"))?;
        if self.open.contains(&name.as_str()) {
            return Err(format!("the pattern `{name}` holds itself"));
        }
        spend(&mut self.work, WORK_PER_USE + source.len())?;
        self.uses_names = true;
        self.open.push(name);
        let ast = self.expand(source, depth);
        self.open.pop();
        ast
    }
}

fn parts(ast: &mut Ast) -> &mut [Ast] {
    match ast {
        Ast::Repetition(repetition) => std::slice::from_mut(&mut repetition.ast),
        Ast::Group(group) => std::slice::from_mut(&mut group.ast),
        Ast::Alternation(choice) => &mut choice.asts,
        Ast::Concat(sequence) => &mut sequence.asts,
        _ => &mut [],
    }
}

/// Begins each branch with an empty group that is like no other. The translator would otherwise
/// take common prefixes out of choices, and what is lazy depends on the branches as written.
pub(super) fn keep_branches_apart(ast: &mut Ast, groups: &mut u32) {
    parts(ast).iter_mut().for_each(|part| keep_branches_apart(part, groups));
    let Ast::Alternation(choice) = ast else { return };
    for branch in &mut choice.asts {
        *groups += 1;
        let (span, kind) = (*branch.span(), GroupKind::CaptureIndex(u32::MAX - *groups));
        let mark = Ast::group(Group { span, kind, ast: Box::new(Ast::empty(span)) });
        let asts = vec![mark, std::mem::replace(branch, Ast::empty(span))];
        *branch = Ast::concat(regex_syntax::ast::Concat { span, asts });
    }
}

/// `problem`, and the line of `source` that it is in.
pub(super) fn underlined(problem: &dyn Display, source: &str, span: &Span) -> String {
    let line = source.lines().nth(span.start.line - 1).unwrap_or_default();
    let length = if span.is_one_line() { span.end.column - span.start.column } else { 1 };
    let (indent, carets) = (" ".repeat(span.start.column - 1), "^".repeat(length.max(1)));
    format!("{problem}\n    {line}\n    {indent}{carets}")
}
