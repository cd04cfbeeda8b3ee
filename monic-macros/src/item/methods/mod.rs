//! `#[monitor]` on an impl block: calls are the events, and each object carries its monitor.

mod advice;
mod returned;
mod second_block;

pub use second_block::refuse_second_block;

use monic_automata::{Atom, Diagnostic, find_declared};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Error, Expr, ExprLit, ImplItem, ImplItemFn, ItemImpl, Lit, Result, Visibility};

use crate::checked::Checked;
use crate::emit::Generator;
use crate::names;
use crate::options::{Code, Name, Options, Vis, listed, texts};
use crate::parsed::Parsed;
use crate::weave::{self, Function};
use advice::Target;

/// An impl block has no visibility, and its type may well be public.
pub(super) fn default_visibility() -> Visibility {
    Visibility::Public(Default::default())
}

pub fn expand(options: &Options, name: &Ident, mut item: ItemImpl) -> Result<TokenStream> {
    options.restrict(&["name", "events", "field", "after", "vis"])?;
    let field = monitor_field(options, name)?;
    let method_names: Vec<_> = methods(&mut item).map(|method| event_name(method)).collect();
    let listed_events = texts(listed(&options.events));
    let declared = [&method_names[..], &listed_events].concat();
    let parsed = Parsed::new(options, &declared)?;
    let events = events(&parsed, &declared, listed_events)?;
    let mut monitored = events.clone();
    monitored.retain(|event| method_names.contains(event));
    for late in listed(&options.after) {
        late.among(&monitored, "monitored method", "monitored methods")?;
    }
    let mut checked = Checked::new(parsed, Some(events))?;
    checked.require_weavable()?;
    checked.warn_of_misspelt_events(&method_names, "method");

    let monic = &options.monic();
    let vis = match &options.vis {
        Some(Vis(written)) => written,
        None => &default_visibility(),
    };
    let monitor =
        Generator { checked: &checked, monic, name, vis, attrs: &[] }.with_input_type()?;
    let plain = item.to_token_stream();
    let self_ty = (*item.self_ty).clone();
    let input = names::input(name);
    for method in methods(&mut item) {
        let event = event_name(method);
        if !monitored.contains(&event) {
            continue;
        }
        let variant = names::variant(&event, Span::call_site());
        let target = Target { self_ty: &self_ty, field, event: quote!(#input::#variant), monic };
        let advice = if listed(&options.after).iter().any(|late| late.text == event) {
            target.on_return(method)?
        } else {
            target.on_entry(method)?
        };
        let ImplItemFn { attrs, sig, block, .. } = method;
        weave::weave(Function { attrs, sig, block }, advice, monic)?;
    }

    if options.debug_only.is_present() {
        let reader = field_reader(&item, field);
        let item = weave::only_in_debug_builds(&item, &plain);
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

fn event_name(method: &ImplItemFn) -> String {
    Name::of(&method.sig.ident).text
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
fn events(parsed: &Parsed, declared: &[String], listed: Vec<String>) -> Result<Vec<String>> {
    let mut events = Vec::new();
    for mention in parsed.mentions() {
        let Atom::Name(name) = mention.atom else { continue };
        let Some(at) = find_declared(name, declared) else {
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
