//! Finds rules of which every run makes one report.
//!
//! The product of all monitors would be far too large. So the search takes a run that a few of them
//! allow, adds one that this run violates, and repeats. It ends with a run that all allow, or with a
//! few monitors that allow none.

use std::collections::{HashMap, HashSet};

use monic_runtime::Verdict;

use super::{Member, MemberId, shrink};
use crate::bdd::{Bdd, Bit, Letter, Manager, Var};
use crate::limits::{Budget, Limited, with_stack};
use crate::machine::StateId;
use crate::monitor::MinimalMonitor;

/// The work that one group of related rules may take.
const WORK_PER_GROUP: i64 = 500_000;
/// What handling one monitor's state costs, in the budget's units.
const STATE_WORK: usize = 4;

pub(super) fn conflict(
    members: &[Member],
    groups: &[Vec<MemberId>],
    runs_end: bool,
) -> Option<Vec<MemberId>> {
    let budget = Budget::for_advice();
    for group in groups {
        let bits = group.iter().map(|&id| members[id].1.alphabet().names().len()).sum();
        let found = budget.attempt(WORK_PER_GROUP, |trial| {
            with_stack(bits, || Search::new(members, group, runs_end, trial).conflict(group))
        });
        // One rule alone may allow no run but that of no steps, which is no conflict.
        if let Some(Some(at_fault)) = found.ok()?
            && at_fault.len() > 1
        {
            return Some(at_fault);
        }
    }
    None
}

/// Letters over the variables that the monitors share.
struct Run {
    prefix: Vec<Letter>,
    /// Repeats for ever. It is empty if the run ends.
    cycle: Vec<Letter>,
}

/// A state of each of some monitors.
type States = Vec<StateId>;

/// A place on the path of the depth-first search.
struct Visit {
    states: States,
    /// Where a step can lead from here, and by which letter.
    untried: Vec<(States, Letter)>,
}

struct Search<'a> {
    members: &'a [Member<'a>],
    runs_end: bool,
    bdd: Manager<'a>,
    /// For each member of the group, the bits of its letter as functions of the shared variables.
    bits: HashMap<MemberId, Vec<Bdd>>,
}

impl<'a> Search<'a> {
    fn new(members: &'a [Member], group: &[MemberId], runs_end: bool, budget: &'a Budget) -> Self {
        let mut bdd = Manager::new(budget);
        let mut shared = HashMap::new();
        let mut bits = HashMap::new();
        for &id in group {
            let alphabet = members[id].1.alphabet();
            // Outputs of the same name can differ from rule to rule.
            let key = |position: usize| {
                (&alphabet.names()[position], alphabet.is_output(position).then_some(id))
            };
            for position in alphabet.events().len()..alphabet.names().len() {
                let fresh = Bit::new(alphabet.event_bits() + shared.len());
                shared.entry(key(position)).or_insert(fresh);
            }
            let var = |position: usize| Var::letter(shared[&key(position)]);
            bits.insert(id, alphabet.embedded(&mut bdd, var));
        }
        Self { members, runs_end, bdd, bits }
    }

