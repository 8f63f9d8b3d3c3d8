//! Lowers rules to plain BNF.
//!
//! | Step | Makes |
//! |---|---|
//! | `resolve` | A `term`: a symbol with its names resolved and its arguments put in |
//! | `void` | Which terms are left with nothing to match by what is switched off |
//! | `define` | The alternatives of a term, with their actions |
//! | here | A nonterminal for each rule, instance and repetition; a tree for all that is inlined |
//! | `number` | The numbers of each such tree's choices, and of the points whose positions it needs |
//! | `expand` | The productions of each such tree |
//! | `facts` | What later stages need to know of the finished productions |
//! | `demand` | Which values are stored, and so which reductions have nothing to do |

mod define;
mod demand;
mod expand;
mod facts;
mod number;
mod output;
mod resolve;
mod term;
mod void;

use std::collections::VecDeque;
use std::rc::Rc;

use slr_core::{Grammar, GrammarBuilder, Nonterminal, Origin, ProductionId, Symbol, Terminal};

use crate::actions::Actions;
use crate::ast::{File, Rule};
use crate::check::Names;
use crate::diagnostic::Diagnostics;
use crate::limits::{MAX_EXPANDED_NESTING, MAX_EXPANDED_SIZE, MAX_PRODUCTIONS, MAX_TOTAL_SIZE};
use crate::vocabulary::Vocabulary;
use crate::{
    Category, ChoiceId, Kind, Node, Place, PointId, Recipe, Sequence, TypeId, Types, Work,
};
use output::Output;
use resolve::Terms;
use term::{Branch, Provenance, Term, TermId, TermKind};

/// Stands for a part that has been reported as wrong. As a token, it makes no rule look empty,
/// cyclic or endless, so later checks blame only what deserves it.
const STAND_IN: Kind = Kind::Symbol(Symbol::Terminal(Terminal::END));

pub(crate) struct Lowered {
    pub(crate) grammar: Grammar,
    pub(crate) places: Vec<Place>,
    pub(crate) categories: Vec<Category>,
    pub(crate) work: Vec<Option<Work>>,
    pub(crate) idle: Vec<Option<Work>>,
    pub(crate) recipes: Vec<Recipe>,
    pub(crate) forks: Vec<(Place, Vec<ProductionId>)>,
    pub(crate) repeated: Vec<Repeated>,
}

/// A repetition as written, to be checked once it is known what can be empty.
pub(crate) struct Repeated {
    pub(crate) item: Rc<Node>,
    /// The separator, if it alone tells how many items there are.
    pub(crate) separator: Option<Rc<Node>>,
    pub(crate) place: Place,
}

struct Lowerer<'a> {
    terms: Terms<'a>,
    names: &'a Names,
    output: Output,
    recipes: Vec<Recipe>,
    /// By term, once it is made. They are shared, and not yet numbered.
    nodes: Vec<Option<Rc<Node>>>,
    /// The terms whose nodes are being made, outermost first.
    open: Vec<TermId>,
    /// The nonterminals that have no productions yet.
    pending: VecDeque<(Nonterminal, TermId)>,
    total_size: usize,
}

pub(crate) fn lower(
    file: &File,
    names: &Names,
    vocabulary: &mut Vocabulary,
    types: &mut Types,
    actions: &mut Actions,
    diagnostics: &mut Diagnostics,
) -> Lowered {
    let mut builder = GrammarBuilder::new();
    for (at, (entry, token)) in
        vocabulary.entries.iter().zip(&vocabulary.tokens).enumerate().skip(1)
    {
        let terminal = if vocabulary.error == Some(Terminal::new(at)) {
            builder.error_terminal()
        } else {
            builder.terminal(entry.used_as.as_ref().unwrap_or(&token.name))
        };
        entry.precedence.inspect(|&precedence| builder.set_precedence(terminal, precedence));
        if let Some(text) = &token.literal {
            builder.set_text(terminal, String::from_utf8_lossy(text));
        }
        if let Some(message) = &entry.mistake {
            builder.set_mistake(terminal, message);
        }
    }

    vocabulary.marks.keys().for_each(|name| builder.level_name(name));
    let (mut places, mut first_alternatives) = (Vec::new(), Vec::new());
    for rule in &file.rules {
        first_alternatives.push(places.len());
        for alternative in &rule.alternatives {
            builder.alternative(
                &rule.name.text,
                alternative.text(),
                diagnostics.line(alternative.place.start),
            );
            places.push(alternative.place);
        }
    }

    let mut lowerer = Lowerer {
        terms: Terms::new(file, names, vocabulary, first_alternatives, types, actions, diagnostics),
        names,
        output: Output { builder, categories: Vec::new(), work: vec![None] },
        recipes: Vec::new(),
        nodes: Vec::new(),
        open: Vec::new(),
        pending: VecDeque::new(),
        total_size: 0,
    };
    let starts = lowerer.lower_all(file);
    // One that is switched off has no nodes.
    let node = |term: TermId| lowerer.nodes.get(term.0)?.clone();
    let repeated = lowerer.terms.repeated.iter().filter_map(|&(list, item, separator, place)| {
        node(list)?;
        let separator = if let Some(separator) = separator { Some(node(separator)?) } else { None };
        Some(Repeated { item: node(item)?, separator, place })
    });
    let repeated = repeated.collect();

    let Lowerer { output: Output { builder, mut categories, mut work }, mut recipes, .. } = lowerer;
    let grammar = builder.build(&starts);
    work.resize(grammar.productions().len(), None);
    for start in starts {
        let Category { ty, place, .. } = categories[start.index()];
        categories.push(Category { rule: None, ty, stack: None, place });
    }
    let forks = facts::forks(file, &grammar, &recipes, &work);
    let idle = demand::assign_stacks(
        &grammar,
        &mut vocabulary.tokens,
        &mut categories,
        &mut recipes,
        &mut work,
    );
    facts::find_reads_of_next_start(&grammar, &recipes, &mut work);
    Lowered { grammar, places, categories, work, idle, recipes, forks, repeated }
}

