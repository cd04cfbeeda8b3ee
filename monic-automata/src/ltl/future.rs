//! The monitor of a formula without past operators.
//!
//! What remains of the formula after a prefix is a BDD over the tableau's variables, and a step
//! substitutes their definitions. A state is ⊥ if no fair valuation satisfies it, and ⊤ if all do.

use super::fair::fair;
use super::safety;
use super::tableau::{Letters, Tableau};
use crate::bdd::{Manager, Substitution};
use crate::limits::{Budget, Limited};
use crate::machine::{Explored, Link, Minimal, Outcome, explore};
use crate::settings::Shortcuts;

type Strategy = fn(&Tableau, Shortcuts, &Budget) -> Limited<(Explored, Vec<Outcome>)>;

/// Each strategy can be exponentially slower than the other, so they take turns, with this much
/// work each, before `check_first` gets all that is left.
const TRIALS: [(Strategy, i64); 3] =
    [(explore_first, 4_000), (check_first, 2_000_000), (explore_first, 6_000_000)];

pub(super) fn build(tableau: &Tableau, shortcuts: Shortcuts, budget: &Budget) -> Limited<Minimal> {
    for (strategy, work) in TRIALS.into_iter().filter(|_| shortcuts.explore_first) {
        if let Some((explored, outcomes)) =
            budget.attempt(work, |trial| strategy(tableau, shortcuts, trial))?
        {
            return explored.machine.minimize(0, &outcomes, budget);
        }
    }
    let (explored, outcomes) = check_first(tableau, shortcuts, budget)?;
    explored.machine.minimize(0, &outcomes, budget)
}

/// Constrains the definitions to the fair valuations. Substitution preserves that, so each residual
/// language has one BDD, and ⊤ and ⊥ are the constants.
fn check_first(
    tableau: &Tableau,
    shortcuts: Shortcuts,
    budget: &Budget,
) -> Limited<(Explored, Vec<Outcome>)> {
    let bdd = &mut Manager::new(budget);
    let step = tableau.unfold(bdd, Letters::Copies);
    let fair = fair(bdd, tableau, &step, shortcuts)?;
    let mut to_top = Substitution::new(tableau.letters_to_top(bdd));
    let mut prepare = |f| {
        let constrained = bdd.constrain(f, fair);
        bdd.compose(constrained, &mut to_top)
    };
    let initial = prepare(step.value(tableau.cone.root));
    let mut definitions = Substitution::new(step.definitions.into_iter().map(prepare).collect());
    let explored = explore(bdd, initial, |bdd, rest| bdd.compose(rest, &mut definitions))?;
    let outcomes = explored.states.iter().map(|state| state.as_constant()).collect();
    Ok((explored, outcomes))
}

/// Explores without the emptiness check, which costs most of the time on everyday formulas. A state
/// is undecided if some continuation that ends in one repeated letter satisfies it and another
/// violates it; only a state for which that fails needs the check.
fn explore_first(
    tableau: &Tableau,
    shortcuts: Shortcuts,
    budget: &Budget,
) -> Limited<(Explored, Vec<Outcome>)> {
    let bdd = &mut Manager::new(budget);
    let step = tableau.unfold(bdd, Letters::OnTop);
    let initial = step.value(tableau.cone.root);
    let mut definitions = Substitution::new(step.definitions);
    let explored = explore(bdd, initial, |bdd, rest| bdd.compose(rest, &mut definitions))?;
    if let Some(outcomes) = safety::outcomes(&tableau.cone, &explored) {
        return Ok((explored, outcomes));
    }

    let mut constant_words = Substitution::new(tableau.on_constant_words(bdd));
    let mut outcomes: Vec<_> = explored
        .states
        .iter()
        .map(|&state| bdd.compose(state, &mut constant_words).as_constant())
        .collect();
    let in_doubt = |state: usize, outcomes: &[Outcome]| {
        outcomes[state] != explored.states[state].as_constant()
    };
    let states = 0..outcomes.len();
    if states.clone().any(|state| in_doubt(state, &outcomes)) {
        let reversed = explored.machine.reversed();
        let can_differ_from = |value| {
            reversed.reach(
                states
                    .clone()
                    .filter(|&state| outcomes[state] != Some(value))
                    .map(|state| Link::state(state).0),
            )
        };
        let differs = [can_differ_from(false), can_differ_from(true)];
        for state in states.clone() {
            outcomes[state]
                .take_if(|&mut value| differs[usize::from(value)][Link::state(state).0 as usize]);
        }
    }
    if states.clone().any(|state| in_doubt(state, &outcomes)) {
        let step = tableau.unfold(bdd, Letters::Copies);
        let fair = fair(bdd, tableau, &step, shortcuts)?;
        for state in states {
            if outcomes[state].is_some() {
                outcomes[state] = bdd.constrain(explored.states[state], fair).as_constant();
            }
        }
    }
    bdd.check().map(|()| (explored, outcomes))
}
