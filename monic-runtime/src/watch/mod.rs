//! The field that gives a user's type a monitor.

mod holder;
mod lock;
mod shared;

pub use holder::Watch;
pub use shared::Watched;
