//! A thread that wakes for a shared pool's deadlines.

use alloc::sync::Arc;
use core::sync::atomic::{AtomicBool, Ordering};
use core::time::Duration;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

/// What a pool's timers sleep on.
pub(super) struct Alarm {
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

    /// Wakes the timers if they would sleep past the pool's `next` deadline. The pool is locked,
    /// so a timer that starts later sees that deadline by itself.
    #[inline]
    pub fn bring_forward(&self, next: Option<Duration>) {
        if let Some(next) = next
            && self.is_set.load(Ordering::Relaxed)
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

/// The guard of the thread that [`SharedPool::spawn_timer`](super::SharedPool::spawn_timer)
/// starts. Dropping it stops the thread, and waits for a handler that is running.
#[must_use = "dropping the guard stops the timer"]
pub struct Timer {
    alarm: &'static Alarm,
    stop: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl Timer {
    pub(super) fn spawn(
        alarm: &'static Alarm,
        look: impl Fn() -> Option<(Duration, Duration)> + Send + 'static,
    ) -> Self {
        alarm.is_set.store(true, Ordering::Relaxed);
        let stop = Arc::new(AtomicBool::new(false));
        let stopped = Arc::clone(&stop);
        let builder = thread::Builder::new().name("monic timer".into());
        let thread = builder.spawn(move || alarm.keep_watch(&stopped, look));
        Self { alarm, stop, thread: Some(thread.expect("a thread for the timer")) }
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        self.stop.store(true, Ordering::Relaxed);
        self.alarm.ring(self.alarm.lock());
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
