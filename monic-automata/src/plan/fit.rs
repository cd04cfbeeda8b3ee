//! Estimates from a formula's bounds whether its table can fit.
//!
//! The bounds alone give only a ceiling: `X[40] a` has 43 states, `G(b -> X[40] a)` has 2⁴⁰, and
//! clauses that share names can have far fewer together than apart. So above that ceiling, the
//! formula is built in miniature, with all bounds scaled down, and how fast the miniatures grow
//! says how large the table would be. That takes milliseconds, where the limit takes seconds.

use std::ops::RangeInclusive;

use super::survey::states_of_bound;
use crate::limits::Budget;
use crate::monitor::MinimalMonitor;
use crate::settings::Settings;
use crate::syntax::Spec;
use crate::syntax::operator::Bound;
use crate::syntax::tree::{Expr, ExprId, Tree};

/// The work that any miniature may take.
const LEAST_WORK: i64 = 20_000;
/// How much more work than the formula without its bounds.
const ABOVE_BASE: i64 = 8;
/// The part of the work that is spent on a table that is not expected to fit: some 20 ms.
const QUICK_SHARE: i64 = 200;
/// A table of so many states is quickly tried, even if the user's limit is lower.
const FEW_STATES: usize = 4_096;
/// The part of the work that is spent on a hopeless table before the formula is refused.
const LAST_SHARE: i64 = 10;
/// The steps after which the latest window opens, in the miniatures that look for steady doubling.
const SHORT_DELAYS: RangeInclusive<u64> = 4..=7;

#[derive(Debug, PartialEq, Eq)]
enum Outlook {
    Fits,
    Doubtful,
    /// Its states double with each step of a delay, and would pass the limit that way.
    Doubling,
    Hopeless,
}

/// The work that is worth spending on one table where registers would do too, unless that is
/// clearly past the limit. Every bound counts steps.
pub(crate) fn worth(
    spec: &Spec,
    root: ExprId,
    settings: &Settings,
    budget: &Budget,
) -> Option<i64> {
    let full = budget.left();
    // Such a table, and even its miniatures, take many times the usual work for each state.
    let opens_late = |expr: &Expr| matches!(expr, Expr::Infix(_, Some(bound), ..) if bound.low > 0);
    if !surely_fits(&spec.tree, settings)
        && spec.tree.exprs.iter().any(|(expr, _)| opens_late(expr))
    {
        return Some(full / QUICK_SHARE);
    }
    match outlook(spec, root, settings, budget, full) {
        Outlook::Fits => Some(full),
        Outlook::Doubtful | Outlook::Doubling => Some(full / QUICK_SHARE),
        Outlook::Hopeless => None,
    }
}

/// The work to hold a table to, if nothing else would do and its bounds show a refusal coming.
pub(crate) fn last_chance(
    spec: &Spec,
    root: ExprId,
    settings: &Settings,
    budget: &Budget,
) -> Option<i64> {
    let work = budget.left() / LAST_SHARE;
    match outlook(spec, root, settings, budget, work) {
        Outlook::Fits | Outlook::Doubtful => None,
        Outlook::Doubling | Outlook::Hopeless => Some(work),
    }
}

fn surely_fits(tree: &Tree, settings: &Settings) -> bool {
    let ceiling = tree.bounds().map(states_of_bound).fold(1, u64::saturating_mul);
    ceiling <= settings.max_states.max(FEW_STATES) as u64
}

