//! Finds in a rule's table how a run could have gone on. It needs no heap, so its search is bounded.

use crate::Verdict;
use crate::rule::Rule;
use crate::short_letter::ShortLetter;
use crate::states::StateCode;

/// Up to so many propositions, every combination of them is tried.
const EXHAUSTIVE: usize = 10;
/// The most states that the search for a completion visits, and the most steps that it tries.
const MAX_VISITED: usize = 32;
const MAX_TRIALS: usize = 1 << 20;

/// The ways on from one state of a rule.
pub(super) struct Outlook<'a> {
    pub rule: &'a Rule<'a>,
    state: StateCode,
}

/// One step of a [`Path`].
#[derive(Clone, Copy)]
pub(super) struct Hop {
    from: StateCode,
    pub letter: ShortLetter,
    to: StateCode,
}

/// Steps that lead to a state in which the run may end.
pub(super) struct Path {
    backwards: [Option<Hop>; MAX_VISITED],
}

impl Path {
    pub fn hops(&self) -> impl Iterator<Item = Hop> {
        self.backwards.iter().rev().flatten().copied()
    }
}

impl<'a> Outlook<'a> {
    /// `None` if the rule's letters are too long for a [`ShortLetter`].
    pub fn new(rule: &'a Rule<'a>, state: StateCode) -> Option<Self> {
        if rule.letter_length > size_of::<ShortLetter>() {
            return None;
        }
        Some(Self { rule, state })
    }

    fn next(&self, state: StateCode, letter: ShortLetter) -> StateCode {
        self.rule.table.next(state, &letter.bytes())
    }

    fn may_end_in(&self, state: StateCode) -> bool {
        let states = &self.rule.table.states;
        states.verdict(states.after_end(state)) == Verdict::True
    }

    /// Whether a step is no violation.
    pub fn allows(&self, letter: ShortLetter) -> bool {
        self.rule.table.states.verdict(self.next(self.state, letter)) != Verdict::False
    }

    /// Whether the run may end after a step.
    pub fn completes(&self, letter: ShortLetter) -> bool {
        self.may_end_in(self.next(self.state, letter))
    }

    /// Whether a step does what `hop` does.
    pub fn takes(&self, hop: Hop, letter: ShortLetter) -> bool {
        self.next(hop.from, letter) == hop.to
    }

    /// The steps that are fine, and that would not be with one proposition less.
    pub fn simplest(
        &self,
        is_fine: impl Fn(ShortLetter) -> bool,
    ) -> impl Iterator<Item = ShortLetter> {
        let words = &self.rule.words;
        self.letters().filter(move |&letter| {
            let is_needless = |position| {
                letter.holds(words, position) && is_fine(letter.toggled(words, position))
            };
            is_fine(letter) && !(0..letter.propositions(words).len()).any(is_needless)
        })
    }

    /// The steps worth trying: all, or with many propositions those in which at most three hold.
    fn letters(&self) -> impl Iterator<Item = ShortLetter> {
        let words = &self.rule.words;
        (0..words.events.len().max(1)).flat_map(move |event| {
            let count = ShortLetter::of(words, event, 0).propositions(words).len();
            let most = if count <= EXHAUSTIVE { count } else { 3 };
            let sets = (0..=most).flat_map(move |size| subsets(count, size));
            sets.map(move |set| ShortLetter::of(words, event, set))
        })
    }

    /// A breadth-first search for a state in which the run may end.
    pub fn shortest_completion(&self) -> Option<Path> {
        // The hop by which each state was first reached, in that order.
        let mut reached: [Option<Hop>; MAX_VISITED] = [None; MAX_VISITED];
        let mut count = 0;
        let mut trials = 0;
        let mut from = self.state;
        for expanded in 0..MAX_VISITED {
            for letter in self.letters() {
                trials += 1;
                if trials > MAX_TRIALS {
                    return None;
                }
                let hop = Hop { from, letter, to: self.next(from, letter) };
                if self.may_end_in(hop.to) {
                    return Some(Self::path_to(hop, &reached));
                }
                let is_known = hop.to == self.state || Self::hop_to(hop.to, &reached).is_some();
                if !is_known && !self.rule.table.states.is_sink(hop.to) && count < MAX_VISITED {
                    reached[count] = Some(hop);
                    count += 1;
                }
            }
            from = reached[expanded]?.to;
        }
        None
    }

    fn hop_to(state: StateCode, reached: &[Option<Hop>]) -> Option<Hop> {
        reached.iter().flatten().find(|hop| hop.to == state).copied()
    }

    fn path_to(last: Hop, reached: &[Option<Hop>]) -> Path {
        let mut backwards = [None; MAX_VISITED];
        let mut hop = Some(last);
        for slot in &mut backwards {
            *slot = hop;
            hop = hop.and_then(|hop| Self::hop_to(hop.from, reached));
        }
        Path { backwards }
    }
}

/// The sets of `size` out of `count` bits, in rising order.
fn subsets(count: usize, size: usize) -> impl Iterator<Item = u64> {
    let first = (1u128 << size) - 1;
    // Gosper's hack: the next number with as many bits set.
    let next = |&set: &u128| {
        if set == 0 {
            return None;
        }
        let carried = set + (1 << set.trailing_zeros());
        Some(carried | ((carried ^ set) >> (set.trailing_zeros() + 2)))
    };
    core::iter::successors(Some(first), next)
        .take_while(move |set| set >> count == 0)
        .map(|set| set as u64)
}

#[cfg(test)]
mod tests {
    use super::subsets;

    #[test]
    fn subsets_are_all_those_of_their_size() {
        for size in 0..=6 {
            let expected = (0..64u64).filter(|set| set.count_ones() == size);
            assert!(subsets(6, size as usize).eq(expected));
        }
        assert_eq!(subsets(64, 2).count(), 64 * 63 / 2);
    }
}
