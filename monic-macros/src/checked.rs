//! Builds each rule's monitor and checks everything, before any code is generated.

use monic_automata::lint::{self, Finding, Lint};
use monic_automata::{Data, Diagnostic, Frontend, MinimalMonitor, Registers, RuleFile, Settings};
use monic_runtime::__private::conjunction;
use monic_runtime::{Monitorability, Verdict};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::spanned::Spanned;
use syn::{Error, Result};

use crate::options::{Code, Options, definitions, listed, texts};
use crate::parsed::{Mention, Parsed, Rule, mentions};

/// A rule and its monitor.
pub struct Built {
    pub rule: Rule,
    pub settings: Settings,
    pub monitor: MinimalMonitor,
}

pub struct Warning {
    pub lint: Lint,
    pub span: Span,
    pub message: String,
}

/// A variable whose earlier value the monitor remembers for `prev`.
pub struct Recalled {
    pub name: String,
    pub ty: syn::Type,
}

pub struct Checked<'a> {
    pub options: &'a Options,
    /// At least one.
    pub rules: Vec<Built>,
    pub recalled: Vec<Recalled>,
    /// Whether an event reaches all objects of a pool, whose shards must then know their order.
    pub has_keyless_event: bool,
    allowed: Vec<Lint>,
    pub warnings: Vec<Warning>,
}

impl<'a> Checked<'a> {
    /// Builds the monitors, over `events` if there are any.
    pub fn new(
        parsed: Parsed<'a>,
        events: Option<Vec<String>>,
        data: Option<Data>,
    ) -> Result<Self> {
        let Parsed { options, rules, file } = parsed;
        let expected = options.expected()?;
        let mut settings = Settings::new(Frontend::Macro);
        settings.events = events;
        settings.data = data;
        settings.registers = Registers::WhereNeeded;
        settings.finite = options.finite;
        settings.expects_class = expected.is_some();
        settings.creation = texts(listed(&options.creation));
        if let Some(limit) = options.max_states {
            settings.max_states = limit.value;
        }
        let mut checked = Self {
            options,
            rules: Vec::new(),
            recalled: Vec::new(),
            has_keyless_event: false,
            allowed: options.allowed()?,
            warnings: Vec::new(),
        };
        for rule in rules {
            checked.add(rule, &settings)?;
        }
        checked.lint_set(file.as_ref(), &settings);
        if let Some((class, span)) = expected {
            checked.require_class(class, span)?;
        }
        checked.require_active(&options.on_violation, Verdict::False, "on_violation")?;
        checked.require_active(&options.on_satisfaction, Verdict::True, "on_satisfaction")?;
        Ok(checked)
    }

    fn add(&mut self, rule: Rule, shared: &Settings) -> Result<()> {
        let settings = match rule.named() {
            Some(named) => named.settings(shared),
            None => shared.clone(),
        };
        let monitor = MinimalMonitor::build(rule.spec(), &settings);
        let monitor = monitor.map_err(|error| rule.error(&error))?;
        let findings = lint::check(rule.spec(), &settings, &monitor, &self.allowed);
        refuse_errors(&findings, &rule)?;
        for Finding { lint, diagnostic, .. } in &findings {
            let message = rule.message(diagnostic);
            self.warnings.push(Warning { lint: *lint, span: rule.source.span(), message });
        }
        self.rules.push(Built { rule, settings, monitor });
        Ok(())
    }

    /// The lints that look at several rules at once, or at their file.
    fn lint_set(&mut self, file: Option<&RuleFile>, settings: &Settings) {
        let mut members = Vec::new();
        for built in &self.rules {
            members.extend(built.rule.named().map(|named| (named, &built.monitor)));
        }
        let mut findings = lint::check_set(&members, settings, &self.allowed);
        let source = &self.rules[0].rule.source;
        if let Some(file) = file {
            findings.extend(lint::check_file(file, settings, &self.allowed));
        }
        for Finding { lint, diagnostic, .. } in findings {
            // Inline rules have no text in common to quote.
            let message =
                if file.is_some() { source.message(&diagnostic) } else { diagnostic.render("") };
            self.warnings.push(Warning { lint, span: source.span(), message });
        }
    }

    fn require_class(&self, expected: Monitorability, span: Span) -> Result<()> {
        if let [Built { rule, settings, monitor }] = &self.rules[..] {
            return match lint::unexpected_class(rule.spec(), settings, monitor, expected) {
                Some(error) => Err(Error::new(span, rule.message(&error))),
                None => Ok(()),
            };
        }
        let class = self.class();
        if class == expected {
            return Ok(());
        }
        let message = format!(
            "these rules together are {class}, not {expected}\n\
             a set is satisfied only if all its rules are, and violated if any is"
        );
        Err(Error::new(span, message))
    }

