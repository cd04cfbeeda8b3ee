//! Rewrites to offer. Each is built and classified before it is offered.

use monic_runtime::{Monitorability, Verdict};

use super::waiting;
use crate::diagnostic::{Span, shorten};
use crate::limits::Budget;
use crate::monitor::MinimalMonitor;
use crate::settings::{Registers, Settings};
use crate::syntax::operator::{Bound, Infix, Prefix};
use crate::syntax::print::Brackets;
use crate::syntax::tree::{Expr, ExprId, Tree};
use crate::syntax::{Atom, Body, Notation, Spec, find_declared};

const DEADLINE: Bound = Bound::steps(0, Some(10));
const DEADLINE_OF_TWO: Bound = Bound::steps(0, Some(2));
const DEADLINE_OF_ONE: Bound = Bound::steps(0, Some(1));
const GIVE_DEADLINE: &str = "give it a deadline";
pub(super) const ADD_ALWAYS: &str = "add a `G`, if every step is meant and not just the first";
/// The work of a search that has another to fall back on.
const QUICK_WORK: i64 = 3_000;
/// What that grows by with the size of the formula's monitor.
const WORK_PER_STATE: i64 = 200;
/// A longer formula is not worth repeating in a message.
const MAX_EXPRS: usize = 200;
/// How many operators are tried on their own.
const MAX_SITES: usize = 4;
/// Rewritten trees are only printed, so the places and the order of their expressions do not
/// matter.
const NOWHERE: Span = Span { start: 0, end: 0 };

#[derive(Default)]
pub(super) struct Mends {
    /// Why no verdict comes.
    pub reason: Option<String>,
    pub rewrites: Vec<String>,
}

/// Whether a rewritten formula's monitor is what the user needs.
type Goal<'a> = &'a dyn Fn(&MinimalMonitor) -> bool;

/// Rewrites that make a formula monitorable.
pub(super) fn mends(spec: &Spec, settings: &Settings, monitor: &MinimalMonitor) -> Mends {
    let Some(mender) = Mender::new(spec, settings, &MinimalMonitor::is_monitorable) else {
        return Mends::default();
    };
    let kinds = [Sites::Waiting, Sites::Inner];
    let deadline = match monitor.circuit() {
        Some(_) => mender.with_deadline(&kinds, DEADLINE),
        None => mender.with_affordable_deadline(&kinds, monitor.verdicts().len()),
    };
    let mut rewrites = Vec::from_iter(deadline);
    if let Some(ending) = mender.with_ending(&kinds) {
        rewrites.push(if rewrites.is_empty() { ending } else { format!("or {ending}") });
    }
    Mends { reason: mender.reason(), rewrites }
}

/// Rewrites after which a step can bring `verdict` about.
pub(super) fn activating(spec: &Spec, settings: &Settings, verdict: Verdict) -> Vec<String> {
    let goal = |monitor: &MinimalMonitor| monitor.is_monitorable() && monitor.can_report(verdict);
    let Some(mender) = Mender::new(spec, settings, &goal) else { return Vec::new() };
    let rewrites = if verdict == Verdict::False {
        [
            mender.with_scope().or_else(|| mender.with_deadline(&[Sites::Waiting], DEADLINE)),
            mender.with_ending(&[Sites::Waiting]),
        ]
    } else {
        [mender.without_always(), mender.with_ending(&[Sites::Lasting])]
    };
    rewrites.into_iter().flatten().map(|rewrite| format!("or {rewrite}")).collect()
}

/// A rewrite that has the `expected` class.
pub(super) fn reclassing(
    spec: &Spec,
    settings: &Settings,
    expected: Monitorability,
) -> Option<String> {
    let goal = |monitor: &MinimalMonitor| monitor.monitorability() == expected;
    let mender = Mender::new(spec, settings, &goal)?;
    mender
        .without_always()
        .or_else(|| mender.with_always(ADD_ALWAYS))
        .or_else(|| mender.with_deadline(&[Sites::Waiting], DEADLINE))
        .or_else(|| mender.with_ending(&[Sites::Waiting]))
}

