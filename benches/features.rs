//! What the optional features cost in a step: runs that end, sets of rules, history and data.

mod support;

use std::hint::black_box;

use monic::{Input, Monitor, Verdict, Watch, ltl_monitor, monitor};
use support::race;

const LENGTH: usize = 1 << 15;

#[monitor(ltl = "G(a -> !b U c)", name = Endless)]
#[monitor(ltl = "G(a -> !b U c)", finite, name = Ending)]
#[monitor(ltl = "G(b -> !c W d)", name = Second)]
#[monitor(ltl = "G(d -> X !d)", name = Third)]
#[monitor(ltl = "G(c -> Y(!c S a))", name = Fourth)]
#[monitor(
    rules(w = "G(a -> !b U c)", x = "G(b -> !c W d)", y = "G(d -> X !d)", z = "G(c -> Y(!c S a))"),
    name = Four
)]
#[derive(Clone, Copy)]
enum Event {
    A,
    B,
    C,
    D,
}

const EVENTS: [Event; 4] = [Event::A, Event::B, Event::C, Event::D];

/// Seeded events that violate no rule.
fn trace() -> Vec<Event> {
    let mut random = fastrand::Rng::with_seed(7);
    let mut monitor = Four::new();
    let mut events = Vec::new();
    while events.len() < LENGTH {
        let event = EVENTS[random.usize(..EVENTS.len())];
        let mut next = monitor;
        if next.step(event) != Verdict::False {
            monitor = next;
            events.push(event);
        }
    }
    events
}

#[inline(never)]
fn by_step<M: Monitor>(mut monitor: M, events: &[Event]) -> bool
where
    Event: Input<M>,
{
    events.iter().any(|event| monitor.step(*event) == Verdict::False)
}

/// A rule as a plain `T[state][event]`.
struct PlainTable {
    next: Vec<[u16; 4]>,
    start: usize,
    violated: usize,
}

impl PlainTable {
    fn of<M: Monitor>(fresh: M) -> Self
    where
        Event: Input<M>,
    {
        let mut next = vec![[0; 4]; M::VERDICTS.len()];
        let mut seen = vec![false; M::VERDICTS.len()];
        let mut pending = vec![fresh];
        while let Some(monitor) = pending.pop() {
            for event in EVENTS {
                let mut stepped = monitor;
                stepped.step(event);
                next[monitor.state()][event as usize] = stepped.state() as u16;
                if !std::mem::replace(&mut seen[stepped.state()], true) {
                    pending.push(stepped);
                }
            }
        }
        let violated = M::VERDICTS.iter().position(|&verdict| verdict == Verdict::False).unwrap();
        Self { next, start: fresh.state(), violated }
    }

    #[inline(never)]
    fn is_violated_by(&self, events: &[Event]) -> bool {
        let mut state = self.start;
        events.iter().any(|&event| {
            state = self.next[state][event as usize].into();
            state == self.violated
        })
    }
}

fn runs_that_end(events: &[Event]) {
    let [endless, ending] = race(
        LENGTH,
        [&mut || assert!(!by_step(black_box(Endless::new()), black_box(events))), &mut || {
            assert!(!by_step(black_box(Ending::new()), black_box(events)))
        }],
    );
    row("A `finite` monitor", ending, "the same rule without", endless);
}

fn rule_sets(events: &[Event]) {
    let tables = [
        PlainTable::of(Endless::new()),
        PlainTable::of(Second::new()),
        PlainTable::of(Third::new()),
        PlainTable::of(Fourth::new()),
    ];
    let [set, singles, lookups] = race(
        LENGTH,
        [
            &mut || assert!(!by_step(black_box(Four::new()), black_box(events))),
            &mut || {
                assert!(!by_step(black_box(Endless::new()), black_box(events)));
                assert!(!by_step(black_box(Second::new()), black_box(events)));
                assert!(!by_step(black_box(Third::new()), black_box(events)));
                assert!(!by_step(black_box(Fourth::new()), black_box(events)));
            },
            &mut || {
                for table in &tables {
                    assert!(!black_box(table).is_violated_by(black_box(events)));
                }
            },
        ],
    );
    row("A set of 4 rules", set, "4 single steps", singles);
    row("A set of 4 rules", set, "4 plain table lookups", lookups);
}

ltl_monitor! {
    Forgetful = "G(close -> X G !read)", events(read, close), history = 0;
    Remembering = "G(close -> X G !read)", events(read, close), history = 4;
}

#[inline(never)]
fn by_watch<M: Monitor, I: Input<M>>(watch: &Watch<M>, inputs: &[I]) -> bool {
    inputs.iter().any(|input| watch.step(input) == Verdict::False)
}

fn history() {
    let plain_reads = vec![ForgetfulInput::Read; LENGTH];
    let reads = vec![RememberingInput::Read; LENGTH];
    let without = Watch::<Forgetful>::new();
    let with = Watch::<Remembering>::new();
    let [without, with] = race(
        LENGTH,
        [&mut || assert!(!by_watch(black_box(&without), black_box(&plain_reads))), &mut || {
            assert!(!by_watch(black_box(&with), black_box(&reads)))
        }],
    );
    row("A `Watch` with history, when the state stays", with, "without history", without);
}

#[monitor(ltl = "G(write -> len <= 4096 & seq >= prev(seq))")]
#[derive(Clone, Copy)]
enum Io {
    Write { len: usize, seq: u64 },
    Flush,
}

#[inline(never)]
fn by_monitor(events: &[Io]) -> bool {
    let mut monitor = IoMonitor::new();
    events.iter().any(|event| monitor.step(event) == Verdict::False)
}

#[inline(never)]
fn by_match(events: &[Io]) -> bool {
    let mut previous = None;
    events.iter().any(|event| match *event {
        Io::Write { len, seq } => len > 4096 || seq < previous.replace(seq).unwrap_or(seq),
        Io::Flush => false,
    })
}

fn data() {
    let mut random = fastrand::Rng::with_seed(7);
    let event = |seq| match random.u8(..4) {
        0 => Io::Flush,
        _ => Io::Write { len: random.usize(..=4096), seq },
    };
    let events: Vec<_> = (0..LENGTH as u64).map(event).collect();
    let [ours, by_hand] = race(
        LENGTH,
        [&mut || assert!(!by_monitor(black_box(&events))), &mut || {
            assert!(!by_match(black_box(&events)))
        }],
    );
    row("Two comparisons and a `prev`", ours, "a hand-written `match`", by_hand);
}

fn row(what: &str, time: f64, rival: &str, rival_time: f64) {
    println!("| {what} | {time:.2} | {rival} | {rival_time:.2} | {:.2} |", time / rival_time);
}

fn main() {
    println!("| A step of | ns | Against | ns | Ratio |\n|---|--:|---|--:|--:|");
    let events = trace();
    runs_that_end(&events);
    rule_sets(&events);
    history();
    data();
}
