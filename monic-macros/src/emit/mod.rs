//! Generates a monitor type from a checked specification. Every kind of item shares this.

mod docs;
mod input;
mod table;

pub use input::{event_letter, proposition_letter};

use monic_automata::Encoding;
use monic_runtime::__private::Width;
use monic_runtime::Monitorability;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Attribute, Path, Visibility};

use crate::checked::Checked;
use crate::options::Code;
use crate::tokens::{self, generated_at};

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
        tokens::cfgs(self.attrs)
    }

    /// The type and its implementations, with `more` of them. A report names the step by its
    /// entry in `events`.
    pub fn monitor(&self, events: &[String], more: &TokenStream) -> TokenStream {
        let Self { checked, monic, name, vis, attrs } = self;
        let private = quote!(#monic::__private);
        let encoding = Encoding::new(&checked.monitor);
        let (statics, table) = table::table(&encoding, &private);
        let start = Literal::u32_unsuffixed(encoding.with_table(|table| table.states.start().0));
        let raw = match encoding.state_width() {
            Width::U8 => quote!(::core::primitive::u8),
            Width::U16 => quote!(::core::primitive::u16),
            Width::U32 => quote!(::core::primitive::u32),
        };
        let letter_bytes = checked.monitor.alphabet().bits().div_ceil(8);
        let (docs, cfgs, name_text) = (docs::monitor(checked), self.cfgs(), name.to_string());
        let (settings, constants, traits, warnings) =
            (self.settings(), self.constants(), self.std_traits(), self.warnings());
        let source = checked.source.expression();
        let weavable = checked.is_weavable().then(|| quote!(impl #private::Weavable for #name {}));
        quote! {
            #(#attrs)*
            #[doc = #docs]
            #[derive(::core::clone::Clone, ::core::marker::Copy)]
            #[allow(dead_code, unreachable_pub, clippy::module_name_repetitions)]
            #vis struct #name(#raw);

            #cfgs
            #[allow(dead_code, unreachable_pub, unused_qualifications, long_running_const_eval, clippy::all, clippy::pedantic, clippy::nursery)]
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
                    type Letter = [::core::primitive::u8; #letter_bytes];
                    const NAME: &'static ::core::primitive::str = #name_text;
                    const SOURCE: &'static ::core::primitive::str = #source;
                    const TABLE: #private::Table<'static> = #table;
                    const EVENTS: &'static [&'static ::core::primitive::str] = &[#(#events),*];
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

                #weavable
                #traits
                #more
                #warnings
            };
        }
    }

    /// The constants of `Compiled` that differ from their defaults.
    fn settings(&self) -> TokenStream {
        let (options, monic) = (self.checked.options, self.monic);
        let mut settings = TokenStream::new();
        let interest = match (&options.on_violation, &options.on_satisfaction) {
            (Some(_), None) => Some(quote!(Violation)),
            (None, Some(_)) => Some(quote!(Satisfaction)),
            _ => None,
        };
        settings.extend(interest.map(|interest| quote!(const INTEREST: #monic::__private::Interest = #monic::__private::Interest::#interest;)));
        let has_handlers = options.on_violation.is_some() || options.on_satisfaction.is_some();
        if has_handlers && options.keys.is_some() {
            settings.extend(quote!(
                const HAS_KEYED_HANDLERS: ::core::primitive::bool = true;
            ));
        } else if has_handlers {
            let handlers = self.handlers();
            settings.extend(quote!(const HANDLERS: #monic::__private::Handlers<()> = #handlers;));
        }
        if options.debug_only.is_present() {
            settings.extend(quote!(
                const WOVEN: ::core::primitive::bool = ::core::cfg!(debug_assertions);
            ));
        }
        settings
    }

    /// A value of the runtime's `Handlers`.
    pub fn handlers(&self) -> TokenStream {
        let (options, monic) = (self.checked.options, self.monic);
        let [on_violation, on_satisfaction, on_limit] = [
            &options.on_violation,
            &options.on_satisfaction,
            &options.on_limit,
        ]
        .map(|handler| match handler {
            Some(Code(handler)) => {
                quote_spanned!(generated_at(handler.span())=> #monic::__private::handler(#handler))
            }
            None => quote!(::core::option::Option::None),
        });
        quote!(#monic::__private::Handlers { on_violation: #on_violation, on_satisfaction: #on_satisfaction, on_limit: #on_limit })
    }

    /// The per-state slices are computed from a few numbers, and only if the program uses them.
    fn constants(&self) -> TokenStream {
        let (monitor, monic) = (&self.checked.monitor, self.monic);
        let count = monitor.verdicts().len();
        let class = format_ident!("{}", format!("{:?}", monitor.monitorability()));
        let mut non_monitorable =
            vec![0u8; if monitor.is_monitorable() { 0 } else { count.div_ceil(8) }];
        for (state, _) in monitor
            .state_monitorability()
            .iter()
            .enumerate()
            .filter(|(_, class)| **class == Monitorability::NonMonitorable)
        {
            non_monitorable[state / 8] |= 1 << (state % 8);
        }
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
    fn std_traits(&self) -> TokenStream {
        let Self { monic, name, .. } = self;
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
                    #monic::Monitor::state(self) == #monic::Monitor::state(__other)
                }
            }

            impl ::core::cmp::Eq for #name {}

            impl ::core::hash::Hash for #name {
                #[inline]
                fn hash<__H: ::core::hash::Hasher>(&self, __hasher: &mut __H) {
                    __hasher.write_usize(#monic::Monitor::state(self));
                }
            }
        }
    }

    /// Stable Rust lets a macro warn only by using something deprecated.
    fn warnings(&self) -> TokenStream {
        let source = &self.checked.source;
        let warning = |finding: &monic_automata::lint::Finding| {
            let (lint, note) = (
                Ident::new(finding.lint.name(), source.span()),
                source.message(&finding.diagnostic),
            );
            quote! {
                const _: () = {
                    #[deprecated(note = #note)]
                    #[allow(non_upper_case_globals)]
                    const #lint: () = ();
                    #lint
                };
            }
        };
        self.checked.warnings.iter().map(warning).collect()
    }
}
