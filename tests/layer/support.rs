//! What the tests of the layer share.

use std::process::Command;

use monic::{Report, Violations, monitor};
use tracing_subscriber::prelude::*;
use tracing_subscriber::{Layer, Registry, registry};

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

/// Runs `body` in a process that has only the calling test. The parent gets its standard error.
pub fn alone(body: impl FnOnce()) -> Option<String> {
    const MARK: &str = "MONIC_TEST_IS_ALONE";
    if std::env::var_os(MARK).is_some() {
        body();
        return None;
    }
    let thread = std::thread::current();
    let arguments = [thread.name().unwrap(), "--exact", "--nocapture"];
    let program = std::env::current_exe().unwrap();
    let output = Command::new(program).args(arguments).env(MARK, "1").output().unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{errors}");
    assert!(String::from_utf8(output.stdout).unwrap().contains("1 passed"));
    Some(errors)
}
