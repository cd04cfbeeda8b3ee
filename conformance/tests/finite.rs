//! Runs that end: random formulas, expressions and machines against their definitions.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use monic::{Monitorability, Verdict};
use monic_automata::{Frontend, MinimalMonitor, Notation, Settings, Shortcuts, Spec, StateId};
use monic_conformance::formula::{Formula, Letter, NAMES, names_in};
use monic_conformance::step;

fn cases(usual: u64) -> u64 {
    std::env::var("MONIC_FINITE_CASES").map_or(usual, |cases| cases.parse().unwrap())
}

struct Subject {
    text: String,
    monitor: MinimalMonitor,
    letters: Vec<Letter>,
}

impl Subject {
    /// The seed chooses the alphabet and the shortcuts.
    fn new(notation: Notation, text: String, finite: bool, seed: u64) -> Self {
        let mut settings = Settings { finite, ..Settings::new(Frontend::Command) };
        let mut letters: Vec<_> = (0..8).collect();
        if seed.is_multiple_of(3) {
            settings.events = Some(NAMES.map(str::to_owned).to_vec());
            letters = vec![1, 2, 4];
        }
        settings.shortcuts = match seed % 4 {
            0 => Shortcuts::NONE,
            1 => Shortcuts { split_above: 0, ..Shortcuts::ALL },
            2 => Shortcuts { explore_first: false, ..Shortcuts::ALL },
            _ => Shortcuts::ALL,
        };
        let spec = Spec::parse(notation, &text, &[]).expect(&text);
        let monitor = MinimalMonitor::build(&spec, &settings).expect(&text);
        Self { text: format!("{text} (seed {seed})"), monitor, letters }
    }

    fn next(&self, state: StateId, letter: Letter) -> StateId {
        self.monitor.next(state, &step(&self.monitor, &names_in(letter)))
    }

    fn after(&self, word: &[Letter]) -> StateId {
        word.iter().fold(self.monitor.initial(), |state, &letter| self.next(state, letter))
    }

    fn random_word(&self, rng: &mut Rng, longest: usize) -> Vec<Letter> {
        let length = rng.usize(..=longest);
        (0..length).map(|_| self.letters[rng.usize(..self.letters.len())]).collect()
    }

    /// For each state that an extension of `prefix` leads to, a shortest such word.
    fn extensions(&self, prefix: &[Letter]) -> Vec<(StateId, Vec<Letter>)> {
        let mut found = vec![(self.after(prefix), prefix.to_vec())];
        let mut seen = BTreeSet::from([found[0].0]);
        let mut at = 0;
        while let Some((state, word)) = found.get(at).cloned() {
            for &letter in &self.letters {
                let next = self.next(state, letter);
                if seen.insert(next) {
                    found.push((next, [&word[..], &[letter]].concat()));
                }
            }
            at += 1;
        }
        found
    }

    /// A run passes just if `passes` says so, and a state is undecided just if it can end both
    /// ways.
    fn check_finite(&self, rng: &mut Rng, passes: impl Fn(&[Letter]) -> bool) {
        let monitor = &self.monitor;
        let check_run = |word: &[Letter]| {
            let passed = monitor.passes_at_end(self.after(word));
            assert_eq!(passed, passes(word), "{} on {word:?}", self.text);
            passed
        };
        for (state, prefix) in self.extensions(&[]).into_iter().take(12) {
            for _ in 0..4 {
                check_run(&[&prefix[..], &self.random_word(rng, 6)].concat());
            }
            let mut ends = BTreeSet::new();
            for (state, word) in self.extensions(&prefix) {
                if !ends.contains(&monitor.passes_at_end(state)) {
                    ends.insert(check_run(&word));
                }
            }
            let expected = match (ends.contains(&true), ends.contains(&false)) {
                (true, true) => Verdict::PossiblyConclusive,
                (true, false) => Verdict::True,
                (false, _) => Verdict::False,
            };
            assert_eq!(monitor.verdict(state), expected, "{} on {prefix:?}", self.text);
        }
    }

    /// Moore's algorithm tells all states apart.
    fn check_minimal(&self) {
        let states = || self.monitor.states();
        let mut classes: Vec<_> =
            states().map(|s| usize::from(self.monitor.passes_at_end(s))).collect();
        let mut count = 0;
        loop {
            let mut numbers = BTreeMap::new();
            let refine = |state: StateId| {
                let class_after = |&letter: &Letter| classes[self.next(state, letter).index()];
                let successors: Vec<_> = self.letters.iter().map(class_after).collect();
                let fresh = numbers.len();
                *numbers.entry((classes[state.index()], successors)).or_insert(fresh)
            };
            classes = states().map(refine).collect();
            if numbers.len() == count {
                return assert_eq!(count, states().len(), "{}", self.text);
            }
            count = numbers.len();
        }
    }
}

