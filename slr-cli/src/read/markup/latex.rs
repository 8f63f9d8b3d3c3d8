//! The LaTeX that lecture notes set grammars in.

use super::Replacement;
use crate::read::spelling::ARROWS;

/// Commands that stand for a symbol, each followed by it.
const SYMBOLS: &str = "to → rightarrow → longrightarrow → Rightarrow → Longrightarrow → mapsto → \
    Coloneqq ::= coloneqq := mid | vert | textbar | epsilon ε varepsilon ε lambda λ Lambda Λ \
    alpha α beta β gamma γ delta δ sigma σ tau τ langle < rangle > textless < textgreater > \
    lbrace { rbrace } lbrack [ rbrack ] times × cdot · ast * star * div ÷ circ ∘ neg ¬ lnot ¬ \
    wedge ∧ land ∧ vee ∨ lor ∨ le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq ≠ cup ∪ cap ∩ uparrow ↑ \
    dashv ⊣ vdash ⊢ bot ⊥ top ⊤ dots … ldots … cdots … emptyset ∅ prime '";

/// Commands that change only the look of what follows, or of their argument.
const STYLES: &str = "bf big Big bigl bigr bm boldsymbol centering displaystyle emph ensuremath it \
    left mathbf mathit mathop mathrm mathsf mathtt mbox noindent nonumber notag operatorname quad \
    qquad right rm sf text textbf textit textrm textsc textsf texttt tt underline";

/// Commands that say nothing of the grammar, with all their arguments.
const FRAMES: &str = "begin caption documentclass end hline hspace label phantom section \
    subsection tag usepackage vspace";

pub(super) fn replacements(text: &str) -> Vec<Replacement> {
    let is_latex = text.lines().any(is_in_dollars)
        || text.contains("\\begin{")
        || text.match_indices('\\').any(|(at, _)| symbol(command(&text[at + 1..])) == Some("→"));
    let mut reader = Reader { is_latex, has_dollars: false, in_angles: false, braces: Vec::new() };
    let (mut found, mut start) = (Vec::new(), 0);
    for line in text.split_inclusive('\n') {
        // A lone `$` is the end of the input.
        let dollars = line.matches('$').count() - line.matches("\\$").count();
        reader.has_dollars = dollars % 2 == 0 || line.trim() == "$";
        let mut at = 0;
        while let Some(next) = line[at..].chars().next() {
            let replacement = reader.replacement(&line[at..]);
            let length = replacement.as_ref().map_or(next.len_utf8(), |(length, _)| *length);
            found.extend(replacement.map(|(_, new)| (start + at..start + at + length, new)));
            at += length;
        }
        start += line.len();
    }
    found
}

fn is_in_dollars(line: &str) -> bool {
    let inside = line.trim().strip_prefix('$').and_then(|rest| rest.strip_suffix('$'));
    inside.is_some_and(|inside| ARROWS.iter().any(|arrow| inside.contains(arrow)))
        || line.trim() == "$$"
}

/// The name of the command at the start of `text`, which comes after its backslash.
fn command(text: &str) -> &str {
    &text[..text.find(|next: char| !next.is_ascii_alphabetic()).unwrap_or(text.len())]
}

fn symbol(command: &str) -> Option<&'static str> {
    let (names, symbols) = (SYMBOLS.split(' '), SYMBOLS.split(' ').skip(1));
    names.zip(symbols).step_by(2).find(|&(name, _)| name == command).map(|(_, symbol)| symbol)
}

struct Reader {
    /// Without it, only the commands for `|` and ε are read.
    is_latex: bool,
    /// Whether the `$`s of this line enclose mathematics.
    has_dollars: bool,
    /// Whether this is after a `\langle`, where a style must add no space.
    in_angles: bool,
    /// For each open brace, what its partner becomes.
    braces: Vec<&'static str>,
}

