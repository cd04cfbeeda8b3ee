//! The steps that led a monitor to its state.

use core::panic::Location;

use crate::codes::{Codes, RuleId};
use crate::rule::Rule;
use crate::short_letter::ShortLetter;
use crate::states::StateCode;

/// A place in the user's source.
pub type Call = &'static Location<'static>;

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

/// What is kept beside a monitor's state. `()` is nothing.
pub trait Notes: Clone {
    /// The notes before any step.
    const EMPTY: Self;

    /// Notes that this is a pool's object number `serial`, if the order of objects is kept.
    #[inline(always)]
    fn set_serial(&mut self, _serial: u64) {}

    /// What [`Self::set_serial`] noted, or zero.
    #[inline(always)]
    fn serial(&self) -> u64 {
        0
    }
}

/// Notes that may hold each rule's latest changes.
pub trait History<At: Copy>: Notes {
    /// Whether they do.
    const IS_KEPT: bool;

    /// Adds a change of `rule` that started `from` a state.
    fn push(&mut self, rule: &Rule, from: StateCode, record: Record<At>);

    /// The changes of one rule, oldest first.
    fn records(&self, rule: RuleId) -> impl Iterator<Item = Record<At>>;

    /// Adds a step to the history of each rule that it changed.
    #[inline]
    fn record<State: Codes>(
        &mut self,
        rules: &[Rule],
        before: &State,
        after: &State,
        letter: &[u8],
        at: At,
    ) {
        for rule in rules {
            let from = rule.code(before);
            let to = rule.code(after);
            if from != to {
                let letter = ShortLetter::new(rule.letter(letter));
                self.push(rule, from, Record { at, letter, to, follows_gap: false });
            }
        }
    }
}

impl Notes for () {
    const EMPTY: Self = ();
}

impl<At: Copy> History<At> for () {
    const IS_KEPT: bool = false;

    fn push(&mut self, _: &Rule, _: StateCode, _: Record<At>) {}

    fn records(&self, _: RuleId) -> impl Iterator<Item = Record<At>> {
        core::iter::empty()
    }
}

/// One rule's last `N` changes, and the one that last left the initial state. `N` is not zero.
#[derive(Clone, Copy)]
pub struct Trail<At, const N: usize> {
    /// Change number `i` is at `i % N`.
    ring: [Option<Record<At>>; N],
    changes: u64,
    /// The change that last left the initial state, and its number.
    departure: Option<(Record<At>, u64)>,
}

impl<At: Copy, const N: usize> Trail<At, N> {
    const EMPTY: Self = Self { ring: [None; N], changes: 0, departure: None };

    fn push(&mut self, rule: &Rule, from: StateCode, record: Record<At>) {
        if from == rule.table.states.start() {
            self.departure = Some((record, self.changes));
        }
        self.ring[Self::position(self.changes)] = Some(record);
        self.changes += 1;
    }

    fn position(number: u64) -> usize {
        (number % N as u64) as usize
    }

    fn records(&self) -> impl Iterator<Item = Record<At>> {
        let oldest = self.changes.saturating_sub(N as u64);
        let mut departure = None;
        let mut has_gap = false;
        if let Some((record, number)) = self.departure
            && number < oldest
        {
            departure = Some(record);
            has_gap = number + 1 < oldest;
        }
        let recent = (oldest..self.changes).filter_map(move |number| {
            let record = self.ring[Self::position(number)]?;
            Some(Record { follows_gap: has_gap && number == oldest, ..record })
        });
        departure.into_iter().chain(recent)
    }
}

/// Each rule has its own trail, so that a busy rule does not crowd out what explains a quiet one.
impl<At: Copy, const N: usize, const RULES: usize> Notes for [Trail<At, N>; RULES] {
    const EMPTY: Self = [Trail::EMPTY; RULES];
}

impl<At: Copy, const N: usize, const RULES: usize> History<At> for [Trail<At, N>; RULES] {
    const IS_KEPT: bool = true;

    fn push(&mut self, rule: &Rule, from: StateCode, record: Record<At>) {
        self[rule.id.0].push(rule, from, record);
    }

    fn records(&self, rule: RuleId) -> impl Iterator<Item = Record<At>> {
        self[rule.0].records()
    }
}

/// For rules that are counted at run time.
#[cfg(feature = "alloc")]
impl<At: Copy, const N: usize> Notes for alloc::vec::Vec<Trail<At, N>> {
    const EMPTY: Self = Self::new();
}

#[cfg(feature = "alloc")]
impl<At: Copy, const N: usize> History<At> for alloc::vec::Vec<Trail<At, N>> {
    const IS_KEPT: bool = true;

    fn push(&mut self, rule: &Rule, from: StateCode, record: Record<At>) {
        if self.len() <= rule.id.0 {
            self.reserve_exact(rule.id.0 + 1 - self.len());
            self.resize(rule.id.0 + 1, Trail::EMPTY);
        }
        self[rule.id.0].push(rule, from, record);
    }

    fn records(&self, rule: RuleId) -> impl Iterator<Item = Record<At>> {
        self.get(rule.0).into_iter().flat_map(Trail::records)
    }
}

/// The notes `H`, and the object's place in the order of creation, by which `finish` reports.
#[derive(Clone, Copy)]
pub struct Numbered<H> {
    /// Six bytes last for ever, and fit in the padding beside a `u64` key and a small state.
    serial: [u8; 6],
    notes: H,
}

impl<H: Notes> Notes for Numbered<H> {
    const EMPTY: Self = Self { serial: [0; 6], notes: H::EMPTY };

    #[inline(always)]
    fn set_serial(&mut self, serial: u64) {
        let [low @ .., _, _] = serial.to_le_bytes();
        self.serial = low;
    }

    #[inline(always)]
    fn serial(&self) -> u64 {
        let mut bytes = [0; 8];
        bytes[..6].copy_from_slice(&self.serial);
        u64::from_le_bytes(bytes)
    }
}

impl<At: Copy, H: History<At>> History<At> for Numbered<H> {
    const IS_KEPT: bool = H::IS_KEPT;

    fn push(&mut self, rule: &Rule, from: StateCode, record: Record<At>) {
        self.notes.push(rule, from, record);
    }

    fn records(&self, rule: RuleId) -> impl Iterator<Item = Record<At>> {
        self.notes.records(rule)
    }
}
