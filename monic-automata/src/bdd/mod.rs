//! Reduced ordered binary decision diagrams with complement edges (Brace, Rudell and Bryant).
//!
//! Nothing is ever freed: a manager lives for one construction. When its budget runs out, every
//! operation returns at once with a meaningless result, so callers must [`Manager::check`] before
//! they trust one. That keeps error handling out of the recursions.
//!
//! The macro runs this unoptimised, so the small steps are inlined by force.

mod apply;
#[cfg(test)]
mod tests;
mod transform;
mod var;

use std::ops::Not;

pub(crate) use transform::{Quantifier, Substitution};
pub(crate) use var::{Bit, Letter, Pair, Var};

use crate::id::packed;
use crate::interner::{Interner, hash};
use crate::limits::{Budget, Exceeded, Limited};

/// A Boolean function: a node's number, then a bit that complements it.
#[derive(Clone, Copy, Debug, Eq, PartialOrd, Ord)]
pub(crate) struct Bdd(u32);

packed!(Bdd);

impl Bdd {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    pub fn constant(value: bool) -> Self {
        Self(value.into())
    }

    #[inline(always)]
    pub fn is_constant(self) -> bool {
        self.0 < 2
    }

    pub fn as_constant(self) -> Option<bool> {
        if self.is_constant() { Some(self == Self::TRUE) } else { None }
    }

    #[inline(always)]
    fn is_complemented(self) -> bool {
        self.0 & 1 == 1
    }

    /// Itself or its complement, whichever is not complemented.
    #[inline(always)]
    fn regular(self) -> Self {
        Self(self.0 & !1)
    }

    /// Complemented once more if `other` is complemented.
    #[inline(always)]
    fn signed_like(self, other: Self) -> Self {
        Self(self.0 ^ (other.0 & 1))
    }
}

impl Not for Bdd {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

pub(crate) struct Manager<'a> {
    /// Variable, low edge, high edge. Node 0 is the constant; no low edge is complemented.
    nodes: Interner,
    /// Three operands and a result. Entries overwrite one another.
    cache: Box<[[u32; 4]]>,
    /// The length of `cache`, a power of two, less one.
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
        nodes.intern(Var::BOTTOM.0, 0, 0);
        let cache = vec![[0; 4]; FIRST_CAPACITY].into();
        let fuel = budget.left();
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

    /// `result`, if [`Self::check`] allows it.
    pub fn checked<T>(&mut self, result: T) -> Limited<T> {
        self.check()?;
        Ok(result)
    }

    pub fn var(&mut self, var: Var) -> Bdd {
        self.node(var, Bdd::FALSE, Bdd::TRUE)
    }

    /// The top variable. For a constant, it lies below all others.
    #[inline(always)]
    pub fn top(&self, f: Bdd) -> Var {
        Var(self.nodes.items[(f.0 >> 1) as usize][0])
    }

    /// The top variable, and the function with it false and true.
    #[inline(always)]
    pub fn split(&self, f: Bdd) -> (Var, Bdd, Bdd) {
        let [var, low, high] = self.nodes.items[(f.0 >> 1) as usize];
        let complement = f.0 & 1;
        (Var(var), Bdd(low ^ complement), Bdd(high ^ complement))
    }

    /// `f` with `var` false and true, where `var` is not below the top of `f`.
    #[inline(always)]
    pub fn cofactors(&self, f: Bdd, var: Var) -> (Bdd, Bdd) {
        let [top, low, high] = self.nodes.items[(f.0 >> 1) as usize];
        let complement = f.0 & 1;
        if top == var.0 { (Bdd(low ^ complement), Bdd(high ^ complement)) } else { (f, f) }
    }

    pub fn evaluate(&self, mut f: Bdd, value: impl Fn(Var) -> bool) -> bool {
        while !f.is_constant() {
            let (var, low, high) = self.split(f);
            f = if value(var) { high } else { low };
        }
        f == Bdd::TRUE
    }

    /// How many variables `f` fixes, if it is a conjunction of such and nothing else.
    pub fn literals(&self, mut f: Bdd) -> Option<usize> {
        let mut count = 0;
        while !f.is_constant() {
            let (_, low, high) = self.split(f);
            if low != Bdd::FALSE && high != Bdd::FALSE {
                return None;
            }
            f = if low == Bdd::FALSE { high } else { low };
            count += 1;
        }
        (f == Bdd::TRUE).then_some(count)
    }

    /// Whether `guard`, a function of the letter, holds in `letter`.
    pub fn allows(&self, guard: Bdd, letter: &Letter) -> bool {
        self.evaluate(guard, |var| letter.binary_search(&var.bit()).is_ok())
    }

    /// A letter that `guard` allows, with bits clear where they can be.
    pub fn some_letter(&self, mut guard: Bdd) -> Letter {
        debug_assert!(guard != Bdd::FALSE);
        let mut letter = Letter::new();
        while !guard.is_constant() {
            let (var, low, high) = self.split(guard);
            if low == Bdd::FALSE {
                letter.push(var.bit());
                guard = high;
            } else {
                guard = low;
            }
        }
        letter
    }

    /// If `var` then `high` else `low`, where `var` lies above both.
    #[inline(always)]
    fn node(&mut self, var: Var, low: Bdd, high: Bdd) -> Bdd {
        if low == high {
            return low;
        }
        let complement = low.0 & 1;
        Bdd(self.nodes.intern(var.0, low.0 ^ complement, high.0 ^ complement) << 1 | complement)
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
                self.remember(Bdd(a), Bdd(b), Bdd(c), Bdd(result));
            }
        }
    }

    #[inline(always)]
    fn recall(&self, Bdd(a): Bdd, Bdd(b): Bdd, Bdd(c): Bdd) -> Option<Bdd> {
        let entry = &self.cache[hash(a, b, c) & self.cache_mask];
        if entry[0] == a && entry[1] == b && entry[2] == c { Some(Bdd(entry[3])) } else { None }
    }

    #[inline(always)]
    fn remember(&mut self, Bdd(a): Bdd, Bdd(b): Bdd, Bdd(c): Bdd, result: Bdd) -> Bdd {
        self.cache[hash(a, b, c) & self.cache_mask] = [a, b, c, result.0];
        result
    }
}

/// What stands in the third place of a cache entry for an operation on two operands. No manager has
/// so many nodes that these could be functions.
mod tag {
    use super::Bdd;

    pub const AND: Bdd = Bdd(u32::MAX);
    pub const CONSTRAIN: Bdd = Bdd(u32::MAX - 1);
    pub const PREIMAGE: Bdd = Bdd(u32::MAX - 2);
}
