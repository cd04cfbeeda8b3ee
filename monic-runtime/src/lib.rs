//! The runtime of Monic's monitors: verdicts, stepping, reports and pools.
//!
//! Use it through the `monic` crate, which re-exports everything public here.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod announce;
#[cfg(target_has_atomic = "32")]
mod atomic;
mod batch;
mod call;
mod clock;
mod codes;
mod compiled;
mod composed;
mod decision;
mod handlers;
mod history;
mod holding;
mod key_set;
#[cfg(feature = "tracing-layer")]
mod layer;
mod letter;
mod memory;
mod monitor;
mod notes;
mod operands;
mod ownership;
#[cfg(feature = "alloc")]
mod pool;
#[doc(hidden)]
pub mod registers;
mod report;
mod rule;
mod short_letter;
mod states;
mod stepper;
mod table;
mod verdict;
#[cfg(target_has_atomic = "32")]
mod watch;
mod weave;
#[cfg(target_has_atomic = "32")]
mod word;

#[cfg(target_has_atomic = "32")]
pub use atomic::AtomicMonitor;
pub use decision::Cause;
#[cfg(feature = "tracing-layer")]
pub use layer::Layer;
pub use monitor::{Input, Monitor};
#[cfg(feature = "alloc")]
pub use pool::{KeyedPool, Pool, RandomState, Start, Stats};
#[cfg(feature = "std")]
pub use pool::{SharedPool, Timer};
#[cfg(feature = "alloc")]
pub use report::Violations;
#[cfg(feature = "tracing")]
pub use report::log_to_tracing;
pub use report::{PastStep, Report};
pub use verdict::{Monitorability, Verdict};
#[cfg(target_has_atomic = "32")]
pub use watch::Watch;

/// For generated code and Monic's other crates. It may change in any release.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "std")]
    pub use std::thread::panicking;

    pub use crate::call::Call;
    pub use crate::clock::{Clock, clock};
    pub use crate::codes::{Codes, RuleId, Storage};
    pub use crate::compiled::{Compiled, Finite, debug, hash, same};
    pub use crate::decision::{Decision, Outcome};
    pub use crate::handlers::{Caller, Handlers, handler};
    pub use crate::history::{History, Record, Trail};
    pub use crate::holding::{Holding, Unwatched};
    #[cfg(not(target_has_atomic = "32"))]
    pub use crate::holding::{Locked, Watched};
    pub use crate::key_set::KeySet;
    #[cfg(feature = "tracing-layer")]
    pub use crate::layer::{Case, Fields, Occasion, Pattern, Traced, Unreadable};
    pub use crate::letter::{bit, event, pack, placed, set_bit};
    pub use crate::memory::{Due, ObligationId, Stir, WithMemory};
    pub use crate::notes::{Filed, NoTickets, Notes, Numbered, Ticket};
    pub use crate::operands::{max, min};
    pub use crate::ownership::{Fallible, MovedStandIn, Wrapper, any_value, type_of};
    #[cfg(feature = "alloc")]
    pub use crate::pool::{
        Change, Creation, Idle, KeyShape, Keyed, Policy, Probe, Role, Step, Tracker,
        deliver_with_key, same_key,
    };
    pub use crate::registers;
    pub use crate::report::{KeyText, MAX_HISTORY, ShowDebug, ShowOpaque, explain};
    pub use crate::rule::{Rule, Words};
    pub use crate::short_letter::ShortLetter;
    pub use crate::states::{Interest, StateCode, States, VERDICT_ORDER};
    pub use crate::stepper::Stepper;
    pub use crate::table::{Cells, Classes, Layout, Level, Table, Width};
    pub use crate::verdict::conjunction;
    #[cfg(target_has_atomic = "32")]
    pub use crate::watch::{Locked, Watched};
    pub use crate::weave::{
        Observe, ObserveMut, ObserveWithoutHolder, Packed, Proposition, Recalling, Weavable,
        call_body,
    };
    #[cfg(target_has_atomic = "32")]
    pub use crate::word::{AtomicCell, HasAtomic};
    pub use crate::{
        __is_unwinding as is_unwinding, __with_layer as with_layer, __with_pools as with_pools,
    };
}

/// Whether this thread is unwinding.
#[cfg(feature = "std")]
#[doc(hidden)]
#[macro_export]
macro_rules! __is_unwinding {
    () => {
        $crate::__private::panicking()
    };
}

/// Whether this thread is unwinding. Only `std` can unwind, so a crate that does may ask it.
#[cfg(not(feature = "std"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __is_unwinding {
    () => {{
        #[cfg(panic = "unwind")]
        extern crate std;
        #[cfg(panic = "unwind")]
        let is_unwinding = std::thread::panicking();
        #[cfg(not(panic = "unwind"))]
        let is_unwinding = false;
        is_unwinding
    }};
}

/// Keeps the items of a keyed monitor, or says which feature they need.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_pools {
    ($($item:tt)*) => { $($item)* };
}

/// Keeps the items of a keyed monitor, or says which feature they need.
#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_pools {
    ($($item:tt)*) => {
        ::core::compile_error!("`keys(…)` needs a heap: turn on monic's `alloc` or `std` feature");
    };
}

/// Keeps the items of a monitor with the option `tracing`, or says which feature they need.
#[cfg(feature = "tracing-layer")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_layer {
    ($($item:tt)*) => { $($item)* };
}

/// Keeps the items of a monitor with the option `tracing`, or says which feature they need.
#[cfg(not(feature = "tracing-layer"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_layer {
    ($($item:tt)*) => {
        ::core::compile_error!("the option `tracing` needs monic's feature `tracing-layer`");
    };
}
