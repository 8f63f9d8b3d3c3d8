//! The syntax tree. Names borrow from the source; one that a repair made up is empty.
//!
//! Dropping, printing or walking a tree recurses, so its depth needs a bound. The grammar's
//! `max_depth` gives one for all that nests on the parser's stack. Chains such as `1+1+1` and
//! `a.b.c` do not nest there, so here they are lists, and may be as long as Lua lets them be.

use std::{borrow::Cow, ops::Range};

pub(crate) type Block<'a> = Vec<Statement<'a>>;

/// Lua's strings are any bytes.
pub(crate) type Bytes<'a> = Cow<'a, [u8]>;

#[derive(Debug, PartialEq)]
pub(crate) struct Statement<'a> {
    pub(crate) kind: StatementKind<'a>,
    pub(crate) span: Range<usize>,
}

#[derive(Debug, PartialEq)]
pub(crate) enum StatementKind<'a> {
    Empty,
    Assign { targets: Vec<Expr<'a>>, values: Vec<Expr<'a>> },
    Call(Expr<'a>),
    Label(&'a str),
    Break,
    Goto(&'a str),
    Do(Block<'a>),
    While { condition: Expr<'a>, body: Block<'a> },
    Repeat { body: Block<'a>, until: Expr<'a> },
    If { branches: Vec<(Expr<'a>, Block<'a>)>, otherwise: Option<Block<'a>> },
    NumericFor { name: &'a str, range: Box<ForRange<'a>>, body: Block<'a> },
    GenericFor { names: Vec<&'a str>, values: Vec<Expr<'a>>, body: Block<'a> },
    Function { path: Vec<&'a str>, method: Option<&'a str>, function: Function<'a> },
    LocalFunction { name: &'a str, function: Function<'a> },
    Local { names: Vec<(&'a str, Option<Attribute>)>, values: Vec<Expr<'a>> },
    Return(Vec<Expr<'a>>),
}

#[derive(Debug, PartialEq)]
pub(crate) struct ForRange<'a> {
    pub(crate) start: Expr<'a>,
    pub(crate) limit: Expr<'a>,
    pub(crate) step: Option<Expr<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Attribute {
    Const,
    Close,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Function<'a> {
    pub(crate) parameters: Vec<&'a str>,
    pub(crate) is_variadic: bool,
    pub(crate) body: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Expr<'a> {
    Nil,
    Bool(bool),
    Number(Number),
    String(Bytes<'a>),
    Varargs,
    Name(&'a str),
    Function(Box<Function<'a>>),
    Table(Vec<Field<'a>>),
    /// Parentheses matter: they cut a list of results down to one.
    Parenthesised(Box<Expr<'a>>),
    Unary(UnaryOp, Box<Expr<'a>>),
    /// Each operation applies to the result so far: `a*b + c*d` is `a`, `* b`, `+ (c*d)`.
    Operations(Box<Expr<'a>>, Vec<(BinaryOp, Expr<'a>)>),
    /// Likewise each suffix: `a.b(c)` is `a`, `.b`, `(c)`.
    Suffixed(Box<Expr<'a>>, Vec<Suffix<'a>>),
}

impl<'a> Expr<'a> {
    pub(super) fn binary(self, op: BinaryOp, right: Self) -> Self {
        let (first, mut operations) = match self {
            Self::Operations(first, operations) => (first, operations),
            first => (Box::new(first), Vec::with_capacity(1)),
        };
        operations.push((op, right));
        Self::Operations(first, operations)
    }

    pub(super) fn suffixed(self, suffix: Suffix<'a>) -> Self {
        let (first, mut suffixes) = match self {
            Self::Suffixed(first, suffixes) => (first, suffixes),
            first => (Box::new(first), Vec::with_capacity(1)),
        };
        suffixes.push(suffix);
        Self::Suffixed(first, suffixes)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Number {
    Integer(i64),
    Float(f64),
}

#[derive(Debug, PartialEq)]
pub(crate) enum Suffix<'a> {
    Field(&'a str),
    Index(Expr<'a>),
    Call { method: Option<&'a str>, arguments: Vec<Expr<'a>> },
}

/// An entry of a table constructor.
#[derive(Debug, PartialEq)]
pub(crate) enum Field<'a> {
    Positional(Expr<'a>),
    Named(&'a str, Expr<'a>),
    Keyed(Expr<'a>, Expr<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum UnaryOp {
    Not,
    Length,
    Negate,
    BitNot,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum BinaryOp {
    Or,
    And,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    NotEqual,
    Equal,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concatenate,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}
