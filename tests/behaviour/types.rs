//! `#[monitor]` on structs and enums.

use monic::Verdict::{False, PossiblyConclusive, PossiblyFalse, True};
use monic::{Monitor, monitor};

#[test]
fn a_struct_is_a_snapshot() {
    #[monitor(ltl = "G(door_open -> speed == 0)")]
    #[derive(Debug, Clone, Default)]
    struct Lift {
        door_open: bool,
        speed: u32,
    }

    let mut lift = Lift { door_open: true, ..Lift::default() };
    assert_eq!(LiftMonitor::new().step(&lift), PossiblyFalse);
    lift.speed = 1;
    assert_eq!(LiftMonitor::new().step(&mut lift), False);
}

#[test]
fn comparisons_and_expressions_read_fields() {
    const LIMIT: f64 = 3.5;

    #[derive(PartialEq)]
    enum Mode {
        Idle,
        Busy,
    }

    #[monitor(ltl = r#"G(mode == Mode::Idle -> load <= LIMIT & load > -1e-3 & name != "root" & unit == 'm')"#, name = Calm)]
    #[monitor(ltl = "G({queue.len() < size.0 && !self.queue.is_empty()} | size.0 == size.1 | type & next)", name = Queued)]
    struct Worker<'a, T>
    where
        T: Copy,
    {
        mode: Mode,
        load: f64,
        name: &'a str,
        unit: char,
        queue: Vec<T>,
        size: (usize, usize),
        r#type: bool,
        next: &'a bool,
        #[cfg(any())]
        absent: Missing,
    }

    let good = || Worker {
        mode: Mode::Idle,
        load: 1.0,
        name: "a",
        unit: 'm',
        queue: vec![1],
        size: (2, 3),
        r#type: true,
        next: &false,
    };
    assert_eq!(
        Calm::new().run([
            good(),
            Worker { mode: Mode::Busy, load: 9.0, ..good() },
            Worker { name: "root", ..good() },
            good()
        ]),
        3
    );
    assert_eq!(
        Queued::new().run([
            good(),
            Worker { queue: vec![], next: &true, ..good() },
            Worker { queue: vec![1, 2], ..good() },
            good()
        ]),
        3
    );
}

#[test]
fn a_tuple_struct_is_read_by_position() {
    #[monitor(ltl = "G(self.0 < self.1)")]
    struct Range(u8, u8);

    assert_eq!(RangeMonitor::new().run([Range(1, 2), Range(2, 2), Range(1, 2)]), 2);
}

#[test]
fn an_enum_is_the_alphabet() {
    #[monitor(ltl = "!read W open", ignore(Tick))]
    #[derive(Debug)]
    #[expect(dead_code)]
    enum Io<'a, T = ()> {
        Open,
        Read(&'a [u8]),
        Close {
            code: T,
        },
        Tick,
        #[cfg(any())]
        Absent(Missing),
    }

    let bytes = vec![1];
    assert_eq!(IoMonitor::new().step(Io::<()>::Read(&bytes)), False);
    assert_eq!(IoMonitor::new().step(Io::Close { code: 1 }), PossiblyConclusive);
    assert_eq!(IoMonitor::new().step(Io::<u8>::Open), True);
}

#[test]
fn an_ignored_variant_is_no_step() {
    #[monitor(ltl = "G(SendAll -> X http_get)", ignore(tick))]
    enum Net {
        SendAll,
        HTTPGet,
        Tick,
    }

    let mut monitor = NetMonitor::new();
    assert_eq!(monitor.run([Net::SendAll, Net::Tick, Net::HTTPGet]), 2);
    assert_eq!(monitor.step(Net::Tick), PossiblyFalse);
}

#[test]
fn a_declared_name_wins_over_a_keyword() {
    #[monitor(ltl = "G(next -> X(Go | release)) & G !true")]
    enum Word {
        Next,
        Release,
        Go,
        True,
    }

    assert_eq!(
        WordMonitor::new().run([
            Word::Next,
            Word::Go,
            Word::Next,
            Word::Release,
            Word::True,
            Word::Go
        ]),
        5
    );
}

#[test]
fn works_inside_macro_rules() {
    macro_rules! guarded {
        ($name:ident, $field:ident, $formula:literal, $ty:ty) => {
            #[monitor(ltl = $formula)]
            struct $name {
                $field: $ty,
                own: bool,
            }
        };
    }
    guarded!(Tank, level, "G(own -> {level < 3} & level > 0)", u8);
    assert_eq!(TankMonitor::new().step(Tank { level: 3, own: true }), False);
}

#[test]
fn a_listed_event_lets_a_run_stop() {
    #[monitor(ltl = "G(commit -> X G !(write | commit))", events(other))]
    enum Transaction {
        Write,
        Commit,
    }

    let steps = [Transaction::Write, Transaction::Commit, Transaction::Write, Transaction::Write];
    assert_eq!(TransactionMonitor::new().run(steps), 3);
}

#[test]
fn names_may_come_from_macro_rules() {
    macro_rules! named {
        ($first:ty, $second:path) => {
            #[monitor(ltl = "G on", name = $first)]
            #[monitor(ltl = "F on", name = $second)]
            struct Switch {
                on: bool,
            }
        };
    }
    named!(StaysOn, ComesOn);
    assert_eq!(
        (StaysOn::new().step(Switch { on: false }), ComesOn::new().step(Switch { on: true })),
        (False, True)
    );
}
