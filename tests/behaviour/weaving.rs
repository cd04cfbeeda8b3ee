//! Code under `#[observe]` behaves as before.

use std::cell::Cell;
use std::fmt::{Debug, Display};
use std::num::ParseIntError;
use std::panic::Location;
use std::sync::Arc;

use monic::{AtomicMonitor, Monitor, Verdict, ltl_monitor, observe};

use crate::support::{heard, heard_verdicts, panic_message, record};
use LogInput::{Enter, Leave};

// It is satisfied by exactly `Enter, Leave`, and its state shows how far it has got.
ltl_monitor!(pub Log = "enter & X leave", events(enter, leave), on_satisfaction = record);

fn completes<R>(call: impl FnOnce(&Cell<Log>) -> R) -> R {
    let result = call(&Cell::default());
    assert_eq!(heard_verdicts(), [Verdict::True]);
    result
}

#[test]
fn after_covers_return_and_question_mark_also_inside_macros() {
    macro_rules! bail {
        () => {
            return Ok(0)
        };
    }
    #[observe(log, before = Enter, after = Leave)]
    fn parse(log: &Cell<Log>, text: &str) -> Result<u8, Box<dyn std::error::Error>> {
        if text.is_empty() {
            return Ok(1);
        } else if text == "-" {
            bail!();
        }
        Ok(text.parse::<u8>()?)
    }

    for (text, expected) in [("", Some(1)), ("-", Some(0)), ("x", None), ("7", Some(7))] {
        assert_eq!(completes(|log| parse(log, text)).ok(), expected);
    }
}

#[test]
fn when_sees_the_result() {
    #[observe(log, before = Enter, when = !text.is_empty())]
    #[observe(log, after = Leave, when = result.is_ok())]
    fn parse(log: &mut Log, text: &str) -> Result<u8, ParseIntError> {
        text.parse()
    }

    let verdict = |text| {
        let mut log = Log::new();
        let _ = parse(&mut log, text);
        (log == Log::new(), log.verdict())
    };
    assert_eq!(verdict(""), (true, Verdict::PossiblyConclusive));
    assert_eq!(verdict("x"), (false, Verdict::PossiblyConclusive));
    assert_eq!(verdict("1"), (false, Verdict::True));
}

#[test]
fn stacked_attributes_step_from_top_to_bottom_and_name_the_caller() {
    #[observe(log, before = Enter)]
    #[observe(log, before = Leave)]
    #[tracing::instrument(skip(log))]
    fn early(log: &AtomicMonitor<Log>) {}

    #[observe(log, after = Enter)]
    #[observe(log, after = Leave)]
    #[inline]
    fn late(log: &Arc<AtomicMonitor<Log>>) {}

    #[tracing::instrument(skip(log))]
    #[observe(log, before = Enter, after = Leave)]
    fn traced(log: &Cell<Log>, n: u8) -> u8 {
        n + 1
    }

    early(&AtomicMonitor::new());
    late(&Arc::default());
    assert_eq!(heard().iter().map(|report| report.2).collect::<Vec<_>>(), ["early", "late"]);
    assert_eq!(completes(|log| traced(log, 1)), 2);
}

#[test]
fn after_does_not_fire_on_a_panic() {
    #[observe(log, before = Enter, after = Leave)]
    fn fail(log: &Cell<Log>) -> u8 {
        panic!("in the body")
    }

    assert_eq!(panic_message(|| fail(&Cell::default())), "in the body");
    assert_eq!(heard(), []);
}

#[test]
fn the_body_keeps_its_own_locations() {
    #[observe(log, before = Enter)]
    fn own(log: &Cell<Log>) -> (u32, u32) {
        (Location::caller().line(), line!())
    }

    #[track_caller]
    #[observe(log, before = Enter)]
    fn tracked(log: &Cell<Log>) -> u32 {
        Location::caller().line()
    }

    let (reported, actual) = own(&Cell::default());
    assert_eq!(reported, actual);
    assert_eq!(tracked(&Cell::default()), line!());
}

