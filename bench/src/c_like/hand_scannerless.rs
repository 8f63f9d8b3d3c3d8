//! Recursive descent straight on the bytes, with precedence climbing.
//!
//! With no lexer, a byte is tested only for what may come next, and no token is made and then tested
//! again. Each token takes the white space after it.

use super::token::is_keyword;
use super::tree::{Block, Expr, Function, Operator, Statement, Type, Variable, binary};
use crate::support::bytes::{end_of_gap, is_in_word};
use crate::support::cursor::Cursor;

pub(super) fn parse(input: &str) -> Option<Vec<Function<'_>>> {
    let mut parser = Parser(Cursor::new(input));
    parser.advance(0);
    let mut functions = Vec::new();
    while parser.0.peek().is_some() {
        let (returns, name) = parser.variable()?;
        let parameters = parser.list(Parser::variable)?;
        functions.push(Function { returns, name, parameters, body: parser.block()? });
    }
    Some(functions)
}

struct Parser<'input>(Cursor<'input>);

impl<'input> Parser<'input> {
    /// Moves past `length` bytes, and the white space and comments after them.
    #[inline]
    fn advance(&mut self, length: usize) {
        self.0.position = end_of_gap(self.0.text, self.0.position + length);
    }

    #[inline]
    fn expect(&mut self, byte: u8) -> Option<()> {
        (self.0.peek()? == byte).then(|| self.advance(1))
    }

    #[inline]
    fn eat(&mut self, byte: u8) -> bool {
        self.expect(byte).is_some()
    }

    #[inline]
    fn token(
        &mut self,
        scan: impl FnOnce(&mut Cursor<'input>) -> Option<()>,
    ) -> Option<&'input str> {
        self.0.slice(scan).inspect(|_| self.advance(0))
    }

