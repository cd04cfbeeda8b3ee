//! `ltl_monitor!` and the `Monitor` trait.

use monic::Verdict::{False, Inconclusive, PossiblyConclusive, PossiblyFalse, PossiblyTrue, True};
use monic::{Monitor, Monitorability, ltl_monitor, monitor};

ltl_monitor! {
    /// A registered component is notified before it unregisters.
    pub Notified = "G(r -> !u U n)";
    pub FileUse = "G(close -> X G !read)", events(open, read, close), expect = "negative";
    Phi6 = "G F r | (!n -> X !b)", allow(non_monitorable, irrelevant);
    #[cfg(any())]
    Absent = "G a";
}

const _: () = assert!(matches!(Notified::MONITORABILITY, Monitorability::Negative));

#[test]
fn steps_by_value_and_by_reference() {
    const FRESH: Notified = Notified::new();
    let mut monitor = FRESH;
    assert_eq!(monitor.step(NotifiedInput { r: true, u: false, n: false }), PossiblyFalse);
    let (mut copy, leave) = (monitor, &NotifiedInput { u: true, ..Default::default() });
    assert_eq!(copy.step(leave), False);
    assert_eq!(monitor.verdict(), PossiblyFalse);
    assert_eq!(copy.weak_monitorability(), Monitorability::Negative);
    copy.reset();
    assert_eq!(copy, Notified::default());
    assert_eq!(Notified::SPEC, "G(r -> !u U n)");
    assert_eq!(
        format!("{copy:?}"),
        format!("Notified {{ state: {}, verdict: PossiblyFalse }}", copy.state())
    );
}

#[test]
fn run_stops_at_a_final_verdict_and_leaves_the_rest() {
    use FileUseInput::{Close, Open, Read};
    let mut inputs = [Open, Read, Close, Read, Open].into_iter();
    let mut monitor = FileUse::new();
    assert_eq!(monitor.run(&mut inputs), 4);
    assert_eq!((monitor.verdict(), inputs.next()), (False, Some(Open)));
    assert_eq!(monitor.run([Open]), 0);

    let mut monitor = FileUse::new();
    assert_eq!(monitor.run(&[Open, Close][..]), 2);
    assert_eq!(monitor.step(Read), False);

    let ugly =
        [Phi6Input::default(), Phi6Input { b: true, ..Default::default() }, Phi6Input::default()];
    let mut monitor = Phi6::new();
    assert_eq!((monitor.run(ugly), monitor.verdict()), (2, Inconclusive));
}

#[test]
fn the_constants_describe_each_state() {
    use Monitorability::{NonMonitorable, Positive};
    let describe = |monitor: Phi6| {
        let state = monitor.state();
        (Phi6::VERDICTS[state], Phi6::WEAK_MONITORABILITY[state], Phi6::STATE_MONITORABILITY[state])
    };
    let after = |inputs: &[Phi6Input]| {
        let mut monitor = Phi6::new();
        monitor.run(inputs);
        describe(monitor)
    };
    let none = Phi6Input::default();
    assert_eq!(Phi6::VERDICTS.len(), 4);
    assert_eq!(after(&[]), (PossiblyTrue, Positive, NonMonitorable));
    assert_eq!(after(&[none, none]), (True, Positive, Positive));
    assert_eq!(
        after(&[none, Phi6Input { b: true, ..none }]),
        (Inconclusive, NonMonitorable, NonMonitorable)
    );
}

#[test]
fn the_first_step_is_taken_exactly_once() {
    ltl_monitor!(Then = "a & X b");
    let mut monitor = Then::new();
    assert_eq!(monitor.step(ThenInput { a: true, b: false }), PossiblyConclusive);
    assert_eq!(monitor.step(ThenInput { a: false, b: true }), True);
}

#[test]
fn a_pending_obligation_is_no_violation() {
    ltl_monitor!(Next = "G(a -> X b)");
    assert_eq!(Next::new().step(NextInput { a: true, b: false }), PossiblyFalse);
}

#[test]
fn a_verdict_can_come_before_any_input() {
    ltl_monitor! {
        Never = "X X X (p & !p)", allow(trivial);
        Always = "true", allow(trivial);
        Only = "G a", events(a), allow(trivial);
    }
    assert_eq!(Never::new().verdict(), False);
    assert_eq!(Always::new().step(AlwaysInput {}), True);
    assert_eq!(Only::new().step(OnlyInput::A), True);
}

#[test]
fn a_state_takes_the_smallest_integer() {
    ltl_monitor! {
        Byte = "G(a -> F[0..254] b)";
        Word = "G(a -> F[0..255] b)";
    }
    assert_eq!((Byte::VERDICTS.len(), size_of::<Byte>(), size_of::<Word>()), (256, 1, 2));
    assert_eq!(Byte::new().run([ByteInput { a: true, b: false }; 300]), 255);
    assert_eq!(Word::new().run([WordInput { a: true, b: false }; 300]), 256);
}

