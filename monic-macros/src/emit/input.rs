//! Generates input types, and makes types inputs.

use std::collections::HashMap;

use monic_automata::Atom;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::{Generics, Result};

use super::letter::{self, Values};
use super::{Generator, docs};
use crate::conditions::Condition;
use crate::names;
use crate::options::listed;
use crate::tokens::{generated_at, hidden_variable};

/// The bodies of an implementation of `Input`.
pub struct InputCode {
    /// An `Option` of a letter.
    pub letter: TokenStream,
    /// Empty unless there is a `prev`.
    pub recall: TokenStream,
    /// See [`letter::bools`].
    pub bools: Option<TokenStream>,
    /// Whether `letter` runs none of the user's code.
    pub is_pure: bool,
}

/// The struct or enum that a monitor takes when it has no item to take.
struct InputType {
    definition: TokenStream,
    /// An expression that packs `self`.
    letter: TokenStream,
    bools: Option<TokenStream>,
}

/// The propositions that a generated input computes itself. It has a `bool` field for each other.
pub type Computed<'a> = &'a HashMap<Atom, Condition>;

impl Generator<'_> {
    /// Makes the type `ident` an input.
    pub fn input_impl(&self, ident: &Ident, generics: &Generics, code: InputCode) -> TokenStream {
        let Self { monic, name, .. } = self;
        let InputCode { letter, recall, bools, is_pure } = code;
        let (parameters, arguments, bounds) = generics.split_for_impl();
        let compiled = quote!(<#name as #monic::__private::Compiled>);
        let mut more = TokenStream::new();
        if !recall.is_empty() {
            let (letter, state) = letter::recall_parameters();
            more.extend(quote! {
                #[inline(always)]
                fn recall(&self, #letter: &mut [::core::primitive::u8], #state: &mut #compiled::Raw) {
                    #recall
                }
            });
        }
        if is_pure && let Some(bools) = bools {
            more.extend(quote! {
                const HAS_BOOLS: ::core::primitive::bool = true;

                #[inline(always)]
                fn __monic_bit(&self, __bit: ::core::primitive::usize) -> ::core::primitive::bool {
                    match __bit { #bools }
                }
            });
        }
        if self.checked.options.keys.is_some() {
            more.extend(quote!(#monic::__private::with_pools! {
                #[inline]
                fn deliver_with_key(&self, __report: &#monic::Report, __caller: #monic::__private::Caller) {
                    #monic::__private::deliver_with_key::<#name>(self, __report, __caller);
                }
            }));
        }
        quote! {
            impl #parameters #monic::Input<#name> for #ident #arguments #bounds {
                const IS_PURE: ::core::primitive::bool = #is_pure;

                #[inline(always)]
                fn letter(&self) -> ::core::option::Option<#compiled::Letter> {
                    #letter
                }

                #more
            }
        }
    }

    /// The monitor, with a struct of propositions or an enum of events as its input.
    pub fn with_input_type(&self, computed: Computed) -> Result<TokenStream> {
        let input = names::input(self.name);
        let events = self.checked.events();
        let InputType { definition, letter, bools } = match events {
            Some(events) => self.events(&input, events, computed)?,
            None => self.propositions(&input, computed)?,
        };
        let code = InputCode {
            letter: quote!(::core::option::Option::Some(#letter)),
            recall: TokenStream::new(),
            bools,
            is_pure: computed.is_empty(),
        };
        let implementation = self.input_impl(&input, &Generics::default(), code);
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

    /// The propositions of `event` that are not `computed`, and their fields. They come in the
    /// order of their bits, so that packing can load several at once.
    fn fields(&self, event: usize, computed: Computed) -> Result<Vec<(&Atom, Ident)>> {
        let mut seen = std::collections::HashSet::new();
        let mut fields = Vec::new();
        for built in &self.checked.rules {
            let span = generated_at(built.rule.source.span());
            for (_, atom) in letter::propositions(built, event) {
                if !computed.contains_key(atom) && seen.insert(atom) {
                    fields.push((atom, names::field(atom, span)));
                }
            }
        }
        let idents: Vec<_> = fields.iter().map(|(_, field)| field.clone()).collect();
        let written: Vec<_> = fields.iter().map(|(atom, _)| atom.to_string()).collect();
        names::require_distinct(&idents, &written, "field")?;
        Ok(fields)
    }

    fn propositions(&self, input: &Ident, computed: Computed) -> Result<InputType> {
        let fields = self.fields(0, computed)?;
        let mut values = computed_values(computed);
        values.extend(fields.iter().map(|(atom, field)| (*atom, quote!(self.#field))));
        let bools = letter::bools(self.checked, &values);
        let letter = letter::letter(self.checked, 0, values, self.monic);

        let vis = self.vis;
        let declarations = fields.iter().map(|(atom, field)| declaration(atom, quote!(pub #field)));
        let definition = quote! {
            #[derive(::core::default::Default)]
            #vis struct #input { #(#declarations,)* }
        };
        Ok(InputType { definition, letter, bools })
    }

    fn events(&self, input: &Ident, events: &[String], computed: Computed) -> Result<InputType> {
        let variants = self.variants(events)?;
        let is_only_an_event = letter::is_only_an_event(self.checked);
        let mut declarations = Vec::new();
        let mut arms = Vec::new();
        for (number, (event, variant)) in events.iter().zip(&variants).enumerate() {
            let docs = format!("The event {}.", docs::code(event));
            let fields = if is_only_an_event { Vec::new() } else { self.fields(number, computed)? };
            let members = fields.iter().map(|(atom, field)| declaration(atom, quote!(#field)));
            let members = (!fields.is_empty()).then(|| quote!({ #(#members,)* }));
            declarations.push(quote!(#[doc = #docs] #variant #members));
            if !is_only_an_event {
                arms.push(self.arm(number, variant, &fields, computed));
            }
        }
        let letter = match letter::length(&self.checked.rules[0]) {
            _ if !is_only_an_event => quote!(match *self { #(#arms,)* }),
            0 => quote!([]),
            1 => quote!([*self as ::core::primitive::u8]),
            _ => quote!((*self as ::core::primitive::u16).to_le_bytes()),
        };
        let vis = self.vis;
        let definition = quote! {
            #[derive(::core::hash::Hash)]
            #vis enum #input { #(#declarations,)* }
        };
        Ok(InputType { definition, letter, bools: None })
    }

    fn variants(&self, events: &[String]) -> Result<Vec<Ident>> {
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
        Ok(variants)
    }

    /// The arm of a `match self` that packs one variant.
    fn arm(
        &self,
        event: usize,
        variant: &Ident,
        fields: &[(&Atom, Ident)],
        computed: Computed,
    ) -> TokenStream {
        let mut values = computed_values(computed);
        let rules = self.checked.rules.iter();
        let own: Vec<_> = rules.flat_map(|built| letter::propositions(built, event)).collect();
        values.retain(|atom, _| own.iter().any(|(_, other)| other == atom));
        let mut patterns = Vec::new();
        for (number, (atom, field)) in fields.iter().enumerate() {
            let binding = hidden_variable(&format!("__field{number}"));
            patterns.push(quote!(#field: #binding));
            values.insert(atom, quote!(#binding));
        }
        let letter = letter::letter(self.checked, event, values, self.monic);
        quote!(Self::#variant { #(#patterns),* } => #letter)
    }
}

fn computed_values(computed: Computed<'_>) -> Values<'_> {
    computed.iter().map(|(atom, condition)| (atom, condition.code.clone())).collect()
}

fn declaration(atom: &Atom, field: TokenStream) -> TokenStream {
    let docs = format!("Whether {} holds.", docs::code(&atom.label()));
    quote!(#[doc = #docs] #field: ::core::primitive::bool)
}
