//! Wraps a function's body in a closure or an async block, which catches `return` and `?` even
//! inside macros.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Block, FnArg, Pat, Path, ReceiverKind, ReturnType, Signature, Type, parse_quote};

use super::{future, parameters};
use crate::tokens;

/// The statements that the user wrote.
pub struct Body<'a> {
    pub block: &'a mut Block,
    pub is_async: bool,
    /// What `self` is called there, if there is one.
    pub this: Option<Ident>,
    /// What they evaluate to.
    output: Type,
    /// Whether `async_trait` has bound the parameters anew.
    rebound: bool,
}

impl<'a> Body<'a> {
    pub fn of(sig: &Signature, block: &'a mut Block) -> Self {
        let unit = || parse_quote!(());
        if future::is_async_trait(sig, block) {
            let (this, output) =
                (future::renamed_self(block), future::output(sig).unwrap_or_else(unit));
            return Self {
                block: future::user_block(block),
                is_async: true,
                this,
                output,
                rebound: true,
            };
        }
        let this = sig.receiver().map(|receiver| Ident::new("self", receiver.self_token.span));
        let output =
            if let ReturnType::Type(_, ty) = &sig.output { (**ty).clone() } else { unit() };
        Self { block, is_async: sig.asyncness.is_some(), this, output, rebound: false }
    }

    /// Statements, and then an expression that runs the body. `entry` and `after` are the code around it.
    pub fn isolated(
        &self,
        sig: &mut Signature,
        entry: &TokenStream,
        after: Option<&TokenStream>,
        monic: &Path,
    ) -> (TokenStream, TokenStream) {
        let mut output = self.output.clone();
        InferOpaque.visit_type_mut(&mut output);
        let mut block = self.block.to_token_stream();
        let uses =
            |code: &TokenStream, name: &Ident| tokens::variable(code, &name.to_string()).is_some();
        // One that only the entry uses may have been moved there.
        let stays_outside = |name: &Ident| {
            after.is_some_and(|after| uses(after, name)) || uses(entry, name) && !uses(&block, name)
        };
        let (mut inside, moved) = if self.rebound {
            Default::default()
        } else {
            parameters::move_inside(sig, stays_outside)
        };
        let mut outside = TokenStream::new();
        // Borrowing a parameter anew would shorten a borrow that the body returns.
        if let Some(after) = after.filter(|_| !self.may_return_borrow()) {
            if let Some(this) = self.this.as_ref().filter(|this| {
                is_pinned_mut(sig) && tokens::variable(after, &this.to_string()).is_some()
            }) {
                // `self.get_mut()` and `self.project()` would use up the only pin.
                let pinned = Ident::new("__pinned_self", Span::call_site());
                block = tokens::rebind(block, &this.to_string(), &pinned);
                outside = quote!(#[allow(unused_mut, unused_variables)] let mut #pinned = #this.as_mut(););
            }
            if self.is_async {
                self.capture_exclusively(sig, &moved, &mut outside, &mut inside);
            }
        }
        let call = if self.is_async {
            // An async block has no return type; the dead `return` gives it one, for `?` and coercions.
            let typed = Ident::new("typed", Span::mixed_site());
            let hint = (!matches!(output, Type::Infer(_))).then(|| quote! {
                if let ::core::option::Option::Some(#typed) = ::core::option::Option::None::<#output> {
                    #[allow(unreachable_code)]
                    return #typed;
                }
            });
            quote!(async { #hint #inside #[allow(unused_braces)] #block }.await)
        } else {
            quote!(#monic::__private::call_body(|| -> #output { #inside #[allow(unused_braces)] #block }))
        };
        (outside, call)
    }

    /// A closure infers its signature from an `impl Fn`, which a wrapper would hide from it.
    pub fn returns_closure(&self) -> bool {
        let is_callable =
            |word: &tokens::Word| ["Fn", "FnMut", "FnOnce"].iter().any(|name| word.ident == name);
        tokens::find(&self.output, is_callable).is_some()
            && tokens::find(&self.output, |word| word.ident == "impl").is_some()
    }

    fn may_return_borrow(&self) -> bool {
        let text = self
            .output
            .to_token_stream()
            .to_string()
            .replace("& 'static", "")
            .replace("'static", "");
        text.contains(['&', '\''])
            || tokens::find(&self.output, |word| word.ident == "impl").is_some()
    }

    /// An async block that only reads a variable holds a shared reference to it, and is then `Send`
    /// only if the variable is `Sync`. A mutable borrow asks no more than the function did.
    fn capture_exclusively(
        &self,
        sig: &Signature,
        moved: &[Ident],
        outside: &mut TokenStream,
        inside: &mut TokenStream,
    ) {
        for argument in &sig.inputs {
            match argument {
                FnArg::Receiver(receiver)
                    if matches!(receiver.kind, ReceiverKind::Reference(_, _, Some(_))) =>
                {
                    let this = &self.this;
                    inside.extend(quote!(let _ = &mut *#this;));
                }
                FnArg::Typed(argument) => {
                    let Pat::Ident(binding) = &*argument.pat else { continue };
                    let (name, cfgs) = (&binding.ident, tokens::cfgs(&argument.attrs));
                    if tokens::variable(&*self.block, &name.to_string()).is_none()
                        || binding.by_ref.is_some()
                        || moved.contains(name)
                    {
                        continue;
                    }
                    match &*argument.ty {
                        Type::Reference(reference) if reference.mutability.is_none() => {}
                        Type::Reference(_) => inside.extend(quote!(#cfgs let _ = &mut *#name;)),
                        _ => {
                            outside.extend(
                                binding
                                    .mutability
                                    .is_none()
                                    .then(|| quote!(#cfgs let mut #name = #name;)),
                            );
                            inside.extend(quote!(#cfgs let _ = &mut #name;));
                        }
                    }
                }
                FnArg::Receiver(_) => {}
            }
        }
    }
}

fn is_pinned_mut(sig: &Signature) -> bool {
    sig.receiver().is_some_and(|receiver| match &receiver.kind {
        ReceiverKind::Typed(_, ty) => {
            ["Pin", "mut"].iter().all(|name| tokens::find(ty, |word| word.ident == name).is_some())
        }
        _ => false,
    })
}

/// `impl Trait` and `!` cannot be written inside a body, but can be inferred.
struct InferOpaque;

impl VisitMut for InferOpaque {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        match ty {
            Type::ImplTrait(_) | Type::Never(_) => *ty = parse_quote!(_),
            _ => visit_mut::visit_type_mut(self, ty),
        }
    }
}
