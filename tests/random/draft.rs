//! Draws the text of a grammar. Its actions build the values of `value.rs`.

use fastrand::Rng;

/// How a grammar's conflicts are settled.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Conflicts {
    /// It has none.
    #[default]
    None,
    /// By precedence, or else by `#![conflicts]`.
    Declared,
    Forked,
}

/// What a grammar may use besides optional parts, repetitions, inlining and flags.
#[derive(Clone, Copy, Default)]
pub(crate) struct Features {
    pub(crate) conflicts: Conflicts,
    pub(crate) errors: bool,
    pub(crate) labels: bool,
    pub(crate) mistakes: bool,
    pub(crate) bytes: bool,
    pub(crate) contextual: bool,
    pub(crate) layout: bool,
    pub(crate) modes: bool,
}

impl Features {
    pub(crate) fn draw(rng: &mut Rng) -> Self {
        let conflicts =
            [Conflicts::None, Conflicts::Declared, Conflicts::Forked, Conflicts::Forked];
        let conflicts = conflicts[rng.usize(..4)];
        let [errors, labels, mistakes] = [(); 3].map(|()| rng.bool());
        let [bytes, contextual, layout, modes] = [(); 4].map(|()| rng.usize(..4) == 0);
        Self { conflicts, errors, labels, mistakes, bytes, contextual, layout, modes }
    }

    /// Whether each word is one token, whatever is around it.
    pub(crate) fn has_plain_words(self) -> bool {
        !(self.contextual || self.layout || self.modes)
    }
}

/// The name and the text of each token that has a value. The last two need a feature.
pub(crate) const VALUED: [(&str, &str); 7] =
    [("P", "+"), ("T", "*"), ("G", ">"), ("Q", ";"), ("X", "1"), ("GG", ">>"), ("BAD", "!")];
const BARE: [&str; 6] = ["(", ")", "[", "]", ",", "end"];
/// Each rule with a node, and the kind of its value. Kinds have separate stacks.
const RULES: [(&str, usize); 5] = [("S", 1), ("A", 1), ("B", 2), ("C", 1), ("F", 2)];
/// The rules whose values tell where the tokens around them are.
pub(crate) const POSITIONED: [&str; 2] = ["B", "C"];
const INLINE: [&str; 2] = ["I", "J"];

pub(crate) struct Draft {
    pub(crate) features: Features,
    pub(crate) options: String,
    rules: String,
}

impl Draft {
    pub(crate) fn draw(rng: &mut Rng, features: Features) -> Self {
        let algorithm = pick(rng, &["slr", "slr", "lalr", "lalr", "ielr", "lr1", "lr0"]);
        let mut options = format!("#![algorithm({algorithm})] #![allow(unused, deprecated)]");
        if features.errors && rng.usize(..4) == 0 {
            options += " #![no_repair]";
        }
        let (rules, inline) = (rng.usize(1..=RULES.len()), rng.usize(..=INLINE.len()));
        let tokens = rng.usize(2..=if features.conflicts == Conflicts::Forked { 3 } else { 5 });
        let mut writer = Writer { rng, features, rules, inline, tokens, earlier: Vec::new() };
        let mut lines = writer.precedence();
        lines.extend((0..rules).map(|at| writer.rule(at)));
        // An inline rule uses only those before it.
        for at in (0..inline).rev() {
            writer.inline = at;
            lines.push(writer.inline_rule(INLINE[at]));
        }
        Self { features, options, rules: lines.join("\n") }
    }

