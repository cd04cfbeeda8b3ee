//! `Layer`, as its users call it. Generated code must also raise no warning here.

#![deny(warnings, clippy::pedantic)]

mod fields;
mod matching;
mod neighbours;
mod reports;
mod support;
