//! A way to read what a test writes to standard error.

use std::process::Command;

/// Runs `body` in a process that has only the calling test. The parent gets its standard error.
pub fn alone(body: impl FnOnce()) -> Option<String> {
    const MARK: &str = "MONIC_TEST_IS_ALONE";
    if std::env::var_os(MARK).is_some() {
        body();
        return None;
    }
    let thread = std::thread::current();
    let arguments = [thread.name().unwrap(), "--exact", "--nocapture"];
    let program = std::env::current_exe().unwrap();
    let output = Command::new(program).args(arguments).env(MARK, "1").output().unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{errors}");
    assert!(String::from_utf8(output.stdout).unwrap().contains("1 passed"));
    Some(errors)
}
