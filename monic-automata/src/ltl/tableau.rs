//! The symbolic tableau of a formula: a generalised Büchi automaton for it and its negation.
//!
//! Think of the boundary between two steps. All that one side needs to know of the other fits in a
//! few Boolean *facts*, one for each temporal operator:
//!
//! | Operator | Its fact | Its value at a step |
//! |---|---|---|
//! | `X[!] a` | `a` holds at the step after the boundary | the fact after the step |
//! | `a U b` | `a U b` holds there | `b`, or `a` and the fact after the step |
//! | `Y a` | `a` held at the step before the boundary | the fact before the step |
//! | `a S b` | `a S b` held there | `b`, or `a` and the fact before the step |
//!
//! A bounded operator has a counter instead, whose bits are facts: how far away the nearest step is
//! in which its operand holds. A state of the automaton is a valuation of all facts, and each word
//! has exactly one accepting run. Before the first step the past facts rest, which means that they
//! are false and their counters full; so do the future facts after the last step of a run that
//! ends.
//!
//! Each fact has a [`Pair`] of BDD variables, for the boundary before a step and the one after it.
//! A step *reads* the future facts after it and the past facts before it. With the letter, they
//! *define* the future facts before it and the past facts after it. [`Tableau::unfold`] computes
//! those definitions.

use super::counter;
use super::terms::{Cone, Direction, Op, OpId, Term};
use crate::alphabet::Alphabet;
use crate::bdd::{Bdd, Bit, Manager, Pair, Var};
use crate::id::Ids;

/// What one pair of BDD variables stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    /// Nothing: it is [`SPARE`].
    Spare,
    /// Its "after" variable is a copy of one bit of the letter. See [`Letters`].
    LetterCopy(Bit),
    /// The fact of a temporal operator, or one bit of its counter.
    Fact(Direction, OpId),
}

/// A pair that is left for a construction's own use.
pub(super) const SPARE: Pair = Pair(0);

/// Which variables stand for the letter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Letters {
    /// Those above all pairs. Exploring needs this, to see a state as a diagram over the letter.
    OnTop,
    /// Copies that lie beside the facts which read them. This keeps the transition relation small.
    Copies,
}

pub(super) struct Tableau<'a> {
    /// The formula, as a list of operators in which operands come first.
    pub cone: Cone,
    pub alphabet: &'a Alphabet,
    /// For each pair.
    pub meanings: Vec<Meaning>,
    /// For each operator.
    allotments: Vec<Allotment>,
}

/// The pairs that belong to one operator: its fact, the bits of its counter with the highest first,
/// or the copy of its proposition. Most operators have none.
#[derive(Clone, Copy)]
struct Allotment {
    first: Pair,
    count: usize,
    /// A counter stops at this value, which stands for "too far away". For anything else it is 0.
    ceiling: u32,
}

impl Allotment {
    const NONE: Self = Self { first: SPARE, count: 0, ceiling: 0 };

    fn pairs(self) -> Ids<Pair> {
        Ids::new(self.first.index(), self.count)
    }

    /// The part of `by_pair` that belongs to these pairs.
    fn of(self, by_pair: &mut [Bdd]) -> &mut [Bdd] {
        &mut by_pair[self.first.index()..self.first.index() + self.count]
    }
}

/// The formula at one step, as functions of the letter and of the facts that the step reads.
pub(super) struct Unfolding {
    /// For each operator, whether it holds at the step.
    values: Vec<Bdd>,
    /// For each pair, the fact that the step defines; or false, if the pair is no fact.
    pub definitions: Vec<Bdd>,
}

impl Unfolding {
    /// Whether an operator, or its negation, holds at the step.
    #[inline(always)]
    pub fn value(&self, term: Term) -> Bdd {
        let value = self.values[term.op()];
        if term.is_negated() { !value } else { value }
    }
}

