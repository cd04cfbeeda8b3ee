//! Questions about a table together with the circuit that feeds it.

use super::MinimalMonitor;
use crate::alphabet::Step;
use crate::circuit::{Circuit, CircuitState};
use crate::diagnostic::shorten;

impl MinimalMonitor {
    /// Steps the `registers` at `now`, and gives `step` with the outputs that then hold.
    pub fn with_outputs(&self, registers: &mut CircuitState, step: &[usize], now: u64) -> Step {
        let mut step = step.to_vec();
        let Some(circuit) = &self.circuit else { return step };
        let mut letter = self.alphabet.letter(&step);
        circuit.step(registers, &mut letter, now);
        step.retain(|&name| !self.alphabet.is_output(name));
        for output in circuit.outputs() {
            if letter[output.bit / 8] >> (output.bit % 8) & 1 == 1 {
                step.push(output.name);
            }
        }
        step.sort_unstable();
        step
    }

    /// Whether the outputs in a trace are those that the circuit gives, if no time passes. The
    /// table takes them for free, so its witnesses may be mere sketches.
    pub fn is_literal(&self, steps: &[Step]) -> bool {
        let Some(circuit) = &self.circuit else { return true };
        let mut registers = circuit.start();
        steps.iter().all(|step| {
            let real = self.with_outputs(&mut registers, step, 0);
            self.alphabet.letter(&real) == self.alphabet.letter(step)
        })
    }

    /// A trace as people read it. One that is not literal says so.
    pub fn show(&self, steps: &[Step]) -> String {
        if !self.is_literal(steps) {
            let sketch = shorten(&self.alphabet.show(steps));
            return format!(
                "{sketch} (a sketch, which supposes that the registers can have these values)"
            );
        }
        let mut steps = steps.to_vec();
        for step in &mut steps {
            step.retain(|&name| !self.alphabet.is_output(name));
        }
        shorten(&self.alphabet.show(&steps))
    }

    /// What it consists of.
    pub fn makeup(&self) -> Makeup<'_> {
        let table_bytes = match self.verdicts().len() {
            ..=0x100 => 1,
            0x101..=0x1_0000 => 2,
            _ => 4,
        };
        let circuit = self.circuit.as_ref();
        let mut bytes = table_bytes;
        let mut alignment = table_bytes;
        for register in circuit.map_or(&[][..], Circuit::registers) {
            bytes += register.bytes();
            alignment = alignment.max(register.bytes().min(align_of::<u64>()));
        }
        Makeup {
            registers: circuit.map_or(&[], |circuit| &circuit.parts),
            table: circuit.map(|circuit| &circuit.table_formula[..]),
            bytes: bytes.next_multiple_of(alignment),
            needs_clock: circuit.is_some_and(Circuit::needs_clock),
            may_be_late: circuit.is_some(),
        }
    }
}

/// Which parts of a monitor are a table and which are registers, and what follows from that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Makeup<'a> {
    /// The parts of the formula that registers stand for.
    pub registers: &'a [String],
    /// The formula that is left to the table, with the circuit's outputs as quoted names. Without
    /// it, the table is the whole specification.
    pub table: Option<&'a str>,
    /// The size of a struct of the table's state and the registers.
    pub bytes: usize,
    /// Whether a step needs its time.
    pub needs_clock: bool,
    /// Whether a verdict can come after the earliest step that decides it, because the table
    /// cannot foresee the registers.
    pub may_be_late: bool,
}
