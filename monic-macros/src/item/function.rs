//! `#[monitor]` on a function: each call is one step over its arguments and `result`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Error, ItemFn, Result};

use crate::checked::Parsed;
use crate::conditions::Scope;
use crate::emit::{Generator, proposition_letter};
use crate::options::{Name, Options};
use crate::weave::{self, Advice, Function, Step};
use crate::{names, tokens};

pub fn expand(options: &Options, name: &Ident, mut item: ItemFn) -> Result<TokenStream> {
    options.restrict(&["name"])?;
    let monic = &options.monic();
    let mut scope = Scope {
        variables: weave::bindings(&item.sig).into_iter().map(|binding| binding.ident).collect(),
        are_fields: false,
    };
    let clash = scope.variables.iter().find(|argument| *argument == "result").map(Ident::span);
    scope.variables.push(Ident::new("result", Span::call_site()));
    let parsed = Parsed::new(options, &scope.names())?;
    let mut conditions = scope.conditions(&parsed, monic)?;
    let checked = &parsed.check(None)?;
    checked.require_weavable()?;

    let mut advice = Advice::default();
    let needs_result = |condition: &TokenStream| tokens::variable(condition, "result").is_some();
    let on_return = conditions.iter().any(needs_result);
    if let (true, Some(span)) = (on_return, clash) {
        return Err(Error::new(
            span,
            "in a specification, `result` is the return value\nhelp: rename this argument",
        ));
    }
    // The body may move or change its arguments, so they are judged on entry.
    for condition in conditions.iter_mut().filter(|condition| on_return && !needs_result(condition))
    {
        *condition = advice.capture(condition.clone());
    }
    let (instance, letter) =
        (names::instance(name), proposition_letter(checked.monitor.alphabet(), &conditions, monic));
    let event = quote!(#monic::__private::Packed::<#name>(#letter));
    let step = Some(Step {
        holder: instance.to_token_stream(),
        event,
        when: None,
        place: Span::call_site(),
    });
    *(if on_return { &mut advice.after } else { &mut advice.before }) = step;

    let (plain, vis, function) =
        (item.to_token_stream(), item.vis.clone(), Name::of(&item.sig.ident).text);
    weave::weave(
        Function { attrs: &mut item.attrs, sig: &mut item.sig, block: &mut item.block },
        advice,
        monic,
    )?;
    let item = weave::per_build(options.debug_only.is_present(), &item, &plain);
    let docs = format!("The monitor that every call of `{function}` steps.");
    let monitor = Generator { checked, monic, name, vis: &vis, attrs: &[] }
        .monitor(&[function], &TokenStream::new());
    Ok(quote! {
        #item
        #monitor

        #[doc = #docs]
        #[allow(dead_code, unreachable_pub)]
        #vis static #instance: #monic::AtomicMonitor<#name> = #monic::AtomicMonitor::new();
    })
}