impl<'a> Tableau<'a> {
    /// Gives out the pairs.
    pub fn new(cone: Cone, alphabet: &'a Alphabet) -> Self {
        let ops = &cone.ops;
        let mut allotments = vec![Allotment::NONE; ops.len()];
        // Bounds on one operand share a counter, which must count past the largest.
        for op in ops {
            if let Op::Within(distance, bound) = *op {
                let counter = &mut allotments[distance.op()];
                counter.ceiling = counter.ceiling.max(bound + 1);
            }
        }

        let mut meanings = Vec::with_capacity(ops.len());
        meanings.push(Meaning::Spare);
        // Every event reads all bits of the letter, so their copies come first. See `event_copy`.
        if alphabet.is_events() {
            meanings.extend(Bit::all(alphabet.bits()).map(Meaning::LetterCopy));
        }
        for id in variable_order(ops, alphabet) {
            let (meaning, count) = match ops[id] {
                Op::Atom(atom) if !alphabet.is_events() => {
                    (Meaning::LetterCopy(Bit::new(alphabet.position(atom))), 1)
                }
                Op::Shift(Direction::Future, operand) if is_future_until(operand, ops) => continue,
                Op::Shift(direction, _) | Op::Until(direction, ..) => {
                    (Meaning::Fact(direction, id), 1)
                }
                Op::Distance(direction, _) => {
                    (Meaning::Fact(direction, id), counter::bits(allotments[id].ceiling))
                }
                Op::False | Op::Atom(_) | Op::And(..) | Op::Xor(..) | Op::Within(..) => continue,
            };
            allotments[id].first = Pair::new(meanings.len());
            allotments[id].count = count;
            meanings.resize(meanings.len() + count, meaning);
        }
        Self { cone, alphabet, meanings, allotments }
    }

    pub fn pairs(&self) -> Ids<Pair> {
        Pair::all(self.meanings.len())
    }

    pub fn has_past(&self) -> bool {
        self.meanings.iter().any(|meaning| matches!(meaning, Meaning::Fact(Direction::Past, _)))
    }

    /// Evaluates every operator at one step, operands first, as the table above says.
    pub fn unfold(&self, bdd: &mut Manager, letters: Letters) -> Unfolding {
        let mut step = self.blank_unfolding();
        for id in self.cone.ids() {
            let own = self.allotments[id];
            let value = match self.cone.ops[id] {
                Op::False => Bdd::FALSE,
                Op::Atom(atom) => self.alphabet.holds(bdd, atom, |bit| match letters {
                    Letters::OnTop => Var::letter(bit),
                    Letters::Copies if self.alphabet.is_events() => Var::after(event_copy(bit)),
                    Letters::Copies => Var::after(own.first),
                }),
                Op::And(a, b) => bdd.and(step.value(a), step.value(b)),
                Op::Xor(a, b) => bdd.xor(step.value(a), step.value(b)),
                // `X[!](a U b)` would have the same fact as `a U b`, so it uses that one.
                Op::Shift(direction, until) if own.count == 0 => {
                    read(bdd, direction, self.allotments[until.op()].first)
                }
                Op::Shift(direction, a) => {
                    step.definitions[own.first] = step.value(a);
                    read(bdd, direction, own.first)
                }
                Op::Until(direction, a, b) => {
                    let fact = read(bdd, direction, own.first);
                    let put_off = bdd.and(step.value(a), fact);
                    let value = bdd.or(step.value(b), put_off);
                    step.definitions[own.first] = value;
                    value
                }
                Op::Distance(direction, a) => {
                    let old: Vec<_> = own.pairs().map(|pair| read(bdd, direction, pair)).collect();
                    let reset = step.value(a);
                    counter::advance(bdd, &old, reset, own.ceiling, own.of(&mut step.definitions));
                    // A distance has no truth value: `Within` looks at its counter.
                    Bdd::FALSE
                }
                Op::Within(distance, bound) => {
                    let bits = self.allotments[distance.op()].of(&mut step.definitions);
                    counter::at_most(bdd, bits, bound)
                }
            };
            step.values.push(value);
        }
        step
    }

    /// The value of a fact where there is no step on the side that it speaks of, or none in which
    /// its operand holds: false, or for a counter its ceiling.
    pub fn resting_value(&self, pair: Pair) -> bool {
        let Meaning::Fact(_, id) = self.meanings[pair] else { return false };
        let Allotment { first, count, ceiling } = self.allotments[id];
        let lower_bits = first.index() + count - 1 - pair.index();
        ceiling >> lower_bits & 1 == 1
    }