#[test]
fn formulas_agree_with_direct_evaluation() {
    for seed in 0..cases(800) {
        let rng = &mut Rng::with_seed(seed);
        let size = rng.usize(1..8);
        let formula = Formula::random(rng, size, NAMES.len());
        let subject = Subject::new(Notation::Ltl, formula.to_string(), true, seed);
        subject.check_finite(rng, |word| formula.holds_on_finite(word));
        if subject.monitor.verdicts().len() < 100 {
            subject.check_minimal();
        }
    }
}

enum Regex {
    /// Its text, and a bit for each letter that it allows.
    Step(&'static str, u8),
    Sequence(Box<Regex>, Box<Regex>),
    Choice(Box<Regex>, Box<Regex>),
    Repeat(Box<Regex>, usize, Option<usize>),
}

impl Regex {
    fn random(rng: &mut Rng, size: usize) -> Self {
        let steps = [("a", 0xaa), ("b", 0xcc), ("[!c]", 0x0f), ("[a & b]", 0x88), (".", 0xff)];
        let part = |rng: &mut Rng, size| Box::new(Self::random(rng, size));
        if size == 0 {
            let (text, letters) = rng.choice(steps).unwrap();
            return Self::Step(text, letters);
        }
        let left = rng.usize(..size);
        match rng.u8(..6) {
            0..3 => Self::Sequence(part(rng, left), part(rng, size - 1 - left)),
            3 => Self::Choice(part(rng, left), part(rng, size - 1 - left)),
            _ => {
                let low = rng.usize(..3);
                let high = rng.choice([None, None, Some(low), Some(low + 1)]).unwrap();
                Self::Repeat(part(rng, size - 1), low, high)
            }
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Step(text, _) => (*text).to_owned(),
            Self::Sequence(a, b) => format!("({} {})", a.text(), b.text()),
            Self::Choice(a, b) => format!("({} | {})", a.text(), b.text()),
            Self::Repeat(a, low, None) => format!("{}{{{low},}}", a.text()),
            Self::Repeat(a, low, Some(high)) => format!("{}{{{low},{high}}}", a.text()),
        }
    }

    /// Where in `word` a match can end that starts at one of `starts`.
    fn ends(&self, word: &[Letter], starts: &BTreeSet<usize>) -> BTreeSet<usize> {
        match self {
            Self::Step(_, letters) => {
                let fits =
                    |&&at: &&usize| word.get(at).is_some_and(|letter| letters >> letter & 1 == 1);
                starts.iter().filter(fits).map(|at| at + 1).collect()
            }
            Self::Sequence(a, b) => b.ends(word, &a.ends(word, starts)),
            Self::Choice(a, b) => &a.ends(word, starts) | &b.ends(word, starts),
            Self::Repeat(a, low, high) => {
                let mut ends = starts.clone();
                for _ in 0..*low {
                    ends = a.ends(word, &ends);
                }
                for _ in *low..high.unwrap_or(usize::MAX) {
                    let more = &ends | &a.ends(word, &ends);
                    if more == ends {
                        break;
                    }
                    ends = more;
                }
                ends
            }
        }
    }
}

#[test]
fn expressions_agree_with_direct_matching() {
    for seed in 0..cases(300) {
        let rng = &mut Rng::with_seed(seed);
        let size = rng.usize(..7);
        let regex = Regex::random(rng, size);
        let ends = |word: &[Letter]| regex.ends(word, &BTreeSet::from([0]));

        let whole = Subject::new(Notation::Regex, regex.text(), true, seed);
        whole.check_finite(rng, |word| ends(word).contains(&word.len()));
        whole.check_minimal();
        let never = Subject::new(Notation::Never, regex.text(), true, seed);
        never.check_finite(rng, |word| ends(word).is_empty());
        never.check_minimal();

        // Without an end, `never` is the negation of the ω-regular "it matches, then anything".
        let never = Subject::new(Notation::Never, regex.text(), false, seed);
        let matches = Subject::new(Notation::Regex, format!("{} .^w", regex.text()), false, seed);
        assert_eq!(
            never.monitor.verdicts().len(),
            matches.monitor.verdicts().len(),
            "{}",
            never.text
        );
        for (state, word) in never.extensions(&[]) {
            let expected = match matches.monitor.verdict(matches.after(&word)) {
                Verdict::True => Verdict::False,
                Verdict::False => Verdict::True,
                Verdict::PossiblyTrue => Verdict::PossiblyFalse,
                other => other,
            };
            assert_eq!(never.monitor.verdict(state), expected, "{} on {word:?}", never.text);
        }
    }
}

/// For each state, whether it is final, and where each of the three events leads.
struct Machine(Vec<(bool, [Option<usize>; 3])>);

impl Machine {
    /// Each state has an edge to the next, so all are reachable.
    fn random(rng: &mut Rng) -> Self {
        let count = rng.usize(1..6);
        let state = |number: usize| {
            let mut targets = [(); 3].map(|()| Some(rng.usize(..=count)).filter(|&to| to < count));
            if number + 1 < count {
                targets[rng.usize(..3)] = Some(number + 1);
            }
            (rng.u8(..3) == 0, targets)
        };
        Self((0..count).map(state).collect())
    }

