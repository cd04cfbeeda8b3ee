//! Registers: a little state from which one more proposition is computed in each step.
//!
//! They stand in for the bounded operators that no table can hold. Each has a fixed size, and a
//! step takes the same time whatever the bound. Bounds are arguments, so that generated code folds
//! them and the command can choose them at run time; a register must always get the same ones.
//!
//! Most compute `held S[low..high] seen`: `seen` held between `low` and `high` ago, and `held` in
//! every step after that one. `O` and `H` are special cases.
//!
//! A register that `is_idle` behaves from then on exactly as a new one.

mod delay;
mod steps;
mod time;
mod window;

pub use delay::{Delay, DelayIn, delay_words};
pub use steps::{Countdown, Distant, Previous, Recent, Since};
pub use time::{Deadline, LAST_INSTANT, TimedDistant, TimedRecent, nanoseconds};
pub use window::{Gap, TimedWindow, TimedWindowIn, Window, WindowIn, window_gaps};
