//! The grammar language of slr: reads the tokens inside `slr_grammar!` into plain BNF for
//! `slr-core`, with a way back from every part to its place in the source.
//!
//! The macro and the `slr` command share this crate. It is theirs alone, and any release may
//! change it; users depend on `slr`.
//!
//! ```
//! let tokens = r#" List = "[" "x"* % "," "]"; "#.parse().unwrap();
//! let definition = slr_syntax::read(tokens, |_| 1);
//! assert!(definition.diagnostics.is_empty());
//! assert_eq!(definition.construct().ok().unwrap().table.rows().len(), 9);
//! ```

mod actions;
mod advice;
mod ast;
mod cfg;
mod check;
mod construct;
mod diagnostic;
mod flags;
mod layout;
mod lexicon;
mod limits;
mod lower;
mod model;
mod outline;
mod parse;
mod recipe;
mod types;
mod vocabulary;

use proc_macro2::{Ident, TokenStream};
use slr_core::__private::sort_by_key;

pub use ast::{Capture, Side};
pub use cfg::cfg_holds;
pub use construct::Construction;
pub use diagnostic::{Diagnostic, LineOf, Place, Severity};
pub use model::*;
pub use outline::{Declaration, Namespace, Outline};
pub use recipe::*;
pub use types::{Type, TypeId, Types, mentions};

use actions::Actions;
use diagnostic::Diagnostics;
use lower::Lowered;
use vocabulary::Vocabulary;

/// Reads a grammar in which no option of `#[cfg]` is set.
pub fn read(tokens: TokenStream, line_of: LineOf) -> Definition {
    parse(tokens, line_of, &mut |predicate| cfg_holds(predicate, &mut |_| false)).define()
}

/// The first pass alone, in which `holds` is asked about each predicate of a `#[cfg]`.
pub fn parse(
    tokens: TokenStream,
    line_of: LineOf,
    holds: &mut dyn FnMut(&TokenStream) -> bool,
) -> Syntax {
    let mut diagnostics = Diagnostics { all: Vec::new(), line_of, rules_are_broken: false };
    Syntax { file: parse::parse(tokens, holds, &mut diagnostics), diagnostics }
}

/// The items of a grammar that could be read.
pub struct Syntax {
    file: ast::File,
    diagnostics: Diagnostics,
}

impl Syntax {
    /// Where each name is declared and used.
    pub fn outline(&self) -> Outline {
        Outline::of(&self.file)
    }

    /// Runs the other passes. None stops at a mistake, so all are reported together.
    pub fn define(mut self) -> Definition {
        define(self.file, &mut self.diagnostics)
    }
}

fn define(mut file: ast::File, diagnostics: &mut Diagnostics) -> Definition {
    // After this pass, flags stand where flags are needed, and nowhere else.
    flags::resolve(&mut file, diagnostics);
    // Types that were forgotten are unknown.
    let missing_actions = advice::slips::check(&mut file, diagnostics);
    // The declared tokens have their terminals, types and actions.
    let (mut types, mut actions) =
        (Types::new(&file.options), Actions::new(&file.header.arguments));
    let mut vocabulary = Vocabulary::new(&file, &mut types, &mut actions, diagnostics);
    // Every name is known or reported, and every terminal exists and has its precedence.
    let names = check::check_rules(&file, &mut vocabulary, diagnostics);
    // The brackets of `layout` are tokens.
    let layout = layout::resolve(&file, &vocabulary, diagnostics);
    // Every token can be matched.
    let lexer = lexicon::build(&file, &vocabulary, layout.as_ref(), diagnostics);
    // The rules are plain BNF, and each production has its reduction.
    let lowered =
        lower::lower(&file, &names, &mut vocabulary, &mut types, &mut actions, diagnostics);
    // Every rule derives some text, and none derives itself.
    check::check_derivations(&lowered, diagnostics);
    for &span in &actions.yacc_values {
        let message = "an action has no `$1` or `$$`; \
                       bind a value as `name:Symbol`, and end the action with its result";
        diagnostics.error(span, message);
    }
    if diagnostics.has_errors() {
        diagnostics.all.extend(missing_actions);
    }
    // What is left is only warned of.
    if !diagnostics.has_errors() && !file.options.allow_traps {
        advice::traps::check(&file, diagnostics);
        advice::traps::check_prefix_operators(&file, &lowered.grammar, diagnostics);
        if let Some(BuiltInLexer { rules, .. }) = &lexer {
            advice::modes::check(&file, &lowered.grammar, &vocabulary.tokens, rules, diagnostics);
        }
    }

    let Lowered { grammar, places, categories, work, idle, recipes, forks, .. } = lowered;
    let mut parsers: Vec<Parser> = Vec::new();
    for (&at, start) in names.starts.iter().zip(grammar.starts()) {
        let parser = parser(&file.rules[at], categories[start.symbol.index()].ty);
        match parsers.iter().find(|earlier| earlier.name == parser.name) {
            Some(earlier) => {
                let message = format!(
                    "the start rules `{}` and `{}` would both yield `{}`",
                    earlier.rule, parser.rule, parser.name
                );
                diagnostics.broken(parser.name.span(), message);
            }
            None => parsers.push(parser),
        }
    }
    let line_of = diagnostics.line_of;
    sort_by_key(&mut diagnostics.all, |diagnostic| line_of(diagnostic.place.start));
    diagnostics.all.dedup_by(|a, b| {
        // Without lines, only the way that spans print tells them apart.
        let at = |span| (line_of(span), (line_of(span) == 0).then(|| format!("{span:?}")));
        a.message == b.message && at(a.place.start) == at(b.place.start)
    });
    let mut bindings = actions.all.iter().flat_map(|action| &action.parameters);
    Definition {
        reports: bindings.any(|&(_, ty)| ty == TypeId::REPORTER),
        layout,
        skip_actions: vocabulary.skip_actions,
        options: file.options,
        header: file.header,
        parsers,
        grammar,
        places,
        tokens: vocabulary.tokens,
        categories,
        work,
        idle,
        recipes,
        forks,
        actions: actions.all,
        types,
        lexer,
        is_intact: !diagnostics.rules_are_broken,
        diagnostics: std::mem::take(&mut diagnostics.all),
    }
}

/// `expr_list` yields `ExprListParser`.
fn parser(rule: &ast::Rule, ty: TypeId) -> Parser {
    let mut name = String::new();
    for word in rule.name.text.split('_') {
        let mut letters = word.chars();
        name.extend(letters.next().into_iter().flat_map(char::to_uppercase).chain(letters));
    }
    // `_1` must keep its underscore to stay a name.
    let name = format!(
        "{}Parser",
        if name.starts_with(char::is_alphabetic) { &name } else { &rule.name.text }
    );
    Parser {
        rule: rule.name.text.clone(),
        name: Ident::new(&name, rule.name.span),
        visibility: rule.visibility.clone().unwrap_or_default(),
        docs: rule.attributes.docs.clone(),
        ty,
    }
}
