//! `log_to_tracing`.

use std::sync::mpsc::{Sender, channel};

use monic::log_to_tracing;
use tracing::{Event, Metadata, span};

struct Fields(Sender<String>);

impl tracing::Subscriber for Fields {
    fn event(&self, event: &Event) {
        self.0.send(event.metadata().level().to_string()).unwrap();
        event.record(&mut |field: &tracing::field::Field, value: &dyn std::fmt::Debug| {
            self.0.send(format!("{field}={value:?}")).unwrap();
        });
    }
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.target() == "monic"
    }
    fn new_span(&self, _: &span::Attributes) -> span::Id {
        span::Id::from_u64(1)
    }
    fn record(&self, _: &span::Id, _: &span::Record) {}
    fn record_follows_from(&self, _: &span::Id, _: &span::Id) {}
    fn enter(&self, _: &span::Id) {}
    fn exit(&self, _: &span::Id) {}
}

#[monic::monitor(ltl = "pass | wait & X !fail", keys(id), on_violation = log_to_tracing, on_satisfaction = log_to_tracing, on_limit = log_to_tracing)]
enum Job {
    Fail { id: u8 },
    Pass { id: u8 },
    Wait { id: u8 },
}

#[test]
fn a_report_can_be_logged_as_a_structured_event() {
    let (sender, receiver) = channel();
    tracing::subscriber::with_default(Fields(sender), || {
        let mut pool = JobMonitorPool::with_limit(0);
        for event in [Job::Fail { id: 7 }, Job::Pass { id: 8 }, Job::Wait { id: 9 }] {
            pool.step(event);
        }
    });
    let fields: Vec<_> = receiver.try_iter().collect();
    let expected = [
        "ERROR",
        "message=specification violated",
        "monitor=\"JobMonitor\"",
        "verdict=false",
        "spec=\"pass | wait & X !fail\"",
        "event=\"Fail\"",
        "key=7",
    ];
    assert_eq!(fields[..7], expected);
    assert!(fields[7].starts_with("location=tests"));
    assert_eq!([&fields[8], &fields[16]], ["INFO", "WARN"]);
}
