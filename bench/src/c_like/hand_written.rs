//! Recursive descent over logos, with precedence climbing.
//!
//! It has a lexer of its own, whose tokens carry no value and so fit in a register.

use logos::{Lexer, Logos};

use super::tree::{Block, Expr, Function, Operator, Statement, Type, Variable, binary};

pub(super) fn parse(input: &str) -> Option<Vec<Function<'_>>> {
    let mut parser = Parser { lexer: Token::lexer(input), token: Token::End };
    parser.advance();
    let mut functions = Vec::new();
    while parser.token != Token::End {
        functions.push(parser.function()?);
    }
    Some(functions)
}

#[derive(Clone, Copy, Logos, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
enum Token {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    #[regex("[0-9]+")]
    Number,
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
    String,
    #[token("int")]
    Int,
    #[token("char")]
    Char,
    #[token("void")]
    Void,
    #[token("if")]
    If,
    #[token("else")]
    Else,
    #[token("while")]
    While,
    #[token("return")]
    Return,
    #[token("break")]
    Break,
    #[token("||")]
    PipePipe,
    #[token("&&")]
    AmpAmp,
    #[token("|")]
    Pipe,
    #[token("&")]
    Amp,
    #[token("==")]
    EqualEqual,
    #[token("!=")]
    BangEqual,
    #[token("<")]
    Less,
    #[token("<=")]
    LessEqual,
    #[token(">")]
    Greater,
    #[token(">=")]
    GreaterEqual,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("!")]
    Bang,
    #[token("=")]
    Equal,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    Invalid,
    End,
}

/// The binary operator that `token` stands for, and its level.
fn infix(token: Token) -> Option<(Operator, u8)> {
    Some(match token {
        Token::PipePipe => (Operator::Or, 1),
        Token::AmpAmp => (Operator::And, 2),
        Token::Pipe => (Operator::BitOr, 3),
        Token::Amp => (Operator::BitAnd, 4),
        Token::EqualEqual => (Operator::Equal, 5),
        Token::BangEqual => (Operator::NotEqual, 5),
        Token::Less => (Operator::Less, 6),
        Token::LessEqual => (Operator::LessEqual, 6),
        Token::Greater => (Operator::Greater, 6),
        Token::GreaterEqual => (Operator::GreaterEqual, 6),
        Token::Plus => (Operator::Add, 7),
        Token::Minus => (Operator::Subtract, 7),
        Token::Star => (Operator::Multiply, 8),
        Token::Slash => (Operator::Divide, 8),
        Token::Percent => (Operator::Remainder, 8),
        _ => return None,
    })
}

struct Parser<'input> {
    lexer: Lexer<'input, Token>,
    /// The lookahead, which the lexer's span still covers.
    token: Token,
}

impl<'input> Parser<'input> {
    /// Moves past the lookahead, and returns its text.
    fn advance(&mut self) -> &'input str {
        let text = self.lexer.slice();
        self.token = self.lexer.next().map_or(Token::End, |token| token.unwrap_or(Token::Invalid));
        text
    }

    fn expect(&mut self, token: Token) -> Option<&'input str> {
        (self.token == token).then(|| self.advance())
    }

    fn eat(&mut self, token: Token) -> bool {
        self.expect(token).is_some()
    }

    fn function(&mut self) -> Option<Function<'input>> {
        let (returns, name) = self.variable()?;
        Some(Function {
            returns,
            name,
            parameters: self.list(Self::variable)?,
            body: self.block()?,
        })
    }

    fn variable(&mut self) -> Option<Variable<'input>> {
        let ty = match self.token {
            Token::Int => Type::Int,
            Token::Char => Type::Char,
            Token::Void => Type::Void,
            _ => return None,
        };
        self.advance();
        Some((ty, self.expect(Token::Name)?))
    }

    /// Reads items in parentheses, with commas between them.
    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        self.expect(Token::OpenParen)?;
        let mut items = Vec::new();
        if self.token != Token::CloseParen {
            loop {
                items.push(item(self)?);
                if !self.eat(Token::Comma) {
                    break;
                }
            }
        }
        self.expect(Token::CloseParen)?;
        Some(items)
    }

    fn block(&mut self) -> Option<Block<'input>> {
        self.expect(Token::OpenBrace)?;
        let mut statements = Vec::new();
        while !self.eat(Token::CloseBrace) {
            statements.push(self.statement()?);
        }
        Some(statements)
    }

    fn statement(&mut self) -> Option<Statement<'input>> {
        let statement = match self.token {
            Token::If => return self.if_statement(),
            Token::While => {
                self.advance();
                return Some(Statement::While(self.parenthesized()?, self.block()?));
            }
            Token::Int | Token::Char | Token::Void => {
                let variable = self.variable()?;
                let value = if self.eat(Token::Equal) { Some(self.expr()?) } else { None };
                Statement::Declare(variable, value)
            }
            Token::Return => {
                self.advance();
                let value = if self.token == Token::Semicolon { None } else { Some(self.expr()?) };
                Statement::Return(value)
            }
            Token::Break => {
                self.advance();
                Statement::Break
            }
            _ => {
                let expr = self.expr()?;
                if self.eat(Token::Equal) {
                    Statement::Assign(expr, self.expr()?)
                } else {
                    Statement::Expr(expr)
                }
            }
        };
        self.expect(Token::Semicolon)?;
        Some(statement)
    }

    fn if_statement(&mut self) -> Option<Statement<'input>> {
        self.advance();
        let condition = self.parenthesized()?;
        let then = self.block()?;
        let otherwise = if !self.eat(Token::Else) {
            Vec::new()
        } else if self.token == Token::If {
            vec![self.if_statement()?]
        } else {
            self.block()?
        };
        Some(Statement::If(condition, then, otherwise))
    }

    fn parenthesized(&mut self) -> Option<Expr<'input>> {
        self.expect(Token::OpenParen)?;
        let expr = self.expr()?;
        self.expect(Token::CloseParen)?;
        Some(expr)
    }

    fn expr(&mut self) -> Option<Expr<'input>> {
        self.expr_above(0)
    }

    /// Reads an expression whose operators all have a level above `floor`.
    fn expr_above(&mut self, floor: u8) -> Option<Expr<'input>> {
        let mut left = self.operand()?;
        while let Some((operator, level)) = infix(self.token)
            && level > floor
        {
            self.advance();
            left = binary(left, operator, self.expr_above(level)?);
        }
        Some(left)
    }

    fn operand(&mut self) -> Option<Expr<'input>> {
        Some(match self.token {
            Token::Name => {
                let name = self.advance();
                if self.token == Token::OpenParen {
                    Expr::Call(name, self.list(Self::expr)?)
                } else if self.eat(Token::OpenBracket) {
                    let index = Box::new(self.expr()?);
                    self.expect(Token::CloseBracket)?;
                    Expr::Index(name, index)
                } else {
                    Expr::Name(name)
                }
            }
            Token::Number => Expr::Number(self.advance().parse().ok()?),
            Token::String => Expr::String(self.advance()),
            Token::OpenParen => self.parenthesized()?,
            Token::Minus => {
                self.advance();
                Expr::Negate(Box::new(self.operand()?))
            }
            Token::Bang => {
                self.advance();
                Expr::Not(Box::new(self.operand()?))
            }
            _ => return None,
        })
    }
}
