//! The kinds of value that options take.

use std::collections::HashSet;

use monic_automata::Diagnostic;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::spanned::Spanned;
use syn::{Error, Expr, Ident, LitInt, LitStr, Meta, Path, Result, Token, Visibility};

use crate::tokens::is_punct;

/// What can be the value of an option.
pub trait FromOption: Sized {
    /// `option` is the whole of it, with its `name`.
    fn read(name: &str, option: &Meta) -> Result<Self>;
}

/// The expression of `name = expression`. `example` stands for it in the error.
fn assigned<'a>(name: &str, option: &'a Meta, example: &str) -> Result<&'a Expr> {
    match option {
        Meta::NameValue(option) => Ok(&option.value),
        _ => Err(Error::new(option.span(), format!("expected `{name} = {example}`"))),
    }
}

/// Parses what follows the `=`, which may stand in quotes.
fn parsed<T: Parse>(name: &str, option: &Meta, example: &str) -> Result<T> {
    let value = assigned(name, option, example)?;
    let result = match syn::parse2::<LitStr>(value.to_token_stream()) {
        Ok(quoted) => quoted.parse(),
        Err(_) => syn::parse2(value.to_token_stream()),
    };
    result.map_err(|_| Error::new_spanned(value, format!("expected `{name} = {example}`")))
}

impl FromOption for Ident {
    fn read(name: &str, option: &Meta) -> Result<Self> {
        parsed(name, option, "Name")
    }
}

impl FromOption for Path {
    fn read(name: &str, option: &Meta) -> Result<Self> {
        parsed(name, option, "some::path")
    }
}

impl FromOption for LitStr {
    fn read(name: &str, option: &Meta) -> Result<Self> {
        let value = assigned(name, option, "\"…\"")?;
        syn::parse2(value.to_token_stream())
            .map_err(|_| Error::new_spanned(value, format!("expected `{name} = \"…\"`")))
    }
}

#[derive(Clone, Copy)]
pub struct Number {
    pub value: usize,
    pub span: Span,
}

impl FromOption for Number {
    fn read(name: &str, option: &Meta) -> Result<Self> {
        let literal: LitInt = parsed(name, option, "NUMBER")?;
        Ok(Self { value: literal.base10_parse()?, span: literal.span() })
    }
}

/// An expression, kept as written.
pub struct Code(pub Expr);

impl FromOption for Code {
    fn read(name: &str, option: &Meta) -> Result<Self> {
        Ok(Self(assigned(name, option, "…")?.clone()))
    }
}

/// The value of `rules`.
pub enum Rules {
    /// With distinct names; at least one.
    Inline(Vec<(Name, Expr)>),
    File(Box<Expr>),
}

impl FromOption for Rules {
    fn read(_: &str, option: &Meta) -> Result<Self> {
        if let Meta::NameValue(path) = option {
            return Ok(Self::File(Box::new(path.value.clone())));
        }
        let usage = "expected `rules(name = \"…\", other = \"…\")`, or `rules = \"path\"`";
        Ok(Self::Inline(assignments(option, usage)?))
    }
}

/// The value of `define`.
pub struct Assignments(pub Vec<(Name, Expr)>);

impl FromOption for Assignments {
    fn read(_: &str, option: &Meta) -> Result<Self> {
        Ok(Self(assignments(option, "expected `define(name = expression, …)`")?))
    }
}

fn assignments(option: &Meta, usage: &str) -> Result<Vec<(Name, Expr)>> {
    named_list(option, usage, |name, input| {
        input.parse::<Token![=]>().map_err(|_| Error::new(name.span, usage))?;
        input.parse()
    })
}

/// The value of `after`: `after(open if result.is_ok(), close)`.
pub struct Late(pub Vec<(Name, Option<Expr>)>);

impl FromOption for Late {
    fn read(_: &str, option: &Meta) -> Result<Self> {
        let usage = "expected names in brackets: `after(a, b if condition)`";
        let condition = |_: &Name, input: ParseStream| match input.parse::<Option<Token![if]>>()? {
            Some(_) => input.parse().map(Some),
            None => Ok(None),
        };
        Ok(Self(named_list(option, usage, condition)?))
    }
}

/// `option(a …, b …)`: distinct names, at least one, each with what `rest` reads after it.
fn named_list<T>(
    option: &Meta,
    usage: &str,
    rest: impl Fn(&Name, ParseStream) -> Result<T>,
) -> Result<Vec<(Name, T)>> {
    let list = match option {
        Meta::List(list) if !list.tokens.is_empty() => list,
        _ => return Err(Error::new(option.span(), usage)),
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

impl FromOption for Vis {
    fn read(_: &str, option: &Meta) -> Result<Self> {
        if let Meta::List(list) = option
            && let Ok(visibility) =
                list.parse_args().or_else(|_| list.parse_args::<LitStr>()?.parse())
        {
            return Ok(Self(visibility));
        }
        let message = "expected a visibility, as in `vis = pub(crate)` or `vis = pub(self)`";
        Err(Error::new(option.path().span(), message))
    }
}

/// Rewrites `vis = pub` as `vis(pub)`, because syn wants an expression after the `=`.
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

impl FromOption for Names {
    fn read(name: &str, option: &Meta) -> Result<Self> {
        let usage = format!("expected names in brackets: `{name}(a, b)`");
        let entries = named_list(option, &usage, |_, _| Ok(()))?;
        Ok(Self(entries.into_iter().map(|(name, ())| name).collect()))
    }
}
