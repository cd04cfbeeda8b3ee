//! `#[monitor]` on a struct with fields: each value of it is one step.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{ItemStruct, Result};

use crate::conditions::{Item, Kind, Scope};
use crate::emit::{Generator, InputCode, StepCode};
use crate::options::Options;
use crate::parsed::Parsed;

pub fn expand(options: &Options, name: &Ident, item: &ItemStruct) -> Result<TokenStream> {
    options.restrict(&["name"])?;
    let monic = &options.monic();
    let scopes = vec![Scope::of_struct(&item.fields)];
    let subject =
        Item { kind: Kind::Struct, scopes, generics: vec![&item.generics], options, monic };
    let parsed = Parsed::new(options, &subject.declared())?;
    parsed.refuse_file_events("a struct")?;
    let (checked, conditions) = subject.check(parsed, None)?;

    let generator = Generator { checked: &checked, monic, name, vis: &item.vis, attrs: &[] };
    let StepCode { letter, recall, bools } =
        generator.step(&conditions, 0, |condition| condition.code.clone());
    let letter = quote!(::core::option::Option::Some(#letter));
    let code = InputCode { letter, recall, bools, is_pure: conditions.are_pure() };
    let input = generator.input_impl(&item.ident, &item.generics, code);
    let monitor = generator.monitor(&[], &input);
    Ok(quote!(#item #monitor))
}
