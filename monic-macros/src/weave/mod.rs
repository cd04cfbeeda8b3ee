//! Puts steps into a function without changing what it does.
//!
//! A woven body has up to three parts: entry statements, the user's body run in isolation so that
//! `return` and `?` end only that, and the step on return. The user's tokens keep their spans
//! throughout.
//!
//! Generated code allows no lint of rustc's, because that is an error in a crate that forbids the
//! lint. Lints skip the macro's own tokens; where the user's would draw one, a statement such as
//! `let _ = &mut x;` makes a use.

mod body;
mod destruction;
mod future;
mod isolate;
mod parameters;
mod step;
mod still_there;

pub use body::Body;
pub use destruction::Fate;
pub use parameters::arguments;
pub use step::{Access, Step};

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{
    Attribute, Block, Error, Expr, FnArg, Pat, Path, ReceiverKind, Result, ReturnType, Signature,
    Stmt, Type, parse_quote,
};

use crate::tokens::{self, hidden_variable};
use isolate::{Isolated, Surroundings, isolate};

pub struct Function<'a> {
    pub attrs: &'a mut Vec<Attribute>,
    pub sig: &'a mut Signature,
    pub block: &'a mut Block,
}

/// The code to weave in. Its steps come from [`Step::code`].
#[derive(Default)]
pub struct Advice {
    pub before: Option<TokenStream>,
    /// Variables that are set on entry, for `after`.
    captures: Vec<(Ident, TokenStream)>,
    pub after: Option<After>,
}

/// A step on return. Where it needs a `self` that the body turns out to move, the error suggests
/// the `remedy`.
pub enum After {
    /// It needs no `self`, and may use [`result`].
    OnResult(TokenStream),
    /// It may use both.
    OnSelf { step: TokenStream, remedy: String },
    /// The body destroys `self`, so it runs just before. `field` holds the monitor.
    BeforeDestruction { step: TokenStream, remedy: String, field: Box<Expr> },
}

impl After {
    pub fn step_mut(&mut self) -> &mut TokenStream {
        let (Self::OnResult(step)
        | Self::OnSelf { step, .. }
        | Self::BeforeDestruction { step, .. }) = self;
        step
    }
}

impl Advice {
    pub fn before(step: TokenStream) -> Self {
        Self { before: Some(step), ..Self::default() }
    }

    /// Evaluates `value` on entry, and returns the variable that then holds it.
    pub fn capture(&mut self, value: TokenStream) -> TokenStream {
        let variable = entry_variable(&format!("value{}", self.captures.len()));
        self.captures.push((variable.clone(), value));
        variable.into_token_stream()
    }

    fn uses_self(&self) -> bool {
        tokens::mentions(&self.before, "self")
            || matches!(self.after, Some(After::OnSelf { .. } | After::BeforeDestruction { .. }))
    }
}

/// The variable that holds the return value during the step on return.
pub fn result() -> Ident {
    hidden_variable("__result")
}

/// Each entry statement is a `let` of a name with this prefix, by which a further attribute on the
/// function knows to keep it first.
const ENTRY_PREFIX: &str = "__monic_";

fn entry_variable(name: &str) -> Ident {
    hidden_variable(&format!("{ENTRY_PREFIX}{name}"))
}

