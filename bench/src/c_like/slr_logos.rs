//! slr over logos.

use logos::Logos;

use super::token::Token;
use super::tree::{Block, Expr, Function, Operator, Statement, Type, Variable, binary};

pub(super) fn parse(input: &str) -> Option<Vec<Function<'_>>> {
    ProgramParser::parse(Token::lexer(input).spanned()).ok()
}

slr::slr_grammar! {
    type Token = Token<'input>;
    token NAME: &'input str = Token::Name(text) { text };
    token NUMBER: i64 = Token::Number(value) { value };
    token STRING: &'input str = Token::String(text) { text };
    token "int" = Token::Int;
    token "char" = Token::Char;
    token "void" = Token::Void;
    token "if" = Token::If;
    token "else" = Token::Else;
    token "while" = Token::While;
    token "return" = Token::Return;
    token "break" = Token::Break;
    token "||" = Token::PipePipe;
    token "&&" = Token::AmpAmp;
    token "|" = Token::Pipe;
    token "&" = Token::Amp;
    token "==" = Token::EqualEqual;
    token "!=" = Token::BangEqual;
    token "<" = Token::Less;
    token "<=" = Token::LessEqual;
    token ">" = Token::Greater;
    token ">=" = Token::GreaterEqual;
    token "+" = Token::Plus;
    token "-" = Token::Minus;
    token "*" = Token::Star;
    token "/" = Token::Slash;
    token "%" = Token::Percent;
    token "!" = Token::Bang;
    token "=" = Token::Equal;
    token "," = Token::Comma;
    token ";" = Token::Semicolon;
    token "(" = Token::OpenParen;
    token ")" = Token::CloseParen;
    token "[" = Token::OpenBracket;
    token "]" = Token::CloseBracket;
    token "{" = Token::OpenBrace;
    token "}" = Token::CloseBrace;

    pub Program: Vec<Function<'input>> = Function*;
    Function: Function<'input> =
        returns:Type name:NAME "(" parameters:Variable* % "," ")" body:Block {
            Function { returns, name, parameters, body }
        };
    Variable: Variable<'input> = Type NAME;
    Type: Type = "int" { Type::Int } | "char" { Type::Char } | "void" { Type::Void };

    Block: Block<'input> = "{" Statement* "}";
    Statement: Statement<'input> =
        | variable:Variable value:("=" Expr)? ";" { Statement::Declare(variable, value) }
        | place:Expr "=" value:Expr ";" { Statement::Assign(place, value) }
        | expr:Expr ";" { Statement::Expr(expr) }
        | If
        | "while" "(" condition:Expr ")" body:Block { Statement::While(condition, body) }
        | "return" value:Expr? ";" { Statement::Return(value) }
        | "break" ";" { Statement::Break };
    If: Statement<'input> = "if" "(" condition:Expr ")" then:Block otherwise:Else {
        Statement::If(condition, then, otherwise)
    };
    Else: Block<'input> = { Vec::new() } | "else" Block | "else" nested:If { vec![nested] };

    Expr: Expr<'input> = a:Expr "||" b:And { binary(a, Operator::Or, b) } | And;
    And: Expr<'input> = a:And "&&" b:BitOr { binary(a, Operator::And, b) } | BitOr;
    BitOr: Expr<'input> = a:BitOr "|" b:BitAnd { binary(a, Operator::BitOr, b) } | BitAnd;
    BitAnd: Expr<'input> = a:BitAnd "&" b:Equality { binary(a, Operator::BitAnd, b) } | Equality;
    Equality: Expr<'input> =
        | a:Equality "==" b:Comparison { binary(a, Operator::Equal, b) }
        | a:Equality "!=" b:Comparison { binary(a, Operator::NotEqual, b) }
        | Comparison;
    Comparison: Expr<'input> =
        | a:Comparison "<=" b:Sum { binary(a, Operator::LessEqual, b) }
        | a:Comparison "<" b:Sum { binary(a, Operator::Less, b) }
        | a:Comparison ">=" b:Sum { binary(a, Operator::GreaterEqual, b) }
        | a:Comparison ">" b:Sum { binary(a, Operator::Greater, b) }
        | Sum;
    Sum: Expr<'input> =
        | a:Sum "+" b:Product { binary(a, Operator::Add, b) }
        | a:Sum "-" b:Product { binary(a, Operator::Subtract, b) }
        | Product;
    Product: Expr<'input> =
        | a:Product "*" b:Unary { binary(a, Operator::Multiply, b) }
        | a:Product "/" b:Unary { binary(a, Operator::Divide, b) }
        | a:Product "%" b:Unary { binary(a, Operator::Remainder, b) }
        | Unary;
    Unary: Expr<'input> =
        | "-" operand:Unary { Expr::Negate(Box::new(operand)) }
        | "!" operand:Unary { Expr::Not(Box::new(operand)) }
        | Primary;
    Primary: Expr<'input> =
        | value:NUMBER { Expr::Number(value) }
        | text:STRING { Expr::String(text) }
        | name:NAME { Expr::Name(name) }
        | name:NAME "(" arguments:Expr* % "," ")" { Expr::Call(name, arguments) }
        | name:NAME "[" index:Expr "]" { Expr::Index(name, Box::new(index)) }
        | "(" Expr ")";
}
