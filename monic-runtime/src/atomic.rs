//! A monitor that threads share without a lock.

use core::fmt;
use core::marker::PhantomData;

use crate::announce::Trace;
use crate::call::Call;
use crate::codes::Codes;
use crate::compiled::{Finite, advanced, stepper};
use crate::handlers::{Caller, Origin};
use crate::monitor::report_step;
use crate::report::Site;
use crate::stepper::Stepper;
use crate::word::{AtomicWord, HasAtomic};
use crate::{Input, Monitor, Verdict};

/// A monitor that steps through a shared reference, from any thread. It is lock-free, and has the
/// size of `M`, rounded up to a power of two.
///
/// Racing steps take effect one after another, and exactly one of them reports the verdict.
/// It needs a target with compare-and-swap.
pub struct AtomicMonitor<M: Monitor<Raw: HasAtomic>> {
    /// Each rule's state XOR its initial one, so that `new` needs only a constant zero.
    cell: <M::Raw as HasAtomic>::Atomic,
    monitor: PhantomData<M>,
}

impl<M: Monitor<Raw: HasAtomic>> AtomicMonitor<M> {
    /// A monitor that has seen no step.
    #[must_use]
    pub const fn new() -> Self {
        Self { cell: AtomicWord::CLEAR, monitor: PhantomData }
    }

    /// Takes one step and returns the new verdict. The step that decides calls the handler.
    #[inline]
    #[track_caller]
    pub fn step(&self, input: impl Input<M>) -> Verdict {
        self.step_from(&input, Origin::direct()).verdict()
    }

    /// The verdict on the steps so far.
    #[inline]
    pub fn verdict(&self) -> Verdict {
        self.get().verdict()
    }

    /// A copy of the monitor as it is now.
    #[inline]
    pub fn get(&self) -> M {
        M::from_raw(Self::unpack(self.cell.load_word()))
    }

    /// Forgets all steps.
    #[inline]
    pub fn reset(&self) {
        self.cell.store_word(0);
    }

    /// Ends the run; see [`Monitor::finish`].
    #[must_use = "the verdict says whether something was still owed"]
    #[track_caller]
    pub fn finish(&self) -> Verdict
    where
        M: Finite,
    {
        let (trace, after) = self.update(|mut state| {
            stepper::<M>().finish(&mut state);
            state
        });
        trace.announce_without_step(&after, Site::Call(Call::caller()), Caller::Direct, &());
        stepper::<M>().verdict(&after)
    }

    /// What [`Self::finish`] would return now.
    pub fn verdict_at_end(&self) -> Verdict
    where
        M: Finite,
    {
        self.get().verdict_at_end()
    }

    /// The bits of the word that each rule takes.
    const RULE_BITS: usize = 8 * size_of::<M::Raw>() / M::RULES.len();

    #[inline(always)]
    fn pack(state: M::Raw) -> u64 {
        let mut word = 0;
        M::each_rule(
            #[inline(always)]
            |rule| {
                let stored = rule.code(&state).0 ^ rule.table.states.start().0;
                word |= u64::from(stored) << (rule.id.0 * Self::RULE_BITS);
            },
        );
        word
    }

    #[inline(always)]
    fn unpack(word: u64) -> M::Raw {
        let mut state = M::Raw::zeroed(M::RULES.len());
        M::each_rule(
            #[inline(always)]
            |rule| {
                // `set_raw` cuts off the later rules' bits.
                let stored = (word >> (rule.id.0 * Self::RULE_BITS)) as u32;
                state.set_raw(rule.id, stored ^ rule.table.states.start().0);
            },
        );
        state
    }

    #[inline(always)]
    fn update(&self, change: impl Fn(M::Raw) -> M::Raw) -> (Trace<M>, M::Raw) {
        let mut word = self.cell.load_word();
        loop {
            let before = Self::unpack(word);
            let after = change(before);
            // Most steps keep the state; not writing leaves the cache line shared.
            if Self::pack(after) == word {
                return (Trace::from(&before), before);
            }
            match self.cell.replace_word(word, Self::pack(after)) {
                Ok(()) => return (Trace::from(&before), after),
                Err(current) => word = current,
            }
        }
    }

    #[inline(always)]
    #[track_caller]
    pub(crate) fn step_from(&self, input: &impl Input<M>, origin: Origin) -> M {
        let Some(letter) = input.letter() else { return self.get() };
        let (trace, after) = self.update(
            #[inline(always)]
            |state| advanced::<M>(state, letter),
        );
        if trace.is_news(&after, origin.caller) {
            report_step(trace, after, input, letter, origin, &());
        }
        M::from_raw(after)
    }
}

impl<M: Monitor<Raw: HasAtomic>> Default for AtomicMonitor<M> {
    fn default() -> Self {
        Self::new()
    }
}

/// The copy starts in the same state and goes its own way.
impl<M: Monitor<Raw: HasAtomic>> Clone for AtomicMonitor<M> {
    fn clone(&self) -> Self {
        let copy = Self::new();
        copy.cell.store_word(self.cell.load_word());
        copy
    }
}

/// By state, so that a type that holds one can derive it.
impl<M: Monitor<Raw: HasAtomic>> PartialEq for AtomicMonitor<M> {
    fn eq(&self, other: &Self) -> bool {
        self.cell.load_word() == other.cell.load_word()
    }
}

impl<M: Monitor<Raw: HasAtomic>> Eq for AtomicMonitor<M> {}

impl<M: Monitor<Raw: HasAtomic>> fmt::Debug for AtomicMonitor<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple(M::NAME).field(&self.verdict()).finish()
    }
}
