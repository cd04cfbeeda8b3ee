//! Whose run is monitored: the whole log's, or each key's.

mod pool;
mod whole;

use monic_runtime::__private::{History, Numbered, Rule, Stepper, Ticket, Trail};
use monic_runtime::{Stats, Verdict};

use super::complaint::Complaint;
use super::evaluator::Step;
use super::events::EventId;
use super::key::Key;
use super::memory::{RuleSet, Rules};
use super::news::{Line, Listener};
use super::plan::Plan;
use super::recall::Recall;
use super::record::{FieldId, Record};
use super::remarks::Tally;
use super::scales::Scales;
use pool::Pool;
use whole::Whole;

/// The changes of each rule that `--explain` shows, beside the one that left the initial state.
const HISTORY: usize = 8;
/// The obligations of each rule for which it also shows the step that started them, however early.
const STARTS: usize = 4;

/// A step, as each object that it reaches takes it.
pub struct Input<'a> {
    pub letter: &'a mut [u8],
    pub recall: &'a mut Recall,
    pub line: Line,
}

/// How things stand at the end of the log.
pub enum Standing<'a> {
    Whole {
        verdict: Verdict,
        /// Those that have names.
        rules: Vec<(&'a str, Verdict)>,
        awaited: Option<&'a str>,
    },
    PerKey {
        stats: Stats,
        /// Sorted by key.
        undecided: Vec<Undecided<'a>>,
        /// The steps for keys that were never created, or that were dropped before.
        unreached: u64,
    },
}

/// An object that the log leaves without a final verdict.
pub struct Undecided<'a> {
    pub key: &'a Key,
    pub verdict: Verdict,
    pub awaited: Option<&'a str>,
}

/// The runs that a log holds.
pub trait Runs {
    /// Tells of the rules that are settled before any step.
    fn start(&self, listener: &mut Listener);

    /// Finds out whom a step is for. It comes before [`Self::weigh`] and [`Self::step`].
    #[inline(always)]
    fn address(&mut self, _: Record, _: Step) -> Result<(), Complaint> {
        Ok(())
    }

    /// Lets time pass, which no step lets go back.
    fn pass_time(&mut self, now: u64, listener: &mut Listener);

    /// Weighs the states from which the step will be taken, in the order in which it will be.
    fn weigh(&mut self, scales: &mut Scales);

    fn step(&mut self, input: Input, listener: &mut Listener);

    /// Ends every run, which decides the finite rules.
    fn finish(&mut self, listener: &mut Listener);

    /// After [`Self::finish`].
    fn standing(&self) -> Standing<'_>;

    /// The steps that lacked a key although others of their event carried it.
    fn dropped_keys(&self) -> Vec<(EventId, FieldId, Tally)> {
        Vec::new()
    }

    /// Whether steps came only for objects that their creation had already satisfied, or for none.
    fn checked_only_creations(&self) -> bool {
        false
    }

    /// The disposals that ended a running deadline without a verdict.
    fn dropped_deadlines(&self) -> Tally {
        Tally::default()
    }
}

/// One rule that keeps no notes is stepped without a call.
#[expect(clippy::large_enum_variant, reason = "there is only one, and each row reads it")]
pub enum Objects {
    Whole(Whole<Rule<'static>, ()>),
    PerKey(Box<Pool<Rule<'static>, ()>>),
    Other(Box<dyn Runs>),
}

/// Calls a method of [`Runs`] on what [`Objects`] holds.
macro_rules! on_runs {
    ($objects:expr, $runs:ident => $call:expr) => {
        match $objects {
            Objects::Whole($runs) => $call,
            Objects::PerKey($runs) => $call,
            Objects::Other($runs) => $call,
        }
    };
}
pub(super) use on_runs;

impl Objects {
    pub fn new(set: RuleSet, has_prev: bool, keys: &[FieldId], plan: &Plan) -> Self {
        let remembers = has_prev || set.feeders.iter().any(Option::is_some);
        match *set.rules {
            _ if plan.explains => Self::other::<Vec<Trail<Line, HISTORY, STARTS>>>(set, keys, plan),
            [only] if !remembers && keys.is_empty() => Self::Whole(Whole::new(only)),
            [only] if !remembers && !only.is_finite() => {
                Self::PerKey(Box::new(Pool::new(only, keys, plan)))
            }
            // Objects are numbered, so that the end of the log reports the oldest first.
            [only] if !remembers => {
                Self::Other(Box::new(Pool::<_, Numbered<()>>::new(only, keys, plan)))
            }
            _ => Self::other::<()>(set, keys, plan),
        }
    }

    pub fn runs(&self) -> &dyn Runs {
        match self {
            Self::Whole(whole) => whole,
            Self::PerKey(pool) => &**pool,
            Self::Other(other) => &**other,
        }
    }

    fn other<H: History<Line> + 'static>(set: RuleSet, keys: &[FieldId], plan: &Plan) -> Self {
        Self::Other(if keys.is_empty() {
            Box::new(Whole::<_, H>::new(set))
        } else {
            Box::new(Pool::<_, Numbered<H, Vec<Ticket>>>::new(set, keys, plan))
        })
    }
}

/// What the first undecided rule with a running deadline is waiting for.
fn awaited<'a, T: Rules>(rules: &'a T, state: &T::State) -> Option<&'a str> {
    for rule in rules.rules() {
        if rules.deadline_of(rule, state).is_some() {
            return Some(rule.words.obligations[rules.awaited(rule, state)?.0]);
        }
    }
    None
}

/// What the runtime calls for each object, before its step.
#[inline(always)]
fn recalling<T: Rules>(recall: &mut Recall) -> impl FnMut(&mut [u8], &mut T::State) {
    |letter, state| {
        if let Some(memory) = T::memory_mut(state) {
            recall.take(letter, &mut memory.earlier);
        }
    }
}
