//! Random formulas against a direct evaluator on words `u v v v …`, which shares no code with the
//! engine.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use monic::Verdict;
use monic_automata::{Frontend, MinimalMonitor, Notation, Settings, Shortcuts, Spec, StateId};
use monic_conformance::step;

const NAMES: [&str; 3] = ["a", "b", "c"];

/// A set of names, a bit for each.
type Letter = u8;

enum Formula {
    Name(usize),
    Unary(&'static str, Box<Formula>),
    Bounded(&'static str, usize, usize, Box<Formula>),
    Binary(&'static str, Box<Formula>, Box<Formula>),
}

impl Formula {
    fn random(rng: &mut Rng, size: usize, names: usize) -> Self {
        let operand = |rng: &mut Rng, size| Box::new(Self::random(rng, size, names));
        match (size, rng.u8(..10)) {
            (0, _) => Self::Name(rng.usize(..names)),
            (_, 0..4) => Self::Unary(
                rng.choice(["!", "X", "F", "G", "G", "Y", "Z", "O", "H"]).unwrap(),
                operand(rng, size - 1),
            ),
            (_, 4..6) => {
                let (op, low) =
                    (rng.choice(["X", "Y", "Z", "F", "G", "O", "H"]).unwrap(), rng.usize(..3));
                Self::Bounded(
                    op,
                    low,
                    if "XYZ".contains(op) { low } else { low + rng.usize(..4) },
                    operand(rng, size - 1),
                )
            }
            _ => {
                let (op, left) = (
                    rng.choice(["&", "|", "->", "<->", "xor", "U", "W", "R", "M", "S"]).unwrap(),
                    rng.usize(..size),
                );
                Self::Binary(op, operand(rng, left), operand(rng, size - 1 - left))
            }
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Name(name) => NAMES[*name].to_owned(),
            Self::Unary(op, operand) => format!("{op} {}", operand.text()),
            Self::Bounded(op, low, _, operand) if "XYZ".contains(op) => {
                format!("{op}[{low}] {}", operand.text())
            }
            Self::Bounded(op, low, high, operand) => {
                format!("{op}[{low}..{high}] {}", operand.text())
            }
            Self::Binary(op, left, right) => format!("({} {op} {})", left.text(), right.text()),
        }
    }

    /// After this many rounds of the loop, the past can no longer tell rounds apart.
    fn memory(&self) -> usize {
        match self {
            Self::Name(_) => 0,
            Self::Unary(op, operand) => operand.memory() + usize::from("YZOH".contains(op)),
            Self::Bounded(op, _, high, operand) => {
                operand.memory() + if "YZOH".contains(op) { *high } else { 0 }
            }
            Self::Binary(op, left, right) => {
                left.memory().max(right.memory()) + usize::from(*op == "S")
            }
        }
    }

    /// Its truth at each position of `word`, whose last `period` letters repeat.
    fn values(&self, word: &[Letter], period: usize) -> Vec<bool> {
        let future = |at: usize| {
            std::iter::successors(Some(at), |&at| {
                Some(if at + 1 == word.len() { at + 1 - period } else { at + 1 })
            })
            .take(word.len() + 8)
        };
        let past = |at: usize| (0..=at).rev();
        let each = |value: &dyn Fn(usize) -> bool| (0..word.len()).map(value).collect();
        let (op, a, b, low, count) = match self {
            Self::Name(name) => return each(&|at| word[at] >> name & 1 == 1),
            Self::Unary(op, operand) if "XYZ".contains(op) => {
                (*op, operand.values(word, period), Vec::new(), 1, 1)
            }
            Self::Unary(op, operand) => {
                (*op, operand.values(word, period), Vec::new(), 0, usize::MAX)
            }
            Self::Bounded(op, low, high, operand) => {
                (*op, operand.values(word, period), Vec::new(), *low, high - low + 1)
            }
            Self::Binary(op, left, right) => {
                (*op, left.values(word, period), right.values(word, period), 0, 0)
            }
        };
        each(&|at| match op {
            "!" => !a[at],
            "X" | "F" => future(at).skip(low).take(count).any(|at| a[at]),
            "G" => future(at).skip(low).take(count).all(|at| a[at]),
            "Y" | "O" => past(at).skip(low).take(count).any(|at| a[at]),
            "Z" | "H" => past(at).skip(low).take(count).all(|at| a[at]),
            "&" => a[at] && b[at],
            "|" => a[at] || b[at],
            "->" => !a[at] || b[at],
            "<->" => a[at] == b[at],
            "xor" => a[at] != b[at],
            "U" | "W" => future(at).find(|&at| b[at] || !a[at]).map_or(op == "W", |at| b[at]),
            "R" | "M" => future(at).find(|&at| a[at] || !b[at]).map_or(op == "R", |at| b[at]),
            _ => past(at).find(|&at| b[at] || !a[at]).is_some_and(|at| b[at]),
        })
    }

    fn holds(&self, stem: &[Letter], cycle: &[Letter]) -> bool {
        self.values(&[stem, &cycle.repeat(self.memory() + 2)].concat(), cycle.len())[0]
    }
}

struct Subject {
    formula: Formula,
    monitor: MinimalMonitor,
    letters: Vec<Letter>,
}

impl Subject {
    fn next(&self, state: StateId, letter: Letter) -> StateId {
        let names: Vec<_> = (0..NAMES.len())
            .filter(|name| letter >> name & 1 == 1)
            .map(|name| NAMES[name])
            .collect();
        self.monitor.next(state, &step(&self.monitor, &names))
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
                self.formula
                    .holds(&[prefix, &self.word(rng, stem)].concat(), &self.word(rng, cycle)),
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
            let context =
                format!("{} after {prefix:?}, over {:?}", self.formula.text(), self.letters);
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
        let spec = Spec::parse(Notation::Ltl, &formula.text(), &[]).unwrap();
        let monitor = MinimalMonitor::build(
            &spec,
            &Settings { events, shortcuts, ..Settings::new(Frontend::Command) },
        )
        .unwrap();
        Subject { formula, monitor, letters }.check(rng);
    }
}
