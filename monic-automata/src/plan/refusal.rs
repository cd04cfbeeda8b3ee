//! Why a formula has no plan, and the nearest form that has one.

use super::Plan;
use super::survey::Survey;
use crate::diagnostic::{Diagnostic, Span, shorten};
use crate::limits::{MAX_NAMES, MAX_REGISTER_BYTES};
use crate::settings::Settings;
use crate::syntax::operator::{Bound, Infix, Prefix};
use crate::syntax::print::Brackets;
use crate::syntax::tree::{Expr, ExprId, Tree};

pub(super) enum Refusal {
    /// This timed operator's bound is one instant.
    Instant(ExprId),
    /// This timed operator is neither a past formula nor the body of a clause.
    Shape(ExprId),
    /// The registers need so many bytes.
    Bytes(usize),
    /// With the outputs, the table has too many names.
    Names,
}

pub(super) fn check_instants(tree: &Tree) -> Result<(), Refusal> {
    let is_instant =
        |bound: Bound| bound.is_timed() && bound.low > 0 && bound.high == Some(bound.low);
    match ExprId::all(tree.exprs.len()).find(|&id| tree.get(id).bound().is_some_and(is_instant)) {
        Some(id) => Err(Refusal::Instant(id)),
        None => Ok(()),
    }
}

impl Refusal {
    pub fn explain(self, tree: &Tree, root: ExprId, settings: &Settings) -> Box<Diagnostic> {
        let site = |id| Site { tree, root, settings, survey: Survey::new(tree, settings), id };
        match self {
            Self::Instant(id) => site(id).instant(),
            Self::Shape(id) => site(id).shape(),
            Self::Bytes(bytes) => too_large(tree, bytes),
            Self::Names => Diagnostic::new(format!(
                "this formula's names and registers are more than the limit of {MAX_NAMES}"
            )),
        }
    }
}

fn too_large(tree: &Tree, bytes: usize) -> Box<Diagnostic> {
    let mut error = Diagnostic::new(format!(
        "this monitor needs {bytes} bytes of registers, more than the limit of {MAX_REGISTER_BYTES}"
    ))
    .note("until a window opens, what happens must be remembered; the later and the narrower the window, the more")
    .help("let the window open earlier, or make it wider");
    let lateness = |(expr, span): &(Expr, Span)| {
        let Bound { low, high, .. } = expr.bound()?;
        let width = if expr.is_past() { high? - low } else { 0 };
        Some((low / (width + 2), *span))
    };
    let latest = tree.exprs.iter().filter_map(lateness).max_by_key(|&(lateness, _)| lateness);
    error.span = latest.map(|(_, span)| span);
    error
}

/// A timed operator that was refused.
struct Site<'a> {
    tree: &'a Tree,
    root: ExprId,
    settings: &'a Settings,
    survey: Survey,
    id: ExprId,
}

impl Site<'_> {
    fn bound(&self) -> Bound {
        self.tree.get(self.id).bound().expect("the operator is timed")
    }

    fn error(&self, message: impl Into<String>) -> Box<Diagnostic> {
        Diagnostic::at(self.tree.span(self.id), message)
    }

    fn instant(&self) -> Box<Diagnostic> {
        let bound = self.bound();
        let error = self
            .error(format!("`{bound}` is one exact instant, which is not supported"))
            .note("a step hardly ever comes at an exact instant, and the time of every step until then would have to be remembered")
            .help(self.nearest());
        if !self.tree.get(self.id).is_past() {
            return error;
        }
        let window = Bound { high: Some(bound.low + bound.low.div_ceil(10)), ..bound };
        let open = Bound { high: None, ..bound };
        error.help(format!("or allow a window, `{window}`, or any longer time, `{open}`"))
    }

    fn shape(&self) -> Box<Diagnostic> {
        let expr = self.tree.get(self.id);
        let mut looks_further = false;
        expr.for_each_operand(|operand| looks_further |= !self.survey.is_past[operand]);
        let error = if looks_further {
            self.error("a future operator inside this timed one is not supported")
                .note("a timed operator's operands must be known in each step, so they may only look back")
        } else if self.bound().low > 0 {
            let note = match expr {
                Expr::Prefix(Prefix::Always, ..) => format!(
                    "a monitor tells that by looking back, as in `G(O{} trigger -> …)`",
                    self.bound()
                ),
                _ => {
                    "each trigger until then would need its own time, which no fixed size can hold"
                        .to_owned()
                }
            };
            self.error("a window in time that opens later than now is not supported").note(note)
        } else {
            self.error("a timed operator that looks ahead is not supported in this place").note(
                "it must be all that a clause demands, as in `G(trigger -> F[..50ms] reply)`, where the trigger only looks back; `&` joins clauses",
            )
        };
        error
            .help(self.nearest())
            .help("or count steps, which works in any shape that fits a table")
    }

    fn nearest(&self) -> String {
        let mut tree = self.tree.clone();
        let mut root = self.root;
        let bound = tree.exprs[self.id].0.bound_mut().expect("the operator is timed");
        *bound = Bound { low: 0, high: Some(bound.largest()), ..*bound };
        if Plan::attempt(&tree, root, self.settings).is_err() {
            root = self.clause(&mut tree);
        }
        format!("the nearest form that works is {}", shorten(&tree.print(root, Brackets::Needed)))
    }

    /// The operator as a clause of its own, over the past formulas that it has in and around it.
    fn clause(&self, tree: &mut Tree) -> ExprId {
        let body = tree.get(self.id).with_operands(|operand| self.past_part(operand));
        let body = tree.add(body);
        let Some(trigger) = self.trigger() else { return body };
        let implication = tree.add(Expr::Infix(Infix::Implies, None, trigger, body));
        tree.add(Expr::Prefix(Prefix::Always, None, implication))
    }

    fn past_part(&self, mut id: ExprId) -> ExprId {
        while !self.survey.is_past[id] {
            self.tree.get(id).for_each_operand(|operand| id = operand);
        }
        id
    }

    /// The left side of the nearest `->` around the operator, if that is a past formula.
    fn trigger(&self) -> Option<ExprId> {
        let mut encloses = vec![false; self.tree.exprs.len()];
        for id in ExprId::all(self.tree.exprs.len()) {
            let expr = self.tree.get(id);
            let mut found = id == self.id;
            expr.for_each_operand(|operand| found |= encloses[operand]);
            encloses[id] = found;
            if let Expr::Infix(Infix::Implies, _, left, right) = *expr
                && encloses[right]
                && self.survey.is_past[left]
            {
                return Some(left);
            }
        }
        None
    }
}
