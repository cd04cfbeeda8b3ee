//! What a monitor can be declared on, a file for each.

mod arms;
mod declaration;
mod function;
mod keys;
mod methods;
mod snapshot;
mod variants;

pub use declaration::declarations;

use proc_macro2::{Ident, Span, TokenStream};
use syn::{Attribute, Error, Fields, Item, Result, Type, Visibility};

use crate::options::Options;
use crate::{fallback, names};

/// Expands `#[monitor]`.
pub fn annotated(options: TokenStream, tokens: TokenStream) -> TokenStream {
    let item = syn::parse2(tokens.clone()).unwrap_or(Item::Verbatim(TokenStream::new()));
    let written_name = fallback::written(&options, "name");
    let (ident, vis) = match subject(&item, written_name.as_ref()) {
        Ok(subject) => subject,
        Err(error) => return fallback::keep(&error, &tokens),
    };
    let becomes_monitor = written_name.is_none()
        && matches!(&item, Item::Struct(item) if matches!(item.fields, Fields::Unit));
    let name = written_name
        .unwrap_or_else(|| if becomes_monitor { ident.clone() } else { names::monitor(&ident) });
    if let Err(error) = check_stacking(&item, &options) {
        return fallback::keep(&error, &tokens);
    }
    let expanded = Options::parse(options).and_then(|options| match item {
        Item::Struct(item) if matches!(item.fields, Fields::Unit) => {
            declaration::unit_struct(&options, &name, item)
        }
        Item::Struct(item) => snapshot::expand(&options, &name, &item),
        Item::Enum(item) => variants::expand(&options, &name, &item),
        Item::Impl(item) => methods::expand(&options, &name, item),
        Item::Fn(item) => function::expand(&options, &name, item),
        _ => Err(misplaced()),
    });
    expanded.unwrap_or_else(|error| {
        let mut output = fallback::stand_ins(error, &TokenStream::new(), &vis, &name);
        output.extend((!becomes_monitor).then_some(tokens));
        output
    })
}

/// The name that the monitor's is derived from, and the monitor's visibility.
fn subject(item: &Item, written_name: Option<&Ident>) -> Result<(Ident, Visibility)> {
    Ok(match item {
        Item::Struct(item) => (item.ident.clone(), item.vis.clone()),
        Item::Enum(item) => (item.ident.clone(), item.vis.clone()),
        Item::Fn(item)
            if crate::tokens::find(&item.sig, |word| word.ident == "Self").is_some()
                || item.sig.receiver().is_some() =>
        {
            let message = "`#[monitor]` cannot go on a method, because it defines a type\nhelp: put it on the impl block, with `field = …`\nhelp: or define the monitor elsewhere, and step it here with `#[observe]`";
            return Err(Error::new(Span::call_site(), message));
        }
        Item::Fn(item) => (item.sig.ident.clone(), item.vis.clone()),
        Item::Impl(item) => {
            let ident = written_name.or(type_name(&item.self_ty));
            let ident = ident.ok_or_else(|| {
                Error::new_spanned(
                    &item.self_ty,
                    "this type gives the monitor no name\nhelp: add `name = …`",
                )
            })?;
            (ident.clone(), methods::visibility())
        }
        _ => return Err(misplaced()),
    })
}

fn is_monitor(attr: &Attribute) -> bool {
    attr.path().segments.last().is_some_and(|segment| segment.ident == "monitor")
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
    for other in attrs.iter().filter(|attr| is_monitor(attr)) {
        let theirs = &other.meta.require_list()?.tokens;
        let [names, fields] = ["name", "field"]
            .map(|option| [options, theirs].map(|tokens| fallback::written(tokens, option)));
        if names[0] == names[1] {
            return Err(Error::new_spanned(
                other,
                "two monitors on this item have the same name\nhelp: give each its own `name = …`",
            ));
        }
        if fields[0] == fields[1] && fields[0].is_some() {
            return Err(Error::new_spanned(
                other,
                "two monitors on this item have the same field\nhelp: give each its own `field = …`",
            ));
        }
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
    Error::new(
        Span::call_site(),
        "`#[monitor]` cannot go on this item\nit goes on a struct, an enum, an impl block, or a function with a body",
    )
}
