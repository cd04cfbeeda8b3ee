//! The `monic` command: explain a property, draw its monitor, check a log.

mod args;
mod check;
mod graph;
mod input;
mod lines;
mod member;
mod output;
mod problem;
mod run;
mod source;
mod stretch;
mod text;

use std::process::ExitCode;

use args::Command;
use problem::Status;

fn main() -> ExitCode {
    let mut status = Status::Fine;
    let result = match args::parse() {
        Command::Check(args) => check::check(&args, &mut status),
        Command::Graph(args) => graph::graph(&args),
        Command::Run(args) => run::run(&args, &mut status),
        Command::Completions { shell } => output::print(&args::completions(shell)),
    };
    if let Err(problem) = result {
        problem.print();
        status = Status::BadInput;
    }
    ExitCode::from(status as u8)
}
