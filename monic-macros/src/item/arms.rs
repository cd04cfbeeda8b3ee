//! Naming and matching an enum's variants.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{ItemEnum, Result, Variant};

use crate::options::Name;
use crate::tokens;

pub(super) fn text(variant: &Variant) -> String {
    Name::of(&variant.ident).text
}

/// The variants that an option lists, as they are declared.
pub(super) fn named_variants(names: &[Name], variants: &[String]) -> Result<Vec<String>> {
    names
        .iter()
        .map(|name| Ok(variants[name.among(variants, "variant", "variants")?].clone()))
        .collect()
}

/// A `match self`. For each variant, `arm` gives the fields to bind, each with a comma, and the value.
pub(super) fn match_variants(
    item: &ItemEnum,
    arm: impl Fn(&Variant) -> (TokenStream, TokenStream),
) -> TokenStream {
    let arms = item.variants.iter().map(|variant| {
        let (cfgs, ident, (bindings, value)) =
            (tokens::cfgs(&variant.attrs), &variant.ident, arm(variant));
        quote!(#cfgs #[allow(deprecated)] Self::#ident { #bindings .. } => #value,)
    });
    quote!(match *self { #(#arms)* })
}
