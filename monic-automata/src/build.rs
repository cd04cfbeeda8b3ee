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
        let minimal = match &spec.body {
            Body::Formula(root) => {
                ltl::build(&spec.tree, *root, &alphabet, settings.shortcuts, budget)
            }
            Body::Automaton(automaton) => omega::build(&spec.tree, automaton, &alphabet, budget)
                .transpose()
                .ok_or_else(|| omega::unsupported(automaton))?,
        };
        let minimal = minimal.map_err(|exceeded| too_large(exceeded, None, settings))?;
        match minimal.verdicts.len() {
            states if states > settings.max_states => {
                Err(too_large(Exceeded::States, Some(states), settings))
            }
            _ => Ok(Self { alphabet, minimal }),
        }
    }
}

fn too_large(exceeded: Exceeded, states: Option<usize>, settings: &Settings) -> Box<Diagnostic> {
    let limit = settings.max_states;
    let error = Diagnostic::new(match (exceeded, states) {
        (Exceeded::Size, _) => {
            return Diagnostic::new(format!(
                "with its bounds written out, this formula has more operators than the limit of {MAX_SIZE}"
            ));
        }
        (_, Some(states)) => {
            format!("this monitor needs {states} states, more than the limit of {limit}")
        }
        (Exceeded::States, _) => {
            format!("building this monitor takes more states than the limit of {limit}")
        }
        (Exceeded::Work, _) => {
            format!("building this monitor takes more work than the limit of {limit} states allows")
        }
    });
    let error = error
        .note("every further step or requirement that must be remembered on its own can double the states")
        .help("give each requirement its own monitor, and prefer a deadline (`F[0..n]`) to an exact delay (`X[n]`)");
    let wanted = states.unwrap_or(4 * limit.max(DEFAULT_MAX_STATES)).min(MOST_STATES);
    match settings.frontend {
        _ if wanted <= limit => error,
        Frontend::Macro => error.help(format!("or raise the limit: `max_states = {wanted}`")),
        Frontend::Command => {
            error.help(format!("or raise the limit (max_states): `--max-states {wanted}`"))
        }
    }
}
