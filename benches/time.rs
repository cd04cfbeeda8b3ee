//! The cost of windows and deadlines, beside the same checks written by hand.

mod support;

use std::alloc::System;
use std::hint::black_box;
use std::time::{Duration, Instant};

use monic::{Input, Monitor, Verdict, monitor};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use support::race;

#[global_allocator]
static HEAP: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const LENGTH: usize = 1 << 15;

#[monitor(ltl = "G(p -> F[50..100] q)", name = Window100)]
#[monitor(ltl = "G(p -> F[500..1000] q)", name = Window1000)]
#[monitor(ltl = "G(p -> F[50000..100000] q)", name = Window100000)]
#[monitor(ltl = "G(p -> F[..50ms] q)", name = Prompt)]
#[derive(Clone, Copy)]
struct Step {
    p: bool,
    q: bool,
}

/// Seeded steps that violate none of the rules, at a step a millisecond.
fn trace() -> Vec<Step> {
    let mut random = fastrand::Rng::with_seed(7);
    let step = |at: usize| Step {
        p: random.u8(..4) == 0,
        q: at.is_multiple_of(32) || random.u8(..8) == 0,
    };
    (0..LENGTH).map(step).collect()
}

#[inline(never)]
fn by_step<M: Monitor>(monitor: &mut M, steps: &[Step]) -> bool
where
    Step: Input<M>,
{
    steps.iter().any(|step| monitor.step(step) == Verdict::False)
}

/// `G(p -> F[n/2..n] q)`: the `p` of n steps ago, in a ring of bits, and the steps since a `q`.
struct WindowByHand {
    ring: Vec<u64>,
    bound: usize,
    oldest: usize,
    since_q: usize,
}

impl WindowByHand {
    fn new(bound: usize) -> Self {
        Self { ring: vec![0; bound.div_ceil(64)], bound, oldest: 0, since_q: 0 }
    }

    #[inline(never)]
    fn is_violated_by(&mut self, steps: &[Step]) -> bool {
        steps.iter().any(|step| {
            let word = &mut self.ring[self.oldest / 64];
            let place = self.oldest % 64;
            let was_asked = *word >> place & 1 == 1;
            *word = *word & !(1 << place) | u64::from(step.p) << place;
            self.oldest = if self.oldest + 1 == self.bound { 0 } else { self.oldest + 1 };
            self.since_q = if step.q { 0 } else { self.since_q + 1 };
            was_asked && self.since_q > self.bound / 2
        })
    }
}

fn windows(steps: &[Step]) {
    let mut small = Window100::new();
    let mut medium = Window1000::new();
    let mut large = Window100000::new();
    let mut by_hand = [100, 1_000, 100_000].map(WindowByHand::new);
    let [a, b, c] =
        &mut by_hand.each_mut().map(|hand| || assert!(!hand.is_violated_by(black_box(steps))));
    let times = race(
        LENGTH,
        [
            &mut || assert!(!by_step(&mut small, black_box(steps))),
            &mut || assert!(!by_step(&mut medium, black_box(steps))),
            &mut || assert!(!by_step(&mut large, black_box(steps))),
            a,
            b,
            c,
        ],
    );
    let sizes = [size_of_val(&small), size_of_val(&medium), size_of_val(&large)];
    for (at, bound) in [100, 1_000, 100_000].into_iter().enumerate() {
        row(&format!("G(p -> F[{}..{bound}] q)", bound / 2), sizes[at], times[at], times[at + 3]);
    }
}

#[inline(never)]
fn by_step_at(steps: &[(Step, Duration)]) -> bool {
    let mut monitor = Prompt::new();
    steps.iter().any(|(step, time)| monitor.step_at(step, *time) == Verdict::False)
}

#[inline(never)]
fn deadline_by_hand(steps: &[(Step, Duration)]) -> bool {
    let mut now = Duration::ZERO;
    let mut due: Option<Duration> = None;
    steps.iter().any(|(step, time)| {
        now = now.max(*time);
        if due.is_some_and(|due| now > due) {
            return true;
        }
        if step.q {
            due = None;
        } else if step.p && due.is_none() {
            due = Some(now + Duration::from_millis(50));
        }
        false
    })
}

fn deadline(steps: &[Step]) {
    let timed: Vec<_> = steps.iter().copied().zip((0..).map(Duration::from_millis)).collect();
    let [ours, by_hand] = race(
        LENGTH,
        [&mut || assert!(!by_step_at(black_box(&timed))), &mut || {
            assert!(!deadline_by_hand(black_box(&timed)))
        }],
    );
    row(Prompt::SPEC, size_of::<Prompt>(), ours, by_hand);
}

fn row(rule: &str, bytes: usize, time: f64, by_hand: f64) {
    println!("| `{rule}` | {bytes} | {time:.2} | {by_hand:.2} | {:.2} |", time / by_hand);
}

#[monitor(ltl = "G(beat -> X F[..1h] beat)", keys(id), creation(beat), disposal(quit), name = Timed)]
#[monitor(ltl = "G(beat -> X !stray)", keys(id), creation(beat), disposal(quit), name = Untimed)]
#[derive(Clone, Copy)]
enum Heart {
    Beat {
        id: u64,
    },
    Quit {
        id: u64,
    },
    #[expect(dead_code)]
    Stray {
        id: u64,
    },
}

/// Each step meets one of a million running deadlines, and starts the next.
fn pool() {
    const OBJECTS: u64 = 1_000_000;
    let mut random = fastrand::Rng::with_seed(4);
    let beats: Vec<_> = (0..1 << 20).map(|_| Heart::Beat { id: random.u64(..OBJECTS) }).collect();
    let mut timed = TimedPool::new();
    let mut untimed = UntimedPool::new();
    for id in 0..OBJECTS {
        timed.step_at(Heart::Beat { id }, Duration::ZERO);
        untimed.step(Heart::Beat { id });
    }
    let mut now = 0;
    let region = Region::new(HEAP);
    let [with, without] = race(
        beats.len(),
        [
            &mut || {
                for beat in &beats {
                    now += 1;
                    assert!(timed.step_at(beat, Duration::from_nanos(now)).is_empty());
                }
            },
            &mut || beats.iter().for_each(|beat| assert!(untimed.step(beat).is_empty())),
        ],
    );
    let allocated = region.change().bytes_allocated;
    println!(
        "\nA pool of {OBJECTS} running deadlines: {with:.1} ns a step, against {without:.1} ns untimed ({:.2}×).",
        with / without
    );
    println!("Those steps allocated {allocated} bytes.");

    for objects in [OBJECTS, 10] {
        for id in objects..OBJECTS {
            timed.step_at(Heart::Quit { id }, Duration::ZERO);
        }
        let start = Instant::now();
        for _ in 0..1_000_000 {
            now += 1;
            assert!(black_box(&mut timed).advance(Duration::from_nanos(now)).is_empty());
        }
        let time = start.elapsed().as_secs_f64() * 1e3;
        println!("An `advance` that expires none of {objects}: {time:.1} ns.");
    }
}

fn main() {
    println!("| Rule | Bytes | Step, ns | By hand, ns | Ratio |\n|---|--:|--:|--:|--:|");
    let steps = trace();
    windows(&steps);
    deadline(&steps);
    pool();
}
