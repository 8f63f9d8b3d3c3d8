//! Runs a program by walking its tree.

use std::collections::HashMap;
use std::io::{BufRead, Write};

use crate::syntax::{Expr, Op, Statement, Test};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// `read` takes the next number of `input`, and `write` puts a line in `output`.
pub(crate) fn run(program: &[Statement], input: impl BufRead, output: impl Write) -> Result<()> {
    Interpreter { variables: HashMap::new(), input, unread: Vec::new(), output }.run(program)
}

struct Interpreter<'a, R, W> {
    variables: HashMap<&'a str, i64>,
    input: R,
    /// The words left of the last line read, with the next one last.
    unread: Vec<String>,
    output: W,
}

impl<'a, R: BufRead, W: Write> Interpreter<'a, R, W> {
    fn run(&mut self, statements: &[Statement<'a>]) -> Result<()> {
        statements.iter().try_for_each(|statement| self.execute(statement))
    }

    fn execute(&mut self, statement: &Statement<'a>) -> Result<()> {
        match statement {
            Statement::If { test, then, otherwise } => {
                self.run(if self.holds(test)? { then } else { otherwise })?;
            }
            Statement::Repeat { body, until } => loop {
                self.run(body)?;
                if self.holds(until)? {
                    break;
                }
            },
            Statement::Assign(name, value) => {
                self.variables.insert(name, self.evaluate(value)?);
            }
            Statement::Read(name) => {
                let value = self.read_number()?;
                self.variables.insert(name, value);
            }
            Statement::Write(value) => {
                let value = self.evaluate(value)?;
                writeln!(self.output, "{value}")?;
            }
        }
        Ok(())
    }

    fn holds(&self, test: &Test) -> Result<bool> {
        Ok(match test {
            Test::Less(left, right) => self.evaluate(left)? < self.evaluate(right)?,
            Test::Equal(left, right) => self.evaluate(left)? == self.evaluate(right)?,
        })
    }

    fn evaluate(&self, expr: &Expr) -> Result<i64> {
        match expr {
            Expr::Number(number) => Ok(*number),
            // Variables need no declaration, and start at zero.
            Expr::Variable(name) => Ok(self.variables.get(name).copied().unwrap_or(0)),
            Expr::Binary { op, operands, .. } => {
                apply(*op, self.evaluate(&operands[0])?, self.evaluate(&operands[1])?)
            }
        }
    }

    fn read_number(&mut self) -> Result<i64> {
        loop {
            if let Some(word) = self.unread.pop() {
                return word.parse().map_err(|error| format!("read {word:?}: {error}").into());
            }
            let mut line = String::new();
            if self.input.read_line(&mut line)? == 0 {
                return Err("read: the input has ended".into());
            }
            self.unread = line.split_whitespace().rev().map(String::from).collect();
        }
    }
}

fn apply(op: Op, left: i64, right: i64) -> Result<i64> {
    let result = match op {
        Op::Add => left.checked_add(right),
        Op::Subtract => left.checked_sub(right),
        Op::Multiply => left.checked_mul(right),
        Op::Divide if right == 0 => return Err("division by zero".into()),
        Op::Divide => left.checked_div(right),
    };
    Ok(result.ok_or("a result does not fit in 64 bits")?)
}
