//! `AtomicMonitor`, on real threads and under loom.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Release, SeqCst};
use std::sync::{Arc, OnceLock};

use monic::__private::{AtomicCell, Compiled, Handlers, HasAtomic, Packed, Storage, Table};
use monic::{AtomicMonitor, Monitor, Monitorability, Report, Verdict, ltl_monitor};

#[test]
fn has_the_size_of_its_monitor_and_can_be_a_static() {
    ltl_monitor!(Long = "G[0..999] a");
    static SHARED: AtomicMonitor<Long> = AtomicMonitor::new();
    assert_eq!((size_of_val(&SHARED), size_of::<AtomicMonitor<Four>>()), (2, 1));
    let satisfied = AtomicUsize::new(0);
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                let count = (0..250)
                    .filter(|_| SHARED.step(LongInput { a: true }) == Verdict::True)
                    .count();
                satisfied.fetch_add(count, SeqCst);
            });
        }
    });
    assert_eq!(satisfied.into_inner(), 1);
    let copy = SHARED.clone();
    SHARED.reset();
    assert_eq!((SHARED.get(), format!("{copy:?}")), (Long::new(), "Long(True)".to_owned()));
}

#[test]
fn starts_in_the_initial_state_whatever_its_number() {
    ltl_monitor!(Fork = "a & F b | c U d", events(a, b, c, d));
    assert_ne!(Fork::new().state(), 0);
    let (mut plain, shared) = (Fork::new(), AtomicMonitor::<Fork>::default());
    for input in [ForkInput::A, ForkInput::C, ForkInput::B] {
        assert_eq!(shared.get(), plain);
        assert_eq!(shared.step(input), plain.step(input));
    }
    assert!(shared == shared.clone() && shared != AtomicMonitor::new());
    plain.reset();
    assert_eq!(plain, Fork::new());
}

ltl_monitor!(Four = "X X X a");

/// A state whose atomic cell is loom's, so that the real `AtomicMonitor` runs under the model.
#[derive(Clone, Copy)]
struct Modelled(u8);

struct LoomCell(OnceLock<loom::sync::atomic::AtomicU32>);

impl LoomCell {
    fn cell(&self) -> &loom::sync::atomic::AtomicU32 {
        self.0.get_or_init(Default::default)
    }
}

static REPORTS: AtomicUsize = AtomicUsize::new(0);
static WRITES: AtomicUsize = AtomicUsize::new(0);

impl AtomicCell for LoomCell {
    const ZERO: Self = Self(OnceLock::new());

    fn load(&self) -> u32 {
        self.cell().load(Acquire)
    }

    fn store(&self, value: u32) {
        self.cell().store(value, Release);
    }

    fn replace(&self, old: u32, new: u32) -> Result<(), u32> {
        self.cell()
            .compare_exchange_weak(old, new, AcqRel, Acquire)
            .map(|_| _ = WRITES.fetch_add(1, SeqCst))
    }
}

impl HasAtomic for Modelled {
    type Atomic = LoomCell;
}

impl Storage for Modelled {
    fn narrow(wide: u32) -> Self {
        Self(u8::narrow(wide))
    }

    fn widen(self) -> u32 {
        self.0.into()
    }
}

impl Compiled for Modelled {
    type Raw = Self;
    type Letter = [u8; 1];
    const NAME: &'static str = "Modelled";
    const SOURCE: &'static str = Four::SPEC;
    const TABLE: Table<'static> = Four::TABLE;
    const EVENTS: &'static [&'static str] = &[];
    const HANDLERS: Handlers<()> = Handlers {
        on_satisfaction: Some(|_: &Report| _ = REPORTS.fetch_add(1, SeqCst)),
        ..Handlers::NONE
    };

    fn from_raw(raw: Self) -> Self {
        raw
    }

    fn into_raw(self) -> Self {
        self
    }
}

impl Monitor for Modelled {
    const MONITORABILITY: Monitorability = Four::MONITORABILITY;
    const VERDICTS: &'static [Verdict] = Four::VERDICTS;
    const WEAK_MONITORABILITY: &'static [Monitorability] = Four::WEAK_MONITORABILITY;
    const STATE_MONITORABILITY: &'static [Monitorability] = Four::STATE_MONITORABILITY;
}

/// The fourth step decides, so one lost step of four shows. A fifth must neither report nor write.
#[test]
fn racing_threads_lose_no_step_and_exactly_one_reports() {
    for steps in [[2, 2], [2, 3]] {
        loom::model(move || {
            let monitor = Arc::new(AtomicMonitor::<Modelled>::new());
            monitor.reset();
            let threads = steps.map(|count| {
                let monitor = Arc::clone(&monitor);
                loom::thread::spawn(move || (0..count).for_each(|_| _ = monitor.step(Packed([1]))))
            });
            for thread in threads {
                thread.join().unwrap();
            }
            assert_eq!(monitor.verdict(), Verdict::True);
            assert_eq!((REPORTS.swap(0, SeqCst), WRITES.swap(0, SeqCst)), (1, 4));
        });
    }
}
