//! Reads ahead, for the names that could mean two things.
//!
//! Beside an event column, `retry` is an event or a flag; in `level == error`, `error` is a word or
//! a field. A header settles that. JSON and logfmt have none, so their records must.

use std::collections::{HashMap, HashSet};
use std::time::Instant;

use monic_automata::{Atom, Relation};

use super::condition::Kinds;
use super::log::{Entry, LOOK_AHEAD, Log, Oddities, PATIENCE, Schema};
use super::names::Directory;
use super::number::Mark;
use super::plan::Plan;
use super::record::{FieldId, Record};
use super::wording::{self, Wording, looked_back_at};
use crate::lines::Fault;

const GLANCE: usize = 32 << 10;

/// A name, and the field whose value it would be if it were no field itself.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Question {
    pub name: FieldId,
    pub other: FieldId,
}

#[derive(Clone, Default)]
pub struct Clues {
    /// The name as a word.
    word: String,
    /// Whether the first record that has either field has this one.
    pub leads: Option<bool>,
    pub leads_with_truth: bool,
    /// Whether some record has the other field without this one.
    pub is_lacking: bool,
    /// Whether the other field's value was the word.
    pub is_spelt: bool,
    /// What the other field holds.
    pub kinds: Kinds,
}

impl Clues {
    fn observe(&mut self, question: Question, record: Record, mark: Mark) {
        let other = record.get(question.other);
        if self.leads.is_none() && (record.has(question.name) || record.has(question.other)) {
            self.leads = Some(record.has(question.name));
            self.leads_with_truth = record.get(question.name).truth().is_some();
        }
        if !other.is_missing() {
            self.is_lacking |= !record.has(question.name);
            self.is_spelt |= other.spells(&self.word);
            self.kinds.observe(other, mark);
        }
    }
}

/// What the start of a log shows.
pub struct Survey {
    /// Whether that start is all of it.
    pub is_complete: bool,
    /// Whether it has only blank lines and comments.
    pub is_empty: bool,
    pub events: Directory,
    /// The columns, or the keys so far.
    pub columns: Directory,
    /// The columns and the events together.
    pub names: Directory,
    clues: HashMap<Question, Clues>,
}

impl Survey {
    /// Leaves the log where it was.
    pub fn new(log: &mut Log, wording: &Wording, plan: &Plan, mark: Mark) -> Self {
        let event_column = plan.event_column.as_ref().map(|name| wording.fields.id(name));
        let mut questions = questions(log.schema(), wording, event_column);
        // With nothing to ask, a glance at what has already come is enough.
        let is_idle =
            questions.is_empty() && wording.doubtful.is_empty() && plan.listed_events().is_none();
        let reach = if is_idle { GLANCE } else { LOOK_AHEAD };
        let deadline = if is_idle { Instant::now() } else { Instant::now() + PATIENCE };

        let mut events = HashSet::new();
        let mut is_complete = false;
        let mut is_empty = true;
        log.lines.pin();
        while log.lines.pinned_bytes() < reach && log.lines.arrives_by(deadline) {
            // A fault is met again when its line's turn comes.
            match log.advance() {
                Ok(Entry::Record) => is_empty = false,
                Ok(Entry::Nothing) => continue,
                Err(Fault::BadLine(_)) => {
                    is_empty = false;
                    continue;
                }
                Err(Fault::Fatal(_)) => break,
                Ok(Entry::End) => {
                    is_complete = true;
                    break;
                }
            }
            let record = log.record();
            for event in record.names().chain(event_column.map(|field| record.get(field).text)) {
                if !events.contains(event) {
                    events.insert(event.to_owned());
                }
            }
            for (question, clues) in &mut questions {
                clues.observe(*question, record, mark);
            }
        }
        log.lines.rewind();
        log.oddities = Oddities::default();

        let columns = match log.schema() {
            Schema::Columns(columns) => columns.names().to_vec(),
            Schema::Names => Vec::new(),
            Schema::Open => {
                // The sample of keys is bounded, and must not lose these.
                let mut keys = log.keys_seen();
                for field in wording.fields.ids().filter(|&field| log.has_had(field)) {
                    keys.push(wording.fields.name(field).to_owned());
                }
                keys.sort_unstable();
                keys.dedup();
                keys
            }
        };
        let events = Vec::from_iter(events);
        Self {
            is_complete,
            is_empty,
            names: Directory::new([&columns[..], &events].concat()),
            events: Directory::new(events),
            columns: Directory::new(columns),
            clues: questions.into_iter().collect(),
        }
    }

    /// For a table of which only the header is known.
    pub fn of_header(columns: &Directory) -> Self {
        Self {
            is_complete: false,
            is_empty: true,
            events: Directory::new(Vec::new()),
            columns: columns.clone(),
            names: columns.clone(),
            clues: HashMap::new(),
        }
    }

    pub fn clues(&self, question: Question) -> Clues {
        self.clues.get(&question).cloned().unwrap_or_default()
    }
}

fn questions(
    schema: Schema,
    wording: &Wording,
    event_column: Option<FieldId>,
) -> Vec<(Question, Clues)> {
    let mut questions = Vec::new();
    let mut ask = |name: &str, other: FieldId| {
        let clues = Clues { word: wording::word(name), ..Clues::default() };
        questions.push((Question { name: wording.fields.id(name), other }, clues));
    };
    for atom in &wording.atoms {
        if let (Atom::Name(name), Some(events), Schema::Open) = (atom, event_column, schema) {
            ask(name, events);
        }
        if let Some(comparison) = wording::comparison(atom)
            && matches!(comparison.relation, Relation::Equal | Relation::NotEqual)
            && let Some(left) = wording::column_name(looked_back_at(&comparison.left))
            && let Some(right) = wording::column_name(looked_back_at(&comparison.right))
        {
            ask(left, wording.fields.id(right));
            ask(right, wording.fields.id(left));
        }
    }
    questions
}
