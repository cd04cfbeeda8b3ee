//! Naming and matching an enum's variants.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{ItemEnum, Result, Variant};

use super::is_deprecated;
use crate::cfg;
use crate::options::Name;

/// The name of a variant as an event.
pub(super) fn event_name(variant: &Variant) -> String {
    Name::of(&variant.ident).text
}

/// The variants that an option lists, as they are declared.
pub(super) fn named_variants(names: &[Name], variants: &[String]) -> Result<Vec<String>> {
    let mut named = Vec::new();
    for name in names {
        let position = name.among(variants, "variant", "variants")?;
        named.push(variants[position].clone());
    }
    Ok(named)
}

/// What [`match_variants`] does with one variant.
pub(super) struct Arm {
    /// Patterns for the fields that `value` needs.
    pub fields: Vec<TokenStream>,
    pub value: TokenStream,
}

impl Arm {
    pub fn without_fields(value: TokenStream) -> Self {
        Self { fields: Vec::new(), value }
    }
}

/// The attribute for code that names `variant`: only where it is needed, because a crate may
/// forbid the lint.
pub(super) fn allow_deprecated(item: &ItemEnum, variant: &Variant) -> TokenStream {
    let is_needed = is_deprecated(&item.attrs)
        || is_deprecated(&variant.attrs)
        || variant.fields.iter().any(|field| is_deprecated(&field.attrs));
    if is_needed { quote!(#[allow(deprecated)]) } else { TokenStream::new() }
}

/// A `match self`.
pub(super) fn match_variants(item: &ItemEnum, arm: impl Fn(&Variant) -> Arm) -> TokenStream {
    let mut arms = TokenStream::new();
    for variant in &item.variants {
        arms.extend(cfg::attributes(&variant.attrs));
        arms.extend(allow_deprecated(item, variant));
        let ident = &variant.ident;
        let Arm { fields, value } = arm(variant);
        arms.extend(quote!(Self::#ident { #(#fields,)* .. } => #value,));
    }
    quote!(match *self { #arms })
}
