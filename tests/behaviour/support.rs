//! Handlers that record, and a way to look at a panic.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use monic::{Report, Verdict};

/// A report's verdict and event, and the name of the function that is called at its location.
type Heard = (Verdict, Option<&'static str>, &'static str);

thread_local! {
    static HEARD: RefCell<Vec<Heard>> = const { RefCell::new(Vec::new()) };
}

/// A handler that notes each report for this thread.
pub fn record<K>(report: &Report<K>) {
    let heard = (report.verdict(), report.event(), called_at(&report.location().to_string()));
    HEARD.with_borrow_mut(|all| all.push(heard));
}

/// The source text from `file:line:column` up to the next bracket.
pub fn called_at(location: &str) -> &'static str {
    let parts: Vec<_> = location.rsplitn(3, ':').collect();
    let [column, line] = [parts[0], parts[1]].map(|number| number.parse::<usize>().unwrap() - 1);
    // A call through `FnOnce` is located in the standard library.
    let Ok(source) = std::fs::read_to_string(parts[2]) else { return "" };
    source.leak().lines().nth(line).unwrap()[column..].split('(').next().unwrap()
}

/// What [`record`] has noted since the last call.
pub fn heard() -> Vec<Heard> {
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
