//! Turns a record into a step: its event, and the letter that the monitor reads.

use monic_automata::{Diagnostic, list, shorten};
use monic_runtime::__private::Role;

use super::bind::{Binding, Naming};
use super::complaint::{Complaint, Expected};
use super::condition::{Condition, Context};
use super::events::{EventId, Vocabulary};
use super::letter::{Bit, Letter, Pattern};
use super::number::Mark;
use super::panel::Panel;
use super::plan::{Plan, Treatment};
use super::recall::Recall;
use super::record::{FieldId, PerField, Record};
use super::wiring::Wiring;

/// What a step does besides being read by the monitor.
#[derive(Clone, Copy, Default)]
pub struct Step {
    pub event: Option<EventId>,
    pub role: Role,
}

pub struct Evaluator {
    naming: Naming,
    pub vocabulary: Vocabulary,
    /// For events that `--events` does not list. Without it, they are steps in which no name holds.
    unlisted: Option<Treatment>,
    /// For each named event, and then for all others.
    of_events: Vec<Pattern>,
    /// The conditions that are more than an event, and the same for every object.
    panel: Panel,
    pub recall: Recall,
    pub marks: PerField<Mark>,
    /// Of the latest step.
    pub letter: Letter,
    pub step: Step,
}

impl Evaluator {
    pub fn new(binding: Binding, wiring: Wiring, plan: &Plan, marks: PerField<Mark>) -> Self {
        let Binding { naming, vocabulary, conditions, remembered, .. } = binding;
        let mut common = Panel::default();
        let mut recalled = Panel::default();
        for (condition, bits) in conditions.into_iter().zip(&wiring.of_conditions) {
            let panel = if condition.looks_back() { &mut recalled } else { &mut common };
            panel.add(condition, bits);
        }
        Self {
            naming,
            vocabulary,
            unlisted: plan.listed_events().map(|_| plan.unlisted),
            of_events: wiring.of_events,
            panel: common,
            recall: Recall::new(recalled, remembered, Letter::new(wiring.letter_length)),
            marks,
            letter: Letter::new(wiring.letter_length),
            step: Step::default(),
        }
    }

    /// Whether the record is a step. If so, it sets [`Self::letter`] and [`Self::step`].
    #[inline(always)]
    pub fn evaluate(&mut self, record: Record) -> Result<bool, Complaint> {
        self.letter.clear();
        let event = match &self.naming {
            Naming::Nowhere => None,
            Naming::Column(column) => match record.get(*column).text {
                "" => return Err(Complaint::Value(*column, Expected::Event)),
                name => self.find(name)?,
            },
            Naming::Flags(flags) => flagged_event(flags, record, &self.vocabulary, self.unlisted)?,
            Naming::List => self.listed_event(record)?,
        };
        self.step = Step { event, role: Role::default() };
        match event {
            Some(event) if self.vocabulary.is_named(event) => {
                self.step.role = self.vocabulary.get(event).role;
                self.mark(event);
            }
            _ if self.unlisted == Some(Treatment::Skip) => return Ok(false),
            _ => self.mark(EventId(self.of_events.len() - 1)),
        }

        let mut context = Context { record, event, marks: &mut self.marks, earlier: &[] };
        self.panel.answer(&mut context, &mut self.letter)?;
        Ok(true)
    }

    /// Puts an event into the letter.
    #[inline(always)]
    fn mark(&mut self, event: EventId) {
        self.letter.set_all(&self.of_events[event.0]);
    }

    #[inline(always)]
    fn find(&mut self, name: &str) -> Result<Option<EventId>, Complaint> {
        let event = self.vocabulary.find(name)?;
        if self.unlisted == Some(Treatment::Refuse)
            && !event.is_some_and(|event| self.vocabulary.is_named(event))
        {
            return Err(not_listed(name, &self.vocabulary));
        }
        Ok(event)
    }

    /// The one event of a list, under `--events`. Otherwise all its names go into the letter.
    fn listed_event(&mut self, record: Record) -> Result<Option<EventId>, Complaint> {
        if self.unlisted.is_some() && record.names().len() != 1 {
            return Err(not_one_event(&record.names().collect::<Vec<_>>()));
        }
        let mut last = None;
        for name in record.names() {
            last = self.find(name)?;
            if let Some(event) = last
                && self.vocabulary.is_named(event)
            {
                self.mark(event);
            }
        }
        Ok(last)
    }

    /// The condition that sets a bit.
    pub fn behind(&mut self, bit: Bit) -> &mut Condition {
        let found = self.panel.behind(bit).or_else(|| self.recall.panel.behind(bit));
        found.expect("only a condition leaves a bit in doubt")
    }

    pub fn conditions(&self) -> impl Iterator<Item = &Condition> {
        self.panel.conditions().chain(self.recall.panel.conditions())
    }

    /// Whether a misspelt event would have been refused.
    pub fn knows_every_event(&self) -> bool {
        self.unlisted == Some(Treatment::Refuse) || matches!(self.naming, Naming::Flags(_))
    }
}

fn flagged_event(
    flags: &[FieldId],
    record: Record,
    vocabulary: &Vocabulary,
    unlisted: Option<Treatment>,
) -> Result<Option<EventId>, Complaint> {
    let mut holding = Vec::new();
    for (number, &flag) in flags.iter().enumerate() {
        if record.get(flag).truth().ok_or(Complaint::Value(flag, Expected::Truth))? {
            holding.push(EventId(number));
        }
    }
    match holding[..] {
        [event] => Ok(Some(event)),
        [] if unlisted == Some(Treatment::Skip) => Ok(None),
        _ => {
            let names: Vec<_> =
                holding.iter().map(|&event| vocabulary.get(event).name.as_str()).collect();
            Err(not_one_event(&names))
        }
    }
}

#[cold]
fn not_listed(name: &str, vocabulary: &Vocabulary) -> Complaint {
    let error = Diagnostic::new(format!("`{}` is not among the events", shorten(name)))
        .suggest(name, "events", vocabulary.named().names())
        .help("add it to the events, or skip such lines with `--ignore-unknown`");
    Complaint::Other(error)
}

#[cold]
fn not_one_event(names: &[&str]) -> Complaint {
    let found = if names.is_empty() { "none".to_owned() } else { list(names, "and") };
    let message =
        format!("with listed events, each step has exactly one event, but this one has {found}");
    Complaint::Other(Diagnostic::new(message))
}
