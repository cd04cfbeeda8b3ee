//! Bounds in time as text, and the shapes that are refused.

use monic_automata::{Frontend, Settings};

use crate::{build, parse, settings, try_build};

#[test]
fn time_is_read_in_any_unit_and_written_in_the_longest_whole_one() {
    for (text, reading) in [
        ("F[..50ms] a", "F[..50ms] a"),
        ("F[0, 1_000 ms] a", "F[..1s] a"),
        ("G[0s:1.5s] a", "G[..1500ms] a"),
        ("O[0.25min..120min] a", "O[15s..2h] a"),
        ("H[1us..=2µs] a", "H[1us..2us] a"),
        ("a S[1001ns..] b", "a S[1001ns..] b"),
        ("a U[..0s] b", "a U[..0s] b"),
        ("X F[..876600h] a", "X F[..876600h] a"),
        ("F[1..1000000000] a", "F[1..1000000000] a"),
    ] {
        assert_eq!(parse(text).unwrap().reading().unwrap(), reading);
    }
}

#[test]
fn a_bad_bound_is_explained_at_its_place() {
    for (text, says, place) in [
        ("F[..5m] a", "`min`", "m"),
        ("F[..5 sec] a", "the units are", "sec"),
        ("F[1..5s] a", "both ends a unit", "[1..5s]"),
        ("F[1s..5] a", "both ends a unit", "[1s..5]"),
        ("O[2s..1500ms] a", "[1500ms..2s]", "[2s..1500ms]"),
        ("F[..1.5] a", "whole number of steps", "1.5"),
        ("F[..0.5ns] a", "whole number of nanoseconds", "0.5ns"),
        ("F[..0.0000000000000000000000001h] a", "nanoseconds", "0.0000000000000000000000001h"),
        ("F[..876601h] a", "100 years", "876601h"),
        ("F[..99999999999999999999h] a", "100 years", "99999999999999999999h"),
        ("F[..1000000001] a", "limit of 1000000000", "1000000001"),
        ("X[5ms] a", "`F[..5ms]`", "[5ms]"),
        ("X[..5ms] a", "`F[..5ms]`", "[..5ms]"),
        ("F[0s..] a", "leave it out", "[0s..]"),
    ] {
        let error = parse(text).expect_err(text);
        assert!(error.render(text).contains(says), "{}", error.render(text));
        assert_eq!(&text[error.span.unwrap().range()], place);
    }
}

#[test]
fn another_shape_in_time_is_refused_with_a_form_that_works() {
    for (text, reason, nearest) in [
        ("G(p -> O[5s..5s] q)", "exact instant", "G(p -> O[..5s] q)"),
        ("G(p -> F[5s..5s] q)", "exact instant", "G(p -> F[..5s] q)"),
        ("G(p -> F[1s..2s] q)", "opens later", "G(p -> F[..2s] q)"),
        ("G(p -> G[1s..2s] q)", "O[1s..2s] trigger", "G(p -> G[..2s] q)"),
        ("G(p -> q U[1s..] r)", "opens later", "G(p -> q U[..1s] r)"),
        ("G(p -> F[..1s] G q)", "future operator inside", "G(p -> F[..1s] q)"),
        ("G(p -> O[..1s] F q)", "future operator inside", "G(p -> O[..1s] q)"),
        ("G(p -> F[..1s](q & F[..2s] r))", "in this place", "G(p -> F[..2s] r)"),
        ("G(p -> F[..1s] q | F[..2s] r)", "in this place", "G(p -> F[..1s] q)"),
        ("G(p -> X X F[..1s] q)", "in this place", "G(p -> F[..1s] q)"),
        ("F G[..1s] q", "in this place", "G[..1s] q"),
        ("F[..1s] p <-> q", "in this place", "F[..1s] p"),
    ] {
        let message = try_build(text, &settings()).expect_err(text).render(text) + "\n";
        assert!(message.contains(reason), "{message}");
        assert!(message.contains(&format!("form that works is {nearest}\n")), "{message}");
        build(nearest, &settings());
    }
}

#[test]
fn registers_past_their_limit_are_refused_at_the_window_to_blame() {
    for (text, place) in [
        ("G(a -> O[1s..2s] b & H[1h..3600001ms] c)", "H"),
        ("G(a -> F[..999999999] b) & G(a -> X[3000000] b)", "X"),
    ] {
        let error = try_build(text, &settings()).expect_err(text);
        assert!(error.message.contains("more than the limit of 262144"), "{}", error.message);
        assert_eq!(&text[error.span.unwrap().range()], place);
    }
}

#[test]
fn a_front_end_that_steps_no_circuit_gets_none() {
    for text in ["G(a -> F[..1s] b)", "G(a -> F[..100001] b)"] {
        assert!(try_build(text, &Settings::new(Frontend::Macro)).is_err(), "{text}");
    }
}
