//! `monic check`: which verdicts a specification's monitor can reach.

mod json;
mod prose;

use std::io::{self, Write};

use monic_automata::Settings;
use monic_automata::lint::{self, Lint};
use monic_runtime::Monitorability;

use crate::args::{Check, Format, Given};
use crate::member::{self, Built, Member, Warning};
use crate::output::Output;
use crate::problem::{Problem, Status};
use crate::source::{self, Source};
use crate::text::printable_json;

#[derive(Default)]
struct Totals {
    classes: Vec<Monitorability>,
    errors: usize,
}

/// How the results are shown.
#[derive(Clone, Copy, PartialEq, Eq)]
enum View {
    Json,
    /// A row for each formula of a file.
    Table,
    Paragraphs,
}

struct Checker<'a, W> {
    out: W,
    view: View,
    settings: Settings,
    allowed: Vec<Lint>,
    expected: Option<Monitorability>,
    totals: Totals,
    status: &'a mut Status,
}

pub fn check(args: &Check, status: &mut Status) -> Result<(), Problem> {
    let sources = source::all(&args.specs.given)?;
    let from_file = args.specs.given.iter().any(|given| matches!(given, Given::File(_)));
    let view = match args.format {
        Format::Json => View::Json,
        Format::Text if from_file => View::Table,
        Format::Text => View::Paragraphs,
    };
    let mut allowed = args.specs.allow.clone();
    if view == View::Table {
        // The table only names lints, so it can do without the search for mends.
        allowed.push(Lint::NonMonitorable);
    }
    let mut checker = Checker {
        out: Output::new(anstream::stdout().lock()),
        view,
        settings: Settings { expects_class: args.expect.is_some(), ..args.specs.settings() },
        allowed,
        expected: args.expect.map(Into::into),
        totals: Totals::default(),
        status,
    };
    for source in &sources {
        checker.source(source)?;
    }
    Ok(checker.conclude()?)
}

impl<W: Write> Checker<'_, W> {
    fn source(&mut self, source: &Source) -> io::Result<()> {
        let parsed = match source.parse(self.settings.events.as_deref().unwrap_or_default()) {
            Ok(parsed) => parsed,
            Err(problem) => return self.error(source, None, &problem),
        };
        let settings = match parsed.settings(&self.settings) {
            Ok(settings) => settings,
            Err(problem) => return self.error(source, None, &problem),
        };
        let mut set = Vec::new();
        for member in &parsed.members {
            match member.build(&settings) {
                Ok(built) => {
                    self.rule(&built)?;
                    set.push(built);
                }
                Err(problem) => self.error(source, Some(member), &problem)?,
            }
        }
        let mut warnings = parsed.warnings(&settings, &self.allowed);
        warnings.extend(member::set_warnings(&set, &self.allowed));
        self.file_warnings(source, &warnings)
    }

    fn error(
        &mut self,
        source: &Source,
        member: Option<&Member>,
        problem: &Problem,
    ) -> io::Result<()> {
        self.status.raise(Status::BadInput);
        self.totals.errors += 1;
        if self.view == View::Json {
            return writeln!(self.out, "{}", printable_json(&json::error(source, member, problem)));
        }
        problem.print();
        Ok(())
    }

    fn rule(&mut self, built: &Built) -> io::Result<()> {
        let warnings = &built.warnings(&self.allowed);
        let out = &mut self.out;
        let is_first = self.totals.classes.is_empty();
        match self.view {
            View::Json => writeln!(out, "{}", printable_json(&json::analysis(built, warnings)))?,
            View::Table => {
                if is_first {
                    prose::heading(out)?;
                }
                prose::row(out, built, warnings)?;
            }
            View::Paragraphs => {
                if !is_first {
                    writeln!(out)?;
                }
                prose::explain(out, built)?;
                prose::warnings(out, warnings)?;
            }
        }
        let Built { member, settings, monitor } = built;
        self.totals.classes.push(monitor.monitorability());
        if let Some(class) = self.expected
            && let Some(error) = lint::unexpected_class(&member.rule.spec, settings, monitor, class)
        {
            self.status.raise(Status::Negative);
            member.problem(*error).print();
        }
        Ok(())
    }

    /// Those about a rule file as a whole.
    fn file_warnings(&mut self, source: &Source, warnings: &[Warning]) -> io::Result<()> {
        match self.view {
            View::Json if warnings.is_empty() => Ok(()),
            View::Json => writeln!(self.out, "{}", printable_json(&json::file(source, warnings))),
            View::Table | View::Paragraphs => prose::warnings(&mut self.out, warnings),
        }
    }

    fn conclude(mut self) -> io::Result<()> {
        let Self { out, view, totals, .. } = &mut self;
        let are_several = totals.classes.len() + totals.errors > 1;
        if *view == View::Table || *view == View::Paragraphs && are_several {
            prose::totals(out, totals)?;
        }
        if *view == View::Table && totals.classes.contains(&Monitorability::NonMonitorable) {
            writeln!(out, "For the reason and a mend, check a formula on its own.")?;
        }
        Ok(())
    }
}