/// The formula inside a `G`, after `advice`; over runs that end, if only that is monitorable.
pub(super) fn everywhere(spec: &Spec, settings: &Settings, advice: &str) -> Option<String> {
    let with_always = |settings| {
        Mender::new(spec, settings, &MinimalMonitor::is_monitorable)?.with_always(advice)
    };
    let finite = Settings { finite: true, ..settings.clone() };
    with_always(settings).or_else(|| {
        Some(format!("use {} and {}", settings.frontend.finite_option(), with_always(&finite)?))
    })
}

/// For `G a -> G b`, which no step can violate, the form that a step can.
pub(super) fn scoped(spec: &Spec, settings: &Settings) -> Option<String> {
    let goal = |monitor: &MinimalMonitor| monitor.can_report(Verdict::False);
    Mender::new(spec, settings, &goal)?.with_scope()
}

/// Which of the `F`, `G` and `U` that look ahead without end are to be rewritten.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sites {
    /// Those that wait for something: `F` and `U`, or a negated `G`.
    Waiting,
    /// Those that last for ever: `G`, or a negated `F` or `U`.
    Lasting,
    /// All but the outermost, which is what makes a requirement hold throughout.
    Inner,
}

struct Mender<'a> {
    tree: &'a Tree,
    root: ExprId,
    settings: &'a Settings,
    goal: Goal<'a>,
    /// Shared by all attempts.
    budget: Budget,
}

impl<'a> Mender<'a> {
    fn new(spec: &'a Spec, settings: &'a Settings, goal: Goal<'a>) -> Option<Self> {
        let Body::Formula(root) = spec.body else { return None };
        if spec.tree.exprs.len() > MAX_EXPRS {
            return None;
        }
        Some(Self { tree: &spec.tree, root, settings, goal, budget: Budget::for_advice() })
    }

    /// Why no verdict comes.
    fn reason(&self) -> Option<String> {
        let print = |id| shorten(&self.tree.print(id, Brackets::Needed));
        let site = *self.sites(Sites::Waiting).first()?;
        Some(match *self.tree.get(site) {
            Expr::Prefix(Prefix::Always, _, invariant) => {
                format!("`{}` may always still fail", print(invariant))
            }
            Expr::Prefix(.., awaited) | Expr::Infix(.., awaited) => {
                format!("`{}` may always still come", print(awaited))
            }
            _ => unreachable!("a site is a temporal operator"),
        })
    }

    /// In the order of the text, inner ones first, and `F` and `G` before `U`.
    fn sites(&self, wanted: Sites) -> Vec<ExprId> {
        let mut sites = Vec::new();
        // Each expression, and whether it is negated.
        let mut pending = vec![(self.root, false)];
        while let Some((id, negated)) = pending.pop() {
            let expr = self.tree.get(id);
            if let Some(kind) = site_kind(expr, negated)
                && (kind == wanted || wanted == Sites::Inner && id != self.root)
            {
                sites.push(id);
            }
            match *expr {
                Expr::Prefix(Prefix::Not, _, operand) => pending.push((operand, !negated)),
                Expr::Infix(Infix::Implies, _, left, right) => {
                    pending.extend([(left, !negated), (right, negated)]);
                }
                _ => expr.for_each_operand(|operand| pending.push((operand, negated))),
            }
        }
        sites.sort_by_key(|&id| (matches!(self.tree.get(id), Expr::Infix(..)), id));
        sites
    }

    /// The text of `tree`, if its monitor is not trivial and meets the goal.
    fn checked(&self, tree: &Tree, root: ExprId, settings: &Settings) -> Option<String> {
        let text = tree.print(root, Brackets::Needed);
        let spec = Spec::parse(Notation::Ltl, &text, &[]).ok()?;
        let monitor = MinimalMonitor::build_within(&spec, settings, &self.budget).ok()?;
        if monitor.verdicts().len() > 1 && (self.goal)(&monitor) { Some(text) } else { None }
    }

