//! The construction from ω-automata, which regular expressions also take.
//!
//! A prefix is bad when no state that it reaches has an accepting run. It is good when those states
//! together accept every word: an analysis of [`cycles`] tells that for a deterministic automaton,
//! and [`safra`] for any other.

mod cycles;
mod safra;

use std::collections::HashMap;

use crate::alphabet::Alphabet;
use crate::bdd::{Bdd, Manager, Substitution, Var};
use crate::diagnostic::Diagnostic;
use crate::graph::Graph;
use crate::limits::{Budget, Limited, with_stack};
use crate::machine::{Minimal, explore};
use crate::syntax::automaton::{Acceptance, Automaton, EdgeSet};
use crate::syntax::tree::{Expr, Infix, Tree};
use cycles::Arc;

/// An edge that some letter can take.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Move<'a> {
    guard: Bdd,
    to: u32,
    marks: &'a [u32],
}

/// `None` if the automaton is [`unsupported`].
pub(crate) fn build(
    tree: &Tree,
    automaton: &Automaton,
    alphabet: &Alphabet,
    budget: &Budget,
) -> Limited<Option<Minimal>> {
    with_stack(automaton.states + alphabet.bits() + automaton.acceptance.size(), || {
        let bdd = &mut Manager::new(budget);
        let mut moves = moves(bdd, tree, automaton, alphabet)?;
        merge_twins(bdd, &mut moves)?;
        let deterministic = is_deterministic(bdd, &automaton.starts, &moves)?;
        let buchi_sets = automaton.acceptance.buchi_sets();
        if !deterministic && buchi_sets.is_none() {
            return Ok(None);
        }
        let values = state_values(bdd, &moves, &automaton.acceptance)?;

        // A set of states is the disjunction of their variables.
        let definition = |moves: &Vec<Move>| {
            let options: Vec<_> =
                moves.iter().map(|m| bdd.and(m.guard, values[m.to as usize])).collect();
            bdd.any(options)
        };
        let mut definitions = Substitution::new(moves.iter().map(definition).collect());
        let starts = bdd.any(automaton.starts.iter().map(|&start| values[start as usize]));
        let initial = bdd.compose(starts, &mut definitions);
        let explored = explore(bdd, initial, |bdd, subset| bdd.compose(subset, &mut definitions))?;
        let mut outcomes: Vec<_> =
            explored.states.iter().map(|state| state.as_constant()).collect();
        if let (false, Some(sets)) = (deterministic, buchi_sets) {
            let live = |state: u32| values[state as usize] != Bdd::FALSE;
            let moves: Vec<Vec<_>> = moves
                .iter()
                .map(|all| all.iter().copied().filter(|m| live(m.to)).collect())
                .collect();
            let starts: Vec<_> =
                automaton.starts.iter().copied().filter(|&start| live(start)).collect();
            safra::mark_universal(
                bdd,
                &safra::Buchi { moves, starts, sets },
                &explored.machine,
                &mut outcomes,
            )?;
        }
        explored.machine.minimize(0, &outcomes, budget).map(Some)
    })
}

pub(crate) fn unsupported(automaton: &Automaton) -> Box<Diagnostic> {
    let mut error = Diagnostic::new("nondeterministic automata are supported only with Büchi or generalised Büchi acceptance")
        .note("this one is nondeterministic, and its acceptance condition is not a conjunction of `Inf`")
        .help("convert it first, for example with Spot's `autfilt --tgba` or `autfilt --deterministic --generic`");
    error.span = automaton.acceptance_span;
    error
}

/// Each state's edges, with their labels as BDDs.
fn moves<'a>(
    bdd: &mut Manager,
    tree: &Tree,
    automaton: &'a Automaton,
    alphabet: &Alphabet,
) -> Limited<Vec<Vec<Move<'a>>>> {
    let mut guards: Vec<Bdd> = Vec::with_capacity(tree.exprs.len());
    for (expr, _) in &tree.exprs {
        let mut operands = Vec::new();
        expr.for_each_operand(|operand| operands.push(guards[operand.0 as usize]));
        guards.push(match expr {
            Expr::Constant(value) => Bdd::constant(*value),
            Expr::Atom(atom) => alphabet.holds(bdd, atom.0, |bdd, bit| bdd.var(Var::letter(bit))),
            // The parsers let no temporal operator into a label.
            Expr::Prefix(..) => !operands[0],
            Expr::Infix(Infix::Implies, ..) => bdd.or(!operands[0], operands[1]),
            Expr::Infix(..) => bdd.iff(operands[0], operands[1]),
            Expr::Chain(Infix::And, _) => bdd.all(&operands),
            Expr::Chain(Infix::Or, _) => bdd.any(operands),
            Expr::Chain(..) => {
                operands.into_iter().fold(Bdd::FALSE, |sum, next| !bdd.iff(sum, next))
            }
        });
    }
    let mut moves = vec![Vec::new(); automaton.states];
    for edge in &automaton.edges {
        let guard = guards[edge.label.0 as usize];
        if guard != Bdd::FALSE {
            moves[edge.from as usize].push(Move { guard, to: edge.to, marks: &edge.marks });
        }
    }
    bdd.check().map(|()| moves)
}

