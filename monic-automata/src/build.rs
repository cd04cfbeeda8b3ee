//! From a specification to its monitor: chooses the alphabet and the construction.

use crate::alphabet::Alphabet;
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::{Budget, DEFAULT_MAX_STATES, Exceeded, MAX_SIZE, MOST_STATES};
use crate::monitor::MinimalMonitor;
use crate::settings::{Frontend, Settings};
use crate::syntax::{Body, Spec};
use crate::{ltl, omega};

impl MinimalMonitor {
    /// Builds the minimal six-valued monitor of `spec`.
    pub fn build(spec: &Spec, settings: &Settings) -> Result<Self> {
        if !(1..=MOST_STATES).contains(&settings.max_states) {
            return Err(Diagnostic::new(format!(
                "the limit on states must be from 1 to {MOST_STATES}"
            )));
        }
        Self::build_within(spec, settings, &Budget::for_states(settings.max_states))
    }

    pub(crate) fn build_within(spec: &Spec, settings: &Settings, budget: &Budget) -> Result<Self> {
        let alphabet = match &settings.events {
            Some(events) => Alphabet::events(spec, events)?,
            None => Alphabet::propositions(spec),
        };
        let exceeded = |exceeded| past_limit(exceeded, settings);
        let minimal = match &spec.body {
            Body::Formula(root) => {
                ltl::build(&spec.tree, *root, &alphabet, settings.shortcuts, budget)
                    .map_err(exceeded)?
            }
            Body::Automaton(automaton) => {
                let built = omega::build(&spec.tree, automaton, &alphabet, budget);
                built.map_err(exceeded)?.ok_or_else(|| omega::unsupported(automaton))?
            }
        };
        let states = minimal.verdicts.len();
        if states > settings.max_states {
            let limit = settings.max_states;
            let message =
                format!("this monitor needs {states} states, more than the limit of {limit}");
            return Err(too_many_states(message, states, settings));
        }
        Ok(Self { alphabet, minimal })
    }
}

fn past_limit(exceeded: Exceeded, settings: &Settings) -> Box<Diagnostic> {
    let limit = settings.max_states;
    let message = match exceeded {
        Exceeded::Size => {
            return Diagnostic::new(format!(
                "with its bounds written out, this formula has more operators than the limit of {MAX_SIZE}"
            ));
        }
        Exceeded::States => {
            format!("building this monitor takes more states than the limit of {limit}")
        }
        Exceeded::Work => {
            format!("building this monitor takes more work than the limit of {limit} states allows")
        }
    };
    too_many_states(message, 4 * limit.max(DEFAULT_MAX_STATES), settings)
}

/// Adds the ways out to `message`, one of which is a limit of `wanted` states.
fn too_many_states(message: String, wanted: usize, settings: &Settings) -> Box<Diagnostic> {
    let error = Diagnostic::new(message)
        .note("every further step or requirement that must be remembered on its own can double the states")
        .help("give each requirement its own monitor, and prefer a deadline (`F[0..n]`) to an exact delay (`X[n]`)");
    let wanted = wanted.min(MOST_STATES);
    if wanted <= settings.max_states {
        return error;
    }
    match settings.frontend {
        Frontend::Macro => error.help(format!("or raise the limit: `max_states = {wanted}`")),
        Frontend::Command => {
            error.help(format!("or raise the limit (max_states): `--max-states {wanted}`"))
        }
    }
}
