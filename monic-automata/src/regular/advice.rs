//! The errors for an expression whose runs end where the monitor's do not, or the reverse. Each
//! rewrite is built before it is offered.

use std::ops::Range;

use crate::diagnostic::{Diagnostic, Span, shorten};
use crate::limits::Budget;
use crate::monitor::MinimalMonitor;
use crate::settings::Settings;
use crate::syntax::regex::Regex;
use crate::syntax::{Body, Notation, Spec};

/// The error, if `regex` does not fit [`Settings::finite`].
pub(crate) fn misfit(spec: &Spec, regex: &Regex, settings: &Settings) -> Option<Box<Diagnostic>> {
    let place = misfit_place(regex, settings)?;
    let adviser = Adviser { spec, regex, settings, budget: Budget::for_advice() };
    Some(if settings.finite { adviser.endless_part(place) } else { adviser.ending_branch(place) })
}

fn misfit_place(regex: &Regex, settings: &Settings) -> Option<Span> {
    if settings.finite { regex.omegas.first().copied() } else { regex.ending_branch }
}

struct Adviser<'a> {
    spec: &'a Spec,
    regex: &'a Regex,
    settings: &'a Settings,
    /// Shared by all attempts.
    budget: Budget,
}

impl Adviser<'_> {
    fn in_text(&self, span: Span) -> Range<usize> {
        span.start - self.regex.start..span.end - self.regex.start
    }

    fn ending_branch(&self, branch: Span) -> Box<Diagnostic> {
        let finite = self.settings.frontend.finite_option();
        let message = "this branch ends, but a specification describes runs that go on for ever";
        let mut error = Diagnostic::at(branch, message)
            .note(format!("without {finite}, every branch must end in `^w`"));
        if self.works_with_other_semantics() {
            error = error.help(format!("to match the whole of a run that ends, add {finite}"));
        }

        let whole = &self.regex.text;
        let branch = self.in_text(branch);
        let text = &whole[branch.clone()];
        let works = |replacement: &String| {
            let rewritten = [&whole[..branch.start], replacement, &whole[branch.end..]].concat();
            self.works(&rewritten, self.settings)
        };
        let repeated = format!("({text})^w");
        let last_repeated = text.strip_suffix(['*', '+']).map(|body| format!("{body}^w"));
        if works(&repeated) {
            error = error.help(format!("to repeat it for ever, write `{}`", shorten(&repeated)));
        } else if let Some(rewrite) = last_repeated.filter(works) {
            let rewrite = shorten(&rewrite);
            error = error.help(format!("to repeat its last part for ever, write `{rewrite}`"));
        }
        let open_ended = format!("({text}) .^w");
        if works(&open_ended) {
            let rewrite = shorten(&open_ended);
            error = error.help(format!("to allow anything after it, write `{rewrite}`"));
        }
        error
    }

    fn endless_part(&self, omega: Span) -> Box<Diagnostic> {
        let finite = self.settings.frontend.finite_option();
        let message = format!("`^w` repeats for ever, but with {finite} every run ends");
        let mut error = Diagnostic::at(omega, message);
        let mut starred = self.regex.text.clone();
        for &omega in self.regex.omegas.iter().rev() {
            starred.replace_range(self.in_text(omega), "*");
        }
        if self.works(&starred, self.settings) {
            let rewrite = shorten(&starred);
            error = error.help(format!("to repeat any number of times, write `{rewrite}`"));
        }
        if self.works_with_other_semantics() {
            error = error.help(format!("if the run goes on for ever, remove {finite}"));
        }
        error
    }

    fn works_with_other_semantics(&self) -> bool {
        let other = Settings { finite: !self.settings.finite, ..self.settings.clone() };
        self.builds_well(self.spec, &other)
    }

    fn works(&self, text: &str, settings: &Settings) -> bool {
        let declared = settings.events.as_deref().unwrap_or_default();
        Spec::parse(Notation::Regex, text, declared)
            .is_ok_and(|spec| self.builds_well(&spec, settings))
    }

    /// Whether `spec` gives a monitor that is not trivial, and can always come to a verdict.
    fn builds_well(&self, spec: &Spec, settings: &Settings) -> bool {
        // Building a misfit would look for advice in its turn.
        if matches!(&spec.body, Body::Regex(regex) if misfit_place(regex, settings).is_some()) {
            return false;
        }
        MinimalMonitor::build_within(spec, settings, &self.budget)
            .is_ok_and(|monitor| monitor.depends_on_steps() && monitor.is_monitorable())
    }
}
