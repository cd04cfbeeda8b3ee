//! Weaving into `async fn` and `async_trait`.

use std::cell::Cell;
use std::num::ParseIntError;
use std::pin::pin;
use std::task::{Context, Waker};

use async_trait::async_trait;
use monic::Verdict::{False, PossiblyConclusive, True};
use monic::{AtomicMonitor, Monitor, monitor, observe};
use tokio::task::yield_now;

use crate::support::{heard_verdicts, record};
use crate::weaving::Log;
use crate::weaving::LogInput::{Enter, Leave};

fn sendable<F: Future + Send>(future: F) -> F {
    future
}

/// `Send`, but not `Sync`.
#[derive(Default)]
struct Client {
    log: Log,
    calls: Cell<u8>,
}

impl Client {
    fn count(&self) {
        self.calls.set(self.calls.get() + 1);
    }

    #[observe(self.log, before = Enter, after = Leave)]
    async fn fetch(
        &mut self,
        text: &str,
        extra: Cell<u8>,
    ) -> Result<u8, Box<dyn std::error::Error + Send + Sync>> {
        self.count();
        yield_now().await;
        if text.is_empty() {
            return Ok(extra.get());
        }
        Ok(text.parse::<u8>()?)
    }

    #[observe(self.log, before = Enter, after = Leave)]
    async fn calls(&mut self) -> &mut Cell<u8> {
        yield_now().await;
        &mut self.calls
    }
}

#[tokio::test]
async fn futures_stay_send_and_after_covers_every_return() {
    for (text, expected) in [("", Some(3)), ("x", None), ("7", Some(7))] {
        assert_eq!(sendable(Client::default().fetch(text, Cell::new(3))).await.ok(), expected);
        assert_eq!(heard_verdicts(), [True]);
    }
    assert_eq!(sendable(Client::default().calls()).await.get(), 0);
    assert_eq!(heard_verdicts(), [True]);
}

#[test]
fn before_waits_for_the_first_poll_and_after_skips_a_cancelled_future() {
    #[observe(log, before = Enter, after = Leave)]
    async fn stall(log: &AtomicMonitor<Log>) {
        std::future::pending::<()>().await;
    }

    let log = AtomicMonitor::new();
    {
        let future = pin!(stall(&log));
        assert_eq!(log.get(), Log::new());
        assert!(future.poll(&mut Context::from_waker(Waker::noop())).is_pending());
    }
    assert_ne!(log.get(), Log::new());
    assert_eq!(log.verdict(), PossiblyConclusive);
}

#[async_trait]
trait Service {
    async fn open(&mut self, text: String) -> Result<u8, ParseIntError>;
    async fn close(&mut self);
}

#[async_trait]
impl Service for Client {
    #[observe(self.log, before = Enter)]
    #[observe(self.log, after = Leave, when = result.is_err() && !text.is_empty())]
    async fn open(&mut self, text: String) -> Result<u8, ParseIntError> {
        self.count();
        yield_now().await;
        assert_eq!(self.log.verdict(), PossiblyConclusive);
        let number = text.parse::<u8>()?;
        Ok(number + 1)
    }

    #[observe(self.log, before = Enter, after = Leave)]
    async fn close(&mut self) {
        yield_now().await;
        assert_eq!(self.log.verdict(), PossiblyConclusive);
    }
}

#[tokio::test]
async fn async_trait_methods_step_when_they_finish() {
    let service = || -> Box<dyn Service + Send> { Box::new(Client::default()) };
    assert_eq!(service().open("1".into()).await, Ok(2));
    assert_eq!(heard_verdicts(), []);
    assert!(service().open("x".into()).await.is_err());
    service().close().await;
    assert_eq!(heard_verdicts(), [True, True]);
}

#[tokio::test]
async fn an_impl_block_may_have_async_trait_above_or_below() {
    macro_rules! service {
        ($name:ident, $monitor:ident, $(#[$attribute:meta])*) => {
            #[derive(Default)]
            struct $name {
                order: $monitor,
            }

            $(#[$attribute])*
            impl Service for $name {
                async fn open(&mut self, text: String) -> Result<u8, ParseIntError> {
                    yield_now().await;
                    text.parse()
                }

                async fn close(&mut self) {}
            }

            let mut service = $name::default();
            service.close().await;
            assert_eq!(heard_verdicts(), []);
            assert_eq!(service.open("1".into()).await, Ok(1));
            assert_eq!(heard_verdicts(), [False]);
        };
    }
    service!(Above, AboveMonitor, #[async_trait] #[monitor(ltl = "G(close -> G !open)", field = order, after(open), on_violation = record)]);
    service!(Below, BelowMonitor, #[monitor(ltl = "G(close -> G !open)", field = order, after(open), on_violation = record)] #[async_trait]);
}

#[tokio::test]
async fn an_async_function_has_a_monitor_of_its_own() {
    #[monitor(ltl = "G(result > input)", on_violation = record)]
    #[tracing::instrument]
    async fn double(input: u8) -> u8 {
        yield_now().await;
        input * 2
    }

    assert_eq!((sendable(double(2)).await, heard_verdicts()), (4, vec![]));
    assert_eq!((double(0).await, heard_verdicts()), (0, vec![False]));
}
