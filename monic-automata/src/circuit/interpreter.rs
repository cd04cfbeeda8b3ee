//! Runs a circuit that was built at run time, on the registers that generated code uses.

use monic_runtime::registers::{
    Countdown, Deadline, DelayIn, Distant, Gap, Previous, Recent, Since, TimedDistant, TimedRecent,
    TimedWindowIn, WindowIn,
};

use super::{Circuit, Current, Gate, Obligation, Register, RegisterId, RegisterKind};

/// The values of this many gates fit on the stack.
const FEW_GATES: usize = 64;

/// What the registers of one circuit hold.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct CircuitState {
    cells: Box<[Cell]>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Cell {
    Previous(Previous),
    Since(Since),
    Delay(DelayIn<Box<[u64]>>),
    Recent(Recent),
    Distant(Distant),
    Window(WindowIn<Box<[Gap]>>),
    Countdown(Countdown),
    TimedRecent(TimedRecent),
    TimedDistant(TimedDistant),
    TimedWindow(TimedWindowIn<Box<[Gap]>>),
    Deadline(Deadline),
}

impl Circuit {
    /// The registers before any step.
    pub fn start(&self) -> CircuitState {
        CircuitState { cells: self.registers.iter().map(Cell::new).collect() }
    }

    /// Takes a step at `now`, and sets or clears each output's bit in `letter`. The caller has
    /// looked for [`Self::missed`] deadlines first. Tells whether a window saw what it looks back
    /// for, which makes the step worth keeping in a history.
    pub fn step(&self, state: &mut CircuitState, letter: &mut [u8], now: u64) -> bool {
        if self.gates.len() <= FEW_GATES {
            self.evaluate(state, letter, now, &mut [false; FEW_GATES])
        } else {
            self.evaluate(state, letter, now, &mut vec![false; self.gates.len()])
        }
    }

    fn evaluate(
        &self,
        state: &mut CircuitState,
        letter: &mut [u8],
        now: u64,
        values: &mut [bool],
    ) -> bool {
        let is_set = |bit: usize| letter[bit / 8] >> (bit % 8) & 1 == 1;
        let event: usize = (0..self.event_bits).map(|bit| usize::from(is_set(bit)) << bit).sum();
        for (position, &gate) in self.gates.iter().enumerate() {
            values[position] = match gate {
                Gate::Constant(value) => value,
                Gate::Bit(bit) => is_set(bit),
                Gate::Event(number) => event == number,
                Gate::Not(a) => !values[a],
                Gate::And(a, b) => values[a] & values[b],
                Gate::Register(id) => state.cells[id].step(&self.registers[id], values, now),
            };
        }
        for output in &self.outputs {
            let byte = &mut letter[output.bit / 8];
            let place = output.bit % 8;
            *byte = *byte & !(1 << place) | u8::from(values[output.gate]) << place;
        }
        self.register_ids().any(|id| self.sought_by(id).is_some_and(|seen| values[seen]))
    }

    /// The earliest of the deadlines that `now` is past.
    pub fn missed(&self, state: &CircuitState, now: u64) -> Option<&Obligation> {
        let earliest = state.next_deadline().filter(|&deadline| now > deadline)?;
        self.deadlines().find(|owed| state.deadline(owed.register) == Some(earliest))
    }

    /// What is owed, and so would be missing if the run ended here.
    pub fn owed<'a>(&'a self, state: &'a CircuitState) -> impl Iterator<Item = &'a Obligation> {
        self.obligations.iter().filter(|owed| !state.is_register_idle(owed.register))
    }
}

impl CircuitState {
    /// Whether it behaves from here on as it does before any step.
    pub fn is_idle(&self) -> bool {
        self.cells.iter().all(Cell::is_idle)
    }

    /// Likewise, for one register.
    pub fn is_register_idle(&self, register: RegisterId) -> bool {
        self.cells[register].is_idle()
    }

