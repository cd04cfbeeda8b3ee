//! The cost of a step, beside a plain table, a hand-written `match` and a bare chain of shifts.

mod support;

use std::hint::black_box;

use monic::{AtomicMonitor, Input, Monitor, Verdict, ltl_monitor, monitor};
use support::race;

const LENGTH: usize = 1 << 15;

ltl_monitor! {
    Grant = "G(grant -> Y(!grant S request))";
    Phi1 = "(r && <>u) -> ((!b && !u) U n) U u";
    Phi1Events = "(r && <>u) -> ((!b && !u) U n) U u", events(r, u, b, n);
    Elevator = "G((call & F open) -> ((!at & !open) U (open | ((at & !open) U (open | ((!at & !open) U
        (open | ((at & !open) U (open | (!at U open))))))))))";
    Deadline = "G(a -> F[0..8] b)";
    Wide = "G((a & b) -> ((c | d & e & (f | g) | h) & (!i U (j | k | l | m | n))) | o | p | q | r)";
    Delay = "G(a -> X[8] b)";
}

/// Makes an input from the bits of a number.
macro_rules! from_bits {
    ($input:ident: $($field:ident)*) => {
        |letter: usize| {
            let mut bits = (0..).map(|bit| letter >> bit & 1 == 1);
            $input { $($field: bits.next() == Some(true)),* }
        }
    };
}

fn is_final(verdict: Verdict) -> bool {
    matches!(verdict, Verdict::True | Verdict::False | Verdict::Inconclusive)
}

/// Seeded letters on which the monitor stays undecided, so that nothing exits early.
fn trace<M: Monitor, I: Input<M>>(
    mut monitor: M,
    letters: usize,
    input: impl Fn(usize) -> I,
) -> Vec<u32> {
    let mut rng = fastrand::Rng::with_seed(7);
    let undecided = std::iter::repeat_with(|| rng.usize(..letters)).filter(|&letter| {
        let mut next = monitor;
        // A state that only a verdict can leave would make the rest of the trace trivial.
        let fits = !is_final(next.step(input(letter))) && next.verdict() == monitor.verdict();
        monitor = if fits { next } else { monitor };
        fits
    });
    undecided.take(LENGTH).map(|letter| letter as u32).collect()
}

/// The same monitor as `T[state][event]`.
fn plain_table<M: Monitor, I: Input<M>, const LETTERS: usize>(
    fresh: M,
    input: impl Fn(usize) -> I,
) -> Vec<[u16; LETTERS]> {
    let mut table = vec![[0; LETTERS]; M::VERDICTS.len()];
    let (mut pending, mut seen) = (vec![fresh], vec![false; M::VERDICTS.len()]);
    while let Some(monitor) = pending.pop() {
        for (letter, cell) in table[monitor.state()].iter_mut().enumerate() {
            let mut next = monitor;
            next.step(input(letter));
            *cell = next.state() as u16;
            pending.extend((!std::mem::replace(&mut seen[next.state()], true)).then_some(next));
        }
    }
    table
}

#[inline(never)]
fn by_table<const LETTERS: usize>(
    table: &[[u16; LETTERS]],
    mut state: usize,
    violated: usize,
    events: &[u32],
) -> bool {
    events.iter().any(|&event| {
        state = table[state][event as usize].into();
        state == violated
    })
}

#[inline(never)]
fn by_step<M: Monitor, I: Input<M>>(mut monitor: M, inputs: &[I]) -> bool {
    inputs.iter().any(|input| monitor.step(input) == Verdict::False)
}

#[inline(never)]
fn by_run<M: Monitor, I: Input<M>>(mut monitor: M, inputs: &[I]) -> usize {
    monitor.run(inputs)
}

/// The limit for any monitor: each step depends on the last, and takes one cycle.
#[inline(never)]
fn bare_shifts(rows: &[u64; 256], events: &[u8]) -> u64 {
    events.iter().fold(0, |state, &event| rows[usize::from(event)].wrapping_shr(state as u32))
}

fn compare<M: Monitor, I: Input<M>, const LETTERS: usize>(
    name: &str,
    fresh: M,
    input: impl Fn(usize) -> I + Copy,
) {
    let (events, table) =
        (trace(fresh, LETTERS, input), plain_table::<M, I, LETTERS>(fresh, input));
    let inputs: Vec<_> = events.iter().map(|&letter| input(letter as usize)).collect();
    let bytes: Vec<_> = events.iter().map(|&letter| letter as u8).collect();
    let violated = M::VERDICTS.iter().position(|&verdict| verdict == Verdict::False).unwrap();
    let [plain, step, run, shifts] = race(
        LENGTH,
        [
            &mut || {
                assert!(!by_table(
                    black_box(&table),
                    fresh.state(),
                    black_box(violated),
                    black_box(&events)
                ))
            },
            &mut || assert!(!by_step(black_box(fresh), black_box(&inputs))),
            &mut || assert_eq!(by_run(black_box(fresh), black_box(&inputs)), LENGTH),
            &mut || _ = black_box(bare_shifts(black_box(&[0; 256]), black_box(&bytes))),
        ],
    );
    println!(
        "| {name} | {} | {plain:.2} | {step:.2} | {:.2} | {shifts:.2} | {run:.2} | {:.2} |",
        M::VERDICTS.len(),
        step / plain,
        run / shifts
    );
}

