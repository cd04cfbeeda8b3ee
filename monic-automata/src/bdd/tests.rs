//! Every operation against truth tables, on random functions of two letter bits and two pairs.

use std::collections::HashMap;

use fastrand::Rng;

use super::{Bdd, Bit, Manager, Pair, Quantifier, Substitution, Var};
use crate::limits::{Budget, DEFAULT_MAX_STATES, Exceeded};

/// Bit `row` is the value where variable `i` of [`vars`] is bit `i` of `row`.
type TruthTable = u64;

const BEFORE: [usize; 2] = [2, 4];
const AFTER: [usize; 2] = [3, 5];

fn vars() -> [Var; 6] {
    let [first, second] = [Pair(0), Pair(1)];
    [
        Var::letter(Bit(0)),
        Var::letter(Bit(1)),
        Var::before(first),
        Var::after(first),
        Var::before(second),
        Var::after(second),
    ]
}

fn tabulate(value: impl Fn(usize) -> bool) -> TruthTable {
    (0..64).filter(|&row| value(row)).map(|row| 1 << row).sum()
}

fn at(table: TruthTable, row: usize) -> bool {
    table >> row & 1 == 1
}

fn is_set(row: usize, var: usize) -> bool {
    row >> var & 1 == 1
}

fn with(row: usize, var: usize, value: bool) -> usize {
    row & !(1 << var) | usize::from(value) << var
}

fn exists(table: TruthTable, var: usize) -> TruthTable {
    tabulate(|row| at(table, with(row, var, false)) || at(table, with(row, var, true)))
}

struct Checker<'a> {
    bdd: Manager<'a>,
    rng: Rng,
    /// The first diagram seen for each function.
    seen: HashMap<TruthTable, Bdd>,
}

impl Checker<'_> {
    fn table(&self, f: Bdd) -> TruthTable {
        let position = |var| vars().iter().position(|&known| known == var).unwrap();
        tabulate(|row| self.bdd.evaluate(f, |var| is_set(row, position(var))))
    }

    /// `f` is the function `expected`, and the only diagram of it.
    fn check(&mut self, f: Bdd, expected: TruthTable) {
        assert_eq!(self.table(f), expected);
        assert_eq!(*self.seen.entry(expected).or_insert(f), f);
    }

    /// Built from nodes alone, with the variables above `level` set as in `row`.
    fn build(&mut self, table: TruthTable, level: usize, row: usize) -> Bdd {
        let Some(&var) = vars().get(level) else { return Bdd::constant(at(table, row)) };
        let low = self.build(table, level + 1, row);
        let high = self.build(table, level + 1, with(row, level, true));
        self.bdd.node(var, low, high)
    }

    /// A function of some of the variables from `first` on. Few variables make operands that are
    /// equal, opposite or constant, which have their own cases.
    fn random(&mut self, first: usize) -> (Bdd, TruthTable) {
        let values = self.rng.u64(..);
        let mut support = self.rng.usize(..64) >> first << first;
        if self.rng.bool() {
            support &= self.rng.usize(..64);
        }
        let table = tabulate(|row| at(values, row & support));
        (self.build(table, 0, 0), table)
    }
}

fn for_random_cases(check: impl Fn(&mut Checker)) {
    let budget = Budget::for_states(DEFAULT_MAX_STATES);
    let mut checker =
        Checker { bdd: Manager::new(&budget), rng: Rng::with_seed(1), seen: HashMap::new() };
    for _ in 0..600 {
        check(&mut checker);
    }
    assert_eq!(checker.bdd.check(), Ok(()));
}

