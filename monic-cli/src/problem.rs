//! What can go wrong, and how it is shown.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use monic_automata::{Diagnostic, Excerpt};

use crate::text::printable;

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

impl From<Box<Diagnostic>> for Problem {
    fn from(diagnostic: Box<Diagnostic>) -> Self {
        Self { diagnostic, place: None, excerpt: None }
    }
}

/// Only for errors of the output; those of an input name their file.
impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        Diagnostic::new(format!("cannot write the output: {error}")).into()
    }
}

impl Problem {
    pub fn at(file: &str, line: u64, diagnostic: Box<Diagnostic>) -> Self {
        Self { diagnostic, place: Some(Place { file: file.to_owned(), line }), excerpt: None }
    }

    /// The message with its line, as `check --format json` gives it.
    pub fn summary(&self) -> String {
        let Diagnostic { message, notes, helps, .. } = &*self.diagnostic;
        let mut summary = match &self.place {
            Some(Place { file, line }) => format!("{file}, line {line}: {message}"),
            None => message.clone(),
        };
        for part in notes.iter().chain(helps) {
            summary += "; ";
            summary += part;
        }
        summary
    }

    /// With colours, which `anstream` removes where they are not wanted.
    pub fn render(&self, level: Level, id: Option<&str>) -> String {
        let Diagnostic { message, notes, helps, .. } = &*self.diagnostic;
        let mut title = level.primary_title(printable(&match &self.place {
            Some(place) => format!("line {}: {message}", place.line),
            None => message.clone(),
        }));
        if let Some(id) = id {
            title = title.id(id);
        }
        let mut group = Group::with_title(title);
        match (&self.excerpt, &self.place) {
            (Some(excerpt), place) => {
                let mut snippet = Snippet::source(&excerpt.line).line_start(excerpt.number);
                if let Some(Place { file, line }) = place {
                    snippet = snippet.path(printable(file)).line_start(*line as usize);
                }
                group = group.element(
                    snippet.annotation(AnnotationKind::Primary.span(excerpt.marked.clone())),
                );
            }
            (None, Some(Place { file, line })) => {
                group = group.element(Origin::path(printable(file)).line(*line as usize));
            }
            (None, None) => {}
        }
        for note in notes {
            group = group.element(Level::NOTE.message(printable(note)));
        }
        for help in helps {
            group = group.element(Level::HELP.message(printable(help)));
        }
        Renderer::styled().render(&[group])
    }

    pub fn print(&self) {
        self.print_as(Level::ERROR, None);
    }

    pub fn print_as(&self, level: Level, id: Option<&str>) {
        // There is nowhere left to report a failure of standard error.
        let _ = writeln!(anstream::stderr(), "{}", self.render(level, id));
    }
}
