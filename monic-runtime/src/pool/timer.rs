//! A thread that wakes for the deadlines of a shared pool or a layer.

use alloc::sync::Arc;
use core::sync::atomic::{AtomicBool, Ordering};
use core::time::Duration;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

use crate::call::Call;
use crate::clock::Moment;

/// What a timer looks after.
pub(crate) trait Timed: Send + Sync {
    fn alarm(&self) -> &Alarm;
    /// Reports the deadlines that are missed by now, and returns the next.
    fn expire(&self, at: Call) -> Option<Duration>;
    fn now(&self) -> Moment;
}

/// What a pool's timers sleep on.
pub(crate) struct Alarm {
    /// Whether a timer runs. If not, a step need not look further.
    is_set: AtomicBool,
    state: Mutex<AlarmState>,
    bell: Condvar,
}

struct AlarmState {
    /// The timers will look at the pool again by this deadline. `None` if they may never.
    deadline: Option<Duration>,
    /// Counts the times that the timers were asked to look again.
    rings: u64,
}

impl Alarm {
    pub const fn new() -> Self {
        let state = Mutex::new(AlarmState { deadline: None, rings: 0 });
        Self { is_set: AtomicBool::new(false), state, bell: Condvar::new() }
    }

    fn lock(&self) -> MutexGuard<'_, AlarmState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Wakes the timers if they would sleep past the pool's `next` deadline. A step has set it under
    /// the pool's lock, so a timer that starts later sees that deadline by itself.
    #[inline]
    pub fn bring_forward(&self, next: impl FnOnce() -> Option<Duration>) {
        if self.is_set.load(Ordering::Relaxed)
            && let Some(next) = next()
        {
            let mut state = self.lock();
            if state.deadline.is_none_or(|deadline| next < deadline) {
                state.deadline = Some(next);
                self.ring(state);
            }
        }
    }

    fn ring(&self, mut state: MutexGuard<'_, AlarmState>) {
        state.rings += 1;
        self.bell.notify_all();
    }

    /// Calls `look` until `stop` is set. It returns the next deadline and the time, if there is one.
    fn keep_watch(&self, stop: &AtomicBool, look: impl Fn() -> Option<(Duration, Duration)>) {
        loop {
            // From here on, any step with a deadline rings, so none is overlooked.
            let rings = {
                let mut state = self.lock();
                state.deadline = None;
                state.rings
            };
            if stop.load(Ordering::Relaxed) {
                return;
            }
            let next = look();
            let mut state = self.lock();
            let is_quiet = |state: &mut AlarmState| state.rings == rings;
            if let Some((deadline, now)) = next {
                if is_quiet(&mut state) {
                    state.deadline = Some(deadline);
                }
                // A deadline is inclusive, so it is missed only just after.
                let wait = deadline.saturating_sub(now) + MARGIN;
                drop(self.bell.wait_timeout_while(state, wait, is_quiet));
            } else {
                drop(self.bell.wait_while(state, is_quiet));
            }
        }
    }
}

/// Also keeps the thread from spinning on a coarse clock, or on one that stands still.
const MARGIN: Duration = Duration::from_micros(200);

/// The guard of the thread that [`SharedPool::spawn_timer`](super::SharedPool::spawn_timer) or a
/// `Layer` starts. Dropping it stops the thread, and waits for a handler that is running.
#[must_use = "dropping the guard stops the timer, so name it: `let _timer = …`, and not `let _ = …`"]
pub struct Timer {
    timed: Arc<dyn Timed>,
    stop: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl Timer {
    /// Its reports say that they were noticed `at` this call.
    pub(crate) fn spawn(timed: Arc<dyn Timed>, at: Call) -> Self {
        // A monitor that has no bound in time reads no clock.
        if matches!(timed.now(), Moment::Given(_)) {
            std::eprintln!(
                "monic: the timer at {at} has no deadline to keep: a bound counts steps unless it has a unit, as in `F[..50ms]`"
            );
        }
        timed.alarm().is_set.store(true, Ordering::Relaxed);
        let stop = Arc::new(AtomicBool::new(false));
        let stopped = Arc::clone(&stop);
        let builder = thread::Builder::new().name("monic timer".into());
        let watched = Arc::clone(&timed);
        let thread = builder.spawn(move || {
            watched.alarm().keep_watch(&stopped, || {
                let deadline = watched.expire(at)?;
                // The handlers may have taken a while.
                Some((deadline, Duration::from_nanos(watched.now().nanoseconds())))
            });
        });
        Self { timed, stop, thread: Some(thread.expect("a thread for the timer")) }
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        self.stop.store(true, Ordering::Relaxed);
        let alarm = self.timed.alarm();
        alarm.ring(alarm.lock());
        // A handler may drop the guard, on the timer's own thread.
        if let Some(thread) = self.thread.take()
            && thread.thread().id() != thread::current().id()
        {
            let _ = thread.join();
        }
    }
}

impl core::fmt::Debug for Timer {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Timer").finish_non_exhaustive()
    }
}
