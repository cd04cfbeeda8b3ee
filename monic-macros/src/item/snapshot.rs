//! `#[monitor]` on a struct with fields: each value of it is one step.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{ItemStruct, Result};

use crate::checked::Checked;
use crate::conditions::Scope;
use crate::emit::{Generator, proposition_letter};
use crate::options::Options;
use crate::parsed::Parsed;

pub fn expand(options: &Options, name: &Ident, item: &ItemStruct) -> Result<TokenStream> {
    options.restrict(&["name"])?;
    let monic = &options.monic();
    let scope = Scope::Fields(item.fields.iter().filter_map(|field| field.ident.clone()).collect());
    let parsed = Parsed::new(options, &scope.names())?;
    parsed.refuse_file_events("a struct")?;
    let conditions = scope.conditions(&parsed, monic)?;
    let checked = &Checked::new(parsed, None)?;

    let generator = Generator { checked, monic, name, vis: &item.vis, attrs: &[] };
    let letter = proposition_letter(checked, &conditions, monic);
    let input = generator.input_impl(
        &item.ident,
        &item.generics,
        &quote!(::core::option::Option::Some(#letter)),
    );
    let monitor = generator.monitor(&[], &input);
    Ok(quote!(#item #monitor))
}
