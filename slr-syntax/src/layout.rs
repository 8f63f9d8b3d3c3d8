//! Resolves the names in the `layout` item.

use slr_core::Terminal;
use slr_core::lexer::Layout;

use crate::ast::{File, TokenName};
use crate::diagnostic::{Diagnostics, suggestion};
use crate::vocabulary::Vocabulary;

/// All terminals must be known by now. Gives `None` if there is no `layout`, or it is wrong.
pub(crate) fn resolve(
    file: &File,
    vocabulary: &Vocabulary,
    diagnostics: &mut Diagnostics,
) -> Option<Layout> {
    let Some(item) = &file.layout else {
        for span in file.tokens.iter().filter_map(|item| item.attributes.continues_line) {
            diagnostics.warning(span, "`#[continues_line]` does nothing without a `layout` item");
        }
        return None;
    };
    let mut brackets: Vec<(Terminal, Terminal)> = Vec::new();
    for names in &item.brackets {
        let [Some(open), Some(close)] =
            names.each_ref().map(|name| bracket(name, vocabulary, diagnostics))
        else {
            continue;
        };
        brackets.push((open, close));
        let opens_and_closes = |terminal| {
            brackets.iter().any(|pair| pair.0 == terminal)
                && brackets.iter().any(|pair| pair.1 == terminal)
        };
        if let Some(at) = [open, close].into_iter().rposition(opens_and_closes) {
            let message = format!("`{}` cannot both open and close a pair", names[at].spelling);
            diagnostics.error(names[at].span, message);
            brackets.pop();
        }
    }
    let (newline, indentation) = match vocabulary.layout[..] {
        [newline] => (newline, None),
        [newline, indent, dedent] => (newline, Some((indent, dedent))),
        _ => return None,
    };
    let is_contextual = item.attributes.contextual && indentation.is_none();
    Some(Layout { newline, indentation, brackets, is_contextual })
}

fn bracket(
    name: &TokenName,
    vocabulary: &Vocabulary,
    diagnostics: &mut Diagnostics,
) -> Option<Terminal> {
    let spelling = &name.spelling;
    let message = match (vocabulary.find(name), &name.literal) {
        (Some(found), _)
            if vocabulary.layout.contains(&found) || vocabulary.error == Some(found) =>
        {
            format!("`{spelling}` matches no text, so it cannot be a bracket")
        }
        (Some(found), _) => return Some(found),
        (None, Some(text)) if vocabulary.literal(text).len() > 1 => {
            format!("several tokens have the text `{spelling}`; write the name of the one you mean")
        }
        // The rule that uses it may be one that could not be read.
        (None, Some(_)) if diagnostics.rules_are_broken => return None,
        (None, Some(_)) => format!(
            "the bracket `{spelling}` is no token, as no rule uses it; use it, or leave this pair out"
        ),
        (None, None) => {
            let near = suggestion(spelling, vocabulary.by_name.keys().map(String::as_str));
            format!("the bracket `{spelling}` is no token{near}")
        }
    };
    diagnostics.error(name.span, message);
    None
}
