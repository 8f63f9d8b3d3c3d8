//! Texts of each shape, whole and damaged, at the usual size and at ten times that.

const USUAL_SIZE: usize = 500_000;
/// A flawed text lacks one comma in this many.
const COMMAS_PER_FLAW: usize = 20;

/// How to write a language's texts.
pub(crate) struct Language {
    pub(crate) name: &'static str,
    /// What begins a text, what follows each phrase in it, and what ends it.
    frame: [&'static str; 3],
    ordinary: &'static [&'static str],
    /// What begins a list, and what ends it.
    list: [&'static str; 2],
    /// What opens a level of nesting, and what closes it.
    level: [&'static str; 2],
    /// Ten times as many levels come near to `max_depth`.
    usual_depth: usize,
}

pub(crate) const JSON: Language = Language {
    name: "JSON",
    frame: ["[", ",\n", "0]"],
    ordinary: &[crate::json::RECORD],
    list: ["[", "]"],
    level: ["[", "]"],
    usual_depth: 90_000,
};

pub(crate) const LUA: Language = Language {
    name: "Lua",
    frame: ["", "\n", ""],
    ordinary: &["do\n", include_str!("../../../lua/report.lua"), "end"],
    list: ["a = {", "}"],
    level: ["{", "}"],
    usual_depth: 90,
};

/// `match` may be a name or a keyword, so a fork is open from one end of each list to the other.
pub(crate) const PYTHON: Language = Language {
    name: "Python",
    frame: ["", "\n", ""],
    ordinary: &[include_str!("../../../../examples/python/tests/fuzz/sample.py")],
    list: ["match(", ")"],
    level: ["[", "]"],
    usual_depth: 900,
};

pub(crate) struct Input {
    pub(crate) name: String,
    /// At the usual size, and at ten times that.
    pub(crate) texts: [String; 2],
}

impl Language {
    pub(crate) fn inputs(&self) -> Vec<Input> {
        let mut inputs = Vec::new();
        for (shape, texts) in [
            ("ordinary", [1, 10].map(|scale| self.filled(&self.ordinary.concat(), scale))),
            ("wide", [1, 10].map(|scale| self.filled(&self.list(0, USUAL_SIZE * scale), 0))),
            ("deep", [1, 10].map(|scale| self.deep(scale))),
        ] {
            let damaged = |damage: fn(&String) -> String| texts.each_ref().map(damage);
            let (cut, flawed) = (damaged(|text| cut_off(text)), damaged(|text| flawed(text)));
            for (state, texts) in [("valid", texts), ("cut off", cut), ("flawed", flawed)] {
                inputs.push(Input { name: format!("{shape}, {state}"), texts });
            }
        }
        inputs
    }

    /// Each phrase grows in depth, and in the length of the list at its bottom.
    fn deep(&self, scale: usize) -> String {
        let depth = self.usual_depth * scale;
        self.filled(&self.list(depth, 3 * depth), scale)
    }

    /// A list of about `length` bytes, inside so many levels.
    fn list(&self, depth: usize, length: usize) -> String {
        let ([begin, end], [open, close]) = (self.list, self.level.map(|it| it.repeat(depth)));
        format!("{begin}{open}{}1{close}{end}", "1, ".repeat(length / 3))
    }

    /// A text of `scale` times the usual size, or of one `phrase` if that is longer.
    fn filled(&self, phrase: &str, scale: usize) -> String {
        let [begin, separator, end] = self.frame;
        let count = (USUAL_SIZE * scale / phrase.len()).max(1);
        format!("{begin}{}{end}", format!("{phrase}{separator}").repeat(count))
    }
}

/// `text` up to its last comma, where the brackets are at their deepest.
fn cut_off(text: &str) -> String {
    text[..text.rfind(", ").expect("each shape has a comma")].to_owned()
}

fn flawed(text: &str) -> String {
    let pieces = text.split_inclusive(',').zip(1..);
    let spoil = |(piece, count): (_, usize)| match count % COMMAS_PER_FLAW {
        0 => str::trim_end_matches(piece, ','),
        _ => piece,
    };
    pieces.map(spoil).collect()
}
