//! Parses Lua 5.4, and reports all the errors in each file.
//!
//! ```text
//! cargo run --release --example lua -- [--ast] FILE...
//! ```
//!
//! The grammar has no `error` alternatives: `recover` finds its own repairs. Its `#[mistake]`s are
//! habits from other languages, such as `!=` and `+=`.
//!
//! It accepts what `luac -p` does, but leaves out the checks that are not a matter of syntax:
//!
//! - `break` outside a loop, and `...` outside a variadic function;
//! - a `goto` with no visible label or into the scope of a local, and a label defined twice;
//! - assignment to a `<const>` or `<close>` variable, and two `<close>` variables in one list;
//! - the limits on locals, upvalues and registers.
//!
//! Lua refuses 200 levels of nesting. This refuses between 100 and 1,000, by what is nested.

mod syntax;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::{env, fs, path::Path, process::ExitCode};

use syntax::ChunkParser;

fn check_file(path: &Path, print_ast: bool) -> Result<(), String> {
    let name = path.display().to_string();
    let text = fs::read(path).map_err(|error| format!("error: {name}: {error}"))?;
    let (block, errors) = ChunkParser::recover(&text);
    // After errors there is usually still a tree: that of the repaired text.
    if print_ast && let Some(block) = block {
        writeln!(io::stdout(), "{block:#?}").map_err(|error| format!("error: {error}"))?;
    }
    let messages: Vec<_> = errors.iter().map(|error| error.render(&name, &text)).collect();
    if messages.is_empty() { Ok(()) } else { Err(messages.join("\n\n")) }
}

fn main() -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) = env::args_os().skip(1).partition(|arg| arg == "--ast");
    if paths.is_empty() {
        eprintln!("usage: lua [--ast] FILE...");
        return ExitCode::from(2);
    }
    let mut status = ExitCode::SUCCESS;
    for path in paths {
        if let Err(messages) = check_file(Path::new(&path), !flags.is_empty()) {
            eprintln!("{messages}\n");
            status = ExitCode::FAILURE;
        }
    }
    status
}
