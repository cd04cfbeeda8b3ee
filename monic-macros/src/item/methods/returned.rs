//! Finds the objects in a return value such as `io::Result<Arc<Self>>`, by its written type.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{GenericArgument, Index, Path, PathArguments, Type, TypePath};

use crate::item::type_name;
use crate::tokens::{self, hidden_variable};
use crate::weave::Access;

pub fn is_object(ty: &Type, self_ty: &Type) -> bool {
    tokens::same_spelling(ty, self_ty) || type_name(ty).is_some_and(|name| name == "Self")
}

pub struct Search<'a> {
    pub self_ty: &'a Type,
    /// The code that steps one object.
    pub step: &'a dyn Fn(&TokenStream, Access) -> TokenStream,
    pub monic: &'a Path,
}

impl Search<'_> {
    /// Statements that step each object in `value`, which is a `ty`; or `None` if it shows none.
    pub fn steps(&self, ty: &Type, value: &TokenStream, access: Access) -> Option<TokenStream> {
        if is_object(ty, self.self_ty) {
            let step = (self.step)(value, access);
            return Some(quote!(#step;));
        }
        match ty {
            Type::Group(group) => self.steps(&group.elem, value, access),
            Type::Reference(reference) => {
                let access = if reference.mutability.is_some() { access } else { Access::Shared };
                self.steps(&reference.elem, &quote!((*#value)), access)
            }
            Type::Tuple(tuple) => {
                let mut all: Option<TokenStream> = None;
                for (position, element) in tuple.elems.iter().enumerate() {
                    let index = Index::from(position);
                    if let Some(steps) = self.steps(element, &quote!(#value.#index), access) {
                        all.get_or_insert_default().extend(steps);
                    }
                }
                all
            }
            Type::Path(wrapper) => self.steps_inside(wrapper, value, access),
            _ => None,
        }
    }

    /// Looks into the first type argument, so the error of a `Result` is left alone.
    fn steps_inside(
        &self,
        wrapper: &TypePath,
        value: &TokenStream,
        access: Access,
    ) -> Option<TokenStream> {
        let last = wrapper.path.segments.last()?;
        let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
        let inner = arguments.args.iter().find_map(|argument| match argument {
            GenericArgument::Type(ty) => Some(ty),
            _ => None,
        })?;
        match last.ident.to_string().as_str() {
            // A pin dereferences as its pointer does.
            "Pin" => self.steps(inner, value, access),
            "Box" => self.steps(inner, &quote!((*#value)), access),
            "Rc" | "Arc" => self.steps(inner, &quote!((*#value)), Access::Shared),
            // `Option`, `Result`, or an alias of any name; the type checker refuses the rest.
            _ => {
                let monic = self.monic;
                let item = hidden_variable("__returned");
                let steps = self.steps(inner, &quote!((*#item)), access)?;
                let inner = quote!(#monic::__private::Wrapper::inner(&mut #value));
                let inner = tokens::all_shown_at(inner, last.ident.span());
                Some(quote!(if let ::core::option::Option::Some(#item) = #inner { #steps }))
            }
        }
    }
}
