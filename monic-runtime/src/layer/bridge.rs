//! Records of the `log` crate. `tracing-log` gives them one call site for each level, and puts
//! their own target, file and line in fields.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::string::String;
use std::sync::{Mutex, PoisonError};

use tracing::field::FieldSet;
use tracing::metadata::Kind;
use tracing::{Event, Metadata};

use super::fields::of_event;
use super::value::{FromValue, Value};

/// Reports borrow a place for ever, so each is leaked once. A program has only so many calls, but
/// one that forwards records can make up any number.
const MOST_PLACES: usize = 4096;

#[inline(always)]
pub(super) fn is_bridged(metadata: &Metadata) -> bool {
    metadata.name() == "log event" && metadata.target() == "log"
}

fn field<T: FromValue>(event: &Event, name: &str) -> Option<T> {
    of_event(event, name).and_then(|value: Value| T::read(value).ok())
}

pub(super) fn target(event: &Event) -> String {
    field(event, "log.target").unwrap_or_default()
}

/// Metadata with the record's own file and line, if it has them.
pub(super) fn place(event: &Event) -> &'static Metadata<'static> {
    type Place = (String, Option<u32>);
    static PLACES: Mutex<BTreeMap<Place, &'static Metadata<'static>>> = Mutex::new(BTreeMap::new());

    let shared = event.metadata();
    let Some(file) = field::<String>(event, "log.file") else { return shared };
    let place = (file, field(event, "log.line"));
    let mut places = PLACES.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(known) = places.get(&place) {
        return known;
    }
    if places.len() == MOST_PLACES {
        return shared;
    }
    let file = place.0.replace(char::is_control, "\u{fffd}").leak();
    let own = Box::leak(Box::new(Metadata::new(
        shared.name(),
        shared.target(),
        *shared.level(),
        Some(file),
        place.1,
        None,
        FieldSet::new(&[], shared.callsite()),
        Kind::EVENT,
    )));
    places.insert(place, own);
    own
}
