//! The grammar, after sections 3 and 9 of the Lua 5.4 Reference Manual.

use slr::slr_grammar;

use super::ast::{
    Attribute, BinaryOp, Block, Bytes, Expr, Field, ForRange, Function, Number, Statement,
    StatementKind as Kind, Suffix, UnaryOp,
};
use super::{numeral, string};

slr_grammar! {
    // SLR(1) cannot tell that in `{ a = 1 }` the name is not a variable being assigned to.
    #![algorithm(lalr)]
    // Bounds the depth of the tree; see `ast`. A level of nesting takes one to ten entries.
    #![max_depth(1024)]
    #![tree]

    skip r"[ \t\r\n\v\f]+";
    #[scan(string::rest_of_comment)]
    skip "--";

    #[label("a name")]
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";

    // The patterns for numerals and strings take in malformed ones too. So `3x` is one mistake,
    // as in Lua, and not two tokens, and the action can say what is wrong.
    #[label("a number")]
    #[missing(Number::Integer(0))]
    token NUMERAL: Number = text:r"(?x)
        ( 0[xX] ([0-9A-Fa-f.] | [pP][+-]?)* | \.?[0-9] ([0-9A-Fa-f.] | [eE][+-])* ) [0-9A-Za-z_]*
    " { numeral::decode(text).ok_or("malformed number")? };

    #[label("a string")]
    #[missing(Bytes::default())]
    token SHORT_STRING: Bytes<'input> = text:r#"(?xs)
          " ([^"\\\r\n] | \\ (z[\x20\t\r\n\v\f]* | \r\n | \n\r | .))* ["\\]?
        | ' ([^'\\\r\n] | \\ (z[\x20\t\r\n\v\f]* | \r\n | \n\r | .))* ['\\]?
    "# { string::decode_short(text)? };

    #[label("a string")]
    #[missing(Bytes::default())]
    #[scan(string::rest_of_long)]
    token LONG_STRING: Bytes<'input> = text:r"\[=*\[" { string::decode_long(text)? };

    left "or";
    left "and";
    left "<" ">" "<=" ">=" "~=" "==";
    left "|";
    left "~";
    left "&";
    left "<<" ">>";
    right "..";
    left "+" "-";
    left "*" "/" "//" "%";
    precedence UNARY;
    right "^";

    /// Parses a file, or any other chunk of Lua.
    pub(crate) Chunk: Block<'input> = Block;

    Block: Block<'input> = mut statements:Spanned<Statement>* last:Spanned<Return>? {
        statements.extend(last);
        statements
    };

    Spanned<K>: Statement<'input> = kind:K span:@span { Statement { kind, span } };

    Statement: Kind<'input> =
        | ";" { Kind::Empty }
        | targets:Variable+ % "," "=" values:Exprs { Kind::Assign { targets, values } }
        // A "(" that could continue a call or begin a statement continues it, even on a new line.
        | #[prefer(shift)] call:Call { Kind::Call(call) }
        | "::" name:NAME "::" { Kind::Label(name) }
        | "break" { Kind::Break }
        | "goto" name:NAME { Kind::Goto(name) }
        | body:Do { Kind::Do(body) }
        | "while" condition:Expr body:Do { Kind::While { condition, body } }
        | "repeat" body:Block "until" until:Expr { Kind::Repeat { body, until } }
        | "if" branches:(Expr "then" Block)+ % "elseif" otherwise:("else" Block)? "end" {
            Kind::If { branches, otherwise }
        }
        | "for" name:NAME "=" start:Expr "," limit:Expr step:("," Expr)? body:Do {
            Kind::NumericFor { name, range: Box::new(ForRange { start, limit, step }), body }
        }
        | "for" names:NAME+ % "," "in" values:Exprs body:Do {
            Kind::GenericFor { names, values, body }
        }
        | "function" path:NAME+ % "." method:(":" NAME)? function:Function {
            Kind::Function { path, method, function }
        }
        | "local" "function" name:NAME function:Function { Kind::LocalFunction { name, function } }
        | "local" names:(NAME Attribute?)+ % "," values:("=" Exprs)? {
            Kind::Local { names, values: values.unwrap_or_default() }
        };

    Return: Kind<'input> = "return" values:Expr* % "," ";"? { Kind::Return(values) };

    Do: Block<'input> = "do" Block "end";

    Attribute: Attribute = "<" name:NAME ">" {
        match name {
            // An empty name was inserted by a repair, whose error is already reported.
            "const" | "" => Attribute::Const,
            "close" => Attribute::Close,
            _ => return Err(format!("unknown attribute `{name}`").into()),
        }
    };

    Function: Function<'input> = "(" (parameters, is_variadic):Parameters ")" body:Block "end" {
        Function { parameters, is_variadic, body }
    };

    Parameters: (Vec<&'input str>, bool) =
        | names:NAME* % "," { (names, false) }
        | names:(NAME+ % "," ",")? "..." { (names.unwrap_or_default(), true) };

    Exprs: Vec<Expr<'input>> = Expr+ % ",";

    Expr: Expr<'input> =
        | "nil" { Expr::Nil }
        | "false" { Expr::Bool(false) }
        | "true" { Expr::Bool(true) }
        | "..." { Expr::Varargs }
        | number:NUMERAL { Expr::Number(number) }
        | "function" function:Function { Expr::Function(Box::new(function)) }
        | String
        | Table
        | #[prefer(shift)] Prefix
        | #[prec(UNARY)] op:UnaryOp operand:Expr { Expr::Unary(op, Box::new(operand)) }
        | left:Expr op:BinaryOp right:Expr { left.binary(op, right) };

    // Inlined, so that the choice at a "(" is between a shift and a reduction. As a rule of its
    // own it would be between two reductions, which `prefer` does not settle.
    #[inline]
    Prefix: Expr<'input> =
        | Variable
        | Call
        | "(" inner:Expr ")" { Expr::Parenthesised(Box::new(inner)) };

    Variable: Expr<'input> =
        | name:NAME { Expr::Name(name) }
        | table:Prefix "." name:NAME { table.suffixed(Suffix::Field(name)) }
        | table:Prefix "[" key:Expr "]" { table.suffixed(Suffix::Index(key)) };

    Call: Expr<'input> = callee:Prefix method:(":" NAME)? arguments:Arguments {
        callee.suffixed(Suffix::Call { method, arguments })
    };

    Arguments: Vec<Expr<'input>> = "(" Expr* % "," ")" | only:(String | Table) { vec![only] };

    String: Expr<'input> = bytes:(SHORT_STRING | LONG_STRING) { Expr::String(bytes) };

    Table: Expr<'input> = "{" fields:Field* %% ("," | ";") "}" { Expr::Table(fields) };

    Field: Field<'input> =
        | value:Expr { Field::Positional(value) }
        | name:NAME "=" value:Expr { Field::Named(name, value) }
        | "[" key:Expr "]" "=" value:Expr { Field::Keyed(key, value) };

    UnaryOp: UnaryOp =
        | "not" { UnaryOp::Not }
        | "#" { UnaryOp::Length }
        | "-" { UnaryOp::Negate }
        | "~" { UnaryOp::BitNot };

    // Inlined, so that each operation has the precedence of its own operator.
    #[inline]
    BinaryOp: BinaryOp =
        | "or" { BinaryOp::Or }
        | "and" { BinaryOp::And }
        | "<" { BinaryOp::Less }
        | ">" { BinaryOp::Greater }
        | "<=" { BinaryOp::LessOrEqual }
        | ">=" { BinaryOp::GreaterOrEqual }
        | "~=" { BinaryOp::NotEqual }
        | "==" { BinaryOp::Equal }
        | "|" { BinaryOp::BitOr }
        | "~" { BinaryOp::BitXor }
        | "&" { BinaryOp::BitAnd }
        | "<<" { BinaryOp::ShiftLeft }
        | ">>" { BinaryOp::ShiftRight }
        | ".." { BinaryOp::Concatenate }
        | "+" { BinaryOp::Add }
        | "-" { BinaryOp::Subtract }
        | "*" { BinaryOp::Multiply }
        | "/" { BinaryOp::Divide }
        | "//" { BinaryOp::FloorDivide }
        | "%" { BinaryOp::Modulo }
        | "^" { BinaryOp::Power };
}