/// The formula without its bounds may take `most_base_work`.
fn outlook(
    spec: &Spec,
    root: ExprId,
    settings: &Settings,
    budget: &Budget,
    most_base_work: i64,
) -> Outlook {
    let tree = &spec.tree;
    if surely_fits(tree, settings) {
        return Outlook::Fits;
    }
    let settings = Settings { max_states: settings.max_states.max(FEW_STATES), ..settings.clone() };
    let full = budget.left();
    let quick = full / QUICK_SHARE;

    // The states of a miniature, and the work that it took.
    let build = |scale: &dyn Fn(Bound) -> Bound, work: i64| {
        let mut miniature = tree.clone();
        for bound in miniature.exprs.iter_mut().filter_map(|(expr, _)| expr.bound_mut()) {
            *bound = scale(*bound);
        }
        let budget = budget.with_work(work);
        let spec = Spec { outputs: spec.outputs, ..Spec::formula(miniature, root) };
        let built = MinimalMonitor::build_table(&spec, &settings, &budget).ok()?;
        Some((built.verdicts().len() as f64, work - budget.left()))
    };
    // If this fails, the bounds are not to blame.
    let Some((_, base_work)) = build(&|_| Bound::exactly(0), most_base_work) else {
        return Outlook::Doubtful;
    };

    let largest = tree.bounds().map(Bound::largest).max().unwrap_or(0);
    let mut smaller = None;
    // Rounding can make two bounds equal and a miniature trivial, so one leap proves nothing.
    let mut is_suspect = false;
    for halvings in (1..=largest.max(1).ilog2()).rev() {
        // The work grows at least as the bounds do.
        let share = if is_suspect { quick.min(full >> halvings) } else { full >> halvings };
        let work = share + ABOVE_BASE * base_work + LEAST_WORK;
        let Some((states, _)) = build(&|bound| scaled(bound, 1, 1 << halvings), work) else {
            return Outlook::Hopeless;
        };
        let limit = settings.max_states;
        let is_too_large =
            smaller.is_some_and(|smaller| outgrows(smaller, states, halvings, limit));
        if is_too_large && is_suspect {
            return Outlook::Hopeless;
        }
        is_suspect = is_too_large;
        smaller = Some(states);
    }

    let latest = tree.bounds().map(|bound| bound.low).max().unwrap_or(0);
    let states_with = |delay| {
        let work = quick + ABOVE_BASE * base_work;
        build(&|bound| scaled(bound, delay, latest), work).map(|(states, _)| states)
    };
    if doubles_past(settings.max_states, latest, states_with) {
        Outlook::Doubling
    } else if is_suspect {
        Outlook::Doubtful
    } else {
        Outlook::Fits
    }
}

/// Whether a table doubles with each step of a short delay, and so would pass `limit` by `latest`.
/// Halving cannot see that for a delay of about 20: half of it gives only a thousand states.
fn doubles_past(limit: usize, latest: u64, states_with: impl Fn(u64) -> Option<f64>) -> bool {
    // A few states do not double, such as the final ones.
    const LEAST_GROWTH: f64 = 1.9;
    const MARGIN: f64 = 1.2;
    if latest <= *SHORT_DELAYS.end() {
        return false;
    }
    let mut last = 0.0;
    for delay in SHORT_DELAYS {
        match states_with(delay) {
            Some(states) if states >= LEAST_GROWTH * last => last = states,
            _ => return false,
        }
    }
    let doublings = (latest - SHORT_DELAYS.end()) as f64;
    last * doublings.exp2() > MARGIN * limit as f64
}

/// Rounds up, so that the miniatures seem to grow more slowly than they do.
fn scaled(bound: Bound, numerator: u64, denominator: u64) -> Bound {
    let scale = |steps: u64| (steps * numerator).div_ceil(denominator);
    let low = scale(bound.low);
    Bound::steps(low, bound.high.map(|high| low + scale(high - bound.low)))
}

/// Whether a table passes `limit`, if each further doubling multiplies its states as the last did.
fn outgrows(smaller: f64, states: f64, doublings: u32, limit: usize) -> bool {
    let growth = states / smaller;
    let mut expected = states;
    for _ in 0..doublings {
        expected *= growth;
    }
    // The faster the growth, the less certain the estimate.
    let margin = (growth / 2.0).clamp(1.1, 2.0);
    expected > margin * limit as f64
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::Body;

    fn outlook_of(text: &str) -> Outlook {
        let spec = Spec::parse(crate::Notation::Ltl, text, &[]).unwrap();
        let Body::Formula(root) = spec.body else { unreachable!() };
        let settings = Settings::new(crate::Frontend::Command);
        let budget = Budget::for_states(settings.max_states);
        outlook(&spec, root, &settings, &budget, budget.left())
    }

    #[test]
    fn a_delay_just_past_the_limit_is_seen_coming() {
        // They would have 163,841 and over a million states.
        assert_eq!(outlook_of("G(a -> F[16..19] b)"), Outlook::Doubling);
        assert_eq!(outlook_of("G(a -> H[20..20] b)"), Outlook::Doubling);
        // These have 40,961 and 23.
        assert_eq!(outlook_of("G(a -> F[14..17] b)"), Outlook::Fits);
        assert_eq!(outlook_of("X[20] a"), Outlook::Fits);
    }
}