#[test]
fn equal_states_are_equal_however_they_were_reached() {
    ltl_monitor!(Ten = "G(a -> F[0..8] b)");
    let mut seen = Vec::new();
    for waited in 0..=9 {
        for last in
            [TenInput { a: false, b: true }, TenInput { a: true, b: true }, TenInput::default()]
        {
            let mut monitor = Ten::new();
            monitor.run(std::iter::repeat_n(TenInput { a: true, b: false }, waited).chain([last]));
            assert_eq!(monitor == Ten::new(), monitor.state() == Ten::new().state());
            seen.extend(Some(monitor).filter(|monitor| !seen.contains(monitor)));
        }
    }
    assert_eq!(seen.len(), 9);
}

#[test]
fn awkward_names_get_usable_fields_and_variants() {
    ltl_monitor! {
        Fields = r#"G(type | self | gen | RT | "call P(d1)" | "1st" | a.b | x <= -3.5 | {v.len() > 2} | größe)"#;
        Events = r#"G(match -> X("read all" | next | Self))"#, events(match, "read all", next, Self);
        Markup = "G \"```\n*/ <b> ]\"";
    }
    let input = FieldsInput {
        r#type: false,
        self_: false,
        r#gen: false,
        RT: false,
        call_p_d1: false,
        _1st: false,
        a_b: false,
        x_le_minus_3_5: false,
        v_len_2: false,
        größe: true,
    };
    assert_eq!(Fields::new().run([input, FieldsInput::default(), input]), 2);
    let events = [
        EventsInput::Match,
        EventsInput::ReadAll,
        EventsInput::Next,
        EventsInput::Self_,
        EventsInput::Match,
        EventsInput::Match,
    ];
    assert_eq!(Events::new().run(events.iter().chain(&events)), 6);
    assert_eq!(Markup::new().step(MarkupInput { b: false }), False);
}

#[test]
fn forty_propositions_take_a_few_kilobytes() {
    use monic::__private::{Compiled, Layout};
    ltl_monitor!(Wide = "G((a0 | a1 | a2 | a3 | a4 | a5 | a6 | a7 | a8 | a9 | b0 | b1 | b2 | b3 | b4 | b5 | b6 | b7 | b8 | b9)
        -> X(c0 & c1 & c2 & c3 & c4 & c5 & c6 & c7 & c8 & c9 | d0 & d1 & d2 & d3 & d4 & d5 & d6 & d7 & d8 & d9))");
    let bytes = match Wide::TABLE.layout {
        Layout::Shift { classes, rows } => {
            size_of_val(rows) + classes.0.iter().map(|level| level.next.len()).sum::<usize>()
        }
        Layout::Dense { cells, .. } | Layout::Diagram { cells } => cells.bytes.len(),
    };
    assert_eq!(Wide::VERDICTS.len(), 3);
    assert!(bytes <= 4200, "{bytes}");
    let idle = WideInput::default();
    assert_eq!(
        Wide::new().run([
            idle,
            WideInput { b7: true, ..idle },
            WideInput { d9: true, ..idle },
            idle
        ]),
        3
    );
}

#[test]
fn regular_expressions_and_automata_work_in_both_macros() {
    use SessionInput::{Close, Open, Read};

    #[monitor(regex = "(open read* close)^w", events(open, read, close))]
    #[monitor(ltl = "G !read", events(open, read), name = Unread)]
    #[derive(Debug, Clone, PartialOrd)]
    struct Session;

    #[monitor(hoa = "tests/behaviour/until.hoa", expect = "neutral")]
    struct Until;

    ltl_monitor! {
        Pairs, regex = "(a b)^w";
        Same = hoa = "tests/behaviour/until.hoa";
    }

    assert_eq!(Session::new().run([Open, Read, Close, Close, Open]), 4);
    assert_eq!(Unread::new().step(UnreadInput::Read), False);
    assert_eq!(Until::new().step(UntilInput { a: false, b: true }), True);
    assert_eq!(Pairs::new().step(PairsInput { a: false, b: true }), False);
    assert!(Same::SPEC.starts_with("HOA: v1"));
}

#[test]
fn only_states_that_can_become_inconclusive_are_strongly_non_monitorable() {
    ltl_monitor!(Fork = "a & X[11](b & G F a) | !a & X[11] b", allow(non_monitorable));
    for (a, class) in [(true, Monitorability::NonMonitorable), (false, Monitorability::Neutral)] {
        let mut monitor = Fork::new();
        for _ in 0..11 {
            monitor.step(ForkInput { a, b: false });
            assert_eq!(Fork::STATE_MONITORABILITY[monitor.state()], class);
        }
    }
}
