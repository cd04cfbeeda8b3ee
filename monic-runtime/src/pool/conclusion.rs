//! What a pool's `finish` returns.

use alloc::vec::Vec;

use crate::call::Call;
use crate::{Monitor, Report, Violations};

/// `unhandled` counts the objects of this run that were violated without a call of a handler.
pub(super) fn conclude<M: Monitor, K>(
    at_end: Vec<Report<K>>,
    unhandled: u64,
    at: Call,
) -> Result<(), Violations<K>> {
    if at_end.is_empty() && unhandled > 0 {
        recall_earlier::<M>(unhandled, at);
    }
    Violations::check(at_end)
}

/// A test that only unwraps `finish` is about to pass, and perhaps nobody has seen those violations.
fn recall_earlier<M: Monitor>(_objects: u64, _at: Call) {
    #[cfg(feature = "std")]
    crate::handlers::warn_past_capture(format_args!(
        "`finish` at {_at} finds nothing owed, but {} was violated earlier for {_objects} of its objects; \
         check what `step` returns, or name an `on_violation` handler",
        M::NAME
    ));
}
