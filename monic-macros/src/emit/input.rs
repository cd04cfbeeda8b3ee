//! Generates input types, and the code that packs an input into a letter.

use monic_automata::Alphabet;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::{Generics, Path, Result};

use super::{Generator, docs};
use crate::names;
use crate::options::listed;
use crate::tokens::generated_at;

/// `values` has an expression for each atom of the specification.
pub fn proposition_letter(
    alphabet: &Alphabet,
    values: &[TokenStream],
    monic: &Path,
) -> TokenStream {
    let bytes = in_bit_order(alphabet, values);
    let bytes = bytes.chunks(8).map(|bits| quote!(#monic::__private::pack([#(#bits),*])));
    quote!([#(#bytes),*])
}

pub fn event_letter(alphabet: &Alphabet, event: usize) -> TokenStream {
    let bytes = alphabet.letter(&[event]);
    quote!([#(#bytes),*])
}

fn in_bit_order<'a, T>(alphabet: &Alphabet, by_atom: &'a [T]) -> Vec<&'a T> {
    let mut sorted: Vec<_> = alphabet.positions().iter().zip(by_atom).collect();
    sorted.sort_by_key(|(position, _)| **position);
    sorted.into_iter().map(|(_, item)| item).collect()
}

impl Generator<'_> {
    /// Makes the type `ident` an input, whose `Option` of a letter is `body`.
    pub fn input_impl(
        &self,
        ident: &Ident,
        generics: &Generics,
        body: &TokenStream,
    ) -> TokenStream {
        let Self { monic, name, .. } = self;
        let (parameters, arguments, bounds) = generics.split_for_impl();
        let mut delivery = TokenStream::new();
        if self.checked.options.keys.is_some() {
            delivery = quote!(#monic::__private::with_pools! {
                #[inline]
                fn deliver_with_key(&self, __report: #monic::Report, __origin: #monic::__private::Origin) {
                    #monic::__private::deliver_with_key::<#name>(self, __report, __origin);
                }
            });
        }
        quote! {
            impl #parameters #monic::Input<#name> for #ident #arguments #bounds {
                #[inline(always)]
                fn letter(&self) -> ::core::option::Option<<#name as #monic::__private::Compiled>::Letter> {
                    #body
                }

                #delivery
            }
        }
    }

    /// The monitor, with a struct of propositions or an enum of events as its input.
    pub fn with_input_type(&self) -> Result<TokenStream> {
        let alphabet = self.checked.monitor.alphabet();
        let input = names::input(self.name);
        let InputType { definition, letter } =
            if alphabet.is_events() { self.events(&input)? } else { self.propositions(&input)? };
        let body = quote!(::core::option::Option::Some(#letter));
        let implementation = self.input_impl(&input, &Generics::default(), &body);
        let events = if alphabet.is_events() { alphabet.names() } else { &[] };
        let monitor = self.monitor(events, &implementation);
        let cfgs = self.cfgs();
        let docs = format!("One step of [`{}`].", self.name);
        Ok(quote! {
            #monitor

            #cfgs
            #[doc = #docs]
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq)]
            #[allow(clippy::all, clippy::pedantic)]
            #definition
        })
    }

    fn propositions(&self, input: &Ident) -> Result<InputType> {
        let alphabet = self.checked.monitor.alphabet();
        let atoms = self.checked.spec.atoms();
        let span = generated_at(self.checked.source.span());
        let fields: Vec<_> = atoms.iter().map(|(atom, _)| names::field(atom, span)).collect();
        let written: Vec<_> = atoms.iter().map(|(atom, _)| atom.to_string()).collect();
        names::require_distinct(&fields, &written, "field")?;
        let values: Vec<_> = fields.iter().map(|field| quote!(self.#field)).collect();
        let letter = proposition_letter(alphabet, &values, self.monic);

        // Declared in the order of their bits, so that packing can load several at once.
        let fields = in_bit_order(alphabet, &fields);
        let docs =
            alphabet.names().iter().map(|name| format!("Whether {} holds.", docs::code(name)));
        // Padded to a word, so that a loop over such inputs needs only one counter.
        let alignment = if fields.len() == 3 { quote!(#[repr(align(4))]) } else { quote!() };
        let vis = self.vis;
        let definition = quote! {
            #alignment
            #[derive(::core::default::Default)]
            #vis struct #input { #(#[doc = #docs] pub #fields: ::core::primitive::bool,)* }
        };
        Ok(InputType { definition, letter })
    }

    fn events(&self, input: &Ident) -> Result<InputType> {
        let alphabet = self.checked.monitor.alphabet();
        let listed = listed(&self.checked.options.events);
        let mut variants = Vec::new();
        for event in alphabet.names() {
            let place = match listed.iter().find(|name| name.text == *event) {
                Some(name) => generated_at(name.span),
                None => Span::call_site(),
            };
            variants.push(names::variant(event, place));
        }
        names::require_distinct(&variants, alphabet.names(), "variant")?;
        let docs = alphabet.names().iter().map(|event| format!("The event {}.", docs::code(event)));
        let letter = match alphabet.bits() {
            0 => event_letter(alphabet, 0),
            1..=8 => quote!([*self as ::core::primitive::u8]),
            _ => quote!((*self as ::core::primitive::u16).to_le_bytes()),
        };
        let vis = self.vis;
        let definition = quote! {
            #[derive(::core::hash::Hash)]
            #vis enum #input { #(#[doc = #docs] #variants,)* }
        };
        Ok(InputType { definition, letter })
    }
}

/// The struct or enum that a monitor takes when it has no item to take.
struct InputType {
    definition: TokenStream,
    /// An expression that packs `self`.
    letter: TokenStream,
}
