//! `#[monitor]` on an enum: its variants are the events.

use std::collections::HashMap;

use monic_automata::{Atom, Diagnostic, find_declared};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{Error, ItemEnum, Result};

use super::arms::{Arm, event_name, match_variants, named_variants};
use super::keys::Keys;
use super::traced::Traced;
use crate::conditions::{Conditions, Item, Kind, Scope};
use crate::emit::{Generator, InputCode, StepCode};
use crate::options::{Options, listed};
use crate::parsed::Parsed;

/// The items that stand beside the enum.
pub fn expand(options: &Options, name: &Ident, item: &ItemEnum) -> Result<TokenStream> {
    let mut suitable = vec!["name", "events", "ignore", "tracing"];
    if options.keys.is_some() {
        suitable.extend(["keys", "creation", "disposal", "on_limit"]);
    }
    options.restrict(&suitable)?;

    let variants = variant_names(item);
    let ignored = named_variants(listed(&options.ignore), &variants)?;
    let mut events = variants.clone();
    events.retain(|variant| !ignored.contains(variant));
    if events.is_empty() {
        let message = "this enum has no variant that could be an event";
        return Err(Error::new(item.ident.span(), message));
    }
    // Further events are never stepped. They tell the analysis that a run need not go on with variants.
    for event in listed(&options.events) {
        if find_declared(&event.text, &variants).is_none() {
            events.push(event.text.clone());
        }
    }
    let monic = &options.monic();
    let scopes = scopes(item, &events);
    let subject =
        Item { kind: Kind::Variant, scopes, generics: vec![&item.generics], options, monic };
    let parsed = Parsed::new(options, &[variants.clone(), subject.declared()].concat())?;
    refuse_ignored(&parsed, &variants, &ignored)?;
    parsed.file_events_among(&[&events[..], &ignored].concat(), "variant", "variants")?;
    let keys = match &options.keys {
        Some(names) => Some(Keys::new(options, &names.0, item, &events)?),
        None => None,
    };
    let traced = if options.tracing { Some(Traced::new(item, &events)?) } else { None };
    let (mut checked, conditions) = subject.check(parsed, Some(events.clone()))?;
    checked.warn_of_misspelt_events(&variants, "variant");
    checked.has_keyless_event = keys.as_ref().is_some_and(Keys::has_keyless_event);

    let generator = Generator { checked: &checked, monic, name, vis: &item.vis, attrs: &[] };
    let code = input_code(&generator, item, &events, &conditions);
    let mut implementations = generator.input_impl(&item.ident, &item.generics, code);
    let mut pool = TokenStream::new();
    if let Some(keys) = keys {
        implementations.extend(keys.implementations(&generator));
        pool = Keys::pool_alias(&generator);
    }
    if let Some(traced) = traced {
        implementations.extend(traced.implementation(&generator));
    }
    let monitor = generator.monitor(&events, &implementations);
    Ok(quote!(#monitor #pool))
}

/// What each event's propositions can name.
fn scopes(item: &ItemEnum, events: &[String]) -> Vec<Scope> {
    let by_name: HashMap<_, _> =
        item.variants.iter().map(|variant| (event_name(variant), &variant.fields)).collect();
    let scope = |event| by_name.get(event).map_or(Scope::EMPTY, |fields| Scope::of_variant(fields));
    events.iter().map(scope).collect()
}

fn input_code(
    generator: &Generator,
    item: &ItemEnum,
    events: &[String],
    conditions: &Conditions,
) -> InputCode {
    let mut steps = HashMap::new();
    for (number, event) in events.iter().enumerate() {
        let code = generator.step(conditions, number, |condition| condition.code.clone());
        steps.insert(event, (&conditions.steps[number].0, code));
    }
    let letter = match_variants(item, |variant| match steps.get(&event_name(variant)) {
        Some((scope, StepCode { letter, .. })) => {
            binding_fields(scope, quote!(::core::option::Option::Some(#letter)))
        }
        None => Arm::without_fields(quote!(::core::option::Option::None)),
    });
    let mut recall = TokenStream::new();
    if !generator.checked.recalled.is_empty() {
        recall = match_variants(item, |variant| match steps.get(&event_name(variant)) {
            Some((scope, StepCode { recall, .. })) => binding_fields(scope, quote!({ #recall })),
            None => Arm::without_fields(quote!({})),
        });
    }
    InputCode { letter, recall, bools: None, is_pure: conditions.are_pure() }
}

/// An arm that binds the fields that `value` uses.
fn binding_fields(scope: &Scope, value: TokenStream) -> Arm {
    let fields =
        scope.variables.iter().filter_map(|variable| variable.pattern_for(&value)).collect();
    Arm { fields, value }
}

/// Each name once, though it may stand twice under different `#[cfg]`s.
fn variant_names(item: &ItemEnum) -> Vec<String> {
    let mut names = Vec::new();
    for variant in &item.variants {
        let name = event_name(variant);
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

/// Refuses a specification that names an ignored variant.
fn refuse_ignored(parsed: &Parsed, variants: &[String], ignored: &[String]) -> Result<()> {
    for mention in parsed.mentions() {
        if let Atom::Name(name) = mention.atom
            && let Some(position) = find_declared(name, variants)
            && ignored.contains(&variants[position])
        {
            let error = Diagnostic::new(format!("`{name}` is ignored, so it never happens"));
            return Err(mention.error(error.help("take it out of `ignore(…)`")));
        }
    }
    Ok(())
}
