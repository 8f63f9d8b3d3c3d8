//! winnow.
//!
//! It reads bytes, has an empty error type, and dispatches on the first byte. Each token takes the
//! white space after it, so backtracking never scans that twice.

use winnow::Parser;
use winnow::ascii::digit1;
use winnow::combinator::{
    Infix, alt, delimited, dispatch, empty, expression, fail, opt, peek, preceded, repeat,
    separated, terminated,
};
use winnow::error::EmptyError;
use winnow::stream::{AsChar, Stream};
use winnow::token::{any, none_of, one_of, take_till, take_while};

use super::token::is_keyword;
use super::tree::{Block, Expr, Function, Operator, Statement, Type, Variable, binary};
use crate::support::bytes::{end_of_gap, is_in_word};
use crate::support::winnow_input::{Input, Result, bytes, text};

pub(super) fn parse(input: &str) -> Option<Vec<Function<'_>>> {
    preceded(space, repeat(0.., function)).parse(bytes(input)).ok()
}

fn function<'input>(input: &mut Input<'input>) -> Result<Function<'input>> {
    let (returns, name) = variable(input)?;
    let parameters = list(variable).parse_next(input)?;
    Ok(Function { returns, name, parameters, body: block(input)? })
}

fn variable<'input>(input: &mut Input<'input>) -> Result<Variable<'input>> {
    (word.verify_map(type_named), name).parse_next(input)
}

fn type_named(word: &str) -> Option<Type> {
    match word {
        "int" => Some(Type::Int),
        "char" => Some(Type::Char),
        "void" => Some(Type::Void),
        _ => None,
    }
}

/// Items in parentheses, with commas between them.
fn list<'input, T>(
    item: impl Parser<Input<'input>, T, EmptyError>,
) -> impl Parser<Input<'input>, Vec<T>, EmptyError> {
    delimited(symbol(b'('), separated(0.., item, symbol(b',')), symbol(b')'))
}

fn block<'input>(input: &mut Input<'input>) -> Result<Block<'input>> {
    delimited(symbol(b'{'), repeat(0.., statement), symbol(b'}')).parse_next(input)
}

fn statement<'input>(input: &mut Input<'input>) -> Result<Statement<'input>> {
    let start = input.checkpoint();
    let first = opt(word).parse_next(input)?;
    let statement = match first {
        Some("if") => return after_if(input),
        Some("while") => return Ok(Statement::While(parenthesized(input)?, block(input)?)),
        Some("return") => Statement::Return(opt(expr).parse_next(input)?),
        Some("break") => Statement::Break,
        _ => match first.and_then(type_named) {
            Some(ty) => Statement::Declare((ty, name(input)?), assigned(input)?),
            None => {
                input.reset(&start);
                match (expr(input)?, assigned(input)?) {
                    (place, Some(value)) => Statement::Assign(place, value),
                    (expr, None) => Statement::Expr(expr),
                }
            }
        },
    };
    symbol(b';').parse_next(input)?;
    Ok(statement)
}

fn assigned<'input>(input: &mut Input<'input>) -> Result<Option<Expr<'input>>> {
    opt(preceded(symbol(b'='), expr)).parse_next(input)
}

fn after_if<'input>(input: &mut Input<'input>) -> Result<Statement<'input>> {
    let condition = parenthesized(input)?;
    let then = block(input)?;
    let else_if = preceded(keyword("if"), after_if).map(|nested| vec![nested]);
    let otherwise = opt(preceded(keyword("else"), alt((block, else_if)))).parse_next(input)?;
    Ok(Statement::If(condition, then, otherwise.unwrap_or_default()))
}

fn parenthesized<'input>(input: &mut Input<'input>) -> Result<Expr<'input>> {
    delimited(symbol(b'('), expr, symbol(b')')).parse_next(input)
}

fn expr<'input>(input: &mut Input<'input>) -> Result<Expr<'input>> {
    // `Infix` takes a function pointer, which cannot capture the operator.
    macro_rules! left {
        ($level:literal, $operator:ident) => {
            Infix::Left($level, |_, a, b| Ok(binary(a, Operator::$operator, b)))
        };
    }
    let operator = dispatch! { any;
        b'|' => alt((b'|'.value(left!(1, Or)), left!(3, BitOr))),
        b'&' => alt((b'&'.value(left!(2, And)), left!(4, BitAnd))),
        b'=' => b'='.value(left!(5, Equal)),
        b'!' => b'='.value(left!(5, NotEqual)),
        b'<' => alt((b'='.value(left!(6, LessEqual)), left!(6, Less))),
        b'>' => alt((b'='.value(left!(6, GreaterEqual)), left!(6, Greater))),
        b'+' => left!(7, Add),
        b'-' => left!(7, Subtract),
        b'*' => left!(8, Multiply),
        b'/' => left!(8, Divide),
        b'%' => left!(8, Remainder),
        _ => fail,
    };
    expression(operand).infix(terminated(operator, space)).parse_next(input)
}

fn operand<'input>(input: &mut Input<'input>) -> Result<Expr<'input>> {
    dispatch! { peek(any);
        b'0'..=b'9' => terminated(text(digit1).parse_to(), space).map(Expr::Number),
        b'"' => terminated(text(string), space).map(Expr::String),
        b'(' => parenthesized,
        b'-' => preceded(symbol(b'-'), operand).map(Box::new).map(Expr::Negate),
        b'!' => preceded(symbol(b'!'), operand).map(Box::new).map(Expr::Not),
        _ => named,
    }
    .parse_next(input)
}

fn named<'input>(input: &mut Input<'input>) -> Result<Expr<'input>> {
    let name = name(input)?;
    dispatch! { peek(opt(any));
        Some(b'(') => list(expr).map(|arguments| Expr::Call(name, arguments)),
        Some(b'[') => delimited(symbol(b'['), expr, symbol(b']'))
            .map(|index| Expr::Index(name, Box::new(index))),
        _ => empty.map(|()| Expr::Name(name)),
    }
    .parse_next(input)
}

fn name<'input>(input: &mut Input<'input>) -> Result<&'input str> {
    word.verify(|word| !is_keyword(word)).parse_next(input)
}

fn keyword<'input>(keyword: &'static str) -> impl Parser<Input<'input>, (), EmptyError> {
    // Peeking first rejects most other words at their first byte.
    (peek(keyword), word.verify(move |word: &str| word == keyword)).void()
}

fn word<'input>(input: &mut Input<'input>) -> Result<&'input str> {
    let letters = (one_of((AsChar::is_alpha, b'_')), take_while(0.., is_in_word));
    terminated(text(letters), space).parse_next(input)
}

fn string(input: &mut Input) -> Result<()> {
    let plain = || take_till(0.., (b'"', b'\\', b'\n'));
    let escapes = repeat(0.., (b'\\', none_of(b'\n'), plain()).void());
    delimited((b'"', plain()), escapes, b'"').parse_next(input)
}

fn symbol<'input>(byte: u8) -> impl Parser<Input<'input>, (), EmptyError> {
    preceded(byte, space)
}

#[inline]
fn space(input: &mut Input) -> Result<()> {
    let start = input.state.len() - input.input.len();
    input.next_slice(end_of_gap(input.state, start) - start);
    Ok(())
}
