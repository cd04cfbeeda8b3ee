//! The propositions of a step that is taken when a function returns.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, Result, Signature};

use crate::checked::Recalled;
use crate::conditions::{Condition, Scope};
use crate::weave::{self, Advice};

/// The body may move or change its arguments, so what needs only them is judged on entry.
pub(super) fn value(condition: &Condition, advice: &mut Advice) -> TokenStream {
    if condition.needs.result || condition.needs.this {
        condition.code.clone()
    } else {
        advice.capture(condition.code.clone())
    }
}

/// Statements that give each argument that `prev` remembers the value that it had on entry.
pub(super) fn restored_arguments(
    scope: &Scope,
    recalled: &[Recalled],
    advice: &mut Advice,
) -> TokenStream {
    let mut statements = TokenStream::new();
    for remembered in recalled {
        if let Some(argument) = scope.find(&remembered.name).and_then(|found| found.argument()) {
            let on_entry = advice.capture(quote!(#argument));
            statements.extend(quote!(let #argument = #on_entry;));
        }
    }
    statements
}

pub(super) fn refuse_argument_named_result(sig: &Signature) -> Result<()> {
    let Some(clash) = weave::arguments(sig).into_iter().find(|name| name == "result") else {
        return Ok(());
    };
    let message = "in a specification, `result` is the return value\nhelp: rename this argument";
    Err(Error::new(clash.span(), message))
}