    fn is_exhausted(&self) -> bool {
        self.budget.left() <= 0
    }

    fn rewritten(&self, sites: &[ExprId], rewrite: impl Fn(&mut Tree, &Expr) -> Expr) -> Tree {
        let mut tree = self.tree.clone();
        for &site in sites {
            tree.exprs[site].0 = rewrite(&mut tree, self.tree.get(site));
        }
        tree
    }

    /// Applies `rewrite` to all sites of a kind, or else to one of them, until the result passes.
    fn search(
        &self,
        kinds: &[Sites],
        settings: &Settings,
        rewrite: impl Fn(&mut Tree, &Expr) -> Expr,
    ) -> Option<String> {
        let mut tried: Vec<Vec<ExprId>> = Vec::new();
        for &kind in kinds {
            let sites = self.sites(kind);
            let is_prefix = |&site: &ExprId| matches!(self.tree.get(site), Expr::Prefix(..));
            let mut choices = vec![&sites[..sites.partition_point(is_prefix)], &sites[..]];
            choices.extend(sites.chunks(1).take(MAX_SITES));
            choices.retain(|chosen| !chosen.is_empty());
            for chosen in choices {
                if self.is_exhausted() {
                    return None;
                }
                if tried.iter().any(|earlier| earlier == chosen) {
                    continue;
                }
                tried.push(chosen.to_vec());
                let tree = self.rewritten(chosen, &rewrite);
                if let Some(text) = self.checked(&tree, self.root, settings) {
                    return Some(text);
                }
            }
        }
        None
    }

    fn with_deadline(&self, kinds: &[Sites], deadline: Bound) -> Option<String> {
        let text = self.search(kinds, self.settings, |_, site| bounded(site, deadline))?;
        Some(format!("{GIVE_DEADLINE}: {text}"))
    }

    /// Each deadline can multiply a table's states by its length. So where checking [`DEADLINE`]
    /// takes long, a shorter one is offered. `states` are those of the formula as it is.
    fn with_affordable_deadline(&self, kinds: &[Sites], states: usize) -> Option<String> {
        let table = Settings { registers: Registers::Never, ..self.settings.clone() };
        let limited = |work| Mender { settings: &table, budget: Budget::for_work(work), ..*self };
        let work = QUICK_WORK + WORK_PER_STATE * states as i64;
        let usual = limited(work);
        let found = usual.with_deadline(kinds, DEADLINE);
        if found.is_some() || !usual.is_exhausted() {
            return found;
        }
        self.with_deadlines_in_registers()
            .or_else(|| limited(2 * work).with_deadline(kinds, DEADLINE_OF_TWO))
            .or_else(|| self.with_deadline(kinds, DEADLINE_OF_ONE))
    }

    /// Gives a deadline to all that a non-monitorable formula waits for, and checks the result
    /// without its table. Registers show that it can be built. It waits for nothing, so it is
    /// monitorable. It lies between the formula and one that allows no delay, so it is not trivial.
    fn with_deadlines_in_registers(&self) -> Option<String> {
        if self.settings.registers == Registers::Never {
            return None;
        }
        let sites = self.sites(Sites::Waiting);
        let with = |deadline| self.rewritten(&sites, |_, site| bounded(site, deadline));
        let spec = Spec::formula(with(DEADLINE), self.root);
        if waiting::waits(&spec) {
            return None;
        }
        let registers = Settings { registers: Registers::Always, ..self.settings.clone() };
        let work = WORK_PER_STATE * spec.tree.exprs.len() as i64;
        let quick = Mender { budget: Budget::for_work(work), ..*self };
        let text = quick.checked(&spec.tree, self.root, &registers)?;
        self.checked(&with(Bound::exactly(0)), self.root, self.settings)?;
        Some(format!("{GIVE_DEADLINE}: {text}"))
    }

