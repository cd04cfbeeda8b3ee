//! Arithmetic and `prev`, in the command and in a macro, against a direct evaluator.

use std::collections::BTreeSet;
use std::fmt;

use fastrand::Rng;
use monic::{Verdict, monitor};
use monic_conformance::formula::{Formula, NAMES};
use serde_json::json;

use crate::support::{check_cases, monic};

#[test]
fn each_small_log_with_data_has_its_result() {
    check_cases(include_str!("data.toml"));
}

/// What [`random_rules`] gives for this seed, which a macro needs before any test runs.
const FIXED_RULES: &str = include_str!("data.monic");
const FIXED_SEED: u64 = 15;
const KEYS: u8 = 4;

#[monitor(
    rules = "tests/cli/data.monic",
    keys(id),
    allow(
        trivial,
        irrelevant,
        first_step_only,
        self_defeating,
        unanchored_past,
        conflicting_rules
    )
)]
#[derive(Clone, Copy)]
enum Io {
    Write { id: u8, len: i64, seq: i64 },
    Read { id: u8, len: i64 },
    Sync { id: u8 },
}

impl Io {
    fn random(rng: &mut Rng) -> Self {
        let id = rng.u8(..KEYS);
        let len = rng.i64(-4..10);
        match rng.u8(..5) {
            0..3 => Self::Write { id, len, seq: rng.i64(-4..10) },
            3 => Self::Read { id, len },
            _ => Self::Sync { id },
        }
    }

    fn id(self) -> u8 {
        let (Self::Write { id, .. } | Self::Read { id, .. } | Self::Sync { id }) = self;
        id
    }

    fn name(self) -> &'static str {
        match self {
            Self::Write { .. } => "write",
            Self::Read { .. } => "read",
            Self::Sync { .. } => "sync",
        }
    }

    fn get(self, field: &str) -> Option<i64> {
        match (self, field) {
            (Self::Write { len, .. } | Self::Read { len, .. }, "len") => Some(len),
            (Self::Write { seq, .. }, "seq") => Some(seq),
            _ => None,
        }
    }

    fn line(self) -> String {
        let mut object = json!({ "event": self.name(), "id": self.id() });
        for field in ["len", "seq"] {
            if let Some(value) = self.get(field) {
                object[field] = value.into();
            }
        }
        format!("{object}\n")
    }
}

