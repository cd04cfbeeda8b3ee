//! The steps that led a monitor to its state.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use crate::codes::RuleId;
use crate::memory::{ObligationId, Stir};
use crate::notes::{Filed, Notes, Tickets};
use crate::rule::Rule;
use crate::short_letter::ShortLetter;
use crate::states::StateCode;

/// A step that changed a rule's state. `At` says where: a call, or a line of a log.
#[derive(Clone, Copy, Debug)]
pub struct Record<At> {
    /// Where it was taken.
    pub at: At,
    /// What held in it.
    pub letter: ShortLetter,
    /// The state that it led to.
    pub to: StateCode,
    /// Whether changes between the previous record and this one were not kept.
    pub follows_gap: bool,
}

impl<At> Record<At> {
    /// For a step of `rule` that led `to` a state. `letter` is that of all rules.
    #[inline]
    pub(crate) fn new(rule: &Rule, letter: &[u8], to: StateCode, at: At) -> Self {
        Self { at, letter: ShortLetter::new(rule.letter(letter)), to, follows_gap: false }
    }
}

/// Notes that may hold each rule's latest changes.
pub trait History<At: Copy>: Notes {
    /// Whether they do.
    const IS_KEPT: bool;

    /// Adds a change of `rule` that started `from` a state.
    fn push(&mut self, rule: &Rule, from: StateCode, record: Record<At>, stir: Stir);

    /// The changes of one rule, oldest first, with the one that started what is `awaited`.
    fn records(
        &self,
        rule: RuleId,
        awaited: Option<ObligationId>,
    ) -> impl Iterator<Item = Record<At>> + Clone;
}

impl<At: Copy> History<At> for () {
    const IS_KEPT: bool = false;

    fn push(&mut self, _: &Rule, _: StateCode, _: Record<At>, _: Stir) {}

    fn records(
        &self,
        _: RuleId,
        _: Option<ObligationId>,
    ) -> impl Iterator<Item = Record<At>> + Clone {
        core::iter::empty()
    }
}

/// A change, and how many came before it.
type Pinned<At> = Option<(Record<At>, u64)>;

/// One rule's last `N` changes, which is not zero; the one that last left the initial state; and
/// those that last started each of its first `OWED` obligations.
#[derive(Clone, Copy)]
pub struct Trail<At, const N: usize, const OWED: usize = 0> {
    /// Change number `i` is at `i % N`.
    ring: [Option<Record<At>>; N],
    changes: u64,
    departure: Pinned<At>,
    starts: [Pinned<At>; OWED],
}

impl<At: Copy, const N: usize, const OWED: usize> Trail<At, N, OWED> {
    const EMPTY: Self = Self { ring: [None; N], changes: 0, departure: None, starts: [None; OWED] };

    fn push(&mut self, rule: &Rule, from: StateCode, record: Record<At>, stir: Stir) {
        let pinned = Some((record, self.changes));
        if from == rule.table.states.start() && record.to != from {
            self.departure = pinned;
        }
        for (obligation, start) in self.starts.iter_mut().enumerate().take(32) {
            if stir.started >> obligation & 1 == 1 {
                *start = pinned;
            }
        }
        self.ring[Self::position(self.changes)] = Some(record);
        self.changes += 1;
    }

    fn position(number: u64) -> usize {
        (number % N as u64) as usize
    }

    fn records(&self, awaited: Option<ObligationId>) -> impl Iterator<Item = Record<At>> + Clone {
        let oldest = self.changes.saturating_sub(N as u64);
        // What started a missed deadline says more than what left the initial state.
        let start = awaited.and_then(|obligation| *self.starts.get(obligation.0)?);
        let mut pinned = None;
        let mut has_gap = false;
        if let Some((record, number)) = start.or(self.departure)
            && number < oldest
        {
            pinned = Some(record);
            has_gap = number + 1 < oldest;
        }
        let recent = (oldest..self.changes).filter_map(move |number| {
            let record = self.ring[Self::position(number)]?;
            Some(Record { follows_gap: has_gap && number == oldest, ..record })
        });
        pinned.into_iter().chain(recent)
    }
}

/// Each rule has its own trail, so that a busy rule does not crowd out what explains a quiet one.
impl<At: Copy, const N: usize, const OWED: usize, const RULES: usize> Notes
    for [Trail<At, N, OWED>; RULES]
{
    const EMPTY: Self = [Trail::EMPTY; RULES];
}

impl<At: Copy, const N: usize, const OWED: usize, const RULES: usize> History<At>
    for [Trail<At, N, OWED>; RULES]
{
    const IS_KEPT: bool = true;

    #[inline(never)]
    fn push(&mut self, rule: &Rule, from: StateCode, record: Record<At>, stir: Stir) {
        self[rule.id.0].push(rule, from, record, stir);
    }

    fn records(
        &self,
        rule: RuleId,
        awaited: Option<ObligationId>,
    ) -> impl Iterator<Item = Record<At>> + Clone {
        self[rule.0].records(awaited)
    }
}

/// For rules that are counted at run time.
#[cfg(feature = "alloc")]
impl<At: Copy, const N: usize, const OWED: usize> Notes for Vec<Trail<At, N, OWED>> {
    const EMPTY: Self = Self::new();
}

#[cfg(feature = "alloc")]
impl<At: Copy, const N: usize, const OWED: usize> History<At> for Vec<Trail<At, N, OWED>> {
    const IS_KEPT: bool = true;

    fn push(&mut self, rule: &Rule, from: StateCode, record: Record<At>, stir: Stir) {
        if self.len() <= rule.id.0 {
            self.reserve_exact(rule.id.0 + 1 - self.len());
            self.resize(rule.id.0 + 1, Trail::EMPTY);
        }
        self[rule.id.0].push(rule, from, record, stir);
    }

    fn records(
        &self,
        rule: RuleId,
        awaited: Option<ObligationId>,
    ) -> impl Iterator<Item = Record<At>> + Clone {
        self.get(rule.0).into_iter().flat_map(move |trail| trail.records(awaited))
    }
}

impl<At: Copy, H: History<At>, const SERIAL: usize, T: Tickets> History<At>
    for Filed<H, SERIAL, T>
{
    const IS_KEPT: bool = H::IS_KEPT;

    #[inline(always)]
    fn push(&mut self, rule: &Rule, from: StateCode, record: Record<At>, stir: Stir) {
        self.history.push(rule, from, record, stir);
    }

    fn records(
        &self,
        rule: RuleId,
        awaited: Option<ObligationId>,
    ) -> impl Iterator<Item = Record<At>> + Clone {
        self.history.records(rule, awaited)
    }
}
