//! Turns an alternative with choices in it into plain productions.
//!
//! Where there are few combinations, each becomes a production. Where there are many, what follows
//! a choice becomes a *tail*: `A = a? b? c` gives `A → a T | T` and `T → b c | c`. A tail is never
//! empty and always stands last, so it is reduced only when the whole alternative has been read,
//! on the same lookahead. It therefore causes no conflict that spelling out would avoid, but for
//! one kind: combinations share a tail's states, where LALR(1) merges their lookaheads.

use std::collections::HashMap;
use std::rc::Rc;

use slr_core::{AlternativeId, Nonterminal, Origin, Remark, Symbol};

use super::output::Output;
use crate::limits::MAX_PRODUCTIONS;
use crate::{ChoiceId, Kind, PointId, Recipe, Sequence, Settling, TypeId, Work};

/// This many combinations are spelled out even if tails would be smaller.
const MOST_SPELLED_OUT: usize = 64;

/// An alternative as a small program, whose paths are its combinations. Jumps only go forwards.
enum Step {
    Read(Symbol),
    /// Makes a choice, by going on at one of these steps.
    Choose(ChoiceId, Vec<usize>),
    /// A tail may begin here.
    Seam,
    Jump(usize),
    Pass(PointId),
    /// An inlined `#[prec]`, `#[prefer]` or `#[fork]`.
    Declare(Settling),
    /// An inlined part with a label or a mistake begins, and ends.
    Open,
    Close {
        label: Option<Rc<str>>,
        mistake: Option<Rc<str>>,
    },
    End,
}

/// What holds of the paths from a step to the end.
#[derive(Clone, Copy)]
struct Paths {
    count: usize,
    can_be_empty: bool,
    can_be_solid: bool,
    /// Whether one has no token, and so leaves the precedence as it was.
    can_lack_tokens: bool,
}

/// A production being put together.
#[derive(Clone, Default)]
struct Path {
    step: usize,
    rhs: Vec<Symbol>,
    choices: Vec<(ChoiceId, usize)>,
    gaps: Vec<(PointId, usize)>,
    /// What the part of the alternative that has been passed says about its conflicts.
    context: Settling,
    /// Where in `rhs` each part begins that is open.
    open: Vec<usize>,
    /// Those of the parts that are closed, outermost first.
    labels: Vec<Remark>,
    mistakes: Vec<Remark>,
    /// A tail has taken the ways on that read more, and this path is for those that do not.
    only_empty: bool,
    /// It is a second such way. That makes the alternative ambiguous, and a third would add nothing.
    is_duplicate: bool,
}

struct Expander<'a> {
    output: &'a mut Output,
    root: &'a Sequence,
    recipe: usize,
    alternative: AlternativeId,
    steps: Vec<Step>,
    /// By part of the root: its first step.
    part_starts: Vec<usize>,
    paths: Vec<Paths>,
    /// How many labelled or mistaken parts enclose the steps being added.
    enclosing: usize,
    has_tails: bool,
    tails: HashMap<(usize, Settling), Nonterminal>,
    pending: Vec<(Nonterminal, usize, Settling)>,
}

/// Adds the productions of `recipe`, which has this `index`, to `lhs`. Returns whether it has tails.
pub(super) fn add_productions(
    output: &mut Output,
    lhs: Nonterminal,
    Recipe { root, choices, .. }: &Recipe,
    index: usize,
    alternative: AlternativeId,
) -> bool {
    let mut expander = Expander {
        output,
        root,
        recipe: index,
        alternative,
        steps: Vec::new(),
        part_starts: Vec::new(),
        paths: Vec::new(),
        enclosing: 0,
        has_tails: false,
        tails: HashMap::new(),
        pending: Vec::new(),
    };
    for part in &root.parts {
        expander.part_starts.push(expander.steps.len());
        expander.compile(&part.kind);
    }
    expander.steps.push(Step::End);
    if *choices > 0 {
        expander.paths = paths(&expander.steps);
        let size = expander.steps.iter().filter(|step| !matches!(step, Step::Seam | Step::Pass(_)));
        expander.has_tails = expander.paths[0].count > MOST_SPELLED_OUT.max(size.count());
    }
    expander.enumerate(lhs, Path::default(), false);
    while let Some((tail, step, context)) = expander.pending.pop() {
        expander.enumerate(tail, Path { step, context, ..Path::default() }, true);
    }
    expander.has_tails
}

