//! Checks all that an explanation claims, by other means than those that found it.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use slr_core::{
    Algorithm, Case, ConflictKind, Edit, Example, Explanation, Item, Nonterminal, Notation, Origin,
    Piece, ProductionId, StateId, Symbol, Terminal,
};

use crate::common::random_bnf;
use crate::draft::{Built, Draft};

/// What replaying an example on a stack of symbols showed.
#[derive(Debug)]
struct Replay {
    root: Symbol,
    /// The stack at the point, from where the example begins.
    stack: Vec<Symbol>,
    /// The production reduced at the point, or `None` for a shift or the end.
    reduced: Option<ProductionId>,
    before: Vec<Symbol>,
    after: Vec<Symbol>,
}

/// Panics unless `example` is one tree, each of whose nodes is a production of the grammar.
fn replay(built: &Built, example: &Example) -> Replay {
    let Built { grammar, analysis, .. } = built;
    let (mut stack, mut open, mut leaves) = (Vec::new(), Vec::new(), Vec::new());
    let mut point = None;
    for (at, &piece) in example.pieces.iter().enumerate() {
        match piece {
            Piece::Open(id) => open.push((id, stack.len())),
            Piece::Close => {
                let (id, from) = open.pop().unwrap();
                assert_eq!(stack.split_off(from), grammar.production(id).rhs);
                stack.push(grammar.production(id).lhs.into());
            }
            Piece::Leaf(symbol) => {
                if let Symbol::Nonterminal(rule) = symbol {
                    assert!(grammar.origin(rule) == Origin::Rule && analysis.is_productive(rule));
                }
                stack.push(symbol);
                leaves.push(symbol);
            }
            Piece::Empty(rule) => {
                assert!(analysis.is_nullable(rule.into()));
                stack.push(rule.into());
            }
            Piece::Point => {
                let reduces = example.pieces.get(at + 1) == Some(&Piece::Close);
                let reduced = open.last().filter(|_| reduces).map(|node| node.0);
                assert!(point.replace((stack.clone(), reduced, leaves.len())).is_none());
            }
        }
    }
    assert!(open.is_empty() && stack.len() == 1);
    let (at_point, reduced, read) = point.unwrap();
    let after = leaves.split_off(read);
    Replay { root: stack[0], stack: at_point, reduced, before: leaves, after }
}

/// The states in which the parser can be at the point. For a complete input, there is one.
fn states_at_point(built: &Built, replay: &Replay, complete: bool) -> Vec<StateId> {
    let row = |state: StateId| &built.automaton.state(state).row;
    let begins = |state: &StateId| match complete {
        true => built
            .grammar
            .starts()
            .get(state.index())
            .is_some_and(|s| replay.root == s.symbol.into()),
        false => row(*state).successor(replay.root).is_some(),
    };
    let states = (0..built.automaton.states().len()).map(StateId::new).filter(begins);
    let walk =
        |from| replay.stack.iter().fold(from, |at, &symbol| row(at).successor(symbol).unwrap());
    states.map(walk).collect()
}

fn check_examples(built: &Built, explanation: &Explanation, examples: &[Example; 2]) {
    let [first, second] = examples.each_ref().map(|example| replay(built, example));
    assert_eq!(first.reduced, Some(explanation.production));
    assert_eq!(second.reduced.is_some(), explanation.kind == ConflictKind::ReduceReduce);
    assert_ne!(first.reduced, second.reduced);
    assert_eq!(first.after.first(), second.after.first());
    let conflicts = || explanation.conflicts.iter().map(|&at| &built.table.conflicts()[at]);
    for replay in [&first, &second] {
        let states = states_at_point(built, replay, explanation.case != Case::Ambiguous);
        assert!(conflicts().any(|conflict| states.contains(&conflict.state)));
    }
    match first.after.first() {
        Some(&next) => assert!(conflicts().any(|conflict| next == conflict.lookahead.into())),
        None => assert_ne!(explanation.case, Case::Lookahead),
    }
    if explanation.case == Case::WeakAlgorithm {
        return assert_ne!((first.root, first.stack), (second.root, second.stack));
    }
    assert_eq!((first.root, first.stack, first.before), (second.root, second.stack, second.before));
    assert_eq!(first.after == second.after, explanation.case == Case::Ambiguous);
    assert_ne!(examples[0], examples[1]);
}

/// Whether `after` still sets the production at fault against the same move in one of the cells.
fn persists(before: &Built, after: &Built, explanation: &Explanation) -> bool {
    let core = |built: &Built, state| -> BTreeSet<Item> {
        built.automaton.state(state).kernel.iter().copied().collect()
    };
    let mut old = explanation.conflicts.iter().map(|&at| &before.table.conflicts()[at]);
    old.any(|old| {
        after.table.conflicts().iter().any(|new| {
            let at_fault = &new.reductions[usize::from(!new.shifts)..];
            (new.lookahead, new.shifts) == (old.lookahead, old.shifts)
                && at_fault.contains(&explanation.production)
                && core(after, new.state) == core(before, old.state)
        })
    })
}

