//! Verdicts of syntactic safety formulas, without an emptiness check.
//!
//! If no until-formula has to be fulfilled, then every violating word turns the formula into plain
//! `false` after finitely many steps (Kupferman and Vardi's informative prefixes). So a state is ⊥
//! if every path from it reaches `false`, and ⊤ if none does. Co-safety is the dual.

use super::terms::{Cone, Direction, Op, Term};
use crate::bdd::Bdd;
use crate::machine::{Explored, Outcome};

/// Each state's outcome, if the formula is a safety or a co-safety one.
pub(super) fn outcomes(cone: &Cone, explored: &Explored) -> Option<Vec<Outcome>> {
    let value = finitely_reached(cone)?;
    let Explored { machine, states } = explored;
    let sink = machine.states().find(|&state| states[state] == Bdd::constant(value));
    Some(machine.outcomes_by_sink(sink, value))
}

/// Whether the shape of a formula shows that each violating word has a bad prefix.
pub(super) fn is_safety(cone: &Cone) -> bool {
    finitely_reached(cone) == Some(false)
}

/// The constant that every word with that truth value reaches, if the formula has such a shape.
fn finitely_reached(cone: &Cone) -> Option<bool> {
    // For each operator and for its negation, whether it remains once negations are pushed inwards.
    let mut occurs = vec![false; 2 * cone.ops.len()];
    occurs[cone.root] = true;
    let mut has_until = false;
    let mut has_negated_until = false;
    for id in cone.ids().rev() {
        let op = cone.ops[id];
        let plain = occurs[Term::of(id)];
        let negated = occurs[!Term::of(id)];
        if let Op::Until(Direction::Future, ..) = op {
            has_until |= plain;
            has_negated_until |= negated;
        }
        let needs_both = matches!(op, Op::Xor(..));
        op.for_each_operand(|operand| {
            occurs[operand] |= plain || needs_both;
            occurs[!operand] |= negated || needs_both;
        });
    }
    match (has_until, has_negated_until) {
        (false, _) => Some(false),
        (true, false) => Some(true),
        (true, true) => None,
    }
}
