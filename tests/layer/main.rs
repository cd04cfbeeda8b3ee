//! `Layer` and `log_to_tracing`, as users call them. Generated code must also raise no warning here.

#![deny(warnings, clippy::pedantic)]

mod alone;
mod fields;
mod handler;
mod matching;
mod near_misses;
mod neighbours;
mod reports;
mod support;
