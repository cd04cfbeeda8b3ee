//! Handlers and reports.

use monic::Verdict::{False, True};
use monic::{AtomicMonitor, Monitor, Report, ltl_monitor};

use crate::support::{called_at, heard, heard_verdicts, panic_message, record};

ltl_monitor! {
    Always = "G p", on_violation = record;
    Until = "wait U done", events(wait, done, other), on_violation = record, on_satisfaction = record;
}

#[test]
fn a_verdict_is_reported_once_on_the_step_that_decides_it() {
    let inputs = [false, true, false].map(|p| AlwaysInput { p });
    let (mut plain, atomic) = (Always::new(), AtomicMonitor::<Always>::new());
    for input in inputs {
        assert_eq!((plain.step(input), atomic.step(input)), (False, False));
    }
    assert_eq!(heard(), [(False, None, "step"); 2]);
}

#[test]
fn each_verdict_goes_to_its_handler_with_its_event() {
    Until::new().run([UntilInput::Wait, UntilInput::Done, UntilInput::Other]);
    assert_eq!(heard(), [(True, Some("done"), "run")]);
    Until::new().step(UntilInput::Other);
    assert_eq!(heard(), [(False, Some("other"), "step")]);
}

#[test]
fn a_reset_monitor_reports_again() {
    let mut monitor = Always::new();
    monitor.step(AlwaysInput { p: false });
    monitor.reset();
    monitor.step(AlwaysInput { p: false });
    assert_eq!(heard_verdicts(), [False, False]);
}

#[test]
fn a_report_displays_as_one_line() {
    fn shout(report: &Report) {
        assert_eq!((report.monitor(), report.spec()), ("Lines", "G(a\n  -> X b)"));
        panic!("{report}");
    }
    ltl_monitor!(Lines = "G(a\n  -> X b)", events(a, b), on_violation = shout);
    let mut monitor = Lines::new();
    let message = panic_message(|| monitor.run([LinesInput::A; 2]));
    let location = message.strip_prefix("Lines violated by `a` at ").unwrap();
    assert_eq!(called_at(location.strip_suffix(": G(a -> X b)").unwrap()), "run");
    assert_eq!(monitor.verdict(), False);
}

#[test]
fn only_woven_code_panics_and_only_for_a_violation() {
    ltl_monitor!(
        Told = "wait U done",
        events(wait, done, other),
        on_satisfaction =
            |report| assert!(report.to_string().starts_with("Told satisfied by `done`"))
    );
    ltl_monitor!(Untold = "wait U done", events(wait, done, other));

    #[monic::observe(monitor, before = input)]
    fn woven(mut monitor: Untold, input: UntoldInput) {}

    assert_eq!(
        [Told::new().step(ToldInput::Done), Told::new().step(ToldInput::Other)],
        [True, False]
    );
    woven(Untold::new(), UntoldInput::Done);
    assert!(
        panic_message(|| woven(Untold::new(), UntoldInput::Other)).starts_with("Untold violated")
    );
}

#[cfg(feature = "tracing")]
#[test]
fn a_report_can_be_logged_as_a_structured_event() {
    use monic::log_to_tracing;
    use std::sync::mpsc::{Sender, channel};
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
