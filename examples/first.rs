//! The program of the README: a read after a close.

use monic::{Watch, monitor};

#[derive(Default)]
struct File {
    rules: Watch<FileMonitor>, // generated below
}

// "Always: after a close, no read unless an open comes first."
#[monitor(ltl = "G(close -> !read W open)", field = rules)]
impl File {
    fn open(&self) {}
    fn read(&self) {}
    fn close(&self) {}
}

fn main() {
    let file = File::default();
    file.open();
    file.close();
    file.read(); // panics
}

#[test]
#[cfg(debug_assertions)]
fn the_readme_shows_this_program_and_its_failure() {
    let readme = include_str!("../README.md").replace("\r\n", "\n");
    let source = include_str!("first.rs").replace("\r\n", "\n");
    let program = &source[source.find("use monic").unwrap()..source.find("\n#[test]").unwrap()];
    assert!(readme.contains(program));

    let failure: String = *std::panic::catch_unwind(main).unwrap_err().downcast().unwrap();
    assert!(readme.contains(&format!("```text\n{}\n```", failure.replace('\\', "/"))), "{failure}");
}
