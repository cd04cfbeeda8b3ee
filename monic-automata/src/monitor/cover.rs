//! Finds a short guard for a Boolean function.
//!
//! It is the shorter of the function's and its complement's irredundant sum of products (Minato and
//! Morreale), with common literals factored out.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use super::Guard;
use crate::bdd::{Bdd, Bit, Manager};
use crate::limits::{Exceeded, Limited};

/// The most products in a guard.
const MAX_PRODUCTS: usize = 4_096;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Literal {
    bit: Bit,
    holds: bool,
}

impl Literal {
    fn guard(self) -> Guard {
        Guard::Literal(self.bit.index(), self.holds)
    }
}

type Product = Vec<Literal>;

#[derive(Clone)]
struct Cover {
    products: Rc<[Product]>,
    /// The function that they make up.
    sum: Bdd,
}

/// The covers found so far, by their lower and upper bound. `None` stands for too many products.
#[derive(Default)]
pub(super) struct Covers(HashMap<(Bdd, Bdd), Option<Cover>>);

impl Covers {
    pub fn guard(&mut self, bdd: &mut Manager, f: Bdd) -> Limited<Guard> {
        let mut candidates = Vec::new();
        if let Some(cover) = self.between(bdd, f, f)? {
            candidates.push(factor(cover.products.to_vec()));
        }
        if let Some(cover) = self.between(bdd, !f, !f)? {
            candidates.push(factor(cover.products.to_vec()).negated());
        }
        candidates.into_iter().min_by_key(Guard::literals).ok_or(Exceeded::Work)
    }

    /// A sum of products that `lower` implies and that implies `upper`, unless it has too many.
    fn between(&mut self, bdd: &mut Manager, lower: Bdd, upper: Bdd) -> Limited<Option<Cover>> {
        bdd.check()?;
        if lower == Bdd::FALSE {
            return Ok(Some(Cover { products: Rc::new([]), sum: Bdd::FALSE }));
        }
        if upper == Bdd::TRUE {
            return Ok(Some(Cover { products: Rc::new([Product::new()]), sum: Bdd::TRUE }));
        }
        if let Some(known) = self.0.get(&(lower, upper)) {
            return Ok(known.clone());
        }
        let cover = self.split(bdd, lower, upper)?;
        self.0.insert((lower, upper), cover.clone());
        Ok(cover)
    }

    /// Covers what needs the top bit clear, then what needs it set, and then the rest without it.
    fn split(&mut self, bdd: &mut Manager, lower: Bdd, upper: Bdd) -> Limited<Option<Cover>> {
        let var = bdd.top(lower).topmost(bdd.top(upper));
        let (lower0, lower1) = bdd.cofactors(lower, var);
        let (upper0, upper1) = bdd.cofactors(upper, var);
        let only0 = bdd.and(lower0, !upper1);
        let only1 = bdd.and(lower1, !upper0);
        let Some(clear) = self.between(bdd, only0, upper0)? else { return Ok(None) };
        let Some(set) = self.between(bdd, only1, upper1)? else { return Ok(None) };
        let left0 = bdd.and(lower0, !clear.sum);
        let left1 = bdd.and(lower1, !set.sum);
        let left = bdd.or(left0, left1);
        let allowed = bdd.and(upper0, upper1);
        let Some(either) = self.between(bdd, left, allowed)? else { return Ok(None) };
        if clear.products.len() + set.products.len() + either.products.len() > MAX_PRODUCTS {
            return Ok(None);
        }

        let mut products = Vec::new();
        for (holds, cover) in [(true, &set), (false, &clear)] {
            for product in cover.products.iter() {
                products.push([&[Literal { bit: var.bit(), holds }], &product[..]].concat());
            }
        }
        products.extend_from_slice(&either.products);
        bdd.budget().spend(products.iter().map(|product| 4 + product.len()).sum())?;
        let is_set = bdd.var(var);
        let tested = bdd.ite(is_set, set.sum, clear.sum);
        Ok(Some(Cover { products: products.into(), sum: bdd.or(tested, either.sum) }))
    }
}

/// The sum of `products`, with the commonest literal pulled out again and again.
fn factor(mut products: Vec<Product>) -> Guard {
    let mut terms = Vec::new();
    while let Some(common) = commonest_shared_literal(&products) {
        let (mut with, without): (Vec<_>, _) =
            products.into_iter().partition(|product| product.contains(&common));
        for product in &mut with {
            product.retain(|&other| other != common);
        }
        terms.push(Guard::all([common.guard(), factor(with)]));
        products = without;
    }
    for product in products {
        terms.push(Guard::all(product.into_iter().map(Literal::guard)));
    }
    Guard::any(terms)
}

/// Of equally common ones, the least.
fn commonest_shared_literal(products: &[Product]) -> Option<Literal> {
    let mut counts = BTreeMap::<Literal, usize>::new();
    for &literal in products.iter().flatten() {
        *counts.entry(literal).or_default() += 1;
    }
    let (literal, count) = counts.into_iter().rev().max_by_key(|&(_, count)| count)?;
    if count > 1 { Some(literal) } else { None }
}
