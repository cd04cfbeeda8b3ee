//! `#[observe]`: feeds an existing monitor or pool from a function.

use darling::FromMeta;
use darling::ast::NestedMeta;
use darling::util::Flag;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Error, Expr, ItemFn, Path, Result, Token};

use crate::options::{Code, as_options};
use crate::weave::{self, Advice, Function, Step};
use crate::{crate_path, fallback, tokens};

#[derive(FromMeta)]
struct Options {
    before: Option<Code>,
    after: Option<Code>,
    when: Option<Code>,
    debug_only: Flag,
    #[darling(rename = "crate")]
    monic: Option<Path>,
}

pub fn expand(options: TokenStream, item: TokenStream) -> TokenStream {
    woven(options, &item).unwrap_or_else(|error| fallback::keep(&error, &item))
}

fn parse(input: ParseStream) -> Result<(Expr, Options)> {
    if input.is_empty() || input.peek2(Token![=]) {
        return Err(input.error("expected the monitor or pool first, as in `#[observe(self.protocol, before = Event::Open)]`"));
    }
    let holder = input.parse()?;
    if !input.is_empty() {
        input.parse::<Token![,]>()?;
    }
    Ok((
        holder,
        Options::from_list(&NestedMeta::parse_meta_list(input.parse()?)?).map_err(as_options)?,
    ))
}

fn woven(options: TokenStream, plain: &TokenStream) -> Result<TokenStream> {
    let mut item: ItemFn = syn::parse2(plain.clone()).map_err(|_| {
        Error::new(
            Span::call_site(),
            "`#[observe]` cannot go on this item\nit goes on a function or method with a body",
        )
    })?;
    let (holder, options) = parse.parse2(options)?;
    if options.before.is_none() && options.after.is_none() {
        return Err(Error::new(
            Span::call_site(),
            "this observes nothing\nhelp: add `before = event` or `after = event`",
        ));
    }
    let early =
        options.before.iter().chain(options.when.iter().filter(|_| options.before.is_some()));
    let has_result_argument =
        weave::bindings(&item.sig).iter().any(|binding| binding.ident == "result");
    if let Some(result) =
        early.filter(|_| !has_result_argument).find_map(|code| tokens::variable(&code.0, "result"))
    {
        let message = "there is no `result` yet when `before` is stepped\nhelp: use `after = …`, in an `#[observe]` of its own if there is a `before` too";
        return Err(Error::new(result.span(), message));
    }
    let step = |Code(event)| Step {
        holder: if matches!(holder, Expr::Unary(_) | Expr::Reference(_)) {
            quote!((#holder))
        } else {
            holder.to_token_stream()
        },
        event: event.to_token_stream(),
        when: options.when.as_ref().map(|when| when.0.to_token_stream()),
        place: holder.span(),
    };
    let advice = Advice {
        before: options.before.map(step),
        after: options.after.map(step),
        captures: Vec::new(),
    };
    let function = Function { attrs: &mut item.attrs, sig: &mut item.sig, block: &mut item.block };
    weave::weave(function, advice, &options.monic.unwrap_or_else(crate_path::find))?;
    Ok(weave::per_build(options.debug_only.is_present(), &item, plain))
}
