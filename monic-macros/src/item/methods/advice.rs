//! Decides which object a monitored method steps, and when.

use proc_macro2::TokenStream;
use quote::quote;
use syn::spanned::Spanned;
use syn::{Error, Expr, ImplItemFn, Path, ReceiverKind, Result, Signature, Stmt, Type};

use super::returned::{self, is_object};
use crate::weave::{self, Access, Advice, After, Body, Fate, Step};
use crate::{tokens, variables};

/// What one method steps: the monitor in `field` of a `self_ty`, by `event`.
pub struct Target<'a> {
    pub self_ty: &'a Type,
    pub field: &'a Expr,
    /// It and `when` may use `self`, which is then the object that is stepped.
    pub event: TokenStream,
    pub when: Option<TokenStream>,
    pub monic: &'a Path,
}

impl Target<'_> {
    pub fn on_entry(&self, method: &ImplItemFn) -> Result<Advice> {
        let name = &method.sig.ident;
        let Some(step) = self.step_of_self(&method.sig) else {
            let help = format!("if it returns `Self`, add `after({name})` to step the new object");
            return Err(no_object(&method.sig, &help));
        };
        Ok(Advice::before(step))
    }

    pub fn on_return(&self, method: &mut ImplItemFn) -> Result<After> {
        let sig = &method.sig;
        let name = &sig.ident;
        let mut body = Body::of(sig, &mut method.block);
        let remedy = format!("take `{name}` out of `after(…)`, to step on entry");
        let refuse = |reason: &str| Error::new(name.span(), format!("{reason}\nhelp: {remedy}"));

        let of_result = self.steps_of_result(&body.output);
        let Some(of_self) = self.step_of_self(sig) else {
            let help = "return `Self`, or a `Result`, `Option`, `Box`, `Rc`, `Arc` or tuple \
                that shows it in the signature";
            let step = of_result.ok_or_else(|| no_object(sig, help))?;
            return Ok(After::OnResult(step));
        };
        let fate = if body.owns_self { Fate::of(&mut body, self.field) } else { Fate::Kept };
        if let Some(step) = of_result
            && self.returns_own_object(sig, &body, fate)
        {
            return Ok(After::OnResult(step));
        }

        let after = match fate {
            Fate::Destroyed => {
                let field = Box::new(self.field.clone());
                After::BeforeDestruction { step: of_self, remedy, field }
            }
            Fate::DestroyedAfterCall => {
                return Err(refuse(&format!(
                    "`{name}` must step before it destroys its object, but calls a method on it after that step\n\
                     the step goes before the statement that destroys `self`, and before any macro that may return"
                )));
            }
            // A smart pointer has whole uses that leave it in place, such as `*self`.
            Fate::GivenAway if takes_plain_self(sig) => {
                return Err(refuse(&format!(
                    "`{name}` gives its object away, so its monitor is out of reach when it returns"
                )));
            }
            Fate::Kept | Fate::MonitorTakenAfterCall | Fate::GivenAway => {
                After::OnSelf { step: of_self, remedy }
            }
        };
        Ok(after)
    }

    /// Of a method that has `self` and returns an object: whether the monitor goes on in that one.
    fn returns_own_object(&self, sig: &Signature, body: &Body, fate: Fate) -> bool {
        if !body.owns_self {
            return self.is_chaining(body);
        }
        if takes_plain_self(sig) && is_object(&body.output, self.self_ty) {
            return true;
        }
        matches!(fate, Fate::GivenAway | Fate::MonitorTakenAfterCall)
    }

    /// `fn(&mut self) -> &mut Self { …; self }`, whose borrow would keep a step from `self`.
    fn is_chaining(&self, body: &Body) -> bool {
        let Type::Reference(output) = &body.output else { return false };
        let Some(Stmt::Expr(tail, None)) = body.block.stmts.last() else { return false };
        is_object(&output.elem, self.self_ty)
            && variables::name_of(tail) == body.this.as_ref()
            && !tokens::mentions(&*body.block, "return")
    }

    fn step_of_self(&self, sig: &Signature) -> Option<TokenStream> {
        let this = sig.receiver()?.self_token;
        Some(self.step(&quote!(#this), Access::to_self(sig)))
    }

    /// `None` if the type shows no object.
    fn steps_of_result(&self, output: &Type) -> Option<TokenStream> {
        let result = weave::result();
        let step = |object: &TokenStream, access| self.step_of_returned(object, access);
        let search = returned::Search { self_ty: self.self_ty, step: &step, monic: self.monic };
        let steps = search.steps(output, &quote!(#result), Access::Exclusive)?;
        Some(quote!({ #steps }))
    }

    fn step_of_returned(&self, object: &TokenStream, access: Access) -> TokenStream {
        if !tokens::mentions(&self.event, "self") && !tokens::mentions(&self.when, "self") {
            return self.step(object, access);
        }
        let this = tokens::hidden_variable("__object");
        let rebound = |code: &TokenStream| tokens::rebind(code.clone(), "self", &this);
        let target =
            Target { event: rebound(&self.event), when: self.when.as_ref().map(rebound), ..*self };
        let step = target.step(object, access);
        quote!({ let #this = &#object; #step })
    }

    fn step(&self, object: &TokenStream, access: Access) -> TokenStream {
        let field = self.field;
        let holder = quote!(#object.#field);
        let event = self.event.clone();
        Step { holder, access, event, when: self.when.clone(), place: field.span() }
            .code(self.monic)
    }
}

/// `self` or `mut self`, with no type.
fn takes_plain_self(sig: &Signature) -> bool {
    sig.receiver().is_some_and(|receiver| matches!(receiver.kind, ReceiverKind::Value))
}

fn no_object(sig: &Signature, help: &str) -> Error {
    let name = &sig.ident;
    let message = format!(
        "`{name}` takes no `self`, so there is no object whose monitor it could step\nhelp: {help}"
    );
    Error::new(name.span(), message)
}
