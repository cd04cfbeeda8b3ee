//! One live object of a pool, and what there is to tell of it.

use super::deadlines::Deadlines;
use crate::Verdict;
use crate::codes::Codes;
use crate::decision::{Cause, Decision};
use crate::history::History;
use crate::notes::{Notes, Ticket};
use crate::stepper::Stepper;

/// What an event, time, or the end of the run did to one object.
pub enum Change<'a, Key, N> {
    /// It took a step, to this verdict. The key is given where the event does not carry all of it.
    Stepped(Option<&'a Key>, Verdict),
    /// One of its rules was decided, or it was refused. The notes have its history.
    Reported(Key, Decision, &'a N),
    /// It was disposed of while a deadline ran in a rule that is not finite.
    DroppedDeadline,
}

/// An event, as a step of each object that it reaches.
pub struct Step<'a, At, Recall> {
    /// Its letter. The bits that come from an object's memory are written anew for each object.
    pub letter: &'a mut [u8],
    /// Where it happens.
    pub at: At,
    /// Writes the bits that depend on an object's earlier values, and updates those.
    pub recall: Recall,
}

/// What moved an object from its last position.
#[derive(Clone, Copy)]
pub(super) enum Mover<'a> {
    /// The step with this letter.
    Step(&'a [u8]),
    Time,
    /// It has not moved.
    Nothing,
}

pub(super) struct Object<State, N> {
    pub state: State,
    pub notes: N,
}

impl<State: Codes, N: Notes> Object<State, N> {
    /// An object that has seen no step.
    #[inline(always)]
    pub fn new(stepper: &impl Stepper<State = State>) -> Self {
        Self { state: stepper.start(), notes: N::EMPTY }
    }

    #[inline(always)]
    pub fn take<At: Copy>(
        &mut self,
        stepper: &impl Stepper<State = State>,
        step: &mut Step<At, impl FnMut(&mut [u8], &mut State)>,
        now: u64,
    ) where
        N: History<At>,
    {
        (step.recall)(step.letter, &mut self.state);
        stepper.take_step(&mut self.state, step.letter, now, &mut self.notes, step.at);
    }

    /// Brings the queues up to date with its deadlines. `hash` is that of its key.
    #[inline(always)]
    pub fn queue_deadlines(
        &mut self,
        stepper: &impl Stepper<State = State>,
        deadlines: &mut Deadlines,
        hash: impl Fn() -> u64,
    ) {
        let mut queue = 0;
        stepper.each_rule(
            #[inline(always)]
            |rule| {
                for obligation in rule.obligations() {
                    let due = stepper.deadline(rule, obligation, &self.state);
                    let ticket = self.notes.ticket(queue);
                    if due != ticket.map(|ticket| ticket.due) {
                        if let Some(old) = ticket {
                            deadlines.remove(queue, old);
                        }
                        let new = due.map(|due| deadlines.push(queue, due, hash()));
                        self.notes.set_ticket(queue, new.unwrap_or(Ticket::NONE));
                    }
                    queue += 1;
                }
            },
        );
    }

    /// Takes its deadlines out of the queues, before it is dropped.
    #[inline(always)]
    pub fn withdraw_deadlines(&self, stepper: &impl Stepper, deadlines: &mut Deadlines) {
        let queues: usize = stepper.rules().iter().map(|rule| rule.words.obligations.len()).sum();
        for queue in 0..queues {
            if let Some(ticket) = self.notes.ticket(queue) {
                deadlines.remove(queue, ticket);
            }
        }
    }

    /// Reports each rule that was decided on the way from `before`, or by the end of the run after
    /// that, which led on to `ended`. The key is copied only if there are several.
    #[inline(never)]
    pub fn report<Key: Clone>(
        &self,
        stepper: &impl Stepper<State = State>,
        key: Key,
        (before, mover): (&State::Position, Mover),
        ended: &State,
        tell: &mut impl FnMut(Change<Key, N>),
    ) {
        let (cause, letter) = match mover {
            Mover::Step(letter) => (Cause::Step, Some(letter)),
            Mover::Time => (Cause::Deadline, None),
            Mover::Nothing => (Cause::End, None),
        };
        let rules = stepper.rules();
        let mut pending = None;
        for rule in rules {
            // An only rule may be decided from the start; its object is reported all the same.
            let is_only = rules.len() == 1 && rule.own_verdict(&self.state).is_decided();
            let decision = if is_only || rule.is_decided_by(before, &self.state) {
                Decision::new(stepper, rule, before, &self.state, cause, letter)
            } else if rule.is_decided_by(&self.state, ended) {
                Decision::new(stepper, rule, &self.state, ended, Cause::End, letter)
            } else {
                continue;
            };
            if let Some(earlier) = pending.replace(decision) {
                tell(Change::Reported(key.clone(), earlier, &self.notes));
            }
        }
        if let Some(last) = pending {
            tell(Change::Reported(key, last, &self.notes));
        }
    }
}
