//! What a front end tells the engine beside the specification.

use std::collections::HashMap;

use crate::limits::DEFAULT_MAX_STATES;
use crate::syntax::Atom;

/// How to build a monitor.
#[derive(Clone, Debug)]
pub struct Settings {
    /// The events, if exactly one holds in each step.
    pub events: Option<Vec<String>>,
    /// The propositions beside those events. Without it, every atom must be an event.
    pub data: Option<Data>,
    /// Whether runs end. Otherwise they go on for ever, as in the paper.
    pub finite: bool,
    /// The most states that the monitor may have.
    pub max_states: usize,
    /// Whether the user says which class the monitor has, and so has thought about it.
    pub expects_class: bool,
    /// The events that start an object of a pool, if only some do.
    pub creation: Vec<String>,
    /// Whether a circuit may feed the table. Only a front end that steps it may allow that.
    pub registers: Registers,
    /// Whose options the messages name.
    pub frontend: Frontend,
    /// Tests turn these off, one at a time.
    pub shortcuts: Shortcuts,
}

impl Settings {
    /// Propositions, runs that go on for ever, and the default limit.
    pub fn new(frontend: Frontend) -> Self {
        Self {
            events: None,
            data: None,
            finite: false,
            max_states: DEFAULT_MAX_STATES,
            expects_class: false,
            creation: Vec::new(),
            registers: Registers::Never,
            frontend,
            shortcuts: Shortcuts::ALL,
        }
    }
}

/// Which atoms are propositions beside the events, and which events have each. An atom that is no
/// plain name always is one. It is false in the events that lack it.
#[derive(Clone, Debug, Default)]
pub struct Data {
    /// The plain names that are propositions, unless they name an event.
    pub names: Vec<String>,
    /// For some atoms, the distinct positions in [`Settings::events`] of the events that have them.
    /// Every event has each other proposition. A name here is never an event.
    pub owners: HashMap<Atom, Vec<usize>>,
}

/// When a bounded operator becomes a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Registers {
    /// What no table can hold is refused.
    Never,
    /// It is timed, or the table does not fit.
    WhereNeeded,
    /// Wherever one can stand. Tests compare the result with the table.
    Always,
}

/// Who shows the messages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Frontend {
    /// `ltl_monitor!` and `#[monitor]`.
    Macro,
    /// The `monic` command.
    Command,
}

impl Frontend {
    /// How a user asks for [`Settings::finite`], in backticks.
    pub(crate) fn finite_option(self) -> &'static str {
        match self {
            Self::Macro => "`finite`",
            Self::Command => "`--finite`",
        }
    }
}

/// Optimisations of the construction. None changes its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shortcuts {
    /// Drop redundant operators, and merge `G a & G b`.
    pub rewrite: bool,
    /// In a formula of more than this many temporal operators, build the parts that share no name
    /// separately.
    pub split_above: usize,
    /// Explore first, and run the emptiness check only if that is slow, or if constant words leave
    /// a state in doubt.
    pub explore_first: bool,
    /// Run the emptiness check separately for variables that share no name.
    pub group_fairness: bool,
    /// In an emptiness check with more than this many promises, first try to keep all in one step.
    pub join_promises_above: usize,
    /// If more than this many conjuncts only wait, first try to show that no verdict depends on
    /// which of them are pending.
    pub drop_responses_above: usize,
    /// Tell whether any run that ends passes a formula without building its monitor.
    pub unite_residuals: bool,
    /// In a state in which each past operator has one value, fill those in before the step.
    pub use_known_past: bool,
}

impl Shortcuts {
    /// What users get.
    pub const ALL: Self = Self {
        rewrite: true,
        split_above: 6,
        explore_first: true,
        group_fairness: true,
        join_promises_above: 16,
        drop_responses_above: 2,
        unite_residuals: true,
        use_known_past: true,
    };
    /// The plain construction.
    pub const NONE: Self = Self {
        rewrite: false,
        split_above: usize::MAX,
        explore_first: false,
        group_fairness: false,
        join_promises_above: usize::MAX,
        drop_responses_above: usize::MAX,
        unite_residuals: false,
        use_known_past: false,
    };
}
