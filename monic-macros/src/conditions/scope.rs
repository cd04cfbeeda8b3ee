//! What the propositions of one kind of step can name.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Fields, FnArg, Index, Pat, ReturnType, Signature, Type};

use crate::tokens::{self, generated_at, hidden_variable, shown_at};
use crate::weave;

/// A field, an argument or a return value.
#[derive(Clone)]
pub struct Variable {
    pub name: String,
    /// `None` if the signature does not show it.
    pub ty: Option<Type>,
    access: Access,
}

#[derive(Clone)]
enum Access {
    /// `self.name` or `self.0`.
    Member(syn::Member),
    /// A variant's field, which a `match` binds by reference.
    Bound(Ident),
    Argument(Ident),
    Result,
}

impl Variable {
    /// A place expression for it, whose errors show at `span`.
    pub fn code(&self, span: Span) -> TokenStream {
        match &self.access {
            Access::Member(syn::Member::Named(field)) => {
                let this = Ident::new("self", generated_at(span));
                // The item's own identifier resolves inside `macro_rules!` too.
                let field = shown_at(field, span);
                quote!(#this.#field)
            }
            Access::Member(index) => {
                let this = Ident::new("self", generated_at(span));
                quote!(#this.#index)
            }
            Access::Bound(_) => {
                let binding = shown_at(&self.binding(), span);
                quote::quote_spanned!(generated_at(span)=> (*#binding))
            }
            Access::Argument(argument) => shown_at(argument, span).into_token_stream(),
            Access::Result => shown_at(&weave::result(), span).into_token_stream(),
        }
    }

    fn binding(&self) -> Ident {
        hidden_variable(&format!("__field_{}", self.name))
    }

    /// The part of a variant's pattern that binds it, if `code` uses it.
    pub fn pattern_for(&self, code: &TokenStream) -> Option<TokenStream> {
        let Access::Bound(field) = &self.access else { return None };
        let binding = self.binding();
        tokens::uses(code, &binding).then(|| quote!(#field: ref #binding))
    }

    pub fn argument(&self) -> Option<&Ident> {
        if let Access::Argument(argument) = &self.access { Some(argument) } else { None }
    }

    pub fn is_result(&self) -> bool {
        matches!(self.access, Access::Result)
    }
}

/// The kinds of item, which differ in what their variables are called and in what `self` is.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// A generated input type, which has no variables.
    Declared,
    Struct,
    Variant,
    Function,
    Method,
}

/// What the propositions of one kind of step can name.
#[derive(Clone)]
pub struct Scope {
    pub variables: Vec<Variable>,
    /// `self`, if there is one.
    pub this: Option<Ident>,
}

impl Scope {
    /// For an event that nothing of the item steps.
    pub const EMPTY: Self = Self { variables: Vec::new(), this: None };

    /// For the input that `ltl_monitor!` generates.
    pub fn of_input() -> Self {
        Self { variables: Vec::new(), this: Some(Ident::new("self", Span::call_site())) }
    }

    pub fn of_struct(fields: &Fields) -> Self {
        let mut scope = Self::of_input();
        for (position, field) in fields.iter().enumerate() {
            let (name, member) = match &field.ident {
                Some(ident) => (ident.unraw().to_string(), ident.clone().into()),
                None => (position.to_string(), Index::from(position).into()),
            };
            let ty = Some(field.ty.clone());
            scope.variables.push(Variable { name, ty, access: Access::Member(member) });
        }
        scope
    }

    pub fn of_variant(fields: &Fields) -> Self {
        let mut scope = Self::of_input();
        for field in fields {
            let Some(ident) = &field.ident else { continue };
            let name = ident.unraw().to_string();
            let ty = Some(field.ty.clone());
            scope.variables.push(Variable { name, ty, access: Access::Bound(ident.clone()) });
        }
        scope
    }

    /// The arguments, without `self` or `result`.
    pub fn of_arguments(sig: &Signature) -> Self {
        let mut scope = Self::EMPTY;
        for argument in weave::arguments(sig) {
            let ty = sig.inputs.iter().find_map(|input| match input {
                FnArg::Typed(parameter) => match &*parameter.pat {
                    Pat::Ident(whole) if whole.ident == argument => Some((*parameter.ty).clone()),
                    _ => None,
                },
                FnArg::Receiver(_) => None,
            });
            let name = argument.unraw().to_string();
            scope.variables.push(Variable { name, ty, access: Access::Argument(argument) });
        }
        scope
    }

    /// Adds the return value, which hides an argument of the same name.
    pub fn add_result(&mut self, sig: &Signature) {
        let ty = match &sig.output {
            ReturnType::Type(_, ty) => Some((**ty).clone()),
            ReturnType::Default => None,
        };
        self.variables
            .insert(0, Variable { name: "result".to_owned(), ty, access: Access::Result });
    }

    pub fn find(&self, name: &str) -> Option<&Variable> {
        self.variables.iter().find(|variable| variable.name == name)
    }
}

/// The names of the variables of all `scopes`, each once.
pub fn names(scopes: &[Scope]) -> Vec<String> {
    let mut seen = std::collections::HashSet::new();
    let mut names = Vec::new();
    for variable in scopes.iter().flat_map(|scope| &scope.variables) {
        let is_index = variable.name.parse::<usize>().is_ok();
        if !is_index && seen.insert(&variable.name) {
            names.push(variable.name.clone());
        }
    }
    names
}