    #[inline]
    fn word(&mut self) -> Option<&'input str> {
        self.0.peek().filter(|byte| !byte.is_ascii_digit())?;
        self.token(|cursor| cursor.pass(is_in_word).then_some(()))
    }

    #[inline]
    fn keyword(&mut self, keyword: &str) -> bool {
        let rest = self.0.text.as_bytes()[self.0.position..].strip_prefix(keyword.as_bytes());
        let found = rest.is_some_and(|rest| !rest.first().copied().is_some_and(is_in_word));
        if found {
            self.advance(keyword.len());
        }
        found
    }

    #[inline]
    fn name(&mut self) -> Option<&'input str> {
        self.word().filter(|word| !is_keyword(word))
    }

    #[inline]
    fn ty(&mut self) -> Option<Type> {
        match self.0.peek()? {
            b'i' if self.keyword("int") => Some(Type::Int),
            b'c' if self.keyword("char") => Some(Type::Char),
            b'v' if self.keyword("void") => Some(Type::Void),
            _ => None,
        }
    }

    fn variable(&mut self) -> Option<Variable<'input>> {
        Some((self.ty()?, self.name()?))
    }

    /// Reads items in parentheses, with commas between them.
    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        self.expect(b'(')?;
        let mut items = Vec::new();
        if self.eat(b')') {
            return Some(items);
        }
        loop {
            items.push(item(self)?);
            if !self.eat(b',') {
                return self.eat(b')').then_some(items);
            }
        }
    }

    fn block(&mut self) -> Option<Block<'input>> {
        self.expect(b'{')?;
        let mut statements = Vec::new();
        while !self.eat(b'}') {
            statements.push(self.statement()?);
        }
        Some(statements)
    }

    fn statement(&mut self) -> Option<Statement<'input>> {
        let statement = if self.keyword("if") {
            return self.after_if();
        } else if self.keyword("while") {
            return Some(Statement::While(self.parenthesized()?, self.block()?));
        } else if self.keyword("return") {
            Statement::Return(if self.0.peek()? == b';' { None } else { Some(self.expr()?) })
        } else if self.keyword("break") {
            Statement::Break
        } else if let Some(ty) = self.ty() {
            let variable = (ty, self.name()?);
            Statement::Declare(variable, if self.eat(b'=') { Some(self.expr()?) } else { None })
        } else {
            let expr = self.expr()?;
            if self.eat(b'=') {
                Statement::Assign(expr, self.expr()?)
            } else {
                Statement::Expr(expr)
            }
        };
        self.expect(b';')?;
        Some(statement)
    }

    fn after_if(&mut self) -> Option<Statement<'input>> {
        let condition = self.parenthesized()?;
        let then = self.block()?;
        let otherwise = if !self.keyword("else") {
            Vec::new()
        } else if self.keyword("if") {
            vec![self.after_if()?]
        } else {
            self.block()?
        };
        Some(Statement::If(condition, then, otherwise))
    }

    fn parenthesized(&mut self) -> Option<Expr<'input>> {
        self.expect(b'(')?;
        let expr = self.expr()?;
        self.expect(b')')?;
        Some(expr)
    }

    fn expr(&mut self) -> Option<Expr<'input>> {
        self.expr_above(0)
    }

    /// Reads an expression whose operators all have a level above `floor`.
    fn expr_above(&mut self, floor: u8) -> Option<Expr<'input>> {
        let mut left = self.operand()?;
        while let Some((operator, level, length)) = self.infix()
            && level > floor
        {
            self.advance(length);
            left = binary(left, operator, self.expr_above(level)?);
        }
        Some(left)
    }

    /// The binary operator that comes next, its level, and its length.
    #[inline]
    fn infix(&self) -> Option<(Operator, u8, usize)> {
        Some(match self.0.text.as_bytes()[self.0.position..] {
            [b'|', b'|', ..] => (Operator::Or, 1, 2),
            [b'&', b'&', ..] => (Operator::And, 2, 2),
            [b'|', ..] => (Operator::BitOr, 3, 1),
            [b'&', ..] => (Operator::BitAnd, 4, 1),
            [b'=', b'=', ..] => (Operator::Equal, 5, 2),
            [b'!', b'=', ..] => (Operator::NotEqual, 5, 2),
            [b'<', b'=', ..] => (Operator::LessEqual, 6, 2),
            [b'>', b'=', ..] => (Operator::GreaterEqual, 6, 2),
            [b'<', ..] => (Operator::Less, 6, 1),
            [b'>', ..] => (Operator::Greater, 6, 1),
            [b'+', ..] => (Operator::Add, 7, 1),
            [b'-', ..] => (Operator::Subtract, 7, 1),
            [b'*', ..] => (Operator::Multiply, 8, 1),
            [b'/', ..] => (Operator::Divide, 8, 1),
            [b'%', ..] => (Operator::Remainder, 8, 1),
            _ => return None,
        })
    }

    fn operand(&mut self) -> Option<Expr<'input>> {
        Some(match self.0.peek()? {
            b'0'..=b'9' => Expr::Number(self.token(Cursor::digits)?.parse().ok()?),
            b'"' => Expr::String(self.token(string)?),
            b'(' => self.parenthesized()?,
            sign @ (b'-' | b'!') => {
                self.advance(1);
                let operand = Box::new(self.operand()?);
                if sign == b'-' { Expr::Negate(operand) } else { Expr::Not(operand) }
            }
            _ => {
                let name = self.name()?;
                if self.0.peek() == Some(b'(') {
                    Expr::Call(name, self.list(Self::expr)?)
                } else if self.eat(b'[') {
                    let index = Box::new(self.expr()?);
                    self.expect(b']')?;
                    Expr::Index(name, index)
                } else {
                    Expr::Name(name)
                }
            }
        })
    }
}

fn string(cursor: &mut Cursor) -> Option<()> {
    cursor.position += 1;
    loop {
        cursor.pass(|byte| !matches!(byte, b'"' | b'\\' | b'\n'));
        match cursor.take()? {
            b'"' => return Some(()),
            b'\\' if cursor.take()? != b'\n' => {}
            _ => return None,
        }
    }
}