    /// That the future facts rest after the step, as they do if it is the last.
    pub fn at_end(&self, bdd: &mut Manager) -> Bdd {
        let mut literals = Vec::new();
        for pair in self.pairs() {
            if let Meaning::Fact(Direction::Future, _) = self.meanings[pair] {
                let fact = bdd.var(Var::after(pair));
                literals.push(if self.resting_value(pair) { fact } else { !fact });
            }
        }
        bdd.all(&literals)
    }

    /// For each pair, its fact on the word that repeats one letter for ever, as a function of that
    /// letter. There all steps are alike, so a future operator holds just if its last operand does.
    pub fn on_constant_words(&self, bdd: &mut Manager) -> Vec<Bdd> {
        debug_assert!(!self.has_past());
        let mut word = self.blank_unfolding();
        for id in self.cone.ids() {
            let op = self.cone.ops[id];
            let value = match op {
                Op::False => Bdd::FALSE,
                Op::Atom(atom) => self.alphabet.holds(bdd, atom, Var::letter),
                Op::And(a, b) => bdd.and(word.value(a), word.value(b)),
                Op::Xor(a, b) => bdd.xor(word.value(a), word.value(b)),
                Op::Shift(_, a) | Op::Until(_, _, a) | Op::Distance(_, a) | Op::Within(a, _) => {
                    word.value(a)
                }
            };
            for pair in self.allotments[id].pairs() {
                word.definitions[pair] = match op {
                    // A counter is 0 if its operand holds, and otherwise at its ceiling.
                    Op::Distance(..) if self.resting_value(pair) => !value,
                    Op::Distance(..) => Bdd::FALSE,
                    _ => value,
                };
            }
            word.values.push(value);
        }
        word.definitions
    }

    /// For each pair, what must replace its "after" variable to turn a function over
    /// [`Letters::Copies`] into one over [`Letters::OnTop`].
    pub fn letters_to_top(&self, bdd: &mut Manager) -> Vec<Bdd> {
        let replacement = |pair| match self.meanings[pair] {
            Meaning::LetterCopy(bit) => bdd.var(Var::letter(bit)),
            Meaning::Spare | Meaning::Fact(..) => bdd.var(Var::after(pair)),
        };
        self.pairs().map(replacement).collect()
    }

    fn blank_unfolding(&self) -> Unfolding {
        Unfolding {
            values: Vec::with_capacity(self.cone.ops.len()),
            definitions: vec![Bdd::FALSE; self.meanings.len()],
        }
    }
}

/// The fact of `pair` that a step reads.
fn read(bdd: &mut Manager, direction: Direction, pair: Pair) -> Bdd {
    match direction {
        Direction::Future => bdd.var(Var::after(pair)),
        Direction::Past => bdd.var(Var::before(pair)),
    }
}

/// The pair that copies one bit of an event's number.
fn event_copy(bit: Bit) -> Pair {
    Pair::new(SPARE.index() + 1 + bit.index())
}

fn is_future_until(term: Term, ops: &[Op]) -> bool {
    !term.is_negated() && matches!(ops[term.op()], Op::Until(Direction::Future, ..))
}

/// The name beside which an operator's pairs should lie. Of two, the greater wins.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Anchor {
    /// There is no temporal operator between the name and here.
    direct: bool,
    /// The name's position in the alphabet.
    position: usize,
}

/// Sorts the operators so that each lies beside the last name that it reads directly, or else
/// beside its operands. BDDs stay small when variables that depend on each other lie together.
fn variable_order(ops: &[Op], alphabet: &Alphabet) -> Vec<OpId> {
    let mut anchors: Vec<Anchor> = Vec::with_capacity(ops.len());
    for &op in ops {
        let mut anchor = match op {
            Op::Atom(atom) => Anchor { direct: true, position: alphabet.position(atom) },
            _ => Anchor::default(),
        };
        op.for_each_operand(|operand| anchor = anchor.max(anchors[operand.op()]));
        if op.is_temporal() {
            anchor.direct = false;
        }
        anchors.push(anchor);
    }
    let mut order: Vec<_> = OpId::all(ops.len()).collect();
    order.sort_by_key(|&id| anchors[id].position);
    order
}
