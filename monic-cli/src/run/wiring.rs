//! Where events and conditions go in a step's letter, which has a part for each rule.

use monic_runtime::__private::Rule;

use super::bind::Binding;
use super::condition::Condition;
use super::letter::{Bit, Pattern};
use crate::member::Built;

pub struct Wiring {
    /// For each named event, and then for all others, the bits that it sets.
    pub of_events: Vec<Pattern>,
    /// For each condition, the bits that it sets. One that is just an event has none.
    pub of_conditions: Vec<Vec<Bit>>,
    pub letter_length: usize,
}

impl Wiring {
    pub fn new(binding: &Binding, set: &[Built], rules: &[Rule]) -> Self {
        let named = binding.vocabulary.named().names().len();
        let mut of_events = vec![Pattern::default(); named + 1];
        let mut of_conditions = vec![Vec::new(); binding.conditions.len()];
        for ((built, rule), atoms) in set.iter().zip(rules).zip(&binding.atoms) {
            let alphabet = built.monitor.alphabet();
            let bit = |position| Bit(8 * rule.letter_offset + position);
            for (event, pattern) in of_events.iter_mut().enumerate() {
                for position in (0..alphabet.event_bits()).filter(|at| event >> at & 1 == 1) {
                    pattern.add(bit(position));
                }
            }
            for (id, &position) in atoms.iter().zip(alphabet.positions()) {
                // Every event has every proposition, and so has it in the same place.
                let own = if alphabet.is_events() {
                    alphabet.bit_in(0, position)
                } else {
                    Some(position)
                };
                match (own, &binding.conditions[id.0]) {
                    (None, _) => {}
                    (Some(own), Condition::Event(event)) => of_events[event.0].add(bit(own)),
                    (Some(own), _) => of_conditions[id.0].push(bit(own)),
                }
            }
        }
        let letter_length = rules.iter().map(|rule| rule.letter_length).sum();
        Self { of_events, of_conditions, letter_length }
    }
}
