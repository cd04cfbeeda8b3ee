//! `#[monitor]` on functions.

use monic::Verdict::{False, PossiblyFalse};
use monic::monitor;

use crate::support::{heard, heard_verdicts, panic_message, record};

#[test]
fn each_call_is_a_step_and_reset_gives_a_clean_start() {
    #[monitor(ltl = "G(overheated -> F[0..3] result == 0)")]
    fn throttle(overheated: bool, wanted: u8) -> u8 {
        wanted
    }

    for _ in 0..2 {
        assert_eq!([throttle(true, 9), throttle(false, 9), throttle(false, 9)], [9; 3]);
        assert_eq!(THROTTLE_MONITOR.verdict(), PossiblyFalse);
        assert!(
            panic_message(|| throttle(false, 9))
                .starts_with("ThrottleMonitor violated by `throttle`")
        );
        THROTTLE_MONITOR.reset();
    }
}

#[test]
fn arguments_are_judged_on_entry_even_if_the_body_takes_them() {
    #[monitor(ltl = "G({text.is_empty()} | count > 0 -> {result.is_none()})", on_violation = record)]
    fn consume(text: String, mut count: u8) -> Option<Vec<u8>> {
        count += 1;
        (count < 3).then(|| text.into_bytes())
    }

    assert_eq!(consume("a".into(), 0), Some(vec![b'a']));
    assert_eq!(heard(), []);
    consume(String::new(), 0);
    assert_eq!(heard(), [(False, Some("consume"), "consume")]);
}

#[test]
fn patterns_generics_and_two_monitors() {
    #[monitor(ltl = "G(low <= high)", name = Sorted, on_violation = record)]
    #[monitor(ltl = "G(strict -> {*result != low})", name = NotLow, on_violation = record)]
    #[expect(clippy::trivially_copy_pass_by_ref)]
    fn larger<T: Ord + Copy>(
        &(low, high): &(T, T),
        strict: &bool,
        _: (),
        floor: &T,
    ) -> std::rc::Rc<T> {
        high.max(*floor).into()
    }

    assert_eq!(*larger(&(1, 2), &true, (), &0), 2);
    assert_eq!(heard(), []);
    larger(&(3, 3), &true, (), &0);
    larger(&(4, 3), &false, (), &0);
    assert_eq!(heard(), [(False, Some("larger"), "larger"), (False, Some("larger"), "larger")]);
    assert_eq!((SORTED.verdict(), NOT_LOW.verdict()), (False, False));
}

#[test]
fn works_inside_macro_rules() {
    macro_rules! checked {
        ($formula:literal, $argument:ident) => {
            #[monitor(ltl = $formula, on_violation = record)]
            fn add(own: u8, $argument: u8) -> u8 {
                own + $argument
            }
        };
    }
    checked!("G(own < theirs -> {result > theirs})", theirs);
    assert_eq!(add(0, 1), 1);
    assert_eq!(heard_verdicts(), [False]);
}

#[test]
fn the_static_is_named_after_the_function() {
    #[monitor(ltl = "G result")]
    fn get_x() -> bool {
        true
    }

    assert_eq!((get_x(), GET_X_MONITOR.verdict()), (true, PossiblyFalse));
}
