//! `monic run` on long logs, beside the csv crate or serde_json merely reading them.
//!
//! Each rival is a process under GNU time, which gives its CPU time and its peak memory. An argument
//! picks the rows whose names hold it.

use std::fs::File;
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use fastrand::Rng;
use serde::de::IgnoredAny;

const MONIC: &str = env!("CARGO_BIN_EXE_monic");
/// Makes this program the rival.
const ONLY_READ: &str = "--only-read";
const ROUNDS: usize = 5;

struct Log {
    file: &'static str,
    lines: usize,
    header: &'static str,
    line: fn(usize, &mut Rng) -> String,
    /// Each with its name, its formula, and further arguments.
    runs: &'static [(&'static str, &'static str, &'static str)],
}

const LOGS: [Log; 5] = [
    Log {
        file: "signals.csv",
        lines: 10_000_000,
        header: "time,event,request,grant,speed\n",
        line: signals,
        runs: &[
            ("CSV, two Boolean columns", "G(request -> F[0..3] grant)", ""),
            ("CSV, the same and a comparison", "G(request & speed > 3.5 -> F[0..3] grant)", ""),
            ("CSV, an event column", "G(request -> F[0..3] grant)", "--event-column event"),
        ],
    },
    Log {
        file: "payments.csv",
        lines: 5_000_000,
        header: "time,event,from,to,state,amount\n",
        line: payments,
        runs: &[
            ("CSV, words and text", r#"G(event == pay -> state != "closed")"#, ""),
            ("CSV, empty cells", "G(pay -> amount < 1000)", "--event-column event"),
            (
                "CSV, two text columns with empty cells",
                "G(pay -> from != to)",
                "--event-column event",
            ),
        ],
    },
    Log {
        file: "quoted.csv",
        lines: 5_000_000,
        header: "time,event,from,to,state,amount\n",
        line: |time, rng| format!("\"{}\"", payments(time, rng).replace(',', "\",\"")),
        runs: &[("CSV, every cell in quotes", "G(pay -> amount < 1000)", "--event-column event")],
    },
    Log {
        file: "service.jsonl",
        lines: 1_000_000,
        header: "",
        line: service,
        runs: &[
            ("JSON, nested fields", r#"G(fields.message == "replied" -> fields.status < 500)"#, ""),
            (
                "JSON, with keys",
                "G(received -> X replied) & G(replied -> fields.status < 500)",
                "--event-column fields.message --key span.id --creation received --disposal replied",
            ),
        ],
    },
    Log {
        file: "distinct.jsonl",
        lines: 1_000_000,
        header: "",
        line: |time, _| format!(r#"{{"ok":true,"key{time}":1}}"#),
        runs: &[("JSON, a new key on each line", "G ok", "")],
    },
];

fn signals(time: usize, rng: &mut Rng) -> String {
    let grant = time.is_multiple_of(4) || rng.bool();
    let event = if grant { "grant" } else { ["request", "tick"][rng.usize(..2)] };
    let request = rng.u8(..2);
    format!("{time},{event},{request},{},{}.{}", u8::from(grant), rng.u8(..10), rng.u8(..10))
}

fn payments(time: usize, rng: &mut Rng) -> String {
    let state = ["open", "frozen", "new"][rng.usize(..3)];
    if rng.bool() {
        return format!("{time},{},,,{state},", ["login", "view"][rng.usize(..2)]);
    }
    format!("{time},pay,user{},shop{},{state},{}", rng.u16(..), rng.u8(..), rng.u16(..1000))
}

/// About 150 bytes, as `tracing-subscriber` writes them. A thousand requests are open at a time.
fn service(time: usize, rng: &mut Rng) -> String {
    let id = time / 2_000 * 1_000 + time % 1_000;
    let fields = if time % 2_000 < 1_000 {
        r#""message":"received","path":"/a""#.to_owned()
    } else {
        format!(r#""message":"replied","status":{}"#, rng.u16(200..500))
    };
    format!(
        r#"{{"timestamp":"2026-01-05T10:00:00.{time:06}Z","level":"INFO","fields":{{{fields}}},"target":"shop","span":{{"id":{id},"name":"req"}}}}"#
    )
}

fn only_read(path: &Path) {
    if path.extension().unwrap() == "csv" {
        let mut reader = csv::Reader::from_path(path).unwrap();
        let mut record = csv::ByteRecord::new();
        while reader.read_byte_record(&mut record).unwrap() {}
        return;
    }
    let mut reader = BufReader::with_capacity(64 << 10, File::open(path).unwrap());
    let mut line = Vec::new();
    while reader.read_until(b'\n', &mut line).unwrap() > 0 {
        serde_json::from_slice::<IgnoredAny>(&line).unwrap();
        line.clear();
    }
}

struct Cost {
    seconds: f64,
    megabytes: f64,
}

fn cost(command: &[&str]) -> Cost {
    let mut timed = Command::new("time");
    timed.arg("-f%U %S %M").args(command).stdout(Stdio::null());
    let output = timed.output().expect("GNU time is needed");
    let report = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{report}");
    let figures: Vec<f64> =
        report.lines().last().unwrap().split(' ').map(|n| n.parse().unwrap()).collect();
    Cost { seconds: figures[0] + figures[1], megabytes: figures[2] / 1e3 }
}

fn write(log: &Log, path: &Path) {
    let mut out = BufWriter::new(File::create(path).unwrap());
    let mut rng = Rng::with_seed(6);
    write!(out, "{}", log.header).unwrap();
    for time in 0..log.lines {
        writeln!(out, "{}", (log.line)(time, &mut rng)).unwrap();
    }
    out.flush().unwrap();
}

fn main() {
    let arguments: Vec<_> = std::env::args().collect();
    let wanted = match &arguments[1..] {
        [flag, path] if flag == ONLY_READ => return only_read(Path::new(path)),
        [wanted, ..] if !wanted.starts_with('-') => wanted,
        _ => "",
    };
    let folder = tempfile::tempdir().unwrap();
    println!(
        "| Log | Reading, ns a line | `monic run`, ns a line | Ratio | Peak MB |\n|---|--:|--:|--:|--:|"
    );
    for log in &LOGS {
        let path = folder.path().join(log.file);
        for (name, formula, options) in log.runs.iter().filter(|(name, ..)| name.contains(wanted)) {
            if !path.exists() {
                write(log, &path);
            }
            let path = path.to_str().unwrap();
            let mut run = vec![MONIC, "run", formula, path];
            run.extend(options.split_whitespace());
            let mut reading = f64::MAX;
            let mut running = f64::MAX;
            let mut megabytes = 0.0;
            for _ in 0..ROUNDS {
                reading = reading.min(cost(&[&arguments[0], ONLY_READ, path]).seconds);
                let cost = cost(&run);
                running = running.min(cost.seconds);
                megabytes = cost.megabytes;
            }
            let ratio = running / reading;
            let [reading, running] =
                [reading, running].map(|seconds| seconds * 1e9 / log.lines as f64);
            println!("| {name} | {reading:.0} | {running:.0} | {ratio:.2} | {megabytes:.1} |");
        }
    }
}