    /// The grammar, with the built-in lexer.
    pub(crate) fn text(&self) -> String {
        let Features { bytes, contextual, layout, modes, .. } = self.features;
        let mut lines = vec![format!("{} #![tree] #![trace]", self.options)];
        lines.extend(bytes.then(|| "#![bytes]".into()));
        lines.push(r#"skip " "; skip "\n";"#.into());
        lines.extend(self.valued_tokens(|text| format!("{text:?}")));
        if layout && contextual {
            lines.push("#[contextual] layout NEWLINE;".into());
        } else if layout {
            lines.push(r#"layout NEWLINE INDENT DEDENT except "(" ")";"#.into());
        }
        if modes {
            // `*` and `end` are no tokens in there.
            lines.push(r#"#[push(inner)] token "["; token "]"; token "("; token ")";"#.into());
            lines.push(
                r#"mode inner { skip " "; skip "\n"; token P; token G; token Q; token X;"#.into(),
            );
            lines.push(
                r#"#[push(inner)] token "["; #[pop] token "]"; token "("; token ")"; }"#.into(),
            );
        }
        format!("{}\n{}", lines.join("\n"), self.rules)
    }

    /// The same with `type Token`. It must have [plain words](Features::has_plain_words).
    pub(crate) fn text_for_words(&self) -> String {
        let mut lines = vec![format!("{} #![trace]\ntype Token = Word<'input>;", self.options)];
        lines.extend(self.valued_tokens(|text| format!("Word({text:?})")));
        let used = BARE.iter().filter(|text| self.rules.contains(&format!("{text:?}")));
        lines.extend(used.map(|text| format!("token {text:?} = Word({text:?});")));
        format!("{}\n{}", lines.join("\n"), self.rules)
    }

    fn valued_tokens(&self, pattern: impl Fn(&str) -> String) -> Vec<String> {
        let declare = |&(name, text): &(&str, &str)| {
            let attribute = match name {
                "GG" => self.features.contextual.then_some("#[contextual] ")?,
                "BAD" => self.features.mistakes.then_some("#[mistake(\"bad token\")] ")?,
                _ => "",
            };
            Some(format!(
                "{attribute}#[label({name:?})] #[missing(token({name:?}, 0..0))] \
                 token {name}: Value<0> = s:@span {} {{ token({name:?}, s) }};",
                pattern(text)
            ))
        };
        VALUED.iter().filter_map(declare).collect()
    }
}

/// Writes rules, from the first so many of each kind of symbol.
struct Writer<'a> {
    rng: &'a mut Rng,
    features: Features,
    rules: usize,
    inline: usize,
    tokens: usize,
    /// The alternatives so far.
    earlier: Vec<Vec<String>>,
}

impl Writer<'_> {
    fn one_in(&mut self, count: usize) -> bool {
        self.rng.usize(..count) == 0
    }

    fn precedence(&mut self) -> Vec<String> {
        let is_forked = self.features.conflicts == Conflicts::Forked;
        if self.features.conflicts == Conflicts::None || is_forked && !self.one_in(6) {
            return Vec::new();
        }
        let line = |(name, _): &(&str, &str)| {
            format!("{} {name};", pick(self.rng, &["left", "left", "right", "nonassoc"]))
        };
        VALUED[..2].iter().map(line).collect()
    }

    fn label(&mut self, name: &str) -> String {
        let is_labelled = self.features.labels && self.one_in(if name == "S" { 5 } else { 2 });
        if is_labelled { format!("#[label(\"a {name}\")] ") } else { String::new() }
    }

    fn rule(&mut self, at: usize) -> String {
        let (name, kind) = RULES[at];
        let alternative = |index| {
            let mut attributes = self.attributes();
            if name == "F" && index > 0 {
                attributes += pick(self.rng, &["", "#[when(ON)] ", "#[when(!ON)] "]);
            }
            // With no action, the reduction is idle.
            let same_kind = RULES[1..self.rules.min(4)].iter().filter(|it| it.1 == kind);
            let unit = self.rng.choice(same_kind.filter(|it| it.0 != name).collect::<Vec<_>>());
            if let Some((unit, _)) = unit.filter(|_| self.one_in(4)) {
                return format!("{attributes}{unit}");
            }
            let (symbols, values) = bind(self.alternative(name));
            if POSITIONED.contains(&name) {
                let action = format!("node({name:?}, s, Some([a, b, c, d]), &[{values}])");
                format!(
                    "{attributes}s:@span a:@end b:@start {symbols} c:@end d:@start {{ {action} }}"
                )
            } else {
                format!("{attributes}s:@span {symbols} {{ node({name:?}, s, None, &[{values}]) }}")
            }
        };
        let count = 1 + usize::from(at.is_multiple_of(2)) + usize::from(at < 2);
        let alternatives = (0..count).map(alternative).collect::<Vec<_>>().join("\n    | ");
        let flag = if name == "F" { "<const ON>" } else { "" };
        format!("{}{name}{flag}: Value<{kind}> = {alternatives};", self.label(name))
    }

    fn inline_rule(&mut self, name: &str) -> String {
        let alternative = |_| {
            let (attributes, (symbols, values)) = (self.attributes(), bind(self.symbols(None)));
            format!("{attributes}{symbols} {{ join(&[{values}]) }}")
        };
        let alternatives = [0, 1].map(alternative).join("\n    | ");
        format!("{}#[inline] {name}: Value<2> = {alternatives};", self.label(name))
    }

    fn attributes(&mut self) -> String {
        let mut attributes = String::new();
        if self.features.conflicts == Conflicts::Forked {
            attributes += if self.one_in(4) { "#[fork(reduce)] " } else { "#[fork] " };
        }
        if self.features.mistakes && self.one_in(5) {
            attributes += &format!("#[mistake(\"slip {}\")] ", self.rng.u8(..));
        }
        attributes
    }

    /// Readings race for longer where alternatives look alike.
    fn alternative(&mut self, rule: &str) -> Vec<String> {
        let imitates = self.features.conflicts == Conflicts::Forked && self.rng.bool();
        let Some(mut symbols) = self.rng.choice(&self.earlier).filter(|_| imitates).cloned() else {
            let symbols = self.symbols(Some(rule));
            self.earlier.push(symbols.clone());
            return symbols;
        };
        for symbol in symbols.iter_mut().filter(|symbol| has_value(symbol)) {
            if self.one_in(3) {
                *symbol = self.symbol();
            }
        }
        symbols
    }

    /// The symbols of an alternative of `rule`, or of an inline rule. An `end` stands last.
    fn symbols(&mut self, rule: Option<&str>) -> Vec<String> {
        let length = [0, 1, 1, 1, 2, 2, 2, 3, 3][self.rng.usize(..9)];
        let mut symbols: Vec<_> = (0..length).map(|_| self.part()).collect();
        if self.features.errors && self.one_in(4) {
            symbols.insert(self.rng.usize(..=length), "@error".into());
        }
        if rule.is_some() && self.one_in(16) {
            // So many combinations make a tail.
            let optional = ["P?", "T?", "\",\"?", "G?", "Q?", "X?", "(\"[\" \"]\")?"];
            symbols.truncate(1);
            symbols.splice(0..0, ["\"(\""].into_iter().chain(optional).map(String::from));
            symbols.push("\")\"".into());
        }
        let mut enclose = |open: &str, close: &str, at: usize| {
            symbols.insert(at.min(symbols.len()), open.into());
            symbols.push(close.into());
        };
        match self.rng.usize(..10) {
            0 => enclose("\"(\"", "\")\"", self.rng.usize(..2)),
            1 => enclose("\"[\"", "\"]\"", 0),
            2 if rule.is_some() => enclose(self.token(), "\"end\"", 0),
            3 if self.features.layout && !self.features.contextual => {
                enclose("NEWLINE INDENT", "NEWLINE DEDENT", 1);
            }
            4 | 5 if self.features.layout => symbols.push("NEWLINE".into()),
            _ => {}
        }
        if rule == Some("S") && self.features.layout && self.rng.bool() {
            symbols.pop_if(|last| last == "\"end\"");
            symbols.push("NEWLINE".into());
        }
        symbols
    }

    fn part(&mut self) -> String {
        let symbol = self.symbol();
        match self.rng.usize(..20) {
            0 | 1 => format!("{symbol}?"),
            2 => format!("{symbol}*"),
            3 => format!("{symbol}+"),
            4 => format!("{symbol}+ % \",\""),
            5 => format!("({symbol} {})?", self.symbol()),
            _ => symbol,
        }
    }

    fn symbol(&mut self) -> String {
        match self.rng.usize(..10) {
            0..4 => match RULES[self.rng.usize(..self.rules)].0 {
                "F" => format!("F<{}>", self.rng.bool()),
                name => name.into(),
            },
            4 if self.inline > 0 => INLINE[self.rng.usize(..self.inline)].into(),
            _ => self.token().into(),
        }
    }

    fn token(&mut self) -> &'static str {
        match self.rng.usize(..20) {
            0..4 if self.features.contextual => "GG",
            4..8 if self.features.contextual => "G",
            8 if self.features.mistakes => "BAD",
            _ => VALUED[self.rng.usize(..self.tokens)].0,
        }
    }
}

/// The symbols with a name for each, and a list of references to those.
fn bind(symbols: Vec<String>) -> (String, String) {
    let (mut bound, mut values) = (Vec::new(), Vec::new());
    for (at, symbol) in symbols.into_iter().enumerate() {
        if !has_value(&symbol) {
            bound.push(symbol);
        } else {
            bound.push(format!("v{at}:{symbol}"));
            values.push(format!("&v{at}"));
        }
    }
    (bound.join(" "), values.join(", "))
}

/// Literals and layout have none.
fn has_value(symbol: &str) -> bool {
    !symbol.starts_with(['"', 'N'])
}

fn pick<'a>(rng: &mut Rng, words: &[&'a str]) -> &'a str {
    words[rng.usize(..words.len())]
}
