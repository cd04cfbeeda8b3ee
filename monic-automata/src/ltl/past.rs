//! The monitor of a formula with past operators.
//!
//! A past operator around a future one leaves its variable open until the future is known. So a
//! state is the set of fair valuations that the prefix allows, with one more variable that says
//! whether the formula then holds: the subsets of both Büchi automata in one BDD.

use super::fair::fair;
use super::tableau::{Letters, Role, SPARE_PAIR, Tableau};
use super::terms::Direction;
use crate::bdd::{Bdd, Manager, Quantifier, Substitution, Var};
use crate::limits::{Budget, Limited};
use crate::machine::{Minimal, explore};
use crate::settings::Shortcuts;

pub(super) fn build(tableau: &Tableau, shortcuts: Shortcuts, budget: &Budget) -> Limited<Minimal> {
    let bdd = &mut Manager::new(budget);
    let step = tableau.unfold(bdd, Letters::Copies);
    let fair = fair(bdd, tableau, &step, shortcuts)?;
    let step = tableau.unfold(bdd, Letters::OnTop);
    let holds = bdd.var(Var::after(SPARE_PAIR));

    // The same boundary is "after" one step and "before" the next.
    let mut across = step.definitions.clone();
    across[SPARE_PAIR] = holds;
    let (mut updates, mut start, mut old) = (Vec::new(), Vec::new(), Quantifier::default());
    for pair in
        (0..across.len()).filter(|&pair| tableau.pairs[pair].0 == Role::State(Direction::Past))
    {
        let (before, after) = (bdd.var(Var::before(pair)), bdd.var(Var::after(pair)));
        across[pair] = before;
        old.bind(Var::before(pair));
        updates.push(bdd.iff(after, step.definitions[pair]));
        start.push(if tableau.resting_value(pair) { before } else { !before });
    }
    start.push(bdd.iff(holds, step.value(tableau.cone.root)));
    let mut finish_step = |bdd: &mut Manager, allowed: Bdd| {
        // With the old values fixed first, each update is small.
        let updates: Vec<_> =
            updates.iter().map(|&update| bdd.constrain(update, allowed)).collect();
        let updated = bdd.all(&updates);
        let both = bdd.and(allowed, updated);
        let after = bdd.exists(both, &mut old);
        bdd.and(after, fair)
    };

    let start = bdd.all(&start);
    let initial = finish_step(bdd, start);
    let initial = decided(bdd, initial, holds).unwrap_or(initial);
    let mut across = Substitution::new(across);
    let explored = explore(bdd, initial, |bdd, allowed| match allowed.as_constant() {
        Some(_) => allowed,
        None => decided(bdd, allowed, holds).unwrap_or_else(|| {
            let allowed = bdd.compose(allowed, &mut across);
            finish_step(bdd, allowed)
        }),
    })?;
    let outcomes: Vec<_> = explored.states.iter().map(|state| state.as_constant()).collect();
    explored.machine.minimize(0, &outcomes, budget)
}

/// The constant for a set whose valuations all agree on `holds`. No other state is a constant.
fn decided(bdd: &mut Manager, allowed: Bdd, holds: Bdd) -> Option<Bdd> {
    if bdd.and(allowed, holds) == Bdd::FALSE {
        Some(Bdd::FALSE)
    } else {
        (bdd.and(allowed, !holds) == Bdd::FALSE).then_some(Bdd::TRUE)
    }
}