impl Lowerer<'_> {
    /// Lowers every rule, used or not, and returns the start symbols.
    fn lower_all(&mut self, file: &File) -> Vec<Nonterminal> {
        let plain = (0..file.rules.len()).filter(|&rule| file.rules[rule].parameters.is_empty());
        // Named rules are numbered first, in the order written.
        let (inlined, named): (Vec<usize>, Vec<usize>) =
            plain.partition(|&rule| self.is_inline(rule));
        let mut nonterminals = vec![None; file.rules.len()];
        let rules: Vec<_> = named.into_iter().chain(inlined).collect();
        let term_of =
            |&rule: &usize| self.terms.rule(rule, Vec::new(), file.rules[rule].name.span.into());
        let terms: Vec<_> = rules.iter().map(term_of).collect();
        if file.conditions > 0 {
            void::find(&mut self.terms, &terms);
        }
        for (rule, term) in rules.into_iter().zip(terms) {
            if self.terms[term].is_void {
                nonterminals[rule] = self.void_rule(term, rule);
            } else if let Kind::Symbol(Symbol::Nonterminal(nonterminal)) = self.node(term).kind {
                nonterminals[rule] = Some(nonterminal);
            } else if self.names.starts.contains(&rule) {
                // It is inlined where rules use it, but a parser needs a symbol to start from.
                nonterminals[rule] = Some(self.rule_nonterminal(term, rule));
            }
        }
        while let Some((lhs, term)) = self.pending.pop_front() {
            self.define(lhs, term);
        }
        let mut starts: Vec<_> =
            self.names.starts.iter().filter_map(|&rule| nonterminals[rule]).collect();
        if starts.is_empty() {
            let place = proc_macro2::Span::call_site().into();
            let start = self.output.nonterminal("?", Origin::Rule, None, TypeId::UNKNOWN, place);
            self.output.stand_in(start);
            starts.push(start);
        }
        starts
    }

    /// Reports a rule that matches nothing. If a parser starts from it, gives a symbol to stand in.
    fn void_rule(&mut self, term: TermId, rule: usize) -> Option<Nonterminal> {
        let file = self.terms.file;
        let Rule { name, attributes, .. } = &file.rules[rule];
        let message = format!(
            "`{}` can match nothing: each of its alternatives is switched off, or needs something that is",
            name.text
        );
        if !self.names.starts.contains(&rule) {
            if !file.has_parts_left_out && !file.options.allow_unused && !attributes.allow_unused {
                self.terms.diagnostics.warning(name.span, message);
            }
            return None;
        }
        self.terms.diagnostics.broken(name.span, message);
        let (ty, place) = (self.terms[term].ty, name.span.into());
        let start = self.output.nonterminal(&name.text, Origin::Rule, None, ty, place);
        self.output.stand_in(start);
        Some(start)
    }

    fn is_inline(&self, rule: usize) -> bool {
        self.terms.file.rules[rule].attributes.inline.is_some()
    }

    /// A nonterminal for `term`, which is `rule` or an instance of it. It is defined later.
    fn rule_nonterminal(&mut self, term: TermId, rule: usize) -> Nonterminal {
        let Rule { name, parameters, attributes, .. } = &self.terms.file.rules[rule];
        let origin = if parameters.is_empty() { Origin::Rule } else { Origin::Instance };
        let Term { text, ty, .. } = &self.terms[term];
        let nonterminal =
            self.output.nonterminal(text, origin, Some(&name.text), *ty, name.span.into());
        if let Some(label) = &attributes.label {
            self.output.builder.set_label(nonterminal, label);
        }
        self.pending.push_back((nonterminal, term));
        nonterminal
    }

    /// Adds the productions of a rule, an instance or a repetition.
    fn define(&mut self, lhs: Nonterminal, term: TermId) {
        for (branch, provenance, alternative) in self.terms.definition(term) {
            let root = self.sequence(branch, self.terms[term].ty, provenance);
            let was_within = self.is_within_limits();
            self.total_size += root.parts.iter().map(|part| part.size).sum::<usize>();
            if !self.is_within_limits() {
                self.output.stand_in(lhs);
            } else {
                let mut recipe = number::recipe(root, &self.terms.actions.all);
                let index = self.recipes.len();
                recipe.has_tails =
                    expand::add_productions(&mut self.output, lhs, &recipe, index, alternative);
                self.recipes.push(recipe);
            }
            if was_within && !self.is_within_limits() {
                let message = format!(
                    "with this alternative, the grammar expands to more than {MAX_PRODUCTIONS} productions or {MAX_TOTAL_SIZE} parts; inline less"
                );
                self.terms.diagnostics.broken(provenance.place, message);
            }
        }
    }

    fn is_within_limits(&self) -> bool {
        self.total_size <= MAX_TOTAL_SIZE && self.output.work.len() <= MAX_PRODUCTIONS
    }

    fn sequence(&mut self, branch: Branch, ty: TypeId, provenance: Provenance) -> Sequence {
        let Branch { parts, combine, settling, mistake, .. } = branch;
        let Provenance { place, fork: written_fork } = provenance;
        let parts: Vec<_> = parts.into_iter().map(|part| self.node(part)).collect();
        Sequence {
            parts,
            combine,
            ty,
            place,
            bounds: None,
            settling,
            written_fork,
            mistake,
            label: None,
        }
    }

    /// What stands for `term` in an alternative.
    fn node(&mut self, term: TermId) -> Rc<Node> {
        if let Some(Some(node)) = self.nodes.get(term.0) {
            return Rc::clone(node);
        }
        let (text, ty, place) =
            (self.terms[term].text.clone(), self.terms[term].ty, self.terms[term].place);
        let kind = match self.terms[term].kind {
            TermKind::Terminal(terminal) | TermKind::Recovered(terminal) => {
                Kind::Symbol(terminal.into())
            }
            TermKind::Capture(capture) => Kind::Capture(capture),
            TermKind::Position(side) => Kind::Position(side, PointId::default()),
            TermKind::Flag(_) | TermKind::Unknown => STAND_IN,
            TermKind::Choice(_) => self.inlined(term),
            TermKind::Rule(rule, _) if self.is_inline(rule) => self.inlined(term),
            TermKind::Rule(rule, _) => Kind::Symbol(self.rule_nonterminal(term, rule).into()),
            TermKind::List { .. } => {
                let nonterminal =
                    self.output.nonterminal(&text, Origin::Repetition, None, ty, place);
                self.pending.push_back((nonterminal, term));
                Kind::Symbol(nonterminal.into())
            }
        };
        let mut node = Node { kind, ty, text, size: 1, depth: 1 };
        let (mut size, mut depth) = (1 + node.branches().len(), 1);
        for branch in node.branches() {
            for part in &branch.parts {
                (size, depth) = (size + part.size, depth.max(1 + part.depth));
            }
        }
        if size > MAX_EXPANDED_SIZE || depth > MAX_EXPANDED_NESTING {
            node.kind = self.too_large(term);
        } else {
            (node.size, node.depth) = (size, depth);
        }
        let node = Rc::new(node);
        self.nodes.resize(self.terms.all.len(), None);
        self.nodes[term.0] = Some(Rc::clone(&node));
        node
    }

    fn inlined(&mut self, term: TermId) -> Kind {
        if let Some(at) = self.open.iter().position(|&open| open == term) {
            let first_rule = self.open[at..].iter().find_map(|&open| match self.terms[open].kind {
                TermKind::Rule(rule, _) => Some(&self.terms.file.rules[rule].name),
                _ => None,
            });
            let (name, place) = first_rule
                .map_or(("", self.terms[term].place), |name| (&name.text, name.span.into()));
            let message = format!(
                "`{name}` is recursive: it reaches itself through inline rules alone; remove `#[inline]` from one of them"
            );
            self.terms.diagnostics.broken(place, message);
            return STAND_IN;
        } else if self.open.len() >= MAX_EXPANDED_NESTING {
            return self.too_large(term);
        }
        self.open.push(term);
        let ty = self.terms[term].ty;
        let definition = self.terms.definition(term);
        let mut branches: Vec<_> = definition
            .into_iter()
            .map(|(branch, provenance, _)| self.sequence(branch, ty, provenance))
            .collect();
        self.open.pop();
        if let TermKind::Rule(rule, _) = self.terms[term].kind {
            let label = self.terms.file.rules[rule].attributes.label.as_deref().map(Rc::from);
            branches.iter_mut().for_each(|branch| branch.label.clone_from(&label));
        }
        match branches.len() {
            0 => STAND_IN,
            1 => Kind::Sequence(branches.remove(0)),
            _ => Kind::Choice(ChoiceId::default(), branches),
        }
    }

    fn too_large(&mut self, term: TermId) -> Kind {
        let message = format!(
            "`{}` is too large once inlined: the limits are {MAX_EXPANDED_SIZE} parts and {MAX_EXPANDED_NESTING} levels; inline less",
            self.terms[term].text
        );
        self.terms.over_limit(self.terms[term].place, message);
        STAND_IN
    }
}
