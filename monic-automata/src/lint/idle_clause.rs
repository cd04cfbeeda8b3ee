//! Finds a clause over events that checks less than it seems to, beside others that hide that.

use super::subject::Subject;
use super::wording::ONE_EVENT_A_STEP;
use crate::alphabet::Alphabet;
use crate::bdd::{Bdd, Manager};
use crate::diagnostic::{Diagnostic, shorten};
use crate::limits::{Budget, with_stack};
use crate::moves::guards;
use crate::syntax::Body;
use crate::syntax::operator::Infix;
use crate::syntax::print::Brackets;
use crate::syntax::tree::{Expr, ExprId, Tree};

pub(super) fn check(subject: &Subject) -> Option<Box<Diagnostic>> {
    let Body::Formula(root) = subject.spec.body else { return None };
    let alphabet = subject.monitor.alphabet();
    if !alphabet.is_events() {
        return None;
    }
    let tree = &subject.spec.tree;
    let is_temporal = tree.temporal_parts();
    let mut clauses = tree.invariants(root);
    clauses.retain(|&clause| !is_temporal[clause]);
    for &clause in &clauses {
        if let Some(diagnostic) = lacking_data(tree, clause, alphabet) {
            return Some(diagnostic);
        }
    }
    always_true(tree, &clauses, alphabet)
}

/// As in `G(put | put_last -> !data.is_empty())`, where `put_last` calls its argument otherwise.
fn lacking_data(tree: &Tree, clause: ExprId, alphabet: &Alphabet) -> Option<Box<Diagnostic>> {
    let Expr::Infix(Infix::Implies, _, trigger, body) = *tree.get(clause) else { return None };
    let events = alphabet.events();
    let demanded = positions_in(tree, body, alphabet);
    if demanded.is_empty() || demanded.iter().any(|&position| position < events.len()) {
        return None;
    }
    let alternatives = match tree.get(trigger) {
        Expr::Chain(Infix::Or, alternatives) => &alternatives[..],
        _ => &[trigger],
    };
    for &alternative in alternatives {
        let Expr::Atom(atom) = *tree.get(alternative) else { continue };
        let event = alphabet.position(atom);
        let Some(name) = events.get(event) else { continue };
        if demanded.iter().all(|&position| alphabet.bit_in(event, position).is_none()) {
            let body = shorten(&tree.print(body, Brackets::Needed));
            let message = format!("`{name}` has nothing that `{body}` speaks of");
            let diagnostic = Diagnostic::at(tree.span(alternative), message)
                .note("a proposition is false in each event that lacks its field or argument")
                .help("give that the same name in each event, or write a clause for each event");
            return Some(diagnostic);
        }
    }
    None
}

/// The positions in the alphabet of the names in `part`.
fn positions_in(tree: &Tree, part: ExprId, alphabet: &Alphabet) -> Vec<usize> {
    let mut positions = Vec::new();
    let mut pending = vec![part];
    while let Some(id) = pending.pop() {
        match tree.get(id) {
            Expr::Atom(atom) => positions.push(alphabet.position(*atom)),
            expr => expr.for_each_operand(|operand| pending.push(operand)),
        }
    }
    positions
}

/// As `G(close -> !read)` is, which was meant as "no read after a close".
fn always_true(tree: &Tree, clauses: &[ExprId], alphabet: &Alphabet) -> Option<Box<Diagnostic>> {
    if clauses.is_empty() {
        return None;
    }
    let letters = with_stack(alphabet.bits(), || {
        let budget = Budget::for_advice();
        let bdd = &mut Manager::new(&budget);
        let letters = guards(bdd, tree, alphabet);
        bdd.checked(letters)
    });
    let letters = letters.ok()?;
    let clause = *clauses.iter().find(|&&clause| letters[clause] == Bdd::TRUE)?;
    let text = shorten(&tree.print(clause, Brackets::Needed));
    let message = format!("`{text}` holds in every step, so this part checks nothing");
    Some(Diagnostic::at(tree.span(clause), message).help(ONE_EVENT_A_STEP))
}
