//! The stepping core. Holders, pools and the command line are all written against [`Stepper`].

use crate::Verdict;
use crate::codes::{Codes, RuleId};
use crate::states::{Interest, StateCode};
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
}

impl<'a> Rule<'a> {
    /// The only rule of a monitor whose letters have `letter_length` bytes.
    pub const fn only(table: Table<'a>, letter_length: usize) -> Self {
        Self { id: RuleId(0), table, letter_offset: 0, letter_length }
    }

    /// The part of a step's letter that this rule's table reads.
    #[inline(always)]
    pub fn letter<'l>(&self, whole: &'l [u8]) -> &'l [u8] {
        whole.get(self.letter_offset..self.letter_offset + self.letter_length).unwrap_or_default()
    }

    /// This rule's part of a monitor's state.
    #[inline(always)]
    pub fn code(&self, state: &impl Codes) -> StateCode {
        self.table.decode(state.get(self.id))
    }

    /// This rule's own verdict.
    #[inline(always)]
    pub fn own_verdict(&self, state: &impl Codes) -> Verdict {
        self.table.states.verdict(self.code(state))
    }

    /// Whether the change from `before` to `after` made this rule `True` or `False`.
    #[inline(always)]
    pub fn is_decided_by<State: Codes>(&self, before: &State, after: &State) -> bool {
        let states = &self.table.states;
        states.is_decided(self.code(after)) && !states.is_decided(self.code(before))
    }
}

/// Rules that step side by side, and the state that they keep.
///
/// A generated monitor implements this with constants, so that every method folds to a few
/// instructions. The command line implements it with tables that it built at run time.
pub trait Stepper {
    /// Where the rules stand.
    type State: Codes;

    /// The rules, in the order of their ids. There is at least one.
    fn rules(&self) -> &[Rule<'_>];

    /// Visits each of [`Self::rules`]. Generated code unrolls this loop.
    #[inline(always)]
    fn each_rule(&self, mut visit: impl FnMut(&Rule)) {
        for rule in self.rules() {
            visit(rule);
        }
    }

    /// The state before any step.
    #[inline(always)]
    fn start(&self) -> Self::State {
        let mut state = Self::State::zeroed(self.rules().len());
        self.each_rule(
            #[inline(always)]
            |rule| state.set(rule.id, rule.table.states.start().0),
        );
        state
    }

    /// Takes one step.
    #[inline(always)]
    fn advance(&self, state: &mut Self::State, letter: &[u8]) {
        self.each_rule(
            #[inline(always)]
            |rule| state.set(rule.id, rule.table.advance(state.get(rule.id), rule.letter(letter))),
        );
    }

    /// Whether `test` holds for some rule. It asks all of them, which needs no branch.
    #[inline(always)]
    fn any_rule(&self, test: impl Fn(&Rule) -> bool) -> bool {
        let mut found = false;
        self.each_rule(
            #[inline(always)]
            |rule| found |= test(rule),
        );
        found
    }

    /// The verdict of the whole: `False` once any rule is, and `True` once all are.
    #[inline(always)]
    fn verdict(&self, state: &Self::State) -> Verdict {
        if let [only] = self.rules() {
            return only.own_verdict(state);
        }
        if self.any_rule(
            #[inline(always)]
            |rule| rule.own_verdict(state) == Verdict::False,
        ) {
            return Verdict::False;
        }
        let can_fail = self.matters(Interest::Violation, state);
        let cannot_pass = self.any_rule(
            #[inline(always)]
            |rule| {
                matches!(rule.own_verdict(state), Verdict::PossiblyFalse | Verdict::Inconclusive)
            },
        );
        match (can_fail, cannot_pass) {
            (true, true) => Verdict::PossiblyFalse,
            (true, false) => Verdict::PossiblyConclusive,
            (false, true) => Verdict::Inconclusive,
            (false, false) if self.is_sink(state) => Verdict::True,
            (false, false) => Verdict::PossiblyTrue,
        }
    }

    /// Whether the change from `before` to `after` made some rule `True` or `False`.
    #[inline(always)]
    fn decides(&self, before: &Self::State, after: &Self::State) -> bool {
        self.any_rule(
            #[inline(always)]
            |rule| rule.is_decided_by(before, after),
        )
    }

    /// Whether some rule can still reach a verdict of interest.
    #[inline(always)]
    fn matters(&self, interest: Interest, state: &Self::State) -> bool {
        self.any_rule(
            #[inline(always)]
            |rule| rule.table.states.matters(interest, rule.code(state)),
        )
    }

    /// Whether no step can change any rule's verdict.
    #[inline(always)]
    fn is_sink(&self, state: &Self::State) -> bool {
        !self.any_rule(
            #[inline(always)]
            |rule| !rule.table.states.is_sink(rule.code(state)),
        )
    }

    /// Whether two states are the same. Their stored forms may differ in stray bits.
    #[inline(always)]
    fn same(&self, a: &Self::State, b: &Self::State) -> bool {
        !self.any_rule(
            #[inline(always)]
            |rule| rule.code(a) != rule.code(b),
        )
    }
}

/// One rule that was built at run time.
impl Stepper for Rule<'_> {
    type State = u32;

    #[inline(always)]
    fn rules(&self) -> &[Rule<'_>] {
        core::slice::from_ref(self)
    }
}
