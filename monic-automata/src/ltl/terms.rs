//! Interned formulas over a few core operators, with negation as a bit.

use std::ops::Not;

use crate::interner::{Interner, NumberMap};

/// A node's number, then a bit that negates it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Term(pub u32);

impl Term {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    pub fn of_node(node: usize) -> Self {
        Self((node as u32) << 1)
    }

    #[inline(always)]
    pub fn node(self) -> usize {
        (self.0 >> 1) as usize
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
    Atom(u32),
    And(Term, Term),
    Xor(Term, Term),
    /// `X`, or `Y`.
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
    pub fn operands(self) -> [Option<Term>; 2] {
        match self {
            Self::False | Self::Atom(_) => [None, None],
            Self::Shift(_, a) | Self::Distance(_, a) | Self::Within(a, _) => [Some(a), None],
            Self::And(a, b) | Self::Xor(a, b) | Self::Until(_, a, b) => [Some(a), Some(b)],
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

    /// Where a temporal operator looks.
    pub fn direction(self) -> Option<Direction> {
        match self {
            Self::Shift(direction, _)
            | Self::Until(direction, ..)
            | Self::Distance(direction, _) => Some(direction),
            _ => None,
        }
    }

    fn key(self) -> (u32, u32, u32) {
        match self {
            Self::False => (0, 0, 0),
            Self::Atom(atom) => (1, atom, 0),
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
}

/// Operands come before their operators.
pub(crate) struct Terms {
    numbers: Interner,
    pub ops: Vec<Op>,
    traits: Vec<Traits>,
    /// Whether to apply the rewrites that are not needed for termination.
    rewrite: bool,
    /// Scratch space of [`Self::cone`]: a node's new number, or 0.
    copied: NumberMap,
}

impl Terms {
    pub fn new(rewrite: bool) -> Self {
        let (ops, traits) = (Vec::with_capacity(32), Vec::with_capacity(32));
        let mut terms = Self {
            numbers: Interner::with_capacity(32),
            ops,
            traits,
            rewrite,
            copied: NumberMap::default(),
        };
        terms.intern(Op::False);
        terms
    }

    fn traits(&self, term: Term) -> Traits {
        let traits = self.traits[term.node()];
        if term.is_negated() {
            Traits { eventual: traits.lasting, lasting: traits.eventual, ..traits }
        } else {
            traits
        }
    }

    pub fn intern(&mut self, op: Op) -> Term {
        let (tag, a, b) = op.key();
        let number = self.numbers.intern(tag, a, b);
        if number as usize == self.ops.len() {
            let has_until =
                op.operands().iter().flatten().any(|&operand| self.traits(operand).has_until);
            self.traits.push(match op {
                Op::False => Traits { eventual: true, lasting: true, has_until },
                Op::And(a, b) => {
                    let (a, b) = (self.traits(a), self.traits(b));
                    Traits {
                        eventual: a.eventual && b.eventual,
                        lasting: a.lasting && b.lasting,
                        has_until,
                    }
                }
                Op::Shift(Direction::Future, a) => self.traits(a),
                Op::Until(Direction::Future, a, b) => Traits {
                    eventual: a == Term::TRUE,
                    lasting: self.traits(b).lasting,
                    has_until: true,
                },
                _ => Traits { has_until, ..Traits::default() },
            });
            self.ops.push(op);
        }
        Term(number << 1)
    }

    pub fn and(&mut self, a: Term, b: Term) -> Term {
        match (a, b) {
            (Term::TRUE, other) | (other, Term::TRUE) => other,
            _ if a == b => a,
            _ if a == !b || a == Term::FALSE || b == Term::FALSE => Term::FALSE,
            _ => self.intern(Op::And(a, b)),
        }
    }

    pub fn or(&mut self, a: Term, b: Term) -> Term {
        !self.and(!a, !b)
    }

    pub fn xor(&mut self, a: Term, b: Term) -> Term {
        let negate = a.is_negated() != b.is_negated();
        let plain = match (Term(a.0 & !1), Term(b.0 & !1)) {
            (Term::FALSE, other) | (other, Term::FALSE) => other,
            (a, b) if a == b => Term::FALSE,
            (a, b) => self.intern(Op::Xor(a, b)),
        };
        plain.negated_if(negate)
    }

    /// Joins a list that is not empty as a balanced tree.
    pub fn balanced(&mut self, parts: &[Term], join: fn(&mut Self, Term, Term) -> Term) -> Term {
        if let [only] = parts {
            return *only;
        }
        let (left, right) = parts.split_at(parts.len() / 2);
        let (left, right) = (self.balanced(left, join), self.balanced(right, join));
        join(self, left, right)
    }

    /// The conjunction of `parts`. Invariants are merged, which saves a variable for each.
    pub fn all(&mut self, mut parts: Vec<Term>) -> Term {
        let invariant = |&part: &Term| {
            self.always_operand(part).filter(|&operand| !self.traits(operand).has_until)
        };
        if self.rewrite && parts.iter().filter_map(invariant).nth(1).is_some() {
            let operands: Vec<_> = parts.iter().filter_map(invariant).collect();
            parts.retain(|part| invariant(part).is_none());
            let operand = self.balanced(&operands, Self::and);
            parts.push(self.always(operand));
        }
        if parts.is_empty() { Term::TRUE } else { self.balanced(&parts, Self::and) }
    }

    pub fn always(&mut self, operand: Term) -> Term {
        !self.until(Direction::Future, Term::TRUE, !operand)
    }

    /// The `a` of `G a`.
    pub fn always_operand(&self, term: Term) -> Option<Term> {
        match self.ops[term.node()] {
            Op::Until(Direction::Future, Term::TRUE, b) if term.is_negated() => Some(!b),
            _ => None,
        }
    }

    pub fn shift(&mut self, direction: Direction, a: Term) -> Term {
        let Traits { eventual, lasting, .. } = self.traits(a);
        match direction {
            Direction::Future if self.rewrite && eventual && lasting => a,
            Direction::Future => {
                self.intern(Op::Shift(direction, Term(a.0 & !1))).negated_if(a.is_negated())
            }
            // `Y !a` is not `!Y a` at the first step.
            Direction::Past => self.intern(Op::Shift(direction, a)),
        }
    }

    pub fn until(&mut self, direction: Direction, a: Term, b: Term) -> Term {
        let settled = b.node() == 0 || a == Term::FALSE || a == b;
        if self.rewrite && (settled || direction == Direction::Future && self.traits(b).eventual) {
            return b;
        }
        self.intern(Op::Until(direction, a, b))
    }

    /// `F[0..bound] a`, or `O[0..bound] a`.
    pub fn within(&mut self, direction: Direction, bound: u32, a: Term) -> Term {
        if bound == 0 || a.node() == 0 {
            return a;
        }
        let distance = self.intern(Op::Distance(direction, a));
        self.intern(Op::Within(distance, bound))
    }

    /// The nodes under `root` alone, renumbered in depth-first order.
    pub fn cone(&mut self, root: Term) -> Cone {
        let (mut ops, mut originals) = (Vec::with_capacity(32), Vec::with_capacity(32));
        ops.push(Op::False);
        let root = self.copy(root, &mut ops, &mut originals);
        originals.into_iter().for_each(|node| self.copied.insert(node, 0));
        Cone { ops, root }
    }

    fn copy(&mut self, term: Term, ops: &mut Vec<Op>, originals: &mut Vec<u32>) -> Term {
        let node = term.node() as u32;
        let mut number = self.copied.get(node).unwrap_or(0);
        if number == 0 && node != 0 {
            let op = self.ops[term.node()].map(|operand| self.copy(operand, ops, originals));
            number = ops.len() as u32;
            ops.push(op);
            originals.push(node);
            self.copied.insert(node, number);
        }
        Term(number << 1).negated_if(term.is_negated())
    }
}

/// One formula with its own numbering.
pub(crate) struct Cone {
    pub ops: Vec<Op>,
    pub root: Term,
}
