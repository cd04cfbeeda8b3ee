//! What the lints look at.

use std::cell::OnceCell;

use crate::limits::Budget;
use crate::monitor::MinimalMonitor;
use crate::settings::Settings;
use crate::syntax::Spec;

/// The most transitions that a lint looks at.
pub(super) const MAX_TRANSITIONS: usize = 1 << 20;

/// A specification, its monitor, and the variants of that monitor which several lints need.
pub(super) struct Subject<'a> {
    pub spec: &'a Spec,
    pub settings: &'a Settings,
    pub monitor: &'a MinimalMonitor,
    with_other_event: OnceCell<Option<MinimalMonitor>>,
}

impl<'a> Subject<'a> {
    pub fn new(spec: &'a Spec, settings: &'a Settings, monitor: &'a MinimalMonitor) -> Self {
        Self { spec, settings, monitor, with_other_event: OnceCell::new() }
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
