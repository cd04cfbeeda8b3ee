//! Monitors that stand alone: `ltl_monitor!`, and `#[monitor]` on a unit struct.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, ItemStruct, Lit, Macro, Path, Result, Token, Visibility};

use super::is_deprecated;
use crate::conditions::{Item, Kind, Scope};
use crate::emit::Generator;
use crate::options::{Options, texts};
use crate::parsed::Parsed;
use crate::{cfg, fallback};

/// `pub Name = "formula", options`, or `pub Name, options`.
struct Declaration {
    attrs: Vec<Attribute>,
    vis: Visibility,
    name: Ident,
    options: TokenStream,
}

impl Parse for Declaration {
    fn parse(input: ParseStream) -> Result<Self> {
        let attrs = input.call(Attribute::parse_outer)?;
        let vis = input.parse()?;
        let usage = |error: Error| {
            Error::new(error.span(), "expected a declaration such as `pub Name = \"G(a -> X b)\";`")
        };
        let name = input.parse().map_err(usage)?;
        if input.parse::<Option<Token![,]>>()?.is_none() {
            input.parse::<Token![=]>().map_err(usage)?;
        }
        let starts_with_formula = input.peek(Lit) || input.fork().parse::<Macro>().is_ok();
        let starts_with_option = input.peek2(Token![=])
            || input.peek2(syn::token::Paren)
            || input.fork().parse::<Ident>().is_ok_and(|flag| flag == "finite");
        let mut options = TokenStream::new();
        if starts_with_formula {
            options.extend(quote!(ltl =));
        } else if !starts_with_option {
            return Err(usage(input.error("")));
        }
        while !input.is_empty() && !input.peek(Token![;]) {
            input.parse::<TokenTree>()?.to_tokens(&mut options);
        }
        Ok(Self { attrs, vis, name, options })
    }
}

/// Expands `ltl_monitor!`.
pub fn declarations(input: TokenStream) -> TokenStream {
    match Punctuated::<Declaration, Token![;]>::parse_terminated.parse2(input) {
        Ok(declarations) => declarations.iter().map(Declaration::expand).collect(),
        Err(error) => error.into_compile_error(),
    }
}

impl Declaration {
    fn expand(&self) -> TokenStream {
        self.monitor().unwrap_or_else(|error| {
            fallback::stand_ins(error, &cfg::attributes(&self.attrs), &self.vis, &self.name)
        })
    }

    fn monitor(&self) -> Result<TokenStream> {
        let options = Options::parse(self.options.clone())?;
        options.restrict(&["events"])?;
        generate(&options, &self.name, &self.vis, &self.attrs)
    }
}

/// The struct becomes the monitor, unless that has another name.
pub fn unit_struct(options: &Options, name: &Ident, mut item: ItemStruct) -> Result<TokenStream> {
    options.restrict(&["events", "name"])?;
    if *name != item.ident {
        let monitor = generate(options, name, &item.vis, &[])?;
        // The struct may be there only to carry attributes, which is no reason for a warning.
        let ident = &item.ident;
        let mut usage = TokenStream::new();
        if item.generics.params.is_empty() && !is_deprecated(&item.attrs) {
            usage = quote!(const _: #ident = #ident;);
        }
        return Ok(quote!(#item #monitor #usage));
    }
    if !item.generics.params.is_empty() {
        return Err(Error::new_spanned(&item.generics, "a monitor takes no generic parameters"));
    }
    // Further monitors on the struct would otherwise see the monitor's own field.
    let others: Vec<_> = item.attrs.extract_if(.., |attr| super::is_monitor(attr)).collect();
    for attr in &mut item.attrs {
        drop_provided_derives(attr)?;
    }
    let mut output = generate(options, name, &item.vis, &item.attrs)?;
    for other in others {
        let options = Options::parse(other.meta.require_list()?.tokens.clone())?;
        options.restrict(&["events", "name"])?;
        let Some(name) = &options.name else {
            return Err(Error::new_spanned(&other, "this monitor needs its own `name = …`"));
        };
        output.extend(generate(&options, name, &item.vis, &[])?);
    }
    Ok(output)
}

fn drop_provided_derives(attr: &mut Attribute) -> Result<()> {
    const PROVIDED: [&str; 7] = ["Clone", "Copy", "Debug", "Default", "PartialEq", "Eq", "Hash"];
    if attr.path().is_ident("derive") {
        let derives = attr.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated)?;
        let is_provided = |path: &Path| {
            path.segments.last().is_some_and(|last| PROVIDED.iter().any(|name| last.ident == name))
        };
        let rest = derives.iter().filter(|path| !is_provided(path));
        *attr = syn::parse_quote!(#[derive(#(#rest),*)]);
    }
    Ok(())
}

fn generate(
    options: &Options,
    name: &Ident,
    vis: &Visibility,
    attrs: &[Attribute],
) -> Result<TokenStream> {
    let listed = options.events.as_ref().map(|events| texts(&events.0));
    let monic = &options.monic();
    let mut item =
        Item { kind: Kind::Declared, scopes: Vec::new(), generics: Vec::new(), options, monic };
    let declared = [listed.clone().unwrap_or_default(), item.declared()].concat();
    let parsed = Parsed::new(options, &declared)?;
    // Beside a rule file's events, the option lists further ones.
    let mut events = parsed.file_events();
    for event in listed.unwrap_or_default() {
        let all = events.get_or_insert_default();
        if !all.contains(&event) {
            all.push(event);
        }
    }
    item.scopes = vec![Scope::of_input(); events.as_ref().map_or(1, Vec::len)];
    let (checked, conditions) = item.check(parsed, events)?;
    // A definition is the same in every event that has it.
    let computed = &conditions.steps.into_iter().flat_map(|(_, by_atom)| by_atom).collect();
    Generator { checked: &checked, monic, name, vis, attrs }.with_input_type(computed)
}
