//! `keys(…)` on an enum: tells the runtime's pool which keys each event carries.

use monic_automata::{Diagnostic, list};
use monic_runtime::__private::KeySet;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Error, Field, Fields, GenericParam, Index, ItemEnum, Result, Type, Variant};

use super::arms::{match_variants, named_variants, text};
use crate::emit::Generator;
use crate::options::{Name, Options, listed};
use crate::{names, tokens};

pub(super) struct Keys<'a> {
    item: &'a ItemEnum,
    names: &'a [Name],
    types: Vec<&'a Type>,
    /// The variants that are not ignored.
    events: &'a [String],
    creation: Vec<String>,
    disposal: Vec<String>,
}

fn field<'a>(variant: &'a Variant, key: &Name) -> Option<&'a Field> {
    variant
        .fields
        .iter()
        .find(|field| field.ident.as_ref().is_some_and(|ident| ident.unraw() == key.text))
}

impl<'a> Keys<'a> {
    pub fn new(
        options: &Options,
        names: &'a [Name],
        item: &'a ItemEnum,
        events: &'a [String],
    ) -> Result<Self> {
        if let Some(extra) = names.get(KeySet::CAPACITY) {
            return Err(Error::new(
                extra.span,
                format!("a pool has at most {} keys", KeySet::CAPACITY),
            ));
        }
        let (creation, disposal) = (
            named_variants(listed(&options.creation), events)?,
            named_variants(listed(&options.disposal), events)?,
        );
        let mut keys = Self { item, names, types: Vec::new(), events, creation, disposal };
        if let Some(tuple) = keys.variants().find(|variant| {
            matches!(&variant.fields, Fields::Unnamed(_)) && !variant.fields.is_empty()
        }) {
            let (ident, key) = (&tuple.ident, &names[0].text);
            let message = format!(
                "`{ident}` is a tuple variant, but keys are found by field name\nhelp: name its fields, as in `{ident} {{ {key}: … }}`, or add `ignore({ident})`"
            );
            return Err(Error::new(ident.span(), message));
        }
        keys.types = names.iter().map(|key| keys.type_of(key)).collect::<Result<_>>()?;
        keys.variants().try_for_each(|variant| keys.check_complete(variant))?;
        Ok(keys)
    }

    fn variants(&self) -> impl Iterator<Item = &'a Variant> + use<'a> {
        let events = self.events;
        self.item.variants.iter().filter(move |variant| events.contains(&text(variant)))
    }

