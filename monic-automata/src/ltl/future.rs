//! The monitor of a formula without past operators.
//!
//! What remains of the formula after a prefix is a BDD over the tableau's facts, and a step
//! substitutes their definitions. A state is ⊥ if no fair valuation satisfies it, and ⊤ if all do.

use super::fair::fair;
use super::safety;
use super::tableau::{Letters, Tableau};
use crate::bdd::{Bdd, Manager, Substitution};
use crate::limits::{Budget, Limited};
use crate::machine::{Explored, Machine, Minimal, Outcome, Reaching, StateId, explore};
use crate::settings::Shortcuts;

/// A three-valued monitor.
type Judged = (Machine, Vec<Outcome>);
type Strategy = fn(&Tableau, Shortcuts, &Budget) -> Limited<Judged>;

/// Each strategy can be exponentially slower than the other, so they take turns, with this much
/// work each, before `check_first` gets all that is left.
const TRIALS: [(Strategy, i64); 3] =
    [(explore_first, 4_000), (check_first, 2_000_000), (explore_first, 6_000_000)];

pub(super) fn build(tableau: &Tableau, shortcuts: Shortcuts, budget: &Budget) -> Limited<Minimal> {
    let (machine, outcomes) = take_turns(tableau, shortcuts, budget)?;
    machine.minimize(StateId::FIRST, &outcomes, budget)
}

fn take_turns(tableau: &Tableau, shortcuts: Shortcuts, budget: &Budget) -> Limited<Judged> {
    if shortcuts.explore_first {
        for (strategy, work) in TRIALS {
            if let Some(judged) =
                budget.attempt(work, |trial| strategy(tableau, shortcuts, trial))?
            {
                return Ok(judged);
            }
        }
    }
    check_first(tableau, shortcuts, budget)
}

/// Constrains the definitions to the fair valuations. Substitution preserves that, so each residual
/// language has one BDD, and ⊤ and ⊥ are the constants.
fn check_first(tableau: &Tableau, shortcuts: Shortcuts, budget: &Budget) -> Limited<Judged> {
    let bdd = &mut Manager::new(budget);
    let step = tableau.unfold(bdd, Letters::Copies);
    let fair = fair(bdd, tableau, &step, shortcuts)?;
    let mut to_top = Substitution::new(tableau.letters_to_top(bdd));
    let mut prepare = |f| {
        let constrained = bdd.constrain(f, fair);
        bdd.substitute(constrained, &mut to_top)
    };
    let initial = prepare(step.value(tableau.cone.root));
    let definitions = step.definitions.into_iter().map(prepare).collect();
    let explored = explore_by(bdd, initial, definitions)?;
    let outcomes = explored.constant_outcomes();
    Ok((explored.machine, outcomes))
}

/// Explores without the emptiness check, which costs most of the time on everyday formulas. A state
/// is undecided if some continuation that ends in one repeated letter satisfies it and another
/// violates it; only a state for which that fails needs the check.
fn explore_first(tableau: &Tableau, shortcuts: Shortcuts, budget: &Budget) -> Limited<Judged> {
    let bdd = &mut Manager::new(budget);
    let step = tableau.unfold(bdd, Letters::OnTop);
    let explored = explore_by(bdd, step.value(tableau.cone.root), step.definitions)?;
    if let Some(outcomes) = safety::outcomes(&tableau.cone, &explored) {
        return Ok((explored.machine, outcomes));
    }

    // Guesses: those that are open are right, and so are those of the constant states.
    let mut constant_words = Substitution::new(tableau.on_constant_words(bdd));
    let guess = |&state: &Bdd| Outcome::of(bdd.substitute(state, &mut constant_words));
    let mut outcomes: Vec<_> = explored.states.iter().map(guess).collect();
    let certain = explored.constant_outcomes();
    if outcomes != certain {
        reopen_by_successors(&explored.machine, &mut outcomes);
    }
    if outcomes != certain {
        let step = tableau.unfold(bdd, Letters::Copies);
        let fair = fair(bdd, tableau, &step, shortcuts)?;
        for state in explored.machine.states() {
            if outcomes[state] != Outcome::Open {
                outcomes[state] = Outcome::of(bdd.constrain(explored.states[state], fair));
            }
        }
    }
    bdd.checked((explored.machine, outcomes))
}

fn explore_by(bdd: &mut Manager, initial: Bdd, definitions: Vec<Bdd>) -> Limited<Explored> {
    let mut definitions = Substitution::new(definitions);
    explore(bdd, initial, |bdd, residual| bdd.substitute(residual, &mut definitions))
}

/// Opens each guess from which a state with another guess can be reached.
fn reopen_by_successors(machine: &Machine, guesses: &mut [Outcome]) {
    let reversed = machine.reversed();
    let reaching_other_than =
        |outcome| Reaching::new(&reversed, guesses.len(), |state| guesses[state] != outcome);
    let may_fail = reaching_other_than(Outcome::Good);
    let may_hold = reaching_other_than(Outcome::Bad);
    for state in machine.states() {
        if may_fail.contains(state) && may_hold.contains(state) {
            guesses[state] = Outcome::Open;
        }
    }
}