impl Reader {
    /// How much of the start of `rest` is markup, and what it stands for.
    fn replacement(&mut self, rest: &str) -> Option<(usize, String)> {
        let (length, new) = match rest.as_bytes() {
            [b'\\', ..] => return self.command(&rest[1..]).map(|(length, new)| (length + 1, new)),
            _ if !self.is_latex => return None,
            [b'$', ..] if self.has_dollars => (1, " "),
            [b'&' | b'~', ..] => (1, " "),
            [b' ', ..] if rest.starts_with(" \\rangle") => (1, ""),
            [b'^' | b'_', ..] => return script(rest),
            [b'{', b'}', ..] => (2, " "),
            [b'{', b'\\', ..] | [b'{', _, b'}', ..] => {
                self.braces.push(" ");
                (1, " ")
            }
            // Other bare braces are more likely tokens that their author did not escape.
            [b'{', ..] => {
                self.braces.push("}");
                return None;
            }
            [b'}', b'\'' | b'^' | b'_', ..] => (1, self.braces.pop()?.trim()),
            [b'}', ..] => (1, self.braces.pop()?),
            _ => return None,
        };
        Some((length, new.to_owned()))
    }

    fn command(&mut self, rest: &str) -> Option<(usize, String)> {
        let name = command(rest);
        let after = &rest[name.len()..];
        let is_among = |names: &str| names.split(' ').any(|known| known == name);
        self.in_angles = name == "langle" || self.in_angles && name != "rangle";
        Some(match symbol(name) {
            Some(symbol) if !self.is_latex && !["|", "ε"].contains(&symbol) => return None,
            Some("<") => (rest.len() - after.trim_start_matches(' ').len(), " <".to_owned()),
            Some(symbol @ (">" | "'")) => (name.len(), symbol.to_owned()),
            Some(symbol) => (name.len(), format!(" {symbol} ")),
            None if !self.is_latex => return None,
            None if name.is_empty() => match rest.chars().next()? {
                '\\' => (rest.len() - after_arguments(&rest[1..], "[", "]").len(), "\n".to_owned()),
                ',' | ';' | ':' | '!' | ' ' | '[' | ']' | '(' | ')' => (1, " ".to_owned()),
                '_' => (1, "_".to_owned()),
                '}' if rest.starts_with("}^") => (1, " }".to_owned()),
                '|' => (1, " | ".to_owned()),
                mark @ ('{' | '}' | '$' | '#' | '%' | '&') => (1, format!(" {mark} ")),
                _ => return None,
            },
            None if is_among(FRAMES) => {
                let after = after_arguments(after.trim_start_matches('*'), "[", "]");
                (rest.len() - after_arguments(after, "{", "}").len(), " ".to_owned())
            }
            None if is_among(STYLES) => {
                let has_argument = after.starts_with('{');
                let gap = match name {
                    _ if self.in_angles => "",
                    "quad" | "qquad" => "  ",
                    _ => " ",
                };
                self.braces.extend(has_argument.then_some(gap));
                (name.len() + usize::from(has_argument), gap.to_owned())
            }
            None => return None,
        })
    }
}

fn after_arguments<'a>(mut text: &'a str, open: &str, close: &str) -> &'a str {
    const MAX_LENGTH: usize = 100;
    while let Some(inside) = text.strip_prefix(open)
        && let Some((end, _)) =
            inside.char_indices().take(MAX_LENGTH).find(|&(at, _)| inside[at..].starts_with(close))
    {
        text = &inside[end + close.len()..];
    }
    text
}

/// A superscript that is a prime or an operator, or a subscript that is a digit.
fn script(rest: &str) -> Option<(usize, String)> {
    let (inside, closer) = rest[1..].strip_prefix('{').map_or((&rest[1..], ""), |it| (it, "}"));
    let (length, new) = match (rest.as_bytes()[0], inside.as_bytes().first()?) {
        (b'^', _) if inside.starts_with("\\prime") => ("\\prime".len(), '\''),
        (b'^', &mark @ (b'*' | b'+' | b'?' | b'\'')) => (1, mark.into()),
        (b'_', digit @ b'0'..=b'9') => {
            (1, char::from_u32(u32::from('₀') + u32::from(digit - b'0'))?)
        }
        _ => return None,
    };
    let after = inside[length..].strip_prefix(closer)?;
    Some((rest.len() - after.len(), new.to_string()))
}
