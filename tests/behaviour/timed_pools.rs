//! Pools with deadlines, against a naive model that asks every object at every step; and the timer.

use std::sync::Mutex;
use std::sync::mpsc::{Sender, channel};
use std::time::Duration;

use monic::Verdict::False;
use monic::{Cause, Report, SharedPool, monitor};

fn ms(count: u64) -> Duration {
    Duration::from_millis(count)
}

/// The deadline of the oldest open request, and that of the next beat, in milliseconds.
#[derive(Default)]
struct Object {
    id: u8,
    reply_by: Option<u64>,
    beat_by: Option<u64>,
    is_violated: bool,
}

impl Object {
    fn deadline(&self) -> Option<u64> {
        if self.is_violated { None } else { self.reply_by.into_iter().chain(self.beat_by).min() }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Ask,
    Reply,
    Beat,
    Quit,
}

struct Model {
    objects: Vec<Object>,
    /// Whether only `Ask` starts an object.
    has_creation: bool,
    now: u64,
}

impl Model {
    /// The objects that are late, each with its deadline.
    fn advance(&mut self, time: u64) -> Vec<(u64, u8)> {
        self.now = self.now.max(time);
        let mut late = Vec::new();
        for object in &mut self.objects {
            if let Some(deadline) = object.deadline()
                && deadline < self.now
            {
                object.is_violated = true;
                late.push((deadline, object.id));
            }
        }
        self.objects.retain(|object| !(self.has_creation && object.is_violated));
        late.sort_unstable();
        late
    }

    fn step(&mut self, kind: Kind, id: Option<u8>) {
        if let Some(id) = id
            && (kind == Kind::Ask || !self.has_creation)
            && !self.objects.iter().any(|object| object.id == id)
        {
            self.objects.push(Object { id, ..Object::default() });
        }
        let reaches = |object: &Object| id.is_none_or(|id| id == object.id);
        for object in self.objects.iter_mut().filter(|object| reaches(object)) {
            match kind {
                Kind::Ask => _ = object.reply_by.get_or_insert(self.now + 30),
                Kind::Reply => object.reply_by = None,
                Kind::Beat => object.beat_by = Some(self.now + 70),
                Kind::Quit => {}
            }
        }
        self.objects.retain(|object| !(kind == Kind::Quit && reaches(object)));
    }

    fn next_deadline(&self) -> Option<Duration> {
        self.objects.iter().filter_map(Object::deadline).min().map(ms)
    }
}

macro_rules! compare {
    ($has_creation:literal, Reply { $($id:ident)? } $(, $option:meta)*) => {{
        #[monitor(ltl = "G(ask -> F[..30ms] reply) & G(beat -> X F[..70ms] beat)", keys(id), disposal(quit) $(, $option)*)]
        enum Event {
            Ask { id: u8 },
            Reply { $($id: u8)? },
            Beat { id: u8 },
            Quit { id: u8 },
        }

        let mut random = fastrand::Rng::with_seed(9);
        let mut pool = EventMonitorPool::new();
        let mut model = Model { objects: Vec::new(), has_creation: $has_creation, now: 0 };
        let mut missed = 0;
        for _ in 0..20_000 {
            // Time may stand still, or go back.
            let time = (model.now + random.u64(..4)).saturating_sub(1);
            let id = random.u8(..24);
            let (event, kind, key) = match random.u8(..8) {
                0..3 => (Event::Ask { id }, Kind::Ask, Some(id)),
                3 if random.u8(..8) > 0 && stringify!($($id)?).is_empty() => continue,
                3 => (Event::Reply { $($id: id)? }, Kind::Reply, [$({ let $id = id; $id })?].first().copied()),
                4..6 => (Event::Beat { id }, Kind::Beat, Some(id)),
                _ => (Event::Quit { id }, Kind::Quit, Some(id)),
            };
            let expected = model.advance(time);
            let reports = if random.u8(..10) == 0 {
                pool.advance(ms(time))
            } else {
                model.step(kind, key);
                pool.step_at(event, ms(time))
            };
            assert!(reports.iter().all(|report| (report.verdict(), report.cause()) == (False, Cause::Deadline)));
            let deadline_of = |id: u8| expected.iter().find(|late| late.1 == id).expect("a late one").0;
            let mut actual: Vec<_> = reports.iter().map(|report| (deadline_of(*report.key()), *report.key())).collect();
            assert!(actual.is_sorted_by_key(|(deadline, _)| *deadline));
            actual.sort_unstable();
            assert_eq!(actual, expected);
            missed += actual.len();
            assert_eq!(pool.next_deadline(), model.next_deadline());
            let is_live = |object: &&Object| $has_creation || object.deadline().is_some();
            assert_eq!(pool.len(), model.objects.iter().filter(is_live).count());
        }
        assert!(missed > 300, "{missed}");
    }};
}

#[test]
fn deadlines_expire_as_in_the_model() {
    compare!(false, Reply { id });
    compare!(false, Reply { id }, history = 2);
    compare!(true, Reply { id }, creation(ask));
    compare!(true, Reply {}, creation(ask));
}

#[test]
fn each_timed_rule_of_a_set_expires_in_its_turn() {
    #[monitor(rules(slow = "G(ask -> F[..20ms] done)", quick = "G(ask -> F[..5ms] ack)"), keys(id))]
    #[expect(dead_code)]
    enum Job {
        Ask { id: u8 },
        Ack { id: u8 },
        Done { id: u8 },
    }

    let mut pool = JobMonitorPool::new();
    pool.step_at(Job::Ask { id: 1 }, ms(0));
    pool.step_at(Job::Ask { id: 2 }, ms(3));
    let found: Vec<_> =
        pool.advance(ms(99)).iter().map(|report| (*report.key(), report.rule().unwrap())).collect();
    assert_eq!(found, [(1, "quick"), (2, "quick"), (1, "slow"), (2, "slow")]);
    assert!(pool.is_empty() && pool.next_deadline().is_none());
}

/// The only test that waits for a real clock.
#[test]
fn the_timer_wakes_for_an_earlier_deadline_outlives_a_panic_and_stops_with_its_guard() {
    static HEARD: Mutex<Option<Sender<u8>>> = Mutex::new(None);
    fn shout(report: &Report<u8>) {
        let sender = HEARD.lock().unwrap().clone().unwrap();
        sender.send(*report.key()).unwrap();
        panic!("in the handler");
    }

    #[monitor(ltl = "G(slow -> F[..1h] done) & G(quick -> F[..10ms] done)", keys(id), on_violation = shout)]
    #[expect(dead_code)]
    enum Job {
        Slow { id: u8 },
        Quick { id: u8 },
        Done { id: u8 },
    }
    static POOL: SharedPool<JobMonitorPool> = SharedPool::new();

    let (sender, heard) = channel();
    *HEARD.lock().unwrap() = Some(sender);
    POOL.step(Job::Slow { id: 0 });
    let timer = POOL.spawn_timer();
    for id in [1, 2] {
        // A timer that is still awake would find the new deadline without being woken.
        std::thread::sleep(ms(20));
        POOL.step(Job::Quick { id });
        assert_eq!(heard.recv_timeout(Duration::from_secs(60)), Ok(id));
    }
    drop(timer);
    POOL.step(Job::Quick { id: 3 });
    assert!(heard.recv_timeout(ms(60)).is_err());
    assert_eq!(POOL.len(), 2);
}
