//! Collects the specifications that the command line names.

use std::path::Path;
use std::rc::Rc;

use monic_automata::{Diagnostic, Excerpt, NamedRule, Notation, RuleFile, Spec};

use crate::args::Given;
use crate::input::Input;
use crate::lines::{Fault, Lines};
use crate::member::{Member, Parsed};
use crate::problem::{Place, Problem};
use crate::text;

/// The bytes of a file of specifications.
const MAX_FILE: usize = 64 << 20;

/// One specification or one rule file, not yet known to be valid.
pub struct Source {
    /// Its text, or for an automaton or a rule file its file.
    pub label: String,
    /// Where `text` starts, if in a file.
    pub place: Option<Place>,
    text: Rc<str>,
    form: Form,
}

/// Text is parsed on demand, because a log's columns count as declared names.
enum Form {
    Written(Notation),
    RuleFile,
    Read(monic_automata::Result<Box<Spec>>),
}

impl Source {
    fn written(notation: Notation, text: &str, place: Option<Place>) -> Self {
        Self { label: text.to_owned(), place, text: text.into(), form: Form::Written(notation) }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn is_rule_file(&self) -> bool {
        matches!(self.form, Form::RuleFile)
    }

    pub fn parse(&self, declared: &[String]) -> Result<Parsed<'_>, Problem> {
        let problem = |error| self.problem(error);
        let mut file = None;
        let rules = match &self.form {
            Form::Written(notation) => {
                let spec = Spec::parse(*notation, &self.text, declared).map_err(problem)?;
                vec![self.only_rule(*notation, spec)]
            }
            Form::Read(spec) => {
                vec![self.only_rule(Notation::Hoa, *spec.clone().map_err(problem)?)]
            }
            Form::RuleFile => {
                let file = file.insert(RuleFile::parse(&self.text, declared).map_err(problem)?);
                std::mem::take(&mut file.rules)
            }
        };
        let member = |rule: NamedRule| Member {
            source: self,
            rule: NamedRule { spec: rule.spec.with_braced_names(), ..rule },
        };
        Ok(Parsed { source: self, members: rules.into_iter().map(member).collect(), file })
    }

    fn only_rule(&self, notation: Notation, spec: Spec) -> NamedRule {
        let text = self.label.clone();
        let one_line =
            if notation == Notation::Hoa { text.clone() } else { notation.one_line(&text) };
        let name = match &self.place {
            Some(Place { file, line }) if notation != Notation::Hoa => format!("{file}:{line}"),
            _ => one_line.clone(),
        };
        NamedRule { name, span: None, finite: false, notation, spec, text, one_line }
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

fn formulas_in(path: &Path) -> monic_automata::Result<Vec<Source>> {
    let (file, content) = read(path)?;
    let mut sources = Vec::new();
    for (line, text) in (1..).zip(content.lines()) {
        let uncommented = Notation::Ltl.one_line(text);
        let formula = text::trim(&uncommented);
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

fn rules_in(path: &Path) -> monic_automata::Result<Vec<Source>> {
    let (file, content) = read(path)?;
    let place = Some(Place { file: file.clone(), line: 1 });
    Ok(vec![Source { label: file, place, text: content.into(), form: Form::RuleFile }])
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
            .help("give a formula in quotes, such as 'G(a -> X b)', or use an option such as --rules, -F or --regex");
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
            Given::Text(_, text) if text.ends_with(".monic") && Path::new(text).is_file() => {
                let error = Diagnostic::new(format!("`{text}` is a rule file, not a formula"));
                return Err(error.help("put `--rules` before it").into());
            }
            Given::Text(notation, text) => sources.push(Source::written(*notation, text, None)),
            Given::Rules(path) => sources.extend(or_unreadable(path, rules_in(path))),
            Given::File(path) => sources.extend(or_unreadable(path, formulas_in(path))),
            Given::Hoa(path) => sources.extend(or_unreadable(path, automata_in(path))),
        }
    }
    Ok(sources)
}
