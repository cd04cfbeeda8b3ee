//! The registers that feed a table, and the gates between them.
//!
//! A circuit works on letters. A front end packs the user's atoms and leaves the bits of the
//! outputs clear; the circuit reads that letter and sets them; the table takes the result.

mod interpreter;
mod register;

pub use interpreter::CircuitState;
pub use register::{Current, Register, RegisterKind};

use crate::id::{Ids, id};

id! {
    /// A gate's position in its circuit.
    pub struct GateId;
}

id! {
    /// A register's position in its circuit.
    pub struct RegisterId;
}

/// One truth value of a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gate {
    /// The same in every step.
    Constant(bool),
    /// The bit of the letter at this position.
    Bit(usize),
    /// The event has this number, which the lowest [`Circuit::event_bits`] of the letter spell.
    Event(usize),
    /// An earlier gate does not hold.
    Not(GateId),
    /// Two earlier gates hold.
    And(GateId, GateId),
    /// What a register gives when it takes the step. Each register has exactly one such gate.
    Register(RegisterId),
}

/// A proposition that the table reads from the circuit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Output {
    /// Its position in [`crate::Alphabet::names`].
    pub name: usize,
    /// Its bit in the letter.
    pub bit: usize,
    /// Its value.
    pub gate: GateId,
}

/// Something that is owed for as long as a register is not idle.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Obligation {
    /// That register.
    pub register: RegisterId,
    /// What must come, as in "`reply` within 50ms".
    pub awaited: String,
}

/// What computes the propositions that a table cannot.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Circuit {
    pub(crate) gates: Vec<Gate>,
    pub(crate) registers: Vec<Register>,
    pub(crate) outputs: Vec<Output>,
    pub(crate) obligations: Vec<Obligation>,
    /// The positions in the alphabet of the names that it reads.
    pub(crate) inputs: Vec<usize>,
    pub(crate) event_bits: usize,
    pub(crate) parts: Vec<String>,
    pub(crate) table_formula: String,
}

impl Circuit {
    /// The gates, in the order in which each step evaluates all of them.
    pub fn gates(&self) -> &[Gate] {
        &self.gates
    }

    /// The registers, in the order of their gates.
    pub fn registers(&self) -> &[Register] {
        &self.registers
    }

    /// The id of each of [`Self::registers`].
    pub fn register_ids(&self) -> Ids<RegisterId> {
        RegisterId::all(self.registers.len())
    }

    /// The bits that it sets.
    pub fn outputs(&self) -> &[Output] {
        &self.outputs
    }

    /// The bits of the letter that spell the event's number.
    pub fn event_bits(&self) -> usize {
        self.event_bits
    }

    /// All that can be owed. The table knows whether anything is, but not what.
    pub fn obligations(&self) -> &[Obligation] {
        &self.obligations
    }

    /// Those that time alone can violate. The table then has a `False` state, to which whoever
    /// keeps the time moves it.
    pub fn deadlines(&self) -> impl Iterator<Item = &Obligation> {
        self.obligations.iter().filter(|owed| self.registers[owed.register].is_deadline())
    }

    /// What a register looks back for, if it is a window on the past.
    pub fn sought_by(&self, id: RegisterId) -> Option<GateId> {
        let register = &self.registers[id];
        let is_window = !matches!(register.kind, RegisterKind::Previous | RegisterKind::Since)
            && self.obligations.iter().all(|owed| owed.register != id);
        if is_window { register.inputs.last().copied() } else { None }
    }

    /// Whether a step needs its time.
    pub fn needs_clock(&self) -> bool {
        self.registers.iter().any(Register::is_timed)
    }
}
