//! Monic's engine: text → specification → minimal six-valued monitor → analysis and tables.
//!
//! **This API is internal.** It serves the macros and the command line, and may change in any
//! release. Programs use the `monic` crate.
//!
//! The engine does no I/O and knows no Rust tokens. [`Spec`] parses, [`MinimalMonitor::build`] constructs,
//! [`lint::check`] advises, and [`Encoding`] lays out a table for the runtime.

mod alphabet;
mod bdd;
mod build;
pub mod circuit;
mod diagnostic;
mod encode;
mod graph;
mod id;
mod interner;
pub mod limits;
pub mod lint;
mod ltl;
mod machine;
mod monitor;
mod moves;
mod omega;
mod order;
mod plan;
mod regular;
mod settings;
mod syntax;
mod turns;

pub use alphabet::{Alphabet, Step};
pub use diagnostic::{Diagnostic, Excerpt, Result, Span, list, shorten};
pub use encode::{Encoding, LayoutKind};
pub use machine::StateId;
pub use monitor::{Guard, Makeup, MinimalMonitor, Witnesses};
pub use settings::{Data, Frontend, Registers, Settings, Shortcuts};
pub use syntax::{
    Arithmetic, Atom, Comparison, NamedRule, Notation, Operand, Relation, RuleFile, Spec,
    find_declared, quoted, upper_camel_case,
};
