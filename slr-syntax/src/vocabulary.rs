//! The terminals of a grammar: their names, types, actions and precedence.

use std::collections::HashMap;

use proc_macro2::Span;
use slr_core::{Precedence, Terminal};

use crate::actions::{Actions, Signature};
use crate::ast::{
    Annotation, Attributes, File, LayoutItem, TokenItem, TokenName, TokenPattern, quoted,
};
use crate::diagnostic::Diagnostics;
use crate::{ActionId, Capture, Place, RustPattern, Token, TypeId, Types};

/// What is known of a terminal beyond what code generation needs.
#[derive(Default)]
pub(crate) struct Entry {
    /// The index of its item, unless it is a literal that only rules mention.
    pub(crate) item: Option<usize>,
    /// The text of such a literal.
    pub(crate) implicit_text: Option<Vec<u8>>,
    /// How a rule first spells it, if any does.
    pub(crate) used_as: Option<String>,
    pub(crate) precedence: Option<Precedence>,
    /// The message of its `#[mistake]`.
    pub(crate) mistake: Option<String>,
}

pub(crate) struct Vocabulary {
    /// By terminal.
    pub(crate) tokens: Vec<Token>,
    pub(crate) entries: Vec<Entry>,
    pub(crate) by_name: HashMap<String, Terminal>,
    by_literal: HashMap<Vec<u8>, Vec<Terminal>>,
    pub(crate) error: Option<Terminal>,
    /// What `layout` declares, in the order written.
    pub(crate) layout: Vec<Terminal>,
    pub(crate) skip_actions: Vec<(ActionId, Vec<Capture>)>,
    /// Precedence for names that are no tokens, as `#[prec]` uses them; by spelling.
    pub(crate) marks: HashMap<String, Precedence>,
    pub(crate) own_lexer: bool,
    ignore_case: bool,
}

impl Vocabulary {
    /// Declares the tokens of `file`.
    pub(crate) fn new(
        file: &File,
        types: &mut Types,
        actions: &mut Actions,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let is_rust = |item: &TokenItem| matches!(item.pattern, TokenPattern::Rust { .. });
        let mut vocabulary = Self {
            tokens: Vec::new(),
            entries: Vec::new(),
            by_name: HashMap::new(),
            by_literal: HashMap::new(),
            error: None,
            layout: Vec::new(),
            skip_actions: Vec::new(),
            marks: HashMap::new(),
            own_lexer: file.header.token_type.is_some() || file.tokens.iter().any(is_rust),
            ignore_case: file.options.ignore_case,
        };
        vocabulary.add("end of input".to_owned(), TypeId::UNIT, Span::call_site().into());
        for (at, item) in file.tokens.iter().enumerate() {
            if let Some(name) =
                item.name.as_ref().filter(|_| !matches!(item.pattern, TokenPattern::Reuse))
                && let Some(terminal) = vocabulary.declare(name, item, diagnostics)
            {
                vocabulary.entries[terminal.index()].item = Some(at);
                give_value(&mut vocabulary.tokens[terminal.index()], item, types, actions);
            } else if item.skip_action.is_some() {
                vocabulary.skip_actions.extend(action_of(item, TypeId::UNIT, None, actions));
            }
        }
        if let Some(layout) = &file.layout {
            vocabulary.declare_layout(layout, diagnostics);
        }
        vocabulary
    }

    /// Applies what each `token NAME;` says of its token. All terminals must be known by now.
    pub(crate) fn describe_reused(&mut self, file: &File) {
        for item in file.tokens.iter().filter(|item| matches!(item.pattern, TokenPattern::Reuse)) {
            if let Some(terminal) = item.name.as_ref().and_then(|name| self.find(name)) {
                self.describe(terminal, &item.attributes);
            }
        }
    }

