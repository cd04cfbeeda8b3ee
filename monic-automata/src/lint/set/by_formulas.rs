//! Finds formulas that cannot all hold although no monitor of theirs ever reports, as with `F a`
//! and `G !a` on a run that never ends. It builds the conjunction of a formula that waits for
//! something and its nearest neighbours.

use monic_runtime::Verdict;

use super::{Member, MemberId, shrink};
use crate::diagnostic::Span;
use crate::limits::Budget;
use crate::lint::waiting;
use crate::monitor::MinimalMonitor;
use crate::settings::Settings;
use crate::syntax::operator::Infix;
use crate::syntax::tree::{Expr, Tree};
use crate::syntax::{Body, Spec};

/// The sizes of the conjunctions that are tried around one formula.
const SIZES: [usize; 6] = [2, 4, 6, 8, 12, 16];
/// The work that one conjunction may take.
const WORK_PER_CONJUNCTION: i64 = 200_000;
/// What each operator of a conjunction costs beside its construction, in the budget's units.
const OPERATOR_WORK: usize = 50;

pub(super) fn conflict(
    members: &[Member],
    groups: &[Vec<MemberId>],
    settings: &Settings,
) -> Option<Vec<MemberId>> {
    let search = Search { members, settings, budget: Budget::for_advice() };
    for group in groups {
        let mut formulas = group.clone();
        formulas.retain(|&id| matches!(members[id].0.spec.body, Body::Formula(_)));
        formulas.sort_by_key(|&id| members[id].1.verdicts().len());
        let mut seeds = formulas.clone();
        seeds.retain(|&id| waiting::waits(&members[id].0.spec));
        // Those that can be satisfied tend to demand something of every run.
        seeds.sort_by_key(|&id| !members[id].1.can_report(Verdict::True));
        'seeds: for seed in seeds {
            let nearest = search.nearest(seed, &formulas)?;
            for size in SIZES {
                let some = &nearest[..size.min(nearest.len())];
                match search.cannot_hold(some) {
                    Some(true) => {
                        let cannot_hold = |rest: &[_]| search.cannot_hold(rest) == Some(true);
                        return Some(shrink(some.to_vec(), cannot_hold));
                    }
                    Some(false) if some.len() == formulas.len() => break 'seeds,
                    Some(false) if some.len() < nearest.len() => {}
                    _ => break,
                }
            }
        }
    }
    None
}

struct Search<'a> {
    members: &'a [Member<'a>],
    settings: &'a Settings,
    budget: Budget,
}

impl Search<'_> {
    fn spec(&self, id: MemberId) -> &Spec {
        &self.members[id].0.spec
    }

    /// `seed`, those that share a name with it, those that share one with them, and so on; and then
    /// any others. `None` once the budget is used up.
    fn nearest(&self, seed: MemberId, formulas: &[MemberId]) -> Option<Vec<MemberId>> {
        let most = SIZES[SIZES.len() - 1].min(formulas.len());
        let mut nearest = vec![seed];
        let mut done = 0;
        while nearest.len() < most {
            let atoms = nearest.get(done).map(|&id| self.spec(id).atoms());
            done += 1;
            for &other in formulas {
                let others = self.spec(other).atoms();
                self.budget.spend(1 + atoms.map_or(0, <[_]>::len) * others.len()).ok()?;
                let is_shared = |(atom, _): &(_, Span)| others.iter().any(|(own, _)| own == atom);
                let is_near = atoms.is_none_or(|atoms| atoms.iter().any(is_shared));
                if is_near && nearest.len() < most && !nearest.contains(&other) {
                    nearest.push(other);
                }
            }
        }
        Some(nearest)
    }

    /// `None` if it takes too much work to tell.
    fn cannot_hold(&self, formulas: &[MemberId]) -> Option<bool> {
        let mut tree = Tree::default();
        let mut roots = Vec::new();
        for &id in formulas {
            let source = &self.spec(id).tree;
            self.budget.spend(OPERATOR_WORK * source.exprs.len()).ok()?;
            roots.push(tree.append(source).ok()?);
        }
        let root = tree.add(Expr::Chain(Infix::And, roots));
        let spec = Spec::formula(tree, root);
        let build = |trial: &Budget| Ok(MinimalMonitor::build_within(&spec, self.settings, trial));
        let monitor = self.budget.attempt(WORK_PER_CONJUNCTION, build).ok()??.ok()?;
        Some(monitor.verdict(monitor.initial()) == Verdict::False)
    }
}
