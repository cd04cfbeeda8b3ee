//! Substitution, quantification and the generalised cofactor.

use super::{Bdd, FIRST_PAIR, Manager, Var, tag};
use crate::interner::NumberMap;

/// A function for each pair's "after" variable, and the results of substituting them so far.
pub(crate) struct Substitution {
    by_pair: Box<[Bdd]>,
    results: NumberMap,
}

impl Substitution {
    pub fn new(by_pair: Vec<Bdd>) -> Self {
        Self { by_pair: by_pair.into(), results: NumberMap::default() }
    }
}

/// Some variables of pairs, and the results of quantifying them so far.
#[derive(Default)]
pub(crate) struct Quantifier {
    bound: NumberMap,
    results: NumberMap,
}

impl Quantifier {
    /// Adds a variable, before the first use.
    pub fn bind(&mut self, var: Var) {
        self.bound.insert(var.0 - FIRST_PAIR, 0);
    }
}

impl Manager<'_> {
    /// Replaces all "after" variables at once.
    pub fn compose(&mut self, f: Bdd, substitution: &mut Substitution) -> Bdd {
        Bdd(self.substitute(f.0, substitution))
    }

    fn substitute(&mut self, f: u32, substitution: &mut Substitution) -> u32 {
        if f < 2 {
            return f;
        }
        if let Some(known) = substitution.results.get(f >> 1) {
            return known ^ (f & 1);
        }
        if self.out_of_fuel() {
            return 0;
        }
        let [var, low, high] = self.nodes.items[(f >> 1) as usize];
        let (low, high) = (self.substitute(low, substitution), self.substitute(high, substitution));
        let condition = if var >= FIRST_PAIR && var & 1 == 1 {
            substitution.by_pair[((var - FIRST_PAIR) >> 1) as usize].0
        } else {
            self.node(var, 0, 1)
        };
        let result = self.choose(condition, high, low);
        substitution.results.insert(f >> 1, result);
        result ^ (f & 1)
    }

    /// The generalised cofactor of Coudert and Madre. Functions that agree on `care` get the same
    /// result, and it commutes with every Boolean operator.
    pub fn constrain(&mut self, f: Bdd, care: Bdd) -> Bdd {
        Bdd(self.cofactor(f.0, care.0))
    }

    fn cofactor(&mut self, f: u32, care: u32) -> u32 {
        if f < 2 || care < 2 {
            return f;
        }
        if f >> 1 == care >> 1 {
            return f ^ care ^ 1;
        }
        let (f, complement) = (f & !1, f & 1);
        if let Some(known) = self.recall(f, care, tag::CONSTRAIN) {
            return known ^ complement;
        }
        if self.out_of_fuel() {
            return 0;
        }
        let var = self.top_of(f, care);
        let ((f0, f1), (care0, care1)) = (self.branches(f, var), self.branches(care, var));
        let result = if care0 == 0 {
            self.cofactor(f1, care1)
        } else if care1 == 0 {
            self.cofactor(f0, care0)
        } else {
            let (low, high) = (self.cofactor(f0, care0), self.cofactor(f1, care1));
            self.node(var, low, high)
        };
        self.remember(f, care, tag::CONSTRAIN, result) ^ complement
    }

    /// The valuations from which `relation` leads into `target`: quantifies the "after" variables
    /// out of their conjunction, and renames "before" to "after". Neither may hold letter bits.
    pub fn preimage(&mut self, relation: Bdd, target: Bdd) -> Bdd {
        Bdd(self.step_back(relation.0, target.0))
    }

    fn step_back(&mut self, f: u32, g: u32) -> u32 {
        if f == 0 || g == 0 || f ^ g == 1 {
            return 0;
        }
        if f == 1 && g == 1 {
            return 1;
        }
        if let Some(known) = self.recall(f, g, tag::PREIMAGE) {
            return known;
        }
        if self.out_of_fuel() {
            return 0;
        }
        let var = self.top_of(f, g);
        let ((f0, f1), (g0, g1)) = (self.branches(f, var), self.branches(g, var));
        let low = self.step_back(f0, g0);
        let result = if var & 1 == 0 {
            let high = self.step_back(f1, g1);
            self.node(var + 1, low, high)
        } else if low == 1 {
            1
        } else {
            let high = self.step_back(f1, g1);
            self.conjoin(low ^ 1, high ^ 1) ^ 1
        };
        self.remember(f, g, tag::PREIMAGE, result)
    }

    /// Quantifies existentially.
    pub fn exists(&mut self, f: Bdd, quantifier: &mut Quantifier) -> Bdd {
        Bdd(self.forget(f.0, quantifier))
    }

    fn forget(&mut self, f: u32, quantifier: &mut Quantifier) -> u32 {
        if f < 2 {
            return f;
        }
        if let Some(known) = quantifier.results.get(f) {
            return known;
        }
        if self.out_of_fuel() {
            return 0;
        }
        let var = self.top(f);
        let (f0, f1) = self.branches(f, var);
        let (low, high) = (self.forget(f0, quantifier), self.forget(f1, quantifier));
        let result = if var >= FIRST_PAIR && quantifier.bound.get(var - FIRST_PAIR).is_some() {
            self.conjoin(low ^ 1, high ^ 1) ^ 1
        } else {
            self.node(var, low, high)
        };
        quantifier.results.insert(f, result);
        result
    }
}