    /// Refuses a handler that no rule can call.
    fn require_active(&self, handler: &Option<Code>, verdict: Verdict, option: &str) -> Result<()> {
        let Some(Code(handler)) = handler else { return Ok(()) };
        if self.can_report(verdict) {
            return Ok(());
        }
        let Built { rule, settings, monitor } = &self.rules[0];
        match lint::inactive_handler(rule.spec(), settings, monitor, verdict, option) {
            Some(error) => Err(Error::new(handler.span(), rule.message(&self.of_all_rules(error)))),
            None => Ok(()),
        }
    }

    fn can_report(&self, verdict: Verdict) -> bool {
        self.rules.iter().any(|built| built.monitor.can_report(verdict))
    }

    /// An error about the first rule, which the others share.
    fn of_all_rules(&self, error: Box<Diagnostic>) -> Box<Diagnostic> {
        if self.rules.len() > 1 { error.note("the same holds for every other rule") } else { error }
    }

    /// Whether a woven step can panic or call a handler.
    pub fn is_weavable(&self) -> bool {
        self.can_report(Verdict::False) || self.options.on_satisfaction.is_some()
    }

    pub fn require_weavable(&self) -> Result<()> {
        if self.is_weavable() {
            return Ok(());
        }
        let Built { rule, settings, monitor } = &self.rules[0];
        Err(rule.error(&self.of_all_rules(lint::silent_weaving(rule.spec(), settings, monitor))))
    }

    pub fn mentions(&self) -> Vec<Mention<'_>> {
        mentions(self.rules.iter().map(|built| &built.rule))
    }

    /// The events, if exactly one holds in each step.
    pub fn events(&self) -> Option<&[String]> {
        self.rules[0].settings.events.as_deref()
    }

    /// Whether the end of a run decides some rule.
    pub fn is_finite(&self) -> bool {
        self.rules.iter().any(|built| built.monitor.is_finite())
    }

    /// Whether the state is more than where the tables stand.
    pub fn has_memory(&self) -> bool {
        !self.recalled.is_empty()
            || self.rules.iter().any(|built| built.monitor.circuit().is_some())
    }

    /// Whether time matters to some rule.
    pub fn is_timed(&self) -> bool {
        self.rules.iter().any(|built| built.monitor.makeup().needs_clock)
    }

    /// For each rule, how many things its registers can wait for.
    pub fn obligation_counts(&self) -> impl Iterator<Item = usize> {
        self.rules
            .iter()
            .map(|built| built.monitor.circuit().map_or(0, |all| all.obligations().len()))
    }

    /// Whether the end of a run in which no rule has left its initial state gives a report.
    pub fn reports_idle_end(&self) -> bool {
        let hears_satisfaction = self.options.on_satisfaction.is_some();
        self.rules.iter().any(|Built { monitor, .. }| {
            monitor.is_finite() && (hears_satisfaction || !monitor.passes_at_end(monitor.initial()))
        })
    }

    /// The class of all rules together.
    pub fn class(&self) -> Monitorability {
        let mut verdict = Verdict::True;
        for Built { monitor, .. } in &self.rules {
            if !monitor.is_monitorable() {
                return Monitorability::NonMonitorable;
            }
            verdict = conjunction(verdict, monitor.verdict(monitor.initial()));
        }
        verdict.weak_monitorability()
    }

    /// A constant expression for the whole specification. Inline rules read as in a file.
    pub fn source_expression(&self) -> TokenStream {
        if !self.options.has_inline_rules() {
            return self.rules[0].rule.source.expression();
        }
        let mut sources = Vec::new();
        let mut lines = Vec::new();
        for Built { rule, .. } in &self.rules {
            sources.push(rule.source.expression());
            if let Some(named) = rule.named() {
                lines.push(format!("rule {} = {}", named.name, named.text));
            }
        }
        let text = lines.join("\n");
        // Each rule's own expression is there so that an edit to an included file rebuilds.
        quote!({ let _ = [#(#sources),*]; #text })
    }

    /// Warns of each name in `define(…)` that no rule uses.
    pub fn warn_of_unused_definitions(&mut self) {
        let lint = Lint::UnusedLet;
        for (name, _) in definitions(self.options) {
            let is_named = |mention: &Mention| {
                let text = mention.atom.label();
                text.split(|c| !unicode_ident::is_xid_continue(c)).any(|word| word == name.text)
            };
            if !self.allowed.contains(&lint) && !self.mentions().iter().any(is_named) {
                let message = format!(
                    "no rule uses `{}`\nhelp: remove it, or look for a rule that misspells it",
                    name.text
                );
                self.warnings.push(Warning { lint, span: name.span, message });
            }
        }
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

fn refuse_errors(findings: &[Finding], rule: &Rule) -> Result<()> {
    let Some(error) = findings.iter().find(|finding| finding.lint.is_error()) else {
        return Ok(());
    };
    // A misread word is the likelier mistake, so it must not go unmentioned.
    let mut diagnostic = error.diagnostic.clone();
    for finding in findings {
        if finding.lint == Lint::AmbiguousName {
            diagnostic.notes.push(finding.diagnostic.message.clone());
        }
    }
    Err(rule.error(&diagnostic))
}
