//! Substitution, quantification and the generalised cofactor.

use super::{Bdd, Manager, Pair, Var, tag};
use crate::id::IdMap;
use crate::limits::Limited;

/// A function for each pair's "after" variable, and the results of substituting them so far.
pub(crate) struct Substitution {
    by_pair: Box<[Bdd]>,
    /// By the function that is not complemented.
    results: IdMap<Bdd, Bdd>,
}

impl Substitution {
    pub fn new(by_pair: Vec<Bdd>) -> Self {
        Self { by_pair: by_pair.into(), results: IdMap::new() }
    }
}

/// Some variables, and the results of quantifying them so far.
pub(crate) struct Quantifier {
    /// Whether all bits of the letter are bound.
    letter_bits: bool,
    /// At most one variable of each pair.
    bound: IdMap<Pair, Var>,
    results: IdMap<Bdd, Bdd>,
}

impl Quantifier {
    pub fn letter_bits() -> Self {
        Self { letter_bits: true, ..Self::new([]) }
    }

    /// Binds variables of pairs.
    pub fn new(vars: impl IntoIterator<Item = Var>) -> Self {
        let mut bound = IdMap::new();
        for var in vars {
            debug_assert!(bound.get(var.pair()).is_none());
            bound.insert(var.pair(), var);
        }
        Self { letter_bits: false, bound, results: IdMap::new() }
    }

    #[inline(always)]
    fn binds(&self, var: Var) -> bool {
        if var.is_letter() {
            return self.letter_bits;
        }
        matches!(self.bound.get(var.pair()), Some(bound) if bound == var)
    }
}

impl Manager<'_> {
    /// Replaces all "after" variables at once.
    pub fn substitute(&mut self, f: Bdd, substitution: &mut Substitution) -> Bdd {
        if f.is_constant() {
            return f;
        }
        let regular = f.regular();
        if let Some(known) = substitution.results.get(regular) {
            return known.signed_like(f);
        }
        if self.out_of_fuel() {
            return Bdd::FALSE;
        }
        let (var, low, high) = self.split(regular);
        let low = self.substitute(low, substitution);
        let high = self.substitute(high, substitution);
        let condition =
            if var.is_after() { substitution.by_pair[var.pair()] } else { self.var(var) };
        let result = self.ite(condition, high, low);
        substitution.results.insert(regular, result);
        result.signed_like(f)
    }

    /// The generalised cofactor of Coudert and Madre. Functions that agree on `care` get the same
    /// result, and it commutes with every Boolean operator.
    pub fn constrain(&mut self, f: Bdd, care: Bdd) -> Bdd {
        if f.is_constant() || care.is_constant() {
            return f;
        }
        let regular = f.regular();
        if regular == care.regular() {
            return Bdd::constant(f == care);
        }
        if let Some(known) = self.recall(regular, care, tag::CONSTRAIN) {
            return known.signed_like(f);
        }
        if self.out_of_fuel() {
            return Bdd::FALSE;
        }
        let var = self.top(regular).topmost(self.top(care));
        let (f0, f1) = self.cofactors(regular, var);
        let (care0, care1) = self.cofactors(care, var);
        let result = if care0 == Bdd::FALSE {
            self.constrain(f1, care1)
        } else if care1 == Bdd::FALSE {
            self.constrain(f0, care0)
        } else {
            let low = self.constrain(f0, care0);
            let high = self.constrain(f1, care1);
            self.node(var, low, high)
        };
        self.remember(regular, care, tag::CONSTRAIN, result).signed_like(f)
    }

    /// The valuations from which `relation` leads into `target`: quantifies the "after" variables
    /// out of their conjunction, and renames "before" to "after". Neither may hold letter bits.
    pub fn preimage(&mut self, relation: Bdd, target: Bdd) -> Bdd {
        if relation == Bdd::FALSE || target == Bdd::FALSE || relation == !target {
            return Bdd::FALSE;
        }
        if relation == Bdd::TRUE && target == Bdd::TRUE {
            return Bdd::TRUE;
        }
        if let Some(known) = self.recall(relation, target, tag::PREIMAGE) {
            return known;
        }
        if self.out_of_fuel() {
            return Bdd::FALSE;
        }
        let var = self.top(relation).topmost(self.top(target));
        let (relation0, relation1) = self.cofactors(relation, var);
        let (target0, target1) = self.cofactors(target, var);
        let low = self.preimage(relation0, target0);
        let result = if !var.is_after() {
            let high = self.preimage(relation1, target1);
            self.node(Var::after(var.pair()), low, high)
        } else if low == Bdd::TRUE {
            Bdd::TRUE
        } else {
            let high = self.preimage(relation1, target1);
            self.or(low, high)
        };
        self.remember(relation, target, tag::PREIMAGE, result)
    }

    /// The valuations from which `relation` leads into `target` in any number of steps. All of them
    /// are known to lie in `at_most`.
    pub fn reaching(&mut self, relation: Bdd, target: Bdd, at_most: Bdd) -> Limited<Bdd> {
        let mut reaching = target;
        while reaching != at_most {
            self.check()?;
            let predecessors = self.preimage(relation, reaching);
            let wider = self.or(reaching, predecessors);
            if wider == reaching {
                break;
            }
            reaching = wider;
        }
        Ok(reaching)
    }

    /// Quantifies existentially.
    pub fn exists(&mut self, f: Bdd, quantifier: &mut Quantifier) -> Bdd {
        if f.is_constant() {
            return f;
        }
        if let Some(known) = quantifier.results.get(f) {
            return known;
        }
        if self.out_of_fuel() {
            return Bdd::FALSE;
        }
        let (var, low, high) = self.split(f);
        let low = self.exists(low, quantifier);
        let high = self.exists(high, quantifier);
        let result =
            if quantifier.binds(var) { self.or(low, high) } else { self.node(var, low, high) };
        quantifier.results.insert(f, result);
        result
    }
}
