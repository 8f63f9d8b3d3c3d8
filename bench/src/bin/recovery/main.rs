//! Measures what slr makes of bad input.

mod garbage;
mod json;
#[path = "../../../../examples/lua/syntax/mod.rs"]
mod lua;
mod messages;
mod program;
#[path = "../../../../examples/python/syntax/mod.rs"]
#[allow(dead_code, reason = "only errors are counted, and the tree is never read")]
mod python;
mod rates;

use std::{env, process::ExitCode};

use program::Program;

const USAGE: &str = "\
usage: recovery [--verbose] [FILE...]             repairs of Lua with one token changed
       recovery --messages [--verbose] [FILE...]  messages for Lua without a closer, beside luac's
       recovery --garbage [TEXT]                  time on dense errors, for rows with TEXT in them

With no files, repairs use the programs in bench/lua, and messages those of Debian's lua-penlight
and luarocks. --verbose prints the errors of each variant that falls short.";

fn run(mut arguments: Vec<String>) -> Result<(), String> {
    let mut take = |flag: &str| arguments.extract_if(.., |argument| argument == flag).count() > 0;
    let (verbose, messages, garbage) = (take("--verbose"), take("--messages"), take("--garbage"));
    if arguments.iter().any(|argument| argument.starts_with('-')) {
        return Err(USAGE.into());
    }
    match (messages, garbage, &arguments[..]) {
        (false, false, []) => rates::run(&Program::bundled()?, verbose),
        (false, false, paths) => rates::run(&Program::read_all(paths)?, verbose),
        (true, false, []) => messages::run(&Program::installed()?, verbose)?,
        (true, false, paths) => messages::run(&Program::read_all(paths)?, verbose)?,
        (false, true, [] | [_]) => garbage::run(&Program::bundled()?, &arguments.concat()),
        _ => return Err(USAGE.into()),
    }
    Ok(())
}

fn main() -> ExitCode {
    match run(env::args().skip(1).collect()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::from(2)
        }
    }
}
