//! Finds a formula whose outermost `G` was forgotten, or a pattern that lacks its leading `.*`.

use super::subject::Subject;
use super::{mend, unanchored};
use crate::diagnostic::Diagnostic;
use crate::syntax::operator::Infix;
use crate::syntax::tree::{Expr, ExprId, Tree};
use crate::syntax::{Atom, Body, find_declared};

pub(super) fn check(subject: &Subject) -> Option<Box<Diagnostic>> {
    let &Subject { spec, settings, monitor, .. } = subject;
    // The lints `trivial` and `unanchored_past` have their own words for this.
    if settings.expects_class || monitor.verdicts().len() == 1 || unanchored::check(spec).is_some()
    {
        return None;
    }
    let root = match spec.body {
        Body::Formula(root) => root,
        Body::Never(_) => return anchored_pattern(subject),
        _ => return None,
    };
    let tree = &spec.tree;
    let is_temporal = tree.temporal_parts();
    let mut diagnostic = match *tree.get(root) {
        Expr::Infix(Infix::Implies, _, trigger, _) if !is_temporal[trigger] => {
            if implies_one_of(tree, trigger, &settings.creation) {
                return None;
            }
            Diagnostic::at(tree.span(root), "this implication is checked in the first step only")
                .note(
                    "a formula is judged at the start of the trace, so a later trigger is ignored",
                )
        }
        _ if is_temporal[root] => return None,
        _ => Diagnostic::new("this formula is checked in the first step only")
            .note("it has no temporal operator, so every later step is ignored"),
    };
    diagnostic.helps.extend(mend::everywhere(spec, settings, mend::ADD_ALWAYS));
    Some(diagnostic)
}

/// A forbidden pattern that the first step can rule out for good. An object's first step is known.
fn anchored_pattern(subject: &Subject) -> Option<Box<Diagnostic>> {
    let good = subject.monitor.witnesses().good?;
    if good.len() != 1 || !subject.settings.creation.is_empty() {
        return None;
    }
    let diagnostic = Diagnostic::new("this pattern is found only if it starts in the first step")
        .note(format!("after this, anything is allowed: {}", subject.monitor.show(&good)))
        .help("to forbid it anywhere, put `.*` before it");
    Some(diagnostic)
}

/// Whether `trigger` plainly holds only in steps that are one of `events`.
fn implies_one_of(tree: &Tree, trigger: ExprId, events: &[String]) -> bool {
    let mut implies: Vec<bool> = Vec::new();
    for (expr, _) in &tree.exprs[..=trigger.index()] {
        implies.push(match expr {
            Expr::Atom(atom) => match tree.atoms.get(*atom) {
                Atom::Name(name) => find_declared(name, events).is_some(),
                _ => false,
            },
            Expr::Chain(Infix::And, operands) => operands.iter().any(|&part| implies[part]),
            Expr::Chain(Infix::Or, operands) => operands.iter().all(|&part| implies[part]),
            _ => false,
        });
    }
    implies[trigger]
}
