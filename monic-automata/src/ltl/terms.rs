//! Interned formulas over a few core operators, with negation as a bit.

use std::ops::Not;

use super::runs::Runs;
use crate::id::{IdMap, Ids, id, packed};
use crate::interner::Interner;
use crate::syntax::AtomId;

id! {
    /// An operator's position in a list of them, where operands come first.
    pub(crate) struct OpId;
}

impl OpId {
    /// Every list starts with [`Op::False`].
    pub const FALSE: Self = Self(0);
}

/// A formula: its outermost operator's id, then a bit that negates it.
#[derive(Clone, Copy, Debug, Eq)]
pub(crate) struct Term(u32);

packed!(Term);

impl Term {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    #[inline(always)]
    pub fn of(op: OpId) -> Self {
        Self(op.0 << 1)
    }

    #[inline(always)]
    pub fn op(self) -> OpId {
        OpId(self.0 >> 1)
    }

    #[inline(always)]
    pub fn is_constant(self) -> bool {
        self.op() == OpId::FALSE
    }

    #[inline(always)]
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

impl Not for Term {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Future,
    Past,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    False,
    Atom(AtomId),
    And(Term, Term),
    Xor(Term, Term),
    /// `X[!]`, or `Y`.
    Shift(Direction, Term),
    /// `U`, or `S`.
    Until(Direction, Term, Term),
    /// The number of steps to the nearest one where the operand holds. It has no truth value; as a
    /// binary counter, it lets a bound `n` cost `log n` variables.
    Distance(Direction, Term),
    /// A distance is at most this.
    Within(Term, u32),
}

impl Op {
    #[inline]
    pub fn for_each_operand(self, mut visit: impl FnMut(Term)) {
        match self {
            Self::False | Self::Atom(_) => {}
            Self::Shift(_, a) | Self::Distance(_, a) | Self::Within(a, _) => visit(a),
            Self::And(a, b) | Self::Xor(a, b) | Self::Until(_, a, b) => {
                visit(a);
                visit(b);
            }
        }
    }

    fn map(self, mut rename: impl FnMut(Term) -> Term) -> Self {
        match self {
            Self::False | Self::Atom(_) => self,
            Self::And(a, b) => Self::And(rename(a), rename(b)),
            Self::Xor(a, b) => Self::Xor(rename(a), rename(b)),
            Self::Shift(direction, a) => Self::Shift(direction, rename(a)),
            Self::Until(direction, a, b) => Self::Until(direction, rename(a), rename(b)),
            Self::Distance(direction, a) => Self::Distance(direction, rename(a)),
            Self::Within(a, bound) => Self::Within(rename(a), bound),
        }
    }

    pub fn is_temporal(self) -> bool {
        matches!(self, Self::Shift(..) | Self::Until(..) | Self::Distance(..))
    }

    /// Three numbers that no other operator has.
    fn key(self) -> (u32, u32, u32) {
        match self {
            Self::False => (0, 0, 0),
            Self::Atom(atom) => (1, atom.0, 0),
            Self::And(a, b) => (2, a.0, b.0),
            Self::Xor(a, b) => (3, a.0, b.0),
            Self::Within(a, bound) => (4, a.0, bound),
            Self::Shift(direction, a) => (5, a.0, direction as u32),
            Self::Distance(direction, a) => (6, a.0, direction as u32),
            Self::Until(direction, a, b) => (7 + direction as u32, a.0, b.0),
        }
    }
}

/// What is known of a term from its shape.
#[derive(Clone, Copy, Default)]
struct Traits {
    /// If it holds, it held at every earlier step, as `F a` does.
    eventual: bool,
    /// If it holds, it holds at every later step, as `G a` does.
    lasting: bool,
    has_until: bool,
    /// A temporal operator stands anywhere in it.
    is_temporal: bool,
}

/// Operands come before their operators.
pub(crate) struct Terms {
    /// Numbers the keys of `ops`.
    ids: Interner,
    pub ops: Vec<Op>,
    /// For each operator.
    traits: Vec<Traits>,
    /// Whether to apply the rewrites that are not needed for termination.
    rewrite: bool,
    runs: Runs,
    /// Scratch space of [`Self::cone`]: an operator's new id. Empty between calls.
    copied: IdMap<OpId, OpId>,
}

impl Terms {
    pub fn new(rewrite: bool, runs: Runs) -> Self {
        let mut terms = Self {
            ids: Interner::with_capacity(32),
            ops: Vec::with_capacity(32),
            traits: Vec::with_capacity(32),
            rewrite,
            runs,
            copied: IdMap::new(),
        };
        terms.intern(Op::False);
        terms
    }

    fn traits(&self, term: Term) -> Traits {
        let traits = self.traits[term.op()];
        if term.is_negated() {
            Traits { eventual: traits.lasting, lasting: traits.eventual, ..traits }
        } else {
            traits
        }
    }

    pub fn is_temporal(&self, term: Term) -> bool {
        self.traits(term).is_temporal
    }

    pub fn intern(&mut self, op: Op) -> Term {
        let (tag, a, b) = op.key();
        let id = OpId(self.ids.intern(tag, a, b));
        if id.index() == self.ops.len() {
            self.traits.push(self.traits_of_new(op));
            self.ops.push(op);
        }
        Term::of(id)
    }

