//! Rules about data: a journal that goes on writing after a sync has failed.

use std::io;

use monic::{Watch, monitor};

const MAX_RECORD: usize = 4096;

#[derive(Default)]
struct Journal {
    is_disk_full: bool,
    rules: Watch<JournalMonitor>,
}

#[monitor(
    rules(
        offsets_rise = "G(write & Y O write -> offset > prev(offset))",
        failure_is_final = "G(sync & result.is_err() -> G !write)",
        records_are_small = "G(write -> record.len() <= MAX_RECORD)"
    ),
    field = rules,
    after(sync),
    history = 4
)]
impl Journal {
    fn write(&mut self, offset: u64, record: &[u8]) {
        self.is_disk_full |= offset + record.len() as u64 > 10_000;
    }

    fn sync(&mut self) -> io::Result<()> {
        if self.is_disk_full { Err(io::ErrorKind::StorageFull.into()) } else { Ok(()) }
    }
}

fn append(records: &[&[u8]]) {
    let mut journal = Journal::default();
    let mut offset = 0;
    for record in records {
        journal.write(offset, record);
        offset += record.len() as u64;
        // The bug: after a failed sync, nobody knows what is on the disk.
        let _ = journal.sync();
    }
}

fn main() {
    append(&[b"all", b"is", b"well"]);
    append(&[&[0; 4000][..]; 4]); // panics
}

#[cfg(test)]
fn failure(run: fn()) -> String {
    *std::panic::catch_unwind(run).unwrap_err().downcast().unwrap()
}

#[test]
fn a_write_after_a_failed_sync_shows_that_sync() {
    let expected = "\
JournalMonitor violated by `write` at HERE:39:17: rule failure_is_final = G(sync & result.is_err() -> G !write)
  allowed here: `sync`
  sync {result.is_err()}  at HERE:42:25
  write                   at HERE:39:17";
    assert_eq!(failure(main), expected.replace("HERE", file!()));
}

#[test]
fn each_other_rule_catches_its_own_fault() {
    assert!(failure(|| append(&[b"", b"again"])).contains("rule offsets_rise"));
    assert!(failure(|| append(&[&[0; MAX_RECORD + 1]])).contains("rule records_are_small"));
}
