//! Items of `slr_grammar!` that were made from another notation, with the way back to their file.

use std::collections::BTreeMap;

use proc_macro2::{Delimiter, Group, LexError, TokenStream, TokenTree};

use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};

/// Generated lines are broken to fit.
pub(crate) const LINE_WIDTH: usize = 100;

#[derive(Default)]
pub(crate) struct Translation {
    pub(crate) text: String,
    /// Offsets in `text`, ascending, and where the text from each on came from.
    origins: Vec<(usize, Span)>,
}

impl Translation {
    pub(crate) fn push(&mut self, text: &str, origin: &Span) {
        self.origins.push((self.text.len(), origin.clone()));
        self.text += text;
    }

    /// Ends a paragraph, unless it is empty.
    pub(crate) fn end_paragraph(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    /// The tokens without the code of actions, each placed at the start of its origin. So the
    /// macro's messages cite the lines of `source`.
    pub(crate) fn tokens(&self, source: &Source) -> Result<TokenStream, Diagnostic> {
        let tokens = self.text.parse().map_err(|error: LexError| {
            let origin = self.origin(error.span().byte_range().start).clone();
            Diagnostic::error(origin, "some code or name here is not valid in Rust")
        })?;
        // Spans cannot be made up, so they are taken from commas in a blank copy of the file.
        let blank = |byte| if byte == b'\n' { '\n' } else { ' ' };
        let mut copy: Vec<char> = source.text.bytes().map(blank).chain([' ']).collect();
        self.origins.iter().for_each(|(_, origin)| copy[origin.start] = ',');
        let commas: TokenStream = String::from_iter(copy).parse().expect("commas are tokens");
        let spans = commas.into_iter().map(|it| (it.span().byte_range().start, it.span()));
        Ok(self.placed(tokens, &spans.collect()))
    }

    /// Where the text at `offset` came from.
    fn origin(&self, offset: usize) -> &Span {
        &self.origins[self.origins.partition_point(|it| it.0 <= offset).saturating_sub(1)].1
    }

    fn placed(
        &self,
        tokens: TokenStream,
        spans: &BTreeMap<usize, proc_macro2::Span>,
    ) -> TokenStream {
        let place = |tree: TokenTree| {
            let origin = self.origin(tree.span().byte_range().start);
            let mut tree = match tree {
                TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                    Group::new(Delimiter::Brace, TokenStream::new()).into()
                }
                TokenTree::Group(group) => {
                    Group::new(group.delimiter(), self.placed(group.stream(), spans)).into()
                }
                other => other,
            };
            tree.set_span(spans[&origin.start]);
            tree
        };
        tokens.into_iter().map(place).collect()
    }

    /// The end of each origin, by its start.
    pub(crate) fn ends(&self) -> BTreeMap<usize, usize> {
        self.origins.iter().map(|(_, origin)| (origin.start, origin.end)).collect()
    }
}
