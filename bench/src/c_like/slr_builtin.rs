//! slr with its built-in lexer.

use super::tree::{Block, Expr, Function, Operator, Statement, Type, Variable, binary};

pub(super) fn parse(input: &str) -> Option<Vec<Function<'_>>> {
    ProgramParser::parse(input).ok()
}

slr::slr_grammar! {
    skip r"[ \t\r\n]+";
    skip r"//[^\n]*";
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    token NUMBER: i64 = digits:r"[0-9]+" { digits.parse()? };
    token STRING = r#""([^"\\\n]|\\[^\n])*""#;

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
