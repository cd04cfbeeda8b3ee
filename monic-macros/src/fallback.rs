//! What a failed macro leaves behind, so that one mistake gives one error.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::{Error, Visibility};

use crate::{names, tokens};

/// The error, and stand-ins for the items that a monitor would have had.
///
/// The error stands inside a type. That makes the type erroneous, and rustc keeps quiet about
/// every use of such a type.
pub fn stand_ins(
    error: Error,
    cfgs: &TokenStream,
    vis: &Visibility,
    monitor: &Ident,
) -> TokenStream {
    let mut errors = error.into_iter().map(Error::into_compile_error);
    let first = errors.next();
    let (input, pool, instance) =
        (names::input(monitor), names::pool(monitor), names::instance(monitor));
    // In a module of their own and imported by a glob, they give way to the user's items.
    let module = Ident::new(&format!("__monic_{}", names::input(monitor)), Span::call_site());
    quote_spanned! {Span::call_site()=>
        #cfgs
        #[allow(warnings)]
        #[doc(hidden)]
        mod #module {
            pub type #monitor = <[(); #first] as ::core::iter::IntoIterator>::IntoIter;
            pub type #input = #monitor;
            pub type #pool = #monitor;
            pub static #instance: #monitor = #monitor::new();
            #(#errors)*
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

/// The value of an option, if that is one identifier, among options that may not parse.
pub fn written(options: &TokenStream, option: &str) -> Option<Ident> {
    let trees: Vec<_> = options.clone().into_iter().collect();
    trees.split(|tree| tokens::is_punct(Some(tree), ',')).find_map(|entry| match entry {
        [TokenTree::Ident(name), _, value] if name == option => {
            syn::parse2(value.clone().into()).ok()
        }
        _ => None,
    })
}
