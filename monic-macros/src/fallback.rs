//! What a failed macro leaves behind, so that one mistake gives one error.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::{Error, Meta, Visibility};

use crate::options::FromOption;
use crate::{names, tokens};

/// A type with a single error inside it. rustc keeps quiet about every use of such a type.
pub fn erroneous_type(error: Error) -> TokenStream {
    let error = error.into_compile_error();
    quote!(<[(); #error] as ::core::iter::IntoIterator>::IntoIter)
}

/// The error, and stand-ins for the items that a monitor would have had.
pub fn stand_ins(
    error: Error,
    cfgs: &TokenStream,
    vis: &Visibility,
    monitor: &Ident,
) -> TokenStream {
    let mut errors = error.into_iter();
    let erroneous = errors.next().map(erroneous_type);
    let further = errors.map(Error::into_compile_error);
    let input = names::input(monitor);
    let pool = names::pool(monitor);
    let instance = names::instance(monitor);
    // In a module of their own and imported by a glob, they give way to the user's items.
    let module = Ident::new(&format!("__monic_{input}"), Span::call_site());
    quote! {
        #cfgs
        #[allow(warnings)]
        #[doc(hidden)]
        mod #module {
            pub type #monitor = #erroneous;
            pub type #input = #monitor;
            pub type #pool = #monitor;
            pub static #instance: #monitor = #monitor::new();
            #(#further)*
        }
        #cfgs
        #[allow(warnings)]
        #vis use #module::*;
    }
}

/// The item as it was, so that editors keep working on it.
pub fn keep(error: &Error, item: &TokenStream) -> TokenStream {
    let error = error.to_compile_error();
    quote!(#error #item)
}

/// An option among some that may not parse.
pub fn find_option(options: &TokenStream, wanted: &str) -> Option<Meta> {
    let trees: Vec<_> = options.clone().into_iter().collect();
    for entry in trees.split(|tree| tokens::is_punct(Some(tree), ',')) {
        if let Ok(option) = syn::parse2::<Meta>(entry.iter().cloned().collect())
            && option.path().is_ident(wanted)
        {
            return Some(option);
        }
    }
    None
}

/// The value of such an option, if that is one identifier.
pub fn written(options: &TokenStream, name: &str) -> Option<Ident> {
    Ident::read(name, &find_option(options, name)?).ok()
}
