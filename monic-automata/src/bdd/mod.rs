//! Reduced ordered binary decision diagrams with complement edges (Brace, Rudell and Bryant).
//!
//! Nothing is ever freed: a manager lives for one construction. When its budget runs out, every
//! operation returns at once with a meaningless result, so callers must [`Manager::check`] before
//! they trust one. That keeps error handling out of the recursions, which work on bare integers
//! because they run unoptimised inside the macro.

mod apply;
mod transform;

use std::ops::Not;

pub(crate) use transform::{Quantifier, Substitution};

use crate::interner::Interner;
use crate::limits::{Budget, Exceeded, Limited};

/// A Boolean function: a node's number, then a bit that complements it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Bdd(pub u32);

impl Bdd {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    pub fn constant(value: bool) -> Self {
        Self(value.into())
    }

    pub fn as_constant(self) -> Option<bool> {
        if self.0 < 2 { Some(self.0 == 1) } else { None }
    }
}

impl Not for Bdd {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A variable. The bits of a letter come first; then pairs, one for before a step and one for after.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Var(pub u32);

const FIRST_PAIR: u32 = 1 << 20;

impl Var {
    pub fn letter(bit: u32) -> Self {
        Self(bit)
    }

    pub fn before(pair: usize) -> Self {
        Self(FIRST_PAIR + 2 * pair as u32)
    }

    pub fn after(pair: usize) -> Self {
        Self(FIRST_PAIR + 2 * pair as u32 + 1)
    }

    #[inline(always)]
    pub fn is_letter(self) -> bool {
        self.0 < FIRST_PAIR
    }
}

pub(crate) struct Manager<'a> {
    /// Variable, low edge, high edge. Node 0 is the constant; no low edge is complemented.
    nodes: Interner,
    /// Three operands and a result. Entries overwrite one another.
    cache: Box<[[u32; 4]]>,
    cache_mask: usize,
    /// The steps left, and how many of them there were at the last `check`.
    fuel: i64,
    fuel_at_check: i64,
    budget: &'a Budget,
}

const FIRST_CAPACITY: usize = 64;
const LARGEST_CACHE: usize = 1 << 20;
const REVIEW_EVERY: i64 = 64;

impl<'a> Manager<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        let mut nodes = Interner::with_capacity(FIRST_CAPACITY);
        nodes.intern(u32::MAX, 0, 0);
        let (cache, fuel) = (vec![[0; 4]; FIRST_CAPACITY].into(), budget.left());
        Self { nodes, cache, cache_mask: FIRST_CAPACITY - 1, fuel, fuel_at_check: fuel, budget }
    }

    pub fn budget(&self) -> &'a Budget {
        self.budget
    }

    /// Charges the work so far to the budget, and fails if a result since may be meaningless.
    pub fn check(&mut self) -> Limited<()> {
        self.budget.spend((self.fuel_at_check - self.fuel) as usize)?;
        if self.fuel <= 0 {
            return Err(Exceeded::Work);
        }
        self.fuel = self.budget.left();
        self.fuel_at_check = self.fuel;
        Ok(())
    }

    pub fn var(&mut self, var: Var) -> Bdd {
        Bdd(self.node(var.0, 0, 1))
    }

    /// The top variable, and the function with it false and true. For a constant, the variable is
    /// below all others.
    #[inline(always)]
    pub fn split(&self, f: Bdd) -> (Var, Bdd, Bdd) {
        let [var, low, high] = self.nodes.items[(f.0 >> 1) as usize];
        (Var(var), Bdd(low ^ (f.0 & 1)), Bdd(high ^ (f.0 & 1)))
    }

    /// `f` with `var` false and true, where `var` is not below the top of `f`.
    #[inline(always)]
    pub fn cofactors(&self, f: Bdd, var: Var) -> (Bdd, Bdd) {
        let (low, high) = self.branches(f.0, var.0);
        (Bdd(low), Bdd(high))
    }

    #[inline(always)]
    fn top(&self, f: u32) -> u32 {
        self.nodes.items[(f >> 1) as usize][0]
    }

    #[inline(always)]
    fn top_of(&self, f: u32, g: u32) -> u32 {
        let (f, g) = (self.top(f), self.top(g));
        if f < g { f } else { g }
    }

    #[inline(always)]
    fn branches(&self, f: u32, var: u32) -> (u32, u32) {
        let node = &self.nodes.items[(f >> 1) as usize];
        if node[0] == var { (node[1] ^ (f & 1), node[2] ^ (f & 1)) } else { (f, f) }
    }

    #[inline(always)]
    fn node(&mut self, var: u32, low: u32, high: u32) -> u32 {
        if low == high {
            return low;
        }
        let complement = low & 1;
        self.nodes.intern(var, low ^ complement, high ^ complement) << 1 | complement
    }

    /// Pays for one step that the cache could not answer.
    #[inline(always)]
    fn out_of_fuel(&mut self) -> bool {
        self.fuel -= 1;
        if self.fuel & (REVIEW_EVERY - 1) == 0 {
            self.review();
        }
        self.fuel <= 0
    }

    /// Lets the cache keep up with the nodes, and stops the work when they are too many. Once they
    /// outgrow the processor's caches, a step takes far longer, so it counts twice.
    #[cold]
    fn review(&mut self) {
        if self.nodes.len > self.budget.nodes {
            self.fuel = 0;
        } else if self.nodes.len > LARGEST_CACHE {
            self.fuel -= REVIEW_EVERY;
        }
        if self.nodes.len > self.cache_mask && self.cache_mask + 1 < LARGEST_CACHE {
            let size = (4 * (self.cache_mask + 1)).min(LARGEST_CACHE);
            let old = std::mem::replace(&mut self.cache, vec![[0; 4]; size].into());
            self.cache_mask = size - 1;
            for [a, b, c, result] in old {
                self.remember(a, b, c, result);
            }
        }
    }

    #[inline(always)]
    fn recall(&self, a: u32, b: u32, c: u32) -> Option<u32> {
        let entry = &self.cache[crate::interner::hash(a, b, c) & self.cache_mask];
        if entry[0] == a && entry[1] == b && entry[2] == c { Some(entry[3]) } else { None }
    }

    #[inline(always)]
    fn remember(&mut self, a: u32, b: u32, c: u32, result: u32) -> u32 {
        self.cache[crate::interner::hash(a, b, c) & self.cache_mask] = [a, b, c, result];
        result
    }
}

/// What stands in the third place of a cache entry for an operation on two operands.
mod tag {
    pub const AND: u32 = u32::MAX;
    pub const CONSTRAIN: u32 = u32::MAX - 1;
    pub const PREIMAGE: u32 = u32::MAX - 2;
}
