//! Turns a row into the monitor's letter.

use std::collections::HashSet;

use monic_automata::{Diagnostic, MinimalMonitor, Result, StateId, list};
use monic_runtime::__private::Role;

use super::cell;
use super::condition::{Condition, Row};
use super::events::{NameId, Vocabulary};
use super::plan::{Naming, Plan};
use crate::args::Run;

/// What to do with an event that the vocabulary lacks.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Unknown {
    NothingHolds,
    Skip,
    Refuse,
}

pub struct Decoder<'a> {
    monitor: &'a MinimalMonitor,
    naming: Naming,
    vocabulary: Vocabulary,
    /// Over propositions: each name's bit, if the specification has it. `None` over events.
    bits: Option<Vec<Option<usize>>>,
    /// Each with its bit.
    conditions: Vec<(usize, Condition)>,
    unknown: Unknown,
    letter: Vec<u8>,
    /// Letters, each with bits whose values make no difference to it.
    indifferent: HashSet<(Vec<u8>, Vec<usize>)>,
}

impl<'a> Decoder<'a> {
    pub fn new(
        Plan { naming, vocabulary, conditions, events }: Plan,
        args: &Run,
        monitor: &'a MinimalMonitor,
    ) -> Self {
        let alphabet = monitor.alphabet();
        // The vocabulary starts with the atoms that have no condition, in order.
        let named = alphabet
            .positions()
            .iter()
            .zip(&conditions)
            .filter(|(_, condition)| condition.is_none())
            .map(|(&bit, _)| Some(bit));
        let bits = events
            .is_none()
            .then(|| named.chain(std::iter::repeat(None)).take(vocabulary.names.len()).collect());
        let conditions = alphabet
            .positions()
            .iter()
            .zip(conditions)
            .filter_map(|(&bit, condition)| Some((bit, condition?)))
            .collect();
        let unknown = match (&args.specs.events, args.ignore_unknown) {
            (None, _) => Unknown::NothingHolds,
            (Some(_), true) => Unknown::Skip,
            (Some(_), false) => Unknown::Refuse,
        };
        // Room for an event's number.
        let letter = vec![0; alphabet.bits().div_ceil(8).max(2)];
        Self {
            monitor,
            naming,
            vocabulary,
            bits,
            conditions,
            unknown,
            letter,
            indifferent: HashSet::new(),
        }
    }

    /// The row's letter and its event's role; `None` if the row is no step.
    #[inline(always)]
    pub fn decode(&mut self, row: &mut Row) -> Result<Option<(&[u8], Role)>> {
        let mut role = Role::default();
        if self.bits.is_none() {
            let number = match self.one_event(row)? {
                Some(NameId(number)) => {
                    role = self.vocabulary.roles[number];
                    number
                }
                None if self.unknown == Unknown::Skip => return Ok(None),
                None => self.vocabulary.names.len(),
            };
            self.letter[..2].copy_from_slice(&(number as u16).to_le_bytes());
            return Ok(Some((&self.letter, role)));
        }
        match &mut self.letter[..] {
            [low, high] => (*low, *high) = (0, 0),
            bytes => bytes.fill(0),
        }
        let mut first_error = None;
        for (bit, condition) in &self.conditions {
            match condition.holds(row) {
                Ok(holds) => self.letter[bit / 8] |= u8::from(holds) << (bit % 8),
                Err(error) => _ = first_error.get_or_insert(error),
            }
        }
        match self.naming {
            Naming::Column(column) => role = self.set_named(row.bytes(column))?,
            Naming::Cells => {
                row.cells.iter().try_for_each(|name| self.set_named(name).map(drop))?
            }
            Naming::Nowhere | Naming::Flags(_) => {}
        }
        match first_error {
            Some(error) if !self.can_do_without_empty_cells(row) => Err(error),
            _ => Ok(Some((&self.letter, role))),
        }
    }

