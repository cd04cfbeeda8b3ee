//! Each table layout, as the macro emits it, against the rule written out in Rust.

use monic::__private::{Compiled, Layout};
use monic::{Input, Monitor, Verdict, ltl_monitor, monitor};

#[monitor(ltl = "G(self.0 > 250 -> X self.0 > 9)", name = Small)]
#[monitor(ltl = "G(self.0 > 250 -> F[0..7] self.0 < 60)", name = NineStates)]
#[monitor(ltl = "G(self.0 > 230 -> X[9] self.0 > 9)", name = Delayed)]
#[monitor(ltl = "G((self.0 == 1 | self.0 == 2 | self.0 == 3 | self.0 == 4 | self.0 == 5 | self.0 == 6 | self.0 == 7
    | self.0 == 8 | self.0 == 9 | self.0 == 10) -> X self.0 > 20)", name = Classified)]
#[monitor(ltl = "G !(self.0 == 1 & X self.0 > 9) | G self.0 != 2 & G self.0 != 3 | G self.0 != 4 | G self.0 != 5 | G self.0 != 6
    | G self.0 != 7 | G self.0 != 8 | G self.0 != 9 | G self.0 != 10 | G self.0 != 11", name = Branching)]
struct Byte(u8);

/// `violated` judges a whole prefix.
fn agrees<M: Monitor + Default>(top: u8, violated: impl Fn(&[u8]) -> bool)
where
    Byte: Input<M>,
{
    let mut rng = fastrand::Rng::with_seed(3);
    let mut lengths = Vec::new();
    for _ in 0..60 {
        let bytes: Vec<_> = std::iter::repeat_with(|| rng.u8(..=top)).take(200).collect();
        let expected = (1..=bytes.len()).find(|&length| violated(&bytes[..length]));
        let inputs: Vec<_> = bytes.into_iter().map(Byte).collect();
        let (mut stepped, mut by_slice, mut by_iterator) =
            (M::default(), M::default(), M::default());
        assert_eq!(
            inputs.iter().position(|input| stepped.step(input) == Verdict::False).map(|at| at + 1),
            expected
        );
        let backwards: Vec<_> = inputs.iter().rev().map(|input| Byte(input.0)).collect();
        let steps = [by_slice.run(&inputs), by_iterator.run(backwards.iter().rev())];
        assert_eq!(
            (steps, [by_slice.state(), by_iterator.state()]),
            ([expected.unwrap_or(200); 2], [stepped.state(); 2])
        );
        lengths.extend(expected);
    }
    assert!(lengths.iter().any(|&length| length > 64), "{lengths:?}");
}

#[test]
fn shift_rows() {
    assert!(matches!(Small::TABLE.layout, Layout::Shift { classes, .. } if classes.0.is_empty()));
    agrees::<Small>(255, |bytes| matches!(bytes, [.., 251..=255, 0..=9]));
    assert_eq!(NineStates::VERDICTS.len(), 9);
    agrees::<NineStates>(255, |bytes| {
        bytes
            .last_chunk::<8>()
            .is_some_and(|last| last[0] > 250 && last.iter().all(|&byte| byte >= 60))
    });
}

#[test]
fn shift_rows_over_letter_classes() {
    assert!(
        matches!(Classified::TABLE.layout, Layout::Shift { classes, .. } if classes.0.len() == 2)
    );
    agrees::<Classified>(255, |bytes| matches!(bytes, [.., 1..=10, 0..=20]));
}

#[test]
fn a_dense_table() {
    assert!(matches!(Delayed::TABLE.layout, Layout::Dense { .. }));
    agrees::<Delayed>(255, |bytes| {
        bytes.last_chunk::<10>().is_some_and(|last| last[0] > 230 && last[9] <= 9)
    });
}

#[test]
fn a_decision_diagram() {
    assert!(matches!(Branching::TABLE.layout, Layout::Diagram { .. }));
    agrees::<Branching>(24, |bytes| {
        let seen = |byte| bytes.contains(&byte);
        bytes.windows(2).any(|pair| pair[0] == 1 && pair[1] > 9)
            && (seen(2) || seen(3))
            && (4..=11).all(seen)
    });
}

#[test]
fn run_counts_no_ignored_input_in_a_long_slice() {
    #[monitor(ltl = "G[0..99] go", ignore(Tick))]
    #[derive(Clone, Copy)]
    enum Pace {
        Go,
        #[expect(dead_code)]
        Stop,
        Tick,
    }

    let mut monitor = PaceMonitor::new();
    assert_eq!(
        (monitor.run([Pace::Go, Pace::Tick].repeat(200).iter()), monitor.verdict()),
        (100, Verdict::True)
    );
}

/// `run` over a slice must stop where single steps do. `input` makes one from random bits.
fn composes<M: Monitor + Default, I: Input<M>>(input: impl Fn(u8) -> I) {
    let mut rng = fastrand::Rng::with_seed(5);
    for _ in 0..100 {
        let calm = rng.usize(..300);
        let mut stepped = M::default();
        let mut inputs = Vec::new();
        let mut steps = 0;
        while inputs.len() < 300 {
            let next = input(rng.u8(..));
            let mut after = stepped;
            if after.step(&next) == Verdict::False && inputs.len() < calm {
                continue;
            }
            steps += usize::from(stepped.verdict() != Verdict::False && next.letter().is_some());
            stepped = after;
            inputs.push(next);
        }
        let mut whole = M::default();
        assert_eq!((whole.run(&inputs), whole.state()), (steps, stepped.state()));
    }
}

#[test]
fn composed_rows_agree_with_single_steps() {
    ltl_monitor! {
        One = "G(a -> F[0..8] !a)";
        Two = "G(a -> F[0..8] b)";
        Three = "G(a -> !c U[0..4] b)";
        Four = "G(a -> X(b | c)) & G(d -> F[0..2] a)";
        Events = "G(a -> !c U[0..5] b)", events(a, b, c, d);
    }
    #[monitor(ltl = "G(ask -> F[0..3] answer)", ignore(Tick))]
    #[derive(Clone, Copy)]
    enum Talk {
        Ask,
        Tick,
        Answer,
        Think,
    }
    #[monitor(ltl = "G(c -> X(a | !b))")]
    struct Flags {
        a: bool,
        _between: u16,
        b: bool,
        c: bool,
    }

    let has = |bits: u8, bit: u8| bits >> bit & 1 == 1;
    composes::<One, _>(|n| OneInput { a: has(n, 0) });
    composes::<Two, _>(|n| TwoInput { a: has(n, 0), b: n > 220 });
    composes::<Three, _>(|n| ThreeInput { a: has(n, 0), b: n > 180, c: has(n, 1) });
    composes::<Four, _>(|n| FourInput { a: has(n, 0), b: has(n, 1), c: has(n, 2), d: has(n, 3) });
    // After a false alarm, single steps put things right. A missed violation stays missed.
    for position in 0..8 {
        let mut inputs = [FourInput::default(); 64];
        inputs[position].a = true;
        assert_eq!(Four::new().run(inputs.iter()), position + 2);
    }
    let events = [EventsInput::A, EventsInput::B, EventsInput::C, EventsInput::D];
    composes::<Events, _>(|n| events[usize::from(n % 4)]);
    let talk = [Talk::Ask, Talk::Tick, Talk::Answer, Talk::Think];
    composes::<TalkMonitor, _>(|n| talk[usize::from(n % 4)]);
    composes::<FlagsMonitor, _>(|n| Flags {
        a: has(n, 0),
        _between: 0,
        b: has(n, 1),
        c: has(n, 2),
    });
}
