//! One monitor per object, dropped as soon as it cannot matter.
//!
//! [`Tracker`] holds all of the logic. [`Pool`] and [`KeyedPool`] drive it with generated tables,
//! and the command line with those that it builds at run time.

mod by_caller;
mod by_event;
mod conclusion;
mod deadlines;
mod flat;
mod hasher;
mod index;
mod indexed;
mod keys;
mod object;
mod policy;
#[cfg(feature = "std")]
mod shared;
mod slot;
mod stats;
mod store;
#[cfg(feature = "std")]
mod timer;
mod tracker;

pub use by_caller::{Pool, Start};
pub use by_event::{Keyed, KeyedPool, deliver_with_key};
pub use hasher::RandomState;
pub use keys::{KeyShape, Probe, Role, same_key};
pub use object::{Change, Step};
pub use policy::{Creation, Idle, Policy};
#[cfg(feature = "std")]
pub use shared::SharedPool;
pub use stats::Stats;
#[cfg(feature = "std")]
pub use timer::Timer;
#[cfg(feature = "tracing-layer")]
pub(crate) use timer::{Alarm, Timed};
pub use tracker::Tracker;
