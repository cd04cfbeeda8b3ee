//! Decides what is a table and what is a register.
//!
//! A formula that [`fit`]s is one table. Otherwise a [`survey`] picks the operators that are too
//! wide. Those that look back become registers as they stand ([`past`]); those that look ahead are
//! turned into questions about the past ([`clauses`]). What is left is a formula over the user's
//! propositions and the registers' outputs, from which the [`table`] is built as usual.
//!
//! That construction takes the outputs for free propositions. Its verdicts hold for every way in
//! which they could go on, so also for the way in which they do.

mod clauses;
pub(crate) mod fit;
mod gates;
mod past;
mod refusal;
mod survey;
mod table;
mod wiring;

use crate::circuit::{Gate, Obligation};
use crate::diagnostic::Result;
use crate::limits::{MAX_NAMES, MAX_REGISTER_BYTES};
use crate::ltl::holds_on_empty_run;
use crate::settings::Settings;
use crate::syntax::Spec;
use crate::syntax::tree::{ExprId, Tree};
use gates::Gates;
use refusal::Refusal;
use survey::Survey;
use table::{Left, Table};

/// A formula, taken apart into gates and what is left to its table.
pub(crate) struct Plan {
    left: Left,
    gates: Gates,
    /// For each gate.
    is_needed: Vec<bool>,
    obligations: Vec<Obligation>,
}

impl Plan {
    pub fn new(tree: &Tree, root: ExprId, settings: &Settings) -> Result<Self> {
        Self::attempt(tree, root, settings).map_err(|refusal| refusal.explain(tree, root, settings))
    }

    fn attempt(
        tree: &Tree,
        root: ExprId,
        settings: &Settings,
    ) -> std::result::Result<Self, Refusal> {
        refusal::check_instants(tree)?;
        let survey = Survey::new(tree, settings);
        let mut gates = Gates::new();
        let values = past::compile(tree, &survey, &mut gates);
        let mut table = Table::new(tree);
        let context = clauses::Context { tree, survey: &survey, values: &values, settings };
        let (demand, obligations) = clauses::rewrite(context, root, &mut gates, &mut table);
        let empty_run_passes = settings.finite.then(|| holds_on_empty_run(tree, root));
        let left = table.finish(demand, &survey, &values, empty_run_passes)?;

        // Beside the table, the time and the end of a run look at registers.
        let mut roots: Vec<_> = left.outputs.iter().map(|&(_, gate)| gate).collect();
        for owed in &obligations {
            if settings.finite || gates.get_register(owed.register).is_deadline() {
                roots.push(gates.gate_of(owed.register));
            }
        }
        let plan = Self { is_needed: gates.needed_by(roots), left, gates, obligations };
        plan.check_size()?;
        Ok(plan)
    }

    fn check_size(&self) -> std::result::Result<(), Refusal> {
        let mut bytes: usize = 0;
        for (&gate, &is_needed) in self.gates.all().iter().zip(&self.is_needed) {
            if is_needed && let Gate::Register(id) = gate {
                bytes = bytes.saturating_add(self.gates.get_register(id).bytes());
            }
        }
        if bytes > MAX_REGISTER_BYTES {
            Err(Refusal::Bytes(bytes))
        } else if self.left.spec.tree.atoms.list.len() > MAX_NAMES {
            Err(Refusal::Names)
        } else {
            Ok(())
        }
    }

    /// What the table is built from.
    pub fn table(&self) -> &Spec {
        &self.left.spec
    }
}
