//! A circuit under construction. Equal gates and registers are shared, and constants are folded.

use std::collections::HashMap;

use crate::circuit::{Current, Gate, GateId, Register, RegisterId, RegisterKind};
use crate::syntax::AtomId;

pub(super) const FALSE: GateId = GateId(0);
pub(super) const TRUE: GateId = GateId(1);

/// The columns of a truth table over six variables.
const COLUMNS: [u64; 6] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];
/// How many gates [`Gates::can_hold`] looks at.
const PATIENCE: usize = 100;

pub(super) struct Gates {
    /// No letter is laid out yet, so a [`Gate::Bit`] gives the position of an atom.
    gates: Vec<Gate>,
    ids: HashMap<Gate, GateId>,
    registers: Vec<Register>,
    register_ids: HashMap<Register, RegisterId>,
    /// For each gate, whether it holds in at most one step of a run.
    is_single: Vec<bool>,
    /// Holds in the first step.
    pub first: GateId,
}

impl Gates {
    pub fn new() -> Self {
        let mut gates = Self {
            gates: Vec::new(),
            ids: HashMap::new(),
            registers: Vec::new(),
            register_ids: HashMap::new(),
            is_single: Vec::new(),
            first: FALSE,
        };
        gates.add(Gate::Constant(false));
        gates.add(Gate::Constant(true));
        let later = gates.register(RegisterKind::Previous, &[TRUE], Current::Included);
        gates.first = gates.not(later);
        gates.mark_single(gates.first);
        gates
    }

    fn add(&mut self, gate: Gate) -> GateId {
        *self.ids.entry(gate).or_insert_with(|| {
            self.gates.push(gate);
            self.is_single.push(false);
            GateId::new(self.gates.len() - 1)
        })
    }

    pub fn is_single(&self, gate: GateId) -> bool {
        self.is_single[gate]
    }

    pub fn mark_single(&mut self, gate: GateId) {
        self.is_single[gate] = true;
    }

    pub fn atom(&mut self, atom: AtomId) -> GateId {
        self.add(Gate::Bit(atom.index()))
    }

    pub fn not(&mut self, a: GateId) -> GateId {
        match self.gates[a] {
            Gate::Constant(value) => self.add(Gate::Constant(!value)),
            Gate::Not(operand) => operand,
            _ => self.add(Gate::Not(a)),
        }
    }

    pub fn not_if(&mut self, negate: bool, a: GateId) -> GateId {
        if negate { self.not(a) } else { a }
    }

    pub fn and(&mut self, a: GateId, b: GateId) -> GateId {
        let (a, b) = (a.min(b), a.max(b));
        if a == FALSE || self.gates[b] == Gate::Not(a) {
            return FALSE;
        }
        if a == TRUE || a == b {
            return b;
        }
        let both = self.add(Gate::And(a, b));
        self.is_single[both] |= self.is_single[a] || self.is_single[b];
        both
    }

    pub fn and_not(&mut self, a: GateId, b: GateId) -> GateId {
        let not_b = self.not(b);
        self.and(a, not_b)
    }

    pub fn or(&mut self, a: GateId, b: GateId) -> GateId {
        let not_a = self.not(a);
        let neither = self.and_not(not_a, b);
        self.not(neither)
    }

    pub fn xor(&mut self, a: GateId, b: GateId) -> GateId {
        let either = self.or(a, b);
        let both = self.and(a, b);
        self.and_not(either, both)
    }

    pub fn register(&mut self, kind: RegisterKind, inputs: &[GateId], current: Current) -> GateId {
        let register = Register { kind, inputs: inputs.to_vec(), current };
        let id = *self.register_ids.entry(register).or_insert_with_key(|register| {
            self.registers.push(register.clone());
            RegisterId::new(self.registers.len() - 1)
        });
        self.add(Gate::Register(id))
    }

    /// The register that `gate` reads, if it is such a gate.
    pub fn register_at(&self, gate: GateId) -> Option<RegisterId> {
        match self.gates[gate] {
            Gate::Register(id) => Some(id),
            _ => None,
        }
    }

    /// False if `gate` is small, and holds for no values of the atoms and registers.
    pub fn can_hold(&self, gate: GateId) -> bool {
        self.truth_table(gate, &mut Vec::new(), &mut { PATIENCE }) != Some(0)
    }

    fn truth_table(&self, gate: GateId, seen: &mut Vec<GateId>, fuel: &mut usize) -> Option<u64> {
        *fuel = fuel.checked_sub(1)?;
        Some(match self.gates[gate] {
            Gate::Constant(false) => 0,
            Gate::Constant(true) => u64::MAX,
            Gate::Not(a) => !self.truth_table(a, seen, fuel)?,
            Gate::And(a, b) => {
                self.truth_table(a, seen, fuel)? & self.truth_table(b, seen, fuel)?
            }
            Gate::Bit(_) | Gate::Event(_) | Gate::Register(_) => {
                if !seen.contains(&gate) {
                    seen.push(gate);
                }
                *COLUMNS.get(seen.iter().position(|&known| known == gate)?)?
            }
        })
    }

    pub fn all(&self) -> &[Gate] {
        &self.gates
    }

    pub fn get_register(&self, id: RegisterId) -> &Register {
        &self.registers[id]
    }

    pub fn gate_of(&self, register: RegisterId) -> GateId {
        self.ids[&Gate::Register(register)]
    }

    /// For each gate, whether one of `pending` depends on it.
    pub fn needed_by(&self, mut pending: Vec<GateId>) -> Vec<bool> {
        let mut is_needed = vec![false; self.gates.len()];
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut is_needed[id], true) {
                continue;
            }
            match self.gates[id] {
                Gate::Not(a) => pending.push(a),
                Gate::And(a, b) => pending.extend([a, b]),
                Gate::Register(register) => pending.extend(&self.registers[register].inputs),
                Gate::Constant(_) | Gate::Bit(_) | Gate::Event(_) => {}
            }
        }
        is_needed
    }
}
