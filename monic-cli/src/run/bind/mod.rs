//! Decides what each name of a specification means in one log.

mod comparison;
mod computed;

use std::collections::HashMap;

use monic_automata::{Atom, Comparison, Diagnostic, Result, find_declared, list};

use super::computed::Remembered;
use super::condition::{Condition, Meaning, Unsettled};
use super::events::{EventId, Vocabulary};
use super::log::{EVENT_COLUMN_HINT, Fit, PATTERN_HINT, Schema};
use super::names::{self, Directory};
use super::plan::Plan;
use super::record::FieldId;
use super::survey::{Question, Survey};
use super::wording::{self, Wording};
use crate::member::{self, Parsed};

/// Where a record names its events.
pub enum Naming {
    Nowhere,
    Column(FieldId),
    /// It is a list of them.
    List,
    /// In a truth value for each listed event.
    Flags(Vec<FieldId>),
}

/// A position in [`Binding::conditions`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ConditionId(pub usize);

pub struct Binding {
    pub naming: Naming,
    pub vocabulary: Vocabulary,
    /// An atom that several rules share has one.
    pub conditions: Vec<Condition>,
    /// For each rule, the condition of each of its atoms.
    pub atoms: Vec<Vec<ConditionId>>,
    pub remembered: Vec<Remembered>,
    pub keys: Vec<FieldId>,
}

/// What a name can be, as far as is known before the run.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sense {
    Field,
    /// An event, or a word that a field is compared with.
    Word,
    Unsettled,
}

pub struct Binder<'a> {
    pub plan: &'a Plan,
    pub wording: &'a Wording<'a>,
    pub schema: Schema<'a>,
    pub survey: &'a Survey,
}

/// How well a row would do as the header.
pub fn fit(plan: &Plan, wording: &Wording, columns: &Directory) -> Fit {
    let survey = Survey::of_header(columns);
    let binder = Binder { plan, wording, schema: Schema::Columns(columns), survey: &survey };
    if wording.reading(columns).is_ok_and(|reading| binder.bind(&reading).is_ok()) {
        let starts_with_word = |comparison: Comparison| {
            wording::column_name(&comparison.left).is_some_and(|name| !columns.has(name))
        };
        let is_backwards =
            wording.atoms.iter().filter_map(wording::comparison).any(starts_with_word);
        return if is_backwards { Fit::Backwards } else { Fit::Full };
    }
    let is_near = |name: &String| names::is_near(name, columns.names());
    if wording.fields.names().iter().any(is_near) { Fit::Partial } else { Fit::None }
}