fn check_fix(draft: &Draft, built: &Built, explanation: &Explanation) {
    let edited = draft.edited(&explanation.fix);
    let after = edited.build();
    let rewrites = |edit: &Edit| matches!(edit, Edit::Inline(_) | Edit::Repeat(..));
    if explanation.fix.iter().any(rewrites) {
        // States are no longer comparable, so compare which productions conflict on which tokens.
        let cells =
            |draft: &Draft, built: &Built| -> Vec<(Terminal, bool, BTreeSet<ProductionId>)> {
                let source = |id: &ProductionId| draft.rules[id.index() - 1].source;
                let conflicts = built.table.conflicts().iter();
                conflicts
                    .map(|c| (c.lookahead, c.shifts, c.reductions.iter().map(source).collect()))
                    .collect()
            };
        let old = cells(draft, built);
        for cell in cells(&edited, &after) {
            let includes = |(token, shifts, reductions): &(_, bool, BTreeSet<_>)| {
                *token == cell.0 && *shifts >= cell.1 && reductions.is_superset(&cell.2)
            };
            assert!(old.iter().any(includes), "a new conflict");
            let is_ours = explanation.conflicts.iter().any(|&at| old[at] == cell);
            assert!(!(is_ours && cell.2.contains(&explanation.production)));
        }
    } else {
        assert!(!persists(built, &after, explanation));
    }
    let keeps_all =
        |edit: &Edit| rewrites(edit) || matches!(edit, Edit::Algorithm(_) | Edit::Fork(..));
    assert!(explanation.case == Case::Ambiguous || explanation.fix.iter().all(keeps_all));
}

/// Without precedence to muddy it, the algorithm offered must be the weakest that works.
fn check_algorithm(draft: &Draft, built: &Built, explanation: &Explanation) {
    let helps = |&algorithm: &Algorithm| {
        !persists(built, &draft.edited(&[Edit::Algorithm(algorithm)]).build(), explanation)
    };
    let weakest = Algorithm::ALL.iter().copied().filter(|&each| each > draft.algorithm).find(helps);
    match explanation.case {
        Case::WeakAlgorithm => assert_eq!(explanation.fix, [Edit::Algorithm(weakest.unwrap())]),
        _ => assert_eq!(weakest, None),
    }
}

/// Checks every explanation of `draft`, and returns them.
pub(crate) fn check(draft: &Draft, notation: Notation) -> Vec<Explanation> {
    let built = draft.build();
    let Built { grammar, table, .. } = &built;
    let explanations = built.explain(notation);
    let covered: BTreeSet<_> = explanations.iter().flat_map(|e| e.conflicts.clone()).collect();
    assert!(covered.into_iter().eq(0..table.conflicts().len()));
    for (at, explanation) in explanations.iter().enumerate() {
        let shares = |other: &Explanation| other.fix == explanation.fix;
        assert!(explanation.fix.is_empty() || !explanations[..at].iter().any(shares));
    }
    for (at, explanation) in explanations.iter().enumerate() {
        let text = explanation.to_string();
        // Shown if an assertion fails.
        println!("{text}\n");
        assert_eq!(text.contains("ambiguous"), explanation.case == Case::Ambiguous);
        assert!(!text.contains("S'") && !text.contains('$'));
        assert!(text.lines().all(|line| line.starts_with(' ') || line.chars().count() <= 93));
        if let Some(examples) = &explanation.examples {
            check_examples(&built, explanation, examples);
            let shown =
                |example: &Example| text.lines().any(|l| l.ends_with(&example.text(grammar)));
            assert!(at >= 10 || examples.iter().all(shown));
        }
        if !explanation.fix.is_empty() {
            check_fix(draft, &built, explanation);
        }
    }
    explanations
}

#[test]
fn random_grammars_get_true_explanations() {
    let mut tally: BTreeMap<String, usize> = BTreeMap::new();
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let with_precedence = seed % 3 == 0;
        let text = random_bnf(&mut rng, with_precedence);
        let mut draft = Draft::new(&text, Algorithm::ALL[rng.usize(..Algorithm::ALL.len())]);
        for at in 1..draft.origins.len() {
            match rng.usize(..12) {
                0 => draft.starts.push(Nonterminal::new(at)),
                1 => draft.origins[at] = Origin::Instance,
                2 => draft.origins[at] = Origin::Repetition,
                _ => {}
            }
        }
        println!("seed {seed}, {}: {text}", draft.algorithm);
        let notation = if seed % 4 == 0 { Notation::Yacc } else { Notation::Slr };
        let explanations = check(&draft, notation);
        let built = draft.build();
        let has_repetition = draft.origins.contains(&Origin::Repetition);
        for explanation in explanations.iter().take(10) {
            assert_ne!(explanation.case, Case::Unknown);
            if !with_precedence && !has_repetition {
                check_algorithm(&draft, &built, explanation);
            }
            *tally.entry(format!("{:?}", explanation.case)).or_default() += 1;
            for edit in &explanation.fix {
                let name = format!("{edit:?}").split([' ', '(']).next().unwrap().to_owned();
                *tally.entry(name).or_default() += 1;
            }
        }
    }
    for seen in [
        "Ambiguous",
        "Lookahead",
        "WeakAlgorithm",
        "Inline",
        "Level",
        "Prefer",
        "Loosest",
        "Fork",
        "Repeat",
    ] {
        assert!(tally.contains_key(seen), "no {seen} in {tally:?}");
    }
}
