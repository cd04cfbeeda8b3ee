//! Decides which atoms of a specification are events, and which bits the others get.

use std::collections::HashMap;

use super::Alphabet;
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::limits::{MAX_EDGES, MAX_NAMES};
use crate::order;
use crate::settings::{Data, Settings};
use crate::syntax::{Atom, Spec, find_declared};

impl Alphabet {
    /// The alphabet that `settings` ask for.
    pub(crate) fn new(spec: &Spec, settings: &Settings) -> Result<Self> {
        match &settings.events {
            Some(events) => Self::over_events(spec, events, settings.data.as_ref()),
            None => Ok(Self::over_propositions(spec)),
        }
    }

    /// Any set of the specification's atoms may hold.
    fn over_propositions(spec: &Spec) -> Self {
        let order = order::propositions(&spec.tree);
        let mut positions = vec![0; order.len()];
        let mut names = Vec::with_capacity(order.len());
        for atom in order {
            positions[atom] = names.len();
            names.push(spec.tree.atoms.get(atom).label());
        }
        Self { names, positions, outputs: spec.outputs, own: Vec::new() }
    }

    /// Exactly one of `events` holds, and with `data` any set of its propositions.
    pub(crate) fn over_events(spec: &Spec, events: &[String], data: Option<&Data>) -> Result<Self> {
        let found = find_events(spec, events, data)?;
        let mut alphabet = Self {
            names: events.to_vec(),
            positions: found.iter().map(|event| event.unwrap_or_default()).collect(),
            outputs: spec.outputs,
            own: vec![Vec::new(); events.len()],
        };
        let mut pairs = spec.outputs * events.len();
        if pairs > MAX_EDGES {
            return Err(too_many_pairs());
        }
        for (output, _) in &spec.tree.atoms.list[found.len()..] {
            for own in &mut alphabet.own {
                own.push(alphabet.names.len());
            }
            alphabet.positions.push(alphabet.names.len());
            alphabet.names.push(output.label());
        }
        let Some(data) = data else { return Ok(alphabet) };
        let every_event: Vec<_> = (0..events.len()).collect();
        for id in order::propositions(&spec.tree) {
            if found.get(id.index()) != Some(&None) {
                continue;
            }
            let (atom, span) = &spec.atoms()[id];
            let owners = data.owners.get(atom).unwrap_or(&every_event);
            if owners.is_empty() {
                let message = format!("no event has everything that `{atom}` speaks of");
                return Err(Diagnostic::at(*span, message).note("so it could never hold"));
            }
            pairs += owners.len();
            if pairs > MAX_EDGES {
                return Err(too_many_pairs().spanned(*span));
            }
            let position = alphabet.names.len();
            alphabet.positions[id] = position;
            alphabet.names.push(atom.label());
            for &event in owners {
                debug_assert!(alphabet.own[event].last() != Some(&position));
                alphabet.own[event].push(position);
            }
        }
        Ok(alphabet)
    }
}

fn too_many_pairs() -> Box<Diagnostic> {
    Diagnostic::new(format!(
        "the events have more propositions in all than the limit of {MAX_EDGES}"
    ))
}

/// For each atom, the event that it is, unless it is a proposition.
fn find_events(spec: &Spec, events: &[String], data: Option<&Data>) -> Result<Vec<Option<usize>>> {
    if events.is_empty() || events.len() > MAX_NAMES {
        return Err(Diagnostic::new(format!(
            "the number of events must be from 1 to the limit of {MAX_NAMES}"
        )));
    }
    let mut by_name = HashMap::new();
    for (position, event) in events.iter().enumerate() {
        if by_name.insert(event.as_str(), position).is_some() {
            return Err(Diagnostic::new(format!("the event `{event}` is listed twice")));
        }
    }
    let propositions = data.map_or(&[][..], |data| &data.names);
    let mut found = Vec::with_capacity(spec.atoms().len());
    for (atom, span) in spec.atoms() {
        found.push(match atom {
            _ if data.is_some_and(|data| data.owners.contains_key(atom)) => None,
            Atom::Name(name) => {
                let exact = by_name.get(name.as_str()).copied();
                let event = exact.or_else(|| find_declared(name, events));
                if event.is_none() && !propositions.contains(name) {
                    return Err(unknown_name(name, *span, events, propositions));
                }
                event
            }
            _ if data.is_some() => None,
            _ => return Err(not_an_event(atom, *span)),
        });
    }
    Ok(found)
}

fn unknown_name(
    name: &str,
    span: Span,
    events: &[String],
    propositions: &[String],
) -> Box<Diagnostic> {
    let (kind, plural) = if propositions.is_empty() {
        ("event", "events")
    } else {
        ("event or proposition", "names")
    };
    let error = Diagnostic::at(span, format!("there is no {kind} `{name}`"));
    error.suggest(name, plural, &[events, propositions].concat())
}

fn not_an_event(atom: &Atom, span: Span) -> Box<Diagnostic> {
    Diagnostic::at(span, format!("`{atom}` is a condition, but each step here is an event"))
        .help("give the condition an event of its own, or monitor propositions instead of events")
}
