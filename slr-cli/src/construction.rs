//! A grammar with everything that one algorithm builds from it.

use slr_core::{
    Action, Algorithm, Analysis, Automaton, Conflict, ConflictCounts, Explanation, Grammar,
    Nonterminal, Notation, Origin, ProductionId, StateId, Symbol, Table, Terminal, TerminalSet,
    TooManyStates, explain, explain_forks,
};

use crate::diagnostic::{Diagnostic, Severity};
use crate::prose::counted;
use crate::read::Document;

pub(crate) struct Construction<'a> {
    pub(crate) document: &'a Document,
    pub(crate) grammar: &'a Grammar,
    pub(crate) analysis: Analysis,
    pub(crate) automaton: Automaton,
    pub(crate) table: Table,
}

/// A cell of ACTION.
pub(crate) struct Cell {
    /// Several make a fork.
    pub(crate) tried: Vec<Action>,
    pub(crate) lost: Vec<Action>,
}

impl Cell {
    /// `s6/r5` for a conflict, and `s6|r5` for a fork.
    pub(crate) fn text(&self, show: impl Fn(Action) -> String) -> String {
        let tried: Vec<String> = self.tried.iter().copied().map(&show).collect();
        let tried = (!tried.is_empty()).then(|| tried.join("|"));
        tried.into_iter().chain(self.lost.iter().copied().map(show)).collect::<Vec<_>>().join("/")
    }
}

impl<'a> Construction<'a> {
    pub(crate) fn new(document: &'a Document, algorithm: Algorithm) -> Result<Self, TooManyStates> {
        let grammar = &document.grammar;
        let analysis = Analysis::new(grammar);
        let automaton = Automaton::new(grammar, &analysis, algorithm)?;
        let table = Table::new(grammar, &automaton);
        Ok(Self { document, grammar, analysis, automaton, table })
    }

    pub(crate) fn states(&self) -> impl ExactSizeIterator<Item = StateId> + use<> {
        (0..self.automaton.states().len()).map(StateId::new)
    }

    pub(crate) fn counts(&self) -> ConflictCounts {
        ConflictCounts::of(self.table.conflicts())
    }

    /// Leaves out the states that precedence has cut off, as Bison does unless told otherwise.
    pub(crate) fn reachable_counts(&self) -> ConflictCounts {
        let reached = self.table.reachable_states(self.grammar);
        let conflicts = self.table.conflicts().iter().filter(|it| reached[it.state.index()]);
        ConflictCounts::of(&conflicts.cloned().collect::<Vec<_>>())
    }

    /// The counts that a declaration must match: a `%expect` was written for Bison's.
    pub(crate) fn counts_to_declare(&self) -> ConflictCounts {
        let Document { notation, declared, .. } = self.document;
        let is_expect = *notation == Notation::Yacc && declared.is_some();
        if is_expect && *declared != Some(self.counts()) {
            self.reachable_counts()
        } else {
            self.counts()
        }
    }

    pub(crate) fn has_undeclared_conflicts(&self) -> bool {
        let (found, declared) =
            (self.counts_to_declare(), self.document.declared.unwrap_or_default());
        found.shift_reduce > declared.shift_reduce || found.reduce_reduce > declared.reduce_reduce
    }

    /// `SLR(1): 12 states, no conflicts`.
    pub(crate) fn summary(&self) -> String {
        let states = counted(self.states().len(), "state");
        let is_declared = !self.has_undeclared_conflicts() && !self.table.conflicts().is_empty();
        let excuse = if is_declared { ", within those declared" } else { "" };
        let forks = match self.table.forks().len() {
            0 => String::new(),
            count => format!(", {}", counted(count, "forked cell")),
        };
        let (algorithm, conflicts) = (self.automaton.algorithm(), conflicts_text(self.counts()));
        format!("{algorithm}: {states}, {conflicts}{excuse}{forks}")
    }

    pub(crate) fn explanations(&self) -> Vec<Explanation> {
        let Self { grammar, analysis, automaton, table, document } = self;
        explain(grammar, analysis, automaton, table, document.notation)
    }

