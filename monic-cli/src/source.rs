//! Collects the specifications that the command line names.

use std::io::Read;
use std::path::Path;
use std::rc::Rc;

use annotate_snippets::Level;
use monic_automata::lint::{self, Finding, Lint};
use monic_automata::{Diagnostic, Excerpt, MinimalMonitor, Notation, Settings, Spec};
use monic_runtime::Verdict;

use crate::args::Given;
use crate::failure::{Failure, Place, Problem};
use crate::text::{self, Input, Lines};

/// The bytes of a file of specifications.
const MAX_FILE: u64 = 64 << 20;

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

    pub fn parse(&self, declared: &[String]) -> Result<Spec, Problem> {
        match &self.form {
            Form::Written(notation) => Spec::parse(*notation, &self.text, declared),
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

    /// For commands that do not list lints: prints those that would make a result mislead.
    pub fn warn(&self, spec: &Spec, settings: &Settings, monitor: &MinimalMonitor) {
        let is_futile = monitor.verdict(monitor.initial()) == Verdict::Inconclusive;
        let allowed = if is_futile { &[][..] } else { &[Lint::NonMonitorable, Lint::Irrelevant] };
        for Finding { lint, diagnostic } in lint::check(spec, settings, monitor, allowed) {
            self.problem(Box::new(diagnostic)).print_as(Level::WARNING, Some(lint.name()));
        }
    }

    /// Attaches this source's place and text.
    pub fn problem(&self, diagnostic: Box<Diagnostic>) -> Problem {
        let excerpt = diagnostic.span.map(|span| Box::new(Excerpt::new(&self.text, span)));
        let below = excerpt.as_ref().map_or(0, |excerpt| excerpt.number as u64 - 1);
        let place = self.place.clone().map(|place| Place { line: place.line + below, ..place });
        Problem { diagnostic, place, excerpt }
    }
}

fn read(path: &Path) -> monic_automata::Result<(String, String)> {
    let Input { name, reader, .. } = Input::open(path)?;
    let mut bytes = Vec::new();
    let read =
        Lines::new(reader).and_then(|lines| lines.take(MAX_FILE + 1).read_to_end(&mut bytes));
    if read.map_err(|error| text::unreadable(&name, &error))? as u64 > MAX_FILE {
        return Err(Diagnostic::new(format!(
            "{name} is larger than the limit of {} MiB",
            MAX_FILE >> 20
        )));
    }
    Ok((name, bytes.split_inclusive(|&byte| byte == b'\n').map(text::decode).collect()))
}

/// The line up to a `#` that is outside quotes and braces.
fn without_comment(line: &str) -> &str {
    let (mut quoted, mut escaped, mut braces) = (false, false, 0usize);
    for (at, character) in line.char_indices() {
        match character {
            _ if escaped => escaped = false,
            '\\' => escaped = quoted,
            '"' | '“' | '”' | '„' => quoted = !quoted,
            '{' if !quoted => braces += 1,
            '}' if !quoted => braces = braces.saturating_sub(1),
            '#' if !quoted && braces == 0 && !line[..at].ends_with('\'') => return &line[..at],
            _ => {}
        }
    }
    line
}

fn sources_of(given: &Given) -> monic_automata::Result<Vec<Source>> {
    Ok(match given {
        Given::Formula(text) => vec![Source::written(Notation::Ltl, text, None)],
        Given::Regex(text) => vec![Source::written(Notation::Regex, text, None)],
        Given::File(path) => {
            let (file, content) = read(path)?;
            let formulas = (1..)
                .zip(content.lines())
                .map(|(line, text)| (line, text::trim(without_comment(text))));
            let source = |(line, text)| {
                Source::written(Notation::Ltl, text, Some(Place { file: file.clone(), line }))
            };
            let sources: Vec<_> =
                formulas.filter(|(_, text)| !text.is_empty()).map(source).collect();
            if sources.is_empty() {
                return Err(Diagnostic::new(format!("{file} holds no formula")));
            }
            sources
        }
        Given::Hoa(path) => {
            let (file, content) = read(path)?;
            let (automata, text) = (Spec::parse_hoa_file(&content), Rc::<str>::from(content));
            let several = automata.len() > 1;
            let source = |(number, spec): (_, monic_automata::Result<_>)| Source {
                label: if several { format!("{file}#{number}") } else { file.clone() },
                place: Some(Place { file: file.clone(), line: 1 }),
                text: Rc::clone(&text),
                form: Form::Read(spec.map(Box::new)),
            };
            (1..).zip(automata).map(source).collect()
        }
    })
}

/// All specifications, in order. A file that cannot be read is one that does not parse.
pub fn all(given: &[Given]) -> Result<Vec<Source>, Failure> {
    if given.is_empty() {
        let error = Diagnostic::new("no specification was given");
        return Err(error
            .help("give a formula in quotes, such as 'G(a -> X b)', or use -F, --regex or --hoa")
            .into());
    }
    let sources = |given: &Given| {
        sources_of(given).unwrap_or_else(|error| {
            let label = if let Given::File(path) | Given::Hoa(path) = given {
                path.display().to_string()
            } else {
                String::new()
            };
            vec![Source { label, place: None, text: "".into(), form: Form::Read(Err(error)) }]
        })
    };
    Ok(given.iter().flat_map(sources).collect())
}

pub fn only(given: &[Given]) -> Result<Source, Failure> {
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
