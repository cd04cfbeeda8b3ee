//! The symbolic tableau of a formula: a generalised Büchi automaton for it and its negation.
//!
//! A state is a valuation of variables at the boundary between two steps. A future variable says
//! that a subformula holds from there on; a past variable, that one held at the step before. At
//! each step, every subformula is a function of the letter, the past variables before it and the
//! future variables after it. Each word has exactly one accepting run.

use std::ops::Range;

use super::terms::{Cone, Direction, Op, Term};
use crate::alphabet::Alphabet;
use crate::bdd::{Bdd, Manager, Var};

/// What one pair of BDD variables stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// A copy of one bit of the letter. Beside the variables that read it, it keeps the transition
    /// relation small, whereas exploring needs the letter on top.
    Letter(u32),
    /// A variable of the node, or one bit of its counter.
    State(Direction),
}

pub(super) struct Tableau<'a> {
    pub cone: Cone,
    pub alphabet: &'a Alphabet,
    /// For each pair, its role and the node that it belongs to.
    pub pairs: Vec<(Role, usize)>,
    nodes: Vec<NodeVariables>,
}

#[derive(Clone, Default)]
struct NodeVariables {
    /// Its variable, the bits of its counter with the highest first, or its atom's letter bit.
    pairs: Range<usize>,
    /// For a counter, the value at which it stops.
    ceiling: u32,
}

/// Which variables stand for the letter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Letters {
    OnTop,
    Copies,
}

/// The formula evaluated at one step.
pub(super) struct Unfolding {
    values: Vec<Bdd>,
    /// For each pair of a future variable, its value before the step; for that of a past
    /// variable, its value after.
    pub definitions: Vec<Bdd>,
}

impl Unfolding {
    #[inline(always)]
    pub fn value(&self, term: Term) -> Bdd {
        Bdd(self.values[term.node()].0 ^ (term.0 & 1))
    }
}

/// Left for the construction's own use.
pub(super) const SPARE_PAIR: usize = 0;

impl<'a> Tableau<'a> {
    pub fn new(cone: Cone, alphabet: &'a Alphabet) -> Self {
        let ops = &cone.ops;
        let mut nodes = vec![NodeVariables::default(); ops.len()];
        for op in ops {
            if let Op::Within(distance, bound) = *op {
                let ceiling = &mut nodes[distance.node()].ceiling;
                *ceiling = (bound + 1).max(*ceiling);
            }
        }
        let mut pairs = Vec::with_capacity(ops.len());
        pairs.push((Role::Letter(0), SPARE_PAIR));
        if alphabet.is_events() {
            pairs.extend((0..alphabet.bits() as u32).map(|bit| (Role::Letter(bit), 0)));
        }
        for node in variable_order(ops, alphabet) {
            let (role, count) = match ops[node] {
                Op::Atom(_) if alphabet.is_events() => continue,
                Op::Atom(atom) => (Role::Letter(alphabet.positions()[atom as usize] as u32), 1),
                Op::Shift(Direction::Future, a) if is_future_until(ops[a.node()]) => continue,
                Op::Shift(direction, _) | Op::Until(direction, ..) => (Role::State(direction), 1),
                Op::Distance(direction, _) => {
                    (Role::State(direction), nodes[node].ceiling.ilog2() as usize + 1)
                }
                _ => continue,
            };
            nodes[node].pairs = pairs.len()..pairs.len() + count;
            pairs.resize(pairs.len() + count, (role, node));
        }
        Self { cone, alphabet, pairs, nodes }
    }

    pub fn has_past(&self) -> bool {
        self.pairs.iter().any(|&(role, _)| role == Role::State(Direction::Past))
    }

    /// The variable of a pair that a step reads.
    fn input(bdd: &mut Manager, direction: Direction, pair: usize) -> Bdd {
        bdd.var(if direction == Direction::Future { Var::after(pair) } else { Var::before(pair) })
    }

    pub fn unfold(&self, bdd: &mut Manager, letters: Letters) -> Unfolding {
        let (values, definitions) =
            (Vec::with_capacity(self.nodes.len()), vec![Bdd::FALSE; self.pairs.len()]);
        let mut step = Unfolding { values, definitions };
        for (node, &op) in self.cone.ops.iter().enumerate() {
            let pairs = self.nodes[node].pairs.clone();
            let value = match op {
                Op::False => Bdd::FALSE,
                Op::Atom(atom) => self.alphabet.holds(bdd, atom, |bdd, bit| match letters {
                    Letters::OnTop => bdd.var(Var::letter(bit)),
                    Letters::Copies if self.alphabet.is_events() => {
                        bdd.var(Var::after(SPARE_PAIR + 1 + bit as usize))
                    }
                    Letters::Copies => bdd.var(Var::after(pairs.start)),
                }),
                Op::And(a, b) => bdd.and(step.value(a), step.value(b)),
                Op::Xor(a, b) => !bdd.iff(step.value(a), step.value(b)),
                // An until-formula has a variable already.
                Op::Shift(direction, a) if pairs.is_empty() => {
                    Self::input(bdd, direction, self.nodes[a.node()].pairs.start)
                }
                Op::Shift(direction, a) => {
                    step.definitions[pairs.start] = step.value(a);
                    Self::input(bdd, direction, pairs.start)
                }
                Op::Until(direction, a, b) => {
                    let again = Self::input(bdd, direction, pairs.start);
                    let again = bdd.and(step.value(a), again);
                    step.definitions[pairs.start] = bdd.or(step.value(b), again);
                    step.definitions[pairs.start]
                }
                Op::Distance(direction, a) => {
                    let old: Vec<_> =
                        pairs.clone().map(|pair| Self::input(bdd, direction, pair)).collect();
                    count(
                        bdd,
                        &old,
                        step.value(a),
                        self.nodes[node].ceiling,
                        &mut step.definitions[pairs],
                    );
                    Bdd::FALSE
                }
                Op::Within(distance, bound) => at_most(
                    bdd,
                    &step.definitions[self.nodes[distance.node()].pairs.clone()],
                    bound,
                ),
            };
            step.values.push(value);
        }
        step
    }