impl Expander<'_> {
    fn compile(&mut self, kind: &Kind) {
        match kind {
            Kind::Symbol(symbol) => self.steps.push(Step::Read(*symbol)),
            Kind::Capture(_) => {}
            Kind::Position(_, point) => self.steps.push(Step::Pass(*point)),
            Kind::Sequence(sequence) => self.compile_sequence(sequence),
            Kind::Choice(choice, branches) => {
                self.seam();
                let first = self.steps.len();
                self.steps.push(Step::End);
                let (mut starts, mut exits) = (Vec::new(), Vec::new());
                for branch in branches {
                    starts.push(self.steps.len());
                    self.compile_sequence(branch);
                    exits.push(self.steps.len());
                    self.steps.push(Step::End);
                }
                self.steps[first] = Step::Choose(*choice, starts);
                for exit in exits {
                    self.steps[exit] = Step::Jump(self.steps.len());
                }
            }
        }
    }

    fn compile_sequence(&mut self, sequence: &Sequence) {
        let (label, mistake) = (sequence.label.clone(), sequence.mistake.clone());
        let is_remarked = label.is_some() || mistake.is_some();
        if is_remarked {
            if sequence.parts.iter().any(|part| !part.branches().is_empty()) {
                self.seam();
            }
            self.steps.push(Step::Open);
            self.enclosing += 1;
        }
        self.steps.extend(sequence.bounds.map(|(before, _)| Step::Pass(before)));
        sequence.parts.iter().for_each(|part| self.compile(&part.kind));
        self.steps.extend(sequence.bounds.map(|(_, after)| Step::Pass(after)));
        if is_remarked {
            self.enclosing -= 1;
            self.steps.push(Step::Close { label, mistake });
        }
        if sequence.settling != Settling::default() {
            self.steps.push(Step::Declare(sequence.settling));
        }
    }

    /// A label or a mistake covers symbols of one production, so no tail begins inside its part.
    fn seam(&mut self) {
        if self.enclosing == 0 {
            self.steps.push(Step::Seam);
        }
    }

    /// Adds a production of `lhs` for each way on from `first`.
    fn enumerate(&mut self, lhs: Nonterminal, first: Path, is_tail: bool) {
        let first_step = first.step;
        let mut pending = vec![first];
        // Where no tail can begin, there may be too many. The caller reports that.
        while let Some(mut path) = pending.pop()
            && self.output.work.len() <= MAX_PRODUCTIONS
        {
            match self.steps[path.step] {
                Step::Read(symbol) => {
                    if let Symbol::Terminal(terminal) = symbol {
                        path.context.precedence = self.output.builder.precedence(terminal);
                    }
                    path.rhs.push(symbol);
                    path.step += 1;
                }
                Step::Jump(step) => path.step = step,
                Step::Declare(settling) => {
                    path.context = settling.or(path.context);
                    path.step += 1;
                }
                Step::Pass(point) => {
                    path.gaps.push((point, path.rhs.len()));
                    path.step += 1;
                }
                Step::Open => {
                    path.open.push(path.rhs.len());
                    path.step += 1;
                }
                Step::Close { ref label, ref mistake } => {
                    let symbols = path.open.pop().unwrap_or(0)..path.rhs.len();
                    let remark = |text: &Rc<str>| Remark::new(symbols.clone(), &**text);
                    let inner = path.labels.partition_point(|it| it.symbols.start < symbols.start);
                    if let Some(label) = label {
                        path.labels.insert(inner, remark(label));
                    }
                    path.mistakes.extend(mistake.iter().map(remark));
                    path.step += 1;
                }
                Step::Seam if self.has_tails && path.step != first_step && !path.only_empty => {
                    let Paths { can_be_empty, can_be_solid, .. } = self.paths[path.step];
                    if can_be_solid {
                        let mut longer = path.clone();
                        longer.rhs.push(self.tail(&path).into());
                        self.add(lhs, longer, is_tail);
                    }
                    if !can_be_empty {
                        continue;
                    }
                    path.only_empty = true;
                }
                Step::Seam => path.step += 1,
                Step::Choose(choice, ref starts) => {
                    let is_open = |&(_, &step): &(usize, &usize)| {
                        !path.only_empty || self.paths[step].can_be_empty
                    };
                    let most = if !path.only_empty {
                        usize::MAX
                    } else if path.is_duplicate {
                        1
                    } else {
                        2
                    };
                    let open: Vec<_> =
                        starts.iter().enumerate().filter(is_open).take(most).collect();
                    let is_duplicate = path.is_duplicate || path.only_empty && open.len() > 1;
                    for (branch, &step) in open.into_iter().rev() {
                        let mut taken = Path { step, is_duplicate, ..path.clone() };
                        let is_bare = matches!(self.steps[step], Step::Jump(_));
                        if !is_bare || branch + 1 < starts.len() {
                            taken.choices.push((choice, branch + 1));
                        }
                        pending.push(taken);
                    }
                    continue;
                }
                Step::End => {
                    if !(is_tail && path.rhs.is_empty()) {
                        self.add(lhs, path, is_tail);
                    }
                    continue;
                }
            }
            pending.push(path);
        }
    }

    /// The tail for all the ways on from `path` that read something.
    fn tail(&mut self, path: &Path) -> Nonterminal {
        let inherits =
            self.paths[path.step].can_lack_tokens && self.root.settling.precedence.is_none();
        let context =
            Settling { precedence: path.context.precedence.filter(|_| inherits), ..path.context };
        *self.tails.entry((path.step, context)).or_insert_with(|| {
            const PARTS_NAMED: usize = 3;
            let rest = &self.root.parts
                [self.part_starts.partition_point(|&start| start <= path.step) - 1..];
            let named = rest.iter().take(PARTS_NAMED).map(|part| part.text.as_str());
            let name = named
                .chain((rest.len() > PARTS_NAMED).then_some("…"))
                .collect::<Vec<_>>()
                .join(" ");
            let tail =
                self.output.nonterminal(&name, Origin::Tail, None, TypeId::UNIT, self.root.place);
            self.pending.push((tail, path.step, context));
            tail
        })
    }

    fn add(&mut self, lhs: Nonterminal, path: Path, is_tail: bool) {
        let Path { rhs, choices, gaps, context, labels, mut mistakes, .. } = path;
        let whole = self.root.mistake.as_deref().filter(|_| !is_tail);
        mistakes.extend(whole.map(|message| Remark::new(0..rhs.len(), message)));
        let production = self.output.builder.production(lhs, rhs);
        let Settling { precedence, prefer, fork } = self.root.settling.or(context);
        (production.precedence, production.prefer, production.fork) = (precedence, prefer, fork);
        (production.labels, production.mistakes) = (labels, mistakes);
        production.alternative = Some(self.alternative);
        self.output.work.push(Some(Work {
            recipe: self.recipe,
            choices,
            gaps,
            reads_next_start: false,
            is_tail,
        }));
    }
}

