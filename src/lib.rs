//! Temporal-logic monitors, built at compile time.
//!
//! You write a rule about the order of events. A macro builds its minimal monitor, checks that the
//! rule can be monitored at all, and emits a small table. A step is then about one instruction.
//!
//! ```
//! use monic::{Monitor, Verdict, ltl_monitor};
//!
//! ltl_monitor! {
//!     /// Nothing is read after the file is closed.
//!     pub FileUse = "G(close -> X G !read)", events(open, read, close);
//! }
//!
//! let mut file = FileUse::new();
//! assert_eq!(file.step(FileUseInput::Close), Verdict::PossiblyFalse);
//! assert_eq!(file.step(FileUseInput::Read), Verdict::False);
//! ```
//!
//! | To | Use |
//! |---|---|
//! | step a monitor yourself | [`ltl_monitor!`] and [`Monitor`] |
//! | monitor a struct, an enum, an impl block or a function | [`#[monitor]`](monitor) |
//! | feed a monitor from any function | [`#[observe]`](observe) |
//! | give your own type a monitor | [`Watch`] |
//! | learn what went wrong | [`Report`] |
//! | keep one monitor per object | `Pool`, `KeyedPool` and `SharedPool` |
//! | monitor what a service tells `tracing` | `Layer` |
//!
//! The manual is in the `docs` folder of the package.
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | none | Monitors, handlers and weaving, with `no_std` and no allocator. |
//! | `alloc` | `Pool` and `keys(…)`. |
//! | `std` (default) | `alloc`, `SharedPool` and a default clock. Woven code does not panic while unwinding. |
//! | `tracing` | The handler `log_to_tracing`. |
//! | `tracing-layer` | `std`, `tracing`, and `Layer`, which takes its steps from `tracing` events and spans. |

#![no_std]

/// Declares monitors, each with a type for its input.
///
/// ```
/// use monic::{Monitor, Monitorability, Verdict, ltl_monitor};
///
/// ltl_monitor! {
///     /// A registered component is notified before it unregisters.
///     pub Notified = "G(r -> !u U n)";
///     Session, regex = "(open read* close)^w", events(open, read, close), expect = "negative";
/// }
///
/// let mut monitor = Notified::new();
/// assert_eq!(monitor.step(NotifiedInput { r: true, u: false, n: false }), Verdict::PossiblyFalse);
/// assert_eq!(Session::new().step(SessionInput::Read), Verdict::False);
/// const _: () = assert!(matches!(Notified::MONITORABILITY, Monitorability::Negative));
/// ```
///
/// `Name` implements [`Monitor`]. `NameInput` is a struct with a `bool` per proposition or, with
/// `events(…)`, an enum of which exactly one variant holds in each step. The options are those of
/// [`#[monitor]`](monitor).
pub use monic_macros::ltl_monitor;

/// Builds a monitor for the item that it stands on.
///
/// | On | A step is | It generates |
/// |---|---|---|
/// | a unit struct `Session` | a `SessionInput` | `Session` as the monitor |
/// | a struct `Lift` | a value, with its fields as propositions | `LiftMonitor` |
/// | an enum `Io` | a value, with its variant as the event | `IoMonitor` |
/// | an impl block of `File` | a call of a method | `FileMonitor`, `FileMonitorInput` |
/// | a function `throttle` | a call, over its arguments and `result` | `ThrottleMonitor`, the static `THROTTLE_MONITOR` |
///
/// ```should_panic
/// use monic::{Watch, monitor};
///
/// #[derive(Default)]
/// struct File {
///     protocol: Watch<FileMonitor>,
/// }
///
/// #[monitor(ltl = "G(close -> X G !read)", field = protocol)]
/// impl File {
///     fn read(&self) -> u8 { 0 }
///     fn close(&self) {}
/// }
///
/// let file = File::default();
/// file.close();
/// file.read(); // Panics, naming this line.
/// ```
///
#[doc = include_str!("../docs/options.md")]
pub use monic_macros::monitor;

/// Steps an existing monitor or pool whenever a function or method is called.
///
/// ```
/// use monic::{AtomicMonitor, ltl_monitor, observe};
///
/// ltl_monitor!(Login = "!command W login", events(login, command));
///
/// struct Client {
///     protocol: AtomicMonitor<Login>,
/// }
///
/// impl Client {
///     #[observe(self.protocol, after = LoginInput::Login, when = result.is_ok())]
///     fn log_in(&self, password: &str) -> Result<(), ()> {
///         if password == "secret" { Ok(()) } else { Err(()) }
///     }
///
///     #[observe(self.protocol, before = LoginInput::Command)]
///     fn command(&self) {}
/// }
///
/// let client = Client { protocol: AtomicMonitor::new() };
/// client.log_in("secret").unwrap();
/// client.command();
/// ```
///
/// The first argument is an expression for a monitor, a [`Watch`], a `Cell` or an [`AtomicMonitor`]
/// of one, a generated pool or a `SharedPool`, or anything that dereferences to one of them.
///
/// | Option | Meaning |
/// |---|---|
/// | `before = event` | Steps on entry; in an `async fn`, at the first poll. |
/// | `after = event` | Steps on return, also by `return` or `?`, but not on a panic or when a future is cancelled. The event is evaluated then, and may use `result`. |
/// | `when = condition` | Steps only if it holds. With `after`, it may use `result`. |
/// | `debug_only` | Weaves only under `debug_assertions`. |
/// | `crate = path` | Where `monic` is, if it is re-exported from another crate. |
///
/// A violation goes to the monitor's `on_violation` handler, or else panics at the caller.
pub use monic_macros::observe;

#[doc(hidden)]
pub use monic_runtime::__private;
#[cfg(feature = "tracing-layer")]
pub use monic_runtime::Layer;
#[cfg(feature = "tracing")]
pub use monic_runtime::log_to_tracing;
#[cfg(target_has_atomic = "32")]
pub use monic_runtime::{AtomicMonitor, Watch};
pub use monic_runtime::{Cause, Input, Monitor, Monitorability, PastStep, Report, Verdict};
#[cfg(feature = "alloc")]
pub use monic_runtime::{KeyedPool, Pool, RandomState, Start, Stats, Violations};
#[cfg(feature = "std")]
pub use monic_runtime::{SharedPool, Timer};
