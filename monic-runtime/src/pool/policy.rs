//! When a pool's objects begin, and how long they are kept.

use crate::states::Interest;
use crate::stepper::Stepper;

/// How objects begin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Creation {
    /// At a creation event, or at `Pool::start`. Events for other keys are passed over.
    OnRequest,
    /// Every key is watched from its first event. So the key of a dropped object is remembered:
    /// to start it again in the middle of its run could raise a false alarm.
    AtFirstEvent(Idle),
}

/// What becomes of an object in the initial state, where every key is watched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Idle {
    /// It is as good as one that has seen no event, so it takes no memory.
    Dropped,
    /// It stays live, because it will be asked for when the run ends.
    Kept,
}

/// When objects begin, and how long they are kept. Generated pools pass a constant.
#[derive(Clone, Copy, Debug)]
pub struct Policy {
    /// The verdicts that keep an object.
    pub interest: Interest,
    /// How objects begin.
    pub creation: Creation,
}

/// What becomes of an object after a step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    /// It stays live.
    Kept,
    /// No verdict of interest can follow.
    Finished,
    /// The step was its disposal, or the run of the whole pool ends.
    Disposed,
    /// It is back in the initial state, and need not be stored.
    Idle,
}

impl Policy {
    #[inline(always)]
    pub(super) fn fate<T: Stepper>(self, stepper: &T, state: &T::State, disposes: bool) -> Fate {
        if disposes {
            Fate::Disposed
        } else if !stepper.matters(self.interest, state) {
            Fate::Finished
        } else if self.is_idle(stepper, state) {
            Fate::Idle
        } else {
            Fate::Kept
        }
    }

    /// Whether an object in `state` need not be stored.
    #[inline(always)]
    pub(super) fn is_idle<T: Stepper>(self, stepper: &T, state: &T::State) -> bool {
        self.creation == Creation::AtFirstEvent(Idle::Dropped) && stepper.is_fresh(state)
    }

    /// Whether the key of an object that is dropped must be remembered.
    #[inline(always)]
    pub(super) fn remembers(self, fate: Fate) -> bool {
        fate == Fate::Finished && self.watches_every_key()
    }

    /// Whether a key without an object is started by its next event, unless it is remembered.
    #[inline(always)]
    pub(super) fn watches_every_key(self) -> bool {
        self.creation != Creation::OnRequest
    }
}
