//! The step of one monitored method: its event, its propositions and its condition.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Error, Expr, ImplItemFn, Result, Type};

use super::advice::Target;
use crate::conditions::{Condition, Conditions};
use crate::emit::{Generator, StepCode};
use crate::item::late;
use crate::names;
use crate::tokens::hidden_variable;
use crate::weave::{Advice, After};

pub struct MethodStep<'a> {
    pub generator: &'a Generator<'a>,
    pub conditions: &'a Conditions,
    /// The method's position among the events.
    pub event: usize,
    pub field: &'a Expr,
}

impl MethodStep<'_> {
    pub fn on_entry(&self, method: &ImplItemFn, self_ty: &Type) -> Result<Advice> {
        let code =
            self.generator.step(self.conditions, self.event, |condition| condition.code.clone());
        self.target(self_ty, code, None).on_entry(method)
    }

    /// The call is a step only if `guard` holds.
    pub fn on_return(
        &self,
        method: &mut ImplItemFn,
        self_ty: &Type,
        guard: Option<Condition>,
    ) -> Result<Advice> {
        let (scope, by_atom) = &self.conditions.steps[self.event];
        let needs_result = by_atom.values().chain(&guard).any(|condition| condition.needs.result);
        if needs_result {
            late::refuse_argument_named_result(&method.sig)?;
        }
        let mut advice = Advice::default();
        let mut setup =
            late::restored_arguments(scope, &self.generator.checked.recalled, &mut advice);
        // The step may borrow an object inside the result, so what needs only that comes first.
        let mut count = 0;
        let code = self.generator.step(self.conditions, self.event, |condition| {
            let value = late::value(condition, &mut advice);
            if !condition.needs.result || condition.needs.this {
                return value;
            }
            count += 1;
            let variable = hidden_variable(&format!("__of_result{count}"));
            setup.extend(quote!(let #variable: ::core::primitive::bool = #value;));
            quote!(#variable)
        });
        // A guard that speaks of `self` must wait until the object is at hand.
        let (inner, outer) = match guard {
            Some(guard) if guard.needs.this => (Some(guard.code), None),
            Some(guard) if guard.needs.result => (None, Some(guard.code)),
            Some(guard) => (None, Some(advice.capture(guard.code))),
            None => (None, None),
        };
        let mut after = self.target(self_ty, code, inner).on_return(method)?;
        if needs_result && let After::BeforeDestruction { .. } = after {
            let name = &method.sig.ident;
            let message = format!(
                "`{name}` must step before it destroys its object, and there is no `result` yet\n\
                 help: judge the result in a method that takes `&mut self`, and call that one here"
            );
            return Err(Error::new(name.span(), message));
        }
        let step = after.step_mut();
        if !setup.is_empty() {
            *step = quote!({ #setup #step });
        }
        if let Some(guard) = outer {
            *step = quote!(if (#guard) { #step });
        }
        advice.after = Some(after);
        Ok(advice)
    }

    fn target<'t>(
        &'t self,
        self_ty: &'t Type,
        code: StepCode,
        when: Option<TokenStream>,
    ) -> Target<'t> {
        let (_, by_atom) = &self.conditions.steps[self.event];
        let event = if by_atom.is_empty() && code.recall.is_empty() {
            // With its own input type, a field of the wrong type gives the clearer error.
            let input = names::input(self.generator.name);
            let events = self.generator.checked.events().unwrap_or_default();
            let variant = names::variant(&events[self.event], Span::call_site());
            quote!(#input::#variant)
        } else {
            self.generator.woven_input(code)
        };
        Target { self_ty, field: self.field, event, when, monic: self.generator.monic }
    }
}
