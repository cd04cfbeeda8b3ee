//! Works out from a log's header how its rows become steps.

use monic_automata::{Atom, Diagnostic, Result, Spec, find_declared};

use super::columns::{self, Column};
use super::condition::Condition;
use super::events::Vocabulary;
use super::log::Shape;
use crate::args::Run;

/// Stands for the events that the specification does not name.
const OTHER_EVENT: &str = "(any other)";

/// Where a row gives names.
pub enum Naming {
    Nowhere,
    Column(Column),
    /// Every cell is a name.
    Cells,
    /// A column of truth values for each event.
    Flags(Vec<Column>),
}

pub struct Plan {
    pub naming: Naming,
    pub vocabulary: Vocabulary,
    /// For each atom of the specification; `None` if the vocabulary has it.
    pub conditions: Vec<Option<Condition>>,
    /// The alphabet, if it is one of events. One past the vocabulary stands for all others.
    pub events: Option<Vec<String>>,
}

impl Plan {
    pub fn new(args: &Run, spec: &Spec, shape: &Shape) -> Result<Self> {
        let columns = match shape {
            Shape::Columns(columns) => columns.as_slice(),
            Shape::Names if args.event_column.is_none() && args.key.is_empty() => &[],
            Shape::Names => {
                return Err(Diagnostic::new(
                    "this log has no columns, but `--event-column` and `--key` name some",
                ));
            }
        };
        let require = |name: &String| columns::require(columns, name);
        let reserved =
            args.event_column.iter().chain(&args.key).map(require).collect::<Result<Vec<_>>>()?;
        let listed = args.specs.events.as_ref();
        let naming = match (shape, &args.event_column, listed) {
            (Shape::Names, ..) => Naming::Cells,
            (_, Some(_), _) => Naming::Column(reserved[0]),
            (_, None, Some(events)) => {
                Naming::Flags(events.iter().map(require).collect::<Result<_>>()?)
            }
            (_, None, None) => Naming::Nowhere,
        };

        let has_column = |name| {
            columns::matching(columns, name).iter().any(|&at| !reserved.contains(&Column(at)))
        };
        let mut names = listed.cloned().unwrap_or_default();
        let mut conditions = Vec::new();
        for (atom, _) in spec.atoms() {
            conditions.push(match (atom, &naming) {
                _ if listed.is_some() => None,
                (Atom::Name(name), Naming::Cells | Naming::Column(_)) if !has_column(name) => {
                    names.push(name.clone());
                    None
                }
                (_, Naming::Cells) => {
                    let error = Diagnostic::new(format!(
                        "`{atom}` needs columns, but this log has only names"
                    ));
                    return Err(error.help("for a table, pass `--trace-format csv`"));
                }
                _ => Some(Condition::new(atom, columns)?),
            });
        }
        for event in args.creation.iter().chain(&args.disposal) {
            if listed.is_none() && !names.contains(event) {
                names.push(event.clone());
            }
        }
        let all_named = conditions.iter().all(Option::is_none) && args.event_column.is_some();
        let events = listed
            .cloned()
            .or_else(|| all_named.then(|| [&names[..], &[OTHER_EVENT.to_owned()]].concat()));
        let mut vocabulary = Vocabulary::new(names);
        assign_roles(args, &mut vocabulary)?;
        Ok(Self { naming, vocabulary, conditions, events })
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
