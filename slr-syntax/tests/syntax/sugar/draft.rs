//! Random grammars with all the sugar.

use std::fmt;

use fastrand::Rng;

const LETTERS: u8 = 16;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Part {
    Letter(u8),
    /// A rule, with an argument if it has a parameter.
    Rule(usize, Option<Box<Self>>),
    Parameter,
    /// An argument for a flag. `Parameter` passes on the host's own.
    Flag(bool),
    /// First in an alternative: it is there only if the host's flag has this value.
    When(bool),
    /// Stands for a `When` that does not hold.
    Never,
    /// `@start`, `@end` or `@span`.
    Position(&'static str),
    Optional(Box<Self>),
    Group(Vec<Vec<Self>>),
    Repeat {
        item: Box<Self>,
        may_be_empty: bool,
        separator: Option<u8>,
        may_trail: bool,
    },
}

pub(super) struct Rule {
    pub(super) is_inline: bool,
    pub(super) has_parameter: bool,
    /// Whether that is a flag.
    is_flag: bool,
    pub(super) alternatives: Vec<Vec<Part>>,
}

/// The first rule is the start.
pub(super) struct Draft(pub(super) Vec<Rule>);

impl Draft {
    pub(super) fn random(random: &mut Rng) -> Self {
        let rule = |at| Rule {
            is_inline: random.u8(..3) == 0,
            has_parameter: at > 0 && random.u8(..3) == 0,
            is_flag: random.bool(),
            alternatives: Vec::new(),
        };
        let mut draft = Self((0..4).map(rule).collect());
        for at in 0..draft.0.len() {
            let mut maker = Maker { draft: &draft, host: at, random, letter: 0 };
            let count = maker.random.usize(1..3);
            draft.0[at].alternatives = (0..count).map(|_| maker.alternative()).collect();
        }
        draft
    }

    /// The alternatives of a rule, with `argument` in place of its parameter.
    pub(super) fn instance(&self, rule: usize, argument: Option<&Part>) -> Vec<Vec<Part>> {
        substitute(&self.0[rule].alternatives, argument)
    }
}

fn substitute(alternatives: &[Vec<Part>], argument: Option<&Part>) -> Vec<Vec<Part>> {
    let each = |parts: &Vec<Part>| parts.iter().map(|part| part.with(argument)).collect();
    alternatives.iter().map(each).collect()
}

impl Part {
    fn with(&self, argument: Option<&Self>) -> Self {
        let mut part = self.clone();
        match &mut part {
            Self::Parameter => return argument.unwrap().clone(),
            Self::When(wanted) if argument == Some(&Self::Flag(*wanted)) => {
                return Self::Group(vec![vec![]]);
            }
            Self::When(_) => return Self::Never,
            Self::Letter(_)
            | Self::Flag(_)
            | Self::Never
            | Self::Position(_)
            | Self::Rule(_, None) => {}
            Self::Rule(_, Some(inner))
            | Self::Optional(inner)
            | Self::Repeat { item: inner, .. } => {
                **inner = inner.with(argument);
            }
            Self::Group(alternatives) => *alternatives = substitute(alternatives, argument),
        }
        part
    }
}

struct Maker<'a> {
    draft: &'a Draft,
    host: usize,
    random: &'a mut Rng,
    letter: u8,
}

