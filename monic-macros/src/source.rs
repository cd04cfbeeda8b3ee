//! A specification's text: where it comes from, and how a message points into it.

use std::path::{Path, PathBuf};

use monic_automata::Diagnostic;
use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Error, Expr, ExprLit, Lit, LitStr, Macro, Result, Token};

pub struct Source {
    pub text: String,
    kind: Kind,
    origin: Origin,
}

/// What an option's value is.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// The specification itself.
    Text,
    /// The path of a HOA file.
    Automaton,
    /// The path of a rule file.
    RuleFile,
}

enum Origin {
    /// `ltl = "…"`
    Literal(LitStr),
    /// `ltl = include_str!(…)`, or another macro that [`evaluate`] knows.
    Macro(Macro),
    /// `hoa = "path"`
    File { written: Box<Expr>, path: PathBuf },
}

impl Source {
    pub fn read(kind: Kind, written: &Expr) -> Result<Self> {
        let value = evaluate(written)?;
        let origin = match ungrouped(written) {
            Expr::Macro(call) if kind == Kind::Text || is_named(&call.mac, "include_str") => {
                Origin::Macro(call.mac.clone())
            }
            Expr::Lit(ExprLit { lit: Lit::Str(literal), .. }) if kind == Kind::Text => {
                Origin::Literal(literal.clone())
            }
            path => {
                let folder = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
                let text = read_file(folder.as_ref(), &value, "the crate's Cargo.toml", path)?;
                let origin = Origin::File { written: Box::new(path.clone()), path: value.into() };
                return Ok(Self { kind, text, origin });
            }
        };
        Ok(Self { kind, text: value, origin })
    }

    pub fn span(&self) -> Span {
        match &self.origin {
            Origin::Literal(literal) => literal.span(),
            Origin::Macro(call) => call.delimiter.span().join(),
            Origin::File { written, .. } => written.span(),
        }
    }

    /// A constant expression for the text. Naming a file in `include_str!` makes an edit to it
    /// rebuild.
    pub fn expression(&self) -> TokenStream {
        match &self.origin {
            Origin::Literal(_) => self.text.to_token_stream(),
            Origin::Macro(call) => {
                // rustc may see another file or macro, and a monitor must not differ from its text.
                let bytes = Literal::byte_string(self.text.as_bytes());
                quote!(match #call.as_bytes() {
                    #bytes => #call,
                    _ => ::core::panic!("Monic and rustc read this specification differently; give its file an absolute path"),
                })
            }
            Origin::File { written, path } if path.is_absolute() => {
                quote!(::core::include_str!(#written))
            }
            Origin::File { written, .. } => quote!(::core::include_str!(
                ::core::concat!(::core::env!("CARGO_MANIFEST_DIR"), "/", #written)
            )),
        }
    }

    pub fn message(&self, diagnostic: &Diagnostic) -> String {
        if self.kind == Kind::RuleFile {
            return diagnostic.render_in(&self.file_name(), &self.text);
        }
        // A file's first lines tell the reader nothing.
        let quotes_text = self.kind == Kind::Text || diagnostic.span.is_some();
        diagnostic.render(if quotes_text { &self.text } else { "" })
    }

    /// The path of a rule file, as it is written.
    fn file_name(&self) -> String {
        let written = match &self.origin {
            Origin::File { path, .. } => return path.to_string_lossy().into_owned(),
            Origin::Macro(call) => call.parse_body::<Expr>().and_then(|path| evaluate(&path)),
            Origin::Literal(literal) => Ok(literal.value()),
        };
        written.unwrap_or_default()
    }

    pub fn error(&self, diagnostic: &Diagnostic) -> Error {
        let span = self.exact_span(diagnostic).unwrap_or(self.span());
        Error::new(span, self.message(diagnostic))
    }

    /// Only a nightly compiler can point inside a literal, so the message draws the place too.
    fn exact_span(&self, diagnostic: &Diagnostic) -> Option<Span> {
        let Origin::Literal(literal) = &self.origin else { return None };
        let place = diagnostic.span?;
        let token = literal.token();
        // The search fails if escapes have shifted the text.
        let start = token.to_string().find(&format!("\"{}\"", self.text))? + 1;
        token.subspan(start + place.start..start + place.end)
    }
}

/// The value of a string expression. A macro gets its options unexpanded, so this does the work of
/// the standard macros.
fn evaluate(expr: &Expr) -> Result<String> {
    let unknown = || {
        let message = "expected a string\n\
            a monitor is built before constants are known; of macros, only `include_str!`, `concat!` and `env!` work here";
        Error::new_spanned(expr, message)
    };
    let call = match ungrouped(expr) {
        Expr::Lit(ExprLit { lit: Lit::Str(literal), .. }) => return Ok(literal.value()),
        Expr::Macro(call) => &call.mac,
        _ => return Err(unknown()),
    };
    let arguments = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated);
    let arguments = arguments.map_err(|_| unknown())?;
    match arguments.first() {
        Some(_) if is_named(call, "concat") => arguments.iter().map(concatenated).collect(),
        Some(name) if is_named(call, "env") => {
            let name = evaluate(name)?;
            std::env::var(&name)
                .map_err(|error| Error::new_spanned(call, format!("cannot read `{name}`: {error}")))
        }
        Some(path) if is_named(call, "include_str") => included(call, path),
        _ => Err(unknown()),
    }
}

/// An argument of `concat!`, which may be a number such as a deadline.
fn concatenated(argument: &Expr) -> Result<String> {
    match ungrouped(argument) {
        Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) => Ok(number.base10_digits().to_owned()),
        Expr::Lit(ExprLit { lit: Lit::Float(number), .. }) => Ok(number.base10_digits().to_owned()),
        _ => evaluate(argument),
    }
}

fn included(call: &Macro, argument: &Expr) -> Result<String> {
    let path = evaluate(argument)?;
    let source_file = call.bang_token.span.unwrap().local_file();
    let folder = match source_file.as_deref().and_then(Path::parent) {
        Some(folder) => folder,
        None if Path::new(&path).is_absolute() => Path::new(""),
        None => {
            let message = "this compiler does not tell a macro which source file it is in\n\
                help: write the path as `concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/…\")`";
            return Err(Error::new_spanned(argument, message));
        }
    };
    read_file(folder, &path, "this source file", argument)
}

/// `base` says in words what `folder` is the folder of.
fn read_file(folder: &Path, path: &str, base: &str, written: &Expr) -> Result<String> {
    std::fs::read_to_string(folder.join(path)).map_err(|error| {
        let message = format!(
            "cannot read `{path}`: {error}\n\
             the path is relative to {base}, and the file must be UTF-8"
        );
        Error::new_spanned(written, message)
    })
}

fn is_named(call: &Macro, name: &str) -> bool {
    call.path.segments.last().is_some_and(|last| last.ident == name)
}

/// Without the invisible brackets that `macro_rules!` puts around an argument.
fn ungrouped(expr: &Expr) -> &Expr {
    match expr {
        Expr::Group(group) => ungrouped(&group.expr),
        _ => expr,
    }
}
