//! Boolean combinations of monitors that read disjoint bits of the letter.
//!
//! Their continuations can be chosen independently, so a combination is decided exactly when the
//! three-valued truth table says so. This is false for monitors that share a bit.

use monic_runtime::Verdict;

use super::{Link, Machine, Minimal, Node, Outcome};
use crate::interner::Interner;
use crate::limits::{Budget, Limited};

impl Minimal {
    pub fn negated(&self, budget: &Budget) -> Limited<Self> {
        self.relabelled(|value| Some(!value), budget)
    }

    fn relabelled(&self, relabel: impl Fn(bool) -> Outcome, budget: &Budget) -> Limited<Self> {
        let outcomes: Vec<_> =
            (0..self.verdicts.len()).map(|state| self.outcome(state).and_then(&relabel)).collect();
        self.machine.minimize(self.initial, &outcomes, budget)
    }
}

pub(crate) fn conjunction(mut parts: Vec<Minimal>, budget: &Budget) -> Limited<Minimal> {
    if parts.iter().any(|part| part.outcome(part.initial) == Some(false)) {
        return Ok(Minimal::constant(Verdict::False));
    }
    // If one part is never satisfied, it does not matter which of the others are.
    let satisfiable = |part: &Minimal| part.verdicts.contains(&Verdict::True);
    if !parts.iter().all(satisfiable) {
        for part in parts.iter_mut().filter(|part| satisfiable(part)) {
            *part = part.relabelled(|value| (!value).then_some(false), budget)?;
        }
    }
    balanced_conjunction(&parts, budget)
}

fn balanced_conjunction(parts: &[Minimal], budget: &Budget) -> Limited<Minimal> {
    if let [only] = parts {
        return Ok(only.clone());
    }
    let (left, right) = parts.split_at(parts.len() / 2);
    let and =
        |a: Outcome, b| if a == Some(false) || b == Some(false) { Some(false) } else { a.and(b) };
    product(
        &balanced_conjunction(left, budget)?,
        &balanced_conjunction(right, budget)?,
        and,
        budget,
    )
}

pub(crate) fn exclusive_or(left: &Minimal, right: &Minimal, budget: &Budget) -> Limited<Minimal> {
    product(left, right, |a, b| Some(a? != b?), budget)
}

fn product(
    left: &Minimal,
    right: &Minimal,
    combine: fn(Outcome, Outcome) -> Outcome,
    budget: &Budget,
) -> Limited<Minimal> {
    let mut product = Product {
        left,
        right,
        combine,
        budget,
        pairs: Interner::with_capacity(32),
        links: Vec::new(),
        states: Vec::new(),
        outcomes: Vec::new(),
        machine: Machine::default(),
    };
    product.link(Link::state(left.initial), Link::state(right.initial))?;
    while let Some(&(a, b)) = product.states.get(product.machine.roots.len()) {
        let state = product.machine.roots.len();
        let root = match product.outcomes[state] {
            Some(_) => Link::state(state),
            None => {
                product.link(left.machine.roots[a.number()], right.machine.roots[b.number()])?
            }
        };
        product.machine.roots.push(root);
    }
    budget.spend(product.pairs.len)?;
    product.machine.minimize(0, &product.outcomes, budget)
}

struct Product<'a> {
    left: &'a Minimal,
    right: &'a Minimal,
    combine: fn(Outcome, Outcome) -> Outcome,
    budget: &'a Budget,
    pairs: Interner,
    /// For each of `pairs`.
    links: Vec<Link>,
    states: Vec<(Link, Link)>,
    outcomes: Vec<Outcome>,
    machine: Machine,
}

impl Product<'_> {
    fn link(&mut self, a: Link, b: Link) -> Limited<Link> {
        let known = |side: &Minimal, link: Link| {
            if link.is_state() { side.outcome(link.number()) } else { None }
        };
        let outcome = (self.combine)(known(self.left, a), known(self.right, b));
        // All pairs with one outcome are one state.
        let pair = match outcome {
            Some(value) => self.pairs.intern(0, 0, 1 + u32::from(value)),
            None => self.pairs.intern(a.0, b.0, 0),
        } as usize;
        if pair < self.links.len() {
            return Ok(self.links[pair]);
        }
        self.budget.admit(self.states.len(), self.pairs.len)?;
        self.links.push(Link::state(self.states.len()));
        if outcome.is_some() || a.is_state() && b.is_state() {
            self.states.push((a, b));
            self.outcomes.push(outcome);
        } else {
            let (left, right) = (&self.left.machine, &self.right.machine);
            let bit = left.top(a).min(right.top(b));
            let ((a0, a1), (b0, b1)) = (left.branches(a, bit), right.branches(b, bit));
            let node = Node { bit, low: self.link(a0, b0)?, high: self.link(a1, b1)? };
            self.links[pair] = Link::node(self.machine.nodes.len());
            self.machine.nodes.push(node);
        }
        Ok(self.links[pair])
    }
}
