//! Rewrites to offer. Each is built and classified before it is offered.

use monic_runtime::{Monitorability, Verdict};

use crate::diagnostic::shorten;
use crate::limits::Budget;
use crate::monitor::MinimalMonitor;
use crate::settings::Settings;
use crate::syntax::print::Brackets;
use crate::syntax::tree::{Bound, Expr, ExprId, Infix, Prefix, Tree};
use crate::syntax::{Atom, Body, Notation, Spec};

const DEADLINE: Bound = Bound { low: 0, high: 10 };
/// A longer formula is not worth repeating in a message.
const MAX_EXPRS: usize = 200;
/// How many operators are tried on their own.
const MAX_SITES: usize = 4;

#[derive(Default)]
pub(super) struct Mends {
    /// Why no verdict comes.
    pub reason: Option<String>,
    pub rewrites: Vec<String>,
}

/// Rewrites that make a formula monitorable.
pub(super) fn mends(spec: &Spec, settings: &Settings) -> Mends {
    let Some(mender) = Mender::new(spec, settings) else { return Mends::default() };
    let reason = mender.sites(Need::Waits).first().map(|&site| match spec.tree.get(site) {
        Expr::Prefix(Prefix::Always, _, operand) => {
            format!("`{}` may always still fail", mender.print(*operand))
        }
        Expr::Prefix(.., operand) | Expr::Infix(.., operand) => {
            format!("`{}` may always still come", mender.print(*operand))
        }
        _ => unreachable!("a site is a temporal operator"),
    });
    let mut rewrites = mender.bounded(&[Need::Waits, Need::Any], MinimalMonitor::is_monitorable);
    if let Some(second) = rewrites.get_mut(1) {
        second.insert_str(0, "or ");
    }
    Mends { reason, rewrites }
}

/// Rewrites after which a step can bring `verdict` about.
pub(super) fn activating(spec: &Spec, settings: &Settings, verdict: Verdict) -> Vec<String> {
    let Some(mender) = Mender::new(spec, settings) else { return Vec::new() };
    let accept = |monitor: &MinimalMonitor| monitor.is_monitorable() && monitor.can_report(verdict);
    let rewrites = if verdict == Verdict::False {
        mender.bounded(&[Need::Waits], accept)
    } else {
        mender
            .without_always(accept)
            .into_iter()
            .chain(mender.ending(&[Need::Lasts], &accept))
            .collect()
    };
    rewrites.into_iter().map(|rewrite| format!("or {rewrite}")).collect()
}

/// A rewrite that has the `expected` class.
pub(super) fn reclassing(
    spec: &Spec,
    settings: &Settings,
    expected: Monitorability,
) -> Option<String> {
    let mender = Mender::new(spec, settings)?;
    let accept = |monitor: &MinimalMonitor| monitor.monitorability() == expected;
    mender
        .without_always(accept)
        .or_else(|| mender.with_always(accept))
        .or_else(|| mender.bounded(&[Need::Waits], accept).into_iter().next())
}

/// Which unbounded operators to rewrite.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Need {
    /// Those that wait for something: `F` and `U`, or a negated `G`.
    Waits,
    /// Those that last for ever: `G`, or a negated `F`.
    Lasts,
    Any,
}

struct Mender<'a> {
    tree: &'a Tree,
    root: ExprId,
    settings: &'a Settings,
    /// Shared by all attempts.
    budget: Budget,
}

impl<'a> Mender<'a> {
    fn new(spec: &'a Spec, settings: &'a Settings) -> Option<Self> {
        let Body::Formula(root) = spec.body else { return None };
        (spec.tree.exprs.len() <= MAX_EXPRS).then(|| Self {
            tree: &spec.tree,
            root,
            settings,
            budget: Budget::for_advice(),
        })
    }

    fn print(&self, id: ExprId) -> String {
        shorten(&self.tree.print(id, Brackets::Needed))
    }

    /// In the order of the text, inner ones first, and `F` and `G` before `U`.
    fn sites(&self, need: Need) -> Vec<ExprId> {
        let (mut sites, mut pending) = (Vec::new(), vec![(self.root, true)]);
        while let Some((id, positive)) = pending.pop() {
            let expr = self.tree.get(id);
            let waits = match expr {
                Expr::Prefix(Prefix::Eventually, None, _) | Expr::Infix(Infix::Until, ..) => {
                    Some(positive)
                }
                Expr::Prefix(Prefix::Always, None, _) => Some(!positive),
                _ => None,
            };
            if waits.is_some_and(|waits| need == Need::Any || waits == (need == Need::Waits)) {
                sites.push(id);
            }
            match *expr {
                Expr::Prefix(Prefix::Not, _, operand) => pending.push((operand, !positive)),
                Expr::Infix(Infix::Implies, left, right) => {
                    pending.extend([(left, !positive), (right, positive)])
                }
                _ => expr.for_each_operand(|operand| pending.push((operand, positive))),
            }
        }
        sites.sort_by_key(|&id| (matches!(self.tree.get(id), Expr::Infix(..)), id.0));
        sites
    }

