//! Wraps a function's body so that code can run after it, however it returns.
//!
//! ```text
//! fn read(&mut self, path: String) -> T {      fn read(&mut self, path: String) -> T {
//!                                                  ENTRY
//!                                                  SETUP
//!     BODY                               ──►       let result = (|| -> T { PROLOGUE; { BODY } })();
//!                                                  STEP ON RETURN
//!                                                  result
//! }                                            }
//! ```
//!
//! The closure catches every `return` and `?`, even one inside a macro. In an async function, an
//! async block takes its place. This file writes the setup, the prologue and the wrapper; the
//! caller writes the rest.
//!
//! A wrapper captures the parameters that the body uses, and three things go wrong by that. The
//! setup and the prologue exist to mend them:
//!
//! 1. A parameter that the body moves would be dropped out of order.
//! 2. The body could use up a `self: Pin<&mut Self>` that the step on return needs.
//! 3. A future could stop being `Send`.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{Block, FnArg, Pat, PatType, Path, ReceiverKind, Signature, Type, parse_quote};

use super::body::{Body, Kind};
use super::parameters;
use crate::cfg;
use crate::tokens::{self, hidden_variable};

/// The code that the caller puts around the isolated body.
pub struct Surroundings<'a> {
    pub entry: &'a TokenStream,
    pub on_return: Option<&'a TokenStream>,
}

pub struct Isolated {
    /// Statements that must come before `call`.
    pub setup: TokenStream,
    /// An expression that runs the body, and gives what it returns.
    pub call: TokenStream,
}

/// `sig` is changed only to give names to parameters that are written `_`.
pub fn isolate(body: &Body, sig: &mut Signature, around: &Surroundings, monic: &Path) -> Isolated {
    let mut wrapper = Wrapper::new(body.block);
    // `#[async_trait]` has already bound the parameters anew, in its own async block.
    if body.kind != Kind::AsyncTrait {
        wrapper.keep_drop_order(sig, around);
    }
    // The other two mends borrow a parameter anew, which would shorten a borrow that is returned.
    if let Some(on_return) = around.on_return
        && !body.may_return_borrow()
    {
        if let Some(this) = &body.this
            && takes_pinned_mut_self(sig)
            && tokens::uses(on_return, this)
        {
            wrapper.lend_pin(this);
        }
        if body.is_async() {
            wrapper.keep_send(sig, body.this.as_ref());
        }
    }

    let output = body.output_annotation();
    let call = if body.is_async() {
        wrapper.await_block(&output)
    } else {
        wrapper.call_closure(&output, monic)
    };
    Isolated { setup: wrapper.setup, call }
}

/// The closure or async block, while it is being written.
struct Wrapper {
    /// Statements before the wrapper.
    setup: TokenStream,
    /// Statements at its start.
    prologue: TokenStream,
    /// The user's block, which follows the prologue.
    block: TokenStream,
    /// The parameters that the prologue takes over by value.
    moved_in: Vec<Ident>,
}

impl Wrapper {
    fn new(block: &Block) -> Self {
        // A nested block with nothing but an expression in it would draw `unused_braces`.
        let mut block = block.clone();
        block.stmts.insert(0, parse_quote!(let () = ();));
        Self {
            setup: TokenStream::new(),
            prologue: TokenStream::new(),
            block: block.into_token_stream(),
            moved_in: Vec::new(),
        }
    }

