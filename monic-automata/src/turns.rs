//! Two strategies of construction, which take turns because each can be exponentially slower than
//! the other.
//!
//! One explores the states straight away. The other first works out which valuations of its
//! variables some word has, and ignores the rest, so that equivalent states get the same BDD.

use crate::limits::{Budget, Limited};
use crate::settings::Shortcuts;

/// The work of the second and the third turn. The fourth gets all that is left.
const CHECKING_TURN: i64 = 2_000_000;
const EXPLORING_TURN: i64 = 6_000_000;

/// The work of the first turn.
pub(crate) struct HeadStart {
    pub charged: i64,
    /// More that it may do. That only saves time, so it must not bring a refusal nearer.
    pub free: i64,
}

/// The result of whichever strategy finishes first.
pub(crate) fn take_turns<T>(
    budget: &Budget,
    shortcuts: Shortcuts,
    head_start: HeadStart,
    explore_first: impl Fn(&Budget) -> Limited<T>,
    check_first: impl Fn(&Budget) -> Limited<T>,
) -> Limited<T> {
    if shortcuts.explore_first {
        let work = budget.left().min(head_start.charged + head_start.free);
        let trial = budget.with_work(work);
        let first = explore_first(&trial);
        budget.spend((work - trial.left()).min(head_start.charged) as usize)?;
        if let Ok(result) = first {
            return Ok(result);
        }
        if let Some(result) = budget.attempt(CHECKING_TURN, &check_first)? {
            return Ok(result);
        }
        if let Some(result) = budget.attempt(EXPLORING_TURN, &explore_first)? {
            return Ok(result);
        }
    }
    check_first(budget)
}
