//! Handlers that record, and a way to look at a panic.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use monic::{Report, Verdict};

thread_local! {
    static HEARD: RefCell<Vec<(Verdict, Option<&'static str>, u32)>> = const { RefCell::new(Vec::new()) };
}

/// A handler that notes each report's verdict, event and line for this thread.
pub fn record<K>(report: &Report<K>) {
    HEARD.with_borrow_mut(|heard| {
        heard.push((report.verdict(), report.event(), report.location().line()))
    });
}

/// What [`record`] has noted since the last call.
pub fn heard() -> Vec<(Verdict, Option<&'static str>, u32)> {
    HEARD.take()
}

pub fn heard_verdicts() -> Vec<Verdict> {
    heard().into_iter().map(|(verdict, ..)| verdict).collect()
}

pub fn panic_message<R>(action: impl FnOnce() -> R) -> String {
    let payload = catch_unwind(AssertUnwindSafe(action)).err().expect("a panic");
    payload
        .downcast_ref::<&str>()
        .map(ToString::to_string)
        .or_else(|| payload.downcast_ref().cloned())
        .expect("a message")
}
