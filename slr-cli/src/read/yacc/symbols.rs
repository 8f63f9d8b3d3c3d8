//! A yacc file's symbols: their names, their aliases and what has been declared of them.

use std::collections::BTreeMap;

use slr_core::Precedence;

use crate::diagnostic::Diagnostic;
use crate::read::draft::{DraftSymbol, Kind, SymbolId};
use crate::source::Span;
use crate::vocabulary::Word;

/// A way to refer to a symbol.
#[derive(Clone, PartialOrd, Ord, PartialEq, Eq)]
pub(super) enum Key {
    Name(String),
    Character(char),
    Text(String),
    /// Counted from 1.
    MidRuleAction(usize),
}

impl Key {
    fn shown(&self) -> String {
        match self {
            Self::Name(name) => name.clone(),
            Self::Character(character) => format!("{character:?}"),
            Self::Text(text) => format!("{text:?}"),
            Self::MidRuleAction(number) => format!("$@{number}"),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    Token,
    Rule,
}

pub(super) struct Entry {
    key: Key,
    alias: Option<String>,
    /// How the rules first refer to it, which is how its author will know it in messages.
    used_as: Option<Key>,
    span: Span,
    class: Option<Class>,
    precedence: Option<Precedence>,
    /// Whether it was given the number 0, which yacc keeps for the end of the input.
    pub(super) is_end: bool,
}

#[derive(Default)]
pub(super) struct Symbols {
    entries: Vec<Entry>,
    by_key: BTreeMap<Key, SymbolId>,
    /// For each alias, the token that it names.
    aliased: BTreeMap<String, Key>,
}

impl Symbols {
    /// Makes `alias` another way to write `token`. Aliases must be known before anything else,
    /// as a file may use one ahead of its declaration.
    pub(super) fn add_alias(&mut self, token: Key, alias: String) {
        self.aliased.entry(alias).or_insert(token);
    }

    /// The symbol that `key` refers to, which is added if it is new.
    pub(super) fn mention(&mut self, key: &Key, span: &Span) -> SymbolId {
        let (key, alias) = match key {
            Key::Text(text) if self.aliased.contains_key(text) => (&self.aliased[text], Some(text)),
            Key::Name(name) if name == "YYerror" => (&Key::Name("error".to_owned()), None),
            _ => (key, None),
        };
        let id = *self.by_key.entry(key.clone()).or_insert_with(|| {
            let is_token = match key {
                Key::Name(name) => matches!(&**name, "error" | "YYEOF" | "YYUNDEF"),
                Key::Character(_) | Key::Text(_) => true,
                Key::MidRuleAction(_) => false,
            };
            self.entries.push(Entry {
                key: key.clone(),
                alias: None,
                used_as: None,
                span: span.clone(),
                class: is_token.then_some(Class::Token),
                precedence: None,
                is_end: matches!(key, Key::Name(name) if name == "YYEOF"),
            });
            SymbolId(self.entries.len() - 1)
        });
        if alias.is_some() {
            self.entries[id.0].alias = alias.cloned();
        }
        id
    }

    /// Like [`mention`](Self::mention), for a symbol that must exist because a rule has it.
    pub(super) fn use_in_rule(&mut self, key: &Key, span: &Span) -> SymbolId {
        let id = self.mention(key, span);
        let entry = &mut self.entries[id.0];
        if entry.used_as.is_none() {
            entry.used_as = Some(key.clone());
            if entry.class != Some(Class::Rule) {
                entry.span = span.clone();
            }
        }
        id
    }

    pub(super) fn declare(
        &mut self,
        key: &Key,
        span: &Span,
        class: Class,
    ) -> Result<SymbolId, Diagnostic> {
        let id = self.mention(key, span);
        let entry = &mut self.entries[id.0];
        match entry.class.replace(class) {
            None => entry.span = span.clone(),
            Some(earlier) if earlier == class => {}
            Some(_) => {
                let message = format!("`{}` cannot be both a token and a rule", key.shown());
                return Err(Diagnostic::error(span.clone(), message));
            }
        }
        Ok(id)
    }

    pub(super) fn set_precedence(
        &mut self,
        id: SymbolId,
        span: &Span,
        precedence: Precedence,
    ) -> Result<(), Diagnostic> {
        let entry = &mut self.entries[id.0];
        if entry.precedence.replace(precedence).is_some_and(|earlier| earlier != precedence) {
            let message = format!("`{}` already has a precedence", entry.key.shown());
            return Err(Diagnostic::error(span.clone(), message));
        }
        Ok(())
    }

    pub(super) fn entry(&mut self, id: SymbolId) -> &mut Entry {
        &mut self.entries[id.0]
    }

    pub(super) fn is_rule(&self, id: SymbolId) -> bool {
        self.entries[id.0].class == Some(Class::Rule)
    }

    /// Makes `id` a token if nothing has declared it, and then returns its name.
    pub(super) fn assume_token(&mut self, id: SymbolId) -> Option<String> {
        let entry = &mut self.entries[id.0];
        let is_new = entry.class.is_none();
        entry.class.get_or_insert(Class::Token);
        is_new.then(|| entry.key.shown())
    }

    /// An error for each symbol that the rules use and that nothing declares.
    pub(super) fn undefined(&self) -> Vec<Diagnostic> {
        let undefined = self.entries.iter().filter(|it| it.class.is_none() && it.used_as.is_some());
        let describe = |entry: &Entry| {
            let name = entry.key.shown();
            let message = format!(
                "`{name}` is not declared as a token and has no rule\n\
                 If it is a token, add `%token {name}` above the `%%`."
            );
            Diagnostic::error(entry.span.clone(), message)
        };
        undefined.map(describe).collect()
    }

    pub(super) fn finish(self, warnings: &mut Vec<Diagnostic>) -> Vec<DraftSymbol> {
        let finish = |entry: Entry| {
            let Entry { key, alias, used_as, span, class, precedence, is_end } = entry;
            let name = used_as.as_ref().unwrap_or(&key).shown();
            if is_end && used_as.is_some() {
                let message = format!(
                    "`{name}` is yacc's end of input, but is read as an ordinary token\n\
                     slr's rules cannot mention the end, and a start rule need not."
                );
                warnings.push(Diagnostic::warning(span.clone(), message));
            }
            let token = |word| Kind::Token(Word { alias, ..word }, precedence);
            let kind = match key {
                Key::MidRuleAction(_) => Kind::MidRuleAction,
                _ if class == Some(Class::Rule) => Kind::Rule,
                Key::Name(name) if name == "error" => Kind::Error(precedence),
                Key::Name(name) => token(Word::named(name)),
                Key::Character(character) => token(Word::literal(character.to_string())),
                Key::Text(text) => token(Word::literal(text)),
            };
            DraftSymbol { name, span, kind }
        };
        self.entries.into_iter().map(finish).collect()
    }
}
