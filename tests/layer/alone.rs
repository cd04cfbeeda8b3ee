//! A way to read what a test writes to standard error.

use std::process::Command;

/// Runs `body` in a process that has only the calling test. The parent gets its standard error.
pub fn alone(body: impl FnOnce()) -> Option<String> {
    in_child(&["--nocapture"], body)
}

/// Likewise, but the parent gets only what a plain `cargo test` shows of a test that passes.
pub fn alone_and_captured(body: impl FnOnce()) -> Option<String> {
    in_child(&[], body)
}

fn in_child(flags: &[&str], body: impl FnOnce()) -> Option<String> {
    const MARK: &str = "MONIC_TEST_IS_ALONE";
    if std::env::var_os(MARK).is_some() {
        body();
        return None;
    }
    let thread = std::thread::current();
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args([thread.name().unwrap(), "--exact"]).args(flags);
    let output = command.env(MARK, "1").env_remove("RUST_TEST_NOCAPTURE").output().unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{errors}");
    assert!(String::from_utf8(output.stdout).unwrap().contains("1 passed"));
    Some(errors)
}
