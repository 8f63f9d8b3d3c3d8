//! Parses Python 3.13, and reports all the errors in each file.
//!
//! ```text
//! cargo run --release --example python -- [--outline | --ast | --tree | --tokens] FILE...
//! ```
//!
//! `--outline` prints the kind and span of each node, `--ast` the nodes themselves, `--tree` the
//! lossless tree, and `--tokens` a line with the span and name of each token.
//!
//! It accepts what CPython's `ast.parse` does. So it leaves out the checks of the later passes, such
//! as that a `return` is in a function. It also differs in these corners:
//!
//! - Files must be UTF-8, names are not normalised, and the name in `\N{...}` is not looked up.
//! - A block's indentation must begin with the very tabs and spaces of the block around it.
//! - CPython refuses 200 nested brackets and 100 nested blocks. This refuses some thousands.

mod outline;
pub mod syntax;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::{env, fs, path::Path, process::ExitCode};

const USAGE: &str = "usage: python [--outline | --ast | --tree | --tokens] FILE...";

#[derive(Clone, Copy)]
enum Output {
    Nothing,
    Outline,
    Ast,
    Tree,
    Tokens,
}

fn tokens(text: &str) -> String {
    let tree = syntax::tree(text);
    let tokens = tree.leaves().filter(|leaf| leaf.kind() == slr::NodeKind::Token);
    let tokens: Vec<_> = tokens.map(|leaf| format!("{:?} {}", leaf.span(), leaf.name())).collect();
    tokens.join(" ") + "\n"
}

fn check_file(path: &Path, output: Output) -> Result<(), String> {
    let name = path.display().to_string();
    let text = fs::read_to_string(path).map_err(|error| format!("error: {name}: {error}"))?;
    let (module, errors) = match syntax::parse(&text) {
        Ok(module) => (Some(module), Vec::new()),
        Err(_) => syntax::recover(&text),
    };
    let printed = match (output, module) {
        (Output::Tree, _) => format!("{}\n", syntax::tree(&text)),
        (Output::Tokens, _) => tokens(&text),
        (Output::Ast, Some(module)) => format!("{module:#?}\n"),
        (Output::Outline, Some(module)) if errors.is_empty() => outline::outline(&module.nodes),
        _ => String::new(),
    };
    io::stdout().write_all(printed.as_bytes()).map_err(|error| format!("error: {error}"))?;
    let messages: Vec<_> = errors.iter().map(|error| error.render(&name, &text)).collect();
    if messages.is_empty() { Ok(()) } else { Err(messages.join("\n\n")) }
}

fn main() -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) =
        env::args_os().skip(1).partition(|arg| arg.as_encoded_bytes().starts_with(b"--"));
    let output = match &flags[..] {
        [] => Some(Output::Nothing),
        [flag] if flag == "--outline" => Some(Output::Outline),
        [flag] if flag == "--ast" => Some(Output::Ast),
        [flag] if flag == "--tree" => Some(Output::Tree),
        [flag] if flag == "--tokens" => Some(Output::Tokens),
        _ => None,
    };
    let Some(output) = output.filter(|_| !paths.is_empty()) else {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    };
    let mut status = ExitCode::SUCCESS;
    for path in paths {
        if let Err(messages) = check_file(Path::new(&path), output) {
            eprintln!("{messages}\n");
            status = ExitCode::FAILURE;
        }
    }
    status
}
