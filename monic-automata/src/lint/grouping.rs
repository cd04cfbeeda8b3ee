//! Finds operators without brackets that other tools group otherwise.

use crate::diagnostic::{Diagnostic, shorten};
use crate::syntax::Spec;
use crate::syntax::print::Brackets;
use crate::syntax::tree::ExprId;

pub(super) fn check(spec: &Spec) -> Option<Box<Diagnostic>> {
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
