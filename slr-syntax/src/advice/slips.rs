//! Forgotten types and actions.
//!
//! Types are only tokens here, and a name may mean anything. So a guess alone never stops a build:
//! it is either left for rustc to confirm, or shown only beside other errors.

use super::evidence::{LastExpression, head, is_well_known, spelled};
use super::values::{Given, Lack, Values, confirms};
use crate::ast::{Alternative, Annotation, Capture, File, Rule, TokenItem, TokenPattern};
use crate::diagnostic::{Diagnostic, Diagnostics, laid_out};

/// Reports each forgotten type once, and makes it unknown, so that its uses are no further errors.
///
/// Returns the actions that seem to be missing. rustc finds those in the code that builds values,
/// which a grammar with errors does not get.
pub(crate) fn check(file: &mut File, diagnostics: &mut Diagnostics) -> Vec<Diagnostic> {
    for item in &mut file.tokens {
        let (Some(name), Annotation::Absent, Some(action)) =
            (&item.name, &item.annotation, &item.action)
        else {
            continue;
        };
        let last = LastExpression::of(action);
        let error = || {
            let message = format!(
                "`{0}` has no type, but its action gives a value; write `token {0}: Type = ...;`",
                name.spelling
            );
            Diagnostic::error(name.span, laid_out(&message))
        };
        let constructed = last.constructed();
        if gives_value(item, &last)
            || constructed.as_ref().is_some_and(|ty| confirms(&file.rules, &name.spelling, ty))
        {
            diagnostics.all.push(error());
            item.annotation = Annotation::Broken;
        } else if constructed.is_some() {
            item.attributes.unless_unit = Some(error());
        }
    }

    let mut missing: Vec<_> = file.tokens.iter().filter_map(unconverted_text).collect();
    let values = Values::new(file);
    // By rule: whether it lacks a type, and which, if that is known.
    let mut untyped: Vec<Option<Option<String>>> = vec![None; file.rules.len()];
    let mut suspects = Vec::new();
    for (at, rule) in file.rules.iter().enumerate() {
        // An instance that is never made, or an inlined value that is never needed, has no code.
        let is_compiled = rule.parameters.is_empty() && rule.attributes.inline.is_none();
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            let mut blame = |rule: usize, ty: Option<String>| {
                let known = untyped[rule].get_or_insert_default();
                *known = known.take().or(ty);
            };
            if is_compiled {
                for inner in values.needed_without_type(rule, alternative) {
                    blame(inner, spelled(&rule.annotation));
                }
            }
            match values.given_without_type(rule, alternative) {
                Some(Given::Value(ty)) if is_compiled || values.is_used(rule) => blame(at, ty),
                Some(Given::Constructed(ty)) if confirms(&file.rules, &rule.name.text, &ty) => {
                    blame(at, Some(ty))
                }
                Some(Given::Value(ty)) => suspects.push((at, index, ty)),
                Some(Given::Constructed(ty)) => suspects.push((at, index, Some(ty))),
                None => match values.default_value(rule, alternative) {
                    Some(Lack::TypeOf(inner)) if is_compiled => {
                        blame(inner, spelled(&rule.annotation));
                    }
                    Some(Lack::Action(value)) => {
                        missing.push(missing_action(rule, alternative, value));
                    }
                    _ => {}
                },
            }
        }
    }
    for (at, index, ty) in suspects.into_iter().filter(|it| untyped[it.0].is_none()) {
        let rule = &mut file.rules[at];
        let error = missing_type(rule, ty);
        rule.alternatives[index].attributes.get_or_insert_default().unless_unit = Some(error);
    }
    for (rule, lack) in file.rules.iter_mut().zip(untyped) {
        let Some(ty) = lack else { continue };
        diagnostics.all.push(missing_type(rule, ty));
        rule.annotation = Annotation::Broken;
    }
    missing
}

fn gives_value(item: &TokenItem, last: &LastExpression) -> bool {
    let texts = item.bindings.iter().filter(|binding| binding.1 == Capture::Text);
    let texts: Vec<_> = texts.map(|binding| binding.0.to_string()).collect();
    last.has_value(&texts, &texts) || last.variable().is_some_and(|name| texts.contains(&name))
}

fn unconverted_text(item: &TokenItem) -> Option<Diagnostic> {
    let (Some(name), Annotation::Type(ty), None) = (&item.name, &item.annotation, &item.action)
    else {
        return None;
    };
    let has_text = matches!(item.pattern, TokenPattern::Literal(_) | TokenPattern::Regex(_));
    (has_text && is_well_known(&head(ty)) && head(ty) != "&").then(|| {
        let message = format!(
            "`{}` has a type but no action, so its value would be its text; \
             bind the text and convert it, as in `text:r\"...\" {{ text.parse()? }}`",
            name.spelling
        );
        Diagnostic::error(name.span, laid_out(&message))
    })
}

fn missing_type(rule: &Rule, ty: Option<String>) -> Diagnostic {
    let (name, ty) = (&rule.name.text, ty.as_deref().unwrap_or("Type"));
    let parameters = if rule.parameters.is_empty() { "" } else { "<...>" };
    let message = format!(
        "`{name}` has no type, so it cannot have a value; write `{name}{parameters}: {ty} = ...;`"
    );
    Diagnostic::error(rule.name.span, laid_out(&message))
}

fn missing_action(rule: &Rule, alternative: &Alternative, value: &str) -> Diagnostic {
    let message = format!(
        "this alternative has no action, so its value is {value}, but `{}` has the type `{}`; \
         add an action: `{{ ... }}`",
        rule.name.text,
        spelled(&rule.annotation).unwrap_or_default()
    );
    Diagnostic::error(alternative.place, laid_out(&message))
}
