//! Lists a tree's nodes under CPython's names for them, so that the two parsers can be compared.

use crate::syntax::Nodes;
use crate::syntax::ast::{ExprKind, PatternKind, Span, StmtKind};

/// A line `Kind start end` for each statement, expression and pattern.
pub(crate) fn outline(nodes: &Nodes<'_>) -> String {
    let stmts = nodes.stmts.iter().map(|node| (stmt_name(&node.kind), node.span));
    let exprs = nodes.exprs.iter().map(|node| (expr_name(&node.kind), node.span));
    let patterns = nodes.patterns.iter().map(|node| (pattern_name(&node.kind), node.span));
    let line = |(name, Span { start, end })| format!("{name} {start} {end}\n");
    stmts.chain(exprs).chain(patterns).map(line).collect()
}

fn stmt_name(kind: &StmtKind<'_>) -> &'static str {
    match kind {
        StmtKind::Expr(_) => "Expr",
        StmtKind::Assign { .. } => "Assign",
        StmtKind::AugAssign { .. } => "AugAssign",
        StmtKind::AnnAssign { .. } => "AnnAssign",
        StmtKind::TypeAlias { .. } => "TypeAlias",
        StmtKind::Assert { .. } => "Assert",
        StmtKind::Pass => "Pass",
        StmtKind::Delete(_) => "Delete",
        StmtKind::Return(_) => "Return",
        StmtKind::Raise { .. } => "Raise",
        StmtKind::Break => "Break",
        StmtKind::Continue => "Continue",
        StmtKind::Import(_) => "Import",
        StmtKind::ImportFrom(_) => "ImportFrom",
        StmtKind::Global(_) => "Global",
        StmtKind::Nonlocal(_) => "Nonlocal",
        StmtKind::If { .. } => "If",
        StmtKind::While { .. } => "While",
        StmtKind::For(stmt) if stmt.is_async => "AsyncFor",
        StmtKind::For(_) => "For",
        StmtKind::Try(stmt) if stmt.is_star => "TryStar",
        StmtKind::Try(_) => "Try",
        StmtKind::With { is_async: true, .. } => "AsyncWith",
        StmtKind::With { .. } => "With",
        StmtKind::Match { .. } => "Match",
        StmtKind::FunctionDef(stmt) if stmt.is_async => "AsyncFunctionDef",
        StmtKind::FunctionDef(_) => "FunctionDef",
        StmtKind::ClassDef(_) => "ClassDef",
    }
}

fn expr_name(kind: &ExprKind<'_>) -> &'static str {
    match kind {
        ExprKind::Name(_) => "Name",
        ExprKind::Constant(_) => "Constant",
        ExprKind::JoinedStr(_) => "JoinedStr",
        ExprKind::Tuple(_) => "Tuple",
        ExprKind::List(_) => "List",
        ExprKind::Set(_) => "Set",
        ExprKind::Dict(_) => "Dict",
        ExprKind::GeneratorExp { .. } => "GeneratorExp",
        ExprKind::ListComp { .. } => "ListComp",
        ExprKind::SetComp { .. } => "SetComp",
        ExprKind::DictComp { .. } => "DictComp",
        ExprKind::Attribute { .. } => "Attribute",
        ExprKind::Subscript { .. } => "Subscript",
        ExprKind::Slice { .. } => "Slice",
        ExprKind::Call { .. } => "Call",
        ExprKind::Await(_) => "Await",
        ExprKind::UnaryOp { .. } => "UnaryOp",
        ExprKind::BinOp { .. } => "BinOp",
        ExprKind::Compare { .. } => "Compare",
        ExprKind::BoolOp { .. } => "BoolOp",
        ExprKind::IfExp { .. } => "IfExp",
        ExprKind::Lambda { .. } => "Lambda",
        ExprKind::NamedExpr { .. } => "NamedExpr",
        ExprKind::Starred(_) => "Starred",
        ExprKind::Yield(_) => "Yield",
        ExprKind::YieldFrom(_) => "YieldFrom",
    }
}

fn pattern_name(kind: &PatternKind<'_>) -> &'static str {
    match kind {
        PatternKind::Value(_) => "MatchValue",
        PatternKind::Singleton(_) => "MatchSingleton",
        PatternKind::Sequence(_) => "MatchSequence",
        PatternKind::Star(_) => "MatchStar",
        PatternKind::Mapping { .. } => "MatchMapping",
        PatternKind::Class { .. } => "MatchClass",
        PatternKind::As { .. } => "MatchAs",
        PatternKind::Or(_) => "MatchOr",
    }
}
