//! What the grammar lets through and then refuses, because that gives a better message.
//!
//! A target looks like an expression until the `=` after it, so it is read as one. Arguments and
//! parameters are read in any order.

use std::ops::Range;

use slr::Reporter;

use super::Nodes;
use super::ast::{Argument, Constant, ExprId, ExprKind, Parameter, ParameterKind};

/// What is done to a target.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Use {
    Assign,
    Delete,
    Update,
    Annotate,
}

/// The value, or after reporting why there is none, `None`.
pub(super) fn reported<T>(
    result: Result<T, &'static str>,
    span: Range<usize>,
    report: &Reporter,
) -> Option<T> {
    result.map_err(|problem| report.error(span, problem)).ok()
}

/// Returns `target`, having reported the parts of it that cannot be used so.
pub(super) fn target(nodes: &Nodes<'_>, target: ExprId, usage: Use, report: &Reporter) -> ExprId {
    let (mut next, mut waiting) = (Some(target), Vec::new());
    while let Some(id) = next {
        match (&nodes[id].kind, usage) {
            (ExprKind::Name(_) | ExprKind::Attribute { .. } | ExprKind::Subscript { .. }, _) => {}
            (ExprKind::Tuple(items) | ExprKind::List(items), Use::Assign | Use::Delete) => {
                waiting.extend(items.iter().rev());
            }
            (ExprKind::Starred(inner), Use::Assign) => waiting.push(*inner),
            // It was inserted by a repair, whose error is already reported.
            _ if nodes[id].span.range().is_empty() => {}
            (kind, _) => {
                let verb = match usage {
                    Use::Assign => "assign to",
                    Use::Delete => "delete",
                    Use::Update => "use augmented assignment on",
                    Use::Annotate => "annotate",
                };
                report.error(nodes[id].span.range(), format!("cannot {verb} {}", describe(kind)));
            }
        }
        next = waiting.pop();
    }
    target
}

fn describe(kind: &ExprKind<'_>) -> &'static str {
    match kind {
        ExprKind::Constant(Constant::None | Constant::Bool(_)) => "a keyword",
        ExprKind::Constant(_) | ExprKind::JoinedStr(_) => "a literal",
        ExprKind::Tuple(_) => "a tuple",
        ExprKind::List(_) => "a list",
        ExprKind::Set(_) => "a set",
        ExprKind::Dict(_) => "a dictionary",
        ExprKind::GeneratorExp { .. } => "a generator",
        ExprKind::ListComp { .. } | ExprKind::SetComp { .. } | ExprKind::DictComp { .. } => {
            "a comprehension"
        }
        ExprKind::Call { .. } => "a call",
        ExprKind::Compare { .. } => "a comparison",
        ExprKind::Lambda { .. } => "a lambda",
        ExprKind::Starred(_) => "a starred expression",
        _ => "an expression",
    }
}

pub(super) fn arguments(nodes: &Nodes<'_>, arguments: &[Argument<'_>], report: &Reporter) {
    let (mut has_keyword, mut has_unpacked) = (false, false);
    for argument in arguments {
        match *argument {
            Argument::Keyword { .. } => has_keyword = true,
            Argument::Unpacked(_) => has_unpacked = true,
            Argument::Positional(id) if has_unpacked => {
                report.error(nodes[id].span.range(), "only keyword arguments can follow `**`");
            }
            Argument::Positional(id) => {
                if has_keyword && !matches!(nodes[id].kind, ExprKind::Starred(_)) {
                    let problem = "a positional argument cannot follow a keyword argument";
                    report.error(nodes[id].span.range(), problem);
                }
            }
        }
    }
}

pub(super) fn parameters(parameters: &[Parameter<'_>], report: &Reporter) {
    use ParameterKind::*;

    let (mut has_default, mut has_slash, mut has_star) = (false, false, false);
    for (at, Parameter { kind, span }) in parameters.iter().enumerate() {
        let next = parameters.get(at + 1).map(|next| &next.kind);
        let problem = match kind {
            Named { default: None, .. } if has_default && !has_star => {
                Some("this parameter needs a default, as an earlier one has one")
            }
            EndOfPositionalOnly if has_slash => Some("there can be only one `/`"),
            EndOfPositionalOnly if has_star => Some("`/` must come before `*`"),
            EndOfPositionalOnly if at == 0 => Some("`/` needs a parameter before it"),
            StartOfKeywordOnly | ExtraPositional { .. } if has_star => {
                Some("there can be only one `*`")
            }
            StartOfKeywordOnly if !matches!(next, Some(Named { .. })) => {
                Some("a bare `*` needs a named parameter after it")
            }
            ExtraKeywords { .. } if next.is_some() => Some("a `**` parameter must be the last"),
            _ => None,
        };
        if let Some(problem) = problem {
            report.error(span.range(), problem);
        }
        has_default |= matches!(kind, Named { default: Some(_), .. });
        has_slash |= matches!(kind, EndOfPositionalOnly);
        has_star |= matches!(kind, StartOfKeywordOnly | ExtraPositional { .. });
    }
}

/// To Python, the first colon outside brackets in a replacement field begins its format.
pub(super) fn field(nodes: &Nodes<'_>, value: ExprId, report: &Reporter) {
    let (mut next, mut waiting) = (Some(value), Vec::new());
    while let Some(id) = next {
        match &nodes[id].kind {
            _ if nodes[id].is_parenthesised => {}
            ExprKind::Lambda { .. } => {
                report.error(nodes[id].span.range(), "a lambda in an f-string needs parentheses");
            }
            ExprKind::Tuple(items) => waiting.extend(items.iter().rev()),
            ExprKind::IfExp { orelse: last, .. }
            | ExprKind::Yield(Some(last))
            | ExprKind::YieldFrom(last) => waiting.push(*last),
            _ => {}
        }
        next = waiting.pop();
    }
}

/// Reports a part of a complex number in a pattern, such as `1 + 2j`, that is of the wrong sort.
pub(super) fn complex(nodes: &Nodes<'_>, real: ExprId, imaginary: ExprId, report: &Reporter) {
    let is_imaginary = |id: ExprId| {
        let number =
            if let ExprKind::UnaryOp { operand, .. } = nodes[id].kind { operand } else { id };
        matches!(nodes[number].kind, ExprKind::Constant(Constant::Imaginary(_)))
    };
    if is_imaginary(real) {
        report.error(nodes[real].span.range(), "a complex number begins with its real part");
    } else if !is_imaginary(imaginary) {
        report.error(nodes[imaginary].span.range(), "a pattern can add only an imaginary number");
    }
}

/// Returns `dotted`, a name such as `a.b.c` in a pattern, which must not begin with `_`.
pub(super) fn not_wildcard(nodes: &Nodes<'_>, dotted: ExprId, report: &Reporter) -> ExprId {
    let mut first = &nodes[dotted];
    while let ExprKind::Attribute { value, .. } = first.kind {
        first = &nodes[value];
    }
    if matches!(first.kind, ExprKind::Name("_")) {
        report.error(first.span.range(), "in a pattern, `_` is the wildcard and not a name");
    }
    dotted
}