/// An entry statement that binds nothing.
fn entry_statement(code: &TokenStream) -> TokenStream {
    let marker = entry_variable("done");
    quote!(#[allow(clippy::let_unit_value)] let #marker = { #code };)
}

fn is_entry(stmt: &Stmt) -> bool {
    let Stmt::Local(local) = stmt else { return false };
    let Pat::Ident(binding) = &local.pat else { return false };
    binding.ident.to_string().starts_with(ENTRY_PREFIX)
}

/// A release build gets the user's own tokens, and so the same machine code.
pub fn only_in_debug_builds(woven: &impl ToTokens, plain: &TokenStream) -> TokenStream {
    quote!(#[cfg(debug_assertions)] #woven #[cfg(not(debug_assertions))] #plain)
}

pub fn weave(function: Function, advice: Advice, monic: &Path) -> Result<()> {
    let Function { attrs, sig, block } = function;
    check_signature(sig, &advice)?;
    let became_mutable = advice.uses_self() && make_self_mutable(sig, block);
    let mut body = Body::of(sig, block);
    let starts_tracking = needs_track_caller(attrs, sig, &body);
    if starts_tracking {
        attrs.push(parse_quote!(#[track_caller]));
    }

    let earlier = body.block.stmts.iter().take_while(|stmt| is_entry(stmt)).count();
    let mut entry: TokenStream =
        body.block.stmts.drain(..earlier).map(Stmt::into_token_stream).collect();
    if became_mutable {
        let this = &body.this;
        entry.extend(entry_statement(&quote!(let _ = &mut #this;)));
    }
    entry.extend(body.localize(own_entry(sig, &advice)));

    let mut on_return = None;
    match advice.after {
        Some(After::OnResult(step)) => on_return = Some(step),
        Some(After::OnSelf { step, remedy }) => {
            entry.extend(still_there::checks(&body, &body.block.stmts, &remedy, monic));
            on_return = Some(body.localize(step));
        }
        Some(After::BeforeDestruction { step, remedy, field }) => {
            let step = body.localize(step);
            let before_step = destruction::insert_step(&mut body, &field, &step, monic);
            entry.extend(still_there::checks(&body, &before_step, &remedy, monic));
        }
        None => {}
    }

    let around = Surroundings { entry: &entry, on_return: on_return.as_ref() };
    let rest = if let Some(step) = &on_return {
        let Isolated { setup, call } = isolate(&body, sig, &around, monic);
        let result = result();
        quote! {
            #setup
            #[allow(clippy::let_unit_value)]
            let mut #result = #call;
            #step;
            #result
        }
    } else if starts_tracking {
        // In a closure, the body's own panics keep their locations despite `#[track_caller]`.
        let Isolated { setup, call } = isolate(&body, sig, &around, monic);
        quote!(#setup #call)
    } else {
        body.block.stmts.iter().map(ToTokens::to_token_stream).collect()
    };
    body.block.stmts = vec![Stmt::Expr(Expr::Verbatim(quote!(#entry #rest)), None)];
    Ok(())
}

fn check_signature(sig: &Signature, advice: &Advice) -> Result<()> {
    if let Some(constness) = sig.constness {
        let message = "a `const fn` cannot step a monitor\nhelp: remove `const`";
        return Err(Error::new(constness.span, message));
    }
    if advice.after.is_some()
        && let ReturnType::Type(_, output) = &sig.output
        && let Type::Never(_) = **output
    {
        let message = "this function never returns, so a step on return would never be taken";
        return Err(Error::new_spanned(&sig.output, message));
    }
    Ok(())
}

/// Whether to add `#[track_caller]`, so that a report names the call.
fn needs_track_caller(attrs: &[Attribute], sig: &Signature, body: &Body) -> bool {
    let has_it = attrs.iter().any(|attr| attr.path().is_ident("track_caller"));
    // The callers of these are not the user's code.
    let has_no_caller = sig.abi.is_some() || sig.ident == "main" || sig.ident == "drop";
    !has_it && !has_no_caller && !body.is_async() && !body.returns_closure()
}

/// The entry statements that `advice` asks for.
fn own_entry(sig: &Signature, advice: &Advice) -> TokenStream {
    let caller = step::caller();
    let location = quote_spanned!(sig.ident.span()=> ::core::panic::Location::caller());
    let mut entry = quote!(let #caller = #location;);
    if let Some(step) = &advice.before {
        entry.extend(entry_statement(step));
    }
    for (variable, value) in &advice.captures {
        entry.extend(quote!(let #variable = #value;));
    }
    entry
}

/// A plain monitor in an owned `self` needs `mut self`. Returns whether that was missing.
fn make_self_mutable(sig: &mut Signature, block: &mut Block) -> bool {
    let mutability = if let Some(renamed) = future::renamed_self(sig, block) {
        &mut renamed.mutability
    } else if let Some(FnArg::Receiver(receiver)) = sig.inputs.first_mut()
        && !matches!(receiver.kind, ReceiverKind::Reference(..))
    {
        &mut receiver.mutability
    } else {
        return false;
    };
    let was_missing = mutability.is_none();
    mutability.get_or_insert_default();
    was_missing
}
