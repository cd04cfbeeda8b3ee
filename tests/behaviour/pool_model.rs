//! Generated pools against a naive model, which keeps each object's whole trace and has no index.

use monic::Verdict::{self, False, PossiblyConclusive, PossiblyFalse, PossiblyTrue, True};
use monic::{Monitor, Report, ltl_monitor, monitor};

// It has states of all six verdicts, and `c` returns to the initial one.
ltl_monitor!(
    Plain,
    regex = "(a a* c | c | d)* (b (a .^w | c [!d]^w | d .* b .^w | b (.* a)^w) | a a* d c .^w) | (a a* c | c | d)^w",
    events(a, b, c, d),
    allow(non_monitorable)
);

/// An event, and a value for each key that it carries.
#[derive(Clone, Copy)]
struct Event(PlainInput, [Option<u8>; 3]);

struct Object {
    key: [u8; 3],
    trace: Vec<PlainInput>,
    finished: bool,
}

struct Model {
    objects: Vec<Object>,
    /// The undecided verdicts in which an object is kept.
    kept: &'static [Verdict],
    creation: Option<PlainInput>,
    disposal: Option<PlainInput>,
    limit: usize,
}

fn replay(trace: &[PlainInput]) -> Plain {
    let mut monitor = Plain::new();
    monitor.run(trace);
    monitor
}

impl Model {
    fn is_live(&self, object: &Object) -> bool {
        !object.finished && (self.creation.is_some() || replay(&object.trace) != Plain::new())
    }

    fn len(&self) -> usize {
        self.objects.iter().filter(|object| self.is_live(object)).count()
    }

    fn step(&mut self, Event(input, carried): Event) -> Vec<([u8; 3], Verdict)> {
        let reaches = |object: &Object| {
            carried
                .iter()
                .zip(object.key)
                .all(|(value, key)| value.is_none_or(|value| value == key))
        };
        let (full, disposes) = (self.len() >= self.limit, self.disposal == Some(input));
        let mut waiting =
            !self.objects.iter().any(|object| reaches(object) && self.is_live(object));
        if self.creation.is_none_or(|creation| creation == input)
            && !self.objects.iter().any(reaches)
        {
            self.objects.push(Object {
                key: carried.map(Option::unwrap_or_default),
                trace: Vec::new(),
                finished: false,
            });
        }
        let mut reports = Vec::new();
        for object in self.objects.iter_mut().filter(|object| reaches(object) && !object.finished) {
            object.trace.push(input);
            let monitor = replay(&object.trace);
            object.finished = !self.kept.contains(&monitor.verdict());
            waiting &= !object.finished
                && !disposes
                && (self.creation.is_some() || monitor != Plain::new());
            if matches!(monitor.verdict(), True | False) {
                reports.push((object.key, monitor.verdict()));
            } else if waiting && full {
                reports.push((object.key, Verdict::Inconclusive));
                object.finished = true;
            }
        }
        self.objects.retain(|object| {
            !(disposes && reaches(object) || object.finished && self.creation.is_some())
        });
        reports
    }
}

fn ignore<K>(_: &Report<K>) {}

macro_rules! compare {
    ($keys:tt, $key:expr, $modes:tt, $creation:expr, $disposal:expr, $variants:tt) => {
        compare!(@one $keys, $key, $modes, $creation, $disposal, $variants, (), &[PossiblyTrue, PossiblyConclusive, PossiblyFalse]);
        compare!(@one $keys, $key, $modes, $creation, $disposal, $variants, (on_violation), &[PossiblyConclusive, PossiblyFalse]);
        compare!(@one $keys, $key, $modes, $creation, $disposal, $variants, (on_satisfaction), &[PossiblyTrue, PossiblyConclusive]);
    };
    (@one $keys:tt, $key:expr, ($($mode:meta),*), $creation:expr, $disposal:expr,
        { $($variant:ident { $($field:ident $position:literal),* }),* }, ($($handler:ident)?), $kept:expr) => {{
        #[monitor(regex = "(a a* c | c | d)* (b (a .^w | c [!d]^w | d .* b .^w | b (.* a)^w) | a a* d c .^w) | (a a* c | c | d)^w",
            allow(non_monitorable), keys $keys, $($mode,)* $($handler = ignore)?)]
        enum Keyed {
            $($variant { $($field: u8),* }),*
        }

        let mut random = fastrand::Rng::with_seed(u64::from(line!()));
        let mut decided = 0;
        for round in 0..12 {
            let (limit, values) = ([usize::MAX, 3][round % 2], [2, 4, 40][round % 3]);
            let mut pool = KeyedMonitorPool::with_limit(limit);
            let mut model = Model { objects: Vec::new(), kept: $kept, creation: $creation, disposal: $disposal, limit };
            let mut peak = 0;
            for _ in 0..300 {
                let keys = [(); 3].map(|()| random.u8(..values));
                let choices = [$((Keyed::$variant { $($field: keys[$position]),* }, PlainInput::$variant, &[$($position),*][..])),*];
                let (event, input, carried): &(_, _, &[usize]) = &choices[random.usize(..4)];
                let expected = model.step(Event(*input, [0, 1, 2].map(|key| carried.contains(&key).then_some(keys[key]))));
                let actual: Vec<_> = pool.step(event).iter().map(|report| ($key(*report.key()), report.verdict())).collect();
                assert_eq!(actual, expected);
                assert_eq!(pool.len(), model.len());
                peak = peak.max(pool.len());
                let stats = pool.stats();
                assert_eq!((stats.created - stats.dropped(), stats.peak), (pool.len() as u64, peak));
                decided += actual.len();
            }
        }
        assert!(decided > 20, "{decided}");
    }};
}

#[test]
fn the_specification_has_every_verdict() {
    for verdict in
        [True, False, PossiblyTrue, PossiblyFalse, PossiblyConclusive, Verdict::Inconclusive]
    {
        assert!(Plain::VERDICTS.contains(&verdict), "{verdict}");
    }
    assert_eq!(replay(&[PlainInput::A, PlainInput::C]), Plain::new());
}

#[test]
fn one_key() {
    let key = |x| [x, 0, 0];
    compare!((x), key, (), None, None, { A { x 0 }, B { x 0 }, C { x 0 }, D { x 0 } });
    compare!((x), key, (disposal(d)), None, Some(PlainInput::D), { A { x 0 }, B { x 0 }, C { x 0 }, D { x 0 } });
    compare!((x), key, (creation(a)), Some(PlainInput::A), None, { A { x 0 }, B { x 0 }, C {}, D { x 0 } });
}

#[test]
fn two_keys() {
    let key = |(x, y)| [x, y, 0];
    compare!((x, y), key, (disposal(a)), None, Some(PlainInput::A), { A { x 0, y 1 }, B { y 1, x 0 }, C { x 0, y 1 }, D { x 0, y 1 } });
    compare!((x, y), key, (creation(c), disposal(d)), Some(PlainInput::C), Some(PlainInput::D), { A { x 0 }, B { y 1 }, C { x 0, y 1 }, D { y 1 } });
}

#[test]
fn three_keys() {
    let key = <[u8; 3]>::from;
    compare!((x, y, z), key, (creation(b)), Some(PlainInput::B), None, { A { x 0, z 2 }, B { x 0, y 1, z 2 }, C { y 1 }, D { z 2 } });
    compare!((x, y, z), key, (creation(d)), Some(PlainInput::D), None, { A { x 0 }, B {}, C { z 2, y 1 }, D { x 0, y 1, z 2 } });
}
