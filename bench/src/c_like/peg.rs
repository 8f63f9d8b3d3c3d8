//! rust-peg.
//!
//! It reads bytes, and passes runs of them without noting failures. Each token takes the white space
//! after it, so backtracking never scans that twice. Expressions climb precedence in a rule with an
//! argument, because `precedence!` calls through `dyn Fn` and tries every operator at every level.

use std::cell::Cell;

use peg::RuleResult::Matched;

use super::token::is_keyword;
use super::tree::{Block, Expr, Function, Operator, Statement, Type, Variable, binary};
use crate::support::bytes::{end_of_gap, is_in_word};
use crate::support::peg_input::{Bytes, run};

pub(super) fn parse(input: &str) -> Option<Vec<Function<'_>>> {
    grammar::program(&Bytes(input)).ok()
}

peg::parser! {
    grammar grammar<'text>() for Bytes<'text> {
        pub rule program() -> Vec<Function<'text>> = _ functions:function()* { functions }

        rule function() -> Function<'text>
            = returns:ty() name:name() "(" _ parameters:variable() ** ("," _) ")" _ body:block() {
                Function { returns, name, parameters, body }
            }

        rule variable() -> Variable<'text> = ty:ty() name:name() { (ty, name) }

        rule ty() -> Type
            = "int" end_of_word() { Type::Int }
            / "char" end_of_word() { Type::Char }
            / "void" end_of_word() { Type::Void }

        rule block() -> Block<'text> = "{" _ statements:statement()* "}" _ { statements }

        // Alternatives that start alike are merged, here and in `named`, so nothing is built twice.
        rule statement() -> Statement<'text>
            = variable:variable() value:assigned()? ";" _ { Statement::Declare(variable, value) }
            / if_statement()
            / "while" _ condition:parenthesized() body:block() { Statement::While(condition, body) }
            / "return" end_of_word() value:expr()? ";" _ { Statement::Return(value) }
            / "break" _ ";" _ { Statement::Break }
            / expr:expr() value:assigned()? ";" _ {
                match value {
                    Some(value) => Statement::Assign(expr, value),
                    None => Statement::Expr(expr),
                }
            }

        rule assigned() -> Expr<'text> = "=" _ value:expr() { value }

        rule if_statement() -> Statement<'text>
            = "if" _ condition:parenthesized() then:block() otherwise:otherwise() {
                Statement::If(condition, then, otherwise)
            }

        rule otherwise() -> Block<'text>
            = "else" end_of_word() body:(block() / nested:if_statement() { vec![nested] }) { body }
            / { Vec::new() }

        rule expr() -> Expr<'text> = above(0)

        // An expression whose operators all have a level above `floor`.
        rule above(floor: u8) -> Expr<'text> = left:first() (
            infix:infix(floor) _ right:above(infix.1) {
                left.set(binary(left.replace(Expr::Number(0)), infix.0, right))
            }
        )* { left.into_inner() }

        rule first() -> Cell<Expr<'text>> = operand:operand() { operand.into() }

        // Most operands are followed by no operator, so that is ruled out first.
        rule infix(floor: u8) -> (Operator, u8) = ![b')' | b';' | b',' | b']'] infix:(
            "+" { (Operator::Add, 7) }
            / "-" { (Operator::Subtract, 7) }
            / "*" { (Operator::Multiply, 8) }
            / "/" { (Operator::Divide, 8) }
            / "%" { (Operator::Remainder, 8) }
            / "==" { (Operator::Equal, 5) }
            / "!=" { (Operator::NotEqual, 5) }
            / "<=" { (Operator::LessEqual, 6) }
            / "<" { (Operator::Less, 6) }
            / ">=" { (Operator::GreaterEqual, 6) }
            / ">" { (Operator::Greater, 6) }
            / "&&" { (Operator::And, 2) }
            / "&" { (Operator::BitAnd, 4) }
            / "||" { (Operator::Or, 1) }
            / "|" { (Operator::BitOr, 3) }
        ) {? if infix.1 > floor { Ok(infix) } else { Err("a tighter operator") } }

        rule operand() -> Expr<'text>
            = named()
            / value:number() _ { Expr::Number(value) }
            / text:string() _ { Expr::String(text) }
            / parenthesized()
            / "-" _ operand:operand() { Expr::Negate(Box::new(operand)) }
            / "!" _ operand:operand() { Expr::Not(Box::new(operand)) }

        rule named() -> Expr<'text> = name:name() expr:(
            "(" _ arguments:expr() ** ("," _) ")" _ { Expr::Call(name, arguments) }
            / "[" _ index:expr() "]" _ { Expr::Index(name, Box::new(index)) }
            / { Expr::Name(name) }
        ) { expr }

        rule parenthesized() -> Expr<'text> = "(" _ expr:expr() ")" _ { expr }

        rule name() -> &'text str
            = word:$([b'a'..=b'z' | b'A'..=b'Z' | b'_'] #{run(is_in_word)}) _ {?
                if is_keyword(word) { Err("a name") } else { Ok(word) }
            }

        rule end_of_word() = ![byte if is_in_word(byte)] _

        rule number() -> i64 = digits:$([b'0'..=b'9'] #{run(|byte| byte.is_ascii_digit())}) {?
            digits.parse().or(Err("an i64"))
        }

        rule string() -> &'text str = $("\"" plain() ("\\" [^ b'\n'] plain())* "\"")

        rule plain() = #{run(|byte| !matches!(byte, b'"' | b'\\' | b'\n'))}

        rule _ = #{|input, position| Matched(end_of_gap(input.0, position), ())}
    }
}
