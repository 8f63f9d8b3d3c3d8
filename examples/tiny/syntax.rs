//! TINY's grammar and its syntax tree.
//!
//! Running or dropping a tree recurses, so its depth needs a bound, and it grows in two ways.
//! Statements nest on the parser's stack, which `max_depth` limits. But `1+1+1+...` makes a deep
//! tree on a shallow stack, so each expression also knows its height.

use slr::slr_grammar;

const MAX_HEIGHT: usize = 1000;

pub(crate) enum Statement<'a> {
    If { test: Test<'a>, then: Vec<Self>, otherwise: Vec<Self> },
    Repeat { body: Vec<Self>, until: Test<'a> },
    Assign(&'a str, Expr<'a>),
    Read(&'a str),
    Write(Expr<'a>),
}

/// TINY has no Boolean values: a comparison can only be the test of `if` or `repeat`.
pub(crate) enum Test<'a> {
    Less(Expr<'a>, Expr<'a>),
    Equal(Expr<'a>, Expr<'a>),
}

pub(crate) enum Expr<'a> {
    Number(i64),
    Variable(&'a str),
    Binary { op: Op, operands: Box<[Self; 2]>, height: usize },
}

#[derive(Clone, Copy)]
pub(crate) enum Op {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Expr<'_> {
    fn binary(left: Self, op: Op, right: Self) -> Result<Self, String> {
        let height = left.height().max(right.height()) + 1;
        if height > MAX_HEIGHT {
            return Err(format!("this expression is more than {MAX_HEIGHT} operations deep"));
        }
        Ok(Self::Binary { op, operands: Box::new([left, right]), height })
    }

    fn height(&self) -> usize {
        match self {
            Self::Binary { height, .. } => *height,
            Self::Number(_) | Self::Variable(_) => 0,
        }
    }
}

slr_grammar! {
    #![max_depth(1000)]

    skip r"\s+";
    skip r"\{[^}]*\}";
    #[label("a name")]
    token NAME = r"[A-Za-z]+";
    #[label("a number")]
    token NUMBER: i64 = digits:r"[0-9]+" { digits.parse()? };

    /// Parses a TINY program.
    pub(crate) Program: Vec<Statement<'input>> = Statements;

    Statements: Vec<Statement<'input>> = Statement+ % ";";

    #[label("a statement")]
    Statement: Statement<'input> =
        | "if" test:Test "then" then:Statements otherwise:("else" Statements)? "end" {
            Statement::If { test, then, otherwise: otherwise.unwrap_or_default() }
        }
        | "repeat" body:Statements "until" until:Test { Statement::Repeat { body, until } }
        | name:NAME ":=" value:Sum { Statement::Assign(name, value) }
        | "read" name:NAME { Statement::Read(name) }
        | "write" value:Sum { Statement::Write(value) };

    #[label("a comparison")]
    Test: Test<'input> =
        | left:Sum "<" right:Sum { Test::Less(left, right) }
        | left:Sum "=" right:Sum { Test::Equal(left, right) }
        | "(" Test ")";

    // One rule with parameters serves each level of left-associative operators.
    Level<Operator, Operand>: Expr<'input> =
        | left:Level<Operator, Operand> op:Operator right:Operand { Expr::binary(left, op, right)? }
        | Operand;

    #[label("an expression")]
    Sum: Expr<'input> = Level<AddOp, Term>;
    #[label("an expression")]
    Term: Expr<'input> = Level<MulOp, Factor>;
    #[label("an expression")]
    Factor: Expr<'input> =
        | number:NUMBER { Expr::Number(number) }
        | name:NAME { Expr::Variable(name) }
        | "(" Sum ")";

    AddOp: Op = "+" { Op::Add } | "-" { Op::Subtract };
    MulOp: Op = "*" { Op::Multiply } | "/" { Op::Divide };
}