    fn type_of(&self, key: &Name) -> Result<&'a Type> {
        let mut carriers =
            self.variants().filter_map(|variant| Some((&variant.ident, &field(variant, key)?.ty)));
        let Some((first, ty)) = carriers.next() else {
            let mut fields: Vec<_> = self
                .variants()
                .flat_map(|variant| &variant.fields)
                .filter_map(|field| Some(field.ident.as_ref()?.unraw().to_string()))
                .collect();
            fields.sort();
            fields.dedup();
            let error = Diagnostic::new(format!("no variant has a field `{}`", key.text))
                .suggest(&key.text, "fields", &fields);
            return Err(Error::new(key.span, error.render("")));
        };
        let spelling = |ty: &Type| ty.to_token_stream().to_string();
        if let Some((second, other)) = carriers.find(|(_, other)| spelling(other) != spelling(ty)) {
            let message = format!(
                "the key `{}` is `{}` in `{first}`, but `{}` in `{second}`\nhelp: write the same type in every variant, or rename a field that is no key",
                key.text,
                spelling(ty),
                spelling(other)
            );
            return Err(Error::new_spanned(other, message));
        }
        let is_parameter = |ident: &Ident| {
            self.item.generics.params.iter().any(|parameter| match parameter {
                GenericParam::Lifetime(parameter) => parameter.lifetime.ident == *ident,
                GenericParam::Type(parameter) => parameter.ident == *ident,
                GenericParam::Const(parameter) => parameter.ident == *ident,
            })
        };
        if tokens::find(ty, |word| is_parameter(word.ident)).is_some() {
            let message = format!(
                "the key `{}` depends on a generic parameter, but a pool stores its keys\nhelp: give it an owned, concrete type, such as `String` or `Arc<str>`",
                key.text
            );
            return Err(Error::new_spanned(ty, message));
        }
        Ok(ty)
    }

    fn check_complete(&self, variant: &Variant) -> Result<()> {
        let missing: Vec<_> = self
            .names
            .iter()
            .filter(|key| field(variant, key).is_none())
            .map(|key| &key.text)
            .collect();
        let (ident, keys) = (&variant.ident, list(&missing, "and"));
        let message = if missing.is_empty() {
            return Ok(());
        } else if self.creation.is_empty() {
            format!(
                "`{ident}` lacks {keys}, but without `creation(…)` any event may start an object and needs every key\nhelp: add {keys} to its fields, or name the events that start an object: `creation(…)`"
            )
        } else if self.creation.contains(&text(variant)) {
            format!(
                "`{ident}` lacks {keys}, but a creation event needs every key to say which object it starts\nhelp: add {keys} to its fields, or take it out of `creation(…)`"
            )
        } else {
            return Ok(());
        };
        Err(Error::new(ident.span(), message))
    }

    /// The positions of the keys that a variant carries. An ignored one is never asked.
    fn carried(&self, variant: &Variant) -> Vec<usize> {
        let is_event = self.events.contains(&text(variant));
        (0..self.names.len())
            .filter(|&key| is_event && field(variant, &self.names[key]).is_some())
            .collect()
    }

    fn set(&self, variant: &Variant) -> u32 {
        let carried = self.carried(variant);
        if carried.len() == self.names.len() {
            KeySet::ALL.0
        } else {
            carried.iter().map(|key| 1 << key).sum()
        }
    }

    /// One key out of an object's `whole` key.
    fn part(&self, whole: &TokenStream, key: usize) -> TokenStream {
        let index = Index::from(key);
        if self.names.len() == 1 { quote!((*#whole)) } else { quote!(#whole.#index) }
    }

    fn whole(parts: &[impl ToTokens]) -> TokenStream {
        if let [only] = parts { only.to_token_stream() } else { quote!((#(#parts),*)) }
    }

    /// A `match self` whose arms get each carried key's position and a reference to it.
    fn with_carried(&self, value: impl Fn(&[(usize, Ident)]) -> TokenStream) -> TokenStream {
        match_variants(self.item, |variant| {
            let bound: Vec<_> = self
                .carried(variant)
                .into_iter()
                .map(|key| (key, format_ident!("__key{key}")))
                .collect();
            let bindings = bound.iter().map(|(key, binding)| {
                let field = field(variant, &self.names[*key]).map(|field| &field.ident);
                quote!(#field: ref #binding,)
            });
            (bindings.collect(), value(&bound))
        })
    }

    pub fn implementations(&self, generator: &Generator) -> TokenStream {
        let (monic, shape, probe) = (generator.monic, self.shape(generator), self.probe(generator));
        quote!(#monic::__private::with_pools! { #shape #probe })
    }

    fn shape(&self, generator: &Generator) -> TokenStream {
        let Generator { monic, name, .. } = generator;
        let private = quote!(#monic::__private);
        let (key, positions, handlers) = (
            Self::whole(&self.types),
            (0..self.names.len()).collect::<Vec<_>>(),
            generator.handlers(),
        );
        let parts = |whole| positions.iter().map(|&key| self.part(&whole, key)).collect::<Vec<_>>();
        let (a, b) = (parts(quote!(__a)), parts(quote!(__b)));
        let mut partial: Vec<_> = self
            .variants()
            .map(|variant| self.set(variant))
            .filter(|&set| set != KeySet::ALL.0)
            .collect();
        partial.sort_unstable();
        partial.dedup();
        let creation = if self.creation.is_empty() {
            quote!(AtFirstEvent(#private::Idle::Dropped))
        } else {
            quote!(OnRequest)
        };
        quote! {
            impl #private::KeyShape for #name {
                type Key = #key;

                #[inline(always)]
                fn hash_keys(__a: &#key, __set: #private::KeySet, __hasher: &mut impl ::core::hash::Hasher) {
                    #(if __set.has(#positions) { ::core::hash::Hash::hash(&#a, __hasher); })*
                }

                #[inline]
                fn agree(__a: &#key, __b: &#key, __set: #private::KeySet) -> ::core::primitive::bool {
                    #((!__set.has(#positions) || #private::same_key(&#a, &#b)))&&*
                }
            }

            impl #private::Keyed for #name {
                const PARTIAL: &'static [#private::KeySet] = &[#(#private::KeySet(#partial)),*];
                const CREATION: #private::Creation = #private::Creation::#creation;
                const KEYED_HANDLERS: #private::Handlers<#key> = #handlers;

                fn show_key(__key: &#key, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    use #private::{ShowDebug as _, ShowOpaque as _};
                    (&#private::KeyText(__key)).show(__f)
                }
            }
        }
    }

    fn probe(&self, generator: &Generator) -> TokenStream {
        let Generator { monic, name, .. } = generator;
        let private = quote!(#monic::__private);
        let (ident, key) = (&self.item.ident, Self::whole(&self.types));
        let (parameters, arguments, bounds) = self.item.generics.split_for_impl();
        let carried = match_variants(self.item, |variant| {
            let set = self.set(variant);
            (quote!(), quote!(#private::KeySet(#set)))
        });
        let role = match_variants(self.item, |variant| {
            let (creates, disposes) =
                (self.creation.contains(&text(variant)), self.disposal.contains(&text(variant)));
            (quote!(), quote!(#private::Role { creates: #creates, disposes: #disposes }))
        });
        let hash = self.with_carried(|keys| {
            let keys = keys.iter().map(|(_, binding)| binding);
            quote!({ #(::core::hash::Hash::hash(#keys, __hasher);)* })
        });
        let reaches = self.with_carried(|keys| {
            let same = keys.iter().map(|(key, binding)| {
                let stored = self.part(&quote!(__stored), *key);
                quote_spanned!(tokens::generated_at(self.types[*key].span())=> #private::same_key(#binding, &#stored))
            });
            quote!(true #(&& #same)*)
        });
        let to_key = self.with_carried(|keys| {
            let copies: Vec<_> = keys
                .iter()
                .map(|(_, binding)| quote!(::core::clone::Clone::clone(#binding)))
                .collect();
            let whole = Self::whole(&copies);
            if keys.len() == self.names.len() {
                quote!(::core::option::Option::Some(#whole))
            } else {
                quote!(::core::option::Option::None)
            }
        });
        quote! {
            impl #parameters #private::Probe<#name> for #ident #arguments #bounds {
                #[inline(always)]
                fn carried(&self) -> #private::KeySet { #carried }
                #[inline(always)]
                fn role(&self) -> #private::Role { #role }
                #[inline(always)]
                fn hash_carried(&self, __hasher: &mut impl ::core::hash::Hasher) { #hash }
                #[inline(always)]
                fn reaches(&self, __stored: &#key) -> ::core::primitive::bool { #reaches }
                #[inline]
                fn to_key(&self) -> ::core::option::Option<#key> { #to_key }
            }
        }
    }

    pub fn pool_alias(generator: &Generator) -> TokenStream {
        let Generator { monic, name, vis, .. } = generator;
        let (pool, docs) = (names::pool(name), format!("One [`{name}`] per object."));
        quote! {
            #monic::__private::with_pools! {
                #[doc = #docs]
                #[allow(dead_code, unreachable_pub, clippy::module_name_repetitions)]
                #vis type #pool<__S = #monic::RandomState> = #monic::KeyedPool<#name, __S>;
            }
        }
    }
}