    fn monitor(&self, id: MemberId) -> &'a MinimalMonitor {
        self.members[id].1
    }

    fn conflict(&mut self, group: &[MemberId]) -> Limited<Option<Vec<MemberId>>> {
        let mut chosen = Vec::new();
        let mut known_bits = HashSet::new();
        while let Some(run) = self.run_that_suits(&chosen)? {
            let mut violated = Vec::new();
            for &id in group {
                if !self.allows(id, &run)? {
                    violated.push(id);
                }
            }
            // One that brings new names is easily appeased, and leads on to further rules.
            let new_bits = |id: &MemberId| {
                self.bits[id].iter().filter(|&bit| !known_bits.contains(bit)).count()
            };
            let Some(id) = violated.into_iter().min_by_key(new_bits) else { return Ok(None) };
            known_bits.extend(self.bits[&id].iter().copied());
            chosen.push(id);
        }
        Ok(Some(shrink(chosen, |rest| matches!(self.run_that_suits(rest), Ok(None)))))
    }

    /// Whether a monitor stays silent if the run ends in `state`.
    fn may_end(&self, id: MemberId, state: StateId) -> bool {
        let monitor = self.monitor(id);
        if monitor.is_finite() {
            monitor.passes_at_end(state)
        } else {
            monitor.verdict(state) != Verdict::False
        }
    }

    fn allows(&self, id: MemberId, run: &Run) -> Limited<bool> {
        let mut state = self.follow(id, self.monitor(id).initial(), &run.prefix)?;
        let mut seen = HashSet::new();
        while !run.cycle.is_empty() && seen.insert(state) {
            state = self.follow(id, state, &run.cycle)?;
        }
        Ok(self.may_end(id, state))
    }

    fn follow(&self, id: MemberId, mut state: StateId, letters: &[Letter]) -> Limited<StateId> {
        self.bdd.budget().spend(STATE_WORK * letters.len())?;
        let machine = &self.monitor(id).minimal.machine;
        let bits = &self.bits[&id];
        for letter in letters {
            state = machine.next(state, |bit| self.bdd.allows(bits[bit], letter));
        }
        Ok(state)
    }

    /// A run of at least one step that all `chosen` monitors allow.
    fn run_that_suits(&mut self, chosen: &[MemberId]) -> Limited<Option<Run>> {
        let start: States = chosen.iter().map(|&id| self.monitor(id).initial()).collect();
        // For each combination that was reached, its position on the path while it is there.
        let mut depths = HashMap::from([(start.clone(), Some(0))]);
        let mut path = vec![self.visit(chosen, start)?];
        let mut letters = Vec::new();
        while let Some(visit) = path.last_mut() {
            let Some((states, letter)) = visit.untried.pop() else {
                depths.insert(std::mem::take(&mut visit.states), None);
                path.pop();
                letters.pop();
                continue;
            };
            letters.push(letter);
            let may_end = |(&id, &state)| self.may_end(id, state);
            if self.runs_end && chosen.iter().zip(&states).all(may_end) {
                return Ok(Some(Run { prefix: letters, cycle: Vec::new() }));
            }
            match depths.get(&states) {
                Some(&Some(depth)) if !self.runs_end => {
                    let cycle = letters.split_off(depth);
                    return Ok(Some(Run { prefix: letters, cycle }));
                }
                Some(_) => drop(letters.pop()),
                None => {
                    depths.insert(states.clone(), Some(path.len()));
                    path.push(self.visit(chosen, states)?);
                }
            }
        }
        Ok(None)
    }

    /// Finds the steps from `states` that violate no monitor.
    fn visit(&mut self, chosen: &[MemberId], states: States) -> Limited<Visit> {
        let mut joint = vec![(States::new(), Bdd::TRUE)];
        for (&id, &state) in chosen.iter().zip(&states) {
            let monitor = self.monitor(id);
            let mut moves = monitor.moves(state, &mut self.bdd, &self.bits[&id])?;
            moves.retain(|&(target, _)| monitor.verdict(target) != Verdict::False);
            self.bdd.budget().spend(STATE_WORK * joint.len() * moves.len())?;
            for (targets, letters) in std::mem::take(&mut joint) {
                for &(target, guard) in &moves {
                    let both = self.bdd.and(letters, guard);
                    if both != Bdd::FALSE {
                        joint.push(([&targets[..], &[target]].concat(), both));
                    }
                }
            }
            self.bdd.check()?;
        }
        let mut untried: Vec<_> =
            joint.into_iter().map(|(to, letters)| (to, self.bdd.some_letter(letters))).collect();
        // The letter in which the least happens is tried first, as it troubles the fewest rules.
        untried.sort_by_key(|(_, letter)| std::cmp::Reverse(letter.len()));
        Ok(Visit { states, untried })
    }
}
