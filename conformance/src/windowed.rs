//! The sets whose bounds are wide or in time. They have runs, but no reference monitor.

use serde_json::Value;

/// The names that the bits of a step stand for, from the lowest.
const NAMES: [&str; 4] = ["p", "q", "r", "s"];

/// A formula and sample runs.
pub struct WindowedVector {
    /// The formula.
    pub text: String,
    /// The runs.
    pub traces: Vec<WindowedTrace>,
}

/// A sample run.
pub struct WindowedTrace {
    /// What holds in each step, and its time in milliseconds, which is 0 in a set without time.
    pub steps: Vec<(Vec<&'static str>, u64)>,
    /// The step, from 1, that shows a violation.
    pub violated_at: Option<usize>,
    /// Whether the run passes if it ends after its last step.
    pub at_end: bool,
}

/// The set `windows` or `timed`.
pub fn windowed(set: &str) -> Vec<WindowedVector> {
    let vector = |line: &str| {
        let json: Value = serde_json::from_str(line).expect("a JSON object");
        WindowedVector {
            text: json["ltl"].as_str().expect("a formula").to_owned(),
            traces: json["traces"].as_array().expect("traces").iter().map(trace).collect(),
        }
    };
    crate::read(&crate::folder().join(format!("{set}.jsonl"))).lines().map(vector).collect()
}

fn trace(json: &Value) -> WindowedTrace {
    let step = |(position, digit): (usize, char)| {
        let bits = digit.to_digit(16).expect("a hex digit");
        let holding = (0..NAMES.len()).filter(|bit| bits >> bit & 1 == 1);
        (holding.map(|bit| NAMES[bit]).collect(), json["ms"][position].as_u64().unwrap_or(0))
    };
    WindowedTrace {
        steps: json["steps"].as_str().expect("steps").chars().enumerate().map(step).collect(),
        violated_at: json["violated_at"].as_u64().map(|step| step as usize),
        at_end: json["at_end"] == true,
    }
}
