//! Random formulas against a direct evaluator on words `u v v v …`.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use monic::Verdict;
use monic_automata::{Frontend, MinimalMonitor, Notation, Settings, Shortcuts, Spec, StateId};
use monic_conformance::formula::{Formula, Letter, NAMES, names_in};
use monic_conformance::step;

struct Subject {
    formula: Formula,
    monitor: MinimalMonitor,
    letters: Vec<Letter>,
}

impl Subject {
    fn next(&self, state: StateId, letter: Letter) -> StateId {
        self.monitor.next(state, &step(&self.monitor, &names_in(letter)))
    }

    /// Favours runs of one letter, which rare witnesses tend to need.
    fn word(&self, rng: &mut Rng, length: usize) -> Vec<Letter> {
        let (usual, noise) = (self.letters[rng.usize(..self.letters.len())], rng.u8(1..=4));
        (0..length)
            .map(|_| {
                if rng.u8(..4) < noise {
                    self.letters[rng.usize(..self.letters.len())]
                } else {
                    usual
                }
            })
            .collect()
    }

    fn reachable(&self, start: StateId) -> BTreeSet<StateId> {
        let (mut seen, mut pending) = (BTreeSet::from([start]), vec![start]);
        while let Some(state) = pending.pop() {
            pending.extend(
                self.letters
                    .iter()
                    .map(|&letter| self.next(state, letter))
                    .filter(|&next| seen.insert(next)),
            );
        }
        seen
    }

    /// The truth values that continuations of `prefix` have, searching until `enough` are found.
    fn outcomes(
        &self,
        rng: &mut Rng,
        prefix: &[Letter],
        enough: usize,
        tries: usize,
    ) -> BTreeSet<bool> {
        let mut found = BTreeSet::new();
        for _ in 0..tries {
            let (stem, cycle) = (rng.usize(..12), rng.usize(1..10));
            found.insert(
                self.formula.holds_on_lasso(
                    &[prefix, &self.word(rng, stem)].concat(),
                    &self.word(rng, cycle),
                ),
            );
            if found.len() == enough {
                break;
            }
        }
        found
    }

    fn check(&self, rng: &mut Rng) {
        let mut prefixes = BTreeMap::from([(self.monitor.initial(), Vec::new())]);
        for _ in 0..12 {
            let word = self.word(rng, 8);
            (0..word.len()).fold(self.monitor.initial(), |state, at| {
                let next = self.next(state, word[at]);
                // Sometimes the shortest prefix seen, and sometimes another.
                if prefixes.get(&next).is_none_or(|known| known.len() > at || rng.u8(..8) == 0) {
                    prefixes.insert(next, word[..=at].to_vec());
                }
                next
            });
        }
        for (&state, prefix) in prefixes.iter().rev().take(8) {
            let context = format!("{} after {prefix:?}, over {:?}", self.formula, self.letters);
            let reaches = |verdict| {
                self.reachable(state).iter().any(|&state| self.monitor.verdict(state) == verdict)
            };
            let (expected, tries) = match (
                self.monitor.verdict(state),
                reaches(Verdict::True),
                reaches(Verdict::False),
            ) {
                (Verdict::True, true, false) => (vec![true], 12),
                (Verdict::False, false, true) => (vec![false], 12),
                (Verdict::PossiblyTrue, true, false)
                | (Verdict::PossiblyFalse, false, true)
                | (Verdict::PossiblyConclusive, true, true)
                | (Verdict::Inconclusive, false, false) => (vec![false, true], 50_000),
                wrong => panic!("{wrong:?}: {context}"),
            };
            assert_eq!(Vec::from_iter(self.outcomes(rng, prefix, 2, tries)), expected, "{context}");
        }
    }
}

/// A decided prefix has only continuations of its kind; an undecided one has both kinds.
#[test]
fn verdicts_agree_with_direct_evaluation() {
    let cases = std::env::var("MONIC_LASSO_CASES").map_or(1_500, |cases| cases.parse().unwrap());
    for seed in 0..cases {
        let rng = &mut Rng::with_seed(seed);
        let (size, names) = (rng.usize(1..8), rng.usize(2..=3));
        let formula = Formula::random(rng, size, names);
        let events = (seed % 3 == 0).then(|| NAMES.map(str::to_owned).to_vec());
        let letters = if events.is_some() { vec![1, 2, 4] } else { (0..1 << names).collect() };
        let shortcuts = [
            Shortcuts::ALL,
            Shortcuts::NONE,
            Shortcuts::ALL,
            Shortcuts { split_above: 0, ..Shortcuts::ALL },
        ][seed as usize % 4];
        let spec = Spec::parse(Notation::Ltl, &formula.to_string(), &[]).unwrap();
        let monitor = MinimalMonitor::build(
            &spec,
            &Settings { events, shortcuts, ..Settings::new(Frontend::Command) },
        )
        .unwrap();
        Subject { formula, monitor, letters }.check(rng);
    }
}
