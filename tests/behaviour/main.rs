//! Monic as its users call it. Generated code must also raise no warning here.

#![deny(warnings, clippy::pedantic)]

#[path = "../layer/alone.rs"]
mod alone;
mod asynchronous;
mod atomic;
mod combinations;
mod data;
mod deadline_edges;
mod declared;
mod explanations;
mod finite;
mod finite_pools;
mod functions;
mod handlers;
mod hygiene;
mod layouts;
mod methods;
mod ownership;
mod pool;
mod pool_model;
mod pool_reports;
mod rule_sets;
mod shards;
mod shared_pool;
mod support;
mod time;
mod timed_pools;
mod types;
mod watch;
mod weaving;