    /// Events have fields of their own, so beside an event column, a cell may be empty if its value
    /// could make no difference to that event, in any state.
    #[cold]
    fn can_do_without_empty_cells(&mut self, row: &mut Row) -> bool {
        const MAX_EMPTY: usize = 10;
        let unread: Vec<_> =
            self.conditions.iter().filter(|(_, condition)| condition.holds(row).is_err()).collect();
        let all_empty = unread
            .iter()
            .all(|(_, condition)| cell::text(row.bytes(condition.column())).is_empty());
        if !matches!(self.naming, Naming::Column(_)) || !all_empty || unread.len() > MAX_EMPTY {
            return false;
        }
        let (letter, unknown) =
            (self.letter.clone(), unread.iter().map(|(bit, _)| *bit).collect::<Vec<_>>());
        let same_everywhere = |(letter, unknown): &(Vec<u8>, Vec<usize>)| {
            let known: Vec<_> =
                (0..8 * letter.len()).filter(|bit| letter[bit / 8] >> (bit % 8) & 1 == 1).collect();
            (1..1usize << unknown.len()).all(|choice| {
                let chosen =
                    (0..unknown.len()).filter(|at| choice >> at & 1 == 1).map(|at| unknown[at]);
                let step: Vec<_> = known.iter().copied().chain(chosen).collect();
                let mut states = (0..self.monitor.verdicts().len() as u32).map(StateId);
                states.all(|state| {
                    self.monitor.next(state, &step) == self.monitor.next(state, &known)
                })
            })
        };
        let case = (letter, unknown);
        self.indifferent.contains(&case) || same_everywhere(&case) && self.indifferent.insert(case)
    }

    fn set_named(&mut self, name: &[u8]) -> Result<Role> {
        let Some(NameId(number)) = self.vocabulary.find(name)? else { return Ok(Role::default()) };
        if let Some(bit) = self.bits.as_ref().and_then(|bits| bits[number]) {
            self.letter[bit / 8] |= 1 << (bit % 8);
        }
        Ok(self.vocabulary.roles[number])
    }

    #[inline]
    fn one_event(&mut self, row: &Row) -> Result<Option<NameId>> {
        let name = match &self.naming {
            Naming::Column(column) => row.bytes(*column),
            Naming::Flags(columns) => {
                let mut holding = Vec::new();
                for (number, &column) in columns.iter().enumerate() {
                    holding.extend(row.truth(column)?.then_some(number));
                }
                return match holding[..] {
                    [number] => Ok(Some(NameId(number))),
                    [] if self.unknown == Unknown::Skip => Ok(None),
                    _ => Err(not_one_event(
                        &holding
                            .iter()
                            .map(|&number| &self.vocabulary.names[number])
                            .collect::<Vec<_>>(),
                    )),
                };
            }
            _ if row.cells.len() == 1 => &row.cells[0],
            _ => return Err(not_one_event(&row.cells.iter().map(cell::text).collect::<Vec<_>>())),
        };
        let found = self.vocabulary.find(name)?;
        if found.is_none() && self.unknown == Unknown::Refuse {
            let name = cell::text(name);
            let error = Diagnostic::new(format!("`{name}` is not among the events")).suggest(
                &name,
                "events",
                &self.vocabulary.names,
            );
            return Err(
                error.help("add it to `--events`, or skip such lines with `--ignore-unknown`")
            );
        }
        Ok(found)
    }

    /// The specification's names that the log never spelt: perhaps it spells them otherwise.
    pub fn unseen(&self) -> Vec<&String> {
        self.vocabulary
            .unseen()
            .filter(|_| self.unknown != Unknown::Refuse && !matches!(self.naming, Naming::Flags(_)))
            .collect()
    }
}

fn not_one_event(names: &[impl AsRef<str>]) -> Box<Diagnostic> {
    let found = if names.is_empty() { "none".to_owned() } else { list(names, "and") };
    Diagnostic::new(format!(
        "with `--events`, each step has exactly one event, but this one has {found}"
    ))
}
