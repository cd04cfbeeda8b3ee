//! The stepping core. Holders, pools and the command line are all written against [`Stepper`].

use crate::codes::Codes;
use crate::rule::Rule;
use crate::states::Interest;
use crate::verdict::{Verdict, conjunction};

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
            |rule| state.set_raw(rule.id, rule.table.states.start().0),
        );
        state
    }

    /// Takes one step.
    #[inline(always)]
    fn advance(&self, state: &mut Self::State, letter: &[u8]) {
        self.each_rule(
            #[inline(always)]
            |rule| {
                state.set_raw(rule.id, rule.table.advance(state.raw(rule.id), rule.letter(letter)))
            },
        );
    }

    /// Ends the run. Rules that are not finite stay as they are.
    #[inline]
    fn finish(&self, state: &mut Self::State) {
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
    fn verdict(&self, state: &Self::State) -> Verdict {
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

/// Any number of rules that were built at run time.
#[cfg(feature = "alloc")]
impl Stepper for &[Rule<'_>] {
    type State = alloc::vec::Vec<u32>;

    #[inline(always)]
    fn rules(&self) -> &[Rule<'_>] {
        self
    }
}
