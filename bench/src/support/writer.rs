//! Random text with the word lengths, number lengths and indentation of text that people write.

use fastrand::Rng;

const WORDS: &[&str] = &[
    "id",
    "at",
    "to",
    "key",
    "max",
    "min",
    "new",
    "old",
    "row",
    "get",
    "set",
    "len",
    "data",
    "file",
    "item",
    "line",
    "list",
    "name",
    "next",
    "node",
    "path",
    "size",
    "text",
    "time",
    "type",
    "user",
    "count",
    "entry",
    "error",
    "first",
    "flags",
    "index",
    "limit",
    "state",
    "table",
    "total",
    "value",
    "width",
    "buffer",
    "config",
    "format",
    "height",
    "length",
    "offset",
    "parent",
    "result",
    "status",
    "update",
    "address",
    "channel",
    "context",
    "current",
    "message",
    "request",
    "timeout",
    "capacity",
    "interval",
    "position",
    "response",
    "character",
    "connection",
    "description",
];

/// Text under construction, and the source of its random choices.
pub(crate) struct Writer<'rng> {
    pub(crate) rng: &'rng mut Rng,
    pub(crate) text: String,
}

impl<'rng> Writer<'rng> {
    pub(crate) fn new(rng: &'rng mut Rng) -> Self {
        Self { rng, text: String::new() }
    }

    /// A number in `0..100`, to `match` against ranges that read as percentages.
    pub(crate) fn percentile(&mut self) -> u32 {
        self.rng.u32(0..100)
    }

    pub(crate) fn chance(&mut self, percent: u32) -> bool {
        self.percentile() < percent
    }

    /// From 1 to `max`, where each count is half as likely as the one before.
    pub(crate) fn few(&mut self, max: u32) -> u32 {
        (self.rng.u32(..).trailing_zeros() + 1).min(max)
    }

    pub(crate) fn push(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// Writes one of `choices`. Repeat a choice to make it likelier.
    pub(crate) fn one_of(&mut self, choices: &[&str]) {
        self.text.push_str(choices[self.rng.usize(..choices.len())]);
    }

    pub(crate) fn separated(
        &mut self,
        count: u32,
        separator: &str,
        mut item: impl FnMut(&mut Self),
    ) {
        for index in 0..count {
            if index > 0 {
                self.push(separator);
            }
            item(self);
        }
    }

    pub(crate) fn new_line(&mut self, indent: usize) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n(' ', indent));
    }

    /// A positive number of 1 to 12 digits, most often a short one.
    pub(crate) fn number(&mut self) {
        let digits = if self.chance(85) { self.few(4) } else { self.rng.u32(4..=12) };
        let number = self.rng.u64(10_u64.pow(digits - 1)..10_u64.pow(digits));
        self.push(&number.to_string());
    }

    /// A name in snake case, of one to three words.
    pub(crate) fn name(&mut self) {
        let count = self.few(3);
        self.separated(count, "_", |out| out.one_of(WORDS));
    }

    /// One to `max` words with spaces between them.
    pub(crate) fn phrase(&mut self, max: u32) {
        let count = self.rng.u32(1..=max);
        self.separated(count, " ", |out| out.one_of(WORDS));
    }
}
