//! The monitor of a state machine.
//!
//! Reports name the state that a run is in, so two undecided states are never merged, even if no
//! run can tell them apart.

use crate::alphabet::Alphabet;
use crate::bdd::{Bdd, Manager, Var};
use crate::limits::{Budget, Limited, with_stack};
use crate::machine::{Explored, Judgement, Minimal, StateId, explore_residuals};
use crate::moves;
use crate::settings::Settings;
use crate::syntax::automaton::AutomatonState;
use crate::syntax::state_machine::StateMachine;
use crate::syntax::tree::Tree;

/// The monitor, and the name of each of its undecided states. No guards of one state overlap.
pub(crate) fn build(
    tree: &Tree,
    written: &StateMachine,
    alphabet: &Alphabet,
    settings: &Settings,
    budget: &Budget,
) -> Limited<(Minimal, Vec<String>)> {
    with_stack(alphabet.bits(), || {
        let bdd = &mut Manager::new(budget);
        let guards = moves::guards(bdd, tree, alphabet);
        // A residual is the variable of one state, or false after a step that has no edge.
        let residual = |bdd: &mut Manager, state| bdd.var(Var::after(moves::pair(state)));
        let state_of = |bdd: &Manager, residual: Bdd| {
            if residual == Bdd::FALSE { None } else { Some(moves::state(bdd.top(residual))) }
        };
        let start = residual(bdd, StateMachine::START);
        let Explored { machine, states } = explore_residuals(bdd, start, |bdd, from| {
            let Some(from) = state_of(bdd, from) else { return Bdd::FALSE };
            let mut options = Vec::new();
            for edge in &written.states[from].edges {
                let to = residual(bdd, edge.to);
                options.push(bdd.and(guards[edge.guard], to));
            }
            bdd.any(options)
        })?;
        let origins: Vec<Option<AutomatonState>> =
            states.iter().map(|&residual| state_of(bdd, residual)).collect();

        let judgement = if settings.finite {
            let any_will_do = written.first_final_mark().is_none();
            let may_end =
                |state: AutomatonState| any_will_do || written.states[state].final_mark.is_some();
            Judgement::Finite(origins.iter().map(|origin| origin.is_some_and(may_end)).collect())
        } else {
            let stuck = machine.states().find(|&state| origins[state].is_none());
            Judgement::Endless(machine.outcomes_by_sink(stuck, false))
        };
        let (minimal, undecided) = machine.merge_sinks(StateId::FIRST, judgement);
        let name = |&state: &StateId| {
            let origin = origins[state].expect("a run that is stuck is decided");
            written.states[origin].name.clone()
        };
        Ok((minimal, undecided.iter().map(name).collect()))
    })
}
