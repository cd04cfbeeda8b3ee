//! Rules about values: fields, arguments, results, arithmetic and `prev`.

use std::cell::Cell;
use std::io;

use monic::Verdict::{False, PossiblyFalse};
use monic::{Monitor, Pool, Watch, ltl_monitor, monitor};

use crate::support::{heard, panic_message, record};

#[monitor(
    ltl = "G(write -> len <= 4096 & seq >= prev(seq)) & G(failed -> X !write)",
    define(failed = matches!(self, Io::Status(500..)))
)]
#[derive(Clone, Copy)]
enum Io {
    Write { len: usize, seq: u64 },
    Skip { seq: u64 },
    Status(u16),
}

#[test]
fn an_enum_agrees_with_the_rule_written_out() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut lengths = Vec::new();
    for _ in 0..500 {
        let mut monitor = IoMonitor::new();
        let mut previous: Option<u64> = None;
        let mut has_failed = false;
        for length in 1..40 {
            let seq = (previous.unwrap_or(5) + random.u64(..12)).saturating_sub(1);
            let event = match random.u8(..3) {
                0 => Io::Write { len: random.usize(..4200), seq },
                1 => Io::Skip { seq },
                _ => Io::Status(random.u16(..560)),
            };
            let is_violation = matches!(event, Io::Write { len, .. }
                if len > 4096 || seq < previous.unwrap_or(seq) || has_failed);
            has_failed = matches!(event, Io::Status(500..));
            if !matches!(event, Io::Status(_)) {
                previous = Some(seq);
            }
            assert_eq!(monitor.step(event) == False, is_violation);
            if is_violation {
                lengths.push(length);
                break;
            }
        }
    }
    assert!(lengths.len() > 200 && lengths.iter().any(|&length| length > 20));
}

#[test]
fn a_proposition_is_false_in_an_event_that_lacks_its_field_and_is_not_evaluated_there() {
    thread_local!(static ASKED: Cell<u32> = const { Cell::new(0) });
    fn is_urgent(level: u8) -> bool {
        ASKED.set(ASKED.get() + 1);
        level > 3
    }

    #[monitor(rules(
        heard = "G(is_urgent(level) -> X ack)",
        quiet = "G(is_urgent(level) -> !muted)",
        only_alarms = "G(level >= 1 <-> alarm)"
    ))]
    enum Event {
        Alarm { level: u8, muted: bool },
        Ack,
    }

    let mut monitor = EventMonitor::new();
    assert_eq!(monitor.step(Event::Alarm { level: 9, muted: false }), PossiblyFalse);
    assert_eq!(monitor.step(Event::Ack), PossiblyFalse);
    assert_eq!(ASKED.get(), 1);
    assert_eq!(monitor.step(Event::Alarm { level: 9, muted: true }), False);
}

#[test]
fn operands_mean_what_they_mean_in_rust() {
    const LIMIT: i32 = 10;

    #[monitor(
        ltl = "G(abs(a - b) / 2 <= 3 & (a + b) * 2 % 7 != -1 & cells[0] < min(LIMIT, max(a, 2)) \
                     & min(ratio, 2.5) = 2.5 & max(ratio, 2.5) = 2.5 \
                     & !name.is_empty() & cells[cells.len() - 1] == 0)"
    )]
    struct Sample {
        a: i32,
        b: i32,
        ratio: f64,
        cells: Vec<i32>,
        name: String,
    }

    let good = || Sample { a: 3, b: 10, ratio: f64::NAN, cells: vec![2, 0], name: "x".into() };
    let verdict = |sample: Sample| SampleMonitor::new().step(sample);
    assert_eq!(verdict(good()), PossiblyFalse);
    for bad in [
        Sample { b: 11, ..good() },
        Sample { a: -2, b: -2, cells: vec![0], ..good() },
        Sample { cells: vec![3, 0], ..good() },
        Sample { cells: vec![2, 1], ..good() },
        Sample { ratio: 2.0, ..good() },
        Sample { name: String::new(), ..good() },
    ] {
        assert_eq!(verdict(bad), False);
    }
}

#[test]
fn prev_is_the_value_itself_at_first_unless_another_is_given() {
    #[monitor(ltl = "G(self.0 > prev(self.0, 0))", name = FromZero)]
    #[monitor(ltl = "G(self.0 >= prev(self.0))", name = Rising)]
    struct Count(u32);

    assert_eq!(FromZero::new().step(Count(0)), False);
    assert_eq!(FromZero::new().run(&[Count(1), Count(2), Count(2), Count(3)]), 3);
    let mut monitor = Rising::new();
    assert_eq!(monitor.step(Count(7)), PossiblyFalse);
    assert_ne!(monitor, Rising::new());
    monitor.reset();
    let borrowed = &mut Count(3);
    assert_eq!([monitor.step(borrowed), monitor.step(Count(2))], [PossiblyFalse, False]);
}

