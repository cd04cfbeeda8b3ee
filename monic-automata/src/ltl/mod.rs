//! The construction from formulas.
//!
//! The paper builds Büchi automata for φ and ¬φ, checks emptiness per state, determinises both and
//! takes the product. Here one symbolic [`tableau`] is both automata, [`fair`] is the emptiness
//! check, and [`future`] or [`past`] does the subset construction and the product at once.
//!
//! Over runs that end, the same tableau gives a finite automaton, and the emptiness check is only
//! a way to keep its states few.

mod counter;
mod empty_run;
mod fair;
mod future;
mod lower;
mod passing;
mod past;
mod responses;
mod runs;
mod safety;
mod split;
mod tableau;
mod terms;

pub(crate) use empty_run::holds as holds_on_empty_run;

use crate::alphabet::Alphabet;
use crate::limits::{Budget, Limited, MAX_BOUND, with_stack};
use crate::machine::{Minimal, conjunction, exclusive_or};
use crate::settings::{Settings, Shortcuts};
use crate::syntax::tree::{ExprId, Tree};
use responses::Responses;
use runs::Runs;
use split::Split;
use tableau::Tableau;
use terms::{Op, Term, Terms};

/// The part of the work that a try without the [`Responses`] may take.
const RESPONSES_SHARE: i64 = 4;

pub(crate) fn build(
    tree: &Tree,
    root: ExprId,
    alphabet: &Alphabet,
    settings: &Settings,
    budget: &Budget,
) -> Limited<Minimal> {
    let shortcuts = settings.shortcuts;
    let runs = if settings.finite {
        Runs::Finite { empty_passes: empty_run::holds(tree, root) }
    } else {
        Runs::Endless
    };
    let mut terms = Terms::new(shortcuts.rewrite, runs);
    let root = lower::lower(tree, root, &mut terms)?;
    with_stack(recursion_depth(&terms), || {
        Builder { terms: &mut terms, alphabet, shortcuts, budget }.build(root, runs)
    })
}

/// Whether some run that ends passes a formula that has no past operator and no bound in time.
pub(crate) fn can_pass(
    tree: &Tree,
    root: ExprId,
    alphabet: &Alphabet,
    budget: &Budget,
) -> Limited<bool> {
    if empty_run::holds(tree, root) {
        return Ok(true);
    }
    let mut terms = Terms::new(true, Runs::Finite { empty_passes: false });
    let root = lower::lower(tree, root, &mut terms)?;
    with_stack(recursion_depth(&terms), || {
        passing::exists(&Tableau::new(terms.cone(root), alphabet), budget)
    })
}

fn recursion_depth(terms: &Terms) -> usize {
    let counters = terms.ops.iter().filter(|op| matches!(op, Op::Distance(..))).count();
    terms.ops.len() + counters * counter::bits(MAX_BOUND + 1)
}

struct Builder<'a> {
    terms: &'a mut Terms,
    alphabet: &'a Alphabet,
    shortcuts: Shortcuts,
    budget: &'a Budget,
}

impl Builder<'_> {
    fn build(&mut self, root: Term, runs: Runs) -> Limited<Minimal> {
        let cone = self.terms.cone(root);
        self.budget.spend(cone.ops.len())?;
        let temporal = cone.ops.iter().filter(|op| op.is_temporal()).count();
        if runs == Runs::Endless
            && temporal > self.shortcuts.drop_responses_above
            && let Some(minimal) = self.without_responses(root)
        {
            return Ok(minimal);
        }
        // All events share the bits of the letter.
        let worth_splitting = !self.alphabet.is_events() && temporal > self.shortcuts.split_above;
        if worth_splitting && let Some(split) = split::split(self.terms, root, self.budget)? {
            return self.combine(split, runs);
        }
        let tableau = Tableau::new(cone, self.alphabet);
        if tableau.has_past() {
            past::build(&tableau, runs, self.shortcuts, self.budget)
        } else {
            future::build(&tableau, runs, self.shortcuts, self.budget)
        }
    }

    /// A try that fails is not charged, so that it cannot be the cause of a refusal.
    fn without_responses(&mut self, root: Term) -> Option<Minimal> {
        let responses = Responses::find(self.terms, root, self.shortcuts.drop_responses_above)?;
        let work = self.budget.left() / RESPONSES_SHARE;
        let budget = &self.budget.with_work(work);
        let mut builder = Builder { terms: self.terms, budget, ..*self };
        let rest = builder.build(responses.rest, Runs::Endless).ok()?;
        let minimal = responses.restore(rest, self.terms, self.alphabet, budget).ok()??;
        self.budget.spend((work - budget.left()) as usize).ok()?;
        Some(minimal)
    }

    /// The parts judge the empty run in any way that makes the whole judge it as `runs` says.
    fn combine(&mut self, split: Split, runs: Runs) -> Limited<Minimal> {
        match split {
            Split::All(parts) => {
                let parts = parts.into_iter().map(|part| self.build(part, runs));
                conjunction(parts.collect::<Limited<_>>()?, self.budget)
            }
            Split::Not(operand) => {
                self.build(operand, runs.map(|passes| !passes))?.negated(self.budget)
            }
            Split::Xor(a, b) => {
                let left = self.build(a, runs)?;
                let right = self.build(b, runs.map(|_| false))?;
                exclusive_or(&left, &right, self.budget)
            }
        }
    }
}
