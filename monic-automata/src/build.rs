//! From a specification to its monitor: chooses the alphabet and the construction.

use crate::alphabet::Alphabet;
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::{Budget, DEFAULT_MAX_STATES, Exceeded, MAX_BOUND, MAX_SIZE, MOST_STATES};
use crate::monitor::MinimalMonitor;
use crate::plan::{Plan, fit};
use crate::regular::regex::{self, Demand};
use crate::regular::{advice, machine_check, state_machine};
use crate::settings::{Frontend, Registers, Settings};
use crate::syntax::automaton::Automaton;
use crate::syntax::tree::ExprId;
use crate::syntax::{Body, Spec};
use crate::{ltl, omega};

/// A table of so many states takes a byte. Registers would take more, so they never replace it.
const ONE_BYTE_STATES: usize = 256;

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
        if let Body::Formula(root) = spec.body
            && spec.tree.bounds().next().is_some()
        {
            return Self::build_bounded(spec, root, settings, budget);
        }
        Self::build_table(spec, settings, budget)
    }

    /// One table if that fits, and otherwise registers that feed one.
    fn build_bounded(
        spec: &Spec,
        root: ExprId,
        settings: &Settings,
        budget: &Budget,
    ) -> Result<Self> {
        let tree = &spec.tree;
        let timed = tree.exprs.iter().find(|(expr, _)| expr.is_timed());
        match (settings.registers, timed) {
            (Registers::Never, None) => return Self::build_table(spec, settings, budget),
            (Registers::Never, Some(&(_, span))) => {
                return Err(Diagnostic::at(span, "a bound in time is not supported here"));
            }
            (Registers::WhereNeeded, None) => {}
            _ => return Self::build_plan(Plan::new(tree, root, settings)?, settings, budget),
        }
        if settings.max_states < ONE_BYTE_STATES {
            let roomy = Settings { max_states: ONE_BYTE_STATES, ..settings.clone() };
            let built = Self::build_bounded(spec, root, &roomy, &budget.with_work(budget.left()));
            if built.is_ok_and(|monitor| monitor.circuit.is_none()) {
                return Self::build_table(spec, settings, budget);
            }
        }
        let plan = Plan::new(tree, root, settings);
        if plan.as_ref().is_ok_and(|plan| plan.table().outputs == 0) {
            return Self::build_last_resort(spec, settings, budget);
        }
        let Some(work) = fit::worth(spec, root, settings, budget) else {
            return Self::build_plan(plan?, settings, budget);
        };
        let spare = budget.with_work(budget.left());
        match budget.attempt(work, |trial| Ok(Self::build_table(spec, settings, trial))) {
            Ok(Some(Ok(monitor))) => Ok(monitor),
            _ => Self::build_plan(plan?, settings, &spare),
        }
    }

    fn build_plan(plan: Plan, settings: &Settings, budget: &Budget) -> Result<Self> {
        let mut monitor = Self::build_last_resort(plan.table(), settings, budget)?;
        monitor.circuit = plan.wire(&monitor.alphabet);
        Ok(monitor)
    }

    /// A table for which no register can stand in. If its bounds show that it will be refused, it
    /// gets only a part of the work.
    fn build_last_resort(spec: &Spec, settings: &Settings, budget: &Budget) -> Result<Self> {
        let Body::Formula(root) = spec.body else { unreachable!("only a formula has bounds") };
        match fit::last_chance(spec, root, settings, budget) {
            Some(work) => Self::build_table(spec, settings, &budget.with_work(work)),
            None => Self::build_table(spec, settings, budget),
        }
    }

    /// One table for all of `spec`.
    pub(crate) fn build_table(spec: &Spec, settings: &Settings, budget: &Budget) -> Result<Self> {
        let alphabet = Alphabet::new(spec, settings)?;
        let exceeded = |exceeded| past_limit(exceeded, spec, settings);
        let tree = &spec.tree;
        let from_automaton = |automaton: &Automaton| {
            let built = omega::build(tree, automaton, &alphabet, budget).map_err(exceeded)?;
            built.ok_or_else(|| omega::unsupported(automaton))
        };
        let from_regex = |regex, demand| {
            regex::build(tree, regex, demand, &alphabet, settings, budget).map_err(exceeded)
        };
        let mut state_names = Vec::new();
        let minimal = match &spec.body {
            Body::Formula(root) => {
                ltl::build(tree, *root, &alphabet, settings, budget).map_err(exceeded)?
            }
            Body::Regex(regex) => match advice::misfit(spec, regex, settings) {
                Some(error) => return Err(error),
                None if settings.finite => from_regex(regex, Demand::Matches)?,
                None => from_automaton(&regex.automaton)?,
            },
            Body::Never(regex) => from_regex(regex, Demand::NeverMatches)?,
            Body::Machine(machine) => {
                let mistake = machine_check::first_mistake(
                    spec,
                    machine,
                    &alphabet,
                    settings.frontend,
                    budget,
                );
                if let Some(error) = mistake.map_err(exceeded)? {
                    return Err(error);
                }
                let built = state_machine::build(tree, machine, &alphabet, settings, budget);
                let (minimal, names) = built.map_err(exceeded)?;
                state_names = names;
                minimal
            }
            Body::Automaton(automaton) if settings.finite => {
                return Err(finite_automaton(automaton, settings.frontend));
            }
            Body::Automaton(automaton) => from_automaton(automaton)?,
        };
        debug_assert_eq!(minimal.passing.is_some(), settings.finite);
        let states = minimal.verdicts.len();
        if states > settings.max_states {
            let limit = settings.max_states;
            let message =
                format!("this monitor needs {states} states, more than the limit of {limit}");
            return Err(too_many_states(message, states, settings));
        }
        Ok(Self { alphabet, minimal, state_names, circuit: None })
    }
}

fn finite_automaton(automaton: &Automaton, frontend: Frontend) -> Box<Diagnostic> {
    let finite = frontend.finite_option();
    let mut error = Diagnostic::new(format!("a HOA automaton is not supported with {finite}"))
        .note("its acceptance condition speaks of runs that go on for ever, and not of their end")
        .help(format!(
            "remove {finite}, or write the automaton as a `machine` with `final` states"
        ));
    error.span = automaton.acceptance_span;
    error
}

fn past_limit(exceeded: Exceeded, spec: &Spec, settings: &Settings) -> Box<Diagnostic> {
    let error = past_own_limit(exceeded, settings);
    if settings.registers == Registers::Never || spec.tree.bounds().next().is_none() {
        return error;
    }
    error.help("a bound of any size works on `O`, `H` and `S`, and in a clause such as `G(trigger -> F[m..n] goal)` whose trigger and goal only look back")
}

fn past_own_limit(exceeded: Exceeded, settings: &Settings) -> Box<Diagnostic> {
    let limit = settings.max_states;
    let message = match exceeded {
        Exceeded::Size => {
            return Diagnostic::new(format!(
                "with its bounds written out, this formula has more operators than the limit of {MAX_SIZE}"
            ));
        }
        Exceeded::Bound => {
            return Diagnostic::new(format!(
                "a table would have to count more steps than the limit of {MAX_BOUND}"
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
