//! Collects the specifications that the command line names.

use std::path::Path;
use std::rc::Rc;

use annotate_snippets::Level;
use monic_automata::lint::{self, Finding, Lint};
use monic_automata::{Diagnostic, Excerpt, MinimalMonitor, Notation, Settings, Spec};
use monic_runtime::Verdict;

use crate::args::Given;
use crate::input::Input;
use crate::lines::{Fault, Lines};
use crate::problem::{Place, Problem};
use crate::text;

/// The bytes of a file of specifications.
const MAX_FILE: usize = 64 << 20;

/// One specification, not yet known to be valid.
pub struct Source {
    /// Its text, or for an automaton its file.
    pub label: String,
    /// Where `text` starts, if in a file.
    pub place: Option<Place>,
    text: Rc<str>,
    form: Form,
}

enum Form {
    /// Parsed on demand, because a log's columns count as declared names.
    Written(Notation),
    Read(monic_automata::Result<Box<Spec>>),
}

impl Source {
    fn written(notation: Notation, text: &str, place: Option<Place>) -> Self {
        Self { label: text.to_owned(), place, text: text.into(), form: Form::Written(notation) }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn parse(&self, declared: &[String]) -> Result<Spec, Problem> {
        match &self.form {
            Form::Written(notation) => {
                Spec::parse(*notation, &self.text, declared).map(Spec::with_braced_names)
            }
            Form::Read(spec) => spec.clone().map(|spec| *spec),
        }
        .map_err(|error| self.problem(error))
    }

    pub fn build(&self, settings: &Settings) -> Result<(Spec, MinimalMonitor), Problem> {
        let spec = self.parse(settings.events.as_deref().unwrap_or_default())?;
        let monitor =
            MinimalMonitor::build(&spec, settings).map_err(|error| self.problem(error))?;
        Ok((spec, monitor))
    }

    /// For commands that do not list lints: prints those that would make a result mislead, and counts them.
    pub fn warn(&self, spec: &Spec, settings: &Settings, monitor: &MinimalMonitor) -> usize {
        let is_futile = monitor.verdict(monitor.initial()) == Verdict::Inconclusive;
        let allowed = if is_futile { &[][..] } else { &[Lint::NonMonitorable, Lint::Irrelevant] };
        let findings = lint::check(spec, settings, monitor, allowed);
        for Finding { lint, diagnostic } in &findings {
            self.problem(Box::new(diagnostic.clone())).print_as(Level::WARNING, Some(lint.name()));
        }
        findings.len()
    }

    /// Attaches this source's place and text.
    pub fn problem(&self, diagnostic: Box<Diagnostic>) -> Problem {
        let excerpt = diagnostic.span.map(|span| Box::new(Excerpt::new(&self.text, span)));
        let below = excerpt.as_ref().map_or(0, |excerpt| excerpt.number as u64 - 1);
        let place = self.place.clone().map(|place| Place { line: place.line + below, ..place });
        Problem { diagnostic, place, excerpt }
    }
}

/// A file's name for messages, and its text.
fn read(path: &Path) -> monic_automata::Result<(String, String)> {
    let mut lines = Lines::new(Input::open(path)?)?;
    let mut content = String::new();
    while lines.advance().map_err(Fault::diagnostic)? {
        content += lines.current();
        content.push('\n');
        if content.len() > MAX_FILE {
            let limit = MAX_FILE >> 20;
            return Err(Diagnostic::new(format!(
                "{} is larger than the limit of {limit} MiB",
                lines.name()
            )));
        }
    }
    Ok((lines.name().to_owned(), content))
}

/// The line up to a `#` that is outside quotes, backticks and braces.
fn without_comment(line: &str) -> &str {
    let mut is_quoted = false;
    let mut is_column = false;
    let mut braces = 0_usize;
    let mut characters = line.char_indices();
    while let Some((at, character)) = characters.next() {
        match character {
            '`' if !is_quoted && braces == 0 => is_column = !is_column,
            _ if is_column => {}
            '"' | '“' | '”' | '„' => is_quoted = !is_quoted,
            '\\' if is_quoted => _ = characters.next(),
            _ if is_quoted => {}
            '{' => braces += 1,
            '}' => braces = braces.saturating_sub(1),
            '#' if braces == 0 && !line[..at].ends_with('\'') => return &line[..at],
            _ => {}
        }
    }
    line
}

fn formulas_in(path: &Path) -> monic_automata::Result<Vec<Source>> {
    let (file, content) = read(path)?;
    let mut sources = Vec::new();
    for (line, text) in (1..).zip(content.lines()) {
        let formula = text::trim(without_comment(text));
        if !formula.is_empty() {
            let place = Place { file: file.clone(), line };
            sources.push(Source::written(Notation::Ltl, formula, Some(place)));
        }
    }
    if sources.is_empty() {
        return Err(Diagnostic::new(format!("{file} holds no formula")));
    }
    Ok(sources)
}

fn automata_in(path: &Path) -> monic_automata::Result<Vec<Source>> {
    let (file, content) = read(path)?;
    let automata = Spec::parse_hoa_file(&content);
    let are_several = automata.len() > 1;
    let text = Rc::<str>::from(content);
    let mut sources = Vec::new();
    for (number, spec) in (1..).zip(automata) {
        sources.push(Source {
            label: if are_several { format!("{file}#{number}") } else { file.clone() },
            place: Some(Place { file: file.clone(), line: 1 }),
            text: Rc::clone(&text),
            form: Form::Read(spec.map(Box::new)),
        });
    }
    Ok(sources)
}

/// All specifications, in order. A file that cannot be read is one that does not parse.
pub fn all(given: &[Given]) -> Result<Vec<Source>, Problem> {
    if given.is_empty() {
        let error = Diagnostic::new("no specification was given")
            .help("give a formula in quotes, such as 'G(a -> X b)', or use -F, --regex or --hoa");
        return Err(error.into());
    }
    let or_unreadable = |path: &Path, sources: monic_automata::Result<_>| {
        sources.unwrap_or_else(|error| {
            let label = path.display().to_string();
            vec![Source { label, place: None, text: "".into(), form: Form::Read(Err(error)) }]
        })
    };
    let mut sources = Vec::new();
    for given in given {
        match given {
            Given::Formula(text) => sources.push(Source::written(Notation::Ltl, text, None)),
            Given::Regex(text) => sources.push(Source::written(Notation::Regex, text, None)),
            Given::File(path) => sources.extend(or_unreadable(path, formulas_in(path))),
            Given::Hoa(path) => sources.extend(or_unreadable(path, automata_in(path))),
        }
    }
    Ok(sources)
}

pub fn only(given: &[Given]) -> Result<Source, Problem> {
    let mut sources = all(given)?;
    match sources.len() {
        1 => Ok(sources.remove(0)),
        count => Err(Diagnostic::new(format!(
            "this command takes one specification, but {count} were given"
        ))
        .help("run it once for each, or join formulas with `&`")
        .into()),
    }
}
