//! rust-peg. Each token takes the white space after it, so backtracking never scans that twice.

use super::token::is_keyword;
use super::tree::{Block, Expr, Function, Operator, Statement, Type, Variable, binary};

pub(super) fn parse(input: &str) -> Option<Vec<Function<'_>>> {
    grammar::program(input).ok()
}

peg::parser! {
    grammar grammar() for str {
        pub rule program() -> Vec<Function<'input>> = _ functions:function()* { functions }

        rule function() -> Function<'input>
            = returns:ty() name:name() "(" _ parameters:variable() ** ("," _) ")" _ body:block() {
                Function { returns, name, parameters, body }
            }

        rule variable() -> Variable<'input> = ty:ty() name:name() { (ty, name) }

        rule ty() -> Type
            = "int" end_of_word() { Type::Int }
            / "char" end_of_word() { Type::Char }
            / "void" end_of_word() { Type::Void }

        rule block() -> Block<'input> = "{" _ statements:statement()* "}" _ { statements }

        // Alternatives that start alike are merged, here and in `named`, so nothing is built twice.
        rule statement() -> Statement<'input>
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

        rule assigned() -> Expr<'input> = "=" _ value:expr() { value }

        rule if_statement() -> Statement<'input>
            = "if" _ condition:parenthesized() then:block() otherwise:otherwise() {
                Statement::If(condition, then, otherwise)
            }

        rule otherwise() -> Block<'input>
            = "else" end_of_word() body:(block() / nested:if_statement() { vec![nested] }) { body }
            / { Vec::new() }

        rule expr() -> Expr<'input> = precedence! {
            a:(@) "||" _ b:@ { binary(a, Operator::Or, b) }
            --
            a:(@) "&&" _ b:@ { binary(a, Operator::And, b) }
            --
            a:(@) "|" _ b:@ { binary(a, Operator::BitOr, b) }
            --
            a:(@) "&" _ b:@ { binary(a, Operator::BitAnd, b) }
            --
            a:(@) "==" _ b:@ { binary(a, Operator::Equal, b) }
            a:(@) "!=" _ b:@ { binary(a, Operator::NotEqual, b) }
            --
            a:(@) "<=" _ b:@ { binary(a, Operator::LessEqual, b) }
            a:(@) "<" _ b:@ { binary(a, Operator::Less, b) }
            a:(@) ">=" _ b:@ { binary(a, Operator::GreaterEqual, b) }
            a:(@) ">" _ b:@ { binary(a, Operator::Greater, b) }
            --
            a:(@) "+" _ b:@ { binary(a, Operator::Add, b) }
            a:(@) "-" _ b:@ { binary(a, Operator::Subtract, b) }
            --
            a:(@) "*" _ b:@ { binary(a, Operator::Multiply, b) }
            a:(@) "/" _ b:@ { binary(a, Operator::Divide, b) }
            a:(@) "%" _ b:@ { binary(a, Operator::Remainder, b) }
            --
            operand:operand() { operand }
        }

        rule operand() -> Expr<'input>
            = named()
            / value:number() _ { Expr::Number(value) }
            / text:string() _ { Expr::String(text) }
            / parenthesized()
            / "-" _ operand:operand() { Expr::Negate(Box::new(operand)) }
            / "!" _ operand:operand() { Expr::Not(Box::new(operand)) }

        rule named() -> Expr<'input> = name:name() expr:(
            "(" _ arguments:expr() ** ("," _) ")" _ { Expr::Call(name, arguments) }
            / "[" _ index:expr() "]" _ { Expr::Index(name, Box::new(index)) }
            / { Expr::Name(name) }
        ) { expr }

        rule parenthesized() -> Expr<'input> = "(" _ expr:expr() ")" _ { expr }

        rule name() -> &'input str
            = word:$(quiet! { ['a'..='z' | 'A'..='Z' | '_'] word_char()* }) _ {?
                if is_keyword(word) { Err("a name") } else { Ok(word) }
            }

        rule word_char() = ['a'..='z' | 'A'..='Z' | '0'..='9' | '_']

        rule end_of_word() = !word_char() _

        rule number() -> i64 = digits:$(['0'..='9']+) {? digits.parse().or(Err("an i64")) }

        rule string() -> &'input str
            = $(quiet! { "\"" ([^ '"' | '\\' | '\n'] / "\\" [^ '\n'])* "\"" })

        rule _ = quiet! { ([' ' | '\t' | '\r' | '\n'] / "//" [^ '\n']*)* }
    }
}
