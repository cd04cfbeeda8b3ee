//! Puts steps into a function without changing what it does.
//!
//! A woven body is: entry statements, the user's body run in isolation so that `return` and `?` end
//! only that, and the step on return. The user's tokens keep their spans throughout.

mod future;
mod isolate;
mod parameters;

pub use parameters::bindings;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{
    Attribute, Block, Error, FnArg, Pat, Path, ReceiverKind, Result, ReturnType, Signature, Stmt,
    Type, parse_quote,
};

use crate::tokens::{self, generated_at};
use isolate::Body;

pub struct Function<'a> {
    pub attrs: &'a mut Vec<Attribute>,
    pub sig: &'a mut Signature,
    pub block: &'a mut Block,
}

/// One step of whatever holds a monitor.
pub struct Step {
    pub holder: TokenStream,
    pub event: TokenStream,
    pub when: Option<TokenStream>,
    /// Where an unsuitable holder is reported.
    pub place: Span,
}

#[derive(Default)]
pub struct Advice {
    pub before: Option<Step>,
    /// Values taken on entry, for `after`.
    pub captures: Vec<(Ident, TokenStream)>,
    /// It may use `result`.
    pub after: Option<Step>,
}

impl Advice {
    /// Evaluates `value` on entry, and returns the variable that then holds it.
    pub fn capture(&mut self, value: TokenStream) -> TokenStream {
        let variable =
            Ident::new(&format!("{ENTRY}value{}", self.captures.len()), Span::mixed_site());
        self.captures.push((variable.clone(), value));
        variable.into_token_stream()
    }
}

/// Starts the names of entry statements, by which a later attribute knows to keep them first.
const ENTRY: &str = "__monic_";

/// With `debug_only`, a release build gets the user's own tokens and so the same machine code.
pub fn per_build(debug_only: bool, woven: &impl ToTokens, plain: &TokenStream) -> TokenStream {
    if debug_only {
        quote!(#[cfg(debug_assertions)] #woven #[cfg(not(debug_assertions))] #plain)
    } else {
        woven.to_token_stream()
    }
}

pub fn weave(Function { attrs, sig, block }: Function, advice: Advice, monic: &Path) -> Result<()> {
    if let Some(constness) = sig.constness {
        return Err(Error::new(
            constness.span,
            "a `const fn` cannot step a monitor\nhelp: remove `const`",
        ));
    }
    if advice.after.is_some()
        && matches!(&sig.output, ReturnType::Type(_, ty) if matches!(**ty, Type::Never(_)))
    {
        return Err(Error::new_spanned(
            &sig.output,
            "this function never returns, so a step on return would never be taken",
        ));
    }
    let steps = || advice.before.iter().chain(&advice.after);
    if steps().any(|step| tokens::variable(&step.holder, "self").is_some()) {
        make_receiver_mutable(sig);
    }
    let body = Body::of(sig, block);
    let tracks_caller = attrs.iter().any(|attr| attr.path().is_ident("track_caller"));
    // The callers of these are not the user's code.
    let has_no_caller = sig.abi.is_some() || sig.ident == "main" || sig.ident == "drop";
    let starts_tracking =
        !tracks_caller && !body.is_async && !has_no_caller && !body.returns_closure();
    if starts_tracking {
        attrs.push(parse_quote!(#[track_caller]));
    }

    let in_body = |code: &TokenStream| {
        body.this
            .as_ref()
            .map_or_else(|| code.clone(), |this| tokens::rebind(code.clone(), "self", this))
    };
    let caller = Ident::new(&format!("{ENTRY}caller"), Span::mixed_site());
    let step = |Step { holder, event, when, place }: &Step| {
        let (value, observe) = (
            Ident::new("event", Span::mixed_site()),
            Ident::new("__monic_observe", generated_at(*place)),
        );
        let call = quote!(match (#event) { #value => #holder.#observe(#value, #caller) });
        let call = when.as_ref().map_or_else(|| call.clone(), |when| quote!(if (#when) { #call }));
        in_body(&quote!({
            #[allow(unused_imports)]
            use #monic::__private::{Observe as _, ObserveMut as _};
            #call
        }))
    };

    let earlier = body.block.stmts.iter().take_while(|stmt| is_entry(stmt)).count();
    let mut entry: TokenStream =
        body.block.stmts.drain(..earlier).map(Stmt::into_token_stream).collect();
    let here = quote_spanned!(sig.ident.span()=> ::core::panic::Location::caller());
    entry.extend(quote!(let #caller = #here;));
    entry.extend(advice.before.as_ref().map(step).map(|step| {
        let marker = Ident::new(&format!("{ENTRY}step"), Span::mixed_site());
        quote!(#[allow(clippy::let_unit_value, unused_parens)] let #marker = #step;)
    }));
    for (variable, value) in &advice.captures {
        let value = in_body(value);
        entry.extend(quote!(#[allow(unused_mut)] let mut #variable = #value;));
    }

    let rest = match advice.after.as_ref().map(step) {
        Some(after) => {
            let result = Ident::new("result", Span::mixed_site());
            let ((setup, call), after) = (
                body.isolated(sig, &entry, Some(&after), monic),
                tokens::rebind(after, "result", &result),
            );
            quote! {
                #setup
                #[allow(unused_mut, clippy::let_unit_value)]
                let mut #result = #call;
                #[allow(unreachable_code, unused_parens)]
                #after;
                #[allow(unreachable_code)]
                #result
            }
        }
        // In a closure, the body's own panics keep their locations despite `#[track_caller]`.
        None if starts_tracking => body.isolated(sig, &entry, None, monic).1,
        None => body.block.stmts.iter().map(ToTokens::to_token_stream).collect(),
    };
    body.block.stmts = vec![Stmt::Expr(syn::Expr::Verbatim(quote!(#entry #rest)), None)];
    Ok(())
}

fn is_entry(stmt: &Stmt) -> bool {
    matches!(stmt, Stmt::Local(local) if matches!(&local.pat, Pat::Ident(binding) if binding.ident.to_string().starts_with(ENTRY)))
}

/// A plain monitor in an owned `self` needs `mut self`.
fn make_receiver_mutable(sig: &mut Signature) {
    if let Some(FnArg::Receiver(receiver)) = sig.inputs.first_mut()
        && receiver.mutability.is_none()
        && !matches!(receiver.kind, ReceiverKind::Reference(..))
    {
        receiver.mutability = Some(Default::default());
        receiver.attrs.push(parse_quote!(#[allow(unused_mut)]));
    }
}
