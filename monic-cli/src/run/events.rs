//! Recognises the events that a log spells.

use std::collections::HashMap;

use monic_automata::{Diagnostic, list, shorten};
use monic_runtime::__private::Role;

use super::complaint::Complaint;
use super::memo::Memo;
use super::names::{Directory, loose};
use crate::text;

/// Spellings beyond this many are matched anew each time, so that memory stays flat.
const MAX_SPELLINGS: usize = 4_096;
const MAX_SPELLING: usize = 256;

/// An event's position in its vocabulary. Those that the run names come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct EventId(pub usize);

pub struct Event {
    pub name: String,
    pub role: Role,
    pub has_occurred: bool,
}

/// The events that the rule and the options name, and then the first others that the log has.
pub struct Vocabulary {
    named: Directory,
    events: Vec<Event>,
    /// By their loose names.
    others: HashMap<String, EventId>,
    spellings: Memo<EventId>,
    /// Words of the rule that were not read as names, so that the log must not have them.
    split_words: Directory,
}

impl Vocabulary {
    pub fn new(names: Vec<String>, split_words: Vec<String>) -> Self {
        let event = |name: &String| Event {
            name: name.clone(),
            role: Role::default(),
            has_occurred: false,
        };
        Self {
            events: names.iter().map(event).collect(),
            named: Directory::new(names),
            others: HashMap::new(),
            spellings: Memo::default(),
            split_words: Directory::new(split_words),
        }
    }

    pub fn named(&self) -> &Directory {
        &self.named
    }

    pub fn split_words(&self) -> &[String] {
        self.split_words.names()
    }

    #[inline(always)]
    pub fn is_named(&self, event: EventId) -> bool {
        event.0 < self.named.names().len()
    }

    /// The log's events that the run does not name.
    pub fn others(&self) -> Vec<String> {
        self.events[self.named.names().len()..].iter().map(|event| event.name.clone()).collect()
    }

    #[inline(always)]
    pub fn get(&self, event: EventId) -> &Event {
        &self.events[event.0]
    }

    pub fn role_mut(&mut self, event: EventId) -> &mut Role {
        &mut self.events[event.0].role
    }

    /// `None` for another event, if there are too many to tell apart.
    #[inline(always)]
    pub fn find(&mut self, spelling: &str) -> Result<Option<EventId>, Complaint> {
        match self.spellings.get(0, spelling.as_bytes()) {
            Some(known) => Ok(Some(known)),
            None => self.learn(spelling),
        }
    }

    #[cold]
    fn learn(&mut self, spelling: &str) -> Result<Option<EventId>, Complaint> {
        let has_room = self.spellings.len() < MAX_SPELLINGS && spelling.len() <= MAX_SPELLING;
        let event = match self.named.matching(spelling)[..] {
            [at] => EventId(at),
            [] if text::trim(spelling).is_empty() => {
                return Err(Complaint::Other(Diagnostic::new("this step names no event")));
            }
            [] => {
                if let [at, ..] = self.split_words.matching(spelling)[..] {
                    return Err(Complaint::Fatal(misread(&self.split_words.names()[at])));
                }
                if !has_room {
                    return Ok(None);
                }
                self.other(spelling)
            }
            ref several => {
                let names = list(&self.named.names_at(several), "or");
                let message = format!("`{}` is ambiguous: it could be {names}", shorten(spelling));
                return Err(Complaint::Other(Diagnostic::new(message)));
            }
        };
        self.events[event.0].has_occurred = true;
        if has_room {
            self.spellings.insert(0, spelling.as_bytes(), event);
        }
        Ok(Some(event))
    }

    fn other(&mut self, spelling: &str) -> EventId {
        *self.others.entry(loose(spelling)).or_insert_with(|| {
            let name = spelling.to_owned();
            self.events.push(Event { name, role: Role::default(), has_occurred: true });
            EventId(self.events.len() - 1)
        })
    }
}

/// For a word that was split into operators before the log showed it to be a name.
pub fn misread(word: &str) -> Box<Diagnostic> {
    Diagnostic::new(format!(
        "the log has the name `{word}`, but the rule's `{word}` was not read as one"
    ))
    .help(format!("write `\"{word}\"` for the name, or put a space after each operator"))
}
