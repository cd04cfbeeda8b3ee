//! Reads a specification, builds its monitor and checks everything, before any code is generated.

use std::path::PathBuf;

use monic_automata::lint::{self, Finding};
use monic_automata::{Diagnostic, Frontend, MinimalMonitor, Notation, Settings, Spec};
use monic_runtime::Verdict;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::spanned::Spanned;
use syn::{Error, LitStr, Result};

use crate::options::Options;

/// A specification's text, and where it is written.
pub struct Source {
    pub notation: Notation,
    /// The text itself, or for HOA its path.
    literal: LitStr,
    pub text: String,
}

impl Source {
    fn read(options: &Options) -> Result<Self> {
        let (notation, literal) = options.specification()?;
        let mut text = literal.value();
        if notation == Notation::Hoa {
            let path = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default())
                .join(&text);
            text = std::fs::read_to_string(path).map_err(|error| {
                Error::new(literal.span(), format!("cannot read `{text}`: {error}\nthe path is relative to the crate's Cargo.toml, and the file must be UTF-8"))
            })?;
        }
        Ok(Self { notation, literal: literal.clone(), text })
    }

    pub fn span(&self) -> Span {
        self.literal.span()
    }

    /// An expression for the text. Naming a file in `include_str!` makes an edit to it rebuild.
    pub fn expression(&self) -> TokenStream {
        let (text, literal) = (&self.text, &self.literal);
        match self.notation {
            Notation::Hoa if PathBuf::from(literal.value()).is_absolute() => {
                quote!(::core::include_str!(#literal))
            }
            Notation::Hoa => quote!(::core::include_str!(
                ::core::concat!(::core::env!("CARGO_MANIFEST_DIR"), "/", #literal)
            )),
            _ => text.to_token_stream(),
        }
    }

    pub fn message(&self, diagnostic: &Diagnostic) -> String {
        let quotes_text = self.notation != Notation::Hoa || diagnostic.span.is_some();
        diagnostic.render(if quotes_text { &self.text } else { "" })
    }

    /// Only a nightly compiler can point inside a literal, so the message draws the place too.
    pub fn error(&self, diagnostic: &Diagnostic) -> Error {
        let token = self.literal.token();
        let offset = token.to_string().find(&format!("\"{}\"", self.text)).map(|quote| quote + 1);
        let inner = offset
            .zip(diagnostic.span)
            .and_then(|(offset, span)| token.subspan(offset + span.start..offset + span.end));
        Error::new(inner.unwrap_or(self.span()), self.message(diagnostic))
    }
}

pub struct Parsed<'a> {
    pub options: &'a Options,
    pub source: Source,
    pub spec: Spec,
}

impl<'a> Parsed<'a> {
    pub fn new(options: &'a Options, declared: &[String]) -> Result<Self> {
        let source = Source::read(options)?;
        let spec = Spec::parse(source.notation, &source.text, declared)
            .map_err(|error| source.error(&error))?;
        Ok(Self { options, source, spec })
    }

    /// Builds the monitor, over `events` if there are any.
    pub fn check(self, events: Option<Vec<String>>) -> Result<Checked<'a>> {
        let Self { options, source, spec } = self;
        let (allowed, expected) = (options.allowed()?, options.expected()?);
        let mut settings = Settings { events, ..Settings::new(Frontend::Macro) };
        settings.max_states = options.max_states.map_or(settings.max_states, |limit| *limit);
        let monitor =
            MinimalMonitor::build(&spec, &settings).map_err(|error| source.error(&error))?;

        let warnings = lint::check(&spec, &settings, &monitor, &allowed);
        if let Some(finding) = warnings.iter().find(|finding| finding.lint.is_error()) {
            // A misread word is the likelier mistake, so it must not go unmentioned.
            let mut diagnostic = finding.diagnostic.clone();
            let doubts =
                warnings.iter().filter(|finding| finding.lint == lint::Lint::AmbiguousName);
            diagnostic.notes.extend(doubts.map(|doubt| doubt.diagnostic.message.clone()));
            return Err(source.error(&diagnostic));
        }
        if let Some((class, span)) = expected
            && let Some(error) = lint::unexpected_class(&spec, &settings, &monitor, class)
        {
            return Err(Error::new(span, source.message(&error)));
        }
        for (handler, verdict, option) in [
            (&options.on_violation, Verdict::False, "on_violation"),
            (&options.on_satisfaction, Verdict::True, "on_satisfaction"),
        ] {
            if let Some(handler) = handler
                && let Some(error) =
                    lint::inactive_handler(&spec, &settings, &monitor, verdict, option)
            {
                return Err(Error::new(handler.0.span(), source.message(&error)));
            }
        }
        Ok(Checked { options, source, spec, settings, monitor, warnings })
    }
}

pub struct Checked<'a> {
    pub options: &'a Options,
    pub source: Source,
    pub spec: Spec,
    settings: Settings,
    pub monitor: MinimalMonitor,
    pub warnings: Vec<Finding>,
}

impl Checked<'_> {
    /// Whether a woven step can panic or call a handler.
    pub fn is_weavable(&self) -> bool {
        self.monitor.can_report(Verdict::False) || self.options.on_satisfaction.is_some()
    }

    pub fn require_weavable(&self) -> Result<()> {
        if self.is_weavable() {
            return Ok(());
        }
        Err(self.source.error(&lint::silent_weaving(&self.spec, &self.settings, &self.monitor)))
    }
}
