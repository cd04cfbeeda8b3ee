//! Monitorability, of the language and of each state. Weak monitorability is the runtime's
//! `Verdict::weak_monitorability`.

use monic_runtime::{Monitorability, Verdict};

use super::MinimalMonitor;
use crate::machine::Reaching;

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
        let verdicts = self.verdicts();
        let mut classes: Vec<_> =
            verdicts.iter().map(|verdict| verdict.weak_monitorability()).collect();
        if self.is_monitorable() {
            return classes;
        }
        let is_ugly = |state| self.verdict(state) == Verdict::Inconclusive;
        let reaching_ugly =
            Reaching::new(&self.minimal.machine.reversed(), verdicts.len(), is_ugly);
        for state in self.states() {
            if reaching_ugly.contains(state) {
                classes[state] = Monitorability::NonMonitorable;
            }
        }
        classes
    }
}
