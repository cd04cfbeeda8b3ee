//! Formulas as they were written.

use super::atom::{Atom, AtomId, Atoms};
use super::operator::{Bound, Infix, Prefix};
use crate::diagnostic::{Result, Span};
use crate::id::id;

id! {
    /// An expression's position in its [`Tree`].
    pub(crate) struct ExprId;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Expr {
    Constant(bool),
    Atom(AtomId),
    Prefix(Prefix, Option<Bound>, ExprId),
    /// Never an operator that [`Infix::chains`].
    Infix(Infix, Option<Bound>, ExprId, ExprId),
    /// Flat, so that thousands of clauses are not thousands of levels.
    Chain(Infix, Vec<ExprId>),
}

impl Expr {
    pub fn for_each_operand(&self, mut visit: impl FnMut(ExprId)) {
        match self {
            Self::Constant(_) | Self::Atom(_) => {}
            Self::Prefix(_, _, operand) => visit(*operand),
            Self::Infix(_, _, left, right) => {
                visit(*left);
                visit(*right);
            }
            Self::Chain(_, operands) => {
                for &operand in operands {
                    visit(operand);
                }
            }
        }
    }

    pub fn with_operands(&self, replaced: impl Fn(ExprId) -> ExprId) -> Self {
        match *self {
            Self::Constant(_) | Self::Atom(_) => self.clone(),
            Self::Prefix(op, bound, operand) => Self::Prefix(op, bound, replaced(operand)),
            Self::Infix(op, bound, left, right) => {
                Self::Infix(op, bound, replaced(left), replaced(right))
            }
            Self::Chain(op, ref operands) => {
                Self::Chain(op, operands.iter().copied().map(replaced).collect())
            }
        }
    }

    pub fn bound(&self) -> Option<Bound> {
        match self {
            Self::Prefix(_, bound, _) | Self::Infix(_, bound, ..) => *bound,
            _ => None,
        }
    }

    pub fn bound_mut(&mut self) -> Option<&mut Bound> {
        match self {
            Self::Prefix(_, bound, _) | Self::Infix(_, bound, ..) => bound.as_mut(),
            _ => None,
        }
    }

    pub fn is_timed(&self) -> bool {
        self.bound().is_some_and(Bound::is_timed)
    }

    pub fn is_past(&self) -> bool {
        match self {
            Self::Prefix(op, ..) => op.is_past(),
            Self::Infix(op, ..) => *op == Infix::Since,
            _ => false,
        }
    }

    pub fn is_temporal(&self) -> bool {
        match self {
            Self::Prefix(op, ..) => *op != Prefix::Not,
            Self::Infix(op, ..) => op.is_temporal(),
            _ => false,
        }
    }
}

/// The expressions of one specification, operands before their operators.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    pub atoms: Atoms,
    /// Each with the place of its operator.
    pub exprs: Vec<(Expr, Span)>,
    /// Those that stand in brackets, in order.
    bracketed: Vec<ExprId>,
}

impl Tree {
    pub fn push(&mut self, expr: Expr, span: Span) -> ExprId {
        self.exprs.push((expr, span));
        ExprId::new(self.exprs.len() - 1)
    }

    /// Adds an expression that no text holds.
    pub fn add(&mut self, expr: Expr) -> ExprId {
        self.push(expr, Span::new(0, 0))
    }

    /// Adds the next expression of `source`, given the `copies` of those before it.
    pub fn copy_next(&mut self, source: &Self, copies: &mut Vec<ExprId>) -> Result<()> {
        let original = ExprId::new(copies.len());
        let expr = match *source.get(original) {
            Expr::Atom(atom) => {
                let (atom, first_place) = source.atoms.list[atom].clone();
                Expr::Atom(self.atoms.add(atom, first_place)?)
            }
            ref expr => expr.with_operands(|operand| copies[operand]),
        };
        let copy = self.push(expr, source.span(original));
        if source.is_bracketed(original) {
            self.bracket(copy);
        }
        copies.push(copy);
        Ok(())
    }

    /// Adds all of the formula `source`, and gives the copy of its root.
    pub fn append(&mut self, source: &Self) -> Result<ExprId> {
        let mut copies = Vec::with_capacity(source.exprs.len());
        while copies.len() < source.exprs.len() {
            self.copy_next(source, &mut copies)?;
        }
        Ok(ExprId::new(self.exprs.len() - 1))
    }

