//! Leaves out the conjuncts that only wait, such as `G(a -> F b)`.
//!
//! `n` of them have up to `2^n` residual languages, even where no verdict depends on which are
//! pending. Each holds on every run in which its *goals*, here `b`, come again and again. So if the
//! rest is a safety formula that always leaves a way to each goal, they make no prefix bad. And if
//! one of them can be broken whatever has happened, no prefix is good.

use super::safety;
use super::split;
use super::tableau::{Letters, Tableau};
use super::terms::{Direction, Op, Term, Terms};
use crate::alphabet::Alphabet;
use crate::bdd::{Bdd, Manager, Substitution, Var};
use crate::limits::{Budget, Limited};
use crate::machine::{Link, Minimal, NodeId, Outcome, Reaching};

/// How far below a conjunct its goals are looked for. Terms are shared, so this bounds the search.
const MAX_DEPTH: usize = 8;

/// A conjunction over endless runs, taken apart.
pub(super) struct Responses {
    /// The other conjuncts. It is a safety formula.
    pub rest: Term,
    waiting: Vec<Term>,
    /// They have no temporal operator.
    goals: Vec<Term>,
}

impl Responses {
    /// If more than `few` conjuncts of `root` only wait, and the others never do.
    pub fn find(terms: &mut Terms, root: Term, few: usize) -> Option<Self> {
        let mut waiting = Vec::new();
        let mut others = Vec::new();
        let mut goals = Vec::new();
        for conjunct in split::conjuncts_of(terms, root) {
            if let Some(own) = goals_of(terms, conjunct, MAX_DEPTH) {
                waiting.push(conjunct);
                goals.extend(own);
            } else {
                others.push(conjunct);
            }
        }
        if waiting.len() <= few {
            return None;
        }
        let rest = terms.all(others);
        safety::is_safety(&terms.cone(rest)).then_some(Self { rest, waiting, goals })
    }

    /// The monitor of the whole from that of the `rest`, if the argument above holds.
    pub fn restore(
        &self,
        rest: Minimal,
        terms: &mut Terms,
        alphabet: &Alphabet,
        budget: &Budget,
    ) -> Limited<Option<Minimal>> {
        let bdd = &mut Manager::new(budget);
        if !self.can_always_fail(terms, alphabet, bdd)? {
            return Ok(None);
        }
        let machine = &rest.machine;
        let reversed = machine.reversed();
        let harmless = harmless_letters(&rest, bdd);
        for &goal in &self.goals {
            let tableau = Tableau::new(terms.cone(goal), alphabet);
            let letters = tableau.unfold(bdd, Letters::OnTop).value(tableau.cone.root);
            let allows_goal = |&root: &Link| bdd.and(harmless[root], letters) != Bdd::FALSE;
            let allowed: Vec<_> = machine.roots.iter().map(allows_goal).collect();
            bdd.check()?;
            budget.spend(machine.links() + tableau.cone.ops.len())?;
            let has_way = Reaching::new(&reversed, allowed.len(), |state| allowed[state]);
            let is_stuck = |state| rest.outcome(state) != Outcome::Bad && !has_way.contains(state);
            if machine.states().any(is_stuck) {
                return Ok(None);
            }
        }
        rest.never_satisfied(budget).map(Some)
    }

    /// Whether one letter, repeated for ever after any prefix, breaks a waiting conjunct.
    fn can_always_fail(
        &self,
        terms: &mut Terms,
        alphabet: &Alphabet,
        bdd: &mut Manager,
    ) -> Limited<bool> {
        for &conjunct in &self.waiting {
            let Some(invariant) = terms.always_operand(conjunct) else { continue };
            let tableau = Tableau::new(terms.cone(invariant), alphabet);
            bdd.budget().spend(tableau.cone.ops.len())?;
            if tableau.has_past() {
                continue;
            }
            let value = tableau.unfold(bdd, Letters::OnTop).value(tableau.cone.root);
            let mut constant_words = Substitution::new(tableau.on_constant_words(bdd));
            if bdd.substitute(value, &mut constant_words) != Bdd::TRUE {
                return bdd.checked(true);
            }
        }
        Ok(false)
    }
}

/// Goals such that `term` holds at every step of a run in which each comes infinitely often.
fn goals_of(terms: &Terms, term: Term, depth: usize) -> Option<Vec<Term>> {
    let below = |operand| goals_of(terms, operand, depth.checked_sub(1)?);
    match (terms.ops[term.op()], term.is_negated()) {
        (Op::Until(Direction::Future, held, goal), false)
            if held == Term::TRUE && !terms.is_temporal(goal) =>
        {
            Some(vec![goal])
        }
        (Op::Until(Direction::Future, _, last) | Op::Shift(Direction::Future, last), negated) => {
            below(last.negated_if(negated))
        }
        (Op::And(a, b), false) => Some([below(a)?, below(b)?].concat()),
        (Op::And(a, b), true) => below(!b).or_else(|| below(!a)),
        _ => None,
    }
}

/// For each link of `monitor`, the letters that do not lead from there to a violation.
fn harmless_letters(monitor: &Minimal, bdd: &mut Manager) -> Vec<Bdd> {
    let machine = &monitor.machine;
    let mut harmless = vec![Bdd::FALSE; machine.links()];
    for state in machine.states() {
        harmless[Link::state(state)] = Bdd::constant(monitor.outcome(state) != Outcome::Bad);
    }
    for id in NodeId::all(machine.nodes.len()) {
        let node = machine.nodes[id];
        let is_set = bdd.var(Var::letter(node.bit));
        harmless[Link::node(id)] = bdd.ite(is_set, harmless[node.high], harmless[node.low]);
    }
    harmless
}
