//! The `slr` command.
//!
//! `file → Source → Document → Construction → text, HTML, Rust or sentences`
//!
//! The analysis and the explanations are those of `slr-core`, so they are the macro's. Results go
//! to standard output, and remarks about the file to standard error.
//!
//! | Modules | Job |
//! |---|---|
//! | `args`, `run` | Read the command line, and carry it out |
//! | `source`, `read` | Decode a file, and read any notation into a `Document` |
//! | `lalrpop`, `translation`, `names` | Turn other notations into the macro's syntax |
//! | `construction`, `item_sets`, `classify`, `warnings` | What an algorithm makes of a grammar |
//! | `vocabulary`, `parser`, `prefix` | Lex and parse an input, without compiling anything |
//! | `show`, `report`, `import`, `generate` | The results of the commands |
//! | `diagnostic`, `stream`, `prose` | Messages and their layout |

mod args;
mod classify;
mod construction;
mod diagnostic;
mod generate;
mod import;
mod item_sets;
mod lalrpop;
mod names;
mod parser;
mod prefix;
mod prose;
mod read;
mod report;
mod run;
mod show;
mod source;
mod stream;
mod translation;
mod vocabulary;
mod warnings;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

use args::Arguments;
use run::{Failure, Verdict};
use stream::{Stream, Style};

fn main() -> ExitCode {
    let Arguments { command } = Arguments::parse();
    let (mut out, mut errors) = (Stream::new(io::stdout()), Stream::new(io::stderr()));
    let outcome = run::run(&command, &mut out, &mut errors);
    let status = match out.flush().map_err(Failure::from).and(outcome) {
        Ok(Verdict::Fine) => 0,
        Ok(Verdict::Faulty) => 1,
        Err(Failure::Reported) => 2,
        Err(Failure::Message(message)) => {
            // If standard error is broken too, there is nobody left to tell.
            let label = errors.paint(Style::Bad, "error");
            _ = writeln!(errors, "{label}: {message}");
            2
        }
    };
    _ = errors.flush();
    ExitCode::from(status)
}
