//! The emptiness check: which valuations of the tableau's variables some infinite word has.

use super::tableau::{Role, Tableau, Unfolding};
use super::terms::{Direction, Op, Term};
use crate::bdd::{Bdd, Manager, Quantifier, Var};
use crate::graph::Groups;
use crate::limits::Limited;
use crate::settings::Shortcuts;

/// The fair valuations, over the "after" variables. `step` is over the letter's copies.
///
/// Variables that share no letter bit do not constrain one another, so each such
/// group can get its own, much smaller, fixpoint.
pub(super) fn fair(
    bdd: &mut Manager,
    tableau: &Tableau,
    step: &Unfolding,
    shortcuts: Shortcuts,
) -> Limited<Bdd> {
    let mut groups = (shortcuts.group_fairness && !tableau.alphabet.is_events())
        .then(|| independent_nodes(tableau));
    let mut members = Vec::with_capacity(tableau.pairs.len());
    let mut letters = Quantifier::default();
    for (pair, &(role, node)) in tableau.pairs.iter().enumerate() {
        match role {
            Role::State(direction) => members.push((
                groups.as_mut().map_or(0, |groups| groups.find(node)),
                pair,
                direction,
            )),
            Role::Letter(_) => letters.bind(Var::after(pair)),
        }
    }
    members.sort_by_key(|&(group, ..)| group);
    let (mut parts, mut equations, mut promises) = (Vec::new(), Vec::new(), Vec::new());
    for group in members.chunk_by(|a, b| a.0 == b.0) {
        equations.clear();
        promises.clear();
        for &(_, pair, direction) in group {
            let defined = bdd.var(if direction == Direction::Future {
                Var::before(pair)
            } else {
                Var::after(pair)
            });
            equations.push(bdd.iff(defined, step.definitions[pair]));
            let node = tableau.pairs[pair].1;
            if let Op::Until(Direction::Future, _, goal) = tableau.cone.ops[node] {
                promises.push(bdd.or(!step.value(Term::of_node(node)), step.value(goal)));
            }
        }
        let relation = bdd.all(&equations);
        parts.push(emerson_lei(bdd, relation, &mut letters, &promises, shortcuts)?);
    }
    let fair = bdd.all(&parts);
    bdd.check().map(|()| fair)
}

/// Joins each temporal node with everything under it.
fn independent_nodes(tableau: &Tableau) -> Groups {
    let ops = &tableau.cone.ops;
    let mut groups = Groups::new(ops.len());
    let mut under_temporal = vec![false; ops.len()];
    for (node, op) in ops.iter().enumerate().rev() {
        if under_temporal[node] || op.direction().is_some() {
            for operand in op.operands().into_iter().flatten().filter(|operand| operand.node() != 0)
            {
                under_temporal[operand.node()] = true;
                groups.join(node, operand.node());
            }
        }
    }
    groups
}

/// The valuations with an infinite path that keeps each promise infinitely often.
///
/// The candidates are closed under predecessors throughout, so no search needs to be confined to them.
fn emerson_lei(
    bdd: &mut Manager,
    labelled: Bdd,
    letters: &mut Quantifier,
    promises: &[Bdd],
    shortcuts: Shortcuts,
) -> Limited<Bdd> {
    let relation = bdd.exists(labelled, letters);
    let can_keep = |bdd: &mut Manager, candidates: Bdd, promise: Bdd| -> Limited<Bdd> {
        let kept = bdd.and(candidates, promise);
        let mut reaching = bdd.preimage(labelled, kept);
        while reaching != candidates {
            bdd.check()?;
            let predecessors = bdd.preimage(relation, reaching);
            let wider = bdd.or(reaching, predecessors);
            if wider == std::mem::replace(&mut reaching, wider) {
                break;
            }
        }
        Ok(reaching)
    };
    let mut candidates = drop_dead_ends(bdd, relation, Bdd::TRUE)?;
    // A search per promise takes quadratic time; often one step can keep them all.
    if promises.len() > shortcuts.join_promises_above {
        let all = bdd.all(promises);
        if can_keep(bdd, candidates, all)? == candidates {
            return Ok(candidates);
        }
    }
    let mut unchanged = 0;
    for &promise in promises.iter().cycle() {
        let reaching = can_keep(bdd, candidates, promise)?;
        if reaching == candidates {
            unchanged += 1;
        } else {
            (candidates, unchanged) = (drop_dead_ends(bdd, relation, reaching)?, 0);
        }
        if unchanged == promises.len() {
            break;
        }
    }
    Ok(candidates)
}

fn drop_dead_ends(bdd: &mut Manager, relation: Bdd, mut candidates: Bdd) -> Limited<Bdd> {
    loop {
        bdd.check()?;
        let narrower = bdd.preimage(relation, candidates);
        if narrower == std::mem::replace(&mut candidates, narrower) {
            return Ok(candidates);
        }
    }
}
