//! The command line.

use std::{env, num::NonZeroUsize, path::PathBuf, process};

use super::{Contender, Workload};

const USAGE: &str = "\
Options:
  -w, --workload TEXT   run only workloads with TEXT in their name; may be repeated
  -c, --contender TEXT  run only contenders with TEXT in their name; may be repeated
  -r, --rounds N        time each contender N times (default: 31)
  -f, --folder PATH     for Python: read the files below PATH, and not CPython's library
  -h, --help            print this";

/// What to run, and how often.
pub struct Options {
    /// How many times each contender is timed. Never zero.
    pub rounds: usize,
    /// Where the inputs are, for a workload that does not generate them.
    pub folder: Option<PathBuf>,
    workloads: Vec<String>,
    contenders: Vec<String>,
}

impl Options {
    /// Reads the process's arguments, and exits if they are wrong or ask for help.
    pub fn from_args() -> Self {
        Self::parse(env::args().skip(1)).unwrap_or_else(|message| {
            eprintln!("error: {message}\n\n{USAGE}");
            process::exit(2)
        })
    }

    fn parse(mut args: impl Iterator<Item = String>) -> Result<Self, String> {
        let mut options =
            Self { rounds: 31, folder: None, workloads: Vec::new(), contenders: Vec::new() };
        while let Some(flag) = args.next() {
            let mut value = || args.next().ok_or(format!("{flag} needs a value"));
            match flag.as_str() {
                "-w" | "--workload" => options.workloads.push(value()?),
                "-c" | "--contender" => options.contenders.push(value()?),
                "-r" | "--rounds" => match value()?.parse::<NonZeroUsize>() {
                    Ok(rounds) => options.rounds = rounds.get(),
                    Err(_) => return Err(format!("{flag} needs a positive whole number")),
                },
                "-f" | "--folder" => options.folder = Some(value()?.into()),
                "-h" | "--help" => {
                    println!("{USAGE}");
                    process::exit(0)
                }
                _ => return Err(format!("unknown argument `{flag}`")),
            }
        }
        Ok(options)
    }

    /// The contenders of `W` that pass the filters: none, if `W` itself does not.
    pub fn select<W: Workload>(&self) -> Vec<&'static Contender<W>> {
        if !passes(&self.workloads, W::NAME) {
            return Vec::new();
        }
        W::CONTENDERS.iter().filter(|contender| self.wants(contender.name)).collect()
    }

    /// Whether the contender of this name passes the filters.
    pub fn wants(&self, contender: &str) -> bool {
        passes(&self.contenders, contender)
    }
}

fn passes(filters: &[String], name: &str) -> bool {
    filters.is_empty() || filters.iter().any(|filter| name.contains(filter))
}
