//! Resolves the symbols of rules into terms. Equal ones become one term.

use std::collections::HashMap;
use std::ops::Index;
use std::rc::Rc;

use slr_core::{AlternativeId, Terminal};

use super::term::{Branch, Provenance, Term, TermId, TermKind};
use crate::actions::Actions;
use crate::ast::{
    Alternative, Annotation, Condition, File, Repeat, Symbol, SymbolKind, instance_text, quoted,
};
use crate::check::Names;
use crate::diagnostic::Diagnostics;
use crate::limits::{MAX_EXPANDED_NESTING, MAX_EXPANDED_SIZE, MAX_INSTANCES};
use crate::vocabulary::Vocabulary;
use crate::{ActionId, Combine, Place, Settling, TypeId, Types};

/// Longer names of instances and repetitions are cut short, as they can double at each level.
const LONGEST_TEXT: usize = 120;

/// The rule whose alternatives are being resolved, and the arguments of this instance of it.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    pub(super) rule: usize,
    pub(super) arguments: &'a [TermId],
}

pub(super) struct Terms<'a> {
    pub(super) file: &'a File,
    pub(super) diagnostics: &'a mut Diagnostics,
    /// Each repetition's list, its item, the separator that counts its items, and its place.
    pub(super) repeated: Vec<(TermId, TermId, Option<TermId>, Place)>,
    names: &'a Names,
    vocabulary: &'a Vocabulary,
    /// By rule: the id of its first alternative.
    pub(super) first_alternatives: Vec<usize>,
    types: &'a mut Types,
    pub(super) actions: &'a mut Actions,
    /// Instances whose bindings and result have the same types share an action.
    pub(super) shared_actions: HashMap<(AlternativeId, Vec<TypeId>), ActionId>,
    pub(super) all: Vec<Term>,
    by_kind: HashMap<TermKind, TermId>,
    /// The alternative being resolved.
    pub(super) alternative: AlternativeId,
    /// By `#[when]`: where it is if it has been tested, and whether it has ever held.
    pub(super) conditions: Vec<(Option<Place>, bool)>,
    instances: usize,
    is_over_limit: bool,
}

impl Index<TermId> for Terms<'_> {
    type Output = Term;

    fn index(&self, id: TermId) -> &Term {
        &self.all[id.0]
    }
}