    pub(crate) fn fork_explanations(&self) -> Vec<Explanation> {
        explain_forks(self.grammar, &self.analysis, &self.automaton, &self.table)
    }

    pub(crate) fn diagnostic(&self, explanation: &Explanation, severity: Severity) -> Diagnostic {
        let span = self.document.written(explanation.host).span.clone();
        Diagnostic { severity, span, message: explanation.to_string() }
    }

    pub(crate) fn conflicts_in(&self, state: StateId) -> &[Conflict] {
        let conflicts = self.table.conflicts();
        let from = conflicts.partition_point(|conflict| conflict.state < state);
        &conflicts[from..conflicts.partition_point(|conflict| conflict.state <= state)]
    }

    /// The moves in a cell of ACTION: those that the parser tries, in order, and then those that
    /// have lost a conflict.
    pub(crate) fn cell(&self, state: StateId, lookahead: Terminal) -> Cell {
        let tried: Vec<Action> = self.table.moves(state, lookahead).collect();
        let conflict = self.conflicts_in(state).iter().find(|it| it.lookahead == lookahead);
        let reductions =
            conflict.iter().flat_map(|it| &it.reductions).map(|&id| Action::Reduce(id));
        Cell { lost: reductions.filter(|action| !tried.contains(action)).collect(), tried }
    }

    /// The transitions out of `state` before conflicts are settled, by the state they lead to.
    pub(crate) fn transitions(&self, state: StateId) -> Vec<(Symbol, StateId)> {
        let row = &self.automaton.state(state).row;
        let gotos = row.gotos.iter().map(|&(on, to)| (on.into(), to));
        let mut all: Vec<_> =
            gotos.chain(row.shifts.iter().map(|&(on, to)| (on.into(), to))).collect();
        all.sort_by_key(|&(_, to)| to);
        all
    }
}

/// `1 shift/reduce and 2 reduce/reduce conflicts`.
pub(crate) fn conflicts_text(counts: ConflictCounts) -> String {
    match (counts.shift_reduce, counts.reduce_reduce) {
        (0, 0) => "no conflicts".to_owned(),
        (count, 0) => counted(count, "shift/reduce conflict"),
        (0, count) => counted(count, "reduce/reduce conflict"),
        (first, second) => format!("{first} shift/reduce and {second} reduce/reduce conflicts"),
    }
}

/// The columns of ACTION: the terminals that some production has, and then `$`.
pub(crate) fn action_columns(grammar: &Grammar) -> Vec<Terminal> {
    let mut used = grammar.no_terminals();
    for symbol in grammar.productions().flat_map(|(_, production)| &production.rhs) {
        if let Symbol::Terminal(terminal) = *symbol {
            used.insert(terminal);
        }
    }
    used.iter().chain([Terminal::END]).collect()
}

/// Whether `id` is a `#[mistake]`, or has one in it.
pub(crate) fn is_mistake(grammar: &Grammar, id: ProductionId) -> bool {
    let production = grammar.production(id);
    let is_mistaken =
        |&symbol| matches!(symbol, Symbol::Terminal(it) if grammar.mistake(it).is_some());
    !production.mistakes.is_empty() || production.rhs.iter().any(is_mistaken)
}

/// The nonterminals, less the augmented ones.
pub(crate) fn rules(grammar: &Grammar) -> impl Iterator<Item = Nonterminal> {
    grammar.nonterminals().filter(|&rule| grammar.origin(rule) != Origin::Augmented)
}

/// The names in `set`, with `$` last as in textbooks.
pub(crate) fn token_names<'a>(grammar: &'a Grammar, set: &TerminalSet) -> Vec<&'a str> {
    let mut names: Vec<&str> = set.iter().map(|terminal| grammar.name(terminal)).collect();
    names.rotate_left(usize::from(set.contains(Terminal::END)));
    names
}

/// `s5`, `r2` or `acc`.
pub(crate) fn abbreviation(action: Action) -> String {
    match action {
        Action::Shift(state) => format!("s{}", state.index()),
        Action::Reduce(production) => format!("r{}", production.index()),
        Action::Accept => "acc".to_owned(),
        Action::Error => String::new(),
    }
}
