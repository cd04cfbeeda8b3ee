//! Finds operators without brackets that other tools, or their writer, may group otherwise.

use super::mend;
use super::subject::Subject;
use crate::diagnostic::{Diagnostic, shorten};
use crate::syntax::operator::{Infix, Prefix};
use crate::syntax::print::Brackets;
use crate::syntax::tree::{Expr, ExprId};
use crate::syntax::{Body, Spec};

pub(super) fn check(subject: &Subject) -> Option<Box<Diagnostic>> {
    narrow_always(subject).or_else(|| disputed(subject.spec))
}

/// Finds `G a -> F b`, which is `(G a) -> F b`. In `G a -> G b` that is likely what was meant.
fn narrow_always(subject: &Subject) -> Option<Box<Diagnostic>> {
    let Body::Formula(root) = subject.spec.body else { return None };
    let tree = &subject.spec.tree;
    let Expr::Infix(Infix::Implies, _, always, body) = *tree.get(root) else { return None };
    let Expr::Prefix(Prefix::Always, None, trigger) = *tree.get(always) else { return None };
    if tree.is_bracketed(always)
        || tree.is_bracketed(trigger)
        || tree.temporal_parts()[trigger]
        || matches!(tree.get(body), Expr::Prefix(Prefix::Always, ..))
    {
        return None;
    }
    let print = |id| shorten(&tree.print(id, Brackets::Needed));
    let message = format!("this `G` covers only `{}`, and not the implication", print(trigger));
    let mut diagnostic = Diagnostic::at(tree.span(always), message)
        .note(format!("so one step without `{}` satisfies the whole formula", print(trigger)));

    let mut widened = tree.clone();
    widened.exprs[root].0 = Expr::Infix(Infix::Implies, None, trigger, body);
    let widened = Spec::formula(widened, root);
    let advice = "bracket all that must hold in every step";
    diagnostic.helps.extend(mend::everywhere(&widened, subject.settings, advice));
    Some(diagnostic.help(format!("if it is meant as it stands, write `({})`", print(always))))
}

fn disputed(spec: &Spec) -> Option<Box<Diagnostic>> {
    let tree = &spec.tree;
    // From the last, so that the rewrite covers a whole chain.
    for outer in ExprId::all(tree.exprs.len()).rev() {
        let mut disputed = None;
        tree.get(outer).for_each_operand(|inner| {
            if tree.is_disputed(outer, inner) && !tree.is_bracketed(inner) {
                disputed = Some(inner);
            }
        });
        let Some(inner) = disputed else { continue };
        let reading = shorten(&tree.print(outer, Brackets::Needed));
        return Some(
            Diagnostic::at(tree.span(inner), "tools disagree on how these operators group")
                .note("Monic applies the marked one first")
                .help(format!("if that is meant, write the brackets: {reading}")),
        );
    }
    None
}
