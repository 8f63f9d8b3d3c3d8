//! How well the first message leads to an `end`, a `)` or a `}` that has been removed.

use std::io::{self, Write};
use std::ops::Range;
use std::process::{Command, Stdio};

use fastrand::Rng;

use crate::lua::ChunkParser;
use crate::program::Program;

const VARIANTS_PER_CLOSER: usize = 1_000;
const SEED: u64 = 1;
/// A message is short if it lists no more than this.
const SHORT_LIST: usize = 5;

/// A closer that may be removed.
struct Site<'a> {
    program: &'a Program,
    closer: Range<usize>,
    opener_line: usize,
}

/// How many variants were invalid, and of how many each thing holds.
#[derive(Default)]
struct Tally {
    invalid: usize,
    short: usize,
    shows_opener: usize,
    luac_names_opener: usize,
    one_error: usize,
}

fn line_of(text: &str, offset: usize) -> usize {
    1 + text[..offset].matches('\n').count()
}

/// Each `closer` in `program`; an `end` only if it has a line to itself. Tokens are paired here by
/// counting, with no help from the parser whose notes are being judged.
fn sites<'a>(program: &'a Program, closer: &str) -> Vec<Site<'a>> {
    let Program { text, tokens, .. } = program;
    let (mut open, mut sites) = (Vec::new(), Vec::new());
    for token in tokens {
        match &text[token.clone()] {
            "do" if matches!(open.last(), Some(("for" | "while", _))) => {
                let last = open.len() - 1;
                open[last].0 = "do";
            }
            word @ ("function" | "if" | "for" | "while" | "do" | "(" | "{") => {
                open.push((word, token.start));
            }
            word @ ("end" | ")" | "}") => {
                let (_, opener) = open.pop().expect("the program is valid");
                let line = || text.lines().nth(line_of(text, token.start) - 1).map(str::trim);
                if word == closer && (word != "end" || line() == Some(word)) {
                    let opener_line = line_of(text, opener);
                    sites.push(Site { program, closer: token.clone(), opener_line });
                }
            }
            _ => {}
        }
    }
    sites
}

/// The lines that luac's message names, or `None` if it accepts `text`.
fn lines_named_by_luac(text: &str) -> io::Result<Option<Vec<usize>>> {
    let mut command = Command::new("luac5.4");
    let mut luac =
        command.args(["-p", "-"]).stdin(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    // It stops reading at the first error.
    _ = luac.stdin.take().map(|mut input| input.write_all(text.as_bytes()));
    let output = luac.wait_with_output()?;
    let message = String::from_utf8_lossy(&output.stderr);
    let number_after = |lead: &str| -> Option<usize> {
        message.split_once(lead)?.1.split([':', ')']).next()?.parse().ok()
    };
    let lines = ["stdin:", "at line "].into_iter().filter_map(number_after);
    Ok((!output.status.success()).then(|| lines.collect()))
}

fn judge(site: &Site<'_>, tally: &mut Tally, verbose: bool) -> Result<(), String> {
    let Program { name, text, .. } = site.program;
    let place = format!("{name}:{}", line_of(text, site.closer.start));
    let variant = format!("{} {}", &text[..site.closer.start], &text[site.closer.end..]);
    let luac = lines_named_by_luac(&variant).map_err(|error| format!("error: luac5.4: {error}"))?;
    let (error, luac) = match (ChunkParser::parse(variant.as_bytes()), luac) {
        (Err(error), Some(luac)) => (error, luac),
        (Ok(_), None) => return Ok(()),
        _ => return Err(format!("error: {place}: slr and luac disagree on this variant")),
    };
    let shown = error.notes().iter().map(slr::Note::span).chain([error.span()]);
    let shown: Vec<_> = shown.map(|span| line_of(&variant, span.start)).collect();
    let (_, errors) = ChunkParser::recover(variant.as_bytes());
    let (is_short, shows) = (error.wanted().len() <= SHORT_LIST, shown.contains(&site.opener_line));
    tally.invalid += 1;
    tally.short += usize::from(is_short);
    tally.shows_opener += usize::from(shows);
    tally.luac_names_opener += usize::from(luac.contains(&site.opener_line));
    tally.one_error += usize::from(errors.len() == 1);
    if verbose && !(is_short && shows && errors.len() == 1) {
        let (closer, line) = (&text[site.closer.clone()], site.opener_line);
        println!("==== {place}: no `{closer}` for line {line}, shown: {shows}");
        errors.iter().for_each(|error| println!("{}", error.render(name, &variant)));
    }
    Ok(())
}

pub(crate) fn run(programs: &[Program], verbose: bool) -> Result<(), String> {
    let mut rng = Rng::with_seed(SEED);
    let mut rows = Vec::new();
    for closer in ["end", ")", "}"] {
        let mut all: Vec<_> = programs.iter().flat_map(|program| sites(program, closer)).collect();
        rng.shuffle(&mut all);
        let mut tally = Tally::default();
        for site in all.iter().take(VARIANTS_PER_CLOSER) {
            judge(site, &mut tally, verbose)?;
        }
        rows.push((closer, tally));
    }
    let lines: usize = programs.iter().map(|program| program.text.lines().count()).sum();
    println!("{} programs of {lines} lines in all\n", programs.len());
    println!("| Removed | Invalid | Five or fewer | Shows opener | luac names it | One error |");
    println!("| ------- | ------: | ------------: | -----------: | ------------: | --------: |");
    for (closer, Tally { invalid, short, shows_opener, luac_names_opener, one_error }) in rows {
        let [short, shows, luac, one] = [short, shows_opener, luac_names_opener, one_error]
            .map(|count| 100.0 * count as f64 / invalid as f64);
        println!(
            "| {closer:<7} | {invalid:>7} | {short:>12.1}% | {shows:>11.1}% | {luac:>12.1}% | {one:>8.1}% |"
        );
    }
    Ok(())
}
