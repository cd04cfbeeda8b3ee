//! `keys(…)` on an enum: finds and checks the keys that each event carries.

mod emit;
mod key_type;

use monic_automata::list;
use monic_runtime::__private::KeySet;
use syn::ext::IdentExt;
use syn::{Error, Field, Fields, ItemEnum, Result, Variant};

use super::arms::{event_name, named_variants};
use crate::options::{Name, Options, listed};
use key_type::KeyType;

pub(super) struct Keys<'a> {
    item: &'a ItemEnum,
    /// In the order of `keys(…)`; at least one.
    keys: Vec<Key<'a>>,
    /// The variants that are not ignored.
    events: &'a [String],
    creation: Vec<String>,
    disposal: Vec<String>,
}

struct Key<'a> {
    /// In `keys(…)`, which is also its place in an object's whole key and its bit in a `KeySet`.
    position: usize,
    name: &'a Name,
    ty: KeyType,
}

impl Key<'_> {
    fn field_in<'v>(&self, variant: &'v Variant) -> Option<&'v Field> {
        fields_named(variant, self.name).next()
    }
}

/// There may be several, under different `#[cfg]`s.
fn fields_named<'a>(variant: &'a Variant, key: &Name) -> impl Iterator<Item = &'a Field> {
    let is_key = |field: &&Field| field.ident.as_ref().is_some_and(|name| name.unraw() == key.text);
    variant.fields.iter().filter(is_key)
}

impl<'a> Keys<'a> {
    pub fn new(
        options: &Options,
        names: &'a [Name],
        item: &'a ItemEnum,
        events: &'a [String],
    ) -> Result<Self> {
        if let Some(extra) = names.get(KeySet::CAPACITY) {
            let message = format!("a pool has at most {} keys", KeySet::CAPACITY);
            return Err(Error::new(extra.span, message));
        }
        let creation = named_variants(listed(&options.creation), events)?;
        let disposal = named_variants(listed(&options.disposal), events)?;
        let mut this = Self { item, keys: Vec::new(), events, creation, disposal };

        let variants = this.event_variants();
        for variant in &variants {
            refuse_tuple(variant, &names[0])?;
        }
        for (position, name) in names.iter().enumerate() {
            let ty = KeyType::of(name, &variants, &item.generics)?;
            this.keys.push(Key { position, name, ty });
        }
        for variant in &variants {
            this.check_complete(variant)?;
        }
        Ok(this)
    }

    pub fn has_keyless_event(&self) -> bool {
        self.event_variants().iter().any(|variant| self.carried(variant).is_empty())
    }

    fn is_event(&self, variant: &Variant) -> bool {
        self.events.contains(&event_name(variant))
    }

    fn event_variants(&self) -> Vec<&'a Variant> {
        self.item.variants.iter().filter(|variant| self.is_event(variant)).collect()
    }

    /// Refuses an event that can start an object, but lacks a key.
    fn check_complete(&self, variant: &Variant) -> Result<()> {
        let mut missing = Vec::new();
        for key in &self.keys {
            if key.field_in(variant).is_none() {
                missing.push(&key.name.text);
            }
        }
        let can_create = self.creation.is_empty() || self.creation.contains(&event_name(variant));
        if missing.is_empty() || !can_create {
            return Ok(());
        }
        let ident = &variant.ident;
        let keys = list(&missing, "and");
        let message = if self.creation.is_empty() {
            format!(
                "`{ident}` lacks {keys}, but without `creation(…)` any event may start an object \
                 and needs every key\n\
                 help: add {keys} to its fields, or name the events that start an object: \
                 `creation(…)`"
            )
        } else {
            format!(
                "`{ident}` lacks {keys}, but a creation event needs every key to say which object \
                 it starts\n\
                 help: add {keys} to its fields, or take it out of `creation(…)`"
            )
        };
        Err(Error::new(ident.span(), message))
    }

    /// None for an ignored variant, which is never asked.
    fn carried(&self, variant: &Variant) -> Vec<&Key<'a>> {
        if !self.is_event(variant) {
            return Vec::new();
        }
        self.keys.iter().filter(|key| key.field_in(variant).is_some()).collect()
    }

    fn carried_set(&self, variant: &Variant) -> KeySet {
        let carried = self.carried(variant);
        if carried.len() == self.keys.len() {
            return KeySet::ALL;
        }
        KeySet(carried.iter().map(|key| 1 << key.position).sum())
    }
}

fn refuse_tuple(variant: &Variant, example: &Name) -> Result<()> {
    if !matches!(variant.fields, Fields::Unnamed(_)) || variant.fields.is_empty() {
        return Ok(());
    }
    let ident = &variant.ident;
    let message = format!(
        "`{ident}` is a tuple variant, but keys are found by field name\n\
         help: name its fields, as in `{ident} {{ {}: … }}`, or add `ignore({ident})`",
        example.text
    );
    Err(Error::new(ident.span(), message))
}
