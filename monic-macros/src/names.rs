//! Rust names for propositions, events and generated types.

use std::collections::HashMap;

use monic_automata::{Atom, Operand, Relation, upper_camel_case};
use proc_macro2::{Ident, Span};
use quote::format_ident;
use syn::ext::IdentExt;
use syn::{Error, Result};

pub fn input(monitor: &Ident) -> Ident {
    format_ident!("{monitor}Input")
}

pub fn pool(monitor: &Ident) -> Ident {
    format_ident!("{monitor}Pool")
}

/// The default name for the monitor of an item.
pub fn monitor(item: &Ident) -> Ident {
    let name = item.unraw().to_string();
    let stem = if name.starts_with(char::is_uppercase) { name } else { upper_camel_case(&name) };
    identifier(&format!("{stem}Monitor"), item.span())
}

/// The static of an annotated function: `ThrottleMonitor` gives `THROTTLE_MONITOR`.
pub fn instance(monitor: &Ident) -> Ident {
    identifier(&snake_case(&monitor.unraw().to_string()).to_uppercase(), monitor.span())
}

/// A type's or variant's name with `_` between its words. The letters keep their case.
pub fn snake_case(camel_case: &str) -> String {
    let characters: Vec<_> = camel_case.chars().collect();
    let mut name = String::new();
    for (at, &character) in characters.iter().enumerate() {
        if at > 0 && character.is_uppercase() && !name.ends_with('_') {
            // In `HTTPGet`, only the `G` starts a word.
            let follows_capital = characters[at - 1].is_uppercase();
            let precedes_lower_case =
                characters.get(at + 1).is_some_and(|next| next.is_lowercase());
            if !follows_capital || precedes_lower_case {
                name.push('_');
            }
        }
        name.push(character);
    }
    name
}

/// An identifier as close to `word`, which holds only identifier characters, as Rust allows.
fn identifier(word: &str, span: Span) -> Ident {
    match word {
        "" => Ident::new("unnamed", span),
        "_" | "self" | "Self" | "super" | "crate" => Ident::new(&format!("{word}_"), span),
        _ if !word.starts_with(|c| c == '_' || unicode_ident::is_xid_start(c)) => {
            Ident::new(&format!("_{word}"), span)
        }
        // syn knows every keyword but the newest.
        _ if word == "gen" || syn::parse_str::<Ident>(word).is_err() => Ident::new_raw(word, span),
        _ => Ident::new(word, span),
    }
}

/// A name that is an identifier stays as it is; other text becomes its words in snake case.
pub fn field(atom: &Atom, span: Span) -> Ident {
    let text = match atom {
        Atom::Name(name) if name.chars().all(unicode_ident::is_xid_continue) => {
            return identifier(name, span);
        }
        Atom::Comparison(comparison) => {
            let relation = match comparison.relation {
                Relation::Equal => "eq",
                Relation::NotEqual => "ne",
                Relation::Less => "lt",
                Relation::LessOrEqual => "le",
                Relation::Greater => "gt",
                Relation::GreaterOrEqual => "ge",
            };
            format!("{} {relation} {}", in_words(&comparison.left), in_words(&comparison.right))
                .replace(" -", " minus ")
        }
        _ => atom.label(),
    };
    let text = text.to_lowercase();
    let words: Vec<_> = text
        .split(|c| !unicode_ident::is_xid_continue(c))
        .filter(|word| !word.is_empty())
        .collect();
    identifier(&words.join("_"), span)
}

/// An operand with its arithmetic spelt out, so that `a + b` and `a * b` get different names.
fn in_words(operand: &Operand) -> String {
    let mut text = operand.to_string();
    if let Operand::Text(_) | Operand::Character(_) = operand {
        return text;
    }
    for (sign, word) in [(" + ", " plus "), (" * ", " times "), (" / ", " over "), (" % ", " mod ")]
    {
        text = text.replace(sign, word);
    }
    text
}

pub fn variant(event: &str, span: Span) -> Ident {
    identifier(&upper_camel_case(event), span)
}

/// Refuses two `originals` that got the same identifier.
pub fn require_distinct(identifiers: &[Ident], originals: &[String], kind: &str) -> Result<()> {
    let mut seen = HashMap::new();
    for (identifier, original) in identifiers.iter().zip(originals) {
        if let Some(first) = seen.insert(identifier.to_string(), original) {
            let message = format!(
                "`{first}` and `{original}` would both become the {kind} `{identifier}`\n\
                 help: rename one of them"
            );
            return Err(Error::new(identifier.span(), message));
        }
    }
    Ok(())
}
