//! A static library with its own panic handler and no allocator, so it links only if Monic needs
//! neither `std` nor `alloc`. `benches/size.py` measures each function with all that it uses.

#![no_std]
#![deny(warnings, clippy::pedantic)]
#![expect(clippy::no_mangle_with_rust_abi, reason = "the symbols are measured, never called")]

use core::cell::Cell;
use core::sync::atomic::{AtomicU32, Ordering};
use core::time::Duration;

use monic::{Monitor, Report, Verdict, ltl_monitor, monitor};

#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}

ltl_monitor! {
    pub Grant = "G(grant -> Y(!grant S request))";
    pub Phi1 = "(r && <>u) -> ((!b && !u) U n) U u";
    pub Delay = "G(a -> X[8] b)";
}

#[monitor(
    ltl = "G((a & b) -> ((c | d & e & (f | g) | h) & (!i U (j | k | l | m | n))) | o | p | q | r)"
)]
pub struct Wide;

macro_rules! steps {
    ($($function:ident: $monitor:ty, $input:ty;)*) => {$(
        #[unsafe(no_mangle)]
        pub fn $function(monitor: &mut $monitor, input: &$input) -> bool {
            monitor.step(input) == Verdict::False
        }
    )*};
}

steps! {
    step_grant: Grant, GrantInput;
    step_phi1: Phi1, Phi1Input;
    step_wide: Wide, WideInput;
    step_delay: Delay, DelayInput;
}

#[unsafe(no_mangle)]
pub static FAULT_LINE: AtomicU32 = AtomicU32::new(0);

fn fault(report: &Report) {
    FAULT_LINE.store(report.location().line(), Ordering::Relaxed);
}

pub struct Motor {
    protocol: Cell<MotorMonitor>,
}

#[monitor(ltl = "!start W arm", field = protocol, on_violation = fault)]
impl Motor {
    pub fn arm(&self) {}
    pub fn start(&self) {}
}

#[unsafe(no_mangle)]
pub fn woven_call(motor: &Motor) {
    motor.start();
}

/// A function's monitor is an `AtomicMonitor`, which needs compare-and-swap.
#[cfg(target_has_atomic = "32")]
#[monitor(ltl = "G(hot -> X !hot)", on_violation = fault)]
pub fn sample(hot: bool) {}

/// With `debug_only`, a release build compiles this to the same code as [`plain_throttle`].
#[cfg(target_has_atomic = "32")]
#[monitor(ltl = "G(overheated -> F[0..3] result == 0)", debug_only)]
#[unsafe(no_mangle)]
#[must_use]
pub fn checked_throttle(overheated: bool, wanted: u8) -> u8 {
    if overheated { wanted / 2 } else { wanted }
}

#[unsafe(no_mangle)]
#[must_use]
pub fn plain_throttle(overheated: bool, wanted: u8) -> u8 {
    if overheated { wanted / 2 } else { wanted }
}

#[cfg(target_has_atomic = "32")]
fn ticks() -> Duration {
    Duration::from_millis(MILLISECONDS.load(Ordering::Relaxed).into())
}

#[unsafe(no_mangle)]
pub static MILLISECONDS: AtomicU32 = AtomicU32::new(0);

/// Rule sets, runs that end, history, `prev` and time all work without a heap.
#[cfg(target_has_atomic = "32")]
#[derive(Default)]
pub struct Valve {
    rules: monic::Watch<ValveMonitor>,
}

#[cfg(target_has_atomic = "32")]
#[monitor(
    rules(
        closes = "G(open -> F[..2s] close)",
        gently = "G(open -> percent <= prev(percent, 0) + 10)"
    ),
    finite,
    history = 2,
    clock = ticks,
    field = rules,
    on_violation = fault
)]
impl Valve {
    pub fn open(&self, percent: u8) {}
    pub fn close(&self) {}
}

#[cfg(target_has_atomic = "32")]
#[unsafe(no_mangle)]
pub fn every_feature(percent: u8) {
    let valve = Valve::default();
    valve.open(percent);
    valve.close();
}

ltl_monitor!(pub Prompt = "G(request -> F[..50ms] reply)", events(request, reply));

#[unsafe(no_mangle)]
pub fn step_deadline(monitor: &mut Prompt, input: &PromptInput, time: Duration) -> bool {
    monitor.step_at(input, time) == Verdict::False
}
