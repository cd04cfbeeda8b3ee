//! Turns propositions into Rust expressions over a struct's fields or a function's arguments.

use monic_automata::{Atom, Diagnostic, Operand};
use proc_macro2::{Delimiter, Ident, Literal, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Expr, LitStr, Path, Result};

use crate::checked::{Parsed, Source};
use crate::tokens::{self, generated_at};

/// The variables that propositions can name.
pub struct Scope {
    pub variables: Vec<Ident>,
    /// Whether they are fields of `self`.
    pub are_fields: bool,
}

impl Scope {
    pub fn names(&self) -> Vec<String> {
        self.variables.iter().map(|variable| variable.unraw().to_string()).collect()
    }

    /// A `bool` expression for each atom.
    pub fn conditions(&self, parsed: &Parsed, monic: &Path) -> Result<Vec<TokenStream>> {
        let source = &parsed.source;
        let condition = |(atom, span): &(Atom, _)| {
            self.condition(atom, source, monic).map_err(|error| source.error(&error.spanned(*span)))
        };
        parsed.spec.atoms().iter().map(condition).collect()
    }

    fn condition(
        &self,
        atom: &Atom,
        source: &Source,
        monic: &Path,
    ) -> monic_automata::Result<TokenStream> {
        let span = generated_at(source.span());
        Ok(match atom {
            Atom::Name(name) => {
                let value = self.place(name, source)?;
                quote_spanned!(span=> #monic::__private::Proposition::holds(&#value))
            }
            Atom::Comparison(comparison) => {
                let (left, right) = (
                    self.operand(&comparison.left, source)?,
                    self.operand(&comparison.right, source)?,
                );
                let relation = LitStr::new(comparison.relation.symbol(), span)
                    .parse::<TokenStream>()
                    .unwrap_or_default();
                quote_spanned!(span=> #left #relation #right)
            }
            Atom::Expression(code) => self.code(code, source)?,
        })
    }

    fn operand(&self, operand: &Operand, source: &Source) -> monic_automata::Result<TokenStream> {
        let located = |mut literal: Literal| {
            literal.set_span(source.span());
            Ok(literal.into_token_stream())
        };
        match operand {
            Operand::Text(text) => located(Literal::string(text)),
            Operand::Character(character) => located(Literal::character(*character)),
            Operand::Number(number) => self.code(number, source),
            Operand::Path(path) if path.contains("::") || path.starts_with(char::is_uppercase) => {
                self.code(path, source)
            }
            Operand::Path(path) if matches!(path.as_str(), "true" | "false" | "self") => {
                self.code(path, source)
            }
            Operand::Path(path) => self.place(path, source),
        }
    }

    /// `a` or `a.b`, where `a` must be in scope.
    fn place(&self, path: &str, source: &Source) -> monic_automata::Result<TokenStream> {
        let path = path.strip_prefix("self.").filter(|_| self.are_fields).unwrap_or(path);
        let (head, rest) = path.split_at(path.find('.').unwrap_or(path.len()));
        match self.variables.iter().find(|variable| variable.unraw() == head) {
            Some(variable) => self.code(&format!("{variable}{rest}"), source),
            None if self.are_fields && head.parse::<usize>().is_ok() => {
                self.code(&format!("self.{path}"), source)
            }
            None => {
                let (kind, plural) =
                    if self.are_fields { ("field", "fields") } else { ("argument", "names here") };
                Err(Diagnostic::new(format!("there is no {kind} `{head}`")).suggest(
                    head,
                    plural,
                    &self.names(),
                ))
            }
        }
    }

    fn code(&self, code: &str, source: &Source) -> monic_automata::Result<TokenStream> {
        let invalid = |error| Diagnostic::new(format!("this is not a Rust expression: {error}"));
        let tokens: TokenStream = LitStr::new(code, source.span()).parse().map_err(invalid)?;
        syn::parse2::<Expr>(tokens.clone()).map_err(invalid)?;
        let this = Ident::new("self", generated_at(source.span()));
        Ok(tokens::rewrite(tokens, &mut |word| {
            if self.are_fields && word.ident == "self" && word.is_variable() {
                return Some(this.to_token_stream());
            }
            let called = matches!(word.after.first(), Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Parenthesis);
            let variable = self
                .variables
                .iter()
                .find(|variable| variable.unraw() == word.ident.unraw() && word.is_variable())?;
            // Taken from the item, so that it resolves inside `macro_rules!` too.
            let variable = tokens::moved(variable, source.span());
            if self.are_fields {
                (!called).then(|| quote!(#this.#variable))
            } else {
                Some(variable.into_token_stream())
            }
        }))
    }
}
