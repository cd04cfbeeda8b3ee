//! Turns a row into the monitor's letter.

use monic_automata::{Atom, Diagnostic, Monitor, Result, Spec, find_declared, list};
use monic_runtime::__private::Role;

use super::cell;
use super::columns::{self, Column};
use super::condition::{Condition, Row};
use super::events::{NameId, Vocabulary};
use super::log::Shape;
use crate::args::Run;

/// Stands for the events that the specification does not name.
const OTHER_EVENT: &str = "(any other)";

/// Where a row gives names.
enum Naming {
    Nowhere,
    Column(Column),
    /// Every cell is a name.
    Cells,
    /// A column of truth values for each event.
    Flags(Vec<Column>),
}

/// How a log's rows become steps, worked out from its header.
pub struct Plan {
    naming: Naming,
    vocabulary: Vocabulary,
    /// For each atom of the specification; `None` if the vocabulary has it.
    conditions: Vec<Option<Condition>>,
    /// The alphabet, if it is one of events. One past the vocabulary stands for all others.
    pub events: Option<Vec<String>>,
}

impl Plan {
    /// The plan, or one error for each column that is missing.
    pub fn new(
        args: &Run,
        spec: &Spec,
        shape: &Shape,
    ) -> std::result::Result<Self, Vec<Diagnostic>> {
        let mut errors = Vec::new();
        let columns = match shape {
            Shape::Columns(columns) => columns.as_slice(),
            Shape::Names if args.event_column.is_none() && args.key.is_empty() => &[],
            Shape::Names => {
                return Err(vec![*Diagnostic::new(
                    "this log has no columns, but `--event-column` and `--key` name some",
                )]);
            }
        };
        let mut require = |name: &String| {
            columns::require(columns, name).map_err(|error| errors.push(*error)).ok()
        };
        let reserved: Vec<_> =
            args.key.iter().chain(&args.event_column).filter_map(&mut require).collect();
        let listed = args.specs.events.as_ref();
        let naming = match (shape, &args.event_column, listed) {
            (Shape::Names, ..) => Naming::Cells,
            (_, Some(_), _) => reserved.last().copied().map_or(Naming::Nowhere, Naming::Column),
            (_, None, Some(events)) => Naming::Flags(events.iter().filter_map(require).collect()),
            (_, None, None) => Naming::Nowhere,
        };

        let is_named = |atom: &Atom| match atom {
            _ if listed.is_some() || matches!(shape, Shape::Names) => true,
            Atom::Name(name) if args.event_column.is_some() => {
                columns::matching(columns, name).iter().all(|&at| reserved.contains(&Column(at)))
            }
            _ => false,
        };
        let mut names = listed.cloned().unwrap_or_default();
        let mut conditions = Vec::new();
        for (atom, _) in spec.atoms() {
            conditions.push(if is_named(atom) {
                None
            } else {
                Condition::new(atom, columns).map_err(|error| errors.push(*error)).ok()
            });
            match atom {
                _ if listed.is_some() || !is_named(atom) => {}
                Atom::Name(name) => names.push(name.clone()),
                _ => errors.push(
                    *Diagnostic::new(format!(
                        "`{atom}` needs columns, but this log has only names"
                    ))
                    .help("for a table, pass `--trace-format csv`"),
                ),
            }
        }
        for event in args.creation.iter().chain(&args.disposal).filter(|_| listed.is_none()) {
            if !names.contains(event) {
                names.push(event.clone());
            }
        }
        let all_named = conditions.iter().all(Option::is_none) && args.event_column.is_some();
        let events = listed
            .cloned()
            .or_else(|| all_named.then(|| [&names[..], &[OTHER_EVENT.to_owned()]].concat()));
        let mut vocabulary = Vocabulary::new(names);
        errors.extend(assign_roles(args, &mut vocabulary).err().map(|error| *error));
        if errors.is_empty() {
            Ok(Self { naming, vocabulary, conditions, events })
        } else {
            Err(errors)
        }
    }
}

fn assign_roles(args: &Run, vocabulary: &mut Vocabulary) -> Result<()> {
    for (events, creates) in [(&args.creation, true), (&args.disposal, false)] {
        for event in events {
            let unknown = || {
                Diagnostic::new(format!("there is no event `{event}`")).suggest(
                    event,
                    "events",
                    &vocabulary.names,
                )
            };
            let role = &mut vocabulary.roles
                [find_declared(event, &vocabulary.names).ok_or_else(unknown)?];
            *(if creates { &mut role.creates } else { &mut role.disposes }) = true;
        }
    }
    Ok(())
}

/// What to do with an event that the vocabulary lacks.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Unknown {
    NothingHolds,
    Skip,
    Refuse,
}

pub struct Decoder {
    naming: Naming,
    vocabulary: Vocabulary,
    /// Over propositions: each name's bit, if the specification has it. `None` over events.
    bits: Option<Vec<Option<usize>>>,
    /// Each with its bit.
    conditions: Vec<(usize, Condition)>,
    unknown: Unknown,
    letter: Vec<u8>,
}

impl Decoder {
    pub fn new(
        Plan { naming, vocabulary, conditions, events }: Plan,
        args: &Run,
        monitor: &Monitor,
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
        Self { naming, vocabulary, bits, conditions, unknown, letter }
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
        for (bit, condition) in &self.conditions {
            self.letter[bit / 8] |= u8::from(condition.holds(row)?) << (bit % 8);
        }
        match self.naming {
            Naming::Column(column) => role = self.set_named(row.bytes(column))?,
            Naming::Cells => {
                row.cells.iter().try_for_each(|name| self.set_named(name).map(drop))?
            }
            Naming::Nowhere | Naming::Flags(_) => {}
        }
        Ok(Some((&self.letter, role)))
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
