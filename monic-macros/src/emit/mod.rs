//! Generates a monitor type from a checked specification. Every kind of item shares this.
//!
//! Generated code allows no common lint of rustc's, because that is an error in a crate that forbids
//! the lint. Lints skip the macro's own tokens anyway.

mod docs;
mod holding;
mod input;
mod letter;
mod memory;
mod rules;
mod step;
mod table;

pub use input::InputCode;
pub use step::StepCode;

use std::fmt::Debug;

use monic_automata::MinimalMonitor;
use monic_runtime::__private::VERDICT_ORDER;
use monic_runtime::Monitorability;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Attribute, Path, Visibility};

use crate::cfg;
use crate::checked::{Checked, Warning};
use crate::options::Code;
use crate::tokens::generated_at;
use memory::MemoryCode;
use rules::RulesCode;

/// The monitor type to generate.
pub struct Generator<'a> {
    pub checked: &'a Checked<'a>,
    pub monic: &'a Path,
    pub name: &'a Ident,
    pub vis: &'a Visibility,
    /// The user's attributes for the type.
    pub attrs: &'a [Attribute],
}

impl Generator<'_> {
    /// The `#[cfg]`s that every generated item needs.
    pub fn cfgs(&self) -> TokenStream {
        cfg::attributes(self.attrs)
    }

    /// The type and its implementations, with `more` of them. A report names the step by its
    /// entry in `events`.
    pub fn monitor(&self, events: &[String], more: &TokenStream) -> TokenStream {
        let Self { checked, monic, name, vis, attrs } = self;
        let private = quote!(#monic::__private);
        let RulesCode { statics, integer, mut raw, mut start, mut items } =
            rules::code(checked, &private);
        let memory = self.memory();
        if let Some(MemoryCode { name, start: fresh, items: more, .. }) = &memory {
            raw = quote!(#private::WithMemory<#raw, #name>);
            start = quote!(#private::WithMemory { codes: #start, memory: #fresh });
            items.extend(more.clone());
        }
        if memory.is_some() || checked.rules.len() > 1 {
            items.extend(access_in_place());
        }
        let memory_definition = memory.as_ref().map(|memory| &memory.definition);
        let docs = docs::monitor(checked);
        let cfgs = self.cfgs();
        let name_text = name.to_string();
        let settings = self.settings();
        let constants = self.constants();
        let traits = self.std_traits(memory.as_ref());
        let warnings = checked.warnings.iter().map(warning);
        let source = checked.source_expression();
        let holding = self.holding(&integer, &raw);
        let mut markers = TokenStream::new();
        if checked.is_weavable() {
            markers.extend(quote!(impl #private::Weavable for #name {}));
        }
        if checked.is_finite() {
            markers.extend(quote!(impl #private::Finite for #name {}));
        }
        quote! {
            #(#attrs)*
            #[doc = #docs]
            #[derive(::core::clone::Clone, ::core::marker::Copy)]
            #[allow(clippy::module_name_repetitions)]
            #vis struct #name(#raw);

            #memory_definition

            #cfgs
            #[allow(long_running_const_eval, clippy::all, clippy::pedantic, clippy::nursery)]
            const _: () = {
                #statics

                impl #name {
                    /// A monitor that has seen no step.
                    #[inline]
                    #[must_use]
                    pub const fn new() -> Self {
                        Self(#start)
                    }
                }

                impl #private::Compiled for #name {
                    type Raw = #raw;
                    const NAME: &'static ::core::primitive::str = #name_text;
                    const SOURCE: &'static ::core::primitive::str = #source;
                    const EVENTS: &'static [&'static ::core::primitive::str] = &[#(#events),*];
                    #items
                    #settings

                    #[inline(always)]
                    fn from_raw(__raw: #raw) -> Self {
                        Self(__raw)
                    }

                    #[inline(always)]
                    fn into_raw(self) -> #raw {
                        self.0
                    }
                }

                impl #monic::Monitor for #name {
                    #constants
                }

                #holding
                #markers
                #traits
                #more
                #(#warnings)*
            };
        }
    }

    /// The constants of `Compiled` that differ from their defaults.
    fn settings(&self) -> TokenStream {
        let options = self.checked.options;
        let monic = self.monic;
        let mut settings = self.drop_settings();
        let interest = match (&options.on_violation, &options.on_satisfaction) {
            (Some(_), None) => Some(quote!(Violation)),
            (None, Some(_)) => Some(quote!(Satisfaction)),
            _ => None,
        };
        if let Some(interest) = interest {
            let ty = quote!(#monic::__private::Interest);
            settings.extend(quote!(const INTEREST: #ty = #ty::#interest;));
        }
        let has_handlers = options.on_violation.is_some() || options.on_satisfaction.is_some();
        if has_handlers && options.keys.is_some() {
            settings.extend(quote!(
                const HAS_KEYED_HANDLERS: ::core::primitive::bool = true;
            ));
        } else if has_handlers {
            let handlers = self.handlers();
            settings.extend(quote!(const HANDLERS: #monic::__private::Handlers<()> = #handlers;));
        }
        if let Some(Code(clock)) = &options.clock {
            let value =
                quote_spanned!(generated_at(clock.span())=> #monic::__private::clock(#clock));
            settings.extend(
                quote!(const CLOCK: ::core::option::Option<#monic::__private::Clock> = #value;),
            );
        }
        if options.debug_only {
            settings.extend(quote!(
                const WOVEN: ::core::primitive::bool = ::core::cfg!(debug_assertions);
            ));
        }
        settings
    }

    /// A value of the runtime's `Handlers`.
    pub fn handlers(&self) -> TokenStream {
        let options = self.checked.options;
        let monic = self.monic;
        let value = |option: &Option<Code>| match option {
            Some(Code(handler)) => {
                quote_spanned!(generated_at(handler.span())=> #monic::__private::handler(#handler))
            }
            None => quote!(::core::option::Option::None),
        };
        let on_violation = value(&options.on_violation);
        let on_satisfaction = value(&options.on_satisfaction);
        let on_limit = value(&options.on_limit);
        quote!(#monic::__private::Handlers {
            on_violation: #on_violation,
            on_satisfaction: #on_satisfaction,
            on_limit: #on_limit,
        })
    }

    /// The per-state slices are computed from a few numbers, and only if the program uses them.
    fn constants(&self) -> TokenStream {
        let monic = self.monic;
        let class = self.checked.class();
        let (count, non_monitorable) = match &self.checked.rules[..] {
            [only] => (only.monitor.verdicts().len(), non_monitorable_bits(&only.monitor)),
            // A set has a state for each verdict, of which the first four are undecided.
            _ if class == Monitorability::NonMonitorable => (VERDICT_ORDER.len(), vec![0b1111]),
            _ => (VERDICT_ORDER.len(), Vec::new()),
        };
        let class = variant_name(class);
        let non_monitorable = Literal::byte_string(&non_monitorable);
        let states = quote!(<Self as #monic::__private::Compiled>::TABLE.states);
        quote! {
            const MONITORABILITY: #monic::Monitorability = #monic::Monitorability::#class;
            const VERDICTS: &'static [#monic::Verdict] = &#states.verdicts::<#count>();
            const WEAK_MONITORABILITY: &'static [#monic::Monitorability] = &#states.classes::<#count>(b"");
            const STATE_MONITORABILITY: &'static [#monic::Monitorability] = &#states.classes::<#count>(#non_monitorable);
        }
    }

    /// Not derived, because equal states may be stored with different stray bits.
    fn std_traits(&self, memory: Option<&MemoryCode>) -> TokenStream {
        let Self { monic, name, .. } = self;
        let same_memory = memory.map(|MemoryCode { same, .. }| {
            quote!(&& { let __a = &self.0.memory; let __b = &__other.0.memory; #same })
        });
        quote! {
            impl ::core::default::Default for #name {
                #[inline]
                fn default() -> Self {
                    Self::new()
                }
            }

            impl ::core::fmt::Debug for #name {
                #[inline]
                fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    #monic::__private::debug(self, __f)
                }
            }

            impl ::core::cmp::PartialEq for #name {
                #[inline]
                fn eq(&self, __other: &Self) -> ::core::primitive::bool {
                    #monic::__private::same(self, __other) #same_memory
                }
            }

            impl ::core::cmp::Eq for #name {}

            impl ::core::hash::Hash for #name {
                #[inline]
                fn hash<__H: ::core::hash::Hasher>(&self, __hasher: &mut __H) {
                    #monic::__private::hash(self, __hasher);
                }
            }
        }
    }
}

/// Items of `Compiled` that spare a step the copy of the state. A memory may be large, and a copied
/// array of small states is packed into one register and out again on each step.
fn access_in_place() -> TokenStream {
    quote! {
        #[inline(always)]
        fn view<__R>(&self, __look: impl ::core::ops::FnOnce(&Self::Raw) -> __R) -> __R {
            __look(&self.0)
        }

        #[inline(always)]
        fn update<__R>(&mut self, __change: impl ::core::ops::FnOnce(&mut Self::Raw) -> __R) -> __R {
            __change(&mut self.0)
        }
    }
}

/// A bit for each state that is not monitorable; empty if there is none.
fn non_monitorable_bits(monitor: &MinimalMonitor) -> Vec<u8> {
    if monitor.is_monitorable() {
        return Vec::new();
    }
    let classes = monitor.state_monitorability();
    let mut bits = vec![0; classes.len().div_ceil(8)];
    for (state, class) in classes.iter().enumerate() {
        if *class == Monitorability::NonMonitorable {
            bits[state / 8] |= 1 << (state % 8);
        }
    }
    bits
}

/// The name of a variant without fields, by its derived `Debug`.
fn variant_name(variant: impl Debug) -> Ident {
    Ident::new(&format!("{variant:?}"), Span::call_site())
}

/// Stable Rust lets a macro warn only by using something deprecated.
fn warning(Warning { lint, span, message }: &Warning) -> TokenStream {
    let declared = Ident::new(lint.name(), Span::call_site());
    let used = Ident::new(lint.name(), *span);
    quote! {
        const _: () = {
            #[deprecated(note = #message)]
            const #declared: () = ();
            #used
        };
    }
}
