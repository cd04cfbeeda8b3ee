//! What the lints look at.

use std::cell::OnceCell;

use crate::limits::Budget;
use crate::monitor::MinimalMonitor;
use crate::settings::Settings;
use crate::syntax::{Body, Spec};

/// The most transitions that a lint looks at.
pub(super) const MAX_TRANSITIONS: usize = 1 << 20;

/// A specification, its monitor, and the variants of that monitor which several lints need.
pub(super) struct Subject<'a> {
    pub spec: &'a Spec,
    pub settings: &'a Settings,
    pub monitor: &'a MinimalMonitor,
    with_other_event: OnceCell<Option<MinimalMonitor>>,
    with_end: OnceCell<Option<MinimalMonitor>>,
}

impl<'a> Subject<'a> {
    pub fn new(spec: &'a Spec, settings: &'a Settings, monitor: &'a MinimalMonitor) -> Self {
        Self {
            spec,
            settings,
            monitor,
            with_other_event: OnceCell::new(),
            with_end: OnceCell::new(),
        }
    }

    /// If runs go on for ever: the monitor for runs that end, if it would be worth having.
    pub fn with_end(&self) -> Option<&MinimalMonitor> {
        let build = || {
            let is_endless_notation = matches!(self.spec.body, Body::Regex(_) | Body::Automaton(_));
            if self.settings.finite || is_endless_notation {
                return None;
            }
            let settings = Settings { finite: true, ..self.settings.clone() };
            let built = MinimalMonitor::build_within(self.spec, &settings, &Budget::for_advice());
            built.ok().filter(MinimalMonitor::depends_on_steps)
        };
        self.with_end.get_or_init(build).as_ref()
    }

    /// The advice to let runs end, which has this `effect`.
    pub fn finite_advice(&self, effect: &str) -> String {
        format!("if the run ends, add {}: {effect}", self.settings.frontend.finite_option())
    }

    /// If the specification names every event: its monitor over one more, which comes last.
    pub fn with_other_event(&self) -> Option<&MinimalMonitor> {
        let build = || {
            let mut settings = self.settings.clone();
            let events = settings.events.as_mut()?;
            let is_large = events.len() * self.monitor.verdicts().len() > MAX_TRANSITIONS;
            if is_large || self.monitor.alphabet().unnamed().is_some() {
                return None;
            }
            // No user can spell this name.
            events.push("\0".to_owned());
            MinimalMonitor::build_within(self.spec, &settings, &Budget::for_advice()).ok()
        };
        self.with_other_event.get_or_init(build).as_ref()
    }
}
