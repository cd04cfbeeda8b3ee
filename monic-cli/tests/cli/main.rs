//! The `monic` command, run as a process. `INSTA_UPDATE=always` records new output.

mod check;
mod data;
mod explanations;
mod formats;
mod graph;
mod logs;
mod manual;
mod rules;
mod run;
mod saved_files;
mod support;
mod time;

use support::monic;

#[test]
fn help_has_examples() {
    let commands = ["--help", "check --help", "graph --help", "run --help", "completions --help"];
    insta::assert_snapshot!(
        commands.map(|command| monic(command.split(' '), "").transcript()).concat()
    );
}

#[test]
fn completions_name_the_options() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(monic(["completions", shell], "").stdout.contains("event-column"), "{shell}");
    }
}
