//! The kinds of value that options take.

use std::collections::HashSet;

use darling::FromMeta;
use monic_automata::Diagnostic;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::spanned::Spanned;
use syn::{Error, Expr, Ident, LitStr, Meta, Result, Token, Visibility};

use crate::tokens::is_punct;

/// An expression, kept as written. darling's own would parse a string literal as code.
pub struct Code(pub Expr);

impl FromMeta for Code {
    fn from_expr(expr: &Expr) -> darling::Result<Self> {
        Ok(Self(expr.clone()))
    }
}

/// The value of `rules`.
pub enum Rules {
    /// With distinct names; at least one.
    Inline(Vec<(Name, Expr)>),
    File(Box<Expr>),
}

impl FromMeta for Rules {
    fn from_meta(meta: &Meta) -> darling::Result<Self> {
        if let Meta::NameValue(option) = meta {
            return Ok(Self::File(Box::new(option.value.clone())));
        }
        let usage = "expected `rules(name = \"…\", other = \"…\")`, or `rules = \"path\"`";
        Ok(Self::Inline(assignments(meta, usage)?))
    }
}

/// The value of `define`.
pub struct Assignments(pub Vec<(Name, Expr)>);

impl FromMeta for Assignments {
    fn from_meta(meta: &Meta) -> darling::Result<Self> {
        Ok(Self(assignments(meta, "expected `define(name = expression, …)`")?))
    }
}

fn assignments(meta: &Meta, usage: &str) -> Result<Vec<(Name, Expr)>> {
    named_list(meta, usage, |name, input| {
        input.parse::<Token![=]>().map_err(|_| Error::new(name.span, usage))?;
        input.parse()
    })
}

/// The value of `after`: `after(open if result.is_ok(), close)`.
pub struct Late(pub Vec<(Name, Option<Expr>)>);

impl FromMeta for Late {
    fn from_meta(meta: &Meta) -> darling::Result<Self> {
        let usage = "expected names in brackets: `after(a, b if condition)`";
        let condition = |_: &Name, input: ParseStream| match input.parse::<Option<Token![if]>>()? {
            Some(_) => input.parse().map(Some),
            None => Ok(None),
        };
        Ok(Self(named_list(meta, usage, condition)?))
    }
}

/// `option(a …, b …)`: distinct names, at least one, each with what `rest` reads after it.
fn named_list<T>(
    meta: &Meta,
    usage: &str,
    rest: impl Fn(&Name, ParseStream) -> Result<T>,
) -> Result<Vec<(Name, T)>> {
    let list = match meta {
        Meta::List(list) if !list.tokens.is_empty() => list,
        _ => return Err(Error::new(meta.span(), usage)),
    };
    list.parse_args_with(|input: ParseStream| {
        let mut seen = HashSet::new();
        let mut entries = Vec::new();
        while !input.is_empty() {
            let name: Name = input.parse()?;
            let value = rest(&name, input)?;
            if !seen.insert(name.text.clone()) {
                return Err(Error::new(name.span, format!("`{}` is listed twice", name.text)));
            }
            entries.push((name, value));
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(entries)
    })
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
pub fn bracket_visibility(options: TokenStream) -> TokenStream {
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
        let option = meta.path().get_ident().map(Ident::to_string).unwrap_or_default();
        let usage = format!("expected names in brackets: `{option}(a, b)`");
        let entries = named_list(meta, &usage, |_, _| Ok(()))?;
        Ok(Self(entries.into_iter().map(|(name, ())| name).collect()))
    }
}
