//! Generates input types, and makes types inputs.

use std::collections::HashMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::{Generics, Result};

use super::letter::{self, event_letter, proposition_letter};
use super::{Generator, docs};
use crate::names;
use crate::options::listed;
use crate::tokens::generated_at;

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
                fn deliver_with_key(&self, __report: &#monic::Report, __caller: #monic::__private::Caller) {
                    #monic::__private::deliver_with_key::<#name>(self, __report, __caller);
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
        let input = names::input(self.name);
        let events = self.checked.events();
        let InputType { definition, letter } = match events {
            Some(events) => self.events(&input, events)?,
            None => self.propositions(&input)?,
        };
        let body = quote!(::core::option::Option::Some(#letter));
        let implementation = self.input_impl(&input, &Generics::default(), &body);
        let monitor = self.monitor(events.unwrap_or_default(), &implementation);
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
        let mentions = self.checked.mentions();
        let mut fields = Vec::new();
        for mention in &mentions {
            fields.push(names::field(mention.atom, generated_at(mention.rule.source.span())));
        }
        let written: Vec<_> = mentions.iter().map(|mention| mention.atom.to_string()).collect();
        names::require_distinct(&fields, &written, "field")?;
        let values: Vec<_> = fields.iter().map(|field| quote!(self.#field)).collect();
        let letter = proposition_letter(self.checked, &values, self.monic);

        // Declared in the order of their bits, so that packing can load several at once.
        let mut undeclared: HashMap<_, _> =
            mentions.iter().map(|mention| mention.atom).zip(&fields).collect();
        let mut declarations = Vec::new();
        for atom in self.checked.rules.iter().flat_map(letter::in_bit_order) {
            if let Some(field) = undeclared.remove(atom) {
                let docs = format!("Whether {} holds.", docs::code(&atom.label()));
                declarations.push(quote!(#[doc = #docs] pub #field: ::core::primitive::bool));
            }
        }
        // Padded to a word, so that a loop over such inputs needs only one counter.
        let alignment = if fields.len() == 3 { quote!(#[repr(align(4))]) } else { quote!() };
        let vis = self.vis;
        let definition = quote! {
            #alignment
            #[derive(::core::default::Default)]
            #vis struct #input { #(#declarations,)* }
        };
        Ok(InputType { definition, letter })
    }

    fn events(&self, input: &Ident, events: &[String]) -> Result<InputType> {
        let listed = listed(&self.checked.options.events);
        let mut variants = Vec::new();
        for event in events {
            let place = match listed.iter().find(|name| name.text == *event) {
                Some(name) => generated_at(name.span),
                None => Span::call_site(),
            };
            variants.push(names::variant(event, place));
        }
        names::require_distinct(&variants, events, "variant")?;
        let docs = events.iter().map(|event| format!("The event {}.", docs::code(event)));
        let letter = match letter::length(&self.checked.rules[0]) {
            0 => event_letter(self.checked, 0),
            1 => quote!([*self as ::core::primitive::u8]),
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
