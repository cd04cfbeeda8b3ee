//! Reads the options that give a specification, and parses it into rules.

use std::collections::HashSet;
use std::rc::Rc;

use monic_automata::{Atom, Diagnostic, NamedRule, Notation, RuleFile, Spec};
use syn::{Error, Expr, Result};

use crate::options::{Name, Options, Specification};
use crate::source::{Kind, Source};

/// A monitor's only specification, or one rule of a set.
pub struct Rule {
    /// The rules of a file share theirs.
    pub source: Rc<Source>,
    body: Body,
}

enum Body {
    Only { notation: Notation, spec: Spec },
    Named(NamedRule),
}

impl Rule {
    pub fn spec(&self) -> &Spec {
        match &self.body {
            Body::Only { spec, .. } => spec,
            Body::Named(rule) => &rule.spec,
        }
    }

    /// `None` unless it is part of a set.
    pub fn named(&self) -> Option<&NamedRule> {
        match &self.body {
            Body::Only { .. } => None,
            Body::Named(rule) => Some(rule),
        }
    }

    /// Its text, as written.
    pub fn text(&self) -> &str {
        self.named().map_or(&self.source.text, |rule| &rule.text)
    }

    /// Its text for the first line of a report.
    pub fn summary(&self) -> String {
        match &self.body {
            Body::Only { notation, .. } => notation.one_line(&self.source.text),
            // A report names the state, which tells more than all of the machine would.
            Body::Named(rule) if rule.notation == Notation::Machine => String::new(),
            Body::Named(rule) => rule.one_line.clone(),
        }
    }

    /// The text of a message about this rule.
    pub fn message(&self, diagnostic: &Diagnostic) -> String {
        self.source.message(&self.located(diagnostic))
    }

    pub fn error(&self, diagnostic: &Diagnostic) -> Error {
        self.source.error(&self.located(diagnostic))
    }

    fn located(&self, diagnostic: &Diagnostic) -> Diagnostic {
        match self.named() {
            Some(rule) => rule.locate(diagnostic.clone()),
            None => diagnostic.clone(),
        }
    }
}

/// A proposition or an event, where it first stands.
pub struct Mention<'a> {
    pub atom: &'a Atom,
    pub rule: &'a Rule,
    place: monic_automata::Span,
}

impl Mention<'_> {
    pub fn error(&self, diagnostic: Box<Diagnostic>) -> Error {
        self.rule.error(&diagnostic.spanned(self.place))
    }
}

/// Each distinct atom of `rules`, in the order in which they stand.
pub fn mentions<'a>(rules: impl IntoIterator<Item = &'a Rule>) -> Vec<Mention<'a>> {
    let mut seen = HashSet::new();
    let mut mentions = Vec::new();
    for rule in rules {
        for (atom, place) in rule.spec().atoms() {
            if seen.insert(atom) {
                mentions.push(Mention { atom, rule, place: *place });
            }
        }
    }
    mentions
}

pub struct Parsed<'a> {
    pub options: &'a Options,
    /// At least one.
    pub rules: Vec<Rule>,
    /// The file that `rules = "…"` names, without its rules.
    pub file: Option<RuleFile>,
}

impl<'a> Parsed<'a> {
    /// A `declared` name is read as a name, even if it is spelt like an operator.
    pub fn new(options: &'a Options, declared: &[String]) -> Result<Self> {
        let mut parsed = Self { options, rules: Vec::new(), file: None };
        match options.specification()? {
            Specification::Only(notation, written) => {
                parsed.add_only(notation, written, declared)?
            }
            Specification::Rules(rules) => {
                for (name, written) in rules {
                    parsed.add_named(name, written, declared)?;
                }
            }
            Specification::File(path) => parsed.add_file(path, declared)?,
        }
        Ok(parsed)
    }

    fn add_only(&mut self, notation: Notation, written: &Expr, declared: &[String]) -> Result<()> {
        let kind = if notation == Notation::Hoa { Kind::Automaton } else { Kind::Text };
        let source = Rc::new(Source::read(kind, written)?);
        let spec = Spec::parse(notation, &source.text, declared);
        let spec = spec.map_err(|error| source.error(&error))?;
        self.rules.push(Rule { source, body: Body::Only { notation, spec } });
        Ok(())
    }

    fn add_named(&mut self, name: &Name, written: &Expr, declared: &[String]) -> Result<()> {
        let source = Rc::new(Source::read(Kind::Text, written)?);
        let rule = NamedRule::parse(&name.text, &source.text, declared);
        let rule = rule.map_err(|error| source.error(&error))?;
        self.rules.push(Rule { source, body: Body::Named(rule) });
        Ok(())
    }

    fn add_file(&mut self, path: &Expr, declared: &[String]) -> Result<()> {
        let source = Rc::new(Source::read(Kind::RuleFile, path)?);
        let file = RuleFile::parse(&source.text, declared);
        let mut file = file.map_err(|error| source.error(&error))?;
        for rule in file.rules.drain(..) {
            self.rules.push(Rule { source: Rc::clone(&source), body: Body::Named(rule) });
        }
        self.file = Some(file);
        Ok(())
    }

    pub fn mentions(&self) -> Vec<Mention<'_>> {
        mentions(&self.rules)
    }

    /// The events that a rule file lists.
    pub fn file_events(&self) -> Option<Vec<String>> {
        let events = self.file.as_ref()?.events.as_ref()?;
        Some(events.iter().map(|(name, _)| name.clone()).collect())
    }

    /// The events that a rule file lists, as the item spells them among its `own`, which are of
    /// the `kind` "variant", say. It is an error if one is not among them.
    pub fn file_events_among(
        &self,
        own: &[String],
        kind: &str,
        plural: &str,
    ) -> Result<Vec<String>> {
        let listed = self.file.as_ref().and_then(|file| file.events.as_deref());
        let mut events = Vec::new();
        for (name, place) in listed.unwrap_or_default() {
            let Some(position) = monic_automata::find_declared(name, own) else {
                let error = Diagnostic::new(format!("there is no {kind} `{name}`"))
                    .spanned(*place)
                    .suggest(name, plural, own)
                    .help(format!("if it happens elsewhere, add `events({name})` to the options"));
                return Err(self.rules[0].source.error(&error));
            };
            events.push(own[position].clone());
        }
        Ok(events)
    }

    /// Refuses a rule file with events, for an `item` whose steps are sets of propositions.
    pub fn refuse_file_events(&self, item: &str) -> Result<()> {
        let listed = self.file.as_ref().and_then(|file| file.events.as_deref());
        let Some([(_, place), ..]) = listed else { return Ok(()) };
        let message =
            format!("this file lists events, but each step of {item} is a set of propositions");
        let error = Diagnostic::new(message)
            .spanned(*place)
            .help("remove `events` from the file, or monitor an enum or an impl block");
        Err(self.rules[0].source.error(&error))
    }
}
