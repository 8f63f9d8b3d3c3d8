//! `tree`: it is lossless, well nested, and what `recover` parsed.

use slr::{NodeKind, Repair};

use super::Check;
use crate::reference::earley::Chart;
use crate::subject::{Branch, Report};

impl Check<'_> {
    pub(super) fn tree(&mut self) {
        let Some(tree) = self.subject.tree(self.text) else { return };
        let (value, errors) = self.subject.recover(self.text);
        assert_eq!(tree.errors, errors.iter().map(Report::from).collect::<Vec<_>>());

        let mut end = 0;
        for leaf in tree.leaves.iter().filter(|leaf| !leaf.span.is_empty()) {
            assert_eq!(std::mem::replace(&mut end, leaf.span.end), leaf.span.start, "{tree:?}");
        }
        assert_eq!((end, &tree.root.span), (self.text.len(), &(0..end)), "{tree:?}");
        let mut tokens = Vec::new();
        visit(&tree.root, &mut |node| tokens.extend(is_leaf(node).then_some(node)));
        let leaves = tree.leaves.iter().filter(|leaf| leaf.kind != NodeKind::Skipped);
        assert_eq!(leaves.clone().count(), tokens.len(), "{tree:?}");
        let has_text = |leaf: &&Branch| !leaf.span.is_empty();
        assert!(leaves.filter(has_text).eq(tokens.iter().copied().filter(has_text)), "{tree:?}");

        let repairs = tree.errors.iter().flat_map(|error| &error.repairs);
        let inserted = repairs.filter(|repair| matches!(repair, Repair::Insert { .. })).count();
        let missing = tokens.iter().filter(|token| token.kind == NodeKind::Missing).count();
        assert!(inserted == missing || value.is_none(), "{tree:?}");
        if value.is_some() && self.case.grammar().error_terminal().is_none() {
            self.derives(&tree.root);
        }
    }

    /// What was not given up is a sentence.
    fn derives(&self, root: &Branch) {
        let (case, mut names) = (self.case, Vec::new());
        kept_tokens(root, &mut names);
        let terminal = |name: &str| {
            let is_it = |token: &slr_syntax::Token| token.label == name || token.name == name;
            slr_core::Terminal::new(case.definition.tokens.iter().position(is_it).expect(name))
        };
        if names.len() > Chart::MOST_TOKENS {
            return;
        }
        let chart = Chart::new(case, names.iter().map(|name| terminal(name)));
        assert!(chart.acceptance().is_some(), "{names:?} is no sentence");
    }
}

fn is_leaf(node: &Branch) -> bool {
    !matches!(node.kind, NodeKind::Rule | NodeKind::Error)
}

/// Also checks that children are in order, and inside their parent.
fn visit<'a>(node: &'a Branch, each: &mut dyn FnMut(&'a Branch)) {
    each(node);
    let mut end = node.span.start;
    for child in &node.children {
        assert!(end <= child.span.start && child.span.end <= node.span.end, "{node:?}");
        end = child.span.end;
        visit(child, each);
    }
}

fn kept_tokens(node: &Branch, names: &mut Vec<&'static str>) {
    match node.kind {
        NodeKind::Error => {}
        NodeKind::Rule => node.children.iter().for_each(|child| kept_tokens(child, names)),
        _ => names.push(node.name),
    }
}
