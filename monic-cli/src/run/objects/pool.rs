//! A log that has a run for each key.

use std::collections::BTreeMap;

use monic_runtime::__private::{
    Change, Codes, Creation, History, Idle, Interest, KeySet, Policy, Role, Step as PoolStep,
    Stepper, Tracker,
};
use monic_runtime::{RandomState, Stats, Verdict};

use super::{Input, Runs, Standing, Undecided, awaited, recalling};
use crate::run::complaint::{Complaint, Expected};
use crate::run::evaluator::Step;
use crate::run::events::EventId;
use crate::run::key::{Address, Key, NO_KEYS};
use crate::run::memory::Rules;
use crate::run::news::{Line, Listener, News, Settled};
use crate::run::plan::Plan;
use crate::run::record::{FieldId, Record, Type};
use crate::run::remarks::Tally;
use crate::run::scales::Scales;

pub struct Pool<T: Rules, N> {
    rules: T,
    tracker: Tracker<Key, T, N, RandomState>,
    policy: Policy,
    columns: Vec<FieldId>,
    /// Of the latest step.
    address: Address,
    unreached: u64,
    /// For each event, the keys that some step of it carried.
    carried: Vec<KeySet>,
    /// The steps that lacked a key, by their event and the key's position.
    lacking: BTreeMap<(EventId, usize), Tally>,
    dropped_deadlines: Tally,
    /// The objects that the end of the log dropped, although a rule of theirs is not finite.
    outlasting: Vec<(Key, Verdict)>,
}

impl<T: Rules, N: History<Line>> Pool<T, N> {
    pub fn new(rules: T, columns: &[FieldId], plan: &Plan) -> Self {
        // Which keys the records will leave out is not known yet; the index for none costs least.
        let (creation, partial) = if plan.creation.is_empty() {
            (Creation::AtFirstEvent(Idle::Kept), &[][..])
        } else {
            (Creation::OnRequest, &[NO_KEYS][..])
        };
        Self {
            rules,
            tracker: Tracker::new(rules, usize::MAX, partial, RandomState::default()),
            policy: Policy { interest: Interest::Both, creation },
            columns: columns.to_vec(),
            address: Address { key: Key::default(), carried: KeySet::ALL, role: Role::default() },
            unreached: 0,
            carried: Vec::new(),
            lacking: BTreeMap::new(),
            dropped_deadlines: Tally::default(),
            outlasting: Vec::new(),
        }
    }

    fn check_lacking(&mut self, record: Record, step: Step) -> Result<(), Complaint> {
        for (position, &column) in self.columns.iter().enumerate() {
            if self.address.carried.has(position) {
                continue;
            }
            if self.policy.creation != Creation::OnRequest
                || record.get(column).kind == Type::Repeated
            {
                return Err(Complaint::Value(column, Expected::Key));
            }
            if step.role.creates {
                return Err(Complaint::Value(column, Expected::CreationKey));
            }
        }
        if let Some(event) = step.event {
            for position in (0..self.columns.len()).filter(|&at| !self.address.carried.has(at)) {
                self.lacking.entry((event, position)).or_default().add(record.number);
            }
        }
        Ok(())
    }
}

impl<T: Rules, N: History<Line>> Runs for Pool<T, N> {
    fn start(&self, listener: &mut Listener) {
        // An only rule is reported for each object.
        if self.rules.rules().len() > 1 {
            listener.tell_of_start(self.rules.rules());
        }
    }

    #[inline]
    fn address(&mut self, record: Record, step: Step) -> Result<(), Complaint> {
        let carried = self.address.key.read(record, &self.columns);
        self.address.carried = carried;
        self.address.role = step.role;
        if carried != KeySet::ALL {
            self.check_lacking(record, step)?;
        }
        if let Some(EventId(event)) = step.event {
            if self.carried.len() <= event {
                self.carried.resize(event + 1, NO_KEYS);
            }
            self.carried[event].0 |= carried.0;
        }
        Ok(())
    }

    fn pass_time(&mut self, now: u64, listener: &mut Listener) {
        self.tracker.pass_time(self.policy, now, |change| report(&self.rules, change, listener));
    }

    #[inline]
    fn weigh(&mut self, scales: &mut Scales) {
        self.tracker.visit_reached(self.policy, &self.address, |state| scales.weigh::<T>(state));
    }

    #[inline]
    fn step(&mut self, input: Input, listener: &mut Listener) {
        let step =
            PoolStep { letter: input.letter, at: input.line, recall: recalling::<T>(input.recall) };
        let Address { key: own_key, role, .. } = &self.address;
        let mut has_reached = false;
        self.tracker.step(self.policy, &self.address, step, |change| {
            has_reached = true;
            match change {
                Change::Stepped(key, verdict) => {
                    let key = key.unwrap_or(own_key);
                    if role.disposes {
                        listener.forget(key);
                    }
                    listener.tell(News::Stepped(Some(key), verdict));
                }
                Change::DroppedDeadline => self.dropped_deadlines.add(input.line.0),
                Change::Reported(..) => report(&self.rules, change, listener),
            }
        });
        if !has_reached {
            self.unreached += 1;
            if role.disposes {
                listener.forget(own_key);
            }
            listener.tell(News::Unreached(own_key));
        }
    }

    fn finish(&mut self, listener: &mut Listener) {
        if !self.rules.is_finite() {
            return;
        }
        self.tracker.visit_live(|key, state| {
            let mut ended = state.position();
            self.rules.finish(&mut ended);
            let verdict = self.rules.verdict(&ended);
            if !matches!(verdict, Verdict::True | Verdict::False | Verdict::Inconclusive) {
                self.outlasting.push((key.clone(), verdict));
            }
        });
        self.tracker.finish(self.policy, |change| report(&self.rules, change, listener));
    }

    fn standing(&self) -> Standing<'_> {
        let mut stats = self.tracker.stats();
        stats.disposed -= self.outlasting.len() as u64;
        let mut undecided = Vec::with_capacity(self.tracker.live() + self.outlasting.len());
        for (key, verdict) in &self.outlasting {
            undecided.push(Undecided { key, verdict: *verdict, awaited: None });
        }
        self.tracker.visit_live(|key, state| match self.rules.verdict(state) {
            // It has broken one rule, and is kept for the others.
            Verdict::False => stats.violated += 1,
            verdict => {
                undecided.push(Undecided { key, verdict, awaited: awaited(&self.rules, state) })
            }
        });
        undecided.sort_unstable_by(|a, b| a.key.order(b.key));
        Standing::PerKey { stats, undecided, unreached: self.unreached }
    }

    fn dropped_keys(&self) -> Vec<(EventId, FieldId, Tally)> {
        let mut dropped = Vec::new();
        for (&(event, position), &tally) in &self.lacking {
            if self.carried[event.0].has(position) {
                dropped.push((event, self.columns[position], tally));
            }
        }
        dropped
    }

    fn checked_only_creations(&self) -> bool {
        let Stats { created, satisfied, peak, .. } = self.tracker.stats();
        let none_was_kept = created > 0 && satisfied == created && peak == 0;
        self.policy.creation == Creation::OnRequest && none_was_kept && self.unreached > 0
    }

    fn dropped_deadlines(&self) -> Tally {
        self.dropped_deadlines
    }
}

#[inline(never)]
fn report(rules: &impl Stepper, change: Change<Key, impl History<Line>>, listener: &mut Listener) {
    if let Change::Reported(key, decision, notes) = change {
        listener.tell(News::Settled(&Settled::decided(Some(&key), rules.rules(), decision, notes)));
    }
}
