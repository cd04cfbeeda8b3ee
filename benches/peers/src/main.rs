//! Monic beside r2u2_core and rtlola-interpreter, on a deadline and on a window that opens late.
//!
//! Each `.bin` file is its `.c2po` file as r2u2_cli 4.2.4's compiler writes it:
//! `c2po.py --spec deadline.c2po --map deadline.map --output deadline.bin`.

#[path = "../../support/mod.rs"]
mod support;

use std::convert::Infallible;
use std::hint::black_box;
use std::time::Duration;

use monic::{Input, Monitor, Verdict, monitor};
use rtlola_interpreter::monitor::TriggerMessages;
use rtlola_interpreter::time::RelativeFloat;
use rtlola_interpreter::{ConfigBuilder, Value};

#[monitor(ltl = "G(request -> F[0..3] grant)", name = Deadline)]
#[monitor(ltl = "G(request -> F[50..100] grant)", name = Window)]
#[derive(Debug)]
struct Step {
    request: bool,
    grant: bool,
}

/// One rule, for each of the three.
struct Rule {
    spec: &'static str,
    by_monic: fn(&[Step]) -> Option<usize>,
    r2u2: &'static [u8],
    lola: &'static str,
    /// The fewest steps that a window has.
    width: usize,
}

const DEADLINE: Rule = Rule {
    spec: Deadline::SPEC,
    by_monic: by_monic::<Deadline>,
    r2u2: include_bytes!("../deadline.bin"),
    lola: r#"
input request: Bool
input grant: Bool
output waited: Int64 @request && grant :=
    if grant then 0
    else if waited.offset(by: -1).defaults(to: 0) > 0 then waited.offset(by: -1).defaults(to: 0) + 1
    else if request then 1 else 0
trigger waited > 3 "late"
"#,
    width: 4,
};

const WINDOW: Rule = Rule {
    spec: Window::SPEC,
    by_monic: by_monic::<Window>,
    r2u2: include_bytes!("../window.bin"),
    lola: r#"
input request: Bool
input grant: Bool
output waited: Int64 @request && grant := if grant then 0 else waited.offset(by: -1).defaults(to: 0) + 1
trigger request.offset(by: -100).defaults(to: false) && waited > 50 "late"
"#,
    width: 51,
};

// Each gives the first step at which a grant is overdue.

fn by_monic<M: Monitor + Default>(trace: &[Step]) -> Option<usize>
where
    Step: Input<M>,
{
    let mut monitor = M::default();
    trace.iter().position(|step| monitor.step(step) == Verdict::False)
}

fn by_r2u2(rule: &Rule, trace: &[Step]) -> Option<usize> {
    let mut monitor = r2u2_core::get_monitor(rule.r2u2);
    trace.iter().position(|step| {
        r2u2_core::load_bool_signal(&mut monitor, 0, step.request);
        r2u2_core::load_bool_signal(&mut monitor, 1, step.grant);
        assert!(r2u2_core::monitor_step(&mut monitor));
        r2u2_core::get_output_buffer(&monitor).iter().any(|output| !output.verdict.truth)
    })
}

fn by_rtlola(rule: &Rule, trace: &[Step]) -> Option<usize> {
    let config = ConfigBuilder::new().spec_str(rule.lola).offline::<RelativeFloat>();
    let config =
        config.with_array_events::<2, Infallible, [Value; 2]>().with_verdict::<TriggerMessages>();
    let mut monitor = config.monitor().unwrap();
    (0..).zip(trace).position(|(time, step)| {
        let event = [Value::Bool(step.request), Value::Bool(step.grant)];
        !monitor.accept_event(event, Duration::from_millis(time)).unwrap().event.is_empty()
    })
}

fn compare(rule: &Rule) {
    let mut random = fastrand::Rng::with_seed(7);
    let mut step = || Step { request: random.bool(), grant: random.usize(..rule.width) < 3 };
    let mut violated = 0;
    for _ in 0..500 {
        let trace: Vec<_> = std::iter::repeat_with(&mut step).take(10 * rule.width).collect();
        let expected = (rule.by_monic)(&trace);
        assert_eq!([by_r2u2(rule, &trace), by_rtlola(rule, &trace)], [expected; 2], "{trace:?}");
        violated += usize::from(expected.is_some());
    }

    let timely = |at: usize| {
        let step = step();
        Step { grant: at.is_multiple_of(rule.width) || step.grant, ..step }
    };
    let trace: Vec<_> = (0..200_000).map(timely).collect();
    let [monic, r2u2, rtlola] = support::race(
        trace.len(),
        [
            &mut || assert_eq!((rule.by_monic)(black_box(&trace)), None),
            &mut || assert_eq!(by_r2u2(rule, black_box(&trace)), None),
            &mut || assert_eq!(by_rtlola(rule, black_box(&trace)), None),
        ],
    );
    println!(
        "| `{}` | {monic:.2} | {r2u2:.0} | {:.0} | {rtlola:.0} | {:.0} | {violated} |",
        rule.spec,
        r2u2 / monic,
        rtlola / monic
    );
}

fn main() {
    println!(
        "| Rule | Monic, ns | r2u2_core 4.2.4 | Ratio | rtlola-interpreter 0.11 | Ratio | Of 500 agreed traces, violated |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|");
    compare(&DEADLINE);
    compare(&WINDOW);
}
