//! An impl block: an error path that closes a file and then goes on to write.

use std::cell::Cell;

use monic::{Monitor, Report, Verdict, monitor};

#[derive(Default)]
struct File {
    protocol: Cell<FileMonitor>,
}

#[monitor(ltl = "G(write -> Y(!close S open))", field = protocol, on_violation = complain)]
impl File {
    fn open(&self) {}

    fn write(&self, line: &str) -> Result<(), &'static str> {
        if line.is_ascii() { Ok(()) } else { Err("not ASCII") }
    }

    fn close(&self) {}
}

fn complain(report: &Report) {
    println!("{report}");
}

fn save(file: &File, lines: &[&str]) {
    file.open();
    for line in lines {
        if file.write(line).is_err() {
            // The bug: no `return` follows.
            file.close();
        }
    }
    file.close();
}

fn main() {
    let file = File::default();
    save(&file, &["all", "is", "well"]);
    assert_eq!(file.protocol.get().verdict(), Verdict::PossiblyFalse);
    save(&file, &["déjà", "vu"]);
    assert_eq!(file.protocol.get().verdict(), Verdict::False);
}

#[test]
fn catches_the_bug() {
    main();
}