impl Binder<'_> {
    pub fn bind(&self, reading: &[Parsed]) -> Result<Binding> {
        let naming = self.naming()?;
        let keys = self.plan.keys.iter().map(|key| self.require(key)).collect::<Result<_>>()?;
        if let Some(column) = &self.plan.time_column {
            self.require(column)?;
        }
        let mut events = self.plan.listed_events().unwrap_or_default().to_vec();
        let mut conditions = Vec::new();
        let mut known = HashMap::new();
        let mut atoms = Vec::new();
        for member in member::all(reading) {
            let mut own = Vec::new();
            for (atom, span) in member.rule.spec.atoms() {
                let is_column = member.is_column(*span) && !matches!(naming, Naming::List);
                let fresh = ConditionId(conditions.len());
                let id = *known.entry((atom, is_column)).or_insert(fresh);
                if id == fresh {
                    conditions.push(match atom {
                        Atom::Name(name) if is_column => Condition::Flag(self.require(name)?),
                        _ => self.condition(atom, &naming, &mut events)?,
                    });
                }
                own.push(id);
            }
            atoms.push(own);
        }
        let vocabulary = self.vocabulary(events)?;
        Ok(Binding { naming, vocabulary, conditions, atoms, remembered: self.remembered()?, keys })
    }

    fn naming(&self) -> Result<Naming> {
        if let Schema::Names = self.schema {
            if let Some(column) = self.plan.option_columns().next() {
                let message =
                    format!("this log has no columns, but an option names `{column}` as one");
                return Err(Diagnostic::new(message));
            }
            return Ok(Naming::List);
        }
        Ok(match (&self.plan.event_column, self.plan.listed_events()) {
            (Some(column), _) => Naming::Column(self.require(column)?),
            (None, None) => Naming::Nowhere,
            (None, Some(events)) => {
                let flag = |event: &String| {
                    self.require(event).map_err(|error| error.help(EVENT_COLUMN_HINT))
                };
                Naming::Flags(events.iter().map(flag).collect::<Result<_>>()?)
            }
        })
    }

    fn vocabulary(&self, mut events: Vec<String>) -> Result<Vocabulary> {
        if self.plan.listed_events().is_none() {
            for event in self.plan.option_events() {
                if !events.iter().any(|known| names::loose(known) == names::loose(event)) {
                    events.push(event.clone());
                }
            }
        }
        let names = &self.survey.names;
        let split_words =
            self.wording.doubtful.iter().filter(|word| !names.has(word)).cloned().collect();
        let mut vocabulary = Vocabulary::new(events, split_words);
        for event in &self.plan.creation {
            let event = find_event(event, vocabulary.named())?;
            vocabulary.role_mut(event).creates = true;
        }
        for event in &self.plan.disposal {
            let event = find_event(event, vocabulary.named())?;
            vocabulary.role_mut(event).disposes = true;
        }
        Ok(vocabulary)
    }

    /// Whether the log is known to have this column.
    fn has(&self, name: &str) -> bool {
        self.survey.columns.has(name)
    }

    /// A field that must be one. In a log without a header, any record may still have it.
    fn require(&self, name: &str) -> Result<FieldId> {
        if let Schema::Columns(columns) = self.schema {
            match columns.matching(name)[..] {
                [_] => {}
                [] => {
                    let error = Diagnostic::new(format!("the log has no column `{name}`"));
                    return Err(error.suggest(name, "columns", columns.names()));
                }
                ref several => {
                    let names = list(&columns.names_at(several), "and");
                    let message = format!("`{name}` is ambiguous: the log has the columns {names}");
                    return Err(Diagnostic::new(message).help("rename all but one of them"));
                }
            }
        }
        Ok(self.wording.fields.id(name))
    }

    /// `events` gains the event that the atom is, if it is one.
    fn condition(
        &self,
        atom: &Atom,
        naming: &Naming,
        events: &mut Vec<String>,
    ) -> Result<Condition> {
        let label = atom.label();
        if let Atom::Name(name) = atom {
            return self.name(name, wording::comparison(atom), naming, events);
        }
        if let Atom::Value(operand) = atom
            && let Some(place) = operand.place()
            && !matches!(self.schema, Schema::Names)
        {
            return Ok(Condition::Flag(self.require(&place)?));
        }
        if let (Atom::Value(_), Naming::List, None) = (atom, naming, self.plan.listed_events())
            && self.survey.events.has(&label)
        {
            return self.name(&label, None, naming, events);
        }
        if let Schema::Names = self.schema {
            if self.survey.is_complete && self.survey.is_empty {
                return Err(Diagnostic::new(format!(
                    "`{atom}` needs columns, but the log has no steps"
                )));
            }
            let error =
                Diagnostic::new(format!("`{atom}` needs columns, but none were found in this log"));
            return Err(error.help("for a table, pass `--trace-format csv`").help(PATTERN_HINT));
        }
        match atom {
            _ if self.has(&label) => Ok(Condition::Flag(self.require(&label)?)),
            Atom::Comparison(_) => self.comparison(&wording::comparison(atom).expect("it is one")),
            Atom::Value(operand) => self.computed_truth(&wording::with_columns(operand)),
            _ => Err(Diagnostic::new(format!(
                "`{atom}` is Rust code, which only the macros can run"
            ))
            .help("compare columns instead, as in `speed > 3.5`")),
        }
    }

    fn name(
        &self,
        name: &str,
        spelt: Option<Comparison>,
        naming: &Naming,
        events: &mut Vec<String>,
    ) -> Result<Condition> {
        let listed = self.plan.listed_events();
        if let Some(at) = listed.and_then(|listed| find_declared(name, listed)) {
            return Ok(Condition::Event(EventId(at)));
        }
        if let Some(comparison) = spelt
            && !matches!(self.schema, Schema::Names)
            && !self.has(name)
            && !self.survey.events.has(name)
        {
            let condition = self.comparison(&comparison);
            if condition.is_ok() || matches!(naming, Naming::Nowhere) {
                return condition;
            }
        }
        if let Some(listed) = listed {
            let may_come = matches!(self.schema, Schema::Open) && !self.survey.is_complete;
            if self.has(name) || may_come && !names::is_near(name, listed) {
                return Ok(Condition::Flag(self.require(name)?));
            }
            return Err(no_event(name, listed));
        }
        let sense = match *naming {
            Naming::Column(column) => self.sense_beside_events(name, column),
            Naming::List => Sense::Word,
            Naming::Nowhere | Naming::Flags(_) => Sense::Field,
        };
        if sense == Sense::Field {
            let field = self.require(name);
            return field.map(Condition::Flag).map_err(|error| {
                if self.has(name) { error } else { error.help(EVENT_COLUMN_HINT) }
            });
        }
        events.push(name.to_owned());
        let event = Condition::Event(EventId(events.len() - 1));
        let field = self.wording.fields.id(name);
        Ok(if sense == Sense::Word {
            event
        } else {
            unsettled(field, Condition::Flag(field), event)
        })
    }

    fn sense_beside_events(&self, name: &str, event_column: FieldId) -> Sense {
        let is_it = |column: &String| {
            self.survey.columns.matching(column) == self.survey.columns.matching(name)
        };
        if self.has(name) && self.plan.option_columns().any(is_it) {
            return Sense::Word;
        }
        let clues =
            self.survey.clues(Question { name: self.wording.fields.id(name), other: event_column });
        if clues.leads_with_truth {
            Sense::Field
        } else if matches!(self.schema, Schema::Open) && self.survey.events.has(name) {
            Sense::Word
        } else {
            self.sense(name, clues.leads == Some(true))
        }
    }

    /// Of a name that the log has not spelt as an event or a value.
    fn sense(&self, name: &str, leads: bool) -> Sense {
        match self.schema {
            Schema::Open if leads => Sense::Field,
            Schema::Open if self.has(name) || !self.survey.is_complete => Sense::Unsettled,
            Schema::Columns(_) if self.has(name) => Sense::Field,
            _ => Sense::Word,
        }
    }
}

fn unsettled(name: FieldId, as_field: Condition, as_word: Condition) -> Condition {
    Condition::Unsettled(Box::new(Unsettled { name, meaning: Meaning::Open, as_field, as_word }))
}

fn no_event(name: &str, events: &[String]) -> Box<Diagnostic> {
    Diagnostic::new(format!("there is no event `{name}`")).suggest(name, "events", events)
}

fn find_event(name: &str, events: &Directory) -> Result<EventId> {
    match events.matching(name)[..] {
        [at] => Ok(EventId(at)),
        _ => find_declared(name, events.names())
            .map(EventId)
            .ok_or_else(|| no_event(name, events.names())),
    }
}
