//! `slr trace`: the parser's moves on one input, the rightmost derivation and the parse tree.

use std::io::{self, Write};
use std::ops::Range;

use slr_core::{Action, Grammar, Interpreter, Notation, Terminal};

use crate::construction::{Construction, abbreviation};
use crate::diagnostic::Diagnostic;
use crate::parser::{Fate, Parser};
use crate::prefix::Prefixes;
use crate::prose::listed;
use crate::source::{Source, Span};
use crate::stream::{Stream, Style};
use crate::vocabulary::Token;

/// The most entries of the stack or of the input that a line shows, and the deepest indent.
/// Without it, the output would be quadratic in the input.
const WINDOW: usize = 40;

/// Prints the trace. If `input` is rejected, returns why.
pub(crate) fn text(
    construction: &Construction<'_>,
    input: &Source,
    out: &mut Stream,
) -> io::Result<Option<Diagnostic>> {
    let vocabulary = &construction.document.vocabulary;
    let mut prefixes = Prefixes::new(construction);
    let mut tokens =
        vocabulary.tokenize(&input.text, &mut |so_far, next| prefixes.can_take(so_far, next));
    // Exercises write the end marker out.
    let may_mark_end = construction.document.notation != Notation::Slr;
    tokens.pop_if(|(terminal, span)| {
        may_mark_end && terminal.is_none() && &input.text[span.clone()] == "$"
    });
    let end = tokens.last().map_or(0, |(_, span)| span.end);
    tokens.push((Some(Terminal::END), end..end));

    let mut trace = Trace {
        construction,
        input,
        tokens,
        rows: Vec::new(),
        forms: Vec::new(),
        nodes: Vec::new(),
        roots: Vec::new(),
        mistake: None,
    };
    trace.rows.push(
        ["Step", "Stack", "Symbols", "Input", "Action"]
            .map(|it| out.paint(Style::Heading, it))
            .into(),
    );
    let rejection = trace.run();
    out.columns(&trace.rows)?;
    writeln!(out)?;
    if rejection.is_none() {
        out.heading("Rightmost derivation")?;
        for (step, form) in trace.forms.iter().rev().enumerate() {
            writeln!(out, "{} {form}", if step == 0 { " " } else { "⇒" })?;
        }
        writeln!(out)?;
        out.heading("Parse tree")?;
        trace.write_tree(out)?;
    }
    Ok(rejection)
}

struct Node {
    label: String,
    /// Its tokens, as indices.
    tokens: Range<usize>,
    children: Vec<usize>,
}

struct Trace<'a> {
    construction: &'a Construction<'a>,
    input: &'a Source,
    tokens: Vec<Token>,
    rows: Vec<Vec<String>>,
    /// The right-sentential forms, from the input back to the start symbol.
    forms: Vec<String>,
    nodes: Vec<Node>,
    /// The node of each symbol on the stack.
    roots: Vec<usize>,
    /// The first `#[mistake]` that was met, at which the parser stops.
    mistake: Option<Diagnostic>,
}

