//! The stepping core. Holders, pools and the command line are all written against [`Stepper`].

use crate::codes::{Codes, RuleId};
use crate::history::{History, Record};
use crate::memory::{Due, ObligationId, Stir};
use crate::rule::Rule;
use crate::states::Interest;
use crate::verdict::{Verdict, conjunction};

/// Rules that step side by side, and the state that they keep.
///
/// A generated monitor implements this with constants, so that every method folds to a few
/// instructions. The command line implements it with tables that it built at run time.
///
/// Only [`Self::rules`] is needed. Rules with memory also replace the four methods after it.
pub trait Stepper {
    /// Where the rules stand, and all that they remember.
    type State: Codes;

    /// The rules, in the order of their ids. There is at least one.
    fn rules(&self) -> &[Rule<'_>];

    /// Steps a rule's registers at the time `now`, and sets or clears their bits in the rule's
    /// part of `letter`. It is called only if the rule's `Words::has_registers`.
    #[inline(always)]
    fn feed(&self, _: RuleId, _: &mut Self::State, _letter: &mut [u8], _now: u64) -> Stir {
        Stir::NONE
    }

    /// Whether one of a rule's obligations is open. A deadline that starts is never earlier than
    /// one that started before it for the same obligation, in whichever object.
    #[inline(always)]
    fn due(&self, _: &Self::State, _: RuleId, _: ObligationId) -> Due {
        Due::Nothing
    }

    /// Whether the memory is as good as new.
    #[inline(always)]
    fn remembers_nothing(&self, _: &Self::State) -> bool {
        true
    }

    /// Whether time matters to some rule.
    #[inline(always)]
    fn is_timed(&self) -> bool {
        false
    }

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
            |rule| state.set_raw(rule.id, rule.table.states.start().0),
        );
        state
    }

    /// Takes one step of rules that have no registers.
    #[inline(always)]
    fn advance(&self, state: &mut Self::State, letter: &[u8]) {
        self.each_rule(
            #[inline(always)]
            |rule| rule.step_table(state, letter),
        );
    }

    /// Takes one step at the place `at` and the time `now`, to which the caller has let time pass.
    #[inline(always)]
    fn take_step<At: Copy, H: History<At>>(
        &self,
        state: &mut Self::State,
        letter: &mut [u8],
        now: u64,
        history: &mut H,
        at: At,
    ) {
        self.each_rule(
            #[inline(always)]
            |rule| {
                let from = rule.code(state);
                // After a missed deadline the registers stay as they were, to show which it was.
                let is_frozen = self.is_timed() && rule.table.states.is_decided(from);
                let mut stir = Stir::NONE;
                if rule.words.has_registers && !is_frozen {
                    stir = self.feed(rule.id, state, letter, now);
                }
                rule.step_table(state, letter);
                if H::IS_KEPT && (stir.is_notable || rule.code(state) != from) {
                    let record = Record::new(rule, letter, rule.code(state), at);
                    history.push(rule, from, record, stir);
                }
            },
        );
    }

    /// Lets time pass: each rule that has a deadline before `now` is violated.
    #[inline(always)]
    fn expire(&self, state: &mut Self::State, now: u64) {
        self.each_rule(
            #[inline(always)]
            |rule| {
                if self.deadline_of(rule, state).is_some_and(|deadline| now > deadline) {
                    state.set_raw(rule.id, rule.table.states.violated().0);
                }
            },
        );
    }

    /// The last instant that is in time for one obligation, if its rule is undecided.
    #[inline(always)]
    fn deadline(&self, rule: &Rule, obligation: ObligationId, state: &Self::State) -> Option<u64> {
        match self.due(state, rule.id, obligation) {
            Due::By(deadline) if !rule.table.states.is_decided(rule.code(state)) => Some(deadline),
            _ => None,
        }
    }

    /// The earliest deadline of one rule.
    #[inline(always)]
    fn deadline_of(&self, rule: &Rule, state: &Self::State) -> Option<u64> {
        let mut earliest = None;
        for obligation in rule.obligations() {
            earliest = sooner(earliest, self.deadline(rule, obligation, state));
        }
        earliest
    }

    /// The earliest deadline of all rules.
    fn next_deadline(&self, state: &Self::State) -> Option<u64> {
        self.rules().iter().filter_map(|rule| self.deadline_of(rule, state)).min()
    }

    /// The most urgent of a rule's open obligations.
    fn awaited(&self, rule: &Rule, state: &Self::State) -> Option<ObligationId> {
        let urgency = |obligation| match self.due(state, rule.id, obligation) {
            Due::Nothing => None,
            Due::By(deadline) => Some((deadline, obligation)),
            Due::Untimed => Some((u64::MAX, obligation)),
        };
        let most_urgent = rule.obligations().filter_map(urgency).min_by_key(|(time, _)| *time)?;
        Some(most_urgent.1)
    }

    /// Ends the run. Rules that are not finite stay as they are.
    #[inline]
    fn finish(&self, state: &mut impl Codes) {
        for rule in self.rules() {
            state.set_raw(rule.id, rule.table.states.after_end(rule.code(state)).0);
        }
    }

    /// Whether the end of the run decides some rule.
    #[inline(always)]
    fn is_finite(&self) -> bool {
        self.any_rule(
            #[inline(always)]
            |rule| rule.table.states.passing.is_some(),
        )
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
    fn verdict(&self, state: &impl Codes) -> Verdict {
        if let [only] = self.rules() {
            return only.own_verdict(state);
        }
        // First and apart, so that a caller who asks only for `False` needs no more.
        if self.any_rule(
            #[inline(always)]
            |rule| rule.own_verdict(state) == Verdict::False,
        ) {
            return Verdict::False;
        }
        let mut verdict = Verdict::True;
        for rule in self.rules() {
            verdict = conjunction(verdict, rule.own_verdict(state));
        }
        verdict
    }

    /// Whether the change from `before` to `after` made some rule `True` or `False`.
    #[inline(always)]
    fn decides(&self, before: &impl Codes, after: &impl Codes) -> bool {
        self.any_rule(
            #[inline(always)]
            |rule| rule.is_decided_by(before, after),
        )
    }

    /// Whether some rule can still reach a verdict of interest.
    #[inline(always)]
    fn matters(&self, interest: Interest, state: &impl Codes) -> bool {
        self.any_rule(
            #[inline(always)]
            |rule| rule.table.states.matters(interest, rule.code(state)),
        )
    }

    /// Whether no step can change any rule's verdict.
    #[inline(always)]
    fn is_sink(&self, state: &impl Codes) -> bool {
        !self.any_rule(
            #[inline(always)]
            |rule| !rule.table.states.is_sink(rule.code(state)),
        )
    }

    /// Whether the tables stand alike. The stored forms may differ in stray bits.
    #[inline(always)]
    fn same(&self, a: &impl Codes, b: &impl Codes) -> bool {
        !self.any_rule(
            #[inline(always)]
            |rule| rule.code(a) != rule.code(b),
        )
    }

    /// Whether `state` is as good as [`Self::start`].
    #[inline(always)]
    fn is_fresh(&self, state: &Self::State) -> bool {
        let has_moved = self.any_rule(
            #[inline(always)]
            |rule| rule.code(state) != rule.table.states.start(),
        );
        !has_moved && self.remembers_nothing(state)
    }
}

#[inline(always)]
fn sooner(a: Option<u64>, b: Option<u64>) -> Option<u64> {
    match (a, b) {
        (Some(a), Some(b)) => Some(a.min(b)),
        _ => a.or(b),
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

/// Any number of rules that were built at run time.
#[cfg(feature = "alloc")]
impl Stepper for &[Rule<'_>] {
    type State = alloc::vec::Vec<u32>;

    #[inline(always)]
    fn rules(&self) -> &[Rule<'_>] {
        self
    }
}