impl<'a> Terms<'a> {
    pub(super) fn new(
        file: &'a File,
        names: &'a Names,
        vocabulary: &'a Vocabulary,
        first_alternatives: Vec<usize>,
        types: &'a mut Types,
        actions: &'a mut Actions,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        Self {
            file,
            diagnostics,
            repeated: Vec::new(),
            names,
            vocabulary,
            first_alternatives,
            types,
            actions,
            shared_actions: HashMap::new(),
            all: Vec::new(),
            by_kind: HashMap::new(),
            alternative: AlternativeId::new(0),
            conditions: vec![(None, false); file.conditions],
            instances: 0,
            is_over_limit: false,
        }
    }

    /// The term of a rule with these arguments.
    pub(super) fn rule(&mut self, at: usize, arguments: Vec<TermId>, place: Place) -> TermId {
        let rule = &self.file.rules[at];
        let kind = TermKind::Rule(at, arguments.clone());
        if let Some(&known) = self.by_kind.get(&kind) {
            return known;
        }
        self.instances += usize::from(!arguments.is_empty());
        if self.instances > MAX_INSTANCES && !arguments.is_empty() {
            self.over_limit(
                place,
                format!(
                    "the grammar needs more than {MAX_INSTANCES} instances of parameterised rules"
                ),
            );
            return self.unknown(place);
        } else if arguments.len() != rule.parameters.len() || self.names.is_endless[at] {
            return self.unknown(place);
        }
        let ty = match &rule.annotation {
            Annotation::Absent => TypeId::UNIT,
            Annotation::Broken => TypeId::UNKNOWN,
            Annotation::Type(tokens) => {
                let given = rule.parameters.iter().zip(&arguments).filter(|(it, _)| !it.is_flag);
                self.types.written(
                    tokens,
                    given.map(|(it, id)| (it.name.text.clone(), self.all[id.0].ty)).collect(),
                )
            }
        };
        let text = instance_text(
            &rule.name.text,
            arguments.iter().map(|&id| self[id].text.clone()).collect(),
        );
        self.intern(kind, ty, place, || text)
    }

    /// Reports the first limit that is passed. Later ones would only follow from it.
    pub(super) fn over_limit(&mut self, place: Place, message: String) {
        if !std::mem::replace(&mut self.is_over_limit, true) {
            self.diagnostics.broken(place, message);
        }
    }

    /// Whether its `#[when]`, if it has one, holds.
    pub(super) fn is_on(&mut self, written: &Alternative, scope: Scope<'_>) -> bool {
        let Some(when) = written.when() else { return true };
        let holds = self.holds(&when.condition, scope);
        let is_allowed = self.file.rules[scope.rule].attributes.allow_unused
            || written.attributes.iter().any(|attributes| attributes.allow_unused);
        let (place, has_held) = &mut self.conditions[when.index];
        (*place, *has_held) = (Some(written.place), *has_held || holds || is_allowed);
        holds
    }

    fn holds(&self, condition: &Condition, scope: Scope<'_>) -> bool {
        let rule = &self.file.rules[scope.rule];
        condition.holds(&|name| {
            rule.parameter(name)
                .is_none_or(|at| self[scope.arguments[at]].kind != TermKind::Flag(false))
        })
    }

    /// An alternative with its default value.
    pub(super) fn branch(&mut self, written: &Alternative, scope: Scope<'_>) -> Branch {
        let parts: Vec<_> =
            written.parts.iter().map(|part| self.term(&part.symbol, scope)).collect();
        let is_kept = |&at: &usize| {
            parts.len() == 1 || !self.is_left_out(&written.parts[at].symbol, parts[at], scope)
        };
        let combine = Combine::Keep((0..parts.len()).filter(is_kept).collect());
        let mut branch = Branch::new(parts, combine);
        if let Some(given) = &written.attributes {
            let precedence = given.prec.as_ref().and_then(|name| self.vocabulary.precedence(name));
            let fork = given.fork.map(|(fork, _)| fork);
            branch.settling = Settling { precedence, prefer: given.prefer, fork };
            branch.is_off = !self.is_on(written, scope);
            branch.mistake = given.mistake.as_deref().map(Rc::from);
        }
        branch
    }

    /// Whether a default value leaves `symbol` out, which is judged as it is written.
    fn is_left_out(&self, symbol: &Symbol, term: TermId, scope: Scope<'_>) -> bool {
        match (&symbol.kind, &self[term].kind) {
            (SymbolKind::Literal(_) | SymbolKind::Error { has_value: false }, _) => true,
            (SymbolKind::Name(name, _), _)
                if self.file.rules[scope.rule].parameter(name).is_some() =>
            {
                false
            }
            (SymbolKind::Name(..), &TermKind::Rule(rule, _)) => {
                matches!(self.file.rules[rule].annotation, Annotation::Absent)
            }
            (SymbolKind::Name(..), TermKind::Terminal(terminal)) => {
                self.vocabulary.tokens[terminal.index()].is_layout
            }
            _ => false,
        }
    }

    fn term(&mut self, symbol: &Symbol, scope: Scope<'_>) -> TermId {
        let place = symbol.place;
        match &symbol.kind {
            SymbolKind::Name(name, arguments) => {
                if let Some(at) = self.file.rules[scope.rule].parameter(name) {
                    scope.arguments[at]
                } else if let Some(&rule) = self.names.rules.get(name) {
                    let arguments: Vec<_> =
                        arguments.iter().map(|argument| self.term(argument, scope)).collect();
                    self.rule(rule, arguments, place)
                } else {
                    self.terminal(self.vocabulary.by_name.get(name).copied(), place, || {
                        name.clone()
                    })
                }
            }
            SymbolKind::Literal(text) => {
                self.terminal(self.vocabulary.literal(text).first().copied(), place, || {
                    quoted(text)
                })
            }
            SymbolKind::Error { has_value } => match self.vocabulary.error {
                Some(error) if *has_value => {
                    self.intern(TermKind::Recovered(error), TypeId::RECOVERED, place, || {
                        symbol.text()
                    })
                }
                error => self.terminal(error, place, || symbol.text()),
            },
            SymbolKind::Capture(capture) => {
                self.intern(TermKind::Capture(*capture), capture.ty(), place, || symbol.text())
            }
            SymbolKind::Flag(condition) => {
                let value = self.holds(condition, scope);
                self.intern(TermKind::Flag(value), TypeId::UNIT, place, || value.to_string())
            }
            SymbolKind::Position(side) => {
                self.intern(TermKind::Position(*side), TypeId::OFFSET, place, || symbol.text())
            }
            SymbolKind::Group(alternatives) => self.group(alternatives, place, scope),
            SymbolKind::Optional(inner) => {
                let inner = self.term(inner, scope);
                let (ty, text) =
                    (self.types.optional(self[inner].ty), format!("{}?", self[inner].text));
                let branches = vec![
                    Branch::new(vec![inner], Combine::Present),
                    Branch::new(Vec::new(), Combine::Absent),
                ];
                self.intern(TermKind::Choice(branches), ty, place, || text)
            }
            SymbolKind::Repeat(repeat) => self.repeat(repeat, place, scope),
        }
    }

    fn group(&mut self, alternatives: &[Alternative], place: Place, scope: Scope<'_>) -> TermId {
        let mut branches: Vec<_> =
            alternatives.iter().map(|written| self.branch(written, scope)).collect();
        if branches.is_empty() {
            branches.push(Branch::new(Vec::new(), Combine::Keep(Vec::new())));
        }
        // `(X)` is `X`, so that their repetitions are one rule. A capture covers its group, though.
        if let [Branch { parts, settling, mistake: None, is_off: false, .. }] = &branches[..]
            && *settling == Settling::default()
            && let [only] = parts[..]
            && !matches!(self[only].kind, TermKind::Capture(_))
        {
            return only;
        }
        // The first branch gives the type, and rustc checks the others against it.
        let Branch { parts, combine, .. } = &branches[0];
        let kept = if let Combine::Keep(kept) = combine { &kept[..] } else { &[] };
        let ty =
            self.types.tuple(&kept.iter().map(|&at| self.all[parts[at].0].ty).collect::<Vec<_>>());
        let spell = |branch: &Branch| {
            branch.parts.iter().map(|&id| self[id].text.as_str()).collect::<Vec<_>>().join(" ")
        };
        let text = format!(
            "({})",
            branches
                .iter()
                .filter(|branch| !branch.is_off)
                .map(spell)
                .collect::<Vec<_>>()
                .join(" | ")
        );
        let id = self.intern(TermKind::Choice(branches), ty, place, || text);
        if self[id].provenances.is_empty() {
            self.all[id.0].provenances = alternatives.iter().map(Provenance::from).collect();
        }
        id
    }

    /// `X+ %% S` is `(X+ % S) S?`, and `X*` is `(X+)?`, but each has the value of the list.
    fn repeat(&mut self, repeat: &Repeat, place: Place, scope: Scope<'_>) -> TermId {
        let item = self.term(&repeat.item, scope);
        let separator = repeat.separator.as_ref().map(|separator| self.term(separator, scope));
        let counts_items = !repeat.may_be_empty && !repeat.may_trail;
        let spell = |times: &str, by: &str| match separator {
            Some(separator) => format!("{}{times} {by} {}", self[item].text, self[separator].text),
            None => format!("{}{times}", self[item].text),
        };
        let list_text = spell("+", "%");
        let text = spell(
            if repeat.may_be_empty { "*" } else { "+" },
            if repeat.may_trail { "%%" } else { "%" },
        );

        let ty = self.types.list(self[item].ty);
        let list = self.intern(TermKind::List { item, separator }, ty, place, || list_text);
        self.repeated.push((list, item, separator.filter(|_| counts_items), place));
        let mut branches = vec![Branch::new(vec![list], Combine::Keep(vec![0]))];
        if let Some(separator) = separator.filter(|_| repeat.may_trail) {
            branches.push(Branch::new(vec![list, separator], Combine::Keep(vec![0])));
        }
        if repeat.may_be_empty {
            branches.push(Branch::new(Vec::new(), Combine::EmptyList));
        }
        if branches.len() == 1 {
            list
        } else {
            self.intern(TermKind::Choice(branches), ty, place, || text)
        }
    }

    fn terminal(
        &mut self,
        terminal: Option<Terminal>,
        place: Place,
        text: impl FnOnce() -> String,
    ) -> TermId {
        match terminal {
            Some(terminal) => self.intern(
                TermKind::Terminal(terminal),
                self.vocabulary.tokens[terminal.index()].ty,
                place,
                text,
            ),
            None => self.unknown(place),
        }
    }

    pub(super) fn unknown(&mut self, place: Place) -> TermId {
        self.intern(TermKind::Unknown, TypeId::UNKNOWN, place, || "?".to_owned())
    }

    fn intern(
        &mut self,
        kind: TermKind,
        ty: TypeId,
        place: Place,
        text: impl FnOnce() -> String,
    ) -> TermId {
        match self.by_kind.get(&kind) {
            Some(&known) => known,
            None => self.add(kind, ty, place, text()),
        }
    }

    fn add(&mut self, kind: TermKind, ty: TypeId, place: Place, mut text: String) -> TermId {
        let inner = kind.inner();
        let depth = 1 + inner.iter().map(|&id| self[id].depth).max().unwrap_or(0);
        if depth > MAX_EXPANDED_NESTING || self.types.size(ty) > MAX_EXPANDED_SIZE {
            let message = format!(
                "with its arguments put in, this nests more than {MAX_EXPANDED_NESTING} deep or has a type of more than {MAX_EXPANDED_SIZE} parts"
            );
            self.over_limit(place, message);
            return self.unknown(place);
        }
        if let Some((cut, _)) = text.char_indices().nth(LONGEST_TEXT).filter(|_| !inner.is_empty())
        {
            text.replace_range(cut.., "…");
        }
        let id = TermId(self.all.len());
        self.by_kind.insert(kind.clone(), id);
        self.all.push(Term {
            kind,
            ty,
            text,
            place,
            alternative: self.alternative,
            provenances: Vec::new(),
            depth,
            is_void: false,
        });
        id
    }
}
