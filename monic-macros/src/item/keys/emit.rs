//! Generates what tells the runtime's pool about the keys.

use monic_runtime::__private::KeySet;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Index;

use super::{Key, Keys};
use crate::emit::Generator;
use crate::item::arms::{Arm, event_name, match_variants};
use crate::names;
use crate::tokens::generated_at;

/// An object's whole key, or its type: a tuple, or the only part.
fn whole(parts: &[impl ToTokens]) -> TokenStream {
    match parts {
        [only] => only.to_token_stream(),
        _ => quote!((#(#parts),*)),
    }
}

impl Key<'_> {
    /// The variable that refers to it in [`Keys::match_carried`].
    fn binding(&self) -> Ident {
        format_ident!("__key{}", self.position)
    }
}

impl Keys<'_> {
    fn whole_type(&self) -> TokenStream {
        let types: Vec<_> = self.keys.iter().map(|key| &key.ty.name).collect();
        whole(&types)
    }

    /// One key out of a reference to a whole key.
    fn part(&self, reference: &TokenStream, key: &Key) -> TokenStream {
        let index = Index::from(key.position);
        if self.keys.len() == 1 { quote!((*#reference)) } else { quote!(#reference.#index) }
    }

    /// A `match self` in which `value` gives each arm from the keys that its variant carries.
    fn match_carried(&self, value: impl Fn(&[&Key]) -> TokenStream) -> TokenStream {
        match_variants(self.item, |variant| {
            let carried = self.carried(variant);
            let mut fields = Vec::new();
            for key in &carried {
                let field = key.field_in(variant).map(|field| &field.ident);
                let binding = key.binding();
                fields.push(quote!(#field: ref #binding));
            }
            Arm { fields, value: value(&carried) }
        })
    }

    /// The bits of each distinct set of keys that an event carries, other than all of them.
    fn partial_sets(&self) -> Vec<u32> {
        let mut sets = Vec::new();
        for variant in self.event_variants() {
            let set = self.carried_set(variant);
            if set != KeySet::ALL {
                sets.push(set.0);
            }
        }
        sets.sort_unstable();
        sets.dedup();
        sets
    }

    pub fn implementations(&self, generator: &Generator) -> TokenStream {
        let monic = generator.monic;
        let aliases = self.keys.iter().map(|key| &key.ty.definition);
        let shape = self.shape(generator);
        let probe = self.probe(generator);
        quote!(#monic::__private::with_pools! { #(#aliases)* #shape #probe })
    }

    /// The monitor's side: what a key is.
    fn shape(&self, generator: &Generator) -> TokenStream {
        let Generator { monic, name, .. } = generator;
        let private = quote!(#monic::__private);
        let key = self.whole_type();
        let handlers = generator.handlers();
        let positions: Vec<_> = self.keys.iter().map(|key| key.position).collect();
        let a: Vec<_> = self.keys.iter().map(|key| self.part(&quote!(__a), key)).collect();
        let b: Vec<_> = self.keys.iter().map(|key| self.part(&quote!(__b), key)).collect();
        let partial = self.partial_sets();
        let creation = if !self.creation.is_empty() {
            quote!(OnRequest)
        } else if generator.checked.reports_idle_end() {
            quote!(AtFirstEvent(#private::Idle::Kept))
        } else {
            quote!(AtFirstEvent(#private::Idle::Dropped))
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

    /// The enum's side: which objects an event is for.
    fn probe(&self, generator: &Generator) -> TokenStream {
        let Generator { monic, name, .. } = generator;
        let private = quote!(#monic::__private);
        let ident = &self.item.ident;
        let key = self.whole_type();
        let (parameters, arguments, bounds) = self.item.generics.split_for_impl();
        let carried = match_variants(self.item, |variant| {
            let KeySet(bits) = self.carried_set(variant);
            Arm::without_fields(quote!(#private::KeySet(#bits)))
        });
        let role = match_variants(self.item, |variant| {
            let creates = self.creation.contains(&event_name(variant));
            let disposes = self.disposal.contains(&event_name(variant));
            Arm::without_fields(quote!(#private::Role { creates: #creates, disposes: #disposes }))
        });
        let hash = self.match_carried(|keys| {
            let positions = keys.iter().map(|key| key.position);
            let bindings = keys.iter().map(|key| key.binding());
            quote!({ #(if __set.has(#positions) { ::core::hash::Hash::hash(#bindings, __hasher); })* })
        });
        let reaches = self.match_carried(|keys| {
            let mut all_same = quote!(true);
            for key in keys {
                let binding = key.binding();
                let stored = self.part(&quote!(__stored), key);
                let span = generated_at(key.ty.span);
                all_same.extend(quote_spanned!(span=> && #private::same_key(#binding, &#stored)));
            }
            all_same
        });
        let to_key = self.match_carried(|keys| {
            if keys.len() < self.keys.len() {
                return quote!(::core::option::Option::None);
            }
            let bindings = keys.iter().map(|key| key.binding());
            let copies: Vec<_> =
                bindings.map(|key| quote!(::core::clone::Clone::clone(#key))).collect();
            let whole = whole(&copies);
            quote!(::core::option::Option::Some(#whole))
        });
        quote! {
            impl #parameters #private::Probe<#name> for #ident #arguments #bounds {
                #[inline(always)]
                fn carried(&self) -> #private::KeySet { #carried }
                #[inline(always)]
                fn role(&self) -> #private::Role { #role }
                #[inline(always)]
                fn hash_carried(&self, __hasher: &mut impl ::core::hash::Hasher) {
                    #private::Probe::<#name>::hash_some(self, #private::KeySet::ALL, __hasher);
                }
                #[inline(always)]
                fn hash_some(&self, __set: #private::KeySet, __hasher: &mut impl ::core::hash::Hasher) { #hash }
                #[inline(always)]
                fn reaches(&self, __stored: &#key) -> ::core::primitive::bool { #reaches }
                #[inline]
                fn to_key(&self) -> ::core::option::Option<#key> { #to_key }
            }
        }
    }

    pub fn pool_alias(generator: &Generator) -> TokenStream {
        let Generator { monic, name, vis, .. } = generator;
        let pool = names::pool(name);
        let docs = format!("One [`{name}`] per object.");
        quote! {
            #monic::__private::with_pools! {
                #[doc = #docs]
                #[allow(clippy::module_name_repetitions)]
                #vis type #pool<__S = #monic::RandomState> = #monic::KeyedPool<#name, __S>;
            }
        }
    }
}
