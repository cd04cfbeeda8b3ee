//! The options that `ltl_monitor!` and `#[monitor]` share.

use std::collections::HashSet;

use darling::FromMeta;
use darling::ast::NestedMeta;
use darling::util::Flag;
use monic_automata::lint::Lint;
use monic_automata::{Diagnostic, Notation};
use monic_runtime::Monitorability;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Error, Expr, Ident, LitStr, Meta, Path, Result, Token, Visibility};

use crate::tokens::is_punct;

#[derive(FromMeta)]
pub struct Options {
    pub ltl: Option<Code>,
    pub regex: Option<Code>,
    pub hoa: Option<Code>,
    pub events: Option<Names>,
    pub name: Option<Ident>,
    pub expect: Option<LitStr>,
    pub on_violation: Option<Code>,
    pub on_satisfaction: Option<Code>,
    pub on_limit: Option<Code>,
    pub allow: Option<Names>,
    pub max_states: Option<usize>,
    pub debug_only: Flag,
    pub ignore: Option<Names>,
    pub field: Option<Code>,
    pub after: Option<Names>,
    pub vis: Option<Vis>,
    pub keys: Option<Names>,
    pub creation: Option<Names>,
    pub disposal: Option<Names>,
    #[darling(rename = "crate")]
    pub monic: Option<Path>,
    /// Every option that was written.
    #[darling(skip)]
    written: Vec<Ident>,
}

/// Options that suit only some items, and where each belongs.
const PLACES: &[(&str, &str)] = &[
    (
        "events",
        "`ltl_monitor!`, a unit struct, an enum or an impl block; a struct or a function has propositions",
    ),
    ("name", "`#[monitor]`; in `ltl_monitor!`, the name stands before the `=`"),
    ("ignore", "an enum"),
    ("keys", "an enum whose variants carry the keys"),
    ("creation", "an enum with `keys(…)`"),
    ("disposal", "an enum with `keys(…)`"),
    ("on_limit", "an enum with `keys(…)`"),
    ("field", "an impl block"),
    ("after", "an impl block"),
    ("vis", "an impl block; elsewhere a monitor has the visibility of its item"),
];

impl Options {
    pub fn parse(tokens: TokenStream) -> Result<Self> {
        let list = NestedMeta::parse_meta_list(bracket_visibility(tokens))?;
        let mut written = Vec::new();
        for item in &list {
            match item {
                NestedMeta::Meta(meta) => written.extend(meta.path().get_ident().cloned()),
                NestedMeta::Lit(literal) => {
                    let message = "expected an option; a formula is written `ltl = \"…\"`";
                    return Err(Error::new(literal.span(), message));
                }
                _ => {}
            }
        }
        Ok(Self { written, ..Self::from_list(&list).map_err(as_options)? })
    }

    /// Refuses those options of [`PLACES`] that are not `suitable`.
    pub fn restrict(&self, suitable: &[&str]) -> Result<()> {
        for option in &self.written {
            if let Some((name, place)) = PLACES.iter().find(|(name, _)| option == name)
                && !suitable.contains(name)
            {
                let message = format!("`{name}` has no meaning here\nit belongs on {place}");
                return Err(Error::new(option.span(), message));
            }
        }
        Ok(())
    }

    pub fn specification(&self) -> Result<(Notation, &Expr)> {
        let options = [
            (Notation::Ltl, &self.ltl),
            (Notation::Regex, &self.regex),
            (Notation::Hoa, &self.hoa),
        ];
        let mut found = None;
        for (notation, option) in options {
            let Some(Code(written)) = option else { continue };
            if found.is_some() {
                let message = "a monitor has one specification\n\
                    help: keep one of `ltl`, `regex` and `hoa`";
                return Err(Error::new_spanned(written, message));
            }
            found = Some((notation, written));
        }
        let message = "this monitor has no specification\n\
            help: add `ltl = \"…\"`, `regex = \"…\"` or `hoa = \"path\"`";
        found.ok_or_else(|| Error::new(Span::call_site(), message))
    }

    pub fn allowed(&self) -> Result<Vec<Lint>> {
        let names = Lint::ALL.map(|lint| lint.name().to_owned());
        let mut allowed = Vec::new();
        for name in listed(&self.allow) {
            allowed.push(Lint::ALL[name.among(&names, "lint", "lints")?]);
        }
        Ok(allowed)
    }

    pub fn expected(&self) -> Result<Option<(Monitorability, Span)>> {
        const CLASSES: [(&str, Monitorability); 4] = [
            ("positive", Monitorability::Positive),
            ("negative", Monitorability::Negative),
            ("neutral", Monitorability::Neutral),
            ("non_monitorable", Monitorability::NonMonitorable),
        ];
        let Some(literal) = &self.expect else { return Ok(None) };
        let written = Name { text: literal.value().replace('-', "_"), span: literal.span() };
        let names = CLASSES.map(|(name, _)| name.to_owned());
        let (_, class) = CLASSES[written.among(&names, "class", "classes")?];
        Ok(Some((class, written.span)))
    }

