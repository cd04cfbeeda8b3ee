//! Parses a specification, builds its monitor and checks everything, before any code is generated.

use monic_automata::lint::{self, Finding, Lint};
use monic_automata::{Diagnostic, Frontend, MinimalMonitor, Settings, Spec};
use monic_runtime::Verdict;
use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{Error, Result};

use crate::options::{Code, Options, listed};
use crate::source::Source;

pub struct Parsed<'a> {
    pub options: &'a Options,
    pub source: Source,
    pub spec: Spec,
}

impl<'a> Parsed<'a> {
    /// A `declared` name is read as a name, even if it is spelt like an operator.
    pub fn new(options: &'a Options, declared: &[String]) -> Result<Self> {
        let (notation, written) = options.specification()?;
        let source = Source::read(notation, written)?;
        let spec =
            Spec::parse(notation, &source.text, declared).map_err(|error| source.error(&error))?;
        Ok(Self { options, source, spec })
    }

    /// Builds the monitor, over `events` if there are any.
    pub fn check(self, events: Option<Vec<String>>) -> Result<Checked<'a>> {
        let Self { options, source, spec } = self;
        let allowed = options.allowed()?;
        let expected = options.expected()?;
        let mut settings = Settings { events, ..Settings::new(Frontend::Macro) };
        settings.expects_class = expected.is_some();
        settings.creation =
            listed(&options.creation).iter().map(|name| name.text.clone()).collect();
        if let Some(limit) = options.max_states {
            settings.max_states = limit;
        }
        let monitor =
            MinimalMonitor::build(&spec, &settings).map_err(|error| source.error(&error))?;

        let findings = lint::check(&spec, &settings, &monitor, &allowed);
        let warnings = as_warnings(&findings, &source)?;
        if let Some((class, span)) = expected
            && let Some(error) = lint::unexpected_class(&spec, &settings, &monitor, class)
        {
            return Err(Error::new(span, source.message(&error)));
        }
        let checked = Checked { options, source, spec, settings, allowed, monitor, warnings };
        checked.require_active(&options.on_violation, Verdict::False, "on_violation")?;
        checked.require_active(&options.on_satisfaction, Verdict::True, "on_satisfaction")?;
        Ok(checked)
    }
}

pub struct Warning {
    pub lint: Lint,
    pub span: Span,
    pub message: String,
}

/// Fails if a finding is an error.
fn as_warnings(findings: &[Finding], source: &Source) -> Result<Vec<Warning>> {
    if let Some(error) = findings.iter().find(|finding| finding.lint.is_error()) {
        // A misread word is the likelier mistake, so it must not go unmentioned.
        let mut diagnostic = error.diagnostic.clone();
        for finding in findings {
            if finding.lint == Lint::AmbiguousName {
                diagnostic.notes.push(finding.diagnostic.message.clone());
            }
        }
        return Err(source.error(&diagnostic));
    }
    let warning = |finding: &Finding| Warning {
        lint: finding.lint,
        span: source.span(),
        message: source.message(&finding.diagnostic),
    };
    Ok(findings.iter().map(warning).collect())
}

pub struct Checked<'a> {
    pub options: &'a Options,
    pub source: Source,
    pub spec: Spec,
    pub settings: Settings,
    allowed: Vec<Lint>,
    pub monitor: MinimalMonitor,
    pub warnings: Vec<Warning>,
}

impl Checked<'_> {
    /// Refuses a handler that no step can call.
    fn require_active(&self, handler: &Option<Code>, verdict: Verdict, option: &str) -> Result<()> {
        let Some(Code(handler)) = handler else { return Ok(()) };
        match lint::inactive_handler(&self.spec, &self.settings, &self.monitor, verdict, option) {
            Some(error) => Err(Error::new(handler.span(), self.source.message(&error))),
            None => Ok(()),
        }
    }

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

    /// Warns of each name in `events(…)` that is nearly one of the item's `own` events, which are
    /// of the `kind` "method" or "variant". Nothing would step it, and the rule would stay silent.
    pub fn warn_of_misspelt_events(&mut self, own: &[String], kind: &str) {
        let lint = Lint::AmbiguousName;
        if self.allowed.contains(&lint) {
            return;
        }
        for event in listed(&self.options.events) {
            if monic_automata::find_declared(&event.text, own).is_some() {
                continue;
            }
            // With another first letter it is likely another word, as `end` is beside `send`.
            let initial = |name: &str| name.to_lowercase().chars().next();
            let mut alike = own.to_vec();
            alike.retain(|name| initial(name) == initial(&event.text));
            let message = format!("`{}` is no {kind} here, so no {kind} steps it", event.text);
            let doubt = Diagnostic::new(message).suggest(&event.text, "", &alike);
            let has_suggestion = !doubt.helps.is_empty();
            if has_suggestion {
                let doubt =
                    doubt.help(format!("if this is intended, add `allow({})`", lint.name()));
                self.warnings.push(Warning { lint, span: event.span, message: doubt.render("") });
            }
        }
    }
}
