//! `#[observe]`: feeds an existing monitor or pool from a function.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Error, Expr, ItemFn, Path, Result, Signature, Token};

use crate::options::{Code, OptionList};
use crate::weave::{self, Access, Advice, After, Function, Step};
use crate::{crate_path, fallback, tokens, variables};

struct Options {
    before: Option<Code>,
    after: Option<Code>,
    when: Option<Code>,
    debug_only: bool,
    monic: Option<Path>,
}

pub fn expand(options: TokenStream, item: TokenStream) -> TokenStream {
    woven(options, &item).unwrap_or_else(|error| fallback::keep(&error, &item))
}

/// The monitor or pool, and the options after it.
fn parse(input: ParseStream) -> Result<(Expr, Options)> {
    if input.is_empty() || input.peek2(Token![=]) {
        let message = "expected the monitor or pool first, \
            as in `#[observe(self.protocol, before = Event::Open)]`";
        return Err(input.error(message));
    }
    let holder = input.parse()?;
    if !input.is_empty() {
        input.parse::<Token![,]>()?;
    }
    let mut list = OptionList::parse(input)?;
    let options = Options {
        before: list.value("before")?,
        after: list.value("after")?,
        when: list.value("when")?,
        debug_only: list.flag("debug_only")?,
        monic: list.value("crate")?,
    };
    list.finish()?;
    Ok((holder, options))
}

fn woven(options: TokenStream, plain: &TokenStream) -> Result<TokenStream> {
    let Ok(mut item) = syn::parse2::<ItemFn>(plain.clone()) else {
        let message = "`#[observe]` cannot go on this item\n\
            it goes on a function or method with a body";
        return Err(Error::new(Span::call_site(), message));
    };
    let (holder, options) = parse.parse2(options)?;
    if options.before.is_none() && options.after.is_none() {
        let message = "this observes nothing\nhelp: add `before = event` or `after = event`";
        return Err(Error::new(Span::call_site(), message));
    }
    let monic = &options.monic.unwrap_or_else(crate_path::find);
    let when = options.when.as_ref().map(|Code(when)| when);
    let access =
        if is_field_of_self(&holder) { Access::to_self(&item.sig) } else { Access::Exclusive };
    // `written` gives the code for an expression of the user's.
    let step = |event: &Expr, written: fn(&Expr) -> TokenStream| {
        let mut receiver = written(&holder);
        if matches!(holder, Expr::Unary(_) | Expr::Reference(_)) {
            receiver = quote!((#receiver));
        }
        let event = written(event);
        let when = when.map(written);
        Step { holder: receiver, access, event, when, place: holder.span() }.code(monic)
    };

    let mut advice = Advice::default();
    if let Some(Code(event)) = &options.before {
        refuse_result(event, &item.sig)?;
        if let Some(when) = when {
            refuse_result(when, &item.sig)?;
        }
        advice.before = Some(step(event, Expr::to_token_stream));
    }
    if let Some(Code(event)) = &options.after {
        let step = step(event, with_result);
        advice.after = Some(if tokens::mentions(&step, "self") {
            After::OnSelf { step, remedy: "step on entry, with `before = …`".to_owned() }
        } else {
            After::OnResult(step)
        });
    }
    let function = Function { attrs: &mut item.attrs, sig: &mut item.sig, block: &mut item.block };
    weave::weave(function, advice, monic)?;
    if options.debug_only {
        return Ok(weave::only_in_debug_builds(&item, plain));
    }
    Ok(item.into_token_stream())
}

/// `self.a` or `self.a.b`.
fn is_field_of_self(expr: &Expr) -> bool {
    let Expr::Field(field) = expr else { return false };
    is_field_of_self(&field.base)
        || variables::name_of(&field.base).is_some_and(|name| name == "self")
}

/// `expr`, with `result` standing for the function's return value.
fn with_result(expr: &Expr) -> TokenStream {
    let mut expr = expr.clone();
    variables::replace_free(&mut expr, |name, _| {
        if name != "result" {
            return None;
        }
        Some(tokens::shown_at(&weave::result(), name.span()).into_token_stream())
    });
    expr.into_token_stream()
}

/// On entry, `result` can only be an argument.
fn refuse_result(expr: &Expr, sig: &Signature) -> Result<()> {
    if weave::arguments(sig).iter().any(|argument| argument == "result") {
        return Ok(());
    }
    let mut first_use = None;
    variables::replace_free(&mut expr.clone(), |name, _| {
        if name == "result" {
            first_use.get_or_insert(name.span());
        }
        None
    });
    let Some(span) = first_use else { return Ok(()) };
    let message = "there is no `result` yet when `before` is stepped\n\
        help: use `after = …`, in an `#[observe]` of its own if there is a `before` too";
    Err(Error::new(span, message))
}
