//! What a layer can step: a generated pool, or one monitor.

use alloc::vec::Vec;
use core::cell::RefCell;
use core::hash::BuildHasher;
use core::time::Duration;

use super::Traced;
use crate::announce::{WithoutInput, has_handlers};
use crate::call::Call;
use crate::clock::Moment;
use crate::compiled::stepper;
use crate::decision::Outcome;
use crate::handlers::{Caller, Recipient};
use crate::holding::{News, WatchCell};
use crate::monitor::WithInput;
use crate::pool::{Keyed, Probe};
use crate::report::Site;
use crate::stepper::Stepper;
use crate::watch::Locked;
use crate::{Cause, Input, KeyedPool, Report, SharedPool};

/// The enum that steps `P`.
pub(super) type EventOf<P> = <<P as Subject>::Monitor as Traced>::Event;

/// A monitor with the option `tracing`, or its pool. No method but `deliver` calls a handler.
#[diagnostic::on_unimplemented(
    message = "a layer cannot feed `{Self}`",
    label = "expected a monitor with the option `tracing`, or its pool",
    note = "add `tracing` to the `#[monitor(…)]` of an enum, and name the monitor or pool that it generates"
)]
pub trait Subject: 'static {
    /// The monitor.
    type Monitor: Traced;
    /// What its reports carry.
    type Key: Clone + Send;
    /// The state that the clones of a layer share.
    type Shared: Send + Sync;

    /// The state before any step.
    fn start(limit: usize) -> Self::Shared;
    /// Lets time pass, and takes a step.
    fn step(shared: &Self::Shared, event: &EventOf<Self>, at: Call) -> Vec<Report<Self::Key>>;
    /// Lets time pass.
    fn pass_time(shared: &Self::Shared, at: Call) -> Vec<Report<Self::Key>>;
    /// Ends the runs, and starts afresh.
    fn end(shared: &Self::Shared, at: Call) -> Vec<Report<Self::Key>>;
    /// The last time that meets every running deadline.
    fn next_deadline(shared: &Self::Shared) -> Option<Duration>;
    /// Whether there is a handler for this.
    fn hears(outcome: Outcome) -> bool;
    /// Calls that handler. `event` is the step that was being taken.
    fn deliver(report: &Report<Self::Key>, event: Option<&EventOf<Self>>);
}

#[diagnostic::do_not_recommend]
impl<M, S> Subject for KeyedPool<M, S>
where
    M: Keyed<Key: Send> + Traced<Event: Probe<M>>,
    S: BuildHasher + Default + 'static,
    Self: Send,
{
    type Monitor = M;
    type Key = M::Key;
    type Shared = SharedPool<Self>;

    fn start(limit: usize) -> Self::Shared {
        SharedPool::with_limit(limit)
    }

    #[inline]
    fn step(pool: &Self::Shared, event: &M::Event, at: Call) -> Vec<Report<M::Key>> {
        pool.apply(event, at, Moment::now::<M>())
    }

    fn pass_time(pool: &Self::Shared, at: Call) -> Vec<Report<M::Key>> {
        pool.take_missed(at, Moment::now::<M>())
    }

    fn end(pool: &Self::Shared, at: Call) -> Vec<Report<M::Key>> {
        let (reports, _) = pool.end_all(at);
        reports
    }

    fn next_deadline(pool: &Self::Shared) -> Option<Duration> {
        pool.next_deadline()
    }

    fn hears(outcome: Outcome) -> bool {
        M::KEYED_HANDLERS.of(outcome).is_some()
    }

    fn deliver(report: &Report<M::Key>, _: Option<&M::Event>) {
        M::KEYED_HANDLERS.deliver(report, Caller::Direct);
    }
}

#[diagnostic::do_not_recommend]
impl<M: Traced<Raw: Send, Pooled: Send>> Subject for M {
    type Monitor = M;
    type Key = ();
    type Shared = Locked<M::Raw, M::Pooled>;

    fn start(_: usize) -> Self::Shared {
        <Self::Shared as WatchCell<M>>::NEW
    }

    #[inline]
    fn step(cell: &Self::Shared, event: &M::Event, at: Call) -> Vec<Report> {
        let Some(mut letter) = event.letter() else { return Vec::new() };
        let recall = |letter: &mut [u8], state: &mut M::Raw| event.recall(letter, state);
        let news = cell.step(&mut letter, recall, Moment::now::<M>(), at);
        reports::<M>(news, Some(letter), at)
    }

    fn pass_time(cell: &Self::Shared, at: Call) -> Vec<Report> {
        reports::<M>(cell.pass_time(Moment::now::<M>()), None, at)
    }

    fn end(cell: &Self::Shared, at: Call) -> Vec<Report> {
        reports::<M>(cell.take().end(), None, at)
    }

    fn next_deadline(cell: &Self::Shared) -> Option<Duration> {
        let deadline = WatchCell::<M>::view(cell, |state| stepper::<M>().next_deadline(state));
        deadline.map(Duration::from_nanos)
    }

    fn hears(outcome: Outcome) -> bool {
        has_handlers::<M>() && M::INTEREST.includes(outcome.verdict())
    }

    fn deliver(report: &Report, event: Option<&M::Event>) {
        match event {
            Some(event) if report.cause() == Cause::Step => {
                WithInput::<M, _>::new(event, Caller::Direct).receive(report);
            }
            _ => WithoutInput::<M>::new(Caller::Direct).receive(report),
        }
    }
}

#[inline(always)]
fn reports<M: Traced>(
    news: News<M, M::Pooled>,
    letter: Option<M::Letter>,
    at: Call,
) -> Vec<Report> {
    let collected = RefCell::new(Vec::new());
    if let Some((trace, after, history)) = news.decided {
        trace.report(after, letter, Site::Call(at), &history, &collected);
    }
    collected.into_inner()
}

impl Recipient<()> for &RefCell<Vec<Report>> {
    fn receive(&self, report: &Report) {
        self.borrow_mut().push(report.clone());
    }
}
