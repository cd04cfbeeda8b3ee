//! Turns propositions into Rust expressions over a struct's fields or a function's arguments.

use monic_automata::{Atom, Diagnostic, Operand};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Expr, LitStr, Path};

use crate::parsed::Parsed;
use crate::tokens::{generated_at, shown_at};
use crate::variables::{self, Usage};
use crate::weave;

/// What propositions can name.
pub enum Scope {
    /// The named fields of `self`.
    Fields(Vec<Ident>),
    /// A function's arguments, and `result`.
    Arguments(Vec<Ident>),
}

impl Scope {
    pub fn names(&self) -> Vec<String> {
        let (Self::Fields(variables) | Self::Arguments(variables)) = self;
        let mut names: Vec<_> = variables.iter().map(|name| name.unraw().to_string()).collect();
        if let Self::Arguments(_) = self {
            names.push("result".to_owned());
        }
        names
    }

    /// A `bool` expression for each of [`Parsed::mentions`].
    pub fn conditions(&self, parsed: &Parsed, monic: &Path) -> syn::Result<Vec<TokenStream>> {
        let mut conditions = Vec::new();
        for mention in parsed.mentions() {
            let translator = Translator { scope: self, span: mention.rule.source.span(), monic };
            let condition = translator.condition(mention.atom);
            conditions.push(condition.map_err(|error| mention.error(error))?);
        }
        Ok(conditions)
    }
}

type Translation = monic_automata::Result<TokenStream>;

struct Translator<'a> {
    scope: &'a Scope,
    /// The specification, where rustc reports a mistake in the code.
    span: Span,
    monic: &'a Path,
}

impl Translator<'_> {
    fn condition(&self, atom: &Atom) -> Translation {
        let span = generated_at(self.span);
        match atom {
            Atom::Name(name) => {
                let monic = self.monic;
                let value = self.place(name)?;
                Ok(quote_spanned!(span=> #monic::__private::Proposition::holds(&#value)))
            }
            Atom::Comparison(comparison) => {
                let left = self.operand(&comparison.left)?;
                let right = self.operand(&comparison.right)?;
                let relation: TokenStream =
                    LitStr::new(comparison.relation.symbol(), span).parse().map_err(not_rust)?;
                Ok(quote_spanned!(span=> #left #relation #right))
            }
            Atom::Value(operand) => Err(needs_braces(operand)),
            Atom::Expression(code) => self.code(code),
        }
    }

    fn operand(&self, operand: &Operand) -> Translation {
        match operand {
            Operand::Text(text) => Ok(self.literal(Literal::string(text))),
            Operand::Character(character) => Ok(self.literal(Literal::character(*character))),
            Operand::Number(number) => self.code(number),
            Operand::Column(name) => self.place(name),
            Operand::Path(path) => {
                let is_item = path.contains("::") || path.starts_with(char::is_uppercase);
                let is_keyword = matches!(path.as_str(), "true" | "false" | "self");
                if is_item || is_keyword { self.code(path) } else { self.place(path) }
            }
            Operand::Code(code) => self.code(&format!("({code})")),
            _ => Err(needs_braces(operand)),
        }
    }

    fn literal(&self, mut literal: Literal) -> TokenStream {
        literal.set_span(self.span);
        literal.into_token_stream()
    }

    /// `a` or `a.b`, where `a` must be in scope.
    fn place(&self, path: &str) -> Translation {
        let path = match self.scope {
            Scope::Fields(_) => path.strip_prefix("self.").unwrap_or(path),
            Scope::Arguments(_) => path,
        };
        let head = path.split_once('.').map_or(path, |(head, _)| head);
        let names = self.scope.names();
        if names.iter().any(|name| name == head) {
            // The name may be a keyword.
            return self.code(&format!("r#{path}"));
        }
        let error = match self.scope {
            Scope::Fields(_) if head.parse::<usize>().is_ok() => {
                return self.code(&format!("self.{path}"));
            }
            Scope::Fields(_) => Diagnostic::new(format!("there is no field `{head}`"))
                .suggest(head, "fields", &names),
            Scope::Arguments(_) => Diagnostic::new(format!("there is no argument `{head}`"))
                .suggest(head, "names here", &names),
        };
        Err(error)
    }

    fn code(&self, code: &str) -> Translation {
        let mut expr: Expr = LitStr::new(code, self.span).parse().map_err(not_rust)?;
        variables::replace_free(&mut expr, |name, usage| self.variable(name, usage));
        Ok(expr.into_token_stream())
    }

    /// The code for a name, if it is in scope.
    fn variable(&self, name: &Ident, usage: Usage) -> Option<TokenStream> {
        // The item's own identifier resolves inside `macro_rules!` too.
        let declared = |variables: &[Ident]| {
            let variable = variables.iter().find(|variable| variable.unraw() == name.unraw())?;
            Some(shown_at(variable, self.span))
        };
        let this = Ident::new("self", generated_at(self.span));
        match self.scope {
            Scope::Fields(_) if name == "self" => Some(this.into_token_stream()),
            Scope::Fields(_) if usage == Usage::Called => None,
            Scope::Fields(fields) => declared(fields).map(|field| quote!(#this.#field)),
            Scope::Arguments(_) if name.unraw() == "result" => {
                Some(shown_at(&weave::result(), self.span).into_token_stream())
            }
            Scope::Arguments(arguments) => declared(arguments).map(Ident::into_token_stream),
        }
    }
}

fn not_rust(error: syn::Error) -> Box<Diagnostic> {
    Diagnostic::new(format!("this is not a Rust expression: {error}"))
}

fn needs_braces(operand: &Operand) -> Box<Diagnostic> {
    Diagnostic::new(format!("a macro cannot compute `{operand}`"))
        .help("write it as Rust code in braces, as in `{a + 1} > b`")
}
