//! Finds a violation that the registers bear out. A table takes their outputs for free, so its own
//! shortest bad prefix may be a mere sketch.

use std::collections::VecDeque;

use monic_runtime::Verdict;

use super::MinimalMonitor;
use crate::alphabet::Step;
use crate::circuit::CircuitState;
use crate::machine::StateId;

/// The search takes so many steps in all, and copies the registers for each.
const MAX_TRIALS: usize = 2_000;
const MAX_BYTES: usize = 1_024;

/// Where some steps lead, if no time passes between them.
struct Visit {
    steps: Vec<Step>,
    state: StateId,
    registers: CircuitState,
}

impl MinimalMonitor {
    /// A violation as people read it: the `bad` prefix, or a real one if that is a sketch.
    pub fn show_violation(&self, bad: &[Step]) -> String {
        if !self.is_literal(bad)
            && let Some(real) = self.real_violation()
        {
            return real;
        }
        self.show(bad)
    }

    fn real_violation(&self) -> Option<String> {
        let circuit = self.circuit.as_ref()?;
        if self.makeup().bytes > MAX_BYTES {
            return None;
        }
        let choices = self.alphabet.sample_steps();
        let start = Visit { steps: Vec::new(), state: self.initial(), registers: circuit.start() };
        let mut pending = VecDeque::from([start]);
        for _ in 0..MAX_TRIALS / choices.len() {
            let visit = pending.pop_front()?;
            for choice in &choices {
                let mut registers = visit.registers.clone();
                let step = self.with_outputs(&mut registers, choice, 0);
                let state = self.next(visit.state, &step);
                let steps = [&visit.steps[..], &[step]].concat();
                if self.verdict(state) == Verdict::False {
                    return Some(self.show(&steps));
                }
                if let Some(owed) = circuit.missed(&registers, u64::MAX) {
                    return Some(format!("{}, and then no {}", self.show(&steps), owed.awaited));
                }
                if state != visit.state || registers != visit.registers {
                    pending.push_back(Visit { steps, state, registers });
                }
            }
        }
        None
    }
}