fn paths(steps: &[Step]) -> Vec<Paths> {
    let end = Paths { count: 1, can_be_empty: true, can_be_solid: false, can_lack_tokens: true };
    let mut paths = vec![end; steps.len()];
    for (at, step) in steps.iter().enumerate().rev() {
        paths[at] = match step {
            Step::Read(symbol) => {
                let next = paths[at + 1];
                let can_lack_tokens =
                    next.can_lack_tokens && matches!(symbol, Symbol::Nonterminal(_));
                Paths { can_be_empty: false, can_be_solid: true, can_lack_tokens, ..next }
            }
            Step::Choose(_, starts) => {
                let either = |a: Paths, b: Paths| Paths {
                    count: a.count.saturating_add(b.count),
                    can_be_empty: a.can_be_empty || b.can_be_empty,
                    can_be_solid: a.can_be_solid || b.can_be_solid,
                    can_lack_tokens: a.can_lack_tokens || b.can_lack_tokens,
                };
                starts.iter().map(|&start| paths[start]).reduce(either).unwrap_or(end)
            }
            Step::Jump(target) => paths[*target],
            Step::Seam | Step::Pass(_) | Step::Declare(_) | Step::Open | Step::Close { .. } => {
                paths[at + 1]
            }
            Step::End => end,
        };
    }
    paths
}
