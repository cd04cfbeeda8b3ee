//! `after(…)` on methods that make, return or destroy their object.

#![expect(clippy::drop_non_drop)]

use std::cell::Cell;
use std::io;
use std::num::ParseIntError;
use std::pin::{Pin, pin};
use std::rc::Rc;
use std::str::FromStr;
use std::sync::Arc;
use std::task::{Context, Waker};

use async_trait::async_trait;
use monic::Verdict::{False, True};
use monic::{AtomicMonitor, Monitor, monitor, observe};

use crate::support::{heard, heard_verdicts, panic_message, record};

/// Declares a `Transaction` that must see `commit` exactly once, after `flush` and before its drop.
macro_rules! transaction {
    ($($commit:tt)*) => {
        #[derive(Default)]
        struct Transaction {
            order: TransactionMonitor,
        }

        #[monitor(
            ltl = "flush & X(commit & X end)", field = order, events(end), after(commit),
            on_violation = record, on_satisfaction = record
        )]
        impl Transaction {
            fn flush(&mut self) {}
            $($commit)*
        }

        impl Drop for Transaction {
            #[observe(self.order, before = TransactionMonitorInput::End)]
            fn drop(&mut self) {}
        }
    };
}

#[test]
fn a_method_that_drops_self_steps_once_on_every_path() {
    macro_rules! bail_if {
        ($condition:expr) => {
            if $condition {
                return Ok(3);
            }
        };
    }
    transaction! {
        fn commit(mut self, text: &str) -> Result<u8, ParseIntError> {
            if text.is_empty() {
                return { self.flush(); Ok(0) };
            }
            self.flush();
            let parse = || Ok(text.parse::<u8>()? + 1);
            let number = parse()?;
            bail_if!(number == 3);
            if number > 5 {
                std::mem::drop(self);
            }
            Ok(number)
        }
    }

    for (text, expected) in
        [("", Some(0)), ("x", None), ("2", Some(3)), ("3", Some(4)), ("8", Some(9))]
    {
        assert_eq!(Transaction::default().commit(text).ok(), expected);
        assert_eq!(heard_verdicts(), [True], "{text:?}");
    }
}

#[test]
fn a_panic_before_the_drop_is_no_commit() {
    transaction! {
        fn commit(mut self: Box<Self>, succeeds: bool) {
            self.flush();
            assert!(succeeds, "failed");
            drop(self);
        }
    }

    Box::new(Transaction::default()).commit(true);
    assert_eq!(heard_verdicts(), [True]);
    assert_eq!(panic_message(|| Box::new(Transaction::default()).commit(false)), "failed");
    assert_eq!(heard_verdicts(), [False]);
}

#[test]
fn a_future_cancelled_before_the_drop_is_no_commit() {
    transaction! {
        async fn commit(mut self, reply: impl Future<Output = Option<()>>) -> Option<()> {
            self.flush();
            reply.await?;
            drop(self);
            Some(())
        }
    }
    fn is_ready_at_once(future: impl Future + Send) -> bool {
        pin!(future).poll(&mut Context::from_waker(Waker::noop())).is_ready()
    }

    assert!(is_ready_at_once(Transaction::default().commit(async { Some(()) })));
    assert!(is_ready_at_once(Transaction::default().commit(async { None })));
    assert!(!is_ready_at_once(Transaction::default().commit(std::future::pending())));
    assert_eq!(heard_verdicts(), [True, True, False]);
}

#[test]
fn a_method_that_only_borrows_self_steps_before_the_drop() {
    transaction! {
        fn commit(mut self) {
            self.flush();
        }
    }

    Transaction::default().commit();
    assert_eq!(heard_verdicts(), [True]);
}

#[test]
fn stacked_monitors_both_step_at_the_drop() {
    #[derive(Default)]
    struct Lease {
        first: First,
        second: Cell<Second>,
    }

    #[monitor(ltl = "F end", field = first, name = First, events(other), after(end), on_satisfaction = record)]
    #[monitor(ltl = "F end", field = second, name = Second, events(other), after(end), on_satisfaction = record)]
    impl Lease {
        fn end(self, succeeds: bool) {
            assert!(succeeds);
            drop(self);
        }
    }

    panic_message(|| Lease::default().end(false));
    assert_eq!(heard(), []);
    Lease::default().end(true);
    assert_eq!(heard(), [(True, Some("end"), "end"); 2]);
}

#[test]
fn a_monitor_taken_out_by_a_pattern_has_the_step() {
    #[derive(Default)]
    struct Draft {
        order: AtomicMonitor<DraftMonitor>,
        text: String,
    }

    #[monitor(ltl = "F send", field = order, events(other), after(send), on_satisfaction = record)]
    impl Draft {
        fn send(self) -> (String, AtomicMonitor<DraftMonitor>) {
            let Self { order, text } = self;
            (text, order)
        }
    }

    assert_eq!(Draft::default().send().1.verdict(), True);
    assert_eq!(heard_verdicts(), [True]);
}

