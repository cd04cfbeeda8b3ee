//! Runs the command.

use std::io::Write;
use std::process::{Command, Stdio};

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
    let output = child.wait_with_output().unwrap();
    let quote = |arg: &&str| {
        if arg.contains([' ', '(', '!']) { format!("'{arg}'") } else { (*arg).to_owned() }
    };
    Outcome {
        command: args.iter().map(quote).collect::<Vec<_>>().join(" "),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
        status: output.status.code().expect("no signal"),
    }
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
    pub fn transcript(&self) -> String {
        let Self { command, stdout, stderr, status } = self;
        format!("$ monic {command}\n{stdout}{stderr}[exit {status}]\n\n")
    }

    pub fn json(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
    }
}

/// A name that would break each output format if it were not kept as text, and its spelling.
pub const NASTY: (&str, &str) = ("a\"b\\<c>&amp;\n*/", "\"a\\\"b\\\\<c>&amp;\n*/\"");
