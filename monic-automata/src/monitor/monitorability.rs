//! Monitorability, of the language and of each state. Weak monitorability is the runtime's
//! `Verdict::weak_monitorability`.

use monic_runtime::{Monitorability, Verdict};

use super::MinimalMonitor;
use crate::machine::Link;

impl MinimalMonitor {
    /// Two-valued monitorability: there is no ugly prefix.
    pub fn is_monitorable(&self) -> bool {
        !self.verdicts().contains(&Verdict::Inconclusive)
    }

    /// Four-valued monitorability.
    pub fn monitorability(&self) -> Monitorability {
        if self.is_monitorable() {
            self.weak_monitorability()
        } else {
            Monitorability::NonMonitorable
        }
    }

    /// The weak monitorability of the initial state.
    pub fn weak_monitorability(&self) -> Monitorability {
        self.verdict(self.initial()).weak_monitorability()
    }

    /// State-level four-valued monitorability, in the strong sense.
    pub fn state_monitorability(&self) -> Vec<Monitorability> {
        let ugly = self.verdicts().iter().position(|&verdict| verdict == Verdict::Inconclusive);
        let reaches_ugly =
            ugly.map(|ugly| self.minimal.machine.reversed().reach([Link::state(ugly).0]));
        let class = |(state, verdict): (usize, &Verdict)| match &reaches_ugly {
            Some(reaches) if reaches[Link::state(state).0 as usize] => {
                Monitorability::NonMonitorable
            }
            _ => verdict.weak_monitorability(),
        };
        self.verdicts().iter().enumerate().map(class).collect()
    }
}
