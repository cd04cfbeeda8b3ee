//! Random conjunctions of clauses, in steps or in time, and what reading their operators shows.

use std::fmt;

use fastrand::Rng;
use monic_conformance::formula::{Letter, NAMES};

/// What holds in a step, and its time in nanoseconds.
pub type Step = (Letter, u64);

/// Kleene's three values, in the order that makes `min` a conjunction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Truth {
    No,
    Open,
    Yes,
}

impl Truth {
    fn not(self) -> Self {
        [Self::Yes, Self::Open, Self::No][self as usize]
    }

    fn of(value: bool) -> Self {
        if value { Self::Yes } else { Self::No }
    }
}

#[derive(Clone, Copy)]
pub struct Range {
    low: u64,
    high: Option<u64>,
    is_timed: bool,
    /// Whether `X` or `Y` stands before the timed operator.
    is_exclusive: bool,
}

const ANY: Range = Range { low: 0, high: None, is_timed: false, is_exclusive: false };

pub enum Formula {
    Name(usize),
    Not(Box<Self>),
    And(Box<Self>, Box<Self>),
    Implies(Box<Self>, Box<Self>),
    /// `Y[n]` or `X[n]`.
    Shift(&'static str, usize, Box<Self>),
    /// `O`, `H`, `F` or `G`.
    Unary(&'static str, Range, Box<Self>),
    /// `S`, `U` or `R`.
    Binary(&'static str, Range, Box<Self>, Box<Self>),
}

pub struct Generator<'a> {
    pub rng: &'a mut Rng,
    /// How many in ten bounds are in time.
    pub timed: u8,
    /// About the largest bound.
    pub scale: u64,
}

impl Generator<'_> {
    pub fn conjunction(&mut self) -> Formula {
        let first = self.clause();
        if self.rng.u8(..3) > 0 { first } else { Formula::And(first.into(), self.clause().into()) }
    }

    fn clause(&mut self) -> Formula {
        let mut clause = self.body();
        if self.rng.u8(..4) > 0 {
            clause = Formula::Implies(self.past(2).into(), clause.into());
        }
        match self.rng.u8(..5) {
            0 => clause,
            1 => Formula::Unary("G", Range { is_exclusive: false, ..self.range() }, clause.into()),
            _ => Formula::Unary("G", ANY, clause.into()),
        }
    }

    fn body(&mut self) -> Formula {
        let mut range = self.range();
        if range.is_timed || range.high.is_none() {
            range.high = range.high.or(Some(range.low));
            range.low = 0;
        }
        let goal = self.past(1).into();
        let body = match self.rng.u8(..9) {
            0 => return self.past(3),
            1 => return Formula::Shift("X", self.rng.usize(..=self.scale as usize), goal),
            2 | 3 => Formula::Unary("F", range, goal),
            4 | 5 => Formula::Unary("G", range, goal),
            6 => Formula::Binary("R", range, self.past(1).into(), goal),
            _ => Formula::Binary("U", range, self.past(1).into(), goal),
        };
        if !range.is_exclusive && self.rng.u8(..6) == 0 { Formula::Not(body.into()) } else { body }
    }

    fn past(&mut self, depth: usize) -> Formula {
        if depth == 0 {
            return Formula::Name(self.rng.usize(..NAMES.len()));
        }
        let operand = self.past(depth - 1);
        let range = if self.rng.u8(..5) == 0 { ANY } else { self.range() };
        match self.rng.u8(..10) {
            0 => Formula::Not(operand.into()),
            1 => Formula::And(operand.into(), self.past(depth - 1).into()),
            2 => Formula::Implies(operand.into(), self.past(depth - 1).into()),
            // The `!` keeps it from standing directly before a timed operator.
            3 => Formula::Shift("Y", self.rng.usize(..4), Formula::Not(operand.into()).into()),
            4 => Formula::Unary("O", range, operand.into()),
            5 => Formula::Unary("H", range, operand.into()),
            6 => Formula::Binary("S", range, self.past(depth - 1).into(), operand.into()),
            _ => operand,
        }
    }

    fn range(&mut self) -> Range {
        let is_timed = self.rng.u8(..10) < self.timed;
        let low = if self.rng.bool() { 0 } else { self.rng.u64(1..=self.scale) };
        let widest = if self.rng.bool() { 2 } else { self.scale };
        let width = self.rng.u64(u64::from(is_timed && low > 0)..=widest);
        let high = if low > 0 && self.rng.u8(..4) == 0 { None } else { Some(low + width) };
        Range { low, high, is_timed, is_exclusive: is_timed && self.rng.u8(..3) == 0 }
    }
}

/// The steps so far, and what is known beyond them.
#[derive(Clone, Copy)]
pub struct Prefix<'a> {
    pub steps: &'a [Step],
    /// No step can come before this time.
    pub now: u64,
    pub has_ended: bool,
}

