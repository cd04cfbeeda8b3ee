//! Finds what a formula waits for without end. On a run that goes on for ever, no step can show
//! that it never comes.

use monic_runtime::Verdict;

use crate::alphabet::Alphabet;
use crate::diagnostic::shorten;
use crate::limits::Budget;
use crate::ltl;
use crate::monitor::MinimalMonitor;
use crate::settings::Settings;
use crate::syntax::operator::{Bound, Infix, Prefix};
use crate::syntax::print::Brackets;
use crate::syntax::tree::{Expr, ExprId, Tree};
use crate::syntax::{Body, Spec};

/// How many operators are tried.
const MAX_SITES: usize = 4;
/// Every macro pays this for its documentation, so it is small.
const WORK: i64 = 50_000;

/// A sentence for a specification with a `U` or an `F` that can never be reported. It starts in
/// lower case and has no full stop.
pub fn unreported(spec: &Spec, settings: &Settings) -> Option<String> {
    let Body::Formula(root) = spec.body else { return None };
    if settings.finite {
        return None;
    }
    let tree = &spec.tree;
    let is_negated = tree.negated_parts();
    let mut sites = Vec::new();
    for id in ExprId::all(tree.exprs.len()) {
        if let Some(awaited) = awaited(tree.get(id))
            && !is_negated[id]
        {
            sites.push((id, awaited));
        }
    }
    sites.truncate(MAX_SITES);
    let &(_, awaited) =
        sites.iter().find(|(site, _)| matters_at_end(tree, root, *site, settings))?;
    Some(format!(
        "no step can show that `{}` never comes; with {}, the end of the run does",
        shorten(&tree.print(awaited, Brackets::Needed)),
        settings.frontend.finite_option(),
    ))
}

/// Whether a formula could be broken by something that never comes.
pub(super) fn waits(spec: &Spec) -> bool {
    let is_negated = spec.tree.negated_parts();
    ExprId::all(spec.tree.exprs.len()).any(|id| match spec.tree.get(id) {
        Expr::Prefix(Prefix::Always, ..) | Expr::Infix(Infix::WeakUntil | Infix::Release, ..) => {
            is_negated[id]
        }
        Expr::Infix(Infix::Iff, ..) | Expr::Chain(Infix::Xor, _) => true,
        expr => awaited(expr).is_some() && !is_negated[id],
    })
}

/// The operand that must come, if `expr` gives it no deadline.
fn awaited(expr: &Expr) -> Option<ExprId> {
    match *expr {
        Expr::Prefix(Prefix::Eventually, None | Some(Bound { high: None, .. }), awaited)
        | Expr::Infix(Infix::Until, None | Some(Bound { high: None, .. }), _, awaited)
        | Expr::Infix(Infix::StrongRelease, _, awaited, _) => Some(awaited),
        _ => None,
    }
}

/// Whether some run that ends fails only because `site` is still waiting. In `F r -> !p U r`, none
/// does. Where it takes too much work to tell, the usual answer is given.
fn matters_at_end(tree: &Tree, root: ExprId, site: ExprId, settings: &Settings) -> bool {
    let mut patient = tree.clone();
    patient.exprs[site].0 = match *tree.get(site) {
        Expr::Infix(Infix::Until, None, held, awaited) => {
            Expr::Infix(Infix::WeakUntil, None, held, awaited)
        }
        Expr::Infix(Infix::StrongRelease, _, awaited, held) => {
            Expr::Infix(Infix::Release, None, awaited, held)
        }
        _ => Expr::Constant(true),
    };
    let mut both = tree.clone();
    let Ok(passes_if_patient) = both.append(&patient) else { return true };
    let fails = both.add(Expr::Prefix(Prefix::Not, None, root));
    let differs = both.add(Expr::Chain(Infix::And, vec![passes_if_patient, fails]));
    can_pass(both, differs, settings).unwrap_or(true)
}

/// Whether some run that ends passes a formula; unless that takes too much work to tell.
fn can_pass(tree: Tree, root: ExprId, settings: &Settings) -> Option<bool> {
    let budget = Budget::for_work(WORK);
    let needs_monitor = tree.exprs.iter().any(|(expr, _)| expr.is_past() || expr.is_timed());
    let spec = Spec::formula(tree, root);
    if settings.shortcuts.unite_residuals && !needs_monitor {
        let alphabet = Alphabet::new(&spec, settings).ok()?;
        return ltl::can_pass(&spec.tree, root, &alphabet, &budget).ok();
    }
    let finite = Settings { finite: true, ..settings.clone() };
    let monitor = MinimalMonitor::build_within(&spec, &finite, &budget).ok()?;
    Some(monitor.verdict(monitor.initial()) != Verdict::False)
}