/// Joins edges that differ only in their guards, and sends edges to the first of states that have
/// the same edges. Otherwise `(a | b | c)*` would have a subset for each set of its names.
fn merge_twins(bdd: &mut Manager, moves: &mut [Vec<Move>]) -> Limited<()> {
    const ROUNDS: usize = 4;
    for round in 0..=ROUNDS {
        for moves in &mut *moves {
            bdd.budget().spend(moves.len())?;
            moves.sort_by_key(|m| (m.to, m.marks));
            let parallel = moves.chunk_by(|a, b| (a.to, a.marks) == (b.to, b.marks));
            *moves = parallel
                .map(|same| Move { guard: bdd.any(same.iter().map(|m| m.guard)), ..same[0] })
                .collect();
        }
        let mut first = HashMap::new();
        let twins: Vec<u32> =
            (0..).zip(&*moves).map(|(state, moves)| *first.entry(moves).or_insert(state)).collect();
        if round == ROUNDS || moves.iter().flatten().all(|m| twins[m.to as usize] == m.to) {
            break;
        }
        moves.iter_mut().flatten().for_each(|m| m.to = twins[m.to as usize]);
    }
    bdd.check()
}

fn is_deterministic(bdd: &mut Manager, starts: &[u32], moves: &[Vec<Move>]) -> Limited<bool> {
    let disjoint = |moves: &Vec<Move>| {
        let add = |taken, m: &Move| {
            (bdd.and(taken, m.guard) == Bdd::FALSE).then(|| bdd.or(taken, m.guard))
        };
        moves.iter().try_fold(Bdd::FALSE, add).is_some()
    };
    let deterministic =
        starts.iter().all(|&start| start == starts[0]) && moves.iter().all(disjoint);
    bdd.check().map(|()| deterministic)
}

/// For each state: false if it accepts no word, true if every run from it accepts and none gets
/// stuck, and otherwise its variable. For a deterministic automaton that finds every universal state.
fn state_values(
    bdd: &mut Manager,
    moves: &[Vec<Move>],
    acceptance: &Acceptance,
) -> Limited<Vec<Bdd>> {
    let mut reversed = Graph::new(moves.len(), moves.len());
    let mut arcs = Vec::new();
    for (from, moves) in (0..).zip(moves) {
        for &Move { to, marks, .. } in moves {
            reversed.add(to, from);
            arcs.push(Arc { from, to, marks });
        }
    }
    let live = reversed.reach(cycles::states_on_cycles(&arcs, acceptance, bdd.budget())?);
    let mut failing = cycles::states_on_cycles(&arcs, &acceptance.negated(), bdd.budget())?;
    failing.extend(
        (0..)
            .zip(moves)
            .filter(|(_, moves)| bdd.any(moves.iter().map(|m| m.guard)) != Bdd::TRUE)
            .map(|(state, _)| state),
    );
    let can_fail = reversed.reach(failing);
    let value = |state: usize| match (live[state], can_fail[state]) {
        (false, _) => Bdd::FALSE,
        (true, false) => Bdd::TRUE,
        (true, true) => bdd.var(Var::after(state)),
    };
    let values = (0..moves.len()).map(value).collect();
    bdd.check().map(|()| values)
}

impl Acceptance {
    /// The sets that must each be visited infinitely often, if that is all that it asks.
    fn buchi_sets(&self) -> Option<Vec<EdgeSet>> {
        match self {
            Self::Inf(set) => Some(vec![*set]),
            Self::All(parts) => {
                Some(parts.iter().map(Self::buchi_sets).collect::<Option<Vec<_>>>()?.concat())
            }
            // Nothing is accepted, so no state is live and the sets do not matter.
            Self::Any(parts) if parts.is_empty() => Some(Vec::new()),
            Self::Any(_) | Self::Fin(_) => None,
        }
    }
}
