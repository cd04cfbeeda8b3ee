//! The options that `ltl_monitor!` and `#[monitor]` share.

use darling::FromMeta;
use darling::ast::NestedMeta;
use darling::util::{Flag, SpannedValue};
use monic_automata::lint::Lint;
use monic_automata::{Diagnostic, Notation};
use monic_runtime::Monitorability;
use proc_macro2::{Span, TokenStream};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Error, Expr, Ident, LitStr, Meta, Path, Result, Token};

#[derive(FromMeta)]
pub struct Options {
    pub ltl: Option<LitStr>,
    pub regex: Option<LitStr>,
    pub hoa: Option<LitStr>,
    pub events: Option<Names>,
    pub name: Option<Ident>,
    pub expect: Option<LitStr>,
    pub on_violation: Option<Code>,
    pub on_satisfaction: Option<Code>,
    pub on_limit: Option<Code>,
    pub allow: Option<Names>,
    pub max_states: Option<SpannedValue<usize>>,
    pub debug_only: Flag,
    pub ignore: Option<Names>,
    pub field: Option<Code>,
    pub after: Option<Names>,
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
const PLACES: [(&str, &str); 9] = [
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
];

impl Options {
    pub fn parse(tokens: TokenStream) -> Result<Self> {
        let list = NestedMeta::parse_meta_list(tokens)?;
        let mut written = Vec::new();
        for item in &list {
            match item {
                NestedMeta::Meta(meta) => written.extend(meta.path().get_ident().cloned()),
                NestedMeta::Lit(literal) => {
                    return Err(Error::new(
                        literal.span(),
                        "expected an option; a formula is written `ltl = \"…\"`",
                    ));
                }
                _ => {}
            }
        }
        Ok(Self { written, ..Self::from_list(&list).map_err(as_options)? })
    }

    /// Refuses those options of [`PLACES`] that are not `suitable`.
    pub fn restrict(&self, suitable: &[&str]) -> Result<()> {
        for option in
            self.written.iter().filter(|option| !suitable.iter().any(|name| *option == name))
        {
            if let Some((name, place)) = PLACES.iter().find(|(name, _)| option == name) {
                return Err(Error::new(
                    option.span(),
                    format!("`{name}` has no meaning here\nit belongs on {place}"),
                ));
            }
        }
        Ok(())
    }

    pub fn specification(&self) -> Result<(Notation, &LitStr)> {
        let all = [
            (Notation::Ltl, &self.ltl),
            (Notation::Regex, &self.regex),
            (Notation::Hoa, &self.hoa),
        ];
        let mut given =
            all.into_iter().filter_map(|(notation, literal)| Some((notation, literal.as_ref()?)));
        match (given.next(), given.next()) {
            (Some(only), None) => Ok(only),
            (_, Some((_, second))) => Err(Error::new(
                second.span(),
                "a monitor has one specification\nhelp: keep one of `ltl`, `regex` and `hoa`",
            )),
            (None, _) => Err(Error::new(
                Span::call_site(),
                "this monitor has no specification\nhelp: add `ltl = \"…\"`, `regex = \"…\"` or `hoa = \"path\"`",
            )),
        }
    }

    pub fn allowed(&self) -> Result<Vec<Lint>> {
        let names = Lint::ALL.map(|lint| lint.name().to_owned());
        listed(&self.allow)
            .iter()
            .map(|name| Ok(Lint::ALL[name.among(&names, "lint", "lints")?]))
            .collect()
    }

    pub fn expected(&self) -> Result<Option<(Monitorability, Span)>> {
        use Monitorability::{Negative, Neutral, NonMonitorable, Positive};
        let Some(literal) = &self.expect else { return Ok(None) };
        let name = Name { text: literal.value().replace('-', "_"), span: literal.span() };
        let names = ["positive", "negative", "neutral", "non_monitorable"].map(str::to_owned);
        Ok(Some((
            [Positive, Negative, Neutral, NonMonitorable]
                [name.among(&names, "class", "classes")?],
            name.span,
        )))
    }

    pub fn monic(&self) -> Path {
        self.monic.clone().unwrap_or_else(crate::crate_path::find)
    }
}

/// darling speaks of fields, which on a struct would mislead.
pub fn as_options(errors: darling::Error) -> Error {
    let reworded = errors.flatten().into_iter().map(|error| {
        let message = error
            .to_string()
            .replacen("Unknown field:", "there is no option", 1)
            .replacen("Duplicate field", "repeated option", 1);
        // It also appends " at option", which the span shows anyway.
        let located = message
            .rsplit_once(" at ")
            .filter(|(_, option)| syn::parse_str::<Ident>(option).is_ok());
        let message = located.map_or(message.as_str(), |(message, _)| message);
        Error::new(error.span(), message.replacen(". Did you mean", "\nhelp: did you mean", 1))
    });
    reworded
        .reduce(|mut all, next| {
            all.combine(next);
            all
        })
        .unwrap_or_else(|| Error::new(Span::call_site(), "these options cannot be read"))
}

/// An expression, kept as written. darling's own would parse a string literal as code.
pub struct Code(pub Expr);

impl FromMeta for Code {
    fn from_expr(expr: &Expr) -> darling::Result<Self> {
        Ok(Self(expr.clone()))
    }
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
        let names: Vec<Name> = match meta {
            Meta::List(list) => list
                .parse_args_with(Punctuated::<_, Token![,]>::parse_terminated)?
                .into_iter()
                .collect(),
            _ => Vec::new(),
        };
        if names.is_empty() {
            let option = meta.path().get_ident().map(Ident::to_string).unwrap_or_default();
            return Err(Error::new(
                meta.span(),
                format!("expected names in brackets: `{option}(a, b)`"),
            )
            .into());
        }
        let mut seen = std::collections::HashSet::new();
        match names.iter().find(|name| !seen.insert(&name.text)) {
            Some(name) => {
                Err(Error::new(name.span, format!("`{}` is listed twice", name.text)).into())
            }
            None => Ok(Self(names)),
        }
    }
}
