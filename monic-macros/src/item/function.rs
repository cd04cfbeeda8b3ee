//! `#[monitor]` on a function: each call is one step over its arguments and `result`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Error, ItemFn, Result};

use crate::checked::Checked;
use crate::conditions::Scope;
use crate::emit::{Generator, proposition_letter};
use crate::options::{Name, Options};
use crate::parsed::Parsed;
use crate::weave::{self, Access, Advice, After, Function, Step};
use crate::{names, tokens};

pub fn expand(options: &Options, name: &Ident, mut item: ItemFn) -> Result<TokenStream> {
    options.restrict(&["name"])?;
    let monic = &options.monic();
    let arguments = weave::arguments(&item.sig);
    let scope = Scope::Arguments(arguments.clone());
    let parsed = Parsed::new(options, &scope.names())?;
    parsed.refuse_file_events("a function")?;
    let mut conditions = scope.conditions(&parsed, monic)?;
    let checked = &Checked::new(parsed, None)?;
    checked.require_weavable()?;

    let mut advice = Advice::default();
    let needs_result = |condition: &TokenStream| tokens::uses(condition, &weave::result());
    let steps_on_return = conditions.iter().any(needs_result);
    if steps_on_return {
        if let Some(clash) = arguments.iter().find(|argument| *argument == "result") {
            let message =
                "in a specification, `result` is the return value\nhelp: rename this argument";
            return Err(Error::new(clash.span(), message));
        }
        // The body may move or change its arguments, so they are judged on entry.
        for condition in &mut conditions {
            if !needs_result(condition) {
                *condition = advice.capture(condition.clone());
            }
        }
    }
    let instance = names::instance(name);
    let letter = proposition_letter(checked, &conditions, monic);
    let step = Step {
        holder: instance.to_token_stream(),
        access: Access::Shared,
        event: quote!(#monic::__private::Packed::<#name>(#letter)),
        when: None,
        place: Span::call_site(),
    };
    if steps_on_return {
        advice.after = Some(After::OnResult(step.code(monic)));
    } else {
        advice.before = Some(step.code(monic));
    }

    let plain = item.to_token_stream();
    let function = Function { attrs: &mut item.attrs, sig: &mut item.sig, block: &mut item.block };
    weave::weave(function, advice, monic)?;
    let woven = if options.debug_only.is_present() {
        weave::only_in_debug_builds(&item, &plain)
    } else {
        item.to_token_stream()
    };

    let function_name = Name::of(&item.sig.ident).text;
    let docs = format!("The monitor that every call of `{function_name}` steps.");
    let generator = Generator { checked, monic, name, vis: &item.vis, attrs: &[] };
    let monitor = generator.monitor(&[function_name], &TokenStream::new());
    let vis = &item.vis;
    // Only a `Watch` has a history, and room for any number of rules.
    let needs_watch = options.history.is_some_and(|length| *length > 0) || checked.rules.len() > 1;
    let holder = if needs_watch { quote!(Watch) } else { quote!(AtomicMonitor) };
    Ok(quote! {
        #woven
        #monitor

        #[doc = #docs]
        #vis static #instance: #monic::#holder<#name> = #monic::#holder::new();
    })
}
