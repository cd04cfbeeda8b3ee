//! `#[monitor]` on impl blocks.

#![expect(clippy::unused_self)]

use std::cell::Cell;
use std::pin::Pin;

use monic::Verdict::{False, PossiblyFalse, True};
use monic::{AtomicMonitor, Monitor, monitor, observe};

use crate::support::{called_at, heard, heard_verdicts, panic_message, record};

#[derive(Default)]
struct File {
    protocol: AtomicMonitor<FileMonitor>,
}

#[monitor(ltl = "G(close -> X G !read)", field = protocol)]
impl File {
    fn read(&self) -> u8 {
        7
    }

    fn close(&self) {}

    fn unrelated(&self) {}

    #[cfg(any())]
    fn close(&self) -> Missing {}
}

#[test]
fn a_violation_without_a_handler_panics_once_and_names_the_caller() {
    let (file, other) = (File::default(), File::default());
    assert_eq!(file.read(), 7);
    file.close();
    file.unrelated();
    assert_eq!(other.read(), 7);
    let message = panic_message(|| file.read());
    let location = message.strip_prefix("FileMonitor violated by `read` at ").unwrap();
    assert_eq!(called_at(location.strip_suffix(": G(close -> X G !read)").unwrap()), "read");
    assert_eq!(file.read(), 7);
}

#[test]
fn a_violation_while_unwinding_does_not_abort() {
    struct Reader<'a>(&'a File);

    impl Drop for Reader<'_> {
        fn drop(&mut self) {
            self.0.read();
        }
    }

    let file = File::default();
    file.close();
    let message = panic_message(|| {
        let _reader = Reader(&file);
        panic!("first");
    });
    assert_eq!((message.as_str(), file.protocol.verdict()), ("first", False));
}

#[test]
fn after_moves_a_step_to_the_return() {
    #[derive(Default)]
    struct Door(Cell<DoorMonitor>);

    #[monitor(ltl = "knock & X open", field = 0, after(open), on_satisfaction = record)]
    impl Door {
        fn open(&self) {
            self.knock();
        }

        fn knock(&self) {}
    }

    Door::default().open();
    assert_eq!(heard(), [(True, Some("open"), "open")]);
}

#[test]
fn a_listed_event_is_stepped_from_elsewhere() {
    #[derive(Default)]
    struct Job {
        order: JobMonitor,
    }

    #[monitor(ltl = "G(start -> !gone U finish)", field = order, events(gone), on_violation = record)]
    impl Job {
        fn start(&mut self) {}
        fn finish(&mut self) {}
    }

    impl Drop for Job {
        #[observe(self.order, before = JobMonitorInput::Gone)]
        fn drop(&mut self) {}
    }

    let (mut done, mut abandoned) = (Job::default(), Job::default());
    done.start();
    done.finish();
    drop(done);
    assert_eq!(heard(), []);
    abandoned.start();
    drop(abandoned);
    assert_eq!(heard_verdicts(), [False]);
}

#[test]
fn two_monitors_share_a_generic_trait_impl() {
    #[derive(Default)]
    struct Counter<T> {
        first: AtMostTwo,
        second: AtMostThree,
        item: T,
    }

    #[monitor(ltl = "X X !next", field = first, name = AtMostTwo, events(other), on_violation = record)]
    #[monitor(ltl = "X X X !next", field = second, name = AtMostThree, events(other), after(next), on_violation = record)]
    impl<T> Iterator for Counter<T>
    where
        T: Clone,
    {
        type Item = T;

        fn next(&mut self) -> Option<Self::Item> {
            Some(self.item.clone())
        }
    }

    let mut counter = Counter::<u8>::default();
    for _ in 0..5 {
        assert_eq!(counter.next(), Some(0));
    }
    assert_eq!(heard(), [(False, Some("next"), "next"); 2]);
}

