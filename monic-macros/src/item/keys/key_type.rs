//! The type of one key, on which all variants must agree in each build configuration.

use monic_automata::Diagnostic;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::spanned::Spanned;
use syn::{Error, GenericParam, Generics, Result, Type, Variant};

use super::fields_named;
use crate::options::Name;
use crate::{cfg, fallback, tokens};

pub struct KeyType {
    /// The type as written, or an alias if it depends on the configuration.
    pub name: TokenStream,
    /// The items that define that alias.
    pub definition: TokenStream,
    /// Where a missing trait is reported.
    pub span: Span,
}

/// A field that holds the key.
struct Carrier<'a> {
    variant: &'a Ident,
    ty: &'a Type,
    /// The `cfg` predicate under which it exists.
    condition: TokenStream,
}

impl KeyType {
    pub fn of(key: &Name, variants: &[&Variant], generics: &Generics) -> Result<Self> {
        let carriers = carriers(key, variants);
        let Some(first) = carriers.first() else { return Err(no_such_field(key, variants)) };
        let mut candidates = conflicts(key, &carriers)?;
        for carrier in &carriers {
            refuse_generic(key, carrier.ty, generics)?;
        }
        let span = first.ty.span();
        if carriers.iter().all(|carrier| tokens::same_spelling(carrier.ty, first.ty)) {
            let name = first.ty.to_token_stream();
            return Ok(Self { name, definition: TokenStream::new(), span });
        }

        for Carrier { ty, condition, .. } in &carriers {
            candidates.push(Candidate { ty: ty.to_token_stream(), condition: condition.clone() });
        }
        let alias = format_ident!("__KeyType_{}", key.text);
        let mut definition = TokenStream::new();
        for (position, Candidate { ty, condition }) in candidates.iter().enumerate() {
            let earlier = candidates[..position].iter().map(|earlier| &earlier.condition);
            definition.extend(quote! {
                #[cfg(all(#condition, not(any(#(#earlier),*))))]
                type #alias = #ty;
            });
        }
        Ok(Self { name: alias.into_token_stream(), definition, span })
    }
}

/// A meaning for the alias. The first whose `cfg` predicate holds is taken.
struct Candidate {
    ty: TokenStream,
    condition: TokenStream,
}

/// One for each distinct type and condition.
fn carriers<'a>(key: &Name, variants: &[&'a Variant]) -> Vec<Carrier<'a>> {
    let mut carriers: Vec<Carrier> = Vec::new();
    for variant in variants {
        for field in fields_named(variant, key) {
            let mut predicates = cfg::predicates(&variant.attrs);
            predicates.extend(cfg::predicates(&field.attrs));
            let condition = quote!(all(#(#predicates),*));
            let is_known = carriers.iter().any(|known| {
                tokens::same_spelling(known.ty, &field.ty)
                    && tokens::same_spelling(&known.condition, &condition)
            });
            if !is_known {
                carriers.push(Carrier { variant: &variant.ident, ty: &field.ty, condition });
            }
        }
    }
    carriers
}

/// Refuses two types that always exist together. For two that may, it returns a type that is an
/// error, for the configurations where they do.
fn conflicts(key: &Name, carriers: &[Carrier]) -> Result<Vec<Candidate>> {
    let spellings: Vec<_> =
        carriers.iter().map(|carrier| carrier.ty.to_token_stream().to_string()).collect();
    let mut conflicts = Vec::new();
    for (position, (second, second_type)) in carriers.iter().zip(&spellings).enumerate() {
        for (first, first_type) in carriers[..position].iter().zip(&spellings) {
            if first_type == second_type {
                continue;
            }
            let message = format!(
                "the key `{}` is `{first_type}` in `{}`, but `{second_type}` in `{}`\n\
                 help: write the same type in every variant, or rename a field that is no key",
                key.text, first.variant, second.variant,
            );
            let error = Error::new_spanned(second.ty, message);
            if tokens::same_spelling(&first.condition, &second.condition) {
                return Err(error);
            }
            let conditions = [&first.condition, &second.condition];
            let condition = quote!(all(#(#conditions),*));
            conflicts.push(Candidate { ty: fallback::erroneous_type(error), condition });
        }
    }
    Ok(conflicts)
}

fn no_such_field(key: &Name, variants: &[&Variant]) -> Error {
    let mut fields = Vec::new();
    for field in variants.iter().flat_map(|variant| &variant.fields) {
        if let Some(ident) = &field.ident {
            fields.push(Name::of(ident).text);
        }
    }
    fields.sort();
    fields.dedup();
    let message = format!("no variant has a field `{}`", key.text);
    Error::new(key.span, Diagnostic::new(message).suggest(&key.text, "fields", &fields).render(""))
}

fn refuse_generic(key: &Name, ty: &Type, generics: &Generics) -> Result<()> {
    for parameter in &generics.params {
        let name = match parameter {
            GenericParam::Lifetime(parameter) => &parameter.lifetime.ident,
            GenericParam::Type(parameter) => &parameter.ident,
            GenericParam::Const(parameter) => &parameter.ident,
        };
        if tokens::any_word(ty, |word| word.ident == name) {
            let message = format!(
                "the key `{}` depends on a generic parameter, but a pool stores its keys\n\
                 help: give it an owned, concrete type, such as `String` or `Arc<str>`",
                key.text
            );
            return Err(Error::new_spanned(ty, message));
        }
    }
    Ok(())
}
