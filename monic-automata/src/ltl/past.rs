//! The monitor of a formula with past operators.
//!
//! A past operator around a future one leaves its fact open until the future is known. So a
//! residual is the set of fair valuations that the prefix allows, with one more variable that says
//! whether the formula then holds: the subsets of both Büchi automata in one BDD.

use super::fair::fair;
use super::runs::Runs;
use super::tableau::{Letters, Meaning, SPARE, Tableau};
use super::terms::Direction;
use crate::bdd::{Bdd, Manager, Pair, Quantifier, Substitution, Var};
use crate::limits::{Budget, Limited};
use crate::machine::{Explored, Judgement, Machine, Minimal, StateId, explore, explore_residuals};
use crate::settings::Shortcuts;

pub(super) fn build(
    tableau: &Tableau,
    runs: Runs,
    shortcuts: Shortcuts,
    budget: &Budget,
) -> Limited<Minimal> {
    let bdd = &mut Manager::new(budget);
    let step = tableau.unfold(bdd, Letters::Copies);
    let fair = fair(bdd, tableau, &step, runs, shortcuts)?;
    let (mut stepper, initial) = Stepper::new(bdd, tableau, fair, shortcuts);
    let (machine, judgement) = match runs {
        Runs::Endless => {
            let explored = explore(bdd, initial, |bdd, allowed| stepper.unfold(bdd, allowed))?;
            let outcomes = explored.constant_outcomes();
            (explored.machine, Judgement::Endless(outcomes))
        }
        Runs::Finite { empty_passes } => {
            explore_finite(bdd, tableau, stepper, initial, empty_passes)?
        }
    };
    machine.minimize(StateId::FIRST, judgement, budget)
}

fn explore_finite(
    bdd: &mut Manager,
    tableau: &Tableau,
    mut stepper: Stepper,
    initial: Bdd,
    empty_passes: bool,
) -> Limited<(Machine, Judgement)> {
    // No set of valuations holds this variable, so it can stand for the start.
    let start = bdd.var(Var::before(SPARE));
    let Explored { machine, states } = explore_residuals(bdd, start, |bdd, allowed| {
        if allowed == start { initial } else { stepper.unfold(bdd, allowed) }
    })?;
    // Of the allowed valuations, exactly one has its future facts at rest.
    let at_end = tableau.at_end(bdd);
    let passing = bdd.and(at_end, stepper.holds);
    let mut passes: Vec<_> =
        states.iter().map(|&allowed| bdd.and(allowed, passing) != Bdd::FALSE).collect();
    passes[StateId::FIRST] = empty_passes;
    bdd.checked((machine, Judgement::Finite(passes)))
}

/// Carries a set of allowed valuations over one step.
struct Stepper {
    /// The variable that says whether the formula holds.
    holds: Bdd,
    fair: Bdd,
    /// The same boundary is "after" one step and "before" the next. This says what its facts are,
    /// as the next step sees them.
    across: Substitution,
    /// For each past fact, that it has its defined value after the step.
    updates: Vec<Bdd>,
    /// The past facts before the step.
    old_facts: Quantifier,
    /// All that a state speaks of beside its past facts; or nothing, if no known past is looked for.
    beside_past: Option<Quantifier>,
}

impl Stepper {
    /// Also gives the initial state.
    fn new(bdd: &mut Manager, tableau: &Tableau, fair: Bdd, shortcuts: Shortcuts) -> (Self, Bdd) {
        let step = tableau.unfold(bdd, Letters::OnTop);
        let holds = bdd.var(Var::after(SPARE));
        let is_past =
            |&pair: &Pair| matches!(tableau.meanings[pair], Meaning::Fact(Direction::Past, _));
        let past_facts: Vec<_> = tableau.pairs().filter(is_past).collect();

        let mut across = step.definitions.clone();
        across[SPARE] = holds;
        let mut updates = Vec::new();
        let mut start = Vec::new();
        for &pair in &past_facts {
            let before = bdd.var(Var::before(pair));
            let after = bdd.var(Var::after(pair));
            across[pair] = before;
            updates.push(bdd.iff(after, step.definitions[pair]));
            start.push(if tableau.resting_value(pair) { before } else { !before });
        }
        start.push(bdd.iff(holds, step.value(tableau.cone.root)));
        let start = bdd.all(&start);

        let old_facts = Quantifier::new(past_facts.into_iter().map(Var::before));
        let others = tableau.pairs().filter(|pair| !is_past(pair)).map(Var::after);
        let beside_past = shortcuts.use_known_past.then(|| Quantifier::new(others));
        let across = Substitution::new(across);
        let mut stepper = Self { holds, fair, across, updates, old_facts, beside_past };
        let initial = stepper.update_past(bdd, start);
        let initial = stepper.decided(bdd, initial).unwrap_or(initial);
        (stepper, initial)
    }

    /// For each letter, the valuations that are allowed after it; or a constant, once decided.
    fn unfold(&mut self, bdd: &mut Manager, allowed: Bdd) -> Bdd {
        if allowed.is_constant() {
            return allowed;
        }
        if let Some(constant) = self.decided(bdd, allowed) {
            return constant;
        }
        let known = self.known_past(bdd, allowed);
        let allowed = bdd.substitute(allowed, &mut self.across);
        match known {
            Some(known) => self.update_known_past(bdd, allowed, known),
            None => self.update_past(bdd, allowed),
        }
    }

    /// The past facts before the next step, if each has one value. They do unless a past operator
    /// stands around a future one.
    fn known_past(&mut self, bdd: &mut Manager, allowed: Bdd) -> Option<Bdd> {
        let past = bdd.exists(allowed, self.beside_past.as_mut()?);
        let is_known = bdd.literals(past) == Some(self.updates.len());
        is_known.then(|| bdd.substitute(past, &mut self.across))
    }

    /// As [`Self::update_past`]. Filling in the `known` values leaves nothing to quantify.
    fn update_known_past(&mut self, bdd: &mut Manager, allowed: Bdd, known: Bdd) -> Bdd {
        let updated = self.updated(bdd, known);
        let allowed = bdd.constrain(allowed, known);
        let new = bdd.and(allowed, updated);
        bdd.and(new, self.fair)
    }

    /// All updates, as far as they matter within `care`. With the old values fixed first, each is
    /// small.
    fn updated(&self, bdd: &mut Manager, care: Bdd) -> Bdd {
        let updates: Vec<_> =
            self.updates.iter().map(|&update| bdd.constrain(update, care)).collect();
        bdd.all(&updates)
    }

    /// Trades the past facts before the step for those after it.
    fn update_past(&mut self, bdd: &mut Manager, allowed: Bdd) -> Bdd {
        let updated = self.updated(bdd, allowed);
        let old_and_new = bdd.and(allowed, updated);
        let new = bdd.exists(old_and_new, &mut self.old_facts);
        bdd.and(new, self.fair)
    }

    /// The constant for a set whose valuations all agree on `holds`. No other state is a constant.
    fn decided(&self, bdd: &mut Manager, allowed: Bdd) -> Option<Bdd> {
        if bdd.and(allowed, self.holds) == Bdd::FALSE {
            Some(Bdd::FALSE)
        } else if bdd.and(allowed, !self.holds) == Bdd::FALSE {
            Some(Bdd::TRUE)
        } else {
            None
        }
    }
}
