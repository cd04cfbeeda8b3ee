//! Bounds in time, and windows that need registers.

use monic_conformance::windowed;
use serde_json::{Value, json};

use crate::support::{check_cases, monic};

#[test]
fn each_small_timed_log_has_its_result() {
    check_cases(include_str!("time.toml"));
}

fn check_vectors(set: &str, options: &[&str]) {
    for vector in windowed(set) {
        // Each trace costs two processes, and the engine's tests run them all.
        for trace in vector.traces.iter().step_by(2) {
            let mut log = "ms,p,q,r,s\n".to_owned();
            for (names, ms) in &trace.steps {
                let [p, q, r, s] = ["p", "q", "r", "s"].map(|name| u8::from(names.contains(&name)));
                log += &format!("{ms},{p},{q},{r},{s}\n");
            }
            let args = [&["run", &vector.text, "--format", "json"], options].concat();
            let lines = monic(args.iter().copied(), &log).json();
            let violation = lines.iter().find(|line| line["verdict"] == "false");
            let step = violation.map_or(&Value::Null, |line| &line["step"]);
            assert_eq!(*step, json!(trace.violated_at), "{}", vector.text);
            assert!(lines.last().unwrap()["summary"].is_object(), "{}", vector.text);

            let ended = monic([&args[..], &["--finite"]].concat(), &log);
            assert_eq!(ended.status, i32::from(!trace.at_end), "{}", ended.transcript());
        }
    }
}

#[test]
fn every_window_matches() {
    // A debug build takes seconds over the largest tables that fit.
    check_vectors("windows", &["--max-states", "1000"]);
}

#[test]
fn every_timed_vector_matches() {
    check_vectors("timed", &["--time-column", "ms", "--time-unit", "ms"]);
}

#[test]
fn each_spelling_of_a_time_is_read_exactly() {
    // Two times, and the milliseconds between them.
    for (first, second, ms, options) in [
        ("-0.25", "1.5e0", 1_750, ""),
        ("0,5", "2,25", 1_750, ""),
        ("1,000.5", "1,001.0", 500, ""),
        ("1767607200000000000", "1767607200020000000", 20, "--time-unit ns"),
        ("46027.25", "46027.5", 21_600_000, "--time-unit d"),
        ("250ms", "1.5 s", 1_250, ""),
        ("2026-01-05T10:00:00Z", "2026-01-05T11:00:00.06+01:00", 60, ""),
        ("2026-01-05 10:00:00,100", "2026-01-05 10:00:01,000", 900, ""),
        ("2026-01-05 10:00:00 UTC", "2026-01-05 05:00:01.5 -0500 EST", 1_500, ""),
        ("2026-01-05 10:00:00+00", "2026-01-05 15:30:01 +05:30", 1_000, ""),
        ("20260105T100000Z", "20260105T100002Z", 2_000, ""),
        ("2024-02-28", "2024-03-01", 172_800_000, ""),
        ("2026/01/05 23:59:59", "2026/1/6 0:00:01", 2_000, ""),
        ("[31/Dec/2025:23:59:59 +0000]", "[01/Jan/2026:01:00:00 +0100]", 1_000, ""),
        ("Mon, 05 Jan 2026 10:00:00 GMT", "Mon, 05 Jan 2026 11:00:03 +0100", 3_000, ""),
        ("Wed Dec 31 23:59:59 2025", "Thu Jan  1 00:00:00.5 2026", 1_500, ""),
        ("Mon Jan  5 10:00:00 CET 2026", "Mon Jan  5 10:00:01 CET 2026", 1_000, ""),
        ("Dec 31 23:59:59", "Jan  1 00:00:01", 2_000, ""),
        ("Feb 28 23:59:59", "Mar  1 00:00:01", 2_000, ""),
        ("Feb 29 23:59:59", "Mar  1 00:00:01", 2_000, ""),
        ("January 5, 2026 11:59:59 AM", "Jan 5, 2026, 12:00:01\u{202f}PM", 2_000, ""),
        ("Monday, 5 January 2026 10:00", "05-Jan-26 10:01", 60_000, ""),
        ("31.01.2026 23:59:59", "01.02.2026 00:00:00", 1_000, ""),
        ("01.02.2026 10:00", "02.02.2026 10:00", 86_400_000, ""),
        ("1/31/2026 11:59 PM", "2/1/2026 12:00 AM", 60_000, ""),
        ("31/01/2026 23:59", "01/02/2026 00:00", 60_000, ""),
        ("01/02/26 10:00", "01/03/26 10:00", 86_400_000, "--date-order mdy"),
        ("17/06/09 20:10:40", "17/06/10 20:10:40", 86_400_000, "--date-order ymd"),
        ("23:59:59.750000", "00:00:00.250000", 500, ""),
    ] {
        let log = format!("t,a,b\n\"{first}\",1,0\n\"{second}\",0,1\n");
        let in_time = format!("G(a -> F[..{ms}ms] b)");
        let sooner = format!("G(a -> F[..{}ns] b)", ms * 1_000_000_u64 - 1);
        for (formula, status) in [(in_time, 0), (sooner, 1)] {
            let args = ["run", &formula, "--time-column", "t", "--strict"];
            let outcome = monic(args.into_iter().chain(options.split_whitespace()), &log);
            assert_eq!(outcome.status, status, "{log}{}", outcome.transcript());
        }
    }
}

#[test]
fn check_and_graph_tell_registers_from_the_table() {
    let formula = "G(ask -> F[..50ms] reply) & G(write -> O[..30s] renew)";
    let runs: [&[&str]; 6] = [
        &["check", formula],
        &["check", formula, "--format", "json"],
        &["check", "-F", "-"],
        &["graph", formula],
        &["graph", formula, "--format", "dot"],
        &["graph", formula, "--format", "mermaid"],
    ];
    insta::assert_snapshot!(runs.map(|args| monic(args.to_vec(), formula).transcript()).concat());
    assert!(
        monic(["graph", formula, "--format", "svg"], "")
            .stdout
            .contains(">register: O[..30s] renew<")
    );
}
