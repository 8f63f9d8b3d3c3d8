//! An interpreter for TINY, the language of Louden's *Compiler Construction*.
//!
//! ```text
//! echo 10 | cargo run --example tiny -- examples/tiny/factorial.tny
//! ```

mod interpreter;
mod syntax;

use std::{env, fs, io, path::Path, process::ExitCode};

use syntax::ProgramParser;

fn run_file(path: &Path) -> Result<(), String> {
    let name = path.display().to_string();
    let text = fs::read_to_string(path).map_err(|error| format!("error: {name}: {error}"))?;
    let program = ProgramParser::parse(&text).map_err(|error| error.render(&name, &text))?;
    interpreter::run(&program, io::stdin().lock(), io::stdout())
        .map_err(|error| format!("error: {error}"))
}

fn main() -> ExitCode {
    let [path] = &env::args_os().skip(1).collect::<Vec<_>>()[..] else {
        eprintln!("usage: tiny FILE");
        return ExitCode::from(2);
    };
    match run_file(Path::new(path)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FACTORIAL: &str = include_str!("factorial.tny");

    fn run(text: &str, input: &str) -> Result<String, String> {
        let program = ProgramParser::parse(text).map_err(|error| error.to_string())?;
        let mut output = Vec::new();
        interpreter::run(&program, input.as_bytes(), &mut output).map_err(|e| e.to_string())?;
        Ok(String::from_utf8(output).unwrap())
    }

    #[test]
    fn factorials() {
        assert_eq!(run(FACTORIAL, "0").unwrap(), "1\n");
        assert_eq!(run(FACTORIAL, "10\n").unwrap(), "3628800\n");
    }

    #[test]
    fn branches_and_arithmetic() {
        let text = "read a; read b; if (a < b) then write (b - a) * 2 else write a - b - 4 / 2 end";
        assert_eq!(run(text, "3 5").unwrap(), "4\n");
        assert_eq!(run(text, "9\n\n-1\n").unwrap(), "8\n");
    }

    #[test]
    fn failures_are_errors() {
        assert_eq!(run(FACTORIAL, "21").unwrap_err(), "a result does not fit in 64 bits");
        assert_eq!(run(FACTORIAL, "").unwrap_err(), "read: the input has ended");
        assert_eq!(run("write 1 / unset", "").unwrap_err(), "division by zero");
        assert_eq!(run("x = 1", "").unwrap_err(), r#"1:3: unexpected "=", expected ":=""#);
    }

    #[test]
    fn no_tree_is_too_deep_to_run_and_drop() {
        let program = |loops: usize, additions: usize| {
            let write = format!("write 0{}", "+1".repeat(additions));
            "repeat ".repeat(loops) + &write + &" until 0 = 0".repeat(loops)
        };
        assert_eq!(run(&program(990, 1000), "").unwrap(), "1000\n");
        assert!(run(&program(100_000, 0), "").unwrap_err().contains("nested too deeply"));
        assert!(run(&program(0, 100_000), "").unwrap_err().contains("operations deep"));
    }
}
