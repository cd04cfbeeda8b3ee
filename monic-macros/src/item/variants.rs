//! `#[monitor]` on an enum: its variants are the events.

use monic_automata::{Atom, Diagnostic, find_declared};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{Error, ItemEnum, Result};

use super::arms::{match_variants, named_variants, text};
use super::keys::Keys;
use crate::checked::Parsed;
use crate::emit::{Generator, event_letter};
use crate::options::{Options, listed};

pub fn expand(options: &Options, name: &Ident, item: &ItemEnum) -> Result<TokenStream> {
    let keyed = ["name", "events", "ignore", "keys", "creation", "disposal", "on_limit"];
    options.restrict(if options.keys.is_some() { &keyed } else { &keyed[..3] })?;
    // Under different `#[cfg]`s, a name may stand twice.
    let mut all = Vec::new();
    for variant in &item.variants {
        all.extend(Some(text(variant)).filter(|name| !all.contains(name)));
    }
    let ignored = named_variants(listed(&options.ignore), &all)?;
    let mut events: Vec<_> = all.iter().filter(|name| !ignored.contains(name)).cloned().collect();
    if events.is_empty() {
        return Err(Error::new(
            item.ident.span(),
            "this enum has no variant that could be an event",
        ));
    }
    // Listed events are never stepped. They tell the analysis that a run need not go on with variants.
    events.extend(
        listed(&options.events)
            .iter()
            .filter(|name| find_declared(&name.text, &all).is_none())
            .map(|name| name.text.clone()),
    );
    let parsed = Parsed::new(options, &all)?;
    for (atom, span) in parsed.spec.atoms() {
        if matches!(atom, Atom::Name(name) if find_declared(name, &all).is_some_and(|at| ignored.contains(&all[at])))
        {
            let error =
                Diagnostic::new(format!("`{}` is ignored, so it never happens", atom.label()));
            return Err(parsed
                .source
                .error(&error.help("take it out of `ignore(…)`").spanned(*span)));
        }
    }
    let keys =
        options.keys.as_ref().map(|keys| Keys::new(options, &keys.0, item, &events)).transpose()?;
    let checked = &parsed.check(Some(events.clone()))?;

    let generator =
        Generator { checked, monic: &options.monic(), name, vis: &item.vis, attrs: &[] };
    let letter = match_variants(item, |variant| {
        match events.iter().position(|event| *event == text(variant)) {
            Some(event) => {
                let letter = event_letter(checked.monitor.alphabet(), event);
                (quote!(), quote!(::core::option::Option::Some(#letter)))
            }
            None => (quote!(), quote!(::core::option::Option::None)),
        }
    });
    let mut implementations = generator.input_impl(&item.ident, &item.generics, &letter);
    implementations.extend(keys.as_ref().map(|keys| keys.implementations(&generator)));
    let (monitor, pool) =
        (generator.monitor(&events, &implementations), keys.map(|_| Keys::pool_alias(&generator)));
    Ok(quote!(#item #monitor #pool))
}
