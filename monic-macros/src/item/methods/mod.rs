//! `#[monitor]` on an impl block: calls are the events, and each object carries its monitor.

mod advice;
mod returned;
mod second_block;
mod step;

pub use second_block::refuse_second_block;

use std::collections::HashMap;

use monic_automata::{Atom, Diagnostic, find_declared};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{
    Error, Expr, ExprLit, ImplItem, ImplItemFn, ItemImpl, Lit, Result, Signature, Visibility,
};

use crate::conditions::{Item, Kind, Scope};
use crate::emit::Generator;
use crate::options::{Code, Name, Options, Vis, definitions, late_methods, listed, texts};
use crate::parsed::Parsed;
use crate::weave::{self, Function};
use step::MethodStep;

/// An impl block has no visibility, and its type may well be public.
pub(super) fn default_visibility() -> Visibility {
    Visibility::Public(Default::default())
}

pub fn expand(options: &Options, name: &Ident, mut item: ItemImpl) -> Result<TokenStream> {
    options.restrict(&["name", "events", "field", "after", "vis"])?;
    let field = monitor_field(options, name)?;
    let monic = &options.monic();
    let plain = item.clone();
    let signatures: Vec<_> = plain.items.iter().filter_map(signature).collect();
    let method_names: Vec<_> = signatures.iter().map(|sig| event_name(sig)).collect();
    let listed_events = texts(listed(&options.events));
    let declared = [&method_names[..], &listed_events].concat();

    // Which methods are monitored is known only after parsing, so at first all of them count.
    let mut generics = vec![&plain.generics];
    generics.extend(signatures.iter().map(|sig| &sig.generics));
    let scopes = signatures.iter().map(|sig| scope(sig, options)).collect();
    let mut subject = Item { kind: Kind::Method, scopes, generics, options, monic };
    let parsed = Parsed::new(options, &[declared.clone(), subject.declared()].concat())?;
    let events = events(&parsed, &subject, &declared, listed_events)?;
    let mut monitored = events.clone();
    monitored.retain(|event| method_names.contains(event));
    for (late, _) in late_methods(options) {
        late.among(&monitored, "monitored method", "monitored methods")?;
    }
    subject.scopes.clear();
    for event in &events {
        let sig = signatures.iter().find(|sig| event_name(sig) == *event);
        subject.scopes.push(sig.map_or(Scope::EMPTY, |sig| scope(sig, options)));
    }
    let (mut checked, conditions) = subject.check(parsed, Some(events.clone()))?;
    checked.require_weavable()?;
    checked.warn_of_misspelt_events(&method_names, "method");

    let vis = match &options.vis {
        Some(Vis(written)) => written,
        None => &default_visibility(),
    };
    let generator = Generator { checked: &checked, monic, name, vis, attrs: &[] };
    let mut monitor = generator.with_input_type(&HashMap::new())?;
    // Steps with data do not go through the input type, which must not count as dead code.
    let input = crate::names::input(name);
    monitor.extend(quote!(const _: ::core::option::Option<#input> = ::core::option::Option::None;));
    for method in methods(&mut item) {
        let method_name = event_name(&method.sig);
        let Some(event) = events.iter().position(|event| *event == method_name) else { continue };
        let step = MethodStep { generator: &generator, conditions: &conditions, event, field };
        let advice = match late_methods(options).iter().find(|(late, _)| late.text == method_name) {
            Some((_, guard)) => {
                let guard =
                    guard.as_ref().map(|guard| subject.guard(&subject.scopes[event], guard));
                step.on_return(method, &plain.self_ty, guard)?
            }
            None => step.on_entry(method, &plain.self_ty)?,
        };
        let ImplItemFn { attrs, sig, block, .. } = method;
        weave::weave(Function { attrs, sig, block }, advice, monic)?;
    }

    if options.debug_only {
        let reader = field_reader(&item, field);
        let item = weave::only_in_debug_builds(&item, &plain.to_token_stream());
        return Ok(quote!(#item #monitor #reader));
    }
    Ok(quote!(#item #monitor))
}

fn methods(item: &mut ItemImpl) -> impl Iterator<Item = &mut ImplItemFn> {
    item.items.iter_mut().filter_map(|item| match item {
        ImplItem::Fn(method) => Some(method),
        _ => None,
    })
}

fn signature(item: &ImplItem) -> Option<&Signature> {
    if let ImplItem::Fn(method) = item { Some(&method.sig) } else { None }
}

fn event_name(sig: &Signature) -> String {
    Name::of(&sig.ident).text
}

/// What a method's propositions can name. In a constructor, `self` is the object that it returns.
fn scope(sig: &Signature, options: &Options) -> Scope {
    let mut scope = Scope::of_arguments(sig);
    let this = sig.receiver().map_or(Span::call_site(), |receiver| receiver.self_token.span);
    scope.this = Some(Ident::new("self", this));
    if late_methods(options).iter().any(|(late, _)| late.text == event_name(sig)) {
        scope.add_result(sig);
    }
    scope
}

fn monitor_field<'a>(options: &'a Options, monitor: &Ident) -> Result<&'a Expr> {
    let Some(Code(field)) = &options.field else {
        let message = format!(
            "on an impl block, `#[monitor]` must know where each object keeps its monitor\n\
             help: give the type a field `rules: monic::Watch<{monitor}>`, \
             and add `field = rules` here"
        );
        return Err(Error::new(Span::call_site(), message));
    };
    match field {
        Expr::Path(_) | Expr::Field(_) | Expr::Group(_) => Ok(field),
        Expr::Lit(ExprLit { lit: Lit::Int(_), .. }) => Ok(field),
        _ => {
            Err(Error::new_spanned(field, "expected the name of a field, as in `field = protocol`"))
        }
    }
}

/// The methods that the specification names or its file lists, then the listed events.
fn events(
    parsed: &Parsed,
    subject: &Item,
    declared: &[String],
    listed: Vec<String>,
) -> Result<Vec<String>> {
    let mut events = Vec::new();
    for mention in parsed.mentions() {
        let Atom::Name(name) = mention.atom else { continue };
        if definitions(parsed.options).iter().any(|(defined, _)| defined.text == *name) {
            continue;
        }
        let Some(at) = find_declared(name, declared) else {
            if subject.is_proposition(name) {
                continue;
            }
            let error = Diagnostic::new(format!("there is no method `{name}` in this block"))
                .suggest(name, "methods and events", declared)
                .help(format!(
                    "if it happens elsewhere, add `events({name})` here, \
                     and step it there with `#[observe]`"
                ));
            return Err(mention.error(error));
        };
        let event = &declared[at];
        if !events.contains(event) && !listed.contains(event) {
            events.push(event.clone());
        }
    }
    for event in parsed.file_events_among(declared, "method", "methods and events")? {
        if !events.contains(&event) && !listed.contains(&event) {
            events.push(event);
        }
    }
    events.extend(listed);
    if events.is_empty() {
        let message = "this specification names no method, so no call would be a step\n\
            help: list the methods to check it in: `events(a, b)`";
        return Err(Error::new(parsed.rules[0].source.span(), message));
    }
    Ok(events)
}

/// Without woven code nothing reads the field, which would draw a warning. So this reads it, in
/// a trait's method: such a method counts as used although nobody calls it.
fn field_reader(item: &ItemImpl, field: &Expr) -> TokenStream {
    let self_ty = &item.self_ty;
    let (parameters, _, bounds) = item.generics.split_for_impl();
    // A parameter that only the block's trait mentions must occur in the new header too.
    let types = item.generics.type_params().map(|parameter| &parameter.ident);
    let argument = quote!((*const #self_ty, #(*const #types,)*));
    quote! {
        #[cfg(not(debug_assertions))]
        #[allow(clippy::all, clippy::pedantic)]
        const _: () = {
            struct __Reader;
            impl #parameters ::core::convert::From<#argument> for __Reader #bounds {
                fn from(_: #argument) -> Self {
                    let _ = |__object: &#self_ty| {
                        let _ = &__object.#field;
                    };
                    Self
                }
            }
            let _ = __Reader;
        };
    }
}
