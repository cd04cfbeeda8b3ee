//! Several named rules in one monitor.

use std::cell::{Cell, RefCell};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use monic::Verdict::{False, PossiblyConclusive, PossiblyFalse, PossiblyTrue, True};
use monic::{
    AtomicMonitor, Cause, Monitor, Monitorability, Pool, Report, Verdict, Watch, ltl_monitor,
    monitor, observe,
};

use crate::support::panic_message;

type Named = (&'static str, Verdict);

thread_local! {
    static NAMED: RefCell<Vec<Named>> = const { RefCell::new(Vec::new()) };
}

fn name<K>(report: &Report<K>) {
    NAMED.with_borrow_mut(|all| all.push((report.rule().unwrap(), report.verdict())));
}

ltl_monitor!(
    Io,
    rules(opened = "!read W open", closed = "G(close -> X G !read)"),
    events(open, read, close),
    on_violation = name,
    on_satisfaction = name
);

#[test]
fn each_rule_reports_once_by_name_and_the_others_go_on() {
    use IoInput::{Close, Read};

    #[observe(holder, before = input)]
    fn woven(holder: &Cell<Io>, input: IoInput) {}

    let expected = [("opened", False), ("closed", False)];
    let inputs = [Read, Read, Close, Read, Read];
    let mut plain = Io::new();
    let mut pool = Pool::<u8, Io>::new();
    pool.start(0);
    let (atomic, watch, cell) = (AtomicMonitor::<Io>::new(), Watch::<Io>::new(), Cell::default());
    let holders: [&mut dyn FnMut(IoInput); 5] = [
        &mut |input| assert_eq!(plain.step(input), False),
        &mut |input| assert_eq!(atomic.step(input), False),
        &mut |input| assert_eq!(watch.step(input), False),
        &mut |input| _ = pool.step(&0, input),
        &mut |input| woven(&cell, input),
    ];
    for holder in holders {
        inputs.into_iter().for_each(holder);
        assert_eq!(NAMED.take(), expected);
    }
    assert!(pool.is_empty());

    let long: Vec<_> = inputs.iter().flat_map(|input| [*input; 100]).collect();
    assert_eq!(Io::new().run(&long), 301);
    assert_eq!(NAMED.take(), expected);
}

#[test]
fn the_whole_is_false_once_any_rule_is_and_true_once_all_are() {
    ltl_monitor!(Both, rules(first = "!c U a", second = "F b"));
    let step = |a, b, c| BothInput { a, b, c };

    let mut monitor = Both::new();
    assert_eq!(
        (monitor.verdict(), Both::MONITORABILITY),
        (PossiblyConclusive, Monitorability::Neutral)
    );
    assert_eq!(monitor.step(step(true, false, false)), PossiblyTrue);
    assert_eq!(Both::VERDICTS[monitor.state()], PossiblyTrue);
    assert_eq!(monitor.step(step(false, true, false)), True);
    assert_eq!(Both::new().run([step(false, false, true), step(false, true, false)]), 1);
    assert_eq!(Both::new().run([step(true, true, false); 3]), 1);
    assert_eq!(
        (Io::new().verdict(), Io::MONITORABILITY),
        (PossiblyFalse, Monitorability::Negative)
    );

    // Equal verdicts, but not equal states.
    let mut other = Both::new();
    other.step(step(false, true, false));
    assert_eq!(other.state(), Both::new().state());
    assert_ne!(other, Both::new());
    let hasher = BuildHasherDefault::<DefaultHasher>::new();
    assert_ne!(hasher.hash_one(other), hasher.hash_one(Both::new()));
}

#[test]
fn sizes_add() {
    ltl_monitor!(
        Deadlines,
        rules(x = "G(a -> F[0..100] b)", y = "G(c -> F[0..100] d)", z = "G(e -> F[0..100] f)")
    );
    assert_eq!((size_of::<Deadlines>(), size_of::<AtomicMonitor<Deadlines>>()), (3, 4));
    let idle = DeadlinesInput::default();
    let atomic = AtomicMonitor::<Deadlines>::new();
    atomic.step(DeadlinesInput { e: true, ..idle });
    assert_eq!((1..200).find(|_| atomic.step(idle) == False), Some(100));
}

#[test]
fn a_shared_proposition_is_evaluated_once_a_step() {
    #[monitor(rules(one = "G({self.ask()} -> a)", other = "G(a -> X {self.ask()})"))]
    struct Counting {
        a: bool,
        asked: Cell<u32>,
    }

    impl Counting {
        fn ask(&self) -> bool {
            self.asked.set(self.asked.get() + 1);
            true
        }
    }

    let input = Counting { a: true, asked: Cell::new(0) };
    CountingMonitor::new().step(&input);
    assert_eq!(input.asked.get(), 1);
}

#[test]
fn woven_code_panics_with_only_the_broken_rule() {
    #[derive(Default)]
    struct File {
        rules: Watch<FileMonitor>,
    }

    #[monitor(rules(opened = "!read W open", closed = "G(close -> X G !read)"), field = rules)]
    impl File {
        fn open(&self) {}
        fn read(&self) {}
        fn close(&self) {}
    }

    #[monitor(rules(small = "G(n < 9)", rising = "G(n == 0 -> X n > 0)"), history = 2)]
    fn take(n: u8) {}

    let file = File::default();
    file.open();
    file.close();
    let message = panic_message(|| file.read());
    assert!(message.lines().next().unwrap().ends_with(": rule closed = G(close -> X G !read)"));
    assert!(!message.contains("opened"));

    take(0);
    assert!(panic_message(|| take(0)).contains("rule rising = "));
    assert!(panic_message(|| take(9)).contains("rule small = "));
}

#[test]
fn a_handler_that_panics_does_not_silence_another_rule() {
    fn shout(report: &Report) {
        name(report);
        panic!("{}", report.spec());
    }
    ltl_monitor!(Twins, rules(x = "G !a", y = "G(a -> b)"), on_violation = shout);
    let mut monitor = Twins::new();
    assert_eq!(panic_message(|| monitor.step(TwinsInput { a: true, b: false })), "G !a");
    assert_eq!(NAMED.take(), [("x", False), ("y", False)]);
}

#[monitor(rules = "tests/behaviour/io.monic", keys(fd), creation(open), disposal(forget))]
enum Call {
    Open { fd: u8 },
    Read { fd: u8 },
    Close { fd: u8 },
    Forget { fd: u8 },
}

#[test]
fn the_end_decides_only_the_finite_rules_of_a_file() {
    let found = |reports: &[Report<u8>]| -> Vec<_> {
        reports
            .iter()
            .map(|report| (*report.key(), report.rule().unwrap(), report.cause()))
            .collect()
    };
    let mut pool = CallMonitorPool::new();
    for fd in 1..=3 {
        pool.step(Call::Open { fd });
    }
    pool.step(Call::Close { fd: 1 });
    assert_eq!(found(pool.step(Call::Read { fd: 1 })), [(1, "reads_while_open", Cause::Step)]);
    pool.step(Call::Open { fd: 1 });
    assert_eq!(found(pool.step(Call::Forget { fd: 2 })), [(2, "closed_in_the_end", Cause::End)]);
    pool.step(Call::Close { fd: 3 });
    assert_eq!(found(&pool.finish().unwrap_err()), [(1, "closed_in_the_end", Cause::End)]);

    assert_eq!(CallMonitor::new().finish(), PossiblyFalse);
    assert!(CallMonitor::SPEC.starts_with("# Files"));
}
