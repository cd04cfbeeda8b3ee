//! The constructions from notations that speak of finite words: ordinary regular expressions,
//! forbidden ones, and state machines.
//!
//! None needs acceptance conditions. A set of an automaton's states is the disjunction of their
//! variables, and a step substitutes their definitions.

pub(crate) mod advice;
pub(crate) mod machine_check;
pub(crate) mod regex;
pub(crate) mod state_machine;