impl Maker<'_> {
    fn alternative(&mut self) -> Vec<Part> {
        self.letter = self.random.u8(..LETTERS);
        if self.random.u8(..8) > 0 {
            return self.sequence(2);
        }
        // Enough combinations to need tails.
        let mut parts: Vec<_> =
            (0..7).map(|_| Part::Optional(Box::new(Part::Letter(self.letter())))).collect();
        parts.insert(self.random.usize(..=7), self.part(1));
        parts
    }

    fn sequence(&mut self, depth: u8) -> Vec<Part> {
        let when = (self.has_flag() && self.random.bool()).then(|| Part::When(self.random.bool()));
        let parts = (0..[0, 1, 1, 2, 2, 3][self.random.usize(..6)]).map(|_| self.part(depth));
        let mut parts: Vec<_> = when.into_iter().chain(parts).collect();
        if self.random.u8(..6) == 0 {
            parts.push(Part::Position(["@start", "@end", "@span"][self.random.usize(..3)]));
        }
        parts
    }

    fn has_flag(&self) -> bool {
        let host = &self.draft.0[self.host];
        host.has_parameter && host.is_flag
    }

    fn flag(&mut self) -> Part {
        if self.has_flag() && self.random.bool() {
            Part::Parameter
        } else {
            Part::Flag(self.random.bool())
        }
    }

    /// Mostly one that the alternative does not have yet, so that many grammars have no conflict.
    fn letter(&mut self) -> u8 {
        self.letter = (self.letter + u8::from(self.random.u8(..12) > 0)) % LETTERS;
        self.letter
    }

    fn part(&mut self, depth: u8) -> Part {
        let inner = |maker: &mut Self| Box::new(maker.part(depth.saturating_sub(1)));
        match self.random.u8(..if depth == 0 { 6 } else { 10 }) {
            0 if self.draft.0[self.host].has_parameter && !self.has_flag() => Part::Parameter,
            4 | 5 => {
                let rule = self.random.usize(..self.draft.0.len());
                let Rule { has_parameter, is_flag, .. } = self.draft.0[rule];
                let argument = || if is_flag { Box::new(self.flag()) } else { inner(self) };
                Part::Rule(rule, has_parameter.then(argument))
            }
            6 => Part::Optional(inner(self)),
            7 => Part::Group((0..self.random.u8(1..3)).map(|_| self.sequence(depth - 1)).collect()),
            8 | 9 => {
                let (item, separator) = (inner(self), self.random.bool().then(|| self.letter()));
                let may_trail = separator.is_some() && self.random.bool();
                Part::Repeat { item, may_be_empty: self.random.bool(), separator, may_trail }
            }
            _ => Part::Letter(self.letter()),
        }
    }
}

pub(super) fn literal(letter: u8) -> String {
    format!("\"{}\"", char::from(b'a' + letter))
}

fn spell(alternatives: &[Vec<Part>]) -> String {
    let each = |parts: &Vec<Part>| match &parts[..] {
        [] => "()".to_owned(),
        [when @ Part::When(_)] => format!("{when} ()"),
        _ => parts.iter().map(Part::to_string).collect::<Vec<_>>().join(" "),
    };
    alternatives.iter().map(each).collect::<Vec<_>>().join(" | ")
}

impl fmt::Display for Part {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Letter(letter) => write!(out, "{}", literal(*letter)),
            Self::Rule(rule, None) => write!(out, "R{rule}"),
            Self::Rule(rule, Some(argument)) => write!(out, "R{rule}<{argument}>"),
            Self::Parameter => write!(out, "X"),
            Self::Flag(value) => write!(out, "{value}"),
            Self::When(wanted) => write!(out, "#[when({}X)]", if *wanted { "" } else { "!" }),
            Self::Never => unreachable!("only instances have it"),
            Self::Position(word) => write!(out, "{word}"),
            Self::Optional(inner) => write!(out, "{inner}?"),
            Self::Group(alternatives) => write!(out, "({})", spell(alternatives)),
            Self::Repeat { item, may_be_empty, separator, may_trail } => {
                write!(out, "{item}{}", if *may_be_empty { '*' } else { '+' })?;
                let by = if *may_trail { "%%" } else { "%" };
                separator.iter().try_for_each(|&letter| write!(out, " {by} {}", literal(letter)))
            }
        }
    }
}

impl fmt::Display for Draft {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (at, Rule { is_inline, has_parameter, is_flag, alternatives }) in
            self.0.iter().enumerate()
        {
            let inline = if *is_inline { "#[inline] " } else { "" };
            let parameter = match (has_parameter, is_flag) {
                (false, _) => "",
                (true, false) => "<X>",
                (true, true) => "<const X>",
            };
            writeln!(out, "{inline}R{at}{parameter} = {};", spell(alternatives))?;
        }
        Ok(())
    }
}
