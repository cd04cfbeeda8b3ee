//! Monic beside r2u2_core and rtlola-interpreter, on "each request is granted within three steps".
//!
//! `deadline.bin` is `deadline.c2po` as r2u2_cli 4.2.4's compiler writes it:
//! `c2po.py --spec deadline.c2po --map deadline.map --output deadline.bin`.

#[path = "../../support/mod.rs"]
mod support;

use std::convert::Infallible;
use std::hint::black_box;
use std::time::Duration;

use monic::{Monitor, Verdict, ltl_monitor};
use rtlola_interpreter::monitor::TriggerMessages;
use rtlola_interpreter::time::RelativeFloat;
use rtlola_interpreter::{ConfigBuilder, Value};

ltl_monitor!(Deadline = "G(request -> F[0..3] grant)");

const DEADLINE: usize = 3;

const LOLA: &str = r#"
input request: Bool
input grant: Bool
output waited: Int64 @request && grant :=
    if grant then 0
    else if waited.offset(by: -1).defaults(to: 0) > 0 then waited.offset(by: -1).defaults(to: 0) + 1
    else if request then 1 else 0
trigger waited > 3 "late"
"#;

// Each gives the first step at which a grant is overdue.

fn by_monic(trace: &[DeadlineInput]) -> Option<usize> {
    let mut monitor = Deadline::new();
    trace.iter().position(|input| monitor.step(input) == Verdict::False)
}

fn by_r2u2(trace: &[DeadlineInput]) -> Option<usize> {
    let mut monitor = r2u2_core::get_monitor(include_bytes!("../deadline.bin"));
    trace.iter().position(|input| {
        r2u2_core::load_bool_signal(&mut monitor, 0, input.request);
        r2u2_core::load_bool_signal(&mut monitor, 1, input.grant);
        assert!(r2u2_core::monitor_step(&mut monitor));
        r2u2_core::get_output_buffer(&monitor).iter().any(|output| !output.verdict.truth)
    })
}

fn by_rtlola(trace: &[DeadlineInput]) -> Option<usize> {
    let config = ConfigBuilder::new().spec_str(LOLA).offline::<RelativeFloat>();
    let config =
        config.with_array_events::<2, Infallible, [Value; 2]>().with_verdict::<TriggerMessages>();
    let mut monitor = config.monitor().unwrap();
    (0..).zip(trace).position(|(time, input)| {
        let event = [Value::Bool(input.request), Value::Bool(input.grant)];
        !monitor.accept_event(event, Duration::from_millis(time)).unwrap().event.is_empty()
    })
}

fn main() {
    let mut rng = fastrand::Rng::with_seed(7);
    let mut random = || DeadlineInput { request: rng.bool(), grant: rng.bool() };
    let mut violated = 0;
    for _ in 0..500 {
        let trace: Vec<_> = std::iter::repeat_with(&mut random).take(40).collect();
        assert_eq!([by_r2u2(&trace), by_rtlola(&trace)], [by_monic(&trace); 2], "{trace:?}");
        violated += usize::from(by_monic(&trace).is_some());
    }
    println!("All three agree on 500 traces, {violated} of which violate the rule.\n");

    let timely =
        |step| DeadlineInput { grant: step % (DEADLINE + 1) == 0 || random().grant, ..random() };
    let trace: Vec<_> = (0..200_000).map(timely).collect();
    let [a, b, c] = &mut [by_monic, by_r2u2, by_rtlola].map(|run| {
        let trace = &trace;
        move || assert_eq!(run(black_box(trace)), None)
    });
    let times = support::race(trace.len(), [a, b, c]);
    println!("| Monitor | ns per event | Ratio |\n|---|--:|--:|");
    for (name, time) in ["Monic", "r2u2_core 4.2.4", "rtlola-interpreter 0.11"].iter().zip(times) {
        println!("| {name} | {time:.2} | {:.0} |", time / times[0]);
    }
}