    /// The text of `tree`, if its monitor is not trivial and passes `accept`.
    fn checked(
        &self,
        tree: &Tree,
        root: ExprId,
        settings: &Settings,
        accept: &impl Fn(&MinimalMonitor) -> bool,
    ) -> Option<String> {
        let text = tree.print(root, Brackets::Needed);
        let monitor = MinimalMonitor::build_within(
            &Spec::parse(Notation::Ltl, &text, &[]).ok()?,
            settings,
            &self.budget,
        )
        .ok()?;
        (monitor.verdicts().len() > 1 && accept(&monitor)).then_some(text)
    }

    /// Applies `rewrite` to all sites of a kind, or else to one of them, until the result passes.
    fn search(
        &self,
        needs: &[Need],
        settings: &Settings,
        accept: &impl Fn(&MinimalMonitor) -> bool,
        rewrite: impl Fn(&mut Tree, Expr) -> Option<Expr>,
    ) -> Option<String> {
        needs.iter().find_map(|&need| {
            let mut sites = self.sites(need);
            // The outermost `G` is what makes a requirement hold throughout.
            sites.retain(|&site| need != Need::Any || site != self.root);
            let unary = sites
                .iter()
                .take_while(|&&site| matches!(self.tree.get(site), Expr::Prefix(..)))
                .count();
            let mut choices = vec![&sites[..unary], &sites[..]];
            choices.extend(sites.chunks(1).take(MAX_SITES).filter(|_| sites.len() > 1));
            choices.dedup();
            choices.into_iter().filter(|chosen| !chosen.is_empty()).find_map(|chosen| {
                let mut tree = self.tree.clone();
                for site in chosen {
                    tree.exprs[site.0 as usize].0 =
                        rewrite(&mut tree, self.tree.get(*site).clone())?;
                }
                self.checked(&tree, self.root, settings, accept)
            })
        })
    }

    /// A deadline, and an ending event.
    fn bounded(&self, needs: &[Need], accept: impl Fn(&MinimalMonitor) -> bool) -> Vec<String> {
        let deadline = self.search(needs, self.settings, &accept, |tree, expr| match expr {
            Expr::Prefix(op, _, operand) => Some(Expr::Prefix(op, Some(DEADLINE), operand)),
            Expr::Infix(.., goal) => {
                let parts = [expr, Expr::Prefix(Prefix::Eventually, Some(DEADLINE), goal)];
                Some(Expr::Chain(Infix::And, parts.map(|part| self.push(tree, part)).into()))
            }
            _ => None,
        });
        deadline
            .map(|text| format!("give it a deadline: {text}"))
            .into_iter()
            .chain(self.ending(needs, &accept))
            .collect()
    }

    fn ending(&self, needs: &[Need], accept: &impl Fn(&MinimalMonitor) -> bool) -> Option<String> {
        let is_free = |name: &&str| {
            self.tree.atoms.list.iter().all(|(atom, _)| !atom.label().eq_ignore_ascii_case(name))
        };
        let name = ["end", "stop", "finish"].into_iter().find(is_free)?;
        let mut settings = self.settings.clone();
        let is_new = settings
            .events
            .as_ref()
            .is_some_and(|events| crate::find_declared(name, events).is_none());
        settings
            .events
            .iter_mut()
            .filter(|_| is_new)
            .for_each(|events| events.push(name.to_owned()));
        let text = self.search(needs, &settings, accept, |tree, expr| {
            let end =
                Expr::Atom(tree.atoms.add(Atom::Name(name.to_owned()), self.tree.exprs[0].1).ok()?);
            let end = self.push(tree, end);
            let not_end = self.push(tree, Expr::Prefix(Prefix::Not, None, end));
            match expr {
                Expr::Prefix(Prefix::Eventually, _, goal) => {
                    Some(Expr::Infix(Infix::Until, not_end, goal))
                }
                Expr::Prefix(_, _, invariant) => {
                    Some(Expr::Infix(Infix::WeakUntil, invariant, end))
                }
                Expr::Infix(op, hold, goal) => Some(Expr::Infix(
                    op,
                    self.push(tree, Expr::Chain(Infix::And, vec![hold, not_end])),
                    goal,
                )),
                _ => None,
            }
        })?;
        let advice = if needs == [Need::Lasts] {
            "name the event that ends it"
        } else {
            "name the event it must precede"
        };
        Some(format!(
            "{advice}{}: {text}",
            if is_new { format!(" (and add `{name}` to the events)") } else { String::new() }
        ))
    }

    fn without_always(&self, accept: impl Fn(&MinimalMonitor) -> bool) -> Option<String> {
        let Expr::Prefix(Prefix::Always, None, operand) = *self.tree.get(self.root) else {
            return None;
        };
        let text = self.checked(self.tree, operand, self.settings, &accept)?;
        Some(format!("drop the `G`, if only the first step is meant: {text}"))
    }

    fn with_always(&self, accept: impl Fn(&MinimalMonitor) -> bool) -> Option<String> {
        let mut tree = self.tree.clone();
        let root = self.push(&mut tree, Expr::Prefix(Prefix::Always, None, self.root));
        let text = self.checked(&tree, root, self.settings, &accept)?;
        Some(format!("add a `G`, if every step is meant and not just the first: {text}"))
    }

    /// Rewritten trees are only printed, so places and order do not matter.
    fn push(&self, tree: &mut Tree, expr: Expr) -> ExprId {
        tree.push(expr, self.tree.exprs[0].1)
    }
}
