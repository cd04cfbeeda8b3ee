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
