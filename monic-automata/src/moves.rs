//! An input automaton's edges, with their labels as BDDs.

use std::collections::HashMap;

use crate::alphabet::Alphabet;
use crate::bdd::{Bdd, Manager, Pair, Var};
use crate::limits::Limited;
use crate::syntax::automaton::{Automaton, AutomatonState, Mark};
use crate::syntax::operator::Infix;
use crate::syntax::tree::{Expr, Tree};

/// An edge that some letter can take.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Move<'a> {
    pub guard: Bdd,
    pub to: AutomatonState,
    pub marks: &'a [Mark],
}

/// For each expression of `tree`, the letters in which it holds. That has no meaning for one with
/// a temporal operator.
pub(crate) fn guards(bdd: &mut Manager, tree: &Tree, alphabet: &Alphabet) -> Vec<Bdd> {
    let mut guards: Vec<Bdd> = Vec::with_capacity(tree.exprs.len());
    for (expr, _) in &tree.exprs {
        let mut operands = Vec::new();
        expr.for_each_operand(|operand| operands.push(guards[operand]));
        guards.push(match *expr {
            _ if expr.is_temporal() => Bdd::TRUE,
            Expr::Constant(value) => Bdd::constant(value),
            Expr::Atom(atom) => alphabet.holds(bdd, atom, Var::letter),
            Expr::Prefix(..) => !operands[0],
            Expr::Infix(Infix::Implies, ..) => bdd.or(!operands[0], operands[1]),
            Expr::Infix(..) => bdd.iff(operands[0], operands[1]),
            Expr::Chain(Infix::And, _) => bdd.all(&operands),
            Expr::Chain(Infix::Or, _) => bdd.any(operands),
            Expr::Chain(..) => {
                operands.into_iter().fold(Bdd::FALSE, |sum, next| bdd.xor(sum, next))
            }
        });
    }
    guards
}

/// Each state's edges.
pub(crate) fn moves<'a>(
    bdd: &mut Manager,
    tree: &Tree,
    automaton: &'a Automaton,
    alphabet: &Alphabet,
) -> Limited<Vec<Vec<Move<'a>>>> {
    let guards = guards(bdd, tree, alphabet);
    let mut moves = vec![Vec::new(); automaton.states];
    for edge in &automaton.edges {
        let guard = guards[edge.label];
        if guard != Bdd::FALSE {
            moves[edge.from].push(Move { guard, to: edge.to, marks: &edge.marks });
        }
    }
    bdd.checked(moves)
}

/// Sends edges to the first of states that have the same edges, and are both final or both not.
/// Otherwise `(a | b | c)*` would have a subset for each set of its names. Merging can make more
/// twins, so it is done a few times.
pub(crate) fn merge_twins(
    bdd: &mut Manager,
    moves: &mut [Vec<Move>],
    is_final: impl Fn(AutomatonState) -> bool,
) -> Limited<()> {
    const ROUNDS: usize = 4;
    join_parallel(bdd, moves)?;
    for _ in 0..ROUNDS {
        let mut first_with_moves = HashMap::new();
        let mut twins = Vec::with_capacity(moves.len());
        for state in AutomatonState::all(moves.len()) {
            let key = (&moves[state], is_final(state));
            twins.push(*first_with_moves.entry(key).or_insert(state));
        }
        if moves.iter().flatten().all(|m| twins[m.to] == m.to) {
            break;
        }
        for m in moves.iter_mut().flatten() {
            m.to = twins[m.to];
        }
        join_parallel(bdd, moves)?;
    }
    bdd.check()
}

/// Joins edges that differ only in their guards, and sorts each state's edges.
fn join_parallel(bdd: &mut Manager, moves: &mut [Vec<Move>]) -> Limited<()> {
    for moves in moves {
        bdd.budget().spend(moves.len())?;
        moves.sort_by_key(|m| (m.to, m.marks));
        let parallel = moves.chunk_by(|a, b| a.to == b.to && a.marks == b.marks);
        *moves = parallel
            .map(|same| Move { guard: bdd.any(same.iter().map(|m| m.guard)), ..same[0] })
            .collect();
    }
    Ok(())
}

/// The position of the first of `guards` that shares a letter with an earlier one.
pub(crate) fn first_overlap(bdd: &mut Manager, guards: impl Iterator<Item = Bdd>) -> Option<usize> {
    let mut taken = Bdd::FALSE;
    for (position, guard) in guards.enumerate() {
        if bdd.and(taken, guard) != Bdd::FALSE {
            return Some(position);
        }
        taken = bdd.or(taken, guard);
    }
    None
}

/// The pair whose variables say whether `state` accepts the rest of the run.
pub(crate) fn pair(state: AutomatonState) -> Pair {
    Pair(state.0)
}

/// The state that a variable of its [`pair`] stands for.
pub(crate) fn state(var: Var) -> AutomatonState {
    AutomatonState(var.pair().0)
}

/// For each state, what it accepts, by the letter and the `values` of the states that it leads to.
pub(crate) fn definitions(bdd: &mut Manager, moves: &[Vec<Move>], values: &[Bdd]) -> Vec<Bdd> {
    let mut definitions = Vec::with_capacity(moves.len());
    for moves in moves {
        let options: Vec<_> = moves.iter().map(|m| bdd.and(m.guard, values[m.to])).collect();
        definitions.push(bdd.any(options));
    }
    definitions
}