    /// Mend 1. Rust drops parameters from last to first when the function ends. But those that the
    /// wrapper captures by value are dropped earlier, when it ends. So the prologue takes over all
    /// that it can, in their order: `let a = a; let b = b;`.
    ///
    /// A parameter that must stay outside is dropped after the wrapper. So are those before it,
    /// and only the later ones are taken over.
    fn keep_drop_order(&mut self, sig: &mut Signature, around: &Surroundings) {
        let stays_outside = |name: &Ident| {
            // The entry may have moved one that the body does not use.
            let only_entry_uses =
                tokens::uses(around.entry, name) && !tokens::uses(&self.block, name);
            only_entry_uses || tokens::uses(around.on_return, name)
        };
        for parameter in parameters::owned_after_last(sig, stays_outside) {
            let parameters::Owned { cfgs, mutability, name } = parameter;
            // Each `let _` is a use, without which a lint would blame the user's parameter.
            if mutability.is_some() {
                self.setup.extend(quote!(#cfgs let _ = &mut #name;));
            }
            self.prologue.extend(quote! {
                #cfgs #[allow(clippy::all, clippy::pedantic)] let #mutability #name = #name;
                #cfgs #[allow(clippy::all, clippy::pedantic)] let _ = &#name;
            });
            self.moved_in.push(name);
        }
    }

    /// Mend 2. `self.get_mut()` and `self.project()` consume the pin, so the body gets a second
    /// one in place of `self`.
    fn lend_pin(&mut self, this: &Ident) {
        let lent = hidden_variable("__pinned_self");
        self.setup.extend(quote!(let mut #lent = #this.as_mut();));
        self.block = tokens::rebind(self.block.clone(), &this.to_string(), &lent);
    }

    /// Mend 3. An async block that only reads a variable holds a shared reference to it, and is
    /// then `Send` only if the variable is `Sync`. Once the prologue borrows it mutably, the block
    /// holds a `&mut`, which asks no more than the function did.
    fn keep_send(&mut self, sig: &Signature, this: Option<&Ident>) {
        for input in &sig.inputs {
            match input {
                FnArg::Receiver(receiver) => {
                    if let ReceiverKind::Reference(_, _, Some(_mutable)) = receiver.kind {
                        self.prologue.extend(quote!(let _ = &mut *#this;));
                    }
                }
                FnArg::Typed(parameter) => self.borrow_mutably(parameter),
            }
        }
    }

    fn borrow_mutably(&mut self, parameter: &PatType) {
        let Pat::Ident(binding) = &*parameter.pat else { return };
        let name = &binding.ident;
        let is_borrowed = tokens::uses(&self.block, name) && !self.moved_in.contains(name);
        if !is_borrowed || binding.by_ref.is_some() {
            return;
        }
        let cfgs = cfg::attributes(&parameter.attrs);
        match &*parameter.ty {
            // The function itself holds a shared reference.
            Type::Reference(reference) if reference.mutability.is_none() => {}
            Type::Reference(_) => self.prologue.extend(quote!(#cfgs let _ = &mut *#name;)),
            _ => {
                if binding.mutability.is_none() {
                    self.setup.extend(quote!(#cfgs let mut #name = #name;));
                }
                self.prologue.extend(quote!(#cfgs let _ = &mut #name;));
            }
        }
    }

    /// `call_body` just calls the closure. It takes an `FnOnce`, which may return a borrow of what
    /// it captures.
    fn call_closure(&self, output: &Type, monic: &Path) -> TokenStream {
        let Self { prologue, block, .. } = self;
        quote!(#monic::__private::call_body(|| -> #output { #prologue #block }))
    }

    fn await_block(&self, output: &Type) -> TokenStream {
        let Self { prologue, block, .. } = self;
        if let Type::Infer(_) = output {
            return quote!(async { #prologue #block }.await);
        }
        // An async block cannot declare its type, which `?` and coercions need. A `return` that is
        // never taken gives it one.
        let typed = hidden_variable("__typed");
        quote!(async {
            if let ::core::option::Option::Some(#typed) = ::core::option::Option::None::<#output> {
                return #typed;
            }
            #prologue
            #block
        }.await)
    }
}

fn takes_pinned_mut_self(sig: &Signature) -> bool {
    let Some(receiver) = sig.receiver() else { return false };
    let ReceiverKind::Typed(_, ty) = &receiver.kind else { return false };
    tokens::mentions(ty, "Pin") && tokens::mentions(ty, "mut")
}
