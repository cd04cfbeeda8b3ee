//! Conditional compilation. An attribute macro sees the `#[cfg]`s inside its item unevaluated, so
//! code that names a variant, a field or a parameter must repeat them.

use proc_macro2::TokenStream;
use quote::quote;
use syn::punctuated::Punctuated;
use syn::{Attribute, Meta, Token};

use crate::tokens;

/// The predicates that must all hold for something with these attributes to exist.
pub fn predicates(attributes: &[Attribute]) -> Vec<TokenStream> {
    attributes.iter().filter_map(|attribute| predicate(&attribute.meta)).collect()
}

/// A `#[cfg]` for each of the [`predicates`].
pub fn attributes(attributes: &[Attribute]) -> TokenStream {
    let predicates = predicates(attributes);
    quote!(#(#[cfg(#predicates)])*)
}

fn predicate(attribute: &Meta) -> Option<TokenStream> {
    let Meta::List(list) = attribute else { return None };
    let is_cfg = list.path.is_ident("cfg");
    if !is_cfg && !list.path.is_ident("cfg_attr") {
        return None;
    }
    let mut arguments = list.tokens.clone().into_iter();
    let condition: TokenStream =
        arguments.by_ref().take_while(|token| !tokens::is_punct(Some(token), ',')).collect();
    if is_cfg {
        return Some(condition);
    }
    let parser = Punctuated::<Meta, Token![,]>::parse_terminated;
    let applied = syn::parse::Parser::parse2(parser, arguments.collect()).ok()?;
    let inner: Vec<_> = applied.iter().filter_map(predicate).collect();
    if inner.is_empty() {
        return None;
    }
    Some(quote!(any(not(#condition), all(#(#inner),*))))
}