    /// Atoms whose replacements are equal become one.
    pub fn replace_atoms(&mut self, replacement: impl Fn(Atom) -> Atom) {
        let mut ids = Vec::new();
        for (atom, span) in std::mem::take(&mut self.atoms).list {
            ids.push(self.atoms.add(replacement(atom), span).expect("they get no more"));
        }
        for (expr, _) in &mut self.exprs {
            if let Expr::Atom(atom) = expr {
                *atom = ids[*atom];
            }
        }
    }

    /// Records that the `newest` expression stands in brackets.
    pub fn bracket(&mut self, newest: ExprId) {
        debug_assert_eq!(newest.index() + 1, self.exprs.len());
        self.bracketed.push(newest);
    }

    pub fn is_bracketed(&self, id: ExprId) -> bool {
        self.bracketed.binary_search(&id).is_ok()
    }

    /// Whether other tools group `outer` and its operand `inner` otherwise, if no brackets tell.
    pub fn is_disputed(&self, outer: ExprId, inner: ExprId) -> bool {
        match (self.get(outer), self.get(inner)) {
            (Expr::Chain(Infix::Xor, _), Expr::Chain(Infix::Or, _)) => true,
            // Either grouping means the same.
            (Expr::Infix(Infix::Iff, ..), Expr::Infix(Infix::Iff, ..)) => false,
            (Expr::Infix(outer, ..), Expr::Infix(inner, ..)) => outer.binding() == inner.binding(),
            _ => false,
        }
    }

    /// For each expression, whether a temporal operator stands anywhere in it.
    pub fn temporal_parts(&self) -> Vec<bool> {
        let mut is_temporal: Vec<bool> = Vec::with_capacity(self.exprs.len());
        for (expr, _) in &self.exprs {
            let mut found = expr.is_temporal();
            expr.for_each_operand(|operand| found |= is_temporal[operand]);
            is_temporal.push(found);
        }
        is_temporal
    }

    /// For each expression, whether an odd number of `!` and left sides of `->` enclose it.
    pub fn negated_parts(&self) -> Vec<bool> {
        let mut is_negated = vec![false; self.exprs.len()];
        for id in ExprId::all(self.exprs.len()).rev() {
            let negated = is_negated[id];
            self.get(id).for_each_operand(|operand| is_negated[operand] = negated);
            if let Expr::Prefix(Prefix::Not, _, operand)
            | Expr::Infix(Infix::Implies, _, operand, _) = *self.get(id)
            {
                is_negated[operand] = !negated;
            }
        }
        is_negated
    }

    /// The parts that the formula `root` plainly demands of every step, in the order of the text.
    pub fn invariants(&self, root: ExprId) -> Vec<ExprId> {
        let mut invariants = Vec::new();
        // Each part that must hold, and whether it must in every step.
        let mut pending = vec![(root, false)];
        while let Some((id, always)) = pending.pop() {
            match *self.get(id) {
                Expr::Chain(Infix::And, ref parts) => {
                    pending.extend(parts.iter().rev().map(|&part| (part, always)));
                }
                Expr::Prefix(Prefix::Always, None, operand) => pending.push((operand, true)),
                _ if always => invariants.push(id),
                _ => {}
            }
        }
        invariants
    }

    /// Every bound that is written.
    pub fn bounds(&self) -> impl Iterator<Item = Bound> {
        self.exprs.iter().filter_map(|(expr, _)| expr.bound())
    }

    /// The operand of `shift`, if that only leaves the current step out of a timed operator.
    pub fn timed_operand(&self, shift: ExprId) -> Option<ExprId> {
        let Expr::Prefix(op, distance, operand) = *self.get(shift) else { return None };
        let timed = self.get(operand);
        let moves = op.is_shift() && distance != Some(Bound::exactly(0));
        if moves && timed.is_timed() && op.is_past() == timed.is_past() {
            Some(operand)
        } else {
            None
        }
    }

    pub fn get(&self, id: ExprId) -> &Expr {
        &self.exprs[id].0
    }

    pub fn span(&self, id: ExprId) -> Span {
        self.exprs[id].1
    }

    /// The place of a temporal operator among the expressions from position `first` on.
    pub fn temporal_operator_from(&self, first: usize) -> Option<Span> {
        let (_, span) = self.exprs[first..].iter().find(|(expr, _)| expr.is_temporal())?;
        Some(*span)
    }
}
