//! The field that gives a user's type a monitor.

mod holder;
mod lock;
mod locked;
mod shared;

pub use holder::Watch;
pub use locked::Locked;
pub use shared::Watched;
