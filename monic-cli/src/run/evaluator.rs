//! Turns a record into a step: its event, and the letter that the monitor reads.

use monic_automata::{Alphabet, Diagnostic, list, shorten};
use monic_runtime::__private::Role;

use super::bind::{Binding, Naming};
use super::complaint::{Complaint, Expected};
use super::condition::{Answer, Condition, Context};
use super::events::{EventId, Vocabulary};
use super::letter::{Bit, Gap, Letter};
use super::number::Mark;
use super::plan::{Plan, Treatment};
use super::record::{FieldId, PerField, Record};

/// What a step does besides being read by the monitor.
#[derive(Clone, Copy, Default)]
pub struct Step {
    pub event: Option<EventId>,
    pub role: Role,
}

/// What the monitor's letters are.
enum Letters {
    /// The event's number. One past the named events stands for all others.
    Events,
    /// A bit for each proposition.
    Propositions {
        /// For each named event, the propositions that are just that event.
        of_events: Vec<Vec<Bit>>,
    },
}

pub struct Evaluator {
    naming: Naming,
    pub vocabulary: Vocabulary,
    /// For events that `--events` does not list. Without it, they are steps in which no name holds.
    unlisted: Option<Treatment>,
    letters: Letters,
    /// Those that are more than an event.
    conditions: Vec<(Bit, Condition)>,
    marks: PerField<Mark>,
    /// Of the latest step.
    pub letter: Letter,
    pub step: Step,
}

impl Evaluator {
    pub fn new(binding: Binding, plan: &Plan, alphabet: &Alphabet, marks: PerField<Mark>) -> Self {
        let Binding { naming, vocabulary, conditions: all, .. } = binding;
        let mut of_events = vec![Vec::new(); vocabulary.named().names().len()];
        let mut conditions = Vec::new();
        let letters = if alphabet.is_events() {
            Letters::Events
        } else {
            for (&position, condition) in alphabet.positions().iter().zip(all) {
                match condition {
                    Condition::Event(event) => of_events[event.0].push(Bit(position)),
                    condition => conditions.push((Bit(position), condition)),
                }
            }
            Letters::Propositions { of_events }
        };
        let unlisted = plan.listed_events().map(|_| plan.unlisted);
        Self {
            naming,
            vocabulary,
            unlisted,
            letters,
            conditions,
            marks,
            letter: Letter::new(alphabet),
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
            _ => {
                if let Letters::Events = self.letters {
                    self.letter.set_number(self.vocabulary.named().names().len());
                }
            }
        }

        let mut context = Context { record, event, marks: &mut self.marks };
        for (bit, condition) in &mut self.conditions {
            match condition.ask(&mut context)? {
                Answer::Known(holds) => self.letter.set(*bit, holds),
                Answer::Guess(holds) => {
                    self.letter.set(*bit, holds);
                    self.letter.guesses.push(*bit);
                }
                Answer::Missing(field, expected) => {
                    self.letter.gaps.push(Gap { bit: *bit, field, expected })
                }
            }
        }
        Ok(true)
    }

    /// Puts a named event into the letter.
    #[inline(always)]
    fn mark(&mut self, event: EventId) {
        match &self.letters {
            Letters::Events => self.letter.set_number(event.0),
            Letters::Propositions { of_events } => {
                for &bit in &of_events[event.0] {
                    self.letter.set(bit, true);
                }
            }
        }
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

    /// Notes that the guess behind a bit made a difference, on this line.
    pub fn rely(&mut self, guess: Bit, line: u64) {
        if let Some((_, condition)) = self.conditions.iter_mut().find(|(bit, _)| *bit == guess) {
            condition.rely(line);
        }
    }

    pub fn conditions(&self) -> impl Iterator<Item = &Condition> {
        self.conditions.iter().map(|(_, condition)| condition)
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
        .help("add it to `--events`, or skip such lines with `--ignore-unknown`");
    Complaint::Other(error)
}

#[cold]
fn not_one_event(names: &[&str]) -> Complaint {
    let found = if names.is_empty() { "none".to_owned() } else { list(names, "and") };
    let message =
        format!("with `--events`, each step has exactly one event, but this one has {found}");
    Complaint::Other(Diagnostic::new(message))
}
