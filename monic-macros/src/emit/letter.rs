//! Generates the code that packs a step into a letter.
//!
//! Where there are only events, all rules read one letter. Otherwise each rule has its own bits,
//! and their letters stand one after another.

use std::collections::HashMap;

use monic_automata::Atom;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::Path;

use crate::checked::{Built, Checked, Recalled};
use crate::conditions::{self, Scope};
use crate::tokens::hidden_variable;

/// The bytes of a rule's letter.
pub fn length(built: &Built) -> usize {
    built.monitor.alphabet().bits().div_ceil(8)
}

/// Whether a letter is no more than the number of an event.
pub fn is_only_an_event(checked: &Checked) -> bool {
    let alphabets = || checked.rules.iter().map(|built| built.monitor.alphabet());
    alphabets().all(|alphabet| alphabet.is_events() && !alphabet.has_data())
}

/// Where each rule's letter starts, and the length of the whole.
pub fn offsets(checked: &Checked) -> (Vec<usize>, usize) {
    if is_only_an_event(checked) {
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

/// The propositions in a rule's letter of `event`, each with its bit, in the order of those.
/// Without events, `event` is zero.
pub fn propositions(built: &Built, event: usize) -> Vec<(usize, &Atom)> {
    let alphabet = built.monitor.alphabet();
    let mut bits = Vec::new();
    for ((atom, _), &position) in built.rule.spec().atoms().iter().zip(alphabet.positions()) {
        let bit =
            if alphabet.is_events() { alphabet.bit_in(event, position) } else { Some(position) };
        bits.extend(bit.map(|bit| (bit, atom)));
    }
    bits.sort_by_key(|(bit, _)| *bit);
    bits
}

/// The truth of some propositions, as `bool` expressions.
pub type Values<'a> = HashMap<&'a Atom, TokenStream>;

/// The letter of `event`. Each of the `values` is evaluated once; other propositions are left false.
pub fn letter(checked: &Checked, event: usize, mut values: Values, monic: &Path) -> TokenStream {
    if is_only_an_event(checked) {
        let bytes = checked.rules[0].monitor.alphabet().letter(&[event]);
        return quote!([#(#bytes),*]);
    }
    let bindings =
        if checked.rules.len() > 1 { bind_once(checked, &mut values) } else { TokenStream::new() };
    let mut bytes = Vec::new();
    for built in &checked.rules {
        let alphabet = built.monitor.alphabet();
        let step = if alphabet.is_events() { vec![event] } else { Vec::new() };
        let constants = alphabet.letter(&step);
        let mut parts = vec![Vec::new(); constants.len()];
        for (bit, atom) in propositions(built, event) {
            if let Some(value) = values.get(atom) {
                parts[bit / 8].push((bit % 8, value));
            }
        }
        for (constant, bits) in constants.into_iter().zip(parts) {
            bytes.push(byte(constant, &bits, monic));
        }
    }
    if bindings.is_empty() { quote!([#(#bytes),*]) } else { quote!({ #bindings [#(#bytes),*] }) }
}

/// The arms of a `match` on a bit of the letter, for one rule with up to four propositions.
pub fn bools(checked: &Checked, values: &Values) -> Option<TokenStream> {
    let [built] = &checked.rules[..] else { return None };
    let alphabet = built.monitor.alphabet();
    if alphabet.is_events() || checked.has_memory() || alphabet.bits() > 4 {
        return None;
    }
    let mut arms = Vec::new();
    for (bit, atom) in propositions(built, 0) {
        if let Some(value) = values.get(atom) {
            arms.push(quote!(#bit => #value,));
        }
    }
    Some(quote!(#(#arms)* _ => false))
}

fn byte(constant: u8, bits: &[(usize, &TokenStream)], monic: &Path) -> TokenStream {
    let is_dense = bits.iter().enumerate().all(|(position, (bit, _))| position == *bit);
    let values = bits.iter().map(|(_, value)| value);
    if constant == 0 && is_dense && !bits.is_empty() {
        return quote!(#monic::__private::pack([#(#values),*]));
    }
    let places = bits.iter().map(|(bit, _)| bit);
    quote!(#constant #(| #monic::__private::placed(#values, #places))*)
}

/// Statements that put the `values` in variables, in the order in which they are written.
fn bind_once(checked: &Checked, values: &mut Values) -> TokenStream {
    let mut bindings = TokenStream::new();
    for (number, mention) in checked.mentions().iter().enumerate() {
        if let Some(value) = values.get_mut(mention.atom) {
            let variable = hidden_variable(&format!("__holds{number}"));
            bindings.extend(quote!(let #variable: ::core::primitive::bool = #value;));
            *value = variable.into_token_stream();
        }
    }
    bindings
}

/// The variables for the letter and the state in the code that recalls.
pub fn recall_parameters() -> (Ident, Ident) {
    (hidden_variable("__letter"), conditions::state())
}

/// Statements that write the `values`, which have a `prev`, into the letter of `event`, and then
/// remember that step's variables.
pub fn recall(
    checked: &Checked,
    event: usize,
    mut values: Values,
    (scope, recalled): (&Scope, &[Recalled]),
    monic: &Path,
) -> TokenStream {
    let (letter, _) = recall_parameters();
    let mut code = bind_once(checked, &mut values);
    let (offsets, _) = offsets(checked);
    for (built, offset) in checked.rules.iter().zip(offsets) {
        for (bit, atom) in propositions(built, event) {
            if let Some(value) = values.get(atom) {
                let bit = 8 * offset + bit;
                code.extend(quote!(#monic::__private::set_bit(#letter, #bit, #value);));
            }
        }
    }
    for remembered in recalled {
        if let Some(variable) = scope.find(&remembered.name) {
            let place = remembered.place();
            let value = variable.code(checked.rules[0].rule.source.span());
            code.extend(quote!(#place = ::core::option::Option::Some(#value);));
        }
    }
    code
}
