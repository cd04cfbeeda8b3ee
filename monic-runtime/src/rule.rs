//! One minimal monitor, and the words in which reports speak of it.

use crate::Verdict;
use crate::codes::{Codes, RuleId};
use crate::memory::ObligationId;
use crate::states::StateCode;
use crate::table::Table;

/// One minimal monitor. Most specifications are a single rule.
#[derive(Clone, Copy, Debug)]
pub struct Rule<'a> {
    /// Its position among the rules that step side by side.
    pub id: RuleId,
    /// Its states and transitions.
    pub table: Table<'a>,
    /// The bytes of a step's letter that come before this rule's own.
    pub letter_offset: usize,
    /// The length of its own.
    pub letter_length: usize,
    /// For reports.
    pub words: Words<'a>,
}

/// What reports call a rule and its parts.
#[derive(Clone, Copy, Debug)]
pub struct Words<'a> {
    /// The rule's name in a set.
    pub name: Option<&'a str>,
    /// Its text, as written.
    pub spec: &'a str,
    /// Its text for one line, without comments. It is empty where the name says enough.
    pub summary: &'a str,
    /// The events, by the number in a letter's low bits. A function is a single event.
    pub events: &'a [&'a str],
    /// The propositions that each event has, by the bits above those. Without events, one list.
    /// Reports leave out those with an empty name.
    pub propositions: &'a [&'a [&'a str]],
    /// The states by index, where the user named them. An empty one has no name.
    pub states: &'a [&'a str],
    /// What its registers can wait for, such as "`reply` within 50ms".
    pub obligations: &'a [&'a str],
    /// Whether some of the propositions come from registers, and so cannot be chosen freely.
    pub has_registers: bool,
}

impl Words<'_> {
    /// No words at all.
    pub const NONE: Words<'static> = Words {
        name: None,
        spec: "",
        summary: "",
        events: &[],
        propositions: &[],
        states: &[],
        obligations: &[],
        has_registers: false,
    };
}

impl<'a> Rule<'a> {
    /// The only rule of a monitor whose letters have `letter_length` bytes.
    pub const fn only(table: Table<'a>, letter_length: usize) -> Self {
        Self { id: RuleId(0), table, letter_offset: 0, letter_length, words: Words::NONE }
    }

    /// The part of a step's letter that this rule's table reads.
    #[inline(always)]
    pub fn letter<'l>(&self, whole: &'l [u8]) -> &'l [u8] {
        whole.get(self.letter_offset..self.letter_offset + self.letter_length).unwrap_or_default()
    }

    /// This rule's part of a monitor's state.
    #[inline(always)]
    pub fn code(&self, state: &impl Codes) -> StateCode {
        self.table.decode(state.raw(self.id))
    }

    /// Moves this rule's part of a monitor's state by its part of `letter`.
    #[inline(always)]
    pub(crate) fn step_table(&self, state: &mut impl Codes, letter: &[u8]) {
        state.set_raw(self.id, self.table.advance(state.raw(self.id), self.letter(letter)));
    }

    /// Each of [`Words::obligations`].
    #[inline(always)]
    pub fn obligations(&self) -> impl Iterator<Item = ObligationId> + use<> {
        (0..self.words.obligations.len()).map(ObligationId)
    }

    /// This rule's own verdict.
    #[inline(always)]
    pub fn own_verdict(&self, state: &impl Codes) -> Verdict {
        self.table.states.verdict(self.code(state))
    }

    /// Whether the change from `before` to `after` made this rule `True` or `False`.
    #[inline(always)]
    pub fn is_decided_by(&self, before: &impl Codes, after: &impl Codes) -> bool {
        let states = &self.table.states;
        states.is_decided(self.code(after)) && !states.is_decided(self.code(before))
    }

    /// The user's name for a state.
    pub fn state_name(&self, state: StateCode) -> Option<&'a str> {
        let name = *self.words.states.get(self.table.states.index(state))?;
        if name.is_empty() { None } else { Some(name) }
    }
}