    fn text(&self) -> String {
        let mut text = String::new();
        for (number, (is_final, targets)) in self.0.iter().enumerate() {
            let edge = |(name, to): (_, &Option<usize>)| Some(format!("{name} -> s{}", (*to)?));
            let edges: Vec<_> = NAMES.into_iter().zip(targets).filter_map(edge).collect();
            let mark = if *is_final { "final " } else { "" };
            text += &format!("{mark}s{number}: {}\n", edges.join(", "));
        }
        text
    }

    fn after(&self, word: &[Letter]) -> Option<usize> {
        word.iter().try_fold(0, |state: usize, letter| self.0[state].1[letter.ilog2() as usize])
    }

    fn can_go_on(&self, state: usize, steps: usize) -> bool {
        steps == 0 || self.0[state].1.iter().flatten().any(|&to| self.can_go_on(to, steps - 1))
    }
}

#[test]
fn machines_agree_with_following_their_edges() {
    for seed in (0..cases(200)).map(|case| 3 * case) {
        let rng = &mut Rng::with_seed(seed);
        let machine = Machine::random(rng);
        let any_will_do = machine.0.iter().all(|(is_final, _)| !is_final);
        let finite = Subject::new(Notation::Machine, machine.text(), true, seed);
        finite.check_finite(rng, |word| {
            machine.after(word).is_some_and(|state| any_will_do || machine.0[state].0)
        });

        let endless = Subject::new(Notation::Machine, machine.text(), false, seed);
        for _ in 0..20 {
            let word = endless.random_word(rng, 6);
            let state = machine.after(&word);
            let is_alive = state.is_some_and(|state| machine.can_go_on(state, machine.0.len()));
            let is_violated = endless.monitor.verdict(endless.after(&word)) == Verdict::False;
            assert_eq!(is_violated, !is_alive, "{} on {word:?}", endless.text);
            for Subject { monitor, text, .. } in [&finite, &endless] {
                let at =
                    if monitor.is_finite() { finite.after(&word) } else { endless.after(&word) };
                let name = match monitor.verdict(at) {
                    Verdict::True | Verdict::False => None,
                    _ => Some(format!("s{}", state.unwrap())),
                };
                assert_eq!(monitor.state_name(at), name.as_deref(), "{text} on {word:?}");
            }
        }
    }
}

fn finite(notation: Notation, text: &str) -> MinimalMonitor {
    Subject::new(notation, text.to_owned(), true, 7).monitor
}

#[test]
fn the_end_counts_as_a_way_to_reach_a_verdict() {
    let monitor = finite(Notation::Ltl, "G(a -> F b)");
    assert_eq!(monitor.monitorability(), Monitorability::Neutral);
    assert!(monitor.can_report(Verdict::True) && monitor.can_report(Verdict::False));
    let witnesses = monitor.witnesses();
    assert_eq!((witnesses.good, witnesses.bad, witnesses.ugly), (None, None, None));
    assert_eq!(witnesses.passing, Some(vec![]));
    assert_eq!(witnesses.failing, Some(vec![step(&monitor, &["a"])]));
    assert_eq!(monitor.states_by_distance().len(), 2);
}

#[test]
fn the_run_of_no_steps_has_no_name_and_no_step() {
    for (passes, formulas) in [
        (true, "true, !a, G false, X false, X[0] a, G[0..0] a, a W a, a R a, Z false, H false"),
        (false, "a, F true, X[!] true, F[0..0] !a, true U true, !a M !a, O true, true S true"),
    ] {
        for text in formulas.split(", ") {
            let monitor = finite(Notation::Ltl, text);
            assert_eq!(monitor.passes_at_end(monitor.initial()), passes, "{text}");
        }
    }
}

#[test]
fn a_window_needs_a_state_for_each_step_and_not_for_each_subset() {
    for (notation, text, undecided) in [
        (Notation::Never, ".* a .{0,40} b", 42),
        (Notation::Regex, ".* a .{0,40} b .*", 42),
        (Notation::Ltl, "G(a -> F[0..1000] b)", 1001),
        (Notation::Ltl, "G(a -> F[40..] b)", 41),
        (Notation::Ltl, "G(a -> c S[40..] b)", 41),
    ] {
        assert_eq!(finite(notation, text).count(Verdict::PossiblyConclusive), undecided, "{text}");
    }
}

#[test]
fn clauses_that_speak_only_of_the_last_step_need_no_state_each() {
    let clauses: Vec<_> = (0..40).map(|i| format!("(G F p{i} | F G p{})", i + 1)).collect();
    assert_eq!(finite(Notation::Ltl, &clauses.join(" & ")).count(Verdict::PossiblyConclusive), 2);
}