    /// The value of a pair's variable where its operand never holds.
    pub fn resting_value(&self, pair: usize) -> bool {
        let NodeVariables { pairs, ceiling } = &self.nodes[self.pairs[pair].1];
        ceiling >> (pairs.end - 1 - pair) & 1 == 1
    }

    /// For each pair of a future-only formula, its value on the word that repeats one letter.
    pub fn on_constant_words(&self, bdd: &mut Manager) -> Vec<Bdd> {
        let (values, definitions) =
            (Vec::with_capacity(self.nodes.len()), vec![Bdd::FALSE; self.pairs.len()]);
        let mut word = Unfolding { values, definitions };
        for (node, &op) in self.cone.ops.iter().enumerate() {
            let value = match op {
                Op::False => Bdd::FALSE,
                Op::Atom(atom) => {
                    self.alphabet.holds(bdd, atom, |bdd, bit| bdd.var(Var::letter(bit)))
                }
                Op::And(a, b) => bdd.and(word.value(a), word.value(b)),
                Op::Xor(a, b) => !bdd.iff(word.value(a), word.value(b)),
                Op::Shift(_, a) | Op::Until(_, _, a) | Op::Distance(_, a) | Op::Within(a, _) => {
                    word.value(a)
                }
            };
            for pair in self.nodes[node].pairs.clone() {
                word.definitions[pair] = match op {
                    Op::Distance(..) if self.resting_value(pair) => !value,
                    Op::Distance(..) => Bdd::FALSE,
                    _ => value,
                };
            }
            word.values.push(value);
        }
        word.definitions
    }

    /// A substitution's functions that move the letter from its copies to the top.
    pub fn letters_to_top(&self, bdd: &mut Manager) -> Vec<Bdd> {
        let target = |(pair, &(role, _))| match role {
            Role::Letter(bit) => bdd.var(Var::letter(bit)),
            Role::State(_) => bdd.var(Var::after(pair)),
        };
        self.pairs.iter().enumerate().map(target).collect()
    }
}

fn is_future_until(op: Op) -> bool {
    matches!(op, Op::Until(Direction::Future, ..))
}

/// Sorts the nodes so that each lies beside the last atom that it reads directly, or else beside
/// its operands.
fn variable_order(ops: &[Op], alphabet: &Alphabet) -> Vec<usize> {
    // Whether an atom is read with no temporal operator between, and a position in the alphabet.
    let mut anchors: Vec<(bool, usize)> = Vec::with_capacity(ops.len());
    for &op in ops {
        let inner =
            op.operands().into_iter().flatten().map(|operand| anchors[operand.node()]).max();
        let (direct, position) = inner.unwrap_or_default();
        anchors.push(match op {
            Op::Atom(atom) => (true, alphabet.positions()[atom as usize]),
            _ => (direct && op.direction().is_none(), position),
        });
    }
    let mut order: Vec<_> = (0..ops.len()).collect();
    order.sort_by_key(|&node| anchors[node].1);
    order
}

/// Whether the number with these bits, highest first, is at most `bound`.
fn at_most(bdd: &mut Manager, bits: &[Bdd], bound: u32) -> Bdd {
    bits.iter().rev().enumerate().fold(Bdd::TRUE, |lower, (index, &bit)| match bound >> index & 1 {
        1 => bdd.or(!bit, lower),
        _ => bdd.and(!bit, lower),
    })
}

/// Sets `new` to 0 on `reset`, and otherwise to `old + 1`, stopping at `ceiling`.
fn count(bdd: &mut Manager, old: &[Bdd], reset: Bdd, ceiling: u32, new: &mut [Bdd]) {
    let counting = at_most(bdd, old, ceiling - 1);
    let mut carry = Bdd::TRUE;
    for (index, (&old, new)) in old.iter().zip(new).rev().enumerate() {
        let sum = !bdd.iff(old, carry);
        let stepped = bdd.ite(counting, sum, Bdd::constant(ceiling >> index & 1 == 1));
        *new = bdd.and(!reset, stepped);
        carry = bdd.and(old, carry);
    }
}
