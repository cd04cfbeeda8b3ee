//! Every limit of the engine. They count work, never time, so that a build gives the same result
//! on every machine.

use std::sync::atomic::{AtomicI64, Ordering};

/// The bytes of one specification, or of one HOA file.
pub const MAX_TEXT: usize = 4 << 20;
/// Brackets and operators inside one another.
pub const MAX_NESTING: usize = 1_000;
/// The operations inside one another in one side of a comparison.
pub const MAX_OPERAND_DEPTH: usize = 250;
/// The number in `a{n}`, and in an `X[n]` or `F[m..n]` that a table counts.
pub const MAX_BOUND: u32 = 100_000;
/// The number in an `X[n]` or `F[m..n]` that a register counts.
pub const MAX_STEPS: u64 = 1_000_000_000;
/// A bound in time.
pub const MAX_YEARS: u64 = 100;
/// Likewise, in nanoseconds.
pub const MAX_NANOSECONDS: u64 = MAX_YEARS * 31_557_600_000_000_000;
/// The registers of one rule together.
pub const MAX_REGISTER_BYTES: usize = 256 << 10;
/// The propositions or events of one specification.
pub const MAX_NAMES: usize = 65_535;
/// The operators of a formula, or the steps of an expression, with every bound written out; and
/// the states of an input automaton.
pub const MAX_SIZE: usize = 200_000;
/// The items of a rule file.
pub const MAX_ITEMS: usize = 10_000;
/// The edges of an input automaton.
pub const MAX_EDGES: usize = 1_000_000;
/// The states of a monitor, unless the user sets another limit.
pub const DEFAULT_MAX_STATES: usize = 65_536;
/// The highest limit on states that a user can set.
pub const MOST_STATES: usize = 1 << 20;

/// Elementary steps, at the default limit on states.
const WORK: i64 = 30_000_000;
/// Nodes in one decision diagram store, at the default limit on states.
const NODES: usize = 6_000_000;
/// How far the construction may overshoot the limit on states before it minimises.
const OVERSHOOT: usize = 4;

/// Which limit a construction ran into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exceeded {
    States,
    Work,
    Size,
    Bound,
}

pub(crate) type Limited<T> = Result<T, Exceeded>;

/// What one construction may still use.
pub(crate) struct Budget {
    /// Atomic only so that [`with_stack`] can lend it to a thread.
    work: AtomicI64,
    pub nodes: usize,
    pub states: usize,
}

impl Budget {
    /// Raising the limit on states raises the others with it. Lowering it does not, because a small
    /// monitor can take a large construction.
    pub fn for_states(max_states: usize) -> Self {
        let scale = max_states.div_ceil(DEFAULT_MAX_STATES).max(1);
        Self::new(WORK * scale as i64, NODES * scale, OVERSHOOT * DEFAULT_MAX_STATES * scale)
    }

    /// For a construction that only improves a message, and may be given up.
    pub fn for_advice() -> Self {
        Self::for_work(WORK / 20)
    }

    /// Likewise, with so many elementary steps.
    pub fn for_work(work: i64) -> Self {
        Self::new(work, NODES, DEFAULT_MAX_STATES)
    }

    fn new(work: i64, nodes: usize, states: usize) -> Self {
        Self { work: AtomicI64::new(work), nodes, states }
    }

    /// One of its own, with the same limits on size.
    pub fn with_work(&self, work: i64) -> Self {
        Self::new(work, self.nodes, self.states)
    }

    pub fn left(&self) -> i64 {
        self.work.load(Ordering::Relaxed)
    }

    pub fn spend(&self, work: usize) -> Limited<()> {
        self.work.store(self.left() - work as i64, Ordering::Relaxed);
        if self.left() < 0 { Err(Exceeded::Work) } else { Ok(()) }
    }

    /// Lets `task` use up to `work` of what is left; `None` if that, or any other limit, stops it.
    pub fn attempt<T>(
        &self,
        work: i64,
        task: impl FnOnce(&Self) -> Limited<T>,
    ) -> Limited<Option<T>> {
        let work = work.min(self.left());
        let trial = self.with_work(work);
        let result = task(&trial).ok();
        self.spend((work - trial.left()) as usize)?;
        Ok(result)
    }

    /// Checks the size of a machine under construction.
    pub fn admit(&self, states: usize, nodes: usize) -> Limited<()> {
        if states > self.states {
            Err(Exceeded::States)
        } else if nodes > self.nodes {
            Err(Exceeded::Work)
        } else {
            Ok(())
        }
    }
}

/// Runs `work`, whose recursion is at most proportional to `depth`, on a stack that can hold it.
pub(crate) fn with_stack<T: Send>(
    depth: usize,
    work: impl FnOnce() -> Limited<T> + Send,
) -> Limited<T> {
    const SHALLOW: usize = 400;
    const BYTES_PER_LEVEL: usize = 2_048;
    if depth <= SHALLOW {
        return work();
    }
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size((depth + SHALLOW) * BYTES_PER_LEVEL);
        let running = thread.spawn_scoped(scope, work).map_err(|_| Exceeded::Work)?;
        running.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
