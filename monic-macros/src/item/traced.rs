//! The option `tracing` on an enum: how the layer recognises each variant, and reads its fields.

use std::collections::BTreeSet;

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Attribute, Error, Fields, ItemEnum, Lit, LitStr, Result, Variant};

use super::arms::{allow_deprecated, event_name};
use super::is_monitor;
use crate::checked::Checked;
use crate::emit::Generator;
use crate::options::{Name, OptionList};
use crate::tokens::generated_at;
use crate::{cfg, fallback, names};

#[derive(Clone, Copy, PartialEq)]
enum Occasion {
    Event,
    SpanOpen,
    SpanClose,
}

/// What one `#[event(…)]` matches.
#[derive(PartialEq)]
struct Pattern {
    occasion: Occasion,
    /// `None` for the variant's own name, in any case.
    text: Option<String>,
    target: Option<String>,
}

impl Pattern {
    const DEFAULT: Self = Self { occasion: Occasion::Event, text: None, target: None };

    fn parse(attribute: &Attribute) -> Result<Self> {
        let usage = || {
            let message = "expected one of `\"name or message\"`, `span_open = \"name\"` and \
                `span_close = \"name\"`, and perhaps `target = \"module\"`\n\
                help: a variant that matches several things takes an `#[event(…)]` for each";
            Error::new_spanned(attribute, message)
        };
        let mut list = attribute.parse_args_with(OptionList::parse).map_err(|_| usage())?;
        let mut subjects = Vec::new();
        for literal in list.literals.drain(..) {
            let Lit::Str(text) = literal else { return Err(usage()) };
            subjects.push((Occasion::Event, text.value()));
        }
        for (option, occasion) in
            [("span_open", Occasion::SpanOpen), ("span_close", Occasion::SpanClose)]
        {
            if let Some(name) = list.value::<LitStr>(option)? {
                subjects.push((occasion, name.value()));
            }
        }
        let target = list.value::<LitStr>("target")?.map(|target| target.value());
        list.finish()?;
        match subjects.pop() {
            Some((occasion, text)) if subjects.is_empty() => {
                Ok(Self { occasion, text: Some(text), target })
            }
            None if target.is_some() => Ok(Self { target, ..Self::DEFAULT }),
            _ => Err(usage()),
        }
    }

    /// The texts that it matches, where it stands on `variant`.
    fn texts(&self, variant: &Variant) -> Vec<String> {
        match &self.text {
            Some(text) => vec![text.clone()],
            None => spellings(&event_name(variant)),
        }
    }

    /// Whether it matches all that `later` does, if both stand on such variants.
    fn hides(&self, variant: &Variant, later: &Self, later_variant: &Variant) -> bool {
        let is_within = |target: &String| {
            let below = format!("{target}::");
            later.target.as_ref().is_some_and(|own| own == target || own.starts_with(&below))
        };
        let texts = self.texts(variant);
        let is_matched = |text: &String| match self.text {
            Some(_) => later.text.is_some() && texts.contains(text),
            None => texts.contains(&text.to_ascii_lowercase()),
        };
        self.occasion == later.occasion
            && self.target.as_ref().is_none_or(is_within)
            && later.texts(later_variant).iter().all(is_matched)
    }
}

/// The ways to write a variant's name, with ASCII letters in lower case. The layer ignores the case
/// of those alone.
fn spellings(name: &str) -> Vec<String> {
    let words = names::snake_case(name);
    let mut spellings = BTreeSet::from([name.to_ascii_lowercase()]);
    for separator in ["", "_", "-", " "] {
        let joined = words.replace('_', separator);
        for cased in [joined.to_lowercase(), joined.to_uppercase(), joined] {
            spellings.insert(cased.to_ascii_lowercase());
        }
    }
    spellings.into_iter().collect()
}

/// A variant that is an event.
struct Recognised<'a> {
    position: usize,
    variant: &'a Variant,
    patterns: Vec<Pattern>,
}

pub(super) struct Traced<'a> {
    item: &'a ItemEnum,
    variants: Vec<Recognised<'a>>,
}

impl<'a> Traced<'a> {
    pub fn new(item: &'a ItemEnum, events: &[String]) -> Result<Self> {
        if !item.generics.params.is_empty() {
            let message = "with `tracing`, the layer makes this enum's values, so it cannot be generic\n\
                help: give its fields owned, concrete types, such as `String`";
            return Err(Error::new_spanned(&item.generics, message));
        }
        let mut this = Self { item, variants: Vec::new() };
        for (position, variant) in item.variants.iter().enumerate() {
            if events.contains(&event_name(variant)) {
                this.add(position, variant)?;
            }
        }
        Ok(this)
    }

    fn add(&mut self, position: usize, variant: &'a Variant) -> Result<()> {
        let ident = &variant.ident;
        if matches!(variant.fields, Fields::Unnamed(_)) && !variant.fields.is_empty() {
            let message = format!(
                "`{ident}` is a tuple variant, but `tracing` fields are found by name\n\
                 help: name its fields, or add `ignore({ident})`"
            );
            return Err(Error::new(ident.span(), message));
        }
        let mut patterns = Vec::new();
        for attribute in variant.attrs.iter().filter(|attribute| is_event(attribute)) {
            patterns.push(Pattern::parse(attribute)?);
        }
        if patterns.is_empty() {
            patterns.push(Pattern::DEFAULT);
        }
        for pattern in &patterns {
            self.refuse_hidden(pattern, variant)?;
        }
        self.variants.push(Recognised { position, variant, patterns });
        Ok(())
    }

