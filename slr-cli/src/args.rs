//! The command line.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use slr_core::Algorithm;

use crate::read::FileKind;

/// Shows how an LR parser is built for a grammar, and brings grammars over from yacc and LALRPOP.
#[derive(Parser)]
#[command(
    name = "slr",
    version,
    after_help = "\
Exit status: 0 if all is well; 1 for conflicts beyond those declared, or a rejected input;
2 for an unreadable file or a wrong call."
)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Explain the conflicts, and count them and the states
    Check {
        #[command(flatten)]
        grammar: GrammarChoice,
        /// Say which of LL(1), LR(0), SLR(1), LALR(1) and LR(1) hold
        #[arg(long)]
        classify: bool,
        /// Print for people or for programs
        #[arg(long, value_enum, default_value_t)]
        format: DataFormat,
    },
    /// Print FIRST and FOLLOW
    Sets {
        #[command(flatten)]
        grammar: GrammarChoice,
    },
    /// Print the item sets and their transitions
    Items {
        #[command(flatten)]
        grammar: GrammarChoice,
        /// Leave out the items that closure adds
        #[arg(long)]
        kernel: bool,
        /// Print only these states
        #[arg(long, value_name = "NUMBER", value_delimiter = ',')]
        state: Vec<usize>,
        /// Print text, or a graph for Graphviz
        #[arg(long, value_enum, default_value_t)]
        format: GraphFormat,
    },
    /// Print ACTION and GOTO
    Table {
        #[command(flatten)]
        grammar: GrammarChoice,
    },
    /// Parse an input, and print the moves, the rightmost derivation and the parse tree
    Trace {
        #[command(flatten)]
        grammar: GrammarChoice,
        /// The text to parse [default: standard input]
        #[arg(allow_hyphen_values = true)]
        input: Option<String>,
    },
    /// Write the whole construction as one HTML page
    Report {
        #[command(flatten)]
        grammar: GrammarChoice,
        /// Where to write it [default: standard output]
        #[arg(short, long, value_name = "PATH")]
        output: Option<PathBuf>,
    },
    /// Print a LALRPOP grammar as a module, or a yacc, BNF or EBNF one as a recogniser
    Import {
        #[command(flatten)]
        grammar: GrammarChoice,
        /// Where to write it [default: standard output]
        #[arg(short, long, value_name = "PATH")]
        output: Option<PathBuf>,
    },
    /// Print sentences that the parser accepts, and that together use every alternative
    Generate {
        #[command(flatten)]
        grammar: GrammarChoice,
        /// The same seed gives the same sentences
        #[arg(long, default_value_t = 0)]
        seed: u64,
        /// Add random sentences until there are this many
        #[arg(short = 'n', long, default_value_t = 0)]
        count: usize,
        /// Print a sentence on each line, or an array of strings
        #[arg(long, value_enum, default_value_t)]
        format: DataFormat,
    },
}

impl Command {
    pub(crate) fn grammar(&self) -> &GrammarChoice {
        match self {
            Self::Check { grammar, .. }
            | Self::Sets { grammar }
            | Self::Items { grammar, .. }
            | Self::Table { grammar }
            | Self::Trace { grammar, .. }
            | Self::Report { grammar, .. }
            | Self::Import { grammar, .. }
            | Self::Generate { grammar, .. } => grammar,
        }
    }
}

#[derive(Args)]
pub(crate) struct GrammarChoice {
    /// Rust with a slr_grammar! in it (.rs), yacc or Bison (.y, .yy), LALRPOP (.lalrpop),
    /// EBNF (.ebnf), or else textbook BNF
    pub(crate) file: PathBuf,
    /// The construction [default: what the file asks for, else lalr for yacc, ielr for LALRPOP and
    /// slr otherwise]
    #[arg(short, long, value_parser = algorithm(), ignore_case = true)]
    pub(crate) algorithm: Option<Algorithm>,
    /// The start rule, which also picks one of several grammars in a Rust file
    #[arg(short, long, value_name = "RULE")]
    pub(crate) start: Option<String>,
    /// The kind of file [default: what its extension says]
    #[arg(long, value_enum, ignore_case = true)]
    pub(crate) notation: Option<FileKind>,
    /// Set an option that #[cfg] tests, such as `test` or `feature="goto"`
    #[arg(long, value_name = "OPTION", value_parser = cfg_option)]
    pub(crate) cfg: Vec<String>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum DataFormat {
    #[default]
    Text,
    Json,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub(crate) enum GraphFormat {
    #[default]
    Text,
    Dot,
}

/// An option as Rust writes it. A shell may have taken its quotes.
fn cfg_option(text: &str) -> Result<String, &'static str> {
    let (name, value) =
        text.split_once('=').map_or((text, None), |(name, value)| (name, Some(value)));
    let name = name.trim();
    if name.is_empty() || !name.chars().all(|next| next.is_alphanumeric() || next == '_') {
        return Err("expected a name, or `name=\"value\"`");
    }
    Ok(value
        .map_or(name.to_owned(), |value| format!("{name} = {:?}", value.trim().trim_matches('"'))))
}

fn algorithm() -> impl TypedValueParser<Value = Algorithm> {
    // Many courses call canonical LR(1) CLR.
    let value = |algorithm: &Algorithm| {
        PossibleValue::new(algorithm.keyword())
            .aliases((*algorithm == Algorithm::Lr1).then_some("clr"))
    };
    PossibleValuesParser::new(Algorithm::ALL.iter().map(value)).try_map(move |keyword| {
        let found = Algorithm::ALL.iter().find(|each| value(each).matches(&keyword, true));
        found.copied().ok_or("no such algorithm")
    })
}
