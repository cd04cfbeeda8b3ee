//! Whether any run that ends passes a formula without past operators.
//!
//! That needs no monitor. What remains after some prefix of each length is one BDD, the union of
//! the residuals, and most formulas are passed by a run of a step or two.

use super::tableau::{Letters, Tableau};
use crate::bdd::{Bdd, Manager, Quantifier, Substitution};
use crate::limits::{Budget, Limited};

/// Leaves out the run of no steps.
pub(super) fn exists(tableau: &Tableau, budget: &Budget) -> Limited<bool> {
    let bdd = &mut Manager::new(budget);
    let step = tableau.unfold(bdd, Letters::OnTop);
    let mut unfolding = step.value(tableau.cone.root);
    let mut definitions = Substitution::new(step.definitions);
    let mut letter = Quantifier::letter_bits();
    let mut seen = Bdd::FALSE;
    loop {
        let residuals = bdd.exists(unfolding, &mut letter);
        let wider = bdd.or(seen, residuals);
        bdd.check()?;
        if bdd.evaluate(residuals, |var| tableau.resting_value(var.pair())) {
            return Ok(true);
        }
        if wider == seen {
            return Ok(false);
        }
        seen = wider;
        unfolding = bdd.substitute(residuals, &mut definitions);
    }
}