#[inline(never)]
fn by_match(inputs: &[GrantInput]) -> bool {
    #[derive(Clone, Copy, PartialEq)]
    enum State {
        Idle,
        Requested,
        Violated,
    }

    let mut state = State::Idle;
    inputs.iter().any(|input| {
        state = match (state, input.grant, input.request) {
            (State::Violated, ..) | (State::Idle, true, _) => State::Violated,
            (_, _, true) | (State::Requested, false, _) => State::Requested,
            _ => State::Idle,
        };
        state == State::Violated
    })
}

#[derive(Default)]
struct Lock {
    protocol: LockMonitor,
}

#[monitor(ltl = "G(release -> Y acquire)", field = protocol)]
impl Lock {
    #[inline(never)]
    fn acquire(&mut self) {}
    #[inline(never)]
    fn release(&mut self) {}
}

#[inline(never)]
fn stepped<const RELEASE: bool>(protocol: &mut LockMonitor) {
    let input = if RELEASE { LockMonitorInput::Release } else { LockMonitorInput::Acquire };
    assert!(protocol.step(input) != Verdict::False);
}

fn other_forms() {
    let input = |letter: usize| GrantInput { grant: letter & 1 == 1, request: letter & 2 == 2 };
    let inputs: Vec<_> =
        trace(Grant::new(), 4, input).into_iter().map(|letter| input(letter as usize)).collect();
    let (mut lock, mut protocol, shared) =
        (Lock::default(), LockMonitor::new(), AtomicMonitor::<Grant>::new());
    let times = race(
        LENGTH,
        [
            &mut || assert!(!by_match(black_box(&inputs))),
            &mut || assert!(!by_step(Grant::new(), black_box(&inputs))),
            &mut || {
                (0..LENGTH / 2).for_each(|_| {
                    black_box(&mut lock).acquire();
                    black_box(&mut lock).release();
                })
            },
            &mut || {
                (0..LENGTH / 2).for_each(|_| {
                    stepped::<false>(black_box(&mut protocol));
                    stepped::<true>(black_box(&mut protocol));
                })
            },
            &mut || (0..LENGTH).for_each(|_| _ = black_box(&shared).step(GrantInput::default())),
            &mut || {
                shared.reset();
                inputs.iter().for_each(|input| _ = black_box(&shared).step(input));
            },
        ],
    );
    println!("\n| Form | ns |\n|---|--:|");
    let forms = [
        "grant rule: hand-written `match`",
        "grant rule: `step`",
        "a woven `&mut self` call, not inlined",
        "a checked `step` in a call, not inlined",
        "`AtomicMonitor`, state kept",
        "`AtomicMonitor`, random trace",
    ];
    forms.iter().zip(times).for_each(|(form, time)| println!("| {form} | {time:.2} |"));
}

fn main() {
    println!(
        "| Monitor | States | Table, ns | `step`, ns | Ratio | Shifts, ns | `run`, ns | Ratio |\n|---|--:|--:|--:|--:|--:|--:|--:|"
    );
    compare::<_, _, 4>("grant rule", Grant::new(), from_bits!(GrantInput: grant request));
    compare::<_, _, 16>("φ1", Phi1::new(), from_bits!(Phi1Input: r u b n));
    let events = [Phi1EventsInput::R, Phi1EventsInput::U, Phi1EventsInput::B, Phi1EventsInput::N];
    compare::<_, _, 4>("φ1 over events", Phi1Events::new(), |letter| events[letter]);
    compare::<_, _, 8>("elevator", Elevator::new(), from_bits!(ElevatorInput: call open at));
    compare::<_, _, 4>("`G(a -> F[0..8] b)`", Deadline::new(), from_bits!(DeadlineInput: a b));
    compare::<_, _, { 1 << 18 }>(
        "18 propositions",
        Wide::new(),
        from_bits!(WideInput: a b c d e f g h i j k l m n o p q r),
    );
    compare::<_, _, 4>("`G(a -> X[8] b)`", Delay::new(), from_bits!(DelayInput: a b));
    other_forms();
}
