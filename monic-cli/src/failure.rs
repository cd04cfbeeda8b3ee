//! What can go wrong, and how it is shown.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use monic_automata::{Diagnostic, Excerpt};

/// The exit status. A later one outranks an earlier one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine = 0,
    /// A violation, or a failed `--expect`.
    Negative = 1,
    BadInput = 2,
}

impl Status {
    pub fn raise(&mut self, status: Self) {
        *self = status.max(*self);
    }
}

pub enum Failure {
    /// Nobody reads the output any more, which is no error.
    ClosedPipe,
    Bad(Problem),
}

/// Only for errors of the output; those of an input name their file.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Diagnostic::new(format!("cannot write the output: {error}")).into(),
        }
    }
}

impl From<Box<Diagnostic>> for Failure {
    fn from(diagnostic: Box<Diagnostic>) -> Self {
        Self::Bad(Problem { diagnostic, place: None, excerpt: None })
    }
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        Self::Bad(problem)
    }
}

/// A line of an input file.
#[derive(Clone)]
pub struct Place {
    pub file: String,
    pub line: u64,
}

/// A diagnostic, with where it applies.
pub struct Problem {
    pub diagnostic: Box<Diagnostic>,
    pub place: Option<Place>,
    pub excerpt: Option<Box<Excerpt>>,
}

impl Problem {
    /// The message with its line, as `check --format json` gives it.
    pub fn summary(&self) -> String {
        let place =
            self.place.as_ref().map(|place| format!("{}, line {}: ", place.file, place.line));
        let mut parts = vec![place.unwrap_or_default() + &self.diagnostic.message];
        parts.extend(self.diagnostic.notes.iter().chain(&self.diagnostic.helps).cloned());
        parts.join("; ")
    }

    /// With colours, which `anstream` removes where they are not wanted.
    pub fn render(&self, level: Level, id: Option<&str>) -> String {
        let Diagnostic { message, notes, helps, .. } = &*self.diagnostic;
        let message = match &self.place {
            Some(place) => format!("line {}: {message}", place.line),
            None => message.clone(),
        };
        let title = level.primary_title(message);
        let mut group = Group::with_title(match id {
            Some(id) => title.id(id),
            None => title,
        });
        let file = self.place.as_ref().map(|place| place.file.as_str());
        let line = self.place.as_ref().map(|place| place.line as usize);
        if let Some(excerpt) = &self.excerpt {
            let snippet = Snippet::source(&excerpt.line)
                .path(file)
                .line_start(line.unwrap_or(excerpt.number));
            group = group
                .element(snippet.annotation(AnnotationKind::Primary.span(excerpt.marked.clone())));
        } else if let Some((file, line)) = file.zip(line) {
            group = group.element(Origin::path(file).line(line));
        }
        let footer = |level: Level<'static>, texts: &[String]| {
            texts
                .iter()
                .map(|text| level.clone().message(crate::text::printable(text)))
                .collect::<Vec<_>>()
        };
        Renderer::styled().render(&[group
            .elements(footer(Level::NOTE, notes))
            .elements(footer(Level::HELP, helps))])
    }

    pub fn print(&self) {
        self.print_as(Level::ERROR, None);
    }

    pub fn print_as(&self, level: Level, id: Option<&str>) {
        // There is nowhere left to report a failure of standard error.
        let _ = writeln!(anstream::stderr(), "{}", self.render(level, id));
    }
}
