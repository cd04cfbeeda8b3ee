//! Finds a past operator that has no future operator around it.

use crate::diagnostic::Diagnostic;
use crate::syntax::{Body, Spec};

pub(super) const ADVICE: &str = "to check every step, put `G(…)` around it";

pub(super) fn check(spec: &Spec) -> Option<Box<Diagnostic>> {
    let Body::Formula(root) = spec.body else { return None };
    let mut pending = vec![root];
    while let Some(id) = pending.pop() {
        let expr = spec.tree.get(id);
        if expr.is_past() {
            let message = "this past operator speaks of the first step only";
            let note = "a formula is judged at the start of the trace, where there is no past yet";
            return Some(Diagnostic::at(spec.tree.span(id), message).note(note).help(ADVICE));
        }
        if !expr.is_temporal() {
            expr.for_each_operand(|operand| pending.push(operand));
        }
    }
    None
}
