//! Collects the user's blocks, and finds out the little that code generation must know of them.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::quote;

use crate::ast::{Annotation, word_of};
use crate::{Action, ActionId, Argument, Diagnostic, RustPattern, TypeId};

pub(crate) struct Actions {
    pub(crate) all: Vec<Action>,
    /// In each action that has one, the first `$1` or `$$`.
    pub(crate) yacc_values: Vec<Span>,
    argument_names: Vec<String>,
}

/// What an action is given and gives.
pub(crate) struct Signature<'a> {
    pub(crate) parameters: Vec<(TokenStream, TypeId)>,
    pub(crate) pattern: Option<RustPattern>,
    pub(crate) result: TypeId,
    /// How the result is written, if it can be used as it stands.
    pub(crate) annotation: &'a Annotation,
    pub(crate) unless_unit: Option<Diagnostic>,
    pub(crate) lints: TokenStream,
}

impl Actions {
    pub(crate) fn new(arguments: &[Argument]) -> Self {
        let argument_names: Vec<_> =
            arguments.iter().map(|argument| word_of(&argument.name)).collect();
        Self { all: Vec::new(), yacc_values: Vec::new(), argument_names }
    }

    /// `body` may be in any brackets; it becomes a block.
    pub(crate) fn add(&mut self, body: &Group, signature: Signature<'_>) -> ActionId {
        let Signature { parameters, pattern, result, annotation, unless_unit, mut lints } =
            signature;
        let mut uses = vec![false; self.argument_names.len()];
        let mut yacc_value = None;
        let may_fail = self.scan(body.stream(), &mut uses, &mut yacc_value);
        let arguments: Vec<_> = (0..uses.len()).filter(|&at| uses[at]).collect();

        // The block will not be its function's own, where inner attributes belong.
        let trees: Vec<_> = body.stream().into_iter().collect();
        let mut rest = &trees[..];
        while let [TokenTree::Punct(hash), TokenTree::Punct(bang), attribute, after @ ..] = rest
            && (hash.as_char(), bang.as_char()) == ('#', '!')
        {
            lints.extend([hash.clone().into(), attribute.clone()]);
            rest = after;
        }
        let mut block = body.clone();
        if body.delimiter() != Delimiter::Brace || rest.len() < trees.len() {
            block = Group::new(Delimiter::Brace, rest.iter().cloned().collect());
            block.set_span(body.span());
        }
        if let Some(span) = yacc_value {
            // rustc would only complain of it again.
            self.yacc_values.push(span);
            block = Group::new(Delimiter::Brace, quote!(::core::unreachable!()));
            lints.extend(quote!(#[allow(unused)]));
        }
        let written_result =
            if let Annotation::Type(tokens) = annotation { Some(tokens.clone()) } else { None };
        self.all.push(Action {
            parameters,
            pattern,
            body: block,
            result,
            written_result,
            unless_unit,
            lints,
            may_fail,
            arguments,
        });
        ActionId(self.all.len() - 1)
    }

    /// Notes the arguments that `tokens` may use, and the first `$1` or `$$`. Says whether they
    /// may return early.
    fn scan(&self, tokens: TokenStream, uses: &mut [bool], yacc_value: &mut Option<Span>) -> bool {
        let (mut may_fail, mut after_word, mut after_bang) = (false, false, false);
        let mut dollar = None;
        for tree in tokens {
            let is_dollar = matches!(&tree, TokenTree::Punct(mark) if mark.as_char() == '$');
            if is_dollar || matches!(tree, TokenTree::Literal(_)) {
                *yacc_value = yacc_value.or(dollar);
            }
            dollar = is_dollar.then(|| tree.span());
            let (was_word, was_bang) = (after_word, after_bang);
            (after_word, after_bang) = (false, false);
            let mut note = |is_use: &dyn Fn(&str) -> bool| {
                uses.iter_mut()
                    .zip(&self.argument_names)
                    .for_each(|(used, name)| *used |= is_use(name));
            };
            match tree {
                TokenTree::Punct(punct) => {
                    may_fail |= punct.as_char() == '?';
                    after_bang = was_word && punct.as_char() == '!';
                }
                TokenTree::Ident(ident) => {
                    let word = word_of(&ident);
                    may_fail |= word == "return";
                    after_word = true;
                    note(&|name| name == word);
                }
                // A format string can capture an argument.
                TokenTree::Literal(literal) => note(&|name| literal.to_string().contains(name)),
                TokenTree::Group(group) => {
                    // A macro may give `$` any meaning.
                    let in_macro = &mut None;
                    let found = if was_bang { in_macro } else { &mut *yacc_value };
                    may_fail |= self.scan(group.stream(), uses, found) || was_bang;
                }
            }
        }
        may_fail
    }
}