enum Term {
    Constant(i64),
    Field(&'static str),
    Previous(&'static str, Option<i64>),
    Abs(Box<Term>),
    Binary(&'static str, Box<Term>, Box<Term>),
}

impl Term {
    /// Its first leaf is no constant, so Rust knows its type.
    fn random(rng: &mut Rng, fields: &[&'static str], depth: u8) -> Self {
        let field = fields[rng.usize(..fields.len())];
        let kind = rng.u8(..if depth == 0 { 4 } else { 10 });
        match kind {
            0 | 1 => Self::Field(field),
            2 => Self::Previous(field, None),
            3 => Self::Previous(field, Some(rng.i64(0..4))),
            4 => Self::Abs(Self::random(rng, fields, depth - 1).into()),
            _ => {
                let op = ["+", "-", "*", "/", "%", "min", "max"][rng.usize(..7)];
                let left = Self::random(rng, fields, depth - 1);
                let right = if matches!(op, "/" | "%") || rng.bool() {
                    Self::Constant(rng.i64(2..5))
                } else {
                    Self::random(rng, fields, depth - 1)
                };
                Self::Binary(op, left.into(), right.into())
            }
        }
    }

    /// In the last step of one object's `run`.
    fn value(&self, run: &[Io]) -> i64 {
        let (now, earlier) = run.split_last().unwrap();
        match *self {
            Self::Constant(value) => value,
            Self::Field(field) => now.get(field).unwrap(),
            Self::Previous(field, first) => {
                let latest = earlier.iter().rev().find_map(|step| step.get(field));
                latest.or(first).or(now.get(field)).unwrap()
            }
            Self::Abs(ref inner) => inner.value(run).abs(),
            Self::Binary(op, ref left, ref right) => {
                let [a, b] = [left, right].map(|term| term.value(run));
                match op {
                    "+" => a + b,
                    "-" => a - b,
                    "*" => a * b,
                    "/" => a / b,
                    "%" => a % b,
                    "min" => a.min(b),
                    _ => a.max(b),
                }
            }
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(value) => write!(f, "{value}"),
            Self::Field(field) => write!(f, "{field}"),
            Self::Previous(field, None) => write!(f, "prev({field})"),
            Self::Previous(field, Some(first)) => write!(f, "prev({field}, {first})"),
            Self::Abs(inner) => write!(f, "abs({inner})"),
            Self::Binary(op @ ("min" | "max"), left, right) => write!(f, "{op}({left}, {right})"),
            Self::Binary(op, left, right) => write!(f, "({left} {op} {right})"),
        }
    }
}

/// An event, and a comparison of its values.
struct Proposition {
    event: &'static str,
    left: Term,
    relation: &'static str,
    right: Term,
}

impl Proposition {
    fn random(rng: &mut Rng) -> Self {
        let (event, fields) =
            if rng.u8(..4) == 0 { ("read", &["len"][..]) } else { ("write", &["len", "seq"][..]) };
        let left = Term::random(rng, fields, 2);
        let relation = ["==", "!=", "<", "<=", ">", ">="][rng.usize(..6)];
        let right =
            if rng.bool() { Term::Constant(rng.i64(0..5)) } else { Term::random(rng, fields, 1) };
        Self { event, left, relation, right }
    }

    fn holds(&self, run: &[Io]) -> bool {
        if run.last().unwrap().name() != self.event {
            return false;
        }
        let order = self.left.value(run).cmp(&self.right.value(run));
        match self.relation {
            "==" => order.is_eq(),
            "!=" => order.is_ne(),
            "<" => order.is_lt(),
            "<=" => order.is_le(),
            ">" => order.is_gt(),
            _ => order.is_ge(),
        }
    }
}

/// A formula, and what each of its names stands for.
struct Rule(Formula, [Proposition; NAMES.len()]);

impl Rule {
    fn holds(&self, run: &[Io]) -> bool {
        let letter = |end| {
            let bits = self.1.iter().enumerate();
            bits.map(|(bit, proposition)| u8::from(proposition.holds(&run[..=end])) << bit).sum()
        };
        self.0.holds_on_finite(&(0..run.len()).map(letter).collect::<Vec<_>>())
    }
}

/// The rules, and their file.
fn random_rules(rng: &mut Rng, count: usize) -> (Vec<Rule>, String) {
    let mut rules = Vec::new();
    let mut file = "finite\n".to_owned();
    while rules.len() < count {
        let size = rng.usize(2..5);
        let formula = Formula::random(rng, size, NAMES.len());
        let rule = Rule(formula, NAMES.map(|_| Proposition::random(rng)));
        // A rule that nothing satisfies is a mistake that a lint reports, and no key's violation.
        if !(0..20).any(|_| rule.holds(&random_events(rng))) {
            continue;
        }
        file += &format!("rule r{} = ", rules.len());
        for character in rule.0.to_string().chars() {
            match NAMES.iter().position(|name| name.starts_with(character)) {
                Some(name) => {
                    let Proposition { event, left, relation, right } = &rule.1[name];
                    file += &format!("({event} & {left} {relation} {right})");
                }
                None => file.push(character),
            }
        }
        file.push('\n');
        rules.push(rule);
    }
    (rules, file)
}

/// Which key broke which rule.
type Violations = BTreeSet<(u8, String)>;

fn by_definition(rules: &[Rule], events: &[Io]) -> Violations {
    let mut violations = Violations::new();
    for id in 0..KEYS {
        let run: Vec<_> = events.iter().copied().filter(|event| event.id() == id).collect();
        for (number, rule) in rules.iter().enumerate() {
            if !run.is_empty() && !rule.holds(&run) {
                violations.insert((id, format!("r{number}")));
            }
        }
    }
    violations
}

fn by_command(file: &str, events: &[Io]) -> Violations {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("rules.monic");
    std::fs::write(&path, file).unwrap();
    let args = ["run", "--event-column", "event", "--key", "id", "--format", "json", "--rules"];
    let log: String = events.iter().map(|event| event.line()).collect();
    let outcome = monic(args.into_iter().chain(path.to_str()), &log);
    assert!(outcome.status < 2, "{file}{log}{}", outcome.transcript());
    let mut violations = Violations::new();
    for line in outcome.json().iter().filter(|line| line["verdict"] == "false") {
        let id = line["key"]["id"].as_str().unwrap().parse().unwrap();
        violations.insert((id, line["rule"].as_str().unwrap().to_owned()));
    }
    violations
}

fn by_macro(events: &[Io]) -> Violations {
    let mut pool = IoMonitorPool::new();
    let mut reports = Vec::new();
    for &event in events {
        reports.extend(pool.step(event).iter().cloned());
    }
    reports.extend(pool.finish().err().iter().flat_map(|ended| ended.iter().cloned()));
    reports.retain(|report| report.verdict() == Verdict::False);
    reports.iter().map(|report| (*report.key(), report.rule().unwrap().to_owned())).collect()
}

fn random_events(rng: &mut Rng) -> Vec<Io> {
    (0..rng.usize(4..32)).map(|_| Io::random(rng)).collect()
}

#[test]
fn random_rules_with_data_agree_with_their_definition() {
    let mut rng = Rng::with_seed(1);
    let mut violations = 0;
    for _ in 0..60 {
        let (rules, file) = random_rules(&mut rng, 6);
        let events = random_events(&mut rng);
        let expected = by_definition(&rules, &events);
        assert_eq!(by_command(&file, &events), expected, "{file}");
        violations += expected.len();
    }
    assert!((200..1_100).contains(&violations), "{violations}");
}

#[test]
fn a_macro_and_the_command_agree_on_the_same_events() {
    let mut rng = Rng::with_seed(FIXED_SEED);
    let (rules, file) = random_rules(&mut rng, 24);
    assert!(FIXED_RULES.lines().eq(file.lines()), "data.monic should be:\n{file}");
    for _ in 0..20 {
        let events = random_events(&mut rng);
        let expected = by_definition(&rules, &events);
        assert_eq!(by_macro(&events), expected);
        assert_eq!(by_command(&file, &events), expected);
    }
}
