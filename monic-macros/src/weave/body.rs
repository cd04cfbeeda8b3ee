//! The statements that the user wrote in a function, and what is known about them.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, ReceiverKind, ReturnType, Signature, Type, parse_quote};

use super::future;
use crate::tokens;

pub struct Body<'a> {
    pub block: &'a mut Block,
    pub(super) kind: Kind,
    /// What `self` is called in the block, if there is one.
    pub this: Option<Ident>,
    /// Whether the function takes `self` itself or in a smart pointer, rather than a reference.
    pub owns_self: bool,
    /// What the block evaluates to: for a future, its output.
    pub output: Type,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Plain,
    Async,
    /// An `async fn` that `#[async_trait]` has turned into a boxed async block.
    AsyncTrait,
}

impl<'a> Body<'a> {
    pub fn of(sig: &Signature, block: &'a mut Block) -> Self {
        let owns_self = sig.receiver().is_some_and(|receiver| match &receiver.kind {
            ReceiverKind::Value => true,
            ReceiverKind::Typed(_, ty) => !tokens::has_punct(ty, '&'),
            _ => false,
        });
        let this = match future::renamed_self(sig, block) {
            Some(renamed) => Some(renamed.ident.clone()),
            None => sig.receiver().map(|receiver| Ident::new("self", receiver.self_token.span)),
        };
        if future::is_async_trait(sig, block) {
            let block = future::user_block(block);
            let output = future::output(sig);
            return Self { block, kind: Kind::AsyncTrait, this, owns_self, output };
        }
        let kind = if sig.asyncness.is_some() { Kind::Async } else { Kind::Plain };
        let output = match &sig.output {
            ReturnType::Type(_, ty) => (**ty).clone(),
            ReturnType::Default => parse_quote!(()),
        };
        Self { block, kind, this, owns_self, output }
    }

    pub(super) fn is_async(&self) -> bool {
        self.kind != Kind::Plain
    }

    /// Makes the `self` in `code` the one that the block sees.
    pub(super) fn localize(&self, code: TokenStream) -> TokenStream {
        match &self.this {
            Some(this) => tokens::rebind(code, "self", this),
            None => code,
        }
    }

    /// The output type as it can be written inside a body, with `_` for `impl Trait` and `!`.
    pub(super) fn output_annotation(&self) -> Type {
        struct Infer;

        impl VisitMut for Infer {
            fn visit_type_mut(&mut self, ty: &mut Type) {
                match ty {
                    Type::ImplTrait(_) | Type::Never(_) => *ty = parse_quote!(_),
                    _ => visit_mut::visit_type_mut(self, ty),
                }
            }
        }

        let mut output = self.output.clone();
        Infer.visit_type_mut(&mut output);
        output
    }

    /// A closure infers its signature from an `impl Fn`, which a wrapper would hide from it.
    pub(super) fn returns_closure(&self) -> bool {
        let mentions = |word| tokens::mentions(&self.output, word);
        mentions("impl") && (mentions("Fn") || mentions("FnMut") || mentions("FnOnce"))
    }

    /// Whether the output shows a reference or a lifetime other than `'static`, or could hide one.
    pub(super) fn may_return_borrow(&self) -> bool {
        let text = self.output.to_token_stream().to_string();
        let without_static = text.replace("& 'static", "").replace("'static", "");
        without_static.contains(['&', '\'']) || tokens::mentions(&self.output, "impl")
    }
}
