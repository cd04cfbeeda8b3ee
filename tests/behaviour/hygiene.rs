//! Generated code works whatever surrounds it.

use monic::Verdict::{False, PossiblyFalse};
use monic::{Monitor, Verdict, ltl_monitor, monitor, observe};

use crate::support::{heard_verdicts, record};

#[test]
fn code_in_braces_may_bind_the_name_of_a_field() {
    struct Point {
        limit: u8,
    }

    #[monitor(ltl = "G {items.iter().all(|item| *item < limit) && item == 0}", name = Closure)]
    #[monitor(ltl = "G {items.iter().all(|&item: &u8| { let limit = limit - 1; item <= limit })}", name = Let)]
    #[monitor(ltl = "G {match items.last() { Some(&item) if item >= limit => false, _ => item == 0 }}", name = Arm)]
    #[monitor(ltl = "G {if let [.., item] = items[..] { item < limit } else { item == 0 }}", name = IfLet)]
    #[monitor(ltl = "G {!matches!(items.last(), Some(item) if *item >= limit)}", name = Matches)]
    #[monitor(ltl = "G {items.iter().all(|item| *item < Point { limit }.limit)}", name = Shorthand)]
    struct Queue {
        items: Vec<u8>,
        item: u8,
        limit: u8,
    }

    fn verdicts(queue: &Queue) -> [Verdict; 6] {
        [
            Closure::new().step(queue),
            Let::new().step(queue),
            Arm::new().step(queue),
            IfLet::new().step(queue),
            Matches::new().step(queue),
            Shorthand::new().step(queue),
        ]
    }
    assert_eq!(verdicts(&Queue { items: vec![1, 4], item: 0, limit: 5 }), [PossiblyFalse; 6]);
    assert_eq!(verdicts(&Queue { items: vec![1, 5], item: 0, limit: 5 }), [False; 6]);
}

#[test]
fn a_closure_parameter_named_result_is_not_the_return_value() {
    ltl_monitor!(Clean = "G !bad", events(good, bad), on_violation = record);

    #[monitor(ltl = "G {all.iter().all(|result: &u8| *result > 0)}", on_violation = record)]
    #[observe(Clean::new(), before = CleanInput::Bad, when = all.iter().any(|result| result % 2 == 0))]
    fn fail(all: &[u8]) {
        panic!("{all:?}");
    }

    crate::support::panic_message(|| fail(&[0]));
    assert_eq!(heard_verdicts(), [False; 2]);
}

#[tokio::test]
#[expect(non_upper_case_globals, dead_code)]
async fn constants_may_have_the_names_of_variables() {
    const event: () = ();
    const result: () = ();
    const typed: () = ();
    const value: () = ();
    const caller: () = ();

    #[derive(Default)]
    struct Gate(GateMonitor);

    #[monitor(ltl = "!pass W open", field = 0, after(pass), on_violation = record)]
    impl Gate {
        fn open(&mut self) {}

        async fn pass(&mut self, _: String) -> u8 {
            tokio::task::yield_now().await;
            1
        }
    }

    assert_eq!(Gate::default().pass(String::new()).await, 1);
    assert_eq!(heard_verdicts(), [False]);
}

#[test]
fn a_variant_may_be_removed_through_cfg_attr() {
    #[monitor(ltl = "G !bad", keys(id))]
    enum Signal {
        #[cfg_attr(any(), cfg(any()))]
        Bad { id: u8 },
        #[cfg_attr(all(), doc = "Absent.", cfg_attr(all(), cfg(any())))]
        Absent { id: u8 },
    }

    assert_eq!(SignalMonitorPool::new().step(Signal::Bad { id: 1 }).len(), 1);
}

#[test]
fn a_key_may_have_a_type_per_configuration() {
    #[monitor(ltl = "!close W open", keys(fd, owner))]
    enum Io {
        #[cfg(any())]
        Open { fd: Missing, owner: char },
        #[cfg(not(any()))]
        Open { fd: i32, owner: char },
        Close {
            #[cfg(any())]
            fd: Missing,
            #[cfg(not(any()))]
            fd: i32,
            owner: char,
        },
    }

    let mut pool = IoMonitorPool::new();
    pool.step(Io::Open { fd: 1, owner: 'a' });
    assert_eq!(*pool.step(Io::Close { fd: -1, owner: 'a' })[0].key(), (-1, 'a'));
}

