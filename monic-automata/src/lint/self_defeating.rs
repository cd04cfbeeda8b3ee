//! Finds a clause `G(trigger -> body)` whose body cannot hold in a step with its trigger.

use monic_runtime::Verdict;

use super::subject::Subject;
use crate::bdd::{Bdd, Manager};
use crate::diagnostic::{Diagnostic, Span, shorten};
use crate::limits::{Budget, Limited, with_stack};
use crate::monitor::MinimalMonitor;
use crate::moves::guards;
use crate::syntax::operator::{Bound, Infix, Prefix};
use crate::syntax::print::Brackets;
use crate::syntax::tree::{Expr, ExprId, Tree};
use crate::syntax::{Body, Spec};

/// How many suspects are built on their own.
const MAX_SUSPECTS: usize = 4;
/// How many clauses with registers are.
const MAX_UNCLEARED: usize = 32;

#[derive(Clone, Copy)]
struct Clause {
    arrow: Span,
    /// It has no temporal operator.
    trigger: ExprId,
    body: ExprId,
}

pub(super) fn check(subject: &Subject) -> Option<Box<Diagnostic>> {
    let Body::Formula(root) = subject.spec.body else { return None };
    let tree = &subject.spec.tree;
    let clauses = clauses(tree, root);
    if clauses.is_empty() || subject.monitor.verdicts().len() == 1 {
        return None;
    }
    let budget = Budget::for_advice();
    // A table does not know what its registers make of a trigger, so it cannot clear these.
    let mut uncleared = Vec::new();
    if subject.monitor.circuit().is_some() {
        uncleared.extend(clauses.iter().filter(|clause| relaxed(tree, clause.body).is_some()));
        uncleared.truncate(MAX_UNCLEARED);
    }
    let suspects = with_stack(subject.monitor.alphabet().bits(), {
        let (monitor, budget) = (subject.monitor, &budget);
        move || never_survived(clauses, tree, monitor, budget)
    });
    let mut suspects = suspects.ok()?.into_iter().take(MAX_SUSPECTS).chain(uncleared);
    suspects.find_map(|clause| confirm(clause, subject, &budget))
}

/// The implications that the formula demands of every step, in the order of the text.
fn clauses(tree: &Tree, root: ExprId) -> Vec<Clause> {
    let is_temporal = tree.temporal_parts();
    let mut clauses = Vec::new();
    for id in tree.invariants(root) {
        if let Expr::Infix(Infix::Implies, _, trigger, body) = *tree.get(id)
            && !is_temporal[trigger]
        {
            clauses.push(Clause { arrow: tree.span(id), trigger, body });
        }
    }
    clauses
}

/// The clauses whose trigger is a violation in every state. Most are cleared by the first state.
fn never_survived(
    mut clauses: Vec<Clause>,
    tree: &Tree,
    monitor: &MinimalMonitor,
    budget: &Budget,
) -> Limited<Vec<Clause>> {
    let bdd = &mut Manager::new(budget);
    let guards = guards(bdd, tree, monitor.alphabet());
    let bits = monitor.alphabet().variables(bdd);
    for state in std::iter::once(monitor.initial()).chain(monitor.states()) {
        if clauses.is_empty() {
            break;
        }
        if monitor.verdict(state) == Verdict::True {
            continue;
        }
        for (target, letters) in monitor.moves(state, bdd, &bits)? {
            if monitor.verdict(target) != Verdict::False {
                clauses.retain(|clause| bdd.and(guards[clause.trigger], letters) == Bdd::FALSE);
            }
        }
    }
    bdd.checked(clauses)
}

/// The finding, if the fault lies in this clause alone, and moving its body by a step mends it.
fn confirm(clause: Clause, subject: &Subject, budget: &Budget) -> Option<Box<Diagnostic>> {
    let Clause { arrow, trigger, body } = clause;
    let can_hold_with_trigger = |tree: &Tree, body| {
        let mut tree = tree.clone();
        if subject.monitor.circuit().is_some()
            && let Some((id, weaker)) = relaxed(&tree, clause.body)
        {
            tree.exprs[id].0 = weaker;
        }
        let both = tree.add(Expr::Chain(Infix::And, vec![trigger, body]));
        let root = tree.add(Expr::Prefix(Prefix::Eventually, None, both));
        let spec = Spec::formula(tree, root);
        let monitor = MinimalMonitor::build_within(&spec, subject.settings, budget).ok()?;
        Some(monitor.verdict(monitor.initial()) != Verdict::False)
    };
    let mut tree = subject.spec.tree.clone();
    if can_hold_with_trigger(&tree, body)? {
        return None;
    }
    let (shift, advice) = shift_for(&tree, body);
    let mut shifted = tree.add(Expr::Prefix(shift, None, body));
    if !can_hold_with_trigger(&tree, shifted)? {
        return None;
    }
    // Only directly before a timed operator does a shift leave the time as it is.
    if let Expr::Prefix(Prefix::Not, _, timed) = *tree.get(body)
        && tree.get(timed).is_timed()
    {
        let shift = if shift.is_past() { Prefix::Previously } else { Prefix::Next };
        let inner = tree.add(Expr::Prefix(shift, None, timed));
        shifted = tree.add(Expr::Prefix(Prefix::Not, None, inner));
    }
    let implication = tree.add(Expr::Infix(Infix::Implies, None, trigger, shifted));
    let rewrite = tree.add(Expr::Prefix(Prefix::Always, None, implication));
    let print = |id| shorten(&tree.print(id, Brackets::Needed));
    let message = format!("`{}` violates its own rule each time it occurs", print(trigger));
    let note = format!("`{}` speaks of that very step too, and cannot hold there", print(body));
    Some(Diagnostic::at(arrow, message).note(note).help(format!("{advice}: {}", print(rewrite))))
}

/// The outermost operator of `body`, if its window opens at once, and one that a table can hold in
/// its place. That demands less, but the same of its own step.
fn relaxed(tree: &Tree, body: ExprId) -> Option<(ExprId, Expr)> {
    let (id, negated) = match *tree.get(body) {
        Expr::Prefix(Prefix::Not, _, operand) => (operand, true),
        _ => (body, false),
    };
    let mut weaker = tree.get(id).clone();
    let (is_universal, bound) = match &mut weaker {
        Expr::Prefix(op, bound, _) if !op.is_shift() => (op.is_weak(), bound),
        Expr::Infix(op, bound, ..) => (*op == Infix::Release, bound),
        _ => return None,
    };
    if (*bound)?.low > 0 {
        return None;
    }
    *bound = if is_universal == negated { None } else { Some(Bound::exactly(0)) };
    Some((id, weaker))
}

/// The operator that moves `body` off the trigger's step, in the direction in which it looks.
fn shift_for(tree: &Tree, body: ExprId) -> (Prefix, &'static str) {
    const BACK: &str = "to look only at earlier steps, write";
    match *tree.get(body) {
        // Before the first step nothing has happened, so these hold there.
        Expr::Prefix(Prefix::Not, _, operand) if tree.get(operand).is_past() => {
            (Prefix::WeakPreviously, BACK)
        }
        Expr::Prefix(Prefix::Historically, ..) => (Prefix::WeakPreviously, BACK),
        ref expr if expr.is_past() => (Prefix::Previously, BACK),
        _ => (Prefix::Next, "to start at the next step, write"),
    }
}
