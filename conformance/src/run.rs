//! Steps a monitor that may have registers, as a front end must.

use monic_automata::circuit::CircuitState;
use monic_automata::{MinimalMonitor, StateId};
use monic_runtime::Verdict;

/// A monitor and where it stands.
#[derive(Clone)]
pub struct Run<'a> {
    monitor: &'a MinimalMonitor,
    state: StateId,
    /// Those of the monitor's circuit.
    pub registers: Option<CircuitState>,
}

impl<'a> Run<'a> {
    /// Before any step.
    pub fn new(monitor: &'a MinimalMonitor) -> Self {
        let registers = monitor.circuit().map(|circuit| circuit.start());
        Self { monitor, state: monitor.initial(), registers }
    }

    /// Lets time pass to `now`, in nanoseconds.
    pub fn advance(&mut self, now: u64) {
        let (Some(circuit), Some(registers)) = (self.monitor.circuit(), &self.registers) else {
            return;
        };
        if circuit.missed(registers, now).is_some() {
            assert_ne!(self.verdict(), Verdict::True, "a deadline ran in a satisfied rule");
            let is_false = |&state: &StateId| self.monitor.verdict(state) == Verdict::False;
            self.state = self.monitor.states().find(is_false).expect("a `False` state");
        }
    }

    /// Takes a step at `now`, in which those of `names` hold that the monitor knows.
    pub fn step(&mut self, names: &[&str], now: u64) {
        self.advance(now);
        let mut step = crate::step(self.monitor, names);
        step.sort_unstable();
        if let Some(registers) = &mut self.registers {
            step = self.monitor.with_outputs(registers, &step, now);
        }
        self.state = self.monitor.next(self.state, &step);
    }

    /// The verdict so far.
    pub fn verdict(&self) -> Verdict {
        self.monitor.verdict(self.state)
    }

    /// Whether the run passes if it ends here.
    pub fn passes(&self) -> bool {
        self.monitor.passes_at_end(self.state)
    }
}
