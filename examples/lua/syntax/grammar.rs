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
    // Strings and comments may hold any bytes.
    #![bytes]

    pattern BLANK = r"[ \t\r\n\v\f]";
    pattern REST_OF_LINE = r"(?-u)[^\r\n]*";

    skip r"(?&BLANK)+";
    // A first line such as `#!/usr/bin/lua`, perhaps after a byte-order mark.
    skip r"(?-u)^(\xef\xbb\xbf)?#[^\n]*";
    // Not a literal, which would beat that skip on a first line of just `#`.
    #[label("\"#\"")]
    token HASH = r"#";
    // Any comment but one that opens with a long bracket.
    skip r"(?-u)--(([^\[\r\n]|\[=*[^\[=\r\n])(?&REST_OF_LINE)|\[=*)?";
    #[scan(string::rest_of_long)]
    skip text:r"--\[=*\[" span:@span report:@report {
        if string::inside_long(&text[2..]).is_none() {
            report.error(span, "unfinished long comment");
        }
    };
    #[mistake("a long comment is written `--[[ ... ]]`")]
    token C_COMMENT = r"(?-u)/\*(([^*]|\*+[^*/])*\*+/)?";

    #[label("a name")]
    #[missing("")]
    token NAME: &'input str = text:r"[A-Za-z_][A-Za-z0-9_]*" { str::from_utf8(text)? };

    // The patterns for numerals and strings take in malformed ones too. So `3x` is one mistake,
    // as in Lua, and not two tokens. The action reports what is wrong, and parsing goes on.
    pattern HEXADECIMAL = r"0[xX]([0-9A-Fa-f.]|[pP][+-]?)*";
    pattern DECIMAL = r"\.?[0-9]([0-9A-Fa-f.]|[eE][+-])*";

    #[label("a number")]
    #[missing(Number::Integer(0))]
    token NUMERAL: Number =
        text:r"((?&HEXADECIMAL)|(?&DECIMAL))[0-9A-Za-z_]*" span:@span report:@report {
            numeral::decode(text).unwrap_or_else(|| {
                report.error(span, "malformed number");
                Number::Integer(0)
            })
        };

    pattern ESCAPE = r"(?s-u)\\(z(?&BLANK)*|\r\n|\n\r|.)";
    pattern IN_DOUBLE_QUOTES = r#"(?-u)[^"\\\r\n]|(?&ESCAPE)"#;
    pattern IN_SINGLE_QUOTES = r"(?-u)[^'\\\r\n]|(?&ESCAPE)";

    #[label("a string")]
    #[missing(Bytes::default())]
    token SHORT_STRING: Bytes<'input> =
        text:r#""(?&IN_DOUBLE_QUOTES)*"|'(?&IN_SINGLE_QUOTES)*'"# span:@span report:@report {
            string::decode_short(&text[1..text.len() - 1], span.start + 1, report)
        };

    // What ends the line may be meant for the phrase around the string, as in `print("hello)`.
    #[mistake("this string lacks its closing quote")]
    token UNFINISHED_STRING = r#"(?x-u)
          " ([)},;\x20]* ([^)},;\x20"\\\r\n] | (?&ESCAPE)))*
        | ' ([)},;\x20]* ([^)},;\x20'\\\r\n] | (?&ESCAPE)))*
    "#;

    #[label("a string")]
    #[missing(Bytes::default())]
    #[scan(string::rest_of_long)]
    token LONG_STRING: Bytes<'input> = text:r"\[=*\[" span:@span report:@report {
        string::decode_long(text).unwrap_or_else(|| {
            report.error(span, "unfinished long string");
            Bytes::default()
        })
    };

    left "or" "||";
    left "and" "&&";
    left "<" ">" "<=" ">=" "~=" "==" "!=" "!==" "===";
    left "|";
    left "~";
    left "&";
    left "<<" ">>";
    right "..";
    left "+" "-";
    left "*" "/" "//" "%";
    precedence UNARY;
    right "^" "**";

    /// Parses a file, or any other chunk of Lua.
    pub(crate) Chunk: Block<'input> = Block;

    Block: Block<'input> = mut statements:Spanned<Statement>* last:Spanned<Return>? {
        statements.extend(last);
        statements
    };

    Spanned<K>: Statement<'input> = kind:K span:@span { Statement { kind, span } };

    #[label("a statement")]
    Statement: Kind<'input> =
        | ";" { Kind::Empty }
        | targets:Variable+ % "," Becomes values:Exprs { Kind::Assign { targets, values } }
        | #[mistake("Lua has no `++`: write `x = x + 1`")] Variable "++" { Kind::Empty }
        // A "(" that could continue a call or begin a statement continues it, even on a new line.
        | #[prefer(shift)] call:Call { Kind::Call(call) }
        | "::" name:NAME "::" { Kind::Label(name) }
        | "break" { Kind::Break }
        | "goto" name:NAME { Kind::Goto(name) }
        | body:Do { Kind::Do(body) }
        | "while" condition:Condition body:Do { Kind::While { condition, body } }
        | "repeat" body:Block "until" until:Condition { Kind::Repeat { body, until } }
        | "if" branches:(Condition "then" Block)+ % "elseif" otherwise:("else" Block)? "end" {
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

    #[label("a statement")]
    Return: Kind<'input> = "return" values:Expr* % "," ";"? { Kind::Return(values) };

    #[inline]
    Becomes: () =
        | "=" {}
        | #[mistake("Lua has no compound assignment: write it out, as in `x = x + 1`")]
          ("+=" | "-=" | "*=" | "/=" | "%=" | "..=") {};

    Condition: Expr<'input> =
        | Expr
        | left:Condition (#[mistake("write `==` to compare")] "=") right:Expr {
            left.binary(BinaryOp::Equal, right)
        };

    // Inlined, like `Function`, so that a missing "end" is traced to the statement's first keyword.
    #[inline]
    Do: Block<'input> = "do" Block "end";

    Attribute: Attribute = "<" (name, span):(NAME @span) ">" report:@report {
        match name {
            // An empty name was inserted by a repair, whose error is already reported.
            "const" | "" => Attribute::Const,
            "close" => Attribute::Close,
            _ => {
                report.error(span, format!("unknown attribute `{name}`"));
                Attribute::Const
            }
        }
    };

    #[inline]
    Function: Function<'input> = "(" (parameters, is_variadic):Parameters ")" body:Block "end" {
        Function { parameters, is_variadic, body }
    };

    Parameters: (Vec<&'input str>, bool) =
        | names:NAME* % "," { (names, false) }
        | names:(NAME+ % "," ",")? "..." { (names.unwrap_or_default(), true) };

    Exprs: Vec<Expr<'input>> = Expr+ % ",";

    #[label("an expression")]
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

    #[label("a variable")]
    Variable: Expr<'input> =
        | name:NAME { Expr::Name(name) }
        | table:Prefix "." name:NAME { table.suffixed(Suffix::Field(name)) }
        | table:Prefix "[" key:Expr "]" { table.suffixed(Suffix::Index(key)) };

    Call: Expr<'input> = callee:Prefix method:(":" NAME)? arguments:Arguments {
        callee.suffixed(Suffix::Call { method, arguments })
    };

    #[label("arguments")]
    Arguments: Vec<Expr<'input>> = "(" Expr* % "," ")" | only:(String | Table) { vec![only] };

    String: Expr<'input> =
        | bytes:(SHORT_STRING | LONG_STRING) { Expr::String(bytes) }
        | UNFINISHED_STRING { Expr::String(Bytes::default()) };

    Table: Expr<'input> = "{" fields:Field* %% ("," | ";") "}" { Expr::Table(fields) };

    #[label("a field")]
    Field: Field<'input> =
        | value:Expr { Field::Positional(value) }
        | name:NAME "=" value:Expr { Field::Named(name, value) }
        | "[" key:Expr "]" "=" value:Expr { Field::Keyed(key, value) };

    UnaryOp: UnaryOp =
        | "not" { UnaryOp::Not }
        | HASH { UnaryOp::Length }
        | "-" { UnaryOp::Negate }
        | "~" { UnaryOp::BitNot }
        | #[mistake("write `not` in place of `!`")] "!" { UnaryOp::Not };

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
        | "^" { BinaryOp::Power }
        | #[mistake("write `or` in place of `||`")] "||" { BinaryOp::Or }
        | #[mistake("write `and` in place of `&&`")] "&&" { BinaryOp::And }
        | #[mistake("write `~=` for \"not equal\"")] ("!=" | "!==") { BinaryOp::NotEqual }
        | #[mistake("write `==` to compare")] "===" { BinaryOp::Equal }
        | #[mistake("write `^` to raise to a power")] "**" { BinaryOp::Power };
}
