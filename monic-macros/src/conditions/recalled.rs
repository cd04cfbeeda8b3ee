//! The variables whose earlier value `prev` asks for.

use monic_automata::{Diagnostic, Result};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::{GenericParam, Generics, Type};

use super::scope::Variable;
use crate::checked::Recalled;
use crate::tokens::{self, hidden_variable};

impl Recalled {
    /// Refuses a variable whose type a monitor cannot store.
    pub fn new(variable: &Variable, generics: &[&Generics]) -> Result<Self> {
        let name = &variable.name;
        let Some(ty) = &variable.ty else {
            return Err(Diagnostic::new(format!(
                "the signature does not show the type of `{name}`"
            ))
            .note("`prev` stores a copy of it in the monitor"));
        };
        if !is_storable(ty, generics) {
            return Err(Diagnostic::new(format!("`prev` cannot store `{name}`"))
                .note("a monitor keeps a copy, so the type must be `Copy`, and not borrow or be generic")
                .help(
                    "give the step a `Copy` value to compare, such as a length, an id or a hash",
                ));
        }
        Ok(Self { name: name.clone(), ty: ty.clone() })
    }

    /// Its field in the monitor's memory: an `Option` of its type.
    pub fn field(&self) -> Ident {
        Ident::new(&format!("previous_{}", self.name), Span::call_site())
    }

    /// That field, as a place in the code that recalls.
    pub fn place(&self) -> TokenStream {
        let state = state();
        let field = self.field();
        quote!(#state.memory.#field)
    }
}

/// The variable for the monitor's state in the code that recalls.
pub fn state() -> Ident {
    hidden_variable("__state")
}

fn is_storable(ty: &Type, generics: &[&Generics]) -> bool {
    let mut parameters = vec!["Self".to_owned(), "impl".to_owned(), "_".to_owned()];
    for parameter in generics.iter().flat_map(|generics| &generics.params) {
        parameters.push(match parameter {
            GenericParam::Lifetime(parameter) => parameter.lifetime.ident.to_string(),
            GenericParam::Type(parameter) => parameter.ident.to_string(),
            GenericParam::Const(parameter) => parameter.ident.to_string(),
        });
    }
    let is_generic = parameters.iter().any(|parameter| tokens::mentions(ty, parameter));
    let borrows = tokens::has_punct(ty, '&') && !tokens::mentions(ty, "static");
    !is_generic && !borrows && !owns_heap(ty)
}

/// Spots the usual types that are not `Copy`. The compiler refuses the others, less clearly.
fn owns_heap(ty: &Type) -> bool {
    let Type::Path(path) = ty else { return false };
    let Some(last) = path.path.segments.last() else { return false };
    let names = if last.arguments.is_none() { ["String", "PathBuf"] } else { ["Vec", "Box"] };
    names.iter().any(|name| last.ident == name)
}