#[test]
fn borrows_opaque_types_and_coercions_can_be_returned() {
    #[derive(Default)]
    struct Store {
        items: Vec<u8>,
        log: Log,
    }

    impl Store {
        #[observe(self.log, before = Enter, after = Leave)]
        fn items_mut(&mut self) -> &mut Vec<u8> {
            &mut self.items
        }

        #[observe(self.log, before = Enter)]
        fn chain(&mut self) -> &mut Self {
            self
        }
    }

    #[observe(log, before = Enter, after = Leave)]
    fn evens<'a, T: Into<u8> + Copy>(
        log: &Cell<Log>,
        items: &'a [T],
    ) -> impl Iterator<Item = u8> + use<'a, T> {
        items.iter().map(|&item| item.into()).filter(|item| item % 2 == 0)
    }

    #[observe(log, before = Enter, after = Leave)]
    fn boxed(log: &Cell<Log>, (first, _): (u8, u8), shown: impl Debug) -> Option<Box<dyn Display>> {
        if first == 0 {
            return Some(Box::new(first));
        }
        Some(Box::new(format!("{shown:?}")))
    }

    let mut store = Store::default();
    store.items_mut().push(1);
    assert_eq!((store.items, heard_verdicts()), (vec![1], vec![Verdict::True]));
    assert!(Store::default().chain().items.is_empty());
    assert_eq!(completes(|log| evens(log, &[1u8, 2])).sum::<u8>(), 2);
    assert_eq!(completes(|log| boxed(log, (1, 2), 'x')).unwrap().to_string(), "'x'");
}

#[test]
#[expect(unsafe_code)]
fn unsafe_extern_and_diverging_functions_work() {
    #[observe(log, before = Enter, after = Leave)]
    unsafe fn read(log: &Cell<Log>, pointer: *const u8) -> u8 {
        // SAFETY: the caller passes a valid pointer.
        unsafe { *pointer }
    }

    #[observe(log, before = Enter, after = Leave)]
    extern "C" fn foreign(log: &Cell<Log>) -> u8 {
        3
    }

    #[observe(log, before = Enter)]
    fn diverge(log: &Cell<Log>) -> ! {
        panic!("for ever")
    }

    let value = 5;
    // SAFETY: the pointer is to a live local.
    assert_eq!(completes(|log| unsafe { read(log, &raw const value) }), 5);
    assert_eq!(completes(|log| foreign(log)), 3);
    assert_eq!(panic_message(|| diverge(&Cell::default())), "for ever");
}

#[test]
fn a_provided_trait_method_can_be_observed() {
    trait Logged {
        fn log(&self) -> &Cell<Log>;

        #[observe(self.log(), before = Enter, after = Leave)]
        fn work(&self) -> u8 {
            4
        }
    }

    impl Logged for Cell<Log> {
        fn log(&self) -> &Cell<Log> {
            self
        }
    }

    assert_eq!(completes(Logged::work), 4);
}

#[test]
fn result_resolves_across_macro_rules() {
    macro_rules! observed {
        ($condition:expr) => {
            #[observe(log, before = Enter)]
            #[observe(log, after = Leave, when = $condition && result > 1)]
            fn two(log: &Cell<Log>) -> u8 {
                2
            }
        };
    }
    observed!(result < 3);
    assert_eq!(completes(two), 2);
}

#[test]
fn a_debug_only_monitor_is_not_stepped_in_release_builds() {
    ltl_monitor!(Checked = "G !bad", events(good, bad), debug_only, on_violation = record);

    #[observe(checked, before = CheckedInput::Bad)]
    fn misbehave(checked: &mut Checked) {}

    misbehave(&mut Checked::new());
    assert_eq!(heard().len(), usize::from(cfg!(debug_assertions)));
}

#[tokio::test]
async fn parameters_are_dropped_in_the_usual_order() {
    struct Noisy<'a>(char, &'a std::cell::RefCell<String>);

    impl Drop for Noisy<'_> {
        fn drop(&mut self) {
            self.1.borrow_mut().push(self.0);
        }
    }

    macro_rules! order {
        ($(#[$attribute:meta])* $($kind:ident)? ($($finish:tt)*)) => {{
            #[allow(clippy::unused_async, clippy::needless_pass_by_value)]
            $(#[$attribute])*
            $($kind)? fn take(mut a: Noisy<'_>, _: Noisy<'_>, (c, _d): (Noisy<'_>, Noisy<'_>), _e: Noisy<'_>) {
                a.0 = 'A';
                if c.0 == '?' {
                    drop(a);
                }
            }

            let order = std::cell::RefCell::default();
            let noisy = |name| Noisy(name, &order);
            take(noisy('a'), noisy('b'), (noisy('c'), noisy('d')), noisy('e'))$($finish)*;
            order.into_inner()
        }};
    }
    assert_eq!(order!(()), "edcbA");
    assert_eq!(
        order!(
            #[observe(Log::new(), before = Enter)]
            ()
        ),
        "edcbA"
    );
    assert_eq!(
        order!(
            #[observe(Log::new(), after = Enter)]
            ()
        ),
        "edcbA"
    );
    assert_eq!(order!(#[observe(Log::new(), after = Enter)] async (.await)), "edcbA");
}

#[test]
fn a_returned_closure_keeps_its_inferred_signature() {
    #[observe(log, before = Enter)]
    fn identity(log: &Cell<Log>) -> impl Fn(&str) -> &str + use<> {
        |text| text
    }

    assert_eq!(identity(&Cell::default())("same"), "same");
}
