//! Generates the code that packs a step into a letter.
//!
//! Over events, all rules read one letter. Over propositions, each rule has its own order of bits,
//! and their letters stand one after another.

use std::collections::HashMap;

use monic_automata::Atom;
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::Path;

use crate::checked::{Built, Checked};

/// The bytes of a rule's letter.
pub fn length(built: &Built) -> usize {
    built.monitor.alphabet().bits().div_ceil(8)
}

/// Where each rule's letter starts, and the length of the whole.
pub fn offsets(checked: &Checked) -> (Vec<usize>, usize) {
    if checked.events().is_some() {
        return (vec![0; checked.rules.len()], length(&checked.rules[0]));
    }
    let mut offsets = Vec::new();
    let mut end = 0;
    for built in &checked.rules {
        offsets.push(end);
        end += length(built);
    }
    (offsets, end)
}

/// A rule's atoms, in the order of their bits.
pub fn in_bit_order(built: &Built) -> Vec<&Atom> {
    let atoms = built.rule.spec().atoms().iter().map(|(atom, _)| atom);
    let mut sorted: Vec<_> = built.monitor.alphabet().positions().iter().zip(atoms).collect();
    sorted.sort_by_key(|(position, _)| **position);
    sorted.into_iter().map(|(_, atom)| atom).collect()
}

/// `values` has an expression for each of [`Checked::mentions`]. Each is evaluated once.
pub fn proposition_letter(checked: &Checked, values: &[TokenStream], monic: &Path) -> TokenStream {
    let mut bindings = TokenStream::new();
    let mut by_atom = HashMap::new();
    for (number, (mention, value)) in checked.mentions().iter().zip(values).enumerate() {
        if checked.rules.len() == 1 {
            by_atom.insert(mention.atom, value.clone());
        } else {
            let variable = format_ident!("__holds{number}", span = Span::mixed_site());
            bindings.extend(quote!(let #variable: ::core::primitive::bool = #value;));
            by_atom.insert(mention.atom, quote!(#variable));
        }
    }
    let mut bytes = Vec::new();
    for built in &checked.rules {
        for atoms in in_bit_order(built).chunks(8) {
            let bits = atoms.iter().map(|atom| &by_atom[atom]);
            bytes.push(quote!(#monic::__private::pack([#(#bits),*])));
        }
    }
    if bindings.is_empty() { quote!([#(#bytes),*]) } else { quote!({ #bindings [#(#bytes),*] }) }
}

pub fn event_letter(checked: &Checked, event: usize) -> TokenStream {
    let bytes = checked.rules[0].monitor.alphabet().letter(&[event]);
    quote!([#(#bytes),*])
}