#[test]
fn a_specification_may_come_from_a_standard_macro() {
    macro_rules! within {
        ($name:ident, $steps:literal) => {
            ltl_monitor!($name = concat!("F[0..", $steps, "] done"));
        };
    }
    within!(Soon, 2);
    ltl_monitor! {
        Closed = include_str!("closed.ltl"), events(read, close);
        Rooted, ltl = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/behaviour/closed.ltl"));
        Until, hoa = include_str!("until.hoa");
        Named, hoa = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/behaviour/until.hoa");
    }

    assert_eq!(Soon::SPEC, "F[0..2] done");
    assert_eq!(Closed::new().run([ClosedInput::Close, ClosedInput::Read, ClosedInput::Read]), 2);
    assert_eq!(Rooted::SPEC, include_str!("closed.ltl"));
    assert_eq!(Until::VERDICTS, Named::VERDICTS);
}

/// Equal names in other scopes are no second block of one type.
#[test]
fn types_of_one_name_have_a_monitor_each() {
    macro_rules! lamp {
        () => {{
            struct Lamp(LampMonitor);
            #[monitor(ltl = "G !fail", field = 0, events(other), on_violation = record)]
            impl Lamp {
                fn fail(&mut self) {}
            }
            Lamp(LampMonitor::new()).fail();
        }};
    }

    struct Lamp(LampMonitor);
    #[cfg(any())]
    #[monitor(ltl = "G !fail", field = 0, events(other))]
    impl Lamp {}
    #[monitor(ltl = "G !fail", field = 0, events(other), on_violation = record)]
    impl Lamp {
        fn fail(&mut self) {}
    }

    Lamp(LampMonitor::new()).fail();
    lamp!();
    lamp!();
    {
        struct Lamp(LampMonitor);
        #[monitor(ltl = "G !fail", field = 0, events(other), on_violation = record)]
        impl Lamp {
            fn fail(&mut self) {}
        }
        Lamp(LampMonitor::new()).fail();
    }
    assert_eq!(heard_verdicts(), [False; 4]);
}

/// That this compiles is most of the test. A body on one line can draw `unused_braces`.
#[rustfmt::skip]
mod forbidding {
    #![forbid(deprecated, nonstandard_style, unreachable_pub, unused, unused_qualifications)]
    #![forbid(dead_code, unused_imports, unused_mut, unused_variables, unreachable_code)]

    use std::task::{Context, Poll, Waker};

    use monic::{Monitor, Verdict, ltl_monitor, monitor, observe};

    use crate::support::{heard_verdicts, record};

    ltl_monitor!(Unused = "G(RT -> X b)");
    ltl_monitor!(pub(crate) Log = "G !bad", events(good, bad), on_violation = record);

    #[monitor(ltl = "G a", name = Carried)]
    struct Carrier;

    #[monitor(ltl = "!close W open", keys(id))]
    enum Io {
        Open { id: u8 },
        Close { id: u8 },
    }

    #[derive(Default)]
    struct Door<T> {
        order: std::cell::Cell<DoorMonitor>,
        content: T,
    }

    #[monitor(ltl = "!pass W open", field = order, after(pass, open), debug_only)]
    impl<T: Default> Door<T> {
        fn open() -> Option<Self> { std::hint::black_box(Some(Self::default())) }

        fn pass(self, mut text: String, _: String, _unused: Vec<u8>) -> usize {
            text.push('!');
            let _ = self.content();
            text.len()
        }

        fn content(&self) -> &T {
            &self.content
        }
    }

    #[monitor(ltl = "G(result > 0)", debug_only)]
    fn one() -> u8 { 1 }

    #[observe(Log::new(), before = LogInput::Bad, after = LogInput::Good)]
    async fn wait(text: String) -> usize { std::future::ready(text).await.len() }

    #[test]
    fn a_crate_may_forbid_lints() {
        assert_eq!(Door::<u8>::open().unwrap().pass(String::new(), String::new(), vec![]), 1);
        assert_eq!(IoMonitor::new().run([Io::Open { id: one() }, Io::Close { id: 1 }]), 1);
        let context = &mut Context::from_waker(Waker::noop());
        assert_eq!(Box::pin(wait(String::new())).as_mut().poll(context), Poll::Ready(0));
        assert_eq!(heard_verdicts(), [Verdict::False]);
    }
}

#[test]
fn options_may_be_quoted_or_come_from_another_macro() {
    macro_rules! forward {
        ($limit:expr, $class:literal, $($option:meta),*) => {
            #[monitor(ltl = "G !on", max_states = $limit, expect = $class, $($option),*)]
            struct Lamp {
                on: bool,
            }
        };
    }
    forward!("2", "negative", name = "Dark", debug_only, allow(irrelevant), crate = "monic");

    assert_eq!(Dark::new().step(Lamp { on: true }), Verdict::False);
}