#[test]
fn self_by_value_is_stepped_wherever_the_object_ends_up() {
    struct Request {
        stage: RequestMonitor,
        body: String,
    }

    #[monitor(
        ltl = "new & X(sign & X(send | cancel | split | peek))",
        field = stage,
        after(new, sign, send, cancel, split),
        on_satisfaction = record
    )]
    impl Request {
        fn new() -> Self {
            Self { stage: RequestMonitor::new(), body: "text".into() }
        }

        fn sign(mut self) -> Request {
            self.body += "!";
            self
        }

        fn send(self) -> String {
            self.body
        }

        fn cancel(self) {
            drop(self);
        }

        fn split(self) -> usize {
            let Self { body, .. } = self;
            body.len()
        }

        fn peek(self: Box<Self>) -> String {
            self.body
        }
    }

    assert_eq!(Request::new().sign().send(), "text!");
    Request::new().sign().cancel();
    assert_eq!(Request::new().sign().split(), 5);
    assert_eq!(Box::new(Request::new().sign()).peek(), "text!");
    assert_eq!(heard_verdicts(), [True; 4]);
}

#[test]
fn a_pinned_receiver_may_be_used_up() {
    #[derive(Default)]
    struct Task {
        polls: u8,
        order: TaskMonitor,
    }

    #[monitor(ltl = "G(stop -> G !poll)", field = order, after(poll), on_violation = record)]
    impl Task {
        fn poll(self: Pin<&mut Self>) -> u8 {
            let this = self.get_mut();
            this.polls += 1;
            this.polls
        }

        fn stop(self: Pin<&mut Self>) -> &mut u8 {
            &mut self.get_mut().polls
        }
    }

    let mut task = Box::pin(Task::default());
    assert_eq!(task.as_mut().poll(), 1);
    *task.as_mut().stop() = 5;
    assert_eq!(task.order.verdict(), PossiblyFalse);
    assert_eq!(task.as_mut().poll(), 6);
    assert_eq!(heard_verdicts(), [False]);
}

#[test]
fn debug_only_weaves_only_with_debug_assertions() {
    #[derive(Default)]
    struct Valve {
        order: Cell<ValveMonitor>,
    }

    #[monitor(ltl = "!flow W open", field = order, debug_only, on_violation = record)]
    impl Valve {
        #[expect(dead_code)]
        fn open(&self) {}
        fn flow(&self) {}
    }

    Valve::default().flow();
    assert_eq!(heard().len(), usize::from(cfg!(debug_assertions)));
}

#[test]
fn works_inside_macro_rules() {
    macro_rules! protocol {
        ($ty:ty, $field:ident, $formula:expr, $($method:tt)*) => {
            #[monitor(ltl = $formula, field = $field, after(theirs), on_violation = record)]
            impl $ty {
                fn ours(&self) {}
                $($method)*
            }
        };
    }
    #[derive(Default)]
    struct Pair {
        order: Cell<PairMonitor>,
    }
    protocol!(Pair, order, "!theirs W ours", fn theirs(&self) {});
    Pair::default().ours();
    Pair::default().theirs();
    assert_eq!(heard_verdicts(), [False]);
}

#[test]
fn a_chaining_method_steps_on_return_and_its_type_keeps_its_derives() {
    #[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
    struct Builder {
        order: BuilderMonitor,
    }

    #[monitor(ltl = "G(seal -> X G !seal)", field = order, events(other), after(seal), on_violation = record)]
    impl Builder {
        fn seal(&mut self) -> &mut Self {
            self
        }
    }

    Builder::default().seal();
    assert_eq!(heard(), []);
    Builder::default().seal().seal();
    assert_eq!(heard_verdicts(), [False]);
}

#[test]
fn vis_sets_the_visibility_of_the_generated_types() {
    macro_rules! lock {
        ($vis:vis mod $module:ident) => {
            mod $module {
                #[derive(Default)]
                $vis struct Lock(pub LockMonitor);

                #[monic::monitor(ltl = "G !jam", field = 0, events(other), vis = $vis)]
                impl Lock {
                    #[expect(dead_code)]
                    fn jam(&mut self) {}
                }
            }
        };
    }
    lock!(pub(super) mod inner);
    lock!(mod private);

    assert_eq!(inner::Lock::default().0.step(inner::LockMonitorInput::Jam), False);
}