    /// Makes the sites look only as far as a new event.
    fn with_ending(&self, kinds: &[Sites]) -> Option<String> {
        let labels: Vec<_> = self.tree.atoms.list.iter().map(|(atom, _)| atom.label()).collect();
        let is_free = |name: &&str| !labels.iter().any(|label| label.eq_ignore_ascii_case(name));
        let name = ["end", "stop", "finish"].into_iter().find(is_free)?;
        let mut settings = self.settings.clone();
        let mut aside = String::new();
        if let Some(events) = &mut settings.events
            && find_declared(name, events).is_none()
        {
            events.push(name.to_owned());
            aside = format!(" (and add `{name}` to the events)");
        }
        let text = self.search(kinds, &settings, |tree, site| {
            let atom = tree.atoms.add(Atom::Name(name.to_owned()), NOWHERE);
            let end = tree.push(Expr::Atom(atom.expect("a short formula has few names")), NOWHERE);
            let not_end = tree.push(Expr::Prefix(Prefix::Not, None, end), NOWHERE);
            match *site {
                Expr::Prefix(Prefix::Eventually, _, awaited) => {
                    Expr::Infix(Infix::Until, None, not_end, awaited)
                }
                Expr::Prefix(_, _, invariant) => {
                    Expr::Infix(Infix::WeakUntil, None, invariant, end)
                }
                Expr::Infix(op, _, held, awaited) => {
                    let held = tree.push(Expr::Chain(Infix::And, vec![held, not_end]), NOWHERE);
                    Expr::Infix(op, None, held, awaited)
                }
                _ => unreachable!("a site is a temporal operator"),
            }
        })?;
        let advice = match kinds {
            [Sites::Lasting] => "name the event that ends it",
            _ => "name the event it must precede",
        };
        Some(format!("{advice}{aside}: {text}"))
    }

    fn with_scope(&self) -> Option<String> {
        let invariant = |id| match *self.tree.get(id) {
            Expr::Prefix(Prefix::Always, None, invariant) => Some(invariant),
            _ => None,
        };
        let Expr::Infix(Infix::Implies, _, left, right) = *self.tree.get(self.root) else {
            return None;
        };
        let assumed = invariant(left)?;
        let mut tree = self.tree.clone();
        let broken = match *tree.get(assumed) {
            Expr::Prefix(Prefix::Not, _, operand) => operand,
            _ => tree.add(Expr::Prefix(Prefix::Not, None, assumed)),
        };
        let root = tree.add(Expr::Infix(Infix::WeakUntil, None, invariant(right)?, broken));
        let text = self.checked(&tree, root, self.settings)?;
        Some(format!("demand it for as long as the assumption has held: {text}"))
    }

    fn without_always(&self) -> Option<String> {
        let Expr::Prefix(Prefix::Always, None, operand) = *self.tree.get(self.root) else {
            return None;
        };
        let text = self.checked(self.tree, operand, self.settings)?;
        Some(format!("drop the `G`, if only the first step is meant: {text}"))
    }

    fn with_always(&self, advice: &str) -> Option<String> {
        let mut tree = self.tree.clone();
        let root = tree.push(Expr::Prefix(Prefix::Always, None, self.root), NOWHERE);
        let text = self.checked(&tree, root, self.settings)?;
        Some(format!("{advice}: {text}"))
    }
}

fn bounded(site: &Expr, deadline: Bound) -> Expr {
    let mut bounded = site.clone();
    match &mut bounded {
        Expr::Prefix(_, bound, _) | Expr::Infix(_, bound, ..) => *bound = Some(deadline),
        _ => unreachable!("a site is a temporal operator"),
    }
    bounded
}

/// Whether `expr` waits or lasts, if it is a site at all.
fn site_kind(expr: &Expr, negated: bool) -> Option<Sites> {
    let waits = match expr {
        Expr::Prefix(Prefix::Eventually, None, _) | Expr::Infix(Infix::Until, None, ..) => !negated,
        Expr::Prefix(Prefix::Always, None, _) => negated,
        _ => return None,
    };
    Some(if waits { Sites::Waiting } else { Sites::Lasting })
}