#[test]
fn prev_is_per_object_and_an_object_that_remembers_is_not_idle() {
    #[monitor(ltl = "G(put -> seq > prev(seq, 0))", keys(id))]
    enum Log {
        Put { id: u8, seq: u32 },
    }

    #[monitor(ltl = "G(tick -> time > prev(time, 0))", keys(id), creation(join))]
    enum Clock {
        Join { id: u8, time: u32 },
        Tick { time: u32 },
    }

    let mut pool = LogMonitorPool::new();
    for (id, seq) in [(1, 5), (2, 1), (1, 6)] {
        assert!(pool.step(Log::Put { id, seq }).is_empty());
    }
    assert_eq!(pool.len(), 2);
    assert_eq!(*pool.step(Log::Put { id: 1, seq: 2 })[0].key(), 1);

    let mut pool = ClockMonitorPool::new();
    for (id, time) in [(1, 9), (2, 3), (3, 8)] {
        pool.step(Clock::Join { id, time });
    }
    let late: Vec<_> =
        pool.step(Clock::Tick { time: 5 }).iter().map(|report| *report.key()).collect();
    assert_eq!(late, [1, 3]);

    let mut pool = Pool::<&str, IoMonitor>::new();
    for (key, seq) in [("a", 9), ("b", 1)] {
        pool.start(key);
        pool.step(key, Io::Skip { seq });
    }
    let write = Io::Write { len: 1, seq: 5 };
    assert_eq!([pool.step("a", write), pool.step("b", write)], [Some(False), Some(PossiblyFalse)]);
}

#[derive(Default)]
struct File {
    exists: bool,
    size: usize,
    rules: Watch<FileMonitor>,
}

#[monitor(
    rules(
        opened = "!read W open",
        reads_something = "G(read -> n > 0 & n <= self.size)",
        forwards = "G(seek -> offset >= prev(offset))",
        writes_all = "G(write -> result == self.size & !is_empty)",
        small = "G(self.size < 100)"
    ),
    define(is_empty = bytes.is_empty()),
    events(with_size),
    field = rules,
    after(open if result.is_ok(), write, seek, with_size),
    history = 2,
    on_violation = record
)]
impl File {
    fn with_size(size: usize) -> Option<Self> {
        (size > 0).then(|| Self { exists: true, size, rules: Watch::new() })
    }

    fn open(&mut self) -> io::Result<()> {
        if self.exists { Ok(()) } else { Err(io::ErrorKind::NotFound.into()) }
    }

    fn read(&self, n: usize) -> usize {
        n.min(self.size)
    }

    fn seek(&self, mut offset: u64) -> u64 {
        offset /= 1_000;
        offset.min(self.size as u64)
    }

    fn write(&mut self, bytes: Vec<u8>) -> usize {
        self.size = bytes.into_iter().map(usize::from).sum();
        self.size
    }
}

#[test]
fn a_call_is_a_step_only_if_its_condition_holds() {
    let mut missing = File { size: 9, ..File::default() };
    assert!(missing.open().is_err());
    missing.read(1);
    assert_eq!(heard(), [(False, Some("read"), "read")]);

    let mut file = File::with_size(9).unwrap();
    file.open().unwrap();
    file.read(1);
    assert_eq!(heard(), []);
}

#[test]
fn a_methods_propositions_see_its_arguments_its_object_and_its_result() {
    let opened = || {
        let mut file = File::with_size(9).unwrap();
        file.open().unwrap();
        file
    };
    let mut file = opened();
    file.read(9);
    file.write(vec![5, 6]);
    file.read(11);
    // The body changes its argument, but the rule sees what was passed.
    file.seek(20);
    file.seek(20);
    assert_eq!(heard(), []);

    file.seek(19);
    opened().read(10);
    opened().write(Vec::new());
    opened().write(vec![200]);
    File::with_size(100);
    let events: Vec<_> = heard().into_iter().map(|(_, event, _)| event.unwrap()).collect();
    assert_eq!(events, ["seek", "read", "write", "write", "with_size"]);

    // Stepped by hand, an event says which of its propositions hold.
    let read =
        FileMonitorInput::Read { n_gt_0: false, n_le_self_size: true, self_size_lt_100: true };
    assert_eq!(opened().rules.step(read), False);
}

#[test]
fn a_function_remembers_its_arguments_and_its_result() {
    #[monitor(ltl = "G(wanted > prev(wanted) -> result >= prev(result))", history = 2)]
    fn grant(wanted: u8) -> u8 {
        wanted % 10
    }

    for wanted in [3, 5, 2, 9] {
        grant(wanted);
    }
    let message = panic_message(|| grant(11));
    assert!(message.contains("grant {wanted > prev(wanted)}  at "), "{message}");
}

#[test]
fn a_declared_monitor_can_define_a_name_too() {
    thread_local!(static IS_READY: Cell<bool> = const { Cell::new(true) });
    ltl_monitor! {
        Flags = "G(go -> ready)", define(ready = IS_READY.get());
        Events = "G(go -> ready)", events(go, stop), define(ready = IS_READY.get());
    }
    let step = || [Flags::new().step(FlagsInput { go: true }), Events::new().step(EventsInput::Go)];
    assert_eq!(step(), [PossiblyFalse; 2]);
    IS_READY.set(false);
    assert_eq!(step(), [False; 2]);
}

#[test]
fn run_evaluates_the_users_code_once_and_not_past_the_verdict() {
    #[monitor(ltl = "G(100 / self.look() > 0)")]
    struct Probe<'a>(u32, &'a Cell<usize>);

    impl Probe<'_> {
        fn look(&self) -> u32 {
            self.1.set(self.1.get() + 1);
            self.0
        }
    }

    let looks = Cell::new(0);
    // After the violation comes a division by zero.
    let values = [&[1; 100][..], &[200], &[0; 100]].concat();
    let probes: Vec<_> = values.into_iter().map(|value| Probe(value, &looks)).collect();
    assert_eq!((ProbeMonitor::new().run(&probes), looks.get()), (101, 101));
}
