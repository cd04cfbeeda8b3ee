//! The runtime of Monic's monitors: verdicts, stepping, reports and pools.
//!
//! Use it through the `monic` crate, which re-exports everything public here.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(target_has_atomic = "32")]
mod atomic;
mod batch;
mod codes;
mod compiled;
mod handlers;
mod key_set;
mod letter;
mod monitor;
mod ownership;
#[cfg(feature = "alloc")]
mod pool;
#[doc(hidden)]
pub mod registers;
mod report;
mod states;
mod stepper;
mod table;
mod verdict;
mod weave;

#[cfg(target_has_atomic = "32")]
pub use atomic::AtomicMonitor;
pub use monitor::{Input, Monitor};
#[cfg(feature = "std")]
pub use pool::SharedPool;
#[cfg(feature = "alloc")]
pub use pool::{KeyedPool, Pool, RandomState, Start, Stats};
pub use report::Report;
#[cfg(feature = "tracing")]
pub use report::log_to_tracing;
pub use verdict::{Monitorability, Verdict};

/// For generated code and Monic's other crates. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::__with_pools as with_pools;
    #[cfg(target_has_atomic = "32")]
    pub use crate::atomic::{AtomicCell, HasAtomic};
    pub use crate::codes::{Codes, RuleId, Storage};
    pub use crate::compiled::{Compiled, debug};
    pub use crate::handlers::{Handlers, Origin, handler};
    pub use crate::key_set::KeySet;
    pub use crate::letter::pack;
    pub use crate::ownership::{Fallible, MovedStandIn, Wrapper, any_value, type_of};
    #[cfg(feature = "alloc")]
    pub use crate::pool::{
        Change, Creation, Idle, KeyShape, Keyed, Policy, Probe, Role, Tracker, deliver_with_key,
        same_key,
    };
    pub use crate::registers;
    pub use crate::report::{KeyText, Outcome, ShowDebug, ShowOpaque};
    pub use crate::states::{Interest, StateCode, States, VERDICT_ORDER};
    pub use crate::stepper::{Rule, Stepper};
    pub use crate::table::{Cells, Classes, Layout, Level, Table, Width};
    pub use crate::weave::{
        Observe, ObserveMut, ObserveWithoutHolder, Packed, Proposition, Weavable, call_body,
    };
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
