//! Times rivals side by side.

use std::time::Instant;

/// Nanoseconds per item for each rival: the best of many rounds, taken in turns so that a busy
/// moment of the machine costs all alike.
pub fn race<const N: usize>(items: usize, mut rivals: [&mut dyn FnMut(); N]) -> [f64; N] {
    let (mut best, start) = ([f64::MAX; N], Instant::now());
    for round in 0.. {
        if round >= 5 && start.elapsed().as_millis() > 1_500 {
            break;
        }
        for (rival, best) in rivals.iter_mut().zip(&mut best) {
            let start = Instant::now();
            rival();
            *best = best.min(start.elapsed().as_secs_f64() * 1e9 / items as f64);
        }
    }
    best
}