impl Formula {
    /// Its truth in each step, of which there is at least one.
    pub fn truths(&self, prefix: Prefix) -> Vec<Truth> {
        let each = |truth: &dyn Fn(usize) -> Truth| (0..prefix.steps.len()).map(truth).collect();
        match self {
            Self::Name(name) => each(&|at| Truth::of(prefix.steps[at].0 >> name & 1 == 1)),
            Self::Not(a) => negated(a.truths(prefix)),
            Self::And(a, b) => {
                a.truths(prefix).into_iter().zip(b.truths(prefix)).map(|(a, b)| a.min(b)).collect()
            }
            Self::Implies(a, b) => {
                let pairs = a.truths(prefix).into_iter().zip(b.truths(prefix));
                pairs.map(|(a, b)| a.not().max(b)).collect()
            }
            Self::Shift("Y", distance, a) => {
                let a = a.truths(prefix);
                each(&|at| at.checked_sub(*distance).map_or(Truth::No, |earlier| a[earlier]))
            }
            Self::Shift(_, distance, a) => {
                let a = a.truths(prefix);
                let beyond = if prefix.has_ended { Truth::Yes } else { Truth::Open };
                each(&|at| a.get(at + distance).copied().unwrap_or(beyond))
            }
            Self::Unary(op, range, goal) => {
                let always = vec![Truth::Yes; prefix.steps.len()];
                match *op {
                    "O" | "F" => until(op, *range, prefix, &always, &goal.truths(prefix)),
                    _ => negated(until(op, *range, prefix, &always, &negated(goal.truths(prefix)))),
                }
            }
            Self::Binary("R", range, a, b) => {
                let held = negated(a.truths(prefix));
                negated(until("R", *range, prefix, &held, &negated(b.truths(prefix))))
            }
            Self::Binary(op, range, a, b) => {
                until(op, *range, prefix, &a.truths(prefix), &b.truths(prefix))
            }
        }
    }
}

fn negated(truths: Vec<Truth>) -> Vec<Truth> {
    truths.into_iter().map(Truth::not).collect()
}

/// `goal` holds at a step in `range`, in the direction of `op`, and `held` at every nearer one.
fn until(op: &str, range: Range, prefix: Prefix, held: &[Truth], goal: &[Truth]) -> Vec<Truth> {
    let Prefix { steps, now, has_ended } = prefix;
    let looks_back = "OHS".contains(op);
    let clock = |at: usize| if range.is_timed { steps[at].1 } else { at as u64 };
    let high = range.high.unwrap_or(u64::MAX);
    let truth = |at: usize| {
        let mut found = Truth::No;
        let mut unbroken = Truth::Yes;
        for away in
            usize::from(range.is_exclusive)..if looks_back { at + 1 } else { steps.len() - at }
        {
            let step = if looks_back { at - away } else { at + away };
            let distance = clock(at).abs_diff(clock(step));
            if distance > high || unbroken == Truth::No || found == Truth::Yes {
                break;
            }
            if distance >= range.low {
                found = found.max(unbroken.min(goal[step]));
            }
            unbroken = unbroken.min(held[step]);
        }
        let soonest = if range.is_timed { now } else { steps.len() as u64 };
        let may_come = !looks_back && !has_ended && soonest - clock(at) <= high;
        if may_come { found.max(unbroken.min(Truth::Open)) } else { found }
    };
    (0..steps.len()).map(truth).collect()
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shift = |op: &str, range: &Range| match range.is_exclusive {
            false => "",
            true if "OHS".contains(op) => "Y ",
            true => "X ",
        };
        match self {
            Self::Name(name) => f.write_str(NAMES[*name]),
            Self::Not(a) => write!(f, "!{a}"),
            Self::And(a, b) => write!(f, "({a} & {b})"),
            Self::Implies(a, b) => write!(f, "({a} -> {b})"),
            Self::Shift(op, distance, a) => write!(f, "{op}[{distance}] {a}"),
            Self::Unary(op, range, a) => write!(f, "{}{op}{range} {a}", shift(op, range)),
            Self::Binary(op, range, a, b) => write!(f, "{}({a} {op}{range} {b})", shift(op, range)),
        }
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unit = if self.is_timed { "ns" } else { "" };
        match (self.low, self.high) {
            (0, None) => Ok(()),
            (low, None) => write!(f, "[{low}{unit}..]"),
            (low, Some(high)) => write!(f, "[{low}{unit}..{high}{unit}]"),
        }
    }
}
