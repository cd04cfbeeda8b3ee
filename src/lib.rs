//! Monic.
pub use monic_runtime::*;