    /// The last instant that is in time for a register, if it is a deadline and runs.
    pub fn deadline(&self, register: RegisterId) -> Option<u64> {
        self.cells[register].deadline()
    }

    /// The earliest of them.
    pub fn next_deadline(&self) -> Option<u64> {
        self.cells.iter().filter_map(Cell::deadline).min()
    }
}

impl Cell {
    fn new(register: &Register) -> Self {
        let capacity = register.capacity().unwrap_or(0);
        let gaps = || vec![Gap::EMPTY; capacity].into();
        match register.kind {
            RegisterKind::Previous => Self::Previous(Previous::new()),
            RegisterKind::Since => Self::Since(Since::new()),
            RegisterKind::Delay { .. } => Self::Delay(DelayIn::within(vec![0; capacity].into())),
            RegisterKind::Recent { .. } => Self::Recent(Recent::new()),
            RegisterKind::Distant { .. } => Self::Distant(Distant::new()),
            RegisterKind::Window { .. } => Self::Window(WindowIn::within(gaps())),
            RegisterKind::Countdown { .. } => Self::Countdown(Countdown::new()),
            RegisterKind::TimedRecent { .. } => Self::TimedRecent(TimedRecent::new()),
            RegisterKind::TimedDistant { .. } => Self::TimedDistant(TimedDistant::new()),
            RegisterKind::TimedWindow { .. } => Self::TimedWindow(TimedWindowIn::within(gaps())),
            RegisterKind::Deadline { .. } => Self::Deadline(Deadline::new()),
        }
    }

    fn step(&mut self, register: &Register, values: &[bool], now: u64) -> bool {
        use RegisterKind::*;
        let a = values[register.inputs[0]];
        let b = register.inputs.get(1).is_some_and(|&input| values[input]);
        macro_rules! timed {
            ($cell:ident, $($bound:ident),+) => {
                match register.current {
                    Current::Included => $cell.step(a, b, now, $($bound),+),
                    Current::Excluded => $cell.step_exclusive(a, b, now, $($bound),+),
                }
            };
        }
        match (self, register.kind) {
            (Self::Previous(cell), Previous) => cell.step(a),
            (Self::Since(cell), Since) => cell.step(a, b),
            (Self::Delay(cell), Delay { distance }) => cell.step(a, distance),
            (Self::Recent(cell), Recent { high }) => cell.step(a, b, high),
            (Self::Distant(cell), Distant { low }) => cell.step(a, b, low),
            (Self::Window(cell), Window { low, high }) => cell.step(a, b, low, high),
            (Self::Countdown(cell), Countdown { high }) => cell.step(a, b, high),
            (Self::TimedRecent(cell), TimedRecent { high }) => timed!(cell, high),
            (Self::TimedDistant(cell), TimedDistant { low }) => timed!(cell, low),
            (Self::TimedWindow(cell), TimedWindow { low, high }) => timed!(cell, low, high),
            (Self::Deadline(cell), Deadline { high }) => timed!(cell, high),
            _ => unreachable!("a state belongs to the circuit that started it"),
        }
    }

    fn is_idle(&self) -> bool {
        match self {
            Self::Previous(cell) => cell.is_idle(),
            Self::Since(cell) => cell.is_idle(),
            Self::Delay(cell) => cell.is_idle(),
            Self::Recent(cell) => cell.is_idle(),
            Self::Distant(cell) => cell.is_idle(),
            Self::Window(cell) => cell.is_idle(),
            Self::Countdown(cell) => cell.is_idle(),
            Self::TimedRecent(cell) => cell.is_idle(),
            Self::TimedDistant(cell) => cell.is_idle(),
            Self::TimedWindow(cell) => cell.is_idle(),
            Self::Deadline(cell) => cell.is_idle(),
        }
    }

    fn deadline(&self) -> Option<u64> {
        match self {
            Self::Deadline(cell) => cell.deadline(),
            _ => None,
        }
    }
}
