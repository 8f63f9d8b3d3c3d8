//! A grammar over your own tokens, here from logos. It reads a list of settings.
//!
//! ```text
//! cargo run --example logos_lexer -- 'name = "slr"; sizes = [1, 2, 3]; fast = true;'
//! ```

use std::fmt;
use std::{env, num::ParseIntError, process::ExitCode};

use logos::Logos;
use slr::slr_grammar;

#[derive(Logos)]
#[logos(skip r"\s+", error = LexError)]
enum Token<'a> {
    #[token("=")]
    Equals,
    #[token(";")]
    Semicolon,
    #[token(",")]
    Comma,
    #[token("[")]
    Open,
    #[token("]")]
    Close,
    #[token("true", |_| true)]
    #[token("false", |_| false)]
    Bool(bool),
    #[regex("-?[0-9]+", |lexer| lexer.slice().parse())]
    Integer(i64),
    #[regex(r#""[^"]*""#, |lexer| lexer.slice().trim_matches('"'))]
    String(&'a str),
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'a str),
}

#[derive(Clone, Debug, Default, PartialEq)]
enum LexError {
    #[default]
    UnknownCharacter,
    IntegerTooLarge,
}

impl fmt::Display for LexError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::UnknownCharacter => "unknown character",
            Self::IntegerTooLarge => "this integer is too large",
        })
    }
}

impl From<ParseIntError> for LexError {
    fn from(_: ParseIntError) -> Self {
        Self::IntegerTooLarge
    }
}

#[derive(Debug, PartialEq)]
enum Value<'a> {
    Bool(bool),
    Integer(i64),
    String(&'a str),
    List(Vec<Value<'a>>),
}

slr_grammar! {
    // Dropping or printing a `Value` recurses as deeply as its lists nest.
    #![max_depth(256)]

    type Token = Token<'input>;
    // So that messages use its `Display`.
    type LexerError = LexError;

    // Each token is a Rust pattern. One with a type has an action, which sees the bindings.
    token "=" = Token::Equals;
    token ";" = Token::Semicolon;
    token "," = Token::Comma;
    token "[" = Token::Open;
    token "]" = Token::Close;
    #[label("a Boolean")]
    token BOOL: bool = Token::Bool(value) { value };
    #[label("an integer")]
    token INTEGER: i64 = Token::Integer(value) { value };
    #[label("a string")]
    token STRING: &'input str = Token::String(text) { text };
    #[label("a name")]
    token NAME: &'input str = Token::Name(text) { text };

    Settings: Vec<(&'input str, Value<'input>)> = (NAME "=" Value ";")*;

    Value: Value<'input> =
        | value:BOOL { Value::Bool(value) }
        | value:INTEGER { Value::Integer(value) }
        | text:STRING { Value::String(text) }
        | "[" items:Value* %% "," "]" { Value::List(items) };
}

fn parse(text: &str) -> Result<Vec<(&str, Value<'_>)>, slr::Error> {
    // `spanned` yields `(Result<Token, LexError>, Range<usize>)`, which the parser takes as it is.
    SettingsParser::parse(Token::lexer(text).spanned())
}

fn main() -> ExitCode {
    let Some(text) = env::args_os().nth(1).map(|text| text.display().to_string()) else {
        eprintln!("usage: logos_lexer SETTINGS");
        return ExitCode::from(2);
    };
    match parse(&text) {
        Ok(settings) => {
            for (name, value) in settings {
                println!("{name}: {value:?}");
            }
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render("settings", &text));
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tokens_carry_their_values() {
        let list = Value::List(vec![Value::Integer(-1), Value::Bool(true)]);
        let settings = parse(r#"a = "x y"; b = [-1, true,];"#).unwrap();
        assert_eq!(settings, [("a", Value::String("x y")), ("b", list)]);
    }

    #[test]
    fn errors_have_the_spans_that_logos_gave() {
        let error = parse("size = [10 20];").unwrap_err();
        assert_eq!((error.span(), error.expected()), (11..13, &[r#"",""#, r#""]""#][..]));
    }

    #[test]
    fn the_lexers_errors_come_through() {
        let error = parse("size = 99999999999999999999;").unwrap_err();
        assert_eq!(error.lexer_error(), Some(&LexError::IntegerTooLarge));
        assert!(error.message().starts_with("invalid token (this integer is too large)"));
        assert_eq!(parse("?").unwrap_err().lexer_error(), Some(&LexError::UnknownCharacter));
    }

    #[test]
    fn depth_is_limited() {
        let text = format!("a = {}{};", "[".repeat(1000), "]".repeat(1000));
        assert_eq!(parse(&text).unwrap_err().kind(), slr::ErrorKind::TooDeep);
    }
}
