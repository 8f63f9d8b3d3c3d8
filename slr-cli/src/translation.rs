//! Items of `slr_grammar!` that were made from another notation, with the way back to their file.

use std::collections::BTreeMap;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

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
    /// macro's messages cite the lines of `source`. `None` if the text is not Rust's tokens.
    pub(crate) fn tokens(&self, source: &Source) -> Option<TokenStream> {
        // Spans cannot be made up, so they are taken from commas in a blank copy of the file.
        let mut copy: Vec<u8> = source.text.bytes().chain([b' ']).collect();
        copy.iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
        self.origins.iter().for_each(|(_, origin)| copy[origin.start] = b',');
        let commas: TokenStream = str::from_utf8(&copy).ok()?.parse().ok()?;
        let spans = commas.into_iter().map(|it| (it.span().byte_range().start, it.span()));
        Some(self.placed(self.text.parse().ok()?, &spans.collect()))
    }

    fn placed(
        &self,
        tokens: TokenStream,
        spans: &BTreeMap<usize, proc_macro2::Span>,
    ) -> TokenStream {
        let place = |tree: TokenTree| {
            let at = tree.span().byte_range().start;
            let origin = &self.origins[self.origins.partition_point(|it| it.0 <= at).max(1) - 1].1;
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
