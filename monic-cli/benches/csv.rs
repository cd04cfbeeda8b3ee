//! `monic run` on a long CSV log, beside the csv crate merely reading it. Peak memory needs GNU time.

#[path = "../../benches/support/mod.rs"]
mod support;

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};

const MONIC: &str = env!("CARGO_BIN_EXE_monic");

fn write_log(path: &Path, rows: usize) {
    let (mut out, mut rng) =
        (BufWriter::new(File::create(path).unwrap()), fastrand::Rng::with_seed(6));
    writeln!(out, "time,event,request,grant,speed").unwrap();
    for time in 0..rows {
        let grant = time % 4 == 0 || rng.bool();
        let event = if grant { "grant" } else { ["request", "tick"][rng.usize(..2)] };
        writeln!(
            out,
            "{time},{event},{},{},{}.{}",
            rng.u8(..2),
            u8::from(grant),
            rng.u8(..10),
            rng.u8(..10)
        )
        .unwrap();
    }
}

fn read(path: &Path, rows: usize) {
    let (mut reader, mut record) = (csv::Reader::from_path(path).unwrap(), csv::ByteRecord::new());
    assert_eq!(
        std::iter::from_fn(|| reader.read_byte_record(&mut record).unwrap().then_some(())).count(),
        rows
    );
}

fn peak_kilobytes(args: &[&str], path: &Path) -> String {
    let output = Command::new("time").args(["-f%M", MONIC, "run"]).args(args).arg(path).output();
    output
        .map_or("?".to_owned(), |output| String::from_utf8_lossy(&output.stderr).trim().to_owned())
}

fn main() {
    const ROWS: usize = 10_000_000;
    let folder = tempfile::tempdir().unwrap();
    let (short, long) = (folder.path().join("short.csv"), folder.path().join("long.csv"));
    write_log(&short, ROWS / 10);
    write_log(&long, ROWS);
    println!(
        "| Log | csv crate, ns a row | `monic run`, ns a row | Ratio | KB at 1 million rows | KB at 10 million |\n|---|--:|--:|--:|--:|--:|"
    );
    for (name, args) in [
        ("two Boolean columns", &["G(request -> F[0..3] grant)"][..]),
        ("and a comparison", &["G(request & speed > 3.5 -> F[0..3] grant)"]),
        ("an event column", &["G(request -> F[0..3] grant)", "--event-column", "event"]),
    ] {
        let mut run = || {
            assert!(
                Command::new(MONIC)
                    .arg("run")
                    .args(args)
                    .arg(&long)
                    .stdout(Stdio::null())
                    .status()
                    .unwrap()
                    .success()
            )
        };
        let [reading, running] = support::race(ROWS, [&mut || read(&long, ROWS), &mut run]);
        let [small, large] = [&short, &long].map(|path| peak_kilobytes(args, path));
        println!(
            "| {name} | {reading:.1} | {running:.1} | {:.2} | {small} | {large} |",
            running / reading
        );
    }
}
