//! The syntax tree. Its kinds and spans are those of CPython's `ast` module.
//!
//! Names, and strings with no escapes, are borrowed from the text. Names are not normalised.

#![allow(missing_docs, reason = "Python's manual describes these under the same names")]

use std::borrow::Cow;

pub use super::nodes::{ExprId, PatternId, Span, StmtId};

pub type Block = Vec<StmtId>;

#[derive(Debug)]
pub struct Stmt<'a> {
    pub kind: StmtKind<'a>,
    /// That of a definition leaves out its decorators.
    pub span: Span,
}

#[derive(Debug)]
pub enum StmtKind<'a> {
    Expr(ExprId),
    Assign { targets: Vec<ExprId>, value: ExprId },
    AugAssign { target: ExprId, op: BinaryOp, value: ExprId },
    AnnAssign { target: ExprId, annotation: ExprId, value: Option<ExprId> },
    TypeAlias { name: ExprId, type_parameters: Vec<TypeParameter<'a>>, value: ExprId },
    Assert { test: ExprId, message: Option<ExprId> },
    Pass,
    Delete(Vec<ExprId>),
    Return(Option<ExprId>),
    Raise { exception: Option<ExprId>, cause: Option<ExprId> },
    Break,
    Continue,
    Import(Vec<Alias<'a>>),
    ImportFrom(Box<ImportFrom<'a>>),
    Global(Vec<&'a str>),
    Nonlocal(Vec<&'a str>),
    // An `elif` is an `If` that stands alone in `orelse`.
    If { test: ExprId, body: Block, orelse: Block },
    While { test: ExprId, body: Block, orelse: Block },
    For(Box<For>),
    Try(Box<Try<'a>>),
    With { is_async: bool, items: Vec<WithItem>, body: Block },
    Match { subject: ExprId, cases: Vec<Case> },
    FunctionDef(Box<FunctionDef<'a>>),
    ClassDef(Box<ClassDef<'a>>),
}

/// `a.b as c`. In an [`ImportFrom`] the path is one name, which may be `*`.
#[derive(Debug)]
pub struct Alias<'a> {
    pub path: Vec<&'a str>,
    pub rename: Option<&'a str>,
    pub span: Span,
}

#[derive(Debug)]
pub struct ImportFrom<'a> {
    /// The number of leading dots.
    pub level: usize,
    pub module: Vec<&'a str>,
    pub names: Vec<Alias<'a>>,
}

#[derive(Debug)]
pub struct For {
    pub is_async: bool,
    pub target: ExprId,
    pub iter: ExprId,
    pub body: Block,
    pub orelse: Block,
}

#[derive(Debug)]
pub struct Try<'a> {
    pub body: Block,
    /// Whether the handlers are written `except*`.
    pub is_star: bool,
    pub handlers: Vec<Handler<'a>>,
    pub orelse: Block,
    pub finally: Block,
}

#[derive(Debug)]
pub struct Handler<'a> {
    pub exception: Option<ExprId>,
    pub name: Option<&'a str>,
    pub body: Block,
    pub span: Span,
}

#[derive(Debug)]
pub struct WithItem {
    pub context: ExprId,
    pub target: Option<ExprId>,
}

#[derive(Debug)]
pub struct Case {
    pub pattern: PatternId,
    pub guard: Option<ExprId>,
    pub body: Block,
}

#[derive(Debug)]
pub struct FunctionDef<'a> {
    pub decorators: Vec<ExprId>,
    pub is_async: bool,
    pub name: &'a str,
    pub type_parameters: Vec<TypeParameter<'a>>,
    pub parameters: Vec<Parameter<'a>>,
    pub returns: Option<ExprId>,
    pub body: Block,
}

#[derive(Debug)]
pub struct ClassDef<'a> {
    pub decorators: Vec<ExprId>,
    pub name: &'a str,
    pub type_parameters: Vec<TypeParameter<'a>>,
    pub arguments: Vec<Argument<'a>>,
    pub body: Block,
}

/// An entry in a list of parameters, as it is written.
#[derive(Debug)]
pub struct Parameter<'a> {
    pub kind: ParameterKind<'a>,
    pub span: Span,
}

#[derive(Debug)]
pub enum ParameterKind<'a> {
    Named { name: &'a str, annotation: Option<ExprId>, default: Option<ExprId> },
    // `/`
    EndOfPositionalOnly,
    // `*`
    StartOfKeywordOnly,
    // `*args`
    ExtraPositional { name: &'a str, annotation: Option<ExprId> },
    // `**kwargs`
    ExtraKeywords { name: &'a str, annotation: Option<ExprId> },
}

#[derive(Debug)]
pub struct TypeParameter<'a> {
    pub kind: TypeParameterKind,
    pub name: &'a str,
    pub default: Option<ExprId>,
    pub span: Span,
}

#[derive(Debug)]
pub enum TypeParameterKind {
    TypeVar { bound: Option<ExprId> },
    TypeVarTuple,
    ParamSpec,
}

#[derive(Debug)]
pub struct Expr<'a> {
    pub kind: ExprKind<'a>,
    /// It leaves out parentheses, except a tuple's or a generator's own.
    pub span: Span,
    pub is_parenthesised: bool,
}

