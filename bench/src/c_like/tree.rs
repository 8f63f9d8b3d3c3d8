//! The tree that every contender builds.

#[derive(Debug, PartialEq)]
pub struct Function<'input> {
    pub returns: Type,
    pub name: &'input str,
    pub parameters: Vec<Variable<'input>>,
    pub body: Block<'input>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Type {
    Int,
    Char,
    Void,
}

/// What a parameter or a declaration introduces.
pub type Variable<'input> = (Type, &'input str);

pub type Block<'input> = Vec<Statement<'input>>;

#[derive(Debug, PartialEq)]
pub enum Statement<'input> {
    Declare(Variable<'input>, Option<Expr<'input>>),
    /// Any expression may stand on the left. As in most compilers, a later pass would check it.
    Assign(Expr<'input>, Expr<'input>),
    Expr(Expr<'input>),
    /// The second block is empty if there is no `else`, and is one `If` after `else if`.
    If(Expr<'input>, Block<'input>, Block<'input>),
    While(Expr<'input>, Block<'input>),
    Return(Option<Expr<'input>>),
    Break,
}

#[derive(Debug, PartialEq)]
pub enum Expr<'input> {
    Number(i64),
    /// As it was written, quotes and escapes included.
    String(&'input str),
    Name(&'input str),
    Call(&'input str, Vec<Expr<'input>>),
    Index(&'input str, Box<Expr<'input>>),
    Negate(Box<Expr<'input>>),
    Not(Box<Expr<'input>>),
    Binary(Box<Expr<'input>>, Operator, Box<Expr<'input>>),
}

/// The binary operators, loosest first. All group to the left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Or,
    And,
    BitOr,
    BitAnd,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

pub(super) fn binary<'input>(
    left: Expr<'input>,
    operator: Operator,
    right: Expr<'input>,
) -> Expr<'input> {
    Expr::Binary(Box::new(left), operator, Box::new(right))
}