    /// The terminals that this text may mean. A contextual one with a name is the special case, so
    /// it leaves the text to the ordinary one.
    pub(crate) fn literal(&self, text: &[u8]) -> &[Terminal] {
        let found = if self.ignore_case {
            self.by_literal.get(&text.to_ascii_lowercase())
        } else {
            self.by_literal.get(text)
        };
        let all = found.map_or(&[][..], Vec::as_slice);
        let mut ordinary = all.iter().filter(|terminal| {
            let token = &self.tokens[terminal.index()];
            !(token.is_contextual && self.by_name.contains_key(&token.name))
        });
        match (ordinary.next(), ordinary.next()) {
            (Some(only), None) => std::slice::from_ref(only),
            _ => all,
        }
    }

    /// The terminal that `name` means, if it means just one.
    pub(crate) fn find(&self, name: &TokenName) -> Option<Terminal> {
        match name.literal.as_ref().map(|text| self.literal(text)) {
            None if name.spelling == "error" => self.error,
            None => self.by_name.get(&name.spelling).copied(),
            Some(&[only]) => Some(only),
            Some(_) => None,
        }
    }

    /// Adds a literal that has no declaration.
    pub(crate) fn add_literal(&mut self, text: &[u8], place: Place) -> Terminal {
        let terminal = self.add(quoted(text), self.untyped_value(), place);
        self.tokens[terminal.index()].literal = Some(text.to_owned());
        self.entries[terminal.index()].implicit_text = Some(text.to_owned());
        self.note_literal(text, terminal);
        terminal
    }

    /// The terminal `error`, which is added on first use.
    pub(crate) fn error_terminal(&mut self, place: Place) -> Terminal {
        let error = self.error.unwrap_or_else(|| self.add("error".to_owned(), TypeId::UNIT, place));
        *self.error.insert(error)
    }

    /// Gives each precedence line its level. All terminals must be known by now.
    pub(crate) fn rank(&mut self, file: &File, diagnostics: &mut Diagnostics) {
        for (level, line) in (0..).zip(&file.precedence) {
            let precedence = Precedence { level, associativity: line.associativity };
            for name in &line.names {
                let earlier = match self.find(name) {
                    Some(terminal) => self.entries[terminal.index()].precedence.replace(precedence),
                    None => self.marks.insert(name.spelling.clone(), precedence),
                };
                if let Some(earlier) = earlier {
                    let line =
                        diagnostics.on_line(file.precedence[earlier.level as usize].place.start);
                    let message = format!(
                        "duplicate precedence for `{}`, which has one {line}",
                        name.spelling
                    );
                    diagnostics.broken(name.span, message);
                }
            }
        }
    }

    /// The level that `#[prec(name)]` means.
    pub(crate) fn precedence(&self, name: &TokenName) -> Option<Precedence> {
        match self.find(name) {
            Some(terminal) => self.entries[terminal.index()].precedence,
            None => self.marks.get(&name.spelling).copied(),
        }
    }

    fn untyped_value(&self) -> TypeId {
        if self.own_lexer { TypeId::UNIT } else { TypeId::TEXT }
    }

    fn add(&mut self, name: String, ty: TypeId, place: Place) -> Terminal {
        self.tokens.push(Token {
            label: name.clone(),
            name,
            literal: None,
            is_contextual: false,
            is_layout: false,
            ty,
            is_typed: false,
            stack: None,
            action: None,
            missing: None,
            pattern: None,
            place,
        });
        self.entries.push(Entry::default());
        Terminal::new(self.tokens.len() - 1)
    }

    fn note_literal(&mut self, text: &[u8], terminal: Terminal) {
        let key = if self.ignore_case { text.to_ascii_lowercase() } else { text.to_owned() };
        self.by_literal.entry(key).or_default().push(terminal);
    }

    fn declare(
        &mut self,
        name: &TokenName,
        item: &TokenItem,
        diagnostics: &mut Diagnostics,
    ) -> Option<Terminal> {
        let terminal = self.add_named(name, item.mode, diagnostics)?;
        let matched =
            if let TokenPattern::Literal(text) = &item.pattern { Some(text) } else { None };
        if let Some(text) = name.literal.as_ref().or(matched) {
            self.note_literal(text, terminal);
            let token = &mut self.tokens[terminal.index()];
            (token.literal, token.label) = (Some(text.clone()), quoted(text));
        }
        self.describe(terminal, &item.attributes);
        Some(terminal)
    }

