//! Runs the command.

use std::io::Write;
use std::process::{Command, Output, Stdio};

use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::Value;

pub struct Outcome {
    pub command: String,
    pub stdout: String,
    pub stderr: String,
    pub status: i32,
}

/// The command, in the folder of the samples and with all its streams piped.
pub fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_monic"));
    command.args(args).current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples"));
    command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR").env("COLUMNS", "100");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn monic<'a>(args: impl IntoIterator<Item = &'a str>, stdin: impl AsRef<[u8]>) -> Outcome {
    let args: Vec<_> = args.into_iter().collect();
    let mut child = command(&args).spawn().unwrap();
    let (mut pipe, stdin) = (child.stdin.take().unwrap(), stdin.as_ref().to_vec());
    // It may exit without reading.
    std::thread::spawn(move || pipe.write_all(&stdin));
    Outcome::new(&args, child.wait_with_output().unwrap())
}

/// A command line's words, of which some may be in single quotes.
pub fn words(command: &str) -> Vec<String> {
    let mut words = Vec::new();
    for (position, part) in command.split('\'').enumerate() {
        if position % 2 == 1 {
            words.push(part.to_owned());
        } else {
            words.extend(part.split_whitespace().map(str::to_owned));
        }
    }
    words
}

impl Outcome {
    fn new(args: &[&str], output: Output) -> Self {
        let quote = |arg: &&str| {
            if arg.contains([' ', '(', '!']) { format!("'{arg}'") } else { (*arg).to_owned() }
        };
        Self {
            command: args.iter().map(quote).collect::<Vec<_>>().join(" "),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
            status: output.status.code().expect("no signal"),
        }
    }

    pub fn transcript(&self) -> String {
        let Self { command, stdout, stderr, status } = self;
        format!("$ monic {command}\n{stdout}{stderr}[exit {status}]\n\n")
    }

    pub fn json(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
    }
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// One value stands for a list of one.
fn list<'a>(case: &'a toml::Value, key: &str) -> &'a [toml::Value] {
    match case.get(key) {
        Some(toml::Value::Array(values)) => values,
        Some(value) => std::slice::from_ref(value),
        None => &[],
    }
}

/// Tries each case of a file such as `logs.toml`, in a folder that holds its files.
pub fn check_cases(cases: &str) {
    let cases: toml::Table = cases.parse().unwrap();
    let mut failed = String::new();
    for (name, case) in &cases {
        let folder = tempfile::tempdir().unwrap();
        for (file, text) in case.get("files").and_then(toml::Value::as_table).into_iter().flatten()
        {
            let text = text.as_str().unwrap().as_bytes();
            let bytes = if file.ends_with(".gz") { gzip(text) } else { text.into() };
            std::fs::write(folder.path().join(file), bytes).unwrap();
        }
        let args = words(case["command"].as_str().unwrap());
        let args: Vec<_> = args.iter().map(String::as_str).collect();
        let output = command(&args).current_dir(&folder).stdin(Stdio::null()).output().unwrap();
        let outcome = Outcome::new(&args, output);
        let said = format!("{}{}", outcome.stdout, outcome.stderr);
        let is_said = |text: &toml::Value| said.contains(text.as_str().unwrap());
        if !list(case, "exit").contains(&outcome.status.into())
            || !list(case, "says").iter().all(is_said)
            || list(case, "never").iter().any(is_said)
            || said.contains("Usage:")
        {
            failed += &format!("{name}\n{}", outcome.transcript());
        }
    }
    assert!(!cases.is_empty() && failed.is_empty(), "{failed}");
}

/// A name that would break each output format if it were not kept as text, and its spelling.
pub const NASTY: (&str, &str) = ("a\"b\\<c>&amp;\n*/", "\"a\\\"b\\\\<c>&amp;\n*/\"");
