//! Errors and warnings, as data that both front ends render.

use std::fmt::Write;
use std::ops::Range;

/// A range of bytes in a specification's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// The byte after the last.
    pub end: usize,
}

impl Span {
    /// The bytes from `start` up to `end`.
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// As a range.
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// The number of the line of `text` on which it starts, from 1.
    pub fn line(self, text: &str) -> usize {
        let before = &text[..self.start];
        1 + before.matches(is_line_end).count() - before.matches("\r\n").count()
    }

    pub(crate) fn to(self, last: Self) -> Self {
        Self::new(self.start, last.end)
    }
}

pub(crate) fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

/// What is wrong, where, why, and what to write instead.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// One line that stands by itself.
    pub message: String,
    /// The place, unless it is the whole specification.
    pub span: Option<Span>,
    /// Explanations.
    pub notes: Vec<String>,
    /// Things to try.
    pub helps: Vec<String>,
}

/// Boxed, which keeps the frames of the recursive parsers small.
pub type Result<T> = std::result::Result<T, Box<Diagnostic>>;

/// The characters of a long line that are shown on either side of the place.
const CONTEXT: usize = 60;
/// The lines of a specification that are shown when no place is marked.
const LINES: usize = 6;

impl Diagnostic {
    /// A diagnostic about the whole specification.
    pub fn new(message: impl Into<String>) -> Box<Self> {
        Box::new(Self { message: message.into(), span: None, notes: vec![], helps: vec![] })
    }

    pub(crate) fn at(span: Span, message: impl Into<String>) -> Box<Self> {
        let mut diagnostic = Self::new(message);
        diagnostic.span = Some(span);
        diagnostic
    }

    /// Adds an explanation.
    pub fn note(mut self: Box<Self>, note: impl Into<String>) -> Box<Self> {
        self.notes.push(note.into());
        self
    }

    /// Adds something to try.
    pub fn help(mut self: Box<Self>, help: impl Into<String>) -> Box<Self> {
        self.helps.push(help.into());
        self
    }

    /// Points at a place.
    pub fn spanned(mut self: Box<Self>, span: Span) -> Box<Self> {
        self.span = Some(span);
        self
    }

    /// Adds "did you mean" if a candidate is close to `name`, and otherwise lists the candidates.
    pub fn suggest(self: Box<Self>, name: &str, plural: &str, candidates: &[String]) -> Box<Self> {
        let simple = |word: &str| word.to_lowercase().replace('_', "");
        let wanted = simple(&shorten(name));
        let distance = |candidate: &String| strsim::osa_distance(&wanted, &simple(candidate));
        match candidates.iter().min_by_key(|candidate| distance(candidate)) {
            Some(best) if 3 * distance(best) <= wanted.chars().count() => {
                self.help(format!("did you mean `{best}`?"))
            }
            Some(_) => self.note(format!("the {plural} are {}", list(candidates, "and"))),
            None => self.note(format!("there are no {plural}")),
        }
    }

    /// Plain text: the message, the specification with a caret under the place, notes and helps.
    pub fn render(&self, text: &str) -> String {
        let several = text.trim().contains(is_line_end);
        self.render_with(
            text,
            |line| if several { format!("line {line}: ") } else { String::new() },
        )
    }

    /// The same for the `text` of a file, with its name and the line before the place.
    pub fn render_in(&self, file: &str, text: &str) -> String {
        let text = if self.span.is_some() { text } else { file };
        self.render_with(text, |line| format!("{file}:{line}: "))
    }

    fn render_with(&self, text: &str, label_of_line: impl Fn(usize) -> String) -> String {
        let mut out = self.message.clone();
        if let Some(span) = self.span {
            let excerpt = Excerpt::new(text, span);
            let label = label_of_line(excerpt.number);
            let indent =
                label.chars().count() + excerpt.line[..excerpt.marked.start].chars().count();
            let carets = "^".repeat(excerpt.line[excerpt.marked].chars().count().max(1));
            let _ = write!(out, "\n{label}{}\n{:indent$}{carets}", excerpt.line, "");
        } else {
            let mut lines = text.split(is_line_end).map(str::trim).filter(|line| !line.is_empty());
            for line in lines.by_ref().take(LINES) {
                let _ = write!(out, "\n{}", shorten(line));
            }
            if lines.next().is_some() {
                out += "\n…";
            }
        }
        for note in &self.notes {
            let _ = write!(out, "\n{note}");
        }
        for help in &self.helps {
            let _ = write!(out, "\nhelp: {help}");
        }
        out
    }
}

/// The line on which a span starts, cut to a readable length.
pub struct Excerpt {
    /// Its number, from 1.
    pub number: usize,
    /// Its text, with control characters blanked.
    pub line: String,
    /// The span's bytes in `line`.
    pub marked: Range<usize>,
}

impl Excerpt {
    /// The excerpt of `text` at `span`.
    pub fn new(text: &str, span: Span) -> Self {
        let (before, rest) = text.split_at(span.start);
        let lead = before.rsplit(is_line_end).next().unwrap_or_default();
        let lead = lead.trim_start_matches('\u{feff}').trim_start();
        let rest = rest.split(is_line_end).next().unwrap_or_default();
        let (marked, trail) = rest.split_at((span.end - span.start).min(rest.len()));
        let cut = lead.char_indices().nth_back(CONTEXT).map_or(0, |(at, _)| at);
        let blank = |part: &str| part.replace(char::is_control, " ");
        let mut line = format!("{}{}", if cut > 0 { "…" } else { "" }, blank(&lead[cut..]));
        let start = line.len();
        line += &blank(&cut_after(marked, CONTEXT));
        let marked = start..line.len();
        line += &blank(&cut_after(trail.trim_end(), CONTEXT));
        Self { number: span.line(text), line, marked }
    }
}

fn cut_after(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((at, _)) => format!("{}…", &text[..at]),
        None => text.to_owned(),
    }
}

/// `text`, cut to a length that fits in a message.
pub fn shorten(text: &str) -> String {
    cut_after(text, 4 * CONTEXT)
}

/// Names in backticks, joined as in prose: `a`, `b` and `c`.
pub fn list(names: &[impl AsRef<str>], conjunction: &str) -> String {
    const SHOWN: usize = 12;
    let quote = |name: &str| format!("`{}`", shorten(name).replace(char::is_control, " "));
    let mut items: Vec<_> = names.iter().take(SHOWN).map(|name| quote(name.as_ref())).collect();
    if names.len() > SHOWN {
        items.push(format!("{} more", names.len() - SHOWN));
    }
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => {
            format!("{} {conjunction} {last}", rest.join(", "))
        }
        _ => items.concat(),
    }
}
