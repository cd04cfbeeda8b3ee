//! `#[monitor]` on a function: each call is one step over its arguments and `result`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{ItemFn, Result};

use super::late;
use crate::conditions::{Item, Kind, Scope};
use crate::emit::Generator;
use crate::names;
use crate::options::{Name, Options};
use crate::parsed::Parsed;
use crate::weave::{self, Access, Advice, After, Function, Step};

pub fn expand(options: &Options, name: &Ident, mut item: ItemFn) -> Result<TokenStream> {
    options.restrict(&["name"])?;
    let monic = &options.monic();
    let mut scope = Scope::of_arguments(&item.sig);
    scope.add_result(&item.sig);
    let generics = vec![&item.sig.generics];
    let subject = Item { kind: Kind::Function, scopes: vec![scope], generics, options, monic };
    let parsed = Parsed::new(options, &subject.declared())?;
    parsed.refuse_file_events("a function")?;
    let (checked, conditions) = subject.check(parsed, None)?;
    checked.require_weavable()?;

    let vis = &item.vis.clone();
    let generator = Generator { checked: &checked, monic, name, vis, attrs: &[] };
    let (scope, by_atom) = &conditions.steps[0];
    let instance = names::instance(name);
    let step = |event| {
        let holder = instance.to_token_stream();
        Step { holder, access: Access::Shared, event, when: None, place: Span::call_site() }
            .code(monic)
    };
    let mut advice = Advice::default();
    if by_atom.values().any(|condition| condition.needs.result) {
        late::refuse_argument_named_result(&item.sig)?;
        let code = generator.step(&conditions, 0, |condition| late::value(condition, &mut advice));
        let arguments = late::restored_arguments(scope, &checked.recalled, &mut advice);
        let step = step(generator.woven_input(code));
        advice.after = Some(After::OnResult(quote!({ #arguments #step })));
    } else {
        let code = generator.step(&conditions, 0, |condition| condition.code.clone());
        advice.before = Some(step(generator.woven_input(code)));
    }

    let plain = item.to_token_stream();
    let function = Function { attrs: &mut item.attrs, sig: &mut item.sig, block: &mut item.block };
    weave::weave(function, advice, monic)?;
    let woven = if options.debug_only {
        weave::only_in_debug_builds(&item, &plain)
    } else {
        item.to_token_stream()
    };

    let function_name = Name::of(&item.sig.ident).text;
    let docs = format!("The monitor that every call of `{function_name}` steps.");
    let monitor = generator.monitor(&[function_name], &TokenStream::new());
    // Only a `Watch` has a history, and room for any monitor.
    let has_history = options.history.is_some_and(|length| length.value > 0);
    let needs_watch = has_history || checked.rules.len() > 1 || checked.has_memory();
    let holder = if needs_watch { quote!(Watch) } else { quote!(AtomicMonitor) };
    Ok(quote! {
        #woven
        #monitor

        #[doc = #docs]
        #vis static #instance: #monic::#holder<#name> = #monic::#holder::new();
    })
}
