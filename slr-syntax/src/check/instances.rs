//! Finds the parameterised rules whose instances would never end.

use slr_core::__private::reachable;

use super::names::Names;
use crate::ast::{File, Symbol, SymbolKind, walk_all};
use crate::diagnostic::Diagnostics;

/// An instance grows without end if a parameter flows back into itself inside a larger symbol.
pub(super) fn check(file: &File, names: &mut Names, diagnostics: &mut Diagnostics) {
    // The graph has a node for each parameter of each rule.
    let mut first_node = vec![0];
    for rule in &file.rules {
        first_node.push(first_node[first_node.len() - 1] + rule.parameters.len());
    }
    let mut flows = vec![Vec::new(); first_node[file.rules.len()]];
    let mut growths: Vec<(usize, usize, usize, &Symbol)> = Vec::new();
    for (at, host) in file.rules.iter().enumerate().filter(|(_, rule)| !rule.parameters.is_empty())
    {
        walk_all(&host.alternatives, &mut |instance| {
            let (Some(rule), SymbolKind::Name(_, arguments)) =
                (names.rule_of(instance, host), &instance.kind)
            else {
                return;
            };
            for (to, argument) in (first_node[rule]..first_node[rule + 1]).zip(arguments) {
                argument.walk(&mut |inner| {
                    if let SymbolKind::Name(name, _) = &inner.kind
                        && let Some(parameter) = host.parameter(name)
                    {
                        flows[first_node[at] + parameter].push(to);
                        if !std::ptr::eq(inner, argument) {
                            growths.push((first_node[at] + parameter, to, rule, instance));
                        }
                    }
                });
            }
        });
    }
    for (from, to, rule, instance) in growths {
        if !names.is_endless[rule] && reachable(&flows, vec![to])[from] {
            let message = format!(
                "the instance `{}` grows without end: each one needs another with a larger argument",
                instance.text()
            );
            diagnostics.broken(instance.place, message);
            names.is_endless[rule] = true;
        }
    }
}
