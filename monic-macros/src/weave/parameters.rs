//! A function's parameters, apart from `self`.

use proc_macro2::{Ident, TokenStream};
use syn::{FnArg, Pat, PatType, Signature, Token, Type, parse_quote};

use crate::cfg;
use crate::tokens::{hidden_variable, is_primitive};
use crate::variables::bound_by;

/// The variables that the parameters bind.
pub fn arguments(sig: &Signature) -> Vec<Ident> {
    let mut variables = Vec::new();
    for input in &sig.inputs {
        if let FnArg::Typed(parameter) = input {
            variables.extend(bound_by(&parameter.pat).into_iter().map(|binding| binding.ident));
        }
    }
    variables
}

/// A variable that a parameter binds to a value that may need a drop.
pub struct Owned {
    pub cfgs: TokenStream,
    pub mutability: Option<Token![mut]>,
    pub name: Ident,
}

/// The owned variables, in order, of the parameters after the last one that owns an `excluded`
/// variable. Those among them that are written `_` get a name.
pub fn owned_after_last(sig: &mut Signature, excluded: impl Fn(&Ident) -> bool) -> Vec<Owned> {
    let mut parameters = Vec::new();
    for input in &mut sig.inputs {
        let FnArg::Typed(parameter) = input else { continue };
        if !may_need_drop(parameter) {
            continue;
        }
        if bound_by(&parameter.pat).iter().any(|binding| excluded(&binding.ident)) {
            parameters.clear();
        } else {
            parameters.push(parameter);
        }
    }

    let mut owned = Vec::new();
    for parameter in parameters {
        if let Pat::Wild(_) = *parameter.pat {
            let name = hidden_variable(&format!("__unnamed{}", owned.len()));
            *parameter.pat = parse_quote!(#name);
        }
        for binding in bound_by(&parameter.pat) {
            if binding.by_ref.is_none() {
                let cfgs = cfg::attributes(&parameter.attrs);
                owned.push(Owned { cfgs, mutability: binding.mutability, name: binding.ident });
            }
        }
    }
    owned
}

fn may_need_drop(parameter: &PatType) -> bool {
    match &*parameter.ty {
        Type::Reference(_) | Type::Ptr(_) => false,
        ty => !is_primitive(ty),
    }
}