#[derive(Debug)]
pub enum ExprKind<'a> {
    Name(&'a str),
    Constant(Constant<'a>),
    JoinedStr(Vec<FStringPart<'a>>),
    Tuple(Vec<ExprId>),
    List(Vec<ExprId>),
    Set(Vec<ExprId>),
    Dict(Vec<DictItem>),
    GeneratorExp { element: ExprId, clauses: Vec<Clause> },
    ListComp { element: ExprId, clauses: Vec<Clause> },
    SetComp { element: ExprId, clauses: Vec<Clause> },
    DictComp { key: ExprId, value: ExprId, clauses: Box<[Clause]> },
    Attribute { value: ExprId, name: &'a str },
    Subscript { value: ExprId, index: ExprId },
    Slice { lower: Option<ExprId>, upper: Option<ExprId>, step: Option<ExprId> },
    Call { function: ExprId, arguments: Vec<Argument<'a>> },
    Await(ExprId),
    UnaryOp { op: UnaryOp, operand: ExprId },
    BinOp { left: ExprId, op: BinaryOp, right: ExprId },
    Compare { left: ExprId, rest: Vec<(CompareOp, ExprId)> },
    BoolOp { op: BoolOp, values: Vec<ExprId> },
    IfExp { body: ExprId, test: ExprId, orelse: ExprId },
    Lambda { parameters: Vec<Parameter<'a>>, body: ExprId },
    NamedExpr { target: ExprId, value: ExprId },
    Starred(ExprId),
    Yield(Option<ExprId>),
    YieldFrom(ExprId),
}

#[derive(Debug, PartialEq)]
pub enum Constant<'a> {
    None,
    Bool(bool),
    Ellipsis,
    Int(u64),
    /// An integer past 64 bits, in the form that crates for big numbers read.
    BigInt {
        radix: u32,
        digits: Box<str>,
    },
    Float(f64),
    Imaginary(f64),
    /// `\N{...}` stays as it is written. A surrogate, which no `str` can hold, becomes U+FFFD.
    Str(Cow<'a, str>),
    Bytes(Cow<'a, [u8]>),
}

#[derive(Debug)]
pub enum FStringPart<'a> {
    Text(Cow<'a, str>),
    Field(Field<'a>),
}

/// `{value=!r:format}`
#[derive(Debug)]
pub struct Field<'a> {
    pub value: ExprId,
    /// With `=`, the source that is shown before the value.
    pub echo: Option<&'a str>,
    pub conversion: Option<Conversion>,
    pub format: Option<Vec<FStringPart<'a>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conversion {
    Str,
    Repr,
    Ascii,
}

#[derive(Debug)]
pub enum DictItem {
    Pair { key: ExprId, value: ExprId },
    Unpacked(ExprId),
}

/// A `for` in a comprehension, with the `if`s that follow it.
#[derive(Debug)]
pub struct Clause {
    pub is_async: bool,
    pub target: ExprId,
    pub iter: ExprId,
    pub conditions: Vec<ExprId>,
}

#[derive(Debug)]
pub enum Argument<'a> {
    // It may be `Starred`.
    Positional(ExprId),
    Keyword { name: &'a str, value: ExprId, span: Span },
    // `**value`
    Unpacked(ExprId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Not,
    Invert,
    Plus,
    Minus,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    BitOr,
    BitXor,
    BitAnd,
    LShift,
    RShift,
    Add,
    Sub,
    Mult,
    MatMult,
    Div,
    FloorDiv,
    Mod,
    Pow,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompareOp {
    Eq,
    NotEq,
    Lt,
    LtE,
    Gt,
    GtE,
    Is,
    IsNot,
    In,
    NotIn,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoolOp {
    And,
    Or,
}

#[derive(Debug)]
pub struct Pattern<'a> {
    pub kind: PatternKind<'a>,
    pub span: Span,
}

/// Where a name is optional, `_` is `None`.
#[derive(Debug)]
pub enum PatternKind<'a> {
    Value(ExprId),
    Singleton(Constant<'a>),
    Sequence(Vec<PatternId>),
    Star(Option<&'a str>),
    Mapping { pairs: Vec<(ExprId, PatternId)>, rest: Option<&'a str> },
    Class { class: ExprId, positional: Vec<PatternId>, keywords: Vec<(&'a str, PatternId)> },
    As { pattern: Option<PatternId>, name: Option<&'a str> },
    Or(Vec<PatternId>),
}
