//! Times the construction, from text to classified monitor, of each formula on standard input.
//! `benches/construction.py` sets the results beside Spot's.

use std::hint::black_box;
use std::io::{BufRead, stdin};
use std::time::Instant;

fn main() {
    for line in stdin().lock().lines() {
        let (text, start) = (line.unwrap(), Instant::now());
        let (mut best, mut states) = (f64::MAX, 0);
        for round in 0..200 {
            let round_start = Instant::now();
            let monitor = monic_conformance::ltl(black_box(&text)).unwrap();
            black_box(monitor.monitorability());
            states = monitor.verdicts().len();
            drop(monitor);
            best = best.min(round_start.elapsed().as_secs_f64());
            if round > 0 && start.elapsed().as_millis() > 100 {
                break;
            }
        }
        println!("{best} {states}");
    }
}
