//! Fits a plan's gates to the bits of its table's letter, and leaves out those that nothing needs.

use super::Plan;
use crate::alphabet::Alphabet;
use crate::circuit::{Circuit, Gate, GateId, Obligation, Output, Register, RegisterId};
use crate::syntax::AtomId;
use crate::syntax::print::Brackets;

impl Plan {
    /// The circuit over the table's `alphabet`, unless the table needs none.
    pub fn wire(self, alphabet: &Alphabet) -> Option<Circuit> {
        if self.left.outputs.is_empty() {
            return None;
        }
        let mut circuit = Circuit {
            event_bits: alphabet.event_bits(),
            table_formula: self.left.spec.tree.print(self.left.root, Brackets::Needed),
            parts: self.left.parts,
            ..Circuit::default()
        };
        let mut copies = vec![None; self.is_needed.len()];
        for id in GateId::all(copies.len()).filter(|&id| self.is_needed[id]) {
            let copy = |gate: GateId| copies[gate].expect("a gate comes after its inputs");
            copies[id] = Some(match self.gates.all()[id] {
                Gate::Bit(atom) => circuit.read(alphabet.position(AtomId::new(atom)), alphabet),
                Gate::Not(a) => circuit.add(Gate::Not(copy(a))),
                Gate::And(a, b) => circuit.add(Gate::And(copy(a), copy(b))),
                Gate::Register(register) => {
                    let register = self.gates.get_register(register);
                    let inputs = register.inputs.iter().copied().map(copy).collect();
                    circuit.registers.push(Register { inputs, ..*register });
                    circuit.add(Gate::Register(RegisterId::new(circuit.registers.len() - 1)))
                }
                constant => circuit.add(constant),
            });
        }
        for (atom, gate) in self.left.outputs {
            let name = alphabet.position(atom);
            let bit = alphabet.fixed_bit(name).expect("an output has one place");
            circuit.outputs.push(Output { name, bit, gate: copies[gate].expect("it is needed") });
        }
        for owed in self.obligations {
            if let Some(gate) = copies[self.gates.gate_of(owed.register)]
                && let Gate::Register(register) = circuit.gates[gate]
            {
                circuit.obligations.push(Obligation { register, ..owed });
            }
        }
        Some(circuit)
    }
}

impl Circuit {
    fn add(&mut self, gate: Gate) -> GateId {
        self.gates.push(gate);
        GateId::new(self.gates.len() - 1)
    }

    /// Adds gates that tell whether the name at this position of the alphabet holds.
    fn read(&mut self, name: usize, alphabet: &Alphabet) -> GateId {
        self.inputs.push(name);
        let events = alphabet.events().len();
        if name < events {
            return self.add(Gate::Event(name));
        }
        if let Some(bit) = alphabet.fixed_bit(name) {
            return self.add(Gate::Bit(bit));
        }
        let mut fails = self.add(Gate::Constant(true));
        for event in 0..events {
            let Some(bit) = alphabet.bit_in(event, name) else { continue };
            let is_event = self.add(Gate::Event(event));
            let is_set = self.add(Gate::Bit(bit));
            let holds_here = self.add(Gate::And(is_event, is_set));
            let fails_here = self.add(Gate::Not(holds_here));
            fails = self.add(Gate::And(fails, fails_here));
        }
        self.add(Gate::Not(fails))
    }
}
