//! What a monitor can be declared on, a file for each.

mod arms;
mod declaration;
mod function;
mod keys;
mod late;
mod methods;
mod snapshot;
mod traced;
mod variants;

pub use declaration::declarations;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Attribute, Error, Fields, Item, Result, Type, Visibility};

use crate::options::Options;
use crate::{fallback, names, tokens};

/// Expands `#[monitor]`.
pub fn annotated(options: TokenStream, tokens: TokenStream) -> TokenStream {
    let Ok(item) = syn::parse2::<Item>(tokens.clone()) else {
        return fallback::keep(&misplaced(), &tokens);
    };
    let tokens = match &item {
        Item::Enum(item) => traced::without_attributes(item, &options).into_token_stream(),
        _ => tokens,
    };
    let monitor = match MonitorType::of(&item, &options) {
        Ok(monitor) => monitor,
        Err(error) => return fallback::keep(&error, &tokens),
    };
    match expand(options, &monitor.name, item, &tokens) {
        Ok(expanded) => expanded,
        Err(error) => {
            let mut output =
                fallback::stand_ins(error, &TokenStream::new(), &monitor.vis, &monitor.name);
            if !monitor.replaces_item {
                output.extend(tokens);
            }
            output
        }
    }
}

/// `kept` is the item as the compiler is to see it, unless it is woven or replaced.
fn expand(
    options: TokenStream,
    name: &Ident,
    item: Item,
    kept: &TokenStream,
) -> Result<TokenStream> {
    let options = &Options::parse(options)?;
    match item {
        Item::Struct(item) if matches!(item.fields, Fields::Unit) => {
            declaration::unit_struct(options, name, item)
        }
        Item::Struct(item) => snapshot::expand(options, name, &item),
        Item::Enum(item) => {
            let generated = variants::expand(options, name, &item)?;
            Ok(quote!(#kept #generated))
        }
        Item::Impl(item) => methods::expand(options, name, item),
        Item::Fn(item) => function::expand(options, name, item),
        _ => Err(misplaced()),
    }
}

/// What is known of the type to generate even if the options do not parse.
struct MonitorType {
    name: Ident,
    vis: Visibility,
    /// A unit struct becomes its monitor, unless that is given a name.
    replaces_item: bool,
}

impl MonitorType {
    fn of(item: &Item, options: &TokenStream) -> Result<Self> {
        let written_name = fallback::written(options, "name");
        let (ident, vis) = subject(item, written_name.as_ref())?;
        check_stacking(item, options)?;
        let is_unit = matches!(item, Item::Struct(item) if matches!(item.fields, Fields::Unit));
        let replaces_item = is_unit && written_name.is_none();
        let name = match written_name {
            Some(name) => name,
            None if replaces_item => ident,
            None => names::monitor(&ident),
        };
        if let Item::Impl(_) = item {
            methods::refuse_second_block(&name)?;
        }
        Ok(Self { name, vis, replaces_item })
    }
}

/// The name that the monitor's is derived from, and the monitor's visibility.
fn subject(item: &Item, written_name: Option<&Ident>) -> Result<(Ident, Visibility)> {
    match item {
        Item::Struct(item) => Ok((item.ident.clone(), item.vis.clone())),
        Item::Enum(item) => Ok((item.ident.clone(), item.vis.clone())),
        Item::Fn(item) => {
            if item.sig.receiver().is_some() || tokens::mentions(&item.sig, "Self") {
                let message = "`#[monitor]` cannot go on a method, because it defines a type\n\
                    help: put it on the impl block, with `field = …`\n\
                    help: or define the monitor elsewhere, and step it here with `#[observe]`";
                return Err(Error::new(Span::call_site(), message));
            }
            Ok((item.sig.ident.clone(), item.vis.clone()))
        }
        Item::Impl(item) => {
            let Some(ident) = written_name.or(type_name(&item.self_ty)) else {
                let message = "this type gives the monitor no name\nhelp: add `name = …`";
                return Err(Error::new_spanned(&item.self_ty, message));
            };
            Ok((ident.clone(), methods::default_visibility()))
        }
        _ => Err(misplaced()),
    }
}

fn is_monitor(attr: &Attribute) -> bool {
    attr.path().segments.last().is_some_and(|segment| segment.ident == "monitor")
}

/// Also under `cfg_attr`.
fn is_deprecated(attrs: &[Attribute]) -> bool {
    attrs.iter().any(|attr| tokens::mentions(attr, "deprecated"))
}

/// Refuses a name or a field that a further `#[monitor]` on the item has too.
fn check_stacking(item: &Item, options: &TokenStream) -> Result<()> {
    let attrs = match item {
        Item::Struct(item) => &item.attrs,
        Item::Enum(item) => &item.attrs,
        Item::Impl(item) => &item.attrs,
        Item::Fn(item) => &item.attrs,
        _ => return Ok(()),
    };
    let own_name = fallback::written(options, "name");
    let own_field = fallback::written(options, "field");
    for other in attrs.iter().filter(|attr| is_monitor(attr)) {
        let theirs = &other.meta.require_list()?.tokens;
        let shared = if own_name == fallback::written(theirs, "name") {
            "name"
        } else if own_field.is_some() && own_field == fallback::written(theirs, "field") {
            "field"
        } else {
            continue;
        };
        let message = format!(
            "two monitors on this item have the same {shared}\n\
             help: give each its own `{shared} = …`"
        );
        return Err(Error::new_spanned(other, message));
    }
    Ok(())
}

fn type_name(ty: &Type) -> Option<&Ident> {
    match ty {
        Type::Path(path) => path.path.segments.last().map(|segment| &segment.ident),
        Type::Group(group) => type_name(&group.elem),
        _ => None,
    }
}

fn misplaced() -> Error {
    let message = "`#[monitor]` cannot go on this item\n\
        it goes on a struct, an enum, an impl block, or a function with a body";
    Error::new(Span::call_site(), message)
}
