//! Named rules, and the files that hold them. `docs/rules.md` has the grammar.

mod definitions;
mod items;

use std::collections::HashMap;

use super::scanner::{Scanner, is_blank};
use super::{Notation, Spec, check_length, comments};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::settings::Settings;
use definitions::Definitions;
use items::{Item, Kind};

/// A parsed rule file. Every span in it refers to the whole file.
#[derive(Clone, Debug)]
pub struct RuleFile {
    /// The events, if the file lists any.
    pub events: Option<Vec<(String, Span)>>,
    /// At least one, in the file's order.
    pub rules: Vec<NamedRule>,
    /// The definitions that no rule uses.
    pub(crate) unused: Vec<(String, Span)>,
}

/// One rule of a set.
#[derive(Clone, Debug)]
pub struct NamedRule {
    /// Unique in its set.
    pub name: String,
    /// Where a file names it.
    pub span: Option<Span>,
    /// Whether its file reads it over runs that end.
    pub finite: bool,
    /// How its body is written.
    pub notation: Notation,
    /// Its body, with every definition written out.
    pub spec: Spec,
    /// Its body as written, from the `regex`, `never` or `machine` if there is one.
    pub text: String,
    /// The same on one line, without comments.
    pub one_line: String,
}

impl RuleFile {
    /// Parses a file. Its own events and definitions are `declared` too, as in [`Spec::parse`].
    pub fn parse(text: &str, declared: &[String]) -> Result<Self> {
        check_length(text)?;
        let (blanked, spans) = items::split(text)?;
        let items: Vec<_> =
            spans.into_iter().map(|span| Item::read(&blanked, span)).collect::<Result<_>>()?;
        let header = Header::read(text, &items)?;

        let mut declared = declared.to_vec();
        declared.extend(header.events.iter().flatten().map(|(name, _)| name.clone()));
        for item in &items {
            if let Kind::Let(name) = item.kind {
                declared.push(name.text.to_owned());
            }
        }
        let mut definitions = Definitions::parse(&items, &declared)?;

        let mut rules = Vec::new();
        for item in &items {
            let Kind::Rule { name, finite } = item.kind else { continue };
            let mut rule = NamedRule::read(name.text, text, item.body(), &declared)?;
            rule.span = Some(name.span);
            rule.finite = finite || header.finite;
            definitions.write_out(&mut rule.spec)?;
            rules.push(rule);
        }
        if rules.is_empty() {
            return Err(Diagnostic::new("this file holds no rule")
                .help("write one as `rule name = G(a -> X b)`"));
        }
        Ok(Self { events: header.events, rules, unused: definitions.unused() })
    }

    /// Its events, as [`Settings::events`] takes them.
    pub fn event_names(&self) -> Option<Vec<String>> {
        Some(self.events.as_ref()?.iter().map(|(name, _)| name.clone()).collect())
    }
}

/// What a file says of all its rules.
struct Header {
    events: Option<Vec<(String, Span)>>,
    finite: bool,
}

impl Header {
    /// Also refuses whatever is said or named twice.
    fn read(text: &str, items: &[Item]) -> Result<Self> {
        let mut header = Self { events: None, finite: false };
        let mut defined = HashMap::new();
        for item in items {
            match &item.kind {
                Kind::Events(_) if header.events.is_some() => {
                    return Err(Diagnostic::at(item.keyword, "`events` is given twice")
                        .help("list all events at once; the list goes on over indented lines"));
                }
                Kind::Finite if header.finite => {
                    return Err(Diagnostic::at(item.keyword, "`finite` is given twice")
                        .help("for one rule, write `finite rule name = …` on one line"));
                }
                Kind::Events(events) => header.events = Some(events.clone()),
                Kind::Finite => header.finite = true,
                Kind::Let(name) | Kind::Rule { name, .. } => {
                    if let Some(first) = defined.insert(name.text, item) {
                        let line = first.keyword.line(text);
                        let message = format!("`{}` is defined twice", name.text);
                        return Err(Diagnostic::at(name.span, message)
                            .note(format!("it is first defined on line {line}")));
                    }
                }
            }
        }
        for (event, _) in header.events.iter().flatten() {
            if let Some(Item { kind: Kind::Let(name), .. }) = defined.get(event.as_str()) {
                let message = format!("`{event}` is defined twice");
                return Err(Diagnostic::at(name.span, message).note("it is also one of the events"));
            }
        }
        Ok(header)
    }
}

impl NamedRule {
    /// Parses a body that stands alone: a formula, or `regex`, `never` or `machine` and then a
    /// specification in that notation. Spans refer to `text`.
    pub fn parse(name: &str, text: &str, declared: &[String]) -> Result<Self> {
        check_length(text)?;
        Self::read(name, text, Scanner { text: &comments::blanked(text), at: 0 }, declared)
    }

    /// Reads all that is left to `scanner`, whose text is `written` without its comments.
    fn read(name: &str, written: &str, mut scanner: Scanner, declared: &[String]) -> Result<Self> {
        scanner.peek();
        let start = scanner.at;
        let end = start + scanner.rest().trim_end_matches(is_blank).len();
        let keyword = scanner.word();
        let notation = match keyword {
            "regex" => Notation::Regex,
            "never" => Notation::Never,
            "machine" => Notation::Machine,
            _ => Notation::Ltl,
        };
        let mut one_line = String::new();
        if notation == Notation::Ltl {
            scanner.at = start;
        } else {
            one_line = format!("{keyword} ");
        }
        one_line += &notation.one_line(scanner.rest());
        Ok(Self {
            name: name.to_owned(),
            span: None,
            finite: false,
            notation,
            spec: Spec::read(notation, scanner, declared)?,
            text: written[start..end].to_owned(),
            one_line,
        })
    }

    /// The settings for this rule, given those for its whole set.
    pub fn settings(&self, set: &Settings) -> Settings {
        Settings { finite: set.finite || self.finite, ..set.clone() }
    }

    /// Makes an error or a finding about this rule name it, and point at it if it points nowhere.
    pub fn locate(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.message = format!("rule `{}`: {}", self.name, diagnostic.message);
        diagnostic.span = diagnostic.span.or(self.span);
        diagnostic
    }
}
