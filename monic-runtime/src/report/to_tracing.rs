//! A ready-made handler.

use super::Report;
use crate::decision::Outcome;

/// A ready-made handler that logs a report as a structured `tracing` event with target `monic`.
///
/// The level is `ERROR` for a violation, `INFO` for a satisfaction and `WARN` for a refusal. The
/// fields are `monitor`, `verdict`, `spec`, `event`, `key` and `location`; `rule` for a rule of a
/// set; and `cause` unless that is a step or the limit.
pub fn log_to_tracing<K>(report: &Report<K>) {
    let cause = match report.cause() {
        crate::Cause::End => Some("end"),
        crate::Cause::Deadline => Some("deadline"),
        crate::Cause::Step | crate::Cause::Limit => None,
    };
    macro_rules! log {
        ($level:ident, $message:literal) => {
            tracing::event!(
                target: "monic",
                tracing::Level::$level,
                monitor = report.monitor(),
                verdict = %report.verdict(),
                spec = report.spec(),
                event = report.event(),
                key = report.key_text().map(tracing::field::display),
                location = %report.call(),
                rule = report.rule(),
                cause,
                $message
            )
        };
    }
    match report.outcome() {
        Outcome::Satisfied => log!(INFO, "specification satisfied"),
        Outcome::Violated => log!(ERROR, "specification violated"),
        Outcome::Refused => log!(WARN, "object not monitored: the pool is at its limit"),
    }
}
