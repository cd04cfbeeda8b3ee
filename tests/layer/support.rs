//! What the tests of the layer share.

use monic::{Report, Violations, monitor};
use tracing_subscriber::prelude::*;
use tracing_subscriber::{Layer, Registry, registry};

pub use crate::alone::alone;

#[monitor(ltl = "G(request -> F reply) & G(reply -> status < 500)", finite, keys(id), name = Http, tracing)]
pub enum Event {
    #[event("request received")]
    Request {
        id: u64,
    },
    Reply {
        id: u64,
        status: u16,
    },
    #[event(span_close = "connection", target = "server")]
    Hangup {
        id: u64,
    },
}

/// Runs `body` with `layer` as this thread's only one.
pub fn under<R>(
    layer: &(impl Layer<Registry> + Clone + Send + Sync),
    body: impl FnOnce() -> R,
) -> R {
    tracing::subscriber::with_default(registry().with(layer.clone()), body)
}

/// The keys of the violations. Every event must have been read.
pub fn keys<K: Clone>(result: Result<(), Violations<K>>) -> Vec<K> {
    let Err(violations) = result else { return Vec::new() };
    assert!(!violations.to_string().contains("not checked"), "{violations}");
    violations.iter().map(Report::key).cloned().collect()
}
