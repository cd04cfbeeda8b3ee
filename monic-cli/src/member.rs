//! The rules that a source holds, and their monitors.

use annotate_snippets::Level;
use monic_automata::lint::{self, Finding, Lint};
use monic_automata::{
    Atom, Data, Diagnostic, MinimalMonitor, NamedRule, RuleFile, Settings, Span, find_declared,
};
use monic_runtime::Verdict;

use crate::problem::Problem;
use crate::source::Source;

/// A parsed source.
#[derive(Clone)]
pub struct Parsed<'a> {
    pub source: &'a Source,
    /// Only a rule file has several.
    pub members: Vec<Member<'a>>,
    /// What a rule file says beside its rules.
    pub file: Option<RuleFile>,
}

/// One rule. Unless a rule file names it, its name is its line or its text.
#[derive(Clone)]
pub struct Member<'a> {
    pub source: &'a Source,
    pub rule: NamedRule,
}

/// A rule with its monitor.
pub struct Built<'a> {
    pub member: &'a Member<'a>,
    pub settings: Settings,
    pub monitor: MinimalMonitor,
}

/// A lint that applies, with its place.
pub struct Warning {
    pub lint: Lint,
    pub problem: Problem,
}

/// The rules of all these sources, in order.
pub fn all<'p, 'a>(reading: &'p [Parsed<'a>]) -> impl Iterator<Item = &'p Member<'a>> {
    reading.iter().flat_map(|parsed| &parsed.members)
}

impl Parsed<'_> {
    /// `given`, with a rule file's events unless it has some. Those must then include them.
    pub fn settings(&self, given: &Settings) -> Result<Settings, Problem> {
        let Some(file) = &self.file else { return Ok(given.clone()) };
        let Some(listed) = &given.events else {
            return Ok(Settings { events: file.event_names(), ..given.clone() });
        };
        for (event, span) in file.events.iter().flatten() {
            if find_declared(event, listed).is_none() {
                let error = Diagnostic::new(format!("`{event}` is not among the events"))
                    .spanned(*span)
                    .suggest(event, "events", listed)
                    .help("`--events` must list all the events of each rule file");
                return Err(self.source.problem(error));
            }
        }
        Ok(given.clone())
    }

    /// The lints about a rule file's definitions.
    pub fn warnings(&self, settings: &Settings, allowed: &[Lint]) -> Vec<Warning> {
        let Some(file) = &self.file else { return Vec::new() };
        let findings = lint::check_file(file, settings, allowed);
        findings.into_iter().map(|finding| Warning::new(self.source, finding)).collect()
    }
}

impl Member<'_> {
    /// Its name in a rule file.
    pub fn given_name(&self) -> Option<&str> {
        self.rule.span.map(|_| self.rule.name.as_str())
    }

    /// Its line, if it is in a file.
    pub fn line(&self) -> Option<u64> {
        let below = self.rule.span.map_or(0, |span| span.line(self.source.text()) - 1);
        Some(self.source.place.as_ref()?.line + below as u64)
    }

    /// Its text on one line, after its name if it has one.
    pub fn title(&self) -> String {
        match self.given_name() {
            Some(name) => format!("rule {name} = {}", self.rule.one_line),
            None => self.rule.one_line.clone(),
        }
    }

    /// `settings` are those of its whole set.
    pub fn build(&self, settings: &Settings) -> Result<Built<'_>, Problem> {
        let mut settings = self.rule.settings(settings);
        if let (Some(events), None) = (&settings.events, &settings.data) {
            settings.data = Some(self.data_beside(events));
        }
        match MinimalMonitor::build(&self.rule.spec, &settings) {
            Ok(monitor) => Ok(Built { member: self, settings, monitor }),
            Err(error) => Err(self.problem(*error)),
        }
    }

    /// Without a log to tell, only backticks keep a name from being a misspelt event.
    fn data_beside(&self, events: &[String]) -> Data {
        let mut data = Data::default();
        for (atom, span) in self.rule.spec.atoms() {
            if let Atom::Name(name) = atom
                && self.is_column(*span)
                && !events.contains(name)
            {
                data.owners.insert(atom.clone(), (0..events.len()).collect());
            }
        }
        data
    }

    /// Whether the atom at `span` is a name in backticks.
    pub fn is_column(&self, span: Span) -> bool {
        self.source.text()[span.start..].starts_with('`')
    }

    pub fn problem(&self, mut diagnostic: Diagnostic) -> Problem {
        if self.given_name().is_some() {
            diagnostic = self.rule.locate(diagnostic);
        }
        self.source.problem(Box::new(diagnostic))
    }
}