    fn declare_layout(&mut self, item: &LayoutItem, diagnostics: &mut Diagnostics) {
        for (name, label) in item.names.iter().zip(&item.labels) {
            if let Some(terminal) = self.add_named(&TokenName::named(name.clone()), 0, diagnostics)
            {
                let token = &mut self.tokens[terminal.index()];
                token.is_layout = true;
                if let Some(label) = label {
                    token.label.clone_from(label);
                }
                self.layout.push(terminal);
            }
        }
    }

    /// Adds the terminal for a declaration in `mode`, unless its name is taken.
    fn add_named(
        &mut self,
        name: &TokenName,
        mode: usize,
        diagnostics: &mut Diagnostics,
    ) -> Option<Terminal> {
        let spelling = &name.spelling;
        if spelling == "error" {
            diagnostics.broken(name.span, "`error` is reserved for recovery; choose another name");
            return None;
        }
        if let Some(earlier) = self.find(name) {
            let line = diagnostics.on_line(self.tokens[earlier.index()].place.start);
            let mut message = format!("duplicate token `{spelling}`, which is declared {line}");
            if mode != 0 {
                message =
                    format!("{message}; to use it in this mode too, write `token {spelling};`");
            }
            diagnostics.error(name.span, message);
            return None;
        }
        let terminal = self.add(spelling.clone(), self.untyped_value(), name.span.into());
        if name.literal.is_none() {
            self.by_name.insert(spelling.clone(), terminal);
        }
        Some(terminal)
    }

    /// Applies the attributes that hold for a token in every mode.
    fn describe(&mut self, terminal: Terminal, attributes: &Attributes) {
        let token = &mut self.tokens[terminal.index()];
        token.is_contextual |= attributes.contextual;
        if let Some(label) = &attributes.label {
            token.label.clone_from(label);
        }
        if attributes.mistake.is_some() {
            self.entries[terminal.index()].mistake.clone_from(&attributes.mistake);
        }
    }
}

/// Fills in a token's type, action and `#[missing]` value.
fn give_value(token: &mut Token, item: &TokenItem, types: &mut Types, actions: &mut Actions) {
    let declared = match &item.annotation {
        Annotation::Absent => None,
        Annotation::Type(tokens) => Some(types.written(tokens, Vec::new())),
        Annotation::Broken => Some(TypeId::UNKNOWN),
    };
    (token.ty, token.is_typed) = (declared.unwrap_or(token.ty), declared.is_some());
    token.stack = declared.filter(|&ty| ty != TypeId::UNIT);
    if let TokenPattern::Rust { pattern, guard } = &item.pattern {
        token.pattern = Some(RustPattern { pattern: pattern.clone(), guard: guard.clone() });
    }

    token.action =
        action_of(item, declared.unwrap_or(TypeId::UNIT), token.pattern.clone(), actions);
    if let Some(value) = &item.attributes.missing {
        token.missing = Some(actions.add(value, signature(item, token.ty)));
    }
}

/// The action of a token or a skip, and what each of its bindings receives.
fn action_of(
    item: &TokenItem,
    result: TypeId,
    pattern: Option<RustPattern>,
    actions: &mut Actions,
) -> Option<(ActionId, Vec<Capture>)> {
    let body = item.action.as_ref().filter(|_| !matches!(item.pattern, TokenPattern::Broken))?;
    let (parameters, captures) = (item.bindings.iter())
        .map(|(name, capture)| ((name.clone(), capture.ty()), *capture))
        .unzip();
    let unless_unit = item.attributes.unless_unit.clone();
    let signature = Signature { parameters, pattern, unless_unit, ..signature(item, result) };
    Some((actions.add(body, signature), captures))
}

fn signature(item: &TokenItem, result: TypeId) -> Signature<'_> {
    let lints = item.attributes.lints.clone();
    Signature {
        parameters: Vec::new(),
        pattern: None,
        result,
        annotation: &item.annotation,
        unless_unit: None,
        lints,
    }
}
