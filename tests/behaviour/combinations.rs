//! Every option beside every other: one rule, "no write is large", in each notation.
//!
//! The pairs that are refused are in `tests/ui`: two specifications, `hoa` with `finite`, and an
//! option on an item that it does not suit.

use std::time::Duration;

fn stopped_clock() -> Duration {
    Duration::ZERO
}

/// `class` is that of the `specification`, which is one or more options.
macro_rules! with_every_option {
    ($module:ident, $class:literal, $($specification:tt)*) => {
        mod $module {
            use monic::{Cause, Verdict, Watch, monitor};

            use crate::support::{heard_verdicts, record};

            #[monitor(
                $($specification)*, define(large = size > 9), clock = super::stopped_clock,
                history = 2, name = Pooled, events(other), expect = $class, on_violation = record,
                allow(ambiguous_name), max_states = 100, debug_only, ignore(Tick), keys(id),
                creation(Open), disposal(Close), on_limit = record, crate = monic
            )]
            enum Event {
                Open { id: u8 },
                Write { id: u8, size: u8 },
                Close { id: u8 },
                Tick,
            }

            #[test]
            fn on_an_enum() {
                let mut pool = PooledPool::with_limit(1);
                assert!(pool.step(Event::Open { id: 1 }).is_empty());
                assert_eq!(pool.step(Event::Open { id: 2 })[0].cause(), Cause::Limit);
                assert!(pool.step(Event::Tick).is_empty());
                assert!(pool.step(Event::Write { id: 1, size: 9 }).is_empty());
                let report = &pool.step(Event::Write { id: 1, size: 10 })[0];
                assert_eq!((*report.key(), report.event()), (1, Some("Write")));
                assert_eq!(report.history().last().unwrap().event(), Some("Write"));
                assert_eq!(heard_verdicts(), [Verdict::Inconclusive, Verdict::False]);
                pool.step(Event::Close { id: 1 });
                assert!(pool.is_empty());
            }

            #[derive(Default)]
            struct File {
                rules: Watch<Woven>,
            }

            #[monitor(
                $($specification)*, define(large = size > 9), clock = super::stopped_clock,
                history = 2, name = Woven, events(other), expect = $class, on_violation = record,
                allow(ambiguous_name), max_states = 100, debug_only, field = rules,
                after(write if result), vis = pub(super), crate = monic
            )]
            impl File {
                fn write(&self, size: u8) -> bool {
                    size < 100
                }
            }

            #[test]
            #[cfg(debug_assertions)]
            fn on_an_impl_block() {
                let file = File::default();
                assert!(file.write(9) && !file.write(100));
                assert_eq!(heard_verdicts(), []);
                file.write(10);
                assert_eq!(heard_verdicts(), [Verdict::False]);
            }
        }
    };
}

with_every_option!(ltl, "negative", ltl = "G !(write & large)");
with_every_option!(regex, "negative", regex = "[!(write & large)]^w");
with_every_option!(never, "negative", never = ".* [write & large]");
with_every_option!(machine, "negative", machine = "Well: !(write & large) -> Well");
with_every_option!(hoa, "negative", hoa = "tests/behaviour/small.hoa");
with_every_option!(
    rules,
    "negative",
    rules(small = "G !(write & large)", timed = "G(write -> !Y O[..1s] (write & large))")
);
with_every_option!(finite_ltl, "neutral", finite, ltl = "G(write -> F[..1s] !large) & G !large");
with_every_option!(finite_regex, "neutral", finite, regex = "[!(write & large)]*");
with_every_option!(finite_never, "neutral", finite, never = ".* [write & large]");
with_every_option!(finite_machine, "neutral", finite, machine = "Well: !(write & large) -> Well");
with_every_option!(
    finite_rules,
    "neutral",
    finite,
    rules(small = "G !(write & large)", rising = "G(write -> size >= prev(size))")
);