    /// The first variant that matches takes the step, so a later one might never be seen.
    fn refuse_hidden(&self, pattern: &Pattern, variant: &Variant) -> Result<()> {
        for earlier in &self.variants {
            let hides = |own: &Pattern| own.hides(earlier.variant, pattern, variant);
            let always_exists = cfg::predicates(&earlier.variant.attrs).is_empty();
            if always_exists && earlier.patterns.iter().any(hides) {
                let (first, second) = (&earlier.variant.ident, &variant.ident);
                let message = format!(
                    "`{first}` comes first, and takes the calls that `{second}` is meant for\n\
                     help: tell them apart by their text or their `target`, and put the narrower \
                     one first\n\
                     help: or make them one variant, and tell them apart by a field in the rule"
                );
                return Err(Error::new(second.span(), message));
            }
        }
        Ok(())
    }

    /// The items of `Traced::EXPECTED`.
    fn expected(&self, checked: &Checked) -> TokenStream {
        let mut items = TokenStream::new();
        let events = checked.events().unwrap_or_default();
        for Recognised { position, variant, .. } in &self.variants {
            let name = event_name(variant);
            let Some(event) = events.iter().position(|event| *event == name) else { continue };
            let mut monitors = checked.rules.iter().map(|built| &built.monitor);
            let is_named =
                monitors.clone().any(|monitor| monitor.alphabet().positions().contains(&event));
            if is_named && !monitors.any(|monitor| monitor.forbids(event)) {
                let cfgs = cfg::attributes(&variant.attrs);
                items.extend(quote!(#cfgs (#position, #name),));
            }
        }
        items
    }

    pub fn implementation(&self, generator: &Generator) -> TokenStream {
        let Generator { monic, name, .. } = generator;
        let private = quote!(#monic::__private);
        let ident = &self.item.ident;
        let patterns = self.variants.iter().map(|variant| variant.patterns(&private));
        let arms = self.variants.iter().map(|variant| variant.arm(self.item));
        let expected = self.expected(generator.checked);
        let mut fields = BTreeSet::new();
        for field in self.variants.iter().flat_map(|recognised| &recognised.variant.fields) {
            fields.extend(field.ident.as_ref().map(|ident| Name::of(ident).text));
        }
        quote! {
            #private::with_layer! {
                impl #private::Traced for #name {
                    type Event = #ident;

                    const PATTERNS: &'static [#private::Pattern] = &[#(#patterns)*];
                    const FIELDS: &'static [&'static ::core::primitive::str] = &[#(#fields),*];
                    const EXPECTED: &'static [(::core::primitive::usize, &'static ::core::primitive::str)] = &[#expected];

                    #[inline]
                    fn read(
                        __variant: ::core::primitive::usize,
                        __fields: &#private::Fields<'_>,
                    ) -> ::core::result::Result<#ident, #private::Unreadable> {
                        match __variant {
                            #(#arms)*
                            _ => ::core::unreachable!(),
                        }
                    }
                }
            }
        }
    }
}

impl Recognised<'_> {
    /// Values of the runtime's `Pattern`, each with a comma.
    fn patterns(&self, private: &TokenStream) -> TokenStream {
        let Self { position, variant, patterns } = self;
        let cfgs = cfg::attributes(&variant.attrs);
        let name = event_name(variant);
        let mut code = TokenStream::new();
        for pattern in patterns {
            let occasion = match pattern.occasion {
                Occasion::Event => quote!(Event),
                Occasion::SpanOpen => quote!(SpanOpen),
                Occasion::SpanClose => quote!(SpanClose),
            };
            let case = if pattern.text.is_some() { quote!(Exact) } else { quote!(Any) };
            let target = match &pattern.target {
                Some(target) => quote!(::core::option::Option::Some(#target)),
                None => quote!(::core::option::Option::None),
            };
            for text in pattern.texts(variant) {
                code.extend(quote!(#cfgs #private::Pattern {
                    variant: #position,
                    name: #name,
                    occasion: #private::Occasion::#occasion,
                    text: #text,
                    case: #private::Case::#case,
                    target: #target,
                },));
            }
        }
        code
    }

    /// The arm of `read` that makes it.
    fn arm(&self, item: &ItemEnum) -> TokenStream {
        let Self { position, variant, .. } = self;
        let source = syn::Ident::new("__fields", Span::call_site());
        let mut fields = TokenStream::new();
        for field in &variant.fields {
            let Some(ident) = &field.ident else { continue };
            let cfgs = cfg::attributes(&field.attrs);
            let name = Name::of(ident).text;
            let value = quote_spanned!(generated_at(field.ty.span())=> #source.get(#name));
            fields.extend(quote!(#cfgs #ident: #value?,));
        }
        let cfgs = cfg::attributes(&variant.attrs);
        let allow = allow_deprecated(item, variant);
        let enum_ident = &item.ident;
        let ident = &variant.ident;
        quote!(#cfgs #allow #position => ::core::result::Result::Ok(#enum_ident::#ident { #fields }),)
    }
}

fn is_event(attribute: &Attribute) -> bool {
    attribute.path().is_ident("event")
}

fn has_option(options: &TokenStream) -> bool {
    fallback::find_option(options, "tracing").is_some()
}

/// The enum as the compiler is to see it. The last monitor that reads the `#[event]`s removes them;
/// without `tracing`, they are some other macro's.
pub(super) fn without_attributes(item: &ItemEnum, options: &TokenStream) -> ItemEnum {
    let reads_them = |attribute: &Attribute| {
        is_monitor(attribute)
            && attribute.meta.require_list().is_ok_and(|list| has_option(&list.tokens))
    };
    let mut item = item.clone();
    if has_option(options) && !item.attrs.iter().any(reads_them) {
        for variant in &mut item.variants {
            variant.attrs.retain(|attribute| !is_event(attribute));
        }
    }
    item
}
