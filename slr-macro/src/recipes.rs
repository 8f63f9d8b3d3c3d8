//! What reductions do with values.
//!
//! Each alternative gets one function, whatever the number of its productions. That function pops
//! the symbols' values from right to left, and then runs the actions from left to right. Where the
//! alternative has choices, it is told which branches were taken and which gaps its points are;
//! they are constants at each call, so the optimiser makes a version for each production.

use std::collections::HashMap;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use slr_core::{Origin, Production, ProductionId, Symbol};
use slr_syntax::{
    Capture, ChoiceId, Combine, Kind, Node, PointId, Recipe, Sequence, Side, Type, TypeId, Work,
};

use crate::actions;
use crate::names::{self, number, numbered};
use crate::signatures::Signatures;

/// Up to this many productions with work to do share one `match`, which is inlined in the driver.
const MOST_INLINED_ARMS: usize = 600;
/// Beyond that they are split into functions by production, as rustc is slow on huge ones.
const PRODUCTIONS_PER_FUNCTION: usize = 128;

/// The method `reduce`, and all that it calls but the actions. Also whether any of that asks where
/// a symbol is.
pub(crate) fn emit(signatures: &Signatures<'_>) -> (TokenStream, bool) {
    let Signatures { definition, action_error, arguments, .. } = signatures;
    let mut out = TokenStream::new();
    let mut functions: Vec<Option<(Ident, Needs)>> = vec![None; definition.recipes.len()];
    let mut shared = HashMap::new();
    let mut arms = Vec::new();
    for (production, work) in definition.work.iter().enumerate() {
        let Some(work) = work else { continue };
        let recipe = &definition.recipes[work.recipe];
        let Production { lhs, rhs, alternative, .. } =
            definition.grammar.production(ProductionId::new(production));
        let (name, needs) = functions[work.recipe].get_or_insert_with(|| {
            let (rest, needs) = function(signatures, work.recipe, recipe);
            let mut define = || {
                let name = numbered("reduce_", work.recipe);
                // Not `inline(always)`, or an unoptimised build would have one frame for all their variables.
                out.extend(quote!(#[inline] fn #name #rest));
                name
            };
            // Instances that differ only in their flags do the same with their values.
            if definition.grammar.origin(*lhs) == Origin::Instance {
                (
                    shared.entry((*alternative, rest.to_string())).or_insert_with(define).clone(),
                    needs,
                )
            } else {
                (define(), needs)
            }
        });
        let (pattern, length, left_side) =
            (number(production), number(rhs.len()), number(lhs.index()));
        let work = statements(work, recipe, name, *needs, &length);
        let shape = quote!(__slr::Shape { length: #length, left_side: #left_side });
        arms.push((production, quote!(#pattern => { #work #shape })));
    }

    let signature = quote! {
        (&mut self, #arguments, __production: __slr::usize, __top: __slr::Top<'_>, __reporter: &__slr::Reporter<#action_error>) -> __slr::Reduced<#action_error>
    };
    let dispatch = |arms: &[(usize, TokenStream)]| {
        let arms = arms.iter().map(|arm| &arm.1);
        quote!({ __slr::Ok(__slr::Some(match __production { #(#arms)* _ => return __slr::Ok(__slr::None) })) })
    };
    let body = if arms.is_empty() {
        quote!({ __slr::Ok(__slr::None) })
    } else if arms.len() <= MOST_INLINED_ARMS {
        dispatch(&arms)
    } else {
        let mut calls = Vec::new();
        for arms in
            arms.chunk_by(|a, b| a.0 / PRODUCTIONS_PER_FUNCTION == b.0 / PRODUCTIONS_PER_FUNCTION)
        {
            let chunk = arms[0].0 / PRODUCTIONS_PER_FUNCTION;
            let (name, body, chunk) =
                (numbered("reduce_among_", chunk), dispatch(arms), number(chunk));
            out.extend(quote!(#[inline(never)] fn #name #signature #body));
            calls.push(quote!(#chunk => self.#name(__arguments, __production, __top, __reporter),));
        }
        let size = number(PRODUCTIONS_PER_FUNCTION);
        quote!({ match __production / #size { #(#calls)* _ => __slr::Ok(__slr::None) } })
    };
    out.extend(quote!(#[inline(always)] fn reduce #signature #body));
    let reads_spans = functions.iter().flatten().any(|(_, needs)| needs.phrase)
        || definition.recipes.iter().any(|recipe| !recipe.points.is_empty());
    (out, reads_spans)
}

/// What a recipe's function takes and returns. Leaving the rest out keeps large grammars quick.
#[derive(Clone, Copy, Default)]
struct Needs {
    arguments: bool,
    reporter: bool,
    phrase: bool,
    gaps: bool,
    may_fail: bool,
}

/// The fields in which tails leave their notes: each declared, and with its first value.
pub(crate) fn fields(signatures: &Signatures<'_>) -> Vec<(TokenStream, TokenStream)> {
    let mut fields = Vec::new();
    let recipes = signatures.definition.recipes.iter().enumerate();
    for (at, recipe) in recipes.filter(|(_, recipe)| recipe.has_tails) {
        let (name, count) = (names::trail(at), number(recipe.choices));
        fields.push((quote!(#name: [__slr::u16; #count]), quote!(#name: [0; #count])));
        if !recipe.points.is_empty() {
            let (name, count) = (names::gaps(at), number(recipe.points.len()));
            let first = quote!(#name: [::core::default::Default::default(); #count]);
            fields.push((quote!(#name: [__slr::Gap; #count]), first));
        }
    }
    fields
}

/// The statements for one production, which has `length` symbols.
fn statements(
    work: &Work,
    recipe: &Recipe,
    name: &Ident,
    needs: Needs,
    length: &Literal,
) -> TokenStream {
    let mut given = Vec::new();
    given.extend(needs.arguments.then(|| quote!(__arguments)));
    given.extend(needs.phrase.then(|| quote!(__top.phrase(#length))));
    given.extend(needs.reporter.then(|| quote!(__reporter)));
    let choices = work.choices.iter().map(|&(choice, branch)| (choice.0, branch));
    let gaps = work.gaps.iter().map(|&(point, gap)| (point.0, gap));
    let mut noted = TokenStream::new();
    if recipe.has_tails {
        let (trail, count) = (names::trail(work.recipe), number(recipe.choices));
        let (choices, branches) = columns(choices);
        noted = quote!(__slr::note(&mut self.#trail, &[#((#choices, #branches)),*]););
        let (field, (points, gaps)) = (names::gaps(work.recipe), columns(gaps));
        noted.extend(quote!(#(self.#field[#points] = __top.phrase(#length).gap(#gaps);)*));
        if work.is_tail {
            return noted;
        }
        noted.extend(quote!(let __taken = __slr::replace(&mut self.#trail, [0; #count]);));
        given.push(quote!(__taken));
    } else {
        given.extend(needs.gaps.then(|| array(recipe.points.len(), gaps)));
        given.extend((recipe.choices > 0).then(|| array(recipe.choices, choices)));
    }
    let leave = needs.may_fail.then(|| quote!(?));
    quote!(#noted self.#name(#(#given),*) #leave;)
}

fn columns(pairs: impl Iterator<Item = (usize, usize)>) -> (Vec<Literal>, Vec<Literal>) {
    pairs.map(|(left, right)| (number(left), number(right))).unzip()
}

/// An array of zeros, but for these `(index, value)` pairs.
fn array(length: usize, pairs: impl Iterator<Item = (usize, usize)>) -> TokenStream {
    let mut values = vec![number(0); length];
    pairs.for_each(|(index, value)| values[index] = number(value));
    quote!([#(#values),*])
}

/// The function of a recipe, from its parameters on.
fn function(signatures: &Signatures<'_>, index: usize, recipe: &Recipe) -> (TokenStream, Needs) {
    let mut writer = Writer {
        signatures,
        needs: Needs::default(),
        pops: Vec::new(),
        noted_gaps: recipe.has_tails.then(|| names::gaps(index)),
        temporaries: 0,
    };
    let value = writer.sequence(&recipe.root, recipe.stack.is_some(), None);
    let Writer { needs, mut pops, .. } = writer;
    if recipe.stack.is_some() && recipe.root.combine == Combine::NextItem {
        // The list stays where it is.
        pops.remove(0);
    }
    let (make_room, store) = storing(recipe, &value);
    let shares_stack = pops.iter().any(|pop| Some(pop.0) == recipe.stack);
    let mut steps: Vec<_> = pops.into_iter().rev().map(|pop| pop.1).collect();
    // As early as can be, since popped values would have to be kept safe from it.
    steps.insert(if shares_stack { steps.len() } else { 0 }, make_room);

    let mut parameters = Vec::new();
    parameters.extend(needs.arguments.then(|| signatures.arguments.clone()));
    parameters.extend(needs.phrase.then(|| quote!(__phrase: __slr::Phrase<'_>)));
    parameters.extend(needs.reporter.then(|| {
        let ty = signatures.ty(TypeId::REPORTER);
        quote!(__reporter: #ty)
    }));
    let (count, points) = (number(recipe.choices), number(recipe.points.len()));
    parameters.extend(needs.gaps.then(|| quote!(__gaps: [__slr::usize; #points])));
    parameters.extend((recipe.choices > 0).then(|| quote!(__taken: [__slr::u16; #count])));
    let error = &signatures.error;
    let (result, done) = needs
        .may_fail
        .then(|| (quote!(-> __slr::Result<(), #error>), quote!(__slr::Ok(()))))
        .unzip();
    (quote!((&mut self, #(#parameters),*) #result { #(#steps)* #store #done }), needs)
}

/// The statements that make room for a recipe's value, and that evaluate and store it.
fn storing(recipe: &Recipe, value: &TokenStream) -> (TokenStream, TokenStream) {
    let Some(stack) = recipe.stack.map(names::stack) else { return (quote!(), quote!(#value;)) };
    let (stack, list) = (quote!(&mut self.#stack), quote!(__slr::open_list(&mut self.#stack)));
    let (make_room, target) = match recipe.root.combine {
        Combine::FirstItem => (quote!(__slr::start_list(#stack);), list),
        Combine::NextItem => (quote!(__slr::ValueStack::make_room(#list);), list),
        _ => (quote!(__slr::ValueStack::make_room(#stack);), stack),
    };
    (make_room, quote!(let __value = #value; __slr::ValueStack::put(#target, __value);))
}

/// `(choice, branch)`: the innermost branch that a symbol is in.
type Guard = (ChoiceId, usize);

fn is_taken((choice, branch): Guard) -> TokenStream {
    let (choice, branch) = (number(choice.0), number(branch));
    quote!(__taken[#choice] == #branch)
}

/// Walks a recipe from left to right.
struct Writer<'a> {
    signatures: &'a Signatures<'a>,
    needs: Needs,
    /// For each stored value so far, its stack and the statement that pops it.
    pops: Vec<(TypeId, TokenStream)>,
    /// The field that has the gaps, if tails have left them there.
    noted_gaps: Option<Ident>,
    temporaries: usize,
}

impl Writer<'_> {
    /// An expression that runs the actions in `sequence`. It has its value if that `is_needed`, and
    /// is otherwise `()` or nothing at all.
    fn sequence(
        &mut self,
        sequence: &Sequence,
        is_needed: bool,
        guard: Option<Guard>,
    ) -> TokenStream {
        let mut statements = TokenStream::new();
        let mut values: Vec<TokenStream> = Vec::new();
        for (at, part) in sequence.parts.iter().enumerate() {
            let is_needed = sequence.needs(at, is_needed);
            let mut value = self.node(part, is_needed, guard);
            if !part.branches().is_empty() && !value.is_empty() {
                let name = numbered("__part_", self.temporaries);
                self.temporaries += 1;
                statements.extend(if is_needed {
                    quote!(let #name = #value;)
                } else {
                    quote!(#value;)
                });
                value = quote!(#name);
            }
            values.push(value);
        }
        for (at, part) in sequence.parts.iter().enumerate() {
            if let Kind::Capture(capture) = part.kind
                && sequence.needs(at, is_needed)
            {
                values[at] = self.capture(capture, sequence);
            }
        }

        let picked =
            |indices: &[usize]| indices.iter().map(|&at| values[at].clone()).collect::<Vec<_>>();
        let last = values.last();
        let value = match &sequence.combine {
            Combine::Action(id, bound) => {
                let action = &self.signatures.definition.actions[id.0];
                self.needs.may_fail |= action.may_fail;
                self.needs.arguments |= !action.arguments.is_empty();
                let call =
                    actions::call(self.signatures, *id, &picked(bound), || self.span(sequence));
                if is_needed { call } else { quote!({ let _ = #call; }) }
            }
            _ if !is_needed => TokenStream::new(),
            Combine::Keep(kept) => self.default_value(sequence, kept, &picked(kept)),
            Combine::Present => quote!(__slr::Some(#last)),
            Combine::Absent => quote!(__slr::None),
            Combine::EmptyList => quote!(__slr::Vec::new()),
            Combine::FirstItem | Combine::NextItem => quote!(#last),
        };
        if statements.is_empty() { value } else { quote!({ #statements #value }) }
    }

    /// Unless its type is known to be right, rustc is made to check it at the alternative.
    fn default_value(
        &self,
        sequence: &Sequence,
        kept: &[usize],
        values: &[TokenStream],
    ) -> TokenStream {
        let value = match kept {
            [only] if sequence.parts[*only].ty == sequence.ty => return values[0].clone(),
            [only] if sequence.parts[*only].ty != TypeId::TEXT => {
                return self.signatures.checked(&values[0], sequence.ty, sequence.place);
            }
            [_] => values[0].clone(),
            _ => quote!((#(#values,)*)),
        };
        let types = &self.signatures.definition.types;
        if matches!(types.get(sequence.ty), Type::Written(..)) {
            self.signatures.unconverted(&value, sequence.ty, sequence.place, &quote!(DefaultValue))
        } else {
            self.signatures.checked(&value, sequence.ty, sequence.place)
        }
    }

    fn node(&mut self, node: &Node, is_needed: bool, guard: Option<Guard>) -> TokenStream {
        match &node.kind {
            // Plain `error` is `()`, even where `@error` has a value stored.
            Kind::Symbol(symbol) if is_needed && node.ty == TypeId::UNIT => {
                self.symbol(*symbol, false, guard);
                quote!(())
            }
            Kind::Symbol(symbol) => self.symbol(*symbol, is_needed, guard),
            Kind::Position(side, point) if is_needed => {
                let gap = self.gap(*point);
                match side {
                    Side::Start => quote!(#gap.next_start),
                    Side::End => quote!(#gap.previous_end),
                }
            }
            Kind::Capture(_) | Kind::Position(..) => TokenStream::new(),
            Kind::Sequence(sequence) => self.sequence(sequence, is_needed, guard),
            Kind::Choice(choice, branches) => {
                let branch = |(at, branch)| self.sequence(branch, is_needed, Some((*choice, at)));
                let values: Vec<_> = (1..).zip(branches).map(branch).collect();
                if values.iter().all(TokenStream::is_empty) {
                    return TokenStream::new();
                }
                let numbers =
                    (1..values.len()).map(number).map(|at| quote!(#at)).chain([quote!(_)]);
                let choice = number(choice.0);
                quote!(match __taken[#choice] { #(#numbers => { #values })* })
            }
        }
    }

    fn symbol(&mut self, symbol: Symbol, is_needed: bool, guard: Option<Guard>) -> TokenStream {
        let name = numbered("__symbol_", self.pops.len());
        let Some(ty) = self.signatures.definition.stack_of(symbol) else {
            return TokenStream::new();
        };
        let stack = names::stack(ty);
        let (pop, value) = match guard.map(is_taken) {
            Some(is_taken) => {
                (quote!(__slr::take_if(#is_taken, &mut self.#stack)), quote!(__slr::present(#name)))
            }
            None => (quote!(__slr::ValueStack::take(&mut self.#stack)), quote!(#name)),
        };
        self.pops
            .push((ty, if is_needed { quote!(let #name = #pop;) } else { quote!(let _ = #pop;) }));
        value
    }

    fn capture(&mut self, capture: Capture, sequence: &Sequence) -> TokenStream {
        if capture == Capture::Report {
            self.needs.reporter = true;
            return quote!(__reporter);
        }
        let span = self.span(sequence);
        if capture == Capture::Span { span } else { quote!(&self.text[#span]) }
    }

    fn span(&mut self, sequence: &Sequence) -> TokenStream {
        let Some((before, after)) = sequence.bounds else {
            self.needs.phrase = true;
            return quote!(__phrase.span());
        };
        let (before, after) = (self.gap(before), self.gap(after));
        quote!(#before.span_to(#after))
    }

    fn gap(&mut self, point: PointId) -> TokenStream {
        let point = number(point.0);
        if let Some(field) = &self.noted_gaps {
            return quote!(self.#field[#point]);
        }
        (self.needs.phrase, self.needs.gaps) = (true, true);
        quote!(__phrase.gap(__gaps[#point]))
    }
}
