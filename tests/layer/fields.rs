//! Where a variant's fields come from, and what happens if they cannot be read.

use std::fmt;

use monic::{Layer, monitor};
use tracing::field::Empty;
use tracing::{Dispatch, dispatcher, info, info_span};

use crate::support::{HttpPool, alone, keys, under};

#[test]
fn a_field_comes_from_the_event_or_the_nearest_span() {
    let layer = Layer::<HttpPool>::new();
    under(&layer, || {
        let outer = info_span!("outer", id = 1).entered();
        info_span!("bare", id = Empty).in_scope(|| info!("request received"));
        let inner = info_span!("inner", id = 2).entered();
        info!(id = None::<u64>, "request received");
        info!(id = 3, "request received");
        inner.record("id", 4);
        info!("request received");
        outer.record("id", 5);
        info!(parent: &*outer, "request received");
        let late = info_span!(parent: None, "late", id = Empty);
        late.record("id", 6);
        info_span!(parent: &late, "child").in_scope(|| info!("request received"));
    });
    assert_eq!(keys(layer.finish()), [1, 2, 3, 4, 5, 6]);
}

#[test]
fn a_span_takes_its_fields_to_another_thread() {
    let layer = Layer::<HttpPool>::new();
    under(&layer, || {
        let dispatch = dispatcher::get_default(Dispatch::clone);
        let spans = [1, 2].map(|id| info_span!(target: "server", "connection", id));
        for span in &spans {
            span.in_scope(|| info!("request received"));
        }
        let work = move || spans[0].in_scope(|| info!(status = 200, "reply"));
        std::thread::spawn(move || dispatcher::with_default(&dispatch, work)).join().unwrap();
    });
    assert_eq!(keys(layer.finish()), [2]);
}

#[test]
fn every_kind_of_field_is_read() {
    #[monitor(
        ltl = "G(sample -> !(small == -3 & ratio > 0.4 & ratio < 0.6 & whole > 1.5 & on & {note.is_none()}))",
        keys(user_name, huge, r#type),
        tracing
    )]
    enum Probe {
        Sample {
            user_name: String,
            huge: u128,
            r#type: String,
            small: i8,
            ratio: f32,
            whole: f64,
            on: bool,
            note: Option<String>,
        },
    }

    let layer = Layer::<ProbeMonitorPool>::new();
    under(&layer, || {
        let _span = info_span!("rest", small = -3, ratio = 0.5, whole = 2, on = true).entered();
        info!(user.name = "ann", huge = u128::MAX, r#type = 7, "sample");
        info!(user.name = %"bo", huge = %5, r#type = ?Some(1), "sample");
        info!(user.name = "cy", huge = 1, r#type = 7, note = "fine", "sample");
    });
    let expected = [("ann".into(), u128::MAX, "7".into()), ("bo".into(), 5, "Some(1)".into())];
    assert_eq!(keys(layer.finish()), expected);
}

#[test]
fn an_event_that_cannot_be_read_fails_finish_and_is_printed_once() {
    let errors = alone(|| {
        let layer = Layer::<HttpPool>::new();
        let line = line!() + 2;
        under(&layer, || {
            (0..3).for_each(|_| info!("request received"));
            info!(id = 1, status = 70_000, "reply");
            info!(id = "a\nb", status = 200, "reply");
            info_span!("outer", id = 1).in_scope(|| info!(id = -1, "request received"));
        });
        let at = |offset| format!("at {}:{}", file!(), line + offset);
        let expected = [
            "0 violations, and events that were not checked".to_owned(),
            format!(
                "Http cannot read `Request` {}: neither it nor a span around it has a value for \
                 the field `id` (and 2 more from that call)",
                at(0)
            ),
            format!(
                "Http cannot read `Reply` {}: its field `status` is 70000, which is no `u16`",
                at(1)
            ),
            format!(
                "Http cannot read `Reply` {}: its field `id` is \"a\\nb\", which is no `u64`",
                at(2)
            ),
            format!(
                "Http cannot read `Request` {}: its field `id` is -1, which is no `u64`",
                at(3)
            ),
        ];
        assert_eq!(layer.finish().unwrap_err().to_string(), expected.join("\n"));
        layer.finish().unwrap();
    });
    if let Some(errors) = errors {
        assert_eq!(errors.matches("monic: Http cannot read").count(), 4, "{errors}");
    }
}

#[test]
fn a_panic_in_a_field_or_a_proposition_is_contained_and_reported() {
    struct Broken;

    impl fmt::Display for Broken {
        fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
            panic!("broken")
        }
    }

    #[monitor(ltl = "G(share -> 100 / parts > 9)", tracing)]
    enum Split {
        Share { parts: u32 },
    }

    let layer = Layer::<SplitMonitor>::new();
    under(&layer, || {
        info!(parts = %Broken, "share");
        drop(info_span!("span", parts = %Broken));
        info!(parts = 0, "share");
        info!(parts = 1, unwanted = %Broken, "share");
        info!(parts = 50, "share");
    });
    let violations = layer.finish().unwrap_err();
    assert_eq!(violations.len(), 1);
    assert_eq!(violations.to_string().matches("panicked").count(), 3, "{violations}");
}
