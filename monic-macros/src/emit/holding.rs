//! Generates what `Watch` and the pools need to know: the history, and whether runs end.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::Generator;
use crate::tokens::generated_at;

/// The history of a `Watch` in a debug build, unless the option says otherwise.
const DEBUG_HISTORY: usize = 4;

impl Generator<'_> {
    /// The implementation of `Holding`, where `integer` holds one rule's state and `raw` all of it.
    pub(super) fn holding(&self, integer: &TokenStream, raw: &TokenStream) -> TokenStream {
        let Self { checked, monic, name, .. } = self;
        let private = quote!(#monic::__private);
        let rules = checked.rules.len();
        let owed = checked.obligation_counts().max().unwrap_or(0);
        let trails = |length: usize| match length {
            0 => quote!(()),
            _ => quote!([#private::Trail<#private::Call, #length, #owed>; #rules]),
        };
        let watched = |length| {
            let history = trails(length);
            if checked.has_memory() {
                quote!(#private::Locked<#raw, #history>)
            } else {
                quote!(#private::Watched<#integer, #rules, #history>)
            }
        };

        let history = checked.options.history.map(|length| length.value);
        let in_debug = watched(history.unwrap_or(DEBUG_HISTORY));
        let in_release = if checked.options.debug_only {
            quote!(#private::Unwatched)
        } else {
            watched(history.unwrap_or(0))
        };
        // A report of a layer must name a `tracing` call, even if time or the end decides.
        let least = usize::from(checked.options.tracing);
        let mut pooled = trails(history.unwrap_or(least));
        let queues: usize = if checked.is_timed() { checked.obligation_counts().sum() } else { 0 };
        let tickets = if queues == 0 {
            quote!(#private::NoTickets)
        } else {
            quote!([#private::Ticket; #queues])
        };
        if checked.is_finite() || checked.has_keyless_event {
            pooled = quote!(#private::Numbered<#pooled, #tickets>);
        } else if queues > 0 {
            pooled = quote!(#private::Filed<#pooled, 0, #tickets>);
        }
        let limit = self.history_limit();
        quote! {
            impl #private::Holding for #name {
                #[cfg(debug_assertions)]
                type Watched = #in_debug;
                #[cfg(not(debug_assertions))]
                type Watched = #in_release;
                type Pooled = #pooled;
            }

            #limit
        }
    }

    /// The limit depends on the runtime's features, which only the user's build knows.
    fn history_limit(&self) -> TokenStream {
        let Some(history) = self.checked.options.history else { return TokenStream::new() };
        let monic = self.monic;
        let length = history.value;
        quote_spanned! {generated_at(history.span)=>
            const _: () = ::core::assert!(
                #length <= #monic::__private::MAX_HISTORY,
                "a history has at most 1,024 steps, or 16 without monic's feature `alloc`"
            );
        }
    }

    /// The items of `Compiled` by which a dropped `Watch` reports.
    pub(super) fn drop_settings(&self) -> TokenStream {
        if !self.checked.is_finite() && !self.checked.is_timed() {
            return TokenStream::new();
        }
        let monic = self.monic;
        quote! {
            const DECLARATION: #monic::__private::Call = #monic::__private::Call::caller();

            #[inline]
            fn is_unwinding() -> ::core::primitive::bool {
                #monic::__private::is_unwinding!()
            }
        }
    }
}
