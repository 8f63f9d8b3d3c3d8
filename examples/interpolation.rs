//! Strings with expressions inside them, and strings inside those, through the lexer's modes.
//!
//! ```text
//! cargo run --example interpolation -- '"Hello, ${upper("dear ${who}")}!"' who=world
//! ```

use std::{collections::HashMap, env, process::ExitCode};

use slr::slr_grammar;

slr_grammar! {
    // Each call of the parser takes this argument, and each action sees it.
    grammar(variables: &HashMap<&str, &str>);

    // These make up the mode `main`. A skip belongs to its mode, so strings keep their spaces.
    skip r"\s+";
    #[label("a name")]
    token NAME = r"\p{XID_Start}\p{XID_Continue}*";
    #[push(string)]
    #[label("a string")]
    token OPEN = "\"";
    #[pop]
    token END_SPLICE = "}";

    mode string {
        // A lone `$` is text, as `${` wins by being longer.
        #[label("text")]
        token TEXT = r#"[^"$\\]+|\$"#;
        #[label("text")]
        token ESCAPE = r#"\\["$\\n]"#;
        #[push(main)]
        token SPLICE = "${";
        #[pop]
        #[label("a closing quote")]
        token CLOSE = "\"";
    }

    Expr: String = left:Expr "+" right:Term { left + &right } | Term;

    Term: String =
        | OPEN parts:Part* CLOSE { parts.concat() }
        | name:NAME {
            variables.get(name).ok_or_else(|| format!("`{name}` is not set"))?.to_string()
        }
        | function:NAME "(" argument:Expr ")" {
            match function {
                "upper" => argument.to_uppercase(),
                "lower" => argument.to_lowercase(),
                _ => return Err(format!("there is no function `{function}`").into()),
            }
        };

    Part: String =
        | text:TEXT { text.to_owned() }
        | escape:ESCAPE { escape[1..].replace('n', "\n") }
        | "${" Expr "}";
}

fn main() -> ExitCode {
    let args: Vec<_> = env::args_os().skip(1).map(|arg| arg.display().to_string()).collect();
    let variables = args.iter().skip(1).map(|arg| arg.split_once('=')).collect();
    let (Some(text), Some(variables)) = (args.first(), variables) else {
        eprintln!("usage: interpolation EXPRESSION [NAME=VALUE]...");
        return ExitCode::from(2);
    };
    match ExprParser::parse(text, &variables) {
        Ok(value) => {
            println!("{value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render("expression", text));
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn evaluate(text: &str) -> Result<String, String> {
        let variables = HashMap::from([("who", "world")]);
        ExprParser::parse(text, &variables).map_err(|error| error.to_string())
    }

    #[test]
    fn strings_and_expressions_nest() {
        let text = r#" "Hello, ${ upper("dear ${who}") + "!" }" "#;
        assert_eq!(evaluate(text).unwrap(), "Hello, DEAR WORLD!");
    }

    #[test]
    fn the_tokens_of_expressions_are_text_in_a_string() {
        assert_eq!(evaluate(r#"" who + } $5 \${ \"\\\n""#).unwrap(), " who + } $5 ${ \"\\\n");
    }

    #[test]
    fn errors_point_inside_the_string() {
        assert_eq!(evaluate(r#""a ${what}""#).unwrap_err(), "1:6: `what` is not set");
        assert_eq!(
            evaluate(r#""a ${who}"#).unwrap_err(),
            r#"1:10: unexpected end of input, expected "${", a closing quote or text"#
        );
    }
}