impl Trace<'_> {
    fn run(&mut self) -> Option<Diagnostic> {
        let construction = self.construction;
        let known: Vec<Terminal> = self.tokens.iter().map_while(|token| token.0).collect();
        let mut parser = Parser::new(construction, &known);
        for position in 0..self.tokens.len() {
            let (terminal, span) = self.tokens[position].clone();
            let Some(terminal) = terminal else {
                self.record(parser.stack(), position, Action::Error);
                let text = &self.input.text[span.clone()];
                if text.is_empty() {
                    return Some(Diagnostic::error(
                        span,
                        "this line's indentation matches no open block",
                    ));
                }
                let message = format!("no token matches `{}`", visible(text));
                return Some(self.rejection(position, span, message));
            };
            let observe = |parser: &Interpreter<'_>, action| self.record(parser, position, action);
            let fate = parser.read(terminal, observe);
            if self.mistake.is_some() {
                return self.mistake.take();
            }
            let token = quoted(construction.grammar, terminal);
            match fate {
                Fate::Taken => {}
                Fate::Rejected => {
                    return Some(self.rejection(position, span, format!("unexpected {token}")));
                }
                Fate::TooAmbiguous => {
                    let message = "this input has too many readings to trace".to_owned();
                    return Some(Diagnostic::error(0..self.input.text.len(), message));
                }
                Fate::Endless => {
                    let message = format!(
                        "the parser would reduce without end, and never read {token}\n\
                         `slr check` shows the rules at fault."
                    );
                    return Some(Diagnostic::error(span, message));
                }
            }
        }
        None
    }

    fn rejection(&self, position: usize, span: Span, mut message: String) -> Diagnostic {
        let expected = Prefixes::new(self.construction).expected(&self.tokens[..position]);
        if !expected.is_empty() {
            let names =
                expected.into_iter().map(|terminal| quoted(self.construction.grammar, terminal));
            message += &format!(", expected {}", listed(names, "or"));
        }
        Diagnostic::error(span, message)
    }

    fn record(&mut self, parser: &Interpreter<'_>, position: usize, action: Action) {
        if self.mistake.is_some() {
            return;
        }
        let grammar = self.construction.grammar;
        let stack = last_few(parser.states(), |state| state.index().to_string());
        let symbols = last_few(parser.symbols(), |&symbol| grammar.name(symbol).to_owned());
        let unread = &self.tokens[position..];
        if let Action::Reduce(_) | Action::Accept = action {
            let form = format!("{symbols} {}", self.first_few(&unread[..unread.len() - 1]));
            self.forms
                .push(Some(form.trim()).filter(|it| !it.is_empty()).unwrap_or("ε").to_owned());
        }
        let mut description = match action {
            Action::Shift(_) => "shift".to_owned(),
            Action::Reduce(id) => format!("reduce by {}", grammar.production_text(id)),
            Action::Accept => "accept".to_owned(),
            Action::Error => "error".to_owned(),
        };
        let top = parser.states()[parser.symbols().len()];
        if let Some(cell) = unread[0].0.map(|terminal| self.construction.cell(top, terminal)) {
            let others = cell.tried.into_iter().filter(|&other| other != action).collect();
            for (relation, others) in [("in a fork", others), ("in conflict", cell.lost)] {
                if !others.is_empty() {
                    let others = listed(others.into_iter().map(abbreviation), "and");
                    description += &format!("  ({relation} with {others})");
                }
            }
        }
        let description = format!("{:4} {description}", abbreviation(action));
        self.rows.push(vec![
            self.rows.len().to_string(),
            stack,
            symbols,
            self.first_few(unread),
            description,
        ]);
        self.mistake = self.mistake_in(position, action);
        self.grow_tree(position, action);
    }

    /// The error for `action`, if it shifts a mistaken token or reduces a mistaken phrase.
    fn mistake_in(&self, position: usize, action: Action) -> Option<Diagnostic> {
        let grammar = self.construction.grammar;
        let (tokens, message) = match action {
            Action::Shift(_) => {
                (position..position + 1, grammar.mistake(self.tokens[position].0?)?)
            }
            Action::Reduce(id) => {
                let production = grammar.production(id);
                let mistake = production.mistakes.first()?;
                let children = &self.roots[self.roots.len() - production.rhs.len()..];
                (self.tokens_of(&children[mistake.symbols.clone()], position), &*mistake.text)
            }
            Action::Accept | Action::Error => return None,
        };
        let start = self.tokens[tokens.start].1.start;
        let end = self.tokens[tokens].last().map_or(start, |token| token.1.end);
        Some(Diagnostic::error(start..end, message.to_owned()))
    }

    /// The tokens under `nodes`, which stand side by side. If there are none, they are at `position`.
    fn tokens_of(&self, nodes: &[usize], position: usize) -> Range<usize> {
        let ends = nodes.first().zip(nodes.last());
        ends.map_or(position..position, |(&first, &last)| {
            self.nodes[first].tokens.start..self.nodes[last].tokens.end
        })
    }

    fn first_few(&self, tokens: &[Token]) -> String {
        let name = |(terminal, span): &Token| match *terminal {
            Some(terminal) => self.construction.grammar.name(terminal).to_owned(),
            None => visible(&self.input.text[span.clone()]),
        };
        let shown = tokens.iter().take(WINDOW).map(name);
        shown.chain((tokens.len() > WINDOW).then(|| "…".to_owned())).collect::<Vec<_>>().join(" ")
    }

    fn grow_tree(&mut self, position: usize, action: Action) {
        let grammar = self.construction.grammar;
        let node = match (action, &self.tokens[position]) {
            (Action::Shift(_), (Some(terminal), span)) => {
                let (name, text) = (grammar.name(*terminal), &self.input.text[span.clone()]);
                let is_plain =
                    name.contains(text) || name.contains(&text.escape_debug().to_string());
                let label = if is_plain { name.to_owned() } else { format!("{name} {text:?}") };
                Node { label, tokens: position..position + 1, children: Vec::new() }
            }
            (Action::Reduce(id), _) => {
                let production = grammar.production(id);
                let mut children = self.roots.split_off(self.roots.len() - production.rhs.len());
                let tokens = self.tokens_of(&children, position);
                if children.is_empty() {
                    children.push(self.nodes.len());
                    self.nodes.push(Node {
                        label: "ε".to_owned(),
                        tokens: tokens.clone(),
                        children: Vec::new(),
                    });
                }
                Node { label: grammar.name(production.lhs).to_owned(), tokens, children }
            }
            _ => return,
        };
        self.roots.push(self.nodes.len());
        self.nodes.push(node);
    }

    fn write_tree(&self, out: &mut Stream) -> io::Result<()> {
        // For each ancestor of the next node, its children that are still to come.
        let mut path = vec![&self.roots[..]];
        while let Some(siblings) = path.pop() {
            let Some((&node, later)) = siblings.split_first() else { continue };
            let depth = path.len();
            if depth > WINDOW {
                write!(out, "(depth {depth}) ")?;
            } else if depth > 0 {
                let mut rails =
                    path[1..].iter().map(|it| if it.is_empty() { "   " } else { "│  " });
                rails.try_for_each(|rail| write!(out, "{rail}"))?;
                write!(out, "{}", if later.is_empty() { "└─ " } else { "├─ " })?;
            }
            writeln!(out, "{}", self.nodes[node].label)?;
            path.extend([later, &self.nodes[node].children[..]]);
        }
        Ok(())
    }
}

fn last_few<T>(entries: &[T], show: impl Fn(&T) -> String) -> String {
    let hidden = entries.len().saturating_sub(WINDOW);
    let shown = entries[hidden..].iter().map(show);
    (hidden > 0).then(|| "…".to_owned()).into_iter().chain(shown).collect::<Vec<_>>().join(" ")
}

fn quoted(grammar: &Grammar, terminal: Terminal) -> String {
    match grammar.name(terminal) {
        _ if terminal == Terminal::END => "end of input".to_owned(),
        name if name.starts_with(['"', '\'']) => name.to_owned(),
        name => format!("`{name}`"),
    }
}

/// `text` with an escape such as `\n` for each control character.
fn visible(text: &str) -> String {
    let show = |it: char| if it.is_control() { it.escape_debug().to_string() } else { it.into() };
    text.chars().map(show).collect()
}
