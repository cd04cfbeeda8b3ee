//! The code of one step.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::{Path, ReceiverKind, Signature, Type};

use crate::tokens::{self, generated_at, hidden_variable};

/// One step of whatever holds a monitor.
pub struct Step {
    pub holder: TokenStream,
    pub access: Access,
    pub event: TokenStream,
    pub when: Option<TokenStream>,
    /// Where an unsuitable holder is reported.
    pub place: Span,
}

/// How the code reaches a holder.
#[derive(Clone, Copy)]
pub enum Access {
    /// Certainly through a shared reference, so a plain monitor will not do.
    Shared,
    /// Mutably, as far as the macro can tell.
    Exclusive,
}

impl Access {
    /// To the fields of `self`.
    pub fn to_self(sig: &Signature) -> Self {
        match sig.receiver().map(|receiver| &receiver.kind) {
            Some(ReceiverKind::Reference(_, _, None)) => Self::Shared,
            Some(ReceiverKind::Typed(_, pointer)) => Self::through(pointer),
            _ => Self::Exclusive,
        }
    }

    /// To the fields of the object in `ty`.
    fn through(ty: &Type) -> Self {
        let is_counted = tokens::mentions(ty, "Rc") || tokens::mentions(ty, "Arc");
        let is_shared_reference = tokens::has_punct(ty, '&') && !tokens::mentions(ty, "mut");
        if is_counted || is_shared_reference { Self::Shared } else { Self::Exclusive }
    }
}

/// The variable that holds the location for reports.
pub(super) fn caller() -> Ident {
    super::entry_variable("caller")
}

impl Step {
    /// A block. Method lookup picks the trait that suits the holder.
    pub fn code(&self, monic: &Path) -> TokenStream {
        let Self { holder, access, event, when, place } = self;
        let value = hidden_variable("__event");
        let caller = caller();
        let observe = Ident::new("__monic_observe", generated_at(*place));
        // The event comes first, because it may read what the call borrows mutably.
        let mut call = quote!(match (#event) { #value => #holder.#observe(#value, #caller) });
        if let Some(when) = when {
            call = quote!(if (#when) { #call });
        }
        let for_plain_monitors = match access {
            Access::Shared => quote!(ObserveWithoutHolder),
            Access::Exclusive => quote!(ObserveMut),
        };
        quote!({
            use #monic::__private::{Observe as _, #for_plain_monitors as _};
            #call
        })
    }
}
