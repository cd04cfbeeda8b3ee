//! Whose run is monitored: the whole log's, or each key's.

use std::collections::BTreeMap;

use monic_runtime::__private::{
    Change, Creation, Idle, Interest, KeySet, Policy, Role, Stepper, Tracker,
};
use monic_runtime::{RandomState, Stats, Verdict};

use super::complaint::{Complaint, Expected};
use super::evaluator::Step;
use super::events::EventId;
use super::key::{Address, Key, NO_KEYS};
use super::plan::{Detail, Plan};
use super::record::{FieldId, Record, Type};
use super::remarks::Tally;

/// What a step did.
pub enum News<'a> {
    /// An object took it.
    Stepped(Option<&'a Key>, Verdict),
    /// After that, its verdict is final.
    Settled(Option<&'a Key>, Verdict),
    /// It reached no object.
    Unreached(&'a Key),
}

/// How things stand at the end of the log.
pub enum Standing<'a> {
    Whole(Verdict),
    PerKey {
        stats: Stats,
        /// Sorted by key.
        undecided: Vec<(&'a Key, Verdict)>,
        /// The steps for keys that were never created, or that were dropped before.
        unreached: u64,
    },
}

pub enum Objects<T: Stepper> {
    Whole { rules: T, state: T::State, is_settled: bool },
    PerKey(Box<Pool<T>>),
}

pub struct Pool<T: Stepper> {
    tracker: Tracker<Key, T, (), RandomState>,
    policy: Policy,
    columns: Vec<FieldId>,
    /// Of the latest step.
    address: Address,
    letter: Vec<u8>,
    unreached: u64,
    /// For each event, the keys that some step of it carried.
    carried: Vec<KeySet>,
    /// The steps that lacked a key, by their event and the key's position.
    lacking: BTreeMap<(EventId, usize), Tally>,
}

impl<T: Stepper> Objects<T> {
    pub fn new(rules: T, columns: &[FieldId], plan: &Plan) -> Self {
        if columns.is_empty() {
            let state = rules.start();
            return Self::Whole { is_settled: rules.is_sink(&state), rules, state };
        }
        // Which keys the records will leave out is not known yet; the index for none costs least.
        let (creation, partial) = if plan.creation.is_empty() {
            (Creation::AtFirstEvent(Idle::Kept), &[][..])
        } else {
            (Creation::OnRequest, &[NO_KEYS][..])
        };
        Self::PerKey(Box::new(Pool {
            tracker: Tracker::new(rules, usize::MAX, partial, RandomState::default()),
            policy: Policy { interest: Interest::Both, creation },
            columns: columns.to_vec(),
            address: Address { key: Key::default(), carried: KeySet::ALL, role: Role::default() },
            letter: Vec::new(),
            unreached: 0,
            carried: Vec::new(),
            lacking: BTreeMap::new(),
        }))
    }

    /// The verdict of a whole log's run, if no step can change it.
    pub fn settled(&self) -> Option<Verdict> {
        match self {
            Self::Whole { rules, state, is_settled: true } => Some(rules.verdict(state)),
            _ => None,
        }
    }

    /// Finds out whom a step is for. It comes before [`Self::visit_reached`] and [`Self::step`].
    #[inline(always)]
    pub fn address(&mut self, record: Record, step: Step) -> Result<(), Complaint> {
        match self {
            Self::Whole { .. } => Ok(()),
            Self::PerKey(pool) => pool.address(record, step),
        }
    }

    /// The states from which the step will be taken.
    #[inline]
    pub fn visit_reached(&mut self, mut visit: impl FnMut(&T::State)) {
        match self {
            Self::Whole { state, .. } => visit(state),
            Self::PerKey(pool) => pool.tracker.visit_reached(pool.policy, &pool.address, visit),
        }
    }

    /// A whole log's run tells [`News::Stepped`] only if that much detail is wanted.
    #[inline(always)]
    pub fn step(&mut self, letter: &[u8], detail: Detail, mut tell: impl FnMut(News)) {
        match self {
            Self::Whole { rules, state, is_settled } => {
                rules.advance(state, letter);
                if detail == Detail::EveryStep {
                    tell(News::Stepped(None, rules.verdict(state)));
                }
                if !*is_settled && rules.is_sink(state) {
                    *is_settled = true;
                    tell(News::Settled(None, rules.verdict(state)));
                }
            }
            Self::PerKey(pool) => pool.step(letter, tell),
        }
    }

    pub fn standing(&self) -> Standing<'_> {
        match self {
            Self::Whole { rules, state, .. } => Standing::Whole(rules.verdict(state)),
            Self::PerKey(pool) => {
                let mut undecided = pool.tracker.undecided();
                undecided.sort_unstable_by(|(a, _), (b, _)| a.order(b));
                Standing::PerKey {
                    stats: pool.tracker.stats(),
                    undecided,
                    unreached: pool.unreached,
                }
            }
        }
    }

    /// The steps that lacked a key although others of their event carried it.
    pub fn dropped_keys(&self) -> Vec<(EventId, FieldId, Tally)> {
        let Self::PerKey(pool) = self else { return Vec::new() };
        let mut dropped = Vec::new();
        for (&(event, position), &tally) in &pool.lacking {
            if pool.carried[event.0].has(position) {
                dropped.push((event, pool.columns[position], tally));
            }
        }
        dropped
    }
}

impl<T: Stepper> Pool<T> {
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

    #[inline]
    fn step(&mut self, letter: &[u8], mut tell: impl FnMut(News)) {
        let own_key = &self.address.key;
        let mut has_reached = false;
        self.letter.clear();
        self.letter.extend_from_slice(letter);
        let step = monic_runtime::__private::Step {
            letter: &mut self.letter,
            at: (),
            recall: |_: &mut [u8], _: &mut _| {},
        };
        self.tracker.step(self.policy, &self.address, step, |change| {
            has_reached = true;
            match change {
                Change::Stepped(key, verdict) => {
                    tell(News::Stepped(key.or(Some(own_key)), verdict))
                }
                Change::Reported(key, decision, ()) => {
                    tell(News::Settled(Some(&key), decision.outcome.verdict()))
                }
            }
        });
        if !has_reached {
            self.unreached += 1;
            tell(News::Unreached(own_key));
        }
    }
}