impl Built<'_> {
    pub fn warnings(&self, allowed: &[Lint]) -> Vec<Warning> {
        let Self { member, settings, monitor } = self;
        let findings = lint::check(&member.rule.spec, settings, monitor, allowed);
        let warning =
            |Finding { lint, diagnostic }| Warning { lint, problem: member.problem(diagnostic) };
        findings.into_iter().map(warning).collect()
    }

    /// For commands that do not list lints: those that would make a result mislead.
    pub fn grave_warnings(&self, allowed: &[Lint]) -> Vec<Warning> {
        if self.monitor.verdict(self.monitor.initial()) == Verdict::Inconclusive {
            return self.warnings(allowed);
        }
        self.warnings(&[allowed, &[Lint::NonMonitorable, Lint::Irrelevant]].concat())
    }

    /// Those, and the one for a part that waits for ever or checks nothing, and so passes any log.
    pub fn warnings_for_a_log(&self, allowed: &[Lint]) -> Vec<Warning> {
        let Self { member, settings, monitor } = self;
        let spec = &member.rule.spec;
        let has_idle_part = || {
            lint::unreported(spec, settings).is_some()
                || lint::has_idle_clause(spec, settings, monitor)
        };
        if monitor.is_monitorable() && has_idle_part() {
            self.warnings(allowed)
        } else {
            self.grave_warnings(allowed)
        }
    }
}

/// The lints about rules that step side by side, which need the same events.
pub fn set_warnings(set: &[Built], allowed: &[Lint]) -> Vec<Warning> {
    let [first, _, ..] = set else { return Vec::new() };
    if set.iter().any(|built| built.settings.events != first.settings.events) {
        return Vec::new();
    }
    let mut data = Data::default();
    for own in set.iter().filter_map(|built| built.settings.data.as_ref()) {
        data.owners.extend(own.owners.clone());
    }
    let finite = set.iter().all(|built| built.settings.finite);
    let settings = &Settings { data: Some(data), finite, ..first.settings.clone() };
    let members: Vec<_> = set.iter().map(|built| (&built.member.rule, &built.monitor)).collect();
    let mut warnings = Vec::new();
    for finding in lint::check_set(&members, settings, allowed) {
        let Diagnostic { span, message, .. } = &finding.diagnostic;
        // Rules of two files may have the same span.
        let is_meant =
            |member: &&Member| member.rule.span == *span && message.contains(&member.rule.name);
        let meant = set.iter().map(|built| built.member).rfind(is_meant);
        warnings.push(match meant {
            Some(member) => Warning::new(member.source, finding),
            None => {
                let Finding { lint, diagnostic } = finding;
                Warning { lint, problem: Box::new(diagnostic).into() }
            }
        });
    }
    warnings
}

impl Warning {
    fn new(source: &Source, finding: Finding) -> Self {
        Self { lint: finding.lint, problem: source.problem(Box::new(finding.diagnostic)) }
    }

    pub fn render(&self) -> String {
        self.problem.render(Level::WARNING, Some(self.lint.name()))
    }

    pub fn print(&self) {
        self.problem.print_as(Level::WARNING, Some(self.lint.name()));
    }
}
