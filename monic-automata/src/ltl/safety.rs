//! Verdicts of syntactic safety formulas, without an emptiness check.
//!
//! If no until-formula has to be fulfilled, then every violating word turns the formula into plain
//! `false` after finitely many steps (Kupferman and Vardi's informative prefixes). So a state is ⊥
//! if every path from it reaches `false`, and ⊤ if none does. Co-safety is the dual.

use super::terms::{Cone, Op};
use crate::machine::{Explored, Link, Outcome};

/// The constant that every word with that truth value reaches, if the formula has such a shape.
fn finitely_reached(cone: &Cone) -> Option<bool> {
    // Whether each node stands under an even, and under an odd, number of negations.
    let mut signs = vec![[false; 2]; cone.ops.len()];
    signs[cone.root.node()][usize::from(cone.root.is_negated())] = true;
    let mut untils = [false; 2];
    for (node, op) in cone.ops.iter().enumerate().rev() {
        let own = signs[node];
        for sign in (0..2).filter(|&sign| own[sign]) {
            untils[sign] |= matches!(op, Op::Until(..));
            for operand in op.operands().into_iter().flatten() {
                signs[operand.node()][sign ^ usize::from(operand.is_negated())] = true;
                if matches!(op, Op::Xor(..)) {
                    signs[operand.node()] = [true; 2];
                }
            }
        }
    }
    match untils {
        [false, _] => Some(false),
        [true, false] => Some(true),
        [true, true] => None,
    }
}

/// Each state's outcome, if the formula is a safety or a co-safety one.
pub(super) fn outcomes(
    cone: &Cone,
    Explored { machine, states }: &Explored,
) -> Option<Vec<Outcome>> {
    let value = finitely_reached(cone)?;
    let Some(sink) =
        states.iter().position(|state| state.as_constant() == Some(value)).map(Link::state)
    else {
        return Some(vec![Some(!value); states.len()]);
    };
    let reversed = machine.reversed();
    let can_reach = reversed.reach([sink.0]);
    // A state must reach the sink once its diagram must, and a node once both of its branches must.
    let mut branches = vec![0u8; machine.links()];
    branches[sink.0 as usize] = 1;
    let mut pending = vec![sink];
    while let Some(link) = pending.pop() {
        for parent in reversed.targets(link.0).map(Link) {
            branches[parent.0 as usize] += 1;
            if branches[parent.0 as usize] == if parent.is_state() { 1 } else { 2 } {
                pending.push(parent);
            }
        }
    }
    let outcome = |Link(state)| match (branches[state as usize], can_reach[state as usize]) {
        (1.., _) => Some(value),
        (0, false) => Some(!value),
        (0, true) => None,
    };
    Some((0..states.len()).map(Link::state).map(outcome).collect())
}