    fn traits_of_new(&self, op: Op) -> Traits {
        let mut plain = Traits { is_temporal: op.is_temporal(), ..Traits::default() };
        op.for_each_operand(|operand| {
            let operand = self.traits(operand);
            plain.has_until |= operand.has_until;
            plain.is_temporal |= operand.is_temporal;
        });
        match op {
            Op::False => Traits { eventual: true, lasting: true, ..plain },
            Op::And(a, b) => {
                let a = self.traits(a);
                let b = self.traits(b);
                Traits {
                    eventual: a.eventual && b.eventual,
                    lasting: a.lasting && b.lasting,
                    ..plain
                }
            }
            Op::Shift(Direction::Future, a) if self.runs == Runs::Endless => {
                Traits { is_temporal: true, ..self.traits(a) }
            }
            // It fails in the last step.
            Op::Shift(Direction::Future, a) => {
                Traits { eventual: self.traits(a).eventual, ..plain }
            }
            Op::Until(Direction::Future, a, b) => Traits {
                eventual: a == Term::TRUE,
                lasting: self.traits(b).lasting,
                has_until: true,
                ..plain
            },
            _ => plain,
        }
    }

    pub fn and(&mut self, a: Term, b: Term) -> Term {
        if a == Term::TRUE || a == b {
            b
        } else if b == Term::TRUE {
            a
        } else if a == Term::FALSE || b == Term::FALSE || a == !b {
            Term::FALSE
        } else {
            self.intern(Op::And(a, b))
        }
    }

    pub fn or(&mut self, a: Term, b: Term) -> Term {
        !self.and(!a, !b)
    }

    pub fn xor(&mut self, a: Term, b: Term) -> Term {
        let negate = a.is_negated() != b.is_negated();
        let a = Term::of(a.op());
        let b = Term::of(b.op());
        let plain = if a == b {
            Term::FALSE
        } else if a == Term::FALSE {
            b
        } else if b == Term::FALSE {
            a
        } else {
            self.intern(Op::Xor(a, b))
        };
        plain.negated_if(negate)
    }

    /// Joins a list that is not empty as a balanced tree.
    pub fn balanced(&mut self, parts: &[Term], join: fn(&mut Self, Term, Term) -> Term) -> Term {
        if let [only] = parts {
            return *only;
        }
        let (left, right) = parts.split_at(parts.len() / 2);
        let left = self.balanced(left, join);
        let right = self.balanced(right, join);
        join(self, left, right)
    }

    /// The conjunction of `parts`. Invariants are merged, which saves a variable for each.
    pub fn all(&mut self, mut parts: Vec<Term>) -> Term {
        if self.rewrite {
            let invariants: Vec<_> =
                parts.iter().filter_map(|&part| self.invariant(part)).collect();
            if invariants.len() > 1 {
                parts.retain(|&part| self.invariant(part).is_none());
                let merged = self.balanced(&invariants, Self::and);
                parts.push(self.always(merged));
            }
        }
        if parts.is_empty() { Term::TRUE } else { self.balanced(&parts, Self::and) }
    }

    /// The `a` of `G a`, if it holds no `U`.
    fn invariant(&self, term: Term) -> Option<Term> {
        self.always_operand(term).filter(|&operand| !self.traits(operand).has_until)
    }

    pub fn always(&mut self, operand: Term) -> Term {
        !self.until(Direction::Future, Term::TRUE, !operand)
    }

    /// The `a` of `G a`.
    pub fn always_operand(&self, term: Term) -> Option<Term> {
        match self.ops[term.op()] {
            Op::Until(Direction::Future, a, b) if a == Term::TRUE && term.is_negated() => Some(!b),
            _ => None,
        }
    }

    pub fn shift(&mut self, direction: Direction, a: Term) -> Term {
        // `Y !a` is not `!Y a` at the first step, nor is `X[!] !a` `!X[!] a` at a last one.
        if direction == Direction::Past || self.runs != Runs::Endless {
            return self.intern(Op::Shift(direction, a));
        }
        let Traits { eventual, lasting, .. } = self.traits(a);
        if self.rewrite && eventual && lasting {
            return a;
        }
        self.intern(Op::Shift(direction, Term::of(a.op()))).negated_if(a.is_negated())
    }

    pub fn until(&mut self, direction: Direction, a: Term, b: Term) -> Term {
        let settled = b.is_constant() || a == Term::FALSE || a == b;
        if self.rewrite && (settled || direction == Direction::Future && self.traits(b).eventual) {
            return b;
        }
        self.intern(Op::Until(direction, a, b))
    }

    /// `F[0..bound] a`, or `O[0..bound] a`.
    pub fn within(&mut self, direction: Direction, bound: u32, a: Term) -> Term {
        if bound == 0 || a.is_constant() {
            return a;
        }
        let distance = self.intern(Op::Distance(direction, a));
        self.intern(Op::Within(distance, bound))
    }

    /// The operators under `root` alone, renumbered in depth-first order.
    pub fn cone(&mut self, root: Term) -> Cone {
        let mut ops = Vec::with_capacity(32);
        ops.push(Op::False);
        let mut originals = Vec::with_capacity(32);
        let root = self.copy(root, &mut ops, &mut originals);
        for original in originals {
            self.copied.remove(original);
        }
        Cone { ops, root }
    }

    fn copy(&mut self, term: Term, ops: &mut Vec<Op>, originals: &mut Vec<OpId>) -> Term {
        if term.is_constant() {
            return term;
        }
        let original = term.op();
        let copy = match self.copied.get(original) {
            Some(copy) => copy,
            None => {
                let op = self.ops[original].map(|operand| self.copy(operand, ops, originals));
                let copy = OpId::new(ops.len());
                ops.push(op);
                originals.push(original);
                self.copied.insert(original, copy);
                copy
            }
        };
        Term::of(copy).negated_if(term.is_negated())
    }
}

/// One formula with its own numbering.
pub(crate) struct Cone {
    /// All but the first lie under `root`.
    pub ops: Vec<Op>,
    pub root: Term,
}

impl Cone {
    pub fn ids(&self) -> Ids<OpId> {
        OpId::all(self.ops.len())
    }
}
