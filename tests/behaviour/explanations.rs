//! What `{report:#}` says, and the history behind it.

use std::cell::RefCell;

use monic::{Monitor, Report, Watch, ltl_monitor, monitor};

use crate::support::called_at;

thread_local! {
    static LATEST: RefCell<Option<Report>> = const { RefCell::new(None) };
}

fn keep(report: &Report) {
    LATEST.set(Some(report.clone()));
}

/// The lines below the headline, with each location in this file as `HERE`.
fn explanation<K>(report: &Report<K>) -> Vec<String> {
    let text = format!("{report:#}");
    assert_eq!(text.lines().next().unwrap(), report.to_string());
    let shorten = |line: &str| match line.split_once(file!()) {
        Some((start, rest)) => {
            let rest = rest.trim_start_matches(|c: char| c == ':' || c.is_ascii_digit());
            format!("{start}HERE{rest}")
        }
        None => line.to_owned(),
    };
    text.lines().skip(1).map(shorten).collect()
}

fn latest() -> Vec<String> {
    explanation(&LATEST.take().expect("a report"))
}

#[derive(Default)]
struct File {
    rules: Watch<FileMonitor>,
}

#[monitor(ltl = "G(close -> X G !read)", events(open), field = rules, on_violation = keep)]
impl File {
    fn open(&self) {}
    fn read(&self) {}
    fn close(&self) {}
}

#[test]
#[cfg(debug_assertions)]
fn a_watch_shows_the_calls_that_led_to_the_violation() {
    let file = File::default();
    file.read();
    file.close();
    for _ in 0..1_000 {
        file.open();
    }
    file.read();
    let report = LATEST.take().unwrap();
    let calls: Vec<_> = report
        .history()
        .map(|step| (step.event().unwrap(), called_at(&step.location().to_string())))
        .collect();
    assert_eq!(calls, [("close", "close"), ("read", "read")]);
    assert_eq!(
        explanation(&report),
        ["  allowed here: `close`, `open`", "  close  at HERE", "  read   at HERE"]
    );
}

#[test]
fn the_step_that_last_left_the_initial_state_is_always_kept() {
    ltl_monitor!(
        Prompt = "G(ask -> F[0..5] answer)",
        events(ask, wait, answer),
        history = 2,
        on_violation = keep
    );
    use PromptInput::{Answer, Ask, Wait};

    let watch = Watch::<Prompt>::new();
    for input in [Ask, Answer, Ask, Wait, Wait, Wait, Wait, Wait] {
        watch.step(input);
    }
    assert_eq!(
        latest(),
        [
            "  allowed here: `answer`",
            "  ask   at HERE",
            "  …",
            "  wait  at HERE",
            "  wait  at HERE"
        ]
    );

    watch.reset();
    for input in [Ask, Wait, Wait, Wait, Wait] {
        watch.step(input);
    }
    watch.clone().step(Ask);
    assert_eq!(latest()[3..], ["  wait  at HERE", "  ask   at HERE"]);
}

#[test]
fn a_gap_shows_only_where_a_change_was_lost_and_a_reset_forgets_all() {
    ltl_monitor!(
        Spaced = "G(ask -> G[1..5] !ask)",
        events(ask, wait),
        history = 3,
        on_violation = keep
    );
    use SpacedInput::{Ask, Wait};

    let watch = Watch::<Spaced>::new();
    let mut lines = Vec::new();
    for inputs in [&[Ask, Wait, Wait, Wait, Ask][..], &[Ask, Wait, Wait, Ask], &[Ask, Ask]] {
        for input in inputs {
            watch.step(input);
        }
        let explanation = latest();
        lines.push((explanation.len(), explanation.contains(&"  …".to_owned())));
        watch.reset();
    }
    assert_eq!(lines, [(6, true), (5, false), (3, false)]);
}

#[test]
fn over_propositions_it_shows_what_held_and_the_smallest_change() {
    #[monitor(ltl = "G(door_open -> speed == 0)", on_violation = keep)]
    struct Lift {
        door_open: bool,
        speed: u8,
    }

    LiftMonitor::new().step(Lift { door_open: true, speed: 3 });
    assert_eq!(
        latest(),
        [
            "  allowed here: the same step without `door_open`, the same step with `speed == 0`",
            "  {door_open}  at HERE",
            "  (for the steps that led here, use `history = 4` with a `Watch`, a pool or a function)"
        ]
    );

    ltl_monitor!(Both = "G(a & b & !c)", history = 1, on_violation = keep);
    Watch::<Both>::new().step(BothInput::default());
    assert_eq!(latest()[0], "  allowed here: a step with `a` and with `b` and without `c`");
}

#[test]
fn the_end_says_what_was_awaited() {
    ltl_monitor! {
        Either = "F(commit | abort)", finite, events(write, commit, abort), history = 1, on_violation = keep;
        InTurn = "F(flush & F close)", finite, events(write, flush, close), history = 1, on_violation = keep;
        Quiet = "F(ready & !busy)", finite, history = 1, on_violation = keep;
        Long = "F[500..501] a", finite, history = 1, on_violation = keep;
    }
    drop(Watch::<Either>::new());
    assert_eq!(latest(), ["  still awaited: `commit` or `abort`"]);
    drop(Watch::<InTurn>::new());
    assert_eq!(latest(), ["  still awaited: `flush`, then `close`"]);
    drop(Watch::<Quiet>::new());
    assert_eq!(latest(), ["  still awaited: a step with `ready` and without `busy`"]);
    drop(Watch::<Long>::new());
    assert_eq!(latest(), ["  still awaited: many more steps"]);
}

#[test]
fn each_object_of_a_pool_has_its_own_history_with_the_names_of_its_states() {
    #[monitor(
        machine = "Closed: open -> Open; Open: read -> Open, close -> Closed, seal -> Sealed; Sealed: close -> Closed",
        keys(fd),
        history = 8
    )]
    enum Io {
        Open { fd: u8 },
        Read { fd: u8 },
        Seal { fd: u8 },
        Close { fd: u8 },
    }

    let mut pool = IoMonitorPool::new();
    for event in [Io::Open { fd: 1 }, Io::Open { fd: 2 }, Io::Seal { fd: 1 }, Io::Close { fd: 2 }] {
        pool.step(event);
    }
    let report = &pool.step(Io::Read { fd: 1 })[0];
    assert!(report.to_string().contains("violated for key 1 in state `Sealed` by `Read` at "));
    assert_eq!(
        explanation(report),
        [
            "  allowed here: `Close`",
            "  Open  at HERE  -> Open",
            "  Seal  at HERE  -> Sealed",
            "  Read  at HERE"
        ]
    );
}

#[test]
fn a_functions_history_names_its_callers() {
    #[monitor(ltl = "G(hot -> X !hot)", history = 4, on_violation = keep)]
    fn sample(hot: bool) {}

    sample(true);
    sample(true);
    assert_eq!(
        latest(),
        [
            "  allowed here: the same step without `hot`",
            "  sample {hot}  at HERE",
            "  sample {hot}  at HERE"
        ]
    );
}

#[test]
fn comments_stay_out_of_the_headline() {
    ltl_monitor!(Commented = "G(a   # the trigger\n -> X b) // the reply", on_violation = keep);
    Commented::new().run([CommentedInput { a: true, b: false }; 2]);
    let report = LATEST.take().unwrap();
    assert!(report.to_string().ends_with(": G(a -> X b)"));
    assert_eq!(report.spec(), Commented::SPEC);
}
