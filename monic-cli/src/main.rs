//! The `monic` command: explain a property, draw its monitor, check a log.

mod args;
mod check;
mod failure;
mod graph;
mod run;
mod source;
mod text;

use std::io::Write;
use std::process::ExitCode;

use args::Command;
use failure::{Failure, Status};

fn main() -> ExitCode {
    // Kept outside the commands, so that a closed pipe does not hide what was found before.
    let mut status = Status::Fine;
    let result = match args::parse() {
        Command::Check(args) => check::check(&args, &mut status),
        Command::Graph(args) => graph::graph(&args),
        Command::Run(args) => run::run(&args, &mut status),
        Command::Completions { shell } => {
            std::io::stdout().write_all(&args::completions(shell)).map_err(Failure::from)
        }
    };
    match result {
        Ok(()) | Err(Failure::ClosedPipe) => {}
        Err(Failure::Bad(problem)) => {
            problem.print();
            status = Status::BadInput;
        }
    }
    ExitCode::from(status as u8)
}
