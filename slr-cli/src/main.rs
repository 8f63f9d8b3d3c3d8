//! The `slr` command.
//!
//! `file → Source → Document → Construction → text, HTML, Rust or sentences`
//!
//! The analysis and the explanations are those of `slr-core`, so they are the macro's. This crate
//! adds the readers (`read`) and the ways of showing the result (`show`, `report`, `import` and
//! `generate`). Results go to standard output, and remarks about the file to standard error.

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
mod read;
mod report;
mod run;
mod show;
mod source;
mod terminal;
mod translation;
mod vocabulary;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

use args::Arguments;
use run::{Failure, Verdict};
use terminal::{Stream, Style};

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
