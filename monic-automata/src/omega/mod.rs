//! The construction from ω-automata, which ω-regular expressions also take.
//!
//! A prefix is bad when no state that it reaches has an accepting run. It is good when those states
//! together accept every word: an analysis of [`cycles`] tells that for a deterministic automaton,
//! and [`universal`] for any other.

mod acceptance;
mod cycles;
mod safra;
mod universal;

use crate::alphabet::Alphabet;
use crate::bdd::{Bdd, Manager, Substitution, Var};
use crate::diagnostic::Diagnostic;
use crate::graph::Graph;
use crate::limits::{Budget, Limited, with_stack};
use crate::machine::{Judgement, Minimal, StateId, explore};
use crate::moves::{self, Move};
use crate::syntax::automaton::{Acceptance, Automaton, AutomatonState};
use crate::syntax::tree::Tree;
use cycles::Arc;
use safra::Buchi;

/// `None` if the automaton is [`unsupported`].
pub(crate) fn build(
    tree: &Tree,
    automaton: &Automaton,
    alphabet: &Alphabet,
    budget: &Budget,
) -> Limited<Option<Minimal>> {
    with_stack(automaton.states + alphabet.bits() + automaton.acceptance.size(), || {
        let bdd = &mut Manager::new(budget);
        let mut moves = moves::moves(bdd, tree, automaton, alphabet)?;
        moves::merge_twins(bdd, &mut moves, |_| false)?;
        let deterministic = is_deterministic(bdd, &automaton.starts, &moves)?;
        let buchi_sets = automaton.acceptance.buchi_sets();
        if !deterministic && buchi_sets.is_none() {
            return Ok(None);
        }

        // A set of states is the disjunction of their values.
        let values = state_values(bdd, &moves, &automaton.acceptance)?;
        let mut definitions = Substitution::new(moves::definitions(bdd, &moves, &values));
        let starts = bdd.any(automaton.starts.iter().map(|&start| values[start]));
        let initial = bdd.substitute(starts, &mut definitions);
        let explored =
            explore(bdd, initial, |bdd, subset| bdd.substitute(subset, &mut definitions))?;
        let mut outcomes = explored.constant_outcomes();
        if !deterministic && let Some(sets) = buchi_sets {
            let mut buchi = Buchi { moves, starts: automaton.starts.clone(), sets };
            buchi.starts.retain(|&start| values[start] != Bdd::FALSE);
            for moves in &mut buchi.moves {
                moves.retain(|m| values[m.to] != Bdd::FALSE);
            }
            universal::mark_universal(bdd, &buchi, &explored.machine, &mut outcomes)?;
        }
        Ok(Some(explored.machine.minimize(StateId::FIRST, Judgement::Endless(outcomes), budget)?))
    })
}

pub(crate) fn unsupported(automaton: &Automaton) -> Box<Diagnostic> {
    let mut error = Diagnostic::new("nondeterministic automata are supported only with Büchi or generalised Büchi acceptance")
        .note("this one is nondeterministic, and its acceptance condition is not a conjunction of `Inf`")
        .help("convert it first, for example with Spot's `autfilt --tgba` or `autfilt --deterministic --generic`");
    error.span = automaton.acceptance_span;
    error
}

fn is_deterministic(
    bdd: &mut Manager,
    starts: &[AutomatonState],
    moves: &[Vec<Move>],
) -> Limited<bool> {
    let has_one_start = starts.iter().all(|&start| start == starts[0]);
    let is_disjoint =
        |moves: &Vec<Move>| moves::first_overlap(bdd, moves.iter().map(|m| m.guard)).is_none();
    let deterministic = has_one_start && moves.iter().all(is_disjoint);
    bdd.checked(deterministic)
}

/// For each state: false if it accepts no word, true if every run from it accepts and none gets
/// stuck, and otherwise its variable. For a deterministic automaton that finds every universal
/// state.
fn state_values(
    bdd: &mut Manager,
    moves: &[Vec<Move>],
    acceptance: &Acceptance,
) -> Limited<Vec<Bdd>> {
    let states = AutomatonState::all(moves.len());
    let mut reversed = Graph::new(moves.len(), moves.len());
    let mut arcs = Vec::new();
    for from in states.clone() {
        for &Move { to, marks, .. } in &moves[from] {
            reversed.add(to, from);
            arcs.push(Arc { from, to, marks });
        }
    }
    let live = reversed.reach(cycles::states_on_cycles(&arcs, acceptance, bdd.budget())?);
    let mut failing = cycles::states_on_cycles(&arcs, &acceptance.negated(), bdd.budget())?;
    for state in states.clone() {
        let can_get_stuck = bdd.any(moves[state].iter().map(|m| m.guard)) != Bdd::TRUE;
        if can_get_stuck {
            failing.push(state);
        }
    }
    let can_fail = reversed.reach(failing);
    let value = |state| match (live[state], can_fail[state]) {
        (false, _) => Bdd::FALSE,
        (true, false) => Bdd::TRUE,
        (true, true) => bdd.var(Var::after(moves::pair(state))),
    };
    let values = states.map(value).collect();
    bdd.checked(values)
}