#[test]
fn boolean_operators_match_their_truth_tables() {
    for_random_cases(|checker| {
        let (f, a) = checker.random(0);
        let (g, b) = checker.random(0);
        let (h, c) = checker.random(0);
        let bdd = &mut checker.bdd;
        let results = [
            (!f, !a),
            (bdd.and(f, g), a & b),
            (bdd.or(f, g), a | b),
            (bdd.xor(f, g), a ^ b),
            (bdd.iff(f, g), !(a ^ b)),
            (bdd.ite(f, g, h), a & b | !a & c),
            (bdd.ite(f, g, f), a & b),
            (bdd.ite(f, g, !f), !a | b),
            (bdd.ite(f, f, h), a | c),
            (bdd.ite(f, !f, h), !a & c),
            (bdd.all(&[f, g, h]), a & b & c),
            (bdd.any([f, g, h]), a | b | c),
        ];
        for (result, expected) in results {
            checker.check(result, expected);
        }
    });
}

#[test]
fn substitution_replaces_the_after_variables_at_once() {
    for_random_cases(|checker| {
        let (first, a) = checker.random(0);
        let (second, b) = checker.random(0);
        let mut substitution = Substitution::new(vec![first, second]);
        for _ in 0..2 {
            let (f, table) = checker.random(0);
            let replaced = |row| with(with(row, AFTER[0], at(a, row)), AFTER[1], at(b, row));
            let result = checker.bdd.substitute(f, &mut substitution);
            checker.check(result, tabulate(|row| at(table, replaced(row))));
        }
    });
}

#[test]
fn quantifying_joins_both_values_of_a_variable() {
    for_random_cases(|checker| {
        let (f, table) = checker.random(0);
        let mut quantifier = Quantifier::new([vars()[AFTER[0]], vars()[BEFORE[1]]]);
        let result = checker.bdd.exists(f, &mut quantifier);
        checker.check(result, exists(exists(table, AFTER[0]), BEFORE[1]));
        let result = checker.bdd.exists(f, &mut Quantifier::letter_bits());
        checker.check(result, exists(exists(table, 0), 1));
    });
}

#[test]
fn a_preimage_holds_the_valuations_with_a_successor_in_the_target() {
    for_random_cases(|checker| {
        let (relation, a) = checker.random(BEFORE[0]);
        let (target, b) = checker.random(BEFORE[0]);
        let sources = exists(exists(a & b, AFTER[0]), AFTER[1]);
        let renamed = |row| {
            with(with(row, BEFORE[0], is_set(row, AFTER[0])), BEFORE[1], is_set(row, AFTER[1]))
        };
        let result = checker.bdd.preimage(relation, target);
        checker.check(result, tabulate(|row| at(sources, renamed(row))));
    });
}

#[test]
fn constraining_takes_the_value_at_the_nearest_valuation_of_the_care_set() {
    for_random_cases(|checker| {
        let (f, table) = checker.random(0);
        let (care, cared) = checker.random(0);
        // A difference in a variable counts for more than all those below it.
        let nearest = |row: usize| {
            let candidates = (0..64).filter(|&other| at(cared, other));
            candidates.min_by_key(|other| (row ^ other).reverse_bits()).unwrap_or(row)
        };
        let result = checker.bdd.constrain(f, care);
        checker.check(result, tabulate(|row| at(table, nearest(row))));
    });
}

#[test]
fn a_chosen_letter_satisfies_its_guard() {
    for_random_cases(|checker| {
        let values = checker.rng.u64(1..16);
        let guard = checker.build(tabulate(|row| at(values, row & 3)), 0, 0);
        let letter = checker.bdd.some_letter(guard);
        assert!(at(values, letter.iter().map(|bit| 1 << bit.0).sum()));
        assert!(checker.bdd.allows(guard, &letter));
    });
}

#[test]
fn a_manager_without_fuel_fails_its_check() {
    let budget = Budget::for_states(DEFAULT_MAX_STATES);
    let result = budget.attempt(10, |trial| {
        let mut bdd = Manager::new(trial);
        let bits: Vec<_> = Bit::all(64).map(|bit| bdd.var(Var::letter(bit))).collect();
        bdd.all(&bits);
        Ok(bdd.check())
    });
    assert_eq!(result, Ok(Some(Err(Exceeded::Work))));
}
