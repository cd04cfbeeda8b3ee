//! `Watch`: the field in a user's own type.

use std::collections::{BTreeSet, HashSet};
use std::sync::Mutex;

use monic::Verdict::{False, PossiblyConclusive, True};
use monic::{Cause, Report, Watch, ltl_monitor, monitor};

use crate::support::{called_at, heard, heard_verdicts, panic_message, record};

#[derive(Default, Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Transaction {
    rows: u32,
    rules: Watch<TransactionMonitor>,
}

#[monitor(ltl = "G(write -> F commit)", finite, field = rules, history = 4)]
impl Transaction {
    fn write(&mut self) {
        self.rows += 1;
    }

    fn commit(self) {}
}

#[test]
fn a_drop_with_something_owed_is_a_violation() {
    drop(Transaction::default());
    let mut transaction = Transaction::default();
    transaction.write();
    transaction.commit();

    let message = panic_message(|| Transaction::default().write());
    let lines: Vec<_> = message.lines().collect();
    let location = lines[2].strip_prefix("  write  at ").unwrap();
    assert_eq!(called_at(location), "write");
    let headline = format!(
        "TransactionMonitor violated when dropped, after the step at {location}: G(write -> F commit)"
    );
    assert_eq!(lines[..2], [&headline, "  still awaited: `commit`"]);
}

#[test]
fn a_drop_during_a_panic_is_not_checked() {
    let owing = || {
        let mut transaction = Transaction::default();
        transaction.write();
        transaction
    };
    let message = panic_message(|| {
        let _transaction = owing();
        panic!("the first");
    });
    assert_eq!(message, "the first");
    assert!(panic_message(|| drop([owing(), owing()])).starts_with("TransactionMonitor violated"));
}

#[test]
fn it_does_not_get_in_the_way_of_derives() {
    let stepped = Transaction::default();
    stepped.rules.step(TransactionMonitorInput::Write);
    let copy = stepped.clone();
    stepped.rules.reset();
    assert_eq!([stepped.rules.verdict_at_end(), copy.rules.verdict_at_end()], [True, False]);
    assert_eq!(format!("{:?}", copy.rules), "TransactionMonitor(PossiblyConclusive)");
    assert_eq!(BTreeSet::from([&stepped, &copy]).len(), 1);
    assert_eq!(HashSet::from([&stepped, &copy]).len(), 1);
    // A direct `finish` returns the verdict instead of panicking, and leaves nothing for the drop.
    assert_eq!(copy.rules.finish(), False);
}

#[test]
fn a_handler_hears_of_the_drop_once() {
    fn at_the_end(report: &Report) {
        assert_eq!((report.cause(), report.history().count()), (Cause::End, 0));
        assert!(report.to_string().starts_with("Used violated when dropped (it is declared at "));
        assert!(report.location().file().ends_with("watch.rs"));
        record(report);
    }
    ltl_monitor!(
        Used = "F used",
        finite,
        history = 0,
        on_violation = at_the_end,
        on_satisfaction = record
    );

    drop(Watch::<Used>::new());
    assert_eq!(heard_verdicts(), [False]);
    let watch = Watch::<Used>::new();
    assert_eq!(watch.step(UsedInput { used: false }), PossiblyConclusive);
    assert_eq!(watch.step(UsedInput { used: true }), True);
    drop(watch);
    assert_eq!(heard(), [(True, None, "step")]);
    assert_eq!(size_of::<Watch<Used>>(), 1);
}

#[test]
fn a_run_that_does_not_end_is_not_judged_at_the_drop() {
    ltl_monitor!(Soon = "G(ask -> F[0..3] answer)", events(ask, answer), on_violation = record);
    let watch = Watch::<Soon>::new();
    watch.step(SoonInput::Ask);
    drop(watch);
    assert_eq!(heard(), []);
}

#[test]
fn debug_only_leaves_nothing_in_a_release_build() {
    ltl_monitor!(Checked = "G !fail", debug_only);
    assert_eq!(size_of::<Watch<Checked>>() > 0, cfg!(debug_assertions));
    let verdict = Watch::<Checked>::new().step(CheckedInput { fail: true });
    assert_eq!(verdict == False, cfg!(debug_assertions));
}

/// Each step changes the state, and only the last one decides.
#[test]
fn racing_threads_lose_no_step_and_the_history_is_in_their_order() {
    static HISTORIES: Mutex<Vec<Vec<&str>>> = Mutex::new(Vec::new());
    fn keep(report: &Report) {
        let events = report.history().map(|step| step.event().unwrap()).collect();
        HISTORIES.lock().unwrap().push(events);
    }
    ltl_monitor!(
        Limit = "F[0..399] other",
        events(first, second, other),
        history = 400,
        on_violation = keep
    );
    static WATCH: Watch<Limit> = Watch::new();

    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                for _ in 0..50 {
                    WATCH.step(LimitInput::First);
                    WATCH.step(LimitInput::Second);
                }
            });
        }
    });
    let histories = HISTORIES.lock().unwrap();
    assert_eq!((WATCH.verdict(), histories.len(), histories[0].len()), (False, 1, 400));
    let mut waiting = 0;
    for event in &histories[0] {
        waiting += if *event == "first" { 1 } else { -1 };
        assert!((0..=4).contains(&waiting));
    }
}