#[test]
fn a_monitor_handed_to_another_type_has_the_step() {
    #[derive(Default)]
    struct Draft {
        order: DraftMonitor,
    }
    struct Sent {
        order: DraftMonitor,
    }

    #[monitor(ltl = "F send", field = order, events(other), after(send), on_satisfaction = record)]
    impl Draft {
        fn send(self) -> Sent {
            Sent { order: self.order }
        }
    }

    assert_eq!(Draft::default().send().order.verdict(), True);
    assert_eq!(heard_verdicts(), [True]);
}

#[test]
fn a_copy_object_may_be_passed_on_by_value() {
    #[derive(Clone, Copy, Default)]
    struct Token(TokenMonitor, u8);

    #[monitor(ltl = "F spend", field = 0, events(other), after(spend), on_satisfaction = record)]
    impl Token {
        fn spend(self) -> u8 {
            self.worth() + self.max(self.1)
        }

        fn worth(self) -> u8 {
            self.1 + 1
        }
    }

    trait Max: Sized {
        fn max(self, other: u8) -> u8 {
            other
        }
    }
    impl Max for Token {}

    assert_eq!(Token::default().spend(), 1);
    assert_eq!(heard_verdicts(), [True]);
}

#[test]
fn a_constructor_steps_each_object_that_it_returns() {
    type Attempt<T> = Result<T, ()>;

    #[derive(Default)]
    struct Socket(AtomicMonitor<SocketMonitor>);

    #[monitor(
        ltl = "F(open | find | shared | pair)", field = 0, events(other),
        after(open, find, shared, pair), on_satisfaction = record
    )]
    impl Socket {
        fn open(port: &str) -> io::Result<Self> {
            port.parse::<u16>().map_err(io::Error::other)?;
            Ok(Self::default())
        }

        fn find(exists: bool) -> Attempt<Option<Pin<Box<Socket>>>> {
            Ok(exists.then(Box::default).map(Box::into_pin))
        }

        fn shared() -> (Arc<Self>, u8, Rc<Self>) {
            Default::default()
        }

        fn pair(exists: bool) -> Option<(Self, Self)> {
            exists.then(Default::default)
        }
    }

    assert_eq!(Socket::open("80").unwrap().0.verdict(), True);
    assert_eq!(heard(), [(True, Some("open"), "Socket::open")]);
    assert!(Socket::open("http").is_err() && Socket::pair(false).is_none());
    assert!(Socket::find(false).unwrap().is_none());
    assert_eq!(heard(), []);
    assert_eq!(Socket::find(true).unwrap().unwrap().0.verdict(), True);
    Socket::shared();
    Socket::pair(true);
    assert_eq!(heard_verdicts(), [True; 5]);
}

#[tokio::test]
async fn a_trait_may_declare_the_constructor() {
    #[derive(Default)]
    struct Link {
        parsed: Parsed,
        connected: Connected,
    }

    #[monitor(ltl = "F from_str", field = parsed, name = Parsed, events(other), after(from_str), on_satisfaction = record)]
    impl FromStr for Link {
        type Err = ParseIntError;

        fn from_str(text: &str) -> Result<Self, Self::Err> {
            text.parse::<u8>().map(|_| Self::default())
        }
    }

    #[async_trait]
    trait Connect: Sized {
        async fn connect() -> io::Result<Self>;
        async fn close(self);
    }

    #[async_trait]
    #[monitor(ltl = "connect & X close", field = connected, name = Connected, after(connect, close), on_satisfaction = record)]
    impl Connect for Link {
        async fn connect() -> io::Result<Self> {
            Ok(Self::default())
        }

        async fn close(self) {
            drop(self);
        }
    }

    assert!("1".parse::<Link>().is_ok());
    Link::connect().await.unwrap().close().await;
    assert_eq!(heard_verdicts(), [True; 2]);
}

#[test]
fn an_object_passed_on_in_a_wrapper_carries_the_step() {
    #[derive(Default)]
    struct Form {
        order: FormMonitor,
    }

    #[monitor(
        ltl = "sign & X(copy & X file)", field = order, after(sign, copy, file),
        on_violation = record, on_satisfaction = record
    )]
    impl Form {
        fn sign(self, name: &str) -> Result<Self, ()> {
            if name.is_empty() { Err(()) } else { Ok(self) }
        }

        fn copy(self) -> Option<Self> {
            self.is_legible().then_some(Self { order: self.order })
        }

        fn is_legible(&self) -> bool {
            self.order.verdict() != False
        }

        /// The object that it returns is another one.
        fn file(self) -> (Self, u8) {
            (Self::default(), 1)
        }
    }

    assert!(Form::default().sign("").is_err());
    let (blank, _) = Form::default().sign("me").unwrap().copy().unwrap().file();
    assert_eq!(blank.order, FormMonitor::new());
    assert_eq!(heard_verdicts(), [True]);
}
