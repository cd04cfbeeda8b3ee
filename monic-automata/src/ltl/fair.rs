//! The emptiness check: which valuations of the tableau's facts some word has.

use super::runs::Runs;
use super::tableau::{Meaning, Tableau, Unfolding};
use super::terms::{Direction, Op, OpId, Term};
use crate::bdd::{Bdd, Manager, Pair, Quantifier, Var};
use crate::graph::Groups;
use crate::limits::Limited;
use crate::settings::Shortcuts;

struct Fact {
    pair: Pair,
    direction: Direction,
    op: OpId,
    /// Facts of different groups share no letter bit, so they do not constrain one another.
    group: OpId,
}

/// The fair valuations, over the "after" variables. `step` is over the letter's copies.
///
/// Each group of facts gets its own, much smaller, fixpoint.
pub(super) fn fair(
    bdd: &mut Manager,
    tableau: &Tableau,
    step: &Unfolding,
    runs: Runs,
    shortcuts: Shortcuts,
) -> Limited<Bdd> {
    let is_copy = |&pair: &Pair| matches!(tableau.meanings[pair], Meaning::LetterCopy(_));
    let mut letters = Quantifier::new(tableau.pairs().filter(is_copy).map(Var::after));
    let mut parts = Vec::new();
    for group in facts_by_group(tableau, runs, shortcuts).chunk_by(|a, b| a.group == b.group) {
        let mut equations = Vec::with_capacity(group.len());
        let mut promises = Vec::new();
        for &Fact { pair, direction, op, .. } in group {
            let defined = match direction {
                Direction::Future => bdd.var(Var::before(pair)),
                Direction::Past => bdd.var(Var::after(pair)),
            };
            equations.push(bdd.iff(defined, step.definitions[pair]));
            if let Op::Until(Direction::Future, _, goal) = tableau.cone.ops[op] {
                promises.push(bdd.or(!step.value(Term::of(op)), step.value(goal)));
            }
        }
        let labelled = bdd.all(&equations);
        let transitions = Transitions { labelled, unlabelled: bdd.exists(labelled, &mut letters) };
        parts.push(match runs {
            Runs::Endless => transitions.emerson_lei(bdd, &promises, shortcuts)?,
            // The end keeps every promise, for no `U` holds there.
            Runs::Finite { .. } => {
                let at_end = tableau.at_end(bdd);
                bdd.reaching(transitions.unlabelled, at_end, Bdd::TRUE)?
            }
        });
    }
    let fair = bdd.all(&parts);
    bdd.checked(fair)
}

fn facts_by_group(tableau: &Tableau, runs: Runs, shortcuts: Shortcuts) -> Vec<Fact> {
    let mut facts = Vec::with_capacity(tableau.meanings.len());
    for pair in tableau.pairs() {
        if let Meaning::Fact(direction, op) = tableau.meanings[pair] {
            facts.push(Fact { pair, direction, op, group: OpId::FALSE });
        }
    }
    // All events share the bits of the letter, and over runs that end all facts share the end.
    if shortcuts.group_fairness && !tableau.alphabet.is_events() && runs == Runs::Endless {
        let mut groups = independent_ops(tableau);
        for fact in &mut facts {
            fact.group = groups.find(fact.op);
        }
        facts.sort_by_key(|fact| fact.group);
    }
    facts
}

/// Joins each temporal operator with everything under it.
fn independent_ops(tableau: &Tableau) -> Groups<OpId> {
    let ops = &tableau.cone.ops;
    let mut groups = Groups::new(ops.len());
    let mut under_temporal = vec![false; ops.len()];
    for id in tableau.cone.ids().rev() {
        if under_temporal[id] || ops[id].is_temporal() {
            ops[id].for_each_operand(|operand| {
                if !operand.is_constant() {
                    under_temporal[operand.op()] = true;
                    groups.join(id, operand.op());
                }
            });
        }
    }
    groups
}

/// How the facts before a step and after it go together.
struct Transitions {
    /// With the letter of the step.
    labelled: Bdd,
    /// For some letter.
    unlabelled: Bdd,
}

impl Transitions {
    /// The valuations with an infinite path that keeps each promise infinitely often.
    ///
    /// The candidates are closed under predecessors throughout, so no search needs to be confined
    /// to them.
    fn emerson_lei(
        &self,
        bdd: &mut Manager,
        promises: &[Bdd],
        shortcuts: Shortcuts,
    ) -> Limited<Bdd> {
        let mut candidates = self.drop_dead_ends(bdd, Bdd::TRUE)?;
        // A search per promise takes quadratic time; often one step can keep them all.
        if promises.len() > shortcuts.join_promises_above {
            let all = bdd.all(promises);
            if self.can_keep(bdd, candidates, all)? == candidates {
                return Ok(candidates);
            }
        }
        let mut kept_in_a_row = 0;
        for &promise in promises.iter().cycle() {
            let keeping = self.can_keep(bdd, candidates, promise)?;
            if keeping == candidates {
                kept_in_a_row += 1;
            } else {
                candidates = self.drop_dead_ends(bdd, keeping)?;
                kept_in_a_row = 0;
            }
            if kept_in_a_row == promises.len() {
                break;
            }
        }
        Ok(candidates)
    }

    /// The `candidates` with a path to a step that keeps `promise` and leads to a candidate.
    fn can_keep(&self, bdd: &mut Manager, candidates: Bdd, promise: Bdd) -> Limited<Bdd> {
        let kept = bdd.and(candidates, promise);
        let keeping = bdd.preimage(self.labelled, kept);
        bdd.reaching(self.unlabelled, keeping, candidates)
    }

    fn drop_dead_ends(&self, bdd: &mut Manager, mut candidates: Bdd) -> Limited<Bdd> {
        loop {
            bdd.check()?;
            let narrower = bdd.preimage(self.unlabelled, candidates);
            if narrower == candidates {
                return Ok(candidates);
            }
            candidates = narrower;
        }
    }
}
