//! One index type for each kind of thing, so that they cannot be mixed up.

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialOrd, Ord, PartialEq, Eq, Hash)]
        pub struct $name(pub(crate) u32);

        // `inline(always)` here and on other small accessors is for opt-level 0, at which Cargo
        // builds procedural macros and nothing else is inlined.
        impl $name {
            /// The one with this number.
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// Its number, counting from 0.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

index_type! {
    /// A kind of token.
    Terminal
}
index_type! {
    /// The left-hand side of some productions.
    Nonterminal
}
index_type! {
    /// A production. The author's count from 1, as in textbooks; 0 is the augmented one.
    ProductionId
}
index_type! {
    /// An alternative as its author wrote it, which may stand for many productions.
    AlternativeId
}
index_type! {
    /// A state of an automaton, and the table row made from it.
    StateId
}

impl Terminal {
    /// The end of the input, `$` in textbooks.
    pub const END: Self = Self(0);
}

/// What a right-hand side is made of. Terminals sort first.
#[derive(Clone, Copy, Debug, PartialOrd, Ord, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// A token.
    Terminal(Terminal),
    /// A phrase.
    Nonterminal(Nonterminal),
}

impl From<Terminal> for Symbol {
    fn from(terminal: Terminal) -> Self {
        Self::Terminal(terminal)
    }
}

impl From<Nonterminal> for Symbol {
    fn from(nonterminal: Nonterminal) -> Self {
        Self::Nonterminal(nonterminal)
    }
}