    pub fn monic(&self) -> Path {
        self.monic.clone().unwrap_or_else(crate::crate_path::find)
    }
}

/// darling speaks of fields, which on a struct would mislead.
pub fn as_options(errors: darling::Error) -> Error {
    let mut errors = errors.flatten().into_iter().map(|error| reworded(&error));
    let Some(mut all) = errors.next() else {
        return Error::new(Span::call_site(), "these options cannot be read");
    };
    all.extend(errors);
    all
}

fn reworded(error: &darling::Error) -> Error {
    let mut message = error.to_string();
    // darling appends " at option", which the span shows anyway.
    if let Some((start, option)) = message.rsplit_once(" at ")
        && syn::parse_str::<Ident>(option).is_ok()
    {
        message.truncate(start.len());
    }
    let message = message
        .replacen("Unknown field:", "there is no option", 1)
        .replacen("Duplicate field", "repeated option", 1)
        .replacen(". Did you mean", "\nhelp: did you mean", 1);
    Error::new(error.span(), message)
}

/// An expression, kept as written. darling's own would parse a string literal as code.
pub struct Code(pub Expr);

impl FromMeta for Code {
    fn from_expr(expr: &Expr) -> darling::Result<Self> {
        Ok(Self(expr.clone()))
    }
}

/// The value of `vis`, after [`bracket_visibility`].
pub struct Vis(pub Visibility);

impl FromMeta for Vis {
    fn from_meta(meta: &Meta) -> darling::Result<Self> {
        if let Meta::List(list) = meta
            && let Ok(visibility) =
                list.parse_args().or_else(|_| list.parse_args::<LitStr>()?.parse())
        {
            return Ok(Self(visibility));
        }
        let message = "expected a visibility, as in `vis = pub(crate)` or `vis = pub(self)`";
        Err(Error::new(meta.path().span(), message).into())
    }
}

/// Rewrites `vis = pub` as `vis(pub)`, because darling wants an expression after the `=`.
fn bracket_visibility(options: TokenStream) -> TokenStream {
    let trees: Vec<_> = options.into_iter().collect();
    let mut output = TokenStream::new();
    for entry in trees.split_inclusive(|tree| is_punct(Some(tree), ',')) {
        match entry {
            [TokenTree::Ident(name), equals, rest @ ..]
                if name == "vis" && is_punct(Some(equals), '=') =>
            {
                let value = rest.iter().filter(|tree| !is_punct(Some(tree), ','));
                output.extend(quote!(#name(#(#value)*),));
            }
            _ => output.extend(entry.iter().cloned()),
        }
    }
    output
}

/// An identifier, a keyword or a string.
#[derive(Clone)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

impl Name {
    pub fn of(ident: &Ident) -> Self {
        Self { text: ident.unraw().to_string(), span: ident.span() }
    }

    /// Its position among `known`, or an error with a suggestion.
    pub fn among(&self, known: &[String], kind: &str, plural: &str) -> Result<usize> {
        monic_automata::find_declared(&self.text, known).ok_or_else(|| {
            let diagnostic = Diagnostic::new(format!("there is no {kind} `{}`", self.text));
            Error::new(self.span, diagnostic.suggest(&self.text, plural, known).render(""))
        })
    }
}

impl Parse for Name {
    fn parse(input: ParseStream) -> Result<Self> {
        if input.peek(LitStr) {
            let literal: LitStr = input.parse()?;
            return Ok(Self { text: literal.value(), span: literal.span() });
        }
        Ident::parse_any(input)
            .map(|ident| Self::of(&ident))
            .map_err(|error| Error::new(error.span(), "expected a name"))
    }
}

/// `option(a, b)`: distinct names, at least one.
pub struct Names(pub Vec<Name>);

pub fn listed(names: &Option<Names>) -> &[Name] {
    names.as_ref().map_or(&[], |names| &names.0)
}

pub fn texts(names: &[Name]) -> Vec<String> {
    names.iter().map(|name| name.text.clone()).collect()
}

impl FromMeta for Names {
    fn from_meta(meta: &Meta) -> darling::Result<Self> {
        let mut names = Vec::new();
        if let Meta::List(list) = meta {
            names.extend(list.parse_args_with(Punctuated::<Name, Token![,]>::parse_terminated)?);
        }
        if names.is_empty() {
            let option = meta.path().get_ident().map(Ident::to_string).unwrap_or_default();
            let message = format!("expected names in brackets: `{option}(a, b)`");
            return Err(Error::new(meta.span(), message).into());
        }
        let mut seen = HashSet::new();
        for name in &names {
            if !seen.insert(&name.text) {
                let message = format!("`{}` is listed twice", name.text);
                return Err(Error::new(name.span, message).into());
            }
        }
        Ok(Self(names))
    }
}
