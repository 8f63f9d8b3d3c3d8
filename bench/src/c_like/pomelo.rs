//! pomelo over logos. The lexer is derived on pomelo's own token type, which saves a conversion.
//! Precedence declarations need fewer reductions than layers do, and lists start with room to grow.
#![expect(clippy::diverging_sub_expression, reason = "pomelo emits it for an unlimited stack")]

use logos::Logos;

use super::tree::Function;

pub(super) fn parse(input: &str) -> Option<Vec<Function<'_>>> {
    let mut parser = parser::Parser::new();
    for token in parser::Token::lexer(input) {
        parser.parse(token.ok()?).ok()?;
    }
    parser.end_of_input().ok()
}

pomelo::pomelo! {
    %include { use crate::c_like::tree::*; use crate::support::list_of; }
    %stack_size 0;
    %token
        #[derive(logos::Logos)]
        #[logos(skip r"[ \t\r\n]+")]
        #[logos(skip(r"//[^\n]*", allow_greedy = true))]
        pub enum Token<'input> {};

    %type #[regex("[A-Za-z_][A-Za-z0-9_]*")] Name &'input str;
    %type #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())] Number i64;
    %type #[regex(r#""([^"\\\n]|\\[^\n])*""#)] String &'input str;
    %type #[token("int")] Int;
    %type #[token("char")] Char;
    %type #[token("void")] Void;
    %type #[token("if")] If;
    %type #[token("else")] Else;
    %type #[token("while")] While;
    %type #[token("return")] Return;
    %type #[token("break")] Break;
    %type #[token("||")] PipePipe;
    %type #[token("&&")] AmpAmp;
    %type #[token("|")] Pipe;
    %type #[token("&")] Amp;
    %type #[token("==")] EqualEqual;
    %type #[token("!=")] BangEqual;
    %type #[token("<")] Less;
    %type #[token("<=")] LessEqual;
    %type #[token(">")] Greater;
    %type #[token(">=")] GreaterEqual;
    %type #[token("+")] Plus;
    %type #[token("-")] Minus;
    %type #[token("*")] Star;
    %type #[token("/")] Slash;
    %type #[token("%")] Percent;
    %type #[token("!")] Bang;
    %type #[token("=")] Equal;
    %type #[token(",")] Comma;
    %type #[token(";")] Semicolon;
    %type #[token("(")] OpenParen;
    %type #[token(")")] CloseParen;
    %type #[token("[")] OpenBracket;
    %type #[token("]")] CloseBracket;
    %type #[token("{")] OpenBrace;
    %type #[token("}")] CloseBrace;

    %left PipePipe;
    %left AmpAmp;
    %left Pipe;
    %left Amp;
    %left EqualEqual BangEqual;
    %left LessEqual Less GreaterEqual Greater;
    %left Plus Minus;
    %left Star Slash Percent;
    %right Bang;

    %type program Vec<Function<'input>>;
    program ::= functions;

    %type functions Vec<Function<'input>>;
    functions ::= { Vec::new() }
    functions ::= functions(mut list) function(item) { list.push(item); list }

    %type function Function<'input>;
    function ::= ty(returns) Name(name) OpenParen parameters?(list) CloseParen block(body) {
        Function { returns, name, parameters: list.unwrap_or_default(), body }
    }

    %type parameters Vec<Variable<'input>>;
    parameters ::= variable(item) { list_of(item) }
    parameters ::= parameters(mut list) Comma variable(item) { list.push(item); list }

    %type variable Variable<'input>;
    variable ::= ty(ty) Name(name) { (ty, name) }

    %type ty Type;
    ty ::= Int { Type::Int }
    ty ::= Char { Type::Char }
    ty ::= Void { Type::Void }

    %type block Block<'input>;
    block ::= OpenBrace statements CloseBrace;

    %type statements Block<'input>;
    statements ::= { Vec::new() }
    statements ::= statements(mut list) statement(item) { list.push(item); list }

    %type statement Statement<'input>;
    statement ::= variable(v) Semicolon { Statement::Declare(v, None) }
    statement ::= variable(v) Equal expr(value) Semicolon { Statement::Declare(v, Some(value)) }
    statement ::= expr(place) Equal expr(value) Semicolon { Statement::Assign(place, value) }
    statement ::= expr(value) Semicolon { Statement::Expr(value) }
    statement ::= if_statement;
    statement ::= While OpenParen expr(condition) CloseParen block(body) {
        Statement::While(condition, body)
    }
    statement ::= Return expr?(value) Semicolon { Statement::Return(value) }
    statement ::= Break Semicolon { Statement::Break }

    %type if_statement Statement<'input>;
    if_statement ::= If OpenParen expr(condition) CloseParen block(then) otherwise(otherwise) {
        Statement::If(condition, then, otherwise)
    }

    %type otherwise Block<'input>;
    otherwise ::= { Vec::new() }
    otherwise ::= Else block;
    otherwise ::= Else if_statement(nested) { vec![nested] }

    %type expr Expr<'input>;
    expr ::= expr(a) PipePipe expr(b) { binary(a, Operator::Or, b) }
    expr ::= expr(a) AmpAmp expr(b) { binary(a, Operator::And, b) }
    expr ::= expr(a) Pipe expr(b) { binary(a, Operator::BitOr, b) }
    expr ::= expr(a) Amp expr(b) { binary(a, Operator::BitAnd, b) }
    expr ::= expr(a) EqualEqual expr(b) { binary(a, Operator::Equal, b) }
    expr ::= expr(a) BangEqual expr(b) { binary(a, Operator::NotEqual, b) }
    expr ::= expr(a) LessEqual expr(b) { binary(a, Operator::LessEqual, b) }
    expr ::= expr(a) Less expr(b) { binary(a, Operator::Less, b) }
    expr ::= expr(a) GreaterEqual expr(b) { binary(a, Operator::GreaterEqual, b) }
    expr ::= expr(a) Greater expr(b) { binary(a, Operator::Greater, b) }
    expr ::= expr(a) Plus expr(b) { binary(a, Operator::Add, b) }
    expr ::= expr(a) Minus expr(b) { binary(a, Operator::Subtract, b) }
    expr ::= expr(a) Star expr(b) { binary(a, Operator::Multiply, b) }
    expr ::= expr(a) Slash expr(b) { binary(a, Operator::Divide, b) }
    expr ::= expr(a) Percent expr(b) { binary(a, Operator::Remainder, b) }
    expr ::= Minus expr(operand) [Bang] { Expr::Negate(Box::new(operand)) }
    expr ::= Bang expr(operand) { Expr::Not(Box::new(operand)) }
    expr ::= Number(value) { Expr::Number(value) }
    expr ::= String(text) { Expr::String(text) }
    expr ::= Name(name) { Expr::Name(name) }
    expr ::= Name(name) OpenParen CloseParen { Expr::Call(name, Vec::new()) }
    expr ::= Name(name) OpenParen arguments(list) CloseParen { Expr::Call(name, list) }
    expr ::= Name(name) OpenBracket expr(index) CloseBracket { Expr::Index(name, Box::new(index)) }
    expr ::= OpenParen expr CloseParen;

    %type arguments Vec<Expr<'input>>;
    arguments ::= expr(item) { list_of(item) }
    arguments ::= arguments(mut list) Comma expr(item) { list.push(item); list }
}
