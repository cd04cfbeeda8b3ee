//! `#[monitor]` on an enum: its variants are the events.

use monic_automata::{Atom, Diagnostic, find_declared};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{Error, ItemEnum, Result};

use super::arms::{Arm, event_name, match_variants, named_variants};
use super::keys::Keys;
use crate::checked::Checked;
use crate::emit::{Generator, event_letter};
use crate::options::{Options, listed};
use crate::parsed::Parsed;

pub fn expand(options: &Options, name: &Ident, item: &ItemEnum) -> Result<TokenStream> {
    let mut suitable = vec!["name", "events", "ignore"];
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
    let parsed = Parsed::new(options, &variants)?;
    refuse_ignored(&parsed, &variants, &ignored)?;
    parsed.file_events_among(&[&events[..], &ignored].concat(), "variant", "variants")?;
    let keys = match &options.keys {
        Some(names) => Some(Keys::new(options, &names.0, item, &events)?),
        None => None,
    };
    let mut checked = Checked::new(parsed, Some(events.clone()))?;
    checked.warn_of_misspelt_events(&variants, "variant");

    let monic = &options.monic();
    let generator = Generator { checked: &checked, monic, name, vis: &item.vis, attrs: &[] };
    let letter = match_variants(item, |variant| {
        let Some(event) = events.iter().position(|event| *event == event_name(variant)) else {
            return Arm::without_fields(quote!(::core::option::Option::None));
        };
        let letter = event_letter(&checked, event);
        Arm::without_fields(quote!(::core::option::Option::Some(#letter)))
    });
    let mut implementations = generator.input_impl(&item.ident, &item.generics, &letter);
    let mut pool = TokenStream::new();
    if let Some(keys) = keys {
        implementations.extend(keys.implementations(&generator));
        pool = Keys::pool_alias(&generator);
    }
    let monitor = generator.monitor(&events, &implementations);
    Ok(quote!(#item #monitor #pool))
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
