//! The monitor of a formula without past operators.
//!
//! What remains of the formula after a prefix is a BDD over the tableau's facts, and a step
//! substitutes their definitions. A state is ⊥ if no fair valuation satisfies it, and ⊤ if all do.
//! A run that ends passes if what remains of the formula holds with every fact at rest.

use super::fair::fair;
use super::runs::Runs;
use super::safety;
use super::tableau::{Letters, SPARE, Tableau};
use super::terms::Op;
use crate::bdd::{Bdd, Manager, Substitution, Var};
use crate::limits::{Budget, Limited};
use crate::machine::{
    Explored, Judgement, Machine, Minimal, Outcome, Reaching, StateId, explore, explore_residuals,
};
use crate::settings::Shortcuts;
use crate::turns::{HeadStart, take_turns};

/// The work that exploring gets before the emptiness check has a turn.
const HEAD_START: i64 = 4_000;
/// What is added to it at least, and at most.
const LEAST_FREE_WORK: i64 = 16_000;
const MOST_FREE_WORK: i64 = 500_000;
/// The work of one round of the emptiness check, for each shift.
const ROUND: i64 = 4;
/// The work of one round over a counter.
const COUNTER_ROUND: i64 = 40;

pub(super) fn build(
    tableau: &Tableau,
    runs: Runs,
    shortcuts: Shortcuts,
    budget: &Budget,
) -> Limited<Minimal> {
    let (machine, judgement) = take_turns(
        budget,
        shortcuts,
        HeadStart { charged: HEAD_START, free: free_work(tableau) },
        |budget| explore_first(tableau, runs, shortcuts, budget),
        |budget| check_first(tableau, runs, shortcuts, budget),
    )?;
    machine.minimize(StateId::FIRST, judgement, budget)
}

/// The emptiness check takes a round for each link of a chain of shifts, which goes over the whole
/// chain, and a round for each value of a counter. Exploring may take as long.
fn free_work(tableau: &Tableau) -> i64 {
    let mut chains: Vec<i64> = Vec::with_capacity(tableau.cone.ops.len());
    let mut counted = 0;
    for &op in &tableau.cone.ops {
        if let Op::Within(_, bound) = op {
            counted = counted.max(i64::from(bound));
        }
        let mut longest = 0;
        op.for_each_operand(|operand| longest = longest.max(chains[operand.op()]));
        chains.push(longest + i64::from(matches!(op, Op::Shift(..))));
    }
    let chain = chains[tableau.cone.root.op()];
    MOST_FREE_WORK.min(LEAST_FREE_WORK + ROUND * chain * chain + COUNTER_ROUND * counted)
}

/// Constrains the definitions to the fair valuations. Substitution preserves that, so each residual
/// language has one BDD, and ⊤ and ⊥ are the constants.
fn check_first(
    tableau: &Tableau,
    runs: Runs,
    shortcuts: Shortcuts,
    budget: &Budget,
) -> Limited<(Machine, Judgement)> {
    let bdd = &mut Manager::new(budget);
    let step = tableau.unfold(bdd, Letters::Copies);
    let fair = fair(bdd, tableau, &step, runs, shortcuts)?;
    let mut to_top = Substitution::new(tableau.letters_to_top(bdd));
    let mut prepare = |f| {
        let constrained = bdd.constrain(f, fair);
        bdd.substitute(constrained, &mut to_top)
    };
    let initial = prepare(step.value(tableau.cone.root));
    let definitions = step.definitions.into_iter().map(prepare).collect();
    if let Runs::Finite { empty_passes } = runs {
        return explore_finite(bdd, tableau, initial, definitions, empty_passes);
    }
    let explored = explore_endless(bdd, initial, definitions)?;
    let outcomes = explored.constant_outcomes();
    Ok((explored.machine, Judgement::Endless(outcomes)))
}

/// Explores without the emptiness check, which costs most of the time on everyday formulas. Runs
/// that end never need it. Otherwise a state is undecided if some continuation that ends in one
/// repeated letter satisfies it and another violates it; only a state for which that fails needs
/// the check.
fn explore_first(
    tableau: &Tableau,
    runs: Runs,
    shortcuts: Shortcuts,
    budget: &Budget,
) -> Limited<(Machine, Judgement)> {
    let bdd = &mut Manager::new(budget);
    let step = tableau.unfold(bdd, Letters::OnTop);
    let initial = step.value(tableau.cone.root);
    if let Runs::Finite { empty_passes } = runs {
        return explore_finite(bdd, tableau, initial, step.definitions, empty_passes);
    }
    let explored = explore_endless(bdd, initial, step.definitions)?;
    if let Some(outcomes) = safety::outcomes(&tableau.cone, &explored) {
        return Ok((explored.machine, Judgement::Endless(outcomes)));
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
        let fair = fair(bdd, tableau, &step, runs, shortcuts)?;
        for state in explored.machine.states() {
            if outcomes[state] != Outcome::Open {
                outcomes[state] = Outcome::of(bdd.constrain(explored.states[state], fair));
            }
        }
    }
    bdd.checked((explored.machine, Judgement::Endless(outcomes)))
}

fn explore_endless(bdd: &mut Manager, initial: Bdd, definitions: Vec<Bdd>) -> Limited<Explored> {
    let mut definitions = Substitution::new(definitions);
    explore(bdd, initial, |bdd, residual| bdd.substitute(residual, &mut definitions))
}

fn explore_finite(
    bdd: &mut Manager,
    tableau: &Tableau,
    initial: Bdd,
    mut definitions: Vec<Bdd>,
    empty_passes: bool,
) -> Limited<(Machine, Judgement)> {
    // The spare variable stands for the whole formula, before the first step.
    let start = bdd.var(Var::after(SPARE));
    definitions[SPARE] = initial;
    let mut definitions = Substitution::new(definitions);
    let Explored { machine, states } =
        explore_residuals(bdd, start, |bdd, residual| bdd.substitute(residual, &mut definitions))?;
    let at_end = |var: Var| tableau.resting_value(var.pair());
    let mut passes: Vec<_> =
        states.iter().map(|&residual| bdd.evaluate(residual, at_end)).collect();
    passes[StateId::FIRST] = empty_passes;
    Ok((machine, Judgement::Finite(passes)))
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
