//! Names and messages that nearly match, and the handler of a layer without a pool.

use std::cell::RefCell;

use monic::{Cause, Layer, Report, monitor};
use tracing::field::Empty;
use tracing::{info, info_span};

use crate::support::{HttpPool, alone, keys, under};

thread_local! {
    static CAUSES: RefCell<Vec<Cause>> = const { RefCell::new(Vec::new()) };
}

fn note(report: &Report) {
    CAUSES.with_borrow_mut(|causes| causes.push(report.cause()));
}

#[monitor(ltl = "G(load -> free_bytes > 0) & G(load -> F stop)", finite, name = Disk, tracing, on_violation = note)]
enum Event {
    #[event("disk load")]
    Load { free_bytes: i64 },
    #[event("pump stop")]
    Stop,
}

/// What the handler hears of `body` and of the end.
fn causes(body: impl FnOnce()) -> Vec<Cause> {
    let layer = Layer::<Disk>::new();
    under(&layer, body);
    let violations = keys(layer.finish());
    let causes = CAUSES.take();
    assert_eq!(causes.len(), violations.len());
    causes
}

#[test]
fn a_single_monitors_handler_hears_of_violations_alone() {
    assert_eq!(causes(|| info!(free_bytes = 0_i128, "disk load")), [Cause::Step]);
    assert_eq!(causes(|| info!(free_bytes = 1, "disk load")), [Cause::End]);
    assert_eq!(causes(|| info!("pump stop")), []);
}

#[test]
fn a_message_in_pieces_must_match_one_pattern_throughout() {
    for (subject, expected) in [("disk", &[Cause::Step][..]), ("pump", &[])] {
        assert_eq!(causes(|| info!(free_bytes = 0, "{subject} load")), expected);
    }
}

#[test]
fn only_a_point_stands_for_an_underscore() {
    let heard = causes(|| {
        let _span = info_span!("disk", free.bytes = 1).entered();
        info!(free = 0, free_bytes_before = 0, freeXbytes = 0, free_b.tes = 0, "disk load");
        info!("pump stop");
    });
    assert_eq!(heard, []);
}

#[test]
fn a_span_keeps_its_other_fields_when_one_is_recorded() {
    let layer = Layer::<HttpPool>::new();
    under(&layer, || {
        let span = info_span!("request", id = 1, status = Empty).entered();
        span.record("status", 503);
        info!("reply");
    });
    assert_eq!(keys(layer.finish()), [1]);
}

#[test]
fn what_finish_finds_goes_to_its_caller_alone() {
    let errors = alone(|| {
        let layer = Layer::<HttpPool>::new();
        under(&layer, || {
            info!(id = 1, "request received");
            // This one ends well.
            info!(id = 2, status = 200, "reply");
            drop(info_span!(target: "server", "connection", id = 2));
        });
        assert_eq!(keys(layer.finish()), [1]);
    });
    if let Some(errors) = errors {
        assert_eq!(errors, "");
    }
}
