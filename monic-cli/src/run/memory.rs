//! What an object remembers beside its tables' states, and the rules that step with it.

use monic_automata::circuit::{Circuit, CircuitState};
use monic_runtime::__private::{Due, ObligationId, Rule, RuleId, Stepper, Stir, WithMemory};

use super::computed::Kept;
use crate::member::Built;

#[derive(Clone, Default)]
pub struct Memory {
    /// For each rule that has a circuit.
    registers: Box<[CircuitState]>,
    /// For each operand of `prev`. It is empty before the first step.
    pub earlier: Vec<Kept>,
}

/// Rules that were built at run time.
pub trait Rules: Stepper + Copy + 'static {
    #[inline(always)]
    fn memory(_: &Self::State) -> Option<&Memory> {
        None
    }

    #[inline(always)]
    fn memory_mut(_: &mut Self::State) -> Option<&mut Memory> {
        None
    }
}

impl Rules for Rule<'static> {}

/// A rule's circuit, and the position of its registers in a [`Memory`].
pub struct Feeder {
    pub circuit: Circuit,
    position: usize,
}

impl Feeder {
    /// For each rule. They last as long as the process.
    pub fn all(set: &[Built]) -> &'static [Option<Self>] {
        let mut positions = 0..;
        let feeder = |built: &Built| {
            Some(Self { circuit: built.monitor.circuit()?.clone(), position: positions.next()? })
        };
        set.iter().map(feeder).collect::<Vec<_>>().leak()
    }

    pub fn registers<'m>(&self, memory: &'m Memory) -> &'m CircuitState {
        &memory.registers[self.position]
    }

    fn due(&self, registers: &CircuitState, obligation: ObligationId) -> Due {
        let register = self.circuit.obligations()[obligation.0].register;
        match registers.deadline(register) {
            Some(deadline) => Due::By(deadline),
            None => Due::unless(registers.is_register_idle(register)),
        }
    }
}

/// Any number of rules, with earlier values and registers.
#[derive(Clone, Copy)]
pub struct RuleSet {
    pub rules: &'static [Rule<'static>],
    pub feeders: &'static [Option<Feeder>],
    pub is_timed: bool,
    pub keeps_history: bool,
}

impl Rules for RuleSet {
    fn memory(state: &Self::State) -> Option<&Memory> {
        Some(&state.memory)
    }

    fn memory_mut(state: &mut Self::State) -> Option<&mut Memory> {
        Some(&mut state.memory)
    }
}

impl Stepper for RuleSet {
    type State = WithMemory<Vec<u32>, Memory>;

    fn rules(&self) -> &[Rule<'_>] {
        self.rules
    }

    fn start(&self) -> Self::State {
        let registers =
            self.feeders.iter().flatten().map(|feeder| feeder.circuit.start()).collect();
        WithMemory { codes: self.rules.start(), memory: Memory { registers, earlier: Vec::new() } }
    }

    fn feed(&self, id: RuleId, state: &mut Self::State, letter: &mut [u8], now: u64) -> Stir {
        let mut stir = Stir::NONE;
        let Some(feeder) = &self.feeders[id.0] else { return stir };
        let rule = &self.rules[id.0];
        let letter = &mut letter[rule.letter_offset..][..rule.letter_length];
        let registers = &mut state.memory.registers[feeder.position];
        if !self.keeps_history {
            feeder.circuit.step(registers, letter, now);
            return stir;
        }
        let before: Vec<_> = rule.obligations().map(|owed| feeder.due(registers, owed)).collect();
        stir.is_notable = feeder.circuit.step(registers, letter, now);
        for (owed, before) in rule.obligations().zip(before) {
            stir.note(owed, before, feeder.due(registers, owed));
        }
        stir
    }

    fn due(&self, state: &Self::State, id: RuleId, obligation: ObligationId) -> Due {
        match &self.feeders[id.0] {
            Some(feeder) => feeder.due(feeder.registers(&state.memory), obligation),
            None => Due::Nothing,
        }
    }

    fn remembers_nothing(&self, state: &Self::State) -> bool {
        let Memory { registers, earlier } = &state.memory;
        earlier.is_empty() && registers.iter().all(CircuitState::is_idle)
    }

    fn is_timed(&self) -> bool {
        self.is_timed
    }
}
