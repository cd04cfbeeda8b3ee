//! `#[monitor]` on an impl block: calls are the events, and each object carries its monitor.

use monic_automata::{Atom, Diagnostic, find_declared};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::spanned::Spanned;
use syn::{
    Error, Expr, ImplItem, ImplItemFn, ItemImpl, ReceiverKind, Result, ReturnType, Stmt, Type,
    Visibility,
};

use crate::checked::Parsed;
use crate::emit::Generator;
use crate::options::{Code, Name, Options, listed, texts};
use crate::weave::{self, Advice, Function, Step};
use crate::{names, tokens};

/// An impl block has no visibility, and its type may well be public.
pub(super) fn visibility() -> Visibility {
    Visibility::Public(Default::default())
}

fn methods(item: &mut ItemImpl) -> impl Iterator<Item = &mut ImplItemFn> {
    item.items
        .iter_mut()
        .filter_map(|item| if let ImplItem::Fn(method) = item { Some(method) } else { None })
}

pub fn expand(options: &Options, name: &Ident, mut item: ItemImpl) -> Result<TokenStream> {
    options.restrict(&["name", "events", "field", "after"])?;
    let Some(Code(field)) = &options.field else {
        let message = format!(
            "on an impl block, `#[monitor]` must know where each object keeps its monitor\nhelp: give the type a field `protocol: monic::AtomicMonitor<{name}>`, and add `field = protocol` here"
        );
        return Err(Error::new(Span::call_site(), message));
    };
    if !matches!(
        field,
        Expr::Path(_)
            | Expr::Field(_)
            | Expr::Group(_)
            | Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(_), .. })
    ) {
        return Err(Error::new_spanned(
            field,
            "expected the name of a field, as in `field = protocol`",
        ));
    }
    let method_names: Vec<_> =
        methods(&mut item).map(|method| Name::of(&method.sig.ident).text).collect();
    let listed_events = texts(listed(&options.events));
    let declared = [&method_names[..], &listed_events].concat();
    let parsed = Parsed::new(options, &declared)?;
    let events = events(&parsed, &declared, listed_events)?;
    let woven: Vec<_> =
        events.iter().filter(|event| method_names.contains(event)).cloned().collect();
    for late in listed(&options.after) {
        late.among(&woven, "monitored method", "monitored methods")?;
    }
    let checked = &parsed.check(Some(events))?;
    checked.require_weavable()?;

    let monic = &options.monic();
    let monitor =
        Generator { checked, monic, name, vis: &visibility(), attrs: &[] }.with_input_type()?;
    let (plain, self_ty) = (item.to_token_stream(), (*item.self_ty).clone());
    for method in methods(&mut item) {
        let event = Name::of(&method.sig.ident).text;
        if woven.contains(&event) {
            let (input, variant) = (names::input(name), names::variant(&event, Span::call_site()));
            let is_late = listed(&options.after).iter().any(|late| late.text == event);
            let advice = advice(method, &self_ty, field, quote!(#input::#variant), is_late)?;
            weave::weave(
                Function {
                    attrs: &mut method.attrs,
                    sig: &mut method.sig,
                    block: &mut method.block,
                },
                advice,
                monic,
            )?;
        }
    }
    // Without woven code nothing reads the field, which would draw a warning.
    let (parameters, _, bounds) = item.generics.split_for_impl();
    let reader = options.debug_only.is_present().then(|| {
        quote! {
            #[cfg(not(debug_assertions))]
            const _: () = {
                #[allow(dead_code, clippy::all, clippy::pedantic)]
                fn read #parameters (__object: &#self_ty) #bounds { let _ = &__object.#field; }
            };
        }
    });
    let item = weave::per_build(options.debug_only.is_present(), &item, &plain);
    Ok(quote!(#item #monitor #reader))
}

/// The methods that the specification names, then the listed events.
fn events(parsed: &Parsed, declared: &[String], listed: Vec<String>) -> Result<Vec<String>> {
    let mut events = Vec::new();
    for (atom, span) in parsed.spec.atoms() {
        let Atom::Name(name) = atom else { continue };
        let Some(at) = find_declared(name, declared) else {
            let error = Diagnostic::new(format!("there is no method `{name}` in this block"))
                .suggest(name, "methods and events", declared);
            let error = error
                .help(format!("if it happens elsewhere, add `events({name})` here, and step it there with `#[observe]`"));
            return Err(parsed.source.error(&error.spanned(*span)));
        };
        events.extend(
            Some(declared[at].clone())
                .filter(|event| !events.contains(event) && !listed.contains(event)),
        );
    }
    Ok([events, listed].concat())
}

fn advice(
    method: &ImplItemFn,
    self_ty: &Type,
    field: &Expr,
    event: TokenStream,
    is_late: bool,
) -> Result<Advice> {
    let this = method.sig.receiver().map(|receiver| receiver.self_token);
    let step =
        |holder| Some(Step { holder, event: event.clone(), when: None, place: field.span() });
    let by_value =
        method.sig.receiver().is_some_and(|receiver| matches!(receiver.kind, ReceiverKind::Value));
    let is_object =
        |ty: &Type| ty == self_ty || super::type_name(ty).is_some_and(|name| name == "Self");
    let returns_object = matches!(&method.sig.output, ReturnType::Type(_, ty) if is_object(ty));
    let mut advice = Advice::default();
    let ident = &method.sig.ident;
    // The borrow that such a method returns would keep the step from reaching `self`.
    let chains = matches!(method.block.stmts.last(), Some(Stmt::Expr(Expr::Path(tail), None)) if tail.path.is_ident("self"))
        && matches!(&method.sig.output, ReturnType::Type(_, ty) if matches!(&**ty, Type::Reference(to) if is_object(&to.elem)))
        && tokens::find(&method.block, |word| word.ident == "return").is_none();
    if is_late && (chains || returns_object && (by_value || this.is_none())) {
        advice.after = step(quote!(result.#field));
    } else if this.is_none() {
        let message = format!(
            "`{ident}` takes no `self`, so there is no object whose monitor it could step\nhelp: if it returns `Self`, add `after({ident})` to step the new object"
        );
        return Err(Error::new(ident.span(), message));
    } else if !is_late {
        advice.before = step(quote!(#this.#field));
    } else if by_value && tokens::find(&method.block, is_bare_self).is_some() {
        if !only_destroys_self(method.block.to_token_stream()) {
            let message = format!(
                "`{ident}` gives its object away, so its monitor is out of reach when it returns\nhelp: take `{ident}` out of `after(…)`, to step on entry"
            );
            return Err(Error::new(ident.span(), message));
        }
        advice.after = step(advice.capture(quote!(::core::clone::Clone::clone(&#this.#field))));
    } else {
        advice.after = step(quote!(#this.#field));
    }
    Ok(advice)
}

fn is_bare_self(word: &tokens::Word) -> bool {
    word.ident == "self"
        && word.is_variable()
        && !tokens::is_punct(word.after.first(), '.')
        && !tokens::is_punct(word.before.last(), '&')
}

/// Whether the body uses `self` whole only in `drop(self)` or `let Self { … } = self`, and calls no
/// method on it. A copy of the monitor from the entry is then as good as the original.
fn only_destroys_self(body: TokenStream) -> bool {
    let (mut uses, mut destructions) = (0, 0);
    tokens::find(body, |word| {
        let calls_method = matches!(word.after, [_, TokenTree::Ident(_), TokenTree::Group(group), ..] if group.delimiter() == Delimiter::Parenthesis);
        uses += usize::from(is_bare_self(word) || word.ident == "self" && calls_method);
        let drops = word.ident == "drop"
            && word.after.first().is_some_and(|argument| argument.to_string() == "(self)");
        let takes_apart = is_bare_self(word)
            && matches!(word.before, [.., TokenTree::Group(_), equals] if tokens::is_punct(Some(equals), '='));
        destructions += usize::from(drops || takes_apart);
        false
    });
    uses == destructions
}
