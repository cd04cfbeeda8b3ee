//! Finds heartbeats that are written so that no silence can violate them.

use crate::diagnostic::{Diagnostic, shorten};
use crate::syntax::operator::{Infix, Prefix};
use crate::syntax::print::Brackets;
use crate::syntax::tree::{Expr, ExprId, Tree};
use crate::syntax::{Body, Spec};

/// Finds `G F[..1s] beat`.
pub(super) fn check(spec: &Spec) -> Option<Box<Diagnostic>> {
    let Body::Formula(root) = spec.body else { return None };
    let tree = &spec.tree;
    let (wait, beat) = tree.invariants(root).into_iter().find_map(|id| timed_wait(tree, id))?;
    let print = |id| shorten(&tree.print(id, Brackets::Needed));
    let diagnostic = Diagnostic::at(tree.span(wait), "this deadline cannot notice silence")
        .note(format!(
            "a step with `{}` meets its own deadline, so none runs when nothing follows",
            print(beat)
        ))
        .help(format!("let each one start the wait for the next: {}", heartbeat(tree, wait, beat)));
    Some(diagnostic)
}

/// The advice for `G(beat -> F[..1s] beat)`, which always holds.
pub(super) fn missing_next(spec: &Spec) -> Option<String> {
    let Body::Formula(root) = spec.body else { return None };
    let tree = &spec.tree;
    let answers_itself = |clause| {
        let Expr::Infix(Infix::Implies, _, trigger, body) = *tree.get(clause) else { return None };
        let (wait, beat) = timed_wait(tree, body)?;
        let is_same = tree.print(trigger, Brackets::Needed) == tree.print(beat, Brackets::Needed);
        is_same.then(|| heartbeat(tree, wait, beat))
    };
    let rewrite = tree.invariants(root).into_iter().find_map(answers_itself)?;
    Some(format!("`F` counts the current step too; to wait for a later one, write {rewrite}"))
}

/// `id` and its operand, if it is an `F` in time.
fn timed_wait(tree: &Tree, id: ExprId) -> Option<(ExprId, ExprId)> {
    match *tree.get(id) {
        Expr::Prefix(Prefix::Eventually, Some(bound), beat) if bound.is_timed() => Some((id, beat)),
        _ => None,
    }
}

fn heartbeat(tree: &Tree, wait: ExprId, beat: ExprId) -> String {
    let mut tree = tree.clone();
    let next = tree.add(Expr::Prefix(Prefix::Next, None, wait));
    let clause = tree.add(Expr::Infix(Infix::Implies, None, beat, next));
    let always = tree.add(Expr::Prefix(Prefix::Always, None, clause));
    shorten(&tree.print(always, Brackets::Needed))
}
