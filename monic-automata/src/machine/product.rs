//! Boolean combinations of monitors that read disjoint bits of the letter.
//!
//! Their continuations can be chosen independently, so a combination is decided exactly when the
//! three-valued truth table says so. This is false for monitors that share a bit.
//!
//! Runs that end share their length, so there the table decides only some states. Minimising finds
//! the rest.

use monic_runtime::Verdict;

use super::{Judgement, Link, Machine, Minimal, Node, Outcome, StateId, Target};
use crate::interner::Interner;
use crate::limits::{Budget, Limited};

impl Outcome {
    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Bad, _) | (_, Self::Bad) => Self::Bad,
            (Self::Good, Self::Good) => Self::Good,
            _ => Self::Open,
        }
    }

    fn xor(self, other: Self) -> Self {
        match (self, other) {
            (Self::Open, _) | (_, Self::Open) => Self::Open,
            _ => Self::settled(self != other),
        }
    }
}

impl Minimal {
    pub fn negated(self, budget: &Budget) -> Limited<Self> {
        if self.passing.is_none() {
            return self.relabelled(|outcome| outcome.xor(Outcome::Good), budget);
        }
        let fails = self.machine.states().map(|state| !self.passes(state)).collect();
        self.machine.minimize(self.initial, Judgement::Finite(fails), budget)
    }

    /// Its conjunction with something that no prefix decides. Runs go on for ever.
    pub fn never_satisfied(self, budget: &Budget) -> Limited<Self> {
        self.relabelled(|outcome| outcome.and(Outcome::Open), budget)
    }

    fn relabelled(self, relabel: fn(Outcome) -> Outcome, budget: &Budget) -> Limited<Self> {
        let outcomes = self.machine.states().map(|state| relabel(self.outcome(state))).collect();
        self.machine.minimize(self.initial, Judgement::Endless(outcomes), budget)
    }

    /// The outcome of a state, and [`Outcome::Open`] in the middle of a diagram.
    fn outcome_at(&self, link: Link) -> Outcome {
        match link.target() {
            Target::State(state) => self.outcome(state),
            Target::Node(_) => Outcome::Open,
        }
    }
}

pub(crate) fn conjunction(mut parts: Vec<Minimal>, budget: &Budget) -> Limited<Minimal> {
    if let Some(bad) = parts.iter().position(|part| part.outcome(part.initial) == Outcome::Bad) {
        return Ok(parts.swap_remove(bad));
    }
    // If one part is never satisfied, it does not matter which of the others are. Over runs that
    // end, the end can satisfy each of them.
    let satisfiable = |part: &Minimal| part.verdicts.contains(&Verdict::True);
    if !parts.iter().all(satisfiable) {
        for part in &mut parts {
            if satisfiable(part) {
                *part = part.clone().never_satisfied(budget)?;
            }
        }
    }
    balanced_conjunction(&parts, budget)
}

fn balanced_conjunction(parts: &[Minimal], budget: &Budget) -> Limited<Minimal> {
    if let [only] = parts {
        return Ok(only.clone());
    }
    let (left, right) = parts.split_at(parts.len() / 2);
    let left = balanced_conjunction(left, budget)?;
    let right = balanced_conjunction(right, budget)?;
    product(&left, &right, Outcome::and, budget)
}

pub(crate) fn exclusive_or(left: &Minimal, right: &Minimal, budget: &Budget) -> Limited<Minimal> {
    product(left, right, Outcome::xor, budget)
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
        visited: Interner::with_capacity(32),
        links: Vec::new(),
        origins: Vec::new(),
        machine: Machine::default(),
    };
    product.link(Link::state(left.initial), Link::state(right.initial))?;
    while let Some(&origin) = product.origins.get(product.machine.roots.len()) {
        let root = match origin {
            Origin::Decided(_) => Link::state(StateId::new(product.machine.roots.len())),
            Origin::States(a, b) => product.link(left.machine.roots[a], right.machine.roots[b])?,
        };
        product.machine.roots.push(root);
    }
    budget.spend(product.visited.len)?;
    let judgement = product.judgement();
    product.machine.minimize(StateId::FIRST, judgement, budget)
}

/// What a state of a product stands for.
#[derive(Clone, Copy)]
enum Origin {
    /// All combinations that have this outcome.
    Decided(Outcome),
    /// A state of the left machine, and one of the right.
    States(StateId, StateId),
}

struct Product<'a> {
    left: &'a Minimal,
    right: &'a Minimal,
    combine: fn(Outcome, Outcome) -> Outcome,
    budget: &'a Budget,
    /// Two links and their outcome; for a decided outcome, the links are left out.
    visited: Interner,
    /// For each of `visited`.
    links: Vec<Link>,
    /// For each state. Those that have no root yet are still to be explored.
    origins: Vec<Origin>,
    machine: Machine,
}

impl Product<'_> {
    fn judgement(&self) -> Judgement {
        let outcome = |origin: &Origin| match *origin {
            Origin::Decided(outcome) => outcome,
            Origin::States(..) => Outcome::Open,
        };
        let outcome_at_end = |origin: &Origin| match *origin {
            Origin::Decided(outcome) => outcome,
            Origin::States(a, b) => (self.combine)(
                Outcome::settled(self.left.passes(a)),
                Outcome::settled(self.right.passes(b)),
            ),
        };
        if self.left.passing.is_some() {
            let passes = |origin| outcome_at_end(origin) == Outcome::Good;
            Judgement::Finite(self.origins.iter().map(passes).collect())
        } else {
            Judgement::Endless(self.origins.iter().map(outcome).collect())
        }
    }

    /// The diagram that follows `a` in the left machine and `b` in the right one at once.
    fn link(&mut self, a: Link, b: Link) -> Limited<Link> {
        let outcome = (self.combine)(self.left.outcome_at(a), self.right.outcome_at(b));
        let visit = match outcome {
            Outcome::Open => self.visited.intern(a.0, b.0, outcome as u32),
            Outcome::Good | Outcome::Bad => self.visited.intern(0, 0, outcome as u32),
        } as usize;
        if visit < self.links.len() {
            return Ok(self.links[visit]);
        }
        self.budget.admit(self.origins.len(), self.visited.len)?;
        // The next state, unless a node takes its place below.
        self.links.push(Link::state(StateId::new(self.origins.len())));
        match (outcome, a.target(), b.target()) {
            (Outcome::Good | Outcome::Bad, ..) => self.origins.push(Origin::Decided(outcome)),
            (_, Target::State(a), Target::State(b)) => self.origins.push(Origin::States(a, b)),
            _ => self.links[visit] = self.node(a, b)?,
        }
        Ok(self.links[visit])
    }

    fn node(&mut self, a: Link, b: Link) -> Limited<Link> {
        let bit = self.left.machine.top(a).min(self.right.machine.top(b));
        let (a0, a1) = self.left.machine.branches(a, bit);
        let (b0, b1) = self.right.machine.branches(b, bit);
        let node = Node { bit, low: self.link(a0, b0)?, high: self.link(a1, b1)? };
        Ok(self.machine.add_node(node))
    }
}
